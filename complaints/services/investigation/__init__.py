"""Gathering the evidence about a certificate from the records, and ranking the likely causes."""

import datetime as dt
from dataclasses import fields, is_dataclass, replace
from typing import TypeVar, cast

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
from metrology.measurands import Measurand
from metrology.messages import Message
from records.access import Actor

T = TypeVar("T")


def inquire(dossier: Dossier, theirs: Errors | None = None, measured_on: dt.date | None = None) -> Inquiry:
    """`theirs` are the complainant's own errors, each with its U."""
    values = Values(dossier, theirs, measured_on)
    standards = standards_of(values)
    weighing = Weighing(values, suspicions(values, standards))
    causes = weighing.causes()
    hypotheses = tuple(weighing.hypotheses(causes))
    compared = {gap.nominal for gap in values.complainant.gaps} if values.complainant else set()
    measurand = dossier.content.inputs.measurand
    found = Inquiry(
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
        channel=dossier.channel,
        quantity=measurand.name,
    )
    return _about(found, measurand) if measurand.is_of_moist_air else found


def _about(part: T, measurand: Measurand) -> T:
    """With every sentence in it."""
    found: object = part
    if isinstance(part, Message):
        found = measurand.about(part)
    elif isinstance(part, tuple):
        found = tuple(_about(one, measurand) for one in part)
    elif is_dataclass(part) and not isinstance(part, type):
        found = replace(part, **{one.name: _about(getattr(part, one.name), measurand) for one in fields(part)})
    return cast(T, found)


def _channel(complaint: Complaint) -> str:
    """The one that it names, or else the one with the largest error."""
    assert complaint.certificate
    points = complaint.certificate.content.result.of_its_points().points
    return complaint.channel or max(points, key=lambda p: abs(p.error)).channel


def gather(user: Actor, complaint: Complaint) -> None:
    """Inside the caller's change."""
    assert complaint.certificate
    dossier, theirs = Dossier(complaint.certificate, complaint.required_U, _channel(complaint)), complaint.own_errors
    if dossier.channel and not complaint.channel:  # their figures may be of any
        found = replace(inquire(dossier), not_compared=tuple(sorted(theirs)))
    else:
        found = inquire(dossier, theirs, complaint.measured_on)
    Investigation.objects.create(
        complaint=complaint,
        certificate=complaint.certificate,
        run_by_id=user.pk,
        content_data=msgspec.json.decode(msgspec.json.encode(found)),
    )


def latest_investigation(complaint: Complaint) -> Investigation | None:
    return complaint.investigations.filter(certificate=complaint.certificate).last() if complaint.certificate else None


def _left_out_their_figures(complaint: Complaint, found: Investigation) -> bool:
    points = {point.nominal for point in found.content.points}
    return not points.isdisjoint(set(found.content.not_compared) & complaint.own_errors.keys())


def is_outdated(complaint: Complaint) -> bool:
    """Whether the complainant's figures are other than those that were examined."""
    if not (found := latest_investigation(complaint)):
        return False
    if complaint.channel and (complaint.channel != found.content.channel or _left_out_their_figures(complaint, found)):
        return True
    theirs = next((one for one in found.content.witnesses if one.kind == "complainant"), None)
    examined = {gap.nominal: (gap.other_error, gap.other_U) for gap in theirs.gaps} if theirs else {}
    given = {t: own for t, own in complaint.own_errors.items() if t not in found.content.not_compared}
    return given != examined or bool(theirs and theirs.day != complaint.measured_on)
