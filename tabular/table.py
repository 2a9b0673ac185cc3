"""Finds the table among a file's rows: its headings, their units and the rows below."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from metrology.messages import InputError, Message
from metrology.messages import message as _
from tabular.cells import Row, read_cells
from tabular.headings import (
    UNIT_HEADINGS,
    heading_row,
    is_unit_row,
    is_value,
    joined_headings,
    name_and_unit,
    stacked_headings,
)
from tabular.numbers import as_thousands, decimal_text, is_blank, is_overload, is_spreadsheet_error, plain_decimals
from tabular.times import is_moment
from tabular.units import known_unit, without_coverage

_CLOSING_LINE = re.compile(r"\[.*\]|<.*>|[-=*#_~]{3,}.*|\W*(end|eof|fin|ende)(\b|_).*", re.IGNORECASE)
_UNIT_SETTINGS = ("yunitlabel", *UNIT_HEADINGS)
NOMINAL_HEADINGS = (
    "nominal",
    "nominal temperature",
    "set point",
    "point",
    "punto",
    "temperatura nominal",
    "consigna",
    "nominal value",
    "valor nominal",
)
_MOST_ERRORS = 10
_MOST_SETTINGS = 12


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
    preamble: list[list[str]] = field(default_factory=list)  # the rows above the headings
    warnings: list[Message] = field(default_factory=list)

    @cached_property
    def row_numbers(self) -> list[int]:
        return [number for number, _cells in self.rows]

    def find(self, *names: str) -> list[Column]:
        wanted = set(map(plain, names)) - {""}
        return [c for c in self.columns if wanted & {plain(c.name), plain(c.heading), plain(name_and_unit(c.name)[0])}]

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

    def units(self, column: Column, is_shared: bool = False) -> list[str]:
        """For each row: its heading's, or what a column of units gives, if that is named for it or follows it.

        With `is_shared`, the table's only column of units holds for it wherever that stands.
        """
        forms = ("{name} {unit}", "{unit} {name}", "{unit} of {name}", "{unit} de {name}")
        named = self.find(*(form.format(name=column.name, unit=word) for form in forms for word in UNIT_HEADINGS))
        bare = self.find(*UNIT_HEADINGS)
        found = named or [c for c in bare if c.index == column.index + 1 or (is_shared and len(bare) == 1)]
        return self.texts(found[0]) if found and not without_coverage(column.unit) else [column.unit] * len(self.rows)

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
            raise InputError(*(not_a_number(row, column, text) for row, text in bad[:_MOST_ERRORS]))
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
        for row, text in zip(self.row_numbers, self.texts(column), strict=True) if None in values else ():
            if is_spreadsheet_error(text):
                raise InputError(not_a_number(row, column, text))
        if required and None in values:
            raise InputError(
                _(
                    "Row %(row)s, column “%(column)s” is empty.",
                    row=self.row_numbers[values.index(None)],
                    column=column.heading,
                )
            )
        return values


def not_a_number(row: int, column: Column, text: str) -> Message:
    place = {"row": str(row), "column": column.heading, "text": text[:40]}
    if is_spreadsheet_error(text):
        return _("Row %(row)s, column “%(column)s”: the spreadsheet has the error %(text)s there.", **place)
    return _("Row %(row)s, column “%(column)s”: “%(text)s” is not a number.", **place)


def column_of(index: int, heading: str, unit: str = "") -> Column:
    heading, unit = " ".join(heading.split()) or f"#{index + 1}", unit.strip("()[] -–—")
    name, own = name_and_unit(heading[:300])
    if unit and not known_unit(own):
        return Column(index, heading, heading, unit)
    is_identifier = "_" in heading and heading.isidentifier()  # such as temp_degF, which is a name as it stands
    return Column(index, heading, heading if is_identifier else name, own)


def _told_apart(columns: list[Column]) -> list[Column]:
    """`Temp, °C (probe 1)` is `Temp`, unless another is too."""
    names = Counter(column.name for column in columns)
    notes = [re.search(r" \([^()]*\)$", column.heading) for column in columns]
    return [
        replace(c, name=c.name + note[0]) if note and names[c.name] > 1 and c.unit not in note[0] else c
        for c, note in zip(columns, notes, strict=True)
    ]


def _split(rows: list[Row]) -> tuple[list[list[str]], list[str], list[str], list[Row]]:
    """The preamble, the headings, their units and the body."""
    top = [cells for _number, cells in rows[:500]]
    stacks = stacked_headings(top)
    within = {n for at, (end, _units) in stacks.items() for n in range(at + 1, end)}
    kept = [n for n in range(len(top)) if n not in within]
    for at, (end, _units) in stacks.items():  # a time's heading may stand in the row of units
        if not top[at][0] and top[at + 1][0] and at + 2 == end:
            top[at] = [top[at + 1][0], *top[at][1:]]
    if (found := heading_row([top[n] for n in kept])) is None:
        return [], [], [], rows
    at = kept[found]
    end, units = stacks.get(at, (at + 1, []))
    if not units and end < len(top) and is_unit_row(top[end], top[at]):
        end, units = end + 1, top[end]
    if not units:
        settings = (cells for cells in reversed(top[:at]) if plain(cells[0]) in _UNIT_SETTINGS)
        units = next((["", *cells[1:]] for cells in settings if any(map(known_unit, cells[1:]))), [])
    repeated = [cells for _number, cells in rows[at:end]]  # in logs that were joined end to end
    headings = joined_headings(top[at - 1], top[at]) if at and rows[at - 1][0] + 1 == rows[at][0] else top[at]
    return top[:at], headings, units, [row for row in rows[end:] if row[1] not in repeated]


def _settings_below(body: list[Row]) -> tuple[int, list[str]]:
    """How many rows of limits, serial numbers or units stand between the headings and the first time; and the units."""
    top = [cells for _number, cells in body[:_MOST_SETTINGS]]
    end = next((at for at, cells in enumerate(top) if re.search(r"\d", cells[0])), 0)
    if not end or not is_moment(top[end][0]):
        return 0, []
    units = next((c for c in top[:end] if any(map(known_unit, c[1:])) and not any(map(is_value, c))), [])
    is_setting = [cells is units or not is_blank(cells[0]) for cells in top[:end]]
    return max((at + 1 for at in range(end) if is_setting[at]), default=0), units and ["", *units[1:]]


def _is_closing_line(cells: list[str]) -> bool:
    return not any(cells[1:]) and bool(_CLOSING_LINE.fullmatch(cells[0])) and not is_value(cells[0])


def read_table(data: bytes) -> Table:
    warnings: list[Message] = []
    preamble, headings, units, body = _split(read_cells(data, warnings=warnings))
    body = [row for row in body if not (row[1][0].startswith("#") and not any(map(is_value, row[1])))]
    if headings and (settings := _settings_below(body))[0]:
        left_out = [row for row, cells in body[: settings[0]] if any(map(is_value, cells))]
        warnings += [_("Row %(row)s has no result, and is left out.", row=row) for row in left_out]
        body, units = body[settings[0] :], units or settings[1]
    while body and _is_closing_line(body[-1][1]):
        body.pop()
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
    columns = _told_apart([column_of(i, names[i], units[i]) for i in used])
    return Table(columns, body, bool(headings), preamble, warnings)
