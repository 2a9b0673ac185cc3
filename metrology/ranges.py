"""Figures that are stated by range, such as a certificate's uncertainty or a CMC."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeVar


@dataclass(frozen=True)
class Range:
    """Both ends belong to it. Equal ends make a single point."""

    lower: Decimal
    upper: Decimal

    def covers(self, value: Decimal | float) -> bool:
        return self.lower <= Decimal(str(value)) <= self.upper

    @property
    def is_point(self) -> bool:
        return self.lower == self.upper

    def clashes_with(self, other: "Range") -> bool:
        """Ranges may touch, and a single point may lie inside a range; more is contradictory."""
        if self.is_point or other.is_point:
            return (self.lower, self.upper) == (other.lower, other.upper)
        return self.lower < other.upper and other.lower < self.upper


R = TypeVar("R", bound=Range)


def applicable(ranges: Iterable[R], value: Decimal | float, size: Callable[[R], Decimal | float]) -> R | None:
    """The row for `value`: a single point before a range, and the larger figure where ranges meet."""
    covering = [row for row in ranges if row.covers(value)]
    return max(covering, key=lambda row: (row.is_point, size(row)), default=None)
