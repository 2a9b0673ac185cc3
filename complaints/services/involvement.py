"""Who had a part in the work that a complaint is about (ISO/IEC 17025, 7.9.6; ISO/IEC 17043, 7.7)."""

from calibration.services.hindsight import worked_on
from complaints.models import Complaint
from laboratory.models import User
from proficiency.models import Evaluation, Exclusion, Halt, Reference, Round, RoundDocument, Standard
from records.models import Signature
from records.past import authors


def worked_on_round(round: Round) -> set[int]:
    found = {round.coordinator_id, *authors(Round, id=round.pk), *Signature.of(round).values_list("signer", flat=True)}
    found |= authors(RoundDocument, round=round.pk, kind__in=["draft", "final"], history_type="+")
    for model in (Evaluation, Exclusion, Halt, Reference, Standard):
        found |= authors(model, id__in=model.objects.filter(**{model.way_to_round: round}).values("pk"))
    return found


def involved(complaint: Complaint) -> list[User]:
    """In anything that it has ever been about, so that editing it frees nobody."""
    found: set[int] = set()
    for version in {(one.certificate, one.round, one.person_id) for one in complaint.history.all()}:
        certificate, round, person = version
        found |= {
            person,
            *(worked_on(certificate.job) if certificate else ()),
            *(worked_on_round(round) if round else ()),
        }
    return list(User.objects.filter(pk__in=found - {None}, organisation=None))
