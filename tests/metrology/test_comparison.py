"""Small calibrations whose results can be worked out by hand."""

import math
from dataclasses import replace
from decimal import Decimal as D

import pytest

from metrology.comparison.evaluation import evaluate
from metrology.comparison.inputs import (
    Bath,
    Comparison,
    Conformity,
    FixedPoint,
    Item,
    MediumRange,
    Point,
    Readout,
    ReadoutRange,
    Reference,
    Series,
    Step,
    UncertaintyRange,
    Unit,
)
from metrology.conformity import Rule, Verdict
from metrology.curves import CurveData
from metrology.messages import InputError
from metrology.quantities import Distribution
from metrology.rounding import round_significant
from metrology.tolerances import Tolerance, class_tolerance

STANDARD = CurveData("iec60751")
REFERENCE = Reference("SPRT", STANDARD, (UncertaintyRange(D(-200), D(660), 0.0042, 2),), 0, 0)
BATH = Bath("B", (MediumRange(D(40), D(300), 0.0061, 0.007),))
ICE = Point(D(0), fixed_point=FixedPoint("ICE", "ice", 0.0, 0.004, 2))
READOUT = Readout(
    "R",
    (
        ReadoutRange(D(-200), D(660), Unit.CELSIUS, 0.002, 0, Distribution.RECTANGULAR, 1, 1e-5),
        ReadoutRange(D(0), D(400), Unit.OHM, 0.0008, 0, Distribution.RECTANGULAR, 1, 1e-6),
    ),
)


def scattered(mean, u):
    """Ten readings with this mean and this standard deviation of the mean: s = d√(10/9), so u = d/3."""
    return tuple(f"{mean + sign * 3 * u:.6f}" for sign in [1, -1] * 5)


def direct(indications, reference="100.000", **changes):
    series = Series(Step.POINT, D(100), tuple(indications), ((reference,) * len(indications),))
    item = Item("ITEM", Unit.CELSIUS, resolution=0.1)
    return replace(Comparison(item, (Point(D(100), BATH),), (series,), (REFERENCE,), Unit.CELSIUS, READOUT), **changes)


def coomet(heating_current=None, heated="100.0003"):
    series = (
        Series(Step.ZERO_INITIAL, D(0), ("100.0000",) * 10),
        Series(Step.SELF_HEATING, D(0), (heated,) * 10, current_mA=heating_current),
        Series(Step.POINT, D(100), scattered(138.5055, 0.00012), (scattered(100, 0.0003),)),
        Series(Step.ZERO_FINAL, D(0), ("100.0020",) * 10),
    )
    item = Item("ITEM", Unit.OHM, STANDARD)
    return Comparison(item, (ICE, Point(D(100), BATH)), series, (REFERENCE,), Unit.CELSIUS, READOUT, current_mA=0.5)


def test_the_coomet_example_as_a_whole_calibration():
    point = evaluate(coomet()).points[1]
    assert point.budget.u == pytest.approx(0.006195, abs=3e-6)
    assert (str(round_significant(point.budget.u, 2)), str(point.reported.U)) == ("0.0062", "0.013")
    assert str(point.reported.error) == "0.000"


def test_self_heating_is_scaled_when_the_current_is_doubled():
    assert evaluate(coomet(1.0, "100.0009")).item_self_heating_K == pytest.approx(0.0003 / 0.39083, rel=1e-4)
    with pytest.raises(InputError, match="other than the working current"):
        evaluate(coomet(0.5))


def test_a_thermometer_that_reads_high_has_a_negative_correction():
    point = evaluate(direct(["100.3"] * 10)).points[0]
    assert (str(point.reported.error), str(point.reported.correction)) == ("0.300", "-0.300")


def test_identical_readings_leave_the_resolution():
    point = evaluate(direct(["100.3"] * 10)).points[0]
    expected = math.sqrt(0.1**2 / 12 + 0.0021**2 + (0.002**2 + 0.0061**2 + 0.007**2) / 3)
    assert point.budget.u == pytest.approx(expected, rel=1e-6)


def test_one_reading_has_no_type_a_and_says_so():
    result = evaluate(direct(["100.3"]))
    assert not [c for c in result.points[0].budget.contributions if "repeatability" in c.quantity.name]
    assert any("one reading" in str(warning) for warning in result.warnings)


def test_the_verdict_is_reached_in_decimal():
    conformity = Conformity(Tolerance(D("0.1")), Rule.SIMPLE)
    assert 100.2 - 100.1 > 0.1
    assert evaluate(direct(["100.2"] * 10, "100.1", conformity=conformity)).verdict is Verdict.PASS


def test_a_coarse_uncertainty_does_not_round_the_tolerance():
    coarse = {
        "item": Item("ITEM", Unit.CELSIUS, resolution=1),
        "conformity": Conformity(Tolerance(D("0.125")), Rule.SIMPLE),
    }
    reported = evaluate(direct(["100"] * 10, **coarse)).points[0].reported
    assert (str(reported.U), str(reported.tolerance)) == ("0.58", "0.125")


def test_there_is_no_verdict_outside_the_classs_range():
    series = Series(Step.POINT, D(200), ("200.0",) * 10, (("200.0",) * 10,))
    hot = {"points": (Point(D(200), BATH),), "series": (series,)}
    result = evaluate(direct([], conformity=Conformity(class_tolerance("F0.1"), Rule.SIMPLE), **hot))
    assert (result.verdict, result.points[0].reported.tolerance) == (None, None)


def test_two_references_are_no_better_than_one_and_their_disagreement_is_reported():
    series = Series(Step.POINT, D(100), ("100.3",) * 10, (("100.00",) * 10, ("100.10",) * 10))
    result = evaluate(direct([], series=(series,), references=(REFERENCE, replace(REFERENCE, code="B"))))
    sizes = {c.quantity.name: c.size for c in result.points[0].budget.contributions}
    assert sizes["reference_calibration"] == pytest.approx(0.0021)
    assert result.points[0].reference_celsius == pytest.approx(100.05)
    assert sizes["reference_agreement"] == pytest.approx(0.1 / math.sqrt(12))  # either may be right
    assert "differ by 0.10 °C; the limit is 0.013 °C" in str(result.departures[0])  # 2√(2 (0.0021² + 0.007²/3))


@pytest.mark.parametrize(
    ("comparison", "cause"),
    [
        (direct(["100.3"], "150.0"), "row 1 of SPRT reads 150.0. That is 50 °C from the point"),
        (direct(["100.3", "1003"]), "row 2 of ITEM reads 1003"),
        (direct(["100.3"], series=()), "no readings at 100 °C"),
        (direct(["100.3"], None), "no row has a reading from every reference"),
        (direct(["100.3"], reference_unit=Unit.RATIO), "need a standard resistor"),
    ],
)
def test_readings_that_cannot_be_right_are_named(comparison, cause):
    with pytest.raises(InputError, match=cause):
        evaluate(comparison)
