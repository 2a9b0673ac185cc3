"""At the customer's: a chamber from its form to its result, and a tablet that loses its connection."""

from importlib.resources import files

from playwright.sync_api import expect

from laboratory.models import today
from lims.demo import kinds, sources
from tests.browser.person import Person
from tests.complaints.stories import settle


def test_a_chamber_through_the_pages(committed_lab, site, page):
    lab, me = committed_lab, Person(page, "chamber-")
    sources.install(lab.cast)
    sources.calibrate(lab.cast, today())
    item = kinds.add_item(lab.cast, sources.WORKED_CHAMBER)
    page.goto(site)
    me.sign_in("technician", kinds.PASSWORD)
    page.goto(site + item.get_absolute_url())
    me.press("Open a job")
    expect(page.get_by_label("Reference thermometer", exact=True)).to_be_hidden()
    me.fill({"Place, if not the laboratory": "Test room", "Load": "Empty", "Effect of radiation, ±": "0.3"})
    me.paste("Nominal temperature (°C)", ["5"], ["40"])
    me.paste("Probe", *([row[1]] for row in sources.WORKED_CHAMBER.positions))
    me.press("Save", "Upload or paste readings")
    content = files("lims.demo").joinpath("chamber_readings.csv").read_bytes()
    page.get_by_label("File", exact=True).set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": content})
    me.press("Import")
    settle()
    page.reload()
    expect(page.get_by_role("img", name="Sketch of the positions")).to_be_visible()
    expect(page.get_by_role("row", name="5 0.50 0.16 0.90 0.37 P6 P7")).to_be_visible()
    me.press("Sign equipment out", "Save")
    expect(
        page.get_by_role("button", name="Record the return").or_(page.get_by_role("link", name="Record the return"))
    ).to_be_visible()


def test_a_lost_connection_loses_nothing_that_was_typed(committed_lab, site, page):
    job, me = committed_lab.direct_job(), Person(page)
    page.set_viewport_size({"width": 820, "height": 1180})
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(site)
    me.sign_in("technician", kinds.PASSWORD)
    page.goto(site + job.get_absolute_url())
    page.get_by_role("link", name="Repeated at the end").click()
    address, cell = page.url, page.get_by_label(f"Item {job.item.code}").first
    cell.fill("0.12")
    me.fill({"Reason for the change": "Misread"})
    page.context.set_offline(True)
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("There is no connection")).to_be_visible()
    page.context.set_offline(False)

    page.goto(address)  # as after a flat battery
    expect(cell).not_to_have_value("0.12")
    page.get_by_role("button", name="Put them back").click()
    expect(cell).to_have_value("0.12")
    me.press("Save")
    assert job.series.get(step="zero-final").item[0] == "0.12"
    page.wait_for_function("localStorage.length === 0")
