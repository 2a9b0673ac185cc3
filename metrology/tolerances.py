"""Tolerance classes (IEC 60751:2022, tables 1 and 2; 2008, tables 2 and 3; IEC 751:1983, 3.3)."""

import re
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction

from metrology.editions import EDITIONS, LATEST
from metrology.messages import InputError
from metrology.messages import message as _
from metrology.ranges import Range


class Element(StrEnum):
    WIRE = "wire"
    FILM = "film"


@dataclass(frozen=True)
class Tolerance:
    """±multiple · (constant + per_degree · |t − origin|), in kelvin, and no less than its floor.

    It holds within its range of validity if it has one. With `pieces`, each of those holds in its own.
    """

    constant: Decimal
    per_degree: Decimal = Decimal(0)
    validity: Range | None = None
    multiple: str = "1"  # text, since a special class is a fraction such as 2/3
    floor: Decimal = Decimal(0)
    origin: Decimal = Decimal(0)  # where a display in another unit reads zero
    pieces: tuple["Tolerance", ...] = ()

    def piece(self, celsius: Decimal | float) -> "Tolerance":
        """The narrower where two meet, and the nearest where none holds."""

        def rank(piece: Tolerance) -> tuple[float, float]:
            lower, upper = (piece.validity.lower, piece.validity.upper) if piece.validity else (celsius, celsius)
            return max(float(lower) - float(celsius), float(celsius) - float(upper), 0), piece.at(float(celsius))

        return min(self.pieces, key=rank, default=self)

    def at(self, celsius: float) -> float:
        if self.pieces:
            return self.piece(celsius).at(celsius)
        size = float(self.constant) + float(self.per_degree) * abs(celsius - float(self.origin))
        return max(float(Fraction(self.multiple)) * size, float(self.floor))

    def applies_at(self, nominal: Decimal) -> bool:
        validity = self.piece(nominal).validity
        return validity is None or validity.covers(nominal)


_FORMULAS = {"AA": ("0.1", "0.0017"), "A": ("0.15", "0.002"), "B": ("0.3", "0.005"), "C": ("0.6", "0.01")}

# From the best to the widest.
THERMOMETER_CLASSES = {
    "AA": {Element.WIRE: (-50, 250), Element.FILM: (0, 150)},
    "A": {Element.WIRE: (-100, 450), Element.FILM: (-30, 300)},
    "B": {Element.WIRE: (-196, 600), Element.FILM: (-50, 500)},
    "C": {Element.WIRE: (-196, 600), Element.FILM: (-50, 600)},
}
_CLASSES_1983 = {"A": dict.fromkeys(Element, (-200, 650)), "B": dict.fromkeys(Element, (-200, 850))}

# The thermometer class with the same formula, and the range of validity.
RESISTOR_CLASSES = {
    "W0.1": ("AA", -100, 350),
    "W0.15": ("A", -100, 450),
    "W0.3": ("B", -196, 660),
    "W0.6": ("C", -196, 660),
    "F0.1": ("AA", 0, 150),
    "F0.15": ("A", -30, 300),
    "F0.3": ("B", -50, 500),
    "F0.6": ("C", -50, 600),
}

_SPECIAL = re.compile(r"([1-9]\d?/[1-9]\d?|\d{1,2}(?:\.\d{1,3})?)(?:B|DIN)", re.ASCII)


def class_name(text: str) -> str:
    """The one spelling of a class, from any of them: `W 0,6` is `W0.6`, and `(1/3) B` or `1/3 DIN` is `1/3B`."""
    name = re.sub(r"[\s()]", "", text).upper().replace(",", ".")
    if name in THERMOMETER_CLASSES or name in RESISTOR_CLASSES:
        return name
    if (special := _SPECIAL.fullmatch(name)) and Fraction(special[1]):
        return f"{special[1]}B"
    raise InputError(_("There is no tolerance class “%(name)s”. Examples are AA, B, W 0.3 and 1/3 B.", name=text[:40]))


def is_special(name: str) -> bool:
    return name not in THERMOMETER_CLASSES and name not in RESISTOR_CLASSES


def thermometer_classes(edition: str) -> dict[str, dict[Element, tuple[int, int]]]:
    return _CLASSES_1983 if EDITIONS[edition].rules_of == 1983 else THERMOMETER_CLASSES


def class_tolerance(
    name: str, element: Element | None = None, edition: str = LATEST, validity: Range | None = None
) -> Tolerance:
    """`validity` is an agreed special range. With the element unknown, a class holds where it holds for both."""
    name, classes = class_name(name), thermometer_classes(edition)
    if name not in classes and classes is _CLASSES_1983:
        raise InputError(_("%(edition)s has only the classes A and B.", edition=EDITIONS[edition].title))
    if is_special(name):
        if validity is None:
            raise InputError(_("A special class needs its range of validity."))
        return Tolerance(Decimal(_FORMULAS["B"][0]), Decimal(_FORMULAS["B"][1]), validity, name.removesuffix("B"))
    if name in RESISTOR_CLASSES:
        formula, lower, upper = RESISTOR_CLASSES[name]
    else:
        ranges = [ends for kind, ends in classes[name].items() if element in (kind, None)]
        formula, lower, upper = name, max(ends[0] for ends in ranges), min(ends[1] for ends in ranges)
    constant, per_degree = map(Decimal, _FORMULAS[formula])
    return Tolerance(constant, per_degree, validity or Range(Decimal(lower), Decimal(upper)))


def suits_wiring(name: str, wires: int | None) -> bool:
    """A thermometer better than class B needs three or four wires. A bare resistor has only its two leads."""
    better_than_b = Fraction(name.removesuffix("B")) < 1 if is_special(name) else name in ("AA", "A")
    return wires != 2 or not better_than_b
