"""A transmitter, whose output rises along a straight line over its span."""

from decimal import Decimal

from metrology.measurands import Scale
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.rounding import round_uncertainty
from metrology.sensors.sensor import Measured, Sensor, to_place_of
from metrology.signals import Unit

# By output: its unit, its signal at the two ends of the span, and the signals beyond which it reports a fault.
OUTPUTS = {"4-20mA": (Unit.MILLIAMPERE, 4.0, 20.0, 3.7, 20.9), "0-10V": (Unit.VOLT, 0.0, 10.0, -0.5, 11.0)}


class Transmitter(Sensor, frozen=True, tag="transmitter"):
    output: str
    lowest: float
    highest: float

    units = (Unit.MILLIAMPERE, Unit.VOLT)
    signal_name = _("Output")
    is_read_both_ways = True

    @property
    def unit(self) -> Unit:
        return OUTPUTS[self.output][0]

    @property
    def span(self) -> tuple[float, float]:
        return self.lowest, self.highest

    def value(self, signal: float) -> float:
        unit, start, _end, least, most = OUTPUTS[self.output]
        if not least <= signal <= most:
            values = {"signal": float(signal), "unit": unit.symbol}
            raise InputError(_("%(signal)s %(unit)s is beyond the output's working range.", **values))
        return self.lowest + (signal - start) / self.slope(0)

    def signal(self, value: float) -> float:
        return OUTPUTS[self.output][1] + (value - self.lowest) * self.slope(value)

    def slope(self, value: float) -> float:
        _unit, start, end, _least, _most = OUTPUTS[self.output]
        return (end - start) / (self.highest - self.lowest)

    def reaches(self, value: Decimal) -> bool:
        return self.lowest - 1e-4 <= value <= self.highest + 1e-4

    def misreading(self, reading: float, nominal: float) -> Message | None:
        wanted, near = self.signal(nominal), 0.02 * self.slope(nominal) * (self.highest - self.lowest)
        slips = (
            (-reading, _("The polarity looks reversed.")),
            (reading * 1000, _("It is a thousand times too small: check its unit.")),
            (reading / 1000, _("It is a thousand times too large: check its unit.")),
            (self.signal(reading), _("It looks like a temperature, and not the output.")),
        )
        return next((text for own, text in slips if abs(own - wanted) < near < abs(reading - wanted)), None)

    def stated(self, measured: Measured, expanded: float, scale: Scale) -> dict[str, Decimal]:
        size, per_kelvin = expanded * self.slope(measured.value), 100 / (self.highest - self.lowest)
        return {
            "output": to_place_of(measured.signal, size),
            "percent": to_place_of((measured.value - measured.true) * per_kelvin, expanded * per_kelvin),
            "percent_U": round_uncertainty(expanded * per_kelvin),
        }
