"""The Pt100 case, through the services. Its expected figures come from a separate calculation."""

import json
from pathlib import Path

import msgspec
import pytest

from calibration.services.bench import Bench
from calibration.services.readings import save_readings
from metrology.comparison.evaluation import evaluate
from records.services.work import perform_queued

EXPECTED = json.loads(Path(__file__).parents[1].joinpath("data", "pt100_expected.json").read_text())

NAMES = {
    "fixed_point": "reference cell",
    "item_self_heating": "item self-heating",
    "reference_self_heating": "reference self-heating",
    "readout": "bridge",
    "readout_resolution": "resolution",
}


def case_name(name):
    source, _colon, code = name.partition(":")
    return f"{NAMES.get(source, source.replace('_', ' '))} {code}".strip()


def test_the_certificate_matches_the_expected_results(lab):
    result = lab.issue(lab.measured_job()).content.result
    assert result.verdict == EXPECTED["overall"]
    assert result.item_stability_K == pytest.approx(EXPECTED["item_stability_K"], abs=1e-5)
    assert result.item_self_heating_K == pytest.approx(EXPECTED["item_self_heating_K"], abs=1e-5)
    assert result.warnings == ()
    for point, expected in zip(result.points, EXPECTED["points"], strict=True):
        assert float(point.nominal) == expected["nominal"]
        found = [point.reference_celsius, point.item_ohms, point.item_celsius, point.error]
        wanted = [expected[name] for name in ("reference_celsius", "item_ohms", "item_celsius", "deviation")]
        assert found == pytest.approx(wanted, abs=1e-5)
        assert point.budget.u == pytest.approx(expected["u"], abs=1e-6)
        assert pytest.approx(expected["U_computed"], abs=1e-6) == point.budget.U
        assert point.budget.dof == pytest.approx(expected["dof"], rel=0.01)
        assert point.tolerance == pytest.approx(expected["tolerance"], abs=1e-4)
        assert (str(point.reported.U), point.verdict) == (expected["U_reported"], expected["verdict"])
        sizes = {case_name(c.quantity.name): c.size * 1000 for c in point.budget.contributions}
        assert sizes == pytest.approx(expected["contributions_mK"], abs=0.001)


def test_the_same_case_read_in_ohms_gives_the_same_certificate(lab):
    ratios = lab.measured_job()
    job = lab.pt100_job("TT-2", reference_unit="ohm", item_unit="ohm")
    resistor = 100.00012 * (1 - 1e-6 * 183 / 365.25)
    series = [
        {"step": s.step, "nominal": s.nominal}
        | {name: [f"{float(ratio) * resistor:.7f}" for ratio in getattr(s, name)] for name in s.CHANNELS}
        for s in ratios.series.all()
    ]
    save_readings(lab.technician, job, series)
    perform_queued()
    for point, expected in zip(Bench(job).calculation.result.points, EXPECTED["points"], strict=True):
        assert point.error == pytest.approx(expected["deviation"], abs=1e-5)
        assert point.budget.u == pytest.approx(expected["u"], abs=1e-6)


def test_a_certificate_recomputes_from_its_own_copies(lab):
    certificate = lab.issue(lab.measured_job())
    certificate.refresh_from_db()
    recomputed = msgspec.json.decode(msgspec.json.encode(evaluate(certificate.content.inputs)))
    assert recomputed == certificate.content_data["result"]
