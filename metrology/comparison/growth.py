"""Why an uncertainty grew: the change in variance, source by source."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from metrology.comparison.model import EXTRA
from metrology.comparison.results import PointResult

COVERAGE, FLOOR = "coverage", "floor"  # a larger k, and a CMC above the budget's own U


@dataclass(frozen=True)
class Growth:
    source: str
    before: float | None  # standard uncertainties in kelvin. None: the budget had no such term.
    now: float | None
    share: float  # of all the growth at that point. What shrank has none.


def _variances(point: PointResult | None) -> dict[str, float]:
    """A readout's channels are one source, so that budgets with other references can be compared."""
    found: dict[str, float] = {}
    for term in point.budget.contributions if point else ():
        name, kind = term.quantity.name, term.quantity.name.partition(":")[0]
        source = name if kind == EXTRA else kind
        found[source] = found.get(source, 0.0) + term.size**2
    return found


def _beyond_the_budget(point: PointResult | None) -> dict[str, float]:
    """What k and the CMC add, as the variance that would add as much at k = 2."""
    if point is None:
        return {COVERAGE: 0.0, FLOOR: 0.0}
    own = (point.budget.U / 2) ** 2
    return {COVERAGE: max(own - point.budget.u**2, 0), FLOOR: max((float(point.cmc or 0) / 2) ** 2 - own, 0)}


def growth(before: PointResult | None, now: PointResult) -> list[Growth]:
    """Largest share first. Without an earlier budget, the whole variance is the growth."""
    old, new = _variances(before), _variances(now)
    grown = {source: new.get(source, 0.0) - old.get(source, 0.0) for source in new | old}
    was, beyond = _beyond_the_budget(before), _beyond_the_budget(now)
    grown |= {name: size - was[name] for name, size in beyond.items() if size > was[name] + 1e-18}
    total = sum(size for size in grown.values() if size > 0)

    def u(variances: dict[str, float], source: str) -> float | None:
        return math.sqrt(variances[source]) if source in variances else None

    found = [
        Growth(name, u(old, name), u(new, name), size / total if size > 0 else 0.0) for name, size in grown.items()
    ]
    return sorted(found, key=lambda one: (-one.share, -(one.now or 0)))


def limit_exceeded(expanded: Decimal, limits: Sequence[Decimal | None], usual: Decimal | None) -> bool:
    """Beyond a limit, or a fifth above what is usual, which rounding and scatter cannot explain."""
    return any(limit and expanded > limit for limit in limits) or bool(usual and expanded > usual * Decimal("1.2"))


def is_slipped_point(ratio: float) -> bool:
    """Whether a figure is about a power of ten times what it was, allowing for a real change of a quarter."""
    power = round(math.log10(ratio)) if ratio > 0 else 0
    return power > 0 and 0.8 <= ratio / 10**power <= 1.25
