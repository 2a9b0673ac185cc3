import datetime as dt
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from calibration.models import Certificate, Job, Procedure
from calibration.services import review
from calibration.services.bench import Bench
from calibration.services.working_standards import adopt, adopted
from complaints.models import Action, Hold, Impact, Letter, Nonconformity, Risk
from complaints.services import actions, nonconformities, recall
from complaints.services.cases import save_case
from complaints.services.holds import lift, save_hold
from complaints.services.impact import ANALYSE, bias_of, first_guess, save_impact
from complaints.services.letters import PRINTER
from complaints.services.similar import similar_to
from instruments.models import Check, Instrument, Kind
from instruments.services import confirmation, status
from instruments.services.inventory import Inventory
from instruments.services.upkeep import save_check
from laboratory.models import today
from lims.demo import cases, jobs
from lims.demo.people import PASSWORD
from proficiency.models import ExternalRound
from proficiency.services.own_results import save_external_round
from records.errors import Refused
from records.services.editing import save_record
from tests.complaints.stories import PLAN, accept, issue, planned_action, recalibrate, settle
from tests.instruments.test_upkeep import plan_check
from tests.proficiency.small import ago
from tests.reading import form_values, page_text, pdf_text, send

LIMIT = {
    "specification": "custom",
    "specification_name": "Own",
    "tolerance_celsius": "0.050",
    "decision_rule": "simple",
}


def open_case(lab, **values):
    return save_case(lab.technician, Nonconformity(), {"title": "Out", "description": "D", **values})


def hold(lab, case, **values):
    return save_hold(lab.quality, Hold(), {"nonconformity": case, "releaser": lab.signatory, **values})


def analyse(lab, case, code, error=None, **values):
    given = {"nonconformity": case, "instrument": lab.equipment[code], "since": ago(100), "until": today()}
    given |= {"errors_found": [{"celsius": "", "error": error}]} if error else {}
    impact = save_impact(lab.quality, Impact(), given | values)
    settle()
    impact.refresh_from_db()
    return impact


def certificate_of(lab, owner, code, days_ago=0, error=0.02, **values):
    """At 0 °C in the ice point, and at 50 °C against one reference."""
    item = jobs.add_item(lab.cast, owner, code, kind=Kind.DIRECT_READING, resolution="0.001")
    given = {"reference_2": None, "received_on": ago(days_ago), "performed_on": ago(days_ago)} | values
    job = jobs.open_job(lab.cast, lab.equipment, item, {"0": "ICE-01", "50": "BATH-01"}, **given)
    return issue(lab, jobs.measure(lab.cast, job, error, 0))


def errors(certificate):
    return [point.error for point in certificate.content.result.points]


def test_a_failed_check_a_failed_confirmation_and_a_bad_En_each_open_one_case(lab):
    routine = plan_check(lab)
    save_check(lab.technician, Check(), {"routine": routine, "value": routine.centre, "done_on": ago(3)})
    failed = save_check(
        lab.technician, Check(), {"routine": routine, "value": str(Decimal(routine.centre) + Decimal("0.0039"))}
    )
    save_check(lab.technician, failed, {"remarks": "Twice"}, reason="R")
    recalibrate(lab, "PRT-02", uncertainties=[{"lower": "-80", "upper": "290", "U": "0.05"}])
    rows = [
        {"nominal": t, "value": x, "U": "0.04", "assigned": "0", "assigned_U": "0.03"}
        for t, x in (("0", "0.05"), ("50", "0.06"))
    ]
    given = {"provider": "P", "provider_assessment": "A", "title": "Other", "day": today(), "results": rows}
    other = save_external_round(lab.quality, ExternalRound(), given | {"lower_celsius": "0", "upper_celsius": "50"})
    save_external_round(lab.quality, other, {"review": "R"}, reason="R")
    score, calibration, check = Nonconformity.objects.all()
    assert (score.description, calibration.instrument.code, check.owner) == ("50 °C: En = 1.20", "PRT-02", lab.quality)
    guess = first_guess(check)  # a Pt100 has 0.391 Ω/K
    assert (guess["since"], float(guess["errors_found"][0]["error"])) == (ago(3), pytest.approx(0.01, abs=5e-5))


def test_each_kind_of_hold_blocks_until_the_named_person_lifts_it(lab):
    case, job, other = open_case(lab), lab.direct_job(), lab.submit(lab.direct_job(code="DT-2"))
    bath = lab.equipment["BATH-02"]
    for values, words in (
        ({"instrument": bath}, "BATH-02 is in quarantine"),
        ({"kind": "procedure", "procedure": Procedure.objects.get()}, "Work by PC-01 is stopped"),
    ):
        placed = hold(lab, case, **values)
        for step, person, record, more in (
            (review.submit, lab.technician, job, {}),
            (review.approve, lab.signatory, other, {"password": PASSWORD}),
        ):
            with pytest.raises(Refused, match=words):
                step(person, record, **more)
        with pytest.raises(Refused, match="Only Demo Signatory"):
            lift(lab.quality, placed, reason="R", password=PASSWORD)
        with pytest.raises(PermissionDenied):
            save_hold(lab.coordinator, placed, {"releaser": lab.coordinator}, reason="R")
        with pytest.raises(ValidationError, match="no longer change"):
            save_hold(lab.quality, placed, {"kind": "certificates"}, reason="R")
        lift(lab.signatory, placed, reason="R", password=PASSWORD)

    one, every = hold(lab, case, kind="certificates", job=other), hold(lab, case, kind="certificates")
    lab.submit(job)
    assert [len(list(review.approve.obstacles(lab.signatory, own))) for own in (job, other)] == [1, 2]
    lift(lab.signatory, every, reason="R", password=PASSWORD)
    review.approve(lab.signatory, job, password=PASSWORD)
    nonconformities.evaluate(lab.quality, case, significance="S", decision="repeat", may_recur=True)
    with pytest.raises(Refused, match=r"has not been lifted.*needs a corrective action"):
        nonconformities.close(lab.quality, case, who_was_told="W", password=PASSWORD)
    lift(lab.signatory, one, reason="R", password=PASSWORD)
    planned_action(lab, case)
    assert nonconformities.close(lab.quality, case, who_was_told="W", password=PASSWORD).closed_on == today()
    with pytest.raises(Refused, match="It is closed"):
        hold(lab, case, instrument=bath)


def test_quarantined_equipment_is_not_offered_and_cannot_return_to_service(lab):
    case, bath, block = open_case(lab), lab.equipment["BATH-02"], lab.equipment["BLOCK-01"]
    hold(lab, case, instrument=bath), hold(lab, case, instrument=block)
    inventory = Inventory(today())
    assert [inventory.is_usable(inventory.calibrations[code]) for code in ("BATH-01", "BATH-02")] == [True, False]
    with pytest.raises(Refused, match="in quarantine"):
        status.return_to_service(lab.technician, block, reason="R")
    assert "BATH-02 is in quarantine" in page_text(lab.browser("technician").get(bath.get_absolute_url()))


def test_a_drift_is_spread_over_the_period_and_leads_to_letters_and_replacements(lab):
    certificate_of(lab, "works", "BEFORE", 101)
    early, late = certificate_of(lab, "dairy", "EARLY", 75, **LIMIT), certificate_of(lab, "works", "LATE", 20, **LIMIT)
    case = open_case(lab)
    hold(lab, case, instrument=lab.equipment["PRT-01"])
    impact = analyse(lab, case, "PRT-01", "0.05", course="drift")
    # The reference read too high by a quarter and by four fifths of 0.05 °C, so the items' errors were as much too low.
    assert [one.number for one in impact.affected] == [early.number, late.number]
    assert [m.shift for one in impact.affected for m in one.moves] == pytest.approx([0, 0.0125, 0, 0.04], abs=1e-9)
    assert [(one.moves[1].is_beyond_U, one.moves[1].flips) for one in impact.affected] == [(False, False), (True, True)]
    assert ANALYSE.latest(impact).progress == 100
    text = page_text(lab.browser("auditor").get(impact.url("detail")))
    assert "traceable to it: 2. With a result that moves beyond its U: 1. Whose conformity changes: 1." in text
    answer = lab.api("auditor").get(f"/api/v1/impacts/{impact.pk}/certificates/").json()["results"]
    assert (answer[1]["moves"][1]["verdict"], answer[1]["moves"][1]["new_verdict"]) == ("pass", "fail")
    assert len(b"".join(lab.browser("auditor").get(impact.url("export")).streaming_content).splitlines()) == 5

    nonconformities.evaluate(lab.quality, case, significance="S", decision="recall")
    with pytest.raises(Refused, match=r"has not been told: 1.*not yet replaced or withdrawn: 1"):
        nonconformities.close(lab.quality, case, who_was_told="W", password=PASSWORD)
    recall.notify_customers(lab.quality, impact, which="all", text="It drifted.")
    with pytest.raises(ValidationError, match="still to be told"):
        recall.notify_customers(lab.quality, impact, which="all", text="It drifted.")
    letter = Letter.visible_to(lab.customer).get()
    for text in (pdf_text(PRINTER.make(letter)), page_text(lab.browser("customer").get(letter.url("detail")))):
        assert f"{late.content.result.points[1].reported.correction}".replace("-", "−") in text
        assert "LATE" in text and "Pass → Fail" in text and "EARLY" not in text and "PRT-01" not in text

    recall.replace(lab.quality, impact, which="significant", reason="A standard had drifted.")
    settle()
    recall.start_replacements(Impact.objects.get(), lab.quality, lambda percent: None)
    replacement = issue(lab, Job.objects.get(state="open"))
    assert errors(replacement) == pytest.approx([errors(late)[0], errors(late)[1] + 0.04], abs=1e-9)
    assert "in quarantine" in Bench(lab.direct_job()).blockers[0].text

    # A better estimate takes the place of the first, and is not added to it.
    again = analyse(lab, case, "PRT-01", "0.06", course="drift")
    assert [one.moves[1].shift for one in again.affected] == pytest.approx([0.015, 0.008], abs=1e-9)
    with pytest.raises(Refused, match="later analysis"):
        recall.replace(lab.quality, impact, which="all", reason="R")
    recall.replace(lab.quality, again, which="all", only=replacement.number, reason="R")
    settle()
    assert errors(issue(lab, Job.objects.get(amends=replacement)))[1] == pytest.approx(
        errors(late)[1] + 0.048, abs=1e-9
    )


def test_a_later_analysis_holds_a_replacement_under_way_and_needs_a_new_letter(lab):
    certificate, case = certificate_of(lab, "works", "A"), open_case(lab, instrument=lab.equipment["PRT-01"])

    def obstacles():
        return " ".join(one.text for one in nonconformities.close.obstacles(lab.quality, Nonconformity.objects.get()))

    nonconformities.evaluate(lab.quality, case, significance="S", decision="recall")
    assert "analyse which certificates" in obstacles()
    first = analyse(lab, case, "PRT-01", "0.05")
    recall.notify_customers(lab.quality, first, which="all", text="T")
    recall.replace(lab.quality, first, which="all", reason="R")
    analyse(lab, case, "PRT-01", "0.09", since=ago(200), until=ago(150))  # other days, so both count
    assert "has not been told" not in obstacles() and "not yet replaced" in obstacles()

    later, job = analyse(lab, case, "PRT-01", "0.08"), Job.objects.get(state="open")
    assert "has not been told" in obstacles()
    with pytest.raises(Refused, match="later analysis gives another correction"):
        issue(lab, job)
    review.send_back(lab.signatory, job, comment="C")
    review.cancel(lab.quality, job, reason="R")
    recall.notify_customers(lab.quality, later, which="all", text="T")
    assert "take the place of those" in page_text(
        lab.browser("customer").get(Letter.objects.latest("pk").url("detail"))
    )
    recall.replace(lab.quality, later, which="all", reason="R")
    settle()
    assert errors(issue(lab, Job.objects.get(state="open")))[1] == pytest.approx(errors(certificate)[1] + 0.08)
    assert obstacles() == ""
    other = analyse(lab, open_case(lab), "PRT-01", "0.08", earlier_correction="adds")
    assert f"{case} covers this standard" in page_text(lab.browser("quality").get(other.url("detail")))


@pytest.mark.parametrize(("answer", "total", "cases"), [("replaces", 0.08, 1), ("adds", 0.14, 2)])
def test_a_second_case_says_what_becomes_of_the_first_correction_and_U_includes_each(lab, answer, total, cases):
    def corrected(error, **values):
        impact = analyse(lab, open_case(lab), "PRT-01", error, error_U="0.04", **values)
        recall.replace(lab.quality, impact, which="all", reason="R")
        settle()
        return impact, issue(lab, Job.objects.get(state="open"))

    first = certificate_of(lab, "works", "A")
    corrected("0.06")
    with pytest.raises(ValidationError, match="replaces it or adds to it"):
        analyse(lab, open_case(lab), "PRT-01", "0.08")
    impact, last = corrected("0.08", earlier_correction=answer)
    old, new = (one.content.result.points[1] for one in (first, last))
    weight = 1 / len(first.content.inputs.references)
    assert new.error - old.error == pytest.approx(total * weight)
    terms = {one.quantity.name: abs(one.size) for one in new.budget.contributions}
    assert terms["correction:PRT-01"] == pytest.approx(0.02 * weight * cases**0.5)
    assert impact.affected[0].moves[1].new_U == new.reported.U > old.reported.U
    assert "Correction for a standard's error (PRT-01)" in page_text(lab.browser("quality").get(last.job.url("detail")))


def test_without_a_U_the_error_is_known_as_well_as_the_standard_and_a_drift_less_well(lab):
    impact = analyse(lab, open_case(lab), "PRT-01", "0.06", course="drift")
    assert impact.error_U == "0.010"
    # Halfway, half of that U, and anything from 0 to 0.06 °C: 2 × 0.06 / √12.
    assert bias_of(impact, "PRT-01", 0.5).U_kelvin[0][1] == pytest.approx((0.005**2 + 0.06**2 / 3) ** 0.5, abs=1e-6)


def test_errors_of_a_fixed_point_and_of_a_resistor(lab):
    certificate_of(lab, "works", "A")
    case = open_case(lab)
    ice, resistor = analyse(lab, case, "ICE-01", "0.03"), analyse(lab, case, "RS-01", relative="1e-5")
    assert [move.shift for move in ice.affected[0].moves] == pytest.approx([0.03, 0])
    # At 50 °C a Pt100 has 119.40 Ω and 0.3851 Ω/K.
    assert [move.shift for move in resistor.affected[0].moves] == pytest.approx([0, 119.40e-5 / 0.3851], rel=1e-3)
    for code, values, words in (
        ("RS-01", {"error": "0.1"}, "only the relative"),
        ("PRT-01", {"relative": "1e-5"}, "only for a resistor"),
        ("PRT-01", {}, "required"),
        ("PRT-01", {"error": "0.1", "until": ago(200)}, "before the start"),
    ):
        with pytest.raises(ValidationError, match=words):
            analyse(lab, case, code, **values)


def test_a_corrected_entry_changes_the_uncertainty(lab):
    wrong = recalibrate(lab, "ICE-01", uncertainty_celsius="0.04")
    certificate_of(lab, "works", "A")
    accept(lab, confirmation.save_calibration(lab.technician, wrong, {"uncertainty_celsius": "0.004"}, reason="R"))
    (one,) = analyse(lab, open_case(lab), "ICE-01", course="record").affected
    assert (one.moves[0].U, one.moves[0].new_U, one.is_changed) == (Decimal("0.041"), Decimal("0.010"), True)


def test_an_error_passes_through_a_working_standard_whose_certificate_is_replaced_first(lab):
    own = {
        "code": "WS-01",
        "kind": Kind.DIRECT_READING,
        "resolution": "0.001",
        "interval_months": 12,
        "supports_cmc": False,
    }
    standard = save_record(lab.technician, Instrument(), own)

    def serve(certificate):
        confirmation.confirm(lab.technician, adopted(adopt(lab.technician, certificate, drift_celsius="0.005")))

    dates = {"received_on": ago(9), "performed_on": ago(9), "reference_2": None}
    job = jobs.open_job(lab.cast, lab.equipment, standard, jobs.DIRECT_POINTS, **dates)
    serve(first := issue(lab, jobs.measure(lab.cast, job, 0.004, 0)))
    customers = certificate_of(lab, "works", "A", reference_1=standard, readout=None, resistor=None)
    impact = analyse(lab, open_case(lab), "PRT-01", "0.05", until=ago(5))
    assert (impact.affected[1].through, impact.affected[1].moves[1].shift) == ((first.pk,), pytest.approx(0.05))

    recall.replace(lab.quality, impact, which="significant", reason="R")
    settle()
    assert f"Waits for {first}" in page_text(lab.browser("quality").get(impact.url("detail")))
    serve(issue(lab, Job.objects.get(state="open")))
    recall.replace(lab.quality, impact, which="significant", reason="R")
    settle()
    issue(lab, Job.objects.get(state="open"))
    replaced = Certificate.objects.get(pk=customers.pk).replaced_by
    assert errors(replaced)[1] == pytest.approx(errors(customers)[1] + 0.05, abs=0.001)


def test_an_action_cannot_close_without_a_later_check_by_someone_else(lab):
    case = open_case(lab, title="The bridge BR-01 jumps")
    open_case(lab, title="A late invoice")
    earlier = open_case(lab, title="Noise in BR-01")
    assert form_values(
        lab.browser("quality").get(f"/actions/new/?source_type=complaints.nonconformity&source_id={case.pk}")
    )["title"] == [case.title]
    with pytest.raises(ValidationError, match="no such record"):
        save_case(lab.quality, Action(), PLAN | {"source_type": "laboratory.user", "source_id": 1})
    action = save_case(lab.quality, Action(), PLAN | cases.arising_from(case) | {"owner": lab.signatory})
    assert similar_to(lab.quality, action) == [earlier]
    with pytest.raises(Refused, match="root cause; effectiveness criterion"):
        actions.start(lab.signatory, action)
    actions.start(lab.signatory, save_case(lab.signatory, action, {"root_cause": "R", "criterion": "K"}))
    with pytest.raises(Refused, match="is in charge of it"):
        actions.complete(lab.technician, action, comment="C", check_on=today())
    actions.complete(lab.signatory, action, comment="C", check_on=today() + dt.timedelta(1))
    with pytest.raises(Refused, match="can be judged from"):
        actions.verify(lab.quality, action, comment="C")
    assert actions.fail(lab.technician, action, comment="It jumped again").state == "open"
    actions.complete(lab.signatory, actions.start(lab.signatory, action), comment="C", check_on=today())
    with pytest.raises(Refused, match="someone else must check"):
        actions.verify(lab.signatory, action, comment="C")
    assert actions.verify(lab.auditor, action, comment="Quiet").closed_on == today()


def test_a_risk_moves_in_the_matrix_when_it_is_reviewed(lab):
    browser, case = lab.browser("quality"), open_case(lab)
    send(browser, f"/risks/new/?source_type=complaints.nonconformity&source_id={case.pk}", likelihood="4", impact="5")
    risk = Risk.arising_from(case).get()
    assert "16 20 Out 3 · Possible" in page_text(browser.get("/risks/matrix/"))
    send(browser, risk.url("review"), likelihood="1", comment="We have a spare")
    assert "4 5 Out" in page_text(browser.get("/risks/matrix/"))
    action = planned_action(lab, risk, kind="improvement")
    with pytest.raises(Refused, match=f"{action} is still open"):
        actions.close_risk(lab.quality, risk, reason="R")
