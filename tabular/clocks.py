"""A log's times: from dates and clocks, a spreadsheet's day counts, Unix time, or the time since its start."""

import datetime as dt
import re
from contextlib import suppress
from itertools import pairwise

from metrology.messages import InputError, Message
from metrology.messages import message as _
from tabular.numbers import decimal_text, is_blank
from tabular.table import Column, Table, plain
from tabular.times import HALF_OF_DAY, Moment, from_day_count, is_day_count, is_moment, read_times
from tabular.units import known_unit, seconds_in

_HEADINGS = re.compile(
    r"(date(and)?)?time(stamp)?|date|stamp|fecha(y?hora)?|hora|datum(uhr)?(zeit)?|(uhr)?zeit|xvalue|epoch|unix(time)?|"
    r"(elapsed|rel(ative)?|run|test|log|up)time|(time)?elapsed|timer|duration|duracion|tiempo(transcurrido)?|transcurrido|temps"
)
_MIDNIGHT = re.compile(r"(?<=\d)[ T](0?0:00(:00)?|12:00(:00)?\s?a\.?\s?m\.?)$", re.IGNORECASE)
_MINUTES_AND_SECONDS = re.compile(r"(?<![h:])\b(mm?|min):(ss?|sec|seg)\b", re.IGNORECASE)
_STOPWATCH = re.compile(r"(\d{1,4}):([0-5]\d):([0-5]\d(?:[.,]\d+)?)")
_RUN_TOGETHER = re.compile(r"(20\d\d)([01]\d)([0-3]\d)([0-2]\d)([0-5]\d)([0-5]\d)")
_START = re.compile(r"date|time|fecha|hora|start(ed)?(date|time)?|(fechade|horade)?inicio")
_PARTS = {  # the form of its cells, and its headings
    "year": (r"(19|20)?\d\d", "year", "año", "jahr", "yyyy"),
    "month": (r"[01]?\d", "month", "mes", "monat"),
    "day": (r"[0-3]?\d", "day", "día", "tag", "dd"),
    "hour": (r"[01]?\d|2[0-3]", "hour", "hours", "hora", "stunde", "hh", "hr", "h"),
    "minute": (r"[0-5]?\d", "minute", "minutes", "minuto", "min"),
    "second": (r"[0-5]?\d([.,]\d+)?", "second", "seconds", "segundo", "sekunde", "sec", "seg", "ss", "s"),
}
_FRACTIONS = {"ms": 3, "us": 6}  # of a second, in the column after a clock
_SAMPLE = 200


def sample_of(table: Table, column: Column) -> list[str]:
    stride = max(1, len(table.rows) // _SAMPLE)
    filled = [text for _n, cells in table.rows[::stride] if not is_blank(text := cells[column.index])]
    return filled or [text for text in table.texts(column) if not is_blank(text)][:_SAMPLE]


def _has_stamps(sample: list[str]) -> bool:
    return sum(map(is_moment, sample)) * 2 > len(sample)


def _has_halves(sample: list[str]) -> bool:
    return bool(sample) and all(map(HALF_OF_DAY.fullmatch, sample))


def _has_long_hours(sample: list[str]) -> bool:
    """A stopwatch's, which runs on past 24:00:00."""
    found = [_STOPWATCH.fullmatch(text) for text in sample]
    return all(found) and sum(bool(one and int(one[1]) > 23) for one in found) > 1


def _name_and_step(column: Column) -> tuple[str, float | None]:
    """Without its unit of time, and the seconds in that unit."""
    if step := seconds_in(column.unit):
        return plain(column.name), step
    *words, last = re.split(r"[\s_/-]+|(?<=[a-z])(?=[A-Z])", column.name)
    if words and plain("".join((*words[1:], last))).startswith("since") and (step := seconds_in(words[0])):
        return "elapsed", step
    if (step := seconds_in(last)) and (words or len(last) > 3 or last in ("s", "ms", "sec")):
        return plain("".join(word for word in words if word not in ("in", "en"))), step
    return plain(column.name), 1.0 if plain(column.name) == "xvalue" else None


def _parts(table: Table) -> list[list[Column]]:
    """Where each has a column: a date's year, month and day, and a clock's hour, minute and perhaps second."""
    found = {
        part: column
        for part, (form, *names) in _PARTS.items()
        for column in table.columns
        if column.heading.casefold() in names and all(re.fullmatch(form, text) for text in sample_of(table, column))
    }
    groups = (("year", "month", "day"), 3), (("hour", "minute", "second"), 2)
    return [
        [found[part] for part in parts if part in found] if set(parts[:least]) <= set(found) else []
        for parts, least in groups
    ]


def _joined_parts(table: Table) -> dict[Column, list[str]]:
    def joined(cells: tuple[str, ...], mark: str) -> str:
        return mark.join(re.sub(r"^(?=\d\b)", "0", text) for text in cells) if all(cells) else ""

    found = {}
    for columns, mark in zip(_parts(table), "-:", strict=True):
        if columns:
            texts = [joined(cells, mark) for cells in zip(*map(table.texts, columns), strict=True)]
            found[columns[0]] = [re.sub(r"^(?=\d\d-)", "20", text) for text in texts]
    return found


def is_time_column(table: Table, column: Column) -> bool:
    is_part = any(column.heading.casefold() in names for names in _PARTS.values())
    if is_part and any(column in group for group in _parts(table)):
        return True
    sample = sample_of(table, column)
    if _has_stamps(sample) or _has_halves(sample) or _has_long_hours(sample):
        return True
    if column.heading == "us" and column.index and is_moment(table.rows[0][1][column.index - 1]):
        return True
    name, step = _name_and_step(column)
    figures = [float(number) for text in sample if (number := decimal_text(text))]
    if known_unit(column.unit) or len(figures) * 2 < len(sample):
        return False
    if _HEADINGS.fullmatch(name) or (step and not name):
        return True
    # “T min” is a least temperature, so any other heading needs its unit set apart, and figures that only rise.
    is_apart = seconds_in(column.unit) or column.name.endswith(("_s", "_ms", "_sec"))
    return bool(is_apart) and len(figures) > 1 and all(a < b for a, b in pairwise(figures))


def _start(table: Table) -> dt.datetime | None:
    """As the settings above the headings give it, if they leave no doubt."""
    settings = {plain(cells[0]): cells[1:3] for cells in table.preamble if _START.fullmatch(plain(cells[0]))}
    parts = dict.fromkeys(text for cells in settings.values() for text in cells if is_moment(text))
    with suppress(InputError):
        if ":" in (text := " ".join(parts)) and isinstance(start := read_times([text], [0], "")[0], dt.datetime):
            return start
    return None


def _since_start(table: Table, seconds: list[float | None]) -> list[Moment | None] | None:
    """Without a known start, as a clock that begins at 00:00:00."""
    known = [one for one in seconds if one is not None]
    if not known or max(map(abs, known)) > 4e9:
        return None
    is_unix = min(known) > 1e9
    start = dt.datetime.fromtimestamp(0, dt.UTC) if is_unix else _start(table)
    origin = start or dt.datetime.fromisoformat("2000-01-01")
    moments = [None if one is None else origin + dt.timedelta(seconds=one) for one in seconds]
    return [moment if start or not moment else moment.time() for moment in moments]


def _figures(table: Table, column: Column) -> list[float | None]:
    return [float(text) if text else None for text in table.numbers(column)]


def _counted(table: Table, columns: list[Column], notes: list[Message]) -> list[Moment | None] | None:
    for column in columns:
        step, first = _name_and_step(column)[1], float(decimal_text(sample_of(table, column)[0]) or 0)
        if step := step or (1.0 if 1e9 < first < 4e9 else 0.001 if 1e12 < first < 4e12 else None):
            return _since_start(table, [one and one * step for one in _figures(table, column)])
    notes.append(
        _(
            "The column “%(column)s” has no unit, so it gives no times. Head it like “Time (s)” or “Time (min)”.",
            column=columns[0].heading,
        )
    )
    return None


def _stamped(
    table: Table, texts: dict[Column, list[str]], order: str | None, notes: list[Message]
) -> list[Moment | None]:
    """From the first column with times, joined to its date, its AM or PM, or its fraction if those stand apart."""
    samples = {c: [text for text in own[:: len(own) // _SAMPLE + 1] if not is_blank(text)] for c, own in texts.items()}
    has_clock = [c for c in texts if any(":" in text for text in samples[c])]
    if len(has_clock) > 1:  # a spreadsheet's date may come with a midnight that means nothing
        has_clock = [c for c in has_clock if not all(map(_MIDNIGHT.search, samples[c]))] or has_clock
    only_dates = [c for c in texts if c not in has_clock]
    main = (has_clock or only_dates)[0]
    own = texts[main]
    if fractions := table.find("fractional seconds"):
        digits = [(decimal_text(text) or "").partition(".")[2] for text in table.texts(fractions[0])]
        own = [f"{text}.{fraction}" if fraction else text for text, fraction in zip(own, digits, strict=True)]
    for following in (c for c in table.columns if c.index == main.index + 1 and has_clock):
        cells = zip(own, table.texts(following), strict=True)
        if _has_halves(sample_of(table, following)):
            own = [f"{text} {half}".strip() for text, half in cells]
        elif (places := _FRACTIONS.get(following.heading)) and all(
            text.isdecimal() and len(text) <= places for text in table.texts(following)
        ):
            own = [f"{text}.{part.zfill(places)}" if re.search(r":\d\d:\d\d$", text) else text for text, part in cells]
    if has_clock and only_dates and all(re.fullmatch(r"\D*\d\d?:[\d:.,]+\D*", text) for text in samples[main]):
        days = (_MIDNIGHT.sub("", day) for day in texts[only_dates[0]])
        own = [f"{day} {clock}".strip() for day, clock in zip(days, own, strict=True)]
        main = only_dates[0]
    own = ["" if len(text) < 5 and is_blank(text) else text for text in own]
    return read_times(own, table.row_numbers, main.heading, order, notes)


def log_times(
    table: Table, columns: list[Column], order: str | None, notes: list[Message]
) -> list[Moment | None] | None:
    """`columns` are those that pass `is_time_column`. Adds to `notes`."""
    stamps, counts, joined = _joined_parts(table), [], [column for group in _parts(table) for column in group]
    for column in (column for column in columns if column not in joined):
        sample, has_unit = sample_of(table, column), _name_and_step(column)[1]
        if not sample or _has_halves(sample):
            continue
        if _MINUTES_AND_SECONDS.search(f"{column.heading} {column.unit}") and sample[0].count(":") == 1:
            matches = [re.fullmatch(r"(\d+):(\d\d(?:[.,]\d+)?)", text) for text in table.texts(column)]
            return _since_start(table, [p and int(p[1]) * 60 + float(p[2].replace(",", ".")) for p in matches])
        if _has_long_hours(sample) and not any(_has_stamps(sample_of(table, c)) for c in columns if c != column):
            matches = [_STOPWATCH.fullmatch(text) for text in table.texts(column)]
            seconds = [p and int(p[1]) * 3600 + int(p[2]) * 60 + float(p[3].replace(",", ".")) for p in matches]
            return _since_start(table, seconds)
        if _has_long_hours(sample):
            continue
        if _has_stamps(sample):
            stamps[column] = table.texts(column)
        elif not has_unit and all(map(_RUN_TOGETHER.fullmatch, sample)):
            stamps[column] = [_RUN_TOGETHER.sub(r"\1-\2-\3 \4:\5:\6", text) for text in table.texts(column)]
        elif not has_unit and is_day_count(sample):
            stamps[column] = [str(days and from_day_count(days)) if days else "" for days in table.numbers(column)]
        elif not has_unit and stamps and all(0 <= float(decimal_text(text) or 1) < 1 for text in sample):
            days = _figures(table, column)  # a spreadsheet's clock that has lost its format
            stamps[column] = [
                "" if one is None else str(dt.timedelta(seconds=round(one * 86400) % 86400)) for one in days
            ]
        else:
            counts.append(column)
    return _stamped(table, stamps, order, notes) if stamps else _counted(table, counts, notes) if counts else None
