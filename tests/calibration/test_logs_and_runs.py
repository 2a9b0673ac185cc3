"""Continuous logs, remembered columns, exclusions, and several items in one bath run."""

import datetime as dt
import json

import numpy as np
import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from calibration.models import Job, Series
from calibration.services.importing import import_readings
from calibration.services.jobs import save_job
from calibration.services.readings import save_readings
from lims.demo import jobs
from tests.calibration.test_readings import CLEAN
from tests.calibration.test_thermometry import result_of
from tests.reading import form_values, page_text, send

PRT_01 = (100.0123, 3.9092e-3, -5.801e-7)
COLUMNS = {"reference_1": "101", "item": "102"}


def logger_file():
    """Ice, 50 °C, 100 °C and ice again, with ramps between. The item reads 0.2 K high, and overloads once."""
    seconds = np.arange(0, 8400, 10)
    bath = np.interp(seconds, [0, 900, 2400, 3300, 4800, 5700, 7500, 8400], [0, 0, 50, 50, 100, 100, 0, 0])
    bath += np.random.default_rng(2).normal(0, 0.0005, len(bath))
    start, lines = dt.datetime.fromisoformat("2026-09-01T08:00"), ["Scan;Time;101 (Ohm);Alarm 101;102 (C)"]
    for n, (second, t) in enumerate(zip(seconds.tolist(), bath, strict=True), 1):
        item = "9.9E+37" if n == 300 else f"{t + 0.2:.3f}"
        ohms = PRT_01[0] * (1 + PRT_01[1] * t + PRT_01[2] * t * t)
        lines.append(
            f"{n};{start + dt.timedelta(seconds=second):%d/%m/%Y %H:%M:%S};{ohms:.5f};0;{item}".replace(".", ",")
        )
    return "\n".join(lines)


def logged_job(lab, code="DT"):
    item = jobs.add_item(lab.cast, "works", code, kind="direct_reading", resolution="0.001")
    return jobs.open_job(
        lab.cast,
        lab.equipment,
        item,
        {"0": "ICE-01", "50": "BATH-01", "100": "BATH-02"},
        reference_2=None,
        reference_unit="ohm",
    )


def test_a_continuous_log_is_mapped_its_plateaus_accepted_and_the_mapping_remembered(lab):
    job, client = logged_job(lab), lab.browser("technician")
    columns = send(client, job.url("import"), text=logger_file()).url
    text = page_text(client.get(columns))
    assert "have the day first, or the month?" in text
    assert "“102” is overloaded in 1 of its rows" in text
    plateaus = send(client, columns, column_reference_1="101", column_item="102", dates="dmy").url
    proposed = [values[0] for name, values in form_values(client.get(plateaus)).items() if name.startswith("rows_")]
    assert proposed == ["zero-initial 0", "point 50", "point 100", "zero-final 0"]
    assert "No plateau was found" in page_text(client.get(f"{plateaus}&band=0,02&minutes=30"))
    assert send(client, plateaus).url == job.get_absolute_url()
    assert [point.error for point in result_of(job).points] == pytest.approx([0.2] * 3, abs=0.001)
    assert job.series.first().times[0].startswith("2026-09-01 08:")

    again = form_values(client.get(send(client, logged_job(lab, "DT-2").url("import"), text=logger_file()).url))
    assert [again[name][0] for name in ("column_reference_1", "column_item", "dates")] == ["101", "102", "dmy"]


def test_a_continuous_log_through_the_api(lab):
    api, url = lab.api("technician"), f"/api/v1/jobs/{(job := logged_job(lab)).pk}"
    assert list(api.post(f"{url}/plateaus/", {"text": logger_file(), "columns": COLUMNS}).json()) == ["dates"]
    proposals = api.post(f"{url}/plateaus/", {"text": logger_file(), "columns": COLUMNS, "dates": "dmy"}).json()
    accepted = [{name: one[name] for name in ("first_row", "last_row", "nominal", "step")} for one in proposals]
    upload = {
        "file": SimpleUploadedFile("log.csv", logger_file().encode()),
        "columns": json.dumps(COLUMNS),
        "dates": "dmy",
    }
    assert (
        api.post(f"{url}/import/", upload | {"plateaus": json.dumps(accepted)}, format="multipart").status_code == 200
    )
    assert len(result_of(job).points) == 3


def test_an_overload_is_kept_on_record_and_out_of_the_result(lab):
    job = import_readings(lab.technician, lab.pt100_job(), "a.csv", CLEAN.replace("1.769178\n", "9.9E+37\n").encode())
    series = job.series.get(nominal="200")
    assert (series.item[-1], series.reference_1[-1], series.excluded[-1]) == (None, "1.758813", "Overload in ITEM")
    assert "there are 9 readings" in str(result_of(job).warnings[0])


def test_a_reading_is_excluded_only_with_a_reason_and_stays(lab):
    job, client = lab.direct_job(), lab.browser("technician")
    save_readings(
        lab.technician,
        job,
        [{"step": "zero-initial", "nominal": "0", "item": ["0.01", "0.01", "0.31"]}],
        reason="Again",
    )
    url = f"/jobs/{job.pk}/readings/as-found/{job.points.get(nominal='0').pk}/zero-initial/"
    assert send(client, url, readings__excluded=["", "", "The door slammed"]).status_code == 302
    assert result_of(job).points[0].error == pytest.approx(0.01)
    assert "0.31 Excluded: The door slammed" in page_text(lab.browser("auditor").get(url))
    assert "Say why" in page_text(send(client, url, readings__excluded=[""] * 3))
    send(client, url, clear="", reason="Start over")
    assert not job.series.filter(step="zero-initial").exists()


def test_two_people_can_type_different_points_but_not_the_same_one(lab):
    job, client = logged_job(lab), lab.browser("technician")
    urls = [f"/jobs/{job.pk}/readings/as-found/{job.points.get(nominal=t).pk}/point/" for t in ("50", "100")]
    tabs = [
        form_values(client.get(url)) | {"readings-item": [t], "readings-reference_1": ["120"]}
        for url, t in zip(urls, ("50", "100"), strict=True)
    ]
    tabs.append(tabs[0] | {"readings-item": ["51"]})
    answers = [client.post(url, tab).status_code for url, tab in zip([*urls, urls[0]], tabs, strict=True)]
    assert answers == [302, 302, 409]


def test_several_items_share_one_runs_references(lab):
    first, client = lab.pt100_job("TT-A"), lab.browser("technician")
    other = jobs.add_item(lab.cast, "dairy", "TT-B", kind="prt", nominal_ohms="100", wires=4)
    assert send(client, f"/jobs/new/?run={first.pk}", item=other.pk).status_code == 302
    second = Job.objects.get(item=other)
    with pytest.raises(ValidationError, match="No column was recognised for: TT-B"):
        import_readings(lab.technician, first, "run.csv", CLEAN.encode())

    heading, *rows = CLEAN.splitlines()
    both = "\n".join(
        [heading.replace("ITEM", "TT-A,TT-B"), *(f"{row},{float(row.split(',')[-1]) - 0.001:.6f}" for row in rows)]
    )
    import_readings(lab.technician, second, "run.csv", both.encode())
    a, b = (result_of(job).points[3] for job in (first, second))
    assert a.reference_celsius == b.reference_celsius
    assert a.item_ohms - b.item_ohms == pytest.approx(0.1)
    assert "TT-A" not in json.dumps(lab.issue(save_job(lab.technician, second, {"inspection": "sound"})).content_data)


def test_a_runs_grid_has_a_column_for_each_item(lab):
    first = logged_job(lab, "DT-A")
    second = jobs.open_job(
        lab.cast,
        lab.equipment,
        jobs.add_item(lab.cast, "dairy", "DT-B", kind="direct_reading", resolution="0.1"),
        {"50": "BATH-01"},
        reference_2=None,
        reference_unit="ohm",
        run=first,
    )
    url = f"/jobs/{first.pk}/readings/as-found/{first.points.get(nominal='50').pk}/point/"
    cells = {"readings__reference_1": ["119.4"], "readings__item": ["50.001"], f"readings__{second.number}": ["50,2"]}
    send(lab.browser("technician"), url, **cells)
    assert list(Series.objects.values_list("job", "reference_1", "item")) == [
        (first.pk, ["119.4"], ["50.001"]),
        (second.pk, ["119.4"], ["50.2"]),
    ]
    with pytest.raises(ValidationError, match="same references"):
        lab.pt100_job(run=first)
