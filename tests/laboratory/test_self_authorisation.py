import datetime as dt

import pytest
from django.core.exceptions import ValidationError

from audits.services.readiness import Readiness
from laboratory.models import Act, Authorisation, Laboratory, Rule, today
from laboratory.services.authorisation_evidence import was_authorised
from laboratory.services.authorisations import is_authorised, procedure_codes, save_authorisation
from laboratory.services.laboratory import decide_rules
from laboratory.services.people import save_person
from records.localisation import sentence
from records.past import NOW
from tests.reading import page_text, send

FIRST, LAST, DAY = dt.date(2024, 1, 1), dt.date(2024, 12, 31), dt.timedelta(1)


def grant(by, person, **values):
    given = {"person": person, "acts": [Act.APPROVE], "valid_from": FIRST, "evidence": "Trained"}
    return save_authorisation(by, Authorisation(), given | values)


def test_nobody_authorises_themselves_while_a_colleague_can(lab):
    given = {"person": lab.quality.pk, "acts": ["approve"], "valid_from": "2024-01-01", "evidence": "I know how"}
    text = page_text(send(lab.browser("quality"), "/authorisations/new/", **given))
    assert "Ask: Demo Administrator." in text
    assert "I know how" in text
    assert "person" in lab.api("quality").post("/api/v1/authorisations/", given).json()
    assert not is_authorised(lab.quality, Act.APPROVE, today())
    assert lab.api("admin").post("/api/v1/authorisations/", given).json()["is_self_granted"] is False


@pytest.mark.parametrize(
    "wider",
    [
        {"acts": [Act.APPROVE, Act.CALIBRATE]},
        {"procedure_code": ""},
        {"valid_from": FIRST - DAY},
        {"valid_until": LAST + DAY},
        {"valid_until": None},
        {"evidence": "Top of the class"},
    ],
)
def test_nor_widens_one_that_a_colleague_granted(lab, wider):
    own = grant(lab.admin, lab.quality, valid_until=LAST, procedure_code=procedure_codes()[0])
    with pytest.raises(ValidationError, match="your own authorisation"):
        save_authorisation(lab.quality, own, wider, reason="R")
    assert save_authorisation(lab.admin, own, wider, reason="R").granted_by == lab.admin


def test_nor_takes_over_a_colleagues_but_anyone_may_narrow_their_own(lab):
    with pytest.raises(ValidationError, match="pass to another"):
        save_authorisation(lab.quality, grant(lab.quality, lab.technician), {"person": lab.quality}, reason="R")
    own = grant(lab.admin, lab.quality, acts=[Act.APPROVE, Act.CALIBRATE])
    narrower = {"acts": [Act.APPROVE], "valid_until": LAST, "procedure_code": procedure_codes()[0]}
    assert not save_authorisation(lab.quality, own, narrower, reason="R").is_self_granted


def test_the_only_manager_authorises_themselves_and_the_records_say_so(lab):
    save_person(lab.admin, lab.quality, {"is_active": False})
    own, client = grant(lab.admin, lab.admin), lab.browser("admin")
    assert is_authorised(lab.admin, Act.APPROVE, today())
    assert "Nobody else in the laboratory can grant one" in page_text(client.get(own.url("detail")))
    assert "Self-authorised" in page_text(client.get("/authorisations/matrix/"))

    def audited():
        evidence = was_authorised(NOW, lab.admin, Act.APPROVE, today())
        return sentence(evidence.text), len(Readiness(lab.admin).figures["self-authorised"].listed)

    assert ("self-authorised" in audited()[0], audited()[1]) == (True, 1)
    grant(save_person(lab.admin, lab.quality, {"is_active": True}), lab.admin)
    assert ("self-authorised" in audited()[0], audited()[1]) == (False, 0)


def test_without_the_rule_it_is_allowed_and_marked(lab):
    decide_rules(lab.admin, Laboratory.current(), {Rule.INDEPENDENT_AUTHORISATION: False}, reason="Not yet.")
    own = grant(lab.admin, lab.quality, valid_until=LAST)
    assert save_authorisation(lab.quality, own, {"valid_until": None}, reason="R").is_self_granted
    assert grant(lab.quality, lab.quality).is_self_granted
