"""What the vertical audit makes of later knowledge, what covers a clause, and who reads about a round."""

import datetime as dt
from decimal import Decimal

import pytest

from audits.models import Answer, Checklist, Finding
from audits.services import audits
from audits.services.programme import programme
from audits.services.walks.certificate import CertificateWalk
from complaints.models import Action, Nonconformity
from complaints.services.cases import save_case
from instruments.models import Calibration, Check, LogEntry
from instruments.services import confirmation
from instruments.services.upkeep import save_check, save_log_entry
from laboratory.models import ScopeEntry, today
from lims.demo.oversight import plan_audit
from lims.demo.people import PASSWORD
from records import clock
from records.services.files import attach
from records.services.printing import stored_pdf
from records.services.work import perform_queued
from tests.complaints.stories import issue
from tests.instruments.test_upkeep import plan_check
from tests.proficiency.small import Small
from tests.reading import pdf_text


@pytest.fixture
def certificate(lab):
    return issue(lab, lab.direct_job(reference_2=None))


def step(certificate, key="since"):
    station = next(one for one in CertificateWalk(certificate).stations() if one.key == key)
    return station.standing, " ".join(str(one.text) for one in station.evidence)


def days_later(count):
    return clock.as_of(clock.now() + dt.timedelta(count))


def calibrated_again(lab, r0_change):
    old = lab.equipment["PRT-01"].calibrations.first()
    same = {name: getattr(old, name) for name in [*Calibration.figures_of(old.instrument.kind), "issuer", "instrument"]}
    new = {"calibrated_on": today(), "certificate_number": "NEW", "r0": str(Decimal(old.r0) + Decimal(r0_change))}
    return confirmation.save_calibration(lab.technician, Calibration(), same | new)


@pytest.mark.parametrize(("ohms", "standing"), [("0.0003", "conforms"), ("0.4", "finding")])
def test_the_next_calibration_of_a_standard_is_held_against_the_results(lab, certificate, ohms, standing):
    assert step(certificate)[0] == "conforms"
    with days_later(1):
        calibrated_again(lab, ohms)
        found, text = step(certificate)
    assert (found, "calibration of PRT-01" in text) == (standing, True)
    # 0.4 % of R is 0.004 · 175.86 Ω / 0.3677 Ω/K = 1.9 K at 200 °C, by which the reference read too high.
    assert standing == "conforms" or ("at 200 °C moves by" in text and "by 1.9 °C at most" in text)


@pytest.mark.parametrize("witness", ["check", "other reference"])
def test_a_standard_that_may_have_moved_after_the_work_needs_judgement(lab, witness):
    certificate = issue(lab, lab.direct_job(**{"reference_2": None} if witness == "check" else {}))
    with days_later(1):
        if witness == "check":
            routine = plan_check(lab)
            save_check(lab.technician, Check(), {"routine": routine, "value": routine.centre})
    with days_later(2):
        calibrated_again(lab, "0.4")
        standing, text = step(certificate)
    assert (standing, "moves by" in text) == ("judgement", True)


def test_a_standards_calibration_that_was_waved_through_needs_judgement(lab):
    entered = calibrated_again(lab, "0.09")
    entered = confirmation.save_calibration(
        lab.technician, entered, {"due_on": today() + dt.timedelta(900)}, reason="R"
    )
    keys = [query.key for query in confirmation.QUERIES.of(entered) if query.is_open]
    confirmation.QUERIES.answer(lab.technician, entered, dict.fromkeys(keys, "As on the paper"))
    confirmation.concede(lab.quality, entered, reason="We need it", password=PASSWORD)
    _standing, text = step(issue(lab, lab.direct_job(reference_2=None), waved_through=True), "equipment")
    assert "On the calibration of PRT-01" in text and "As on the paper" in text and "by concession" in text


def test_a_rejected_calibration_counts_and_one_after_a_repair_proves_nothing(lab, certificate):
    with days_later(1):
        repair = {"instrument": lab.equipment["PRT-01"], "event": "repair", "description": "New leads"}
        save_log_entry(lab.technician, LogEntry(), repair)
        confirmation.reject(lab.quality, calibrated_again(lab, "0.4"), reason="Far out")
        standing, text = step(certificate)
    assert (standing, "was rejected" in text, "does not show its state" in text) == ("judgement", True, True)


@pytest.mark.parametrize(
    ("values", "standing"), [({"r0": "100.0213"}, "finding"), ({"certificate_number": "OTHER"}, "judgement")]
)
def test_a_calibration_corrected_after_use_is_named_with_its_author(lab, certificate, values, standing):
    used = certificate.standards.first().calibration
    confirmation.save_calibration(lab.technician, used, values, reason="Misread")
    found, text = step(certificate)
    assert (found, "Demo Technician edited the calibration of PRT-01" in text, "Misread" in text) == (
        standing,
        True,
        True,
    )


@pytest.mark.parametrize(
    ("passes_first", "words"), [(False, "the first after this work"), (True, "had passed it after")]
)
def test_a_failed_check_bears_on_it_unless_a_good_one_came_between(lab, certificate, passes_first, words):
    routine = plan_check(lab)
    for day, change in enumerate(["0"] * passes_first + ["0.02"], 1):
        with days_later(day):
            save_check(
                lab.technician, Check(), {"routine": routine, "value": str(Decimal(routine.centre) + Decimal(change))}
            )
    standing, text = step(certificate)
    assert words in text and (passes_first or standing == "judgement")


def test_damage_logged_late_and_a_case_on_its_equipment_bear_on_it(lab, certificate):
    with days_later(2):
        save_case(
            lab.quality, Nonconformity(), {"title": "T", "description": "D", "instrument": lab.equipment["BR-01"]}
        )
        assert step(certificate)[0] == "judgement"
        damage = {"instrument": lab.equipment["RS-01"], "event": "damage", "description": "Dropped"}
        save_log_entry(lab.technician, LogEntry(), damage | {"done_on": today() - dt.timedelta(3)})
        standing, text = step(certificate)
    assert (standing, "about RS-01" in text, "is about BR-01" in text) == ("finding", True, True)


def test_an_outside_calibration_needs_its_copy(lab, certificate):
    assert "PRT-01 is said to rest on" in step(certificate, "equipment")[1]
    attach(lab.technician, certificate.standards.first().calibration, "copy.pdf", b"A copy")
    assert "PRT-01 rests on certificate" in step(certificate, "equipment")[1]


def reported(lab, audit, given):
    for answer in audit.answers.all():
        result, evidence = given[answer.clause]
        audits.save_answer(lab.auditor, answer, {"result": result, "evidence": evidence})
    audits.report(lab.auditor, audit, conclusions="C", password=PASSWORD)
    perform_queued()
    audit.refresh_from_db()
    return pdf_text(stored_pdf(audit))


def test_a_clause_is_covered_only_by_answers_with_evidence(lab):
    given = {
        "17025/6.3": ("conforms", "The room's log of March."),
        "17025/6.6": ("conforms", "ok"),
        "17025/8.6": ("not_applicable", "There was no time."),
    }
    text = reported(lab, audits.start(lab.auditor, plan_audit(lab.cast, list(given))), given)
    line = ScopeEntry.objects.first().pk
    empty = plan_audit(lab.cast, ["17025/7.11"], checklists=[], scope_entries=[line])
    reported(lab, audits.start(lab.auditor, empty), {})
    assert [one.clause or one.scope_entry for one in programme(today()) if one.standing == "covered"] == ["17025/6.3"]
    assert "with evidence 17025 §6.6; 17025 §8.6" in text


def test_what_is_said_of_a_round_is_hidden_from_staff_who_may_not_know_its_participants(lab):
    number, secret = Small(lab).round.number, "Imaginary Testing"
    given = {
        "17043/4.2": ("conforms", f"{secret} has code 1."),
        "17025/8.4": ("conforms", f"The file of {secret} in {number.lower()}."),
        "17025/6.3": ("conforms", "The room's log."),
    }
    checklists = list(Checklist.objects.values_list("pk", flat=True)[:2])
    audit = audits.start(lab.auditor, plan_audit(lab.cast, list(given), checklists=checklists))
    found = {
        "audit": audit,
        "title": f"{secret} was named",
        "clause": "17043/4.2",
        "grade": "minor",
        "evidence": secret,
    }
    finding = audits.save_finding(lab.auditor, Finding(), found)
    assert secret not in reported(lab, audit, given)
    assert [one.clause for one in Answer.visible_to(lab.technician)] == ["17025/6.3"]
    pages = [audit.url(page) for page in ("detail", "checklist", "history")]
    pages += [f"{audit.url('history')}?on={today()}", "/audits/findings/", Action.objects.get().get_absolute_url()]
    routes = ["audit-answers/", "findings/", "actions/", f"audits/{audit.pk}/history/"]

    def seen(name):
        client, api = lab.browser(name), lab.api(name)
        answers = [*map(client.get, pages), *(api.get(f"/api/v1/{route}") for route in routes)]
        assert {answer.status_code for answer in answers} == {200}
        return [secret in answer.text for answer in answers]

    assert not any(seen("technician"))
    assert seen("quality") == [True] * 5 + [False, True, True, False, True]
    assert lab.browser("technician").get(finding.get_absolute_url()).status_code == 404


def test_a_participants_name_hides_a_finding_also_once_it_is_edited_out(lab):
    Small(lab)
    audit = audits.start(lab.auditor, plan_audit(lab.cast, ["17025/8.4"]))
    given = {"audit": audit, "title": "A file is missing", "clause": "17025/8.4", "grade": "observation"}
    named, plain = (
        audits.save_finding(lab.auditor, Finding(), given | {"evidence": text})
        for text in ("That of the third laboratory, code 3.", f"That of {lab.customer3.organisation}.")
    )
    assert list(Finding.visible_to(lab.technician)) == [plain]
    audits.save_finding(lab.auditor, named, {"evidence": "A laboratory's."}, reason="It named one")
    assert list(Finding.visible_to(lab.technician)) == [plain] and Finding.visible_to(lab.quality).count() == 2
