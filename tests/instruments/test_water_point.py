"""A check at the water point as the reference's R0 or Rtpw."""

import datetime as dt
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from calibration.services.bench import Bench
from calibration.services.later_knowledge import later_knowledge
from calibration.services.technical_records import TechnicalRecords
from complaints.models import Nonconformity
from instruments import figures
from instruments.models import Calibration, WaterPointUpdate
from instruments.services import water_point
from instruments.services.confirmation import confirm, save_calibration
from instruments.services.drift import history_of
from instruments.services.fitness import calibration_in_force
from instruments.services.updated import with_update
from instruments.services.upkeep import save_check
from laboratory.models import today
from records.errors import Refused
from records.services.work import perform_queued
from tests.instruments.test_upkeep import check, plan_check
from tests.reading import page_text, send

# PRT-01 has R0 = 100.0123 Ω, and R(0.01 °C) / R0 = 1 + 0.01 A + 0.0001 B.
W_AT_TPW = 1 + 3.9092e-5 - 5.801e-11


def update_from(lab, source, **values):
    given = {"source": source, "cell": lab.equipment["TPW-01"], "uncertainty_celsius": "0.001"}
    return water_point.save_update(lab.technician, WaterPointUpdate(), given | values)


def curve_on(instrument, day):
    return figures.reference(history_of(instrument, day).calibrations[-1]).curve.coefficients


def test_it_counts_once_confirmed_and_from_its_day_and_leaves_the_rest_alone(lab):
    prt, day, client = lab.equipment["PRT-01"], today(), lab.browser("technician")
    source = check(lab, plan_check(lab), "100.0172")
    before, drift = curve_on(prt, day), history_of(prt, day).marks
    address = f"/water-point-updates/new/?check={source.pk}"
    assert address in client.get(source.routine.get_absolute_url()).text
    send(client, address, uncertainty_celsius="0,001")
    update = WaterPointUpdate.objects.get()
    assert curve_on(prt, day) == before
    water_point.confirm(lab.technician, update)
    assert curve_on(prt, day) == before | {"R0": pytest.approx(100.0172 / W_AT_TPW, abs=1e-6)}
    assert curve_on(prt, day - dt.timedelta(days=1)) == before and history_of(prt, day).marks == drift
    assert "100.013290 +2.53" in page_text(client.get(prt.get_absolute_url()))
    with pytest.raises(Refused, match="rests on this check"):
        save_check(lab.technician, source, {"value": "100.0170"}, reason="Mistyped")


def test_a_bridge_ratio_takes_the_resistor_on_that_day(lab):
    routine = plan_check(lab, unit="ratio", centre="1.000161", action_limit="0.00003")
    source, resistor = check(lab, routine, "1.000165"), lab.equipment["RS-01"]
    given = {"source": source.pk, "cell": lab.equipment["TPW-01"].pk, "uncertainty_celsius": "0.001"}
    api = lab.api("technician")
    assert "need a standard resistor" in api.post("/api/v1/water-point-updates/", given).json()["resistor"][0]
    made = api.post("/api/v1/water-point-updates/", given | {"resistor": resistor.pk}).json()
    own = calibration_in_force(resistor, today())
    ohms = float(own.ohms) * (1 - 1e-6 * (today() - own.calibrated_on).days / 365.25)
    assert made["coefficient"] == "R0" and float(made["ohms"]) == pytest.approx(1.000165 * ohms / W_AT_TPW, abs=1e-6)


@pytest.mark.parametrize(("celsius", "rtpw"), [("0.01", 25.5), ("0", 25.5 / 0.99996011)])  # Wr(0 °C), ITS-90's table
def test_rtpw_is_at_the_triple_point_and_serves_both_sub_ranges(celsius, rtpw):
    flat = dict.fromkeys(["its90_a", "its90_b", "below_a", "below_b"], "0")
    calibration = Calibration(curve="its90:TPW-Zn", curve_below="its90:Ar-TPW", rtpw="25.4999", **flat)
    curve = with_update(calibration, WaterPointUpdate(celsius=celsius, measured_ohms="25.5")).curve_in_use()
    assert curve.coefficients["Rtpw"] == curve.below.coefficients["Rtpw"] == pytest.approx(rtpw, abs=3e-7)


def test_the_hydrostatic_head_of_the_cell_counts(lab):
    cell = calibration_in_force(lab.equipment["TPW-01"], today())
    confirm(lab.technician, save_calibration(lab.technician, cell, {"details": {"depth_mm": "250"}}, reason="R"))
    update = update_from(lab, check(lab, plan_check(lab), "100.0162"))
    assert float(update.ohms) == pytest.approx(100.0162 / (1 + 3.9092e-3 * (0.01 - 0.73e-3 * 0.25)), abs=1e-6)


def test_what_would_make_a_budget_untrue_is_refused(lab):
    routine = plan_check(lab, action_limit="0.03")
    good = check(lab, routine, "100.0163")
    for source, values, cause in (
        (good, {"uncertainty_celsius": "0.004"}, "more than the calibration's U, 0.003"),
        (good, {"uncertainty_celsius": "0.0001"}, "less than the U of TPW-01"),
        (good, {"cell": lab.equipment["ICE-01"]}, "own fixed point for 0.01"),
        (check(lab, routine, "100.0262"), {}, "at most 0.004 °C is allowed"),
        (check(lab, plan_check(lab, celsius="29.7646"), "100.0162"), {}, "Only a platinum reference"),
    ):
        with pytest.raises(ValidationError, match=cause):
            update_from(lab, source, **values)


def test_certified_work_keeps_its_value_and_a_void_update_opens_nonconforming_work(lab):
    job, routine = lab.measured_job(), plan_check(lab)
    day, stated = job.performed_on, Bench(job).inputs.references[0].curve.coefficients["R0"]
    measured = f"{stated * W_AT_TPW + 0.0008:.4f}"
    first = water_point.confirm(lab.technician, update_from(lab, check(lab, routine, measured, day)))
    assert Bench(job).calculation is None
    lab.api("technician").post(f"/api/v1/jobs/{job.pk}/calculate/")
    perform_queued()
    certificate = lab.issue(job)
    used = certificate.content.inputs.references[0].curve.coefficients["R0"]
    assert Decimal(str(used)) == first.ohms and used == pytest.approx(stated + 0.0008, abs=6e-5)

    second = water_point.confirm(lab.technician, update_from(lab, check(lab, routine, "100.0162", day)))
    assert second.valid_from == day + dt.timedelta(days=1)
    standard = next(later_knowledge(TechnicalRecords(certificate)))
    assert standard.update == first and not any(move.shift for move in standard.moves_by_the_record)
    water_point.withdraw(lab.technician, second, reason="Not needed")
    assert not Nonconformity.objects.exists()
    water_point.withdraw(lab.technician, first, reason="The mantle was bridged")
    assert certificate.number in Nonconformity.objects.get().description
