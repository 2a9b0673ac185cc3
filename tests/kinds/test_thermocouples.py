"""The worked type K case, slips with thermocouples, and thermocouples as references."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from django.core.exceptions import ValidationError

from calibration.documents import certificate_html
from calibration.models import Job, Procedure
from calibration.services.bench import Bench
from calibration.services.calculation import standing
from calibration.services.importing import import_readings
from calibration.services.jobs import save_job
from calibration.services.queries import QUERIES
from calibration.services.readings import save_readings
from calibration.services.working_standards import adopt
from instruments.models import Calibration, Instrument
from instruments.services import confirmation
from instruments.services.certificate_table import misses
from instruments.services.drift import history_of
from instruments.services.instruments import save_instrument
from laboratory.models import ScopeEntry, today
from lims.demo import kinds
from records.services.editing import save_record
from records.services.printing import stored_pdf
from tests.complaints.stories import issue, settle
from tests.proficiency import small
from tests.reading import one_line, pdf_text, send

EXPECTED = json.loads((Path(__file__).parents[1] / "data" / "thermocouple_expected.json").read_text())["points"]
TERMS = {
    "reference calibration": "reference_calibration",
    "reference drift": "reference_drift",
    "furnace uniformity": "bath_uniformity",
    "furnace stability": "bath_stability",
    "inhomogeneity": "item_inhomogeneity",
    "parasitic voltages, reference": "reference_parasitic:TC-S-01",
    "parasitic voltages, item": "item_parasitic",
    "voltmeter, reference": "readout:TC-S-01",
    "voltmeter, item": "readout:ITEM",
    "resolution, reference": "readout_resolution:TC-S-01",
    "resolution, item": "readout_resolution:ITEM",
    "junction, reference": "reference_junction:TC-S-01",
    "junction, item": "item_junction",
    "repeatability, reference": "reference_repeatability",
    "repeatability, item": "item_repeatability",
}
CASE = kinds.WORKED_THERMOCOUPLE


def opened(lab, example=CASE, **values):
    return kinds.open_job(lab.cast, example, kinds.add_item(lab.cast, example), **values)


def worked(lab, **values):
    job = opened(lab, performed_on=kinds.THERMOCOUPLE_DAY, **values)
    job = import_readings(lab.technician, job, "readings.csv", kinds.thermocouple_readings())
    settle()
    return job


def test_the_worked_case(lab):
    job = worked(lab)
    assert QUERIES.of(job) == []
    points = lab.api("technician").get(f"/api/v1/jobs/{job.pk}/result/").json()["result"]["points"]
    for point, expected in zip(points, EXPECTED, strict=True):
        assert (point["nominal"], point["channel"], point["quantity"]) == (str(expected["nominal"]), "", "temperature")
        assert (point["reported"]["U"], point["verdict"]) == (expected["U_reported"], expected["verdict"])
        found = [point[name] for name in ("reference_celsius", "error", "U_computed")]
        assert found == pytest.approx([expected[name] for name in ("reference", "error", "U_computed")], abs=1.5e-4)
        assert point["item_signal"] == pytest.approx(expected["item_microvolts"], abs=0.005)
        assert float(point["printed"]["own"]["emf_deviation"]) == round(expected["deviation_microvolts"])
        assert point["tolerance"] == pytest.approx(expected["tolerance"], abs=5e-4)
        sizes = {line["name"]: line["contribution"] for line in point["budget"]}
        assert sizes == pytest.approx({TERMS[name]: u for name, u in expected["contributions"].items()}, abs=1e-4)

    text = pdf_text(stored_pdf(lab.issue(job, pdf=True)))
    assert "1000 999.9 41503 +230 55 +5.9 1.4 ±4.000 0.3 Fail" in text
    assert "IEC 60584-1, class 1 for type K: ±max(1.5 °C; 0.004 |t|), from −40 °C to 1000 °C." in text
    assert "E − Eref = a1 t + a2 t²" in text and "The reference junction was at 0 °C." in text
    assert "COOMET" not in text and "platinum" not in text


@pytest.mark.parametrize(
    ("item", "reference", "said"),
    [
        ("33.4293", "7343.2", "It looks like mV given for µV."),
        ("33429.3", "7.3432", "It looks like mV given for µV."),
        ("-33429.3", "7343.2", "The polarity looks reversed."),
        ("28455.0", "7343.2", "It would fit type N, not type K."),
        ("61017.0", "7343.2", "It would fit type E, not type K."),
        ("99000.0", "7343.2", "beyond the function of type K"),
        ("32356.0", "7343.2", "It would fit with the reference junction at room temperature."),
    ],
)
def test_each_slip_gets_its_own_message(lab, item, reference, said):
    series = {"nominal": "800", "item": [item] * 10, "reference_1": [reference] * 10}
    job = save_readings(lab.technician, opened(lab), [series])
    assert said in " ".join(str(query.message) for query in QUERIES.of(job))


def test_a_file_in_millivolts_is_refused_until_the_job_says_so(lab):
    rows = [line.split(",") for line in kinds.thermocouple_readings().decode().splitlines()[1:]]
    lines = [f"{t},{float(theirs) / 1000:.4f},{float(own) / 1000:.4f}" for _time, t, theirs, own in rows]
    table, job = "\n".join(["nominal,TC-S-01 (mV),TC-K-01 (mV)", *lines]).encode(), opened(lab)
    with pytest.raises(ValidationError, match="is in mV, not in µV"):
        import_readings(lab.technician, job, "a.csv", table)
    job = save_job(lab.technician, job, {"item_unit": "millivolt", "reference_unit": "millivolt"})
    import_readings(lab.technician, job, "a.csv", table)
    settle()
    points = standing(Bench(job)).result.points
    assert [(p.error, p.budget.U) for p in points] == [
        pytest.approx((one["error"], one["U_computed"]), abs=1.5e-4) for one in EXPECTED
    ]


def test_a_junction_at_a_measured_temperature(lab):
    """Type K gives 919.3 µV at 23 °C and 1000.2 µV at 25 °C (NIST), so these are the case's own emfs."""
    job = opened(lab, details={"junction_celsius": "23"}, fits=[], table_step="")
    rows = [line.split(",")[1:] for line in kinds.thermocouple_readings().decode().splitlines()[1:]]
    lines = [
        f"{t},{theirs},{float(own) - (1000.2 if t == '800' else 919.3):.1f},{'25' * (t == '800')}"
        for t, theirs, own in rows
    ]
    table = "\n".join(["nominal,TC-S-01,TC-K-01,Temperatura de la unión de referencia (°C)", *lines])
    import_readings(lab.technician, job, "a.csv", table.encode())
    settle()
    errors = [point.error for point in standing(Bench(job)).result.points]
    assert errors == pytest.approx([one["error"] for one in EXPECTED], abs=0.002)


def test_an_inhomogeneity_that_nobody_measured_is_assumed_and_said(lab):
    content = issue(lab, worked(lab, details={"junction_celsius": "0"})).content
    (term,) = (c for c in content.result.points[-1].budget.contributions if c.quantity.name == "item_inhomogeneity")
    assert term.size == pytest.approx(0.2 * 7.5)
    assert "inhomogeneity was not measured" in one_line(certificate_html(content))


def test_the_junction_is_never_assumed(lab):
    job = opened(lab, details={})
    assert [one.text for one in Bench(job).blockers] == [
        "Enter the temperature of the item's reference junction, or 0 for ice."
    ]


def test_type_b_is_not_taken_below_its_range_and_has_no_class_1(lab):
    with pytest.raises(ValidationError, match="Type B has no class 1"):
        kinds.add_item(lab.cast, replace(CASE, item=CASE.item | {"details": {"letter": "B", "letter_class": "1"}}))
    example = replace(CASE, item=CASE.item | {"details": {"letter": "B"}}, points={"200": "BATH-02"})
    with pytest.raises(ValidationError, match="Type B has no class 1"):
        opened(lab, example)
    job = opened(lab, replace(example, code="B-2"), specification="tc2")
    assert "The item is not made for 200 °C." in [one.text for one in Bench(job).blockers]


def test_a_scope_or_a_procedure_for_platinum_does_not_cover_a_thermocouple(lab):
    values = {"owner": lab.cast.organisations["works"], "code": "T", **CASE.item}
    item = save_instrument(lab.technician, Instrument(), values)
    with pytest.raises(ValidationError, match=r"PC-02 rev\. 1 has not been approved"):
        kinds.open_job(lab.cast, CASE, item)
    with pytest.raises(ValidationError, match="not for an item of this kind"):
        kinds.open_job(lab.cast, CASE, item, procedure=Procedure.objects.get(code="PC-01"))
    line = ScopeEntry.objects.get(item_kind="thermocouple")
    save_record(lab.quality, line, {"item_kind": "any"}, reason="Trial")
    assert not issue(lab, worked(lab)).content.is_accredited


def test_noble_and_base_metals_can_have_lines_of_their_own(lab):
    line = {"lower_celsius": "400", "upper_celsius": "1100", "cmc": "2.0", "item_kind": "thermocouple:base"}
    with pytest.raises(ValidationError, match="overlaps"):
        save_record(lab.quality, ScopeEntry(), line)
    save_record(
        lab.quality, ScopeEntry.objects.get(item_kind="thermocouple"), {"item_kind": "thermocouple:noble"}, reason="R"
    )
    save_record(lab.quality, ScopeEntry(), line)
    assert {str(point.reported.U) for point in standing(Bench(worked(lab))).result.points} == {"2.0"}


def calibrated_again(lab, **details):
    figures = kinds.EQUIPMENT["TC-S-01"][1]
    values = {**figures, "instrument": lab.equipment["TC-S-01"], "calibrated_on": today(), "issuer": "I"}
    return confirmation.save_calibration(
        lab.technician, Calibration(), values | {"details": figures["details"] | details}
    )


def test_a_references_mistyped_coefficient_is_caught(lab):
    with pytest.raises(ValidationError, match="off the nominal curve"):
        calibrated_again(lab, deviation_a2="1e-3")
    entered = calibrated_again(lab, deviation_a1="-4e-2")
    assert [(query.check, query.url.partition("#")[2]) for query in confirmation.QUERIES.of(entered)] == [
        ("table", "id_deviation_a1")
    ]


def test_a_references_drift_comes_from_its_calibrations(lab):
    """2 µV more at 1000 °C, and 2.2 µV at 1100 °C, where type S gives 11.84 µV/K (NIST)."""
    calibrated_again(lab, deviation_a1="-2e-3")
    assert history_of(lab.equipment["TC-S-01"], today()).changes[-1].largest == pytest.approx(2.2 / 11.84, abs=0.001)


def test_our_own_certificate_makes_a_working_standard(lab):
    own = save_instrument(lab.technician, Instrument(), {"code": "TC-K-01", "interval_months": 12, **CASE.item})
    kinds.add_item(lab.cast, replace(CASE, code="For its procedure"))
    job = kinds.open_job(lab.cast, CASE, own, performed_on=kinds.THERMOCOUPLE_DAY)
    certificate = issue(lab, import_readings(lab.technician, job, "a.csv", kinds.thermocouple_readings()))
    adopt(lab.technician, certificate, drift_celsius="0.5", due_on=None)
    calibration = own.calibrations.get()
    assert calibration.covers(700) and all(miss.holds for miss in misses(calibration))
    assert calibration.sensor().value(41503.28) == pytest.approx(999.943, abs=0.4)


def test_a_thermocouple_is_the_reference_for_a_display(lab):
    example = kinds.Example(
        "DT", {"kind": "direct_reading", "resolution": "0.1"}, {"600": "FURN-01"}, 1.2, 0, 0.05, CASE.standards
    )
    job = kinds.measure(lab.cast, example, opened(lab, example))
    content = issue(lab, job).content
    assert content.result.points[0].error == pytest.approx(1.2, abs=0.1)
    assert job.reference_unit == "microvolt" and "platinum" not in content.method.description


def test_the_form_keeps_what_the_job_has(lab):
    job = opened(lab)
    assert send(lab.browser("technician"), job.url("edit")).status_code == 302
    assert Bench(Job.objects.get(pk=job.pk)).inputs == Bench(job).inputs


def test_a_thermocouple_travels_in_a_round(lab, monkeypatch):
    values = {"kind": "thermocouple", "details": {"letter": "N"}, "lower_celsius": "-40", "upper_celsius": "1000"}
    monkeypatch.setattr(
        small,
        "add_thermometer",
        lambda cast, code: save_instrument(lab.technician, Instrument(), values | {"code": code}),
    )
    running = small.Small(lab).start()
    running.circulate()
    running.score()
    settle()
    text = pdf_text(stored_pdf(running.round.documents.filter(kind="protocol", language="en").last()))
    assert "Thermocouple of type N" in text and "reference junction at 0 °C" in text
