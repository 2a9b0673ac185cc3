import pytest
from django.core.exceptions import ValidationError

from calibration.models import ItemTest, ItemTestReport
from calibration.services import item_tests
from laboratory.services.people import save_person
from lims.demo import jobs
from lims.demo.people import PASSWORD
from records.errors import Refused
from records.services.editing import save_record
from records.services.work import perform_queued
from tests.reading import page_text, pdf_text, send


@pytest.fixture
def report(lab):
    item = jobs.add_item(lab.cast, "works", "P", kind="prt", nominal_ohms="100", wires=4, declared_class="A")
    send(lab.browser("technician"), f"/test-reports/new/?item={item.pk}", equipment="Ice point and bridge")
    return ItemTestReport.objects.get()


def enter(lab, report, test, **values):
    return send(lab.browser("technician"), f"/test-results/new/?report={report.pk}&test={test}", **values)


def test_a_report_goes_from_its_results_to_a_frozen_pdf(lab, report):
    with pytest.raises(Refused, match="no results"):
        item_tests.approve(lab.signatory, report, password=PASSWORD)
    assert "at least 100 V" in page_text(enter(lab, report, "insulation", value="800", volts="50"))
    enter(lab, report, "insulation", value="80", volts="100")
    enter(lab, report, "acceptance", celsius="0", ohms="100,0391", U="0,010")
    enter(lab, report, "drop", satisfactory="True")
    enter(lab, report, "response", value="6.4", notes="T0.5 in water")
    client = lab.browser("signatory")
    assert "DRAFT" in pdf_text(client.get(report.url("draft")).content)
    item_tests.approve(lab.signatory, report, password=PASSWORD)
    save_record(lab.technician, report.item, {"nominal_ohms": "1000"})
    perform_queued()
    for text in (pdf_text(client.get(report.url("pdf")).content), page_text(client.get(report.get_absolute_url()))):
        for row in (
            "(0.100 ± 0.010) °C ±0.150 °C Pass",
            "80 MΩ ≥ 100 MΩ Fail",
            "6.4 s — Recorded",
            "Satisfactory — Pass",
        ):
            assert row in text
    with pytest.raises(Refused, match="closed"):
        item_tests.save_test(lab.technician, ItemTest.objects.first(), {"value": "800"}, reason="Later")


def test_whoever_entered_results_cannot_approve(lab, report):
    both = save_person(lab.admin, lab.signatory, {"roles": ["technician", "signatory"]})
    item_tests.save_test(both, ItemTest(), {"report": report, "test": "response", "value": "1"})
    with pytest.raises(Refused, match="another signatory"):
        item_tests.approve(both, report, password=PASSWORD)


def test_the_edition_cannot_change_under_results_that_it_does_not_have(lab, report):
    enter(lab, report, "capacitance", value="40")
    with pytest.raises(ValidationError, match="has no test “Capacitance”"):
        item_tests.save_report(lab.technician, report, {"edition": "1983"})


def test_results_through_the_api(lab, report):
    api = lab.api("technician")
    refused = api.post("/api/v1/test-results/", {"report": report.pk, "test": "cycling"})
    assert set(refused.json()) == {"cycles", "ohms_before", "ohms"}
    api.post(
        "/api/v1/test-results/",
        {"report": report.pk, "test": "cycling", "cycles": 10, "ohms_before": 100, "ohms": 100.0391},
    )
    (finding,) = api.get(f"/api/v1/test-reports/{report.pk}/").json()["findings"]
    assert (finding["value"], finding["limit"], finding["outcome"]) == ("0.1000", "0.1500", "pass")
