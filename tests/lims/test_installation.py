import json

from django.core.management import call_command

from laboratory.models import Laboratory, User
from lims.views.first_run import first_run_token
from tests.reading import form_values, page_text, send

FOUNDING = {
    "laboratory": "Lab",
    "address": "1 Road",
    "name": "First",
    "username": "first",
    "password": "a long phrase",
    "repeated": "a long phrase",
}


def test_the_first_run_page_needs_the_token_and_works_once(db, client):
    assert client.get("/jobs/").url == "/first-run/"
    refused = send(client, "/first-run/", token="guess", **FOUNDING)
    assert "not the token" in page_text(refused)
    assert form_values(refused)["address"] == ["1 Road"]
    assert not User.objects.exists()

    assert send(client, f"/first-run/?token={first_run_token()}", **FOUNDING).url == "/"
    assert "The way to your first certificate" in page_text(client.get("/"))
    client.post("/first-run/", form_values(refused) | {"token": first_run_token(), "username": "second"})
    assert (User.objects.count(), Laboratory.objects.count()) == (1, 1)


def test_the_api_describes_itself_without_warnings(db, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--format=openapi-json", file=tmp_path / "schema")
    paths = json.loads((tmp_path / "schema").read_text())["paths"]
    assert {"/api/v1/instruments/", "/api/v1/jobs/{id}/approve/", "/api/v1/certificates/{id}/pdf/"} <= set(paths)
