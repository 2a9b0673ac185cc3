"""Writes rows as CSV or XLSX. Text stays text: a spreadsheet never runs it as a formula."""

import csv
import datetime as dt
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from tabular.numbers import decimal_text

Rows = Iterable[Sequence[str]]


# A spreadsheet may split a line at another separator than ours, and then heeds no quotes. A cell starts after each.
_FORMULA = re.compile(r"""(^|[;,\t\r\n])(?=[ "]*[=@]|"*[-+](?!\d+(?:\.\d+)?(?:[;,\t\r\n]|$)))""")
_GUARD = re.compile(r"""(^|[;,\t\r\n])'(?=[ "]*[-=@+])""")


def _inert(text: str) -> str:
    if decimal_text(text) is not None and not text.startswith(("\t", "\r")):
        return text.replace("−", "-")  # to a spreadsheet, a true minus sign makes it text
    return "'" * text.startswith(("\t", "\r")) + _FORMULA.sub(r"\1'", text)


def as_meant(text: str) -> str:
    """Without the apostrophes that keep a spreadsheet from running it."""
    return _GUARD.sub(r"\1", text)


def csv_chunks(rows: Rows, separator: str = ",") -> Iterator[bytes]:
    yield b"\xef\xbb\xbf"  # without the mark, Excel reads UTF-8 as its own code page
    for row in rows:
        line = io.StringIO()
        csv.writer(line, delimiter=separator).writerow(map(_inert, row))
        yield line.getvalue().encode()


def xlsx_bytes(rows: Iterable[Sequence[str | dt.date | Decimal]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet()

    def cell_of(value: str | dt.date | Decimal) -> object:
        if isinstance(value, dt.date):
            cell = WriteOnlyCell(sheet, value)
            cell.number_format = "yyyy-mm-dd hh:mm" if isinstance(value, dt.datetime) else "yyyy-mm-dd"
        elif isinstance(value, Decimal):
            cell = WriteOnlyCell(sheet, value)
            cell.number_format = ("0." + "0" * -int(value.as_tuple().exponent)).removesuffix(".")
        else:
            cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("", value))
            cell.data_type = "s"
        return cell

    sheet.sheet_format.defaultColWidth = 18  # a date that does not fit shows as ####
    for row in rows:
        sheet.append(list(map(cell_of, row)))
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
