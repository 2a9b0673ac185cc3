"""Dates and times as loggers, spreadsheets and people spell them."""

import datetime as dt
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import accumulate, pairwise
from statistics import median

from metrology.messages import InputError, Message
from metrology.messages import message as _
from tabular.numbers import decimal_text

ORDERS = ("dmy", "mdy", "ymd")

_MONTH_NAMES = (
    "january enero januar janvier janeiro gennaio|february febrero februar février fevereiro|"
    "march marzo märz mrz mars março|april abril avril|may mayo mai maio maggio|june junio juni juin junho giugno|"
    "july julio juli juillet julho luglio|august agosto août|september septiembre setiembre septembre setembro|"
    "october octubre oktober octobre outubro ottobre|november noviembre novembre novembro|"
    "december diciembre dezember décembre dezembro"
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES.split("|"), 1)
    for name in names.split()
    for length in (3, 4, 5, None)
    if name[:length] != "jui"
}
_MORNING = r"a\.?\s?m\.?|vorm\.?|π\.?μ\.?|上午|午前|오전"
_AFTERNOON = r"p\.?\s?m\.?|nachm\.?|μ\.?μ\.?|下午|午後|오후"
HALF_OF_DAY = re.compile(rf"{_MORNING}|{_AFTERNOON}", re.IGNORECASE)
_CLOCK = (
    r"(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,:](\d{1,24}))?)?"
    rf"(?:\s*({_MORNING}|{_AFTERNOON}))?(?:\s*(z|utc|gmt|[-+]\d\d:?\d\d))?"
)
_STAMP = re.compile(rf"(?:(.*?\w\.?)(?:,?\s+(?:-\s+)?|[t_,]))??{_CLOCK}", re.IGNORECASE)
_HALF_FIRST = re.compile(rf"(?<!\S)({_MORNING}|{_AFTERNOON})\s*(\d\d?:[\d:.]+)$", re.IGNORECASE)
_CLOCK_FIRST = re.compile(rf"(?P<clock>{_CLOCK}),?\s+(?P<day>.{{6,}})", re.IGNORECASE)
_RESPELLINGS = [  # to a clock with colons, after the date and a space
    (re.compile(pattern, re.IGNORECASE), respelt)
    for pattern, respelt in (
        (r"^'", ""),
        (r"^((?:19|20)\d\d)(\d\d)(\d\d)[ t_-](\d\d):?(\d\d):?(\d\d)", r"\1-\2-\3 \4:\5:\6"),
        (r"^(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일] ?", r"\1-\2-\3 "),
        (r"^(\d{1,4})\. ?(\d\d?)\. ?(\d{1,4})\.?(?= |$)", r"\1.\2.\3"),
        (r"^(\S{8,10})[ _t](\d\d?)([.-])(\d\d)\3(\d\d)\b", r"\1 \2:\4:\5"),
        (r"^(\S{8,11})[-:](?=\d\d:\d\d:\d\d)", r"\1 "),
        (r"(?<= )(\d\d?)h(\d\d)$", r"\1:\2"),
        (r" (at|a las?|um|à)(?= \d)|(?<=\d) (uhr|hrs?\.?|h|(?-i:[A-Z]{1,2}[SDE]T))$", ""),
        (r"^(\D+ \d\d?) (\d\d:[\d:.]+) (\d{4})$", r"\1 \3 \2"),
        (r"(?<=:\d\d) ?([ap])$", r" \1m"),
    )
]
_NUMERIC_DATE = re.compile(r"(\d{1,4})([-/.])(\d{1,2})\2(\d{1,4})")
_ISO = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d")
_UNIFORM_COLUMN = re.compile(r"(?:[\d/.-]{6,10}+ \d\d:\d\d:\d\d\n)++", re.ASCII)
_WEEKDAY = re.compile(
    r"(mon|tue|wed|thu|fri|sat|sun|lunes|martes|mi[eé]rcoles|jueves|viernes|s[aá]bado|domingo)[a-z]*\.?,?\s+"
)

Moment = dt.datetime | dt.time


class AmbiguousDates(InputError):
    """Only a person knows whether the day or the month comes first, or the year."""

    orders: Sequence[str] = ORDERS  # those that are possible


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
        if len(first) == 2 and (len(third) == 2 or (len(third) == 1 and mark == "/")):
            candidates["ymd"] = (_year(first), int(second), int(third))
    else:
        parts = re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=\d)(st|nd|rd|th)\b|\b(de|del|of)\b", " ", text))
        months, numbers = [_MONTHS[p] for p in parts if p in _MONTHS], [p for p in parts if p.isdecimal()]
        if (len(parts), len(months), len(numbers)) == (3, 1, 2):
            day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
            candidates = dict.fromkeys(ORDERS, (_year(year), months[0], int(day))) if len(year) in (2, 4) else {}
            if len(day) == len(year) == 2 and parts[1] in _MONTHS:
                candidates["ymd"] = (_year(day), months[0], int(year))
    dates = {}
    for order, (year_number, month, day_number) in candidates.items():
        with suppress(ValueError, OverflowError):
            dates[order] = dt.date(year_number, month, day_number)
    return dates


def _clock(found: re.Match[str]) -> dt.time | None:
    hours, minutes, seconds, fraction, half, zone = found.groups()[1:]
    hour = int(hours)
    if half:
        if hour > 12:  # Spanish and Japanese clocks may have 00:15 for 12:15
            return None
        hour = hour % 12 + (12 if re.fullmatch(_AFTERNOON, half, re.IGNORECASE) else 0)
    micro = int(fraction[:6].ljust(6, "0")) if fraction else 0
    try:
        offset = zone and (dt.UTC if zone.isalpha() else dt.time.fromisoformat(f"00:00{zone}").tzinfo)
        return dt.time(hour, int(minutes), int(seconds or 0), micro, offset or None)
    except ValueError:
        return None


def _read_uniform(texts: Sequence[str], order: str | None) -> list[Moment | None] | None:
    """A whole column at once, if every cell is a date in figures, a space and a 24-hour time, and none is in doubt."""
    if not _UNIFORM_COLUMN.fullmatch("\n".join(texts) + "\n"):
        return None
    days = list(dict.fromkeys(text[:-9] for text in texts))
    if not order:
        if len(possible := _possible(days)) != 1:
            return None
        order = possible[0]
    try:
        iso = {day: _readings(day)[order].isoformat() for day in days}
        return [dt.datetime.fromisoformat(iso[text[:-9]] + text[-9:]) for text in texts]
    except (KeyError, ValueError):
        return None


def _split(text: str) -> tuple[str, dt.time | None] | None:
    """The date's text, which may be empty, and the time of day. None if it is neither."""
    if len(text) > 60:
        return None
    if (found := _split_as_spelt(text)) or len(text) < 6 or decimal_text(text):
        return found
    for pattern, respelt in _RESPELLINGS:
        text = pattern.sub(respelt, text)
    return _split_as_spelt(text.strip())


def _split_as_spelt(text: str) -> tuple[str, dt.time | None] | None:
    stamp = _STAMP.fullmatch(text)
    if ":" in text and not (stamp and (not stamp[1] or _readings(stamp[1]))):
        turned = f"{found['day']} {found['clock']}" if (found := _CLOCK_FIRST.fullmatch(text)) else text
        stamp = _STAMP.fullmatch(_HALF_FIRST.sub(r"\2 \1", turned))
    if stamp:
        day, clock = stamp[1] or "", _clock(stamp)
        return (day, clock) if clock and (not day or _readings(day)) else None
    return (text, None) if _readings(text) else None


def is_iso(text: str) -> bool:
    return bool(_ISO.match(text))


def is_moment(text: str) -> bool:
    return _split(text) is not None


def _possible(days: Sequence[str]) -> list[str]:
    """The orders that make sense of every day. Of those that come to the same, the first."""
    found: dict[tuple[dt.date, ...], str] = {}
    for order in ORDERS:
        if all(order in _readings(day) for day in days):
            found.setdefault(tuple(_readings(day)[order] for day in days), order)
    return list(found.values())


def _running_past_midnight(stamps: Sequence[tuple[str, dt.time | None]], orders: list[str]) -> list[str]:
    """The orders under which a log goes on at its own pace when the date changes."""
    timed = [(day, clock.hour * 3600 + clock.minute * 60) for day, clock in stamps if clock]
    within = [abs(b - a) for (day, a), (next_day, b) in pairwise(timed) if day == next_day]
    pace = min(max(3 * 3600, 1.5 * median(within or [0])), 13 * 3600)
    changes = [(day, next_day, b - a) for (day, a), (next_day, b) in pairwise(timed) if day != next_day]
    counts = {
        order: sum(
            abs((_readings(later)[order] - _readings(day)[order]).total_seconds() + step) <= pace
            for day, later, step in changes
        )
        for order in orders
    }
    return [order for order in orders if counts[order] == max(counts.values())]


def _order(stamps: Sequence[tuple[str, dt.time | None]], column: str, notes: list[Message] | None) -> str:
    days = list(dict.fromkeys(day for day, _clock in stamps))
    if not (possible := _possible(days)):
        return max(ORDERS, key=lambda order: sum(order in _readings(day) for day in days))
    if len(possible) == 1 or len(possible := _running_past_midnight(stamps, possible)) == 1:
        return possible[0]
    text = next(day for day in days if len({_readings(day)[order] for order in possible}) > 1)
    if not _NUMERIC_DATE.search(text):  # 17-Mar-26
        return possible[0]
    last = {order: max(_readings(day)[order] for day in days) for order in possible}
    # The custom: points go with the day first, and a short year comes last, unless the file would be newer otherwise.
    usual = [order for order in possible if order != "ymd" and not (order == "mdy" and "." in text and "dmy" in last)]
    this_year = dt.datetime.now(dt.UTC).year
    is_ahead = "ymd" in last and last["ymd"].year > this_year
    is_older = "ymd" in last and usual and last["ymd"] < last[usual[0]] and last[usual[0]].year <= this_year
    if len(usual) == 1 and ("ymd" not in last or is_ahead or is_older):
        if notes is not None:
            note = _(
                "Column “%(column)s”: “%(text)s” was read as %(date)s. If that is wrong, give the order of its dates.",
                column=column,
                text=text,
                date=_readings(text)[usual[0]],
            )
            notes.append(note)
        if notes is not None or (is_ahead and len(possible) == 2):
            return usual[0]
    doubt = AmbiguousDates(
        _("Column “%(column)s”: does “%(text)s” have the day first, the month or the year?", column=column, text=text)
        if "ymd" in possible
        else _("Column “%(column)s”: does “%(text)s” have the day first, or the month?", column=column, text=text)
    )
    doubt.orders = possible
    raise doubt


def read_times(
    texts: Sequence[str], rows: Sequence[int], column: str, order: str | None = None, notes: list[Message] | None = None
) -> list[Moment | None]:
    """A blank cell is None. One order of day, month and year holds for the whole column.

    With `notes`, a customary order is assumed where the file does not show it, and a note is added that says so.
    """
    if all(map(_ISO.match, texts)):
        with suppress(ValueError):
            return list(map(dt.datetime.fromisoformat, texts))
    if uniform := _read_uniform(texts, order):
        return uniform
    parts = list(map(_split, texts))
    order = order or _order([part for part in parts if part and part[0]], column, notes)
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


def is_day_count(texts: Sequence[str]) -> bool:
    """A spreadsheet's dates that have lost their format: days since 1899, here from 1982 to 2064."""
    return bool(texts) and all(30_000 < float(decimal_text(text) or 0) < 60_000 for text in texts)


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
    steps = [(later - earlier) % 86400 for earlier, later in pairwise(clocks)]
    if sum(step > 43200 for step in steps) > sum(0 < step <= 43200 for step in steps) + 1:  # the newest row is first
        steps = [step and step - 86400 for step in steps]
    return list(accumulate(steps, initial=0.0))
