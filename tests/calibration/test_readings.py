import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from calibration.models import Series
from calibration.services.bench import Bench
from calibration.services.importing import import_readings
from calibration.services.readings import save_readings
from lims.demo.jobs import pt100_readings
from records.models import Attachment
from records.services.files import read_file
from tests.reading import form_values, page_text, send

CLEAN = pt100_readings().decode()


def stored(job):
    return list(job.series.values_list("step", "nominal", "reference_1", "reference_2", "item"))


def test_readings_stay_as_typed_with_their_file(lab):
    series = lab.measured_job().series.get(nominal="50")
    assert series.reference_1[:2] == ["1.194200", "1.194204"]
    assert series.times[0] == "2026-09-01 12:40:00"
    assert read_file(series.source) == pt100_readings()


def test_a_spanish_spreadsheet_gives_the_same_readings(lab):
    spanish = (
        CLEAN.replace(",", ";").replace(".", ",").replace("zero-initial", "Cero inicial").replace("point", "punto")
    )
    spanish = (
        "Hora;Paso;Temperatura nominal (°C);Corriente (mA);Patrón 1;Patrón 2;Ítem" + spanish[spanish.index("\n") :]
    )
    job = import_readings(lab.technician, lab.pt100_job("TT-2"), "lecturas.csv", spanish.encode("cp1252"))
    assert stored(job) == stored(lab.measured_job())


def test_columns_are_matched_by_code_and_not_by_position(lab):
    swapped = lab.pt100_job("TT-2", reference_1=lab.equipment["PRT-02"], reference_2=lab.equipment["PRT-01"])
    import_readings(lab.technician, swapped, "readings.csv", pt100_readings())
    assert swapped.series.get(nominal="50").reference_2[0] == "1.194200"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("1.769178\n", "1.76917B\n", "Row 81, column “ITEM”: “1.76917B” is not a number"),
        (",point,150,", ",point,160,", "Row 62, column “nominal”: 160 °C is not one of the job's points"),
        (",point,150,", ",point,,", "Row 62, column “nominal”"),
        ("zero-final", "last", "Row 82, column “step”: “last” is none of"),
        ("zero-final", "zero-initial", "Row 82 returns to 0.01 °C"),
        ("self-heating", "zero-initial", "Row 12 changes the current"),
        ("ITEM", "ITEM (Ω)", "is in Ω, not in Ω/Ω"),
        ("PRT-02", "PRT-07", "No column was recognised for: PRT-02"),
    ],
)
def test_a_bad_file_names_the_place_and_nothing_is_half_imported(lab, old, new, cause):
    job = lab.pt100_job()
    with pytest.raises(ValidationError, match=cause):
        import_readings(lab.technician, job, "readings.csv", CLEAN.replace(old, new).encode())
    assert not job.series.exists()
    assert not Attachment.of(job).exists()


def test_a_bad_paste_stays_in_the_box(lab):
    text = CLEAN.replace("1.769178\n", "oops\n")
    response = send(lab.browser("technician"), lab.pt100_job().url("import"), text=text)
    assert "Row 81" in page_text(response)
    assert form_values(response)["text"] == [text]


def test_unknown_headings_lead_to_a_question(lab):
    job, client = lab.pt100_job(), lab.browser("technician")
    upload = SimpleUploadedFile("log.csv", CLEAN.replace("PRT-01,PRT-02,ITEM", "Ch1,Ch2,Ch3").encode())
    question = send(client, job.url("import"), file=upload).url
    assert form_values(client.get(question))["column_nominal"] == ["nominal"]
    assert (
        send(client, question, column_reference_1="Ch1", column_reference_2="Ch2", column_item="Ch3").url
        == job.get_absolute_url()
    )
    assert stored(job) == stored(lab.measured_job("TT-2"))
    assert Attachment.of(job).count() == 1


def test_typed_readings_take_commas_and_skip_blank_rows(lab):
    job = lab.pt100_job()
    url = f"/jobs/{job.pk}/readings/as-found/{job.points.get(nominal='50').pk}/point/"
    rows = {
        "readings__reference_1": ["1,194200", "", "1.194"],
        "readings__reference_2": ["1,193791", "", ""],
        "readings__item": ["1,196966", "", "1,197"],
    }
    response = send(lab.browser("technician"), url, next="", **rows)
    assert response.url == f"/jobs/{job.pk}/readings/as-found/{job.points.get(nominal='100').pk}/point/"
    assert stored(job) == [("point", "50", ["1.194200", "1.194"], ["1.193791", None], ["1.196966", "1.197"])]


def test_replacing_readings_needs_a_reason_and_keeps_the_old_ones(lab):
    job = lab.direct_job()
    old = job.series.get(step="zero-final").item
    new = [{"step": "zero-final", "nominal": "0.0", "item": ["0.03"]}]
    with pytest.raises(ValidationError, match="Say why"):
        save_readings(lab.technician, job, new)
    save_readings(lab.technician, job, new, reason="The ice had melted")
    versions = Series.history.filter(step="zero-final").values_list("item", "history_change_reason")
    assert list(versions) == [(["0.03"], "The ice had melted"), (old, "")]
    assert "The ice had melted" in page_text(lab.browser("auditor").get(job.url("history")))


def test_importing_the_same_file_again_changes_no_reading(lab):
    job = import_readings(lab.technician, lab.measured_job(), "again.csv", pt100_readings())
    assert set(job.series.values_list("version", flat=True)) == {1}
    assert Bench(job).calculation is not None


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_blank_table_can_be_filled_in_and_imported(lab, language):
    job, client = lab.pt100_job(), lab.browser("technician", language)
    lines = b"".join(client.get(job.url("template")).streaming_content).decode("utf-8-sig").splitlines()
    assert len(lines) == 101
    lines[1] += "1.001016"
    assert send(client, job.url("import"), text="\n".join(lines)).url == job.get_absolute_url()
    assert stored(job) == [("zero-initial", "0.01", [], [], ["1.001016"])]
