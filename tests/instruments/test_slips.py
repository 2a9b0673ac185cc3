"""Slips in entering a calibration, and concessions on its due date."""

import datetime as dt

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from calibration.services.bench import Bench
from calibration.services.cautions import cautions
from complaints.models import Nonconformity
from instruments.models import Calibration, Instrument, Study
from instruments.services import confirmation, studies
from instruments.services.confirmation import QUERIES, save_calibration
from laboratory.models import Laboratory, Rule
from lims.demo.people import PASSWORD
from records.errors import Refused
from records.services.editing import save_record
from tests.audits.test_vertical import force
from tests.complaints.stories import issue
from tests.instruments.test_confirmation import recalibrate
from tests.instruments.test_studies import add, table
from tests.reading import page_text, send

DAY = dt.date(2026, 3, 2)


def ranged(**row):
    return [{"lower": "-80", "upper": "290", **row}]


def corrected(*values):
    rows = zip(("0", "50", "100", "150", "200"), values, strict=True)
    return {"corrections": [{"indication": t, "correction": value, "U": "0.02"} for t, value in rows]}


CURVE = {"r0": "100.0123", "a": "3.9092e-3", "b": "-5.801e-7", "c": "-4.10e-12", "drift_celsius": "0.002"}
SPRT = {"curve": "its90:TPW-In", "rtpw": "25.54", "its90_a": "-2e-4", "drift_celsius": "0.001"}
# Each kind's record, and a sound calibration of it.
SOUND = {
    "prt": ({"kind": "prt", "nominal_ohms": "100", "wires": 4}, CURVE | {"uncertainties": ranged(U="0.01")}),
    "sprt": (
        {"kind": "prt", "nominal_ohms": "25", "wires": 4},
        SPRT | {"uncertainties": ranged(lower="0", upper="156", U="0.0008")},
    ),
    "direct": (
        {"kind": "direct_reading", "resolution": "0.01"},
        corrected("0.02", "0.07", "0.13", "0.16", "0.22") | {"drift_celsius": "0.02"},
    ),
    "resistor": ({"kind": "resistor"}, {"ohms": "25.00042", "uncertainty_relative": "2e-6", "drift_per_year": "1e-6"}),
    "readout": (
        {"kind": "readout"},
        {"readout_ranges": [{"unit": "ohm", "lower": "0", "upper": "400", "U": "0.004", "resolution": "0.0001"}]},
    ),
    "cell": ({"kind": "fixed_point_cell", "fixed_point": "Ga"}, {"uncertainty_celsius": "0.0004"}),
    "bath": ({"kind": "bath"}, {"medium_ranges": ranged(stability="0.002", uniformity="0.005")}),
}


def instrument(lab, kind, **values):
    own = {"code": kind, "interval_months": 12, "supports_cmc": False, **SOUND[kind][0], **values}
    return Instrument.objects.filter(code=kind).first() or save_record(lab.technician, Instrument(), own)


def enter(lab, kind, **slip):
    values = {"instrument": instrument(lab, kind), "calibrated_on": DAY, "issuer": "An institute"}
    return save_calibration(lab.technician, Calibration(), values | SOUND[kind][1] | slip)


def asked(calibration):
    return [(query.check, query.url.partition("#id_")[2]) for query in QUERIES.of(calibration)]


def test_sound_calibrations_are_confirmed_year_after_year_with_no_query(lab):
    for kind in SOUND:
        for day in (dt.date(2025, 3, 2), DAY):
            late = day + dt.timedelta(395)  # to the end of the month
            assert confirmation.confirm(lab.technician, enter(lab, kind, calibrated_on=day, due_on=late))


@pytest.mark.parametrize(
    ("kind", "slip", "check", "field"),
    [
        ("prt", {"due_on": dt.date(2072, 3, 2)}, "due-date", "due_on"),
        ("cell", {"due_on": dt.date(2028, 3, 2)}, "due-date", "due_on"),
        ("bath", {"due_on": dt.date(2099, 1, 1)}, "due-date", "due_on"),
        ("bath", {"medium_ranges": ranged(stability="0", uniformity="0.005")}, "zero", "medium_ranges"),
        ("bath", {"medium_ranges": ranged(stability="0.002", uniformity="0.000")}, "zero", "medium_ranges"),
        ("bath", {"medium_ranges": ranged(stability="0.000001", uniformity="0.005")}, "size", "medium_ranges"),
        ("bath", {"medium_ranges": ranged(stability="2", uniformity="0.005")}, "size", "medium_ranges"),
        ("prt", {"r0": "101.0023"}, "resistance", "r0"),
        ("prt", {"b": "-5.081e-7"}, "platinum", "b"),
        ("prt", {"uncertainties": ranged(U="10")}, "size", "uncertainties"),
        ("prt", {"uncertainties": ranged(U="0.00001")}, "size", "uncertainties"),
        ("prt", {"uncertainties": ranged(U="0.01", k="12")}, "coverage", "uncertainties"),
        ("prt", {"drift_celsius": "2"}, "size", "drift_celsius"),
        ("sprt", {"uncertainties": ranged(lower="0", upper="156", U="0.3")}, "size", "uncertainties"),
        ("sprt", {"its90_a": "-2e-3", "table_points": [{"celsius": "In", "ratio": "1.6096799"}]}, "table", "rtpw"),
        ("prt", {"r0": "100.0213", "table_points": [{"celsius": "100", "ohms": "138.5289"}]}, "table", "r0"),
        ("cell", {"celsius": "29.6746"}, "fixed-point", "celsius"),
        ("cell", {"uncertainty_celsius": "0.4"}, "size", "uncertainty_celsius"),
        ("direct", corrected("0.02", "0.07", "1.3", "0.16", "0.22"), "correction", "corrections"),
        ("direct", corrected("0.02", "0.07", "0.13", "-0.16", "0.22"), "correction", "corrections"),
        ("direct", corrected("2", "7", "13", "16", "20"), "size", "corrections"),
        ("direct", {"table_readings": [{"celsius": "99.87", "indication": "100.00"}]}, "table", "corrections"),
        ("resistor", {"ohms": "25.0402"}, "resistance", "ohms"),
        ("resistor", {"drift_per_year": "1e-3"}, "size", "drift_per_year"),
        (
            "readout",
            {"readout_ranges": [SOUND["readout"][1]["readout_ranges"][0] | {"U": "4"}]},
            "size",
            "readout_ranges",
        ),
    ],
)
def test_a_slip_waits_for_its_correction_or_a_reason(lab, kind, slip, check, field):
    calibration = enter(lab, kind, **slip)
    assert asked(calibration) == [(check, field)]
    with pytest.raises(Refused, match="answer the query"):
        confirmation.confirm(lab.technician, calibration)
    QUERIES.answer(lab.technician, calibration, {QUERIES.of(calibration)[0].key: "As printed"})
    confirmation.confirm(lab.technician, calibration)
    client = lab.browser("technician")
    assert "As printed" in page_text(client.get(calibration.url("detail")))
    assert f'id="id_{field}"' in client.get(calibration.url("edit")).content.decode()


@pytest.mark.parametrize(
    ("kind", "slip", "words"),
    [
        ("prt", {"a": "3.9029e-3"}, "At 290 °C it has moved by -0.51 K"),  # 6.3e-6 × 290 × 100 Ω ÷ 0.357 Ω/K
        ("prt", {"uncertainties": ranged(U="0.001")}, "Check its zeros"),
        ("direct", corrected("-0.02", "-0.07", "-0.13", "-0.16", "-0.22"), "opposite sign"),
        ("resistor", {"ohms": "25.00142"}, "moved by 40 ppm"),
    ],
)
def test_a_calibration_is_held_against_the_last(lab, kind, slip, words):
    confirmation.confirm(lab.technician, enter(lab, kind, calibrated_on=dt.date(2025, 3, 2)))
    (query,) = QUERIES.of(enter(lab, kind, **slip))
    assert words in str(query.message)


def test_a_thermocouple_thermometer_may_have_a_large_uncertainty(lab):
    rows = [{"indication": t, "correction": size, "U": "1.5"} for t, size in (("400", "-0.8"), ("1000", "2.1"))]
    assert asked(enter(lab, "direct", corrections=rows, drift_celsius="1")) == []


def test_with_no_interval_a_far_due_date_is_still_queried(lab):
    instrument(lab, "prt", interval_months=None)
    assert asked(enter(lab, "prt", due_on=dt.date(2072, 3, 2))) == [("due-date", "due_on")]


def test_the_page_asks_for_a_point_and_that_shows_the_transposition(lab):
    client, address = lab.browser("technician"), f"/calibrations/new/?instrument={instrument(lab, 'prt').pk}"
    typed = CURVE | {"a": "3.9029e-3", "calibrated_on": DAY, "issuer": "An institute"}
    typed |= {f"uncertainties__{name}": value for name, value in ranged(U="0.010")[0].items()}
    for useless in ({}, {"table_points__celsius": "0", "table_points__ohms": "100.0123"}):
        assert "Copy a point near 290 °C" in page_text(send(client, address, **typed, **useless))
    assert "B is negative for every" in page_text(send(client, address, **typed | {"b": "5.801e-7"}, has_no_table="on"))
    page = send(client, address, **typed, table_points__celsius="200", table_points__ohms="175.8852").url
    # 6.3e-6 × 200 × 100.0123 Ω ÷ 0.3665 Ω/K
    text = page_text(client.get(page))
    assert "200 +0.343 0.010 Differs" in text and "No point tests the coefficients towards -80" in text.replace(
        "−", "-"
    )
    send(client, f"{page}edit/", a="3.9092e-3", reason="Transposed")
    assert "Agrees" in page_text(client.get(page))
    assert confirmation.confirm(lab.technician, instrument(lab, "prt").calibrations.get())


def test_a_program_need_give_no_point_and_one_added_later_reopens_the_calibration(lab):
    api, values = lab.api("technician"), SOUND["prt"][1] | {"a": "3.9029e-3", "calibrated_on": DAY, "issuer": "I"}
    made = api.post("/api/v1/calibrations/", values | {"instrument": instrument(lab, "prt").pk}).json()
    assert api.post(f"{made['url']}confirm/").json()["state"] == "confirmed"
    assert "have not been tested" in page_text(lab.browser("auditor").get(f"/calibrations/{made['id']}/"))
    point = {"table_points": [{"celsius": "200", "ohms": "175.8852"}], "reason": "From the certificate"}
    assert api.patch(made["url"], point).json()["state"] == "entered"
    assert api.get(f"{made['url']}table/").json() == [
        {"celsius": "200", "size": "0.343", "limit": "0.010", "holds": False}
    ]


def test_impossible_coefficients_from_an_earlier_release_cannot_be_confirmed_and_can_be_made_void(lab):
    force(calibration := enter(lab, "prt"), b="5.801e-7")
    with pytest.raises(Refused, match="B is negative"):
        confirmation.confirm(lab.technician, calibration)
    save_calibration(lab.technician, calibration, {"notes": "Doubtful"}, reason="R")
    assert save_calibration(lab.technician, calibration, {"is_void": True}, reason="R").is_void


def test_a_concession_answers_no_query(lab):
    calibration = recalibrate(lab, "PRT-01", r0="100.0143", due_on=dt.date(2072, 6, 1))
    with pytest.raises(Refused, match="2072"):
        confirmation.concede(lab.quality, calibration, reason="We need it", password=PASSWORD)


def test_a_study_whose_readings_never_move_is_queried_once(lab):
    add(
        lab,
        table()
        .replace("-0,025", "0")
        .replace(",004", ",000")
        .replace("-29,996", "-30")
        .replace("49,996", "50")
        .replace("99,996", "100"),
    )
    study = Study.objects.get()
    with pytest.raises(Refused, match="stability in row 1 is zero"):
        studies.approve(lab.quality, study, password=PASSWORD)
    studies.QUERIES.answer(lab.technician, study, {one.key: "Coarse readout" for one in studies.QUERIES.of(study)})
    calibration = studies.approve(lab.quality, study, password=PASSWORD).calibration
    assert {one.reason for one in QUERIES.of(calibration)} == {"Coarse readout"}


def follow(lab, is_on):
    rules = {"rules_on": [Rule.DUE_DATE_CONCESSION] * is_on, "rules_off": [Rule.DUE_DATE_CONCESSION] * (not is_on)}
    save_record(lab.admin, Laboratory.current(), rules, reason="R")


def test_under_the_rule_no_edit_puts_off_a_due_date(lab):
    calibration, later = confirmation.confirm(lab.technician, enter(lab, "prt")), {"due_on": dt.date(2027, 4, 2)}
    follow(lab, True)
    for _attempt in ("confirmed", "reopened"):
        with pytest.raises(ValidationError, match="is a concession"):
            save_calibration(lab.technician, calibration, later, reason="Busy")
        save_calibration(lab.technician, calibration, {"drift_celsius": "0.003"}, reason="R")
    misdated = {"calibrated_on": dt.date(2026, 3, 20), "due_on": None}
    assert save_calibration(lab.technician, calibration, misdated, reason="R").due_on == dt.date(2027, 3, 20)
    follow(lab, False)
    save_calibration(lab.technician, calibration, later | {"is_void": True}, reason="Busy")
    again = enter(lab, "prt", calibrated_on=misdated["calibrated_on"], due_on=dt.date(2027, 5, 2))
    assert asked(again) == [("entered-again", "due_on")]


def test_the_quality_manager_extends_a_due_date_and_later_jobs_say_so(lab, monkeypatch):
    monkeypatch.setattr(confirmation, "today", lambda: dt.date(2026, 9, 5))
    calibration = confirmation.confirm(lab.technician, recalibrate(lab, "PRT-01", due_on=dt.date(2026, 8, 31)))
    issue(lab, lab.direct_job(received_on=dt.date(2026, 8, 1), performed_on=dt.date(2026, 8, 1)))
    job, given = lab.pt100_job(), {"reason": "Its checks are steady", "password": PASSWORD}
    assert "overdue" in Bench(job).blockers[0].text
    with pytest.raises(PermissionDenied):
        confirmation.extend(lab.technician, calibration, due_on="2026-09-30", **given)
    for wrong in ("2062-09-30", "2026-08-30"):
        with pytest.raises(ValidationError, match="up to 30 Nov 2026"):
            confirmation.extend(lab.quality, calibration, due_on=wrong, **given)
    confirmation.extend(lab.quality, calibration, due_on="2026-09-30", **given)
    assert Bench(job).blockers == [] and not Nonconformity.objects.exists()
    assert "was due on 2026-08-31, and was extended by concession" in str(list(map(str, cautions(Bench(job)))))
    text = page_text(lab.browser("auditor").get(calibration.url("detail")))
    assert "Due before the concession 31 Aug 2026" in text and "Its checks are steady" in text
