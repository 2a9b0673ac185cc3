"""From the bytes of a file to rows of text cells."""

import codecs
import csv
import datetime as dt
import gc
import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

from metrology.messages import InputError
from metrology.messages import message as _
from tabular.numbers import decimal_text

MOST_BYTES = 25 * 1024 * 1024
MOST_UNPACKED_BYTES = 250 * 1024 * 1024
MOST_ROWS = 250_000
MOST_COLUMNS = 500

Row = tuple[int, list[str]]  # its number in the file, counted from 1, and its cells

_MARKS = (
    (b"\xff\xfe\x00\x00", "utf-32"),
    (b"\x00\x00\xfe\xff", "utf-32"),
    (b"\xff\xfe", "utf-16"),
    (b"\xfe\xff", "utf-16"),
    (b"\xef\xbb\xbf", "utf-8-sig"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\x1a]")


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("tabular.western", _as_western)


def _unreadable() -> InputError:
    return InputError(_("The file is not a table that can be read. Use CSV, text, XLSX, XLS or ODS."))


def _check_size(rows: int, columns: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(_("The file has more than %(most)s rows.", most=MOST_ROWS))
    if columns > MOST_COLUMNS:
        raise InputError(_("The file has more than %(most)s columns.", most=MOST_COLUMNS))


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
        raise _unreadable()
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
    return " "


def _commas_are_decimal(lines: list[str]) -> bool:
    """True of one column, or of columns set apart by spaces, under a heading that has no comma."""
    is_numeric = [all(decimal_text(word) for word in line.split()) for line in lines]
    headings = [line for line, numeric in zip(lines, is_numeric, strict=True) if not numeric]
    if not headings:  # a second column would not have leading zeros
        return any(re.search(r",0\d", line) for line in lines)
    return any(is_numeric) and "," not in headings[-1]


def _text_rows(text: str) -> list[Row]:
    first = 1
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
        raise _unreadable() from None
    _check_size(len(split), max(map(len, split), default=0))
    return [(number, list(map(str.strip, cells))) for number, cells in enumerate(split, first)]


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"  # a spreadsheet holds fifteen digits; the rest is binary noise
    if isinstance(value, dt.datetime):
        return value.isoformat(" ")
    return str(value).strip()


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def _sheet_rows(data: bytes, wants_numbers: bool) -> list[Row]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if data.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
                    raise InputError(
                        _("Unpacked, the file is larger than %(most)s MB.", most=MOST_UNPACKED_BYTES >> 20)
                    )
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in map(book.get_sheet_by_name, book.sheet_names) if sheet.height]
    except (CalamineError, zipfile.BadZipFile):
        raise _unreadable() from None
    tables = []
    for sheet in sheets:
        _check_size(sheet.total_height, sheet.total_width)
        rows = [list(map(_cell_text, row)) for row in sheet.to_python(skip_empty_area=False)]
        if any(decimal_text(cell) for row in rows for cell in row) if wants_numbers else len(rows) > 1:
            tables.append((sheet.name, rows))
    if len(tables) > 1:
        names = ", ".join(name for name, _rows in tables)
        raise InputError(
            _("Several sheets hold a table (%(names)s). Save or paste the one to read by itself.", names=names)
        )
    return list(enumerate(tables[0][1], 1)) if tables else []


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
def read_cells(data: bytes, wants_numbers: bool = True) -> list[Row]:
    """The rows that are not blank. The kind of file is told from its content, not its name."""
    if len(data) > MOST_BYTES:
        raise InputError(_("The file is larger than %(most)s MB.", most=MOST_BYTES >> 20))
    rows = _sheet_rows(data, wants_numbers) if is_workbook(data) else _text_rows(decode(data))
    return [row for row in rows if any(row[1])]
