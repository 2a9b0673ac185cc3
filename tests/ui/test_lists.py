import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from openpyxl import load_workbook

from calibration.models import Procedure
from instruments.models import Check, Instrument, LogEntry
from instruments.services.upkeep import save_check, save_log_entry
from laboratory.models import Organisation, ScopeEntry, User
from lims.demo.customers import Order
from records.services.editing import save_record
from tests.calibration.test_requests import wanted
from tests.instruments.test_upkeep import plan_check
from tests.lims.addresses import routes
from tests.proficiency.small import Small
from tests.reading import page_text


def codes(response):
    return [record.code for record in response.context["page"]]


def test_lists_search_filter_and_sort(lab):
    client = lab.browser("auditor")
    assert codes(client.get("/equipment/?q=oil BATH")) == ["BATH-02"]
    assert codes(client.get("/equipment/?kind=prt&sort=-code")) == ["PRT-02", "PRT-01"]
    assert codes(client.get("/equipment/?kind=prt&sort=notes")) == ["PRT-01", "PRT-02"]
    assert "Nothing matches" in page_text(client.get("/equipment/?q=zebra"))


def test_lists_page(lab):
    for number in range(50):
        save_record(lab.admin, Organisation(), {"name": f"Z{number:02}", "address": "1 Road"})
    assert "Z47 English Z48 English Z49 English 51 to 56 of 56" in page_text(
        lab.browser("admin").get("/customers/?page=2")
    )


def test_an_empty_list_says_how_to_start(lab):
    assert "Add the customer and the item" in page_text(lab.browser("technician").get("/jobs/"))


def test_exports_hold_the_filtered_rows_as_text(lab):
    client = lab.browser("auditor")
    text = b"".join(client.get("/equipment/?kind=dry_block&export=csv").streaming_content).decode("utf-8-sig")
    assert text.splitlines()[1].startswith("BLOCK-01,Dry block,Portable dry block,")
    assert text.splitlines()[1].endswith(",Out of service")
    sheet = load_workbook(io.BytesIO(client.get("/equipment/?kind=prt&export=xlsx").content)).active
    assert [cell.value for cell in sheet["A"]] == ["Code", "PRT-01", "PRT-02"]


@pytest.mark.sweep
def test_every_list_makes_as_many_queries_for_many_records_as_for_few(lab):
    names = [name for name, arguments in routes().items() if name.endswith("-list") and not arguments]

    def counts():
        found = {}
        for name in names:
            client = lab.api("quality") if name.startswith("api:") else lab.browser("quality")
            with CaptureQueriesContext(connection) as queries:
                assert client.get(reverse(name)).status_code == 200
            found[name] = len(queries)
        return found

    def more_records(n):
        order = Order(lab.cast, lab.equipment, "works", wanted(f"R-{n}"))
        for day in order.days[:5]:
            day()
        routine = plan_check(lab, title=f"Check {n}")
        save_check(lab.technician, Check(), {"routine": routine, "value": routine.centre})
        save_log_entry(
            lab.technician, LogEntry(), {"instrument": routine.instrument, "event": "maintenance", "description": "D"}
        )
        lab.authorise("auditor", "equipment")

    Small(lab, loop_size=1).start()
    lab.issue(lab.direct_job())
    more_records("first")
    few = counts()
    for n in range(3):
        lab.issue(lab.direct_job("dairy", f"DT-1{n}"))
        more_records(n)
        customer = save_record(lab.admin, Organisation(), {"name": f"C{n}", "address": "1 Road"})
        person = {"username": f"c{n}", "name": "C", "roles": ["customer"], "organisation": customer}
        save_record(lab.admin, User(password="!"), person)
        save_record(lab.admin, Instrument(), {"kind": "bath", "code": f"B{n}"})
        save_record(lab.admin, Procedure(), {"code": f"P{n}", "title": "T", "method": "M"})
        save_record(lab.admin, ScopeEntry(), {"fixed_point": ["Ga", "In", "Sn"][n], "cmc": "0.01"})
    Small(lab, code="TS-10", loop_size=1).start()
    assert counts() == few
    assert max(few.values()) <= 12
