"""A room from its form to an evaluated excursion, and a job that takes its conditions from the log."""

from playwright.sync_api import expect

from calibration.models import Room
from lims.demo import rooms
from lims.demo.people import PASSWORD
from tests.browser.person import Person
from tests.calibration.test_rooms import DAY, job_of_the_day, log


def test_a_log_from_its_file_to_a_job(committed_lab, site, page):
    lab, me = committed_lab, Person(page, "rooms-")
    rooms.install(lab.cast, DAY)
    page.goto(site)
    me.sign_in("quality", PASSWORD)
    page.goto(f"{site}/rooms/")
    me.press("Add a room")
    me.fill({"Name": "Main room", "Logging thermometer": "RL-01T", "Logging hygrometer": "RL-01H"})
    me.fill({"Highest ambient temperature": "25"})
    me.press("Save", "Upload readings")
    job = job_of_the_day(lab, Room.objects.get(name="Main room"))
    content = log([*range(3), *range(6, 24)], h14="26.0", h15="27.0").content.replace(b"Dew point", b"Bath")
    page.get_by_label("File", exact=True).set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": content})
    me.press("Upload readings")
    expect(page.get_by_text("Name one of these columns: Temp; Bath.").first).to_be_visible()
    me.fill({"Column of the temperature": "temp"})
    me.checked.clear()
    me.press("Upload readings")
    expect(page.get_by_role("row", name="14:00 to 15:45").get_by_role("link", name=job.number)).to_be_visible()
    expect(page.get_by_role("row", name="02:45 to 06:00")).to_be_visible()
    me.check_accessibility()
    page.get_by_role("link", name="Evaluate").click()
    me.fill({"Effect on results": "may be affected", "Cause, and grounds for the decision": "The cooling failed."})
    me.press("Save")
    me.become("technician")
    page.goto(site + job.get_absolute_url())
    me.take("Take conditions from the log")
    job.refresh_from_db()
    assert (job.ambient_celsius, job.ambient_variation) == ("24.8", "2.0")  # 22.82 °C to 26.78 °C
