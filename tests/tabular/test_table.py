import io

import pytest
from openpyxl import Workbook, load_workbook

from metrology.messages import InputError
from tabular.table import read_table
from tabular.writing import csv_chunks, xlsx_bytes

CLEAN = "patrón (Ω),ITEM\n100.012,-0.50\n100.020,1.25\n"


def columns(data):
    table = read_table(data)
    return [(column.name, column.unit, table.numbers(column)) for column in table.columns]


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode(),
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        CLEAN.replace("\n", "\r").encode(),
        "patrón (Ω);ITEM\r\n100,012;-0,50\r\n100,020;1,25".encode(),
        "sep=;\npatrón (Ω);ITEM\n100,012;-0,50\n100,020;1,25".encode(),
        "patrón [Ω]\tITEM\n100,012\t−0,50\n100,020\t+1,25\n".encode(),
        'patrón / Ω,ITEM\n"100,012","-0,50"\n"100,020","1,25"\n'.encode(),
        "Bath run 7\nOperator:,AB\n\npatrón (Ω),ITEM\n\n100.012,-0.50\n,\n100.020,1.25\n".encode(),
        ",patrón (Ω),,ITEM,\n,100.012,,-0.50,\n,100.020,,1.25,\n".encode(),
        "patrón (Ω)   ITEM\n100,012     -0,50\n100,020      1,25\n".encode(),
    ],
)
def test_ordinary_files_read_like_a_clean_one(data):
    assert columns(data) == [("patrón", "Ω", ["100.012", "100.020"]), ("ITEM", "", ["-0.50", "1.25"])]


def test_a_windows_code_page():
    assert columns("indicación (°C)\n20,5\n20,6\n".encode("cp1252")) == [("indicación", "°C", ["20.5", "20.6"])]


def test_a_workbook_gives_its_numbers_without_binary_noise():
    book, content = Workbook(), io.BytesIO()
    for row in (["Title"], [], ["a", "b"], [0.1 + 0.2, 100], [1.001016, None]):
        book.active.append(row)
    book.save(content)
    assert columns(content.getvalue()) == [("a", "", ["0.3", "1.001016"]), ("b", "", ["100", None])]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"a,b\n1,2\n\n3,x4\n5,6\n", "Row 4, column “b”: “x4” is not a number"),
        (b"a,b\n1,x\n3,4\n5,6\n", "Row 2, column “b”: “x” is not a number"),
        (b"a,b\n1.5,2.5\n1,5,2,5\n3.5,4.5\n", "Row 3 has more cells"),
        (b"", "no rows with numbers"),
        (b"%PDF-1.7\n1 0 obj", "not a table"),
        (b"PK\x03\x04broken", "not a table"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "not a table"),
    ],
)
def test_bad_files_name_the_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        columns(data)


def test_exports_keep_text_as_text():
    rows = [["=1+1", "-0.5", "@home"]]
    assert b"".join(csv_chunks(rows)).decode("utf-8-sig") == "'=1+1,-0.5,'@home\r\n"
    cell = load_workbook(io.BytesIO(xlsx_bytes(rows))).active["A1"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
