"""A table as channels of readings against time, whichever way its logger laid it out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from metrology.messages import InputError, Message
from metrology.messages import message as _
from tabular.clocks import is_time_column, log_times, sample_of
from tabular.headings import UNIT_HEADINGS, is_value
from tabular.numbers import decimal_text, is_blank, is_meant_as_number, is_overload, is_spreadsheet_error
from tabular.table import NOMINAL_HEADINGS, Column, Table, not_a_number, plain
from tabular.times import AmbiguousDates, Moment, is_moment
from tabular.units import known_unit

_COUNTERS = re.compile(
    r"(scan(sweep)?|record|rec|sample|row|seq(uence)?|line|reading(?=n))(number|no|nr|num|id)?|index|idx|indice|"
    r"(no?de)?(muestra|registro)|n|no|nr|num|numero|number|fila|id|count(er)?|contador|lfdnr"
)
_COUNT_WORD = re.compile(
    r"(\b(no|nr|nº|num|number|count|index|id)\.?|#)$|^(cycles?|ciclos?|sweep|iteration)$|^(n\.?[º°]|núm)", re.IGNORECASE
)
_SERIAL_WORD = re.compile(r"\b(serial|s/n)\b", re.IGNORECASE)
_BOOKKEEPING = re.compile(
    r"(high|low)?alarma?(out(put)?)?\d*|signature|firma|limit\d(high|low)|rangedigits|dispdigits|math|startgroup|terminal|"
    r"questionable|origin|fractionalseconds|chlabel|(logger|device|probe|sensor|instrument|unit)?(serial(number|no|nr)?|sn)|"
    r"(logger|device|probe|sensor|instrument)id|(n|no|num|numero)(de)?serie|seriennummer|checksum|crc|firmware"
)
_REMARKS = re.compile(r"comments?|comentarios?|notes?|notas?|remarks?|observaciones|events?|type")
_QUANTITIES = re.compile(r"t|t90|temp.*|celsius|ohms?|r|item|dut|value|valor|reading|lectura")
_SETTING = re.compile(r"\d{1,3}[- ]?([^\W\d]+)")  # 4W, 10x
_FAHRENHEIT, _CELSIUS = (re.compile(rf"(?i:{word})|[°º]{word[0]}\b") for word in ("Fahrenheit", "Celsius"))
_SETTING_HEADINGS = re.compile(r"range|rango|mode|modo|sense|wiring|function|funcion|gain|filter")
_WHOLE = re.compile(r"\d+[.,]0")  # as a data frame saves a whole number
_UNIT_WORD = re.compile(r"[°º]?[CFK]|[OΩΩ](hms?)?|[RW]|m?V")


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
    notes: list[Message] = field(default_factory=list)  # of the warnings, those on what was assumed or left out


def _is_numeric(sample: list[str]) -> bool:
    settings = [_SETTING.fullmatch(text) for text in set(sample)]
    if 0 < len(settings) <= 3 and all(one and not known_unit(one[1]) and one[1] not in "eEOlI" for one in settings):
        return False
    return sum(map(is_meant_as_number, sample)) * 2 >= len(sample)


def _is_counter(table: Table, column: Column, is_timed: bool) -> bool:
    """By its heading, or else by counting the rows."""
    name = plain(column.name)
    if column.heading == "#" or _COUNTERS.fullmatch(name):
        return all(text.isdecimal() or not text or _WHOLE.fullmatch(text) for text in table.texts(column))
    if known_unit(column.unit) or _QUANTITIES.fullmatch(name) or column in table.find(*NOMINAL_HEADINGS):
        return False
    texts, is_first = table.texts(column), column == table.columns[0]
    if not all(text.isdecimal() and len(text) < 19 for text in texts):
        return False
    if len(texts) > 1 and _COUNT_WORD.search(column.name) and all(int(a) < int(b) for a, b in pairwise(texts)):
        return True
    start = int(texts[0])
    if start <= 1:
        fewest = 3 if is_first and (is_timed or column.heading.startswith("#")) else 5
    else:
        fewest = 5 if is_first and is_timed else 20
    return len(texts) >= fewest and all(int(text) == start + at for at, text in enumerate(texts))


def _is_serial_number(table: Table, column: Column, sample: list[str]) -> bool:
    """One number under such a heading, or a long whole one without a unit: in the first row alone, or in every row."""
    first = table.rows[0][1][column.index]
    if _SERIAL_WORD.search(column.name) and not re.search(r"\d", column.name) and not column.unit:
        return len(set(sample)) == 1 and sample[0].isdecimal() and len(sample[0]) > 3
    if known_unit(column.unit) or len(table.rows) < 3 or set(sample) != {first} or not re.fullmatch(r"\d{5,}", first):
        return False
    rest = set(table.texts(column)[1:])
    return rest == {""} or (rest == {first} and len(first) > 5)


def _unit_columns(table: Table) -> dict[Column, Column]:
    """For each column of readings that has its unit in the next."""
    found = {}
    for column, following in pairwise(table.columns):
        units = sample_of(table, following)
        is_named = re.sub(r"^ch\d+|\d+$", "", plain(following.name)) in UNIT_HEADINGS
        are_units = is_named or all(known_unit(text) and len(text) > 1 for text in units)
        if units and are_units and not any(map(is_value, units)) and any(map(decimal_text, sample_of(table, column))):
            found[column] = following
    return found


def _without_notes(table: Table) -> tuple[Table, list[Message]]:
    """A last line of words alone holds no reading."""
    end = len(table.rows)
    while len(table.columns) > 1 and end > 1:
        first, *rest = (table.rows[end - 1][1][column.index] for column in table.columns)
        if any(rest) or is_value(first) or first[:1].isdecimal() or not is_value(table.rows[0][1][0]):
            break
        end -= 1
    notes = [_("Row %(row)s has no result, and is left out.", row=row) for row, _cells in table.rows[end:][:10]]
    return replace(table, rows=table.rows[:end]) if notes else table, notes


def _one_reading_a_row(table: Table) -> tuple[dict[Column, str], Column | None, Column | None] | None:
    """For such a log: its columns of readings with a word for each, its column of units, and that of channels."""
    if not table.has_headings and len(table.columns) >= 5:
        # A Fluke 1594A's serial output: PC time, value, unit, channel, its own time, ratio, ohms.
        _time, value, unit, channel, *rest = table.columns
        if all(map(_UNIT_WORD.fullmatch, sample_of(table, unit))) and any(map(is_moment, sample_of(table, rest[0]))):
            others = zip(rest[1:], ["ratio", "ohms", *(column.heading for column in rest[3:])], strict=False)
            return {value: "", **dict(others)}, unit, channel
    values = table.find("reading", "value", "lectura", "valor")
    units, channels = table.find(*UNIT_HEADINGS), table.find("channel", "canal")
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


def _channel(table: Table, column: Column, units: Column | None, is_lenient: bool) -> Channel:
    unit = column.unit
    try:
        if units:
            cells = zip(table.row_numbers, table.texts(column), table.texts(units), strict=True)
            read = [(row, own) for row, text, own in cells if own and decimal_text(text) and not is_overload(text)]
            unit = read[0][1] if read else unit
            if row := next((row for row, own in read if own != unit), None):
                raise InputError(
                    _("Row %(row)s, column “%(column)s”: the unit changes.", row=row, column=column.heading)
                )
        return Channel(column.name, unit, *table.readings(column))
    except InputError as fault:
        if not is_lenient:
            raise
        return Channel(column.name, unit, [None] * len(table.rows), fault=fault)


def _not_available(table: Table, column: Column, channel: Channel) -> list[Message]:
    """#N/A is how a spreadsheet leaves a gap, so it is read as one, and named."""
    cells = zip(table.row_numbers, table.texts(column), strict=True) if None in channel.values else ()
    found = next(((row, text) for row, text in cells if is_spreadsheet_error(text)), None)
    return [not_a_number(found[0], column, found[1])] if found and not channel.fault else []


def read_log(table: Table, dates: str | None = None, is_lenient: bool = False) -> Log:
    """`dates` is dmy, mdy or ymd, for a file that does not show which it is.

    `is_lenient` is for a caller that uses only some channels. It must raise the `fault` of any that it uses.
    """
    table, notes = _without_notes(table)
    words, unit, channel = _one_reading_a_row(table) or ({}, None, None)
    units = {} if words else _unit_columns(table)
    others = [c for c in table.columns if c not in (*words, unit, channel, *units.values())]
    timed = [column for column in others if is_time_column(table, column)]
    numeric, labels = list(words), {}
    for column in others:
        if column in timed or _BOOKKEEPING.fullmatch(plain(column.name)) or _is_counter(table, column, bool(timed)):
            continue
        sample = sample_of(table, column)
        is_setting = sample and _SETTING_HEADINGS.fullmatch(plain(column.name)) and not any(map(decimal_text, sample))
        if is_setting or not _is_numeric(sample):
            labels[column.heading] = table.texts(column)
        elif not _is_serial_number(table, column, sample) and (sample or not _REMARKS.fullmatch(plain(column.name))):
            numeric.append(column)
    if not numeric:
        raise InputError(_("The file has no column of readings."))
    channels = [_channel(table, column, units.get(column), is_lenient and not words) for column in numeric]
    settings = " ".join(cell for cells in table.preamble for cell in cells)
    if _FAHRENHEIT.search(settings) and not _CELSIUS.search(settings):
        for at, own in enumerate(channels):
            if not own.unit and plain(own.name).startswith("temp"):
                channels[at] = replace(own, unit="°F")
                notes.append(
                    _("The lines above the table speak of °F, so “%(column)s” is taken to be in °F.", column=own.name)
                )
    notes += [note for pair in zip(numeric, channels, strict=True) for note in _not_available(table, *pair)]
    log = Log(table.row_numbers, log_times(table, timed, dates, notes), channels, labels)
    if words:
        log = _scans(log, table, list(words.values()), unit, channel)
    notes += table.warnings
    return Log(log.rows, log.times, _uniquely_named(log.channels), log.labels, _warnings(log) + notes, notes)


def read_log_in_any_order(table: Table, is_lenient: bool = False) -> Log:
    """For a caller to whom the dates themselves do not matter."""
    try:
        return read_log(table, None, is_lenient)
    except AmbiguousDates as doubt:
        return read_log(table, doubt.orders[0], is_lenient)
