"""Headings, times and bookkeeping in other words and layouts. All readings are made up."""

import pytest

from metrology.messages import InputError
from tabular.measured import read_measured
from tabular.times import AmbiguousDates, elapsed_seconds, read_times
from tabular.units import check_unit
from tests.tabular.test_logs import log, summary


def stamps(found):
    return [moment.isoformat() for moment in found.times]


@pytest.mark.parametrize(
    ("heading", "name", "unit"),
    [
        ("Temp, °F (LGR S/N: 1, SEN S/N: 2)", "Temp", "°F"),
        ("Temp (°F) #1", "Temp #1", "°F"),
        ("Temp [degF] (probe 1)", "Temp", "degF"),
        ("Temperature°F", "Temperature", "°F"),
        ("Bath Deg F", "Bath", "Deg F"),
        ("Bath - Fahrenheit", "Bath", "Fahrenheit"),
        ("Bath (probe 2, °F)", "Bath", "°F"),
        ("Bath °F (K)", "Bath", "°F"),
        ("Temp (*F)", "Temp", "*F"),
        ("Temp_F", "Temp_F", "F"),
        ("°F", "°F", "°F"),
        ("°F Oven", "Oven", "°F"),
        ("TempF", "TempF", "F"),
        ("OvenDegF", "Oven", "DegF"),
        ("Temp, F (LGR 1)", "Temp", "F"),
        ("Temp, *F (LGR 1)", "Temp", "*F"),
        ("Oven (probe 2 °F)", "Oven", "°F"),
        ("Cell (0.01 °C)", "Cell", "0.01 °C"),
        ("Humedad[%HR]", "Humedad", "%HR"),
        ("R at 0 °C (Ω)", "R at 0 °C", "Ω"),
        ("Slope at 0 °C (Ω/K)", "Slope at 0 °C", "Ω/K"),
        ("Probe_F", "Probe_F", ""),
        ("PRT-01", "PRT-01", ""),
    ],
)
def test_a_unit_is_found_wherever_it_stands(heading, name, unit):
    assert summary(log(f"Hora;{heading}\n10:00;1,5\n")) == [(name, unit, ["1.5"])]


def test_what_follows_the_unit_tells_like_channels_apart():
    found = log("Time;Temp, °C (left);Temp, °C (right)\n10:00;1;2\n")
    assert [channel.name for channel in found.channels] == ["Temp (left)", "Temp (right)"]


@pytest.mark.parametrize(
    "top",
    [
        "Fecha;Baño;Horno\n;Media;Media\n;grados C;grados F",
        "Fecha;Baño;Horno\n;Pt100;Pt100\n;grados C;grados F",
        "Título\nFecha;Baño;Horno\naaaa;grados C;grados F\n;Mittel;Spitze",
        "Fecha;Baño;Horno\n;[grados C];[grados F]",
        ";Baño;Horno\nFecha;grados C;grados F",
        "Canal;101;102\nNombre;Baño;Horno\nUnidad;grados C;grados F",
        "Fecha;Baño;Horno\n;4417;4418\n;grados C;grados F",
        "Fecha;Baño;Horno\nUnidad;grados C;grados F\nLímite alto;50;120\nLímite bajo;30;90",
        "Unidades;grados C;grados F\nSerie;123;456\nFecha;Baño;Horno",
    ],
)
def test_stacked_headings(top):
    found = log(f"{top}\n10:00;1,5;2,5\n10:01;1,6;2,6\n")
    assert summary(found) == [("Baño", "grados C", ["1.5", "1.6"]), ("Horno", "grados F", ["2.5", "2.6"])]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Nevera 2", "1 2 3 4 5"),
        ("Sample", "1,0 2,0 3,0 4,0 5,0"),
        ("Pos", "311 312 313 314 315"),
        ("Sample No.", "10 20 30 40 50"),
        ("Measurement No.", "31 33 35 37 39"),
        ("Meter Serial", "4417 4417 4417 4417 4417"),
        ("Nº de serie", "12 12 12 12 12"),
        ("Equipo", "20441729 20441729 20441729 20441729 20441729"),
        ("Gerät", "044172    "),
    ],
)
def test_counters_and_serial_numbers_are_no_channels(heading, cells):
    rows = "".join(f"{cell};10:0{at};2{at}\n" for at, cell in enumerate(cells.split(" ")))
    assert summary(log(f"{heading};Hora;Sonda\n{rows}")) == [("Sonda", "", ["20", "21", "22", "23", "24"])]


@pytest.mark.parametrize("headings", ["celsius", "celsius,ohms", "Ohms,Bath", "ratio,kelvin"])
def test_columns_named_as_units_are_no_row_of_units(headings):
    names = headings.split(",")
    found = log("\n".join([",".join(["Run", "AB"][: len(names)]), headings, ",".join(["1.5"] * len(names))]))
    assert [channel.name for channel in found.channels] == names


def test_full_width_signs_and_a_fence():
    assert summary(log("```csv\nHora,Bath（°C）\n10:00,４０．１\n```\n")) == [("Bath", "°C", ["40.1"])]


@pytest.mark.parametrize(
    ("top", "names"),
    [
        ("Time,Ref,DUT,Room\n,Temp,Temp,Temp", ["Ref Temp", "DUT Temp", "Room Temp"]),
        (",Ref,,DUT\nTime,Temp,Drift,Temp", ["Ref Temp", "Ref Drift", "DUT Temp"]),
        ("Operator,AB\nTime,a,a,b", ["a", "a #2", "b"]),
        ("TIMESTAMP,Air,Sun,Wind\nTS,degF,W/m^2,m/s\n,Smp,Avg,WVc", ["Air", "Sun", "Wind"]),
    ],
)
def test_names_in_two_rows(top, names):
    assert [channel.name for channel in log(f"{top}\n10:00,1.5,2.5,3.5\n").channels] == names


def test_aligned_text_with_times_and_decimal_commas():
    found = log("Hora  T\n19/05/2026 09:15:00 p. m.  1,5\n19/05/2026 09:16:00 p. m.  1,6\n")
    assert (summary(found), stamps(found)[0]) == ([("T", "", ["1.5", "1.6"])], "2026-05-19T21:15:00")


def test_whole_degrees_are_no_counter():
    assert [channel.name for channel in log("nominal,t\n0,0\n1,1\n2,2\n3,3\n4,4\n").channels] == ["nominal", "t"]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Elapsed [min]", "0 1,5 3"),
        ("t/s", "0 90 180"),
        ("time_ms", "0 90000 180000"),
        ("Tiempo (h)", "0 0,025 0,05"),
        ("Segundos", "10 100 190"),
        ("Laufzeit (s)", "0 90 180"),
        ("Timestamp", "1779182100 1779182190 1779182280"),
        ("ElapsedSeconds", "0 90 180"),
        ("Minutes since start", "0 1,5 3"),
        ("Timestamp", "20260519095900 20260519100030 20260519100200"),
        ("Hour;Minute;Second", "9;59;0 10;0;30 10;2;0"),
        ("s", "0 90 180"),
        ("Elapsed", "23:59:00 24:00:30 24:02:00"),
        ("Time (mm:ss)", "00:00 01:30 03:00"),
    ],
)
def test_the_time_since_the_start(heading, cells):
    found = log(f"{heading};a\n" + "".join(f"{cell};1,5\n" for cell in cells.split()))
    assert (elapsed_seconds(found.times), len(found.channels)) == ([0, 90, 180], 1)


def test_a_time_without_a_unit_is_not_guessed():
    found = log("Time,a\n0,1.5\n2,1.6\n")
    assert (found.times, len(found.channels)) == (None, 1)
    assert "has no unit" in str(found.warnings[0])


@pytest.mark.parametrize(
    "cells",
    [
        "21/09/2026 1:05:00 p. m.;", "21/09/2026 1:05\u202fp.\u00a0m.;", "21/09/2026;1:05:00 p. m.",
        "2026/09/21 下午 1:05;",
        "2026-09-21 01:05:00 p.m.;", "21/09/2026 1:05:00;PM", "1:05 PM 21 Sep 2026;", "13:05:00;21/09/2026",
        "21/09/2026 12:00:00 a. m.;13:05", "21. Sept. 2026 1:05 nachm.;", "46286;0,545138889", "46286;13:05",
        "20260921T130500;", "21.09.2026 13.05.00;", "21. 9. 2026 13:05;", "2026. 09. 21. 13:05;", "21/09/2026 13h05;",
        "2026年9月21日 13:05;", "Mon Sep 21 13:05:00 2026;", "2026-09-21 13:05:00 CEST;", "9/21/2026 1:05p;",
        "Sep 21, 2026 at 1:05 PM;", "2026-09-21_13-05-00;", "21/Sep/2026:13:05:00;", "21.09.2026;13:05 Uhr",
        "'2026/09/21 13:05:00;",
    ],
)  # fmt: skip
def test_more_spellings_of_a_moment(cells):
    assert stamps(log(f"Fecha;Hora;a\n{cells};1\n")) == ["2026-09-21T13:05:00"]


@pytest.mark.parametrize(
    ("text", "order", "day"),
    [
        ("26/03/17", "ymd", "2026-03-17"),
        ("26/03/17", "dmy", "2017-03-26"),
        ("06.02.2026", "mdy", "2026-06-02"),
        ("26-Mar-17", "ymd", "2026-03-17"),
        ("17-Mar-26", None, "2026-03-17"),
    ],
)
def test_a_given_order_is_heeded(text, order, day):
    found = log(f"Date,a\n{text} 10:00:00,1\n", order)
    assert (stamps(found), found.warnings) == ([f"{day}T10:00:00"], [])


def test_an_order_that_the_file_does_not_show_is_asked_for_or_stated():
    with pytest.raises(AmbiguousDates, match="the month or the year"):
        log("Date,a\n25/03/17 10:00:00,1\n")
    for text, day in (("17/03/25", "2025-03-17"), ("06.02.2026", "2026-02-06")):
        assert f"“{text}” was read as {day}" in str(log(f"Date,a\n{text} 10:00:00,1\n").warnings[0])
        with pytest.raises(AmbiguousDates):  # there is nowhere to state it
            read_times([text], [2], "Date")
    with pytest.raises(AmbiguousDates):  # each day, or the first of each month
        log("Date,a\n01/02/2026 09:00,1\n01/03/2026 08:00,1\n")


def test_limits_below_the_headings_are_named_and_a_reading_without_a_time_is_kept():
    found = log("Time,a\nHigh limit,50\n,1.4\n10:00,1.5\n10:01,1.6\n")
    assert (summary(found), "Row 2 has no result" in str(found.warnings[0])) == (
        [("a", "", ["1.4", "1.5", "1.6"])],
        True,
    )


def test_a_year_to_come_is_not_assumed():
    with pytest.raises(AmbiguousDates):
        log("Date,a\n24/03/31 10:00:00,1\n")


def test_a_column_for_each_part_of_a_moment():
    found = log("Año;Mes;Día;Hora;Minuto;a\n2026;5;9;9;59;1\n2026;5;9;10;0;2\n")
    assert (stamps(found), summary(found)) == (["2026-05-09T09:59:00", "2026-05-09T10:00:00"], [("a", "", ["1", "2"])])


@pytest.mark.parametrize("heading", ["Temp (Â°F)", "Temp (?F)", "Temp \ufffdF"])
def test_a_garbled_degree_sign_still_shows_the_unit(heading):
    (channel,) = log(f"Hora;{heading}\n10:00;1,5\n").channels
    with pytest.raises(InputError, match="is in °F"):
        check_unit(channel.name, channel.unit, "°C")


def test_a_unit_that_changes_is_refused():
    with pytest.raises(InputError, match="Row 3, column “Value”: the unit changes"):
        log("Value,Unit,Value,Unit\n20.0,C,1,V\n68.0,F,1,V\n")


def test_a_last_line_of_words_is_named_and_a_last_slip_is_refused():
    assert "Row 3 has no result" in str(log("Time,a\n10:00,1.5\nStopped by user\n").warnings[0])
    with pytest.raises(InputError, match="Row 4"):
        log("a\n1.5\n1.6\nl.7\n")


@pytest.mark.parametrize(
    "heading",
    ["U (mK)", "U/mK", "U_mK", "U (k=2) [mK]", "incertidumbre en mK", "U (%)", "U (±mK)", "U (10^-3 °C)", "U95 (mdeg)"],
)
def test_the_unit_of_U_is_never_passed_over(heading):
    with pytest.raises(InputError, match="is in"):
        read_measured(f"value;{heading}\n0,1;20\n".encode())


@pytest.mark.parametrize(
    ("table", "problem"),
    [
        ("value,unit,U,unit\n0.1,°C,20,mK", "different units"),
        ("value,U,U unit\n0.1,20,mK", "is in mK"),
        ("value,U,unit\n0.1,0.02,K\n100,20,mK", "Row 3, column “value”: the unit changes"),
    ],
)
def test_a_column_of_units_is_never_passed_over(table, problem):
    with pytest.raises(InputError, match=problem):
        read_measured(table.encode())


def test_one_column_of_units_holds_for_the_value_and_its_U():
    assert read_measured(b"value,U (95 %),unit\n100,20,mK\n").unit == "mK"


def test_a_coverage_factor_in_the_heading_counts():
    assert read_measured(b"value (K),U (k=1)\n0.1,0.02\n").results[0].k == 1


def test_graphtec():
    found = log(
        "Vendor,GRAPHTEC Corporation\nModel,GL220\nSampling,500ms\nStart time,2026-05-19,09:15:00\nAMP Settings\n"
        'CH,Signal name,Input,Range,Filter,Span\nCH1," CH 1",TEMP,TC_T,Off,200,0,degC\n'
        'CH2," CH 2",TEMP,TC_T,Off,200,0,degF\nLogic/Pulse,Off\nData\n'
        "Number,Date&Time,ms,CH1,CH2,Alarm1-10,AlarmOut\nNO.,Time,ms,degC,degF,A1234567890,A1234\n"
        "1,2026/05/19 09:15:00,0,+ 40.1,+104.2,LLLLLLLLLL,LLLL\n"
        "2,2026/05/19 09:15:00,500,-  0.2,BURNOUT,LLLLLLLLLL,LLLL\n"
    )
    assert summary(found) == [("CH1", "degC", ["40.1", "-0.2"]), ("CH2", "degF", ["104.2", None])]
    assert elapsed_seconds(found.times) == [0, 0.5]


def test_graphtec_with_microseconds():
    found = log(
        '"Model","GL980"\n"Data"\n"NO.","Time","us","CH1"\n"","","","degC"\n'
        "1,2026/05/19 09:15:00,0,+40.1\n2,2026/05/19 09:15:00,5000,+40.2\n"
    )
    assert (summary(found), elapsed_seconds(found.times)) == ([("CH1", "degC", ["40.1", "40.2"])], [0, 0.005])


def test_the_table_of_a_testo_report():
    found = log("ID\tData\tGodzina\tno name[°C]\n1\t19.05.2026\t09:15:00\t5,3\n2\t19.05.2026\t09:16:00\t5,4\n")
    assert (summary(found), stamps(found)[1]) == ([("no name", "°C", ["5.3", "5.4"])], "2026-05-19T09:16:00")


@pytest.mark.parametrize("top", ["Index,Date,Time,Readings (°C),Type\n", ""])
def test_logtag(top):
    found = log(
        f'{top}1,"5/19/2026","11:55:00 AM","5.3",\n2,"5/19/2026","12:00:00 PM","5.4","Inspection Mark"\n'
        '3,"5/19/2026","12:05:00 PM","5.6",\n'
    )
    assert [(unit, values) for _name, unit, values in summary(found)] == [("°C" if top else "", ["5.3", "5.4", "5.6"])]
    assert stamps(found) == ["2026-05-19T11:55:00", "2026-05-19T12:00:00", "2026-05-19T12:05:00"]


def test_elitech_has_its_unit_only_among_the_settings():
    found = log(
        'Note: All temperatures are in Degree Fahrenheit.\n\nDevice Code:  RC-4HPro\nDescription: "Cold room\n\n'
        "Alarm Zone,Allow Time,Alarm Type,Total Time,Violations,Status\nH1(T): 46.0,0s,Sin,0s,0,OK\n\n"
        "Logging Summary,Temp,Humi\nHighest:, 41.4, 55.3\nLowest:, 41.2, 55.1\nData Points:  2\n\n"
        "Date,Time,Temperature,Humidity\n2026/05/19,09:15:00, 41.2, 55.1\n2026/05/19,09:20:00, 41.4, 55.3\n"
    )
    assert summary(found) == [("Temperature", "°F", ["41.2", "41.4"]), ("Humidity", "", ["55.1", "55.3"])]


def test_a_vaisala_transmitters_serial_output():
    found = log(
        ">r\n09:15:00 RH= 47.3 %RH T= 23.1 'C\n09:15:05 RH= 47.4%RH T= -3.2'C\n"
        "09:15:10 RH= ***** %RH T= 23.3 'C\n09:15:15 RH= 47.6 %RH T= 23.4 'C\n"
    )
    assert summary(found) == [
        ("RH", "%RH", ["47.3", "47.4", None, "47.6"]),
        ("T", "'C", ["23.1", "-3.2", "23.3", "23.4"]),
    ]
    assert (found.rows[0], elapsed_seconds(found.times)) == (2, [0, 5, 10, 15])
