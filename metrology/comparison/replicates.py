"""Two calibrations of one item, and the uncertainty of their difference (ISO/IEC 17025, 7.7.1; GUM 5.2).

    d = error_2 − error_1,    u²(d) = Σ_own (c·u)² + Σ_shared (c_2·u_2 − c_1·u_1)²,    En = d / 2u(d)

An error that both have cannot make them differ, and counting it twice would hide a real disagreement.
Checks store `Difference`, so fields are only ever added.
"""

import datetime as dt
import math
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

from metrology.comparison.inputs import Comparison, Point
from metrology.comparison.observations import readout_of
from metrology.comparison.results import PointResult, Result
from metrology.measurands import MEASURANDS, Measurand
from metrology.proficiency.scoring import as_printed
from metrology.quantities import within

SAME_DRIFT_DAYS = 30  # further apart, a standard may have drifted between the two


@dataclass(frozen=True)
class Calibrated:
    inputs: Comparison
    result: Result
    day: dt.date
    calibrations: Mapping[str, Hashable]  # by a standard's code, which of its calibrations was in force


@dataclass(frozen=True)
class Difference:
    nominal: Decimal
    channel: str
    quantity: str
    first: float  # the item's error
    second: float
    first_u: float
    second_u: float
    U: float  # of the difference, at k = 2
    shared: tuple[str, ...]  # the terms that cancel, by their names in the budget

    @property
    def measurand(self) -> Measurand:
        return MEASURANDS[self.quantity]

    @property
    def value(self) -> float:
        return self.second - self.first

    @property
    def En(self) -> Decimal | None:
        """None if every term cancels."""
        return as_printed(self.value / self.U) if self.U > 1e-12 else None

    @property
    def is_satisfactory(self) -> bool:
        return abs(self.value) < 1e-12 if self.En is None else abs(self.En) <= 1


def _origin(name: str, job: Calibrated, point: Point) -> Hashable | None:
    """What fixes that error, which two jobs share if this is equal. None if it is each job's own."""
    inputs, (source, _colon, whose) = job.inputs, name.partition(":")

    def calibrations(*codes: str) -> frozenset[Hashable] | None:
        found = {job.calibrations.get(code) for code in codes}
        return frozenset(found) if found and None not in found else None

    medium = point.source.code if point.source else ""
    references = calibrations(*(one.code for one in inputs.references))
    match source:
        case "reference_calibration" | "reference_drift" | "air_calibration" | "air_drift":
            return references
        case "reference_self_heating" | "air_self_heating":
            return references and (references, medium, inputs.current_mA)
        case "item_self_heating":
            return medium, inputs.current_mA
        case "readout" | "readout_drift":
            is_item = whose == inputs.item.code
            readout, unit = readout_of(inputs, is_item), inputs.item.unit if is_item else inputs.reference_unit
            own = calibrations(readout.code) if readout else None
            return own and (own, unit, inputs.resistor and inputs.resistor.code)  # at the same place on its scale
        case "resistor_calibration" | "resistor_drift" if inputs.resistor:
            return calibrations(inputs.resistor.code)
        case "fixed_point" | "fixed_point_drift" | "fixed_point_gas" if (
            point.scope_name != "ice"
        ):  # made anew each time
            return calibrations(medium)
        case "calibrator" | "calibrator_drift":
            return calibrations(medium)
        case "humidity_calibration" | "humidity_drift" | "saturator_pressure" if inputs.moisture:
            return calibrations(inputs.moisture.reference.code)
    return None


def _difference(jobs: list[Calibrated], pairs: list[tuple[PointResult, Point]], item_limit: float) -> Difference:
    (first, _point), (second, _other) = pairs
    before, after = (
        {one.quantity.name: one.sensitivity * one.quantity.spread.u for one in result.budget.contributions}
        for result in (first, second)
    )
    is_near = abs((jobs[1].day - jobs[0].day).days) <= SAME_DRIFT_DAYS

    def is_shared(name: str) -> bool:
        one, other = (_origin(name, job, point) for job, (_result, point) in zip(jobs, pairs, strict=True))
        return one is not None and one == other and (is_near or not name.partition(":")[0].endswith("_drift"))

    shared = tuple(name for name in before if name in after and is_shared(name))
    own = [size for sizes in (before, after) for name, size in sizes.items() if name not in shared]
    u = math.hypot(*own, *(after[name] - before[name] for name in shared), within(item_limit).u if item_limit else 0)
    place = first.nominal, first.channel, first.quantity
    return Difference(*place, first.error, second.error, first.budget.u, second.budget.u, 2 * u, shared)


def _points(inputs: Comparison, result: Result) -> Iterator[tuple[Hashable, tuple[PointResult, Point]]]:
    given = {(own.item.channel, point.nominal): point for own in inputs.by_channel() for point in own.points}
    for one in result.points:
        point = given[one.channel, one.nominal]
        yield (one.channel, one.nominal, point.air_celsius), (one, point)


def differences(first: Calibrated, second: Calibrated, item_limit: float = 0.0) -> tuple[Difference, ...]:
    """At the points that both have: the first as it left the item, and the second as it found it.

    `item_limit` is how far the item itself may have moved in between, ±, in the unit of its points.
    """
    found = second.result.before_adjustment if second.inputs.before_adjustment else second.result
    later = dict(_points(second.inputs, found)) if found else {}
    return tuple(
        _difference([first, second], [pair, later[key]], item_limit * (pair[0].measurand is first.inputs.measurand))
        for key, pair in _points(first.inputs, first.result)
        if key in later
    )
