"""Jobs in batches. The loggers' files are simulated with known errors."""

import io
import json
import re
import zipfile
from dataclasses import replace

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from calibration.models import Certificate, Job
from calibration.services import review, run_planning
from calibration.services.bench import Bench
from calibration.services.importing.matching import is_named_in
from calibration.services.importing.runs import Gathering, import_into_run
from calibration.services.jobs import save_job
from instruments.models import Kind
from laboratory.models import today
from lims.demo import jobs, loggers
from lims.demo.people import PASSWORD
from records.models import Signature
from records.services.files import Upload
from records.services.work import perform_queued
from tests.reading import page_text, pdf_text
from ui.views.selections import with_rows

SERIALS = loggers.SERIAL_NUMBERS[:3]


@pytest.fixture
def run(lab):
    box = loggers.received(lab.cast, SERIALS[:2]) + loggers.received(lab.cast, SERIALS[2:], "dairy")
    return loggers.in_a_run(lab.cast, lab.equipment, box)


def members(run):
    return list(run.jobs.order_by("pk"))


def files(run):
    return loggers.files(members(run)[0].references, today(), SERIALS)


def plateaus(run, own):
    found = Gathering(run, own).survey().proposals
    return [
        {"first_row": p.first_row, "last_row": p.last_row, "nominal": str(p.nominal), "step": p.step} for p in found
    ]


def errors(job):
    perform_queued()
    return [float(point.reported.error) for point in Bench(job).calculation.result.points]


def table(run, *headings):
    """Each item reads 0.1 °C more than the one before it."""
    lines = [",".join(["Nominal", "PRT-01", "PRT-02", *headings])]
    for seed, nominal in enumerate(loggers.POINTS):
        own = jobs.simulated_series(members(run)[0], "point", nominal, 0, seed)
        for *ratios, shown in zip(own["reference_1"], own["reference_2"], own["item"], strict=True):
            lines.append(",".join([nominal, *ratios, *(f"{float(shown) + n / 10:.2f}" for n in range(len(headings)))]))
    return Upload("all.csv", "\n".join(lines).encode())


def test_each_loggers_file_is_matched_and_aligned_and_one_password_issues_those_that_are_ready(lab, run):
    own, box = files(run), members(run)
    outcome, warnings = import_into_run(lab.technician, run, own[::-1], plateaus=plateaus(run, own))
    assert (outcome.done, outcome.left_out, warnings) == (box, {}, [])
    for number, job in enumerate(box):
        assert errors(job) == pytest.approx([loggers.error_of(number)] * 3, abs=0.011)
        assert {series.source.name for series in job.series.all()} == {f"download {number + 1}.csv"}
    assert review.submit.for_each(lab.technician, dict.fromkeys(box)).done == box

    browser, url = lab.browser("signatory"), with_rows(reverse("job-selected-approve"), box)
    page = browser.get(url)
    assert page.content.decode().count('class="data results"') == 3
    given = {"seen": page.context["form"]["seen"].initial, "password": "wrong"}
    assert "not your password" in page_text(browser.post(url, given)) and not Certificate.objects.exists()
    review.send_back(lab.technician, box[1], comment="Look again")
    review.submit(lab.technician, box[1])  # so it is not what the signatory read
    said = page_text(browser.post(url, given | {"password": PASSWORD}, follow=True))
    assert "Certificates issued: 2." in said and "LG4402 was left out" in said and "0 of 2" in said
    assert Signature.objects.filter(meaning="approved", subject_type="calibration.job").count() == 2

    perform_queued()
    got = browser.get(with_rows(reverse("job-selected-download"), box) + "&zip=")
    with zipfile.ZipFile(io.BytesIO(got.content)) as archive:
        first, last = (pdf_text(archive.read(name)) for name in archive.namelist())
    assert "LG4401" in first and not re.search(f"LG4403|{box[2].customer.name}|{box[2].number}", first)
    assert "LG4403" in last and not re.search(f"LG440[12]|{box[0].customer.name}", last)
    theirs = lab.browser("customer2").get(
        with_rows(reverse("certificate-selected-download"), Certificate.objects.all())
    )
    assert "LG4403" in page_text(theirs) and "LG4401" not in page_text(theirs)

    carriers = {f"carrier_{job.request_item.request_id}": job.item.code for job in box}
    lab.browser("technician").post(with_rows(reverse("job-selected-dispatch"), box), carriers)
    assert [job.request_item.carrier for job in members(run)] == ["LG4402", "", "LG4403"]


def test_a_wrong_clock_a_stranger_and_a_late_file(lab, run):
    bridge, first, second, third = files(run)
    found, box = plateaus(run, files(run)), members(run)
    yesterday = replace(second, content=second.content.replace(str(today().year).encode() + b"-", b"2020-"))
    stranger = replace(third, content=third.content.replace(b"LG4403", b"LG44031"))
    outcome, warnings = import_into_run(lab.technician, run, [bridge, first, yesterday, stranger], plateaus=found)
    assert outcome.done == box[:1] and warnings == [
        "These columns are not used: download 3.csv: Temperature. No item of the run has the serial number LG44031."
    ]
    assert "Check its clock" in outcome.left_out[box[1]][0].text and "No column" in outcome.left_out[box[2]][0].text
    with pytest.raises(ValidationError, match="Say why"):
        import_into_run(lab.technician, run, [first])
    ahead = re.sub(rb" (\d\d):", lambda hour: b" %02d:" % (int(hour[1]) + 1), third.content)
    outcome, _warnings = import_into_run(lab.technician, run, [replace(third, content=ahead)], ahead_minutes="60")
    assert outcome.done == box[2:] and errors(box[2]) == pytest.approx([loggers.error_of(2)] * 3, abs=0.011)


def test_a_file_that_is_anothers_twice_there_slow_or_an_hour_out(lab, run):
    bridge, first, second, third = files(run)
    impostor = Upload("LG4401.csv", first.content.replace(b"LG4401", b"QQ5555"))
    gathering = Gathering(run, [bridge, impostor, second, replace(second, name="copy.csv")])
    assert set(gathering.uses.values()) == {"reference_1", "reference_2"}
    assert ["QQ5555" in text or "Choose one" in text for text in gathering.warnings()] == [True, True]

    head, rows = third.content.splitlines()[:4], third.content.splitlines()[4:]
    slow = replace(third, content=b"\n".join(head + rows[::5][::-1]))  # and with the newest first
    late = replace(second, content=re.sub(rb" (\d\d):", lambda hour: b" %02d:" % (int(hour[1]) + 1), second.content))
    own = [bridge, first, late, slow]
    gathering = Gathering(run, own)
    readings, left_out = gathering.readings(plateaus(run, own))
    doubts = [" ".join(gathering.doubts(job, series)) for job, series in readings.items()]
    assert not left_out and (doubts[0], doubts[2]) == ("", "") and re.search("no readings at −20.*the clock", doubts[1])


def test_one_table_fills_every_job_and_names_what_it_does_not_use(lab, run):
    box, own = members(run), table(run, "SN LG4401 (°C)", members(run)[1].number, "Ch 7", "Spare")
    given = {"files": [SimpleUploadedFile(own.name, own.content)], "uses": json.dumps({"all.csv: Ch 7": box[2].number})}
    got = lab.api("technician").post(reverse("api:run-import", args=[run.pk]), given, format="multipart").json()
    assert got == {
        "done": [j.pk for j in box],
        "left_out": [],
        "warnings": ["These columns are not used: all.csv: Spare."],
    }
    for number, job in enumerate(box):
        assert errors(job) == pytest.approx([number / 10] * 3, abs=0.011)


def test_a_jobs_own_import_names_the_columns_that_it_drops(lab):
    job = loggers.in_a_run(lab.cast, lab.equipment, loggers.received(lab.cast, SERIALS[:1])).jobs.get()
    given = {"text": table(job.shared_run, *SERIALS).content.decode(), "version": job.version}
    said = page_text(lab.browser("technician").post(job.url("import"), given, follow=True))
    assert "These columns are not used: LG4402, LG4403." in said


def test_the_page_imports_only_what_it_showed(lab, run):
    browser, box = lab.browser("technician"), members(run)
    page = browser.post(run.url("import"), {"text": table(run, *SERIALS).content.decode()}, follow=True)
    url, form = page.redirect_chain[-1][0], page.context["form"]
    given = {field.name: field.value() or "" for field in form}
    swapped = given | {"column_3": box[1].number, "column_4": box[0].number}
    page = browser.post(url, swapped, follow=True)
    assert "Nothing was saved yet" in page_text(page) and not box[0].series.exists()
    browser.post(page.redirect_chain[-1][0], {field.name: field.value() or "" for field in page.context["form"]})
    assert errors(box[0]) == pytest.approx([0.1] * 3, abs=0.011)
    twice = browser.post(url, given | {"column_3": box[1].number, "look": ""}, follow=True)
    assert "Several columns are given for: LG4402" in page_text(twice)


def test_the_blank_table_is_recognised_as_it_is(lab, run):
    headings = next(Gathering(run, []).template_rows())
    content = "\n".join([";".join(headings), *[";".join(["Point", "5", "1.02", "1.02", "5.1", "5.2", "5.3"])] * 2])
    uses = Gathering(run, [Upload("t.csv", content.encode())]).uses
    assert sorted(uses.values()) == [*(job.number for job in members(run)), "nominal", "reference_1", "reference_2"]


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("10234", "SN10234_2026-03-01", True),
        ("10234", "110234", False),
        ("LG-101", "lg 101 download", True),
        ("LG-101", "LG-1012", False),
        ("12", "2026-12-01", False),
        ("12", "12", True),
        ("", "anything", False),
    ],
)
def test_a_serial_number_counts_only_as_a_whole(name, text, expected):
    assert is_named_in(name, text) is expected


def test_planning_groups_across_customers_and_any_open_job_joins_or_leaves(lab):
    first, second = loggers.received(lab.cast, SERIALS[:1]) + loggers.received(lab.cast, SERIALS[1:2], "dairy")
    item = jobs.add_item(lab.cast, "works", "FEW", kind=Kind.DIRECT_READING, resolution="0.1")
    fewer = save_job(lab.technician, Job(), {"item": item, "points": [{"nominal": "5"}]})
    away = save_job(lab.technician, Job(), {"item": item, "points": [{"nominal": "5"}], "place": "Their store"})
    assert [group.jobs for group in run_planning.groups(run_planning.waiting(lab.technician))] == [
        [first, second, fewer],
        [away],
    ]

    api = lab.api("technician")
    assert api.post(reverse("api:run-list"), {"jobs": [first.pk, second.pk]}).json()["done"] == [first.pk, second.pk]
    run = Job.objects.get(pk=first.pk).shared_run
    save_job(lab.technician, second, {"ambient_celsius": "22.5", "humidity_percent": "41"})
    got = api.post(reverse("api:run-join", args=[run.pk]), {"jobs": [fewer.pk, away.pk]}).json()
    assert got["done"] == [fewer.pk] and "its place" in got["left_out"][0]["obstacles"][0]
    assert {(job.ambient_celsius, job.reference_1) for job in members(run)} == {("22.5", first.reference_1)}
    api.post(reverse("api:run-leave", args=[run.pk]), {"jobs": [first.pk]})
    api.post(reverse("api:run-set-up", args=[run.pk]), {"immersion_mm": "120"})
    assert [(job.pk, job.run_id, job.immersion_mm, job.ambient_celsius) for job in members(run)] == [
        (second.pk, None, "120", "22.5"),
        (fewer.pk, second.pk, "120", "22.5"),
    ]
    got = api.post(reverse("api:job-selected-submit"), {"records": [{"id": second.pk}]}).json()
    assert got["done"] == [] and "no readings" in got["left_out"][0]["obstacles"][0]
