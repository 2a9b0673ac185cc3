"""Who had a part in the work that a complaint is about (ISO/IEC 17025, 7.9.6; ISO/IEC 17043, 7.7)."""

from calibration.services.hindsight import worked_on
from complaints.models import Complaint
from laboratory.models import User
from proficiency.models import Evaluation, Exclusion, Halt, Reference, Round, RoundDocument, Standard
from records.past import NOW, Past


def worked_on_round(round: Round, past: Past = NOW) -> set[int]:
    found = {round.coordinator_id, *past.authors(Round, id=round.pk), *past.signers(round)}
    found |= past.authors(RoundDocument, round=round.pk, kind__in=["draft", "final"], history_type="+")
    for model in (Evaluation, Exclusion, Halt, Reference, Standard):
        found |= past.authors(model, id__in=model.objects.filter(**{model.way_to_round: round}).values("pk"))
    return found


def involved(complaint: Complaint, past: Past = NOW) -> list[User]:
    """In anything that it has ever been about, so that editing it frees nobody."""
    found: set[int] = set()
    for version in {(one.certificate, one.round, one.person_id) for one in past.versions(Complaint, id=complaint.pk)}:
        certificate, round, person = version
        found |= {
            person,
            *(worked_on(certificate.job, past) if certificate else ()),
            *(worked_on_round(round, past) if round else ()),
        }
    return list(User.objects.filter(pk__in=found - {None}, organisation=None))
