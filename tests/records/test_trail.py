"""Someone with SQL access, and without the key, changes things behind the application's back."""

import json

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import connection

from calibration.models import Job
from laboratory.models import Organisation, User
from records.models import Record, TrailEntry
from records.services.editing import save_record
from records.trail import altered_fields
from records.verification import findings
from tests.sharing import OUR_APPS


def sql(statement, *values):
    with connection.cursor() as cursor:
        cursor.execute(statement, values)
        assert cursor.rowcount > 0


def report():
    return "\n".join(findings())


def test_honest_work_verifies(lab, capsys):
    lab.issue(lab.measured_job(), pdf=True)
    call_command("verify")
    assert capsys.readouterr().out.startswith("Intact")


ORGANISATION = "name, address, tax_number, contact_name, email, phone, language, is_bilingual, version, created_at"
ORGANISATION += ", temperature_unit"


@pytest.mark.parametrize(
    ("statement", "finding"),
    [
        (
            "UPDATE instruments_calibration SET ohms = '100.1' WHERE ohms <> ''",
            "(RS-01 · 2026-03-02) was altered: ohms",
        ),
        ("UPDATE calibration_series SET item = '[\"1.1\"]' WHERE nominal = '50'", "(50 °C) was altered: item"),
        ("UPDATE calibration_job SET performed_on = '2026-09-02'", "was altered: performed_on"),
        ("UPDATE laboratory_user SET password = 'x' WHERE username = 'signatory'", "was altered: password"),
        ("UPDATE laboratory_user SET roles = '[\"quality\"]' WHERE username = 'auditor'", "was altered: roles"),
        ("DELETE FROM calibration_series WHERE nominal = '200'", "(200 °C) was removed"),
        (
            f"INSERT INTO laboratory_organisation ({ORGANISATION}) SELECT {ORGANISATION} FROM laboratory_organisation",
            "was inserted",
        ),
        ("UPDATE calibration_historicaljob SET history_change_reason = 'x'", "was altered: history_change_reason"),
        ("UPDATE calibration_historicaljob SET history_user_id = NULL", "was altered: history_user_id"),
        ("UPDATE calibration_historicaljob SET immersion_mm = '1'", "was altered: immersion_mm"),
        ("DELETE FROM calibration_historicaljob WHERE version = 1", "(J-2026-0001) was removed"),
        (
            f"INSERT INTO laboratory_historicalorganisation (id, history_date, history_type, {ORGANISATION}) "
            f"SELECT id, created_at, '~', {ORGANISATION} FROM laboratory_organisation",
            "History row",
        ),
        ("UPDATE records_trailentry SET payload = '{}' WHERE sequence = 5", "Trail entry 5"),
        ("UPDATE records_trailentry SET whole_id = 999 WHERE sequence = 5", "Trail entry 5"),
        ("DELETE FROM records_trailentry WHERE sequence IN (5, 6)", "Trail entries 5 to 6 were removed"),
    ],
)
def test_tampering_is_named(lab, statement, finding):
    lab.measured_job()
    sql(statement)
    assert finding in report()


def test_a_forgery_in_row_history_and_trail_alike_fails_for_want_of_the_key(lab):
    for table in ("instruments_calibration", "instruments_historicalcalibration"):
        sql(f"UPDATE {table} SET ohms = '100.1' WHERE ohms <> ''")
    sql("UPDATE records_trailentry SET payload = REPLACE(payload, '100.00012', '100.1')")
    assert "was altered or made with another key" in report()


def test_a_later_honest_edit_does_not_hide_a_forgery(lab):
    customer = lab.cast.organisations["works"]
    sql("UPDATE laboratory_organisation SET address = 'Elsewhere' WHERE id = %s", customer.pk)
    save_record(lab.technician, customer, {"phone": "1"})
    assert "had been altered before trail entry" in report()


def test_cutting_off_the_end_is_seen_even_after_work_goes_on(committed_lab):
    def add(name):
        return save_record(committed_lab.admin, Organisation(), {"name": name, "address": "1 Road"})

    last = add("Inconvenient")
    assert report() == ""
    sql("DELETE FROM records_trailentry WHERE record_type = 'laboratory.organisation' AND record_id = %s", last.pk)
    sql("DELETE FROM laboratory_historicalorganisation WHERE id = %s", last.pk)
    sql("DELETE FROM laboratory_organisation WHERE id = %s", last.pk)
    assert "has been removed or replaced" in report()
    add("Next")
    assert "has been removed or replaced" in report()


def test_a_swapped_file_is_named_and_not_served(lab, settings):
    certificate = lab.issue(lab.direct_job(), pdf=True)
    (settings.MEDIA_ROOT / certificate.pdf.path).write_bytes(b"%PDF-forged")
    assert f"“{certificate.number}.pdf”" in report()
    with pytest.raises(CommandError):
        call_command("verify")
    assert lab.browser("customer").get(certificate.url("pdf")).status_code == 409


def test_entries_outlive_changes_of_schema(lab):
    customer = lab.cast.organisations["works"]
    entry = TrailEntry.objects.get(record_type="laboratory.organisation", record_id=customer.pk)
    payload = json.loads(entry.payload)
    del payload["values"]["phone"]  # as if the field were newer than the entry
    payload["values"]["fax"] = "1"  # and as if this one had since been dropped
    assert altered_fields(customer, payload) == []
    customer.phone = "2"
    assert altered_fields(customer, payload) == ["phone"]


def test_bulk_changes_that_would_skip_the_history_are_refused(lab):
    for attempt in (
        lambda: Job.objects.update(remarks="x"),
        lambda: User.objects.all().update(name="x"),
        lambda: Organisation.objects.bulk_create([Organisation(name="x")]),
        lambda: Organisation.objects.all().delete(),
    ):
        with pytest.raises(TypeError, match="skip the history"):
            attempt()


def test_every_model_of_ours_is_a_record_without_many_to_many_fields():
    ours = [m for m in apps.get_models() if m._meta.app_label in OUR_APPS]
    others = {m.__name__ for m in ours if not issubclass(m, Record) and not m.__name__.startswith("Historical")}
    assert others == {"TrailEntry", "Work", "Sending", "Verification", "UnfinishedDemo", "FedReading"}
    assert not [model for model in ours if model._meta.many_to_many]


def test_password_hashes_are_in_neither_the_history_nor_the_trail(lab):
    assert not hasattr(lab.admin.history.first(), "password")
    assert not TrailEntry.objects.filter(payload__contains=lab.admin.password).exists()
