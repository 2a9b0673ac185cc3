"""Small files of our own, in the layouts of real loggers."""

import datetime as dt
import io
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from metrology.messages import InputError
from tabular import cells
from tabular.logs import read_log
from tabular.table import read_table
from tabular.times import AmbiguousDates

SCANNER = (
    "Name:,Run 5/4/2026 9:00:00\nOwner:,\nAcquisition Date:,4/05/2026 9:00:00\r\nTotal Channels:,2\n"
    "Channel,Name,Function,Range,Gain,Offset\n101,,Temp (RTD),None,1,0\n102,Bath,Temp (RTD),None,1,0\n"
    "Scan  Control:,Start Action:,Immediately\nScan,Time,101 (C),Alarm 101,102 <Bath> (C),Alarm 102\r\n"
    "1,4/05/2026 9:00:00:250,20.10,0,-9.9E+37,0\r\n2,4/05/2026 9:00:03:250,20.11,0,55.5,0\r\n"
)


def log(text, dates=None):
    return read_log(read_table(text if isinstance(text, bytes) else text.encode()), dates)


def summary(found):
    return [(channel.name, channel.unit, list(channel.values)) for channel in found.channels]


def test_a_scanners_export_with_a_preamble_alarms_and_an_overload():
    with pytest.raises(AmbiguousDates, match="“4/05/2026” have the day first"):
        log(SCANNER.encode("utf-16"))
    found = log(SCANNER.encode("utf-16"), "dmy")
    assert summary(found) == [("101", "C", ["20.10", "20.11"]), ("102 <Bath>", "C", [None, "55.5"])]
    assert found.times[0].isoformat() == "2026-05-04T09:00:00.250000"
    assert "overloaded in 1 of its rows, first in row 10" in str(found.warnings[0])


def test_a_signature_that_spells_an_overload_is_none():
    found = log(
        "Record #,Time,Ch 101 (Ohm),Alarm Output,Signature\n"
        "1,2026-05-04 09:00:00.5,1.0e+02,0,OVLDC\n2,2026-05-04 09:00:01.5,100.1,0,abcde\n"
    )
    assert (summary(found), found.warnings) == ([("Ch 101", "Ohm", ["1.0e+02", "100.1"])], [])


def test_a_serial_capture_without_headings_joins_its_channels_into_scans():
    rows = [(0, "20.001", 1), (1, "20.002", 2), (2, "20.003", 1), (3, "20.004", 2)]
    found = log(
        "".join(
            f'"2026-05-04 09:00:0{s}",{t},C,{c},2026-05-04 08:59:0{s},1.0{c},107.{s},22.3,11.7\n' for s, t, c in rows
        )
    )
    channels = {name: (unit, values) for name, unit, values in summary(found)}
    assert channels["2"] == ("C", ["20.002", "20.004"])
    assert channels["1 ohms"] == ("Ω", ["107.0", "107.2"])
    assert [moment.second for moment in found.times] == [0, 2]


def test_a_multimeters_buffer_has_unit_date_and_fraction_in_columns_of_their_own():
    found = log(
        "Style,Standard\nCount,2\nBase Time,05/26/2026 16:18:44.25\n"
        "Index,Reading,Unit,Range Digits,Disp Digits,Math,Limit1 High,Terminal,"
        "Date,Time,Fractional Seconds,Channel,CH Label\n"
        "1,100.0012,Ohm,100,6.5,F,F,Front,05/26/2026,16:18:44,.25,None,\n"
        "2,100.0013,Ohm,100,6.5,F,F,Front,05/26/2026,16:18:45,.75,None,\n"
    )
    assert summary(found) == [("Reading", "Ohm", ["100.0012", "100.0013"])]
    assert found.times[1].isoformat() == "2026-05-26T16:18:45.750000"


@pytest.mark.parametrize(
    "text",
    [
        "2026-09-21T13:05", "21/09/2026 13:05:00", "9/21/26 1:05 PM", "21.09.2026 13:05", "2026/9/21 13:05:00,000",
        "21-sep-2026 13:05", "Sep 21, 2026 1:05:00 p.m.", "lunes, 21 de septiembre de 2026 13:05", "46286.5451388889",
    ],
)  # fmt: skip
def test_any_usual_spelling_of_a_moment(text):
    assert log(f"Fecha;a\n{text};1\n").times[0].isoformat() == "2026-09-21T13:05:00"


def test_one_row_can_settle_the_order_of_a_whole_column():
    assert [moment.month for moment in log("date,a\n01/02/2026,1\n01/13/2026,2\n").times] == [1, 1]
    with pytest.raises(InputError, match="Row 3, column “date”"):
        log("date,a\n01/02/2026,1\n01/13/2026,2\n", "dmy")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a,b\n1,(25)\n2,(26)\n", "Row 2, column “b”: “\\(25\\)” is not a number"),
        ("celsius\n(38.8)\n0.01\n", "Row 2"),
        ('a,b\n1.5,999.5\n2.5,"1,001"\n', "Row 3, column “b”: “1,001” may be thousands"),
        ("name,kind\nx,y\n", "no rows with numbers"),
    ],
)
def test_a_slip_among_numbers_is_never_passed_over(text, cause):
    with pytest.raises(InputError, match=cause):
        log(text)


@pytest.mark.parametrize("text", ['"t (°C)"\n"1.5"\n"2.5"\n', "t;\n°C;\n1,5;\n2,5;\n", "n,t (°C)\n-,-\n1,1.5\n2,2.5\n"])
def test_quotes_counters_and_a_row_of_units(text):
    assert summary(log(text)) == [("t", "°C", ["1.5", "2.5"])]


def test_an_open_document_spreadsheet():
    def row(*values):
        kinds = ['"float" office:value="{0}">' if isinstance(value, float) else '"string">' for value in values]
        own = (
            f"<table:table-cell office:value-type={k.format(v)}<text:p>{v}</text:p></table:table-cell>"
            for k, v in zip(kinds, values, strict=True)
        )
        return f"<table:table-row>{''.join(own)}</table:table-row>"

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    sheet = f'<table:table table:name="S">{row("a", "b")}{row(1.25, 100.012)}</table:table>'
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}>"
            f"<office:body><office:spreadsheet>{sheet}</office:spreadsheet></office:body></office:document-content>",
        )
    assert summary(log(content.getvalue())) == [("a", "", ["1.25"]), ("b", "", ["100.012"])]


def test_the_limits_are_stated_in_the_refusal():
    bomb = io.BytesIO()
    with (
        zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("sheet.xml", "w") as part,
    ):
        for _megabyte in range((cells.MOST_UNPACKED_BYTES >> 20) + 1):
            part.write(bytes(1 << 20))
    for content, cause in (
        (bytes(cells.MOST_BYTES + 1), "larger than 25 MB"),
        (b"a,b\n" + b"1,2\n" * cells.MOST_ROWS, "more than 250000 rows"),
        (b"1;" * 600, "more than 500 columns"),
        (bomb.getvalue(), "Unpacked, the file is larger than 250 MB"),
    ):
        with pytest.raises(InputError, match=cause):
            log(content)


@given(
    st.lists(st.lists(st.decimals(-999, 9999, places=4).map(str), min_size=2, max_size=2), min_size=1, max_size=6),
    st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", "."), ("|", ".")]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["%Y-%m-%d %H:%M:%S", "%d/%m/%Y %H:%M:%S", "%m/%d/%y %I:%M:%S %p"]),
    st.sampled_from([[], ["Baño 1", ""]]),
)
def test_a_table_reads_the_same_however_it_is_saved(rows, marks, encoding, newline, spelling, title):
    separator, mark = marks
    times = [dt.datetime.fromisoformat("2026-09-21T11:59:58") + dt.timedelta(seconds=n) for n in range(len(rows))]
    lines = [
        [f"{time:{spelling}}", *(cell.replace(".", mark) for cell in row)]
        for time, row in zip(times, rows, strict=True)
    ]
    found = log(
        newline.join(title + [separator.join(line) for line in [["Hora", "Patrón (°C)", "b"], *lines]]).encode(encoding)
    )
    assert found.times == times
    assert summary(found) == [("Patrón", "°C", [row[0] for row in rows]), ("b", "", [row[1] for row in rows])]


def test_words_among_the_readings_never_pass_for_the_headings():
    with pytest.raises(InputError, match="Row 4"):
        log("a,b\n1,2\n3,4\nsensor,swapped\n5,6\n")


def test_channel_numbers_can_be_headings():
    assert summary(log("Room,3\ntime,101,102\n10:00,1.5,2.5\n")) == [("101", "", ["1.5"]), ("102", "", ["2.5"])]
