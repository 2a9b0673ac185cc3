"""From a series of readings to temperatures."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np

from metrology.comparison.inputs import Comparison, Point, Series, Unit
from metrology.curves import Curve
from metrology.messages import InputError
from metrology.messages import message as _
from metrology.quantities import mean

# Beyond these, readings belong to another point, column or unit; they are no calibration result.
_FARTHEST_FROM_NOMINAL_K = 5.0
_LARGEST_ERROR_K = 50.0


@dataclass(frozen=True)
class Channel:
    """One thermometer's readings in a series."""

    unit: Unit
    readings: tuple[float, ...]
    temperatures: tuple[float, ...]
    mean: float
    celsius: float
    ohms: float | None
    kelvin_per_unit: float


@dataclass(frozen=True)
class Observation:
    item: Channel
    references: tuple[Channel, ...]  # none in a fixed point
    reference_rows: tuple[float, ...]  # the references' mean temperature, reading by reading
    reference_celsius: float

    @property
    def error(self) -> float:
        return self.item.celsius - self.reference_celsius


def ohms_per_unit(comparison: Comparison, unit: Unit) -> float:
    correction = 1 / math.prod(1 + bias.relative for bias in comparison.biases)
    if unit is not Unit.RATIO:
        return correction
    if comparison.resistor is None:
        raise InputError(_("Bridge ratios need a standard resistor."))
    return comparison.resistor.ohms * (1 + comparison.resistor.drift) * correction


def _too_high_by(comparison: Comparison, nominal: Decimal, *standards: Any) -> float:
    codes = {standard.code for standard in standards if standard}
    known = [bias for bias in comparison.biases if bias.kelvin and bias.code in codes]
    return sum(float(np.interp(float(nominal), *np.transpose(bias.kelvin))) for bias in known)


def _channel(
    readings: list[float], unit: Unit, curve: Curve, scale: float, label: str, nominal: Decimal, offset: float = 0.0
) -> Channel:
    try:
        temperatures = tuple(curve.celsius(reading * scale - offset) for reading in readings)
    except InputError as error:
        place = _("Check the readings of %(name)s at %(nominal)s °C, and their unit.", name=label, nominal=nominal)
        raise InputError(place, *error.messages) from None
    centre = mean(readings)
    ohms = centre * scale - offset
    celsius = curve.celsius(ohms)
    return Channel(unit, tuple(readings), temperatures, centre, celsius, ohms, scale / curve.ohms_per_kelvin(celsius))


def _direct_channel(readings: list[float], corrections: Sequence[tuple[float, float]] = ()) -> Channel:
    """Corrections are interpolated along straight lines."""
    temperatures = readings
    if corrections:
        temperatures = (readings + np.interp(readings, *np.transpose(corrections))).tolist()
    return Channel(Unit.CELSIUS, tuple(readings), tuple(temperatures), mean(readings), mean(temperatures), None, 1.0)


def _references(comparison: Comparison, point: Point, series: Series) -> list[Channel]:
    if not comparison.references:
        raise InputError(_("The point %(nominal)s °C needs a reference thermometer.", nominal=series.nominal))
    columns = series.references[: len(comparison.references)]
    rows = [row for row in zip(*columns, strict=False) if None not in row]
    if not rows or len(columns) < len(comparison.references):
        raise InputError(_("At %(nominal)s °C no row has a reading from every reference.", nominal=series.nominal))
    unit, channels = comparison.reference_unit, []
    for reference, column in zip(comparison.references, zip(*rows, strict=True), strict=True):
        readings = [float(text) for text in column]
        if reference.curve is None or unit is Unit.CELSIUS:
            channel = _direct_channel(readings, reference.corrections)
        else:
            scale = ohms_per_unit(comparison, unit)
            channel = _channel(readings, unit, reference.curve.curve(), scale, reference.code, series.nominal)
        if bias := _too_high_by(comparison, series.nominal, reference, comparison.readout, point.bath):
            corrected = tuple(celsius - bias for celsius in channel.temperatures)
            channel = replace(channel, temperatures=corrected, celsius=channel.celsius - bias)
        _check_near(channel.temperatures, series.nominal, _FARTHEST_FROM_NOMINAL_K, reference.code)
        channels.append(channel)
    return channels


def _check_near(temperatures: Sequence[float], nominal: Decimal, limit: float, label: str) -> None:
    farthest = max(temperatures, key=lambda celsius: abs(celsius - float(nominal)))
    if abs(farthest - float(nominal)) > limit:
        raise InputError(
            _(
                "At %(nominal)s °C a reading of %(name)s means %(celsius)s °C. "
                "Check the reading, its column and its unit.",
                nominal=nominal,
                name=label,
                celsius=round(farthest, 2),
            )
        )


def observe(comparison: Comparison, point: Point, series: Series) -> Observation:
    item = comparison.item
    readings = [float(text) for text in series.item if text is not None]
    if not readings:
        raise InputError(_("At %(nominal)s °C there is no reading of the item.", nominal=series.nominal))
    if item.curve:
        scale = ohms_per_unit(comparison, item.unit)
        channel = _channel(readings, item.unit, item.curve.curve(), scale, item.name, series.nominal, item.lead_ohms)
    else:
        channel = _direct_channel(readings)
    _check_near(channel.temperatures, series.nominal, _LARGEST_ERROR_K, item.name)
    if point.fixed_point:
        bias = _too_high_by(comparison, point.nominal, point.fixed_point)
        return Observation(channel, (), (), point.fixed_point.celsius - bias)
    references = _references(comparison, point, series)
    rows = [mean(row) for row in zip(*(reference.temperatures for reference in references), strict=True)]
    return Observation(channel, tuple(references), tuple(rows), mean(rows))
