"""A supplier's deliveries, its evaluation, and what falls due."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass

from dateutil.relativedelta import relativedelta
from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.utils.text import Truncator
from django.utils.translation import gettext

from instruments.models import Calibration, Supplier, SupplierEvaluation, SupplierOrder
from laboratory.models import today
from records.access import Actor, Role, holds
from records.fields import require_fields
from records.services.editing import Values, assign, editing, require_reason, store

NOTICE = dt.timedelta(days=30)


@dataclass(frozen=True)
class Delivery:
    what: str
    order: SupplierOrder | None
    calibration: Calibration | None
    delivered_on: dt.date | None

    @property
    def promised_on(self) -> dt.date | None:
        return self.order.promised_on if self.order else None

    @property
    def is_rejected(self) -> bool:
        is_refused = self.calibration and self.calibration.state == Calibration.State.REJECTED
        return bool(is_refused or (self.order and self.order.rejection))

    def days_late(self, day: dt.date) -> int:
        """As it stood on that day."""
        return max((min(self.delivered_on or day, day) - self.promised_on).days, 0) if self.promised_on else 0


@dataclass(frozen=True)
class Performance:
    deliveries: int  # with those that are overdue
    with_promise: int  # only these can be late
    late: int
    longest_delay: int  # days
    rejected: int


def calibrations_by(supplier: Supplier) -> QuerySet[Calibration]:
    issuers = Calibration.objects.filter(supplier=None).values_list("issuer", flat=True).order_by().distinct()
    named = Q(supplier=None, issuer__in=list(filter(supplier.is_called, issuers)))
    found: QuerySet[Calibration] = Calibration.objects.filter(Q(supplier=supplier) | named, is_void=False)
    return found.select_related("instrument")


def deliveries_of(supplier: Supplier) -> list[Delivery]:
    """Its orders, and its calibrations that had none. Those awaited come first, then the latest."""
    calibrations = {one.pk: one for one in calibrations_by(supplier)}
    found = [
        Delivery(
            Truncator(one.description).chars(80), one, calibrations.pop(one.calibration_id or 0, None), one.delivered_on
        )
        for one in supplier.orders.filter(is_void=False)
    ]
    for one in calibrations.values():
        what = gettext("Calibration of %(code)s") % {"code": one.instrument.code}
        found.append(Delivery(what, None, one, one.calibrated_on))
    return sorted(found, key=lambda one: one.delivered_on or dt.date.max, reverse=True)


def performance(supplier: Supplier, since: dt.date | None, until: dt.date) -> Performance:
    """Of what came in the period, and what was overdue at its end."""
    every = deliveries_of(supplier)
    came = [one for one in every if one.delivered_on and (since or dt.date.min) <= one.delivered_on <= until]
    overdue = [one for one in every if (one.delivered_on or dt.date.max) > until and one.days_late(until)]
    delays = [one.days_late(until) for one in came + overdue if one.promised_on]
    rejected = sum(one.is_rejected for one in came)
    return Performance(len(came + overdue), len(delays), sum(map(bool, delays)), max(delays, default=0), rejected)


def performance_to_evaluate(supplier: Supplier, day: dt.date) -> Performance:
    """Since the last evaluation before that day."""
    last = supplier.evaluation_on(day - dt.timedelta(days=1))
    return performance(supplier, last.evaluated_on + dt.timedelta(days=1) if last else None, day)


def save_evaluation(
    user: Actor, record: SupplierEvaluation, values: Values, *, version: int | None = None, reason: str = ""
) -> SupplierEvaluation:
    """Once made, it can only be made void."""
    with editing(user, record, version, reason) as evaluation:
        if not evaluation._state.adding:
            if changed := [name for name in values if name != "is_void" and values[name] != getattr(evaluation, name)]:
                text = gettext("An evaluation does not change. Mark it as entered by mistake, and make another.")
                raise ValidationError({changed[0]: text})
            require_reason(reason)
            assign(evaluation, values)
            return store(evaluation)
        assign(evaluation, values)
        require_fields(evaluation, "supplier")
        supplier = Supplier.objects.get(pk=evaluation.supplier_id)
        day = evaluation.evaluated_on = evaluation.evaluated_on or today()
        if not 1990 <= day.year <= 2200:
            raise ValidationError({"evaluated_on": gettext("Check the year.")})
        evaluation.review_due = (evaluation.review_due or day + relativedelta(years=1)) if evaluation.approves else None
        shown = performance_to_evaluate(supplier, day)
        evaluation.deliveries, evaluation.late, evaluation.rejected = shown.deliveries, shown.late, shown.rejected
        evaluation.services, evaluation.evaluated_by_id = supplier.services, user.pk
        return store(evaluation)


def awaited_orders() -> QuerySet[SupplierOrder]:
    orders: QuerySet[SupplierOrder] = SupplierOrder.objects.filter(delivered_on=None, is_void=False)
    return orders.select_related("supplier")


def complete_order(calibration: Calibration) -> None:
    """Inside the change that enters it. It came no earlier than its date, so the delay is never overstated."""
    if supplier := calibration.known_supplier:
        orders = supplier.orders.filter(instrument=calibration.instrument, is_void=False, rejection="")
        day = calibration.calibrated_on
        could_be = Q(delivered_on=None) | Q(delivered_on__gte=day)
        if order := orders.filter(
            could_be, Q(calibration=None) | Q(calibration__is_void=True), ordered_on__lte=day
        ).first():
            order.calibration, order.delivered_on = calibration, order.delivered_on or day
            order.save()


def standing(supplier: Supplier, day: dt.date) -> str:
    if not supplier.is_active:
        return "unused"
    if (last := supplier.evaluation_on(day)) is None:
        return "unevaluated"
    if not last.approves:
        return "not_approved"
    return "lapsed" if last.review_due and last.review_due < day else "approved"


def scope_ends(supplier: Supplier, day: dt.date) -> dt.date | None:
    """The soonest end, about that day, of a line that no other line takes over from."""

    def is_renewed(row: dict[str, str]) -> bool:
        return any(
            one["quantity"] == row["quantity"]
            and one["valid_from"] > row["valid_from"]
            and one["valid_until"] > row["valid_until"]
            for one in supplier.scope
        )

    ends = (dt.date.fromisoformat(row["valid_until"]) for row in supplier.scope if not is_renewed(row))
    return min((end for end in ends if abs(end - day) <= NOTICE), default=None)


def due_with_suppliers(user: Actor, day: dt.date) -> Iterator[tuple[dt.date, str, str]]:
    is_quality = holds(user, frozenset({Role.QUALITY}))
    for supplier in Supplier.register() if is_quality else ():
        last, url, name = supplier.evaluation_on(day), supplier.get_absolute_url(), {"name": supplier}
        if supplier.is_active and last and last.review_due:
            if last.review_due <= day + NOTICE:
                yield last.review_due, gettext("Evaluation of %(name)s") % name, url
            if end := scope_ends(supplier, day):
                yield end, gettext("The accreditation of %(name)s ends") % name, url
    if is_quality or holds(user, frozenset({Role.TECHNICIAN})):
        for order in awaited_orders().filter(promised_on__lte=day):
            yield (
                order.promised_on,
                gettext("Delivery from %(name)s") % {"name": order.supplier},
                order.get_absolute_url(),
            )
