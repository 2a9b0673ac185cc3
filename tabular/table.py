"""Finds the table among a file's rows: its headings, their units and the rows below."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass

from metrology.messages import InputError, Message
from metrology.messages import message as _
from tabular.cells import Row, read_cells
from tabular.numbers import decimal_text

_UNIT = re.compile(r"(.+?)\s*(?:\(([^()]*)\)|\[([^\[\]]*)\]|\s/\s*(\S+))")
_DATE_OR_TIME = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d{1,2}:\d\d")
_NO_READING = {"", "-", "–", "—", "n/a", "#n/a", "na", "null", "none"}
_OVERLOAD = 9.9e37  # what SCPI instruments write in place of a reading
_MOST_ERRORS = 10


def plain(text: str) -> str:
    """For comparing headings: without case, accents, spaces or punctuation."""
    return "".join(c for c in unicodedata.normalize("NFKD", text).casefold() if c.isalnum())


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    name: str
    unit: str


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    rows: list[Row]

    def find(self, *names: str) -> list[Column]:
        wanted = set(map(plain, names)) - {""}
        return [c for c in self.columns if plain(c.name) in wanted or plain(c.heading) in wanted]

    def texts(self, column: Column) -> list[str]:
        return [cells[column.index] for _number, cells in self.rows]

    def numbers(self, column: Column) -> list[str | None]:
        """Decimal text, or None for an empty cell. Anything else is an error that names its place."""
        values: list[str | None] = []
        errors: list[Message] = []
        for row, cells in self.rows:
            text = cells[column.index]
            number = decimal_text(text)
            place = {"row": str(row), "column": column.heading, "text": text[:40]}
            if number is None and text.casefold() not in _NO_READING:
                errors.append(_("Row %(row)s, column “%(column)s”: “%(text)s” is not a number.", **place))
            elif number is not None and abs(float(number)) >= _OVERLOAD:
                errors.append(_("Row %(row)s, column “%(column)s”: %(text)s is an overload, not a reading.", **place))
            if len(errors) == _MOST_ERRORS:
                break
            values.append(number)
        if errors:
            raise InputError(*errors)
        return values


def _values(cells: list[str]) -> int:
    return sum(1 for cell in cells if decimal_text(cell) or _DATE_OR_TIME.match(cell))


def _filled(cells: list[str]) -> int:
    return sum(map(bool, cells))


def _heading_row(rows: list[Row]) -> int | None:
    """The last row of words that spans the data below it. Titles and notes above it are narrower."""
    start = [cells for _number, cells in rows[:300]]
    widths = Counter(_filled(cells) for cells in start if _values(cells))
    if not widths:
        raise InputError(_("The file has no rows with numbers."))
    usual = max(widths, key=lambda width: (widths[width], width))
    first_data = next(i for i, cells in enumerate(start) if _values(cells) and _filled(cells) == usual)
    above = [i for i in range(first_data) if _values(start[i]) < _values(start[first_data])]
    worded = [i for i in above if not _values(start[i]) and _filled(start[i]) * 2 > usual]
    return max(worded or above, key=lambda i: (min(_filled(start[i]), usual), i), default=None)


def _column(index: int, heading: str) -> Column:
    heading = " ".join(heading.split()) or f"#{index + 1}"
    if found := _UNIT.fullmatch(heading):
        return Column(index, heading, found[1], (found[2] or found[3] or found[4] or "").strip())
    return Column(index, heading, heading, "")


def read_table(data: bytes) -> Table:
    rows = read_cells(data)
    if not rows:
        raise InputError(_("The file has no rows with numbers."))
    at = _heading_row(rows)
    headings = [] if at is None else rows[at][1]
    body = rows if at is None else [row for row in rows[at + 1 :] if row[1] != headings]
    body = [row for row in body if not (row[1][0].startswith("#") and not _values(row[1]))]
    for number, cells in body:
        if headings and any(cells[len(headings) :]):
            raise InputError(
                _(
                    "Row %(row)s has more cells than there are headings. "
                    "If commas are decimal marks, separate the columns with semicolons or tabs.",
                    row=number,
                )
            )
    width = len(headings) or max(len(cells) for _number, cells in body)
    for _number, cells in body:
        cells.extend([""] * (width - len(cells)))
    headings = headings or [""] * width
    used = [i for i in range(width) if headings[i] or any(cells[i] for _number, cells in body)]
    return Table([_column(i, headings[i]) for i in used], body)
