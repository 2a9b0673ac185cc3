import math
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from assurance.documents import scope_html
from assurance.models import MethodValidation, Replicate
from assurance.services import oversight, replicates, validations
from assurance.services.cmc import Capabilities
from assurance.services.criteria import Trial
from audits.services.readiness import Readiness
from calibration.models import Procedure
from calibration.services import procedures, review
from complaints.models import Nonconformity
from instruments.services import status
from laboratory.models import Laboratory, Rule, today
from laboratory.services.laboratory import decide_rules
from lims.demo import assurance as story
from lims.demo import jobs
from lims.demo.equipment import add_calibration
from lims.demo.people import PASSWORD
from lims.reminders import due_for
from proficiency.models import ExternalRound
from records.errors import Refused
from records.past import NOW
from records.services.editing import save_record
from records.services.work import perform_queued
from tests.assurance.records import budget, replicate, usual, validation


def measured(lab, item, offset, **values):
    job = jobs.measure(lab.cast, jobs.open_job(lab.cast, lab.equipment, item, {"50": "BATH-01"}, **values), offset, 0)
    perform_queued()
    return job


def thermometer(lab):
    return jobs.add_item(lab.cast, "works", "DT-9", kind="direct_reading", resolution="0.001")


def conclude(lab, record):
    return validations.conclude(lab.quality, record, statement="S", password=PASSWORD)


def test_submitted_jobs_join_a_replicate_and_a_failure_opens_nonconforming_work(lab):
    item = thermometer(lab)
    planned = replicate(lab, item, kind="retained", every_months=6)
    assert planned.get_absolute_url() in [due.url for due in due_for(lab.technician, today())]
    first = lab.issue(measured(lab, item, 0.0)).job
    second = lab.submit(measured(lab, item, 0.03))

    scored = Replicate.objects.get(pk=planned.pk)
    (found,) = scored.differences
    assert (scored.first, scored.second, scored.state) == (first, second, "unsatisfactory")
    # Each job's own: the bath's ±0.010 K and ±0.003 K, the digit, a change of 0.002 K and a scatter of 0.002 K/√10.
    own = 0.010**2 / 3 + 0.003**2 / 3 + 0.001**2 / 12 + 0.002**2 / 12 + (0.0023**2 + 0.0012**2) / 10
    assert (found.value, found.U) == pytest.approx((0.03, 2 * math.sqrt(2 * own)), rel=0.06)
    assert {"reference_calibration", "readout:PRT-01", "resistor_calibration"} <= set(found.shared)
    assert f"En = {found.En}" in Nonconformity.arising_from(scored).get().description
    following = Replicate.objects.get(state="planned")
    assert (following.first, following.second, (following.due_on - today()).days // 30) == (first, None, 6)
    assert scored.number in lab.browser("signatory").get(second.get_absolute_url()).text
    assert lab.api("auditor").get(f"/api/v1/replicates/{scored.pk}/").json()["differences"][0]["En"] == str(found.En)

    review.send_back(lab.signatory, second, comment="C")
    again = [jobs.simulated_series(second, step, "50", 0.0, seed) for seed, step in enumerate(["point", "zero-final"])]
    lab.submit(jobs.save_readings(lab.technician, second, again, reason="Repeated"))
    assert Replicate.objects.get(pk=planned.pk).state == "unsatisfactory"  # until a person says why
    assert replicates.score_again(lab.quality, scored, reason="Repeated").state == "satisfactory"
    assert Nonconformity.objects.get().closed_on is None


def test_only_two_separate_calibrations_of_the_item_are_compared(lab):
    first = lab.direct_job()
    copy = jobs.open_job(lab.cast, lab.equipment, first.item, jobs.DIRECT_POINTS)
    for values, cause in [
        ({"second": first}, "two separate"),
        ({"second": copy, "kind": "operators"}, "same operator"),
        ({"second": lab.pt100_job()}, "another item"),
    ]:
        with pytest.raises(ValidationError, match=cause):
            replicate(lab, first.item, first=first, **values)
    planned = replicate(lab, first.item, first=first, second=copy)
    with pytest.raises(Refused, match="has no result"):
        replicates.score(lab.technician, planned)
    steps = [("point", t, e) for t, e in {"0": 0.012, "50": 0.021, "100": 0.034, "200": 0.058}.items()]
    jobs.save_readings(lab.technician, copy, [jobs.simulated_series(copy, *one, at) for at, one in enumerate(steps)])
    perform_queued()
    with pytest.raises(Refused, match="same readings"):
        replicates.score(lab.technician, Replicate.objects.get())


def test_criteria_are_judged_from_the_results(lab):
    job = lab.direct_job()  # U is the CMC, 0.02 K, or more
    result = {"nominal": "50", "value": "0.05", "U": "0.03", "assigned": "0.01", "assigned_U": "0.04"}
    values = {"provider": "P", "title": "R", "provider_assessment": "A", "lower_celsius": "0", "upper_celsius": "99"}
    outside = save_record(lab.quality, ExternalRound(), values | {"day": today(), "results": [result]})
    expected = [
        ({"characteristic": "range", "lower": "0", "upper": "200"}, True),
        ({"characteristic": "range", "lower": "-20", "upper": "200"}, False),
        ({"characteristic": "uncertainty", "limit": "0.019", "lower": "50"}, False),
        ({"characteristic": "uncertainty", "limit": "0.019", "upper": "0"}, True),
        ({"characteristic": "trueness", "limit": "0.8"}, True),  # 0.04 / √(0.03² + 0.04²)
        ({"characteristic": "trueness", "limit": "0.79"}, False),
        ({"characteristic": "agreement"}, None),
        ({"characteristic": "other", "text": "Robust"}, None),
    ]
    record = validation(lab, *(row for row, _is_met in expected), jobs=[job.pk], rounds=[outside.pk])
    assert [one.is_met for one in Trial(record).judged] == [is_met for _row, is_met in expected]
    assert conclude(lab, record).state == "not_met"
    with pytest.raises(Refused, match="Nothing shows"):
        conclude(lab, validation(lab, {"characteristic": "agreement"}, jobs=[job.pk]))
    with pytest.raises(ValidationError, match="results decide"):
        validation(lab, {"characteristic": "uncertainty", "limit": "1", "outcome": "met"})


def test_a_changed_method_is_tried_as_a_draft_and_then_approved(lab):
    item, old = thermometer(lab), usual()
    conclude(lab, validation(lab, jobs=[measured(lab, item, 0).pk]))
    procedures.revise(lab.quality, old, reason="R")
    draft = save_record(lab.quality, old.successors.get(), {"title": "Only another title"})
    assert not list(validations.approval_obstacles(draft))

    draft = save_record(lab.quality, draft, {"least_readings": 5})
    with pytest.raises(Refused, match="has changed since MV-"):
        procedures.approve(lab.quality, draft, password=PASSWORD)
    decide_rules(lab.quality, Laboratory.current(), {Rule.VALIDATED_METHODS: False}, reason="R")
    assert not list(validations.approval_obstacles(draft))
    assert "has changed since MV-" in lab.browser("quality").get(draft.url("approve")).text

    record = validation(lab, procedure=draft)
    trial = measured(lab, item, 0, procedure=draft)
    with pytest.raises(Refused, match="has not been approved"):
        lab.submit(trial)
    conclude(lab, validations.save_validation(lab.quality, record, {"jobs": [trial.pk]}))
    assert [one.standing for one in oversight.method_evidence(draft, NOW)] == ["conforms"]


def test_a_cmc_budget_is_frozen_and_says_when_it_no_longer_holds(lab):
    evidence = budget(lab)
    # Reference: U = 0.010 K, drift ±0.002 K, self-heating ±0.003 K. Bath: ±0.010 K and ±0.003 K. Bridge: under 0.4 mK.
    by_hand = 2 * math.sqrt(0.005**2 + (0.002**2 + 0.003**2 + 0.010**2 + 0.003**2) / 3)
    assert pytest.approx(by_hand, rel=0.005) == evidence.content.worst.budget.U
    assert {(one.U, one.cmc) for one in evidence.content.points} >= {(Decimal("0.017"), Decimal("0.020"))}

    def now():
        standing = Capabilities().standing(evidence.entry, evidence)
        return standing.support, " ".join(map(str, standing.reasons))

    assert now()[0] == "holds"
    ranges = [{"lower": "100", "upper": "290", "stability": "0.003", "uniformity": "0.011"}]
    again = {"instrument": lab.equipment["BATH-02"], "calibrated_on": today(), "issuer": "I", "certificate_number": "2"}
    add_calibration(lab.cast, again | {"medium_ranges": ranges})
    assert now()[0] == "changed" and "BATH-02 has a new calibration" in now()[1]
    status.take_out_of_service(lab.technician, lab.equipment["BATH-02"], reason="R")
    assert now()[0] == "fails" and "No equipment can measure it at" in now()[1]
    assert evidence.entry.get_absolute_url() in [due.url for due in due_for(lab.quality, today())]
    assert lab.api("auditor").get("/api/v1/cmc-budgets/scope/").json()[0]["support"] == "fails"
    with pytest.raises(Refused, match="never changes"):
        save_record(lab.quality, evidence, {"job": None})

    coarse = budget(lab, "ice", job=lab.issue(measured_in_ice(lab)).job)  # a digit of 0.1 K adds 0.1 K/√12
    assert pytest.approx(2 * math.hypot(0.002, 0.1 / math.sqrt(12)), rel=0.005) == coarse.content.worst.budget.U
    assert not coarse.content.worst.supports


def measured_in_ice(lab):
    item = jobs.add_item(lab.cast, "works", "DT-8", kind="direct_reading", resolution="0.1")
    return jobs.measure(lab.cast, jobs.open_job(lab.cast, lab.equipment, item, {"0": "ICE-01"}), 0, 0)


def test_the_demo_catches_a_method_and_a_cmc(lab):
    story.verify_the_usual_method(lab.cast, lab.equipment)
    story.freeze_budgets(lab.cast)
    story.try_a_quicker_method(lab.cast, lab.equipment)
    story.lose_the_cell(lab.cast)

    assert [one.state for one in MethodValidation.objects.all()] == ["not_met", "met"]
    worst = Replicate.objects.get(state="unsatisfactory").worst
    assert (worst.nominal, worst.value) == (200, pytest.approx(-0.00015 * 200, abs=0.003))
    with pytest.raises(Refused, match="missed the criteria"):
        procedures.approve(lab.quality, Procedure.objects.get(code=story.QUICKER), password=PASSWORD)
    figures = Readiness(lab.quality).figures
    assert [story.CELL in row.detail for row in figures["cmc-unsupported"].listed] == [True]
    assert not figures["unvalidated"].listed and not figures["calibrations"].listed
    assert [str(text) for text, _route in oversight.validity_inputs(today(), today())] == [
        "Replicates scored: 1. Unsatisfactory: 1. Overdue: 0.",
        "Lines of the scope now: 4. CMC not supported: 1. Without a budget: 0.",
    ]
    assert all(text in scope_html() for text in ("−30 °C to 250 °C", "0.02\u00a0°C", "PC-01 rev. 1", "On site"))
