"""Logs without times, workbooks with several sheets, forms that come back, and exports."""

import datetime as dt
import io

import numpy as np
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import translation
from openpyxl import load_workbook

from calibration.models import Job
from instruments.models import Instrument
from lims.demo import jobs
from metrology.plateaus import find_plateaus
from records.models import Attachment
from records.services.files import read_file
from tests.calibration.test_logs_and_runs import logged_job, logger_file
from tests.lims.test_awkward_files import SAVINGS, saved
from tests.reading import form_values, page_text, send
from tests.tabular.test_workbooks import cells, xlsx
from ui.pages import Column
from ui.views.lists import _dated, _export_rows


def test_a_short_ramp_is_no_plateau_and_without_times_no_duration_is_claimed(lab):
    item = jobs.add_item(lab.cast, "works", "RAMP", kind="prt", nominal_ohms="100", wires=4)
    job, api = jobs.open_job(lab.cast, lab.equipment, item, {"0": "ICE-01", "50": "BATH-01"}), lab.api("technician")

    def plateaus(content):
        file = {"file": SimpleUploadedFile("r.csv", content)}
        return api.post(f"/api/v1/jobs/{job.pk}/plateaus/", file, format="multipart").json()

    for saving in SAVINGS:
        assert plateaus(saved("ramp-as-plateau.csv", saving)) == []
    untimed = b"\n".join(line.partition(b",")[2] for line in saved("ramp-as-plateau.csv", None).splitlines())
    assert "the 4 minutes were not checked" in plateaus(untimed)[0]["warnings"][0]
    client = lab.browser("technician")
    columns = send(client, job.url("import"), file=SimpleUploadedFile("r.csv", untimed)).url
    assert "the 4 minutes were not checked" in page_text(client.get(send(client, columns).url))


def test_a_duration_is_met_whatever_the_pace_of_the_rows():
    steady, seconds = [np.zeros(120)], np.arange(120.0)
    assert find_plateaus(steady, seconds // 60 * 60, 0.02, 240, 10) == []  # stamped to the minute
    assert find_plateaus(steady, -seconds, 0.02, 240, 10) == []  # the newest row first
    assert len(find_plateaus(steady, -3 * seconds, 0.02, 240, 10)) == 1
    burst = np.concatenate([np.arange(60) * 10.0, 600 + np.arange(40.0)])
    assert find_plateaus([np.concatenate([np.arange(60.0), np.full(40, 60.0)])], burst, 0.02, 240, 10) == []


def test_a_column_in_fahrenheit_is_refused_by_a_job_in_celsius(lab):
    text = "nominal;PRT-01;DT, °F (probe 12)\n0;100,01;32,4\n"
    answer = lab.api("technician").post(f"/api/v1/jobs/{logged_job(lab).pk}/import/", {"text": text})
    assert "is in °F, not in °C" in str(answer.json())


def test_a_sheet_is_chosen_on_the_page_and_remembered_with_the_file(lab):
    job, client = logged_job(lab), lab.browser("technician")
    rows = [line.split(";") for line in logger_file().splitlines()]
    book = xlsx({"Notes": cells(["a"], [1]), "Log": cells(*rows)})
    asked = send(client, job.url("import"), file=SimpleUploadedFile("run.xlsx", book))
    assert "Several sheets hold a table (Notes, Log)" in page_text(asked)
    columns = client.post(job.url("import"), form_values(asked) | {"file-sheet": "Log"}).url
    plateaus = send(client, columns, column_reference_1="101", column_item="102", dates="dmy").url
    assert send(client, plateaus).url == job.get_absolute_url()
    kept = Attachment.of(Job.objects.get(pk=job.pk)).get()
    assert (kept.name, kept.sheet, read_file(kept)) == ("run.xlsx", "Log", book)


def test_the_api_takes_a_sheet_and_says_what_it_passed_over(lab):
    api, url = lab.api("technician"), f"/api/v1/jobs/{logged_job(lab).pk}/import/"
    table = cells(["nominal", "PRT-01", "DT"], [0, 100.0123, 0.2], [0, 100.0124, 0.201])
    book = xlsx({"Old": cells(["a"], [1]), "Run": table}, hidden=["Old"])
    answer = api.post(url, {"file": SimpleUploadedFile("r.xlsx", book)}, format="multipart").json()
    assert (answer["series"][0]["item"], answer["warnings"]) == (
        ["0.2", "0.201"],
        ["Hidden sheets were not read: Old."],
    )
    given = {"file": SimpleUploadedFile("r.xlsx", book), "sheet": "Old"}
    assert api.post("/api/v1/calculators/read/", given, format="multipart").json()["channels"][0]["values"] == ["1"]


def test_a_missing_column_is_mended_without_a_new_upload(lab):
    client, book = lab.browser("technician"), xlsx({"S": cells(["Warmth"], [100])})
    url = "/calculators/convert/"
    refused = send(client, url, file=SimpleUploadedFile("t.xlsx", book))
    assert "No column was recognised for: celsius" in page_text(refused)
    assert "No column was recognised for: celsius" in page_text(again := client.post(url, form_values(refused)))
    assert "138.505500" in page_text(client.post(url, form_values(again) | {"file-text": "celsius\r\n100"}))
    assert "119.397125" in page_text(client.post(url, form_values(again) | {"text": "celsius\r\n50"}))


def test_exported_dates_are_dates_and_a_spanish_csv_has_bare_figures(lab):
    sheet = load_workbook(io.BytesIO(lab.browser("technician").get("/equipment/?q=PRT-01&export=xlsx").content)).active
    due = Instrument.objects.get(code="PRT-01").calibrations.first().due_on
    assert [cell.value.date() for cell in sheet[2] if cell.is_date] == [due], [cell.value for cell in sheet[2]]
    with translation.override("es"):
        assert [_dated(text) for text in ("03/02/2026", "3/2/2026")] == [dt.date(2026, 2, 3), "3/2/2026"]
        column = Column("Error", lambda _record: "−0,5\u00a0°C", unit="°C")
        assert list(_export_rows([column], Instrument.objects.all()[:1])) == [["Error (°C)"], ["−0,5"]]
