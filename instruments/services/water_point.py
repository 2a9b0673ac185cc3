"""A check at the water point becomes the reference's Rtpw or R0, once someone has confirmed that."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db.models import Max, Q
from django.utils.formats import date_format
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments import figures
from instruments.models import FIXED_POINT_KINDS, Calibration, Check, Instrument, Kind, Routine, WaterPointUpdate
from instruments.services.confirmation import CONFIRMERS
from instruments.services.fitness import calibration_in_force, obstacles_to_use
from laboratory.models import Act, FixedPointName, today
from laboratory.services.authorisations import lacking
from metrology.control import Control
from metrology.fixed_points import FIXED_POINTS
from metrology.rounding import round_significant, round_to_place
from metrology.signals import Unit
from records.access import Actor
from records.errors import Obstacle, refuse
from records.fields import require_fields
from records.localisation import figure
from records.models import Signature
from records.services.editing import Values, assign, editing, store
from records.services.signatures import sign
from records.services.steps import Step, text_input

_POINTS = {FIXED_POINTS[name]: name for name in ("TPW", FixedPointName.ICE.value)}
_MOST_CHANGE_K = Decimal("0.05")  # where no criterion says


def is_at_water_point(routine: Routine) -> bool:
    """Whether it is of a platinum reference's resistance there."""
    is_platinum = "curve" in Calibration.figures_of(routine.instrument.kind)
    is_resistance = routine.unit in (Unit.RATIO, Unit.OHM, Unit.KILOHM)
    return is_platinum and is_resistance and bool(routine.celsius) and Decimal(routine.celsius) in _POINTS


def cells_for(routine: Routine) -> Q:
    return Q(owner=None, kind__in=FIXED_POINT_KINDS, fixed_point=_POINTS[Decimal(routine.celsius)])


def _standard(instrument: Instrument, day: dt.date, field: str) -> Calibration:
    calibration = calibration_in_force(instrument, day)
    if problems := [one.text for one in obstacles_to_use(instrument, calibration, day, day)]:
        raise ValidationError({field: problems})
    assert calibration
    return calibration


def _celsius(update: WaterPointUpdate) -> Decimal:
    """At the sensor's place in the cell."""
    cell = figures.fixed_point(_standard(update.cell, update.measured_on, "cell"))
    return round_to_place(cell.value(Decimal(update.source.routine.celsius)), -7).normalize()


def _measured_ohms(update: WaterPointUpdate) -> Decimal:
    value, unit = Decimal(update.source.value), update.source.routine.unit
    if unit != Unit.RATIO:
        update.resistor = None
        return value.scaleb(3) if unit == Unit.KILOHM else value
    if not update.resistor or update.resistor.kind != Kind.RESISTOR:
        raise ValidationError({"resistor": gettext("Bridge ratios need a standard resistor.")})
    resistor = figures.resistor(_standard(update.resistor, update.measured_on, "resistor"), update.measured_on)
    return round_significant(float(value) * resistor.ohms * (1 + resistor.drift), 10)


def _beyond_its_limits(update: WaterPointUpdate) -> Iterator[tuple[str, str]]:
    """Each with its field. Budgets keep the calibration's U and all of its drift, so the check must be as good."""
    nominal = Decimal(update.source.routine.celsius)
    limit = update.instrument.criterion("change", nominal) or _MOST_CHANGE_K
    if abs(change := round_significant(update.change_celsius, 3)) > limit:
        text = gettext(
            "This is %(change)s °C from the calibration, and at most %(limit)s °C is allowed. "
            "Check the figures, or have the thermometer calibrated."
        )
        yield "source", text % {"change": figure(change), "limit": figure(limit)}
    calibration = update.calibration
    stated = calibration.expanded_at(nominal) or min(2 * row.U / row.k for row in calibration.uncertainty_rows())
    if Decimal(update.uncertainty_celsius) > (most := round_significant(stated, 3)):
        text = gettext("This is more than the calibration's U, %(U)s °C, which would then no longer hold.")
        yield "uncertainty_celsius", text % {"U": figure(f"{most.normalize():f}")}


def _check_source(check: Check) -> None:
    if not is_at_water_point(check.routine):
        text = gettext("Only a platinum reference's resistance or bridge ratio at 0 °C or 0.01 °C can update it.")
    elif check.is_void or check.outcome is Control.ACTION:
        text = gettext("A check that is void, or beyond its action limit, cannot update it.")
    elif check.updates.exclude(state=WaterPointUpdate.State.WITHDRAWN).exists():
        text = gettext("This check already has an update.")
    else:
        return
    raise ValidationError({"source": text})


def save_update(
    user: Actor, record: WaterPointUpdate, values: Values, *, version: int | None = None, reason: str = ""
) -> WaterPointUpdate:
    with editing(user, record, version, reason) as update:
        assign(update, values)
        require_fields(update, "source_id", "cell_id")
        check = update.source = Check.objects.get(pk=update.source_id)
        _check_source(check)
        update.instrument, update.measured_on = check.routine.instrument, check.done_on
        update.calibration = _standard(update.instrument, check.done_on, "source")
        if not Instrument.objects.filter(cells_for(check.routine), pk=update.cell_id).exists():
            text = gettext("Choose the laboratory's own fixed point for %(celsius)s °C.")
            raise ValidationError({"cell": text % {"celsius": figure(check.routine.celsius)}})
        cell = _standard(update.cell, check.done_on, "cell")
        update.celsius = f"{_celsius(update):f}"
        update.measured_ohms = f"{_measured_ohms(update):f}"
        update.clean_fields()
        problems = dict(_beyond_its_limits(update))
        if Decimal(update.uncertainty_celsius) * Decimal(cell.k) < 2 * Decimal(cell.uncertainty_celsius):
            problems["uncertainty_celsius"] = gettext("This is less than the U of %(code)s alone.") % {
                "code": update.cell.code
            }
        if problems:
            raise ValidationError(problems)
        return store(update)


def check_not_built_on(check: Check) -> None:
    """Before its date or its value is edited, or it is made void."""
    standing = check.updates.exclude(state=WaterPointUpdate.State.WITHDRAWN)
    text = gettext("A water-point update rests on this check. Make that void first.")
    refuse(Obstacle(text, update.get_absolute_url()) for update in standing)


def first_day(update: WaterPointUpdate) -> dt.date:
    """That of the check. Work that has been certified with the earlier value keeps it, and so do its days."""
    own = Calibration.objects.filter(pk=update.calibration_id)
    certified = own.aggregate(day=Max("uses__certificate__job__performed_on"))["day"]
    return max(update.measured_on, certified + dt.timedelta(days=1)) if certified else update.measured_on


def _authorisation(user: Actor, update: WaterPointUpdate) -> Iterator[Obstacle]:
    return lacking(user, Act.EQUIPMENT, today())


def _obstacles(user: Actor, update: WaterPointUpdate) -> Iterator[Obstacle]:
    yield from _authorisation(user, update)
    day = update.measured_on
    if calibration_in_force(update.instrument, day) != update.calibration:
        text = gettext("Another calibration now holds for %(day)s. Make this update void, and enter another.")
        yield Obstacle(text % {"day": date_format(day)})
        return
    used = filter(None, (update.instrument, update.cell, update.resistor))
    if unfit := [one for own in used for one in obstacles_to_use(own, calibration_in_force(own, day), day, day)]:
        yield from unfit
        return
    if (_celsius(update), _measured_ohms(update)) != (Decimal(update.celsius), Decimal(update.measured_ohms)):
        yield Obstacle(
            gettext("The cell's or the resistor's calibration has changed. Make this void, and enter another.")
        )
    yield from (Obstacle(text) for _field, text in _beyond_its_limits(update))


def _confirm(user: Actor, update: WaterPointUpdate) -> None:
    update.valid_from = first_day(update)
    update.save()
    sign(user, update, Signature.Meaning.CONFIRMED)


confirm = Step[WaterPointUpdate](
    name="confirm",
    label=_("Confirm"),
    done=_("The update is confirmed."),
    roles=CONFIRMERS,
    transition="confirm",
    obstacles=_obstacles,
    effect=_confirm,
    is_main=True,
)
withdraw = Step[WaterPointUpdate](
    name="withdraw",
    label=_("Make it void"),
    done=_("The update is void."),
    explanation=_("Jobs go back to the earlier value. If issued certificates rest on it, nonconforming work opens."),
    roles=CONFIRMERS,
    transition="withdraw",
    obstacles=_authorisation,
    inputs={"reason": text_input(_("Reason"))},
)
STEPS = (withdraw, confirm)
