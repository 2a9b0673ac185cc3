"""How far a result is from another of the same item, and how much of that a cause accounts for."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from metrology.comparison.result_checks import SAME_POINT_K, Errors

Curve = Mapping[Decimal, float]  # a figure by temperature


def value_at(curve: Curve, celsius: Decimal, between: bool = True) -> float | None:
    """At the same point, or else along a straight line between two. None beyond the ends."""
    nearest = min(curve, key=lambda t: abs(t - celsius), default=None)
    if nearest is not None and abs(nearest - celsius) <= SAME_POINT_K:
        return curve[nearest]
    if not (between and curve and min(curve) < celsius < max(curve)):
        return None
    return float(np.interp(float(celsius), *np.transpose(sorted((float(t), size) for t, size in curve.items()))))


def largest(curve: Curve) -> float:
    """With its sign."""
    return max(curve.values(), key=abs, default=0.0)


def less(curve: Curve, other: Curve) -> dict[Decimal, float]:
    return {t: size - other.get(t, 0.0) for t, size in curve.items()}


def times(curve: Curve, factor: float) -> dict[Decimal, float]:
    return {t: size * factor for t, size in curve.items()}


@dataclass(frozen=True)
class Gap:
    """Investigations store these, so fields are only ever added. Each U is for about 95 %."""

    nominal: Decimal
    error: float
    U: float
    other_error: Decimal
    other_U: Decimal

    @property
    def size(self) -> float:
        return self.error - float(self.other_error)

    @property
    def limit(self) -> float:
        return math.hypot(self.U, self.other_U)

    @property
    def En(self) -> float:
        return self.size / self.limit

    @property
    def disagrees(self) -> bool:
        return round(abs(self.En), 2) > 1


def gaps(ours: Errors, theirs: Errors, between: bool = False) -> list[Gap]:
    """At their temperatures."""
    errors, expanded = ({t: float(pair[at]) for t, pair in ours.items()} for at in (0, 1))
    found = ((t, value_at(errors, t, between), value_at(expanded, t, between)) for t in sorted(theirs))
    return [Gap(t, error, U, *theirs[t]) for t, error, U in found if error is not None and U]


def narrowed(found: Sequence[Gap], expanded: Curve) -> list[Gap]:
    """A fault that swells U must not hide behind it."""
    return [replace(gap, U=min(gap.U, value_at(expanded, gap.nominal) or gap.U)) for gap in found]


def remaining(found: Sequence[Gap], shifts: Curve) -> list[Gap]:
    """Once a cause that had raised the errors by `shifts` is taken out."""
    return [replace(gap, error=gap.error - (value_at(shifts, gap.nominal) or 0.0)) for gap in found]


def disagree(found: Sequence[Gap]) -> bool:
    return any(gap.disagrees for gap in found)


def explained(found: Sequence[Gap], shifts: Curve) -> float | None:
    """The share by which the En shrink, as a root sum of squares. None if nothing disagrees.

    Points that agree both with the cause and without it hold only noise, and do not count.
    """
    if not disagree(found):
        return None
    pairs = [pair for pair in zip(found, remaining(found, shifts), strict=True) if disagree(pair)]
    before, after = (math.hypot(*(gap.En for gap in own)) for own in zip(*pairs, strict=True))
    return max(0.0, 1 - after / before)


def within(found: Sequence[Gap], bounds: Curve) -> dict[Decimal, float]:
    """The most of each gap that an effect of unknown sign, up to ± `bounds`, can account for."""
    limits = {gap.nominal: value_at(bounds, gap.nominal) or 0.0 for gap in found}
    return {gap.nominal: math.copysign(min(abs(gap.size), limits[gap.nominal]), gap.size) for gap in found}
