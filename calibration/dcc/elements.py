"""The elements from which a DCC is built."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from lxml.builder import ElementMaker

from calibration.dcc import DCC, OHM, SI
from calibration.dcc.quantities import Element
from metrology.conformity import Verdict
from metrology.measurands import HUMIDITY, Measurand

_NAMESPACES = {"dcc": DCC, "si": SI}
_D, _S = (ElementMaker(namespace=namespace, nsmap=_NAMESPACES) for namespace in (DCC, SI))
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
ZERO = Decimal("273.15")
CONFORMITY = dict(zip(Verdict, ("pass", "conditionalPass", "conditionalFail", "fail"), strict=True))
UNITS = {
    "": r"\one",
    "%": r"\percent",
    "°C": r"\degreecelsius",
    "Ω": OHM,
    "µV": r"\micro\volt",
    "V": r"\volt",
    "mA": r"\milli\ampere",
    "K⁻¹": r"\kelvin\tothe{-1}",
    "°C⁻¹": r"\kelvin\tothe{-1}",
    "°C⁻²": r"\kelvin\tothe{-2}",
    "°C⁻⁴": r"\kelvin\tothe{-4}",
    "µV/°C": r"\micro\volt\kelvin\tothe{-1}",
    "µV/°C²": r"\micro\volt\kelvin\tothe{-2}",
    "µV/°C³": r"\micro\volt\kelvin\tothe{-3}",
}


def dcc(tag: str, *parts: Element | str | None, **attributes: str) -> Element | None:
    """Blank parts are left out, and so is an element that would be empty."""
    kept = [_NOT_XML.sub(" ", part).strip() if isinstance(part, str) else part for part in parts if part is not None]
    kept = [part for part in kept if not isinstance(part, str) or part]
    return _D(tag, *kept, **attributes) if kept else None


def plain(tag: str, text: str) -> Element:
    """Text that is the same in every language."""
    return dcc(tag, dcc("content", text))


def _joined(figures: Iterable[Decimal]) -> str:
    return " ".join(f"{value:f}" for value in figures)


def values(figures: Iterable[Decimal], unit: str, *more: Element) -> Element:
    return _S.realListXMLList(_S.valueXMLList(_joined(figures)), _S.unitXMLList(unit), *more)


def in_both_units(figures: Sequence[Decimal], measurand: Measurand) -> Element:
    """The SI's base unit first."""
    return _S.hybrid(
        values(map(measurand.in_dcc_base, figures), measurand.dcc_base_unit), values(figures, measurand.dcc_unit)
    )


def difference_unit(measurand: Measurand) -> str:
    return measurand.dcc_unit if measurand is HUMIDITY else measurand.dcc_base_unit


def real(value: Decimal | str, unit: str, label: str = "") -> Element:
    return _S.real(*([_S.label(label)] if label else []), _S.value(f"{Decimal(value):f}"), _S.unit(unit))


def expanded_by(sizes: Sequence[Decimal], factors: Sequence[Decimal]) -> Element:
    parts = _S.valueExpandedMUXMLList(_joined(sizes)), _S.coverageFactorXMLList(_joined(factors))
    return _S.measurementUncertaintyUnivariateXMLList(
        _S.expandedMUXMLList(*parts, _S.coverageProbabilityXMLList("0.95"))
    )
