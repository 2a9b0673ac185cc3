import datetime as dt

import pytest

from calibration.services.bench import Bench
from instruments.models import Calibration, LogEntry, PastResult
from instruments.services import confirmation, status
from instruments.services.drift import history_of
from instruments.services.findings import findings
from instruments.services.upkeep import save_log_entry
from laboratory.models import today
from lims.demo.people import PASSWORD
from records.errors import Refused
from records.services.editing import save_record
from tests.calibration.test_thermometry import result_of
from tests.reading import page_text

JUNE = dt.date(2026, 6, 1)


def recalibrate(lab, code, day=JUNE, **changes):
    first = lab.equipment[code].calibrations.get(calibrated_on="2026-03-02")
    values = {name: getattr(first, name) for name in ("instrument", "issuer", *Calibration.all_figures())}
    return confirmation.save_calibration(lab.technician, Calibration(), values | {"calibrated_on": day, **changes})


def failed(calibration):
    return {str(one.what): str(one.found) for one in findings(calibration) if not one.holds}


def test_no_job_uses_a_calibration_before_it_is_confirmed_or_after_it_is_edited(lab):
    calibration, job = recalibrate(lab, "PRT-01"), lab.pt100_job()
    assert "PRT-01 of 1 Jun 2026 has not been confirmed" in Bench(job).blockers[0].text
    confirmation.confirm(lab.technician, calibration)
    assert confirmation.save_calibration(lab.technician, calibration, {"notes": "N"}, reason="R").state == "confirmed"
    assert Bench(job).blockers == []
    assert confirmation.save_calibration(lab.technician, calibration, {"r0": "100.0124"}, reason="R").state == "entered"


def test_a_reference_with_five_times_the_uncertainty_breaks_the_cmc(lab):
    calibration = recalibrate(lab, "PRT-01", uncertainties=[{"lower": "-80", "upper": "290", "U": "0.050"}])
    # 2·√(0.025² + (0.002² + 0.003² + 0.003² + 0.01²)/3) = 0.0516
    assert sorted(failed(calibration).values()) == ["0.0500", "0.052"]
    with pytest.raises(Refused, match="Our CMC does not hold"):
        confirmation.confirm(lab.technician, calibration)
    confirmation.concede(lab.quality, calibration, reason="The scope is being revised", password=PASSWORD)
    save_record(lab.quality, lab.equipment["PRT-01"], {"criteria": [], "supports_cmc": False})
    text = page_text(lab.browser("auditor").get(calibration.get_absolute_url()))
    assert "Accepted by concession" in text and "against our CMC 0.052 °C 0.020 °C Not met" in text


@pytest.mark.parametrize(
    ("code", "changes", "what", "found"),
    [
        # 2 mΩ on R0 is 2e-5 × 208.48 Ω / 0.3573 Ω/K at 290 °C.
        ("PRT-01", {"r0": "100.0143"}, "Change at 290 °C", 0.01167),
        ("RS-01", {"ohms": "100.00052"}, "Relative change", 4e-6),
        (
            "BATH-01",
            {"medium_ranges": [{"lower": "-30", "upper": "100", "stability": "0.006", "uniformity": "0.01"}]},
            "Stability",
            0.006,
        ),
        ("TPW-01", {"uncertainty_celsius": "0.006"}, "Best U at 0.01 °C, against our CMC", 0.006),
        (
            "BR-01",
            {"readout_ranges": [{"lower": "0", "upper": "4", "U": "3e-5", "resolution": "1e-6"}]},
            "Best U at 0.01 °C, against our CMC",
            0.0077,
        ),
    ],
)
def test_each_kind_is_judged(lab, code, changes, what, found):
    assert float(failed(recalibrate(lab, code, **changes))[what]) == pytest.approx(found, rel=0.03)


def test_a_rejected_calibration_keeps_the_instrument_out_of_service(lab):
    calibration = confirmation.reject(
        lab.technician, recalibrate(lab, "PRT-01", today(), r0="100.02"), reason="It jumped"
    )
    assert lab.quality.notices.last().subject == "PRT-01 is out of service"
    with pytest.raises(Refused, match="was rejected"):
        status.return_to_service(lab.quality, calibration.instrument, reason="R")


def drift_in_budget(lab, code):
    terms = result_of(lab.measured_job(code, reference_2=lab.equipment["PRT-02"])).points[0].budget.contributions
    return next(term.quantity.spread.size for term in terms if term.quantity.name == "reference_drift")


def test_drift_from_the_history_feeds_the_budget_until_a_repair(lab):
    assert drift_in_budget(lab, "A") == pytest.approx(0.002)
    recalibrate(lab, "PRT-01", dt.date(2025, 3, 2), r0="100.0103")
    assert drift_in_budget(lab, "B") == pytest.approx((0.012 + 0.002) / 2)  # 11.7 mK in a year, rounded up
    drift = lab.api("auditor").get(f"/api/v1/instruments/{lab.equipment['PRT-01'].pk}/drift/").json()
    assert drift["changes"][0]["largest"] == pytest.approx(0.01167, abs=1e-4)
    repair = {
        "instrument": lab.equipment["PRT-01"],
        "event": "repair",
        "done_on": dt.date(2026, 2, 1),
        "description": "Annealed",
    }
    save_log_entry(lab.technician, LogEntry(), repair)
    assert drift_in_budget(lab, "C") == pytest.approx(0.002)


def test_past_results_give_a_drift_and_intervals(lab):
    reference = lab.equipment["PRT-01"]  # R0 = 100.0123 Ω reads 0.0315 K high at 0 °C
    for year, error in ((2024, "0.0245"), (2025, "0.0280")):
        past = {
            "instrument": reference,
            "calibrated_on": dt.date(year, 3, 2),
            "points": [{"nominal": "0", "error": error, "U": "0.01"}],
        }
        save_record(lab.technician, PastResult(), past)
    # 3.5 mK a year of the 4 mK permitted: one stair down, or 4/3.5 years.
    assert [(p.method, p.months) for p in history_of(reference, JUNE).proposals] == [("staircase", 9), ("drift", 13)]
    assert "Staircase (ILAC G24, method 1)" in page_text(lab.browser("auditor").get(reference.url("drift")))
