"""U between a certificate's points, against calibrating the thermometer again with each point moved."""

import math
from decimal import Decimal

import numpy as np
import pytest

from metrology.comparison.inputs import UncertaintyRange
from metrology.comparison.reference_uncertainty import stated_or_propagated
from metrology.curves import CurveData
from metrology.fixed_points import FIXED_POINTS
from metrology.its90 import reference_ratio

MILLIKELVIN = {"Ar": 2, "Hg": 1, "TPW": 0.5, "Ga": 0.6, "In": 1.2, "Sn": 1.5, "Zn": 2, "Al": 5, "Ag": 10}
ZINC = CurveData("its90:TPW-Zn", {"Rtpw": 25.5, "a": -2e-4, "b": -1e-5})
PT100 = CurveData("cvd", {"R0": 100, "A": 3.9083e-3, "B": -5.775e-7, "C": -4.183e-12})


def at(points):
    return [UncertaintyRange(Decimal(t), Decimal(t), U, 2) for t, U in points.items()]


def fixed(names):
    return at({FIXED_POINTS[name]: MILLIKELVIN[name] / 1000 for name in names.split()})


def expanded(curve, rows, celsius):
    row = stated_or_propagated(curve, rows, Decimal(celsius))
    return row and row.U


def reading_error(names, moved, celsius):
    """Of a thermometer with W = Wr, calibrated as ITS-90 prescribes while one cell was off by its U."""
    true = {name: float(FIXED_POINTS[name]) for name in names}
    ohms = {name: reference_ratio(t + (name == moved) * MILLIKELVIN[name] / 1000) for name, t in true.items()}
    ratios = {name: value / ohms["TPW"] for name, value in ohms.items() if name != "TPW"}

    def terms(w):
        if "Ar" in names:
            return [w - 1, (w - 1) * math.log(w)]
        return [w - 1, (w - 1) ** 2, (w - 1) ** 3, max(w - ratios.get("Al", 9), 0) ** 2][: len(ratios)]

    deviations = [w - reference_ratio(true[name]) for name, w in ratios.items()]
    w = reference_ratio(celsius) / ohms["TPW"]
    taken_for = w - np.dot(np.linalg.solve([terms(w) for w in ratios.values()], deviations), terms(w))
    return (taken_for - reference_ratio(celsius)) / (reference_ratio(celsius + 0.5) - reference_ratio(celsius - 0.5))


@pytest.mark.parametrize(
    ("sub_range", "names", "temperatures"),
    [
        ("Ar-TPW", "Ar Hg TPW", (-150, -100, -80, -20)),
        ("Hg-Ga", "Hg TPW Ga", (-20, 15)),
        ("TPW-Ga", "TPW Ga", (20,)),
        ("TPW-In", "TPW In", (50, 100)),
        ("TPW-Sn", "TPW In Sn", (50, 100, 200)),
        ("TPW-Zn", "TPW Sn Zn", (20, 100, 200, 300, 400)),
        ("TPW-Al", "TPW Sn Zn Al", (100, 300, 550)),
        ("TPW-Ag", "TPW Sn Zn Al Ag", (100, 550, 800)),
    ],
)
def test_each_sub_range_carries_its_fixed_points(sub_range, names, temperatures):
    curve = CurveData(f"its90:{sub_range}", {"Rtpw": 25.5, **dict.fromkeys("abcd"[: names.count(" ")], 0.0)})
    for celsius in temperatures:
        errors = [reading_error(names.split(), moved, celsius) for moved in names.split()]
        wanted = max(math.hypot(*errors), abs(sum(errors)))
        assert expanded(curve, fixed(names), celsius) == pytest.approx(wanted, rel=2e-3)


def test_two_sub_ranges_each_take_their_own_points():
    below = CurveData("its90:Ar-TPW", {"Rtpw": 25.5, "a": -2e-4, "b": 1e-5})
    both, rows = CurveData(ZINC.name, ZINC.coefficients, below), fixed("Ar Hg TPW Sn Zn")
    assert expanded(both, rows, 100) == expanded(ZINC, fixed("TPW Sn Zn"), 100)
    assert expanded(both, rows, -100) == expanded(below, fixed("Ar Hg TPW"), -100)


def test_it_never_goes_beyond_the_points_or_across_a_gap_between_ranges():
    rows = fixed("TPW Sn Zn")
    assert [expanded(ZINC, rows, t) for t in ("-1", "0", "231.928", "420", "421")] == [None, 5e-4, 0.0015, 0.002, None]
    assert expanded(ZINC, fixed("TPW"), 0) is None
    ranges = [UncertaintyRange(Decimal(low), Decimal(low + 100), 0.01, 2) for low in (0, 200)]
    assert expanded(PT100, [*ranges, *fixed("TPW")], 150) is None


def test_other_points_give_at_least_the_larger_neighbour():
    assert expanded(ZINC, fixed("TPW Zn"), 20) == 0.002
    assert expanded(ZINC, [*fixed("TPW Sn Zn"), *at({100: 0.008})], 90) == 0.008
    assert expanded(PT100, at({-40: 0.012, 0: 0.005, 100: 0.01, 200: 0.02, 300: 0.03}), 50) == pytest.approx(0.01, 0.05)
    # Lagrange's weights at 260 °C, times the slopes of IEC 60751's table: a wide gap makes more than either neighbour.
    shares = [-0.6095 * 0.39083, 1.3 * 0.37928, 0.3095 * 0.34232]
    wanted = 0.01 * math.hypot(*shares) / 0.36080
    assert expanded(PT100, at({0: 0.01, 100: 0.01, 420: 0.01}), 260) == pytest.approx(wanted, rel=1e-3)
