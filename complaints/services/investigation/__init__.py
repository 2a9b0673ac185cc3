"""Gathering the evidence about a certificate from the records, and ranking the likely causes."""

import datetime as dt

import msgspec

from complaints.content import Inquiry
from complaints.models import Complaint, Investigation
from complaints.services.investigation.changes import changes
from complaints.services.investigation.dossier import Dossier
from complaints.services.investigation.incidents import on_record
from complaints.services.investigation.suspicions import standards_of, suspicions
from complaints.services.investigation.values import Values
from complaints.services.investigation.weighing import Weighing, wholly_ruled_out
from metrology.comparison.result_checks import Errors
from records.access import Actor


def inquire(dossier: Dossier, theirs: Errors | None = None, measured_on: dt.date | None = None) -> Inquiry:
    """`theirs` are the complainant's own errors, each with its U."""
    values = Values(dossier, theirs, measured_on)
    standards = standards_of(values)
    weighing = Weighing(values, suspicions(values, standards))
    causes = weighing.causes()
    hypotheses = tuple(weighing.hypotheses(causes))
    compared = {gap.nominal for gap in values.complainant.gaps} if values.complainant else set()
    return Inquiry(
        certificate=dossier.certificate.number,
        earlier=tuple(one.number for one in dossier.earlier),
        baseline=dossier.baseline.certificate.number if dossier.baseline else "",
        points=tuple(dossier.points),
        changes=tuple(changes(dossier)),
        records=(*(one for group in dossier.records.values() for one in group), *on_record(standards)),
        causes=tuple(causes),
        ruled_out=tuple(wholly_ruled_out(hypotheses)),
        witnesses=tuple(values.witnesses),
        not_compared=tuple(sorted(set(values.theirs) - compared)),
        hypotheses=hypotheses,
        explained=weighing.explained(),
    )


def gather(user: Actor, complaint: Complaint) -> None:
    """Inside the caller's change."""
    assert complaint.certificate
    found = inquire(Dossier(complaint.certificate, complaint.required_U), complaint.own_errors, complaint.measured_on)
    Investigation.objects.create(
        complaint=complaint,
        certificate=complaint.certificate,
        run_by_id=user.pk,
        content_data=msgspec.json.decode(msgspec.json.encode(found)),
    )


def latest_investigation(complaint: Complaint) -> Investigation | None:
    return complaint.investigations.filter(certificate=complaint.certificate).last() if complaint.certificate else None


def is_outdated(complaint: Complaint) -> bool:
    """Whether the complainant's figures are other than those that were examined."""
    if not (found := latest_investigation(complaint)):
        return False
    theirs = next((one for one in found.content.witnesses if one.kind == "complainant"), None)
    examined = {gap.nominal: (gap.other_error, gap.other_U) for gap in theirs.gaps} if theirs else {}
    given = {t: own for t, own in complaint.own_errors.items() if t not in found.content.not_compared}
    return given != examined or bool(theirs and theirs.day != complaint.measured_on)
