"""From a sampled certificate to a closed finding, in Chromium."""

import re

import pytest
from playwright.sync_api import expect

from laboratory.models import today
from lims.demo.people import PASSWORD
from tests.browser.person import Person
from tests.complaints.stories import Thermometer
from tests.instruments.test_upkeep import plan_check
from tests.proficiency.small import ago


@pytest.fixture
def certificate(committed_lab):
    """Issued while a check of its reference was overdue."""
    plan_check(committed_lab, first_due=ago(40))
    return Thermometer(committed_lab).calibrate()


def test_from_a_sampled_certificate_to_a_closed_finding(certificate, site, page):
    me = Person(page)
    page.goto(site)
    me.sign_in("auditor", PASSWORD)
    me.press("Readiness", "Audits", "Plan an audit")
    me.fill(dict.fromkeys(["Title", "Audit scope", "Criteria", "Plan"], "The room") | {"Date": today().isoformat()})
    me.fill({"Demo Auditor": True, "Auditee": "Demo Technician", "17025 §6.5 Traceability": True})
    me.press("Save", "Start the audit", "Checklist")
    me.fill({"Conforms": True, "Evidence": "The certificates"})
    me.press("Save", "Overview", "Draw a sample", "Draw")
    me.follow("VA")
    expect(page.get_by_role("heading", level=1)).to_contain_text(certificate.number)
    page.get_by_role("link", name=re.compile("^Equipment, checks and traceability.*Finding")).click()
    me.press("Record a finding Equipment, checks and traceability")
    expect(page.get_by_label("Evidence")).to_have_value(re.compile("had been due since"))
    me.fill({"Grade": "Minor"})
    me.press("Save")
    me.follow("AU")
    me.take("Issue the report", {"Conclusions": "One finding.", "Your password": PASSWORD})

    me.become("technician")
    me.follow("AC")
    me.press("Edit")
    plan = [
        "Immediate correction",
        "Root cause",
        "Similar cases",
        "Planned action",
        "Effectiveness criterion",
    ]
    me.fill(dict.fromkeys(plan, "As agreed"))
    me.press("Save", "Adopt the plan")
    me.take("Record as done", {"What was done": "The check.", "Check its effect from": today().isoformat()})

    me.become("auditor")
    me.press("Actions")
    me.follow("AC")
    me.take("Confirm as effective", {"Evidence of effectiveness": "It is on time."})
    me.follow("FI")
    me.take("Close the finding", {"Result of the follow-up": "It is put right."})
    me.follow("AU")
    me.press("Close the audit")
    expect(page.get_by_role("row", name=re.compile("Minor nonconformity.*Closed"))).to_be_visible()
