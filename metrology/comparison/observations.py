"""From a series of readings to temperatures."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache
from itertools import zip_longest
from statistics import median

import numpy as np
from msgspec import structs

from metrology.comparison.columns import Channel as Channel
from metrology.comparison.columns import ReadingError as ReadingError
from metrology.comparison.columns import Typed, as_values, displayed, electrical
from metrology.comparison.columns import misreading as misreading
from metrology.comparison.inputs import Comparison, Point, Readout, Reference, Series, Step, Unit
from metrology.enclosures import Field
from metrology.its90 import TPW
from metrology.messages import InputError, in_celsius
from metrology.messages import message as _
from metrology.moist_air import MoistAir, Sensitivities, Unsettled
from metrology.quantities import mean, type_a
from metrology.rounding import round_to_place
from metrology.sensors.indication import Indication
from metrology.sensors.sensor import Method, Sensor
from metrology.sensors.sprt import at_zero_current
from metrology.sources import Source

# Beyond these, readings belong to another point, column or unit; they are no calibration result.
_FARTHEST_FROM_NOMINAL_K, _FARTHER_FROM, _FARTHER_PER_K = 5.0, 500, 0.02
_LARGEST_ERROR_K = 50.0
_LEAST_SHARE_OF_ROWS = 0.9
ALLOWANCE_K = 0.5  # by which a measured temperature may pass the end of a range


@dataclass(frozen=True)
class Humidity:
    """What gave the reference value in moist air."""

    air: "Observation"  # in °C
    reference: Channel  # in its own unit
    as_measurand: Channel  # the same, by what each reading makes of the result
    state: MoistAir
    sensitivities: Sensitivities


@dataclass(frozen=True)
class Observation:
    item: Channel
    references: tuple[Channel, ...]  # none in a fixed point
    reference_rows: tuple[float, ...]  # the references' mean temperature, reading by reading
    reference_celsius: float
    fed: Sensor | None = None  # as it was in that series
    water: "tuple[Point, Observation] | None" = None  # the series that its resistance is taken against
    positions: tuple[Channel, ...] = ()  # in a chamber, those beside the reference position
    field: Field | None = None
    humidity: Humidity | None = None  # the channels above then hold what each reading makes of the measurand

    @property
    def standards(self) -> list[Channel]:
        """In the order of a series' `references`."""
        return [*self.references, *self.positions, *([self.humidity.as_measurand] if self.humidity else ())]

    @property
    def error(self) -> float:
        return self.item.celsius - self.reference_celsius

    def judged_at(self, comparison: Comparison, nominal: Decimal) -> Decimal:
        """The temperature at which ranges apply: the measured one, brought towards the nominal by the allowance."""
        off = self.reference_celsius - float(nominal)
        if comparison.revision < 2 or abs(off) <= ALLOWANCE_K:
            return nominal
        return round_to_place(self.reference_celsius - math.copysign(ALLOWANCE_K, off), -6).normalize()


def leans_on_the_resistor(comparison: Comparison, unit: Unit, readout: Readout | None) -> bool:
    """It belongs to the references' bridge. The item's own readout uses it only for ratios."""
    return unit is Unit.RATIO or (unit.base is Unit.OHM and readout is comparison.readout)


def _gain(comparison: Comparison, unit: Unit, readout: Readout | None) -> float:
    """By which the errors found in the readout and the resistor have raised a signal."""
    others = {one.code for one in comparison.readouts if readout and one.code != readout.code}
    others |= {point.calibrator.code for point in comparison.points if point.calibrator}
    if comparison.resistor and not leans_on_the_resistor(comparison, unit, readout):
        others.add(comparison.resistor.code)
    return math.prod(1 + bias.relative for bias in comparison.biases if bias.code not in others)


def readout_of(comparison: Comparison, is_item: bool) -> Readout | None:
    return (is_item and comparison.item_readout) or comparison.readout


def signal_per_unit(comparison: Comparison, unit: Unit, wanted: Unit, is_item: bool = False) -> float:
    """How many of `wanted` make one of what is read."""
    correction = 1 / _gain(comparison, unit, readout_of(comparison, is_item)) if comparison.biases else 1.0
    if unit is not Unit.RATIO:
        return correction * unit.per(wanted)
    if comparison.resistor is None:
        raise InputError(_("Bridge ratios need a standard resistor."))
    return comparison.resistor.ohms * (1 + comparison.resistor.drift) * correction


def ohms_per_unit(comparison: Comparison, unit: Unit) -> float:
    return signal_per_unit(comparison, unit, Unit.OHM)


def _too_high_by(comparison: Comparison, nominal: Decimal, *standards: Reference | Readout | Source | None) -> float:
    codes = {standard.code for standard in standards if standard}
    known = [bias for bias in comparison.biases if bias.kelvin and bias.code in codes]
    return sum(float(np.interp(float(nominal), *np.transpose(bias.kelvin))) for bias in known)


def _channel(comparison: Comparison, column: Typed, unit: Unit, sensor: Sensor) -> Channel:
    if sensor.is_displayed:
        return displayed(column, unit, sensor)
    if not unit.is_electrical:  # the readout has applied the thermometer's coefficients
        return displayed(column, unit, Indication())
    return electrical(column, unit, sensor, signal_per_unit(comparison, unit, sensor.unit, not column.number))


def _standard(comparison: Comparison, point: Point, column: Typed, reference: Reference) -> Channel:
    channel = _channel(comparison, column, comparison.reference_unit, reference.sensor)
    if bias := _too_high_by(comparison, column.nominal, reference, comparison.readout, point.bath):
        corrected = tuple(celsius - bias for celsius in channel.temperatures)
        channel = replace(channel, temperatures=corrected, celsius=channel.celsius - bias)
    if comparison.item.method is Method.AS_A_SOURCE:  # how far it is from the point is the very result
        return column.checked(channel, _LARGEST_ERROR_K)
    return column.checked(
        channel, _FARTHEST_FROM_NOMINAL_K + _FARTHER_PER_K * max(0.0, float(column.nominal) - _FARTHER_FROM)
    )


def _references(comparison: Comparison, point: Point, series: Series) -> list[Channel]:
    if not comparison.references:
        raise InputError(_("The point %(nominal)s °C needs a reference thermometer.", nominal=series.nominal))
    columns = series.references[: len(comparison.references)]
    rows = [row for row, texts in enumerate(zip(*columns, strict=False), 1) if None not in texts]
    if not rows or len(columns) < len(comparison.references):
        raise ReadingError(_("At %(series)s no row has a reading from every reference."), series.nominal)
    channels = []
    for number, (reference, texts) in enumerate(zip(comparison.references, columns, strict=True), 1):
        column = Typed(number, reference.code, series.nominal, {row: texts[row - 1] or "" for row in rows})
        channels.append(_standard(comparison, point, column, reference))
    return channels


def _positions(comparison: Comparison, point: Point, series: Series) -> Iterator[Channel]:
    """A probe that dropped out would leave its mean of another time than the others'."""
    wanted = sum(text is not None for text in series.references[0])
    for number, (position, texts) in enumerate(zip_longest(comparison.positions[1:], series.references[1:]), 2):
        read = {row: text for row, text in enumerate(texts or (), 1) if text is not None}
        if len(read) < _LEAST_SHARE_OF_ROWS * wanted:
            values = {"name": position.name, "count": len(read), "wanted": wanted}
            text = _("At %(series)s, %(name)s has %(count)s readings, and the reference position %(wanted)s.", **values)
            raise ReadingError(text, series.nominal, number)
        yield _standard(comparison, point, Typed(number, position.name, series.nominal, read), position.probe)


def _beside(comparison: Comparison, series: Series, nominal: Decimal, *steps: Step) -> Series | None:
    """Another series from the same side of an adjustment."""
    own = comparison.before_adjustment if series in comparison.before_adjustment else comparison.series
    return next((one for step in steps for one in own if (one.step, one.nominal) == (step, nominal)), None)


def _ohms(comparison: Comparison, series: Series) -> tuple[float, float]:
    """The mean and its standard uncertainty."""
    scale = signal_per_unit(comparison, comparison.item.unit, Unit.OHM, is_item=True)
    readings = [float(text) * scale for text in series.item if text is not None]
    scatter = type_a(readings)
    return mean(readings), scatter.u if scatter else 0.0


def _heating(comparison: Comparison, point: Point, series: Series) -> tuple[float, float]:
    """In ohms, at the series' current; and what finding it adds to the scatter."""
    first = _beside(comparison, series, point.nominal, Step.POINT, Step.ZERO_INITIAL)
    second = _beside(comparison, series, point.nominal, Step.SELF_HEATING)
    if not (first and second):
        return 0.0, 0.0
    working = first.current_mA or comparison.current_mA or 1.0
    other = second.current_mA or working * math.sqrt(2)
    if math.isclose(other, working, rel_tol=0.05):
        raise InputError(_("The self-heating readings need a current other than the working current.", about="heating"))
    other = working * math.sqrt(2) if math.isclose(other / working, math.sqrt(2), rel_tol=0.02) else other
    (low, u_low), (high, u_high) = _ohms(comparison, first), _ohms(comparison, second)
    share, current = working**2 / (other**2 - working**2), other if series is second else series.current_mA or working
    heating = (low - at_zero_current(working, low, other, high)) * (current / working) ** 2
    return heating, math.sqrt((share * u_high) ** 2 + abs((1 + share) ** 2 - 1) * u_low**2)


def _ratioed(comparison: Comparison, point: Point, series: Series) -> tuple[Sensor, tuple[Point, Observation] | None]:
    """At zero current, and against the water point that followed. A water point is held against the job's first."""
    sensor, water = comparison.item.sensor, comparison.point_of(replace(series, step=Step.WATER))
    heating, u = _heating(comparison, point, series)
    own = structs.replace(sensor, heating_ohms=heating, heating_u=u)
    after = None if point == water else _beside(comparison, series, point.nominal, Step.WATER)
    against = after or (water and _beside(comparison, series, water.nominal, Step.POINT, Step.ZERO_INITIAL))
    if not (water and water.source and against):
        return own, None
    ohms = _ohms(comparison, against)[0] - _heating(comparison, water, against)[0]
    true = water.source.value(water.nominal) - _too_high_by(comparison, water.nominal, water.source)
    own = structs.replace(own, water_ohms=ohms * sensor.signal(TPW) / sensor.signal(true))
    return own, (water, observe(comparison, water, after)) if after else None


def _compared(comparison: Comparison, point: Point, series: Series, item: Channel) -> Observation:
    references = _references(comparison, point, series)
    rows = [mean(row) for row in zip(*(reference.temperatures for reference in references), strict=True)]
    seen = Observation(item, tuple(references), tuple(rows), mean(rows))
    if not comparison.positions:
        return seen
    others = tuple(_positions(comparison, point, series))
    logs = zip(comparison.positions, (*references, *others), strict=True)
    return replace(seen, positions=others, field=Field.of([(one.name, own.temperatures) for one, own in logs]))


def _air(comparison: Comparison, point: Point, series: Series, item: Channel) -> Observation:
    own = point.of_the_air
    try:
        return _compared(comparison, own, replace(series, nominal=own.nominal, references=series.references[:-1]), item)
    except ReadingError as error:
        raise ReadingError(in_celsius(error.message), series.nominal, error.column, *error.rows) from None


def _humidity_read(comparison: Comparison, series: Series, air: Observation) -> tuple[Typed, Channel]:
    """In the rows that have the air's temperature too."""
    assert comparison.moisture
    reference, texts = comparison.moisture.reference, dict(enumerate(series.references[-1], 1))
    read = {row: text for row in air.references[0].rows if (text := texts.get(row))}
    column = Typed(len(series.references), reference.code, series.nominal, read)
    if not read:
        raise ReadingError(_("At %(series)s no row has a reading from every reference."), series.nominal)
    lowest, highest = (-99.9, 99.9) if reference.sensor.unit is Unit.CELSIUS else (0.01, 110)
    if beyond := [row for row, text in read.items() if not lowest <= float(text) <= highest]:
        raise column.refusal(beyond, _("No such instrument can read that."))
    channel = displayed(column, reference.sensor.unit, reference.sensor)
    bias = _too_high_by(comparison, Decimal(channel.celsius), reference)
    return column, replace(as_values(channel, [value - bias for value in channel.temperatures], 1), rows=tuple(read))


def _moist_air(comparison: Comparison, series: Series, means: tuple[float, float]) -> MoistAir:
    moisture = comparison.moisture
    assert moisture
    try:
        return MoistAir.of(
            comparison.measurand, moisture.standard, means, moisture.pascal, moisture.below_zero, series.conditions
        )
    except Unsettled as error:
        raise ReadingError(in_celsius(error.message), series.nominal) from None
    except InputError as error:
        text = _("At %(series)s: %(text)s", text=in_celsius(error.messages[0]))
        raise ReadingError(text, series.nominal) from None


def _in_moist_air(comparison: Comparison, point: Point, series: Series, item: Channel) -> Observation:
    air = _air(comparison, point, series, item)
    column, read = _humidity_read(comparison, series, air)
    by_row = dict(zip(air.references[0].rows, air.reference_rows, strict=True))
    pairs = {row: (value, by_row[row]) for row, value in zip(read.rows, read.temperatures, strict=True)}
    middle, warmth = median(read.temperatures), median(air.reference_rows)
    state = _moist_air(comparison, series, (middle, warmth))
    if wet := [row for row, pair in pairs.items() if state.is_supersaturated(*pair)]:
        text = _("That is a dew point above the air's temperature, %(t)s °C.", t=round(pairs[wet[0]][1], 2))
        raise column.refusal(wet, in_celsius(text))
    value, factors = cache(state.value), state.sensitivities(read.celsius, air.reference_celsius)
    alone = as_values(read, [value(one, warmth) for one in read.temperatures], factors.reading)
    limit = _FARTHEST_FROM_NOMINAL_K * comparison.measurand.coarseness
    limit = _LARGEST_ERROR_K if comparison.item.method is Method.AS_A_SOURCE else limit
    if far := [
        row for row, own in zip(read.rows, alone.temperatures, strict=True) if abs(own - float(point.nominal)) > limit
    ]:
        text = _("That means %(celsius)s °C.", celsius=round(value(pairs[far[0]][0], warmth), 2))
        raise column.refusal(far, text, read.sensor.misreading(float(column.texts[far[0]]), float(point.nominal)))
    centre = mean(rows := [value(*pair) for pair in pairs.values()])
    # A dew point does not depend on the air's temperature, whose slips are then weighed as they are.
    per_kelvin, saturation = factors.place or 1.0, cache(state.saturation)
    thermometers = tuple(
        as_values(one, [centre + per_kelvin * (t - air.reference_celsius) for t in one.temperatures], per_kelvin)
        for one in air.references
    )
    water = {row: state.fraction(*pair) for row, pair in pairs.items()} if air.positions else {}
    usual = state.fraction(read.celsius, air.reference_celsius)
    positions = tuple(
        as_values(
            one,
            [100 * water.get(row, usual) / saturation(t) for row, t in zip(one.rows, one.temperatures, strict=True)],
            per_kelvin,
        )
        for one in air.positions
    )
    logs = zip(comparison.positions, (rows, *(one.temperatures for one in positions)), strict=False)
    field = Field.of([(one.name, own) for one, own in logs]) if positions else None
    humidity = Humidity(air, read, alone, state, factors)
    return Observation(item, thermometers, tuple(rows), centre, positions=positions, field=field, humidity=humidity)


def observe(comparison: Comparison, point: Point, series: Series) -> Observation:
    item, source, water = comparison.item, point.source, None
    column = Typed(0, item.name, point.nominal, {row: t for row, t in enumerate(series.item, 1) if t is not None})
    if not column.texts:
        raise ReadingError(_("At %(series)s there is no reading of the item."), series.nominal)
    sensor, fed = item.sensor.during(series.conditions), item.fed and item.fed.during(series.conditions)
    if sensor.is_ratioed:
        sensor, water = _ratioed(comparison, point, series)
    limit = _LARGEST_ERROR_K * sensor.measurand.coarseness
    channel = column.checked(_channel(comparison, column, item.unit, sensor), limit)
    if source and not source.needs_references:
        relative = math.prod(1 + bias.relative for bias in comparison.biases if bias.code == source.code) - 1
        value = source.value(point.nominal, fed, relative) - _too_high_by(comparison, point.nominal, source)
        return Observation(channel, (), (), value, fed, water)
    return (_in_moist_air if comparison.moisture else _compared)(comparison, point, series, channel)


def averaged(rising: Observation, falling: Observation) -> Observation:
    """The means are those of both ways. The readings, and so their scatter, stay those of the way up."""
    up, down = rising.item, falling.item
    item = replace(up, celsius=(up.celsius + down.celsius) / 2, signal=(up.signal + down.signal) / 2)
    if rising.humidity and falling.humidity:
        both = zip(rising.humidity.sensitivities, falling.humidity.sensitivities, strict=True)
        rising = replace(rising, humidity=replace(rising.humidity, sensitivities=Sensitivities(*map(mean, both))))
    return replace(rising, item=item, reference_celsius=(rising.reference_celsius + falling.reference_celsius) / 2)
