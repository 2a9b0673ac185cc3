import datetime as dt
from unittest import mock

import pytest
from django.core.exceptions import ValidationError

from calibration.models import Job
from calibration.services import review
from calibration.services.bench import Bench
from calibration.services.calculation import calculate
from calibration.services.jobs import save_job
from instruments.models import Calibration
from instruments.services import confirmation, status
from laboratory.models import today
from lims.demo.people import PASSWORD
from records.errors import Refused
from records.services.editing import save_record
from records.services.work import perform_queued
from tests.reading import page_text, pdf_text, send


def blockers(job):
    return " ".join(obstacle.text for obstacle in Bench(Job.objects.get(pk=job.pk)).blockers)


def amend_calibration(lab, code, **values):
    calibration = lab.equipment[code].calibrations.last()
    return save_record(lab.technician, calibration, values, reason="Trial")


@pytest.mark.parametrize("code", ["PRT-02", "BR-01", "RS-01", "TPW-01", "BATH-02"])
def test_overdue_equipment_blocks_the_job(lab, code):
    job = lab.measured_job()
    amend_calibration(lab, code, due_on=dt.date(2026, 9, 1))
    assert blockers(job) == ""
    amend_calibration(lab, code, due_on=dt.date(2026, 8, 31))
    for step in (calculate, review.submit):
        with pytest.raises(Refused, match=f"{code} is overdue: its calibration ran out on 31 Aug 2026"):
            step(lab.technician, job)
    assert f"{code} is overdue" in page_text(lab.browser("technician").get(job.get_absolute_url()))


def test_equipment_must_be_in_date_on_the_last_day_too(lab):
    amend_calibration(lab, "BR-01", due_on=dt.date(2026, 9, 1))
    assert "BR-01 is overdue" in blockers(lab.pt100_job(finished_on=dt.date(2026, 9, 2)))


def test_equipment_out_of_service_or_not_yet_calibrated_blocks_the_job(lab):
    status.take_out_of_service(lab.technician, lab.equipment["BATH-01"], reason="Leak")
    assert "BATH-01 is out of service" in blockers(lab.pt100_job("TT-2", performed_on=today()))
    text = blockers(lab.pt100_job(received_on=dt.date(2026, 1, 5), performed_on=dt.date(2026, 1, 5)))
    assert "PRT-01 has no calibration on or before 5 Jan 2026" in text


def test_equipment_out_of_its_range_blocks_the_job(lab):
    points = [
        {"nominal": nominal, "medium": lab.equipment[code]} for nominal, code in (("300", "BATH-02"), ("0", "TPW-01"))
    ]
    text = blockers(lab.pt100_job(points=points))
    assert "PRT-01 is out of its range at 300 °C" in text
    assert "BATH-02 is out of its range at 300 °C" in text
    assert "TPW-01 is out of its range at 0 °C" in text


def test_missing_equipment_blocks_the_job(lab):
    assert blockers(lab.pt100_job(reference_1=None, reference_2=None, readout=None, resistor=None)) == (
        "Choose a reference thermometer. Choose the bridge or readout. Bridge ratios need a standard resistor."
    )


def test_a_job_uses_the_calibration_in_force_on_its_date(lab):
    figures = {"ohms": "100.01", "uncertainty_relative": "1e-6", "drift_per_year": "0", "issuer": "Elsewhere"}
    later = {"instrument": lab.equipment["RS-01"], "calibrated_on": dt.date(2026, 9, 2), **figures}
    confirmation.concede(lab.quality, save_record(lab.technician, Calibration(), later), reason="R", password=PASSWORD)
    job = lab.measured_job()
    assert Bench(job).calculation.inputs.resistor.ohms == 100.00012
    job = save_job(lab.technician, job, {"performed_on": dt.date(2026, 9, 2)})
    perform_queued()
    assert Bench(job).calculation.inputs.resistor.ohms == 100.01


def test_the_medium_is_filled_in_only_where_there_is_no_choice(lab):
    job = lab.pt100_job(points=[{"nominal": nominal} for nominal in ("0", "0.01", "-10", "150")])
    assert [point.medium.code for point in job.points.all()] == ["ICE-01", "TPW-01", "BATH-01", "BATH-02"]
    with pytest.raises(ValidationError, match="used at 100 °C: BATH-01, BATH-02"):
        save_job(lab.technician, job, {"points": [{"nominal": "100"}]})


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        (lambda e: {"points": []}, "from 1 to"),
        (lambda e: {"points": [{"nominal": "50"}, {"nominal": "50.0"}]}, "listed twice"),
        (lambda e: {"points": [{"nominal": "500"}]}, "reaches 500 °C"),
        (lambda e: {"points": [{"nominal": "50", "medium": e["BR-01"]}]}, "cannot hold this item"),
        (lambda e: {"reference_2": e["PRT-01"]}, "different first one"),
        (lambda e: {"resistor": e["BR-01"]}, "of this kind"),
        (lambda e: {"item": e["PRT-01"]}, "its own reference"),
        (lambda e: {"item": e["BATH-01"]}, "cannot be calibrated"),
        (lambda e: {"decision_rule": ""}, "required"),
        (lambda e: {"performed_on": dt.date(2026, 1, 1)}, "before the item was received"),
    ],
)
def test_a_refused_job_leaves_nothing_behind(lab, values, cause):
    given = values(lab.equipment)
    job = lab.pt100_job()
    same = {
        name: getattr(job, name) for name in ("item", "reference_1", "received_on", "specification", "decision_rule")
    }
    with pytest.raises(ValidationError, match=cause):
        save_job(lab.technician, Job(), same | {"points": [{"nominal": "50"}]} | given)
    assert Job.objects.count() == 1
    assert lab.pt100_job("TT-2").number == "J-2026-0002"


def test_readings_are_not_orphaned_or_reassigned_by_an_edit(lab):
    job = lab.measured_job()
    with pytest.raises(ValidationError, match="Clear them before removing the point"):
        save_job(lab.technician, job, {"points": [{"nominal": "50"}]})
    with pytest.raises(ValidationError, match="already has readings as the second reference"):
        save_job(lab.technician, job, {"reference_1": job.reference_2, "reference_2": job.reference_1})


def test_a_repeat_job_starts_as_the_last_one_was_set_up(lab):
    first = lab.pt100_job()
    assert send(lab.browser("technician", "es"), f"/jobs/new/?item={first.item_id}").status_code == 302
    repeat = Job.objects.first()
    assert list(repeat.points.values_list("nominal", "medium")) == list(first.points.values_list("nominal", "medium"))
    assert (repeat.reference_2, repeat.specification, repeat.ambient_celsius) == (first.reference_2, "W0.6", "")


def test_half_past_midnight_on_new_years_day_in_madrid(lab):
    now = dt.datetime(2026, 12, 31, 23, 30, tzinfo=dt.UTC)
    with mock.patch("django.utils.timezone.now", return_value=now):
        job = lab.direct_job()
        certificate = lab.issue(job, pdf=True)
        client = lab.browser("quality")
        assert (job.number, certificate.number) == ("J-2027-0001", "C-2027-0001")
        assert "1 Jan 2027" in page_text(client.get("/jobs/?received_on__gte=2027-01-01"))
        assert job.number not in page_text(client.get("/jobs/?received_on__lte=2026-12-31"))
        assert "Date of receipt 1 January 2027" in pdf_text(client.get(certificate.url("pdf")).content)


def test_equipment_changes_under_readings_only_with_a_reason_and_the_item_never(lab):
    job = lab.measured_job()
    with pytest.raises(ValidationError, match="Say why these change"):
        save_job(lab.technician, job, {"reference_2": None})
    with pytest.raises(ValidationError, match="readings of another item"):
        save_job(lab.technician, job, {"item": lab.pt100_job("TT-2").item}, reason="Trial")
    assert save_job(lab.technician, job, {"reference_2": None}, reason="It was dropped").references == [job.reference_1]
