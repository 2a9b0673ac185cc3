import pytest
from hypothesis import given
from hypothesis import strategies as st

from metrology.curves import CallendarVanDusen, CurveData
from metrology.messages import InputError

PT100 = CurveData("iec60751").curve()


# IEC 60751:2022, tables A.1 and A.2.
@pytest.mark.parametrize(
    ("celsius", "ohms"), [(-200, 18.52), (-190, 22.83), (-100, 60.26), (0, 100.00), (100, 138.51), (850, 390.48)]
)
def test_the_standard_curve_gives_the_standards_table(celsius, ohms):
    assert round(PT100.ohms(celsius), 2) == ohms


@given(st.floats(-200, 850), st.sampled_from([10, 25.5, 100, 1000]))
def test_temperature_and_resistance_invert_each_other(celsius, r0):
    curve = CurveData("iec60751", {"R0": r0}).curve()
    assert curve.celsius(curve.ohms(celsius)) == pytest.approx(celsius, abs=1e-9)


@given(st.floats(-199, 849))
def test_the_slope_is_the_curves_derivative(celsius):
    difference = (PT100.ohms(celsius + 1e-3) - PT100.ohms(celsius - 1e-3)) / 2e-3
    assert PT100.ohms_per_kelvin(celsius) == pytest.approx(difference, rel=1e-7)


@pytest.mark.parametrize("ohms", [1.385, 1385.0, -5.0])
def test_a_resistance_off_the_curve_is_refused(ohms):
    with pytest.raises(InputError, match="outside the curve"):
        PT100.celsius(ohms)


def test_coefficients_with_a_wrong_exponent_are_refused():
    with pytest.raises(InputError, match="exponents"):
        CallendarVanDusen(100, 3.9083e-3, -5.775e-5)
