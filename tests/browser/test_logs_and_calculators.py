"""A logger's file, the suggested points and a calculator, in Chromium."""

from playwright.sync_api import expect

from lims.demo.people import PASSWORD
from tests.browser.person import Person
from tests.calibration.test_logs_and_runs import logged_job, logger_file
from tests.tabular.test_workbooks import cells, xlsx


def test_a_log_becomes_a_result_and_a_budget_is_checked(committed_lab, site, page):
    job, me = logged_job(committed_lab), Person(page)
    page.goto(site + job.get_absolute_url())
    me.sign_in("technician", PASSWORD)
    me.press("Upload or paste readings")
    page.get_by_label("File").set_input_files(
        {"name": "log.csv", "mimeType": "text/csv", "buffer": logger_file().encode()}
    )
    me.press("Import")
    me.fill({"PRT-01": "101", "DT": "102", "Dates": "Day first"})
    me.press("Continue")
    expect(page.get_by_role("img", name="Temperature (°C); Time (min)")).to_be_visible()
    me.press("Import")
    expect(page.get_by_role("cell", name="−0.200").first).to_be_visible()

    me.press("Jobs", "Open a job")
    me.fill({"Lowest point": "-50", "Highest point": "200"})
    me.press("Fill in the points")
    nominals = page.get_by_label("Nominal temperature (°C)")
    expect(nominals.nth(6)).to_have_value("200")
    assert [nominals.nth(row).input_value() for row in range(6)] == ["-50", "-25", "0.01", "50", "100", "150"]

    page.on("dialog", lambda dialog: dialog.accept())  # the unsaved points
    page.goto(f"{site}/calculators/budget/")
    table = "name;value;distribution;size\na;1;normal;0,3\nb;2;normal;0,4"
    me.fill({"Or paste the table, with its headings": table})
    page.locator("[name=trials]").fill("200000")
    me.press("Calculate")
    expect(page.locator("dt:text-is('U as reported') + dd")).to_have_text("1.0")
    me.press("The Monte Carlo check has started. See its result.")
    expect(page.get_by_role("heading", name="The first-order result holds")).to_be_visible()
    me.check_accessibility()


def test_a_workbook_is_chosen_once_and_then_its_sheet_and_its_heading_are_settled(committed_lab, site, page):
    me, book = Person(page), xlsx({"Old": cells(["celsius"], [50]), "New": cells(["Warmth"], [100])})
    page.goto(f"{site}/calculators/convert/")
    me.sign_in("technician", PASSWORD)
    page.get_by_label("File").set_input_files({"name": "t.xlsx", "mimeType": "application/zip", "buffer": book})
    me.press("Calculate")
    page.get_by_label("Sheet to read").select_option("New")
    me.press("Calculate")
    expect(page.get_by_role("alert")).to_contain_text("No column was recognised for: celsius")
    page.get_by_text("Correct its headings or cells here").click()
    me.check_accessibility()
    page.get_by_role("textbox", name="t.xlsx").fill("celsius\n100")
    me.press("Calculate")
    expect(page.get_by_role("cell", name="138.505500")).to_be_visible()
