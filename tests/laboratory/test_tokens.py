import datetime as dt
import getpass

import pytest
from django.core.management import call_command
from django_otp.plugins.otp_totp.models import TOTPDevice
from knox.models import AuthToken

from instruments.calendar import feed_path
from laboratory.models import Laboratory, today
from laboratory.services.laboratory import save_laboratory
from laboratory.services.people import save_own_account, save_person
from laboratory.services.signing_in import clear_sign_in
from lims.demo.people import PASSWORD
from records.services.editing import save_record
from records.verification import findings
from tests.audits.test_audits import add_assessor
from tests.laboratory.test_signatures import OWN, reasons
from tests.laboratory.test_signing_in import code, set_up_second_factor
from tests.reading import page_text


def works(api):
    return api.get("/api/v1/scope/").status_code == 200


def test_tokens_made_and_revoked_are_in_the_trail_without_their_secret(lab, capsys):
    client = lab.browser("technician")
    first = client.post("/account/tokens/").context["new_token"]
    call_command("token", "technician")
    second = capsys.readouterr().out.split()[-1]
    key = AuthToken.objects.earliest("created").token_key
    lab.browser("quality").post("/account/tokens/", {"revoke": key})  # not theirs
    client.post("/account/tokens/", {"revoke": key})
    clear_sign_in(lab.admin, lab.technician, tokens=True)
    assert reasons(lab.technician) == [
        f"The API token {first[:8]}… was made.",
        f"The API token {second[:8]}… was made at the server's console.",
        f"The API token {first[:8]}… was revoked.",
        f"The API token {second[:8]}… was revoked.",
    ]
    authors = [row.history_user for row in lab.technician.history.all()[:4]]
    assert authors == [lab.admin, lab.technician, None, lab.technician]
    assert list(findings()) == []


@pytest.mark.parametrize(
    "set_password",
    [
        lambda lab: save_own_account(lab.technician, "", PASSWORD, OWN),
        lambda lab: save_person(lab.admin, lab.technician, {"password": OWN}),
        lambda lab: call_command("changepassword", "technician"),
    ],
)
def test_a_new_password_ends_that_persons_tokens(lab, set_password, monkeypatch):
    monkeypatch.setattr(getpass, "getpass", lambda prompt: OWN)
    own, other = lab.api("technician"), lab.api("quality")
    save_own_account(lab.technician, "en")
    save_person(lab.admin, lab.technician, {"job_title": "Senior", "password": ""})
    assert works(own)
    set_password(lab)
    assert (works(own), works(other)) == (False, True)
    assert reasons(lab.technician)[-1].endswith("was revoked.")


@pytest.mark.parametrize("deactivate", [save_person, save_record], ids=["now", "as release 0.1.0 did"])
def test_tokens_do_not_come_back_with_a_reactivated_account(lab, deactivate):
    api = lab.api("technician")
    deactivate(lab.admin, lab.technician, {"is_active": False})
    save_person(lab.admin, lab.technician, {"is_active": True})
    assert not works(api)
    assert works(lab.api("technician"))


def test_nor_do_a_session_and_a_calendars_address(lab):
    own, other, feed = lab.browser("technician"), lab.browser("quality"), feed_path(lab.technician)
    for is_active in (False, True):
        person = save_person(lab.admin, lab.technician, {"is_active": is_active})
    assert [client.get("/jobs/").status_code for client in (own, other)] == [302, 200]
    assert [own.get(path).status_code for path in (feed, feed_path(person))] == [404, 200]


def test_nor_when_an_assessor_returns_for_the_next_visit(lab):
    add_assessor(lab, today())
    api, day = lab.api("assessor"), dt.timedelta(1)
    save_person(lab.admin, lab.assessor, {"access_until": today() + day})
    assert works(api)
    save_record(lab.admin, lab.assessor, {"access_until": today() - day})  # as time passing would
    save_person(lab.admin, lab.assessor, {"access_until": today() + day})
    assert not works(api)


@pytest.mark.parametrize("is_required", [True, False])
def test_making_a_token_needs_a_fresh_code_from_the_second_factor(lab, is_required):
    save_laboratory(lab.admin, Laboratory.current(), {"second_factor_required": is_required})
    client = lab.browser("technician")
    secret = set_up_second_factor(client)
    assert "is required" in page_text(client.post("/account/tokens/"))
    assert "wrong or used" in page_text(client.post("/account/tokens/", {"code": code(secret, -1)}))
    assert not AuthToken.objects.exists()
    assert TOTPDevice.objects.get().throttling_failure_count == 1
    TOTPDevice.objects.get().throttle_reset()
    assert client.post("/account/tokens/", {"code": code(secret, 1)}).context["new_token"]
    client.post("/account/tokens/", {"revoke": AuthToken.objects.get().token_key})
    assert not AuthToken.objects.exists()


def test_a_session_whose_second_factor_was_removed_makes_no_token(lab):
    save_laboratory(lab.admin, Laboratory.current(), {"second_factor_required": True})
    set_up_second_factor(client := lab.browser("technician"))
    clear_sign_in(lab.admin, lab.technician, second_factor=True)
    assert "Set up your second factor" in page_text(client.post("/account/tokens/"))
    assert lab.browser("customer").post("/account/tokens/").context["new_token"]
    assert [token.user for token in AuthToken.objects.all()] == [lab.customer]
