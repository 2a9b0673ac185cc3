"""Input quantities of a measurement model, each with what is known of its uncertainty (GUM 4)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from metrology.messages import message as _


class Distribution(StrEnum):
    NORMAL = "normal"
    RECTANGULAR = "rectangular"
    TRIANGULAR = "triangular"
    ARCSINE = "arcsine"


DISTRIBUTION_NAMES = {
    Distribution.NORMAL: _("Normal"),
    Distribution.RECTANGULAR: _("Rectangular"),
    Distribution.TRIANGULAR: _("Triangular"),
    Distribution.ARCSINE: _("Arcsine"),
}
HALF_WIDTH_DIVISORS = {
    Distribution.RECTANGULAR: math.sqrt(3),
    Distribution.TRIANGULAR: math.sqrt(6),
    Distribution.ARCSINE: math.sqrt(2),
}


@dataclass(frozen=True)
class Spread:
    """A figure as its source gives it, and the divisor that makes it a standard uncertainty."""

    distribution: Distribution
    size: float
    divisor: float
    dof: float | None = None  # None is infinite

    @property
    def u(self) -> float:
        return self.size / self.divisor


@dataclass(frozen=True)
class Quantity:
    name: str
    value: float
    spread: Spread
    unit: str = ""


def normal(expanded: float, k: float = 1.0, dof: float | None = None) -> Spread:
    return Spread(Distribution.NORMAL, expanded, k, dof)


def within(half_width: float, distribution: Distribution = Distribution.RECTANGULAR) -> Spread:
    return Spread(distribution, half_width, HALF_WIDTH_DIVISORS[distribution])


def across(full_width: float) -> Spread:
    """A rectangular distribution given by its whole width, as a resolution or an observed change is."""
    return Spread(Distribution.RECTANGULAR, full_width, 2 * math.sqrt(3))


def mean(values: Sequence[float]) -> float:
    return math.fsum(values) / len(values)


def type_a(values: Sequence[float]) -> Spread | None:
    """The experimental standard deviation of the mean (GUM 4.2.3). One reading has none."""
    count = len(values)
    if count < 2:
        return None
    # Differences from the first reading, so that identical readings give exactly zero.
    offsets = [value - values[0] for value in values]
    centre = mean(offsets)
    deviation = math.sqrt(math.fsum((offset - centre) ** 2 for offset in offsets) / (count - 1))
    return Spread(Distribution.NORMAL, deviation, math.sqrt(count), count - 1)
