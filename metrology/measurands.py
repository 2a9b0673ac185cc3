"""The quantities that are calibrated. Values are stored in a measurand's own unit; the others are for people."""

from dataclasses import dataclass, field
from decimal import Decimal

from metrology.messages import Message, with_unit
from metrology.messages import message as _
from metrology.rewording import reworded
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
    title: Message = field(default=_("Temperature"), compare=False)
    dcc_factor: Decimal = Decimal(1)  # to the base unit
    dcc_method: str = "gp_temperatureSensor"
    difference_symbol: str = "K"
    coarseness: float = 1.0  # how far a source may be from its point, against a bath

    @property
    def symbol(self) -> str:
        return self.own.symbol

    @property
    def is_of_moist_air(self) -> bool:
        return self.name != "temperature"

    def in_dcc_base(self, value: Decimal) -> Decimal:
        return value * self.dcc_factor + self.dcc_offset

    def about(self, text: Message) -> Message:
        """A sentence that was written for a temperature, as it holds for this."""
        return text.in_unit(self.symbol, reworded) if self.is_of_moist_air else text

    def worded(self, text: object) -> str:
        """Translated words that have °C in them, before any blanks in them are filled."""
        return with_unit(str(text), self.symbol.replace("%", "%%") if "%(" in str(text) else self.symbol)

    @property
    def own(self) -> Scale:
        return self.scales[0]

    def scale(self, unit: Unit) -> Scale:
        """Its own, if it has none in that unit."""
        return next((scale for scale in self.scales if scale.unit is unit), self.own)


_ICE_KELVIN = Decimal("273.15")
TEMPERATURE = Measurand(
    "temperature",
    (Scale(Unit.CELSIUS), Scale(Unit.FAHRENHEIT, Decimal("1.8"), Decimal(32)), Scale(Unit.KELVIN, offset=_ICE_KELVIN)),
    (-_ICE_KELVIN, Decimal(2000)),
    r"\degreecelsius",
    r"\kelvin",
    _ICE_KELVIN,
)
HUMIDITY = Measurand(
    "humidity",
    (Scale(Unit.PERCENT_RH),),
    (Decimal(0), Decimal(100)),
    r"\percent",
    r"\one",
    Decimal(0),
    title=_("Relative humidity"),
    dcc_factor=Decimal("0.01"),
    dcc_method="basic_humidityRelative",
    difference_symbol="%rh",
    coarseness=2.0,
)
DEW_POINT = Measurand(
    "dew_point",
    (Scale(Unit.CELSIUS),),
    (Decimal(-100), Decimal(100)),
    r"\degreecelsius",
    r"\kelvin",
    _ICE_KELVIN,
    title=_("Dew or frost point"),
    dcc_method="kelvinlims_dewPoint",
    coarseness=1.5,
)
MEASURANDS = {one.name: one for one in (TEMPERATURE, HUMIDITY, DEW_POINT)}
