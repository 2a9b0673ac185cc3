"""The sheets of an XLSX, ODS or XLS file, as text.

Calamine lays a sheet out as a full rectangle, and reads an error as an empty cell. So a sheet's extent is checked, and
its errors are turned into text, before Calamine sees it. It does both on opening an XLS file, so xlrd reads those.
"""

import datetime as dt
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Self

from metrology.messages import InputError, Message
from metrology.messages import message as _
from tabular.limits import MOST_COLUMNS, MOST_ROWS, MOST_UNPACKED_BYTES, unreadable
from tabular.numbers import decimal_text

Grid = list[list[str]]

_EMPTY_CELLS = 1_000_000  # that a sheet may span, besides ten for each filled one
_CHUNK = 1 << 21
_XLSX_CELL = re.compile(rb"""<(?:\w+:)?c\s(?:[^>]*?\s)??r=["']([A-Za-z]{1,7})(\d{1,10})["'][^>]*+(?<!/)>(?!</)""")
_XLSX_UNPLACED = re.compile(rb"""<(?:\w+:)?c(?:>|\s(?!r=)(?![^>]*\sr=))""")
_XLSX_TAG = re.compile(rb"""<(?:\w+:)?(row|c)(?=[\s/>])(?:[^>]*?\sr=["']([A-Za-z]{0,7})(\d{1,10}))?[^>]*>""")
_XLSX_UNCALCULATED = re.compile(
    rb"""<c((?: (?!t=)\w+="[^"<]*")*)(?: t="n")?><f(?: [^<>]*)?>([^<]+)</f>(?:<v ?/>|<v></v>)?</c>"""
)
_XLSX_ERROR = re.compile(rb"""(<(?:\w+:)?c\s(?:[^>]*?\s)?t=["'])e(["'])""")
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^>]*)>")
_ODS_REPEATS = re.compile(rb"""number-(?:rows|columns)-repeated=["'](\d{1,18})""")
_ODS_ERROR = re.compile(rb"""<table:table-cell\s[^>]*calcext:value-type=["']error["'][^>]*>""")


class ChosenSheet(bytes):
    """A workbook's bytes, which carry the name of the sheet to read to whatever reads them."""

    sheet: str

    @classmethod
    def of(cls, content: bytes, sheet: str | None) -> Self | bytes:
        if not sheet:
            return content
        chosen = cls(content)
        chosen.sheet = sheet
        return chosen


class WhichSheet(InputError):
    """Only a person knows which sheet is meant."""


@dataclass(frozen=True)
class Sheet:
    name: str
    is_hidden: bool
    read: Callable[[], Grid]


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def chosen_sheet(data: bytes) -> str:
    return data.sheet if isinstance(data, ChosenSheet) else ""


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"  # a spreadsheet holds fifteen digits; the rest is binary noise
    if isinstance(value, dt.datetime):
        return value.isoformat(" ")
    return str(value).strip()


def _check_extent(rows: int, columns: int, filled: int) -> None:
    if rows > MOST_ROWS or columns > MOST_COLUMNS or rows * columns > _EMPTY_CELLS + 10 * filled:
        letters = ""
        while columns:
            columns, last = divmod(columns - 1, 26)
            letters = chr(ord("A") + last) + letters
        raise InputError(
            _(
                "A sheet reaches as far as row %(row)s and column %(column)s, which is too far. "
                "Delete any stray cell there, or copy the table to a new workbook.",
                row=rows,
                column=letters,
            )
        )


def _column_number(letters: bytes) -> int:
    return int(sum((letter - 64) * 26**at for at, letter in enumerate(reversed(letters.upper()))))


def _check_by_counting(xml: bytes) -> None:
    """A row or a cell need not give its place, and then follows the one before."""
    row = column = rows = columns = filled = 0
    for found in _XLSX_TAG.finditer(xml):
        tag, letters, number = found.groups()
        if tag == b"row":
            row, column = int(number or row + 1), 0
            continue
        column = _column_number(letters) if letters else column + 1
        if not found[0].endswith(b"/>"):
            rows, columns, filled = max(rows, int(number or row)), max(columns, column), filled + 1
    _check_extent(rows, columns, filled)


def _check_by_places(xml: bytes) -> None:
    rows = columns = filled = start = 0
    while start < len(xml):
        end = xml.find(b"row>", start + _CHUNK) + 1 or len(xml)
        cells = _XLSX_CELL.findall(xml, start, end)
        columns = max([columns, *map(_column_number, {letters for letters, _row in cells})])
        rows = max(rows, max(map(int, {row for _letters, row in cells}), default=0))
        filled, start = filled + len(cells), end
    _check_extent(rows, columns, filled)


def _checked_xlsx(xml: bytes) -> bytes:
    (_check_by_counting if _XLSX_UNPLACED.search(xml) else _check_by_places)(xml)
    if b"</f>" in xml:  # a program that writes a formula may not work it out, and its cell is not blank for that
        xml = _XLSX_UNCALCULATED.sub(rb'<c\1 t="str"><v>=\2</v></c>', xml)
    return _XLSX_ERROR.sub(rb"\1str\2", xml) if b'"e"' in xml or b"'e'" in xml else xml


def _checked_ods(xml: bytes) -> bytes:
    row = column = rows = columns = filled = 0
    for found in _ODS_TAG.finditer(xml):
        tag, attributes = found.groups()
        count = int(repeats[1]) if (repeats := _ODS_REPEATS.search(attributes)) else 1
        if tag == b"table":
            _check_extent(rows, columns, filled)
            row = rows = columns = filled = 0
        elif tag == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"office:" in attributes:  # it has a value
                rows, columns, filled = row, max(columns, column), filled + 1
    _check_extent(rows, columns, filled)

    def as_text(cell: re.Match[bytes]) -> bytes:
        rest = re.sub(rb"""\s(?:office|calcext):[\w-]+=("[^"]*"|'[^']*')""", b"", cell[0])
        return rest.replace(b"table-cell", b'table-cell office:value-type="string"', 1)

    return _ODS_ERROR.sub(as_text, xml) if b"error" in xml else xml


def _checked_archive(data: bytes) -> io.BytesIO:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise InputError(_("Unpacked, the file is larger than %(most)s MB.", most=MOST_UNPACKED_BYTES >> 20))
        names, changed = list(dict.fromkeys(archive.namelist())), {}
        if "xl/workbook.bin" in names:
            raise unreadable()
        for name in (name for name in names if name.lower().endswith(".xml")):
            xml = archive.read(name)
            if (checked := (_checked_ods if name == "content.xml" else _checked_xlsx)(xml)) != xml:
                changed[name] = checked
        if not changed:
            return io.BytesIO(data)
        with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
            for name in names:
                copy.writestr(name, changed.get(name) or archive.read(name))
    out.seek(0)
    return out


def _zipped_sheets(data: bytes) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    def read(name: str) -> Grid:
        try:
            sheet = book.get_sheet_by_name(name)
        except CalamineError:
            raise unreadable() from None
        if not sheet.height:
            return []
        _check_extent(sheet.total_height, sheet.total_width, sheet.height * sheet.width)
        return [list(map(_cell_text, row)) for row in sheet.to_python(skip_empty_area=False)]

    try:
        book = CalamineWorkbook.from_filelike(_checked_archive(data))
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        raise unreadable() from None
    return [
        Sheet(one.name, one.visible != SheetVisibleEnum.Visible, partial(read, one.name))
        for one in book.sheets_metadata
        if one.typ == SheetTypeEnum.WorkSheet
    ]


def _xls_sheets(data: bytes) -> list[Sheet]:
    import xlrd

    def text(cell: xlrd.sheet.Cell) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2e6:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return _cell_text(moment.time() if cell.value < 1 else moment if cell.value % 1 else moment.date())
        return _cell_text(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

    def read(sheet: xlrd.sheet.Sheet) -> Grid:
        _check_extent(sheet.nrows, sheet.ncols, sum(map(sheet.row_len, range(sheet.nrows))))
        return [list(map(text, sheet.row(at))) + [""] * (sheet.ncols - sheet.row_len(at)) for at in range(sheet.nrows)]

    try:
        book = xlrd.open_workbook(
            file_contents=bytes(data), ragged_rows=True, logfile=io.StringIO(), ignore_workbook_corruption=True
        )
    except Exception:  # a damaged file can fail in any way
        raise unreadable() from None
    return [Sheet(sheet.name, bool(sheet.visibility), partial(read, sheet)) for sheet in book.sheets()]


def sheets_of(data: bytes) -> list[Sheet]:
    return _zipped_sheets(data) if data.startswith(b"PK") else _xls_sheets(data)


def sheet_rows(data: bytes, wants_numbers: bool) -> tuple[Grid, list[Message]]:
    """Of the chosen sheet, or else of the only visible one that holds a table; and what was passed over."""
    sheets = sheets_of(data)
    if wanted := chosen_sheet(data):
        for sheet in sheets:
            if sheet.name.strip().casefold() == wanted.strip().casefold():
                return sheet.read(), [_("The sheet “%(name)s” is hidden.", name=sheet.name)] * sheet.is_hidden
        names = ", ".join(sheet.name for sheet in sheets)
        raise WhichSheet(_("There is no sheet “%(name)s”. The sheets are: %(names)s.", name=wanted, names=names))

    def tables(is_hidden: bool) -> Iterator[tuple[str, Grid]]:
        for sheet in (sheet for sheet in sheets if sheet.is_hidden == is_hidden):
            rows = sheet.read()
            if any(decimal_text(cell) for row in rows for cell in row) if wants_numbers else len(rows) > 1:
                yield sheet.name, rows

    visible, hidden = dict(tables(False)), ", ".join(name for name, _rows in tables(True))
    if len(visible) > 1:
        raise WhichSheet(_("Several sheets hold a table (%(names)s). Choose one.", names=", ".join(visible)))
    if hidden and not visible:
        raise WhichSheet(_("Only hidden sheets hold a table (%(names)s). Choose one.", names=hidden))
    notes = [_("Hidden sheets were not read: %(names)s.", names=hidden)] if hidden else []
    return next(iter(visible.values()), []), notes
