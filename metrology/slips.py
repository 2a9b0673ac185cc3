"""Signs of a slip in a column of values, whatever they measure. docs/methods.md gives the reasons for the figures."""

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

import numpy as np

from metrology.regression import straight_line

_FALSE_ALARMS = 2e-4  # for one column of normal noise
_LEAST_SLIP_U, _LEAST_SLIP_DIGITS = 2.0, 1.5
_USUAL_SCATTER_U, _USUAL_SCATTER_DOF = 0.35, 4
_MOST_BORROWED_DOF = 16


def _student(dof: float, tail: float) -> float:
    from scipy.special import stdtrit

    return float(stdtrit(dof, 1 - tail / 2))


@dataclass(frozen=True)
class Yardstick:
    """What a column is held against, in the unit of its values."""

    U: float  # of its result, without the terms that come from the readings
    digit: float = 0.0
    scatter: float = 0.0  # of the same instrument in its other series
    scatter_dof: int = 0

    def spread(self, squares: float, dof: int) -> tuple[float, int]:
        """A few readings say little of their own scatter, so it is pooled with what is expected of it."""
        expected = max(_USUAL_SCATTER_U * self.U, self.scatter)
        weight = _USUAL_SCATTER_DOF + min(self.scatter_dof, _MOST_BORROWED_DOF)
        return math.sqrt((weight * expected**2 + squares) / (weight + dof)), weight + dof


def robust_scatter(values: Sequence[float]) -> tuple[float, int]:
    """The standard deviation and its degrees of freedom, without the values that lie very far from the rest."""
    distances = np.abs(np.asarray(values) - np.median(values))
    kept = np.asarray(values)[distances <= 6 * np.quantile(distances, 0.7, method="lower")]
    return (float(np.std(kept, ddof=1)), len(kept) - 1) if len(kept) > 1 else (0.0, 0)


def _is_apart(value: float, rest: Sequence[float], yardstick: Yardstick, count: int) -> bool:
    """By the pooled scatter, or by that of the rest alone where they are most of the series."""
    centre, dof = float(np.mean(rest)), len(rest) - 1
    squares = float(np.sum((np.asarray(rest) - centre) ** 2))
    spreads = [yardstick.spread(squares, dof)]
    if dof and len(rest) >= 0.8 * count:
        spreads.append((math.sqrt(max(squares / dof, yardstick.digit**2 / 12)), dof))
    limit = min(_student(own, _FALSE_ALARMS / count) * spread for spread, own in spreads)
    return abs(value - centre) > limit * math.sqrt(1 + 1 / len(rest))


def outliers(values: Sequence[float], yardstick: Yardstick, expected: float) -> list[int]:
    """The positions of the values that stand apart. Of only two, it is the one further from `expected`.

    As in Rosner's test, the suspects are judged by the rest alone, so that one slip cannot hide another.
    """
    count, middle = len(values), float(np.median(values))
    if count < 2:
        return []
    if count == 2:
        middle = min(values, key=lambda value: abs(value - expected))
    floor = max(_LEAST_SLIP_U * yardstick.U, _LEAST_SLIP_DIGITS * yardstick.digit)
    order = sorted(range(count), key=lambda at: -abs(values[at] - middle))
    suspects = [at for at in order[: max(1, min((count - 1) // 2, 20))] if abs(values[at] - middle) > floor]
    for last in reversed(range(len(suspects))):
        if _is_apart(values[suspects[last]], [values[at] for at in order[last + 1 :]], yardstick, count):
            return sorted(suspects[: last + 1])
    return []


def is_scattered(values: Sequence[float], yardstick: Yardstick) -> bool:
    """Too many of them are wrong for any to stand apart."""
    limit = max(10 * yardstick.U, 3 * yardstick.digit, 5 * yardstick.scatter)
    return len(values) > 1 and float(np.std(values, ddof=1)) > limit


def trend(values: Sequence[float], limit: float) -> float | None:
    """The change over a series, if it is beyond the limit and cannot be put down to scatter."""
    count = len(values)
    if count < 4 or max(values) - min(values) <= limit / 2:
        return None
    line = straight_line(range(count), values)
    assert line.covariance is not None
    change, u = float(line.coefficients[1]) * (count - 1), math.sqrt(line.covariance[1, 1]) * (count - 1)
    is_real = abs(change) > _student(count - 2, _FALSE_ALARMS) * u
    return change if is_real and abs(change) - _student(count - 2, 0.004) * u > limit else None


def coincidence_bits(readings: Sequence[Hashable]) -> float:
    """How unlikely it is that another series gives these very readings: −log₂ of the chance. A steady one has none."""
    entropy = -sum(times * math.log2(times / len(readings)) for times in Counter(readings).values())
    return min(entropy, 3.0 * sum(one != other for one, other in pairwise(readings)))


def written_digit(readings: Sequence[Decimal]) -> Decimal:
    """The last place that any of them is written to."""
    return Decimal(1).scaleb(min(0, *(int(reading.as_tuple().exponent) for reading in readings)))


def coarser_step(readings: Sequence[tuple[Decimal, Decimal]], digit: Decimal) -> Decimal | None:
    """The step of a display coarser than `digit` that gives all of the readings, if that cannot well be chance.

    Each comes with its nominal value. One error may hold at every point, so only differing errors count.
    """
    distinct, errors = {reading for reading, _nominal in readings}, {one - nominal for one, nominal in readings}
    written = written_digit([reading for reading, _nominal in readings])
    if written > digit and (digit / written) ** len(errors) <= Decimal("0.01"):
        return written
    powers = (Decimal(1).scaleb(power) for power in range(0, digit.adjusted() - 1, -1))
    for step in (power / parts for power in powers for parts in (1, 2, 5)):
        if step > digit and not any(reading % step for reading in distinct):
            return step if (digit / step) ** len(errors - {Decimal(0)}) <= Decimal("0.004") else None
    return None


def finer_step(readings: Sequence[Decimal], digit: Decimal) -> Decimal | None:
    """The smallest difference between two readings, if a display with this digit could not show it."""
    gap = min((higher - lower for lower, higher in pairwise(sorted(set(readings)))), default=digit)
    return written_digit(readings) if gap < digit / 2 else None


def is_repeated_block(readings: Sequence[Hashable], bits: float) -> bool:
    """Its second half is its first again."""
    half = len(readings) // 2
    return readings[:half] == readings[half:] and coincidence_bits(readings[:half]) >= bits
