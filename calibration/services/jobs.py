"""Opening and amending a job, with its points."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from calibration.models import Job, JobPoint, Room
from calibration.models.readings import AS_LEFT
from calibration.models.request import MOST_POINTS
from calibration.services.bench import SOURCE_KINDS, is_source_for, source_kinds
from calibration.services.calculation import calculate_if_ready
from calibration.services.positions import set_positions, wanted_positions
from calibration.services.procedures import no_procedure, only_procedure
from calibration.services.runs import ROOM, change_run, share_room
from instruments.models import FIXED_POINT_KINDS, ITEMS, Instrument, Kind
from instruments.services.fitness import calibration_in_force, covers
from laboratory.models import today
from metrology.comparison.inputs import Step
from metrology.comparison.planning import suggested_points
from metrology.fixed_points import FIXED_POINTS
from metrology.sensors.sensor import Method
from records.access import Actor, holds
from records.fields import check_ends, clean_rows, require_fields
from records.localisation import figure
from records.services.editing import Values, assign, editing, store
from records.services.numbers import next_number


def _only_medium(job: Job, nominal: Decimal) -> Instrument:
    """A fixed point before a bath. Where there is a choice it is the operator's, since the record must be true."""
    media = Instrument.objects.filter(owner=None, kind__in=source_kinds(job), state=Instrument.State.IN_SERVICE)
    nominal = Decimal(job.details["air_celsius"]) if job.measurand.is_of_moist_air else nominal
    able = [medium for medium in media if covers(medium, calibration_in_force(medium, job.performed_on), nominal)]
    able = [medium for medium in able if medium.kind in FIXED_POINT_KINDS] or able
    able = [medium for medium in able if medium.kind != Kind.HUMIDITY_CHAMBER] or able
    values = {"nominal": figure(nominal), "codes": ", ".join(medium.code for medium in able)}
    if not able and job.method is Method.SIMULATION:
        raise ValidationError(_("No electrical calibrator is in service."))
    if not able and job.measurand.is_of_moist_air:
        raise ValidationError(_("No chamber for calibrating hygrometers in service reaches %(nominal)s °C.") % values)
    if not able:
        raise ValidationError(_("No bath, block or fixed point in service reaches %(nominal)s °C.") % values)
    if len(able) > 1:
        raise ValidationError(_("Choose which of these is used at %(nominal)s °C: %(codes)s.") % values)
    return able[0]


def _wanted_points(job: Job, rows: Sequence[Values]) -> dict[Decimal, tuple[str, Instrument]]:
    if not 0 < len(rows) <= MOST_POINTS:
        raise ValidationError(_("A job has from 1 to %(most)s points.") % {"most": MOST_POINTS})
    nominal_field: Any = JobPoint._meta.get_field("nominal")
    nominals = [row["nominal"] for row in clean_rows({"nominal": nominal_field}, [dict(row) for row in rows])]
    wanted, errors = {}, []
    for text, row in zip(nominals, rows, strict=True):
        nominal, medium = Decimal(text), row.get("medium") if job.method in SOURCE_KINDS else job.item
        try:
            if nominal in wanted:
                raise ValidationError(
                    job.measurand.worded(_("%(nominal)s °C is listed twice.")) % {"nominal": figure(text)}
                )
            if medium and not is_source_for(job, medium):
                kinds = ", ".join(str(kind.label) for kind in source_kinds(job))
                text = _("%(code)s cannot hold this item at a point. Choose one of our own of this kind: %(kinds)s.")
                raise ValidationError(text % {"code": medium.code, "kinds": kinds})
            wanted[nominal] = text, medium or _only_medium(job, nominal)
        except ValidationError as error:
            errors += error.messages
    if errors:
        raise ValidationError(list(dict.fromkeys(errors)))
    return wanted


def _set_points(job: Job, rows: Sequence[Values]) -> None:
    wanted = _wanted_points(job, rows)
    present = {point.celsius: point for point in job.points.all()}
    measured = {series.celsius for series in job.series.exclude(step=Step.AIR)}
    for nominal in present.keys() - wanted.keys():
        if nominal in measured:
            raise ValidationError(
                job.measurand.worded(_("There are readings at %(nominal)s °C. Clear them before removing the point."))
                % {"nominal": figure(nominal)}
            )
        present[nominal].delete()
    for nominal, (text, medium) in wanted.items():
        point = present.get(nominal) or JobPoint(job=job)
        if (point.nominal, point.medium_id) != (text, medium.pk):
            point.nominal, point.medium = text, medium
            store(point)


def suggest_points(lower: str, upper: str) -> list[Decimal]:
    """The zero point is the triple point of water if a cell is in service, and else the ice point."""
    check_ends(lower, upper, "upper")
    has_cell = Instrument.objects.filter(owner=None, fixed_point="TPW", state=Instrument.State.IN_SERVICE).exists()
    return suggested_points(Decimal(lower), Decimal(upper), FIXED_POINTS["TPW" if has_cell else "ice"])


def _fill_in(user: Actor, job: Job) -> None:
    """What goes without saying."""
    require_fields(job, "item")
    job.performed_on = job.performed_on or max(today(), job.received_on or today())
    job.received_on = job.received_on or min(today(), job.performed_on)
    job.operator_id = job.operator_id or user.pk
    if not (job.pk or job.room_id):
        job.room = Room.objects.filter(is_default=True, is_retired=False).first()
    if job.amends and not Job.objects.filter(pk=job.pk, item=job.item, customer=job.item.owner).exists():
        raise ValidationError({"item": _("A replacement is for the same item and customer as the original.")})
    job.customer = job.item.owner
    if job.request_item and job.item != job.request_item.item:
        raise ValidationError({"item": _("The job is for the item of its request.")})
    if job.item.kind not in ITEMS:
        raise ValidationError({"item": _("An item of this kind cannot be calibrated.")})
    if not job.procedure_id:
        if (procedure := only_procedure(job.item.kind)) is None:
            raise ValidationError({"procedure": no_procedure(job.item.kind)})
        job.procedure = procedure


def _check_readings_keep_their_meaning(job: Job, reason: str) -> None:
    """Readings are stored by position, and say nothing themselves of whose they are or in what unit."""
    if not job.series.exists():
        return
    stored = Job.objects.get(pk=job.pk)
    if job.item != stored.item:
        raise ValidationError({"item": _("The job has readings of another item. Clear them, or open a new job.")})
    if stored.reference_2 and job.reference_1 == stored.reference_2:
        text = _("%(code)s already has readings as the second reference. Clear the readings before moving it.")
        raise ValidationError({"reference_1": text % {"code": stored.reference_2.code}})
    if not job.adjustment and job.series.filter(phase=AS_LEFT).exists():
        raise ValidationError({"adjustment": _("There are as-left readings. Clear them before removing this.")})
    names = [*Job.EQUIPMENT_KINDS, "reference_unit", "item_unit"]
    was = {name: stored.serializable_value(name) for name in names}
    if not reason.strip() and any(old and old != job.serializable_value(name) for name, old in was.items()):
        raise ValidationError({"reason": _other_equipment()})


def _other_equipment() -> str:
    return _("The readings were taken with other equipment or units. Say why these change.")


def _media_with_readings(job: Job) -> dict[Decimal, int]:
    measured = {series.celsius for series in job.series.all()}
    return (
        {point.celsius: point.medium_id for point in job.points.all() if point.celsius in measured} if measured else {}
    )


def _choose_channels(job: Job, chosen: Sequence[int] | None) -> None:
    """All of the item's, unless some are chosen. Once there are readings, the first stays: they are in its place."""
    present, stored = [one.pk for one in job.item.present_channels], job.channels
    if not job.pk or not job.series.exists():
        kept = [pk for pk in present if pk in (stored if chosen is None else chosen)]
        job.channels = kept or present
    elif chosen:
        job.channels = stored[:1] + [pk for pk in present if pk in chosen and pk not in stored[:1]] if stored else []
        if stored and stored[0] not in chosen:
            raise ValidationError({"channels": _("The first channel has readings. Clear them before leaving it out.")})
    if job.kind.own_channels and job.channels[:1] != present[:1]:
        raise ValidationError({"channels": _("The humidity cannot be left out.")})
    # A new job may be a copy of another item's, and then takes all of its own.
    if set(chosen or ()) - {*present, *stored} and (job.pk or not set(chosen or ()).isdisjoint(present)):
        raise ValidationError({"channels": _("These are not the item's channels.")})


def save_job(user: Actor, record: Job, values: Values, *, version: int | None = None, reason: str = "") -> Job:
    """`points` is a list of `nominal` with an optional `medium`. Unfit equipment blocks the job, not its saving."""
    with editing(user, record, version, reason) as job:
        is_new, run, operator = job._state.adding, job.run, job.operator_id
        room = [getattr(job, name) for name in ROOM]
        assign(job, {name: value for name, value in values.items() if name not in ("points", "channels", "positions")})
        _fill_in(user, job)
        _choose_channels(job, values.get("channels"))
        if positions := wanted_positions(job, values):
            job.reference_1, job.reference_2 = positions[0][1], None
        if values.get("operator") and job.operator_id != operator and not holds(job.operator, Job.writers):
            raise ValidationError({"operator": _("The operator must be a technician.")})
        if is_new:
            job.number = next_number("job", "J", job.received_on)
        job.clean_fields()
        job.clean()
        if job.run != run:
            change_run(job)
        if not is_new:
            _check_readings_keep_their_meaning(job, reason)
        store(job)
        if room != [getattr(job, name) for name in ROOM]:
            share_room(job)
        set_positions(job, positions, reason)
        if is_new or "points" in values:
            measured_in = _media_with_readings(job)
            try:
                _set_points(job, values.get("points", []))
            except ValidationError as error:
                raise ValidationError({"points": error.messages}) from None
            if measured_in and not reason.strip() and measured_in != _media_with_readings(job):
                raise ValidationError({"reason": _other_equipment()})
        calculate_if_ready(user, job)
        return job
