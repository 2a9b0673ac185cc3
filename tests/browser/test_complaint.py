"""From a complaint in the portal, through the replacement certificate, to closure, in Chromium."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from laboratory.models import today
from lims.demo import jobs
from lims.demo.people import PASSWORD
from records.services.editing import save_record
from tests.browser.person import Person
from tests.browser.test_portal import download
from tests.complaints.stories import Thermometer, has_moved, recalibrate
from tests.proficiency.small import ago


@pytest.fixture
def wrong(committed_lab):
    """A certificate for which the ice point's U was entered ten times too large."""
    lab = committed_lab
    thermometer = Thermometer(lab, media={"0": "ICE-01", "100": "BATH-02"})
    thermometer.calibrate()
    job = thermometer.receive()
    # A deputy gives the concession. Whoever does has a part in the work, and cannot take the complaint on.
    deputy = save_record(lab.admin, lab.signatory, {"roles": ["signatory", "quality"]}, reason="Deputy")
    lab.authorise("signatory", "equipment")
    deputising = replace(lab, cast=replace(lab.cast, people=lab.cast.people | {"quality": deputy}))
    recalibrate(deputising, "ICE-01", uncertainty_celsius="0.04")
    return thermometer.calibrate(job)


def test_from_a_portal_complaint_through_the_replacement_to_closure(wrong, site, page):
    me = Person(page)

    signed = {"Your password": PASSWORD}
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(site)
    me.press("How we handle complaints and appeals", "Make a complaint")
    me.sign_in("customer3", PASSWORD)
    me.fill({"Subject": "U is too large", "Description": "It was 0.010 °C.", "Certificate": wrong.number})
    me.press("Send")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390

    me.become("quality")
    me.follow("CP")
    me.take("Acknowledge")
    me.press("It concerns our work")
    expect(
        page.get_by_text("The likeliest cause: An uncertainty of the equipment was entered wrongly (ICE-01).")
    ).to_be_visible()
    evidence = page.url
    me.press("Compare the figure with its certificate, and correct it", "Edit")
    me.fill({"Uncertainty U": "0.004", "Reason for the change": "A slipped point"})
    me.press("Save", "Confirm")
    page.goto(evidence)
    me.press("Analyse the cause")
    me.paste("Because", ["The point slipped."], ["Nobody checks entries."])
    me.fill({"Root cause": "Unchecked data entry"})
    me.press("Save", "Evidence", "Have a second person check each entered figure")
    plan = ["Immediate correction", "Similar cases", "Planned action", "Effectiveness criterion"]
    me.fill(dict.fromkeys(plan, "As agreed") | {"Person in charge": "Demo Technician"})
    me.press("Save", "Adopt the plan")
    me.follow("CP")
    me.press("Evidence", "Replace every certificate that used the figure", "Save", "Analyse the impact")
    me.fill({"A wrong entry, since corrected in the standard's record": True})
    me.press("Calculate")
    expect(page.get_by_text("Figures change")).to_be_visible()
    me.press(f"Replace {wrong}")
    me.fill({"Reason, as the customer will read it": "U was overstated."})
    me.press("Start the replacements")
    expect(page.get_by_role("link", name=re.compile("^J-"))).to_be_visible()
    case = page.get_by_role("link", name=re.compile("^NC-")).first.get_attribute("href")

    me.become("technician")
    me.follow("AC")
    me.take("Record as done", {"What was done": "We check.", "Check its effect from": today().isoformat()})
    me.press("My work")
    me.follow("J")
    expect(page.get_by_role("heading", name="Uncertainty budgets")).to_be_visible()
    me.press("Submit for approval")

    me.become("signatory")
    me.follow("J")
    me.take("Approve and issue", signed)

    me.become("quality")
    page.goto(site + case)
    me.take(
        "Evaluate", {"Significance, and effect on earlier results": "One U", "Results that went out are recalled": True}
    )
    me.take("Close the case", {"Who was told, or why nobody need be": "The customer"} | signed)
    me.follow("CP")
    me.take("Propose the outcome", {"Justified": True, "Outcome, as the complainant will read it": "We mistyped."})
    me.take("Approve the outcome", signed)
    me.take("Send the outcome")
    expect(page.get_by_role("button", name="Check the effectiveness")).to_be_disabled()
    me.follow("AC")
    me.take("Confirm as effective", {"Evidence of effectiveness": "No slip since."})
    me.follow("CP")
    me.take("Check the effectiveness", {"Evidence of resolution": "The customer agrees."})
    me.take("Close, with notice")

    me.become("customer3", width=390)
    me.press("Complaints")
    me.follow("CP")
    expect(page.get_by_text("Our finding: Justified.")).to_be_visible()
    assert "Unchecked" not in page.content()
    page.get_by_role("link", name=re.compile("^Notice of closure")).click()
    assert f"has replaced {wrong}" in download(page, "Download the PDF")
    me.press("Certificates")
    me.follow("C")
    expect(page.get_by_role("row", name="0.041 °C 0.010 °C")).to_be_visible()


@pytest.fixture
def drifted(committed_lab):
    """A certificate whose only reference read 0.12 °C too high, as its next calibration has shown."""
    lab = committed_lab
    thermometer = Thermometer(lab, required_U="", media={"0": "ICE-01", "100": "BATH-02"})
    job = jobs.open_job(
        lab.cast, lab.equipment, thermometer.item, thermometer.media, received_on=ago(1), performed_on=ago(1)
    )
    certificate = thermometer.calibrate(job, reference_2=None, out={"reference_1": 0.12})
    has_moved(lab, "PRT-01", 0.12)
    return certificate


def test_a_complaint_about_a_value_from_the_portal_to_the_replacement(drifted, site, page):
    me = Person(page, "value-")
    page.goto(site)
    me.sign_in("customer3", PASSWORD)
    me.press("Certificates")
    me.follow("C")
    me.press("Make a complaint")
    me.fill({"Subject": "OUR WORDS", "Description": "MORE OF OUR WORDS"})
    me.paste("Temperature (°C)", ["0", "0.012", "", "0.03"], ["100", "0.008", "-0.008", "0.03"])
    me.press("Send")
    expect(page.get_by_text("Row 2 needs either an error or a correction.").first).to_be_visible()
    me.paste("Temperature (°C)", ["0", "0.012", "", "0.03"], ["100", "", "-0.008", "0.03"])
    me.press("Send")

    me.become("quality")
    me.follow("CP")
    me.take("Acknowledge")
    me.press("It concerns our work")
    expect(page.get_by_text("A standard has drifted (PRT-01).").first).to_be_visible()
    expect(page.get_by_text("−0.120 °C at 100 °C")).to_be_visible()
    expect(page.get_by_role("row", name=re.compile("The complainant 100 .* Disagrees"))).to_be_visible()
    expect(page.get_by_role("row", name=re.compile(r"drifted \(RS-01\) .* Check or calibrate RS-01"))).to_be_visible()
    me.press("Quarantine the standard, and analyse the impact")
    assert "OUR WORDS" not in page.content()
    me.press("Save", "Analyse the impact", "Calculate", f"Replace {drifted}")
    me.fill({"Reason, as the customer will read it": "Our reference had drifted."})
    me.press("Start the replacements")
    expect(page.get_by_role("link", name=re.compile("^J-"))).to_be_visible()

    me.become("technician")
    me.follow("J")
    expect(page.get_by_text("Correction for a standard's error (PRT-01)").first).to_be_attached()
    me.press("Submit for approval")
    me.become("signatory")
    me.follow("J")
    me.take("Approve and issue", {"Your password": PASSWORD})

    me.become("customer3", width=390)
    me.press("Certificates")
    me.follow("C")
    expect(page.get_by_role("row", name=re.compile(r"0\.1[01]\d °C.*0\.0(09|10|11) °C"))).to_be_visible()
