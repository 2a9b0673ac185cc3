"""A table as channels of readings against time, whichever way its logger laid it out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from metrology.messages import InputError, Message
from metrology.messages import message as _
from tabular.numbers import decimal_text, is_blank, is_meant_as_number
from tabular.table import Column, Table, plain
from tabular.times import Moment, from_day_count, is_moment, read_times

_COUNTERS = re.compile(r"scan(sweep)?(number)?|record|index|indice|sample|muestra|registro|n|no|nr|num|numero|row|fila")
_BOOKKEEPING = re.compile(
    r"alarma?(output)?\d*|signature|firma|limit\d(high|low)|rangedigits|dispdigits|math|startgroup|terminal|"
    r"questionable|origin|fractionalseconds|chlabel"
)
_TIME_HEADINGS = re.compile(r"(date|time|timestamp|datetime|fecha|hora|fechayhora|fechahora)")
_UNIT_WORD = re.compile(r"[°º]?[CFK]|[OΩΩ](hms?)?|[RW]|m?V")
_MIDNIGHT = re.compile(r"(?<=\d)[ T](0?0:00(:00)?|12:00(:00)? AM)$")
_SAMPLE = 200


@dataclass(frozen=True)
class Channel:
    name: str
    unit: str
    values: Sequence[str | None]
    overloads: Sequence[int] = ()  # positions
    fault: InputError | None = None  # why it has no values, in a lenient reading


@dataclass(frozen=True)
class Log:
    rows: Sequence[int]  # each position's row in the file
    times: list[Moment | None] | None
    channels: list[Channel]
    labels: dict[str, list[str]] = field(default_factory=dict)  # columns of words, such as the step
    warnings: list[Message] = field(default_factory=list)


def _sample(table: Table, column: Column) -> list[str]:
    stride = max(1, len(table.rows) // _SAMPLE)
    filled = [text for _n, cells in table.rows[::stride] if not is_blank(text := cells[column.index])]
    return filled or [text for text in table.texts(column) if not is_blank(text)][:_SAMPLE]


def _is_numeric(sample: list[str]) -> bool:
    return sum(map(is_meant_as_number, sample)) * 2 >= len(sample)


def _is_day_count(column: Column, sample: list[str]) -> bool:
    """A spreadsheet's date that has lost its format: days since 1899, here from 1982 to 2064."""
    is_named = _TIME_HEADINGS.fullmatch(plain(column.heading))
    return bool(is_named and sample) and all(30_000 < float(decimal_text(text) or 0) < 60_000 for text in sample)


def _is_time(sample: list[str]) -> bool:
    return sum(map(is_moment, sample)) * 2 > len(sample)


def _is_counter(table: Table, column: Column) -> bool:
    named = column.heading == "#" or _COUNTERS.fullmatch(plain(column.name))
    unnamed_first = column == table.columns[0] and column.heading.startswith("#") and len(table.rows) > 2
    if not named and not unnamed_first:
        return False
    texts = table.texts(column)
    if not all(text.isdecimal() or (named and not text) for text in texts):
        return False
    return bool(named) or (int(texts[0]) <= 1 and all(int(text) == int(texts[0]) + at for at, text in enumerate(texts)))


def _times(table: Table, columns: list[Column], order: str | None) -> list[Moment | None] | None:
    """From the first column with times, joined to its date or its fraction of a second if those stand apart."""
    if not columns:
        return None
    has_clock = [c for c in columns if any(":" in text for text in _sample(table, c))]
    if len(has_clock) > 1:  # a spreadsheet's date may come with a midnight that means nothing
        has_clock = [c for c in has_clock if not all(map(_MIDNIGHT.search, _sample(table, c)))] or has_clock
    only_dates = [c for c in columns if c not in has_clock]
    main = (has_clock or only_dates)[0]
    if _is_day_count(main, _sample(table, main)):
        return [from_day_count(days) if days else None for days in table.numbers(main)]
    texts = table.texts(main)
    if has_clock and only_dates and all(re.match(r"\d\d?:", text) for text in _sample(table, main)):
        days = (_MIDNIGHT.sub("", day) for day in table.texts(only_dates[0]))
        texts = [f"{day} {clock}".strip() for day, clock in zip(days, texts, strict=True)]
        main = only_dates[0]
    if fractions := table.find("fractional seconds"):
        digits = [(decimal_text(text) or "").partition(".")[2] for text in table.texts(fractions[0])]
        texts = [f"{text}.{fraction}" if fraction else text for text, fraction in zip(texts, digits, strict=True)]
    return read_times(
        ["" if len(text) < 5 and is_blank(text) else text for text in texts], table.row_numbers, main.heading, order
    )


def _one_reading_a_row(table: Table) -> tuple[dict[Column, str], Column | None, Column | None] | None:
    """For such a log: its columns of readings with a word for each, its column of units, and that of channels."""
    if not table.has_headings and len(table.columns) >= 5:
        # A Fluke 1594A's serial output: PC time, value, unit, channel, its own time, ratio, ohms.
        _time, value, unit, channel, *rest = table.columns
        if all(map(_UNIT_WORD.fullmatch, _sample(table, unit))) and _is_time(_sample(table, rest[0])):
            others = zip(rest[1:], ["ratio", "ohms", *(column.heading for column in rest[3:])], strict=False)
            return {value: "", **dict(others)}, unit, channel
    values = table.find("reading", "value", "lectura", "valor")
    units, channels = table.find("unit", "units", "unidad"), table.find("channel", "canal")
    if len(values) == 1 and (units or channels):
        return {values[0]: ""}, units[0] if units else None, channels[0] if channels else None
    return None


def _scans(log: Log, table: Table, words: Sequence[str], unit: Column | None, channel: Column | None) -> Log:
    """Gives each channel its own column. Rows join into one scan until a channel comes round again."""
    count = len(log.rows)
    names = ["" if is_blank(name) else name for name in table.texts(channel)] if channel else [""] * count
    keys = list(zip(names, table.texts(unit) if unit else [""] * count, strict=True))
    starts, scan_of, seen = [], [], set[tuple[str, str]]()
    for at, key in enumerate(keys):
        if key in seen or not at:
            starts.append(at)
            seen = set()
        seen.add(key)
        scan_of.append(len(starts) - 1)
    positions: dict[tuple[str, str], list[int]] = {}
    for at, key in enumerate(keys):
        positions.setdefault(key, []).append(at)
    if len(positions) > 100:
        raise InputError(_("The file has more than %(most)s columns.", most=100))

    channels = []
    for (name, own_unit), own in positions.items():
        for word, source in zip(words, log.channels, strict=False):
            values: list[str | None] = [None] * len(starts)
            for at in own:
                values[scan_of[at]] = source.values[at]
            overloads = [scan_of[at] for at in source.overloads if keys[at] == (name, own_unit)]
            shown_unit = {"": own_unit or source.unit, "ratio": "Ω/Ω", "ohms": "Ω"}.get(word, "")
            channels.append(Channel(f"{name or source.name} {word}".strip(), shown_unit, values, overloads))
    channels += [Channel(c.name, c.unit, [c.values[at] for at in starts]) for c in log.channels[len(words) :]]
    labels = {name: [texts[at] for at in starts] for name, texts in log.labels.items()}
    return Log([log.rows[at] for at in starts], log.times and [log.times[at] for at in starts], channels, labels)


def _warnings(log: Log) -> list[Message]:
    found = [_("The column “%(column)s” holds words, so it is no channel.", column=name) for name in log.labels]
    for channel in log.channels:
        if channel.overloads:
            found.append(
                _(
                    "“%(column)s” is overloaded in %(count)s of its rows, first in row %(row)s. "
                    "Those are not readings, and its other values may be false too.",
                    column=channel.name,
                    count=len(channel.overloads),
                    row=log.rows[channel.overloads[0]],
                )
            )
    return found


def _uniquely_named(channels: list[Channel]) -> list[Channel]:
    names, found = set(), []
    for channel in channels:
        name, count = channel.name, 1
        while name in names:
            count += 1
            name = f"{channel.name} #{count}"
        names.add(name)
        found.append(replace(channel, name=name))
    return found


def _channel(table: Table, column: Column, is_lenient: bool) -> Channel:
    try:
        return Channel(column.name, column.unit, *table.readings(column))
    except InputError as fault:
        if not is_lenient:
            raise
        return Channel(column.name, column.unit, [None] * len(table.rows), fault=fault)


def read_log(table: Table, dates: str | None = None, is_lenient: bool = False) -> Log:
    """`dates` is dmy or mdy, for a file that does not show which it is.

    `is_lenient` is for a caller that uses only some channels. It must raise the `fault` of any that it uses.
    """
    words, unit, channel = _one_reading_a_row(table) or ({}, None, None)
    timed, numeric, labels = [], list(words), {}
    for column in table.columns:
        if (
            column in (*words, unit, channel)
            or _BOOKKEEPING.fullmatch(plain(column.name))
            or _is_counter(table, column)
        ):
            continue
        sample = _sample(table, column)
        if _is_time(sample) or _is_day_count(column, sample):
            timed.append(column)
        elif not _is_numeric(sample):
            labels[column.heading] = table.texts(column)
        elif sample or not _TIME_HEADINGS.fullmatch(plain(column.name)):
            numeric.append(column)
    if not numeric:
        raise InputError(_("The file has no column of readings."))
    channels = [_channel(table, column, is_lenient and not words) for column in numeric]
    log = Log(table.row_numbers, _times(table, timed, dates), channels, labels)
    if words:
        log = _scans(log, table, list(words.values()), unit, channel)
    return Log(log.rows, log.times, _uniquely_named(log.channels), log.labels, _warnings(log))
