"""A simulator, which is set to a temperature and gives out the signal of a sensor."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Self

from msgspec.structs import replace

from metrology.measurands import Scale
from metrology.messages import Message
from metrology.messages import message as _
from metrology.sensors.platinum import Platinum
from metrology.sensors.sensor import Measured, Method, Sensor, Term, to_place_of
from metrology.sensors.thermocouple import Thermocouple
from metrology.signals import Unit


class Simulator(Sensor, frozen=True, tag="simulator"):
    imitated: Platinum | Thermocouple

    units = (*Platinum.units, *Thermocouple.units)
    method = Method.SETTING
    signal_name = _("Output")

    @property
    def unit(self) -> Unit:
        return self.imitated.unit

    @property
    def offset(self) -> float:
        return self.imitated.offset

    @property
    def span(self) -> tuple[float, float]:
        return self.imitated.span

    def value(self, signal: float) -> float:
        return self.imitated.value(signal)

    def signal(self, value: float) -> float:
        return self.imitated.signal(value)

    def slope(self, value: float) -> float:
        return self.imitated.slope(value)

    def reaches(self, value: Decimal) -> bool:
        return self.span[0] <= value <= self.span[1]

    def during(self, conditions: Mapping[str, float]) -> Self:
        return replace(self, imitated=self.imitated.during(conditions))

    def terms(self, value: float, whose: str = "") -> Iterator[Term]:
        return self.imitated.terms(value, whose)

    def misreading(self, reading: float, nominal: float) -> Message | None:
        return self.imitated.misreading(reading, nominal)

    def stated_conditions(self, scale: Scale) -> dict[str, Decimal]:
        return self.imitated.stated_conditions(scale)

    def stated(self, measured: Measured, expanded: float, scale: Scale) -> dict[str, Decimal]:
        return {"output": to_place_of(measured.signal - self.offset, expanded * self.slope(measured.value))}
