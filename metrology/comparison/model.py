"""The measurement model of one point (COOMET R/T/33, section 8).

    error = t_item + Σ δ_item − (t_reference + Σ δ_reference)

Every input is a correction with the estimate zero. The curves are taken as straight around the
mean readings, which is exact to well under a microkelvin over the inputs' spread.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from metrology.comparison.inputs import Bath, Comparison, FixedPoint, Point, ReadoutRange, Unit
from metrology.comparison.observations import Channel, Observation, ohms_per_unit
from metrology.messages import InputError
from metrology.messages import message as _
from metrology.quantities import Distribution, Quantity, Spread, across, mean, normal, type_a, within
from metrology.ranges import applicable


@dataclass
class PointModel:
    """Inputs are named `source` or, where each thermometer has its own, `source:code`."""

    error: float
    quantities: list[Quantity] = field(default_factory=list)
    kelvin_per_unit: dict[str, float] = field(default_factory=dict)

    def add(self, name: str, spread: Spread | None, unit: str, kelvin_per_unit: float) -> None:
        if spread is not None:
            self.quantities.append(Quantity(name, 0.0, spread, unit))
            self.kelvin_per_unit[name] = kelvin_per_unit

    def __call__(self, inputs: Mapping[str, Any]) -> Any:
        return self.error + sum(factor * inputs[name] for name, factor in self.kelvin_per_unit.items())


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
        row = applicable(reference.uncertainties, nominal, lambda row: row.U / row.k)
        if row is None:
            raise _outside(reference.code, nominal)
        rows.append(row)
    k = rows[0].k
    model.add("reference_calibration", normal(k * mean([row.U / row.k for row in rows]), k), "K", -1)
    model.add("reference_drift", _limit(mean([r.drift for r in references])), "K", -1)
    model.add("reference_self_heating", _limit(mean([r.self_heating for r in references])), "K", -1)
    model.add("reference_repeatability", type_a(seen.reference_rows), "K", -1)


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
            "%(name)s reads %(reading)s %(unit)s, which is outside the ranges in which %(code)s is calibrated.",
            name=code,
            reading=channel.mean,
            unit=channel.unit.symbol,
            code=readout.code,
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
        model.add("resistor_drift", _limit(abs(resistor.drift)), "Ω/Ω", sum(scaled))


def point_model(
    comparison: Comparison, point: Point, seen: Observation, stability: float | None, self_heating: float | None
) -> PointModel:
    model = PointModel(seen.error)
    item = comparison.item
    if point.fixed_point:
        _add_fixed_point(model, point.fixed_point)
    elif point.bath:
        _add_references(model, comparison, seen, point.nominal)
        _add_bath(model, point.bath, point.nominal)
    else:
        raise InputError(_("The point %(nominal)s °C has no bath, block or fixed point.", nominal=point.nominal))

    channels = [(seen.item, 1.0)]
    for reference, channel in zip(comparison.references, seen.references, strict=False):
        channels.append((channel, -1 / len(seen.references)))
        _add_readout(model, comparison, channel, reference.code, channels[-1][1])
    _add_resistor(model, comparison, channels)

    if item.curve:
        _add_readout(model, comparison, seen.item, item.code, 1.0)
    else:
        model.add("item_resolution", across(item.resolution), "K", 1)
    unit = item.unit.symbol if item.curve else "K"
    model.add("item_repeatability", type_a(seen.item.readings), unit, seen.item.kelvin_per_unit)
    model.add("item_stability", None if stability is None else across(stability), "K", 1)
    model.add("item_self_heating", None if self_heating is None else across(self_heating), "K", 1)
    return model
