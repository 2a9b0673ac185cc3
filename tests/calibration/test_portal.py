"""What a customer finds in the portal: the laboratory's name, the certificates together, and live notices."""

import io
import zipfile

from calibration.services.amendments import withdraw
from calibration.services.requests import offers
from laboratory.models import Laboratory
from lims.demo.people import PASSWORD
from records.models import Notice
from records.services.printing import stored_pdf
from tests.calibration.test_requests import ask, measured, received, wanted
from tests.reading import page_text


def test_the_portal_bears_the_laboratorys_name_and_logo(lab):
    client = lab.browser("customer")
    page = client.get("/")
    assert Laboratory.current().name in page_text(page) and "Kelvin LIMS" not in page_text(page)
    assert b'src="/logo/?' in page.content and client.get("/logo/").content.startswith(b"\x89PNG")


def test_the_zip_has_only_the_requests_valid_certificates(lab):
    request, client = received(lab, wanted("../A"), wanted("B")), lab.browser("customer")
    address = request.url("certificates")
    assert "no valid certificate" in page_text(client.get(address))
    first, second = (measured(lab, one.job) for one in request.items.all())
    kept, withdrawn = lab.issue(first, pdf=True), lab.issue(second)
    assert "not ready" in page_text(client.get(address))
    withdraw(lab.quality, withdrawn, reason="R", password=PASSWORD)
    archive = zipfile.ZipFile(io.BytesIO(client.get(address).content))
    assert {name: archive.read(name) for name in archive.namelist()} == {f"{kept}_..-A.pdf": stored_pdf(kept)}
    assert lab.browser("customer2").get(address).status_code == 404


def test_a_notice_goes_once_it_is_dealt_with(lab):
    request = ask(lab)
    assert "New request" in page_text(lab.browser("signatory").get("/"))
    offers.offer(lab.signatory, request, comment="C")
    offers.message(lab.signatory, request, text="Pack it well")
    assert "New request" not in page_text(lab.browser("signatory").get("/"))
    assert "awaits your answer" in page_text(lab.browser("customer").get("/notices/"))
    offers.accept(lab.customer, request)
    for address in ("/", "/notices/"):
        text = page_text(lab.browser("customer").get(address))
        assert "awaits your answer" not in text and "Pack it well" in text


def test_notices_follow_the_readers_language(lab):
    offers.offer(lab.signatory, ask(lab), comment="C")
    Notice.objects.create(recipient=lab.customer, subject="From an earlier release", path="/")
    assert "awaits your answer" in page_text(lab.browser("customer").get("/notices/"))
    lab.customer.language = "es"
    lab.customer.save()
    text = page_text(lab.browser("customer", "es").get("/notices/"))
    assert "espera su respuesta" in text and "From an earlier release" in text
    assert "espera" in lab.api("customer").get("/api/v1/notices/").json()["results"][1]["subject"]
