"""D-SI quantities as a DCC has them. Being valid against the schema says nothing of units or of lists' lengths."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeAlias

from lxml import etree

from calibration.dcc import DCC, SI
from metrology.messages import InputError
from metrology.messages import message as _
from metrology.rounding import last_place

NAMESPACES = {"dcc": DCC, "si": SI}
MOST_VALUES = 500
_NUMBER = re.compile(r"[-+]?(\d{1,12}\.?\d{0,30}|\.\d{1,30})([eE][-+]?0*[0-2]?\d)?", re.ASCII)
_PREFIXES = {"kilo": 3, "milli": -3, "micro": -6}
_OHM = sorted([("kilogram", "1"), ("metre", "2"), ("ampere", "-2"), ("second", "-3")])
_ZERO = Decimal("273.15")
# Where an uncertainty and its coverage factor can be, each with or without XMLList after its name.
_UNCERTAINTIES = (
    ("valueExpandedMU", "coverageFactor"),
    ("uncertainty", "coverageFactor"),
    ("valueStandardMU", ""),
    ("standardUnc", ""),
)


Element: TypeAlias = etree._Element


def ref_types(element: Element) -> set[str]:
    return set(element.get("refType", "").split())


def text_of(element: Element, path: str) -> str:
    return " ".join(element.xpath(f"string({path})", namespaces=NAMESPACES).split())


def name_of(element: Element) -> str:
    own = text_of(element, "dcc:name/dcc:content[@lang='en']") or text_of(element, "dcc:name/dcc:content")
    return (own or text_of(element, ".//si:label") or element.get("refType") or element.tag.partition("}")[2])[:80]


def unit_of(text: str) -> tuple[str, int] | None:
    """K, °C, Ω, 1 or a power of K such as K-2, and the power of ten of its prefix. None for any other."""
    if not re.fullmatch(r"(\\[a-z]+(\\tothe\{-?\d\})?)+", text := text.casefold()):
        return None
    factors = [(name, power or "1") for name, power in re.findall(r"\\(?!tothe)([a-z]+)(?:\\tothe\{(-?\d)\})?", text)]
    if sorted(factors) == _OHM:
        return "Ω", 0
    scale = _PREFIXES.get(factors[0][0], 0)
    if len(factors) != 1 + bool(scale):
        return None
    name, power = factors[-1]
    if power != "1":
        return (f"K{power}", 0) if name in ("kelvin", "degreecelsius") and not scale else None
    symbol = {"kelvin": "K", "degreecelsius": "°C", "ohm": "Ω", "one": "1"}.get(name)
    return (symbol, scale) if symbol else None


@dataclass(frozen=True)
class Values:
    """Without prefixes."""

    unit: str
    values: list[Decimal]
    U: list[Decimal] | None
    k: list[Decimal] | None

    @property
    def celsius(self) -> list[Decimal]:
        """For temperatures. A difference is the same in either unit."""
        return [value - _ZERO for value in self.values] if self.unit == "K" else self.values


def _words(element: Element, tag: str) -> list[str]:
    return text_of(element, f".//si:{tag} | .//si:{tag}XMLList").split()


def _read(element: Element, name: str) -> Values:
    count = len(_words(element, "value"))
    if not 0 < count <= MOST_VALUES:
        raise InputError(_("“%(name)s” must have from 1 to %(most)s values.", name=name, most=MOST_VALUES))

    def each(tag: str) -> list[str]:
        """One entry stands for all."""
        if len(words := _words(element, tag)) not in (1, count):
            raise InputError(
                _(
                    "“%(name)s” has %(count)s values, but %(other)s of “%(tag)s”.",
                    name=name,
                    count=count,
                    other=len(words),
                    tag=tag,
                )
            )
        return words * (count // len(words))

    def numbers(tag: str) -> list[Decimal]:
        for word in each(tag):
            if not _NUMBER.fullmatch(word):
                raise InputError(_("In “%(name)s”, “%(text)s” is not a number.", name=name, text=word[:40]))
        return list(map(Decimal, each(tag)))

    units: list[tuple[str, int]] = []
    for text in each("unit"):
        if (unit := unit_of(text)) is None or (units and unit[0] != units[0][0]):
            raise InputError(_("In “%(name)s”, the unit “%(unit)s” is not understood.", name=name, unit=text[:80]))
        units.append(unit)

    def scaled(tag: str) -> list[Decimal]:
        return [number.scaleb(unit[1]) for number, unit in zip(numbers(tag), units, strict=True)]

    for size, factor in _UNCERTAINTIES:
        if _words(element, size):
            sizes, factors = scaled(size), numbers(factor) if factor else [Decimal(1)] * count
            if min(sizes) <= 0 or min(factors) < 1:
                raise InputError(
                    _("“%(name)s” has an uncertainty or a coverage factor that cannot be right.", name=name)
                )
            return Values(units[0][0], scaled("value"), sizes, factors)
    return Values(units[0][0], scaled("value"), None, None)


def read_quantity(quantity: Element) -> Values:
    """Of a hybrid's forms, the one in °C. Any in kelvin must agree with it."""
    name, forms, faults = name_of(quantity), [], []
    for element in quantity.xpath(
        "si:real | si:realListXMLList | si:hybrid/si:real | si:hybrid/si:realListXMLList", namespaces=NAMESPACES
    ):
        try:
            forms.append(_read(element, name))
        except InputError as fault:
            if all(map(unit_of, _words(element, "unit"))):
                raise
            faults.append(fault)  # such as a hybrid's further form in °F
    if not forms:
        raise faults[0] if faults else InputError(_("“%(name)s” is not a real number or a list of them.", name=name))
    best = min(forms, key=lambda form: form.unit != "°C")
    is_difference = not ref_types(quantity) & {"basic_referenceValue", "basic_measuredValue"}
    for other in forms:
        pairs = list(
            zip(best.values, other.values, strict=False)
            if is_difference
            else zip(best.celsius, other.celsius, strict=False)
        )
        places = [max(last_place(a), last_place(b)) for a, b in zip(best.values, other.values, strict=False)]
        if len(other.values) != len(best.values) or any(
            abs(a - b) > Decimal(1).scaleb(place) for (a, b), place in zip(pairs, places, strict=True)
        ):
            raise InputError(_("The values of “%(name)s” in kelvin and in degrees Celsius do not agree.", name=name))
    uncertain = next((form for form in (best, *forms) if form.U), best)
    return Values(best.unit, best.values, uncertain.U, uncertain.k)
