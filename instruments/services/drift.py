"""How a standard has moved: between its calibrations, and in its checks.

Figures are in kelvin, or relative for a resistor or a readout.
"""

import datetime as dt
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import pairwise

import numpy as np
from django.db.models import Exists, OuterRef

from instruments.models import (
    BATHS,
    FIXED_POINT_KINDS,
    METERS,
    THERMOMETERS,
    Calibration,
    Check,
    Instrument,
    Kind,
    LogEntry,
    PastResult,
    Routine,
    WaterPointUpdate,
)
from instruments.models.calibration import row_range
from instruments.services.updated import as_on
from metrology import drift
from metrology.comparison.inputs import Unit
from metrology.fixed_points import FIXED_POINTS
from metrology.messages import InputError
from metrology.rounding import round_uncertainty

RELATIVE_KINDS = (Kind.RESISTOR, *METERS)
_INTERVALS_COUNTED = 3
_CHECKS_COUNTED_FOR = dt.timedelta(days=3 * 365)
_RESTARTS = (LogEntry.Event.REPAIR, LogEntry.Event.ADJUSTMENT)
_NOWHERE = Decimal(0)  # in place of a temperature, for a resistor


def _error(calibration: Calibration, celsius: Decimal) -> float | None:
    """Against the instrument's nominal value or curve. None where the calibration does not say."""
    instrument = calibration.instrument
    if instrument.kind == Kind.RESISTOR:
        return float(calibration.ohms) / float(f"{float(calibration.ohms):.2g}") - 1
    if instrument.kind in FIXED_POINT_KINDS:
        return float(Decimal(calibration.celsius) - celsius) if calibration.celsius else None
    if not calibration.covers(celsius):
        return None
    if rows := calibration.rising_corrections():
        at, corrections = np.transpose([(float(row["indication"]), float(row["correction"])) for row in rows])
        return -float(np.interp(float(celsius), at + corrections, corrections))
    standard = instrument.item_kind.nominal(instrument.particulars)
    try:
        return standard.value(calibration.sensor().signal(float(celsius))) - float(celsius)
    except InputError:  # beyond the ends of the standard curve
        return None


def _temperatures(calibration: Calibration) -> set[Decimal]:
    """Those at which it is compared with others."""
    instrument = calibration.instrument
    if instrument.kind == Kind.RESISTOR:
        return {_NOWHERE}
    if instrument.kind in FIXED_POINT_KINDS:
        return {FIXED_POINTS[instrument.fixed_point]}
    if calibration.corrections:
        return {Decimal(round(Decimal(row["indication"]))) for row in calibration.corrections}
    rows = [row_range(row) for row in calibration.uncertainties]
    middles = {Decimal(round((row.lower + row.upper) / 2)) for row in rows if row.upper - row.lower > 10}
    return middles | {end for row in rows for end in (row.lower, row.upper)}


@dataclass(frozen=True)
class Mark:
    record: Calibration | PastResult
    errors: dict[Decimal, float]

    @property
    def day(self) -> dt.date:
        return self.record.calibrated_on


@dataclass(frozen=True)
class Change:
    earlier: Mark
    later: Mark

    @property
    def days(self) -> int:
        return (self.later.day - self.earlier.day).days

    @property
    def sizes(self) -> dict[Decimal, float]:
        before = self.earlier.errors
        return {t: error - before[t] for t, error in self.later.errors.items() if t in before}

    @property
    def largest(self) -> float:
        return max(self.sizes.values(), key=abs)


@dataclass(frozen=True)
class Proposal:
    method: str  # staircase or drift
    routine: Routine | None  # whose checks it is from, if not from the calibrations
    months: int


@dataclass
class History:
    """Up to a day. Each list is oldest first."""

    instrument: Instrument
    calibrations: list[Calibration] = field(default_factory=list)
    past: list[PastResult] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    restarts: list[dt.date] = field(default_factory=list)  # repairs and adjustments, across which nothing is compared

    @property
    def unit(self) -> str:
        return "Ω/Ω" if self.instrument.kind in RELATIVE_KINDS else self.instrument.measurand.symbol

    @cached_property
    def marks(self) -> list[Mark]:
        found = {
            one.calibrated_on: Mark(one, {Decimal(row["nominal"]): float(row["error"]) for row in one.points})
            for one in self.past
        }
        temperatures = {t for mark in found.values() for t in mark.errors}
        temperatures = temperatures.union(*map(_temperatures, self.calibrations))
        for one in self.calibrations:
            errors = {t: error for t in sorted(temperatures) if (error := _error(one, t)) is not None}
            found[one.calibrated_on] = Mark(one, errors)
        return [found[day] for day in sorted(found) if found[day].errors]

    @cached_property
    def _start(self) -> dt.date:
        return max(self.restarts, default=dt.date.min)

    @cached_property
    def changes(self) -> list[Change]:
        """Since the last repair or adjustment."""
        changes = (Change(*pair) for pair in pairwise(mark for mark in self.marks if mark.day >= self._start))
        return [change for change in changes if change.sizes]

    def per_unit(self, routine: Routine) -> float | None:
        """What turns a routine's values into this history's unit."""
        kind = self.instrument.kind
        if not Unit(routine.unit).is_electrical:
            is_own = routine.unit == self.instrument.measurand.own.unit
            return 1.0 if is_own and kind not in (*RELATIVE_KINDS, *BATHS) else None
        if (
            kind in THERMOMETERS
            and not (sensor := self.instrument.item_kind.nominal(self.instrument.particulars)).is_displayed
        ):
            celsius = min(max(float(routine.celsius), sensor.span[0]), sensor.span[1])
            if Unit(routine.unit).base is not sensor.unit.base:
                return None
            if routine.unit not in (Unit.OHM, Unit.RATIO):
                return Unit(routine.unit).per(sensor.unit) / sensor.slope(celsius)
            return sensor.signal(celsius) / sensor.slope(celsius) / float(routine.centre)
        return 1 / float(routine.centre) if kind in RELATIVE_KINDS else None

    @cached_property
    def check_trends(self) -> dict[Routine, drift.Trend]:
        found = {}
        for routine in dict.fromkeys(check.routine for check in self.checks):
            own = [check for check in self.checks if check.routine_id == routine.pk and check.done_on >= self._start]
            factor = self.per_unit(routine) or 0
            values = [float(check.value) * factor for check in own]
            if factor and (trend := drift.trend([check.done_on.toordinal() for check in own], values)):
                found[routine] = trend
        return found

    def seen(self, calibration: Calibration) -> float:
        """The drift to expect over that calibration's interval, beyond what a job corrects for."""
        corrected = float(calibration.drift_per_year or 0) / 365.25
        moves = [(change.largest, change.days) for change in self.changes[-_INTERVALS_COUNTED:]]
        moves += [(trend.per_day * trend.days, trend.days) for trend in self.check_trends.values()]
        sizes = (drift.over_interval(size - corrected * days, days, calibration.interval_days) for size, days in moves)
        return float(round_uncertainty(round(max(sizes, default=0.0), 12)))

    def permitted(self, celsius: Decimal) -> float:
        """By the acceptance criteria, or else the drift that the budgets allow for. 0 if neither says."""
        stated = self.calibrations[-1] if self.calibrations else Calibration()
        limit = self.instrument.criterion("change", celsius) or self.instrument.largest_relative_change
        return float(limit or stated.drift_celsius or stated.drift_relative or 0)

    def _proposals(self) -> Iterator[Proposal]:
        if self.changes and (months := self.instrument.interval_months):
            last, days = self.changes[-1], round(months * 365.25 / 12)
            for t, size in last.sizes.items():
                if limit := self.permitted(t):
                    yield Proposal(
                        "staircase",
                        None,
                        drift.staircase_months(months, drift.over_interval(size, last.days, days), limit),
                    )
        marks = [mark for mark in self.marks if mark.day >= self._start]
        for t in marks[-1].errors if marks else ():
            own = [mark for mark in marks if t in mark.errors]
            trend = drift.trend([mark.day.toordinal() for mark in own], [mark.errors[t] for mark in own])
            if trend and (limit := self.permitted(t)):
                yield Proposal("drift", None, drift.drift_months(trend, limit))
        for routine, trend in self.check_trends.items():
            if limit := self.permitted(
                Decimal((routine.unit != Unit.PERCENT_RH and routine.celsius) or routine.centre)
            ):
                yield Proposal("drift", routine, drift.drift_months(trend, limit))

    @cached_property
    def proposals(self) -> list[Proposal]:
        """Each method's interval at its worst temperature, shortest first."""
        found: dict[object, Proposal] = {}
        for proposal in sorted(self._proposals(), key=lambda proposal: proposal.months):
            found.setdefault((proposal.method, proposal.routine), proposal)
        return list(found.values())


def histories(instruments: Iterable[Instrument], day: dt.date) -> dict[int, History]:
    """By the instrument's id, in four queries and one for each whose calibration in force has water-point updates.

    Only jobs and forecasts see those. Drift is judged by the calibrations and the checks themselves.
    """
    found = {instrument.pk: History(instrument) for instrument in instruments}
    own = {"instrument__in": list(found), "is_void": False}
    calibrations = Calibration.objects.filter(**own, calibrated_on__lte=day).order_by("calibrated_on")
    updated = set()
    for calibration in calibrations.annotate(
        is_updated=Exists(WaterPointUpdate.objects.filter(calibration=OuterRef("pk")))
    ):
        history = found[calibration.instrument_id]
        calibration.instrument = history.instrument
        history.calibrations.append(calibration)
        if calibration.is_updated:
            updated.add(calibration.pk)
    for history in found.values():
        if history.calibrations and history.calibrations[-1].pk in updated:
            history.calibrations[-1] = as_on(history.calibrations[-1], day)
    for past in PastResult.objects.filter(**own, calibrated_on__lte=day).order_by("calibrated_on"):
        found[past.instrument_id].past.append(past)
    for entry in LogEntry.objects.filter(**own, event__in=_RESTARTS, done_on__lte=day):
        found[entry.instrument_id].restarts.append(entry.done_on)
    checks = Check.objects.filter(routine__instrument__in=list(found), is_void=False)
    for check in checks.filter(done_on__range=(day - _CHECKS_COUNTED_FOR, day)).select_related("routine"):
        found[check.routine.instrument_id].checks.append(check)
    return found


def history_of(instrument: Instrument, day: dt.date) -> History:
    return histories([instrument], day)[instrument.pk]
