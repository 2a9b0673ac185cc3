"""Finds the row of headings, below whatever titles, notes and settings a file begins with."""

import re
from statistics import median

from tabular.numbers import is_blank, is_meant_as_number
from tabular.times import is_moment

_LOOKED_AT = 400
_BARE_UNIT = re.compile(r"[(\[]\D*[)\]]|[°º][CF]|[kMm]?[ΩΩ]|ohms?|m?[KAV]|Ω/Ω|%|s|C|[-–—]|[ydmhs:/ -]{5,}|")

Cells = list[str]


def is_value(text: str) -> bool:
    return bool(text) and (is_meant_as_number(text) or is_moment(text) or text.casefold() in ("nan", "n/a"))


def _filled(cells: Cells) -> int:
    return sum(map(bool, cells))


def is_unit_row(cells: Cells, headings: Cells) -> bool:
    return _filled(headings) >= _filled(cells) and all(map(_BARE_UNIT.fullmatch, cells))


def _share_of_values(rows: list[Cells]) -> float:
    return sum(is_value(cell) for cells in rows for cell in cells) / max(sum(map(_filled, rows)), 1)


def _could_head(cells: Cells, below: list[Cells]) -> bool:
    """Words above values, over more than half of the width. A logger's channel numbers may be among the words."""
    if below and is_unit_row(below[0], cells):
        below = below[1:]
    if not below or not any(map(is_value, below[0])) or _filled(cells) * 2 <= median(map(_filled, below)):
        return False
    if not any(map(is_value, cells)):
        return True
    over_values = [text for text, under in zip(cells, below[0], strict=False) if text and is_value(under)]
    begins_with_a_word = bool(over_values) and not is_value(over_values[0]) and not is_blank(over_values[0])
    return begins_with_a_word and all(text.isdecimal() for text in cells if is_value(text))


def heading_row(rows: list[Cells]) -> int | None:
    """A later row of words takes over only if what came before it was a preamble, so no readings are ever dropped."""
    rows, found = rows[:_LOOKED_AT], None
    for at, cells in enumerate(rows):
        below = rows[at + 1 : at + 6]
        belongs = found is not None and (cells == rows[found] or (at == found + 1 and is_unit_row(cells, rows[found])))
        if belongs or not _could_head(cells, below):
            continue
        if found is None or _filled(cells) > max(map(_filled, rows[found:at])):
            found = at
        elif not any(map(is_value, cells)):
            before = _share_of_values(rows[found + 1 : at])
            found = at if before < 0.7 and before < _share_of_values(below) else found
    return found
