"""Values assigned from the participants' own results. `x` are values and `u` their standard uncertainties."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from metrology.rounding import last_place, round_significant, round_to_place

SIGNIFICANCE = 0.05
MOST_IN_A_SEARCH = 300  # the search for subsets grows with the cube
MOST_TIES = 20

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Consensus:
    value: float
    u: float
    weights: tuple[float, ...]  # each result's share in the value; 0 where its pull is neglected
    spread: float = 0.0  # between laboratories: τ, or Algorithm A's s*


@dataclass(frozen=True)
class Consistency:
    chi2: float
    dof: int
    p: float

    @property
    def holds(self) -> bool:
        return self.p >= SIGNIFICANCE


def weighted_mean(x: Sequence[float], u: Sequence[float], tau: float = 0.0) -> Consensus:
    weights = 1 / (np.square(u) + tau**2)
    shares = weights / weights.sum()
    return Consensus(float(shares @ np.array(x)), float(weights.sum() ** -0.5), tuple(shares.tolist()), tau)


def _chi2(x: Sequence[float], u: Sequence[float], tau: float = 0.0) -> float:
    return float(np.sum((np.array(x) - weighted_mean(x, u, tau).value) ** 2 / (np.square(u) + tau**2)))


def consistency(x: Sequence[float], u: Sequence[float]) -> Consistency:
    from scipy.special import chdtrc

    chi2 = _chi2(x, u)
    return Consistency(chi2, len(x) - 1, float(chdtrc(len(x) - 1, chi2)))


def dersimonian_laird(x: Sequence[float], u: Sequence[float]) -> Consensus:
    weights = np.sort(1 / np.square(u))
    # Σw − Σw²/Σw, written so that one very small u cannot cancel it to zero.
    scale = 2 * (weights[1:] @ np.cumsum(weights)[:-1]) / weights.sum()
    return weighted_mean(x, u, float(np.sqrt(max(_chi2(x, u) - (len(x) - 1), 0) / scale)))


def mandel_paule(x: Sequence[float], u: Sequence[float]) -> Consensus:
    from scipy.optimize import brentq

    def excess(tau: float) -> float:
        return _chi2(x, u, tau) - (len(x) - 1)

    most = 2 * float(np.std(x, ddof=1))
    return weighted_mean(x, u, float(brentq(excess, 0, most, xtol=most * 1e-15)) if excess(0) > 0 else 0.0)


def algorithm_a(x: Sequence[float]) -> Consensus:
    """ISO 13528, C.3. It stops when the third figure of s*, and the same place of x*, no longer change."""
    values = np.array(x)
    centre = median = float(np.median(values))
    spread = first = 1.483 * float(np.median(abs(values - centre))) or float(np.std(values, ddof=1))
    while spread > 1e-6 * first:
        before = centre, spread
        clipped = np.clip(values, centre - 1.5 * spread, centre + 1.5 * spread)
        centre, spread = float(clipped.mean()), 1.134 * float(clipped.std(ddof=1))
        place = last_place(round_significant(spread, 3))
        if all(
            round_to_place(a, place) == round_to_place(b, place) for a, b in zip(before, (centre, spread), strict=True)
        ):
            return Consensus(centre, 1.25 * spread / len(x) ** 0.5, (0.0,) * len(x), spread)
    return Consensus(median, 0.0, (0.0,) * len(x))  # most results are the same figure


def _nearest_first(x: Floats, u: Floats) -> Iterator[NDArray[np.intp]]:
    """Every order that |x − μ| / u takes as μ moves. The best subset of any size begins one of them (Cox, 2007)."""
    i, j = np.triu_indices(len(x), 1)
    with np.errstate(divide="ignore", invalid="ignore"):
        ties = [(x[i] * u[j] + side * x[j] * u[i]) / (u[j] + side * u[i]) for side in (1, -1)]
    edges = np.unique(np.concatenate([x, *ties]))
    edges = edges[(edges >= x.min()) & (edges <= x.max())]
    means = (edges[1:] + edges[:-1]) / 2
    for start in range(0, len(means), 2000):
        yield np.argsort(abs(x - means[start : start + 2000, None]) / u, axis=1)


def largest_consistent_subsets(x: Sequence[float], u: Sequence[float]) -> list[tuple[int, ...]]:
    """The positions in each, lowest χ² first and at most `MOST_TIES`. Empty if no two results agree."""
    from scipy.special import chdtri

    if consistency(x, u).holds:
        return [tuple(range(len(x)))]
    values, sizes = np.array(x, float), np.array(u, float)
    limits = chdtri(np.arange(1, len(x)), SIGNIFICANCE)
    size, seeds = 2, set[frozenset[int]]()
    for orders in _nearest_first(values, sizes):
        weights, offsets = sizes[orders] ** -2, values[orders] - values[orders[:, :1]]
        sums = [np.cumsum(weights * offsets**power, axis=1) for power in range(3)]
        passes = (sums[2] - sums[1] ** 2 / sums[0])[:, 1:] <= limits
        if (largest := int(np.flatnonzero(passes.any(axis=0)).max(initial=-1)) + 2) >= size:
            seeds = seeds if largest == size else set()
            size = largest
            seeds |= {frozenset(order[:size].tolist()) for order in orders[passes[:, size - 2]]}

    def chi2(members: frozenset[int]) -> float:
        return _chi2([x[at] for at in members], [u[at] for at in members])

    # Any other subset of that size leads to one of these by exchanges that keep it consistent.
    found = {members: chi2(members) for members in seeds}
    waiting = sorted(found, key=found.__getitem__, reverse=True)
    while waiting and len(found) < MOST_TIES:
        members = waiting.pop()
        for other in (members - {out} | {new} for new in set(range(len(x))) - members for out in members):
            if other not in found and (own := chi2(other)) <= limits[size - 2]:
                found[other] = own
                waiting.append(other)
    return [members for _chi, members in sorted((own, tuple(sorted(m))) for m, own in found.items())][:MOST_TIES]
