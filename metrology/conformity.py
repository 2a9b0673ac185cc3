"""Decision rules (ILAC G8:09/2019; IEC 60751:2022, 6.2.1) and the probability of conformity (JCGM 106)."""

from collections.abc import Iterable
from decimal import Decimal
from enum import StrEnum
from statistics import NormalDist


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


def decide(
    error: Decimal, expanded: Decimal, tolerance: Decimal, rule: Rule, guard_factor: Decimal = Decimal(1)
) -> Verdict:
    """Takes the printed figures, so that a reader reaches the same verdict. Limits belong to the band."""
    guard = guard_factor * expanded
    limits = {
        Rule.SIMPLE: [tolerance],
        Rule.GUARD_BAND: [tolerance - guard],
        Rule.FOUR_OUTCOMES: [tolerance - guard, tolerance, tolerance + guard],
        Rule.SUPPLIER: [tolerance - expanded],
        Rule.USER: [tolerance + expanded],
    }[rule]
    return next((v for limit, v in zip(limits, Verdict, strict=False) if abs(error) <= limit), Verdict.FAIL)


def worst(verdicts: Iterable[Verdict | None]) -> Verdict | None:
    return max((v for v in verdicts if v), key=list(Verdict).index, default=None)


def conformance_probability(value: float, u: float, lower: float | None, upper: float | None) -> float:
    """The share of a normal distribution that lies between the limits (JCGM 106, 7.3 and 7.4)."""
    if u == 0:
        return float((lower is None or value >= lower) and (upper is None or value <= upper))
    below = NormalDist(value, u).cdf
    return (1.0 if upper is None else below(upper)) - (0.0 if lower is None else below(lower))
