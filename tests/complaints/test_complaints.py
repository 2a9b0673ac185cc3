import datetime as dt

import pytest
from django.core import mail
from django.core.exceptions import PermissionDenied, ValidationError
from django.test import Client

from complaints.models import Complaint, Letter
from complaints.services import actions, handling
from complaints.services.intake import save_complaint
from complaints.services.involvement import involved
from laboratory.models import Laboratory, User, today
from laboratory.services.people import save_person
from lims.demo import cases
from lims.demo.people import PASSWORD
from lims.reminders import due_for
from proficiency.services import rounds
from records.errors import Refused
from records.models import Notice
from records.services.editing import save_record
from records.services.printing import stored_pdf
from records.services.work import perform_queued
from tests.complaints.stories import ANALYSIS, Thermometer, complain, planned_action
from tests.proficiency.small import Small, ago
from tests.reading import page_text, pdf_text, send


def days(count):
    return today() + dt.timedelta(count)


def test_a_justified_complaint_goes_through_every_gate_and_keeps_its_secrets(lab):
    complaint = cases.take_up(lab.cast, complain(lab, Thermometer(lab).calibrate()))
    assert (complaint.owner, complaint.due_on) == (lab.quality, days(30))
    with pytest.raises(ValidationError, match="record the root cause"):
        handling.propose(lab.quality, complaint, finding="justified", outcome="O")
    save_complaint(lab.quality, complaint, ANALYSIS | {"root_cause": "SECRET root"})
    handling.add_note(lab.technician, complaint, text="SECRET note")
    handling.add_message(lab.customer3, complaint, text="Any news?")
    handling.propose(lab.quality, complaint, finding="justified", outcome="SECRET draft")
    handling.send_back(lab.admin, complaint, comment="SECRET comment")
    handling.propose(lab.quality, complaint, finding="partly", outcome="We will recalibrate.")
    assert involved(complaint) == [lab.signatory, lab.technician]
    with pytest.raises(Refused, match="You had a part in the work"):
        handling.approve(lab.signatory, complaint, password=PASSWORD)
    handling.approve(lab.quality, complaint, password=PASSWORD)

    def seen():
        browser, api = lab.browser("customer3"), lab.api("customer3")
        pages = [browser.get(url) for url in (complaint.url("detail"), "/complaints/", "/complaints/?export=xlsx", "/")]
        answers = [api.get(f"/api/v1/{name}/") for name in ("complaints", "letters", "notices")]
        assert {answer.status_code for answer in pages + answers} == {200}
        assert api.get("/api/v1/search/?q=SECRET").json() == []
        return " ".join(answer.content.decode(errors="ignore") for answer in pages + answers)

    assert "Any news?" in seen()
    assert not any(word in seen() for word in ("SECRET", "recalibrate", "artly"))
    with pytest.raises(Refused, match="needs an action that is planned"):
        handling.reply(lab.quality, complaint)
    action = planned_action(lab, complaint, title="SECRET action")
    handling.reply(lab.quality, complaint)
    assert "Partly justified" in seen() and "We will recalibrate." in seen() and "SECRET" not in seen()
    with pytest.raises(Refused, match=f"{action} is still open"):
        handling.verify(lab.quality, complaint, comment="C")
    actions.verify(lab.quality, actions.complete(lab.technician, action, comment="C", check_on=today()), comment="C")
    assert f"{complaint}: Check the effectiveness" in [due.what for due in due_for(lab.quality, today())]
    closed = cases.close(lab.cast, complaint, "SECRET check")
    assert closed.closed_on == today() and "SECRET" not in seen()
    assert [letter.kind for letter in closed.letters.order_by("pk")] == ["acknowledgement", "outcome", "closure"]
    assert "SECRET draft" in page_text(lab.browser("quality").get(complaint.url("history")))
    for url in (complaint.url("detail"), closed.letters.first().url("detail")):
        assert lab.browser("customer").get(url).status_code == 404

    reopened = handling.reopen(lab.quality, closed, reason="They disagree")
    assert (reopened.state, reopened.closed_on, reopened.due_on) == ("investigation", None, days(30))


def test_a_small_laboratory_names_an_outside_reviewer_and_no_setting_waives_it(lab):
    save_record(lab.admin, Laboratory.current(), {"second_person_required": False})
    given = {"title": "Rude", "description": "D", "contact_name": "A caller", "person": lab.quality}
    complaint = save_complaint(lab.technician, Complaint(), given)
    cases.take_up(lab.cast, save_complaint(lab.quality, complaint, {"person": None}))
    handling.propose(lab.quality, complaint, finding="unjustified", outcome="O")
    with pytest.raises(Refused, match="You had a part"):
        handling.approve(lab.quality, complaint, password=PASSWORD)
    with pytest.raises(ValidationError, match="That person had a part"):
        handling.approve_from_outside(
            lab.quality, complaint, reviewer="Quality (démo), us", comment="C", password=PASSWORD
        )
    outside = {"reviewer": "A consultant", "comment": "C", "password": PASSWORD}
    with pytest.raises(ValidationError, match=r"could approve it: .*Demo Signatory"):
        handling.approve_from_outside(lab.quality, complaint, **outside)
    done = handling.approve_from_outside(lab.quality, complaint, why_outside="All are away", **outside)
    assert (done.state, done.outside_reviewer) == ("action", "A consultant")


def test_someone_without_an_account_gets_the_letters_by_e_mail_in_their_language(lab, settings):
    settings.LIMS_URL = "https://lims.example.org"
    settings.EMAIL_HOST = "mail.example.org"
    given = {"title": "Ruido", "description": "D", "contact_name": "Un vecino", "email": "vecino@example.com"}
    complaint = save_complaint(lab.quality, Complaint(), given | {"language": "es", "received_on": ago(2)})
    assert complaint.due_on == days(Laboratory.current().acknowledge_days - 2)
    handling.acknowledge(lab.quality, complaint, text="Lo sentimos <b>.")
    perform_queued()
    (message,) = [one for one in mail.outbox if one.to == ["vecino@example.com"]]
    assert message.subject == f"Queja {complaint}: Acuse de recibo"
    assert message.attachments[0][1] == stored_pdf(Letter.objects.get())
    text = pdf_text(message.attachments[0][1])
    assert "Un vecino" in text and "Lo sentimos <b>." in text and "/complaints/procedure/" in text
    with pytest.raises(ValidationError, match="ten years"):
        handling.report_progress(lab.quality, complaint, text="T", reply_by=ago(1))
    assert handling.report_progress(lab.quality, complaint, text="T", reply_by=days(60)).due_on == days(60)
    assert handling.disclaim(lab.quality, complaint, outcome="No es nuestro.").finding == "not_ours"


def test_deadlines_reach_the_owner_ahead_and_the_quality_manager_when_late(lab):
    complaint = save_complaint(lab.quality, complain(lab), {"owner": lab.signatory})
    assert Notice.objects.filter(recipient=lab.signatory, subject__contains="in charge").exists()

    def reminded(day):
        return [
            p.username for p in (lab.signatory, lab.quality) if any(complaint.number in d.what for d in due_for(p, day))
        ]

    assert reminded(complaint.due_on) == ["signatory"]
    assert reminded(complaint.due_on + dt.timedelta(1)) == ["signatory", "quality"]


def test_a_portal_can_only_complain_for_itself(lab):
    other = lab.issue(lab.direct_job())
    api, given = lab.api("customer3"), {"title": "T", "description": "D"}
    for extra in (
        {"certificate": other.pk},
        {"organisation": other.customer_id},
        {"owner": lab.admin.pk},
        {"kind": "appeal"},
    ):
        assert api.post("/api/v1/complaints/", given | extra).status_code == 400
    made = api.post("/api/v1/complaints/", given).json()
    assert Complaint.objects.get().organisation == lab.customer3.organisation and "owner" not in made
    assert api.patch(made["url"], {"title": "Other"}).status_code == 403
    with pytest.raises(PermissionDenied):
        save_complaint(lab.technician, Complaint.objects.get(), {"title": "Other"})
    for values, error in (
        ({"certificate": other}, "another customer's"),
        ({"organisation": other.customer}, "no longer"),
    ):
        with pytest.raises(ValidationError, match=error):
            save_complaint(lab.quality, Complaint.objects.get(), values)
    send(lab.browser("quality"), f"/complaints/new/?certificate={other.pk}", **given)
    assert Complaint.objects.get(certificate=other).organisation == other.customer
    assert "We acknowledge it" in page_text(Client().get("/complaints/procedure/"))


def test_an_appeal_holds_up_the_final_report_and_is_hidden_from_those_outside_the_round(lab):
    small = Small(lab).published()
    colleague = {"username": "buyer", "name": "B", "roles": ["customer"], "organisation": small.b.organisation}
    buyer = save_person(lab.admin, User(password=lab.admin.password), colleague)
    given = {"kind": "appeal", "round": small.round.pk, "title": "T", "description": "Wrong sign"}
    assert lab.api("participant2").post("/api/v1/complaints/", given).status_code == 201
    appeal = cases.take_up(lab.cast, Complaint.objects.get())
    assert (appeal.participant, appeal.remark.text) == (small.b, "Wrong sign")
    with pytest.raises(Refused, match="Answer “Appeal"):
        small.take(rounds.publish_final, reason="Early")
    action = planned_action(lab, appeal, owner=lab.coordinator)
    for person in (lab.technician, lab.participant, buyer):
        assert not any(model.visible_to(person).exists() for model in (Complaint, Letter, type(action)))
    assert involved(appeal) == [lab.coordinator, lab.signatory]
    cases.answer(lab.cast, appeal, "unjustified", "The protocol asked for corrections.")
    assert "The protocol asked for corrections." in page_text(lab.browser("participant2").get(small.b.url("detail")))
    small.take(rounds.publish_final, reason="Early")
