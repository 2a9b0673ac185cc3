import pytest
from django.urls import reverse

from instruments.models import Calibration, Instrument
from laboratory.models import Act, Authorisation, Laboratory, ScopeEntry, User, today
from laboratory.services.authorisations import is_authorised
from laboratory.services.laboratory import save_laboratory
from lims.checklist import checklist
from lims.setting_up.currencies import currencies_by_zone
from lims.views.first_run import first_run_token
from tests.reading import form_values, page_text, send

PASSWORD = "a long phrase"
FOUNDER = {"laboratory": "L", "address": "A", "name": "N", "username": "n", "password": PASSWORD, "repeated": PASSWORD}
SEVERAL, EQUIPMENT = "/authorisations/several/", "/equipment/new-with-calibration/"
COLLEAGUE = {"new__1__name": "New", "new__1__username": "new", "new__1__password": PASSWORD, "evidence": "Trained"}
CERTIFICATE = {"calibrated_on": "2026-01-05", "due_on": "2027-01-05", "issuer": "Institute"}
BATH = {"lower": "0", "upper": "100", "stability": "0.002", "uniformity": "0.003"}


def test_one_person_founds_a_laboratory_with_its_scope_and_gives_a_reason_to_work_alone(db, client):
    url, line = f"/first-run/?token={first_run_token()}", {"lower_celsius": "0", "upper_celsius": "100", "cmc": "0.02"}
    for slip, field in (({"cmc": ""}, "cmc"), ({"upper_celsius": "-5"}, "upper_celsius")):
        assert list(send(client, url, **FOUNDER | line | slip).context["form"].errors) == [field]
    assert not User.objects.exists()
    send(client, url, **FOUNDER | line, currency="MXN")
    laboratory = Laboratory.current()
    assert (laboratory.currency, laboratory.decision_rule, ScopeEntry.objects.get().cmc) == (
        "MXN",
        "guard_band",
        "0.02",
    )

    def is_staffed():
        return next(task.is_done for task in checklist(Laboratory.current()) if task.url == SEVERAL)

    acts = {f"person-{User.objects.get().pk}-acts": Act.values, "evidence": "Trained"}
    assert "at least one act" in page_text(send(client, SEVERAL, evidence="Trained"))
    send(client, SEVERAL, **acts)
    assert Authorisation.objects.get().is_self_granted
    assert not is_staffed()
    send(client, SEVERAL, **acts, reason="I work alone")
    assert is_staffed()
    assert laboratory.history.first().history_change_reason == "I work alone"


def test_a_time_zone_suggests_its_currency_also_by_a_former_name():
    zones = ("Europe/Zurich", "America/Guayaquil", "America/Bogota", "Asia/Calcutta", "Atlantic/Canary", "UTC")
    assert list(map(currencies_by_zone().get, zones)) == ["CHF", "USD", "COP", "INR", "EUR", None]


def test_several_people_are_added_and_authorised_together_or_not_at_all(lab):
    browser, before = lab.browser("admin"), Authorisation.objects.count()
    given = COLLEAGUE | {"new__1__roles": ["technician"], "new__1__acts": ["calibrate"]}
    given[f"person-{lab.auditor.pk}-acts"] = ["methods", "rounds"]
    for slip in ("new-1-username", "technician"), ("new-1-password", "short"), ("new-1-roles", []):
        refused = send(browser, SEVERAL, **given | dict([slip]))
        assert list(refused.context["form"].errors) == [slip[0]]
        assert form_values(refused)["new-1-name"] == ["New"]
    own = send(browser, SEVERAL, **given, **{f"person-{lab.admin.pk}-acts": ["approve"]})
    assert "cannot grant or widen your own" in page_text(own)
    assert Authorisation.objects.count() == before

    send(browser, SEVERAL, **given)
    new = User.objects.get(username="new")
    assert new.has_provisional_password
    assert is_authorised(new, Act.CALIBRATE, today())
    assert is_authorised(lab.auditor, Act.ROUNDS, today())
    assert "new-1-name" not in form_values(lab.browser("quality").get(SEVERAL))


def test_the_api_authorises_several_people_and_only_an_administrator_adds_one(lab):
    new = {"name": "New", "username": "new", "password": PASSWORD, "roles": ["signatory"]}
    people = [{"person": lab.auditor.pk, "acts": ["rounds"]}, {"new_person": new, "acts": ["approve"]}]

    def post(role, people):
        given = {"people": people, "valid_from": "2026-01-01", "evidence": "Trained"}
        return lab.api(role).post(f"/api/v1{SEVERAL}", given, format="json")

    assert post("quality", people).status_code == 403
    assert post("admin", [{"acts": ["rounds"]}]).status_code == 400
    assert not is_authorised(lab.auditor, Act.ROUNDS, today())
    assert [one["acts"] for one in post("admin", people).json()] == [["rounds"], ["approve"]]


def test_every_kind_of_equipment_has_its_form_with_its_own_units(lab):
    browser = lab.browser("technician")
    assert EQUIPMENT in browser.get(reverse("instrument-list")).content.decode()
    for kind in Calibration.FIGURES:
        form = browser.get(EQUIPMENT, {"kind": kind}).context["form"]
        assert not form.equipment.fields.keys() & form.calibration.fields.keys()
    form = browser.get(EQUIPMENT, {"kind": "hygrometer"}).context["form"]
    assert {form.fields["resolution"].unit, form.fields["corrections"].columns["U"].unit} == {"%rh"}
    assert "Liquid bath" in page_text(browser.get(EQUIPMENT, {"kind": "glass"}))


@pytest.mark.parametrize(
    ("changes", "state"), [({}, "confirmed"), ({"confirm": ""}, "entered"), ({"largest_stability": "0.001"}, "entered")]
)
def test_equipment_is_saved_with_its_calibration_and_confirmed_only_if_asked_and_sound(lab, changes, state):
    browser, url = lab.browser("technician"), f"{EQUIPMENT}?kind=bath"
    given = {"code": "B-9", "confirm": "on", **CERTIFICATE} | {f"medium_ranges-{name}": BATH[name] for name in BATH}
    refused = send(browser, url, **given | {"due_on": "2025-01-01"})
    assert list(refused.context["form"].errors) == ["due_on"]
    assert not Instrument.objects.filter(code="B-9").exists()
    send(browser, url, **given | changes)
    assert Calibration.objects.get(instrument__code="B-9", instrument__kind="bath").state == state


def test_the_api_adds_calibrated_equipment_and_confirms_it_only_for_the_authorised(lab):
    for role, state in (("technician", "confirmed"), ("admin", "entered")):
        given = {"instrument": {"kind": "bath", "code": role}, "calibration": CERTIFICATE | {"medium_ranges": [BATH]}}
        answer = lab.api(role).post("/api/v1/calibrated-equipment/", given | {"confirm": True}, format="json")
        assert (answer.status_code, answer.json()["state"]) == (201, state)


def test_forms_start_with_the_default_decision_rule_unless_they_have_one(lab):
    save_laboratory(lab.admin, Laboratory.current(), {"decision_rule": "simple"})
    browser = lab.browser("technician")
    for name in ("job-add", "request-add", "request-walk-in"):
        assert form_values(browser.get(reverse(name)))["decision_rule"] == ["simple"]
    assert form_values(browser.get(lab.pt100_job().url("edit")))["decision_rule"] == ["four_outcomes"]
