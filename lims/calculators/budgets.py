"""`budget`: an uncertainty budget from a table of input quantities."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal

from lims.calculators.answers import Answer, Cell
from metrology.budget import Measurement
from metrology.conformity import conformance_probability
from metrology.correlation import Correlation
from metrology.coverage import CoverageRule, whole_dof
from metrology.formula import parse_formula
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.monte_carlo import Simulation, agreement_in_words, simulate
from metrology.nonlinearity import nonlinearity_warnings
from metrology.quantities import DISTRIBUTION_NAMES, HALF_WIDTH_DIVISORS, Distribution, Quantity, Spread
from metrology.rounding import round_like, round_significant, round_to_place, round_uncertainty
from tabular.headings import UNIT_HEADINGS
from tabular.numbers import decimal_text, is_blank, is_spreadsheet_error, parse_number
from tabular.table import Column, Table, plain, read_table
from tabular.units import coverage_factor_in, scale_of, size_power

MOST_INPUTS = 200
_SPELLINGS = {
    Distribution.NORMAL: "normal gaussian gauss gaussiana",
    Distribution.RECTANGULAR: "rectangular rect uniform uniforme",
    Distribution.TRIANGULAR: "triangular triangle tri",
    Distribution.ARCSINE: "arcsine arcsin arcoseno ushaped u enu",
}
_DISTRIBUTIONS = {word: kind for kind, words in _SPELLINGS.items() for word in words.split()}
_HEADINGS = {
    "name": ("name", "nombre", "quantity", "magnitud"),
    "value": ("value", "valor", "estimate", "estimación"),
    "size": ("size", "tamaño", "amplitud"),
    "k": ("k", "coverage factor", "factor de cobertura", "divisor"),  # other distributions have their own divisor
    "dof": ("dof", "degrees of freedom", "df", "ν", "nu", "grados de libertad", "gl"),
    "sensitivity": ("sensitivity", "sensitivity coefficient", "sensibilidad", "coeficiente de sensibilidad", "c", "ci"),
}
_INFINITE = {"inf", "infinity", "infinite", "infinito", "∞"}


def _problem(row: int, column: Column, problem: Message) -> InputError:
    return InputError(_("Row %(row)s, column “%(column)s”:", row=row, column=column.heading), problem)


def _figures(table: Table, column: Column | None, default: float | None, least: float = -1e30) -> list[float]:
    """Without a default, every cell must be filled."""
    if column is None:
        return [float(default or 0)] * len(table.rows)
    texts = table.numbers(column, required=default is None)
    values = [float(text) if text else float(default or 0) for text in texts]
    for row, value in zip(table.row_numbers, values, strict=True):
        if not least <= value <= 1e30:
            raise _problem(row, column, _("Enter a number from %(least)s to %(most)s.", least=least, most=1e30))
    return values


def _dofs(table: Table) -> list[float | None]:
    column = table.one(*_HEADINGS["dof"])
    found: list[float | None] = []
    for row, text in zip(table.row_numbers, table.texts(column) if column else [""] * len(table.rows), strict=True):
        number = decimal_text(text)
        is_empty = is_blank(text) and not is_spreadsheet_error(text)
        if column and not is_empty and text.casefold() not in _INFINITE and not (number and float(number) >= 1):
            raise _problem(row, column, _("Degrees of freedom are 1 or more, or blank for infinite."))
        found.append(float(number) if number and math.isfinite(float(number)) else None)
    return found


def _sizes(table: Table, of_sizes: Column, of_values: Column) -> list[float]:
    """Each in the unit of its value."""
    units = (table.units(column, is_shared=True) for column in (of_sizes, of_values))
    return [
        float(Decimal(repr(size)).scaleb(size_power(of_sizes.heading, own, of_value)))
        for size, own, of_value in zip(_figures(table, of_sizes, None, least=0.0), *units, strict=True)
    ]


def _quantities(table: Table) -> list[Quantity]:
    if len(table.rows) > MOST_INPUTS:
        raise InputError(_("The file has more than %(most)s rows.", most=MOST_INPUTS))
    names, kinds = (
        table.require(*_HEADINGS["name"]),
        table.require("distribution", "distribución"),
    )
    of_values, of_sizes = table.require(*_HEADINGS["value"]), table.require(*_HEADINGS["size"])
    values, sizes = _figures(table, of_values, None), _sizes(table, of_sizes, of_values)
    usual_k = float(coverage_factor_in(of_sizes.heading) or 1)
    factors = _figures(table, table.one("k") or table.one(*_HEADINGS["k"]), usual_k, least=0.1)
    found: dict[str, Quantity] = {}
    columns = zip(
        table.row_numbers, table.texts(names), table.texts(kinds), values, sizes, factors, _dofs(table), strict=True
    )
    for row, name, kind, value, size, k, dof in columns:
        if not name or name in found:
            raise _problem(row, names, _("Each input needs a name of its own."))
        if (distribution := _DISTRIBUTIONS.get(plain(kind))) is None:
            raise _problem(
                row, kinds, _("“%(text)s” is none of: %(names)s.", text=kind[:40], names=", ".join(Distribution))
            )
        found[name] = Quantity(name, value, Spread(distribution, size, HALF_WIDTH_DIVISORS.get(distribution, k), dof))
    return list(found.values())


def read_correlation(text: str) -> Correlation:
    """From `A,B,0.5`. The coefficient may have a decimal comma."""
    parts = [part.strip() for part in re.split(r"[,;]", text, maxsplit=2)]
    if len(parts) < 3:
        raise InputError(_("“%(text)s” is no correlation. Write two names and a coefficient: A,B,0.5", text=text[:60]))
    return Correlation(parts[0], parts[1], float(parse_number(parts[2])))


def read_measurement(
    content: bytes, model: str = "", correlations: Sequence[str] = (), coverage: str = "auto"
) -> tuple[Measurement, list[Message]]:
    table = read_table(content)
    quantities = _quantities(table)
    sensitivities = _figures(table, table.one(*_HEADINGS["sensitivity"]), 1.0)
    warnings = table.warnings + table.unused_figures(*_HEADINGS.values())
    of_units = table.units(table.require(*_HEADINGS["value"]), is_shared=True)
    for column in table.find(*UNIT_HEADINGS)[:1] if not model.strip() and set(sensitivities) == {1.0} else ():
        if len({scale_of(unit) for unit in of_units if unit}) > 1:
            text = _(
                "The column “%(column)s” has several units. Nothing is converted: give each its sensitivity.",
                column=column.heading,
            )
            warnings.append(text)
    if model := model.strip():
        used = parse_formula(model, [quantity.name for quantity in quantities])[1]
        if unused := [quantity.name for quantity in quantities if quantity.name not in used]:
            warnings.append(_("The model does not use: %(names)s.", names=", ".join(unused)))
        if set(sensitivities) != {1.0}:
            warnings.append(_("The model gives the sensitivities, so that column is not used."))
    correlated = tuple(map(read_correlation, correlations))
    return Measurement(
        tuple(quantities), tuple(sensitivities), 0.0, model, correlated, CoverageRule(coverage)
    ), warnings


def simulation_data(found: Simulation) -> dict[str, object]:
    names = ("value", "u", "low", "high", "shortest", "trials", "seed", "agreement")
    return {name: getattr(found, name) for name in names}


def budget(
    content: bytes,
    model: str = "",
    correlation: Sequence[str] = (),
    coverage: str = "auto",
    trials: int | None = None,
    seed: int = 1,
    lower: str = "",
    upper: str = "",
) -> Answer:
    measurement, warnings = read_measurement(content, model, correlation, coverage)
    found = measurement.budget()
    warnings += nonlinearity_warnings(measurement, found)
    expanded = round_uncertainty(found.U)
    value = round_like(found.value, expanded) if expanded else Decimal(repr(found.value))
    data: dict[str, object] = {
        **{name: getattr(found, name) for name in ("value", "u", "dof", "k", "U", "coverage")},
        "reported": {"value": f"{value:f}", "U": f"{expanded:f}"},
        "contributions": [
            {"name": c.quantity.name, "u": c.quantity.spread.u, "sensitivity": c.sensitivity, "share": c.share}
            for c in found.contributions
        ],
    }
    facts: list[tuple[Cell, Cell]] = [
        (_("Value"), value),
        (_("Combined standard uncertainty"), round_significant(found.u, 3)),
        (_("Effective degrees of freedom"), Decimal(whole_dof(found.dof)) if found.dof else "∞"),
        (_("Coverage factor"), round_to_place(found.k, -2)),
        (_("U as reported"), expanded),
    ]
    if lower or upper:
        low, high = (float(parse_number(limit)) if limit else None for limit in (lower, upper))
        if low is not None and high is not None and low > high:
            raise InputError(_("The upper end is below the lower end."))
        data["conformance_probability"] = probability = conformance_probability(found.value, found.u, low, high)
        facts.append((_("Probability of conformity (per cent)"), round_to_place(100 * probability, -2)))
    if trials is not None:
        simulated = simulate(measurement, trials, seed)
        data["monte_carlo"] = simulation_data(simulated)
        fine = round_significant(simulated.u, 3)
        facts += [
            (_("Monte Carlo value"), round_like(simulated.value, fine)),
            (_("Monte Carlo standard uncertainty"), fine),
            (_("Monte Carlo interval, from"), round_like(simulated.low, fine)),
            (_("Monte Carlo interval, to"), round_like(simulated.high, fine)),
            (_("Conclusion"), agreement_in_words(simulated.agreement)),
        ]
    rows: list[list[Cell]] = [
        [
            c.quantity.name,
            DISTRIBUTION_NAMES[c.quantity.spread.distribution],
            *(round_significant(number, 3) for number in (c.quantity.spread.u, c.sensitivity, c.size)),
            round_to_place(100 * c.share, -1),
        ]
        for c in found.contributions
    ]
    headings = [
        _("Source"),
        _("Distribution"),
        _("Standard uncertainty"),
        _("Sensitivity"),
        _("Contribution"),
        _("Share (per cent)"),
    ]
    return Answer(data, headings, rows, facts, warnings, measurement)
