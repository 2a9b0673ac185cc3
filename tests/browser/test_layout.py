"""A job's page and form fit a laptop and a phone, and what is folded away comes out when it is wanted."""

import os

import pytest
from playwright.sync_api import expect

from lims.demo.people import PASSWORD
from tests.browser.person import Person

# Of all that is in sight, what reaches beyond the window or scrolls sideways, other than a table in its frame.
_SIDEWAYS = """[...document.querySelectorAll("body *")].filter(one => one.checkVisibility())
  .filter(one => !one.closest(".scroll:has(table), .visually-hidden, .skip, .named-by-tab"))
  .filter(one => one.getBoundingClientRect().right > innerWidth
    || (getComputedStyle(one).overflowX === "auto" && one.scrollWidth > one.clientWidth && !one.querySelector("table")))
  .map(one => one.outerHTML.slice(0, 80))"""


@pytest.fixture
def jobs(committed_lab):
    issued = committed_lab.issue(committed_lab.measured_job("TT-2")).job
    return committed_lab.measured_job(), issued


def test_a_job_fits_a_laptop_and_a_phone_and_hides_nothing_that_is_wanted(jobs, site, page):
    me, (job, issued) = Person(page), jobs
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(site)
    me.sign_in("technician", PASSWORD)
    for name, url in {"calculated": job.url("detail"), "issued": issued.url("detail"), "form": job.url("edit")}.items():
        page.goto(site + url)
        me.check_accessibility()
        for width in (1366, 390):
            page.set_viewport_size({"width": width, "height": 768})
            if folder := os.environ.get("SCREENSHOTS"):
                page.screenshot(path=f"{folder}/{name}-{width}.png", full_page=True)
            assert width == 390 or page.evaluate("document.documentElement.scrollHeight") < 1700, name
        heading = page.locator("h1").bounding_box()
        assert heading["y"] + heading["height"] < 160, name
        page.evaluate("document.querySelectorAll('main details').forEach(fold => fold.open = true)")
        for tab in page.get_by_role("tab").all():
            tab.click()
            assert (page.evaluate(_SIDEWAYS), page.evaluate("document.documentElement.scrollWidth")) == ([], 390), name

    page.goto(site + job.url("detail"))
    page.get_by_role("tab", name="Readings").press("ArrowLeft")
    expect(page.get_by_role("columnheader", name="Next due")).to_be_visible()
    page.goto(f"{site}{job.url('detail')}#readings")
    expect(page.get_by_role("link", name="Upload or paste readings")).to_be_in_viewport()

    page.goto(site + job.field_url("current_mA"))
    expect(page.get_by_label("Measuring current")).to_be_focused()
    me.fill({"Measuring current": "one", "Remarks for the certificate": "Kept", "Reason for the change": "A slip"})
    me.press("Save")
    expect(page.get_by_role("tab", name="Conditions To correct")).to_have_attribute("aria-selected", "true")
    expect(page.get_by_label("Measuring current")).to_be_focused()
    expect(page.get_by_label("Remarks for the certificate")).to_have_value("Kept")

    customers = page.get_by_role("link", name="Customers", exact=True)
    expect(customers).to_be_hidden()
    page.get_by_role("button", name="Menu").click()
    expect(customers).to_be_visible()
