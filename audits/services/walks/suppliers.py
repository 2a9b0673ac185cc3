"""The competence of those on whom a result's traceability rests (ISO/IEC 17025, 6.5.2 and 6.6)."""

from collections.abc import Iterable, Iterator

from calibration.services.traceability import Link
from instruments.models import Supplier
from instruments.services.supplier_competence import OutsideWork, work_behind
from laboratory.models import Laboratory
from metrology.messages import message as _
from proficiency.models import Reference
from proficiency.services.outside_work import work_of_reference
from records.evidence import Evidence, conforms, doubt, fact, finding
from records.models import Record
from records.queries import with_answers


def _judged(work: OutsideWork, record: Record, code: object) -> Iterator[Evidence]:
    """By the register as it stands now, which may know of a suspension that was not known then."""
    values, supplier = {"name": work.name, "day": work.day}, work.supplier
    if supplier is None:
        text = _("%(name)s is not in the register of suppliers, so its competence was not examined.", **values)
        yield (doubt if Supplier.register() else fact)(text, record)
        return
    day_of, shortfalls = Laboratory.current().day_of, work.shortfalls()
    for shortfall, query in zip(shortfalls, with_answers(record, (one.query("") for one in shortfalls)), strict=True):
        what, is_before_the_register = query.message, shortfall.is_unrecorded and work.day < day_of(supplier.created_at)
        if query.reason:
            what = _("%(query)s %(name)s answered: %(reason)s", query=what, name=query.answered_by, reason=query.reason)
        text = _("On the calibration of %(code)s: %(what)s", code=code, what=what)
        yield (doubt if query.reason or is_before_the_register else finding)(text, record)
    if not shortfalls:
        text = _(
            "%(name)s was approved, and accredited (%(number)s) for its calibration of %(code)s, on %(day)s.",
            number=supplier.accreditation,
            code=code,
            **values,
        )
        yield conforms(text, supplier)
    if (evaluation := supplier.evaluation_on(work.day)) and (entered := day_of(evaluation.created_at)) > work.day:
        yield fact(
            _("The evaluation of %(name)s was entered later, on %(day)s.", name=work.name, day=entered), supplier
        )


def competence_behind(links: Iterable[Link]) -> Iterator[Evidence]:
    for link in links:
        yield from competence_behind(link.above)
        if not link.source and (work := work_behind(link.calibration)):
            yield from _judged(work, link.calibration, link.standard.code)


def competence_for(reference: Reference) -> Iterator[Evidence]:
    if work := work_of_reference(reference):
        yield from _judged(work, reference, reference.standard)
