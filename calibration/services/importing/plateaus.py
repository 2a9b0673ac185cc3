"""Proposes which stretches of a continuous log are the job's points."""

import datetime as dt
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache

import numpy as np

from calibration.models import Job
from calibration.models.readings import HUMIDITY_ROLE
from calibration.services.bench import Bench
from calibration.services.importing.columns import Mapped
from calibration.services.inputs import comparison_of
from calibration.services.readings import slots
from metrology.comparison.inputs import Comparison, Step, Unit
from metrology.comparison.observations import signal_per_unit
from metrology.humidity import Phase
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.moist_air import MoistAir
from metrology.plateaus import Plateau, find_plateaus
from metrology.regression import Vector
from metrology.sensors.hygrometers import Sample, Saturator
from metrology.sensors.sensor import Sensor
from records.errors import refuse
from tabular.times import elapsed_seconds

BAND_CELSIUS, LEAST_MINUTES = "0.02", "4"
OF_A_CHAMBER = {"band": "1", "minutes": "30"}  # its controller makes it swing
OF_HUMIDITY, OF_A_HUMID_CHAMBER = {"band": "0.5", "minutes": "10"}, {"band": "5", "minutes": "30"}
MOST_PLATEAUS = 200
_NEAR_K = 5.0


@dataclass(frozen=True)
class Proposal:
    """A plateau's steadiest window. Without a step it matches no point that is still wanted."""

    first_row: int
    last_row: int
    start: float  # on the log's axis
    end: float
    celsius: float
    spread_K: float
    nominal: Decimal | None
    step: Step | None
    warnings: tuple[Message, ...] = ()


@dataclass(frozen=True)
class Survey:
    axis: Vector  # minutes from the start if `is_timed`, else rows
    is_timed: bool
    celsius: Vector  # NaN where there is no usable reading
    proposals: list[Proposal]
    warnings: tuple[Message, ...] = ()


def _rough_celsius(mapped: Mapped, role: str, comparison: Comparison, unit: Unit, sensor: Sensor) -> Vector:
    """Good to a few millikelvins, which is enough to find plateaus, and quick for a long log."""
    values = np.array([text or "nan" for text in mapped.cells(role)], float)
    if not unit.is_electrical:
        scale = sensor.measurand.scale(unit)
        return np.where(np.abs(values) < 4000, (values - float(scale.offset)) / float(scale.factor), np.nan)
    lowest, highest = sensor.span
    grid = np.arange(max(lowest - 10, min(lowest, -205)), highest + 5)
    signals = np.array([sensor.signal(float(t)) for t in grid])
    order = np.argsort(signals)
    own = values * signal_per_unit(comparison, unit, sensor.unit, role == "item") + sensor.offset
    return np.interp(own, signals[order], grid[order], np.nan, np.nan)


def _rough_humidity(mapped: Mapped, comparison: Comparison) -> Vector | None:
    """As if all were over water. None for a generator, whose pressure is given with each series."""
    moisture = comparison.moisture
    if not moisture or isinstance(moisture.standard, Saturator):
        return None
    state = MoistAir(comparison.measurand, moisture.standard, Sample(Phase.WATER, moisture.pascal), Phase.WATER)

    @cache
    def value(reading: str | None, air: float) -> float:
        with suppress(InputError, ArithmeticError, ValueError):
            return state.value(moisture.standard.value(float(reading or "nan")), air)
        return np.nan

    air = _rough_celsius(mapped, "reference_1", comparison, comparison.reference_unit, comparison.references[0].sensor)
    return np.array([value(*pair) for pair in zip(mapped.cells(HUMIDITY_ROLE), air.round(2).tolist(), strict=True)])


def _signals(mapped: Mapped, comparison: Comparison) -> tuple[list[Vector], Vector]:
    """Each reference where it is beside the item (in a fixed point, where it is not, the item), and the item."""
    if comparison.moisture:
        shown = _rough_celsius(mapped, "item", comparison, comparison.item.unit, comparison.item.sensor)
        true = _rough_humidity(mapped, comparison)
        true = shown if true is None else true
        return [true], true if comparison.positions or "item" not in mapped.names else shown
    if comparison.positions:
        own = _rough_celsius(mapped, "reference_1", comparison, Unit.CELSIUS, comparison.references[0].sensor)
        return [own], own
    item = _rough_celsius(mapped, "item", comparison, comparison.item.unit, comparison.item.sensor)
    signals = []
    for number, reference in enumerate(comparison.references, 1):
        own = _rough_celsius(mapped, f"reference_{number}", comparison, comparison.reference_unit, reference.sensor)
        signals.append(np.where(np.abs(own - item) < 4 * _NEAR_K, own, item) if "item" in mapped.names else own)
    return signals or [item], item if "item" in mapped.names or not signals else signals[0]


def _step(
    wanted: list[tuple[Step, Decimal]], taken: list[tuple[Step, Decimal]], nominal: Decimal, is_heated: bool
) -> Step | None:
    """By the order of the work: a point's first plateau is the point, and a return after others is a repeat."""
    if all(nominal != earlier for _step, earlier in taken):
        steps = [Step.ZERO_INITIAL, Step.POINT]
    elif is_heated:
        steps = [Step.SELF_HEATING]
    else:
        steps = [] if taken[-1][1] == nominal else [Step.ZERO_FINAL, Step.HYSTERESIS]
    return next((step for step in steps if (step, nominal) in wanted and (step, nominal) not in taken), None)


def _settled(celsius: Vector, start: int, end: int) -> tuple[int, int]:
    """All of a swinging plateau, without the ends that lie beyond what its middle half reaches."""
    quarter = (end - start) // 4
    middle, own = celsius[start + quarter : end - quarter], celsius[start:end]
    beyond = np.flatnonzero((own < middle.min() - 0.1 * np.ptp(middle)) | (own > middle.max() + 0.1 * np.ptp(middle)))
    before, after = beyond[beyond < quarter], beyond[beyond > quarter]
    return start + (int(before[-1]) + 1 if len(before) else 0), start + (int(after[0]) if len(after) else len(own)) - 1


def _nearest_to_each_point(proposals: list[Proposal]) -> list[Proposal]:
    """A chamber's first plateau near a point may be the room, before it was switched on."""

    def is_nearest(one: Proposal) -> bool:
        rivals = (other for other in proposals if other.nominal == one.nominal)
        return one.nominal is not None and one is min(
            rivals, key=lambda own: abs(own.celsius - float(own.nominal or 0))
        )

    return [replace(one, step=Step.POINT if is_nearest(one) else None) for one in proposals]


def usual_steadiness(job: Job) -> dict[str, str]:
    if job.measurand.is_of_moist_air:
        return OF_A_HUMID_CHAMBER if job.kind.takes_positions else OF_HUMIDITY
    return OF_A_CHAMBER if job.kind.takes_positions else {"band": BAND_CELSIUS, "minutes": LEAST_MINUTES}


def _late(plateau: Plateau) -> tuple[int, int]:
    """Near its end, when a slow item has settled, but clear of the next ramp if its clock is a little out."""
    length = plateau.steadiest_end - plateau.steadiest_start
    end = plateau.end - (plateau.end - plateau.start - length) // 5
    return end - length, end - 1


def survey(
    job: Job, mapped: Mapped, band: str = BAND_CELSIUS, minutes: str = LEAST_MINUTES, mates: Sequence[Job] = ()
) -> Survey:
    """The points of `mates` are wanted too. A log without the item is for loggers, which have files of their own."""
    bench = Bench(job)
    refuse(bench.blockers)
    log, (signals, item) = mapped.log, _signals(mapped, comparison_of(bench))
    elapsed = log.times and elapsed_seconds(log.times)
    has_clock = any(not isinstance(one, dt.datetime) or one.time() != dt.time() for one in log.times or ())
    seconds = np.array(elapsed) if elapsed and any(elapsed) and has_clock else None
    untimed = _(
        "The log has no times, or not in every row, so the %(minutes)s minutes were not checked. "
        "A slow ramp can pass for a plateau: look at the readings before you accept one.",
        minutes=Decimal(minutes),
    )
    warnings = (*log.notes, *[untimed] * (seconds is None))
    axis = np.array(log.rows, float) if seconds is None else seconds / 60
    benches = [bench, *map(Bench, mates)]
    wanted = [
        (slot.step, slot.point.celsius) for one in benches for slot in slots(one) if slot.phase == one.final_phase
    ]
    points = sorted({point.celsius for one in benches for point in one.points})
    currents, working = mapped.cells("current_mA"), float(job.current_mA or "inf")

    proposals, taken = [], list[tuple[Step, Decimal]]()
    found = find_plateaus(
        signals, seconds, float(band), 60 * float(minutes), max(job.procedure.least_readings, 2), item
    )
    for plateau in found[:MOST_PLATEAUS]:
        first, last = plateau.steadiest_start, plateau.steadiest_end - 1
        if job.kind.takes_positions:
            first, last = _settled(signals[0], plateau.start, plateau.end)
        elif "item" not in mapped.names:
            first, last = _late(plateau)
        celsius = float(signals[0][first : last + 1].mean())
        spread = max(float(np.ptp(signal[first : last + 1])) for signal in signals)
        nearest = min(points, key=lambda nominal: abs(float(nominal) - celsius))
        is_near = abs(float(nearest) - celsius) <= _NEAR_K
        step = _step(wanted, taken, nearest, float(currents[first] or 0) > 1.05 * working) if is_near else None
        taken += [(step, nearest)] if step else []
        ends = float(axis[first]), float(axis[last])
        proposals.append(
            Proposal(
                log.rows[first],
                log.rows[last],
                *ends,
                celsius,
                plateau.spread_K if first == plateau.steadiest_start or job.kind.takes_positions else spread,
                nearest if is_near else None,
                step,
                warnings,
            )
        )
    proposals = _nearest_to_each_point(proposals) if job.kind.takes_positions else proposals
    return Survey(axis, seconds is not None, signals[0], proposals, warnings)
