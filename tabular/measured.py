"""Tables of laboratories' results: a value and its U, by point."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.proficiency.results import Measured, point_name
from tabular.numbers import decimal_text, is_blank
from tabular.table import NOMINAL_HEADINGS, Column, Table, plain, read_table
from tabular.times import from_day_count, is_day_count, read_times
from tabular.units import check_unit, coverage_factor_in, known_unit, size_power, without_coverage

_LAB = ("lab", "laboratory", "laboratorio", "participant", "participante", "code", "código")
_POINT = ("point", *NOMINAL_HEADINGS, "temperature", "temperatura")
_VALUE = ("value", "valor", "result", "resultado")
_SIGNED = {"correction": ("correction", "corrección"), "error": ("error", "deviation", "desviación")}
_EXPANDED = ("U", "U95", "uncertainty", "expanded uncertainty", "incertidumbre", "incertidumbre expandida")
_FACTOR = ("k", "coverage factor", "factor de cobertura")
_DATE = ("date", "fecha")
_SUMS = ("total", "sum", "mean", "average", "median", "suma", "media", "promedio", "mediana")
MOST_K = 15
_SMALLEST, _LARGEST = Decimal("1e-30"), Decimal("1e30")


@dataclass(frozen=True)
class MeasuredTable:
    results: list[Measured]
    warnings: list[Message]
    unit: str  # as far as the heading says
    quantity: str  # likewise: error or correction


def _fault(table: Table, at: int, column: Column, problem: Message) -> InputError:
    return InputError(_("Row %(row)s, column “%(column)s”:", row=table.row_numbers[at], column=column.heading), problem)


def _decimals(table: Table, column: Column | None, positive: bool = False) -> list[Decimal | None]:
    texts = table.numbers(column) if column else [None] * len(table.rows)
    found = [Decimal(text) if text else None for text in texts]
    for at, value in enumerate(found):
        if column and value is not None and positive and value <= 0:
            raise _fault(table, at, column, _("Enter a number greater than zero."))
        if column and value and not _SMALLEST <= abs(value) <= _LARGEST:
            raise _fault(table, at, column, _("This number is too large or too small to work with."))
    return found


def _days(table: Table, column: Column | None, order: str | None, notes: list[Message]) -> Sequence[dt.date | None]:
    texts = table.texts(column) if column else []
    counts = [is_day_count([text]) and from_day_count(str(decimal_text(text))) for text in texts]
    texts = [str(count or text) for count, text in zip(counts, texts, strict=True)]
    moments = read_times(texts, table.row_numbers, column.heading, order, notes) if column else []
    return [one.date() if isinstance(one, dt.datetime) else None for one in moments] or [None] * len(table.rows)


def _value_column(table: Table, quantity: str) -> Column:
    if not quantity:
        return table.one(*_VALUE) or table.require(*_VALUE, *_SIGNED["correction"], *_SIGNED["error"])
    other = table.find(*_SIGNED["error" if quantity == "correction" else "correction"])
    if other and not table.find(*_SIGNED[quantity]):
        raise InputError(
            _("The column “%(column)s” has the opposite sign to what this round asks for.", column=other[0].heading)
        )
    return table.one(*_SIGNED[quantity]) or table.require(*_VALUE)


def _size_column(table: Table, is_needed: bool) -> Column | None:
    exact = [column for column in table.columns if column.name == "U"]
    column = exact[0] if len(exact) == 1 else table.require(*_EXPANDED) if is_needed else table.one(*_EXPANDED)
    for _row, cells in table.rows if column else ():
        assert column
        cells[column.index] = cells[column.index].removeprefix("±").strip()
    return column


def _unit(column: Column) -> str:
    """A difference of temperature is the same in °C and in K."""
    unit = without_coverage(column.unit)
    unit = known_unit(unit) or ("" if column.unit.startswith("k") and coverage_factor_in(column.unit) else unit)
    return "°C" if unit == "K" else unit


def _with_unit(table: Table, column: Column) -> Column:
    """Where a column of units gives it, every row must have the same."""
    rows = zip(table.row_numbers, table.units(column, is_shared=True), table.texts(column), strict=True)
    found = [(row, replace(column, unit=unit)) for row, unit, text in rows if unit and not is_blank(text)]
    if row := next((row for row, own in found if _unit(own) != _unit(found[0][1])), None):
        raise InputError(_("Row %(row)s, column “%(column)s”: the unit changes.", row=row, column=column.heading))
    return found[0][1] if found else column


def _unit_of(column: Column) -> Message:
    return _("The column “%(column)s” is in %(unit)s.", column=column.heading, unit=column.unit)


def read_measured(
    content: bytes,
    *,
    by_lab: bool = False,
    needs_U: bool = True,
    quantity: str = "",
    dates: str | None = None,
    is_dated: bool = False,
    unit: str = "°C",
) -> MeasuredTable:
    """With a `quantity`, `error` or `correction`, they are one laboratory's results in a round, in that `unit`."""
    table = read_table(content)
    value, lab = _value_column(table, quantity), table.require(*_LAB) if by_lab else None
    point, size = table.require(*_POINT) if quantity else table.one(*_POINT), _size_column(table, needs_U)
    as_headed = value
    value, size = _with_unit(table, value), size and _with_unit(table, size)
    doubts = [_("A column “u” may hold standard uncertainties. Expanded ones are wanted, headed “U”.")]
    doubts *= bool(size and size.name == "u")
    if quantity and point and size:
        if doubts:
            raise InputError(*doubts)
        check_unit(point.heading, point.unit, known_unit(unit))
        table.numbers(point)
        for column in (value, size):
            check_unit(column.heading, _unit(column), known_unit(unit))
            size_power(column.heading, _unit(column), known_unit(unit))
    elif size and _unit(size) and value.unit and _unit(size) != _unit(value):
        raise InputError(_("The values and their U are in different units."), _unit_of(size))
    elif size and not value.unit:
        size_power(size.heading, _unit(size), "")
    headed_k = coverage_factor_in(size.heading) if size else None
    usual_k = headed_k or Decimal(2)
    values, sizes = _decimals(table, value), _decimals(table, size, positive=True)
    factors = _decimals(table, of_k := table.one(*_FACTOR), positive=True)
    for at, k in enumerate(factors):
        if of_k and k and not 1 <= k <= MOST_K:
            raise _fault(table, at, of_k, _("A coverage factor lies between 1 and %(most)s.", most=MOST_K))
        if of_k and k and headed_k and k != usual_k:
            raise _fault(table, at, of_k, _("The heading of U gives another k."))
    doubts += table.warnings
    days = _days(table, None if quantity and not is_dated else table.one(*_DATE), dates, doubts)
    found, warnings = [], doubts + table.unused_figures(_LAB, _POINT, [value.heading], _EXPANDED, _FACTOR, _DATE)
    for at, (row, cells) in enumerate(table.rows):
        figure = values[at]
        if figure is None and sizes[at] is None:
            warnings.append(_("Row %(row)s has no result, and is left out.", row=row))
            continue
        for needed in filter(None, (lab, point, value, size if needs_U else None)):
            if is_blank(cells[needed.index]) and (needed != lab or not cells[needed.index]):
                raise InputError(_("Row %(row)s, column “%(column)s” is empty.", row=row, column=needed.heading))
        if lab and plain(cells[lab.index]) in _SUMS:
            raise _fault(table, at, lab, _("This row sums up the others. Remove it."))
        assert figure is not None
        name = cells[point.index] if point else ""
        name = point_name(number) if (number := decimal_text(name)) else name
        found.append(
            Measured(cells[lab.index] if lab else "", name, figure, sizes[at], factors[at] or usual_k, days[at])
        )
    if not found:
        raise InputError(_("The file has no rows with numbers."))
    sign = next((name for name, words in _SIGNED.items() if as_headed in table.find(*words)), "")
    return MeasuredTable(found, warnings, _unit(value), sign)
