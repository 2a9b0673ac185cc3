"""A hurried technician, and the signatory after them."""

import pytest
from playwright.sync_api import expect

from calibration.models import Certificate
from lims.demo import jobs
from lims.demo.people import PASSWORD
from tests.browser.person import Person


@pytest.fixture
def job(committed_lab):
    lab = committed_lab
    item = jobs.add_item(lab.cast, "works", "DT-7", kind="direct_reading", resolution="0.001")
    job = jobs.open_job(lab.cast, lab.equipment, item, {"50": "BATH-01"}, reference_2=None)
    return job.get_absolute_url(), jobs.simulated_series(job, "point", "50", 0.02, 1)


def test_a_slip_is_marked_left_out_with_a_reason_and_printed_as_a_deviation(job, site, page):
    me, (address, series) = Person(page), job
    series["item"][3] = "59.030"
    page.goto(site + address)
    me.sign_in("technician", PASSWORD)
    page.get_by_role("link", name="Type in").first.click()
    me.paste("PRT-01 (Ω/Ω)", *zip(series["reference_1"], series["item"], strict=True))
    me.press("Save")
    expect(page.get_by_text("row 4 of DT-7 reads 59.030")).to_be_visible()
    expect(page.locator("td.queried input")).to_have_value("59.030")

    me.checked.clear()
    me.press("Go back")
    me.settle()
    expect(page.get_by_role("button", name="Submit for approval")).to_be_disabled()
    me.press("Go there")
    expect(page.locator("td.queried input")).to_be_focused()
    page.get_by_label("To exclude the row, say why").nth(3).fill("Mistyped")
    me.press("Save", "Answer the queries")
    me.fill({"At 50 °C, 9 readings were used; the procedure asks for 10.": "One reading was mistyped."})
    me.press("Save", "Submit for approval")

    me.become("signatory", width=375)
    page.goto(site + address)
    me.press("Approve and issue")
    expect(page.get_by_text("One reading was mistyped. — Demo Technician")).to_be_visible()
    me.fill({"Your password": PASSWORD})
    me.press("Approve and issue")
    me.settle()
    assert [reason for _text, reason in Certificate.objects.get().content.deviations] == ["One reading was mistyped."]
