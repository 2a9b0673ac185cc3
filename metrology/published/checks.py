from dataclasses import dataclass
from decimal import Decimal

from metrology.rounding import last_place, round_to_place


@dataclass(frozen=True)
class Check:
    """One published figure beside what this installation gets. Its words are symbols, the same in any language."""

    source: str
    quantity: str
    published: Decimal
    found: Decimal
    allowed: Decimal

    @property
    def agrees(self) -> bool:
        return abs(self.found - self.published) <= self.allowed


def check(source: str, quantity: str, published: str, found: float | Decimal, allowed: str = "") -> Check:
    """By default the result must round to the published figure: half a unit of its last place."""
    figure = Decimal(published)
    limit = Decimal(allowed) if allowed else Decimal(5).scaleb(last_place(figure) - 1)
    return Check(
        source, quantity, figure, round_to_place(found, min(last_place(figure) - 2, last_place(limit) - 1)), limit
    )
