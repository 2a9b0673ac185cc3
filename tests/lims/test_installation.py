import json
import time
from urllib.request import Request, urlopen

import pytest
from django.core.management import call_command

from laboratory.models import Laboratory, User
from lims.views.first_run import first_run_token
from tests.installation import Installation
from tests.proficiency.worked import EN
from tests.reading import form_values, page_text, pdf_text, send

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


def test_the_demo_serves_survives_a_kill_and_verifies(tmp_path):
    with Installation(tmp_path) as lims:
        console = lims.serve("--demo")
        assert "Password for each: kelvin-demo" in console
        assert " 50 % " in console
        tokens = {user: lims.run("token", user).stdout.splitlines()[-1] for user in ("quality", "signatory")}

        def call(user, path, body=None):
            headers = {"Authorization": f"Token {tokens[user]}", "Content-Type": "application/json"}
            request = Request(f"{lims.address}/api/v1/{path}", body and json.dumps(body).encode(), headers)
            with urlopen(request, timeout=60) as response:
                return response.read() if path.endswith("pdf/") else json.load(response)

        with urlopen(f"{lims.address}/healthz") as health:
            assert health.status == 200
        (worked,) = call("quality", "certificates/?search=TT-4711")["results"]
        assert [point["verdict"] for point in worked["points"]][-2:] == ["conditional pass", "fail"]

        yearly = call("quality", "certificates/?search=TT-2001&state=valid")["results"]
        assert len({certificate["issued_on"][:4] for certificate in yearly}) == 4
        (held,) = call("quality", "jobs/?search=TD-01&state=in_review")["results"]
        assert "we offered" in " ".join(call("quality", f"jobs/{held['id']}/hold/")["reservations"])
        (complaint,) = call("quality", "complaints/?state=investigation")["results"]
        assert call("quality", f"complaints/{complaint['id']}/evidence/")["causes"][0]["key"] == "equipment"
        assert call("quality", "vertical-audits/?standing=finding")["results"] == []

        circulating, finished = call("quality", "rounds/")["results"]
        assert (circulating["state"], finished["state"]) == ("circulation", "closed")
        scores = call("quality", f"rounds/{finished['id']}/scores/")["rows"]
        assert {(row["lab"], row["point"]): row["En"] for row in scores} == pytest.approx(EN, abs=6e-5)
        assert call("quality", f"round-documents/?round={finished['id']}&kind=own")["count"] == 26

        (waiting,) = call("signatory", "jobs/?search=DT-0815")["results"]
        call("signatory", f"jobs/{waiting['id']}/approve/", {"password": "kelvin-demo"})
        lims.kill()  # before a cold worker can have made the PDF
        lims.serve("--demo")
        deadline = time.monotonic() + 180
        while not (latest := call("quality", "certificates/")["results"][0])["pdf_ready"]:
            assert time.monotonic() < deadline
            time.sleep(0.3)
        assert latest["number"] in pdf_text(call("quality", f"certificates/{latest['id']}/pdf/"))

        assert lims.run("verify").returncode == 0
        again = lims.run("demo")
        assert (again.returncode, "not empty" in again.stderr) == (1, True)
        next((tmp_path / "home" / "files").glob("*/*")).unlink()
        broken = lims.run("verify")
        assert (broken.returncode, "was altered or removed" in broken.stdout) == (1, True)
