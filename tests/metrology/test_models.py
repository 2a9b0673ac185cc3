"""Formulas, correlations and Monte Carlo trials."""

import math
from unittest import mock

import numpy as np
import pytest

from metrology.budget import Measurement
from metrology.conformity import conformance_probability, shape_of
from metrology.correlation import Correlation
from metrology.formula import parse_formula
from metrology.messages import InputError
from metrology.monte_carlo import simulate
from metrology.quantities import Distribution, Quantity, normal, within


def measurement(formula, *correlations, spread=None):
    inputs = tuple(
        Quantity(name, value, spread or normal(0.1)) for name, value in zip("abc", (2.0, 3.0, 4.0), strict=True)
    )
    return Measurement(inputs, formula=formula, correlations=tuple(Correlation(*c) for c in correlations))


@pytest.mark.parametrize(
    ("formula", "value", "slope"),
    [
        ("a + b*c", 14, 1),
        ("-a^2", -4, -4),
        ("2**a**2", 16, 64 * math.log(2)),
        ("c/a/a", 1, -1),
        ("c − a − 1", 1, -1),
        ("a^-1", 0.5, -0.25),
        ("sqrt(a*8) + abs(-b)", 7, 1),
        ("ln(exp(a)) + log10(100) + cos(pi)", 3, 1),
        ("atan2(a, 2)", math.pi / 4, 0.25),
        ("pow(a, 3)", 8, 12),
        ("1.5e1", 15, 0),
    ],
)
def test_a_formula_gives_its_value_and_slope_for_numbers_and_arrays(formula, value, slope):
    budget = measurement(formula).budget()
    assert (budget.value, budget.contributions[0].sensitivity) == pytest.approx((value, slope))
    arrays = {"a": np.full(2, 2.0), "b": np.full(2, 3.0), "c": np.full(2, 4.0)}
    assert parse_formula(formula, arrays)[0](arrays) == pytest.approx(value)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("__import__('os')", "cannot have “'” at position 12"),
        ("a.real", "cannot have “.”"),
        ("open(a)", "cannot call “open”"),
        ("a + d", "uses “d”, which is none of the inputs"),
        ("a b", "cannot have “b” at position 3"),
        ("(a + ", "ends too soon"),
        ("(" * 50 + "a" + ")" * 50, "nested more than 40 deep"),
        ("-" * 1999 + "a", "nested more than 40 deep"),
        ("a+" * 1000 + "a", "longer than 2000"),
        ("1/(a-2)", "no finite value"),
        ("1/0 + a", "no finite value"),
        ("sqrt(a-b)", "no finite value"),
        ("(a-b)^0.5", "no finite value"),
        ("9^9^9^a", "no finite value"),
    ],
)
def test_a_bad_formula_is_refused_with_its_cause(formula, cause):
    with pytest.raises(InputError, match=cause):
        measurement(formula).budget()


def test_a_long_sum_is_not_deep():
    assert measurement("+".join("a" * 900)).budget().value == 1800


@pytest.mark.parametrize(("formula", "r", "u"), [("a+b", 1, 0.2), ("a-b", 1, 0), ("a+b", 0.5, 0.1 * math.sqrt(3))])
def test_correlation_in_both_methods(formula, r, u):
    given = measurement(formula, ("a", "b", r))
    assert given.budget().u == pytest.approx(u, abs=1e-9)
    assert simulate(given, 200_000).u == pytest.approx(u, abs=0.001)


def test_fully_correlated_rectangles_stay_a_rectangle():
    found = simulate(measurement("a+b", ("a", "b", 1), spread=within(1)), 200_000)
    assert (found.low, found.high) == pytest.approx((5 - 1.9, 5 + 1.9), abs=0.01)


def test_correlated_inputs_may_have_finite_degrees_of_freedom():
    budget = measurement("a+b", ("a", "b", 0.5), spread=normal(0.1, dof=4)).budget()
    assert (budget.dof, round(budget.k, 2)) == (pytest.approx(4), 2.87)


@pytest.mark.parametrize(
    ("correlations", "cause"),
    [
        ([("a", "b", 0.9), ("b", "c", 0.9), ("a", "c", -0.9)], "impossible together"),
        ([("a", "b", 1.1)], "from −1 to 1"),
        ([("a", "b", 0.1), ("b", "a", 0.2)], "once"),
        ([("a", "z", 0.1)], "two different inputs"),
    ],
)
def test_impossible_correlations_are_refused(correlations, cause):
    with pytest.raises(InputError, match=cause):
        measurement("a+b+c", *correlations).budget()


@pytest.mark.parametrize(
    ("spread", "half_interval"),
    [
        (within(1), 0.95),
        (within(1, Distribution.TRIANGULAR), 1 - math.sqrt(0.05)),
        (within(1, Distribution.ARCSINE), math.sin(0.95 * math.pi / 2)),
        (normal(1), 1.960),
        (normal(1, dof=5), 2.571),
    ],
)
def test_each_distribution_is_drawn_in_its_own_shape(spread, half_interval):
    found = simulate(measurement("a", spread=spread), 400_000)
    assert (found.high - found.low) / 2 == pytest.approx(half_interval, rel=0.005)


def test_a_seed_gives_the_same_result_on_any_number_of_cores():
    given, reports = measurement("a*b"), []
    first = simulate(given, 400_000, 7, reports.append)
    with mock.patch("os.cpu_count", return_value=1):
        assert simulate(given, 400_000, 7) == first != simulate(given, 400_000, 8)
    assert len(reports) > 3


def test_trials_outside_the_models_domain_are_an_error():
    with pytest.raises(InputError, match="some of the values"):
        simulate(measurement("sqrt(a - 1.9)"), 10_000)


@pytest.mark.parametrize("formula", ["a", "a + b/2"])
def test_the_probability_of_conformity_uses_the_budgets_own_distribution(formula):
    for spread in (within(1), normal(1, dof=3)):
        budget = measurement(formula, spread=spread).budget()
        inside = conformance_probability(0, budget.u, -budget.U, budget.U, shape_of(budget))
        assert inside == pytest.approx(0.9545 if spread.dof else 0.95)
