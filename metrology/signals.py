"""The units in which things are read, and a readout's or a calibrator's figures in them."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from metrology.quantities import Distribution, Spread, normal, within
from metrology.ranges import Range, applicable


class Unit(StrEnum):
    RATIO = "ratio"
    OHM = "ohm"
    CELSIUS = "celsius"
    KILOHM = "kilohm"
    MICROVOLT = "microvolt"
    MILLIVOLT = "millivolt"
    VOLT = "volt"
    MILLIAMPERE = "milliamp"
    FAHRENHEIT = "fahrenheit"
    KELVIN = "kelvin"
    PERCENT_RH = "percent_rh"

    @property
    def symbol(self) -> str:
        return _UNITS[self][0]

    @property
    def base(self) -> "Unit":
        """The same for all the units of one quantity."""
        return _UNITS[self][1]

    @property
    def is_electrical(self) -> bool:
        return self.base not in (Unit.CELSIUS, Unit.PERCENT_RH)

    def per(self, other: "Unit") -> float:
        """How many of the other make one of these. A ratio also takes its resistor's value."""
        return _UNITS[self][2] / _UNITS[other][2]


_UNITS = {
    Unit.RATIO: ("Ω/Ω", Unit.OHM, 1.0),
    Unit.OHM: ("Ω", Unit.OHM, 1.0),
    Unit.KILOHM: ("kΩ", Unit.OHM, 1e3),
    Unit.MICROVOLT: ("µV", Unit.MICROVOLT, 1.0),
    Unit.MILLIVOLT: ("mV", Unit.MICROVOLT, 1e3),
    Unit.VOLT: ("V", Unit.MICROVOLT, 1e6),
    Unit.MILLIAMPERE: ("mA", Unit.MILLIAMPERE, 1.0),
    Unit.CELSIUS: ("°C", Unit.CELSIUS, 1.0),
    Unit.FAHRENHEIT: ("°F", Unit.CELSIUS, 1 / 1.8),
    Unit.KELVIN: ("K", Unit.CELSIUS, 1.0),
    Unit.PERCENT_RH: ("%rh", Unit.PERCENT_RH, 1.0),
}


@dataclass(frozen=True)
class ReadoutRange(Range):
    """Ends, U and resolution are in `unit`. For a rectangular distribution, U is a limit of error."""

    unit: Unit
    U: float
    U_relative: float
    distribution: Distribution
    k: float
    resolution: float

    def spread(self, reading: float) -> Spread:
        size = self.U + self.U_relative * abs(reading)
        return normal(size, self.k) if self.distribution is Distribution.NORMAL else within(size, self.distribution)

    @property
    def symbol(self) -> str:
        """Of a difference."""
        return "K" if self.unit is Unit.CELSIUS else self.unit.symbol


def serving(unit: Unit, has_resistor: bool = False) -> list[Unit]:
    """The units of the rows that hold for readings in this one, itself first.

    A bridge that shows ohms has multiplied its ratio by the standard resistor's value.
    """
    if unit is Unit.RATIO or not unit.is_electrical:
        return [unit]
    others = [other for other in Unit if other.base is unit.base and other not in (unit, Unit.RATIO)]
    return [unit, *others, *[Unit.RATIO] * (has_resistor and unit.base is Unit.OHM)]


def row_for(
    ranges: Sequence[ReadoutRange], reading: float, unit: Unit, resistor_ohms: float = 0.0
) -> tuple[ReadoutRange, float] | None:
    """The figures for a reading, and how many of the reading's units make one of the row's."""
    for own in serving(unit, bool(resistor_ohms)):
        scale = own.per(unit) * (resistor_ohms if own is Unit.RATIO is not unit else 1.0)
        if row := applicable([row for row in ranges if row.unit is own], reading / scale, lambda row: row.U):
            return row, scale
    return None
