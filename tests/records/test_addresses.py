"""Nothing that leaves the installation has an address which its reader could not open."""

import io

import pytest
from django.core import mail
from django.test import Client
from pypdf import PdfReader

from calibration import labels
from complaints.models import Complaint
from complaints.services.intake import save_complaint
from complaints.services.letters import paragraphs
from instruments.calendar import feed_path
from laboratory.models import Laboratory
from laboratory.services.people import save_person
from lims.checklist import checklist
from lims.demo import cases
from records.addresses import public_url, shared_url
from records.services.files import read_file
from records.services.printing import stored_pdf
from records.services.work import perform_queued
from tests.laboratory.test_invitations import invite
from tests.reading import page_text, pdf_text

OWN = "http://127.0.0.1:8000 http://localhost http://LOCALHOST.:80 http://[::1]:8000 http://0.0.0.0:8000 http://127.1"
OWN += " http://127.0.1.1 http://lims.localhost http://[::ffff:127.0.0.1] lims.example.org http://[ ftp://example.org"
PRIVATE = "http://192.168.1.20:8000 https://10.0.0.7 http://[fd00::1] http://bench-pc:8000 https://lims.local"
PUBLIC = "https://lims.example.org https://example.org:8443/lims https://localhost.example.org"


@pytest.mark.parametrize(("urls", "reach"), [(OWN, 0), (PRIVATE, 1), (PUBLIC, 2)], ids=["own", "private", "public"])
def test_an_address_is_judged_by_its_name(settings, urls, reach):
    for url in urls.split():
        settings.LIMS_URL = url
        assert (shared_url("/a/"), public_url("/a/")) == (f"{url}/a/" * (reach > 0), f"{url}/a/" * (reach > 1))


def test_an_address_that_the_server_guessed_is_not_public(settings):
    settings.LIMS_URL, settings.LIMS_URL_IS_CHOSEN = "http://pc.example.org:8000", False
    assert (bool(shared_url()), public_url()) == (True, "")


def links(pdf):
    pages = PdfReader(io.BytesIO(pdf)).pages
    notes = [one.get_object() for page in pages for one in page.get("/Annots", [])]
    return {one["/A"]["/URI"] for one in notes if "/A" in one}


@pytest.mark.parametrize("url", ["http://127.0.0.1:8000", "http://192.168.1.20", "https://lims.example.org"])
def test_a_certificate_its_label_and_a_letter_give_only_a_public_address(lab, settings, url):
    settings.LIMS_URL, is_public = url, "example" in url
    certificate, client = lab.issue(lab.direct_job(), pdf=True), lab.browser("quality")
    pdf, page = stored_pdf(certificate), f"/verify/{certificate.token}/"
    assert links(pdf) == ({url + page} if is_public else set())
    assert ("To check that it is valid" in pdf_text(pdf)) == ("http" in pdf_text(pdf)) == is_public
    assert "This PDF is sealed" in pdf_text(pdf)
    assert is_public or url.encode() not in read_file(certificate.dcc)
    assert labels.certificate_label(certificate).url == (url + page) * is_public
    assert bool(labels.instrument_label(lab.equipment["PRT-01"]).url) == ("127" not in url)
    assert str(certificate) in pdf_text(client.get(certificate.url("label")).content)
    assert bool(links(client.get(Laboratory.current().url("preview")).content)) == is_public

    complaint = save_complaint(lab.customer, Complaint(), {"title": "T", "description": "D"})
    letter = " ".join(paragraphs(cases.take_up(lab.cast, complaint).letters.get().content))
    assert (url in letter, "if you ask for it" in letter) == (is_public, not is_public)

    through_api = lab.api("customer").get(f"/api/v1/certificates/{certificate.pk}/").json()["verification_url"]
    assert through_api == (url if is_public else "http://testserver") + page
    assert str(certificate) in page_text(Client().get(page))


def test_the_checklist_asks_for_a_public_address_and_leads_to_how(lab, settings):
    def task():
        return next(one for one in checklist(Laboratory.current()) if "public address" in one.text)

    path, anchor = task().url.split("#")
    assert not task().is_done
    assert f'id="{anchor}">There is no public address' in lab.browser("admin").get(path).content.decode()
    settings.LIMS_URL = "https://lims.example.org"
    assert task().is_done


def test_e_mail_and_calendars_from_one_pc_have_no_link_to_it(lab, settings):
    settings.EMAIL_HOST = "mail.example.com"  # the tests' own outbox takes the mail
    save_person(lab.admin, lab.customer, {"email": "works@example.com"})
    assert "/invitation/" in invite(lab).content.decode()  # to pass on, since an e-mail could have no link
    certificate = lab.issue(lab.direct_job())
    perform_queued()
    (sent,) = mail.outbox
    assert (str(certificate) in sent.subject, "http" in sent.body) == (True, False)
    feed = Client().get(feed_path(lab.quality)).content.decode()
    assert ("BEGIN:VEVENT" in feed, "127.0.0.1" in feed) == (True, False)
