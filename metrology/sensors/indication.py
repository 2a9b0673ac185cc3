"""A thermometer that shows a temperature."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from metrology.messages import Message
from metrology.messages import message as _
from metrology.quantities import across
from metrology.sensors.sensor import Sensor, Term, term_name
from metrology.signals import Unit


class Indication(Sensor, frozen=True, tag="indication"):
    resolution: float = 0.0  # in kelvin
    corrections: tuple[tuple[float, float], ...] = ()  # indication and correction, rising

    units: ClassVar[tuple[Unit, ...]] = (Unit.CELSIUS, Unit.FAHRENHEIT, Unit.KELVIN)
    signal_name = _("Indication")
    is_displayed = True

    @property
    def digit(self) -> float:
        return self.resolution

    def correction(self, value: float) -> float:
        """Along straight lines."""
        if not self.corrections:
            return 0.0
        indications, corrections = zip(*self.corrections, strict=True)
        return float(np.interp(value, indications, corrections))

    def value(self, signal: float) -> float:
        return signal + self.correction(signal)

    def signal(self, value: float) -> float:
        return value - self.correction(value - self.correction(value))

    def slope(self, value: float) -> float:
        return 1.0

    def terms(self, value: float, whose: str = "") -> Iterator[Term]:
        yield Term(term_name("resolution", whose), across(self.resolution), self.measurand.difference_symbol, 1)

    def misreading(self, reading: float, nominal: float) -> Message | None:
        for scale in self.measurand.scales[1:]:
            if abs(scale.stored(reading) - nominal) < 3 < abs(reading - nominal):
                return _("It would be right in %(unit)s.", unit=scale.symbol)
        return None
