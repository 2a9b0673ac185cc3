"""The uncertainty to expect before there are readings, from the same model as a job's."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import product
from typing import NamedTuple

from metrology.budget import Budget
from metrology.comparison import inputs
from metrology.comparison.inputs import Comparison, Point, Unit
from metrology.comparison.model import NO_CHANGES, point_model
from metrology.comparison.observations import observe, signal_per_unit
from metrology.comparison.reference_uncertainty import uncertainty_at
from metrology.enclosures import Block, Chamber
from metrology.fixed_points import FIXED_POINTS
from metrology.humidity import Phase
from metrology.messages import InputError
from metrology.moist_air import IS_ICE, SATURATOR_HPA, fraction_at
from metrology.quantities import Distribution
from metrology.sensors.hygrometers import DewPointMeter
from metrology.sensors.sensor import Method, Sensor
from metrology.sources import Calibrator, Setting

_ANYWHERE = Decimal(-(10**6)), Decimal(10**8)
USUAL_AIR = Decimal(23)
ALLOWANCE_K, ALLOWANCE_PER_K = 0.005, 5e-5


@dataclass(frozen=True)
class Equipment:
    """What there is to choose from."""

    references: tuple[inputs.Reference, ...] = ()
    readouts: tuple[inputs.Readout, ...] = ()
    resistors: tuple[inputs.Resistor, ...] = ()
    baths: tuple[inputs.Bath, ...] = ()
    fixed_points: tuple[inputs.FixedPoint, ...] = ()
    calibrators: tuple[Calibrator, ...] = ()
    humidity_references: tuple[inputs.Reference, ...] = ()
    humidity_chambers: tuple[inputs.Bath, ...] = ()


_EVERY_RANGE = tuple(inputs.ReadoutRange(*_ANYWHERE, unit, 0, 0, Distribution.NORMAL, 2, 0) for unit in Unit)
# Stands in for the rest, so that one instrument's own share can be seen.
FLAWLESS = Equipment(
    references=(inputs.Reference("", None, (inputs.UncertaintyRange(*_ANYWHERE, 0, 2),), 0, 0),),
    readouts=(inputs.Readout("", _EVERY_RANGE),),
    calibrators=(Calibrator("", _EVERY_RANGE),),
    resistors=(inputs.Resistor("", 100, 0, 2, 0, 0),),
    baths=(inputs.Bath("", (inputs.MediumRange(*_ANYWHERE, 0, 0),)),),
    humidity_chambers=(inputs.Bath("", (inputs.MediumRange(*_ANYWHERE, 0, 0),)),),
    humidity_references=(
        inputs.Reference("", None, (inputs.UncertaintyRange(*_ANYWHERE, 0, 2),), 0, 0, own=DewPointMeter()),
    ),
    fixed_points=tuple(inputs.FixedPoint("", name, float(t), 0, 2) for name, t in FIXED_POINTS.items()),
)


def item_allowance(nominals: Sequence[Decimal], resolution: float = 0, share: float = 1) -> float:
    """The standard uncertainty to allow for an unknown item. It moves more the further it is taken from 0 °C.

    One with a display may also change by a digit during the job. `share` is its unsteadiness, against an
    industrial thermometer's.
    """
    moving = share * (ALLOWANCE_K + ALLOWANCE_PER_K * float(max(map(abs, nominals))))
    return math.hypot(moving, resolution / math.sqrt(12))


def usual_item_term(sizes: Sequence[float]) -> float:
    """The upper quartile. Half of the items would exceed the median, and one faulty item would set the largest."""
    return sorted(sizes)[math.ceil(0.75 * len(sizes)) - 1]


def _best_calibrator(equipment: Equipment, nominal: Decimal, fed: Sensor | None) -> Point | None:
    able = []
    for calibrator in equipment.calibrators:
        with suppress(InputError):
            sizes = (term.spread.u * term.kelvin_per_unit for term in calibrator.terms(nominal, fed) if term.spread)
            able.append((math.hypot(*sizes), calibrator))
    return Point(nominal, calibrator=min(able, key=lambda pair: pair[0])[1]) if able else None


def best_point(equipment: Equipment, nominal: Decimal, item: inputs.Item | None = None) -> Point | None:
    """By the item's method. For a comparison: in a fixed point if there is one, and else in the best bath."""
    method = item.method if item else Method.COMPARISON
    if item and not item.reaches(nominal):
        return None
    if item and item.sensor.measurand.is_of_moist_air:
        air = Decimal(item.details.get("air_celsius") or USUAL_AIR)
        own = Equipment(baths=equipment.humidity_chambers)
        found = Point(air, chamber=Chamber(0, 0)) if method is Method.AS_A_SOURCE else best_point(own, air)
        return found and replace(found, nominal=nominal, air_celsius=air)
    if method is Method.SETTING:
        return Point(nominal, setting=Setting())
    if method is Method.AS_A_SOURCE:
        return Point(nominal, block=Block())
    if method is Method.SIMULATION:
        return _best_calibrator(equipment, nominal, item.fed if item else None)
    if cells := [cell for cell in equipment.fixed_points if FIXED_POINTS[cell.name] == nominal]:
        return Point(nominal, fixed_point=min(cells, key=lambda cell: cell.U / cell.k))
    rows = ((bath.row(nominal), bath) for bath in equipment.baths if method is Method.COMPARISON)
    able = [(row.stability**2 + row.uniformity**2, bath) for row, bath in rows if row]
    return Point(nominal, bath=min(able, key=lambda pair: pair[0])[1]) if able else None


def _best_references(equipment: Equipment, nominals: Sequence[Decimal]) -> list[inputs.Reference]:
    """Of those that cover the most points, the best for each nominal resistance, since each suits other ranges."""

    def rank(reference: inputs.Reference) -> tuple[int, float]:
        rows = [uncertainty_at(reference, t) for t in nominals]
        limits = reference.drift**2 + reference.self_heating**2 + reference.resolution**2 / 4
        return rows.count(None), sum((row.U / row.k) ** 2 + limits / 3 for row in rows if row)

    best: dict[object, inputs.Reference] = {}
    for reference in sorted(equipment.references, key=rank):
        best.setdefault(reference.sensor.family, reference)
    return list(best.values())


class _Way(NamedTuple):
    """Of reading a sensor."""

    unit: Unit
    readout: inputs.Readout | None = None
    resistor: inputs.Resistor | None = None


def _ways(equipment: Equipment, sensor: Sensor, may_convert: bool) -> Iterator[_Way]:
    """`may_convert`: the readout may hold its coefficients, and show temperatures."""
    for readout in equipment.readouts:
        units = {}
        for unit in (row.unit for row in readout.ranges):
            if unit.base is sensor.unit.base:
                units[unit if unit in sensor.units else sensor.unit] = True
            elif unit is Unit.CELSIUS and may_convert and sensor.unit is Unit.OHM:
                units[unit] = True
        for unit in units:
            yield from (_Way(unit, readout, one) for one in (equipment.resistors if unit is Unit.RATIO else [None]))


def setups(equipment: Equipment, base: Comparison, points: Sequence[Point]) -> Iterator[Comparison]:
    """`base`, which has the item and the procedure's rules, with each likely choice of reference and readout."""
    if not base.measurand.is_of_moist_air:
        return _with_thermometers(equipment, base, points)
    # A thermometer for air is one that reads directly, if the laboratory has any.
    shown = tuple(one for one in equipment.references if one.sensor.is_displayed)
    own = product(
        _with_thermometers(replace(equipment, references=shown or equipment.references), base, points),
        equipment.humidity_references,
    )
    return (replace(setup, moisture=inputs.Moisture(reference, Phase.ICE)) for setup, reference in own)


def _with_thermometers(equipment: Equipment, base: Comparison, points: Sequence[Point]) -> Iterator[Comparison]:
    compared, sensor = [point.of_the_air.nominal for point in points if point.needs_references], base.item.sensor
    best = _best_references(equipment, compared) if compared else []
    of_item = [_Way(base.item.unit)] if sensor.is_displayed else list(_ways(equipment, sensor, False))
    for references in [tuple(best[at : at + 1]) for at in range(len(best) or 1)]:
        is_read = references and not references[0].sensor.is_displayed
        ways = _ways(equipment, references[0].sensor, sensor.unit is not Unit.OHM) if is_read else [_Way(Unit.CELSIUS)]
        for theirs, own in product(ways, of_item):
            is_alike = theirs.readout and own.readout and theirs.unit.base is own.unit.base
            if is_alike and theirs != own and (sensor.is_parabolic or theirs.readout is own.readout or own.resistor):
                continue  # one bridge reads both, unless the item is beyond any bridge's range
            readout = theirs.readout or own.readout
            yield replace(
                base,
                item=replace(base.item, unit=own.unit),
                references=references,
                reference_unit=theirs.unit,
                readout=readout,
                item_readout=None if own.readout is readout else own.readout,
                resistor=theirs.resistor or own.resistor,
            )


def expected_humidity(comparison: Comparison, value: float, air: float) -> tuple[float, dict[str, float]]:
    """What the humidity reference would read, and the conditions of that series."""
    moisture = comparison.moisture
    assert moisture
    standard = moisture.standard
    fraction = fraction_at(comparison.measurand, value, air, moisture.pascal, moisture.below_zero or Phase.WATER)
    reading, sample = standard.expected(fraction, air, moisture.pascal)
    return standard.signal(reading), {IS_ICE: sample.held is Phase.ICE, SATURATOR_HPA: sample.saturator_pascal / 100}


def forecast(comparison: Comparison, point: Point) -> Budget | None:
    """For readings without scatter. None if this equipment cannot measure the point."""
    item = comparison.item
    if comparison.measurand.is_of_moist_air and not comparison.moisture:
        return None

    def reading(sensor: Sensor, unit: Unit, is_item: bool = False) -> tuple[str]:
        celsius = float((point if is_item else point.of_the_air).nominal)
        if not unit.is_electrical:
            return (repr(sensor.measurand.scale(unit).shown(celsius)),)
        scale = signal_per_unit(comparison, unit, sensor.unit, is_item)
        return (repr(float(sensor.signal(celsius) - sensor.offset) / scale),)

    try:
        references = comparison.references if point.needs_references else ()
        columns = tuple(reading(reference.sensor, comparison.reference_unit) for reference in references)
        series = inputs.Series(inputs.Step.POINT, point.nominal, reading(item.sensor, item.unit, True), columns)
        if comparison.moisture:
            read, conditions = expected_humidity(comparison, float(point.nominal), float(point.of_the_air.nominal))
            series = replace(series, references=(*columns, (repr(read),)), conditions=conditions)
        return point_model(comparison, point, observe(comparison, point, series), NO_CHANGES).measurement().budget()
    except InputError:
        return None
