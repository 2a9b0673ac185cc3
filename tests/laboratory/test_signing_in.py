import base64
import datetime as dt
import hmac
import re
import time

import pytest
from axes.models import AccessAttempt
from django.core import mail
from django.core.exceptions import ValidationError
from django.test import Client
from django.utils import timezone
from rest_framework.throttling import UserRateThrottle

from laboratory.models import Laboratory
from laboratory.services.founding import found_laboratory
from laboratory.services.laboratory import save_laboratory
from lims.demo.people import PASSWORD
from records.services.editing import save_record
from records.services.work import perform_queued
from tests.reading import page_text, send


def sign_in(username="technician", password=PASSWORD):
    client = Client()
    return client, client.post("/sign-in/", {"username": username, "password": password})


def code(secret, steps_ahead=0):
    """RFC 6238."""
    digest = hmac.digest(base64.b32decode(secret), (int(time.time()) // 30 + steps_ahead).to_bytes(8), "sha1")
    start = digest[-1] & 15
    return f"{(int.from_bytes(digest[start : start + 4]) & 0x7FFFFFFF) % 10**6:06}"


def set_up_second_factor(client):
    secret = client.get("/second-factor/").context["secret"]
    assert client.post("/second-factor/", {"code": code(secret)}).status_code == 302
    return secret


def test_five_wrong_passwords_lock_that_account_for_a_quarter_of_an_hour(lab):
    for name in ("technician", "Technician", "TECHNICIAN", "technician", "technician"):
        sign_in(name, "wrong")
    _client, refused = sign_in()
    assert (refused.status_code, "Wait 15 minutes" in page_text(refused)) == (429, True)
    assert sign_in("signatory")[1].status_code == 302
    AccessAttempt.objects.update(attempt_time=timezone.now() - dt.timedelta(minutes=16))
    assert sign_in()[1].status_code == 302


def test_an_administrator_lifts_a_lock_out_and_revokes_tokens_and_the_second_factor(lab):
    set_up_second_factor(lab.browser("technician"))
    api = lab.api("technician")
    for _attempt in range(5):
        sign_in(password="wrong")
    send(lab.browser("admin"), lab.technician.url("reset-sign-in"), tokens="on", second_factor="on")
    assert sign_in()[0].get("/jobs/").status_code == 200
    assert api.get("/api/v1/jobs/").status_code == 401
    assert "second factor was removed" in page_text(lab.browser("admin").get(lab.technician.url("history")))


def test_a_second_factor_guards_pages_and_api_and_a_code_works_once(lab):
    secret = set_up_second_factor(lab.browser("technician"))
    client, next_code = sign_in()[0], code(secret, 1)
    assert client.get("/jobs/").url == "/second-factor/?next=/jobs/"
    assert client.post("/account/tokens/").url.startswith("/second-factor/")
    assert client.get("/api/v1/jobs/").status_code == 403
    assert secret not in page_text(client.get("/second-factor/"))
    assert client.post("/second-factor/?next=//elsewhere.example/", {"code": next_code}).url == "/"
    assert client.get("/jobs/").status_code == 200
    assert "wrong or used" in page_text(sign_in()[0].post("/second-factor/", {"code": next_code}))


def test_the_laboratory_can_require_a_second_factor_of_its_staff(lab):
    client = lab.browser("technician")
    save_laboratory(lab.admin, Laboratory.current(), {"second_factor_required": True})
    assert client.get("/jobs/").url.startswith("/second-factor/")
    assert "wrong or used" in page_text(client.post("/second-factor/", {"code": "none"}))
    set_up_second_factor(client)
    assert client.get("/jobs/").status_code == lab.browser("customer").get("/").status_code == 200


def test_a_link_sets_a_forgotten_password_once_and_ends_sessions_and_tokens(lab, settings):
    assert "sends no e-mail" in page_text(Client().get("/password/"))
    settings.EMAIL_HOST = "mail.example.com"  # the tests' own outbox takes the mail
    save_record(lab.admin, lab.technician, {"email": "bench@example.com"})
    browser, api, client = lab.browser("technician"), lab.api("technician"), Client()
    answers = [client.post("/password/", {"name": name}).url for name in ("nobody", "Bench@example.com", "technician")]
    perform_queued()
    assert (set(answers), len(mail.outbox)) == ({"/sign-in/"}, 1)
    link = re.search(r"/password/\S+", mail.outbox[0].body)[0]
    assert client.get(link.replace(f"/{lab.technician.pk}/", f"/{lab.admin.pk}/")).status_code == 404
    assert send(client, link, password="a new long phrase", repeated="a new long phrase").status_code == 302
    assert "used or has run out" in page_text(client.get(link))
    assert (browser.get("/jobs/").status_code, api.get("/api/v1/jobs/").status_code) == (302, 401)
    assert sign_in(password="a new long phrase")[1].status_code == 302


@pytest.mark.parametrize(("minutes_short", "status"), [(1, 200), (-1, 302)])
def test_an_idle_session_ends(lab, minutes_short, status):
    client = lab.browser("technician")
    session = client.session
    session["seen"] -= 60 * (Laboratory.current().idle_minutes - minutes_short)
    session.save()
    assert client.get("/jobs/").status_code == status


def test_the_api_is_throttled(lab, monkeypatch):
    monkeypatch.setitem(UserRateThrottle.THROTTLE_RATES, "user", "2/hour")
    UserRateThrottle.cache.clear()
    answers = [lab.api("auditor").get("/api/v1/scope/") for _request in range(3)]
    assert [answer.status_code for answer in answers] == [200, 200, 429]
    assert int(answers[-1]["Retry-After"]) > 0
    assert lab.api("quality").get("/api/v1/scope/").status_code == 200


def test_a_real_laboratory_cannot_have_the_demos_password(db):
    with pytest.raises(ValidationError, match="demo's password"):
        found_laboratory({"name": "L", "address": "A"}, {"username": "admin", "name": "A"}, PASSWORD)
