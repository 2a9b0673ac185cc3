"""The measurement model of one point (COOMET R/T/33, section 8).

    error = t_item + Σ δ_item − (t_reference + Σ δ_reference)

Every input is a correction with the estimate zero. The curves are taken as straight around the
mean readings, which is exact to well under a microkelvin over the inputs' spread.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from decimal import Decimal

import numpy as np

from metrology.budget import Measurement
from metrology.comparison.inputs import LEFT_OUT, Bath, Comparison, Point, Readout, ReadoutRange, Unit
from metrology.comparison.observations import (
    ALLOWANCE_K,
    Channel,
    Observation,
    ReadingError,
    leans_on_the_resistor,
    ohms_per_unit,
    readout_of,
)
from metrology.comparison.reference_uncertainty import uncertainty_at
from metrology.fixed_points import FIXED_POINTS
from metrology.its90 import TPW
from metrology.messages import InputError, in_celsius
from metrology.messages import message as _
from metrology.quantities import (
    HALF_WIDTH_DIVISORS,
    Distribution,
    Quantity,
    Spread,
    across,
    mean,
    normal,
    type_a,
    within,
)
from metrology.rounding import round_to_place
from metrology.sensors.sensor import Term, limit
from metrology.signals import row_for
from metrology.sources import Source, applied, outside

EXTRA, CORRECTION = "extra", "correction"
_OWN_TO_A_REFERENCE = ("reference_calibration", "reference_drift", "reference_self_heating", "bath_uniformity")
# These are new at each point. Every other error is the same one at all points that use the same equipment.
_RANDOM = (
    "reference_repeatability",
    "item_repeatability",
    "readout_resolution",
    "item_resolution",
    "reference_resolution",
    "bath_stability",
    "calibrator_resolution",
    "item_zero_current",
)
# In moist air. The air's scatter is part of the reference value's.
_OF_THE_AIR = {f"reference_{name}": f"air_{name}" for name in ("calibration", "drift", "self_heating", "resolution")}
_OF_THE_AIR["reference_repeatability"] = ""
_OF_THE_MEDIUM = ("bath_uniformity", "fixed_point", "fixed_point_drift", "fixed_point_head", "fixed_point_gas")


@dataclass(frozen=True)
class ItemChanges:
    """What the item was seen to do, in kelvin. None is not measured."""

    stability: float | None
    self_heating: float | None
    hysteresis: float | None
    repeated_at: Decimal | None  # the point that gave the stability


NO_CHANGES = ItemChanges(None, None, None, None)


def _reshaped(spread: Spread, distribution: Distribution) -> Spread:
    """The same limits, with another distribution between them. For a normal one they are taken as 2σ."""
    if spread.distribution is Distribution.NORMAL:
        return spread
    ratio = HALF_WIDTH_DIVISORS.get(distribution, 2.0) / HALF_WIDTH_DIVISORS[spread.distribution]
    return replace(spread, distribution=distribution, divisor=spread.divisor * ratio)


@dataclass
class PointModel:
    """Inputs are named `source` or, where there are several of a source, `source:whose`."""

    comparison: Comparison
    error: float
    medium: str
    terms: list[tuple[Quantity, float]] = field(default_factory=list)
    disagreement: tuple[float, float] | None = None  # the references' difference, and the limit that it exceeds

    def add(self, name: str, spread: Spread | None, unit: str, kelvin_per_unit: float) -> None:
        treatment = self.comparison.treatments.get(name.partition(":")[0])
        if spread is not None and treatment != LEFT_OUT:
            shaped = _reshaped(spread, Distribution(treatment)) if treatment else spread
            self.terms.append((Quantity(name, 0.0, shaped, unit), float(kelvin_per_unit)))

    def add_all(self, terms: Iterable[Term], weight: float = 1.0) -> None:
        for name, spread, unit, kelvin_per_unit in terms:
            self.add(name, spread, unit, weight * kelvin_per_unit)

    def measurement(self) -> Measurement:
        quantities, sensitivities = zip(*self.terms, strict=True) if self.terms else ((), ())
        return Measurement(quantities, sensitivities, self.error, coverage=self.comparison.coverage)

    def shared_errors(self) -> dict[tuple[str, str], float]:
        """The signed contributions that other points may have in common with this one."""
        return {
            (quantity.name, self.medium if quantity.name in _OF_THE_MEDIUM else ""): factor * quantity.spread.u
            for quantity, factor in self.terms
            if quantity.name.partition(":")[0] not in _RANDOM
        }


def _add_references(model: PointModel, comparison: Comparison, seen: Observation, nominal: Decimal) -> None:
    """Two references share their errors, so each term is their mean and is not reduced by √2."""
    references = comparison.references
    rows = []
    for reference in references:
        row = uncertainty_at(reference, nominal)
        if row is None:
            raise outside(reference.code, nominal)
        rows.append(row)
    k = rows[0].k
    model.add("reference_calibration", normal(k * mean([row.U / row.k for row in rows]), k), "K", -1)
    model.add("reference_drift", limit(mean([r.drift for r in references])), "K", -1)
    model.add("reference_self_heating", limit(mean([r.self_heating for r in references])), "K", -1)
    model.add("reference_repeatability", type_a(seen.reference_rows), "K", -1)


def _add_as_measured(model: PointModel, source: Source, seen: Observation, nominal: Decimal) -> None:
    """Beyond its calibration a reference gives nothing traceable. A bath beyond its study is only a deviation."""
    judged = seen.judged_at(model.comparison, nominal)
    try:
        _add_references(model, model.comparison, seen, judged)
    except InputError:
        if judged == nominal:
            raise
        text = _(
            "At %(series)s the temperature was %(celsius)s °C, beyond the range in which a reference is calibrated.",
            celsius=round(seen.reference_celsius, 2),
        )
        raise ReadingError(text, nominal) from None
    model.add_all(source.terms(judged if isinstance(source, Bath) and source.row(judged) else nominal))
    model.add_all(seen.field.terms() if seen.field else ())


def _add_agreement(model: PointModel, seen: Observation) -> None:
    """References that agree add nothing, unless the procedure says so. Of two that do not, either may be right."""
    # At worst each has these errors to itself, so their difference has twice the variance.
    own = [q.spread.u for q, _factor in model.terms if q.name in _OWN_TO_A_REFERENCE] * 2
    own += [q.spread.u for q, _factor in model.terms if q.name.startswith("reference_resolution")]
    allowed = model.comparison.limits.reference_difference or 2 * math.hypot(*own)
    apart = abs(seen.references[0].celsius - seen.references[1].celsius)
    if apart > allowed:
        model.disagreement = apart, allowed
    if apart > allowed or "reference_agreement" in model.comparison.treatments:
        model.add("reference_agreement", across(apart), "K", -1)


def _readout_row(comparison: Comparison, channel: Channel, code: str) -> tuple[Readout, ReadoutRange, float]:
    """The readout's figures for a channel, and how many of the channel's units make one of the row's."""
    is_item = code == comparison.item.code
    if (readout := readout_of(comparison, is_item)) is None:
        raise InputError(_("%(name)s needs a bridge or readout.", name=code))
    resistor_ohms = ohms_per_unit(comparison, Unit.RATIO) if comparison.resistor else 0.0
    if found := row_for(readout.ranges, channel.mean, channel.unit, resistor_ohms):
        return readout, *found
    raise InputError(
        _(
            "%(name)s reads %(reading)s %(unit)s, which is outside the ranges in which %(code)s is calibrated. "
            "Choose another readout or resistor.",
            name=comparison.item.name if is_item else code,
            reading=channel.mean,
            unit=channel.unit.symbol,
            code=readout.code,
            about="item_readout" if readout is comparison.item_readout else "readout",
        )
    )


def _add_readout(model: PointModel, comparison: Comparison, channel: Channel, code: str, weight: float) -> None:
    readout, row, scale = _readout_row(comparison, channel, code)
    reading, factor = abs(channel.mean / scale), weight * scale * channel.kelvin_per_unit
    model.add(f"readout:{code}", row.spread(reading), row.symbol, factor)
    model.add(f"readout_resolution:{code}", across(row.resolution), row.symbol, factor)
    model.add(f"readout_drift:{code}", limit(readout.drift_relative * reading), row.symbol, factor)


def _per_relative(channels: Iterable[tuple[Channel, float]]) -> list[float]:
    """What a relative error of each electrical signal does to the result, in kelvin."""
    own = ((c, weight) for c, weight in channels if c.unit.is_electrical)
    return [weight * c.mean * c.kelvin_per_unit for c, weight in own]


def _on_the_resistor(comparison: Comparison, item: Channel, channels: list[tuple[Channel, float]]) -> list[float]:
    return _per_relative(
        (c, weight)
        for c, weight in channels
        if leans_on_the_resistor(comparison, c.unit, readout_of(comparison, c is item))
    )


def _add_resistor(model: PointModel, item: Channel, channels: list[tuple[Channel, float]]) -> None:
    """The resistor scales every channel alike: that nearly cancels in a bath, and not in a fixed point."""
    resistor, scaled = model.comparison.resistor, _on_the_resistor(model.comparison, item, channels)
    if resistor and scaled:
        model.add("resistor_calibration", normal(resistor.U_relative, resistor.k), "Ω/Ω", sum(scaled))
        model.add("resistor_drift", limit(max(abs(resistor.drift), resistor.drift_limit)), "Ω/Ω", sum(scaled))


def _scaled_by(
    model: PointModel, point: Point, seen: Observation, channels: list[tuple[Channel, float]], code: str
) -> float:
    """Kelvins for a relative error of that standard."""
    comparison = model.comparison
    if point.calibrator and seen.fed and code == point.calibrator.code:
        return -applied(seen.fed, point.nominal) / seen.fed.slope(float(point.nominal))
    if comparison.resistor and code == comparison.resistor.code:
        return sum(_on_the_resistor(comparison, seen.item, channels))
    theirs = comparison.item_readout
    return sum(_per_relative(one for one in channels if not theirs or (one[0] is seen.item) == (code == theirs.code)))


def _add_corrections(model: PointModel, point: Point, seen: Observation, channels: list[tuple[Channel, float]]) -> None:
    """What a standard was out by is only an estimate. Several for one standard are taken as independent."""
    comparison, compared = model.comparison, len(seen.references)
    weights = {one.code: 1 / compared for one in comparison.references if compared}
    weights |= {one.code: 1.0 for one in (point.source, compared and comparison.readout) if one}
    for code in dict.fromkeys(bias.code for bias in comparison.biases):
        own = [bias for bias in comparison.biases if bias.code == code]
        kelvin = (float(np.interp(float(point.nominal), *np.transpose(b.U_kelvin))) for b in own if b.U_kelvin)
        in_kelvin, relative = math.hypot(*kelvin) * (code in weights), math.hypot(*(b.U_relative for b in own))
        scaled = _scaled_by(model, point, seen, channels, code)
        if in_kelvin:
            expanded = math.hypot(in_kelvin, relative * scaled / weights[code])
            model.add(f"{CORRECTION}:{code}", normal(expanded, 2), "K", weights[code])
        elif relative and scaled:
            model.add(f"{CORRECTION}:{code}", normal(relative, 2), "Ω/Ω", -scaled)


def _add_water_point(model: PointModel, point: Point, seen: Observation) -> None:
    """An error there counts W times. Before there are readings, that point is taken to be as good as this one."""
    sensor, celsius = seen.item.sensor, seen.item.celsius
    terms = point_model(model.comparison, *seen.water, NO_CHANGES).terms if seen.water else model.terms
    u = math.hypot(*(q.spread.u * factor for q, factor in terms if not q.name.startswith(("resistor", EXTRA))))
    weight = sensor.signal(celsius) / sensor.signal(TPW) * sensor.slope(TPW) / sensor.slope(celsius)
    model.add("item_water_point", normal(u), "K", -weight)


def _add_item(model: PointModel, point: Point, seen: Channel, changes: ItemChanges) -> None:
    item, sensor = model.comparison.item, seen.sensor
    if not sensor.is_displayed:
        _add_readout(model, model.comparison, seen, item.code, 1.0)
    model.add_all(sensor.item_terms(seen.celsius, float(point.nominal)))
    unit, own = "K" if item.unit is Unit.CELSIUS else item.unit.symbol, sensor.measurand.difference_symbol
    model.add("item_repeatability", type_a(seen.readings), unit, seen.kelvin_per_unit)
    model.add("item_stability", None if changes.stability is None else across(changes.stability), own, 1)
    model.add("item_self_heating", None if changes.self_heating is None else across(changes.self_heating), "K", 1)
    if changes.hysteresis is not None and not (sensor.is_read_both_ways or sensor.is_averaged):
        model.add("item_hysteresis", within(changes.hysteresis), own, 1)


def _add_standards(model: PointModel, point: Point, seen: Observation, channels: list[tuple[Channel, float]]) -> None:
    """The source and the references. `channels` holds the item's, if a scale does not cancel from it."""
    comparison, source = model.comparison, point.source
    assert source
    if source.needs_references:
        _add_as_measured(model, source, seen, point.nominal)
    else:
        model.add_all(source.terms(point.nominal, seen.fed))
    for reference, channel in zip(comparison.references, seen.references, strict=False):
        weight, sensor = -1 / len(seen.references), reference.sensor
        channels = [*channels, (channel, weight)]
        if not sensor.is_displayed:
            _add_readout(model, comparison, channel, reference.code, weight)
        model.add_all(sensor.terms(channel.celsius, reference.code), weight)
    if len(seen.references) == 2:
        _add_agreement(model, seen)
    _add_resistor(model, seen.item, channels)
    _add_corrections(model, point, seen, channels)


def _add_air(model: PointModel, point: Point, seen: Observation) -> None:
    """The budget of the air's temperature, each term by what it does to the humidity."""
    assert seen.humidity
    air, factors = PointModel(model.comparison, 0.0, model.medium), seen.humidity.sensitivities
    try:
        _add_standards(air, point.of_the_air, replace(seen.humidity.air, field=None), [])
    except ReadingError as error:
        raise ReadingError(in_celsius(error.message), point.nominal) from None
    except InputError as error:
        raise InputError(*map(in_celsius, error.messages)) from None
    for quantity, factor in air.terms:
        source, _colon, code = quantity.name.partition(":")
        is_of_the_place = source.startswith(("bath", "chamber")) or (source, code) == (CORRECTION, model.medium)
        name = _OF_THE_AIR.get(source, quantity.name)
        if name and abs(weight := factors.place if is_of_the_place else factors.thermometer) > 1e-9:
            model.add(name, quantity.spread, quantity.unit, factor * weight)


def _add_humidity(model: PointModel, point: Point, seen: Observation) -> None:
    comparison, moisture, humidity = model.comparison, model.comparison.moisture, seen.humidity
    assert moisture and humidity
    reference, factors, read = moisture.reference, humidity.sensitivities, humidity.reference.celsius
    own = reference.sensor.measurand
    rows = (uncertainty_at(reference, round_to_place(read + side, -6)) for side in (0, -ALLOWANCE_K, ALLOWANCE_K))
    if (row := next(filter(None, rows), None)) is None:
        text = _(
            "At %(series)s %(code)s read %(value)s %(unit)s, beyond the range in which it is calibrated.",
            code=reference.code,
            value=round(read, 2),
            unit=own.symbol,
        )
        raise ReadingError(text, point.nominal)
    unit, result = own.difference_symbol, comparison.measurand.difference_symbol
    model.add("humidity_calibration", normal(row.U, row.k), unit, -factors.reading)
    model.add("humidity_drift", limit(reference.drift), unit, -factors.reading)
    model.add("humidity_resolution", across(reference.resolution), unit, -factors.reading)
    model.add("reference_repeatability", type_a(seen.reference_rows), result, -1)
    model.add_all(humidity.state.standard.shares(), -factors.water)
    model.add("pressure_difference", limit(moisture.pressure_limit), "Pa", -factors.water / moisture.pascal)
    model.add("bath_vapour", limit(point.bath.dew_point_limit if point.bath else 0), "K", -factors.dew_point)
    model.add_all(term._replace(unit=result) for term in (seen.field.terms() if seen.field else ()))
    _add_air(model, point, seen)
    known = [bias for bias in comparison.biases if bias.code == reference.code and bias.U_kelvin]
    if expanded := math.hypot(*(float(np.interp(read, *np.transpose(bias.U_kelvin))) for bias in known)):
        model.add(f"{CORRECTION}:{reference.code}", normal(expanded, 2), unit, factors.reading)
    if readout := readout_of(comparison, is_item=True):
        relative = math.hypot(*(bias.U_relative for bias in comparison.biases if bias.code == readout.code))
        if scaled := relative and sum(_per_relative([(seen.item, 1.0)])):
            model.add(f"{CORRECTION}:{readout.code} · {comparison.item.name}", normal(relative, 2), "Ω/Ω", -scaled)


def point_model(comparison: Comparison, point: Point, seen: Observation, changes: ItemChanges) -> PointModel:
    if (source := point.source) is None:
        raise InputError(_("The point %(nominal)s °C has no bath, block or fixed point.", nominal=point.nominal))
    model = PointModel(comparison, seen.error, source.code)
    is_ratio = seen.item.sensor.is_ratioed and point.nominal != FIXED_POINTS["TPW"]  # from which a scale cancels
    if seen.humidity:
        _add_humidity(model, point, seen)
    else:
        _add_standards(model, point, seen, [] if is_ratio else [(seen.item, 1.0)])
    _add_item(model, point, seen.item, changes)
    if is_ratio:
        _add_water_point(model, point, seen)
    for extra in comparison.extras:
        if extra.where is None or extra.where.covers(point.nominal):
            model.add(f"{EXTRA}:{extra.name}", extra.spread, comparison.measurand.difference_symbol, 1)
    return model
