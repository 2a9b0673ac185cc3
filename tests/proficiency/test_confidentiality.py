"""Asks every route for every record, as a participant, and reads all that comes back."""

import io
import re
from itertools import product

import pytest
from django.apps import apps
from django.core import mail
from django.core.exceptions import ValidationError
from django.urls import reverse
from pypdf import PdfReader

from laboratory.services.invitations import invite
from lims.demo import jobs
from proficiency.models import Exclusion, Reference
from proficiency.services import invitations, participants, remarks, rounds, standards, submissions
from records.models import Attachment, Work
from records.services.editing import save_record
from records.services.files import Upload
from records.services.work import perform_queued
from tests.calibration.test_requests import picture
from tests.lims.addresses import routes
from tests.proficiency.small import Small, on
from tests.reading import page_text, pdf_text

IDENTITY = r"Metrolog.{1,6}a Supuesta|supuesta@|Participant2|participant2|Plaza del Modelo|SECRET"
VALUES = r"0[.,]731|0[.,]831|0[.,]666|0[.,]856"  # the standard's corrections, and the other's results
# Plots, times and tokens are digits by chance: 09:15:20.731 is no correction of 0.731.
BY_CHANCE = re.compile(r'<svg.*?</svg>|\d\d:\d\d:\d\d\.\d+|csrfmiddlewaretoken" value="\w+|/verify/[\w-]+', re.S)
KINDS = {model._meta.model_name: model for model in apps.get_models()} | {
    "item": apps.get_model("instruments.Instrument")
}


def every_address():
    for name, arguments in routes().items():
        model = KINDS.get(name.removeprefix("api:").partition("-")[0])
        if set(arguments) - {"pk", "file"} or name in ("sign-out", "api:schema") or (arguments and not model):
            continue
        ids = list(model.objects.order_by("-pk").values_list("pk", flat=True)) if arguments else []
        if model and model._meta.app_label not in ("proficiency", "records"):
            ids = ids[:1]  # the newest is the travelling standard's
        files = Attachment.objects.filter(purpose="photograph").values_list("pk", flat=True)
        for values in product(*({"pk": ids, "file": files}[key] for key in arguments)):
            url = reverse(name, kwargs=dict(zip(arguments, values, strict=True)))
            yield from (
                [url] if arguments else [url, f"{url}?export=csv&q=a&search=a", f"{url}?round=1&options=participant"]
            )


def readable(response):
    body = b"".join(response.streaming_content) if response.streaming else response.content
    if body.startswith(b"%PDF-"):
        body = f"{pdf_text(body)} {PdfReader(io.BytesIO(body)).metadata}".encode()
    return BY_CHANCE.sub("", body.decode(errors="replace")) + str(response.headers)


def leaks(lab, username, secrets):
    browser, api, found = lab.browser(username), lab.api(username), []
    for url in every_address():
        response = (api if url.startswith("/api/") else browser).get(url)
        found += [(url, hit) for hit in re.findall(secrets, readable(response))[:1]]
    person = lab.cast.people[username]
    return found + [
        one.subject for one in mail.outbox if person.email in one.to and re.search(secrets, one.subject + one.body)
    ]


def busy_round(lab, third=None):
    small = Small(lab, third).start()
    small.visit(small.a, 25, "0.741", "0.821")
    with on(20):
        small.hand_over(
            "arrival", small.b, remarks="SECRET", carrier="SECRET", photographs=[Upload("SECRET.png", picture())]
        )
        results = [
            {"nominal": "0", "value": "0.6660", "U": "0.040"},
            {"nominal": "100", "value": "0.8560", "U": "0.040"},
        ]
        small.report(small.b, results, remarks="SECRET", certificate=Upload("SECRET.pdf", b"SECRET"))
        small.take(rounds.replan, reason="SECRET: Metrología Supuesta is late")
        small.hand_over("departure", small.b, carrier="SECRET")
    small.visit(small.c, 15, "0.7770")
    small.come_home()
    small.score()
    return small


@pytest.mark.sweep
def test_a_participant_learns_no_value_before_publication_and_no_identity_ever(lab, settings):
    settings.EMAIL_HOST = "mail.example.com"  # the tests' own outbox takes the mail
    save_record(lab.admin, lab.participant, {"email": "bench@example.com"})
    small = busy_round(lab)
    assert mail.outbox and Work.objects.exists()
    assert leaks(lab, "participant", f"{IDENTITY}|{VALUES}|{small.b.code}|Third Laboratory") == []

    save_record(lab.coordinator, Exclusion(), {"round": small.round, "participant": small.b, "grounds": "Doubt"})
    small.take(rounds.evaluate)
    perform_queued()
    small.comment()
    small.take(rounds.publish_draft)
    remarks.remark(lab.participant2, small.b, kind="comment", text="SECRET")
    remarks.answer(lab.coordinator, small.b.remarks.get(), answer="SECRET")
    small.take(rounds.publish_final, reason="Early")
    perform_queued()
    assert leaks(lab, "participant", rf"{IDENTITY}|0[.,]666|0[.,]856|Third Laboratory") == []
    assert leaks(lab, "participant2", "SECRET") != []  # the search does find what is there

    report = small.round.documents.get(number__endswith="F1").content
    assert not re.search(r"datetime|0\.666", repr(report.report.lines))
    assert [line.lab for line in report.report.lines] == sorted(line.lab for line in report.report.lines)


@pytest.mark.sweep
def test_a_technician_who_takes_part_sees_nothing_of_the_standard_until_the_report(lab):
    insider = save_record(lab.admin, lab.auditor, {"roles": ["technician", "quality", "coordinator"]})
    small = busy_round(lab, insider)
    standard = small.round.standard
    job = jobs.open_job(lab.cast, lab.equipment, standard.instrument, jobs.DIRECT_POINTS, remarks="SECRET")
    certificate = lab.issue(jobs.measure(lab.cast, job, -0.731, -0.001, zero_change=0), pdf=True)
    standards.save_reference(lab.coordinator, Reference(), {"standard": standard, "certificate": certificate})
    assert leaks(lab, "auditor", rf"{IDENTITY}|{VALUES}|0[.,]73|\bTS-9\b|{small.b.code}") == []

    small.take(rounds.evaluate)
    perform_queued()
    small.comment()
    small.take(rounds.publish_draft)
    browser = lab.browser("auditor")
    assert [browser.get(one.url("detail")).status_code for one in (job, small.round, small.b, small.c)] == [
        200,
        404,
        404,
        200,
    ]


@pytest.mark.parametrize("consents", [False, True])
def test_the_next_address_is_shown_only_with_consent_and_only_to_the_sender(lab, consents):
    small = Small(lab).start()
    participants.save_participant(lab.participant2, small.b, {"shares_address": consents})
    browser = lab.browser("participant")

    def shown():
        pages = [browser.get(small.a.url(name)) for name in ("detail", "hand-over")]
        pages.append(lab.api("participant").get(f"/api/v1/participants/{small.a.pk}/dates/"))
        assert not any(small.b.code in page.content.decode() for page in pages)
        return ["Plaza del Modelo" in page.content.decode() for page in pages]

    assert shown() == [False] * 3
    small.hand_over("arrival", small.a)
    assert shown() == [consents] * 3
    small.hand_over("departure", small.a)
    assert shown() == [False] * 3


def test_staff_who_only_read_a_round_cannot_act_for_a_participant(lab):
    small = Small(lab).start()
    small.hand_over("arrival", small.a)
    save_record(lab.admin, lab.signatory, {"roles": ["signatory", "technician"]})
    url, api = f"/api/v1/participants/{small.a.pk}/", lab.api("signatory")
    assert api.post(url + "results/", {"remarks": "Mine"}).status_code == 403
    assert api.patch(url, {"shares_address": True}).status_code == 403
    assert api.post(url + "leave/", {"reason": "R"}).status_code == 409
    assert submissions.latest(small.a) is None


@pytest.mark.sweep
def test_a_technician_does_not_learn_which_laboratories_take_part(lab):
    round = Small(lab).round
    invitations.invite(lab.coordinator, round, name="Omega Cal", email="omega@example.com")
    works = lab.cast.organisations["works"]
    invitations.invite(lab.coordinator, round, organisation=works, email="bench@example.com")
    assert leaks(lab, "technician", "Omega|omega@|bench@|/invitation|Supuesta") == []
    assert "bench@" not in page_text(lab.browser("technician").get(works.url("detail")))
    with pytest.raises(ValidationError, match="already has an account"):
        invite(lab.technician, works, "Anyone", "bench@example.com")
    assert "Omega Cal" in page_text(lab.browser("quality").get("/customers/"))
