"""Tolerance classes of platinum resistors and thermometers (IEC 60751:2022, tables 1 and 2)."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from metrology.messages import InputError
from metrology.messages import message as _
from metrology.ranges import Range


class Element(StrEnum):
    WIRE = "wire"
    FILM = "film"


@dataclass(frozen=True)
class Tolerance:
    """±(constant + per_degree · |t|), in kelvin, within its range of validity if it has one."""

    constant: Decimal
    per_degree: Decimal = Decimal(0)
    validity: Range | None = None

    def at(self, celsius: float) -> float:
        return float(self.constant) + float(self.per_degree) * abs(celsius)

    def applies_at(self, nominal: Decimal) -> bool:
        return self.validity is None or self.validity.covers(nominal)


_FORMULAS = {"AA": ("0.1", "0.0017"), "A": ("0.15", "0.002"), "B": ("0.3", "0.005"), "C": ("0.6", "0.01")}

THERMOMETER_CLASSES = {
    "AA": {Element.WIRE: (-50, 250), Element.FILM: (0, 150)},
    "A": {Element.WIRE: (-100, 450), Element.FILM: (-30, 300)},
    "B": {Element.WIRE: (-196, 600), Element.FILM: (-50, 500)},
    "C": {Element.WIRE: (-196, 600), Element.FILM: (-50, 600)},
}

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


def class_tolerance(name: str, element: Element | None = None) -> Tolerance:
    """With the element unknown, a thermometer class holds only where it holds for wire and film alike."""
    if name in RESISTOR_CLASSES:
        formula, lower, upper = RESISTOR_CLASSES[name]
    elif name in THERMOMETER_CLASSES:
        formula = name
        ranges = [ends for kind, ends in THERMOMETER_CLASSES[name].items() if element in (kind, None)]
        lower, upper = max(ends[0] for ends in ranges), min(ends[1] for ends in ranges)
    else:
        raise InputError(_("There is no tolerance class “%(name)s”.", name=name))
    constant, per_degree = _FORMULAS[formula]
    return Tolerance(Decimal(constant), Decimal(per_degree), Range(Decimal(lower), Decimal(upper)))
