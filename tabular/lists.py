"""Lists of records, whose headings are known beforehand and whose cells may all be words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from metrology.messages import InputError
from metrology.messages import message as _
from tabular.cells import Row, read_cells
from tabular.numbers import is_spreadsheet_error
from tabular.table import Column, column_of, not_a_number, plain
from tabular.writing import as_meant

_LOOKED_AT = 50


@dataclass(frozen=True)
class Listing:
    columns: dict[str, Column]
    rows: list[tuple[int, dict[str, str]]]  # its number in the file, and its cells by key
    unused: list[str]  # headings of the other columns


class UnknownHeadings(InputError):
    """Only a person knows which column is which."""


def _heading_row(
    rows: list[Row], headings: Mapping[str, Sequence[str]], chosen: Mapping[str, str], least_width: int = 0
) -> tuple[int, list[tuple[str | None, Column]]]:
    """The widest of those with the most known headings, and its columns, each with its key."""
    keys = {plain(word): key for key, words in headings.items() for word in words}

    def key_of(column: Column) -> str | None:
        if column.heading in chosen:
            return chosen[column.heading] or None
        key = keys.get(plain(column.heading)) or keys.get(plain(column.name))
        return None if key in chosen.values() else key

    def known(at: int) -> list[tuple[str | None, Column]]:
        columns = [column_of(index, text) for index, text in enumerate(rows[at][1]) if text]
        return [(key_of(column), column) for column in columns]

    if not rows:
        raise InputError(_("The file is empty."))
    wide = [at for at in range(min(len(rows), _LOOKED_AT)) if sum(map(bool, rows[at][1])) >= least_width]
    at = max(wide, key=lambda n: (len({key for key, _column in known(n) if key}), len(known(n))))
    return at, known(at)


def list_headings(
    data: bytes, headings: Mapping[str, Sequence[str]], chosen: Mapping[str, str]
) -> list[tuple[str, str, str]]:
    """For a person to match: each heading, the key that it is taken for, and its first cell. A title is no heading."""
    rows = read_cells(data, wants_numbers=False)
    widest = max((sum(map(bool, cells)) for _number, cells in rows[:_LOOKED_AT]), default=0)
    at, found = _heading_row(rows, headings, chosen, min(widest // 2 + 1, widest))
    below = [cells for _number, cells in rows[at + 1 : at + _LOOKED_AT]]
    return [
        (one.heading, key or "", next((row[one.index] for row in below if any(row[one.index : one.index + 1])), ""))
        for key, one in found
    ]


def read_list(
    data: bytes,
    headings: Mapping[str, Sequence[str]],
    required: Sequence[str],
    chosen: Mapping[str, str] | None = None,
) -> Listing:
    """`headings` has each key's spellings, the usual one first. The row that has the most of them is the heading.

    `chosen` has keys by the file's own headings, and goes before those. A blank key leaves a column out.
    """
    rows = read_cells(data, wants_numbers=False)
    at, found = _heading_row(rows, headings, chosen or {})
    heading = rows[at][1]
    columns = {key: column for key, column in found if key}
    for key, column in found:
        if key and column != columns[key]:
            raise UnknownHeadings(_("Several columns could be “%(name)s”.", name=headings[key][0]))
    if missing := [headings[key][0] for key in required if key not in columns]:
        text = _(
            "No column was recognised for: %(names)s. The table's columns are: %(headings)s.",
            names=", ".join(missing),
            headings=", ".join(filter(None, heading[:20])),
        )
        raise UnknownHeadings(text)
    body = []
    for number, cells in rows[at + 1 :]:
        if any(cells[len(heading) :]):
            raise InputError(
                _(
                    "Row %(row)s has more cells than there are headings. "
                    "If commas are decimal marks, separate the columns with semicolons or tabs.",
                    row=number,
                )
            )
        own = {key: as_meant(cells[c.index]) if c.index < len(cells) else "" for key, c in columns.items()}
        for key, cell in own.items():
            if is_spreadsheet_error(cell):
                raise InputError(not_a_number(number, columns[key], cell))
        if cells != heading and any(own.values()):
            body.append((number, own))
    if not body:
        raise InputError(_("The table has no rows below its headings."))
    return Listing(columns, body, [column.heading for key, column in found if not key])
