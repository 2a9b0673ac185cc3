"""Writes rows as CSV or XLSX. Text stays text: a spreadsheet never runs it as a formula."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence

from tabular.numbers import decimal_text

Rows = Iterable[Sequence[str]]


def _inert(text: str) -> str:
    runs_as_formula = text.startswith(("=", "+", "-", "@", "\t", "\r")) and decimal_text(text) is None
    return f"'{text}" if runs_as_formula else text


def csv_chunks(rows: Rows, separator: str = ",") -> Iterator[bytes]:
    yield b"\xef\xbb\xbf"  # without the mark, Excel reads UTF-8 as its own code page
    for row in rows:
        line = io.StringIO()
        csv.writer(line, delimiter=separator).writerow(map(_inert, row))
        yield line.getvalue().encode()


def xlsx_bytes(rows: Rows) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows:
        cells = [WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("", text)) for text in row]
        for cell in cells:
            cell.data_type = "s"
        sheet.append(cells)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
