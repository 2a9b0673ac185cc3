"""Lists of records, whose headings are known beforehand and whose cells may all be words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from metrology.messages import InputError
from metrology.messages import message as _
from tabular.cells import read_cells
from tabular.numbers import is_spreadsheet_error
from tabular.table import Column, column_of, not_a_number, plain
from tabular.writing import as_meant

_LOOKED_AT = 50


@dataclass(frozen=True)
class Listing:
    columns: dict[str, Column]
    rows: list[tuple[int, dict[str, str]]]  # its number in the file, and its cells by key
    unused: list[str]  # headings of the other columns


def read_list(data: bytes, headings: Mapping[str, Sequence[str]], required: Sequence[str]) -> Listing:
    """`headings` has each key's spellings, the usual one first. The row that has the most of them is the heading."""
    rows = read_cells(data, wants_numbers=False)
    keys = {plain(word): key for key, words in headings.items() for word in words}

    def known(cells: list[str]) -> list[tuple[str | None, Column]]:
        columns = [column_of(index, text) for index, text in enumerate(cells) if text]
        return [(keys.get(plain(column.heading)) or keys.get(plain(column.name)), column) for column in columns]

    if not rows:
        raise InputError(_("The file is empty."))
    at = max(range(min(len(rows), _LOOKED_AT)), key=lambda n: len({key for key, _column in known(rows[n][1]) if key}))
    found, heading = known(rows[at][1]), rows[at][1]
    columns = {key: column for key, column in found if key}
    for key, column in found:
        if key and column != columns[key]:
            raise InputError(_("Several columns could be “%(name)s”.", name=headings[key][0]))
    if missing := [headings[key][0] for key in required if key not in columns]:
        text = _(
            "No column was recognised for: %(names)s. The table's columns are: %(headings)s.",
            names=", ".join(missing),
            headings=", ".join(filter(None, heading[:20])),
        )
        raise InputError(text)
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
