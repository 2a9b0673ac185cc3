"""One instrument's readings in a series, as values of what it measures."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.quantities import mean
from metrology.sensors.indication import Indication
from metrology.sensors.sensor import Sensor
from metrology.signals import Unit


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
    signal: float = 0.0
    sensor: Sensor = field(default_factory=Indication)  # as it was in that series


@dataclass(frozen=True)
class Typed:
    """A column as it was entered."""

    number: int
    name: str
    nominal: Decimal
    texts: dict[int, str]  # by row

    @property
    def readings(self) -> list[float]:
        return [float(text) for text in self.texts.values()]

    def refusal(self, rows: Sequence[int], cause: Message, hint: Message | None = None) -> ReadingError:
        values = {"row": rows[0], "name": self.name, "reading": Decimal(self.texts[rows[0]]), "cause": cause}
        if hint:
            text = _(
                "At %(series)s, row %(row)s of %(name)s reads %(reading)s. %(cause)s %(hint)s", hint=hint, **values
            )
        else:
            text = _(
                "At %(series)s, row %(row)s of %(name)s reads %(reading)s. %(cause)s "
                "Check the reading, its column and its unit.",
                **values,
            )
        return ReadingError(text, self.nominal, self.number, *rows)

    def checked(self, channel: Channel, limit: float) -> Channel:
        by_row = dict(zip(self.texts, channel.temperatures, strict=True))
        if far := [row for row, celsius in by_row.items() if abs(celsius - float(self.nominal)) > limit]:
            celsius = by_row[far[0]]
            hint = misreading(channel, celsius, self.nominal)
            if channel.unit in (Unit.CELSIUS, Unit.PERCENT_RH):
                apart = round(abs(celsius - float(self.nominal)), 1)
                raise self.refusal(far, _("That is %(apart)s °C from the point.", apart=apart), hint)
            raise self.refusal(far, _("That means %(celsius)s °C.", celsius=round(celsius, 2)), hint)
        return replace(channel, rows=tuple(self.texts))


def misreading(channel: Channel, celsius: float, nominal: Decimal) -> Message | None:
    """The slip that would have made a channel give that temperature."""
    sensor = channel.sensor
    if sensor.is_displayed and not sensor.measurand.scale(channel.unit).is_own:
        is_celsius = abs(sensor.measurand.scale(channel.unit).shown(celsius) - float(nominal)) < 3
        return _("It would be right in %(unit)s.", unit="°C") if is_celsius else None
    return sensor.misreading(sensor.signal(celsius) - sensor.offset, float(nominal))


def electrical(column: Typed, unit: Unit, sensor: Sensor, scale: float) -> Channel:
    readings, temperatures, offset = column.readings, [], sensor.offset
    for row, reading in zip(column.texts, readings, strict=True):
        try:
            temperatures.append(sensor.value(reading * scale + offset))
        except InputError as error:
            hint = sensor.misreading(reading * scale, float(column.nominal))
            raise column.refusal([row], error.messages[0], hint) from None
    centre = mean(readings)
    signal = centre * scale + offset
    celsius = sensor.value(signal)
    ohms, slope = signal if sensor.unit is Unit.OHM else None, scale / sensor.slope(celsius)
    return Channel(unit, tuple(readings), tuple(temperatures), centre, celsius, ohms, slope, (), signal, sensor)


def displayed(column: Typed, unit: Unit, sensor: Sensor) -> Channel:
    readings, scale = tuple(column.readings), sensor.measurand.scale(unit)
    signals = readings if scale.is_own else [scale.stored(reading) for reading in readings]
    known = {signal: sensor.value(signal) for signal in set(signals)}
    values, per_unit = tuple(map(known.__getitem__, signals)), unit.per(Unit.CELSIUS)
    return Channel(unit, readings, values, mean(readings), mean(values), None, per_unit, (), mean(signals), sensor)


def as_values(channel: Channel, values: Sequence[float], per_unit: float) -> Channel:
    """Of another measurand, to which it contributes `per_unit` for each of its own."""
    return replace(
        channel, temperatures=tuple(values), celsius=mean(values), kelvin_per_unit=channel.kelvin_per_unit * per_unit
    )
