"""A thermocouple from an empty installation to its PDF, and the forms of a laboratory that has none."""

import json
import re
from pathlib import Path

from playwright.sync_api import expect

from lims.demo import kinds
from tests.browser.person import Person
from tests.browser.test_first_certificate import PASSWORD
from tests.reading import pdf_text

_SHOWN = """[...document.querySelectorAll("main form [name]")].filter(control => control.checkVisibility())
  .map(control => control.name.split("-")[0])"""
DATES = {"Calibrated on": "2026-03-02", "Next due": "2027-03-02", "Calibrated by": "Fictional Institute"}


def add_equipment(me, kind, code, details, figures, *grids):
    me.press("Equipment", "Add equipment")
    me.fill({"Kind": kind, "Code": code, **details})
    me.press("Save", "Add a calibration")
    me.fill(DATES | figures)
    for grid in grids:
        me.paste(*grid)
    me.press("Save", "Confirm")
    expect(me.page.get_by_text("The calibration is confirmed.")).to_be_visible()


def set_up(me):
    me.press("Add your logo and accreditation mark (if you have them)")
    me.fill({"Accreditation body": "DEMO", "Accreditation number": "000/LC00.000"})
    me.page.get_by_label(re.compile("second person", re.I)).uncheck()
    me.fill({"Reason for the change": "There is one of us"})
    me.press("Save", "My work", "Enter the accredited scope (if you have one)", "Add a range or fixed point")
    me.fill({"Applies to": "Thermocouples", "From": "400", "To": "2012 °F", "CMC (k = 2)": "1.0"})
    me.press("Save", "Competence", "Authorise someone")
    acts = ["Calibrate and test", "Confirm equipment", "Approve procedures", "State conformity", "Approve results"]
    me.fill({"Person": "First Person", "Valid from": "2026-01-01", "Evidence of competence": "Trained"})
    me.fill(dict.fromkeys(acts, True))
    me.press("Save")

    figures = {
        "Deviation function, a1": "-4e-3",
        "Deviation function, a2": "1e-6",
        "Drift until the next calibration, ±": "0.2",
    }
    grids = ("From, or at (°C)", ["300", "1100", "0.5"]), ("Temperature (°C)", ["1000", "9584.1"])
    add_equipment(me, "Thermocouple", "TC-S-01", {"Thermocouple type": "S"}, figures, *grids)
    row = ["Voltage (µV)", "-20000", "100000", "1.0", "30e-6", "2", "normal", "0.1"]
    add_equipment(me, "Bridge or readout", "DVM-01", {}, {}, ("Quantity", row))
    add_equipment(me, "Furnace", "FURN-01", {}, {}, ("From (°C)", ["400", "1100", "0.1", "0.4"]))
    me.press("Procedures", "PC-02")
    me.take("Approve", {"Your password": PASSWORD})


def test_a_thermocouple_from_an_empty_installation_to_its_pdf(lims, page):
    me = Person(page, "thermocouple-")
    page.goto(re.search(r"open (\S+)", lims.serve())[1])
    me.fill({"Laboratory's name": "Trial Laboratory", "Address": "1 Road", "Full name": "First Person"})
    me.fill({"User name": "first", "Password": PASSWORD, "Password again": PASSWORD})
    me.press("Create the laboratory")
    set_up(me)

    me.press("Customers", "Add a customer")
    me.fill({"Name": "Specimen Works", "Address": "2 Road"})
    me.press("Save", "Add an item")
    me.fill({"Kind": "Thermocouple", "Code": "TC-K-01"})
    me.press("Save")
    expect(page.get_by_label("Thermocouple type")).to_have_attribute("aria-invalid", "true")
    me.fill({"Thermocouple type": "K", "Declared class of IEC 60584-1": "1"})
    me.press("Save", "Open a job")
    me.fill(
        {
            "Visual inspection": "Clean",
            "Received on": "2026-10-01",
            "Date of calibration": "2026-10-05",
            "Reference thermometer": "TC-S-01",
            "Bridge or readout": "DVM-01",
            "Temperature of the reference junction": "0",
            "Uncertainty of the junction's temperature, ±": "0.05",
            "Switch and parasitic voltages, ±": "1",
            "Inhomogeneity, ± share of the temperature": "0,1",
            "Uncertainty of the references' junction, ±": "0.05",
            "References' parasitic voltages, ±": "1",
            "Decision rule": "Non-binary",
            "Ambient temperature": "23",
            "Relative humidity": "45",
            "Immersion depth": "400",
            "Deviation function a1 t + a2 t²": True,
        }
    )
    assert not {"current_mA", "lead_ohms", "edition", "compensation"} & set(page.evaluate(_SHOWN))
    me.paste("Nominal temperature (°C)", ["400"], ["600"], ["800"], ["1000"])
    me.press("Save", "Upload or paste readings")
    file = {"name": "run.csv", "mimeType": "text/csv", "buffer": kinds.thermocouple_readings()}
    page.get_by_label("File").set_input_files(file)
    me.press("Import")
    expect(page.get_by_role("heading", name="Uncertainty budgets")).to_be_visible()
    me.press("Submit for approval")
    me.take("Approve and issue", {"Your password": PASSWORD})
    with page.expect_download(timeout=90_000) as download:
        page.get_by_role("link", name="Download the PDF").click(timeout=90_000)

    text = pdf_text(download.value.path().read_bytes())
    assert re.search(r"400 400\.1 16420 \+16 43 \+0\.4 1\.0 ±1\.601 \S+ Pass", text)
    assert re.search(r"800 800\.1 33429 \+151 50 \+3\.7 1\.2 ±3\.200 \S+ Conditional fail", text)
    assert "under its accreditation" in text and "Calibration of thermocouples" in text
    assert lims.run("verify").returncode == 0 and "Traceback" not in lims.log.read_text()


def test_a_pt100_is_asked_only_what_the_first_release_asked(committed_lab, site, page):
    """Even where the laboratory does every other kind."""
    lab, me = committed_lab, Person(page)
    released = json.loads((Path(__file__).parents[1] / "releases" / "0.1.0.interface.json").read_text())["api"]
    job = lab.pt100_job()
    kinds.install(lab.cast)
    for example in kinds.EXAMPLES:
        kinds.add_item(lab.cast, example)
    page.goto(site)
    me.sign_in("technician", kinds.PASSWORD)
    for collection, url in (
        ("jobs", job.url("edit")),
        ("jobs", "/jobs/new/"),
        ("instruments", job.item.url("edit")),
        ("instruments", lab.equipment["PRT-01"].url("edit")),
        ("organisations", job.customer.url("edit")),
        ("calibrations", lab.equipment["TPW-01"].calibrations.first().url("edit")),
    ):
        page.goto(site + url)
        known = {word.strip(":?") for word in released[f"POST /api/v1/{collection}/"].split()}
        shown = set(page.evaluate(_SHOWN))
        assert len(shown) > 5 and shown - known <= {"other_deviations", "suggestion-from", "suggestion-to"}, url
