"""The contract review of an item that another laboratory is to calibrate (ISO/IEC 17025, 7.1.1 c)."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal

from django.db.models import Q

from calibration.models import RequestItem, Subcontract
from calibration.offer_content import OfferedPoint, ReviewedItem, ReviewedPoint
from instruments.models.supplier import Service
from instruments.services.supplier_competence import Extent, OutsideWork
from laboratory.models import Laboratory, Rule
from metrology.messages import Message
from metrology.messages import message as _

State = Subcontract.State
# Of subcontracts: the item cannot go back to the customer, and the work is still owed.
UNFINISHED = Q(state__in=[State.SENT, State.RETURNED]) | Q(state=State.PLANNED, request_item__is_withdrawn=False)


def subcontract_of(wanted: RequestItem) -> Subcontract | None:
    return next((one for one in wanted.subcontracts.all() if one.state != State.CANCELLED), None)


def work_of(subcontract: Subcontract, day: dt.date) -> OutsideWork:
    wanted, supplier = subcontract.request_item, subcontract.supplier
    extents = [Extent.at(wanted.measurand.name, nominal) for nominal in wanted.nominals]
    return OutsideWork(supplier, subcontract.issuer or supplier.name, Service.SUBCONTRACTING, day, extents)


def consent_clause(subcontract: Subcontract) -> Message:
    return _(
        "Another laboratory, %(name)s, will calibrate this item and issue its certificate. "
        "Accepting this offer gives your consent to that.",
        name=subcontract.supplier,
    )


def _flags(subcontract: Subcontract, points: list[OfferedPoint]) -> Iterator[Message]:
    supplier = subcontract.supplier
    yield consent_clause(subcontract)
    if any(point.is_accredited for point in points):
        yield _(
            "The accreditation is that of %(name)s, %(number)s, and not ours.",
            name=supplier,
            number=supplier.accreditation,
        )
    about = subcontract.request_item.measurand.about
    for point in points:
        t, expanded, required = point.nominal, point.offered_U, point.required_U
        if not point.is_accredited:
            yield about(_("%(nominal)s °C is outside the accredited scope.", nominal=t))
        if expanded and required and expanded > required:
            text = _(
                "At %(nominal)s °C the U offered, %(U)s °C, is larger than the %(limit)s °C required.",
                nominal=t,
                U=expanded,
                limit=required,
            )
            yield about(text)


def review_subcontract(subcontract: Subcontract, laboratory: Laboratory) -> ReviewedItem:
    wanted, work = subcontract.request_item, work_of(subcontract, laboratory.today())
    own = {Decimal(row["nominal"]): row["U"] for row in wanted.offered}
    points = [
        OfferedPoint(t, wanted.required_U(t), Decimal(own.get(t, subcontract.offered_U)), work.is_accredited(extent))
        for t, extent in zip(wanted.nominals, work.extents, strict=True)
    ]
    gaps = [
        wanted.measurand.about(_("The item is not made for %(nominal)s °C.", nominal=t))
        for t in wanted.nominals
        if not wanted.item.works_at(t)
    ]
    if wanted.item.owner_id != wanted.request.customer_id:
        gaps.append(_("The item now belongs to another customer."))
    concerns: list[Message] = []
    if unapproved := work.approval():
        (gaps if laboratory.follows(Rule.APPROVED_SUPPLIERS) else concerns).append(unapproved.message)
    return ReviewedItem(
        request_item=wanted.pk,
        code=wanted.item.code,
        procedure="",
        references=(),
        readout="",
        resistor="",
        reference_unit="",
        item_unit="",
        operators=(),
        signatories=(),
        points=tuple(ReviewedPoint(one, "", None, None, None, None) for one in points),
        gaps=tuple(gaps),
        flags=tuple(_flags(subcontract, points)),
        concerns=tuple(concerns),
        unit=wanted.measurand.symbol,
        subcontractor=work.name,
    )
