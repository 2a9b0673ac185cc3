"""Coverage factors (EA-4/02, section 5, annex E and examples S9 and S10)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from metrology.quantities import Distribution, Spread

TWO_SIGMA = 0.9545
_DOMINANCE = 0.3


class CoverageRule(StrEnum):
    AUTO = "auto"
    K2 = "k2"
    STUDENT = "t"


class CoverageCase(StrEnum):
    NORMAL = "normal"
    STUDENT = "t"
    RECTANGULAR = "rectangular"
    TRAPEZOIDAL = "trapezoidal"


@dataclass(frozen=True)
class Coverage:
    k: float
    case: CoverageCase


def whole_dof(dof: float) -> int:
    """Truncated (GUM G.4.1, note 1), without letting 8.999999999 stand for 8."""
    return max(1, math.floor(dof + 1e-9))


def student_factor(dof: float, probability: float = TWO_SIGMA) -> float:
    from scipy.special import stdtrit

    return float(stdtrit(whole_dof(dof), (1 + probability) / 2))


def trapezoidal_factor(larger: float, smaller: float, probability: float = 0.95) -> float:
    """For the sum of two rectangular terms. With `smaller` zero this is the rectangle's p√3."""
    beta = (larger - smaller) / (larger + smaller)
    if beta > probability / (2 - probability):
        half_interval = probability * (1 + beta) / 2
    else:
        half_interval = 1 - math.sqrt((1 - probability) * (1 - beta**2))
    return half_interval / math.sqrt((1 + beta**2) / 6)


def choose_coverage(
    rule: CoverageRule, terms: Sequence[tuple[float, Spread]], dof: float | None, independent: bool = True
) -> Coverage:
    """`terms` pairs each contribution to the result with the spread it comes from."""
    ranked = sorted(((abs(size), spread) for size, spread in terms if size), key=lambda term: -term[0])
    few_readings = any(spread.dof is not None and spread.dof < 9 for _size, spread in ranked)
    if dof is not None and (rule is CoverageRule.STUDENT or (rule is CoverageRule.AUTO and few_readings and dof < 50)):
        return Coverage(student_factor(dof), CoverageCase.STUDENT)
    if rule is CoverageRule.AUTO and independent:
        for count, case in ((1, CoverageCase.RECTANGULAR), (2, CoverageCase.TRAPEZOIDAL)):
            leading = [size for size, s in ranked[:count] if s.distribution is Distribution.RECTANGULAR]
            rest = math.hypot(*(size for size, _spread in ranked[count:]))
            if len(leading) == count and rest <= _DOMINANCE * math.hypot(*leading):
                return Coverage(trapezoidal_factor(leading[0], sum(leading[1:])), case)
    return Coverage(2.0, CoverageCase.NORMAL)
