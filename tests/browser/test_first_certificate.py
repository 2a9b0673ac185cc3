"""From an empty installation to the worked case's PDF, in Chromium and without the API."""

import re

from playwright.sync_api import expect

from lims.demo.jobs import pt100_readings
from tests.browser.person import Person
from tests.reading import pdf_text

PASSWORD, OWN_PASSWORD = "a long phrase", "a phrase of my own"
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


def set_up_laboratory(me):
    me.press("Enter your accreditation, logo and mark (if you have them)")
    me.fill({"Accreditation body": "DEMO", "Accreditation number": "000/LC00.000"})
    me.press("Save", "My work", "Enter the accredited scope (if you have one)")
    for line in (
        {"From": "-30", "To": "250", "CMC (k = 2)": "0,02"},
        {"Fixed point": "Triple point of water", "CMC (k = 2)": "0.005"},
    ):
        me.press("Add a range or fixed point")
        me.fill(line)
        me.press("Save")
    me.press("My work", "Add a signatory, or switch the second person off in the settings", "Add a person")
    me.fill({"Full name": "Second Person", "User name": "second", "Password": PASSWORD, "Signatory": True})
    me.press("Save", "My work", "Authorise each person for what they are competent to do")
    for person, acts in (
        ("First Person", ["Calibrate and test", "Confirm equipment", "Approve procedures"]),
        ("Second Person", ["State conformity", "Approve results"]),
    ):
        me.press("Authorise someone")
        me.fill(
            {"Person": person, "Valid from": "2026-01-01", "Evidence of competence": "Trained"}
            | dict.fromkeys(acts, True)
        )
        me.press("Save")
    me.press("My work", "Read and approve the procedure", "Approve")
    me.fill({"Your password": PASSWORD})
    me.press("Approve")


def enter_equipment(me):
    for code, coefficients, hottest in (
        ("PRT-01", ["100.0123", "3.9092e-3", "-5.801e-7", "-4.10e-12"], "208.5138"),
        ("PRT-02", ["99,9871", "3,9071e-3", "-5,769e-7", "-4,25e-12"], "208,4273"),
    ):
        figures = dict(zip(["R0", "A", "B", "C"], coefficients, strict=True))
        figures |= {"Self-heating, at most": "0.003", "Drift until the next calibration, ±": "0.002"}
        ranges = ("From, or at (°C)", ["-80", "290", "0,010"], ["0,01", "0,01", "0,003"])
        details = {"Nominal resistance at 0 °C": "100", "Wires": "4"}
        add_equipment(
            me,
            "Platinum resistance thermometer",
            code,
            details,
            figures,
            ranges,
            ("Temperature (°C)", ["290", hottest]),
        )
    add_equipment(
        me, "Bridge or readout", "BR-01", {}, {}, ("From", ["0", "4", "2e-6", "", "2", "An uncertainty", "1e-6"])
    )
    resistor = {"Resistance": "100.00012", "Relative uncertainty U": "1e-6", "Drift in a year, with its sign": "-1e-6"}
    add_equipment(me, "Standard resistor", "RS-01", {}, resistor)
    add_equipment(me, "Fixed-point cell", "TPW-01", {"Fixed point": "water"}, {"Uncertainty U": "0.0002"})
    for code, ends in (("BATH-01", ["-30", "100"]), ("BATH-02", ["100", "290"])):
        add_equipment(me, "Liquid bath", code, {}, {}, ("From (°C)", [*ends, "0.003", "0.010"]))


def open_job(me):
    me.press("My work", "Add a customer")
    me.fill({"Name": "Specimen Works", "Address": "2 Road"})
    me.press("Save", "Add an item")
    me.fill({"Code": "TT-1", "Nominal resistance at 0 °C": "100", "Wires": "4", "Declared class": "W 0.6"})
    me.press("Save", "Open a job")
    me.fill(
        {
            "Visual inspection": "Clean",
            "Received on": "2026-08-28",
            "Date of calibration": "2026-09-01",
            "Reference thermometer": "PRT-01",
            "Second reference thermometer": "PRT-02",
            "Bridge or readout": "BR-01",
            "Standard resistor": "RS-01",
            "Decision rule": "Non-binary",
            "Ambient temperature": "23",
            "Relative humidity": "45",
            "Immersion depth": "250",
            "Measuring current": "1",
        }
    )
    me.paste("Nominal temperature (°C)", *([t] for t in ["-25", "-10", "0,01", "50", "100", "150", "200"]))
    me.press("Save")
    expect(me.page.get_by_text("Choose which of these is used at 100 °C")).to_be_visible()
    me.page.get_by_label("Bath, block or fixed point").nth(4).select_option(label="BATH-01 · Liquid bath")
    me.press("Save")


def enter_readings(me):
    """Most from a file, and the last zero point from the keyboard."""
    lines = pt100_readings().splitlines()
    me.press("Upload or paste readings")
    me.page.get_by_label("File").set_input_files(
        {"name": "run.csv", "mimeType": "text/csv", "buffer": b"\n".join(lines[:-10])}
    )
    me.press("Import")
    expect(me.page.get_by_role("heading", name="Uncertainty budgets")).to_be_visible()
    me.press("Type in 0.01 °C · Repeated at the end")
    me.page.get_by_label("Item TT-1").first.click()
    for line in lines[-10:]:
        me.page.keyboard.type(line.decode().split(",")[-1].replace(".", ","))
        me.page.keyboard.press("Enter")
    me.press("Save")
    me.unfold("Uncertainty budgets")
    expect(me.page.get_by_role("cell", name="Item's stability")).to_be_visible()


def test_from_an_empty_installation_to_the_downloaded_pdf(lims, page):
    me = Person(page)
    page.goto(re.search(r"open (\S+)", lims.serve())[1])
    expect(page.get_by_label("Time zone")).to_have_value("Europe/Madrid")
    me.fill({"Laboratory's name": "Trial Laboratory", "Address": "1 Road", "Full name": "First Person"})
    me.fill({"User name": "first", "Password": PASSWORD, "Password again": PASSWORD})
    me.press("Create the laboratory")

    set_up_laboratory(me)
    enter_equipment(me)
    open_job(me)
    enter_readings(me)
    expect(page.get_by_role("img", name="Deviation ± U")).to_be_visible()
    me.press("Submit for approval")
    expect(page.get_by_role("button", name="Approve and issue")).to_be_disabled()
    expect(page.get_by_text("You worked on this job")).to_be_visible()

    me.press("Sign out")
    me.sign_in("second", PASSWORD)
    expect(page.get_by_text("An administrator set your password")).to_be_visible()
    me.press("Go there")
    me.fill({"Present password": PASSWORD, "New password": OWN_PASSWORD, "Password again": OWN_PASSWORD})
    me.press("Save", "My work", "J-2026-0001", "Approve and issue")
    me.fill({"Your password": OWN_PASSWORD})
    me.press("Approve and issue")
    with page.expect_download(timeout=90_000) as download:
        page.get_by_role("link", name="Download the PDF").click(timeout=90_000)

    text = pdf_text(download.value.path().read_bytes())
    assert re.search(r"No\. C-\d{4}-0001", text)
    assert "Authorised by Second Person" in text
    assert "0.01 0.0100 100.1017 0.2602 +0.2502 0.0066 ±0.6001 > 99.9 Pass" in text
    assert re.search(r"150 149\.977 158\.0961 152\.065 \+2\.088 0\.020 ±2\.100 \S+ Conditional pass", text)
    assert "200 199.987 176.9174 202.888 +2.900 0.020 ±2.600 < 0.1 Fail" in text
    assert lims.run("verify").returncode == 0
    assert "Traceback" not in lims.log.read_text()
