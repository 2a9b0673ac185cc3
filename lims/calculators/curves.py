"""`convert` and `fit`: between temperature and resistance."""

import re
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from lims.calculators.answers import Answer, Cell
from metrology import fitting
from metrology.curves import Curve, CurveData, coefficient_names
from metrology.its90 import Its90
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.rounding import round_significant, round_to_place, round_uncertainty
from tabular.numbers import parse_number
from tabular.table import Column, Table, read_table
from tabular.units import check_unit

_CELSIUS = ("celsius", "temperature", "temperatura", "t", "t90", "temp", "°C")
_OHMS = ("ohms", "ohm", "resistance", "resistencia", "ohmios", "R", "Ω")
_EXPANDED = ("U", "uncertainty", "expanded uncertainty", "incertidumbre", "incertidumbre expandida")
_AT_THE_END_K = 0.05  # a table's rounded resistance at an end of the range falls this far past it


def read_coefficients(text: str, curve: str) -> dict[str, float]:
    """From `R0=100,A=3.9e-3`. A comma separates only where a name follows, so decimal commas work too."""
    names = coefficient_names(curve)
    spelling, found = {name.casefold(): name for name in names}, {}
    for part in filter(str.strip, re.split(r"[,;\s]+(?=[^\W\d]\w*\s*=)", text.strip(" ,;\r\n"))):
        name, _sign, value = part.partition("=")
        known = spelling.get(name.strip().casefold())
        if not known or known in found:
            raise InputError(
                _("The curve %(name)s takes the coefficients %(names)s.", name=curve, names=", ".join(names))
            )
        found[known] = float(parse_number(value))
    if not all(abs(value) < 1e6 for value in found.values()):
        raise InputError(_("These are not the coefficients of a platinum thermometer. Check their exponents."))
    return found


def _floats(table: Table, column: Column, unit: str) -> list[float]:
    check_unit(column.heading, column.unit, unit)
    return [float(str(text)) for text in table.numbers(column, required=True)]


def _at(table: Table, at: int, column: Column, error: InputError) -> InputError:
    return InputError(
        _("Row %(row)s, column “%(column)s”:", row=table.row_numbers[at], column=column.heading), *error.messages
    )


def _beyond(curve: Curve, celsius: float) -> bool:
    return not curve.span[0] - _AT_THE_END_K <= celsius <= curve.span[1] + _AT_THE_END_K


def _outside(curve: Curve, celsius: float) -> Message:
    return _(
        "%(celsius)s °C is outside the curve's range, %(lower)s °C to %(upper)s °C.",
        celsius=celsius,
        lower=curve.span[0],
        upper=curve.span[1],
    )


def convert(content: bytes, curve: str, coefficients: str = "") -> Answer:
    own = CurveData(curve, read_coefficients(coefficients, curve)).curve()
    table = read_table(content)
    of_ohms = table.one(*_OHMS)
    if of_ohms and table.find(*_CELSIUS):
        raise InputError(_("The table has both temperatures and resistances. Give only the column to convert."))
    column = of_ohms or table.require(*_CELSIUS)
    rows, warnings = [], list(table.warnings)
    for at, value in enumerate(_floats(table, column, "Ω" if of_ohms else "°C")):
        try:
            celsius = own.celsius(value) if of_ohms else value
            # An SPRT is often used a little past its sub-range. The industrial curve simply ends.
            if _beyond(own, celsius) and not isinstance(own, Its90):
                raise InputError(_outside(own, celsius))
            ohms = value if of_ohms else own.ohms(celsius)
            rows.append({"celsius": celsius, "ohms": ohms, "ohms_per_kelvin": own.ohms_per_kelvin(celsius)})
        except InputError as error:
            raise _at(table, at, column, error) from None
    if extrapolated := [row["celsius"] for row in rows if _beyond(own, row["celsius"])]:
        warnings += [
            _outside(own, extrapolated[0]),
            _("Rows that are extrapolated: %(count)s.", count=len(extrapolated)),
        ]
    if curve == "iec751-1983":
        warnings.append(_("This curve's temperatures are on IPTS-68, not ITS-90."))
    shown = (
        [round_to_place(value, place) for value, place in zip(row.values(), (-5, -6, -6), strict=True)] for row in rows
    )
    return Answer({"rows": rows}, [_("Temperature (°C)"), _("Resistance (Ω)"), "dR/dt (Ω/K)"], shown, warnings=warnings)


def coefficient_facts(found: fitting.Fit) -> Sequence[tuple[Cell, Cell]]:
    facts: list[tuple[Cell, Cell]] = []
    for at, name in enumerate(coefficient_names(found.curve.name)):
        facts.append((name, round_significant(found.curve.coefficients[name], 4 if name in found.held else 9)))
        if found.covariance and name not in found.held:
            facts.append((f"u({name})", round_significant(found.covariance[at][at] ** 0.5, 2)))
    return facts


def fit(content: bytes, curve: str) -> Answer:
    table = read_table(content)
    columns = table.require(*_CELSIUS), table.require(*_OHMS)
    celsius, ohms = _floats(table, columns[0], "°C"), _floats(table, columns[1], "Ω")
    limits = [(columns[0], celsius, -259.35, 965.0), (columns[1], ohms, 1e-6, 1e6)]
    expanded = []
    if of_u := table.one(*_EXPANDED):
        expanded = _floats(table, of_u, "K")
        limits.append((of_u, expanded, 1e-9, 100.0))
    for column, values, least, most in limits:
        for at, value in enumerate(values):
            if not least <= value <= most:
                raise _at(
                    table,
                    at,
                    column,
                    InputError(_("Enter a number from %(least)s to %(most)s.", least=least, most=most)),
                )
    covariance = np.diag(np.square(expanded[: fitting.MOST_POINTS]) / 4) if expanded else None
    found = fitting.fit(curve, celsius, ohms, covariance, weighted=True)
    rows = [
        {"celsius": p.celsius, "ohms": p.ohms, "fitted_ohms": p.fitted_ohms, "residual_mK": p.residual_K * 1000}
        for p in found.points
    ]
    data = {
        "coefficients": found.curve.coefficients,
        "rows": rows,
        "held": found.held,
        "covariance": found.covariance,
        "U": [{"celsius": t, "U": value} for t, value in found.U_by_celsius],
        "U_simplified": found.U_simplified,
    }
    facts = list(coefficient_facts(found))
    if found.U_by_celsius:
        facts.append(
            (_("Largest propagated U (°C)"), round_uncertainty(max(value for _t, value in found.U_by_celsius)))
        )
    if found.U_simplified:
        facts.append((_("U for the whole range, simplified (°C)"), round_uncertainty(found.U_simplified)))
    shown: list[list[Cell]] = [
        [
            Decimal(repr(p.celsius)),
            Decimal(repr(p.ohms)),
            round_to_place(p.fitted_ohms, -6),
            round_to_place(p.residual_K * 1000, -2),
        ]
        for p in found.points
    ]
    headings = [_("Temperature (°C)"), _("Resistance (Ω)"), _("Fitted (Ω)"), _("Residual (mK)")]
    warnings = [*table.warnings, *table.unused_figures(_CELSIUS, _OHMS, _EXPANDED), *found.warnings]
    return Answer(data, headings, shown, facts, warnings, found)
