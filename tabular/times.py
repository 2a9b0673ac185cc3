"""Dates and times as loggers, spreadsheets and people spell them."""

import datetime as dt
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise

from metrology.messages import InputError
from metrology.messages import message as _

ORDERS = ("dmy", "mdy")

_MONTH_NAMES = (
    "january enero|february febrero|march marzo|april abril|may mayo|june junio|july julio|august agosto|"
    "september septiembre setiembre|october octubre|november noviembre|december diciembre"
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES.split("|"), 1)
    for name in names.split()
    for length in (3, 4, None)
}
_CLOCK = (
    r"(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,:](\d{1,9}))?)?"
    r"(?:\s*([ap])\.?\s?m\.?)?(?:\s*(z|utc|gmt|[-+]\d\d:?\d\d))?"
)
_STAMP = re.compile(rf"(?:(.*?\w\.?)(?:,?\s+|t))??{_CLOCK}", re.IGNORECASE)
_NUMERIC_DATE = re.compile(r"(\d{1,4})([-/.])(\d{1,2})\2(\d{1,4})")
_ISO = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d")
_UNIFORM_COLUMN = re.compile(r"(?:[\d/.-]{6,10}+ \d\d:\d\d:\d\d\n)++", re.ASCII)
_WEEKDAY = re.compile(
    r"(mon|tue|wed|thu|fri|sat|sun|lunes|martes|mi[eé]rcoles|jueves|viernes|s[aá]bado|domingo)[a-z]*\.?,?\s+"
)

Moment = dt.datetime | dt.time


class AmbiguousDates(InputError):
    """Only a person knows whether the day or the month comes first."""


def _year(text: str) -> int:
    return int(text) if len(text) > 2 else int(text) + (2000 if int(text) < 70 else 1900)


@lru_cache(4096)
def _readings(text: str) -> dict[str, dt.date]:
    """The date that `text` is under each order that makes sense of it."""
    text = _WEEKDAY.sub("", text.strip().casefold(), count=1)
    candidates: dict[str, tuple[int, int, int]] = {}
    if numeric := _NUMERIC_DATE.fullmatch(text):
        first, mark, second, third = numeric.groups()
        if len(first) == 4:
            candidates = dict.fromkeys(ORDERS, (int(first), int(second), int(third)))
        elif len(third) in (2, 4):
            candidates = {
                "dmy": (_year(third), int(second), int(first)),
                "mdy": (_year(third), int(first), int(second)),
            }
            if mark == "." and int(second) <= 12:  # nobody writes the month first with points
                candidates["mdy"] = candidates["dmy"]
    else:
        parts = re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=\d)(st|nd|rd|th)\b|\b(de|del|of)\b", " ", text))
        months, numbers = [_MONTHS[p] for p in parts if p in _MONTHS], [p for p in parts if p.isdecimal()]
        if (len(parts), len(months), len(numbers)) == (3, 1, 2):
            day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
            candidates = dict.fromkeys(ORDERS, (_year(year), months[0], int(day))) if len(year) in (2, 4) else {}
    dates = {}
    for order, (year_number, month, day_number) in candidates.items():
        with suppress(ValueError, OverflowError):
            dates[order] = dt.date(year_number, month, day_number)
    return dates


def _clock(found: re.Match[str]) -> dt.time | None:
    hours, minutes, seconds, fraction, half, zone = found.groups()[1:]
    hour = int(hours)
    if half:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if half in "pP" else 0)
    micro = int(fraction[:6].ljust(6, "0")) if fraction else 0
    try:
        offset = zone and (dt.UTC if zone.isalpha() else dt.time.fromisoformat(f"00:00{zone}").tzinfo)
        return dt.time(hour, int(minutes), int(seconds or 0), micro, offset or None)
    except ValueError:
        return None


def _read_uniform(texts: Sequence[str], column: str, order: str | None) -> list[Moment | None] | None:
    """A whole column at once, if every cell is a date in figures, a space and a 24-hour time."""
    if not _UNIFORM_COLUMN.fullmatch("\n".join(texts) + "\n"):
        return None
    days = list(dict.fromkeys(text[:-9] for text in texts))
    order = _order(days, order, column)
    try:
        iso = {day: _readings(day)[order].isoformat() for day in days}
        return [dt.datetime.fromisoformat(iso[text[:-9]] + text[-9:]) for text in texts]
    except (KeyError, ValueError):
        return None


def _split(text: str) -> tuple[str, dt.time | None] | None:
    """The date's text, which may be empty, and the time of day. None if it is neither."""
    if len(text) > 60:
        return None
    if stamp := _STAMP.fullmatch(text):
        day, clock = stamp[1] or "", _clock(stamp)
        return (day, clock) if clock and (not day or _readings(day)) else None
    return (text, None) if _readings(text) else None


def is_iso(text: str) -> bool:
    return bool(_ISO.match(text))


def is_moment(text: str) -> bool:
    return _split(text) is not None


def _order(days: Sequence[str], given: str | None, column: str) -> str:
    possible = [order for order in ORDERS if all(order in _readings(day) for day in days)]
    if given or not possible:
        return given or max(ORDERS, key=lambda order: sum(order in _readings(day) for day in days))
    if doubtful := next((day for day in days if len({_readings(day)[order] for order in possible}) > 1), None):
        raise AmbiguousDates(
            _("Column “%(column)s”: does “%(text)s” have the day first, or the month?", column=column, text=doubtful)
        )
    return possible[0]


def read_times(texts: Sequence[str], rows: Sequence[int], column: str, order: str | None = None) -> list[Moment | None]:
    """A blank cell is None. One order of day and month holds for the whole column."""
    if all(map(_ISO.match, texts)):
        with suppress(ValueError):
            return list(map(dt.datetime.fromisoformat, texts))
    if uniform := _read_uniform(texts, column, order):
        return uniform
    parts = list(map(_split, texts))
    order = _order(list(dict.fromkeys(part[0] for part in parts if part and part[0])), order, column)
    moments: list[Moment | None] = []
    for row, text, part in zip(rows, texts, parts, strict=True):
        day = _readings(part[0]).get(order) if part and part[0] else None
        if text and (part is None or (part[0] and day is None)):
            raise InputError(
                _(
                    "Row %(row)s, column “%(column)s”: “%(text)s” is not a date or time like the others.",
                    row=row,
                    column=column,
                    text=text[:40],
                )
            )
        clock = part[1] if part else None
        moments.append(dt.datetime.combine(day, clock or dt.time()) if day else clock)
    return moments


def from_day_count(days: str) -> dt.datetime | None:
    """To the nearest second, which is about all that a spreadsheet saves of it."""
    seconds = round(float(days) * 86400)
    return dt.datetime.fromisoformat("1899-12-30") + dt.timedelta(seconds=seconds) if 0 < seconds < 1e10 else None


def elapsed_seconds(moments: Sequence[Moment | None]) -> list[float] | None:
    """From the first. None unless every row has a time. A clock without a date is taken to run past midnight."""
    stamps = [moment for moment in moments if isinstance(moment, dt.datetime)]
    if stamps and len(stamps) == len(moments) and len({stamp.tzinfo is None for stamp in stamps}) == 1:
        return [(stamp - stamps[0]).total_seconds() for stamp in stamps]
    clocks = [m.hour * 3600 + m.minute * 60 + m.second + m.microsecond / 1e6 for m in moments if isinstance(m, dt.time)]
    if not clocks or len(clocks) < len(moments):
        return None
    elapsed = [0.0]
    for earlier, later in pairwise(clocks):
        elapsed.append(elapsed[-1] + (later - earlier) % 86400)
    return elapsed
