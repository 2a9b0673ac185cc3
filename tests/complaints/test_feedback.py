import datetime as dt

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from audits.models import Review
from audits.models.oversight import TOPICS
from audits.services import reviews
from audits.services.readiness import Readiness
from audits.services.walks.feedback import feedback_on
from calibration.services.requests import handling
from complaints.models import Complaint, Feedback
from complaints.services import feedback, survey
from laboratory.models import today
from lims import reminders
from lims.demo import feedback as story
from lims.demo.feedback import answer
from proficiency.services import rounds
from records.errors import Refused
from records.models import Notice
from tests.calibration.test_requests import measured, received
from tests.proficiency.small import Small, ago, on
from tests.reading import page_text, send

API = "/api/v1/feedback/"


def test_a_request_is_rated_once_after_delivery_and_a_poor_answer_becomes_a_complaint(lab):
    request, portal = received(lab), lab.api("customer")
    assert survey.invitation(lab.customer) is None
    assert portal.post(API, {"request": request.pk, "overall": 5}).status_code == 409
    certificate = lab.issue(measured(lab, request.items.get().job))
    handling.dispatch(lab.technician, request, carrier="Van")
    assert portal.get(f"{API}invitation/").json() == {"request": request.pk, "certificate": None, "participant": None}
    assert "How did we do?" in page_text(lab.browser("customer").get("/"))
    for wrong in (
        {"overall": 6},
        {},
        {"overall": 4, "wants_reply": True},
        {"overall": 4, "certificate": certificate.pk},
    ):
        assert portal.post(API, {"request": request.pk, **wrong}).status_code == 400
    assert lab.api("customer2").post(API, {"request": request.pk, "overall": 1}).status_code == 400

    story._rate(lab.customer, (4, 2), story._PACKING)
    given = Feedback.objects.get()
    assert portal.post(API, {"certificate": certificate.pk, "overall": 5}).status_code == 409
    assert survey.invitation(lab.customer) is None
    assert [one.recipient for one in Notice.objects.filter(path=given.url("detail"))] == [lab.quality]
    assert [row.label for row in Readiness(lab.quality).figures["feedback"].listed] == [given.number]
    assert given.url("detail") in [one.url for one in reminders.due_for(lab.quality, today())]
    assert [one.standing for one in feedback_on(certificate)] == ["judgement"]
    assert lab.api("customer2").get(API).json()["count"] == 0
    assert lab.browser("customer2").get(given.url("detail")).status_code == 404

    with on(-2):
        story._take_up(lab.cast)
    complaint = Complaint.objects.get(feedback=given)
    assert (complaint.certificate, complaint.received_on, complaint.state) == (certificate, today(), "acknowledged")
    assert "Timeliness: 2 Poor" in complaint.description
    assert given.number in page_text(lab.browser("quality").get(complaint.url("detail")))
    assert not Readiness(lab.quality).figures["feedback"].listed
    assert Notice.objects.get(path=given.url("detail")).is_settled


def test_the_invitation_lapses_and_a_no_is_respected(lab):
    with on(90):
        job = lab.direct_job(code="DT-2")
        certificate = lab.issue(lab.direct_job())
    for days, offered in ((60, certificate), (59, None)):
        with on(days):
            assert survey.invitation(lab.customer) == offered
    with on(90):
        survey.decline(lab.customer)
    with on(1):
        second = lab.issue(job)
        assert survey.invitation(lab.customer) is None
    assert survey.invitation(lab.customer) == second
    assert lab.api("customer").post(f"{API}decline/").status_code == 204
    assert "How did we do?" not in page_text(lab.browser("customer").get("/"))
    assert "Give feedback" in page_text(lab.browser("customer").get(certificate.url("detail")))


def test_what_the_staff_note_down_neither_shows_in_the_portal_nor_silences_the_customer(lab):
    certificate = lab.issue(lab.direct_job())
    noted = answer(lab.signatory, certificate, (5,), "By telephone")
    assert not Feedback.visible_to(lab.customer).exists()
    own = answer(lab.customer, certificate, (1,))
    with pytest.raises(Refused):
        feedback.void(lab.quality, own, reason="Unwelcome")
    feedback.void(lab.quality, noted, reason="Another customer's")
    feedback.follow_up(lab.quality, own, text="INTERNAL")
    for client, url in ((lab.browser("customer"), own.url("detail")), (lab.api("customer"), API)):
        assert b"INTERNAL" not in client.get(url).content
    assert lab.api("quality").get(f"{API}trends/").json()[-1]["customers"]["overall"] == "1.0"


def test_a_participants_answer_is_hidden_from_those_who_may_not_know_it(lab):
    small = Small(lab).published()
    assert survey.invitation(lab.participant) is None
    small.take(rounds.publish_final, reason="All agree")
    assert survey.invitation(lab.participant) == small.a
    send(lab.browser("participant"), f"/complaints/feedback/new/?participant={small.a.pk}", overall="1", comment="Late")
    given = feedback.complain(lab.quality, Feedback.objects.get(), title="Late")
    review = reviews.save_review(lab.quality, Review(), {"since": ago(9), "until": today()})
    for name in ("technician", "participant2", "customer"):
        person = lab.cast.people[name]
        assert not Feedback.visible_to(person).exists()
        assert not given.complaint.is_visible_to(person)
    technician = lab.browser("technician")
    for url in ("/complaints/feedback/", "/complaints/feedback/trends/", "/search/?q=FB", review.url("detail")):
        text = page_text(technician.get(url))
        assert not any(secret in text for secret in (small.a.name, small.a.code, given.number))
    assert "Participants: answers, 1; poor, 1." in text
    quality = lab.browser("quality")
    with CaptureQueriesContext(connection) as queries:
        assert small.a.name in page_text(quality.get("/complaints/feedback/"))
    assert len(queries) <= 12


def test_the_review_has_figures_for_all_fifteen_inputs_and_the_period_before(lab):
    with on(10):
        jobs = [lab.direct_job(owner, f"DT-{n}") for n, owner in enumerate(("works", "dairy", "dairy", "services"))]
    for job, days, ratings in zip(jobs, (10, 9, 1, 0), ((2, 3), (5, 4), (4,), (5,)), strict=True):
        with on(days):
            answer(lab.quality, lab.issue(job), ratings)
    found = reviews.inputs_of(Review(since=ago(9), until=today(), held_on=today()))
    assert list(found) == list(TOPICS)[:15]
    text = " ".join(str(one.text) for said in found.values() for one in said)
    for words in (
        "Customers: answers, 3; poor, 0. Means out of 5: overall, 4.7; timeliness, 4.0; clarity, —;",
        "Customers, in the period before: answers, 1; poor, 1; overall mean, 2.0.",
        "Customers served: 2, of which new: 2. Served in the period before and not in this: 1.",
        f"from {ago(19)} to {ago(10)}: requests, 0; certificates, 1.",
        "Direct-reading thermometer: calibrations, 3; in the period before, 1.",
        "Operators: 1. Calibrations by the busiest: 3 of 3.",
    ):
        assert words in text
    for since, until in ((dt.date.min, dt.date.max), (dt.date.max,) * 2, (dt.date.min,) * 2):
        assert len(reviews.inputs_of(Review(since=since, until=until, held_on=today()))) == 15
