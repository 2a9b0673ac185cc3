"""A known item comes back."""

import pytest
from playwright.sync_api import expect

from calibration.models import Job
from lims.demo.people import PASSWORD
from tests.browser.person import Person
from tests.complaints.stories import Thermometer


@pytest.fixture
def known_item(committed_lab):
    Thermometer(committed_lab, media={"0": "ICE-01"}).calibrate()


def test_a_repeat_calibration_takes_ten_clicks_from_receipt_to_submission(known_item, site, page):
    """Each control that is used counts as one."""
    me = Person(page)
    readings = "nominal\titem\n" + "0\t0.011\n" * 10
    page.goto(site)
    me.sign_in("technician", PASSWORD)
    me.press("Walk-in job")  # 1
    me.fill({"Item": "REF-7", "Visual inspection": "Clean"})  # 2, 3
    me.press("Open the job", "Upload or paste readings")  # 4, 5
    me.fill({"Or paste the table, with its headings": readings, "Ambient temperature": "23", "Relative humidity": "45"})
    me.press("Import", "Submit for approval")  # 9, 10
    assert Job.objects.latest("pk").state == "in_review"

    me.press("Jobs", "Open a job")
    me.fill({"Item": "REF-7"})
    expect(page.get_by_label("Immersion depth")).to_have_value("250")
