"""After issue: replacing, withdrawing, verifying and recomputing."""

from dataclasses import replace
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calibration.models import Certificate
from calibration.services.amendments import amend
from calibration.services.recomputation import compare
from lims.demo.people import PASSWORD
from records.errors import Refused
from records.services.editing import save_record
from records.services.files import read_file
from records.services.printing import stored_pdf
from records.services.work import perform_queued
from tests.reading import page_text, pdf_text, send


def replaced(lab, pdf=False):
    original = lab.issue(lab.direct_job(), pdf=pdf)
    amend(lab.signatory, original, reason="The serial number was misread.")
    save_record(lab.technician, original.item, {"serial_number": "S-77"})
    perform_queued()
    replacement = lab.issue(original.amendments.get(), pdf=pdf)
    return Certificate.objects.get(pk=original.pk), replacement


def test_a_replacement_names_the_original_the_reason_and_the_change(lab, client):
    original, replacement = replaced(lab, pdf=True)
    text = pdf_text(stored_pdf(replacement))
    assert replacement.number != original.number
    assert f"This certificate replaces certificate {original}" in text
    assert "Reason: The serial number was misread. Before Now Item · Serial number SDT-1 S-77 2 " in text
    assert f"<dcc:replacedUniqueIdentifier>{original}<" in read_file(replacement.dcc).decode()
    assert len({(row.pdf_id, row.dcc_id) for row in original.history.exclude(pdf=None)}) == 1
    assert "S-77" not in pdf_text(stored_pdf(original))
    assert f"Certificate {replacement} replaces {original}" in page_text(lab.browser("customer").get("/notices/"))
    assert client.get(f"/api/v1/verify/{original.token}/").json()["replaced_by"] == replacement.number
    assert "has been replaced" in page_text(client.get(f"/verify/{original.token}/"))
    with pytest.raises(Refused):
        amend(lab.signatory, original, reason="Again")


def test_a_replacement_that_changes_nothing_is_not_issued_and_the_original_stands(lab):
    original = amend(lab.signatory, lab.issue(lab.direct_job()), reason="Doubt")
    perform_queued()
    with pytest.raises(Refused, match="Nothing differs"):
        lab.submit(original.amendments.get())
    with pytest.raises(Refused):
        amend(lab.signatory, original, reason="A second at once")
    assert Certificate.objects.get().state == "valid"


def test_a_withdrawal_has_a_notice_of_its_own_and_the_public_page_keeps_the_reason_back(lab, client):
    certificate = lab.issue(lab.direct_job(), pdf=True)
    before, url, signatory = stored_pdf(certificate), certificate.url("withdraw"), lab.browser("signatory")
    assert "not your password" in page_text(send(signatory, url, reason="The bath was faulty.", password="guess"))
    send(signatory, url, reason="The bath was faulty.", password=PASSWORD)
    perform_queued()
    api = lab.api("customer")
    assert api.get(f"/api/v1/certificates/{certificate.pk}/pdf/").content == before
    notice = pdf_text(api.get(f"/api/v1/certificates/{certificate.pk}/withdrawal/").content)
    assert f"Calibration certificate {certificate} of" in notice
    assert "The bath was faulty." in notice
    assert "is withdrawn" in page_text(lab.browser("customer").get("/notices/"))
    public = page_text(client.get(f"/verify/{certificate.token}/"))
    assert "has been withdrawn" in public
    assert "bath" not in public


def test_the_public_page_tells_the_pdf_from_an_altered_one_and_shows_nothing_of_the_customer(lab, client, settings):
    settings.LIMS_URL = "https://lims.example.org"
    certificate = lab.issue(lab.measured_job(), pdf=True)
    pdf, url = stored_pdf(certificate), f"/verify/{certificate.token}/"
    assert url in pdf_text(pdf).replace(" ", "")
    for content, matches in ((pdf, True), (pdf + b" ", False)):
        page = client.post(url, {"file": SimpleUploadedFile("a.pdf", content)})
        answer = client.post(f"/api/v1{url}", {"file": SimpleUploadedFile("a.pdf", content)})
        assert answer.json()["matches"] is matches
        assert ("byte for byte" in page_text(page)) is matches
        for secret in ("Process Works", "TT-1", "PO-0001", "Specimen", "2.088"):
            assert secret not in page_text(page) + answer.content.decode()
    assert client.get(f"/verify/{certificate.number}/").status_code == 404


def test_recomputing_uses_the_frozen_inputs_and_reports_a_digit_that_differs(lab):
    certificate = lab.issue(lab.measured_job(fits=["cvd"], table_step="10"))
    save_record(lab.admin, lab.equipment["PRT-01"].calibrations.last(), {"r0": "100.2"}, reason="Trial")
    answer = lab.api("auditor").post(f"/api/v1/certificates/{certificate.pk}/recompute/").json()
    assert answer["differences"] == []
    assert answer["figures"] > 7 * 7

    content = certificate.content
    *points, last = content.result.points
    misprinted = replace(last, reported=replace(last.reported, error=Decimal("2.901")))
    (found,) = compare(replace(content, result=replace(content.result, points=(*points, misprinted))))[1]
    assert (found.old, found.new) == ("2.901 °C", "2.900 °C")
    assert "200" in found.what
