"""Finds the table among a file's rows: its headings, their units and the rows below."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from metrology.messages import InputError, Message
from metrology.messages import message as _
from tabular.cells import Row, read_cells
from tabular.headings import heading_row, is_unit_row, is_value
from tabular.numbers import as_thousands, decimal_text, is_blank, is_overload, plain_decimals

_UNIT = re.compile(
    r"(.+?)\s*(?:\(([^()]*)\)|\[([^\[\]]*)\]|\s/\s*(\S+)|(?<=\s)(?:(?:in|en) )?([°º] ?[CF]|m?K|Ω|ohms?))"
)
NOMINAL_HEADINGS = ("nominal", "nominal temperature", "set point", "point", "punto", "temperatura nominal", "consigna")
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
    has_headings: bool = True

    @cached_property
    def row_numbers(self) -> list[int]:
        return [number for number, _cells in self.rows]

    def find(self, *names: str) -> list[Column]:
        wanted = set(map(plain, names)) - {""}
        return [c for c in self.columns if plain(c.name) in wanted or plain(c.heading) in wanted]

    def one(self, *names: str) -> Column | None:
        found = self.find(*names)
        if len(found) > 1:
            raise InputError(_("Several columns could be “%(name)s”.", name=names[0]))
        return found[0] if found else None

    def require(self, *names: str) -> Column:
        if (column := self.one(*names)) is None:
            listed = ", ".join(column.heading for column in self.columns[:20])
            raise InputError(
                _(
                    "No column was recognised for: %(names)s. The table's columns are: %(headings)s.",
                    names=names[0],
                    headings=listed,
                )
            )
        return column

    def unused_figures(self, *used: Sequence[str]) -> list[Message]:
        """A warning of the columns of numbers that have none of these headings. One may be a factor, misnamed."""
        known = {column for names in used for column in self.find(*names)}
        others = [c.heading for c in self.columns if c not in known and any(map(decimal_text, self.texts(c)))]
        return [_("These columns are not used: %(names)s.", names=", ".join(others))] if others else []

    def texts(self, column: Column) -> list[str]:
        index = column.index
        return [cells[index] for _number, cells in self.rows]

    def readings(self, column: Column) -> tuple[Sequence[str | None], list[int]]:
        """Decimal text, with None for an empty or overloaded cell; and the positions of the overloads."""
        texts = self.texts(column)
        if (quick := plain_decimals(texts)) is not None:
            return quick, []
        values: list[str | None] = list(map(decimal_text, texts))
        overloads = [
            at for at, text in enumerate(texts) if (not values[at] or "e" in text.lower()) and is_overload(text)
        ]
        for at in overloads:
            values[at] = None
        cells = zip(self.row_numbers, texts, values, strict=True)
        bad = [(row, text) for row, text, value in cells if not value and not is_blank(text) and not is_overload(text)]
        if bad:
            places = [
                {"row": str(row), "column": column.heading, "text": text[:40]} for row, text in bad[:_MOST_ERRORS]
            ]
            raise InputError(*(_("Row %(row)s, column “%(column)s”: “%(text)s” is not a number.", **p) for p in places))
        self._query_thousands(column, texts)
        return values, overloads

    def _query_thousands(self, column: Column, texts: Sequence[str]) -> None:
        """1,234 is a decimal, unless the rest of its column shows that the decimal mark is the other one."""
        joined = "".join(texts)
        for mark, other in (".,", ",.") if "." in joined and "," in joined else ():
            if any(text.rfind(mark) > text.rfind(other) for text in texts):
                for row, text in zip(self.row_numbers, texts, strict=True):
                    if as_thousands(text, mark):
                        raise InputError(
                            _(
                                "Row %(row)s, column “%(column)s”: “%(text)s” may be thousands, since the column "
                                "has another decimal mark. Write it without a thousands mark.",
                                row=row,
                                column=column.heading,
                                text=text,
                            )
                        )

    def numbers(self, column: Column, required: bool = False) -> Sequence[str | None]:
        """Decimal text, or None for an empty cell. Anything else is an error that names its place."""
        values, overloads = self.readings(column)
        for at in overloads[:1]:
            place = {"row": str(self.row_numbers[at]), "column": column.heading, "text": self.texts(column)[at]}
            raise InputError(_("Row %(row)s, column “%(column)s”: %(text)s is an overload, not a reading.", **place))
        if required and None in values:
            raise InputError(
                _(
                    "Row %(row)s, column “%(column)s” is empty.",
                    row=self.row_numbers[values.index(None)],
                    column=column.heading,
                )
            )
        return values


def column_of(index: int, heading: str, unit: str = "") -> Column:
    heading = " ".join(heading.split()) or f"#{index + 1}"
    if found := _UNIT.fullmatch(heading):
        return Column(index, heading, found[1], (found[2] or found[3] or found[4] or found[5] or "").strip())
    return Column(index, heading, heading, unit.strip("()[] -–—"))


def read_table(data: bytes) -> Table:
    rows = read_cells(data)
    at = heading_row([cells for _number, cells in rows[:500]])
    headings, units, body = [], [], rows
    if at is not None:
        headings, body = rows[at][1], rows[at + 1 :]
        if body and is_unit_row(body[0][1], headings):
            units, body = body[0][1], body[1:]
        body = [row for row in body if row[1] != headings]  # logs that were joined end to end
    body = [row for row in body if not (row[1][0].startswith("#") and not any(map(is_value, row[1])))]
    if not any(is_value(cell) for _number, cells in body[:500] for cell in cells):
        raise InputError(_("The file has no rows with numbers."))
    width = len(headings) or max(len(cells) for _number, cells in body)
    for number, cells in body:
        if len(cells) < width:
            cells.extend([""] * (width - len(cells)))
        elif len(cells) > width and any(cells[width:]):
            raise InputError(
                _(
                    "Row %(row)s has more cells than there are headings. "
                    "If commas are decimal marks, separate the columns with semicolons or tabs.",
                    row=number,
                )
            )
    names, units = headings or [""] * width, units + [""] * width
    used = [i for i in range(width) if names[i] or any(cells[i] for _number, cells in body)]
    return Table([column_of(i, names[i], units[i]) for i in used], body, has_headings=at is not None)
