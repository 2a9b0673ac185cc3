import math

import pytest

from metrology.budget import propagate
from metrology.coverage import CoverageCase, CoverageRule, student_factor
from metrology.quantities import Quantity, across, normal, type_a, within
from metrology.rounding import round_significant, round_uncertainty


def linear(rule, *terms):
    quantities = [Quantity(f"x{i}", 0.0, spread) for i, (spread, _c) in enumerate(terms)]
    return propagate(lambda x: sum(c * x[f"x{i}"] for i, (_spread, c) in enumerate(terms)), quantities, rule)


def test_the_coomet_example_at_100_degrees():
    """COOMET R/T/33, section 8."""
    budget = linear(
        CoverageRule.K2,
        (normal(0.0042, 2), -1),
        (within(0.002), -1),
        (normal(0.0003), -1),
        (normal(0.00012), 1 / 0.380),
        (within(0.0008), 1 / 0.380),
        (across(0.0003), 1 / 0.380),
        (across(0.002), 1 / 0.391),
        (within(0.007), -1),
        (within(0.0061), -1),
    )
    assert budget.u == pytest.approx(0.006195, abs=1e-6)
    assert (str(round_significant(budget.u, 2)), str(round_uncertainty(budget.U))) == ("0.0062", "0.013")
    assert sum(c.share for c in budget.contributions) == pytest.approx(1)


def test_one_dominant_rectangle_as_in_ea_s9():
    budget = linear(CoverageRule.AUTO, (normal(0.001), -1), (within(0.05), 1), (within(0.011), -1))
    assert (budget.coverage, round(budget.k, 2), round(budget.u, 3)) == (CoverageCase.RECTANGULAR, 1.65, 0.030)


def test_two_dominant_rectangles_as_in_ea_s10():
    budget = linear(CoverageRule.AUTO, (within(0.8), -1), (within(2), 1.725), (within(25), 1), (within(50), 1))
    assert (budget.coverage, round(budget.k, 2), round(budget.u)) == (CoverageCase.TRAPEZOIDAL, 1.83, 32)


def test_few_readings_as_in_ea_s12():
    terms = [(type_a([0.0003, 0.0005, 0.0022]), 1), (normal(0.00068084), 1)]
    budget = linear(CoverageRule.AUTO, *terms)
    assert (budget.coverage, math.floor(budget.dof), round(budget.k, 2)) == (CoverageCase.STUDENT, 10, 2.28)
    assert linear(CoverageRule.K2, *terms).k == 2


def test_ten_readings_are_enough_for_k_2():
    budget = linear(CoverageRule.AUTO, (type_a([1.0, 2.0] * 5), 1))
    assert (budget.k, budget.dof) == (2, pytest.approx(9))


@pytest.mark.parametrize(("dof", "k"), [(1, 13.97), (2, 4.53), (4.9, 2.87), (10, 2.28), (50, 2.05)])
def test_student_factors_of_ea_table_e1(dof, k):
    assert round(student_factor(dof), 2) == k


def test_identical_readings_have_no_scatter_and_one_has_no_type_a():
    assert type_a([0.1] * 10).u == 0
    assert type_a([0.1]) is None


def test_an_input_without_uncertainty_keeps_its_sensitivity():
    quantities = [Quantity("a", 3.0, normal(0)), Quantity("b", 5.0, normal(0.1))]
    budget = propagate(lambda x: x["a"] * x["b"], quantities)
    assert [c.sensitivity for c in budget.contributions] == [5, 3]
    assert (budget.value, budget.u) == (15, pytest.approx(0.3))
