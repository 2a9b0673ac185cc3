"""From an invitation and a portal request to the customer's download of the certificate, in Chromium."""

import re

from playwright.sync_api import expect

from lims.demo.people import PASSWORD
from tests.browser.person import Person
from tests.calibration.test_requests import picture
from tests.reading import pdf_text

OWN_PASSWORD = "the buyer's phrase"
# PRT-01 at 100.000 °C: 100.0123 Ω × (1 + 0.39092 − 0.005801) = 138.52894 Ω, over the 100 Ω resistor.
READINGS = "nominal,reference,item\n" + "0,,0.020\n" * 10 + "100,1.385289,100.050\n" * 10


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("link", name=name).click()
    return pdf_text(started.value.path().read_bytes())


def test_from_a_portal_request_to_the_customers_download(committed_lab, site, page):
    me = Person(page)

    page.goto(site)
    me.sign_in("technician", PASSWORD)
    me.press("Customers", "Notional Field Services", "Invite to the portal")
    me.fill({"Full name": "The Buyer", "E-mail": "buyer@example.com"})
    me.press("Invite")
    link = page.get_by_label("Invitation link").input_value()
    me.press("Sign out")

    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(link)
    me.fill({"Password": OWN_PASSWORD, "Password again": OWN_PASSWORD})
    me.press("Save", "Request a calibration")
    me.paste("Code", ["REF-1", "Direct-reading thermometer", "Specimen", "DT-20", "42", "0,001"])
    me.paste("Nominal temperature (°C)", ["0", "0,03"], ["100", "0,03"])
    me.press("Send the request")
    expect(page.get_by_text("The laboratory is reviewing your request")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390

    me.become("technician")
    me.follow("R")
    expect(page.get_by_role("row", name="100 BATH-01 0.02 — 0.026 0.03 0.03")).to_be_visible()
    me.press("Make the offer")
    me.fill({"Price: REF-1": "150"})
    me.press("Make the offer")

    me.become("buyer@example.com", OWN_PASSWORD, 390)
    me.follow("R")
    assert "100 0.03 0.03 Yes" in download(page, "Download the offer")
    me.press("Accept the offer", "Accept the offer")

    me.become("technician")
    me.follow("R")
    me.press("Receive items")
    me.fill({"Visual inspection": "Clean"})
    page.get_by_label("Photographs").set_input_files({"name": "box.png", "mimeType": "image/png", "buffer": picture()})
    me.press("Receive items", "Edit")
    me.fill(
        {
            "Reference thermometer": "PRT-01",
            "Ambient temperature": "23",
            "Relative humidity": "45",
            "Immersion depth": "200",
        }
    )
    me.press("Save", "Upload or paste readings")
    me.fill({"Or paste the table, with its headings": READINGS})
    me.press("Import")
    expect(page.get_by_role("heading", name="Uncertainty budgets")).to_be_visible()
    me.press("Submit for approval")

    me.become("signatory")
    page.get_by_role("link", name=re.compile(r"^J-\d{4}-0001$")).click()
    me.press("Approve and issue")
    me.fill({"Your password": PASSWORD})
    me.press("Approve and issue")

    me.become("buyer@example.com", OWN_PASSWORD, 390)
    me.follow("R")
    assert (
        page.get_by_role("img", name="box.png").evaluate("async image => (await image.decode(), image.naturalWidth)")
        == 4
    )
    page.get_by_role("link", name=re.compile("^Certificate C-")).click()
    text = download(page, "Download the PDF")
    assert "Notional Field Services" in text
    assert "100 100.000 100.050 −0.050 0.020" in text
    me.press("Our items", "REF-1", "Set its criteria", "Go back")
    expect(page.get_by_role("cell", name="+0.050 ± 0.020")).to_be_visible()
