import pytest
from django.core.exceptions import PermissionDenied

from laboratory.models import Laboratory, Rule
from laboratory.services.laboratory import decide_rules, save_laboratory
from lims.views.first_run import first_run_token
from records.verification import findings
from tests.reading import page_text


@pytest.fixture
def upgraded(lab):
    """As a migration leaves it."""
    return save_laboratory(lab.admin, Laboratory.current(), {"rules_on": []}, reason="An earlier release.")


def test_the_first_run_page_turns_every_rule_on(db, client):
    given = {"laboratory": "L", "address": "A", "time_zone": "UTC", "language": "en", "name": "N", "username": "n"}
    client.post("/first-run/", given | {"token": first_run_token(), "password": "a long one", "repeated": "a long one"})
    assert all(map(Laboratory.current().follows, Rule))
    assert "New rules" not in page_text(client.get("/"))


def test_every_rule_is_on_and_explained_in_the_demo(lab):
    text = page_text(lab.browser("technician").get(Laboratory.current().url("detail")))
    assert all(Laboratory.current().follows(rule) and str(rule.explanation) in text for rule in Rule)


def test_an_upgraded_laboratory_is_shown_each_rule_until_it_has_chosen(lab, upgraded):
    on, off, *left = Rule
    browser = lab.browser("quality")
    assert not any(map(upgraded.follows, Rule))
    assert all(str(rule.label) in page_text(browser.get("/")) for rule in Rule)
    assert "New rules" not in page_text(lab.browser("technician").get("/"))

    browser.post(upgraded.url("rules"), {on.value: "on", off.value: "off", "version": upgraded.version})
    now = Laboratory.current()
    assert (now.follows(on), now.follows(off), now.undecided_rules) == (True, False, left)
    assert [rule for rule in Rule if str(rule.label) in page_text(browser.get("/"))] == left
    assert now.history.first().history_user == lab.quality
    assert "Rules turned off" in page_text(browser.get(now.url("history")))

    decide_rules(lab.admin, now, dict.fromkeys(left, False))
    assert "New rules" not in page_text(browser.get("/"))
    assert Laboratory.current().rules_on == [on]
    assert list(findings()) == []


def test_turning_a_rule_off_takes_a_manager_and_a_reason(lab):
    laboratory, rule = Laboratory.current(), Rule.OWN_PASSWORD
    with pytest.raises(PermissionDenied):
        decide_rules(lab.technician, laboratory, {rule: False}, reason="Quicker.")
    given = {rule.value: "off", "version": laboratory.version}
    assert "Say why" in page_text(lab.browser("admin").post(laboratory.url("rules"), given))
    api, url = lab.api("admin"), f"/api/v1/laboratory/{laboratory.pk}/"
    assert "reason" in api.patch(url, {"rules_on": []}).json()
    assert "rules_off" in api.patch(url, {"rules_off": [rule]}).json()
    assert api.patch(url, {"phone": "1"}).json()["rules_on"] == Rule.values
    lab.browser("admin").post(laboratory.url("rules"), given | {"version": laboratory.version + 1, "reason": "Alone."})
    assert Laboratory.current().rules_off == [rule]
