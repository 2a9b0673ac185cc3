"""From a series of readings to temperatures."""

from dataclasses import dataclass
from decimal import Decimal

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
    if unit is not Unit.RATIO:
        return 1.0
    if comparison.resistor is None:
        raise InputError(_("Bridge ratios need a standard resistor."))
    return comparison.resistor.ohms * (1 + comparison.resistor.drift)


def _temperatures(
    readings: list[float], curve: Curve | None, scale: float, label: str, nominal: Decimal
) -> list[float]:
    if curve is None:
        return readings
    try:
        return [curve.celsius(reading * scale) for reading in readings]
    except InputError as error:
        place = _("Check the readings of %(name)s at %(nominal)s °C, and their unit.", name=label, nominal=nominal)
        raise InputError(place, *error.messages) from None


def _channel(readings: list[float], unit: Unit, curve: Curve | None, scale: float) -> Channel:
    centre = mean(readings)
    if curve is None:
        return Channel(unit, tuple(readings), centre, centre, None, 1.0)
    celsius = curve.celsius(centre * scale)
    return Channel(unit, tuple(readings), centre, celsius, centre * scale, scale / curve.ohms_per_kelvin(celsius))


def _references(comparison: Comparison, series: Series) -> tuple[list[Channel], list[float]]:
    if not comparison.references:
        raise InputError(_("The point %(nominal)s °C needs a reference thermometer.", nominal=series.nominal))
    columns = series.references[: len(comparison.references)]
    rows = [row for row in zip(*columns, strict=False) if None not in row]
    if not rows or len(columns) < len(comparison.references):
        raise InputError(_("At %(nominal)s °C no row has a reading from every reference.", nominal=series.nominal))
    unit = comparison.reference_unit
    scale = ohms_per_unit(comparison, unit)
    channels, temperatures = [], []
    for reference, column in zip(comparison.references, zip(*rows, strict=True), strict=True):
        curve = None if unit is Unit.CELSIUS else reference.curve.curve()
        readings = [float(text) for text in column]
        temperatures.append(_temperatures(readings, curve, scale, reference.code, series.nominal))
        channels.append(_channel(readings, unit, curve, scale))
        _check_near(temperatures[-1], series.nominal, _FARTHEST_FROM_NOMINAL_K, reference.code)
    return channels, [mean(row) for row in zip(*temperatures, strict=True)]


def _check_near(temperatures: list[float], nominal: Decimal, limit: float, label: str) -> None:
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
    curve = item.curve.curve() if item.curve else None
    scale = ohms_per_unit(comparison, item.unit)
    temperatures = _temperatures(readings, curve, scale, item.code, series.nominal)
    _check_near(temperatures, series.nominal, _LARGEST_ERROR_K, item.code)
    channel = _channel(readings, item.unit, curve, scale)
    if point.fixed_point:
        return Observation(channel, (), (), point.fixed_point.celsius)
    references, rows = _references(comparison, series)
    return Observation(channel, tuple(references), tuple(rows), mean(rows))
