"""A contact's data goes from every table, the trail still verifies, and tampering is still named."""

import datetime as dt
import json

import pytest
import time_machine
from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse

from audits.models import Erasure, RetentionPeriod
from audits.services.contacts import contacts_of
from audits.services.erasures import erase_contact
from audits.services.readiness import Readiness
from audits.services.retention import past_period
from calibration.models import Consultation
from complaints.models import Complaint
from laboratory.models import Organisation, User, today
from laboratory.services.invitations import accept_invitation, invitation_path, invite
from laboratory.services.people import issue_token
from lims.demo import retention
from lims.demo.people import PASSWORD
from records import clock
from records.errors import Refused
from records.history import entries_of
from records.models import Signature, TrailEntry
from records.services.editing import save_record
from records.services.notices import notify
from records.services.signatures import sign
from records.verification import findings, findings_among
from tests.records.test_trail import report, sql

NAME, EMAIL, MOBILE, SWITCHBOARD = "Ficticia Núñez", "ficticia@example.com", "+00 555 0101", "+00 555 0100"


def holders(*terms):
    """Every table that has one of them in any column."""
    sought = [form.casefold() for term in terms for form in (term, json.dumps(term)[1:-1])]
    return {
        model._meta.label_lower
        for model in apps.get_models()
        for row in QuerySet(model).values_list()
        if any(term in str(value).casefold() for value in row for term in sought)
    }


def erase(lab, customer, contact=EMAIL, **values):
    return erase_contact(lab.quality, customer, contact, "request", PASSWORD, **values)


def complain(lab, **values):
    Complaint.objects.create(number="Q-1", owner=lab.quality, received_on=today(), **values)


@pytest.fixture
def works(lab):
    customer = lab.cast.organisations["works"]
    for phone in (MOBILE, SWITCHBOARD):
        save_record(
            lab.quality, customer, {"contact_name": NAME, "email": EMAIL, "phone": phone}, reason=f"{NAME} rang"
        )
    person = invite(lab.quality, customer, NAME, EMAIL)
    issue_token(accept_invitation(person.pk, invitation_path(person).strip("/").rpartition("/")[2], "a long secret"))
    return Organisation.objects.get(pk=customer.pk)


def test_the_data_stays_only_in_the_certificate_and_in_free_text_and_both_are_listed(lab, works):
    certificate, person = lab.issue(lab.measured_job()), User.objects.get(username=EMAIL)
    given = {"contacted_on": today(), "summary": f"{NAME} agreed.", "decision": "issue", "recorded_by": lab.technician}
    told = Consultation.objects.create(job=certificate.job, contact=NAME.upper(), reservations_data=[], **given)
    sign(person, works, Signature.Meaning.APPROVED)
    notify([lab.admin], lambda: (f"E-mail to {EMAIL} was refused", f"Not to x{EMAIL[:-1]}"), "/")
    save_record(lab.quality, works, {"contact_name": "Demo Successor", "email": "next@example.com"})
    content, seals = certificate.content_data, list(TrailEntry.objects.order_by("pk").values_list("seal", flat=True))

    erasure = erase(lab, works)

    assert holders(EMAIL, MOBILE) == {"calibration.certificate", "calibration.historicalcertificate"}
    assert erasure.remaining_data == {
        "calibration.certificate": [certificate.pk],
        "calibration.consultation": [told.pk],
    }
    free_text = {"calibration.consultation", "calibration.historicalconsultation", "records.trailentry"}
    assert holders(NAME) - holders(EMAIL) == free_text
    assert {one.record_type for one in TrailEntry.objects.filter(payload__icontains="Ficticia N")} == {
        told._meta.label_lower
    }
    for record in (works, person, certificate, told):
        record.refresh_from_db()
    assert (works.contact_name, works.phone, told.contact) == ("Demo Successor", SWITCHBOARD, "[erased]")
    assert (person.name, person.is_active, person.auth_token_set.count()) == ("[erased]", False, 0)
    assert certificate.content_data == content
    assert list(TrailEntry.objects.order_by("pk").values_list("seal", flat=True))[: len(seals)] == seals
    assert [*findings(), *findings_among(entries_of(works))] == []
    history = lab.browser("auditor").get(works.url("history")).text
    assert "has since been erased" in history and "Ficticia" not in history

    erase(lab, works, "Demo Successor")  # which rewrites some of the same entries again
    save_record(lab.quality, works, {"contact_name": "Demo Third"})
    assert (report(), holders(SWITCHBOARD, "Successor") - holders(EMAIL)) == ("", set())


TAMPERING = [
    ("UPDATE records_trailentry SET payload = '{first}' WHERE sequence = {redacted}", "not as an erasure left it"),
    ("UPDATE records_trailentry SET whole_id = 99 WHERE sequence = {redacted}", "not as an erasure left it"),
    ("UPDATE records_trailentry SET seal = 'x' WHERE sequence = {redacted}", "not as an erasure left it"),
    ("UPDATE records_trailentry SET payload = '{{\"erased\":[]}}' WHERE sequence = 5", "Trail entry 5, of"),
    ("DELETE FROM records_trailentry WHERE record_type = 'audits.erasure'", "Trail entry {redacted}, of"),
    (
        "UPDATE records_trailentry SET payload = payload || ' ' WHERE record_type = 'audits.erasure'",
        "entry {redacted}, of",
    ),
    (
        "UPDATE laboratory_historicalorganisation SET contact_name = 'X' WHERE history_id = {row}",
        "altered: contact_name",
    ),
    ("UPDATE laboratory_historicalorganisation SET address = 'X' WHERE history_id = {row}", "altered: address"),
    ("UPDATE laboratory_user SET is_active = true WHERE name = '[erased]'", "altered: is_active"),
    ("UPDATE audits_erasure SET grounds = 'period'", "altered: grounds"),
]


def test_tampering_after_an_erasure_is_named(lab, works):
    entry = entries_of(works).filter(payload__contains=EMAIL).last()
    erase(lab, works)
    values = {"first": entry.payload, "redacted": entry.sequence, "row": entry.history_id}
    for statement, finding in TAMPERING:
        with transaction.atomic():
            sql(statement.format(**values))
            assert finding.format(**values) in report(), statement
            transaction.set_rollback(True)


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE laboratory_historicalorganisation SET phone = 'x' WHERE contact_name <> ''",
        "UPDATE laboratory_organisation SET address = 'x' WHERE contact_name <> ''",
        "UPDATE records_trailentry SET payload = replace(payload, '555', '556') WHERE payload <> ''",
        "DELETE FROM laboratory_historicalorganisation WHERE phone = '+00 555 0101'",
    ],
)
def test_an_erasure_does_not_make_a_forgery_sound(lab, works, statement):
    sql(statement)
    before = report()
    with pytest.raises(Refused, match="would hide an integrity warning"):
        erase(lab, works)
    assert (report(), Erasure.objects.count(), User.objects.get(username=EMAIL).name) == (before, 0, NAME)


def test_what_stands_in_the_way(lab, works):
    with pytest.raises(ValidationError, match="back on record"):
        erase(lab, works, reference=f"Letter of {NAME.lower()}")
    with pytest.raises(ValidationError, match="no such contact"):
        erase(lab, works, "customer2")
    save_record(lab.admin, lab.auditor, {"roles": ["customer"], "organisation": works})
    assert {one.key for one in contacts_of(works)} == {"customer", EMAIL, "works@example.com"}
    job = lab.submit(lab.measured_job())
    complain(lab, organisation=works, contact_name=NAME)
    with pytest.raises(Refused, match=f"Q-1 is still open.* {job.number} is in review"):
        erase(lab, works)


def test_through_the_api(lab, works):
    api, url = lab.api("quality"), reverse("api:erasure-list")
    listed = api.get(reverse("api:erasure-contacts"), {"organisation": works.pk}).json()
    assert [one["names"] for one in listed if one["key"] == EMAIL] == [[NAME]]
    given = {"organisation": works.pk, "contact": EMAIL, "grounds": "request"}
    assert api.post(url, given | {"password": "wrong"}).json().keys() == {"password"}
    assert api.post(url, given | {"password": PASSWORD}).json()["remaining"] == {}
    assert holders(NAME, EMAIL, MOBILE, SWITCHBOARD) == set()


def test_the_period_catches_a_former_customer_until_its_contact_is_erased(lab):
    with clock.as_of(clock.now() - dt.timedelta(days=800)):
        retention.set_up(lab.cast)

    def caught():
        return [row.label for row in Readiness(lab.quality).figures["retention"].listed]

    assert caught() == ["Bygone Cold Stores Ltd", "Erstwhile Ovens Ltd"]
    retention.erase(lab.cast)
    assert caught() == ["Erstwhile Ovens Ltd"]
    assert not any(past_period(one) for one in RetentionPeriod.objects.exclude(kind="contacts"))


def test_a_certificate_is_kept_through_its_anniversary_and_while_it_is_disputed(lab):
    with time_machine.travel("2027-01-10 10:00+00:00"):
        certificate = lab.issue(lab.measured_job())
    period = save_record(lab.quality, RetentionPeriod(), {"kind": "certificates", "years": 5})
    with time_machine.travel("2032-01-10 10:00+00:00"):
        assert not past_period(period)
    with time_machine.travel("2032-01-11 10:00+00:00"):
        listed = lab.api("auditor").get(reverse("api:retentionperiod-past", args=[period.pk])).json()["results"]
        assert listed == [{"id": certificate.pk, "name": certificate.number, "kept_until": "2032-01-10"}]
        complain(lab, certificate=certificate, contact_name="Demo Third Party")
        assert not past_period(period)
