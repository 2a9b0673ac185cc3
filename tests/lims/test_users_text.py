"""What people type stays text, wherever it is shown."""

import io
import re

import pytest
from django.apps import apps
from django.core import mail
from django.db import connection
from django.db.models import CharField, TextField
from icalendar import Calendar
from lxml import etree
from openpyxl import load_workbook

from instruments.calendar import feed_path
from records.models import Record
from records.services.editing import save_record
from records.services.files import read_file
from records.services.notices import notify
from records.services.work import perform_queued
from tests.instruments.test_upkeep import plan_check
from tests.reading import pdf_text

MARKUP = '"><b id=x>&'


@pytest.mark.sweep
def test_no_page_takes_a_records_text_for_markup_and_each_has_a_content_policy(furnished):
    lab, urls = furnished
    save_record(
        lab.admin, lab.quality, {"roles": ["administrator", "technician", "signatory", "quality", "coordinator"]}
    )
    with connection.cursor() as cursor:
        for model in [model for model in apps.get_models() if issubclass(model, Record)]:
            for field in model._meta.fields:
                is_typed = type(field) in (CharField, TextField) and field.editable and not field.choices
                if is_typed and re.search("name|title|code|description|text|notes|address|remarks|reason", field.name):
                    cursor.execute(f'UPDATE {model._meta.db_table} SET "{field.column}" = %s || id', [MARKUP])
    client, shown = lab.browser("quality"), 0
    for name, url in urls.items():
        if not name.startswith("api:") and (page := client.get(url))["Content-Type"].startswith("text/html"):
            assert b"<b id=x>" not in page.content, name
            assert page["Content-Security-Policy"].startswith("default-src 'self';")
            assert "unsafe" not in page["Content-Security-Policy"]
            shown += page.content.count(b"&lt;b id=x&gt;")
    assert shown > 1000


def test_a_certificate_prints_markup_as_typed_in_its_pdf_and_xml(lab):
    certificate = lab.issue(lab.direct_job(code=MARKUP, remarks="]]><img src='file:logo'>"), pdf=True)
    xml = "".join(etree.fromstring(read_file(certificate.dcc)).itertext())
    for text in (pdf_text(read_file(certificate.pdf)), xml):
        assert MARKUP in text
        assert "]]><img src='file:logo'>" in text


def test_a_spreadsheet_gets_no_formula(lab):
    save_record(lab.admin, lab.cast.organisations["works"], {"name": "=1+1"})
    client = lab.browser("quality")
    assert "\n'=1+1," in b"".join(client.get("/customers/?export=csv").streaming_content).decode()
    sheet = load_workbook(io.BytesIO(client.get("/customers/?export=xlsx&q=1%2B1").getvalue())).active
    assert (sheet["A2"].value, sheet["A2"].data_type) == ("=1+1", "s")


def test_a_line_break_makes_no_header_and_no_event(lab, settings):
    settings.EMAIL_HOST = "mail.example.com"  # the tests' own outbox takes the mail
    person = save_record(lab.admin, lab.quality, {"email": "quality@example.com"})
    notify([person], lambda: ("Hello\r\nBcc: other@example.com", "Text"), "/")
    perform_queued()
    assert (mail.outbox[0].message()["Bcc"], mail.outbox[0].recipients()) == (None, ["quality@example.com"])

    plan_check(lab, title="Check\r\nATTENDEE:other;,")
    events = Calendar.from_ical(lab.browser("quality").get(feed_path(person)).content).walk("VEVENT")
    assert any("ATTENDEE:other;," in event["SUMMARY"] for event in events)
    assert not any("ATTENDEE" in event for event in events)


@pytest.mark.parametrize("number", ["NaN", "Infinity", "-Infinity", "1e999", '"nan"', '"inf"', "9" * 400, '"1e-999"'])
def test_a_number_that_is_none_is_refused(lab, number):
    job, api = lab.pt100_job(), lab.api("technician")
    for method, path, body in (
        ("PATCH", f"jobs/{job.pk}/", '{"ambient_celsius": %s}'),
        ("PATCH", f"jobs/{job.pk}/", '{"item": %s}'),
        ("PATCH", f"instruments/{job.item_id}/", '{"wires": %s}'),
        ("POST", f"jobs/{job.pk}/readings/", '{"series": [{"step": "point", "nominal": "50", "item": [%s]}]}'),
    ):
        assert api.generic(method, f"/api/v1/{path}", body % number, "application/json").status_code == 400, body
