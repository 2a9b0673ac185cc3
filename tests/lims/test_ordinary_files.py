"""Files as people make them, which are easy to misread without a word."""

import numpy as np
import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from calibration.models import ItemTest, ItemTestReport
from calibration.services.importing import Question, import_readings
from calibration.services.item_tests import save_report, save_test
from calibration.services.readings import save_readings
from instruments.study_tables import read_tracks
from laboratory.models import today
from lims.calculators.budgets import budget
from lims.calculators.curves import convert
from lims.demo import jobs
from metrology.messages import InputError
from metrology.plateaus import find_plateaus
from tabular.logs import read_log
from tabular.table import read_table
from tests.reading import form_values, send


def test_a_budgets_factors_are_recognised_and_other_figures_are_named():
    found = budget(
        b"name,value,distribution,size,Coverage factor,Sensitivity coefficient,Weight\nx,0,normal,0.02,2,2.6,7"
    )
    assert found.data["U"] == pytest.approx(0.052)
    assert list(map(str, found.warnings)) == ["These columns are not used: Weight."]


@pytest.mark.parametrize(
    "heading", ["Temperature °F", "Temperature K", "Temperature (Fahrenheit)", "Temperatura (º F)", "t in K"]
)
def test_another_unit_is_never_taken_for_celsius(heading):
    with pytest.raises(InputError, match="not in °C"):
        convert(f"{heading}\n212\n".encode(), "iec60751")


def test_a_date_with_a_midnight_does_not_hide_the_time():
    log = read_log(read_table(b"Date,Time,T\n2026-03-04 00:00:00,10:01:00,1.5\n2026-03-04 00:00:00,10:02:00,1.6"))
    assert [str(time) for time in log.times] == ["2026-03-04 10:01:00", "2026-03-04 10:02:00"]


@pytest.mark.parametrize("heading", ["", "Lectura del patrón\n"])
def test_one_column_of_decimal_commas(heading):
    (channel,) = read_log(read_table(f"{heading}50,012\n50,113\n".encode())).channels
    assert list(channel.values) == ["50.012", "50.113"]


def test_the_steadiest_window_waits_for_a_slow_item():
    seconds = np.arange(0, 3600, 10.0)
    bath = 50 + np.random.default_rng(1).normal(0, 0.001, len(seconds)) * np.linspace(0.2, 1, len(seconds))
    item = 50 - 10 * np.exp(-seconds / 240)
    (plateau,) = find_plateaus([bath], seconds, 0.02, 240, 10, item)
    assert item[plateau.steadiest_start] > 49.995


def test_the_room_is_no_position_of_a_study():
    rows = "".join(f"{n},30,radial,30.001,30.01,23.1\n" for n in range(1, 11))
    assert [track.position for track in read_tracks(f"No.,nominal,survey,P1,P2,Ambient\n{rows}".encode())] == [
        "P1",
        "P2",
    ]


def job_at_50(lab, code="X", **values):
    item = jobs.add_item(lab.cast, "works", code, kind="direct_reading", resolution="0.01")
    bench = {"reference_2": None, "reference_unit": "ohm"}
    return jobs.open_job(lab.cast, lab.equipment, item, {"50": "BATH-01", "60": "BATH-01"}, **bench, **values)


def test_merged_points_and_a_broken_column_that_is_not_used(lab):
    table = "nominal,PRT-01,X,Error\n50,119.41,50.1,#DIV/0!\n,119.42,50.2,0.1\n60,123.25,60.1,0.1\n,123.26,60.2,0.1\n"
    job = import_readings(lab.technician, job_at_50(lab), "t.csv", table.encode())
    assert [(series.nominal, series.item) for series in job.series.all()] == [
        ("50", ["50.1", "50.2"]),
        ("60", ["60.1", "60.2"]),
    ]
    with pytest.raises(ValidationError, match="Row 2, column “Error”"):
        import_readings(lab.technician, job, "t.csv", table.encode(), columns={"nominal": "nominal", "item": "Error"})


def test_a_log_with_a_set_point_column_is_asked_about(lab):
    rows = "".join(f"10:{n // 60:02}:{n % 60:02},50,119.41,50.1\n" for n in range(300))
    with pytest.raises(Question, match="continuous log"):
        import_readings(lab.technician, job_at_50(lab), "t.csv", f"Time,Setpoint,PRT-01,X\n{rows}".encode())


def test_an_item_that_joins_a_run_late_gets_the_references_readings(lab):
    first = save_readings(
        lab.technician, job_at_50(lab), [{"nominal": "50", "reference_1": ["119.41", "119.42"], "item": ["50.1"] * 2}]
    )
    late = job_at_50(lab, "Y", run=first)
    grid = form_values(
        lab.browser("technician").get(f"/jobs/{late.pk}/readings/as-found/{late.points.first().pk}/point/")
    )
    assert grid["readings-reference_1"][:2] == ["119.41", "119.42"]
    save_readings(lab.technician, late, [{"nominal": "50", "item": ["49.9"] * 2}])
    assert late.series.get().reference_1 == ["119.41", "119.42"]


def test_the_read_page_keeps_a_file_while_it_asks_about_dates(lab):
    file = SimpleUploadedFile("log.csv", "Time,T\n03/04/2026 10:00,1.5\n".encode("utf-16"))
    assert "03/04/2026" in form_values(send(lab.browser("technician"), "/calculators/read/", file=file))["text"][0]


def test_hot_insulation_is_tested_at_the_rated_temperature(lab):
    item = jobs.add_item(lab.cast, "works", "P", kind="prt", nominal_ohms="100", wires=4, upper_celsius="250")
    values = {"item": item, "tolerance_class": "B", "tested_on": today(), "equipment": "E"}
    given = {
        "report": save_report(lab.technician, ItemTestReport(), values),
        "test": "hot_insulation",
        "value": "10",
        "volts": "10",
    }
    with pytest.raises(ValidationError, match="highest temperature, 250 °C"):
        save_test(lab.technician, ItemTest(), given | {"celsius": "23"})
    assert (
        save_test(lab.technician, ItemTest(), given | {"celsius": "252"}).finding().outcome == "fail"
    )  # 20 MΩ up to 250 °C
