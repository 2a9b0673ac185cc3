from decimal import Decimal

import pytest

from metrology.control import judge_check, pattern
from metrology.drift import drift_months, over_interval, staircase_months, trend


@pytest.mark.parametrize(("change", "months"), [(0.005, 18), (-0.008, 12), (0.0081, 9), (0.010, 9), (0.011, 6)])
def test_the_staircase(change, months):
    assert staircase_months(12, change, 0.010) == months


def test_the_drift_method_leaves_room_for_the_scatter():
    assert drift_months(trend([0, 1461, 2922], [0, 0.012, 0.024]), 0.006) == 24  # 3 mK a year
    # Residuals of (−1, 2, −1)/3 mK give s = √(2/3) mK, so (6 − 1.633)/3 years.
    assert drift_months(trend([0, 1461, 2922], [0, 0.013, 0.024]), 0.006) == 17
    assert drift_months(trend([0, 1, 2], [0, 0.1, 0]), 0.006) == 1
    assert drift_months(trend([0, 1, 2], [1, 1, 1]), 0.006) == 60
    assert trend([0, 5, 5], [1, 2, 3]) is None


def test_a_change_is_scaled_to_the_interval_but_at_most_doubled():
    assert [over_interval(-0.004, days, 360) for days in (720, 360, 240, 10)] == pytest.approx(
        [0.002, 0.004, 0.006, 0.008]
    )


@pytest.mark.parametrize(
    ("value", "outcome"), [("0.2", "within"), ("-0.21", "warning"), ("0.3", "warning"), ("0.31", "action")]
)
def test_a_limit_belongs_to_the_inside(value, outcome):
    assert judge_check(Decimal(value), Decimal("0.3")) == outcome


def test_patterns():
    assert "one direction" in str(pattern([9, -3, -2, -1, 0, 1, 2]))
    assert "one side" in str(pattern([1, 2] * 4 + [1]))
    assert pattern([-1] + [1, 2] * 4) is None
