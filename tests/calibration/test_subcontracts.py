"""An item that another laboratory calibrates."""

import io
import zipfile

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from calibration.models import Certificate, Job, Request, Subcontract
from calibration.services.requests import handling, offers, subcontracting
from calibration.services.requests.terms import save_request_item
from instruments.models import Supplier
from instruments.services.suppliers import performance
from laboratory.models import today
from lims.demo import suppliers as story
from lims.demo.people import PASSWORD
from records.errors import Refused
from records.services.editing import save_record
from records.services.files import Upload
from tests.calibration.test_requests import ask, wanted
from tests.instruments.test_suppliers import evaluate, line
from tests.reading import page_text


def planned(lab):
    story.register(lab.cast)
    return story.ask(lab.cast)


def sent(lab):
    subcontract = planned(lab)
    story.agree(lab.cast)
    story.send(lab.cast)
    return Subcontract.objects.get(pk=subcontract.pk)


def release(lab, subcontract):
    return subcontracting.release(lab.signatory, subcontract, is_checked=True, password=PASSWORD)


def test_it_is_sent_only_with_consent_to_that_very_subcontractor(lab):
    subcontract = planned(lab)
    item, furnaces = subcontract.request_item, subcontract.supplier

    def refused(cause):
        with pytest.raises(Refused, match=cause):
            subcontracting.send(lab.technician, subcontract, promised_on=today())

    refused("consent is missing")
    save_request_item(lab.signatory, item, {"points": [{"nominal": "900"}, {"nominal": "1300"}]})
    request = offers.offer(lab.signatory, item.request, comment="C")
    (offered,) = request.offers.get().content.items
    assert [(str(one.offered_U), one.is_accredited) for one in offered.points] == [("1.5", True), ("1.5", False)]
    for url in (request.url("accept"), request.offers.get().url("detail")):
        assert f"Another laboratory, {story.FURNACES}, will calibrate" in page_text(lab.browser("customer").get(url))
    offers.accept(lab.customer, request)
    refused("has not been received")
    assert handling.receive(lab.technician, request, [handling.Receipt(item, "sound")]) == []
    assert handling.ready_to_leave(request) == []

    other = save_record(lab.quality, Supplier(), {"name": "Other", "services": ["subcontracting"]})
    assert subcontracting.save_subcontract(lab.signatory, subcontract, {"supplier": other}).consent_offer is None
    refused("consent is missing")
    with pytest.raises(Refused, match="Other had not been evaluated"):
        offers.offer(lab.signatory, request, comment="C")
    subcontracting.save_subcontract(lab.signatory, subcontract, {"supplier": furnaces})
    story.agree(lab.cast)
    save_record(lab.quality, furnaces, {"scope": [line("0", "600")]})
    refused("offered as accredited")
    evaluate(lab, furnaces, today(), "not_approved")
    refused("not an approved supplier")


def test_its_certificate_reaches_only_its_customer_and_never_as_ours(lab):
    subcontract = sent(lab)
    request, api = subcontract.request_item.request, f"/api/v1/subcontracts/{subcontract.pk}/"
    pdf = story.plain_pdf("Certificate MB-1", "Serial number S 1100")
    given = {"file": SimpleUploadedFile("c.pdf", pdf), "certificate_number": "MB-1", "calibrated_on": today()}
    assert lab.api("technician").post(f"{api}certificate/", given, format="multipart").json()["state"] == "returned"

    def answers(user):
        pages = [lab.browser(user).get(subcontract.url(page)) for page in ("detail", "file")]
        return {one.status_code for one in (*pages, lab.api(user).get(api), lab.api(user).get(f"{api}file/"))}

    assert answers("customer") == {404}
    story.release(lab.cast)
    assert (answers("customer"), answers("customer2")) == ({200}, {404})
    assert (Request.objects.get().state, Certificate.objects.count(), Job.objects.count()) == ("dispatched", 0, 0)
    browser = lab.browser("customer")
    text = page_text(browser.get(subcontract.url("detail")))
    assert "It is not a certificate of Example Thermometry Laboratory." in text and "DEMO-077" in text
    assert "Beyond our range" not in text + lab.api("customer").get(api).content.decode()
    assert f"Certificate of another laboratory: {story.FURNACES}" in page_text(browser.get(request.url("detail")))
    archive = zipfile.ZipFile(io.BytesIO(browser.get(request.url("certificates")).content))
    assert archive.read("Other laboratories/Make-Believe-Furnace-Calibrations_MB-1_TC-1100.pdf") == pdf
    save_record(lab.admin, subcontract.request_item.item, {"owner": lab.cast.organisations["dairy"]})
    assert "MB-1" not in page_text(lab.browser("customer2").get(subcontract.request_item.item.get_absolute_url()))

    subcontracting.withdraw(lab.quality, subcontract, reason="A wrong table.")
    assert answers("customer") == {404}
    assert "Do not use certificate MB-1" in page_text(browser.get("/notices/"))


def test_a_wrong_file_is_refused_or_queried(lab):
    first = sent(lab)
    story.take_back(lab.cast)
    item = ask(lab, wanted("THEIRS"), user="customer2").items.get()
    values = {"request_item": item, "supplier": first.supplier, "offered_U": "1"}
    second = subcontracting.save_subcontract(lab.signatory, Subcontract(), values)
    offers.accept(lab.customer2, offers.offer(lab.signatory, item.request, comment="C"))
    handling.receive(lab.technician, item.request, [handling.Receipt(item, "sound")])
    subcontracting.send(lab.technician, second, promised_on=today())

    def enter(content, number="MB-2"):
        return subcontracting.enter_certificate(lab.technician, second, Upload("c.pdf", content), number, today())

    of_the_first = subcontracting.certificate_file(Subcontract.objects.get(pk=first.pk))[1]
    for content, number, cause in (
        (b"Not a PDF", "MB-2", "cannot be read"),
        (of_the_first, "MB-2", "another customer's"),
        (story.plain_pdf("Scanned again"), "mb-0398", "another customer's"),
    ):
        with pytest.raises(ValidationError, match=cause):
            enter(content, number)
    with pytest.raises(Refused, match="“THEIRS” was not found"):
        release(lab, enter(story.plain_pdf("MB-2", "THEIRS2")))

    subcontracting.reject(lab.technician, second, reason="Another item's.")
    assert performance(first.supplier, None, today()).rejected == 1
    subcontracting.cancel(lab.technician, second, reason="We will do it.")
    offers.accept(lab.customer2, offers.offer(lab.signatory, item.request, comment="C"))
    subcontracting.do_it_here(lab.technician, second)
    assert item.jobs.get().state == "open"
    with pytest.raises(Refused, match="has a job here"):
        subcontracting.save_subcontract(lab.signatory, Subcontract(), values)
