import datetime as dt
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from laboratory.models import Laboratory, ScopeEntry, User
from laboratory.services.laboratory import save_laboratory, scope_on
from laboratory.services.people import save_person
from lims.demo.people import PASSWORD
from records.services.editing import save_record
from tests.reading import page_text, send


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"roles": ["customer"]}, "belongs to an organisation"),
        ({"roles": ["customer", "auditor"]}, "cannot also have a role of the staff"),
        ({"roles": ["emperor"]}, "not a valid choice"),
        ({"roles": []}, "cannot be blank"),
        ({"username": "ADMIN"}, "already has this user name"),
        ({"password": "short"}, "too short"),
    ],
)
def test_a_person_must_make_sense(lab, values, cause):
    person = {"username": "new", "name": "New", "roles": ["auditor"], "password": "a long phrase"}
    with pytest.raises(ValidationError, match=cause):
        save_person(lab.admin, User(), person | values)


def test_the_last_administrator_stays(lab):
    for values in ({"roles": ["auditor"]}, {"is_active": False}):
        with pytest.raises(ValidationError, match="keep one administrator"):
            save_person(lab.admin, lab.admin, values)
    assert User.objects.filter(username="admin", is_active=True, version=1).exists()


def test_only_an_administrator_gives_roles(lab):
    with pytest.raises(PermissionDenied):
        save_person(lab.technician, lab.technician, {"roles": ["technician", "signatory"]})


def test_editing_a_person_keeps_the_password_unless_a_new_one_is_typed(lab):
    client = lab.browser("admin")
    send(client, lab.auditor.url("edit"), job_title="Lead auditor")
    assert Client().login(username="auditor", password=PASSWORD)
    send(client, lab.auditor.url("edit"), password="another phrase")
    assert Client().login(username="Auditor", password="another phrase")
    assert "A new password was set" in page_text(client.get(lab.auditor.url("history")))


def test_a_person_who_may_not_sign_in_loses_session_and_tokens(lab):
    browser, api = lab.browser("auditor"), lab.api("auditor")
    save_person(lab.admin, lab.auditor, {"is_active": False})
    assert (browser.get("/jobs/").status_code, api.get("/api/v1/jobs/").status_code) == (302, 401)


def test_people_choose_their_own_language_and_password(lab):
    client = lab.browser("customer")
    change = {"language": "es", "new_password": "otra frase larga", "repeated": "otra frase larga"}
    assert "That is not your password" in page_text(send(client, "/account/", old_password="wrong", **change))
    send(client, "/account/", old_password=PASSWORD, **change)
    assert "No tiene nada pendiente" in page_text(client.get("/"))
    assert Client().login(username="customer", password="otra frase larga")


def test_a_token_is_shown_once_and_can_be_revoked(lab):
    client = lab.browser("quality")
    token = client.post("/account/tokens/").context["new_token"]
    program = Client(headers={"Authorization": f"Token {token}"})
    assert program.get("/api/v1/jobs/").status_code == 200
    assert token not in client.get("/account/tokens/").content.decode()
    client.post("/account/tokens/", {"revoke": lab.quality.auth_token_set.get().token_key})
    assert program.get("/api/v1/jobs/").status_code == 401


def test_a_logo_must_be_a_picture(lab):
    with pytest.raises(ValidationError, match="PNG or JPEG"):
        save_laboratory(lab.admin, Laboratory.current(), {"logo": SimpleUploadedFile("logo.png", b"<svg/>")})


def test_saving_the_settings_keeps_the_pictures_until_one_is_removed(lab):
    client, url = lab.browser("admin"), Laboratory.current().url("edit")
    send(client, url, remove_accreditation_mark="on")
    assert (bool(Laboratory.current().logo), Laboratory.current().accreditation_mark) == (True, "")


def test_lines_of_the_scope_may_touch_but_not_overlap(lab):
    line = {"lower_celsius": "200", "upper_celsius": "400", "cmc": "0.05"}
    with pytest.raises(ValidationError, match="overlaps the line “−30 °C to 250 °C”"):
        save_record(lab.quality, ScopeEntry(), line)
    assert save_record(lab.quality, ScopeEntry(), line | {"lower_celsius": "250"}).pk


def test_the_scope_is_taken_as_of_a_day_and_for_a_kind_of_item(lab):
    old = ScopeEntry.objects.get(fixed_point="")
    save_record(lab.quality, old, {"valid_until": dt.date(2026, 6, 30)}, reason="New schedule")
    line = {"lower_celsius": "-30", "upper_celsius": "250", "cmc": "0.015", "item_kind": "prt"}
    save_record(lab.quality, ScopeEntry(), line | {"valid_from": dt.date(2026, 7, 1)})

    def ranges(day, kind):
        return [capability.cmc for capability in scope_on(day, kind) if not capability.fixed_point]

    assert ranges(dt.date(2026, 6, 30), "prt") == [Decimal("0.02")]
    assert ranges(dt.date(2026, 7, 1), "prt") == [Decimal("0.015")]
    assert ranges(dt.date(2026, 7, 1), "direct_reading") == []
