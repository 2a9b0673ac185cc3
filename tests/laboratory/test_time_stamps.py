import datetime as dt
import io
import threading

import pytest
from asn1crypto import cms, tsp
from django.utils import timezone
from pypdf import PdfReader

from audits.models import Failure
from calibration.services.certificates import PRINTER
from laboratory.models import Laboratory
from laboratory.services import time_stamps
from laboratory.services.seal import sealed
from records.models import Work
from records.outages import Unavailable
from records.services import work
from records.services.printing import stored_pdf
from tests.reading import page_text
from tests.time_stamping import TimeStamping
from ui.pdf import render_pdf


@pytest.fixture
def service(settings, tmp_path):
    with TimeStamping(tmp_path / "stamps") as own:
        settings.LIMS_TIME_STAMP_URL = own.url
        time_stamps.time_stamper.cache_clear()
        yield own


def signer_of(pdf):
    signature = PdfReader(io.BytesIO(pdf)).get_fields()["Seal"]["/V"]["/Contents"]
    return cms.ContentInfo.load(bytes(getattr(signature, "original_bytes", signature)))["content"]["signer_infos"][0]


def test_without_the_setting_a_seal_has_no_stamp(lab):
    assert not signer_of(sealed(render_pdf("<p>Text</p>")))["unsigned_attrs"]


def test_while_the_service_is_down_the_pdf_waits_and_says_why_and_then_openssl_verifies_its_stamp(lab, service):
    certificate, why = lab.issue(lab.direct_job(), pdf=True), "The time-stamping service does not answer"
    assert certificate.pdf is None
    waiting = PRINTER.kind.latest(certificate)
    for username, url in (
        ("signatory", certificate.url("detail")),
        ("signatory", certificate.job.url("detail")),
        ("signatory", f"/work/{waiting.pk}/"),
        ("customer", certificate.url("pdf")),
        ("admin", "/"),
    ):
        assert why in page_text(lab.browser(username).get(url)), url
    assert why in lab.api("customer").get(f"/api/v1/certificates/{certificate.pk}/pdf/").json()["detail"]

    service.start()
    work.perform_queued()
    certificate.refresh_from_db()
    signer = signer_of(stored_pdf(certificate))
    (service.folder / "signature").write_bytes(signer["signature"].native)
    (service.folder / "token").write_bytes(signer["unsigned_attrs"][0]["values"][0].dump())
    assert b"OK" in service.openssl("ts -verify -data signature -token_in -in token -CAfile certificate")
    assert all(len(request) < 100 for request, _headers in service.asked)  # a hash, and nothing of the document
    assert why not in page_text(lab.browser("admin").get("/"))


def test_a_long_outage_is_not_given_up_and_is_tried_every_few_minutes(lab, service, monkeypatch):
    monkeypatch.setattr(PRINTER, "make", lambda record, pdf=render_pdf("<p>Text</p>"): sealed(pdf))  # noqa: B008
    row = Work.objects.filter(pk=PRINTER.kind.latest(lab.issue(lab.direct_job())).pk)
    for _attempt in range(work.MOST_ATTEMPTS_IN_AN_OUTAGE + 1):
        work.perform_queued()
    assert (row.get().status, Failure.objects.count()) == ("queued", 0)
    monkeypatch.setattr(work, "_announce", (announced := []).append)
    for minutes, count in ((4, 0), (6, 1)):
        now = timezone.now()
        row.update(created_at=now - dt.timedelta(days=3), touched_at=now - dt.timedelta(minutes=minutes))
        work.recover()
        assert len(announced) == count


def for_another_hash(service, request):
    asked = tsp.TimeStampReq.load(request)
    asked["message_imprint"]["hashed_message"] = bytes(32)
    return service.stamp(asked.dump(force=True))


def for_another_request(service, request):
    asked = tsp.TimeStampReq.load(request)
    asked["nonce"] = 1
    return service.stamp(asked.dump(force=True))


def with_a_damaged_signature(service, request):
    body = service.stamp(request)[1]
    return 200, body[:-1] + bytes([body[-1] ^ 1])


@pytest.mark.parametrize(
    "answer",
    [
        lambda service, request: (503, b""),
        lambda service, request: (200, b"<html>Sign in to this network</html>"),
        lambda service, request: service.stamp(b"refused as malformed"),
        for_another_hash,
        for_another_request,
        with_a_damaged_signature,
    ],
)
def test_an_answer_that_is_no_stamp_of_this_seal_is_not_taken_for_one(lab, service, answer):
    service.answer = lambda request: answer(service, request)
    service.start()
    with pytest.raises(Unavailable, match="time-stamping service"):
        sealed(render_pdf("<p>Text</p>"))
    assert service.asked


def test_a_service_that_hangs_is_not_waited_for(lab, service, monkeypatch):
    monkeypatch.setattr(time_stamps, "_PATIENCE_S", 0.2)
    given_up = threading.Event()
    service.answer = lambda request: (given_up.wait() and 503, b"")
    service.start()
    try:
        with pytest.raises(Unavailable, match="does not answer"):
            sealed(render_pdf("<p>Text</p>"))
    finally:
        given_up.set()


def test_a_password_in_the_address_is_sent_and_never_shown(lab, service, settings, caplog):
    settings.LIMS_TIME_STAMP_URL = service.url.replace("//", "//name:secret@")
    service.answer = lambda request: (401, b"")
    service.start()
    lab.issue(lab.direct_job(), pdf=True)
    assert service.asked[0][1]["Authorization"] == "Basic bmFtZTpzZWNyZXQ="
    page = page_text(lab.browser("admin").get(Laboratory.current().get_absolute_url()))
    assert "time stamp from 127.0.0.1" in page
    assert "401" in caplog.text
    assert "secret" not in page + caplog.text
