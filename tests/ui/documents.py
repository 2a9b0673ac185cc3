"""One PDF of every kind, from the test laboratory."""

from audits.models import Review, VerticalAudit
from audits.models.oversight import TOPICS
from audits.services import audits, reviews, vertical
from calibration.models import ItemTest, ItemTestReport
from calibration.services import amendments, item_tests
from complaints.models import Complaint
from complaints.services.intake import save_complaint
from laboratory.models import Laboratory, today
from lims.demo import cases
from lims.demo.oversight import plan_audit
from lims.demo.people import PASSWORD
from lims.validation.services import start_validation
from proficiency.services import rounds
from records.services.printing import stored_pdf
from records.services.work import perform_queued
from tests.calibration.test_requests import received
from tests.proficiency.small import Small
from tests.reading import send


def _oversight(lab, certificate):
    audit = audits.start(lab.auditor, plan_audit(lab.cast, ["17025/6.3"]))
    for answer in audit.answers.all():
        audits.save_answer(lab.auditor, answer, {"result": "conforms", "evidence": "Seen"})
    review = reviews.save_review(lab.quality, Review(), {"since": today(), "until": today()})
    said = {key: "Said" for key, topic in TOPICS.items() if not topic.is_from_records}
    send(lab.browser("quality"), review.url("edit"), attendees="All", **said)
    complaint = save_complaint(lab.customer, Complaint(), {"title": "T", "description": "D"})
    return [
        audits.report(lab.auditor, audit, conclusions="Sound", password=PASSWORD),
        reviews.approve(lab.signatory, review, password=PASSWORD),
        vertical.save_vertical_audit(lab.auditor, VerticalAudit(), {"certificate": certificate}),
        cases.take_up(lab.cast, complaint).letters.get(),
        start_validation(lab.quality),
    ]


def every_document(lab):
    """By name. That of a kept one begins with its model's."""
    found, client = {}, lab.browser("quality")

    def fetch(name, url, client=client):
        response = client.get(url)
        assert response["Content-Type"] == "application/pdf", name
        found[name] = response.content

    job = lab.measured_job(language="both", with_budget=True)
    fetch("draft", job.url("draft"))
    certificate = lab.issue(job)
    fetch("label", certificate.url("label"))
    fetch("equipment-label", lab.equipment["PRT-01"].url("label"))
    fetch("preview", Laboratory.current().url("preview"))

    tested = {"item": job.item, "tolerance_class": "B", "tested_on": today(), "equipment": "E"}
    report = item_tests.save_report(lab.technician, ItemTestReport(), tested)
    item_tests.save_test(lab.technician, ItemTest(), {"report": report, "test": "response", "value": "1"})
    fetch("draft-report", report.url("draft"))

    small = Small(lab).published()
    fetch("round-preview", f"{small.round.url('preview')}?kind=final")
    fetch("receipt", small.a.submissions.get().url("receipt"), lab.browser("participant"))
    small.take(rounds.publish_final, reason="Early")

    withdrawn = lab.issue(lab.direct_job())
    kept = [
        certificate,
        withdrawn,
        item_tests.approve(lab.signatory, report, password=PASSWORD),
        *_oversight(lab, certificate),
        amendments.withdraw(lab.quality, withdrawn, reason="R", password=PASSWORD).withdrawal,
        received(lab).offers.get(),
        *small.round.documents.all(),
    ]
    perform_queued()
    for record in kept:
        record.refresh_from_db()
        found[f"{record._meta.model_name}-{record}"] = stored_pdf(record)
    return found
