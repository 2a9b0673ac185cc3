"""Invitations and notices, with and without a mail server."""

import re
import socket
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller
from django.test import Client

from calibration.services.requests import offers
from laboratory.models import User
from laboratory.services.people import save_person
from records.models import Work
from records.services import notices
from records.services.work import perform_queued
from tests.calibration.test_requests import ask
from tests.reading import page_text, send

CHOSEN = {"password": "otra frase larga", "repeated": "otra frase larga"}


@pytest.fixture
def mail_port(settings):
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        settings.EMAIL_HOST, settings.EMAIL_PORT = free.getsockname()
    settings.LIMS_URL = "https://lims.example.org"
    settings.EMAIL_BACKEND = "records.mail.Backend"
    return settings.EMAIL_PORT


@pytest.fixture
def mailbox(mail_port):
    class Mailbox(list):
        async def handle_DATA(self, server, session, envelope):
            self.append(message_from_bytes(envelope.content, policy=policy.default))
            return "250 OK"

    server = Controller(received := Mailbox(), "127.0.0.1", mail_port)
    server.start()
    yield received
    server.stop()


def invite(lab, email="nueva@example.com"):
    client, dairy = lab.browser("technician"), lab.cast.organisations["dairy"]
    response = send(client, dairy.url("invite"), name="Persona Nueva", email=email)
    return client.get(response.url) if response.status_code == 302 else response


def link_in(text):
    return re.search(r"/invitation/[^\s\"]+", text)[0]


def test_without_e_mail_the_link_is_shown_and_works_once(lab):
    first = link_in(invite(lab).content.decode())
    link, guest = link_in(invite(lab).content.decode()), Client()
    assert guest.get(first).status_code == 404
    assert (
        "/invitation/"
        not in lab.browser("auditor").get(lab.cast.organisations["dairy"].get_absolute_url()).content.decode()
    )
    assert send(guest, link, password="short", repeated="short").status_code == 200
    assert send(guest, link, **CHOSEN).url == "/"
    assert guest.get("/requests/").status_code == 200 and guest.get("/jobs/").status_code == 403
    assert Client().post(link, CHOSEN).status_code == 404
    assert "already has an account" in page_text(invite(lab))
    assert not Work.objects.exists()


def test_the_invitation_and_notices_go_by_smtp_from_a_task(lab, mailbox):
    assert "/invitation/" not in invite(lab).content.decode()
    assert mailbox == []
    perform_queued()
    (sent,) = mailbox
    assert (sent["To"], sent["Subject"]) == ("nueva@example.com", "Su cuenta en Example Thermometry Laboratory")
    send(Client(), link_in(sent.get_content()), **CHOSEN)
    assert User.objects.get(username="nueva@example.com").organisation.name.startswith("Lácteos")

    save_person(lab.admin, lab.customer, {"email": "works@example.com"})
    request = offers.message(lab.technician, ask(lab), text="Send the probe too")
    perform_queued()
    notices.send(lab.customer.notices.get(), None, lambda percent: None)  # delivered twice
    assert [mail["To"] for mail in mailbox[1:]] == ["works@example.com"]
    assert mailbox[1].get_content().split() == [
        *["Send", "the", "probe", "too"],
        f"https://lims.example.org/requests/{request.pk}/",
    ]


def test_with_the_mail_server_down_the_link_is_shown_after_all(lab, mail_port):
    invite(lab)
    perform_queued()
    assert link_in(lab.browser("quality").get(lab.cast.organisations["dairy"].get_absolute_url()).content.decode())


def test_notices_are_read_in_the_application(lab):
    request = ask(lab)
    client = lab.browser("technician")
    assert "Unread notices Mark all as read" in page_text(client.get("/"))
    newest = lab.technician.notices.get().pk
    offers.message(lab.customer, request, text="One more thing")
    client.post(f"/notices/read/?up_to={newest}")
    assert [notice["is_read"] for notice in lab.api("technician").get("/api/v1/notices/").json()["results"]] == [
        False,
        True,
    ]
    assert not lab.signatory.notices.filter(is_read=True).exists()
