"""Tables of laboratories' results: a value and its U, by point."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal

from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.proficiency.results import Measured, point_name
from tabular.numbers import decimal_text, is_blank
from tabular.table import NOMINAL_HEADINGS, Column, Table, read_table
from tabular.times import read_times
from tabular.units import check_unit

_LAB = ("lab", "laboratory", "laboratorio", "participant", "participante", "code", "código")
_POINT = ("point", *NOMINAL_HEADINGS, "temperature", "temperatura")
_VALUE = ("value", "valor", "result", "resultado")
_SIGNED = {"correction": ("correction", "corrección"), "error": ("error", "deviation", "desviación")}
_EXPANDED = ("U", "uncertainty", "expanded uncertainty", "incertidumbre", "incertidumbre expandida")
_FACTOR = ("k", "coverage factor", "factor de cobertura")
_DATE = ("date", "fecha")
_SMALLEST, _LARGEST = Decimal("1e-30"), Decimal("1e30")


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


def _days(table: Table, column: Column | None, order: str | None) -> Sequence[dt.date | None]:
    moments = read_times(table.texts(column), table.row_numbers, column.heading, order) if column else []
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


def read_measured(
    content: bytes, *, by_lab: bool = False, needs_U: bool = True, quantity: str = "", dates: str | None = None
) -> tuple[list[Measured], list[Message]]:
    """The results, and warnings. With a `quantity`, `error` or `correction`, they are one laboratory's, in °C."""
    table = read_table(content)
    value, lab = _value_column(table, quantity), table.require(*_LAB) if by_lab else None
    point = table.require(*_POINT) if quantity else table.one(*_POINT)
    size = table.require(*_EXPANDED) if needs_U else table.one(*_EXPANDED)
    if quantity and point and size:
        for column, unit in ((point, "°C"), (value, "K"), (size, "K")):
            check_unit(column.heading, column.unit, unit)
        table.numbers(point)
    elif size and size.unit and value.unit and size.unit != value.unit and "°C" not in value.unit + size.unit:
        raise InputError(_("The values and their U are in different units."))
    elif size and "°C" in value.unit + size.unit:
        for column in (value, size):
            check_unit(column.heading, column.unit, "K")
    values, sizes = _decimals(table, value), _decimals(table, size, positive=True)
    factors = _decimals(table, table.one(*_FACTOR), positive=True)
    days = _days(table, None if quantity else table.one(*_DATE), dates)
    found, warnings = [], table.unused_figures(_LAB, _POINT, [value.heading], _EXPANDED, _FACTOR, _DATE)
    for at, (row, cells) in enumerate(table.rows):
        figure = values[at]
        if figure is None and sizes[at] is None:
            warnings.append(_("Row %(row)s has no result, and is left out.", row=row))
            continue
        for needed in filter(None, (lab, point, value, size if needs_U else None)):
            if is_blank(cells[needed.index]) and (needed != lab or not cells[needed.index]):
                raise InputError(_("Row %(row)s, column “%(column)s” is empty.", row=row, column=needed.heading))
        assert figure is not None
        name = cells[point.index] if point else ""
        name = point_name(number) if (number := decimal_text(name)) else name
        found.append(
            Measured(cells[lab.index] if lab else "", name, figure, sizes[at], factors[at] or Decimal(2), days[at])
        )
    if not found:
        raise InputError(_("The file has no rows with numbers."))
    return found, warnings
