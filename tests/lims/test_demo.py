import json
import re
import signal
import time
from urllib.request import Request, urlopen

import pytest

from tests.calling import Caller
from tests.installation import Installation, wait_until
from tests.proficiency.worked import EN
from tests.reading import page_text, pdf_text


def shows(log, process, pattern):
    wait_until(lambda: re.search(f"{pattern}|stopped", log.read_text()) or process.poll() is not None, 900)
    assert re.search(pattern, log.read_text()), log.read_text()


@pytest.mark.installation
def test_the_demo_serves_while_it_is_built_survives_kills_and_verifies(tmp_path):
    with Installation(tmp_path) as lims:
        assert "Password for each: kelvin-demo" in lims.serve("--demo")
        browser = Caller(lims.address).sign_in("quality", "kelvin-demo")
        shows(lims.log, lims.server, "The worked certificate of TT-4711 is ready")
        assert "TT-4711" in pdf_text(browser.get("/certificates/1/pdf/").content)
        for page in ("/certificates/1/", "/demo-progress/"):
            assert "The demo is being built" in page_text(browser.get(page))
        assert browser.get("/healthz").json()["demo_percent"] < 100
        lims.kill()
        tokens = {user: lims.run("token", user).stdout.splitlines()[-1] for user in ("quality", "signatory")}

        for percent, stop in (("[4-9]0", signal.SIGINT), ("[7-9]0", signal.SIGKILL)):
            process, log = lims.start("demo")
            shows(log, process, f" {percent} % ")
            process.send_signal(stop)
            assert (process.wait() != 0, "Traceback" in log.read_text()) == (True, False), log.read_text()
        lims.serve()

        def call(user, path, body=None):
            headers = {"Authorization": f"Token {tokens[user]}", "Content-Type": "application/json"}
            request = Request(f"{lims.address}/api/v1/{path}", body and json.dumps(body).encode(), headers)
            with urlopen(request, timeout=900) as response:
                return response.read() if path.endswith("pdf/") else json.load(response)

        call("quality", "organisations/", {"name": "Saved meanwhile", "address": "A"})  # which waits for the end
        assert Caller(lims.address).get("/healthz").json() == {"status": "ok"}
        assert "being built" not in page_text(Caller(lims.address).get("/sign-in/"))
        shows(lims.log, lims.server, "The demo is complete")
        certificates = call("quality", "certificates/")["results"]
        assert {one["pdf_ready"] for one in certificates} == {True}
        assert len({(one["issued_on"], one["item"]) for one in certificates}) == len(certificates)  # none came twice
        (worked,) = call("quality", "certificates/?search=TT-4711")["results"]
        assert [point["verdict"] for point in worked["points"]][-2:] == ["conditional pass", "fail"]

        yearly = call("quality", "certificates/?search=TT-2001&state=valid")["results"]
        assert len({certificate["issued_on"][:4] for certificate in yearly}) == 4
        (held,) = call("quality", "jobs/?search=TD-01&state=in_review")["results"]
        assert "we offered" in " ".join(call("quality", f"jobs/{held['id']}/hold/")["reservations"])
        (complaint,) = call("quality", "complaints/?state=investigation")["results"]
        assert call("quality", f"complaints/{complaint['id']}/evidence/")["causes"][0]["key"] == "equipment"
        (complaint,) = call("quality", "complaints/?state=decision")["results"]
        (cause,) = call("quality", f"complaints/{complaint['id']}/evidence/")["causes"]
        assert (cause["key"], cause["equipment"]) == ("drift", "WS-02") and cause["explains"] > 0.8
        assert call("quality", "vertical-audits/?standing=finding")["results"] == []

        _copied, circulating, finished = call("quality", "rounds/")["results"]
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
