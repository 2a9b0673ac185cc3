"""Imports from spreadsheets, and search."""

import datetime as dt
import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import translation
from openpyxl import Workbook, load_workbook

from instruments.models import Calibration, Instrument, PastResult
from laboratory.models import Organisation
from lims.models import DataImport
from lims.moving_in.layouts import LAYOUTS
from lims.moving_in.services import carry, save_import
from records.errors import Refused
from records.services.editing import save_record
from records.services.files import Upload
from records.services.work import perform_queued
from records.verification import findings
from tabular.writing import xlsx_bytes
from tests.reading import page_text, send

CUSTOMERS = (
    "Clientes 2026\n\nRazón social;Dirección;NIF;Idioma;Zona\n"
    'Uno, S.L.;"Calle 1\nCiudad";B-1;Español;N\nDos;Calle 2;;inglés;S\n'
)
ITEMS = (
    "Customer,Code,Type,Serial,R0,Wires,Resolution\n"
    "B1,T-1,Pt100,007,100,4,\nDos,T-1,direct_reading,,,,0.1\n,B-9,Liquid bath,,,,\n"
)
RESULTS = (
    "Cliente;Código;Fecha;Certificado;Punto (°C);Corrección (°C);U (°C)\n"
    "Dos;T-1;03/04/2024;A1;0;0,10;0,06\n;;;;100;-0,20;0,07\n"
)


def preview(lab, contents, text, **values):
    table = Upload("list.csv", text.encode("cp1252") if isinstance(text, str) else text)
    record = save_import(lab.technician, DataImport(), {"contents": contents, "table": table, **values})
    perform_queued()
    return DataImport.objects.get(pk=record.pk)


def bring_in(lab, *arguments, **values):
    record = carry(lab.technician, preview(lab, *arguments, **values))
    perform_queued()
    return DataImport.objects.get(pk=record.pk)


def actions(record):
    return [outcome.action for outcome in record.outcomes]


def test_customers_instruments_and_results_come_in_and_a_repeat_changes_nothing(lab):
    assert actions(preview(lab, "customers", CUSTOMERS)) == ["note", "new", "new"]
    assert not Organisation.objects.filter(name="Dos").exists()
    for contents, text in (("customers", CUSTOMERS), ("instruments", ITEMS), ("results", RESULTS)):
        assert bring_in(lab, contents, text, dates="dmy").state == "imported"
        with pytest.raises(Refused, match="already on record"):
            bring_in(lab, contents, text, dates="dmy")
    first = Organisation.objects.get(tax_number="B-1")
    assert (first.address, first.language, first.items.get().serial_number) == ("Calle 1\nCiudad", "es", "007")
    assert Instrument.objects.get(code="B-9").owner is None
    past = PastResult.objects.get(instrument__owner__name="Dos", calibrated_on=dt.date(2024, 4, 3))
    assert past.points == [
        {"nominal": "0", "error": "-0.10", "U": "0.06"},
        {"nominal": "100", "error": "0.20", "U": "0.07"},
    ]

    changed = bring_in(lab, "customers", "name,telephone,address\nDOS,555,\n")
    assert "Telephone: — → 555" in changed.outcomes[0].notes
    assert Organisation.objects.get(phone="555").address == "Calle 2"
    assert list(findings()) == []


def test_one_bad_row_stops_them_all_and_each_is_named(lab):
    text = (
        "Code,Kind,Resolution,Customer\nOK,bath,,\nA,kettle,,\nB,direct_reading,fine,\n"
        "C,direct_reading,,\nok,bath,,\nD,prt,,Nobody\n"
    )
    record = preview(lab, "instruments", text)
    shown = page_text(lab.browser("technician").get(record.get_absolute_url()))
    for expected in (
        "Row 3, column “Kind”: “kettle” is none of",
        "Row 4, column “Resolution”: “fine” is not a number",
        "Row 5, column “Resolution”: This field is required",
        "Row 2 is the same record",
        "Row 7, column “Customer”: There is no such customer",
    ):
        assert expected in shown
    with pytest.raises(Refused, match="none of it is imported"):
        carry(lab.technician, record)
    assert not Instrument.objects.filter(code="OK").exists()


def test_doubtful_dates_get_a_question_and_the_file_is_kept(lab):
    record = preview(lab, "results", "code,date,nominal,error,U\nPRT-01,03/04/2024,0,0.03,0.01\n")
    assert actions(record) == ["question"]
    send(lab.browser("technician"), record.url("edit"), dates="mdy")
    perform_queued()
    assert [outcome.label for outcome in DataImport.objects.get().outcomes] == ["PRT-01 · 2024-03-04"]


def test_what_changed_after_the_preview_is_not_overwritten_unseen(lab):
    record = preview(lab, "customers", "name,address\nLate,1 Road\n")
    save_record(lab.admin, Organisation(), {"name": "Late", "address": "2 Road"})
    carry(lab.technician, record)
    perform_queued()
    assert actions(DataImport.objects.get()) == ["stale", "changed"]
    assert Organisation.objects.get(name="Late").address == "2 Road"


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_templates_and_an_export_can_be_filled_in_and_imported(lab, language):
    client = lab.browser("technician", language)
    for contents, row in (
        ("customers", ["Words only", "Road"]),
        ("instruments", ["Words only", "T", "prt", None, None, None, 12, 1000, 3]),
        ("results", ["Words only", "T", dt.date(2024, 4, 3), None, None, 50, 1.25, None, 0.1]),
    ):
        book, filled = (
            load_workbook(io.BytesIO(client.get(f"/imports/templates/{contents}.xlsx").content)),
            io.BytesIO(),
        )
        book.active.append(row)
        book.save(filled)
        assert actions(bring_in(lab, contents, filled.getvalue())) == ["new"]
    assert PastResult.objects.get().points == [{"nominal": "50", "error": "1.25", "U": "0.1"}]
    exported = b"".join(client.get("/customers/?export=csv").streaming_content)
    assert set(actions(preview(lab, "customers", exported))) == {"unchanged"}


def test_a_sheet_is_chosen_and_its_own_headings_are_matched(lab):
    book, file, client = Workbook(), io.BytesIO(), lab.browser("technician")
    book.active.append(["Notes"])
    book.active.append(["None"])
    sheet = book.create_sheet("Sondas")
    for row in (
        ["Instrument"],
        ["Ref. interna", "Dueño", "Type", "Clase de equipo", "Paso", "Caduca"],
        ["S-1", lab.customer.organisation.name, "Blue", "direct_reading", 0.1, dt.date(2031, 5, 4)],
    ):
        sheet.append(row)
    book.save(file)
    client.post("/imports/new/", {"contents": "instruments", "file": SimpleUploadedFile("a.xlsx", file.getvalue())})
    edit, keys = DataImport.objects.get().url("edit"), ["code", "owner", "", "kind", "resolution", "next_due"]
    for answers in ({"sheet": "Sondas"}, {f"column_{at}": key for at, key in enumerate(keys)}):
        perform_queued()
        assert actions(DataImport.objects.get()) == ["question"]
        send(client, edit, **answers)
    perform_queued()
    carry(lab.technician, DataImport.objects.get())
    perform_queued()
    item = Instrument.objects.get(code="S-1")
    assert (item.resolution, item.next_due, item.interval_months) == ("0.1", dt.date(2031, 5, 4), 12)


def test_calibrations_come_in_to_await_confirmation(lab):
    text = (
        "Code,Date,Due,Calibrated by,R0,A,B,From,To,U,Drift,Stability,Uniformity\n"
        "PRT-01,2020-02-01,2021-01-15,NMI,100.0120,3.9092e-3,-5.801e-7,0,100,0.010,0.002,,\n"
        ",,,,,,,100,200,0.020,,,\n"
        "TPW-01,2020-02-01,,NMI,,,,,,0.0003,,,\n"
        "BATH-01,2020-02-01,,Us,,,,-30,100,,,0.003,0.010\n"
    )
    assert actions(bring_in(lab, "calibrations", text)) == ["new"] * 3
    prt, cell, bath = Calibration.objects.filter(calibrated_on="2020-02-01", state="entered").order_by("pk")
    assert (prt.r0, str(prt.due_on), [row["U"] for row in prt.uncertainties]) == (
        "100.0120",
        "2021-01-15",
        ["0.010", "0.020"],
    )
    assert (cell.uncertainty_celsius, str(cell.due_on), bath.medium_ranges[0]["uniformity"]) == (
        "0.0003",
        "2021-02-01",
        "0.010",
    )
    assert set(actions(preview(lab, "calibrations", text))) == {"unchanged"}

    confirmed = lab.equipment["PRT-02"].calibrations.first().calibrated_on
    wrong = f"Code,Date,R0,Stability\nPRT-02,{confirmed},99.9,\nPRT-01,2020-02-01,,0.1\n"
    changed, misplaced = preview(lab, "calibrations", wrong).outcomes
    assert (changed.action, misplaced.action) == ("error", "error")
    assert "Edit it on its own page" in changed.notes[0] and "no such figure" in misplaced.notes[0]


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize("contents", LAYOUTS)
def test_each_heading_of_a_template_is_read_as_its_own_field(contents, language):
    layout = LAYOUTS[contents]
    with translation.override(language):
        headings = layout.template()
        columns = layout.read(xlsx_bytes([headings, ["x"]]), "").listing.columns
    assert [columns[key].index for key in layout.fields] == list(range(len(headings)))


def test_a_hygrometers_figures_are_in_per_cent_and_a_heading_must_agree(lab):
    bring_in(lab, "instruments", "Code,Kind,Resolution (%rh)\nH-1,hygrometer,0.1\n")
    rows = "H-1,2024-04-03,50,1.2,1.5\nPRT-01,2024-04-03,50,0.03,0.01\n"
    for unit, expected in (("(%rh)", ["new", "error"]), ("(°C)", ["error", "new"]), ("", ["new", "new"])):
        assert actions(preview(lab, "results", f"Code,Date,Point,Error {unit},U\n{rows}".encode())) == expected


def test_an_import_through_the_api(lab):
    api = lab.api("technician")
    wrong = api.post("/api/v1/imports/", {"contents": "results", "text": "name,address\nA,B"})
    assert "No column was recognised for: Code" in wrong.json()["text"][0]
    upload = {"contents": "customers", "file": SimpleUploadedFile("c.csv", CUSTOMERS.encode())}
    url = api.post("/api/v1/imports/", upload, format="multipart").json()["url"]
    perform_queued()
    assert api.get(url).json()["outcomes"][1] == {"row": 4, "label": "Uno, S.L.", "action": "new", "notes": []}
    api.post(f"{url}import/")
    perform_queued()
    assert api.get(url).json()["state"] == "imported"


def test_search_finds_every_kind_without_regard_to_accents(lab):
    certificate = lab.issue(lab.direct_job("dairy"))
    hits = lab.api("auditor").get("/api/v1/search/?q=LACTEOS").json()
    assert {hit["kind"] for hit in hits} == {"organisation", "instrument", "job", "certificate"}
    assert certificate.number in page_text(lab.browser("customer2").get("/search/?q=DT-1"))
    assert "Nothing matches" in page_text(lab.browser("customer").get("/search/?q=DT-1"))
    assert "PRT-01 · 2026-03-02" in page_text(lab.browser("auditor").get("/search/?q=DEMO-2026-001"))
    assert "Nothing matches" in page_text(lab.browser("auditor").get("/search/?q=([.*\\"))


def test_a_thermocouple_is_imported_with_its_type(lab):
    table = b"code,kind,thermocouple type\nTC-1,thermocouple,K\n"
    assert actions(bring_in(lab, "instruments", table)) == ["new"]
    assert Instrument.objects.get(code="TC-1").details == {"letter": "K"}
    assert actions(preview(lab, "instruments", table)) == ["unchanged"]
    (outcome,) = preview(lab, "instruments", table.replace(b",K", b",N")).outcomes
    assert outcome.notes == ("Thermocouple type: K → N",)
    (outcome,) = preview(lab, "instruments", table.replace(b",K", b",Q")).outcomes
    assert outcome.action == "error" and "“Q” is none of: B; E; J" in outcome.notes[0]
