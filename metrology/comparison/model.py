"""The measurement model of one point (COOMET R/T/33, section 8).

    error = t_item + Σ δ_item − (t_reference + Σ δ_reference)

Every input is a correction with the estimate zero. The curves are taken as straight around the
mean readings, which is exact to well under a microkelvin over the inputs' spread.
"""

import math
from dataclasses import dataclass, field, replace
from decimal import Decimal

import numpy as np

from metrology.budget import Measurement
from metrology.comparison.inputs import LEFT_OUT, Bath, Comparison, FixedPoint, Point, ReadoutRange, Unit
from metrology.comparison.observations import Channel, Observation, ReadingError, ohms_per_unit
from metrology.comparison.reference_uncertainty import uncertainty_at
from metrology.messages import InputError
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
from metrology.ranges import applicable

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
)
_OF_THE_MEDIUM = ("bath_uniformity", "fixed_point", "fixed_point_drift")


@dataclass(frozen=True)
class ItemChanges:
    """What the item was seen to do, in kelvin. None is not measured."""

    stability: float | None
    self_heating: float | None
    hysteresis: float | None
    repeated_at: Decimal | None  # the point that gave the stability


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


def _limit(half_width: float) -> Spread | None:
    return within(half_width) if half_width else None


def _outside(code: str, nominal: Decimal) -> InputError:
    return InputError(
        _("%(nominal)s °C is outside the range in which %(code)s is calibrated.", nominal=nominal, code=code)
    )


def _add_fixed_point(model: PointModel, cell: FixedPoint) -> None:
    model.add("fixed_point", normal(cell.U, cell.k), "K", -1)
    model.add("fixed_point_drift", _limit(cell.drift), "K", -1)


def _add_bath(model: PointModel, bath: Bath, nominal: Decimal) -> None:
    row = applicable(bath.ranges, nominal, lambda row: row.stability**2 + row.uniformity**2)
    if row is None:
        raise _outside(bath.code, nominal)
    model.add("bath_uniformity", within(row.uniformity), "K", -1)
    model.add("bath_stability", within(row.stability), "K", -1)


def _add_references(model: PointModel, comparison: Comparison, seen: Observation, nominal: Decimal) -> None:
    """Two references share their errors, so each term is their mean and is not reduced by √2."""
    references = comparison.references
    rows = []
    for reference in references:
        row = uncertainty_at(reference, nominal)
        if row is None:
            raise _outside(reference.code, nominal)
        rows.append(row)
    k = rows[0].k
    model.add("reference_calibration", normal(k * mean([row.U / row.k for row in rows]), k), "K", -1)
    model.add("reference_drift", _limit(mean([r.drift for r in references])), "K", -1)
    model.add("reference_self_heating", _limit(mean([r.self_heating for r in references])), "K", -1)
    model.add("reference_repeatability", type_a(seen.reference_rows), "K", -1)


def _add_as_measured(model: PointModel, bath: Bath, seen: Observation, nominal: Decimal) -> None:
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
    _add_bath(model, bath, judged if any(row.covers(judged) for row in bath.ranges) else nominal)


def _add_agreement(model: PointModel, seen: Observation) -> None:
    """References that agree add nothing, unless the procedure says so. Of two that do not, either may be right."""
    # At worst each has these errors to itself, so their difference has twice the variance.
    own = [q.spread.u for q, _factor in model.terms if q.name in _OWN_TO_A_REFERENCE] * 2
    own += [q.spread.u for q, _factor in model.terms if q.name.startswith("reference_resolution")]
    limit = model.comparison.limits.reference_difference or 2 * math.hypot(*own)
    apart = abs(seen.references[0].celsius - seen.references[1].celsius)
    if apart > limit:
        model.disagreement = apart, limit
    if apart > limit or "reference_agreement" in model.comparison.treatments:
        model.add("reference_agreement", across(apart), "K", -1)


def _readout_row(comparison: Comparison, channel: Channel, code: str) -> tuple[ReadoutRange, float]:
    """The readout's figures for a channel, and how many of the channel's units make one of the row's."""
    readout = comparison.readout
    if readout is None:
        raise InputError(_("%(name)s needs a bridge or readout.", name=code))
    units = [(channel.unit, 1.0)]
    if channel.unit is Unit.OHM and comparison.resistor:
        # A bridge that shows ohms has multiplied its ratio by the standard resistor's value.
        units.append((Unit.RATIO, ohms_per_unit(comparison, Unit.RATIO)))
    for unit, scale in units:
        rows = [row for row in readout.ranges if row.unit is unit]
        if row := applicable(rows, channel.mean / scale, lambda row: row.U):
            return row, scale
    raise InputError(
        _(
            "%(name)s reads %(reading)s %(unit)s, which is outside the ranges in which %(code)s is calibrated. "
            "Choose another readout or resistor.",
            name=comparison.item.name if code == comparison.item.code else code,
            reading=channel.mean,
            unit=channel.unit.symbol,
            code=readout.code,
            about="readout",
        )
    )


def _add_readout(model: PointModel, comparison: Comparison, channel: Channel, code: str, weight: float) -> None:
    row, scale = _readout_row(comparison, channel, code)
    reading = abs(channel.mean / scale)
    size = row.U + row.U_relative * reading
    spread = normal(size, row.k) if row.distribution is Distribution.NORMAL else within(size, row.distribution)
    unit = "K" if row.unit is Unit.CELSIUS else row.unit.symbol
    factor = weight * scale * channel.kelvin_per_unit
    model.add(f"readout:{code}", spread, unit, factor)
    model.add(f"readout_resolution:{code}", across(row.resolution), unit, factor)
    if comparison.readout:
        model.add(f"readout_drift:{code}", _limit(comparison.readout.drift_relative * reading), unit, factor)


def _add_resistor(model: PointModel, comparison: Comparison, channels: list[tuple[Channel, float]]) -> None:
    """The resistor scales every channel alike: that nearly cancels in a bath, and not in a fixed point."""
    resistor = comparison.resistor
    scaled = [weight * c.mean * c.kelvin_per_unit for c, weight in channels if c.unit is not Unit.CELSIUS]
    if resistor and scaled:
        model.add("resistor_calibration", normal(resistor.U_relative, resistor.k), "Ω/Ω", sum(scaled))
        model.add("resistor_drift", _limit(max(abs(resistor.drift), resistor.drift_limit)), "Ω/Ω", sum(scaled))


def _add_corrections(model: PointModel, point: Point, channels: list[tuple[Channel, float]]) -> None:
    """What a standard was out by is only an estimate. Several for one standard are taken as independent."""
    comparison, compared = model.comparison, len(channels) - 1
    weights = {one.code: 1 / compared for one in comparison.references if compared}
    weights |= {one.code: 1.0 for one in (point.fixed_point or point.bath, compared and comparison.readout) if one}
    scaled = sum(weight * c.mean * c.kelvin_per_unit for c, weight in channels if c.unit is not Unit.CELSIUS)
    for code in dict.fromkeys(bias.code for bias in comparison.biases):
        own = [bias for bias in comparison.biases if bias.code == code]
        kelvin = (float(np.interp(float(point.nominal), *np.transpose(b.U_kelvin))) for b in own if b.U_kelvin)
        in_kelvin, relative = math.hypot(*kelvin) * (code in weights), math.hypot(*(b.U_relative for b in own))
        if in_kelvin:
            expanded = math.hypot(in_kelvin, relative * scaled / weights[code])
            model.add(f"{CORRECTION}:{code}", normal(expanded, 2), "K", weights[code])
        elif relative and scaled:
            model.add(f"{CORRECTION}:{code}", normal(relative, 2), "Ω/Ω", -scaled)


def _add_item(model: PointModel, comparison: Comparison, seen: Channel, changes: ItemChanges) -> None:
    item = comparison.item
    if item.curve:
        _add_readout(model, comparison, seen, item.code, 1.0)
        kelvin_per_ohm = seen.kelvin_per_unit / ohms_per_unit(comparison, item.unit)
        model.add("item_leads", _limit(item.lead_limit_ohms), "Ω", -kelvin_per_ohm)
    else:
        model.add("item_resolution", across(item.resolution), "K", 1)
    model.add(
        "item_repeatability", type_a(seen.readings), item.unit.symbol if item.curve else "K", seen.kelvin_per_unit
    )
    model.add("item_stability", None if changes.stability is None else across(changes.stability), "K", 1)
    model.add("item_self_heating", None if changes.self_heating is None else across(changes.self_heating), "K", 1)
    model.add("item_hysteresis", None if changes.hysteresis is None else within(changes.hysteresis), "K", 1)


def point_model(comparison: Comparison, point: Point, seen: Observation, changes: ItemChanges) -> PointModel:
    if point.fixed_point:
        model = PointModel(comparison, seen.error, point.fixed_point.code)
        _add_fixed_point(model, point.fixed_point)
    elif point.bath:
        model = PointModel(comparison, seen.error, point.bath.code)
        _add_as_measured(model, point.bath, seen, point.nominal)
    else:
        raise InputError(_("The point %(nominal)s °C has no bath, block or fixed point.", nominal=point.nominal))

    channels = [(seen.item, 1.0)]
    for reference, channel in zip(comparison.references, seen.references, strict=False):
        weight = -1 / len(seen.references)
        channels.append((channel, weight))
        if reference.curve:
            _add_readout(model, comparison, channel, reference.code, weight)
        else:
            model.add(f"reference_resolution:{reference.code}", across(reference.resolution), "K", weight)
    if len(seen.references) == 2:
        _add_agreement(model, seen)
    _add_resistor(model, comparison, channels)
    _add_corrections(model, point, channels)
    _add_item(model, comparison, seen.item, changes)
    for extra in comparison.extras:
        if extra.where is None or extra.where.covers(point.nominal):
            model.add(f"{EXTRA}:{extra.name}", extra.spread, "K", 1)
    return model
