import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metrology.curves import CurveData
from metrology.fitting import fit
from metrology.its90 import SUB_RANGES
from metrology.messages import InputError

STANDARD = CurveData("iec60751").curve()
FIXED_POINTS = [-189.3442, -38.8344, 0.01, 29.7646, 156.5985, 231.928, 419.527, 660.323, 961.78]


def near(value):
    return st.floats(0.97, 1.03).map(lambda factor: factor * value)


def standard(celsius, **options):
    return fit("cvd", celsius, [STANDARD.ohms(t) for t in celsius], **options)


@given(st.floats(10, 1000), near(3.9083e-3), near(-5.775e-7), near(-4.183e-12))
@settings(max_examples=30)
def test_a_fit_recovers_a_known_callendar_van_dusen_curve(r0, a, b, c):
    celsius = [-196, -80, 0, 100, 250, 420]
    ohms = [r0 * (1 + a * t + b * t**2 + (c * (t - 100) * t**3 if t < 0 else 0)) for t in celsius]
    found = fit("cvd", celsius, ohms)
    assert list(found.curve.coefficients.values()) == pytest.approx([r0, a, b, c], rel=1e-8, abs=0)
    assert found.held == ()


@pytest.mark.parametrize("name", SUB_RANGES)
@given(st.lists(st.floats(-3e-4, 3e-4), min_size=4, max_size=4))
@settings(max_examples=8)
def test_a_fit_recovers_a_known_its90_curve_which_inverts(name, values):
    ends = SUB_RANGES[name]
    known = {"Rtpw": 25.5, **dict(zip(ends.coefficients, values, strict=False))}
    curve = CurveData(f"its90:{name}", known).curve()
    celsius = [t for t in FIXED_POINTS if ends.lowest <= t <= ends.highest]
    ohms = [curve.ohms(t) for t in celsius]
    assert [curve.celsius(r) for r in ohms] == pytest.approx(celsius, abs=1e-8)
    assert fit(f"its90:{name}", celsius, ohms).curve.coefficients == pytest.approx(known, abs=1e-9)


def test_w_is_exactly_one_at_the_triple_point_and_d_acts_only_above_aluminium():
    with_d, without = (
        CurveData("its90:TPW-Ag", {"Rtpw": 1, "a": 0, "b": 0, "c": 0, "d": d}).curve() for d in (1e-4, 0)
    )
    assert (with_d.ohms(0.01), with_d.celsius(1.0)) == pytest.approx((1, 0.01), abs=1e-10)
    assert with_d.ohms(600) == pytest.approx(without.ohms(600), abs=1e-12)
    assert with_d.ohms(961.78) - 4.28642053 == pytest.approx(1e-4 * (4.28642053 - 3.3760086) ** 2, rel=1e-3)


def test_an_ice_point_can_stand_in_for_the_triple_point():
    curve = CurveData("its90:TPW-Sn", {"Rtpw": 100.0, "a": -0.02, "b": -2e-4}).curve()
    celsius = [0, 50, 150, 230]
    found = fit("its90:TPW-Sn", celsius, [curve.ohms(t) for t in celsius])
    assert found.curve.coefficients["Rtpw"] == pytest.approx(100.0, abs=1e-7)


def test_c_is_held_where_the_points_cannot_give_it():
    found = standard([-25, -10, 0, 50, 100])
    assert (found.held, found.curve.coefficients["C"]) == (("C",), -4.183e-12)
    assert "held at its standard value" in str(found.warnings[0])
    assert standard([-60, 0, 50, 100], covariance_K2=np.eye(4) * 0.1**2).held == ("C",)  # the term is 37 mK


def test_an_error_common_to_all_points_is_not_averaged_down():
    celsius = list(range(0, 201, 10))
    common = standard(celsius, covariance_K2=np.full((21, 21), 0.01**2))
    independent = standard(celsius, covariance_K2=np.eye(21) * 0.01**2)
    assert [value for _t, value in common.U_by_celsius] == pytest.approx([0.02] * 41, rel=2e-3)
    assert independent.U_by_celsius[20][1] < 0.007


def test_a_curve_through_three_points_has_their_uncertainty_there():
    along = standard([0, 100, 200], covariance_K2=np.diag([0.001, 0.002, 0.003]) ** 2).U_by_celsius
    assert [along[at][1] for at in (0, 20, 40)] == pytest.approx([0.002, 0.004, 0.006], rel=1e-3)


def test_weights_let_an_uncertain_point_go():
    celsius = [0, 50, 100, 150, 200]
    ohms = [STANDARD.ohms(t + (0.1 if t == 100 else 0)) for t in celsius]
    found = fit("cvd", celsius, ohms, np.diag([1e-3, 1e-3, 1, 1e-3, 1e-3]) ** 2, weighted=True)
    assert [point.residual_K for point in found.points] == pytest.approx([0, 0, 0.1, 0, 0], abs=1e-5)


@pytest.mark.parametrize(
    ("name", "celsius", "ohms", "cause"),
    [
        ("cvd", [0, 0.001, 100], [100, 100, 138], "at least 3 different temperatures; there are 2"),
        ("cvd", [0, 50, 100], [100, 138, 119], "does not rise from 50 °C to 100 °C"),
        ("its90:TPW-Zn", [30, 232, 419], [28, 48, 65], "point at 0.01 °C"),
        ("its90:TPW-Zn", [0.01, 232], [25.5, 48], "at least 3"),
        ("its90:TPW-Cu", [0.01, 232], [25.5, 48], "no curve named"),
    ],
)
def test_points_that_cannot_give_a_curve_are_refused(name, celsius, ohms, cause):
    with pytest.raises(InputError, match=cause):
        fit(name, celsius, ohms)
