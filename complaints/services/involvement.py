"""Who had a part in the work that a complaint is about (ISO/IEC 17025, 7.9.6; ISO/IEC 17043, 7.7)."""

from django.utils.translation import gettext as _

from calibration.models import Certificate
from calibration.services.technical_records import worked_on
from complaints.models import HANDLERS, Complaint
from complaints.services.cases import may_own
from instruments.models import Calibration
from laboratory.models import Laboratory, Rule, User, people_with
from proficiency.models import Evaluation, Exclusion, Halt, Reference, Round, RoundDocument, Standard
from records.past import NOW, Past


def worked_on_round(round: Round, past: Past = NOW) -> set[int]:
    found = {round.coordinator_id, *past.authors(Round, id=round.pk), *past.signers(round)}
    found |= past.authors(RoundDocument, round=round.pk, kind__in=["draft", "final"], history_type="+")
    for model in (Evaluation, Exclusion, Halt, Reference, Standard):
        found |= past.authors(model, id__in=model.objects.filter(**{model.way_to_round: round}).values("pk"))
    return found


def vouched_for_standards(certificate: Certificate) -> set[int]:
    """Whoever had entered, edited or confirmed a calibration behind it. To correct one afterwards is no part in it."""
    at_issue, found = Past.when_made(certificate), set[int]()
    for use in certificate.standards.select_related("calibration"):
        found |= at_issue.authors(Calibration, id=use.calibration_id) | at_issue.signers(use.calibration)
    return found | vouched_for_standards(certificate.job.amends) if certificate.job.amends else found


def _is_strict(past: Past = NOW) -> bool:
    laboratory = Laboratory.current() if past == NOW else past.of(Laboratory.current())
    return bool(laboratory and laboratory.follows(Rule.INDEPENDENT_COMPLAINTS))


def involved(complaint: Complaint, past: Past = NOW) -> list[User]:
    """In anything that it has ever been about, so that editing it frees nobody."""
    found: set[int | None] = set()
    versions = [*(past.versions(Complaint, id=complaint.pk) if complaint.pk else ()), *[complaint] * (past == NOW)]
    for certificate, round, person in {(one.certificate, one.round, one.person_id) for one in versions}:
        found |= {
            person,
            *(worked_on(certificate.job, past) if certificate else ()),
            *(vouched_for_standards(certificate) if certificate and _is_strict(past) else ()),
            *(worked_on_round(round, past) if round else ()),
        }
    return list(User.objects.filter(pk__in=found - {None}, organisation=None))


def independent(complaint: Complaint) -> list[User]:
    """Those who could handle it, if the laboratory's rule asks for one of them."""
    barred = involved(complaint) if _is_strict() else None
    return [
        one for one in people_with(HANDLERS) if barred is not None and one not in barred and may_own(one, complaint)
    ]


def in_place_of_the_owner(complaint: Complaint) -> list[User]:
    """Empty unless the person in charge had a part in the work and must hand it over."""
    return independent(complaint) if complaint.owner_id and complaint.owner in involved(complaint) else []


def owner_is_involved(others: list[User]) -> str:
    text = _("The person in charge had a part in the work. Choose one who had none: %(names)s.")
    return text % {"names": ", ".join(map(str, others))}
