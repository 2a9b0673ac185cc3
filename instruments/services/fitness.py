"""Whether an instrument may be used, on given days and at given temperatures."""

import datetime as dt
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery, Value
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from instruments.models import FIXED_POINT_KINDS, Calibration, Check, Instrument, LogEntry
from instruments.services.service_record import ServiceRecord, may_follow, service_record
from metrology.fixed_points import FIXED_POINTS
from records.errors import Obstacle
from records.localisation import figure, sentence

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
    is_stated = not (calibration and calibration.temperature_rows()) or calibration.covers(celsius)
    return instrument.works_at(celsius) and is_stated


def unconfirmed(calibration: Calibration) -> Iterator[Obstacle]:
    texts: dict[str, str] = {
        Calibration.State.ENTERED: _("The calibration of %(code)s of %(day)s has not been confirmed."),
        Calibration.State.REJECTED: _("The calibration of %(code)s of %(day)s was rejected."),
    }
    if text := texts.get(calibration.state):
        values = {"code": calibration.instrument.code, "day": date_format(calibration.calibrated_on)}
        yield Obstacle(text % values, calibration.get_absolute_url())


def _add_calibration(instrument: Instrument) -> str:
    return f"{reverse('calibration-add')}?instrument={instrument.pk}#id_calibrated_on"


def proof_needed(record: ServiceRecord, fault: Check | LogEntry) -> Obstacle:
    """It leads to the check that would make the fault good, or else to a new calibration."""
    own = [routine for routine in record.planned if isinstance(fault, Check) and routine.pk == fault.routine_id]
    routine = next(iter(own or record.planned), None)
    url = f"{reverse('check-add')}?routine={routine.pk}#id_value" if routine else _add_calibration(record.instrument)
    values = {"code": record.instrument.code, "day": date_format(fault.done_on)}
    if isinstance(fault, Check):
        text = _("%(code)s: its last check failed on %(day)s (%(title)s). It needs a good check, or a new calibration.")
        return Obstacle(text % (values | {"title": fault.routine.title}), url, Instrument.writers)
    text = _("%(code)s has “%(event)s” in its log on %(day)s. It needs a good check, or a new calibration.")
    return Obstacle(text % (values | {"event": fault.get_event_display()}), url, Instrument.writers)


def _unfit(
    record: ServiceRecord, first_day: dt.date, last_day: dt.date, chosen_at: str, read_by: dt.datetime | None
) -> Iterator[Obstacle]:
    instrument, today, since = record.instrument, record.laboratory.today(), record.out_since
    values = {"code": instrument.code}
    choose = _("Choose other equipment, or correct the date of the work.")
    for fault in (faults := record.faults(first_day, last_day)):
        if not record.is_made_good(fault, today):
            yield proof_needed(record, fault)
        elif not may_follow(fault, last_day, read_by):  # it was made good too late for this work
            yield Obstacle(f"{sentence(record.describe(fault))} {choose}", chosen_at)
    day, can_return = record.day_out(first_day, last_day), instrument.state == Instrument.State.OUT_OF_SERVICE
    way_back = instrument.url("return-to-service") + "#id_reason" if can_return else chosen_at
    if day and (day < today or not can_return):
        yield Obstacle(f"{sentence(record.service(first_day, last_day).text)} {choose}", chosen_at)
    elif since and since <= last_day and can_return:
        text = _("%(code)s is out of service. Choose other equipment, or return it to service.")
        yield Obstacle(text % values, way_back)
    elif since and since <= last_day:
        yield Obstacle(_("%(code)s is retired. Choose other equipment.") % values, chosen_at)
    elif since and not faults and (failure := record.next_failure(last_day)):
        text = _("%(code)s is out of service, and nothing shows that it was still sound during this work.")
        yield Obstacle(f"{text % values} {sentence(record.describe(failure))}", way_back)


def obstacles_to_use(
    instrument: Instrument,
    calibration: Calibration | None,
    first_day: dt.date,
    last_day: dt.date,
    temperatures: Iterable[Decimal] = (),
    was_in_service: bool = False,
    *,
    record: ServiceRecord | None = None,
    chosen_at: str = "",
    read_by: dt.datetime | None = None,
) -> Iterator[Obstacle]:
    """`calibration` is the one in force on the first day, and `chosen_at` the field in which the work names it.

    `was_in_service`: the work has been certified before, and its service record is beside the point.
    `read_by`: when the last of its readings went on record.
    """
    code, chosen_at = {"code": instrument.code}, chosen_at or instrument.get_absolute_url()
    if not was_in_service:
        yield from _unfit(record or service_record(instrument), first_day, last_day, chosen_at, read_by)
    if calibration is None:
        text = _("%(code)s has no calibration on or before %(day)s. Enter one, or choose other equipment.")
        yield Obstacle(text % (code | {"day": date_format(first_day)}), _add_calibration(instrument))
    elif calibration.due_on < last_day:
        text = _(
            "%(code)s is overdue: its calibration ran out on %(day)s. Enter the new one, or choose other equipment."
        )
        yield Obstacle(text % (code | {"day": date_format(calibration.due_on)}), _add_calibration(instrument))
    else:
        yield from unconfirmed(calibration)
    if outside := [
        f"{figure(t)} {instrument.measurand.symbol}" for t in temperatures if not covers(instrument, calibration, t)
    ]:
        text = _("%(code)s is out of its range at %(points)s. Choose other equipment, or change the points.")
        text %= code | {"points": "; ".join(outside)}
        if instrument.kind in FIXED_POINT_KINDS:
            text += " " + _("Its point is %(celsius)s °C.") % {"celsius": figure(FIXED_POINTS[instrument.fixed_point])}
        yield Obstacle(text, chosen_at)
