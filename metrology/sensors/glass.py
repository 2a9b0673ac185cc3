"""A liquid-in-glass thermometer, with the part of its column that stands out of the bath."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Self

from msgspec.structs import replace

from metrology.measurands import Scale
from metrology.messages import Message
from metrology.messages import message as _
from metrology.quantities import across
from metrology.rounding import round_like, round_to_place, round_uncertainty
from metrology.sensors.indication import Indication
from metrology.sensors.sensor import Measured, Sensor, Term, limit

EXPANSIONS = {"mercury": 0.00016, "organic": 0.001}  # of the liquid in the glass, per kelvin
_ROOM_CELSIUS = 23
_EXPANSION_LIMIT = 0.1  # ±, relative: it depends on the glass


def stem_correction(expansion: float, emergent_degrees: float, meant_celsius: float, stem_celsius: float) -> float:
    """To add to the reading. `meant_celsius` is the temperature for which the emergent column was graduated."""
    return expansion * emergent_degrees * (meant_celsius - stem_celsius)


class Glass(Sensor, frozen=True, tag="glass"):
    """Its signal is the reading. Its value is what it would have read, immersed as its maker meant."""

    resolution: float  # in kelvin
    expansion: float
    is_partial: bool = False
    specified_stem_celsius: float | None = None  # for partial immersion
    stem_limit: float = 0.0  # ± K
    emergent_degrees: float = 0.0
    stem_celsius: float | None = None

    units = Indication.units
    signal_name = _("Indication")
    sources = {"item_stem": _("Temperature of the emergent column"), "item_expansion": _("Expansion of the liquid")}
    is_displayed = True

    @property
    def digit(self) -> float:
        return self.resolution

    @property
    def is_corrected(self) -> bool:
        is_known = not self.is_partial or self.specified_stem_celsius is not None
        return is_known and bool(self.emergent_degrees) and self.stem_celsius is not None

    def correction(self, value: float) -> float:
        """At total immersion the column was meant to be at the bath's own temperature."""
        if not self.is_corrected or self.stem_celsius is None:
            return 0.0
        meant = value if self.specified_stem_celsius is None else self.specified_stem_celsius
        return stem_correction(self.expansion, self.emergent_degrees, meant, self.stem_celsius)

    def value(self, signal: float) -> float:
        share = self.expansion * self.emergent_degrees * (self.is_corrected and not self.is_partial)
        return signal + self.correction(signal) / (1 - share)  # the limit of the usual iteration

    def signal(self, value: float) -> float:
        return value - self.correction(value)

    def slope(self, value: float) -> float:
        return 1.0

    def during(self, conditions: Mapping[str, float]) -> Self:
        emergent, stem = conditions.get("emergent_degrees", 0.0), conditions.get("stem_celsius")
        return replace(self, emergent_degrees=emergent, stem_celsius=stem)

    def terms(self, value: float, whose: str = "") -> Iterator[Term]:
        yield Term("item_resolution", across(self.resolution), "K", 1)
        if self.is_corrected:
            yield Term("item_stem", limit(self.stem_limit), "K", -self.expansion * self.emergent_degrees)
            yield Term("item_expansion", limit(_EXPANSION_LIMIT * abs(self.correction(value))), "K", 1)

    def misreading(self, reading: float, nominal: float) -> Message | None:
        return Indication().misreading(reading, nominal)

    def oddity(self, value: float) -> Message | None:
        warmer = value - _ROOM_CELSIUS
        if self.stem_celsius is None:
            is_missed = self.specified_stem_celsius is not None and abs(warmer) > 15
            return _("The emergent column was not measured, so no stem correction is made.") if is_missed else None
        if self.emergent_degrees > abs(value) + 100:
            return _("The emergent column is longer than a scale would allow. It is in degrees, not in millimetres.")
        least, most = sorted((0.0, 0.7 * warmer))
        if not least - 10 < self.stem_celsius - _ROOM_CELSIUS < max(most, 12):
            return _(
                "An emergent column at %(celsius)s °C is unlikely between the bath and the room. Is it in °F?",
                celsius=round(self.stem_celsius, 1),
            )
        return None

    def stated(self, measured: Measured, expanded: float, scale: Scale) -> dict[str, Decimal]:
        found, place = {}, round_uncertainty(scale.size(expanded))
        if self.stem_celsius is not None:
            found["stem"] = round_to_place(scale.shown(self.stem_celsius), 0)
        if self.is_corrected:
            found["stem_correction"] = round_like(scale.size(measured.value - measured.signal), place)
        return found
