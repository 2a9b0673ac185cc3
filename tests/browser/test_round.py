"""A small round from its plan to the final report, in Chromium, as the coordinator and two participants."""

import re

from playwright.sync_api import expect

from lims.demo.people import PASSWORD
from lims.demo.running import add_thermometer
from tests.browser.person import Person
from tests.browser.test_portal import download
from tests.proficiency.small import ago

OWN_PASSWORD = "the bench's own phrase"


def test_a_round_from_the_plan_to_the_final_report(committed_lab, site, page):
    me, people = Person(page), {"participant": PASSWORD, "new@example.com": OWN_PASSWORD}
    add_thermometer(committed_lab.cast, "TS-1")

    def become(username):
        me.press("Sign out")
        page.set_viewport_size({"width": 390 if username in people else 1360, "height": 900})
        me.sign_in(username, people.get(username, PASSWORD))
        page.get_by_role("link", name=re.compile(r"^ILC-\d{4}-0001$")).first.click()

    def sign(step, **more):
        become("signatory")
        me.press(step)
        me.fill({"Your password": PASSWORD, **more})
        me.press(step)

    def hand_over(step, days, **more):
        me.press(step)
        me.fill(
            {"Date": str(ago(days)), "Condition": "Sound and complete", "Reading at the ice point": "-0.010", **more}
        )
        me.press(step)

    def measure(days):
        me.press("Standard", "Add a reference measurement")
        me.fill({"Measured by": "An institute", "Certificate number": f"N-{days}", "Measured on": str(ago(days))})
        me.paste("Value (°C)", ["0.010", "0.030"], ["0.020", "0.030"])
        me.press("Save")

    def enrol():
        me.press("Enrol")
        me.fill({"Shipping address, with a contact": "Bench 1"})
        page.get_by_label("We have read the protocol").check()
        page.get_by_label("We give the undertaking").check()
        me.press("Enrol")

    page.goto(site)
    me.sign_in("coordinator", PASSWORD)
    me.press("Rounds", "Plan a round")
    me.fill({"Title": "Two points", "First stay begins": str(ago(0))})
    me.paste("Point (°C)", ["0"], ["100"])
    me.press("Save")
    sign("Approve the plan")

    become("coordinator")
    me.press("Standard", "Add a candidate")
    me.fill({"Thermometer": "TS-1"})
    me.paste("Reading at the ice point (°C)", ["-0.010"], ["-0.012"], ["-0.011"])
    me.press("Save", "Accept as fit to travel TS-1", "Accept as fit to travel")
    measure(9)
    me.press("Open enrolment", "Invite one")
    me.fill({"Known laboratory": "Imaginary"})
    me.press("Invite", "Invite from a spreadsheet")
    me.fill({"Or paste the table, with its headings": "laboratory\temail\nNew Bench\tnew@example.com"})
    me.press("Invite", "New Bench")
    link = page.get_by_label("Invitation link").input_value()
    me.press("Sign out")
    page.goto(link)
    me.fill({"Password": OWN_PASSWORD, "Password again": OWN_PASSWORD})
    me.press("Save")
    for username in people:
        become(username)
        enrol()

    become("coordinator")
    me.press("Propose the schedule", "Start the circulation")
    hand_over("Send the standard out", 8, **{"Carrier and tracking number": "Van"})
    is_new_first = "New Bench" in page.get_by_text("On its way to").inner_text()
    for days, username in zip((6, 4), list(people)[:: -1 if is_new_first else 1], strict=True):
        become(username)
        hand_over("Confirm receipt", days)
        me.press("Enter the results")
        me.fill({"Measured on": str(ago(days))})
        me.paste("Value (°C)", ["0,020", "0,040"], ["0,080" if username == "participant" else "0,020", "0,040"])
        me.press("Save the draft", "Submit the results", "Submit the results")
        assert "Receipt for results" in download(page, "Receipt")
        hand_over("Confirm dispatch", days, **{"Carrier and tracking number": "Van"})
        assert page.evaluate("document.documentElement.scrollWidth") <= 390

    become("coordinator")
    me.press("Circulation")
    hand_over("Record its return", 2)
    me.press("End the circulation", "Close the results", "Close the results")
    measure(1)
    me.press("Judge the loop Loop 1")
    me.fill({"Accept it": True})
    me.press("Judge the loop", "Assign values and score")
    expect(page.get_by_text("Satisfactory results: 3 of 4.")).to_be_visible()
    me.press("Write the comments")
    me.fill({"Comments on performance": "One result at 100 °C is too high."})
    me.press("Write the comments")
    sign("Publish the draft report")
    sign("Publish the final report", **{"Remark to print, on changes or an early date": "Both have read it."})
    expect(page.get_by_role("link", name="Final report")).to_be_visible()

    become("participant")
    # (0.080 − 0.020) / √(0.040² + 0.030²)
    expect(page.get_by_role("row", name=re.compile(r"^100 .*\+1\.20 .*Unsatisfactory"))).to_be_visible()
    assert "+1.20" in download(page, "Confidential report")
    assert "New Bench" not in download(page, "Final report")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    me.press("Intercomparisons")
