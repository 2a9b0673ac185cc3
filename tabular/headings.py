"""Finds the row of headings, below whatever titles, notes and settings a file begins with."""

import re
from functools import lru_cache
from itertools import accumulate
from statistics import median

from tabular.numbers import is_blank, is_meant_as_number
from tabular.times import is_moment
from tabular.units import known_unit, seconds_in

UNIT_HEADINGS = ("unit", "units", "unidad", "unidades", "einheit")
_LOOKED_AT = 400
_BARE_UNIT = re.compile(r"[(\[]\D*[)\]]|[°º][CF]|[kMm]?[ΩΩ]|ohms?|m?[KAV]|Ω/Ω|%|s|C|[-–—]|[ydmhs:/ -]{5,}|")
_PROCESSING = re.compile(
    r"avg|average|mean|smp|sample|min|max|tot|total|std|inst(ant)?(aneous)?|moment|media|promedio|muestra",
    re.IGNORECASE,
)
_TIME_WORD = re.compile(r"time|date|fecha|hora|zeit|datum", re.IGNORECASE)
_TIME_FORMAT = re.compile(r"[(\[]?[ydmhsa]+(?:[:/. -][ydmhsa]+)+[)\]]?", re.IGNORECASE)
_SPELT_OUT = re.compile(r"(?!deg)[a-z]{3,}", re.IGNORECASE)
_BRACKETS = re.compile(r"\(([^()]*)\)|\[([^\[\]]*)\]")
_BESIDE_UNIT = re.compile(r"[,;±]|^(?:in|en) |\sk ?=|^[^\W\d]{2}[\w .]*\s(?=m?[°º])")
_LAST_UNIT = re.compile(r"(.+?)\s*(?:\(([^()]*)\)|\[([^\[\]]*)\]|\s/\s*(\S+))")
_SYMBOL = r"m?Â?[°º˚] ?[CF]|[*'’?\ufffd][CF]|[℃℉]|[kmµμ]?[ΩΩ](?:/[ΩΩ])?|%(?: ?(?i:rh|hr|rf))?"
_WORD = r"(?i:deg(?:rees?)?[ _.]?[CF]|fahrenheit|celsius|(?:mill?i)?kelvin|[km]?ohms?)|[mµμu][KV]|mA|ppm"
_LOOSE_UNIT = re.compile(
    rf"(?:[\s,;:/_-]+(?:(?:in|en) )?({_SYMBOL}|{_WORD})|({_SYMBOL}))(?![^\W_])"
    r"|(?:\s(?:(?:in|en) )?(K)|(?:,\s*|/)([CFK]|s|ms|sec|min|h))(?= ?\0*$)"
    r"|(?<=[a-z\d])(Deg(?:rees)?[CF]|Fahrenheit|Celsius|Kelvin)$"
)
_CONDITION = re.compile(r"(?:\bat |\ba |@ ?)[-−+]?[\d.,]+ ?(?:[°º][CF]|mA)")  # R at 0 °C is not in °C
_LETTER_UNIT = re.compile(r"(t|temp[a-z]*\d*)(?:[ _]|(?-i:(?<=[a-z])(?=[CF])))([CFK])", re.IGNORECASE)

Cells = list[str]


def name_and_unit(heading: str) -> tuple[str, str]:
    """A known unit counts wherever it stands. Failing that, whatever is in brackets at the end."""

    def without(start: int, end: int) -> str:
        rest = heading[end:] if _BRACKETS.sub("", heading[end:]).strip() else ""
        return " ".join(f"{heading[:start]} {rest}".split()).strip(" ,;:") or heading

    masked = _CONDITION.sub(lambda found: "\0" * len(found[0]), heading)
    loose = _LOOSE_UNIT.search(_BRACKETS.sub(lambda found: "\0" * len(found[0]), masked))
    for found in reversed(list(_BRACKETS.finditer(heading))):
        inside = _CONDITION.sub("…", found[1] or found[2] or "").strip()
        for part in (inside, *map(str.strip, _BESIDE_UNIT.split(inside))):
            # A lone letter is more often a probe or a type of thermocouple, if the unit stands elsewhere.
            is_letter = len(part) == 1 and part.isascii() and part.isalpha()
            if known_unit(part) and (not is_letter or (part == inside and not loose)):
                return without(*found.span()), part
    if loose and loose[0] != heading:
        return without(*loose.span()), next(filter(None, loose.groups()))
    if last := _LAST_UNIT.fullmatch(heading):
        return last[1], (last[2] or last[3] or last[4] or "").strip()
    if lettered := _LETTER_UNIT.fullmatch(heading):
        return heading, lettered[2].upper()
    return heading, heading if known_unit(heading) in ("°F", "K") and len(heading) > 1 else ""


@lru_cache(4096)  # each cell of a file's top is asked about many times
def is_value(text: str) -> bool:
    return bool(text) and (is_meant_as_number(text) or is_moment(text) or text.casefold() in ("nan", "n/a"))


def _filled(cells: Cells) -> int:
    return sum(map(bool, cells))


def is_unit_row(cells: Cells, headings: Cells) -> bool:
    return _filled(headings) >= _filled(cells) and all(map(_BARE_UNIT.fullmatch, cells))


def _is_unit(text: str) -> bool:
    bare = text.strip("()[] ")
    return bool(bare and (known_unit(bare) or seconds_in(bare) or _BARE_UNIT.fullmatch(text)))


def stacked_headings(rows: list[Cells]) -> dict[int, tuple[int, Cells]]:
    """For each row of names with rows of units or of processing below it: where its values begin, and its units."""
    found, top = {}, 0
    for end, values in enumerate(rows[:_LOOKED_AT]):
        if not any(map(is_value, values)):
            continue
        stack, top = range(max(top, end - 6), end), end + 1
        figures = [at for at, text in enumerate(values) if is_meant_as_number(text)]
        above = {n: [rows[n][at] for at in figures if at < len(rows[n]) and rows[n][at]] for n in stack[1:]}
        others = [n for n, own in above.items() if sum(bool(_PROCESSING.fullmatch(t)) for t in own) * 2 > len(own)]
        others = [n for n in others if _filled(rows[n]) < _filled(rows[n - 1])]
        units = [n for n, own in above.items() if _are_units(own, rows[n], rows[n - 1])]
        if others and not units:  # the stack is certain, so a few known units are enough
            units = [n for n, own in above.items() if any(known_unit(text) and len(text) > 1 for text in own)]
        if not units and not others:
            continue
        first = min(units + others)
        width = max(len(values), _filled(rows[first - 1]))
        names = [n for n in range(stack[0], first) if _filled(rows[n]) <= width]
        at = max(names, key=lambda n: (len(set(rows[n]) - {""}), n))
        is_named_above = first in units and _has_names_over_signs(rows[at], rows[first])
        if is_named_above or _filled(rows[at]) >= max(_filled(rows[n]) for n in range(first, end)):
            found[at] = end, rows[units[0]] if units else []
    return found


def _own_or_left(left: str, own: str) -> str:
    return own or left


def joined_headings(upper: Cells, lower: Cells) -> Cells:
    """Names that repeat are told apart by the row above, in which a merged cell covers those to its right."""
    repeated = [at for at, text in enumerate(lower) if text and lower.count(text) > 1 and text.casefold() != "unit"]
    groups = list(accumulate(upper + [""] * len(lower), _own_or_left))
    is_told_apart = len({(groups[at], lower[at]) for at in repeated}) == len(repeated)
    if not repeated or not is_told_apart or _filled(upper) < 2 or any(map(is_value, upper)):
        return lower
    return [
        " ".join(dict.fromkeys(filter(None, (group, text)))) if text or own else ""
        for group, own, text in zip(groups, upper + [""] * len(lower), lower, strict=False)
    ]


def _has_names_over_signs(upper: Cells, lower: Cells) -> bool:
    """A name over each unit, where the lower row begins with the time's heading, its format or the word “unit”."""
    if len(lower) < 2 or len(upper) != len(lower) or not all(upper[1:]) or not all(map(known_unit, lower[1:])):
        return False
    is_time = not upper[0] and _TIME_WORD.search(lower[0])
    return bool(is_time or _TIME_FORMAT.fullmatch(lower[0]) or lower[0].casefold().rstrip(":") in UNIT_HEADINGS)


def _are_units(over_figures: Cells, cells: Cells, above: Cells) -> bool:
    """Columns may be named A, K, celsius or seconds, so those alone do not make a row of units."""
    if is_unit_row(cells, above) or cells[:2] == ["TS", "RN"]:  # Campbell's time stamp and record number
        return True
    if _has_names_over_signs(above, cells):
        return True
    if any(map(_TIME_WORD.search, cells)) and not any(map(_TIME_WORD.search, above)):
        return False
    own = [text for text in over_figures if text.upper() not in ("RN", "NO.", "#")]
    has_gap = _filled(cells) < _filled(above)
    sure = any(_is_unit(text) and len(text) > 1 and (has_gap or not _SPELT_OUT.fullmatch(text)) for text in own)
    return sure and sum(map(_is_unit, own)) * 2 > len(own)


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
