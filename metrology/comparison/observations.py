"""From a series of readings to temperatures."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np

from metrology.comparison.inputs import Comparison, Point, Series, Unit
from metrology.curves import Curve
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.quantities import mean
from metrology.rounding import round_to_place

# Beyond these, readings belong to another point, column or unit; they are no calibration result.
_FARTHEST_FROM_NOMINAL_K = 5.0
_LARGEST_ERROR_K = 50.0
ALLOWANCE_K = 0.5  # by which a measured temperature may pass the end of a range


class ReadingError(InputError):
    """Readings that cannot be true. Its message has a blank for the series."""

    def __init__(self, message: Message, nominal: Decimal, column: int | None = None, *rows: int) -> None:
        self.message, self.column, self.rows = message, column, rows
        super().__init__(self.at(_("%(nominal)s °C", nominal=nominal)))

    def at(self, series: Message) -> Message:
        return replace(self.message, parts=self.message.parts | {"series": series})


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
    rows: tuple[int, ...] = ()  # of the readings in their series, from 1


@dataclass(frozen=True)
class Observation:
    item: Channel
    references: tuple[Channel, ...]  # none in a fixed point
    reference_rows: tuple[float, ...]  # the references' mean temperature, reading by reading
    reference_celsius: float

    @property
    def error(self) -> float:
        return self.item.celsius - self.reference_celsius

    def judged_at(self, comparison: Comparison, nominal: Decimal) -> Decimal:
        """The temperature at which ranges apply: the measured one, brought towards the nominal by the allowance."""
        off = self.reference_celsius - float(nominal)
        if comparison.revision < 2 or abs(off) <= ALLOWANCE_K:
            return nominal
        return round_to_place(self.reference_celsius - math.copysign(ALLOWANCE_K, off), -6).normalize()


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


@dataclass(frozen=True)
class _Column:
    number: int
    name: str
    nominal: Decimal
    texts: dict[int, str]  # by row

    @property
    def readings(self) -> list[float]:
        return [float(text) for text in self.texts.values()]

    def refusal(self, rows: Sequence[int], cause: Message) -> ReadingError:
        text = _(
            "At %(series)s, row %(row)s of %(name)s reads %(reading)s. %(cause)s "
            "Check the reading, its column and its unit.",
            row=rows[0],
            name=self.name,
            reading=Decimal(self.texts[rows[0]]),
            cause=cause,
        )
        return ReadingError(text, self.nominal, self.number, *rows)

    def checked(self, channel: Channel, limit: float) -> Channel:
        by_row = dict(zip(self.texts, channel.temperatures, strict=True))
        if far := [row for row, celsius in by_row.items() if abs(celsius - float(self.nominal)) > limit]:
            celsius = by_row[far[0]]
            if channel.unit is Unit.CELSIUS:
                apart = round(abs(celsius - float(self.nominal)), 1)
                raise self.refusal(far, _("That is %(apart)s °C from the point.", apart=apart))
            raise self.refusal(far, _("That means %(celsius)s °C.", celsius=round(celsius, 2)))
        return replace(channel, rows=tuple(self.texts))


def _channel(column: _Column, unit: Unit, curve: Curve, scale: float, offset: float = 0.0) -> Channel:
    readings, temperatures = column.readings, []
    for row, reading in zip(column.texts, readings, strict=True):
        try:
            temperatures.append(curve.celsius(reading * scale - offset))
        except InputError as error:
            raise column.refusal([row], error.messages[0]) from None
    centre = mean(readings)
    ohms = centre * scale - offset
    celsius = curve.celsius(ohms)
    slope = scale / curve.ohms_per_kelvin(celsius)
    return Channel(unit, tuple(readings), tuple(temperatures), centre, celsius, ohms, slope)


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
    rows = [row for row, texts in enumerate(zip(*columns, strict=False), 1) if None not in texts]
    if not rows or len(columns) < len(comparison.references):
        raise ReadingError(_("At %(series)s no row has a reading from every reference."), series.nominal)
    unit, channels = comparison.reference_unit, []
    for number, (reference, texts) in enumerate(zip(comparison.references, columns, strict=True), 1):
        column = _Column(number, reference.code, series.nominal, {row: texts[row - 1] or "" for row in rows})
        if reference.curve is None or unit is Unit.CELSIUS:
            channel = _direct_channel(column.readings, reference.corrections)
        else:
            channel = _channel(column, unit, reference.curve.curve(), ohms_per_unit(comparison, unit))
        if bias := _too_high_by(comparison, series.nominal, reference, comparison.readout, point.bath):
            corrected = tuple(celsius - bias for celsius in channel.temperatures)
            channel = replace(channel, temperatures=corrected, celsius=channel.celsius - bias)
        channels.append(column.checked(channel, _FARTHEST_FROM_NOMINAL_K))
    return channels


def observe(comparison: Comparison, point: Point, series: Series) -> Observation:
    item = comparison.item
    column = _Column(0, item.name, series.nominal, {row: t for row, t in enumerate(series.item, 1) if t is not None})
    if not column.texts:
        raise ReadingError(_("At %(series)s there is no reading of the item."), series.nominal)
    if item.curve:
        channel = _channel(column, item.unit, item.curve.curve(), ohms_per_unit(comparison, item.unit), item.lead_ohms)
    else:
        channel = _direct_channel(column.readings)
    channel = column.checked(channel, _LARGEST_ERROR_K)
    if point.fixed_point:
        bias = _too_high_by(comparison, point.nominal, point.fixed_point)
        return Observation(channel, (), (), point.fixed_point.celsius - bias)
    references = _references(comparison, point, series)
    rows = [mean(row) for row in zip(*(reference.temperatures for reference in references), strict=True)]
    return Observation(channel, tuple(references), tuple(rows), mean(rows))
