"""A standard's drift from its history, and calibration intervals (ILAC G24, methods 1 and 2)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from metrology.regression import straight_line

LONGEST_MONTHS = 60
_DAYS_A_MONTH = 365.25 / 12
# Up to this share of the permitted change, the interval is multiplied by that. Beyond it all, it is halved.
_STAIRS = ((0.5, 1.5), (0.8, 1.0), (1.0, 0.75))


def over_interval(change: float, days: int, interval_days: int) -> float:
    """A change seen in `days`, in proportion. It is at most doubled: over a short time it is mostly noise."""
    return abs(change) * interval_days / max(days, interval_days / 2, 1)


@dataclass(frozen=True)
class Trend:
    per_day: float
    scatter: float  # the standard deviation about the line
    days: int  # from the first value to the last


def trend(days: Sequence[int], values: Sequence[float]) -> Trend | None:
    """None for fewer than three different days, which cannot tell drift from scatter."""
    if len(set(days)) < 3:
        return None
    x, y = [day - days[0] for day in days], [value - values[0] for value in values]
    start, slope = map(float, straight_line(x, y).coefficients)
    squares = math.fsum((value - start - slope * day) ** 2 for day, value in zip(x, y, strict=True))
    return Trend(slope, math.sqrt(squares / (len(x) - 2)), max(days) - min(days))


def _whole(months: float) -> int:
    return max(1, math.floor(min(months, LONGEST_MONTHS) + 1e-9))


def staircase_months(months: int, change: float, permitted: float) -> int:
    """From the change over the last interval."""
    share = round(abs(change) / permitted, 6)
    return _whole(months * next((factor for most, factor in _STAIRS if share <= most), 0.5))


def drift_months(found: Trend, permitted: float) -> int:
    """Until the drift and twice the scatter together reach what is permitted."""
    room = permitted - 2 * found.scatter
    if room <= 0:
        return 1
    return _whole(room / abs(found.per_day) / _DAYS_A_MONTH if found.per_day else math.inf)
