import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from audits.models import VerticalAudit
from audits.services.vertical import save_vertical_audit
from calibration.services import amendments
from calibration.services.importing import import_readings
from calibration.services.jobs import save_job
from laboratory.models import today
from lims.demo import jobs
from tests.complaints.stories import issue
from tests.reading import form_values, page_text


def cautions(lab, job):
    return " ".join(lab.api("signatory").get(f"/api/v1/jobs/{job.pk}/result/").json()["cautions"])


def test_last_times_file_is_noticed(lab):
    first = lab.measured_job()
    assert "dated" not in cautions(lab, first)
    certificate = lab.issue(first)
    again = jobs.open_job(lab.cast, lab.equipment, first.item, jobs.PT100_POINTS)
    import_readings(lab.technician, again, "copy.csv", jobs.pt100_readings())
    for text in (cautions(lab, again), page_text(lab.browser("signatory").get(again.url("detail")))):
        assert "Readings are dated 1 Sep 2026" in text
        assert f"same file of readings is behind certificate {certificate}" in text


def test_a_reference_that_is_in_the_file_and_not_in_the_job_is_named(lab):
    client, url = lab.browser("technician"), lab.pt100_job(reference_2=None).url("import")
    sent = form_values(client.get(url)) | {"file": SimpleUploadedFile("r.csv", jobs.pt100_readings())}
    assert "The column of PRT-02 was not used" in page_text(client.post(url, sent, follow=True))


def test_a_replacement_cannot_quietly_move_its_readings_to_another_bath(lab):
    certificate = lab.issue(lab.direct_job())
    job = amendments.under_way(amendments.amend(lab.signatory, certificate, reason="R"))
    assert cautions(lab, job) == ""
    media = jobs.DIRECT_POINTS | {"100": "BATH-01"}
    moved = {"points": [{"nominal": t, "medium": lab.equipment[code]} for t, code in media.items()], "remarks": "New"}
    with pytest.raises(ValidationError, match="other equipment"):
        save_job(lab.technician, job, moved)
    job = save_job(lab.technician, job, moved, reason="R")
    assert f"readings of {certificate}, with another date or other equipment" in cautions(lab, job)
    walk = save_vertical_audit(lab.auditor, VerticalAudit(), {"certificate": issue(lab, job)})
    assert walk.station("readings").standing == "judgement"


def test_an_item_that_is_calibrated_again_starts_without_readings(lab):
    certificate = amendments.amend(lab.signatory, lab.issue(lab.measured_job()), reason="R", measure_again=True)
    job = amendments.under_way(certificate)
    assert (job.series.count(), job.points.count(), job.performed_on, job.ambient_celsius) == (0, 7, today(), "")
