"""Humidity: the worked thermo-hygrometer, each kind of reference, the questions below 0 °C, and slips."""

import json
import re
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import translation
from django.utils.translation import gettext

from calibration.models import Job
from calibration.services.bench import Bench
from calibration.services.importing import import_readings
from calibration.services.importing.columns import map_columns, template_rows
from calibration.services.importing.plateaus import survey, usual_steadiness
from calibration.services.jobs import save_job
from calibration.services.queries import QUERIES
from calibration.services.readings import save_readings, slots
from calibration.services.working_standards import adopt
from complaints.services.investigation import inquire
from complaints.services.investigation.dossier import Dossier
from instruments.models import Calibration, Check, Instrument, Kind, Routine
from instruments.services.confirmation import save_calibration
from instruments.services.instruments import save_instrument
from instruments.services.upkeep import save_check
from laboratory.models import ScopeEntry, today
from lims.demo import humidity, kinds
from lims.demo.humidity import WORKED_HYGROMETER as CASE
from metrology.rewording import REWORDED
from records.services.editing import save_record
from tests.calibration.test_dcc import valid
from tests.complaints.stories import accept, issue, settle
from tests.kinds.test_blocks_and_chambers import now, words
from tests.kinds.test_thermocouples import opened
from tests.reading import page_text

HYGROMETER, DEW_POINT_METER, TRANSMITTER, CHAMBER = humidity.EXAMPLES
TERMS = {
    "hysteresis": "item_hysteresis",
    "air uniformity": "bath_uniformity",
    "air stability": "bath_stability",
    "mirror calibration": "humidity_calibration",
    "mirror drift": "humidity_drift",
    "resolution": "item_resolution",
}


def worked(lab, change=lambda text: text, **values):
    content = change(humidity.worked_readings().decode()).encode()
    job = import_readings(
        lab.technician, opened(lab, CASE, performed_on=humidity.WORKED_DAY, **values), "a.csv", content
    )
    settle()
    return job


def queries(job):
    settle()
    return [str(query.message) for query in QUERIES.of(Job.objects.get(pk=job.pk))]


def one_point(lab, example, nominal, rows, heading="item,DPM-01,AIR-01,mirror", details=None, **values):
    """Ten times those readings."""
    points = [{"nominal": nominal, "medium": lab.equipment["HC-01"]}]
    job = opened(lab, example, points=points, details={**example.job["details"], **(details or {})}, **values)
    return import_readings(lab.technician, job, "a.csv", (f"nominal,{heading}\n" + f"{nominal},{rows}\n" * 10).encode())


def standard(lab, code, kind, ends, expanded, **figures):
    values = {"code": code, "kind": kind, "resolution": "0.01", "interval_months": 12, "supports_cmc": False}
    instrument = save_instrument(lab.technician, Instrument(), values)
    rows = [{"indication": t, "correction": correction, "U": expanded} for t, correction in ends]
    given = {"instrument": instrument, "calibrated_on": today(), "issuer": "NMI", "certificate_number": "N-1"}
    accept(lab, save_calibration(lab.technician, Calibration(), given | {"corrections": rows, **figures}))
    return instrument


def sizes(point):
    return {one.quantity.name: one.size for one in point.budget.contributions}


def test_a_program_repeats_the_worked_case(lab):
    api, first = lab.api("technician"), opened(lab, CASE, performed_on=humidity.WORKED_DAY)
    url = api.post("/api/v1/jobs/", api.get(f"/api/v1/jobs/{first.pk}/").json()).json()["url"]
    sent = api.post(
        f"{url}import/", {"file": SimpleUploadedFile("a.csv", humidity.worked_readings())}, format="multipart"
    )
    assert sent.status_code == 200, sent.json()
    settle()
    assert api.get(f"{url}queries/").json()["results"] == []
    result = api.get(f"{url}result/").json()["result"]
    expected = json.loads((Path(__file__).parents[1] / "data" / "hygrometer_expected.json").read_text())["points"]
    assert result["warnings"] == []
    for point, wanted in zip(result["points"], expected, strict=True):
        assert (point["quantity"], float(point["nominal"])) == (wanted["quantity"], wanted["nominal"])
        assert (point["reported"]["U"], point["verdict"]) == (wanted["U_reported"], wanted["verdict"])
        found = [point["reference_celsius"], point["error"], point["U_computed"]]
        assert found == pytest.approx([wanted[key] for key in ("reference", "error", "U_computed")], abs=6e-5)
        for way in wanted.keys() & {"rising", "falling"} if "falling" in wanted else ():
            assert -float(point["printed"]["own"][way]) == pytest.approx(wanted[way], abs=0.005)
        names = TERMS | {
            f"air {name}": f"reference_{name}" for name in ("calibration", "drift") if wanted["nominal"] == 23
        }
        named = {names.get(key, key.replace(" ", "_")): size for key, size in wanted["contributions"].items()}
        own = {line["name"]: line["contribution"] for line in point["budget"] if line["contribution"] > 0.002}
        assert own == pytest.approx(named, abs=6e-5)


def test_one_certificate_has_both_quantities_each_in_its_unit(lab):
    lab.cast.organisations["works"].temperature_unit = "fahrenheit"
    certificate = issue(lab, worked(lab, with_budget=True))
    text, dcc = words(certificate), valid(certificate)
    assert "Results · Relative humidity" in text and "Results · Temperature" in text and "is over water" in text
    assert "15 14.93 14.51 23.0 +0.62 +0.23 +0.42 0.50 ±2.00" in text and "23 23.01 23.2 −0.19 0.21 ±0.50" in text
    assert "±2.0 %rh. Temperature: ±0.5 °C." in text and "Conditional fail 80 %rh" in text
    assert not re.search(r"\b(15|50|80) °C|23 %rh|°F", text)
    assert dcc("//dcc:quantity[@refType='basic_measurementError']/si:realListXMLList/si:unitXMLList") == [
        r"\percent",
        r"\kelvin",
    ]
    reference = "//dcc:quantity[@refType='basic_referenceValue']/si:hybrid/si:realListXMLList/si:"
    assert dcc(reference + "unitXMLList") == [r"\one", r"\percent", r"\kelvin", r"\degreecelsius"]
    assert dcc(reference + "valueXMLList")[:2] == ["0.1493 0.5002 0.798", "14.93 50.02 79.8"]
    for record in (certificate.job, certificate.item, certificate):
        for language in ("en", "es"):
            shown = page_text(lab.browser("technician", language).get(record.get_absolute_url()))
            assert "50 %rh" in shown.replace("\u00a0", " ") or record is certificate
            assert not re.search(r"(?<![\d.,])(15|50|80)\s°C", shown)


@pytest.mark.parametrize(
    ("air", "point", "held", "over", "percent"),
    [
        ("23", "-10", "ice", "", 9.24),
        ("23", "-10", "water", "", 10.19),
        ("-10", "-15", "ice", "water", 57.7),
        ("-10", "-15", "ice", "ice", 63.6),
    ],
)
def test_below_zero_the_answers_decide_the_reference_value(lab, air, point, held, over, percent):
    details = {"air_celsius": air, "below_zero": over}
    job = one_point(lab, HYGROMETER, str(round(percent)), f"{percent:.1f},{point},{air},{held}", details=details)
    assert now(job).result.points[0].reference_celsius == pytest.approx(percent, abs=0.006 if percent < 20 else 0.06)


def test_below_zero_nothing_is_assumed(lab):
    job = worked(lab, lambda text: text.replace(",ice,", ",,"))
    assert "At 15 %rh the humidity reference is below 0 °C. Say whether" in now(job).obstacles[0]
    assert "At 15 %rh (on the way down) the humidity reference is below 0 °C" in queries(job)[1]
    cold = one_point(lab, HYGROMETER, "60", "60,-15,-10,ice", details={"air_celsius": "-10"})
    assert now(cold).obstacles == ["The air is below 0 °C. Say whether the humidity is over ice or over water."]
    frost = one_point(lab, DEW_POINT_METER, "-20", "-20,-20,23,ice", details={"below_zero": ""})
    assert "Say in the job whether it refers to ice or to water" in now(frost).obstacles[0]


def test_a_meter_that_shows_dew_points_is_compared_with_the_mirrors_frost_point_converted(lab):
    """e = 103.24 Pa over ice at −20 °C. Over water the tables reach that at −22.25 °C."""
    job = one_point(lab, DEW_POINT_METER, "-22", "-22.2,-20,23,ice", details={"below_zero": "water"})
    assert now(job).result.points[0].reference_celsius == pytest.approx(-22.25, abs=0.02)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (
            "50,water,12.04,23.02",
            "50,water,24.04,23.02",
            "row 2 of DPM-01 reads 24.04. That is a dew point above the air's temperature, 23.02 °C.",
        ),
        (
            "50,water,12.04,23.02",
            "50,water,12.04,32.02",
            "At 50 %rh, row 2 of AIR-01 reads 32.02. That is 9 °C from the point.",
        ),
        (
            "50,water,12.04,23.02",
            "50,water,13.04,23.02",
            "At 50 %rh, row 2 of DPM-01 reads 13.04, which is 3.4 %rh from",
        ),
        (
            "12.04,23.02,50.6,23.2",
            "12.04,23.02,56.0,23.2",
            "At 50 %rh, row 2 of TH-01 · RH reads 56.0, which is 5.4 %rh from",
        ),
        (
            "12.04,23.02,50.6,23.2",
            "12.04,23.02,50.6,32.2",
            "At 23 °C, row 2 of TH-01 · T reads 32.2, which is 9.0 °C from",
        ),
        ("point,50,water", "point,50,ice", "At 50 %rh the reference is said to be over ice, at 12.0"),
    ],
)
def test_a_slip_is_named_in_its_own_unit_and_leads_to_its_series(lab, old, new, said):
    job = worked(lab, lambda text: text.replace(old, new, 1 if old.endswith("2") else -1))
    first = QUERIES.of(job)[0]
    assert said in str(first.message)
    page = lab.browser("technician").get(first.url)
    assert page.status_code == 200 and said.partition(". ")[0][-20:] in page_text(page)


def test_a_fraction_for_a_percentage_is_queried(lab):
    job = one_point(lab, HYGROMETER, "45", "0.45,10.42,23,water")
    assert any("It looks like a fraction: 0.45 is 45 %rh." in text for text in queries(job))
    as_a_point = opened(lab, replace(HYGROMETER, code="H2", points={"0.45": "HC-01"}))
    assert queries(as_a_point) == ["A relative humidity of 0.45 % is a fraction, or has lost a digit."]


def test_ice_and_water_in_one_series_are_refused(lab):
    with pytest.raises(ValidationError, match="changes within one series"):
        worked(lab, lambda text: text.replace(",ice,", ",water,", 1))


def test_a_reference_hygrometer_needs_no_thermometers_uncertainty_but_feels_the_chamber(lab):
    """At 20 °C and 50 %rh a kelvin of the air is 3.1 %rh."""
    own = standard(lab, "RH-01", Kind.HYGROMETER, [("10", "0.2"), ("90", "1.0")], "0.8", drift_celsius="0.3")
    job = one_point(
        lab, HYGROMETER, "50", "51.0,49.4,20", "item,RH-01,AIR-01", {"air_celsius": "20"}, humidity_reference=own
    )
    (point,) = now(job).result.points
    assert point.reference_celsius == pytest.approx(49.4 + 0.2 + 0.8 * 39.4 / 80)
    found = sizes(point)
    assert found["humidity_calibration"] == pytest.approx(0.4) and "air_calibration" not in found
    assert found["bath_uniformity"] == pytest.approx(3.1 * 0.15 / 3**0.5, rel=0.01)
    assert "%rh" in page_text(lab.browser("technician").get(own.calibrations.get().get_absolute_url()))


def test_a_two_pressure_generator_gives_the_ratio_of_its_pressures_with_the_enhancement(lab):
    """At one temperature and five times the pressure: 20 %rh, and 0.2 %rh more from the enhancement factors."""
    figures = {"drift_celsius": "0.01", "details": {"pressures_U": "0.15", "efficiency": "0.1"}}
    own = standard(lab, "GEN-01", Kind.GENERATOR, [("0", "0"), ("70", "0")], "0.02", **figures)
    job = one_point(
        lab, HYGROMETER, "20", "20.5,23,23,5066.25", "item,GEN-01,AIR-01,saturator_hPa", humidity_reference=own
    )
    (point,) = now(job).result.points
    assert point.reference_celsius == pytest.approx(20.23, abs=0.04)
    assert sizes(point)["saturator_pressure"] == pytest.approx(point.reference_celsius * 0.00075)
    bare = one_point(
        lab, replace(HYGROMETER, code="H2"), "20", "20.5,23,23", "item,GEN-01,AIR-01", humidity_reference=own
    )
    assert "the saturator needs its absolute pressure" in now(bare).obstacles[0]


def test_a_platinum_thermometer_can_measure_the_air(lab):
    standards = {**HYGROMETER.standards, "reference_1": "PRT-01", "readout": "BR-01", "resistor": "RS-01"}
    example = replace(HYGROMETER, standards=standards)
    point = now(kinds.measure(lab.cast, example, opened(lab, example))).result.points[1]
    assert point.error == pytest.approx(example.offset + 50 * example.slope, abs=0.06)
    assert {"readout:PRT-01", "resistor_calibration", "air_calibration"} <= sizes(point).keys()


def test_the_scope_holds_only_at_its_temperatures_of_the_air(lab):
    job = one_point(lab, HYGROMETER, "50", "50.0,36.7,50,water", details={"air_celsius": "50"})
    assert now(job).result.points[0].cmc is None
    line = {"item_kind": "hygrometer", "lower_celsius": "10", "upper_celsius": "90", "cmc": "0.9"}
    with pytest.raises(ValidationError, match="overlaps the line “10 %rh to 90 %rh"):
        save_record(lab.admin, ScopeEntry(), line)
    save_record(lab.admin, ScopeEntry(), line | {"air_lower": "40", "air_upper": "70"})
    assert now(save_job(lab.technician, job, {})).result.points[0].cmc == Decimal("0.9")


def test_further_temperatures_get_their_own_series_and_results(lab):
    job = worked(lab, details={**CASE.job["details"], "further_celsius": "35; 15"})
    assert now(job).obstacles == ["There are no readings at 15; 35 °C."]
    rows = "".join(
        f"temperature,{t},{t + 0.05 + n % 2 / 100:.2f},50.{n},{t + 0.4}\n" for t in (15, 35) for n in range(10)
    )
    head = "step,nominal,AIR-01,RH,T\n"
    columns = {
        "step": "step",
        "nominal": "nominal",
        "reference_1": "AIR-01",
        "item": "RH",
        f"channel_{job.channels[1]}": "T",
    }
    import_readings(lab.technician, job, "t.csv", (head + rows).encode(), columns=columns)
    found = [(p.nominal, round(p.error, 3)) for p in now(job).result.points if p.quantity == "temperature"]
    assert found == [(15, 0.345), (23, 0.189), (35, 0.345)] and queries(job) == []
    assert "35 °C · Temperature alone" in page_text(lab.browser("technician").get(job.get_absolute_url()))
    assert len(issue(lab, job).content.result.points) == 6


def test_the_temperature_can_be_left_out_and_the_humidity_cannot(lab):
    job = opened(lab, CASE)
    with pytest.raises(ValidationError, match="humidity cannot be left out"):
        save_job(lab.technician, job, {"channels": job.channels[1:]})
    job = kinds.measure(lab.cast, CASE, save_job(lab.technician, job, {"channels": job.channels[:1]}))
    assert "Temperature: ±" not in words(issue(lab, job))


def test_a_chambers_humidity_at_each_position_follows_from_its_temperature(lab):
    """At 25 °C a kelvin is 5.96 % of the humidity (steam tables: 3169.9 Pa, and 189 Pa/K)."""
    certificate = issue(lab, kinds.measure(lab.cast, CHAMBER, opened(lab, CHAMBER)))
    humid, _damper, warm, hot = certificate.content.result.points
    assert (warm.nominal, hot.nominal) == (25, 40)
    assert humid.field.inhomogeneity == pytest.approx(
        0.0596 * humid.reference_celsius * warm.field.inhomogeneity, rel=0.03
    )
    assert humid.field.coldest.name == warm.field.hottest.name
    assert "Humidities by position" in words(certificate) and "Temperatures by position" in words(certificate)


def test_plateaus_are_found_in_a_log_of_the_mirror_and_the_air(lab):
    job = opened(lab, HYGROMETER)
    stages = [(20, -0.93), (50, 12.03), (75, 18.3), (50, 12.03), (20, -0.93)]
    rows = [
        f"2026-10-06 {8 + at:02}:{minute:02}:00,{percent}.{minute % 2},{point},23.0"
        for at, (percent, point) in enumerate(stages)
        for minute in range(60)
    ]
    log = "\n".join(["time,HY-20,DPM-01,AIR-01", *rows]).encode()
    found = survey(job, map_columns(job, log, None, ""), **usual_steadiness(job)).proposals
    assert [(one.step, one.nominal) for one in found] == [
        ("point", 20),
        ("point", 50),
        ("point", 75),
        ("hysteresis", 50),
        ("hysteresis", 20),
    ]


def test_a_drifted_mirror_is_found_and_sized_in_both_units(lab):
    """The mirror read 0.6 K low, and a kelvin of dew point is 3.3 %rh at 50 %rh."""
    certificate = issue(lab, worked(lab))
    rows = [{"indication": t, "correction": "0.6", "U": "0.10"} for t in ("-40", "60")]
    given = {"instrument": lab.equipment["DPM-01"], "calibrated_on": today(), "issuer": "NMI", "drift_celsius": "0.05"}
    save_calibration(lab.technician, Calibration(), given | {"corrections": rows})
    theirs = {Decimal(50): (Decimal("-1.0"), Decimal("0.8"))}
    found = inquire(Dossier(certificate, channel="RH"), theirs)
    cause = found.causes[0]
    assert (cause.key, cause.equipment, cause.unit) == ("drift", "DPM-01", "%rh")
    assert any("had moved by -0.60\u00a0°C" in str(one.text) for one in cause.evidence)
    assert 0 < next(one.size for one in cause.sizes if one.nominal == 50) < 2.05
    assert inquire(Dossier(certificate, channel="T")).measurand.name == "temperature"


def test_our_own_hygrometer_becomes_a_working_standard(lab):
    own = save_instrument(lab.technician, Instrument(), {"code": "W-1", "interval_months": 12, **HYGROMETER.item})
    kinds.add_item(lab.cast, HYGROMETER)
    certificate = issue(lab, kinds.measure(lab.cast, HYGROMETER, kinds.open_job(lab.cast, HYGROMETER, own)))
    adopt(lab.technician, certificate, drift_celsius="0.5", due_on=None)
    stated = [f"{point.reported.correction:f}" for point in certificate.content.result.points]
    assert [row["correction"] for row in own.calibrations.get().corrections] == stated


def test_a_check_over_a_salt_takes_its_value_from_the_table(lab):
    own = standard(lab, "RH-01", Kind.HYGROMETER, [("10", "0"), ("90", "0")], "0.8", drift_celsius="0.3")
    plan = {
        "instrument": own,
        "title": "Salt",
        "every": 1,
        "first_due": today(),
        "unit": "percent_rh",
        "action_limit": "1",
    }
    assert save_record(lab.technician, Routine(), plan | {"salt": "NaCl", "celsius": "25"}).centre == "75.3"
    assert save_record(lab.technician, Routine(), plan | {"salt": "NaBr", "celsius": "22"}).centre == "58.5"
    with pytest.raises(ValidationError, match="a fraction"):
        save_check(lab.technician, Check(), {"routine": own.routines.get(salt="NaCl"), "value": "0.753"})
    with pytest.raises(ValidationError, match="LiCl only from 25 °C"):
        save_record(lab.technician, Routine(), plan | {"salt": "LiCl", "celsius": "20"})


def test_an_item_with_results_keeps_its_quantity(lab):
    job = opened(lab, CASE)
    with pytest.raises(ValidationError, match="another quantity"):
        save_instrument(lab.technician, job.item, {"kind": Kind.DIRECT_READING})
    fresh = kinds.add_item(lab.cast, replace(CASE, code="TH-2"))
    assert save_instrument(lab.technician, fresh, {"kind": Kind.HYGROMETER}).present_channels == []


def test_each_rewording_is_of_words_that_are_still_in_use():
    with translation.override("es"):
        assert [text for text in REWORDED if gettext(text) == text] == []


def test_a_temperature_that_is_right_only_in_the_series_that_counts_is_queried(lab):
    job = worked(lab)
    series = job.series.get(step="point", nominal="80")
    too_high = {"T": [f"{float(text) + 5:.1f}" for text in next(iter(series.channels.values()))]}
    own = {name: getattr(series, name) for name in ("nominal", "item", "reference_1", "humidity_reference")}
    save_readings(lab.technician, job, [own | {"channels": too_high}], reason="Misread")
    assert [text for text in queries(job) if "only one of them gives its result" in text]


def test_its_blank_table_is_recognised_and_a_further_temperature_needs_no_humidity(lab):
    job = worked(lab, details={**CASE.job["details"], "further_celsius": "15"})
    headings = ";".join(next(template_rows(job)))
    rows = [f"Temperature alone;15;;15.00{n};;15.2;" for n in range(10)]
    import_readings(lab.technician, job, "air.csv", "\n".join([headings, *rows]).encode())
    settle()
    errors = {point.nominal: point.error for point in Bench(job).calculation.result.points if point.channel == "T"}
    assert errors[15] == pytest.approx(0.2, abs=0.03)
    for slot in slots(Bench(job)):
        assert lab.browser("technician").get(slot.url).status_code == 200
