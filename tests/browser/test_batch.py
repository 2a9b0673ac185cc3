"""A box of twelve loggers."""

from playwright.sync_api import expect

from calibration.models import Certificate
from laboratory.models import today
from lims.demo import loggers
from lims.demo.people import PASSWORD
from records.models import Signature
from tests.browser.person import Person


class Counted(Person):
    actions = fields = 0

    def press(self, *names):
        self.actions += len(names)
        super().press(*names)

    def fill(self, values):
        self.fields += len(values)
        super().fill(values)


def test_from_the_request_to_twelve_certificates_in_twenty_actions_and_one_password(committed_lab, site, page):
    """An action is a press of a button or a link, or a tick. Signing in and out is not counted."""
    lab, me, door = committed_lab, Counted(page, "batch-"), Person(page)
    page.goto(site)
    door.sign_in("technician", PASSWORD)
    page.goto(f"{site}/requests/new/?customer={lab.cast.organisations['pharmacy'].pk}")
    page.get_by_text("Several items of one model").click()
    me.actions += 1
    me.fill({"List of items": "\n".join(loggers.SERIAL_NUMBERS)})
    page.locator("#id_kind").select_option("direct_reading")
    page.locator("#id_resolution").fill("0.01")
    me.fields += 2
    me.paste("Nominal temperature (°C)", *([point] for point in loggers.POINTS))
    me.press("Send the request")
    me.take(
        "Make the offer",
        {"Reviewer's conclusion, for the laboratory only": "The U allows for items that we do not know."},
    )
    me.take("Record the acceptance", {"Who accepted": "Purchasing"})
    me.take("Receive items", {"Visual inspection": "Clean"})
    me.press("Put in a run")
    equipment = {"Reference thermometer": "PRT-01", "Second reference thermometer": "PRT-02"}
    me.fill(equipment | {"References' signal": "ratio", "Standard resistor": "RS-01"})
    me.fill({"Ambient temperature": "23", "Relative humidity": "45", "Immersion depth": "120"})
    me.press("Start the run", "Upload or paste readings")
    files = loggers.files([lab.equipment[code] for code in equipment.values()], today())
    page.get_by_label("Files").set_input_files(
        [{"name": f.name, "mimeType": "text/csv", "buffer": f.content} for f in files]
    )
    me.fields += 1
    me.press("Continue", "Import", "Submit for approval", "Submit for approval")

    door.become("signatory")
    me.press("Jobs")
    page.get_by_label("Tick all rows").check()
    me.actions += 1
    me.press("Approve and issue")
    expect(page.locator("table.results")).to_have_count(12)
    me.fill({"Your password": PASSWORD})
    me.press("Approve and issue")
    expect(page.get_by_text("Making the PDFs")).to_be_visible()
    assert me.actions <= 20 and me.fields <= 16, (me.actions, me.fields)
    assert sorted(Certificate.objects.values_list("item_serial_number", flat=True)) == loggers.SERIAL_NUMBERS
    assert Signature.objects.filter(meaning="approved", subject_type="calibration.job").count() == 12
    page.goto("about:blank")
