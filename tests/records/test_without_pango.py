"""No number is spent on a document that cannot be printed."""

import sys

import pytest

from audits.models import VerticalAudit
from audits.services.vertical import save_vertical_audit
from calibration.services import amendments, review
from complaints.models import Complaint, Letter
from complaints.services.intake import save_complaint
from lims.demo import cases
from lims.demo.people import PASSWORD
from lims.validation.services import start_validation
from proficiency.models import RoundDocument
from records.errors import Refused
from records.models import Counter
from records.services.work import perform_queued
from tests.calibration.test_requests import received
from tests.installation import Installation
from tests.proficiency.small import Small
from tests.reading import page_text

WHY = "lacks the Pango library"

# Python runs this at start. The system's library then fails to load as it does where it is not installed.
HIDE_PANGO = """
import cffi
load = cffi.FFI.dlopen
cffi.FFI.dlopen = lambda self, name, *more: load(self, name and name.replace("pango", "absent"), *more)
"""


@pytest.fixture
def lose_pango(monkeypatch):
    return lambda: monkeypatch.setitem(sys.modules, "weasyprint", None)


def test_approval_is_refused_beforehand_and_the_number_is_kept_for_later(lab, lose_pango, monkeypatch):
    job = lab.submit(lab.direct_job())
    lose_pango()
    for username, url in (("signatory", job.url("detail")), ("technician", job.url("draft")), ("admin", "/")):
        assert WHY in page_text(lab.browser(username).get(url))
    refused = lab.api("signatory").post(f"/api/v1/jobs/{job.pk}/approve/", {"password": PASSWORD})
    assert (refused.status_code, WHY in refused.json()["detail"]) == (409, True)
    monkeypatch.undo()
    assert review.approve(lab.signatory, job, password=PASSWORD).certificates.get().number.endswith("-0001")


def test_nor_is_any_other_document_numbered(lab, lose_pango):
    certificate = lab.issue(lab.direct_job())
    complaint = save_complaint(lab.customer, Complaint(), {"title": "T", "description": "D"})
    lose_pango()
    for attempt in (
        lambda: amendments.withdraw(lab.quality, certificate, reason="R", password=PASSWORD),
        lambda: received(lab),  # by way of an offer
        lambda: cases.take_up(lab.cast, complaint),
        lambda: save_vertical_audit(lab.auditor, VerticalAudit(), {"certificate": certificate}),
        lambda: start_validation(lab.quality),
        lambda: Small(lab).start(),
    ):
        with pytest.raises(Refused, match=WHY):
            attempt()
    assert not Counter.objects.filter(series__in=["withdrawal", "offer", "letter", "vertical-audit", "validation"])
    assert not Letter.objects.exists()
    assert not RoundDocument.objects.exists()


def test_a_pdf_waits_for_a_worker_that_lacks_it(lab, lose_pango, monkeypatch):
    certificate = lab.issue(lab.direct_job())
    lose_pango()
    perform_queued()
    monkeypatch.undo()
    assert WHY in page_text(lab.browser("signatory").get(certificate.url("detail")))
    perform_queued()
    certificate.refresh_from_db()
    assert certificate.pdf


def test_a_server_says_so_when_it_starts(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(HIDE_PANGO)
    with Installation(tmp_path, PYTHONPATH=str(tmp_path)) as lims:
        said = lims.serve()
        assert (WHY in said, "apt-get install libpango" in said, "Traceback" in said) == (True, True, False)
