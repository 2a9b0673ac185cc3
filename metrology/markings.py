"""A thermometer's marking, such as `2 × Pt100 / (2/3B) -F-sp / 3 / -50 / +250` (IEC 60751:2022, 5.2.3.3)."""

import re
from dataclasses import dataclass
from decimal import Decimal

from metrology.messages import InputError
from metrology.messages import message as _
from metrology.ranges import Range
from metrology.tolerances import RESISTOR_CLASSES, Element, class_name, class_tolerance, is_special

_DASHES = str.maketrans("−–—‐,", "----.")
_TEMPERATURE = r"([-+]?\d{1,3}(?:\.\d{1,2})?)(?:[°º]C)?"
_MARKING = re.compile(
    r"(?:([1-9])[X×*])?PT(\d{1,5}(?:\.\d{1,2})?)/(.{1,12}?)(?:-([WF]))?(?:-SP)?/([234])"
    rf"/{_TEMPERATURE}/{_TEMPERATURE}",
    re.ASCII,
)
_LETTERS = {"W": Element.WIRE, "F": Element.FILM}


@dataclass(frozen=True)
class Marking:
    resistors: int
    nominal_ohms: Decimal
    tolerance_class: str
    element: Element | None
    wires: int
    validity: Range

    @property
    def is_special(self) -> bool:
        """A class that is not in the tables, or a range that goes beyond its class's."""
        if is_special(self.tolerance_class):
            return True
        usual = class_tolerance(self.tolerance_class, self.element)
        return not (usual.applies_at(self.validity.lower) and usual.applies_at(self.validity.upper))

    def __str__(self) -> str:
        name = f"({self.tolerance_class})" if is_special(self.tolerance_class) else self.tolerance_class
        if self.element and name not in RESISTOR_CLASSES:
            name += f"-{self.element.name[0]}"
        if self.is_special:
            name += "-sp"
        ends = " / ".join(f"{end:+f}" if end else "0" for end in (self.validity.lower, self.validity.upper))
        return f"{self.resistors} × Pt{self.nominal_ohms:f} / {name} / {self.wires} / {ends}"


def read_marking(text: str) -> Marking:
    """Also reads the shorter forms of 2008 and 1983, such as `Pt 100/A/3/-100/+200`."""
    found = _MARKING.fullmatch("".join(text.translate(_DASHES).upper().split()))
    if not found or not Decimal(found[2]) or Decimal(found[6]) >= Decimal(found[7]):
        raise InputError(_("This is not a marking. One looks like 1 × Pt100 / A-W / 4 / -50 / +250."))
    name = class_name(found[3])
    element = _LETTERS.get(name[0] if name in RESISTOR_CLASSES else found[4])
    validity = Range(Decimal(found[6]), Decimal(found[7]))
    return Marking(int(found[1] or 1), Decimal(found[2]), name, element, int(found[5]), validity)
