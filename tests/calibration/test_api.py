import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from rest_framework.test import APIClient

from laboratory.models import Act, User
from laboratory.services.founding import found_laboratory
from laboratory.services.people import issue_token
from lims.demo.jobs import pt100_readings
from records.services.work import perform_queued
from records.verification import findings
from tests.reading import pdf_text


def test_from_a_new_laboratory_to_a_certificate_through_the_api_alone(db):
    password = "a long phrase"
    found_laboratory({"name": "Lab", "address": "1 Road"}, {"username": "first", "name": "First"}, password)
    client = APIClient()

    def sign_in(username):
        client.credentials(HTTP_AUTHORIZATION=f"Token {issue_token(User.objects.get(username=username))}")

    def post(path, **body):
        response = client.post(f"/api/v1/{path}/", body, format="json")
        assert response.status_code in (200, 201), response.content
        return response.json()

    def equipment(kind, code, calibration, **values):
        pk = post("instruments", kind=kind, code=code, **values)["id"]
        dates = {"calibrated_on": "2026-01-01", "due_on": "2099-01-01"}
        post(f"calibrations/{post('calibrations', instrument=pk, issuer='NMI', **dates, **calibration)['id']}/confirm")
        return pk

    sign_in("first")
    laboratory = client.get("/api/v1/laboratory/").json()["results"][0]
    assert client.patch(laboratory["url"], {"accreditation_number": "1/LC"}, format="json").status_code == 200
    post("scope", lower_celsius=0, upper_celsius=100, cmc="0.030")
    post("people", username="second", name="Second", roles=["signatory"], password=password)
    for person in User.objects.all():
        post("authorisations", person=person.pk, acts=Act.values, valid_from="2026-01-01", evidence="Trained")
    post(f"procedures/{client.get('/api/v1/procedures/').json()['results'][0]['id']}/approve", password=password)
    curve = {"r0": 100, "a": 3.9083e-3, "b": -5.775e-7, "drift_celsius": 0}
    reference = equipment(
        "prt", "R", curve | {"uncertainties": [{"lower": 0, "upper": 200, "U": 0.01}]}, nominal_ohms=100, wires=4
    )
    ohms = {"unit": "ohm", "lower": 0, "upper": 400, "U": 0.001, "resolution": 0.0001}
    readout = equipment("readout", "M", {"readout_ranges": [ohms]})
    equipment(
        "dry_block", "B", {"medium_ranges": [{"lower": 30, "upper": 200, "stability": 0.003, "uniformity": 0.01}]}
    )
    customer = post("organisations", name="Customer", address="2 Road")["id"]
    item = post("instruments", owner=customer, kind="direct_reading", code="T", resolution="0.01")["id"]
    setup = {"reference_1": reference, "readout": readout, "reference_unit": "ohm", "points": [{"nominal": 100}]}
    job = post(
        "jobs", item=item, inspection="sound", ambient_celsius=22, humidity_percent=50, immersion_mm=150, **setup
    )
    path = f"jobs/{job['id']}"

    def result():
        return client.get(f"/api/v1/{path}/result/").json()

    assert result()["obstacles"] == ["There are no readings at 100 °C."]
    post(f"{path}/readings", series=[{"nominal": 100, "reference_1": ["138.5055"] * 10, "item": ["99.95"] * 10}])
    assert result()["status"] == "pending"
    perform_queued()
    point = result()["result"]["points"][0]
    # u² = 0.005² + (0.01² + 0.003²)/3 + 0.01²/12 + (0.0005² + 0.0001²/12)/0.37928²
    assert point["u"] == pytest.approx(0.0084505, abs=1e-6)
    assert (point["reported"]["correction"], point["reported"]["U"]) == ("0.050", "0.030")
    assert "DRAFT" in pdf_text(client.get(f"/api/v1/{path}/draft/").content)

    post(f"{path}/submit")
    assert client.post(f"/api/v1/{path}/approve/", {"password": password}).status_code == 409
    sign_in("second")
    certificate = client.get(post(f"{path}/approve", password=password)["certificate"]).json()
    assert client.get(certificate["pdf"]).status_code == 409
    perform_queued()
    assert "100 100.000 99.95 +0.050 0.030" in pdf_text(
        client.get(certificate["pdf"], HTTP_ACCEPT="application/pdf").content
    )
    assert list(findings()) == []


def test_a_file_is_imported_with_or_without_named_columns(lab):
    client, url = lab.api("technician"), f"/api/v1/jobs/{lab.pt100_job().pk}/import/"
    unknown = pt100_readings().decode().replace("ITEM", "Ch3")
    assert "No column was recognised" in client.post(url, {"text": unknown}).json()["non_field_errors"][0]
    columns = {"nominal": "nominal", "step": "step", "item": "Ch3", "reference_1": "PRT-01", "reference_2": "PRT-02"}
    assert len(client.post(url, {"text": unknown, "columns": columns}).json()["series"]) == 9
    upload = {"file": SimpleUploadedFile("readings.csv", pt100_readings()), "reason": "With times"}
    assert client.post(url, upload, format="multipart").json()["series"][0]["times"][0] == "2026-09-01 08:00:00"


def test_json_numbers_keep_their_digits(lab):
    body = '{"lower_celsius": 250, "upper_celsius": 400.0, "cmc": 0.0200}'
    line = lab.api("quality").post("/api/v1/scope/", body, content_type="application/json").json()
    assert (line["upper_celsius"], line["cmc"], line["cmc_per_degree"]) == ("400.0", "0.0200", None)


def test_what_was_read_can_be_sent_back_and_a_stale_version_is_a_conflict(lab):
    client = lab.api("technician")
    job = client.get(f"/api/v1/jobs/{lab.measured_job().pk}/").json()
    saved = client.patch(job["url"], job | {"state": "issued", "number": "X"}).json()
    assert saved == job | {"version": job["version"] + 1}
    response = client.patch(job["url"], {"remarks": "Late", "version": job["version"]})
    assert (response.status_code, response.json()["code"]) == (409, "stale")


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"ambiant_celsius": "23"}, "ambiant_celsius"),
        ({"ambient_celsius": "1e400"}, "ambient_celsius"),
        ({"ambient_celsius": "Infinity"}, "ambient_celsius"),
        ({"ambient_celsius": [23]}, "ambient_celsius"),
        ({"item": None}, "item"),
        ({"item": 10**30}, "item"),
        ({"points": [{"medium": None}]}, "points"),
        ({"points": "50"}, "points"),
        ({"remarks": "a\0b"}, "remarks"),
        ({"specification": "Z"}, "specification"),
    ],
)
def test_bad_input_is_a_400_that_names_the_field(lab, body, field):
    response = lab.api("technician").patch(f"/api/v1/jobs/{lab.pt100_job().pk}/", body)
    assert (response.status_code, list(response.json())) == (400, [field])


def test_history_gives_field_by_field_differences(lab):
    client = lab.api("technician")
    url = f"/api/v1/jobs/{lab.pt100_job().pk}/"
    client.patch(url, {"immersion_mm": "200", "reason": "Measured again"})
    event = client.get(f"{url}history/").json()["results"][0]
    assert (event["by"], event["reason"]) == ("Demo Technician", "Measured again")
    assert event["differences"] == [{"field": "immersion_mm", "old": "250", "new": "200"}]
