"""Whose password signs, and what becomes of wrong ones."""

import datetime as dt
import getpass

import pytest
from axes.models import AccessAttempt
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.utils import timezone

from calibration.services import amendments, review
from laboratory.models import Laboratory, Rule, User
from laboratory.services.laboratory import decide_rules
from laboratory.services.people import save_own_account, save_person
from laboratory.services.signing_in import _signer, reset_password
from lims.demo.people import PASSWORD
from records.changes import change
from records.errors import Refused
from records.verification import findings
from tests.laboratory.test_signing_in import sign_in
from tests.reading import page_text, send

GIVEN, OWN = "given by the office", "a phrase of my own"


def fresh(person):
    return User.objects.get(pk=person.pk)


def reasons(person):
    return [
        text for text in person.history.order_by("history_id").values_list("history_change_reason", flat=True) if text
    ]


@pytest.fixture
def job(lab):
    return lab.submit(lab.direct_job())


def test_a_password_that_an_administrator_set_signs_only_once_its_owner_has_changed_it(lab, job):
    send(lab.browser("admin"), lab.signatory.url("edit"), password=GIVEN, roles=["signatory"])
    client = sign_in("signatory", GIVEN)[0]
    assert "set a new password for you" in page_text(client.get("/"))
    for url in ("/", job.url("detail"), job.url("approve")):
        assert 'href="/account/#id_old_password"' in client.get(url).content.decode()
    assert "cannot sign" in page_text(send(client, job.url("approve"), password=GIVEN))
    assert lab.api("signatory").post(f"/api/v1/jobs/{job.pk}/approve/", {"password": GIVEN}).status_code == 409
    assert not job.certificates.exists()

    same = send(client, "/account/", old_password=GIVEN, new_password=GIVEN, repeated=GIVEN)
    assert "An administrator knows this password" in page_text(same)
    send(client, "/account/", old_password=GIVEN, new_password=OWN, repeated=OWN)
    send(client, job.url("approve"), password=OWN)
    assert job.certificates.exists()
    assert list(findings()) == []


def test_nor_does_a_new_persons_first_password_nor_one_from_the_console(lab, monkeypatch):
    certificate = lab.issue(lab.direct_job())
    given = {"username": "new", "name": "New", "roles": ["signatory"], "password": GIVEN}
    assert lab.api("admin").post("/api/v1/people/", given).json()["has_provisional_password"]
    monkeypatch.setattr(getpass, "getpass", lambda prompt: GIVEN)
    call_command("changepassword", "signatory")
    for username in ("new", "signatory"):
        with pytest.raises(Refused, match="cannot sign"):
            amendments.withdraw(User.objects.get(username=username), certificate, reason="R", password=GIVEN)


def test_a_password_from_a_reset_link_or_an_administrators_own_is_not_provisional(lab):
    assert not save_person(lab.admin, lab.admin, {"password": OWN}).has_provisional_password
    person = save_person(lab.admin, lab.signatory, {"password": GIVEN})
    assert save_own_account(person, "es").has_provisional_password
    with pytest.raises(ValidationError, match="administrator knows"):
        reset_password(person.pk, _signer(person).sign("r"), GIVEN)
    assert not reset_password(person.pk, _signer(person).sign("r"), OWN).has_provisional_password


def test_without_the_rule_it_signs_and_turning_it_on_finds_such_passwords_in_the_trail(lab, job):
    decide_rules(lab.admin, Laboratory.current(), {Rule.OWN_PASSWORD: False}, reason="Not yet.")
    review.approve(save_person(lab.admin, lab.signatory, {"password": GIVEN}), job, password=GIVEN)
    save_own_account(lab.quality, "", PASSWORD, OWN)
    save_person(lab.admin, lab.quality, {"job_title": "Edited afterwards"})
    with change(lab.admin):  # as release 0.1.0 set one
        lab.technician.set_password(GIVEN)
        lab.technician.save()
    decide_rules(lab.admin, Laboratory.current(), {Rule.OWN_PASSWORD: True})
    people = (lab.admin, lab.quality, lab.technician, lab.signatory)
    assert [fresh(one).has_provisional_password for one in people] == [False, False, True, True]


def test_wrong_passwords_at_a_signature_are_recorded_and_lock_the_account(lab, job):
    client, api, url = lab.browser("signatory"), lab.api("signatory"), f"/api/v1/jobs/{job.pk}/approve/"
    for _attempt in range(3):
        assert "not your password" in page_text(send(client, job.url("approve"), password="a guess"))
    assert [api.post(url, {"password": "a guess"}).status_code for _attempt in range(4)] == [400, 400, 409, 409]
    assert "Wait 15 minutes" in page_text(send(client, job.url("approve"), password=PASSWORD))
    assert sign_in("signatory")[1].status_code == 429
    assert reasons(lab.signatory)[1:] == [
        *[f"A wrong password was given for “Approve and issue: {job}”."] * 5,
        "The account was locked after too many wrong passwords.",
    ]
    assert not job.certificates.exists()
    AccessAttempt.objects.update(attempt_time=timezone.now() - dt.timedelta(minutes=16))
    assert api.post(url, {"password": "a guess"}).status_code == 400
    assert api.post(url, {"password": PASSWORD}).status_code == 200
    assert not AccessAttempt.objects.exists()
    assert list(findings()) == []


def test_guesses_at_sign_in_and_on_the_account_page_count_with_them(lab, job):
    client = lab.browser("signatory")
    for _attempt in range(2):
        sign_in("Signatory", "a guess")
        send(client, "/account/", old_password="a guess", new_password=OWN, repeated=OWN)
    with pytest.raises(ValidationError):
        review.approve(lab.signatory, job, password="a guess")
    assert "Wait 15" in page_text(send(client, "/account/", old_password=PASSWORD, new_password=OWN, repeated=OWN))
    send(lab.browser("admin"), lab.signatory.url("reset-sign-in"))
    review.approve(lab.signatory, job, password=PASSWORD)
    assert "The lock-out was lifted." in reasons(lab.signatory)


def test_a_lock_out_at_sign_in_is_in_the_trail_once(lab):
    for name in ["Technician", "nobody"] * 7:
        sign_in(name, "a guess")
    assert reasons(lab.technician) == ["The account was locked after too many wrong passwords."]
    assert "account was locked" in page_text(lab.browser("quality").get(lab.technician.url("history")))
