from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from metrology.rounding import Rounding, reported_uncertainty, round_like, round_to_place, round_uncertainty


@pytest.mark.parametrize(
    ("expanded", "expected"),
    [
        (0.01239, "0.013"),
        (0.0264, "0.027"),
        (0.02, "0.020"),
        (0.1 + 0.2 - 0.28, "0.020"),  # 0.020000000000000018
        (0.0200001, "0.021"),
        (0.0996, "0.10"),
        (9.91, "10"),
        (1234.0, "1300"),
    ],
)
def test_uncertainty_goes_up_to_two_digits(expanded, expected):
    assert f"{round_uncertainty(expanded):f}" == expected


@pytest.mark.parametrize(("expanded", "expected"), [(0.01239, "0.012"), (0.01049, "0.010"), (0.01251, "0.013")])
def test_a_laboratory_may_round_to_the_nearest(expanded, expected):
    assert str(round_uncertainty(expanded, Rounding.NEAREST)) == expected


def test_the_value_takes_its_digits_from_the_rounded_uncertainty():
    assert str(round_like(20.1234, round_uncertainty(0.0996))) == "20.12"


@pytest.mark.parametrize(
    ("value", "exponent", "expected"),
    [
        (68.05, -1, "68.0"),
        (68.15, -1, "68.2"),
        (2.675, -2, "2.68"),
        (850.0015 - 850, -3, "0.002"),
        (-0.0004, -3, "0.000"),
    ],
)
def test_ties_go_to_even_in_decimal_and_zero_has_no_sign(value, exponent, expected):
    assert str(round_to_place(value, exponent)) == expected


@pytest.mark.parametrize(
    ("expanded", "cmc", "expected"),
    [(0.0175, "0.02", "0.020"), (0.006515, "0.005", "0.0066"), (0.001, "0.005", "0.0050"), (0.001, "0.0121", "0.013")],
)
def test_reported_uncertainty_is_never_below_the_cmc(expanded, cmc, expected):
    assert str(reported_uncertainty(expanded, Decimal(cmc))) == expected


def test_rounding_to_the_nearest_cannot_go_below_the_cmc():
    assert str(reported_uncertainty(0.0124, Decimal("0.0123"), Rounding.NEAREST)) == "0.013"


@given(st.floats(1e-9, 1e6))
def test_any_uncertainty_gets_two_digits_and_is_not_lowered(expanded):
    rounded = round_uncertainty(expanded)
    assert len(rounded.as_tuple().digits) == 2
    assert expanded * (1 - 1e-8) <= float(rounded) <= expanded * 1.1
