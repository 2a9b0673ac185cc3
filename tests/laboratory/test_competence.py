"""Authorisations and controlled documents."""

import datetime as dt

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from calibration.models import Procedure
from calibration.services import procedures, review
from laboratory.models import Document, today
from laboratory.services.documents import DOCUMENTS
from lims.demo.jobs import PT100_DAY
from lims.demo.people import PASSWORD
from records.errors import Refused
from records.services.editing import save_record
from tests.reading import page_text, send

DAY = dt.timedelta(days=1)


def change(lab, username, **values):
    save_record(lab.quality, lab.cast.people[username].authorisations.get(), values, reason="Reviewed")


@pytest.mark.parametrize(
    "dates", [{"valid_from": PT100_DAY + DAY}, {"valid_until": PT100_DAY - DAY}, {"valid_until": PT100_DAY}]
)
def test_the_operator_must_be_authorised_on_the_days_of_the_work(lab, dates):
    job = lab.measured_job(finished_on=PT100_DAY + DAY)
    change(lab, "technician", **dates)
    with pytest.raises(Refused, match=r"Demo Technician has no authorisation for “Calibrate and test \(PC-01\)”"):
        lab.submit(job)


def test_an_authorisation_that_ended_after_the_work_is_enough(lab):
    change(lab, "technician", valid_until=PT100_DAY)
    assert lab.issue(lab.measured_job()).content.operator == "Demo Technician"


def test_the_signatory_needs_each_act_for_that_procedure_today(lab):
    job = lab.submit(lab.measured_job())
    save_record(lab.quality, Procedure(), {"code": "PC-02", "title": "T", "method": "M"})
    change(lab, "signatory", acts=["approve"])
    lab.authorise("signatory", "conformity", procedure_code="PC-02")
    lab.authorise("signatory", "conformity", valid_until=today() - DAY)
    with pytest.raises(Refused, match="State conformity"):
        review.approve(lab.signatory, job, password=PASSWORD)
    with pytest.raises(Refused, match="Approve procedures"):
        procedures.approve(lab.signatory, Procedure.objects.get(code="PC-02"), password=PASSWORD)
    assert "Demo Signatory — — All Ended PC-02 In force All In force — —" in page_text(
        lab.browser("auditor").get("/authorisations/matrix/")
    )
    row = next(
        row
        for row in lab.api("auditor").get("/api/v1/authorisations/matrix/").json()
        if row["person"] == lab.signatory.pk
    )
    assert (row["acts"]["conformity"], row["acts"]["approve"]) == (["PC-02"], [""])
    lab.authorise("signatory", "conformity", procedure_code="PC-01", valid_from=today())
    assert review.approve(lab.signatory, job, password=PASSWORD).state == "issued"
    with pytest.raises(ValidationError, match="No procedure has this code"):
        lab.authorise("signatory", "approve", procedure_code="PC-99")


def test_a_document_is_revised_reviewed_and_withdrawn(lab):
    client = lab.browser("quality")
    send(
        client,
        "/documents/new/",
        code="QM",
        title="Manual",
        category="manual",
        file=SimpleUploadedFile("m.pdf", b"one"),
    )
    first = DOCUMENTS.approve(lab.quality, Document.objects.get(), password=PASSWORD)
    assert first.review_due.year == today().year + 2
    assert client.get(first.url("edit")).status_code == 409
    DOCUMENTS.revise(lab.quality, first, reason="New scope")
    second = Document.objects.get(revision=2)
    with pytest.raises(Refused, match="Upload its file"):
        DOCUMENTS.approve(lab.quality, second, password=PASSWORD)
    send(client, second.url("edit"), file=SimpleUploadedFile("m.pdf", b"two"))
    DOCUMENTS.approve(lab.quality, second, password=PASSWORD)

    old, new = (lab.browser("technician").get(one.url("file")) for one in (first, second))
    assert (old.content, new.content, second.changes) == (b"one", b"two", "New scope")
    assert "OBSOLETE" in old["Content-Disposition"] and "OBSOLETE" not in new["Content-Disposition"]
    assert "Obsolete. Do not use it." in page_text(client.get(first.get_absolute_url()))
    findings = {"comment": "Still right", "review_due": str(today() + DAY)}
    assert (
        lab.api("quality").post(f"/api/v1/documents/{second.pk}/review/", findings).json()["review_due"]
        == findings["review_due"]
    )
    assert "Review of QM rev. 2" in page_text(client.get("/"))
