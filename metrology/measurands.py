"""The quantities that are calibrated. Values are stored in a measurand's own unit; the others are for people."""

from dataclasses import dataclass
from decimal import Decimal

from metrology.rounding import round_to_place
from metrology.signals import Unit


@dataclass(frozen=True)
class Scale:
    """A unit in which a measurand can be entered and shown. A difference converts without the offset."""

    unit: Unit
    factor: Decimal = Decimal(1)
    offset: Decimal = Decimal(0)

    @property
    def symbol(self) -> str:
        return self.unit.symbol

    @property
    def is_own(self) -> bool:
        return (self.factor, self.offset) == (1, 0)

    def shown(self, value: float) -> float:
        return value * float(self.factor) + float(self.offset)

    def stored(self, shown: float) -> float:
        return (shown - float(self.offset)) / float(self.factor)

    def size(self, difference: float) -> float:
        return difference * float(self.factor)

    def shown_figure(self, value: Decimal, is_difference: bool = False) -> Decimal:
        """Gives back the round figure that `stored_figure` took."""
        if self.is_own:
            return value
        return _trimmed(value * self.factor + (0 if is_difference else self.offset), -4)

    def stored_figure(self, shown: Decimal, is_difference: bool = False) -> Decimal:
        if self.is_own:
            return shown
        return _trimmed((shown - (0 if is_difference else self.offset)) / self.factor, -5)


def _trimmed(value: Decimal, place: int) -> Decimal:
    return round_to_place(value, place).normalize() + 0


@dataclass(frozen=True)
class Measurand:
    name: str
    scales: tuple[Scale, ...]  # its own first
    limits: tuple[Decimal, Decimal]
    # In a DCC: its own unit, the SI's base unit, and what is added to get from one to the other.
    dcc_unit: str
    dcc_base_unit: str
    dcc_offset: Decimal

    @property
    def own(self) -> Scale:
        return self.scales[0]

    def scale(self, unit: Unit) -> Scale:
        return next(scale for scale in self.scales if scale.unit is unit)


_ICE_KELVIN = Decimal("273.15")
TEMPERATURE = Measurand(
    "temperature",
    (Scale(Unit.CELSIUS), Scale(Unit.FAHRENHEIT, Decimal("1.8"), Decimal(32)), Scale(Unit.KELVIN, offset=_ICE_KELVIN)),
    (-_ICE_KELVIN, Decimal(2000)),
    r"\degreecelsius",
    r"\kelvin",
    _ICE_KELVIN,
)
MEASURANDS = {one.name: one for one in (TEMPERATURE,)}
