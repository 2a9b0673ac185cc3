import datetime as dt

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from calibration.models import Certificate, Job, Procedure
from calibration.services import procedures, review
from calibration.services.bench import Bench
from calibration.services.calculation import calculate
from calibration.services.jobs import save_job
from calibration.services.readings import save_readings
from laboratory.models import Laboratory, ScopeEntry, today
from laboratory.services.laboratory import save_laboratory
from laboratory.services.people import save_person
from lims.demo.people import PASSWORD
from records.errors import Refused, Stale
from records.models import Signature
from records.services.editing import save_record
from records.services.work import perform_queued
from tests.reading import form_values, page_text

REPEAT = [{"step": "zero-final", "nominal": "0", "item": ["0.03"] * 10}]


def with_both_roles(lab, username):
    return save_person(lab.admin, lab.cast.people[username], {"roles": ["technician", "signatory"]})


def test_a_result_older_than_its_readings_cannot_go_to_review(lab):
    job = save_readings(lab.technician, lab.direct_job(), REPEAT, reason="Repeated")
    with pytest.raises(Refused, match="no result for the present readings"):
        review.submit(lab.technician, job)
    perform_queued()
    assert review.submit(lab.technician, job).state == "in_review"


def test_a_failed_calculation_cannot_go_to_review(lab):
    job = save_readings(lab.technician, lab.direct_job(), [REPEAT[0] | {"item": ["300"]}], reason="Slip")
    perform_queued()
    with pytest.raises(Refused, match="row 1 of DT-1 reads 300"):
        review.submit(lab.technician, job)
    assert "reads 300. That is 300 °C from the point" in page_text(
        lab.browser("technician").get(job.get_absolute_url())
    )


def test_a_change_of_scope_outdates_the_result(lab):
    job = lab.direct_job()
    save_record(lab.quality, ScopeEntry.objects.get(fixed_point=""), {"cmc": "0.05"}, reason="Reassessed")
    assert "Calculate again" in page_text(lab.browser("technician").get(job.get_absolute_url()))
    calculate(lab.technician, job)
    perform_queued()
    assert str(Bench(job).calculation.result.points[1].reported.U) == "0.050"


def test_a_figure_corrected_during_review_stops_the_approval(lab):
    job = lab.submit(lab.direct_job())
    save_record(lab.quality, lab.equipment["RS-01"].calibrations.first(), {"ohms": "100.0002"}, reason="Misread")
    with pytest.raises(Refused, match="changed since submission"):
        review.approve(lab.signatory, job, password=PASSWORD)


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"ambient_celsius": "", "immersion_mm": ""}, "Record the conditions: ambient temperature, immersion depth"),
        ({"ambient_celsius": "27.5"}, r"room was at \(27.5 ± 1.0\) °C; the procedure asks for 18 °C to 28 °C"),
        ({"humidity_percent": "75"}, r"humidity was \(75 ± 10\) %; the procedure allows 80 %"),
    ],
)
def test_the_conditions_must_be_on_record_and_within_limits(lab, values, cause):
    with pytest.raises(Refused, match=cause):
        lab.submit(lab.direct_job(**values))


def test_work_cannot_be_submitted_before_it_is_done(lab):
    with pytest.raises(Refused, match="in the future"):
        lab.submit(lab.direct_job(finished_on=today() + dt.timedelta(days=1)))


def test_a_room_out_of_limits_can_be_recorded_as_a_departure(lab):
    job = lab.direct_job(ambient_celsius="29", departures="The cooling failed.")
    assert lab.issue(job).content.method.departures == "The cooling failed."


def test_approval_needs_the_role_and_the_password(lab):
    job = lab.submit(lab.direct_job())
    with pytest.raises(PermissionDenied):
        review.approve(lab.quality, job, password=PASSWORD)
    for password in ("wrong", ""):
        with pytest.raises(ValidationError):
            review.approve(lab.signatory, job, password=password)
    assert not Certificate.objects.exists()


@pytest.mark.parametrize("part", ["set-up", "readings", "submission"])
def test_whoever_took_part_cannot_approve(lab, part):
    job, both = lab.direct_job(), with_both_roles(lab, "signatory")
    if part == "set-up":
        save_job(both, job, {"immersion_mm": "200"})
    elif part == "readings":
        lab.authorise("signatory", "calibrate")
        save_readings(both, job, REPEAT, reason="Repeated")
    perform_queued()
    review.submit(both if part == "submission" else lab.technician, job)
    with pytest.raises(Refused, match="You worked on this job"):
        review.approve(both, job, password=PASSWORD)


def test_a_one_person_laboratory_approves_its_own_work_on_record(lab):
    alone = with_both_roles(lab, "technician")
    lab.authorise("technician", "approve")
    job = lab.submit(lab.direct_job())
    with pytest.raises(ValidationError, match="Say why"):
        save_laboratory(lab.admin, Laboratory.current(), {"second_person_required": False})
    save_laboratory(lab.admin, Laboratory.current(), {"second_person_required": False}, reason="One person")
    review.approve(alone, job, password=PASSWORD)
    assert Certificate.objects.get().content.approval.by_second_person is False
    assert "without a second person" in Signature.of(job).last().comment


def test_a_returned_job_shows_the_comment_and_its_reviewer_may_still_approve(lab):
    job = lab.submit(lab.direct_job())
    with pytest.raises(ValidationError):
        review.send_back(lab.signatory, job, comment=" ")
    review.send_back(lab.signatory, job, comment="Check the immersion")
    text = page_text(lab.browser("technician").get(job.get_absolute_url()))
    assert "Returned by Demo Signatory Check the immersion" in text
    lab.issue(save_job(lab.technician, job, {"immersion_mm": "200"}))
    assert [s.meaning for s in Signature.of(job)] == ["submitted", "returned", "submitted", "approved"]


def test_a_signatory_cannot_approve_a_version_they_have_not_seen(lab):
    seen = lab.submit(lab.direct_job())
    review.send_back(lab.technician, seen, comment="One more reading")
    lab.submit(save_readings(lab.technician, seen, REPEAT, reason="Repeated"))
    with pytest.raises(Stale):
        review.approve(lab.signatory, seen, version=seen.version, password=PASSWORD)


@pytest.mark.parametrize("state", ["in_review", "issued", "cancelled"])
def test_only_a_job_at_the_bench_can_change(lab, state):
    job = lab.direct_job()
    {"in_review": lab.submit, "issued": lab.issue, "cancelled": lambda j: review.cancel(lab.quality, j, reason="No")}[
        state
    ](job)
    with pytest.raises(Refused):
        save_job(lab.technician, job, {"remarks": "Later"})
    with pytest.raises(Refused):
        save_readings(lab.technician, job, REPEAT, reason="Later")
    assert Job.objects.get().state == state
    assert lab.browser("auditor").get(job.get_absolute_url()).status_code == 200


def test_an_approved_procedure_changes_only_by_a_new_revision(lab):
    first = Procedure.objects.get()
    with pytest.raises(Refused, match="new revision"):
        save_record(lab.quality, first, {"coverage": "auto"})
    procedures.revise(lab.quality, first, reason="Follow EA-4/02")
    second = save_record(lab.quality, first.successors.get(), {"coverage": "auto"})
    assert "has not been approved" in Bench(lab.pt100_job(procedure=second)).blockers[0].text
    procedures.approve(lab.quality, second, password=PASSWORD)
    assert list(Procedure.objects.values_list("revision", "state", "coverage")) == [
        (2, "approved", "auto"),
        (1, "withdrawn", "k2"),
    ]


@pytest.mark.parametrize("values", [{"state": "issued"}, {"number": "J-1"}, {"version": 1}])
def test_an_edit_cannot_set_what_only_the_product_sets(lab, values):
    with pytest.raises(TypeError, match="cannot be set by an edit"):
        save_job(lab.technician, lab.pt100_job(), values)


def test_what_the_certificate_prints_cannot_change_during_review(lab):
    job = lab.submit(lab.direct_job())
    save_record(lab.technician, job.item, {"serial_number": "Another"})
    with pytest.raises(Refused, match="Something that the certificate prints"):
        review.approve(lab.signatory, job, password=PASSWORD)


def test_a_stale_approval_sends_the_signatory_back_to_read_the_job(lab):
    job, client = lab.submit(lab.direct_job()), lab.browser("signatory")
    tab = form_values(client.get(job.url("approve"))) | {"password": PASSWORD}
    review.send_back(lab.technician, job, comment="One more reading")
    lab.submit(save_readings(lab.technician, job, REPEAT, reason="Repeated"))
    assert "Nothing was done: read it again" in page_text(client.post(job.url("approve"), tab, follow=True))
    assert not Certificate.objects.exists()
