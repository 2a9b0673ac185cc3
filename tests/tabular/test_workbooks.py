"""Sheets, error cells and stray cells, in each kind of workbook."""

import csv
import datetime as dt
import io
import re
import subprocess
import sys
import zipfile

import openpyxl
import pytest
import xlwt

from metrology.messages import InputError
from tabular.table import read_table
from tabular.workbooks import ChosenSheet, WhichSheet
from tabular.writing import as_meant, csv_chunks
from tests.tabular.test_logs import log, summary


def cells(*rows):
    return {(r, c): value for r, row in enumerate(rows) for c, value in enumerate(row)}


def xlsx(sheets, hidden=()):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.active.title = "Blank"
    for name, own in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for (row, column), value in own.items():
            sheet.cell(row + 1, column + 1, value)
    book.save(out)
    return out.getvalue()


def unplaced(sheets):
    """An XLSX whose cells do not give their places."""

    def counted(row):
        pieces, column = [row[1]], 0
        for letters, rest in re.findall(r'<c r="([A-Z]+)\d+"(.*?</c>)', row[2]):
            before, column = column, openpyxl.utils.column_index_from_string(letters)
            pieces += ["<c/>" * (column - before - 1), f"<c{rest}"]
        return "".join(pieces)

    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(xlsx(sheets))) as book, zipfile.ZipFile(out, "w") as copy:
        for name in book.namelist():
            copy.writestr(name, re.sub(r"(<row [^>]*>)(.*?)(?=</row>)", counted, book.read(name).decode()))
    return out.getvalue()


def xls(sheets, hidden=()):
    book, out = xlwt.Workbook(), io.BytesIO()
    for name, own in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = int(name in hidden)
        for (row, column), value in own.items():
            if str(value).startswith("#"):
                sheet.row(row).set_cell_error(column, {"#DIV/0!": 0x07, "#N/A": 0x2A}[value])
            else:
                sheet.write(
                    row,
                    column,
                    value,
                    xlwt.easyxf(num_format_str="d/m/yy h:mm" if isinstance(value, dt.date) else "General"),
                )
    book.save(out)
    return out.getvalue()


def ods(sheets, hidden=()):
    def cell(value):
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        kind += ' office:string-value="" calcext:value-type="error"' * str(value).startswith("#")
        return f"<table:table-cell office:value-type={kind}><text:p>{value}</text:p></table:table-cell>"

    def gap(kind, count):
        attribute = {"row": "rows", "cell": "columns"}[kind]
        inner = "<table:table-cell/>" * (kind == "row")
        return f'<table:table-{kind} table:number-{attribute}-repeated="{count}">{inner}</table:table-{kind}>' * bool(
            count
        )

    body, out = "", io.BytesIO()
    for name, own in sheets.items():
        body, next_row = body + f'<table:table table:name="{name}" table:style-name="s{int(name in hidden)}">', 0
        for row in sorted({row for row, _column in own}):
            body, next_column = body + gap("row", row - next_row) + "<table:table-row>", 0
            for column in sorted(c for r, c in own if r == row):
                body, next_column = body + gap("cell", column - next_column) + cell(own[row, column]), column + 1
            body, next_row = body + gap("cell", 16384 - next_column) + "</table:table-row>", row + 1
        body += gap("row", 1048576 - next_row) + "</table:table>"
    styles = "".join(
        f'<style:style style:name="s{n}" style:family="table">'
        f'<style:table-properties table:display="{shown}"/></style:style>'
        for n, shown in enumerate(("true", "false"))
    )
    spaces = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "table", "text", "style", "calcext"))
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:automatic-styles>{styles}</office:automatic-styles>"
            f"<office:body><office:spreadsheet>{body}</office:spreadsheet></office:body></office:document-content>",
        )
    return out.getvalue()


any_kind = pytest.mark.parametrize("book", [xlsx, xls, ods])
TWO = {"Old": cells(["a"], [1.5]), "New": cells(["a"], [2.5])}


@any_kind
def test_a_sheet_is_chosen_or_is_the_only_visible_table(book):
    with pytest.raises(WhichSheet, match=r"Several sheets hold a table \(Old, New\)"):
        log(book(TWO))
    assert summary(log(ChosenSheet.of(book(TWO), "new"))) == [("a", "", ["2.5"])]
    with pytest.raises(WhichSheet, match="no sheet “Newer”"):
        log(ChosenSheet.of(book(TWO), "Newer"))
    found = log(book(TWO, hidden=["Old"]))
    assert (summary(found), list(map(str, found.warnings))) == (
        [("a", "", ["2.5"])],
        ["Hidden sheets were not read: Old."],
    )
    with pytest.raises(WhichSheet, match="Only hidden sheets"):
        log(book(TWO | {"New": cells(["Title"])}, hidden=["Old"]))


@any_kind
def test_an_error_cell_is_named(book):
    with pytest.raises(InputError, match="Row 3, column “b”: the spreadsheet has the error #DIV/0!"):
        log(book({"S": cells(["a", "b"], [1.5, 2.5], [1.6, "#DIV/0!"])}))
    gap = book({"S": cells(["a", "b"], [1.5, 2.5], [1.6, "#N/A"])})
    assert "Row 3, column “b”: the spreadsheet has the error #N/A" in str(log(gap).warnings[0])
    with pytest.raises(InputError, match="#N/A"):
        (table := read_table(gap)).numbers(table.columns[1])


@pytest.mark.parametrize("error", ["#¡DIV/0!", "#¿NOMBRE?", "#WERT!", "Err:502", "#N/D", "########"])
def test_so_is_one_saved_as_text_in_any_language(error):
    with pytest.raises(InputError, match="Row 3, column “a”: the spreadsheet has the error"):
        log(f"a\n1.5\n{error}\n")


def test_a_formula_that_was_never_worked_out_is_not_blank():
    with pytest.raises(InputError, match="Row 3, column “b”: “=A3/2” is not a number"):
        log(xlsx({"S": cells(["a", "b"], [1.5, 2.5], [1.6, "=A3/2"])}))


def test_cells_need_not_give_their_places():
    assert summary(log(unplaced({"S": cells(["a", "b"], [1.5, 2.5])}))) == [("a", "", ["1.5"]), ("b", "", ["2.5"])]


@pytest.mark.parametrize("book", [xlsx, xls])
def test_date_cells(book):
    moment = dt.datetime.fromisoformat("2026-02-03T09:15:07")
    assert log(book({"S": cells(["When", "a"], [moment, 1.5])})).times == [moment]


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's cap on memory")
@pytest.mark.parametrize(
    ("book", "row", "column", "place"),
    [
        (xlsx, 4000, 16384, "row 4000 and column XFD"),
        (xlsx, 240_000, 494, "row 240000 and column RZ"),
        (unplaced, 4000, 16384, "row 4000 and column XFD"),
        (ods, 4000, 16384, "row 4000 and column XFD"),
        (xls, 65536, 256, "row 65536 and column IV"),
    ],
)
def test_a_stray_cell_is_refused_under_a_cap_on_memory(book, row, column, place):
    script = (
        "import resource, sys; from lims.calculators.commands import run;"
        "resource.setrlimit(resource.RLIMIT_AS, (300 << 20, 300 << 20)); sys.exit(run('read', ['-']))"
    )
    content = book({"S": cells(["a"], [1.5]) | {(row - 1, column - 1): "x"}})
    done = subprocess.run([sys.executable, "-c", script], input=content, capture_output=True)
    assert (done.returncode, place in done.stderr.decode()) == (2, True), done.stderr


@pytest.mark.parametrize("text", ["x;=1+1;y", "x,=1+1,y", 'x;"=1+1', "x\n@SUM(A1)", "x\t-1+1", "x; =1", "+A1", "-1+1"])
@pytest.mark.parametrize("ours", ",;")
def test_no_separator_makes_a_formula_of_an_export(text, ours):
    exported = b"".join(csv_chunks([["a", text]], ours)).decode("utf-8-sig")
    for theirs in ",;\t":
        pieces = [cell.lstrip(' "') for line in exported.splitlines() for cell in line.split(theirs)]
        assert not [cell for cell in pieces if cell.startswith(("=", "+", "-", "@"))]
    assert as_meant(next(csv.reader(io.StringIO(exported), delimiter=ours))[1]) == text


def test_an_exported_figure_has_a_plain_minus():
    assert b"".join(csv_chunks([["−0,50", "10;-5"]], ";")).decode("utf-8-sig") == '-0,50;"10;-5"\r\n'
