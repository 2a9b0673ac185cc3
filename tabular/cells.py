"""From the bytes of a file to rows of text cells."""

import codecs
import csv
import gc
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

from metrology.messages import InputError, Message
from metrology.messages import message as _
from tabular.captures import captured_rows
from tabular.limits import MOST_BYTES, MOST_COLUMNS, MOST_ROWS, MOST_UNPACKED_BYTES, check_size, unreadable
from tabular.numbers import decimal_text
from tabular.workbooks import chosen_sheet, is_workbook, sheet_rows

__all__ = [
    "MOST_BYTES",
    "MOST_COLUMNS",
    "MOST_ROWS",
    "MOST_UNPACKED_BYTES",
    "Row",
    "decode",
    "is_workbook",
    "read_cells",
]

Row = tuple[int, list[str]]  # its number in the file, counted from 1, and its cells

_MARKS = (
    (b"\xff\xfe\x00\x00", "utf-32"),
    (b"\x00\x00\xfe\xff", "utf-32"),
    (b"\xff\xfe", "utf-16"),
    (b"\xfe\xff", "utf-16"),
    (b"\xef\xbb\xbf", "utf-8-sig"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_FULL_WIDTH = re.compile("[０-９（）［］．＋－]")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\x1a]")


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("tabular.western", _as_western)


def _encoding(data: bytes) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    start = data[:2000]
    if start.count(0) > len(start) // 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        data.decode()
    except UnicodeDecodeError:
        if re.search(rb"[\xc2\xc3\xce][\x80-\xbf]", data):  # UTF-8, to which another program has added
            return "utf-8"
        from charset_normalizer import from_bytes

        # Only headings can differ between these. Windows' western page wins unless it reads as nonsense.
        pages = ["cp1252", "cp850", "mac_roman", "cp1250", "cp1251"]
        matches = from_bytes(data[:100_000], cp_isolation=pages)
        plausible = {name for match in matches for name in match.could_be_from_charset}
        return next((name for name in pages if name in plausible), "latin-1")
    return "utf-8"


def decode(data: bytes) -> str:
    text = _INVISIBLE.sub("", data.decode(_encoding(data), "tabular.western")).rstrip("\0")
    if _CONTROL.search(text) or text.startswith("%PDF"):
        raise unreadable()
    return text


def _separator(text: str) -> str:
    """The one that splits most lines alike. The comma comes late, since it may be a decimal mark."""
    lines = [line for line in islice(io.StringIO(text, newline=None), 300) if line.strip()]
    for separator in "\t;|,":
        widths = Counter(map(len, csv.reader(lines, delimiter=separator, skipinitialspace=True)))
        if sum(count for width, count in widths.items() if width > 1) * 2 < len(lines):
            continue
        if separator == "," and _commas_are_decimal(lines):
            break
        return separator
    for separator in "\t;|," if len(lines) > 3 else ():  # a short table below a long preamble
        last = list(csv.reader(lines[-3:], delimiter=separator))
        is_table = len(set(map(len, last))) == 1 and len(last[0]) > 1
        if is_table and not (
            separator == "," and (_commas_are_decimal(lines) or not _has_heading(lines, len(last[0])))
        ):
            return separator
    return " "


def _has_heading(lines: list[str], width: int) -> bool:
    return any(len(cells) == width and all(cell.strip()[:1].isalpha() for cell in cells) for cells in csv.reader(lines))


def _commas_are_decimal(lines: list[str]) -> bool:
    """True of one column, or of columns set apart by spaces, under a heading that has no comma."""

    def has_figures_alone(line: str) -> bool:
        """Or, if it is aligned by spaces, a time as well."""
        words = line.split()
        if "  " in line and "," in line and line.lstrip()[0].isdecimal():
            words = [word for word in words if "," in word]
        return all(map(decimal_text, words))

    is_numeric = list(map(has_figures_alone, lines))
    headings = [line for line, numeric in zip(lines, is_numeric, strict=True) if not numeric]
    if not headings:  # a second column would not have leading zeros
        return any(re.search(r",0\d", line) for line in lines)
    return any(is_numeric) and "," not in headings[-1]


def _text_rows(text: str) -> list[Row]:
    first = 1
    text = _FULL_WIDTH.sub(lambda found: chr(ord(found[0]) - 0xFEE0), text)
    if text.startswith("```"):  # pasted from a chat or a wiki
        text = re.sub(r"(?m)^```\w*", "", text)
    if "=" in text[:2000] and (captured := captured_rows(text.splitlines()[: MOST_ROWS + 1])):
        check_size(len(captured) - 1, 0)
        return list(enumerate(captured))
    try:
        if declared := re.match(r"\"?sep=(.)\"?[,;]*\r?\n?", text):  # Excel's hint
            separator, text, first = declared[1], text[declared.end() :], 2
        else:
            separator = _separator(text)
        stream = io.StringIO(text, newline=None)
        if separator == " ":
            lines = list(islice(stream, MOST_ROWS + 1))
            gap = r"\s{2,}" if any("  " in line.strip() for line in lines[:300]) else r"\s+(?![\s(\[])"
            split = [[cell.strip('"') for cell in re.split(gap, line.strip())] for line in lines]
            if all(len(cells) == 1 for cells in split[:300] if any(map(decimal_text, cells[1:] or cells))):
                split = [[line.strip().strip('"')] for line in lines]  # one column, whose heading may have spaces
        else:
            split = list(islice(csv.reader(stream, delimiter=separator, skipinitialspace=True), MOST_ROWS + 1))
    except csv.Error:
        raise unreadable() from None
    check_size(len(split), max(map(len, split), default=0))
    return [(number, list(map(str.strip, cells))) for number, cells in enumerate(split, first)]


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Rows hold no cycles, and the collector's passes over a growing table would take half of the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_collecting()
def read_cells(data: bytes, wants_numbers: bool = True, warnings: list[Message] | None = None) -> list[Row]:
    """The rows that are not blank. The kind of file is told from its content, not its name. Adds to `warnings`."""
    if len(data) > MOST_BYTES:
        raise InputError(_("The file is larger than %(most)s MB.", most=MOST_BYTES >> 20))
    if is_workbook(data):
        grid, notes = sheet_rows(data, wants_numbers)
        rows = list(enumerate(grid, 1))
        if warnings is not None:
            warnings += notes
    elif chosen_sheet(data):
        raise InputError(_("The file is no workbook, so it has no sheet “%(name)s”.", name=chosen_sheet(data)))
    else:
        rows = _text_rows(decode(data))
    return [row for row in rows if any(row[1])]
