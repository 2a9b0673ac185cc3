import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from instruments.models import Calibration, Instrument
from laboratory.models import Organisation, ScopeEntry
from lims.demo.jobs import add_item
from records.services.editing import save_record
from tests.reading import form_values, page_text, send


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize("typed", ["0,05", "0.05"])
def test_either_decimal_mark_in_either_language(lab, language, typed):
    response = send(
        lab.browser("quality", language), "/scope/new/", lower_celsius="250", upper_celsius="400", cmc=typed
    )
    assert response.status_code == 302
    assert ScopeEntry.objects.last().cmc == "0.05"


@pytest.mark.parametrize(("language", "typed"), [("en", "1,000"), ("es", "1.000")])
def test_a_figure_that_could_be_thousands_is_queried(lab, language, typed):
    response = send(
        lab.browser("technician", language), "/equipment/new/", kind="prt", code="X", wires="4", nominal_ohms=typed
    )
    assert "1000." in str(response.context["form"].errors["nominal_ohms"])
    assert form_values(response)["nominal_ohms"] == [typed]
    assert not Instrument.objects.filter(code="X").exists()


def test_a_resistance_with_a_comma_is_never_a_hundred_thousand(lab):
    calibration = lab.equipment["RS-01"].calibrations.first()
    send(lab.browser("technician"), calibration.url("edit"), ohms="100,012", reason="Misread")
    assert Calibration.objects.get(pk=calibration.pk).ohms == "100.012"


@pytest.mark.parametrize("language", ["en", "es"])
def test_saving_a_form_unchanged_changes_no_figure(lab, language):
    client = lab.browser("technician", language)
    for calibration in Calibration.objects.all():
        before = Calibration.objects.filter(pk=calibration.pk).values(*Calibration.all_figures()).get()
        assert send(client, calibration.url("edit"), reason="Checked").status_code == 302
        saved = Calibration.objects.filter(pk=calibration.pk, version=calibration.version + 1, state="confirmed")
        assert saved.values(*Calibration.all_figures()).get() == before


def test_a_bad_cell_is_named_and_marked_and_the_grid_keeps_its_input(lab):
    url = lab.equipment["BATH-01"].calibrations.first().url("edit")
    grid = {
        "medium_ranges__lower": ["-30", "", "50"],
        "medium_ranges__upper": ["50", "", "100"],
        "medium_ranges__stability": ["0,003", "", "3 mK"],
        "medium_ranges__uniformity": ["0.010", "", "0,02"],
    }
    response = send(lab.browser("technician"), url, reason="New study", **grid)
    assert "Row 2, column “Stability, ±”: “3 mK” is not a number." in page_text(response)
    assert form_values(response)["medium_ranges-stability"][:2] == ["0,003", "3 mK"]
    assert response.content.count(b'aria-invalid="true"') == 1


def test_a_stale_tab_is_a_conflict_that_keeps_its_input(lab):
    customer, client = lab.cast.organisations["works"], lab.browser("technician")
    tab = form_values(client.get(customer.url("edit")))
    save_record(lab.quality, customer, {"phone": "111"})

    response = client.post(customer.url("edit"), tab | {"contact_name": "Typed with care"})
    assert response.status_code == 409
    assert "Demo Quality Changed" in page_text(response)
    assert form_values(response)["contact_name"] == ["Typed with care"]
    assert Organisation.objects.values_list("phone", "contact_name").get(pk=customer.pk) == ("111", "")
    assert client.post(customer.url("edit"), form_values(response)).status_code == 302


def test_a_long_pick_list_is_cut_short_keeps_its_choice_and_searches(lab):
    items = [add_item(lab.cast, "works", f"Z-{n:02}", kind="direct_reading", resolution="1") for n in range(45)]
    client = lab.browser("technician")
    response = client.get(f"/jobs/new/?item={items[-1].pk}")
    assert form_values(response)["item"] == [str(items[-1].pk)]
    assert "Z-43" not in page_text(response)
    assert b"&amp;options=item" in response.content
    assert page_text(client.get("/jobs/new/?options=item&q=z-43")) == "Z-43 · Example Process Works Ltd —"
    assert "BATH-01" not in page_text(client.get("/jobs/new/?options=item&q=bath"))


def test_history_shows_who_changed_what_and_why(lab):
    calibration = lab.equipment["RS-01"].calibrations.first()
    save_record(lab.quality, calibration, {"ohms": "100.00021"}, reason="Two digits were swapped")
    text = page_text(lab.browser("auditor").get(calibration.url("history")))
    assert "Demo Quality Changed" in text
    assert "Two digits were swapped" in text
    assert "100.00012 Ω → 100.00021 Ω" in text


def test_an_attachment_is_never_served_as_active_content(lab):
    client, url = lab.browser("technician"), lab.equipment["PRT-01"].url("attachments")
    client.post(url, {"file": SimpleUploadedFile("note.html", b"<script>1</script>", "text/html")})
    response = client.get(f"/attachments/{client.get(url).context['attachments'][0].pk}/")
    assert response.content == b"<script>1</script>"
    assert response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"].startswith("attachment")
