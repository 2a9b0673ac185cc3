"""From an empty installation to an issued certificate in twelve saves, in Chromium and without the API."""

import re
from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.browser.person import Person
from tests.reading import pdf_text

PASSWORD, OWN_PASSWORD = "a long phrase", "a phrase of my own"
MOST_SAVES = 12
# IEC 60751 gives 100 Ω, 119.3971 Ω and 138.5055 Ω at 0 °C, 50 °C and 100 °C.
REFERENCE_OHMS = {"0": "100.0000", "50": "119.3971", "100": "138.5055"}
INDICATIONS = {"0": 0.12, "50": 50.21, "100": 100.84}


def enter(me, **values):
    for name, value in values.items():
        control = me.page.locator(f"[name='{name.replace('__', '-')}']")
        me.bring_out(control)
        if isinstance(value, list):
            for one in value:
                control.and_(me.page.locator(f"[value='{one}']")).check()
        elif value is True:
            control.check()
        elif control.evaluate("control => control.tagName") == "SELECT":
            by_words = control.locator("option", has_text=value)
            control.select_option(by_words.first.get_attribute("value") if by_words.count() else value)
        else:
            control.fill(value)


def paste(me, column, *rows):
    me.page.locator(f"[name='{column}']").first.evaluate(
        """(cell, text) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text/plain", text);
          cell.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
        }""",
        "".join("\t".join(row) + "\r\n" for row in rows),
    )


def found_laboratory(me):
    zone, currency = me.page.get_by_label("Time zone"), me.page.get_by_label("Currency")
    expect(zone).to_have_value("Europe/Madrid")
    expect(me.page.get_by_label("Language")).to_have_value("en")
    zone.select_option("America/Mexico_City")
    expect(currency).to_have_value("MXN")
    zone.select_option("Europe/Madrid")
    expect(currency).to_have_value("EUR")
    enter(me, laboratory="Trial Laboratory", address="1 Road", accreditation_body="DEMO")
    enter(me, accreditation_number="000/LC00.000", lower_celsius="-30", upper_celsius="250", cmc="0,05")
    enter(me, name="First Person", username="first", password=PASSWORD, repeated=PASSWORD)
    me.press("Create the laboratory")


def authorise_people(me):
    """Gives the laboratory's date."""
    me.press("Add and authorise your people")
    enter(me, person__1__acts=["contracts", "calibrate", "equipment", "methods"])
    enter(me, new__1__name="Second Person", new__1__username="second", new__1__password=PASSWORD)
    enter(me, new__1__roles=["signatory"], new__1__acts=["conformity", "approve"])
    enter(me, evidence="Trained")
    today = me.page.get_by_label("Valid from").input_value()
    me.press("Save", "My work", "Read and approve the procedure", "Approve")
    enter(me, password=PASSWORD)
    me.press("Approve")
    return today


def confirm(me, code, day):
    enter(me, code=code, calibrated_on=day, interval_months="12", issuer="Fictional Institute", confirm=True)
    me.press("Save")
    expect(me.page.get_by_text("The calibration is confirmed.")).to_be_visible()


def enter_equipment(me, day):
    me.press("My work", "Add a reference thermometer with its calibration")
    me.press("Platinum resistance thermometer")
    me.checked.remove(urlsplit(me.page.url).path)  # the kinds and the form share it
    enter(me, nominal_ohms="100", wires="4", r0="100", a="3,9083e-3", b="-5.775e-7", c="-4.183e-12")
    enter(me, self_heating_celsius="0.003", drift_celsius="0.002")
    paste(me, "uncertainties-lower", ["-80", "290", "0,01"])
    paste(me, "table_points-celsius", ["290", "208.4839"])
    confirm(me, "PRT-01", day)
    me.press("My work", "Add a bridge or readout with its calibration (if you use one)")
    paste(me, "readout_ranges-unit", ["ohm", "0", "400", "0.0005", "", "2", "normal", "0.0001"])
    confirm(me, "BR-01", day)
    me.press("My work", "Add a bath or other source with its figures", "Liquid bath")
    paste(me, "medium_ranges-lower", ["-30", "250", "0.003", "0.010"])
    confirm(me, "BATH-01", day)


def do_the_job(me):
    me.press("My work", "Receive the first customer's thermometer")
    enter(me, name="Specimen Works", address="2 Road", kind="direct_reading", code="DT-1", resolution="0.01")
    paste(me, "points-nominal", *([nominal] for nominal in INDICATIONS))
    enter(me, specification="custom", specification_name="Data sheet", tolerance_celsius="0.5")
    expect(me.page.locator("[name=decision_rule]")).to_have_value("guard_band")
    enter(me, inspection="Clean", contact="A Customer")
    me.page.locator("main form[method=post] .btn-primary").click()
    me.press("Edit")
    enter(me, reference_1="PRT-01", reference_unit="ohm", readout="BR-01")
    enter(me, ambient_celsius="23", humidity_percent="45", immersion_mm="250")
    me.press("Save", "Upload or paste readings")
    rows = [
        f"{nominal},{REFERENCE_OHMS[nominal]},{shown + step:.2f}"
        for nominal, shown in INDICATIONS.items()
        for step in (0, 0.01, 0, -0.01, 0) * 2
    ]
    table = "\n".join(["nominal,PRT-01,DT-1", *rows]).encode()
    me.page.locator("[name=file]").set_input_files({"name": "run.csv", "mimeType": "text/csv", "buffer": table})
    me.press("Import", "Submit for approval")


def test_from_an_empty_installation_to_the_downloaded_pdf_in_twelve_saves(lims, page):
    me, posts = Person(page), []
    page.on("request", lambda request: request.method == "POST" and posts.append(urlsplit(request.url).path))
    page.goto(re.search(r"open (\S+)", lims.serve())[1])

    found_laboratory(me)
    enter_equipment(me, authorise_people(me))
    do_the_job(me)
    expect(page.get_by_role("button", name="Approve and issue")).to_be_disabled()
    expect(page.get_by_text("You worked on this job")).to_be_visible()
    job = page.url

    me.press("Sign out")
    me.sign_in("second", PASSWORD)
    expect(page.get_by_text("An administrator set your password")).to_be_visible()
    me.press("Go there")
    enter(me, old_password=PASSWORD, new_password=OWN_PASSWORD, repeated=OWN_PASSWORD)
    me.press("Save")
    page.goto(job)
    me.press("Approve and issue")
    enter(me, password=OWN_PASSWORD)
    me.press("Approve and issue")
    with page.expect_download(timeout=90_000) as download:
        page.get_by_role("link", name="Download the PDF").click(timeout=90_000)

    saves = [path for path in posts if path not in ("/sign-in/", "/sign-out/")]
    assert len(saves) <= MOST_SAVES, saves
    text = pdf_text(download.value.path().read_bytes())
    assert re.search(r"No\. C-\d{4}-0001", text)
    assert "Authorised by Second Person" in text
    assert "under its accreditation to ISO/IEC 17025 (DEMO 000/LC00.000)" in text
    assert "Binary statement with a guard band" in text
    # The budget comes to about 0.02 °C, so U is the CMC.
    assert "50 50.000 50.21 −0.210 0.050 ±0.500 > 99.9 Pass" in text
    assert "100 100.000 100.84 −0.840 0.050 ±0.500 < 0.1 Fail" in text
    assert lims.run("verify").returncode == 0
    assert "Traceback" not in lims.log.read_text()
