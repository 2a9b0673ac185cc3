"""The queries on a certificate and on its standards, as an audit cites them."""

from collections.abc import Iterator, Sequence

from calibration.content import Content
from calibration.models import Certificate, Job, Series
from calibration.services.queries import raised
from instruments.models import Calibration
from instruments.services import confirmation
from instruments.services.findings import findings
from metrology.messages import Message
from metrology.messages import message as _
from metrology.strengths import Strength
from records.evidence import Evidence, doubt, finding


def _unanswered(content: Content, job: Job, strength: Strength, query: Message) -> Evidence:
    printed = [text for text, reason in content.deviations if reason]
    if query in printed or query.parts.get("text") in printed:
        return doubt(query, job)
    if strength is not Strength.DEVIATION:
        return finding(_("%(query)s Nobody answered this before the issue.", query=query), job)
    if content.described_deviations or content.method.departures:
        return doubt(_("%(query)s See whether the stated deviation covers it.", query=query), job)
    return finding(_("%(query)s The certificate does not state this deviation.", query=query), job)


def cited(certificate: Certificate, series: Sequence[Series]) -> Iterator[tuple[str, Evidence]]:
    """With each one's check: those that were answered, and what today's checks find that nobody answered."""
    content, job = certificate.content, certificate.job
    answered = {one.key: one for one in content.queries if one.reason}
    for one in answered.values():
        values = {"query": one.message, "name": one.answered_by or content.operator, "reason": one.reason}
        yield one.check, doubt(_("%(query)s %(name)s answered: %(reason)s", **values), job)
    for query in raised(job, series, content.inputs, content.result, certificate):
        if query.key not in answered:
            yield query.check, _unanswered(content, job, query.strength, query.message)


def on_a_standard(code: str, calibration: Calibration) -> Iterator[Evidence]:
    """What a person decided so that its calibration could be confirmed."""
    for query in confirmation.QUERIES.of(calibration):
        text = query.message
        if query.reason:
            text = _("%(query)s %(name)s answered: %(reason)s", query=text, name=query.answered_by, reason=query.reason)
        yield doubt(_("On the calibration of %(code)s: %(what)s", code=code, what=text), calibration)
    if calibration.state == Calibration.State.CONFIRMED and not all(one.holds for one in findings(calibration)):
        text = _("It was accepted by concession, although it missed a limit or our CMC.")
        yield doubt(_("On the calibration of %(code)s: %(what)s", code=code, what=text), calibration)
