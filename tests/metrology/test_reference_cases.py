"""Published cases, against figures that were recomputed apart from this code. metrology/published names the sources."""

import json
import math
from pathlib import Path

import pytest

from metrology.budget import Measurement
from metrology.conformity import conformance_probability
from metrology.coverage import student_factor
from metrology.curves import CurveData
from metrology.fitting import fit
from metrology.monte_carlo import Agreement, simulate
from metrology.published import run_checks
from metrology.quantities import Distribution, Quantity, Spread
from metrology.regression import straight_line

DATA = Path(__file__).parents[1] / "data"
UNCERTAINTY = json.loads((DATA / "uncertainty_cases.json").read_text())
THERMOMETRY = json.loads((DATA / "thermometry_cases.json").read_text())
SHAPES = {"normal": "normal", "rect": "rectangular", "tri": "triangular", "arcsine": "arcsine"}


def cases_with(key):
    return [name for name, case in UNCERTAINTY.items() if key in case or key in case["recomputed"]]


def measurement(case):
    inputs = case["inputs"].items()
    spreads = [Quantity(n, q["x"], Spread(Distribution(SHAPES[q["dist"]]), q["u"], 1, q.get("dof"))) for n, q in inputs]
    return Measurement(tuple(spreads), formula=case["model"])


def test_every_published_figure_agrees():
    checks = run_checks()
    assert [check for check in checks if not check.agrees] == []
    assert len(checks) > 100


@pytest.mark.parametrize("name", cases_with("inputs"))
def test_first_order(name):
    budget, expected = measurement(UNCERTAINTY[name]).budget(), UNCERTAINTY[name]["recomputed"]
    assert budget.value == pytest.approx(expected["y"], rel=1e-12, abs=1e-9)
    for figure in expected.keys() & {"u", "dof", "k", "U"}:
        assert (getattr(budget, figure) or math.inf) == pytest.approx(expected[figure] or math.inf, rel=1e-7), figure
    if "k99" in expected:
        assert student_factor(budget.dof, 0.99) == pytest.approx(expected["k99"])


@pytest.mark.parametrize("name", cases_with("monte_carlo"))
def test_monte_carlo(name):
    found, expected = simulate(measurement(UNCERTAINTY[name])), UNCERTAINTY[name]["recomputed"]["monte_carlo"]
    u = expected["u"]
    assert (found.value, found.u) == pytest.approx((expected["y"], u), abs=0.004 * u)
    assert [found.low, found.high] == pytest.approx(expected["symmetric95"], abs=0.012 * u)
    assert list(found.shortest) == pytest.approx(expected["shortest95"], abs=0.06 * u)
    assert found.agreement is (Agreement.REFUTED if name == "JCGM101-9.3" else Agreement.CONFIRMED)


@pytest.mark.parametrize("name", cases_with("dof_p_k"))
def test_tables_of_students_t(name):
    for dof, p, k in UNCERTAINTY[name]["dof_p_k"]:
        assert student_factor(dof, math.erf(3 / math.sqrt(2)) if p == 0.9973 else p) == pytest.approx(k, abs=0.005)


@pytest.mark.parametrize("name", cases_with("p_conform"))
def test_probability_of_conformity(name):
    case = UNCERTAINTY[name]
    found = conformance_probability(case["y"], case["u"], case["lower"], case["upper"])
    assert found == pytest.approx(case["recomputed"]["p_conform"])


def test_the_gums_calibration_line():
    case = UNCERTAINTY["GUM-H3"]
    line, expected = straight_line([t - 20 for t in case["t"]], case["b"]), case["recomputed"]
    for at, name in enumerate(["y1", "y2"]):
        assert [line.coefficients[at], math.sqrt(line.covariance[at, at])] == pytest.approx(expected[name])
    assert line.covariance[0, 1] / (expected["y1"][1] * expected["y2"][1]) == pytest.approx(expected["r"])


@pytest.mark.parametrize("name", ["isotech-demo-Hg-Ga", "isotech-demo-TPW-Al"])
def test_an_sprts_certificate(name):
    case = THERMOMETRY[name]
    curve_name, rows = f"its90:{case['subrange']}", case["t_C_R_W"]
    curve = CurveData(curve_name, {"Rtpw": 1, **dict(zip("abc", case["coefficients"], strict=False))}).curve()
    errors = [(curve.celsius(w) - t) * 1000 for t, _r, w in rows]
    assert errors == pytest.approx(case["recomputed"]["t_error_mK_from_printed_W"], abs=1e-4)
    refitted = fit(curve_name, [0.01, *(row[0] for row in rows)], [1, *(row[2] for row in rows)])
    assert list(refitted.curve.coefficients.values())[1:] == pytest.approx(
        case["recomputed"]["refit_from_printed_W"], abs=1e-12
    )


def test_a_table_whose_large_deviation_shows_the_right_argument():
    case = THERMOMETRY["cbk-pt100-table"]
    below, above = ({"Rtpw": case["Rtpw"], "a": a, "b": b} for a, b in case["coefficients"].values())
    curve = CurveData("its90:TPW-Zn", above, CurveData("its90:Ar-TPW", below)).curve()
    for celsius, ohms, slope in case["t_C_R_dRdt"]:
        assert curve.ohms(celsius) == pytest.approx(ohms, abs=5e-5)
        assert curve.celsius(ohms) == pytest.approx(celsius, abs=0.00014)
        assert curve.ohms_per_kelvin(celsius + 0.5) == pytest.approx(slope, abs=2e-4)  # theirs is over the next kelvin


def test_ptbs_pt100():
    case = THERMOMETRY["ptb-dcc-good-practice-pt100"]
    found = fit("cvd", case["t_C"], case["R"]).curve
    assert list(found.coefficients.values())[:3] == pytest.approx(case["recomputed"]["unweighted_refit"], rel=1e-8)
    published = CurveData("cvd", case["published"]).curve()
    assert [found.curve().celsius(published.ohms(t)) for t in case["t_C"]] == pytest.approx(case["t_C"], abs=0.001)
