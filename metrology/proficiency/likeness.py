"""Pairs of laboratories whose results agree better than independent measurements do (ISO/IEC 17043, 7.2.1.3 i).

U is no yardstick for that: most of it is systematic, so honest results often agree far within it. A pair's differences
must be too small on two counts, each an F test: against those of the round's usual pair, and against the
irregularities that both show beside the other laboratories. A copy repeats those, and a second measurement does not.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from statistics import median

import numpy as np
from numpy.typing import NDArray

from metrology.proficiency.results import Score

FEWEST_POINTS = 3
_CHANCE = 0.01  # of a false alarm in a whole round, shared among its pairs
_LEAST_SCATTER = 0.05  # of the usual pair, as a share of its U
_STEADIER = 3  # two good laboratories may scatter that many times less than the usual pair
_Array = NDArray[np.float64]


@dataclass(frozen=True)
class Likeness:
    lab: str
    other: str
    count: int  # of the points at which they are alike
    total: int  # of those that both measured
    offset: Decimal  # lab − other
    within: Decimal  # the largest departure from that offset


def _steps(values: Sequence[Decimal]) -> list[float]:
    """To what a laboratory rounded each value. Trailing zeros, or steps of 5, make it coarser than its last place."""
    places = [Decimal(1).scaleb(int(value.as_tuple().exponent)) for value in values]
    common = math.gcd(*(int(value / min(places)) for value in values)) * min(places)
    return [float(max(place, common)) for place in places]


class _Table:
    """Laboratories by points, with NaN where there is no result."""

    def __init__(self, rows: Sequence[Score]) -> None:
        self.rows = {(row.result.lab, row.result.point): row for row in rows}
        self.labs = sorted({lab for lab, _point in self.rows})
        self.points = sorted({point for _lab, point in self.rows}, key=Decimal)
        self.values, self.U, self.steps = np.full((3, len(self.labs), len(self.points)), np.nan)
        for at, lab in enumerate(self.labs):
            own = {column: self.rows[lab, name] for column, name in enumerate(self.points) if (lab, name) in self.rows}
            self.values[at, list(own)] = [float(row.result.value) for row in own.values()]
            self.U[at, list(own)] = [row.U or np.nan for row in own.values()]
            self.steps[at, list(own)] = _steps([row.result.value for row in own.values()])
        stated = self.U[np.isfinite(self.U)]
        self.U[np.isnan(self.U)] = np.median(stated) if stated.size else np.nanmedian(self.steps)

    def irregularity(self, one: int, other: int, columns: Sequence[int], scale: _Array) -> float:
        """The variance of the sum of two laboratories' departures from the rest, about a straight line.

        For independent results it is that of their difference. An offset and a slope do not count, since honest
        laboratories share those, as from too little immersion.
        """
        pair, sums = (self.labs[one], self.labs[other]), []
        for point in (self.points[column] for column in columns):
            rest = [self.rows[lab, point] for lab in self.labs if lab not in pair and (lab, point) in self.rows]
            total = 0.0
            for row in (self.rows[lab, point] for lab in pair):
                beside = [float(its.result.value) for its in rest if its.result.standard == row.result.standard]
                total += float(row.result.value) - median([row.assigned, *beside])
            sums.append(total)
        line = np.array([(1, float(self.points[column])) for column in columns]) / scale[:, None]
        scaled = np.array(sums) / scale
        left = scaled - line @ np.linalg.lstsq(line, scaled, rcond=None)[0]
        return float(left @ left) / (len(columns) - 2)

    def likeness(self, one: int, other: int, columns: Sequence[int], has_offset: bool) -> Likeness:
        lab, its = self.labs[one], self.labs[other]
        both = [point for point in self.points if (lab, point) in self.rows and (its, point) in self.rows]
        gaps = {point: self.rows[lab, point].result.value - self.rows[its, point].result.value for point in both}
        kept = sorted(gaps[self.points[column]] for column in columns)
        offset = kept[len(kept) // 2] if has_offset else Decimal(0)
        within = max(abs(gap - offset) for gap in kept)
        return Likeness(lab, its, sum(abs(gap - offset) <= within for gap in gaps.values()), len(both), offset, within)


class _Pairs:
    """Each row is a pair with enough points in common."""

    def __init__(self, table: _Table) -> None:
        first, second = np.triu_indices(len(table.labs), 1)
        enough = np.isfinite(table.values[first] - table.values[second]).sum(1) >= FEWEST_POINTS
        self.first, self.second = first, second = first[enough], second[enough]
        self.gaps = table.values[first] - table.values[second]
        self.totals = np.isfinite(self.gaps).sum(1)
        self.scale = np.hypot(table.U[first], table.U[second])
        self.steps = np.minimum(table.steps[first], table.steps[second])

    def kept(self, has_offset: bool, counts: NDArray[np.int64]) -> NDArray[np.bool_]:
        """Of each pair, that many points: those at which it agrees best."""
        middle = np.column_stack([(self.totals - 1) // 2, self.totals // 2])
        centre = np.take_along_axis(np.sort(self.gaps), middle, 1).mean(1, keepdims=True) if has_offset else 0
        ranks = np.abs((self.gaps - centre) / self.scale).argsort(1).argsort(1)
        return np.asarray(ranks < counts[:, None])

    def variance(self, has_offset: bool, kept: NDArray[np.bool_], times: float = 1) -> _Array:
        """Of the differences, in units of U. Values that are equal as rounded are known to agree only within a step."""
        weights = np.where(kept, self.scale**-2.0, 0)
        gaps, steps = np.where(kept, self.gaps, 0), np.where(kept, self.steps, 0)
        if has_offset:
            gaps = gaps - (weights * gaps).sum(1, keepdims=True) / weights.sum(1, keepdims=True)
        scatter = (weights * gaps**2).sum(1) / (kept.sum(1) - has_offset)
        return np.asarray(times**2 * scatter + (weights * steps**2).sum(1) / kept.sum(1) / 12)


def _found(table: _Table, pairs: _Pairs) -> Iterator[tuple[float, Likeness]]:
    """As they stand or but for an offset; at all points, or without one in five, which a copier may have changed."""
    from scipy.special import comb, fdtr

    usual = max(float(np.median(pairs.variance(True, np.isfinite(pairs.gaps)))), _LEAST_SCATTER**2)
    usual_freedom = (len(table.labs) - 1) * (float(np.median(pairs.totals)) - 1) / 2  # a median is less efficient
    limit = _CHANCE / len(pairs.gaps)
    for has_offset in (False, True):
        for counts in (pairs.totals, pairs.totals - pairs.totals // 5):
            kept, ways = pairs.kept(has_offset, counts), comb(pairs.totals, counts)
            variance, freedom = pairs.variance(has_offset, kept), counts - has_offset
            chances = ways * fdtr(freedom, usual_freedom, pairs.variance(has_offset, kept, _STEADIER) / usual)
            for at in np.flatnonzero(chances < limit):
                one, other, columns = pairs.first[at], pairs.second[at], np.flatnonzero(kept[at]).tolist()
                shared = table.irregularity(one, other, columns, pairs.scale[at, columns])
                chance = ways[at] * fdtr(freedom[at], len(columns) - 2, variance[at] / shared) if shared else 1
                if chance < limit:
                    yield max(chance, chances[at]), table.likeness(one, other, columns, has_offset)


def too_alike(rows: Sequence[Score]) -> list[Likeness]:
    """Each pair once, by the description that chance explains least."""
    if not rows or not len((pairs := _Pairs(table := _Table(rows))).gaps):
        return []
    best: dict[tuple[str, str], Likeness] = {}
    for _chance, one in sorted(_found(table, pairs), key=lambda found: found[0]):
        best.setdefault((one.lab, one.other), one)
    return [best[pair] for pair in sorted(best)]
