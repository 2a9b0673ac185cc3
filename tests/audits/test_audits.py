import datetime as dt

import pytest
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.db.models import QuerySet
from django.test import Client

from audits.clauses import CLAUSES
from audits.models import Checklist, Failure, Finding, Review
from audits.models.oversight import TOPICS
from audits.services import audits, failures, reviews
from audits.services.programme import programme
from audits.services.readiness import Readiness
from calibration.services.certificates import PRINTER
from complaints.models import Action
from complaints.services import actions
from laboratory.models import Organisation, ScopeEntry, User, today
from laboratory.services.people import save_person
from lims.demo.oversight import plan_audit
from lims.demo.people import PASSWORD
from records import clock
from records.errors import Refused
from records.models import Notice
from records.services.editing import save_record
from records.services.printing import stored_pdf
from records.services.work import perform_queued
from tests.audits.test_vertical import force
from tests.complaints.stories import complain, issue, planned_action
from tests.instruments.test_upkeep import plan_check
from tests.proficiency.small import ago, on
from tests.reading import form_values, page_text, pdf_text, send


def add_assessor(lab, last_day):
    values = {"username": "assessor", "name": "A", "roles": ["assessor"], "access_until": last_day}
    lab.cast.people["assessor"] = save_person(lab.admin, User(password=lab.admin.password), values)
    return lab.assessor


def test_a_new_laboratory_has_questions_on_every_clause_in_both_languages(lab):
    rows = [row for checklist in Checklist.objects.all() for row in checklist.questions]
    assert {row["clause"] for row in rows} == set(CLAUSES)
    assert all(row["question_es"].startswith("¿") for row in rows)


def test_nobody_audits_their_own_work(lab):
    job, quality = lab.direct_job(), [lab.quality.pk]
    force(job, operator_id=lab.auditor.pk)
    job.refresh_from_db()
    for clauses, values, words in (
        (["17025/7.2", "17025/6.3"], {"auditors": quality}, r"own work under: 17025 §7.2 Methods\."),
        (["17025/6.3"], {"auditee": lab.auditor}, "answers for the area"),
        (["17025/6.3"], {"witnessed_job": job}, "a part in the job"),
        (["17025/6.3"], {"auditors": [lab.technician.pk]}, "neither the auditor's role"),
        (["17025/6.3"], {"auditors": []}, "required"),
    ):
        with pytest.raises(ValidationError, match=words):
            plan_audit(lab.cast, clauses, **values)
    with pytest.raises(Refused, match="Only an auditor of"):
        audits.start(lab.quality, plan_audit(lab.cast, ["17025/7.2"]))


def test_an_audit_goes_from_its_checklist_through_findings_to_closure_and_covers_the_programme(lab):
    line, browser = ScopeEntry.objects.first(), lab.browser("auditor")

    def standings(day):
        return {one.clause or one.scope_entry: one.standing for one in programme(day) if one.standing != "gap"}

    audit = plan_audit(lab.cast, ["17025/6.4"], scope_entries=[line.pk])
    assert standings(today()) == {"17025/6.4": "planned", line.pk: "planned"}
    first, second = audits.start(lab.auditor, audit).answers.all()
    force(Checklist.objects.first(), questions=[])
    url, opened = audit.url("checklist"), form_values(browser.get(audit.url("checklist")))
    blank = {name: value for name, value in opened.items() if not name.startswith("result-")}
    assert "Say what you saw" in page_text(browser.post(url, blank | {f"result-{first.pk}": "conforms"}))
    for answer, result in ((first, "conforms"), (second, "finding")):  # from two pages that were open at once
        assert (
            browser.post(url, blank | {f"result-{answer.pk}": result, f"evidence-{answer.pk}": "Seen"}).status_code
            == 302
        )
    with pytest.raises(Refused, match="shows a finding under 17025 §6"):
        audits.report(lab.auditor, audit, conclusions="C", password=PASSWORD)
    send(browser, f"/audits/findings/new/?answer={second.pk}", title="Late checks", grade="observation")
    assert not Action.objects.exists()
    finding = audits.save_finding(lab.auditor, Finding.objects.get(), {"grade": "major"}, reason="Worse")
    action = Action.arising_from(finding).get()
    assert (action.owner, action.title, action.description) == (lab.signatory, "Late checks", "Seen")

    audits.report(lab.auditor, audit, conclusions="Mostly sound", password=PASSWORD)
    assert Notice.objects.filter(recipient=lab.quality, text="Mostly sound").exists()
    with pytest.raises(Refused, match="audit is over"):
        audits.save_answer(lab.auditor, first, {"result": "finding"})
    assert set(standings(today() + dt.timedelta(364)).values()) == {"covered"} and not standings(
        today() + dt.timedelta(367)
    )
    with pytest.raises(Refused, match=f"{finding} is still open"):
        audits.close(lab.auditor, audit)
    actions.cancel(lab.quality, action, reason="R")
    with pytest.raises(Refused, match="needs a corrective action that has worked"):
        audits.close_finding(lab.auditor, finding, comment="C")
    done = actions.complete(lab.technician, planned_action(lab, finding), comment="C", check_on=today())
    actions.verify(lab.auditor, done, comment="C")
    audits.close_finding(lab.auditor, finding, comment="C")
    perform_queued()
    text = pdf_text(stored_pdf(audits.close(lab.auditor, audit)))
    assert all(
        words in text for words in ("Mostly sound", "Major nonconformity", "identified, in date", "Demo Auditor")
    )


def test_whoever_answers_for_the_area_cannot_steer_its_audit(lab):
    audit = audits.start(lab.auditor, plan_audit(lab.cast, ["17025/6.3"], auditee=lab.quality, outside_auditors="O"))
    found = {"audit": audit, "title": "T", "clause": "17025/6.3", "grade": "observation", "evidence": "E"}
    finding = audits.save_finding(lab.auditor, Finding(), found)
    for attempt in (
        lambda: audits.save_audit(lab.quality, audit, {"auditors": []}, reason="R"),
        lambda: audits.save_finding(lab.quality, finding, {"grade": "opportunity"}, reason="R"),
        lambda: audits.close_finding(lab.quality, finding, comment="C"),
    ):
        with pytest.raises(Refused, match="You answer for the area"):
            attempt()
    plan_audit(lab.cast, ["17025/6.4"], day=ago(-400))
    assert [one.clause for one in programme(today()) if one.standing == "planned"] == ["17025/6.3"]


def test_an_assessors_access_ends_by_itself(lab):
    with pytest.raises(ValidationError, match="access_until"):
        add_assessor(lab, None)
    add_assessor(lab, today())
    browser, api = lab.browser("assessor"), lab.api("assessor")
    assert [browser.get("/jobs/").status_code, api.get("/api/v1/jobs/").status_code] == [200, 200]
    with clock.as_of(clock.now() + dt.timedelta(1, 3600)):
        assert [browser.get("/jobs/").status_code, api.get("/api/v1/jobs/").status_code] == [302, 401]
        assert Client().post("/sign-in/", {"username": "assessor", "password": PASSWORD}).status_code == 200


def test_a_record_reads_as_it_stood_on_a_day(lab):
    with on(9):
        customer = save_record(lab.admin, Organisation(), {"name": "First name", "address": "Kept"})
    with on(5):
        save_record(lab.admin, customer, {"name": "Second name"})

    def stood(days_ago):
        found = lab.api("auditor").get(f"/api/v1/organisations/{customer.pk}/history/?on={ago(days_ago)}").json()
        return [one["new"] for event in found["results"] for one in event["differences"]][:2]

    assert [stood(days) for days in (10, 6, 5)] == [[], ["First name", "Kept"], ["Second name", "Kept"]]
    assert "Name First name Address Kept" in page_text(
        lab.browser("auditor").get(f"{customer.url('history')}?on={ago(6)}")
    )
    assert lab.api("auditor").get(f"/api/v1/organisations/{customer.pk}/history/?on=soon").status_code == 400


def test_the_dashboard_counts_what_its_lists_show(lab, monkeypatch):
    plan_check(lab, first_due=ago(3))
    force(lab.technician.authorisations.get(), valid_until=ago(1))
    lab.authorise("technician", "calibrate")
    force(complain(lab), received_on=ago(45), acknowledge_by=ago(40))
    certificate = issue(lab, lab.direct_job(received_on=ago(6)))
    with monkeypatch.context() as broken:
        broken.setattr(PRINTER, "make", lambda record: 1 / 0)
        perform_queued()

    def counts():
        return {key: len(one.listed) for key, one in Readiness(lab.quality).figures.items() if one.listed}

    expected = {"checks": 1, "authorisations": 1, "late-cases": 1, "complaints-older": 1, "failures": 1, "trail": 1}
    # Shown, and no gap until it keeps such records: three lines of the scope, six staff and five standards.
    expected |= {"cmc-budgets": 3, "undertakings": 6, "unregistered-suppliers": 5}
    expected |= {"backups": 1, "retention": 1, "unvalidated": 1}
    assert counts() == expected | {"audit-gaps": 26 + 3, "participation-gaps": 3, "review": 1}
    assert [(month.issued, month.median_days) for month in Readiness(lab.quality).months()[-2:]] == [(0, None), (1, 6)]
    browser = lab.browser("quality")
    assert "Not yet. Areas in which an assessor would raise something: 8." in page_text(browser.get("/readiness/"))
    assert "PRT-01" in page_text(browser.get("/readiness/checks/"))
    assert certificate.number not in page_text(lab.browser("coordinator").get("/readiness/failures/"))

    failure = Failure.objects.get()
    assert "ZeroDivisionError" in failure.description
    failures.retry(lab.quality, failure)
    save_record(lab.quality, failure, {"action_taken": "Started again"})
    browser.post("/readiness/verify/")
    perform_queued()
    certificate.refresh_from_db()
    assert certificate.pdf and not {"failures", "trail"} & set(counts())
    QuerySet(Organisation).update(phone="Forged")
    with pytest.raises(Exception, match="not intact"):
        call_command("verify")
    assert "was altered: phone" in page_text(browser.get("/readiness/trail/"))


def test_a_management_review_freezes_its_periods_figures_and_prints_its_actions(lab):
    issue(lab, lab.direct_job(received_on=ago(4)))
    complain(lab), force(complain(lab), received_on=ago(50))
    review = reviews.save_review(lab.quality, Review(), {"since": ago(30), "until": today()})
    with pytest.raises(Refused, match="Attendees; Changes in and around"):
        reviews.approve(lab.signatory, review, password=PASSWORD)
    said = {key: f"Said of {key}" for key, topic in TOPICS.items() if not topic.is_from_records}
    send(lab.browser("quality"), review.url("edit"), attendees="All", **said)
    action = planned_action(lab, review, kind="improvement")
    approved = reviews.approve(lab.signatory, review, password=PASSWORD)
    complain(lab)
    assert len(TOPICS) == 15 + 4
    for text in (
        pdf_text(reviews.PRINTER.make(approved)),
        page_text(lab.browser("technician").get(review.url("detail"))),
    ):
        for words in ("Complaints and appeals: 1.", "receipt to certificate: 4.", "Said of on_change", action.number):
            assert words in text
