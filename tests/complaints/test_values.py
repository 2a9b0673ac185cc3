"""Complaints about a value. The item's true error is 0.010 °C at every point."""

from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from benchmarks import planted_cases
from calibration.models import Job
from calibration.services.readings import save_readings
from complaints.models import Complaint, Impact, Nonconformity
from complaints.services import handling, recall
from complaints.services.cases import save_case
from complaints.services.impact import first_guess, save_impact
from complaints.services.intake import save_complaint
from complaints.services.involvement import involved
from instruments.models import Check, LogEntry, Routine
from instruments.services import confirmation
from instruments.services.upkeep import save_check, save_log_entry
from laboratory.models import Laboratory, Rule, today
from lims.demo import cases
from lims.demo.jobs import open_job
from metrology.comparison.discrepancy import explained, gaps
from records.errors import Refused
from records.services.editing import save_record
from tests.complaints.stories import (
    MEDIA,
    Thermometer,
    accept,
    complain,
    has_moved,
    inquiry,
    issue,
    recalibrate,
    settle,
)
from tests.proficiency.small import ago
from tests.reading import page_text

ALONE = {"reference_2": None}


def theirs(error="0.010", column="error"):
    return {"own_results": [{"nominal": t, column: error, "U": "0.02"} for t in MEDIA], "measured_on": today()}


def named(found):
    return [(cause.key, cause.equipment) for cause in found.causes]


def outcome(found, key, code=""):
    (one,) = [one for one in found.hypotheses if (one.key, one.equipment) == (key, code)]
    return one.outcome


def certify(lab, thermometer=None, **values):
    return issue(lab, (thermometer or Thermometer(lab, "")).measure(**values), waved_through=True)


def check(lab, code, too_high=0.0, **values):
    """At the triple point of water, where a Pt100 has 0.391 Ω/K."""
    instrument = lab.equipment[code]
    centre = float(instrument.calibrations.first().r0) + 0.0039
    plan = {"instrument": instrument, "title": "TPW", "every": 12, "first_due": today(), "unit": "ohm"}
    limits = {"celsius": "0.01", "centre": f"{centre:.4f}", "action_limit": "0.0016"}
    routine = instrument.routines.first() or save_record(lab.technician, Routine(), plan | limits)
    save_check(lab.technician, Check(), {"routine": routine, "value": f"{centre + 0.391 * too_high:.4f}", **values})


def test_En_and_the_share_that_a_cause_explains():
    ours = {Decimal(t): (Decimal(error), Decimal("0.03")) for t, error in (("0", "0.10"), ("100", "0.30"))}
    other = {Decimal(t): (Decimal(0), Decimal("0.04")) for t in ("2", "50", "300")}
    found = gaps(ours, other, between=True)
    assert [gap.En for gap in found] == pytest.approx([2, 4])
    half, wrong_way = ({t: share * float(own[0]) for t, own in ours.items()} for share in (0.5, -1))
    assert explained(found, half) == pytest.approx(0.5) and explained(found, wrong_way) == 0


def test_a_rejected_calibration_shows_the_drift_and_fills_in_the_impact_analysis(lab):
    certificate = certify(lab, out={"reference_1": 0.2})
    has_moved(lab, "PRT-01", 0.2)
    check(lab, "PRT-02")
    found = inquiry(lab, certificate, **theirs("-0.010", "correction"))
    assert named(found) == [("drift", "PRT-01")] and outcome(found, "drift", "PRT-02") != "found"
    # It is one of two references, and takes no part in the ice point.
    assert [float(one.size) for one in found.causes[0].sizes] == pytest.approx([0, -0.1, -0.1], abs=0.002)
    assert found.causes[0].explains > 0.9 and "drift" not in {one.key for one in found.ruled_out}
    complaint = Complaint.objects.get()
    answer = lab.api("quality").get(f"/api/v1/complaints/{complaint.pk}/evidence/").json()
    assert answer["causes"][0]["equipment"] == "PRT-01" and answer["witnesses"][0]["gaps"][1]["En"] < 0
    assert ("drift", "RS-01") in [(one["key"], one["equipment"]) for one in answer["not_examined"]]

    given = {"title": "T", "description": "D", "instrument": lab.equipment["PRT-01"], **cases.arising_from(complaint)}
    case = save_case(lab.quality, Nonconformity(), given)
    impact = save_impact(lab.quality, Impact(), {"nonconformity": case, **first_guess(case)})
    settle()
    impact.refresh_from_db()
    assert [move.shift for move in impact.affected[0].moves] == pytest.approx([0, 0.1, 0.1], abs=0.002)


def test_a_drift_that_is_already_corrected_is_no_cause(lab):
    certify(lab, out={"reference_1": 0.1}, **ALONE)
    check(lab, "PRT-01", 0.1)
    case = Nonconformity.objects.get()
    values = {"nonconformity": case, **first_guess(case), "since": ago(30), "course": "step"}
    impact = save_impact(lab.quality, Impact(), values)
    settle()
    impact.refresh_from_db()
    recall.replace(lab.quality, impact, which="all", reason="R")
    settle()
    found = inquiry(lab, issue(lab, Job.objects.get(state="open"), waved_through=True), **theirs())
    assert outcome(found, "drift", "PRT-01") == "ruled_out" and not any(cause.size for cause in found.causes)


def test_no_evidence_rules_nothing_out(lab):
    certificate = certify(lab, out={"reference_1": 0.1}, **ALONE)
    found = inquiry(lab, certificate, **theirs())
    unexamined = {one.key for one in found.not_examined}
    assert found.causes == () and {"drift", "medium", "moved"} < unexamined
    # The laboratory's equipment is calibrated each year, and an earlier calibration is evidence on the coefficients.
    assert ("coefficient" in unexamined) == (lab.equipment["PRT-01"].calibrations.count() == 1)
    assert all(one.settle for one in found.not_examined)
    text = page_text(lab.browser("quality").get(Complaint.objects.get().url("evidence")))
    assert "The results disagree, and the records do not explain why" in text
    # A check at 0.01 °C does not speak for a disagreement at 200 °C.
    check(lab, "PRT-01")
    assert outcome(inquiry(lab, certificate, **theirs()), "drift", "PRT-01") == "not_examined"
    # Nor for a point that nothing else has seen.
    assert outcome(inquiry(lab, certificate), "drift", "PRT-01") == "not_examined"


def test_a_reference_that_moved_after_the_work_is_not_blamed(lab):
    certificate = certify(lab)
    has_moved(lab, "PRT-01", 0.2)
    recalibrate(lab, "PRT-02")
    found = inquiry(lab, certificate)
    assert found.causes == () and outcome(found, "drift", "PRT-01") == "ruled_out"


def test_figures_that_agree_clear_a_lone_reference_that_moved_later(lab):
    certificate = certify(lab, **ALONE)
    has_moved(lab, "PRT-01", 0.2)
    assert named(inquiry(lab, certificate)) == [("drift", "PRT-01")]
    found = inquiry(lab, certificate, **theirs())
    assert found.causes == () and outcome(found, "drift", "PRT-01") == "ruled_out"


def test_references_that_agreed_were_both_out_or_neither(lab):
    certificate = certify(lab, out={"reference_1": 0.2, "reference_2": 0.2})
    has_moved(lab, "PRT-01", 0.2)
    assert outcome(inquiry(lab, certificate), "drift", "PRT-01") == "not_examined"
    (cause,) = inquiry(lab, certificate, **theirs()).causes
    assert float(cause.sizes[1].size) == pytest.approx(-0.2, abs=0.002) and "PRT-02" in str(cause.to_confirm)


def test_an_edit_after_the_issue_may_itself_be_the_slip(lab):
    certificate, record = certify(lab, **ALONE), lab.equipment["PRT-01"].calibrations.first()
    values = {"r0": str(Decimal(record.r0) + Decimal("0.09"))}
    accept(lab, confirmation.save_calibration(lab.technician, record, values, reason="Tidied"))
    (cause,) = inquiry(lab, certificate, **theirs()).causes
    assert cause.to_confirm and "would no longer agree" in " ".join(str(one.text) for one in cause.evidence)


def test_a_later_calibration_does_not_speak_for_the_ice_point_of_the_day(lab):
    certificate = certify(lab, out={("item", "0"): -0.08})
    recalibrate(lab, "ICE-01")
    assert outcome(inquiry(lab, certificate, **theirs()), "drift", "ICE-01") == "not_examined"


def test_the_item_is_not_blamed_for_a_fault_in_our_earlier_certificate(lab):
    thermometer = Thermometer(lab, "")
    wrong = certify(lab, thermometer, out={"reference_1": 0.2}, **ALONE)
    has_moved(lab, "PRT-01", 0.2)
    sound = certify(lab, thermometer, reference_1=lab.equipment["PRT-02"], **ALONE)
    found = inquiry(lab, sound)
    assert named(found) == [("other_result", "PRT-01")] and outcome(found, "moved") == "not_examined"
    assert float(found.causes[0].sizes[1].size) == pytest.approx(0.2, abs=0.002)
    assert wrong.number in str(found.causes[0].to_confirm)


def test_of_two_references_that_disagree_neither_is_named_without_evidence(lab):
    certificate = certify(lab, out={"reference_2": 0.3})
    assert named(inquiry(lab, certificate)) == [("references", "")]
    assert named(inquiry(lab, certificate, **theirs())) == [("drift", "PRT-02")]


def test_a_coefficient_that_was_corrected_after_the_issue(lab):
    certificate, record = certify(lab, out={"reference_1": 0.1}, **ALONE), lab.equipment["PRT-01"].calibrations.first()
    values = {"r0": str(Decimal(record.r0) + Decimal("0.0274"))}  # × 1.385 ÷ 0.379 Ω/K is 0.1 °C at 100 °C
    confirmation.save_calibration(lab.technician, record, values, reason="Two digits were swapped")
    found = inquiry(lab, certificate, **theirs())
    assert named(found) == [("coefficient", "PRT-01")]
    assert float(found.causes[0].sizes[1].size) == pytest.approx(-0.1, abs=0.002)
    assert "Two digits were swapped" in " ".join(str(one.text) for one in found.causes[0].evidence)


def test_a_mistyped_reading_is_not_the_items_fault(lab):
    thermometer = Thermometer(lab, "")
    thermometer.calibrate()
    job = thermometer.measure()
    series = job.series.get(nominal="100")
    own = {name: list(getattr(series, name)) for name in series.CHANNELS}
    own["item"][3] = str(Decimal(own["item"][3]) + 1)
    save_readings(lab.technician, job, [{"step": "point", "nominal": "100", **own}], reason="Read again")
    found = inquiry(lab, issue(lab, job, waved_through=True))
    assert named(found) == [("reading", "")] and float(found.causes[0].size) == pytest.approx(0.1, abs=0.002)
    assert "Read again" in " ".join(str(one.text) for one in found.causes[0].evidence)


def test_a_whole_series_that_is_wrong_is_not_cleared(lab):
    found = inquiry(lab, certify(lab, out={("item", "100"): 0.2}), **theirs())
    assert found.causes == () and outcome(found, "reading") == "not_examined"


def test_an_item_does_not_move_and_come_back(lab):
    thermometer = Thermometer(lab, "")
    thermometer.calibrate()
    odd = certify(lab, thermometer, out={"item": 0.1})
    assert named(inquiry(lab, odd)) == [("moved", "")]
    certify(lab, thermometer)
    found = inquiry(lab, odd)
    assert named(found) == [("odd", "")] and outcome(found, "moved") == "ruled_out"


def test_a_U_with_nothing_beside_it_is_not_called_expected(lab):
    item = Thermometer(lab, "")
    complaint = cases.take_up(
        lab.cast, complain(lab, certify(lab, item, job=open_job(lab.cast, lab.equipment, item.item, MEDIA)))
    )
    assert "As expected" not in page_text(lab.browser("quality").get(complaint.url("evidence")))


def test_a_correction_that_was_taken_for_an_error(lab):
    found = inquiry(lab, certify(lab, out={"item": 0.2}), **theirs("-0.210"))
    assert named(found) == [("sign", "")] and found.causes[0].to_confirm


def test_damage_after_the_work_is_listed_and_is_no_cause(lab):
    certificate = certify(lab, **ALONE)
    entry = {"instrument": lab.equipment["RS-01"], "event": "damage", "description": "Dropped", "done_on": today()}
    save_log_entry(lab.technician, LogEntry(), entry)
    found = inquiry(lab, certificate)
    assert found.causes == () and any("RS-01, on" in str(one.text) for one in found.records)


def test_the_figures_are_checked_and_new_ones_need_a_new_investigation(lab):
    certificate, row = certify(lab), {"nominal": "0", "error": "0.1", "U": "0.02"}
    for rows, words in (
        ([row, row], "listed twice"),
        ([row | {"correction": "1"}], "either"),
        ([row | {"U": ""}], "U"),
    ):
        with pytest.raises(ValidationError, match=words):
            complain(lab, certificate, own_results=rows)
    complaint = cases.take_up(lab.cast, complain(lab, certificate))
    save_complaint(lab.quality, complaint, {"own_results": [row, row | {"nominal": "400"}]})
    with pytest.raises(Refused, match="figures have changed"):
        handling.propose(lab.quality, complaint, finding="unjustified", outcome="O")
    handling.investigate(lab.quality, complaint)
    assert "beyond our points: 400" in page_text(lab.browser("quality").get(complaint.url("evidence")))
    assert handling.propose(lab.quality, complaint, finding="unjustified", outcome="O").state == "decision"


def test_whoever_confirmed_a_standard_is_not_in_charge_where_the_laboratory_has_that_rule(lab):
    thermometer = Thermometer(lab, "")
    job, record = thermometer.receive(), lab.equipment["ICE-01"].calibrations.first()
    accept(lab, confirmation.save_calibration(lab.quality, record, {"uncertainty_celsius": "0.005"}, reason="R"))
    complaint = complain(lab, thermometer.calibrate(job))
    assert lab.quality in involved(complaint) and complaint.owner == lab.admin
    with pytest.raises(ValidationError, match=r"Choose one who had none: .*Demo Coordinator"):
        save_complaint(lab.quality, complaint, {"owner": lab.quality})
    rules = [rule for rule in Rule.values if rule != Rule.INDEPENDENT_COMPLAINTS]
    save_record(lab.admin, Laboratory.current(), {"rules_on": rules})
    assert save_complaint(lab.quality, complaint, {"owner": lab.quality}).owner not in involved(complaint)


@pytest.mark.parametrize("kind", ["nonconformities", "actions", "risks"])
def test_a_case_does_not_take_the_complainants_words(lab, kind):
    complaint = complain(lab, title="THEIR WORDS", description="THEIR WORDS")
    page = lab.browser("quality").get(f"/{kind}/new/", cases.arising_from(complaint)).content.decode()
    assert f"Arises from {complaint}" in page and "THEIR WORDS" not in page


def test_some_of_the_planted_cases(db):
    laboratory = planted_cases.Laboratory()
    for seed in (0, 6, 9, 12, 13, 21, 24):
        one = planted_cases.trial(laboratory, seed)
        assert one.ranks_first or not one.cause, one.story
        assert not (one.blames_sound_equipment or one.is_confidently_wrong or one.clears_without_evidence), one.story
        assert one.plant != planted_cases.SOUND or not (one.inquiry.causes or one.findings)
