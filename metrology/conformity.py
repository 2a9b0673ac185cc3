"""Decision rules (ILAC G8:09/2019; IEC 60751:2022, 6.2.1) and the probability of conformity (JCGM 106)."""

import math
from collections.abc import Callable, Iterable
from decimal import Decimal
from enum import StrEnum
from statistics import NormalDist

from metrology.budget import Budget
from metrology.coverage import CoverageCase, whole_dof

Shape = Callable[[float], float]  # a distribution function, in standard uncertainties from the estimate
_NORMAL = NormalDist().cdf


class Rule(StrEnum):
    SIMPLE = "simple"
    GUARD_BAND = "guard_band"
    FOUR_OUTCOMES = "four_outcomes"
    SUPPLIER = "iec_supplier"
    USER = "iec_user"


class Verdict(StrEnum):
    """From best to worst."""

    PASS = "pass"
    CONDITIONAL_PASS = "conditional pass"
    CONDITIONAL_FAIL = "conditional fail"
    FAIL = "fail"


def acceptance_limit(expanded: Decimal, tolerance: Decimal, rule: Rule, guard_factor: Decimal = Decimal(1)) -> Decimal:
    """The largest error that passes."""
    return tolerance - expanded * {Rule.SIMPLE: 0, Rule.SUPPLIER: 1, Rule.USER: -1}.get(rule, guard_factor)


def decide(
    error: Decimal, expanded: Decimal, tolerance: Decimal, rule: Rule, guard_factor: Decimal = Decimal(1)
) -> Verdict:
    """Takes the printed figures, so that a reader reaches the same verdict. Limits belong to the band."""
    limits = [acceptance_limit(expanded, tolerance, rule, guard_factor)]
    if rule is Rule.FOUR_OUTCOMES:
        limits += [tolerance, tolerance + guard_factor * expanded]
    return next((v for limit, v in zip(limits, Verdict, strict=False) if abs(error) <= limit), Verdict.FAIL)


def worst(verdicts: Iterable[Verdict | None]) -> Verdict | None:
    return max((v for v in verdicts if v), key=list(Verdict).index, default=None)


def conformance_probability(
    value: float, u: float, lower: float | None, upper: float | None, shape: Shape = _NORMAL
) -> float:
    """The share of the distribution that lies between the limits (JCGM 106, 7.3 and 7.4)."""
    if u == 0:
        return float((lower is None or value >= lower) and (upper is None or value <= upper))
    return (1.0 if upper is None else shape((upper - value) / u)) - (
        0.0 if lower is None else shape((lower - value) / u)
    )


def shape_of(budget: Budget) -> Shape:
    """The distribution that gave the budget's coverage factor."""
    if budget.coverage is CoverageCase.NORMAL:
        return _NORMAL
    if budget.coverage is CoverageCase.STUDENT:
        from scipy.special import stdtr

        return lambda x: float(stdtr(whole_dof(budget.dof or 1), x))
    larger, smaller = [*sorted((c.size for c in budget.contributions), reverse=True), 0.0][:2]
    beta = 1.0 if budget.coverage is CoverageCase.RECTANGULAR else (larger - smaller) / (larger + smaller)

    def trapezium(x: float) -> float:
        reach = min(abs(x) * math.sqrt((1 + beta**2) / 6), 1.0)  # as a share of the base's half-width
        tail = 0.5 - reach / (1 + beta) if reach <= beta else (1 - reach) ** 2 / (2 * (1 - beta**2))
        return tail if x < 0 else 1 - tail

    return trapezium
