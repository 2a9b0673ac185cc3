"""Whether an instrument may be used, on given days and at given temperatures."""

import datetime as dt
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery, Value
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from instruments.models import FIXED_POINT_KINDS, Calibration, Instrument
from instruments.models.calibration import row_range
from metrology.fixed_points import FIXED_POINTS
from records.errors import Obstacle
from records.localisation import figure

# By which a higher app keeps instruments from use. Each gives the reasons, by the instrument's id.
quarantines: list[Callable[[], dict[int, Obstacle]]] = []


def quarantined() -> dict[int, Obstacle]:
    return {pk: obstacle for source in quarantines for pk, obstacle in source().items()}


def _not_void(day: dt.date) -> QuerySet[Calibration]:
    return Calibration.objects.filter(is_void=False, calibrated_on__lte=day)


def calibration_in_force(instrument: Instrument, day: dt.date) -> Calibration | None:
    """The latest one up to that day, even if it has run out."""
    return _not_void(day).filter(instrument=instrument).select_related("instrument").first()


def with_due_date(instruments: QuerySet[Instrument], day: dt.date) -> QuerySet[Any]:
    """Each gains `as_of`, the day, and `due_on` and `confirmation`, from its calibration in force on that day."""
    in_force = _not_void(day).filter(instrument=OuterRef("pk"))
    return instruments.annotate(
        due_on=Subquery(in_force.values("due_on")[:1]),
        confirmation=Subquery(in_force.values("state")[:1]),
        as_of=Value(day),
    )


def covers(instrument: Instrument, calibration: Calibration | None, celsius: Decimal) -> bool:
    if instrument.kind in FIXED_POINT_KINDS:
        return celsius == FIXED_POINTS[instrument.fixed_point]
    rows = calibration.temperature_rows() if calibration else []
    return instrument.works_at(celsius) and (not rows or any(row_range(row).covers(celsius) for row in rows))


def unconfirmed(calibration: Calibration) -> Iterator[Obstacle]:
    texts: dict[str, str] = {
        Calibration.State.ENTERED: _("The calibration of %(code)s of %(day)s has not been confirmed."),
        Calibration.State.REJECTED: _("The calibration of %(code)s of %(day)s was rejected."),
    }
    if text := texts.get(calibration.state):
        values = {"code": calibration.instrument.code, "day": date_format(calibration.calibrated_on)}
        yield Obstacle(text % values, calibration.get_absolute_url())


def obstacles_to_use(
    instrument: Instrument,
    calibration: Calibration | None,
    first_day: dt.date,
    last_day: dt.date,
    temperatures: Iterable[Decimal] = (),
    was_in_service: bool = False,
) -> Iterator[Obstacle]:
    """`calibration` is the one in force on the first day. `was_in_service`: its present state is beside the point."""
    code, page = {"code": instrument.code}, instrument.get_absolute_url()
    add_calibration = f"{reverse('calibration-add')}?instrument={instrument.pk}"
    if instrument.state != Instrument.State.IN_SERVICE and not was_in_service:
        yield Obstacle(_("%(code)s is out of service. Choose other equipment, or return it to service.") % code, page)
    if calibration is None:
        text = _("%(code)s has no calibration on or before %(day)s. Enter one, or choose other equipment.")
        yield Obstacle(text % (code | {"day": date_format(first_day)}), add_calibration)
    elif calibration.due_on < last_day:
        text = _(
            "%(code)s is overdue: its calibration ran out on %(day)s. Enter the new one, or choose other equipment."
        )
        yield Obstacle(text % (code | {"day": date_format(calibration.due_on)}), add_calibration)
    else:
        yield from unconfirmed(calibration)
    if outside := [f"{figure(t)} °C" for t in temperatures if not covers(instrument, calibration, t)]:
        text = _("%(code)s is out of its range at %(points)s. Choose other equipment, or change the points.")
        text %= code | {"points": "; ".join(outside)}
        if instrument.kind in FIXED_POINT_KINDS:
            text += " " + _("Its point is %(celsius)s °C.") % {"celsius": figure(FIXED_POINTS[instrument.fixed_point])}
        yield Obstacle(text, page)
