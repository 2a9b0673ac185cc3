"""Requirements, supervision, monitoring, reading, undertakings and conflicts of interest."""

import datetime as dt

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from audits.models import Review
from audits.services.readiness import Readiness
from audits.services.reviews import inputs_of
from audits.services.walks.personnel import personnel_stations
from calibration.models import Job, Procedure, Supervision
from calibration.services import review
from calibration.services.bench import Bench
from calibration.services.cautions import cautions
from calibration.services.practice import practice_matrix
from calibration.services.supervision import countersign, save_supervision
from calibration.services.technical_records import TechnicalRecords, worked_on
from complaints.models import Complaint
from complaints.services.intake import save_complaint
from laboratory.models import Authorisation, Conflict, Document, Laboratory, Rule, Undertaking, today
from laboratory.services.authorisations import save_authorisation
from laboratory.services.documents import DOCUMENTS, save_document
from laboratory.services.impartiality import safeguard, save_conflict, sign_undertaking, signers
from laboratory.services.laboratory import decide_rules
from lims import reminders
from lims.demo import competence
from lims.demo.people import PASSWORD
from records.errors import Refused
from tests.laboratory.personnel import monitor, require, step, train
from tests.reading import page_text, send

DAY = dt.timedelta(days=1)


def cautioned(job):
    return " ".join(map(str, cautions(Bench(Job.objects.get(pk=job.pk)))))


def audited(certificate):
    stations = personnel_stations(TechnicalRecords(certificate))
    return {str(one.text): one.standing for station in stations for one in station.evidence}


def listed(lab, key):
    return [row.label for row in Readiness(lab.quality).figures[key].listed]


def approved(lab, document, **values):
    return DOCUMENTS.approve(lab.quality, save_document(lab.quality, document, values), password=PASSWORD)


def revised(lab, document):
    DOCUMENTS.revise(lab.quality, document, reason="Shorter")
    return approved(lab, Document.objects.get(previous=document))


def test_a_trainee_works_under_a_supervisor_and_is_then_authorised(lab):
    require(lab, "Practice", kind="supervised", jobs=1)
    job = competence.supervised_job(lab.cast, lab.equipment)
    trainee, supervision = job.operator, job.supervisions.get()
    grant = {"person": trainee, "acts": ["calibrate"], "valid_from": today(), "evidence": "E"}
    assert "without an authorisation" not in cautioned(job)
    assert review.took_part(lab.technician, job)
    assert lab.technician.pk in worked_on(job)
    assert f"Awaiting your countersignature Job Item Customer Date of receipt {job}" in page_text(
        lab.browser("technician").get("/")
    )
    with pytest.raises(Refused, match="Only Demo Technician"):
        countersign(trainee, supervision, outcome="satisfactory", password=PASSWORD)
    countersign(lab.technician, supervision, outcome="satisfactory", password=PASSWORD)
    review.submit(trainee, review.send_back(lab.signatory, job, comment="Look again"))
    with pytest.raises(Refused, match="has not yet countersigned"):
        review.approve(lab.signatory, job, password=PASSWORD)
    with pytest.raises(ValidationError, match="Supervised jobs: 0 of 1"):
        save_authorisation(lab.quality, Authorisation(), grant)

    certificate = competence.finish_supervised_job(lab.cast, job).certificates.get()
    assert [(str(one.text)[:58], one.standing) for one in TechnicalRecords(certificate).operator()] == [
        ("Demo Trainee worked under Demo Technician, who countersign", "conforms"),
        ("Demo Technician was authorised for “Calibrate and test” on", "conforms"),
    ]
    with pytest.raises(Refused, match="only while the job is at the bench"):
        save_supervision(lab.quality, supervision, {"is_void": True}, reason="R")
    with pytest.raises(ValidationError, match="0 of 1"):
        save_authorisation(lab.quality, Authorisation(), grant | {"valid_from": today() - DAY})
    assert save_authorisation(lab.quality, Authorisation(), grant).citations.get().cited == supervision


def test_a_supervisor_must_be_authorised_and_cannot_approve(lab):
    job = lab.direct_job()
    for supervisor, cause in ((lab.technician, "themselves"), (lab.signatory, "no authorisation")):
        with pytest.raises(ValidationError, match=cause):
            save_supervision(lab.technician, Supervision(), {"job": job, "supervisor": supervisor})
    authorisation = lab.authorise("signatory", "calibrate")
    mate = lab.direct_job(code="DT-2", run=job)
    given = {"job": job.pk, "supervisor": lab.signatory.pk}
    assert [lab.api("technician").post("/api/v1/supervised-jobs/", given).status_code for _ in "12"] == [201, 400]
    assert review.took_part(lab.signatory, mate)
    save_supervision(lab.quality, mate.supervisions.get(), {"is_void": True}, reason="Not this one")
    assert not review.took_part(lab.signatory, mate)
    save_authorisation(lab.admin, authorisation, {"valid_until": today() - DAY}, reason="Ended")
    with pytest.raises(Refused, match="Demo Signatory has no authorisation"):
        lab.submit(job)


def test_lapsed_training_and_failed_monitoring_caution_and_do_not_block(lab):
    job = lab.direct_job()
    before = cautioned(job)
    course = require(lab)
    training = train(lab, lab.technician, course, valid_until=today() - DAY)
    train(lab, lab.technician, course, outcome="unsatisfactory")
    monitor(lab, lab.technician, "unsatisfactory", job=job)
    assert f"“Course”: The training lapsed on {today() - DAY}" in cautioned(job)
    assert "was unsatisfactory" in cautioned(job)
    assert listed(lab, "requirements") == listed(lab, "monitoring") == ["Demo Technician"]
    assert (training.valid_until, "Demo Technician: Course") in [
        (d.day, d.what) for d in reminders.due_for(lab.quality, today())
    ]
    assert sorted(audited(lab.issue(job)).values()) == ["finding", "judgement"]
    with pytest.raises(ValidationError, match="No training is on record"):
        lab.authorise("quality", "calibrate")
    decide_rules(lab.admin, Laboratory.current(), {Rule.COMPETENCE_REQUIREMENTS: False}, reason="Later")
    assert not lab.authorise("quality", "calibrate").citations.exists()

    given = {"person": lab.technician.pk, "title": "Again", "completed_on": today(), "requirements": [course.pk]}
    assert lab.api("quality").post("/api/v1/trainings/", given).status_code == 201
    monitor(lab, lab.technician)
    assert cautioned(job) == before
    with pytest.raises(ValidationError, match="your own monitoring"):
        monitor(lab, lab.signatory)
    with pytest.raises(ValidationError, match="no part in this job"):
        monitor(lab, lab.auditor, job=job)


def test_the_matrix_counts_a_year_from_the_last_job(lab):
    def on(day):
        (one,) = practice_matrix(day)
        return one.last_job_on, one.is_out_of_practice, len(one.unmet)

    job = lab.direct_job()
    assert on(today())[0] is None
    lab.submit(job)
    require(lab, kind="monitoring", months=12)
    monitor(lab, lab.technician)
    assert on(today() + 364 * DAY) == (today(), False, 0)
    assert on(today() + 367 * DAY) == (today(), True, 1)
    (row,) = lab.api("auditor").get("/api/v1/competence-monitoring/matrix/").json()
    assert (row["name"], row["procedure_code"], row["failed_monitoring"]) == ("Demo Technician", "PC-01", None)


def test_a_new_revision_is_on_the_home_page_until_it_is_read(lab):
    technician = lab.browser("technician")
    first = approved(lab, Document(), code="QM", title="Manual", category="manual", location="Shelf")
    assert "To read" not in page_text(technician.get("/"))
    second = revised(lab, first)
    assert "Read QM rev. 2, “Manual”" in page_text(technician.get("/"))
    assert "Read QM" not in page_text(lab.browser("quality").get("/"))  # who approved it
    assert [
        len(reminders._notified(lab.auditor, today() + days * DAY))
        - len(reminders._tasks(lab.auditor, today() + days * DAY))
        for days in (13, 16)
    ] == [0, 1]
    send(technician, second.url("acknowledge"))
    assert "To read" not in page_text(technician.get("/"))
    assert len(lab.api("auditor").get("/api/v1/acknowledgements/unread/").json()) == 4
    revised(lab, second)
    assert "Read QM rev. 3" in page_text(technician.get("/"))


def test_required_reading_and_undertakings_bind_only_once_set_up(lab):
    job, procedure = lab.direct_job(), Procedure.objects.get(code="PC-01")
    sign_undertaking(lab.technician, PASSWORD)
    assert review.submit.all_obstacles(lab.technician, job) == []
    step("require-reading")(lab.quality, procedure)
    terms = approved(lab, Document(), code="U", title="Terms", category="undertaking", location="Shelf")
    with pytest.raises(Refused, match=r"not confirmed reading PC-01 rev\. 1.*no current undertaking"):
        lab.submit(job)
    with pytest.raises(ValidationError, match="not your password"):
        sign_undertaking(lab.technician, "wrong")
    with pytest.raises(Refused, match="terms have changed"):
        sign_undertaking(lab.technician, PASSWORD, [])
    send(lab.browser("technician"), "/undertakings/sign/", password=PASSWORD)
    assert "I accept the terms of U rev. 1" in Undertaking.objects.first().wording
    assert [signers([lab.technician], today() + days * DAY)[0].is_current for days in (364, 367)] == [True, False]
    step("acknowledge")(lab.technician, procedure)
    job = lab.submit(job)
    with pytest.raises(Refused, match=r"Demo Signatory has not confirmed.*Demo Signatory has no current"):
        review.approve(lab.signatory, job, password=PASSWORD)
    rules = dict.fromkeys([Rule.REQUIRED_READING, Rule.SIGNED_UNDERTAKINGS], False)
    decide_rules(lab.admin, Laboratory.current(), rules, reason="Later")
    certificate = review.approve(lab.signatory, job, password=PASSWORD).certificates.get()
    revised(lab, terms)
    assert not signers([lab.technician], today())[0].is_current
    assert sorted((text.split()[1], standing) for text, standing in audited(certificate).items()) == [
        *[("Signatory", "finding")] * 2,
        *[("Technician", "conforms")] * 2,
    ]


def test_a_conflict_cautions_on_that_customers_jobs_and_complaints_alone(lab):
    job, other = lab.direct_job(), lab.direct_job("dairy", "DT-2")
    given = {"customer": job.customer, "description": "A relative"}
    with pytest.raises(ValidationError, match="only your own"):
        save_conflict(lab.technician, Conflict(), given | {"person": lab.signatory})
    conflict, managers = (save_conflict(one, Conflict(), given) for one in (lab.technician, lab.quality))
    assert "Demo Technician has a part in this, and a declared conflict" in cautioned(job)
    assert "Demo Quality has a declared conflict" in cautioned(job)
    assert "conflict" not in cautioned(other)
    with pytest.raises(PermissionDenied):
        save_conflict(lab.technician, conflict, {"is_void": True}, reason="R")
    with pytest.raises(Refused, match="your own"):
        save_conflict(lab.quality, managers, {"is_void": True}, reason="R")
    certificate = lab.issue(job)
    assert sorted(audited(certificate).values()) == ["conforms", "finding"]
    assert len(listed(lab, "conflicts")) == 2
    safeguard(lab.quality, conflict, safeguards="Checked twice")
    assert sorted(audited(certificate).values()) == ["conforms", "judgement"]
    complaint = save_complaint(lab.customer, Complaint(), {"title": "T", "description": "D"})
    assert "Safeguards: Checked twice" in page_text(lab.browser("quality").get(complaint.get_absolute_url()))
    assert "conflict" not in page_text(lab.browser("customer").get(complaint.get_absolute_url()))


def test_the_demo_story_reaches_the_management_review(lab):
    lab.authorise("quality", "calibrate")
    competence.sign_and_read(lab.cast)
    competence.set_requirements(lab.cast, today() + 25 * DAY)
    competence.declare_conflict(lab.cast)
    assert listed(lab, "requirements") == ["Demo Quality"] * 2
    said = " ".join(
        str(one.text)
        for own in inputs_of(Review(since=today(), until=today(), held_on=today())).values()
        for one in own
    )
    assert "Training records: 2. Supervised jobs: 0. Monitoring records: 1" in said
    assert "undertaking: 0. Conflicts of interest now: 1, of which without safeguards: 0" in said
