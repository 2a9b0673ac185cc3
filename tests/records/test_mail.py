"""What a mail server can answer, from a real one on this machine."""

import datetime as dt
import socket
import threading
from contextlib import suppress

import pytest
from aiosmtpd.smtp import AuthResult
from django.utils import timezone

from audits.models import Failure
from complaints.models import Complaint, Letter
from complaints.services import handling
from complaints.services.intake import save_complaint
from laboratory.models import User
from laboratory.services.invitations import invite
from laboratory.services.people import save_person
from records.access import Role
from records.changes import change
from records.models import Notice, Work
from records.services import work
from records.services.notices import SEND, notify
from tests.reading import page_text
from tests.server.services import MailServer

WRONG, NO_SUCH_USER = "wrks@example.com", "550 5.1.1 No such user"


@pytest.fixture
def smtp(settings):
    with MailServer(authenticator=lambda *_: AuthResult(success=False, handled=False), auth_require_tls=False) as own:
        settings.EMAIL_BACKEND, settings.EMAIL_HOST, settings.EMAIL_PORT = "records.mail.Backend", "127.0.0.1", own.port
        settings.LIMS_URL = "https://lims.example.org"
        own.answers[WRONG] = NO_SUCH_USER
        yield own


def tell(lab, address, username="customer", page="/"):
    """Gives the e-mail's work, after every attempt that it gets."""
    person = save_person(lab.admin, getattr(lab, username), {"email": address})
    with change(None):
        notify([person], lambda: ("Your certificate is ready", ""), page)
    notice = person.notices.first()
    work.perform_queued()
    return SEND.latest(notice)


def refusals(person):
    return list(Notice.objects.filter(recipient=person, is_read=False, topic__startswith="undelivered"))


def test_a_refused_address_is_tried_once_shown_to_the_administrator_and_served_once_it_is_mended(lab, smtp):
    tell(lab, WRONG)
    sent = tell(lab, WRONG, page=lab.cast.organisations["works"].get_absolute_url())
    assert (sent.status, sent.attempts, smtp.asked, Failure.objects.count()) == ("failed", 1, [WRONG] * 2, 0)
    (told,) = refusals(lab.admin)
    assert (told.path, refusals(lab.technician)) == (lab.customer.get_absolute_url(), [])
    page = page_text(lab.browser("admin").get("/"))
    assert all(words in page for words in (WRONG, NO_SUCH_USER, "Your certificate is ready"))

    for address in ("works@example.com", "other@example.com"):
        save_person(lab.admin, lab.customer, {"email": address})
        work.perform_queued()
    assert smtp.recipients == ["works@example.com"] * 2


@pytest.mark.parametrize("page", ["/participants/1/", "/rounds/1/", "/nowhere/"])
def test_what_the_administrator_may_not_open_is_not_quoted(lab, smtp, page):
    tell(lab, WRONG, page=page)
    assert "Not delivered: “A notice”" in refusals(lab.admin)[0].text


def test_an_administrators_own_wrong_address_starts_no_endless_round(lab, smtp):
    tell(lab, WRONG, "admin")
    assert (smtp.asked, len(refusals(lab.admin))) == ([WRONG] * 2, 1)


def test_a_refused_invitation_goes_back_to_whoever_sent_it(lab, smtp):
    dairy = lab.cast.organisations["dairy"]
    invite(lab.technician, dairy, "Persona Nueva", WRONG)
    work.perform_queued()
    (told,) = refusals(lab.technician)
    page = lab.browser("technician").get(told.path)
    assert NO_SUCH_USER in page_text(page) and b"/invitation/" in page.content


def test_staff_who_may_not_know_a_participant_are_not_told_of_it(lab, smtp):
    person = invite(lab.coordinator, lab.cast.organisations["dairy"], "Persona Nueva", WRONG, Role.PARTICIPANT)
    with change(None):
        notify([person], lambda: ("Your turn", ""), "/")
    work.perform_queued()
    told = {one for one in User.objects.all() if refusals(one)}
    assert lab.coordinator in told and all(person in User.visible_to(one) for one in told)


def test_a_letter_waits_for_its_pdf_and_its_writer_is_told_of_a_refusal(lab, smtp):
    given = {"title": "Noise", "description": "D", "contact_name": "A neighbour", "email": WRONG}
    handling.acknowledge(lab.quality, save_complaint(lab.quality, Complaint(), given), text="We are sorry.")
    work.deliver_mail()
    assert (smtp.asked, Letter.objects.get().pdf) == ([], None)
    work.perform(Work.objects.get(kind="complaints.print_letter").pk)
    work.deliver_mail()
    assert Letter.objects.get().number in refusals(lab.quality)[0].text


def test_a_message_refused_for_its_content_is_not_sent_again(lab, smtp):
    smtp.answers["DATA"] = "554 5.7.1 Looks like spam"
    assert tell(lab, "works@example.com").attempts == 1
    assert "554 5.7.1 Looks like spam" in refusals(lab.admin)[0].text


@pytest.mark.parametrize(
    ("chosen", "answers", "said"),
    [
        ({"EMAIL_HOST_USER": "lims", "EMAIL_HOST_PASSWORD": "mistyped"}, {}, "535"),
        ({"EMAIL_USE_TLS": True}, {}, "STARTTLS"),
        ({"EMAIL_USE_SSL": True}, {}, "SSL"),
        ({}, {"lims@localhost": "553 5.1.8 No such domain"}, "553"),
        ({}, {"works@example.com": "530 5.7.0 Authentication required"}, "530"),
    ],
)
def test_a_wrong_setting_is_a_system_failure_at_once(lab, smtp, settings, chosen, answers, said):
    save_person(lab.admin, lab.admin, {"email": "admin@example.com"})
    smtp.answers |= answers
    for name, value in chosen.items():
        setattr(settings, name, value)
    assert tell(lab, "works@example.com").attempts == 1
    assert said in Failure.objects.get().description
    assert (refusals(lab.admin), lab.admin.notices.filter(topic="failure").count()) == ([], 1)


@pytest.mark.parametrize("at", ["lims@localhost", "works@example.com", "DATA"])
def test_an_answer_of_4xx_is_tried_again_after_a_pause(lab, smtp, at):
    smtp.answers[at] = "451 4.7.1 Greylisted"
    with change(None):
        notify([save_person(lab.admin, lab.customer, {"email": "works@example.com"})], lambda: ("Ready", ""), "/")
    work.deliver_mail()
    smtp.answers.clear()
    for minutes, delivered in ((60, []), (-1, ["works@example.com"])):
        Work.objects.update(touched_at=timezone.now() + dt.timedelta(minutes=minutes))
        work.deliver_mail()
        assert smtp.recipients == delivered


@pytest.mark.parametrize("each_moment", [b"", b"220-wait\r\n"])
def test_a_server_that_is_silent_or_never_ends_its_greeting_is_left_and_tried_later(lab, smtp, settings, each_moment):
    done = threading.Event()

    def stall():
        with listening.accept()[0] as line, suppress(OSError):
            while not done.wait(0.02):
                line.sendall(each_moment)

    with socket.create_server(("127.0.0.1", 0)) as listening:
        threading.Thread(target=stall, daemon=True).start()
        settings.EMAIL_PORT, settings.EMAIL_TIMEOUT = listening.getsockname()[1], 0.3
        with change(None):
            notify([save_person(lab.admin, lab.customer, {"email": "works@example.com"})], lambda: ("Ready", ""), "/")
        work.deliver_mail()
        done.set()
    left = Work.objects.get()
    assert (left.status, left.attempts, left.failure.split(":")[0]) == ("queued", 1, "SMTPServerDisconnected")
