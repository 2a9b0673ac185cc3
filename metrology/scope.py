"""The calibration and measurement capability (CMC) that holds at a point."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from metrology.ranges import Range, applicable


@dataclass(frozen=True)
class Capability(Range):
    cmc: Decimal
    cmc_per_degree: Decimal = Decimal(0)
    fixed_point: str = ""
    air: Range | None = None  # the temperatures of the air at which a line for humidity holds

    def at(self, celsius: Decimal) -> Decimal:
        return self.cmc + self.cmc_per_degree * abs(celsius)


def cmc_at(
    scope: Sequence[Capability], nominal: Decimal, fixed_point: str = "", air: Decimal | None = None
) -> Decimal | None:
    """None outside the scope. A fixed point's own CMC holds only in that fixed point, not in a bath."""
    scope = [row for row in scope if air is None or row.air is None or row.air.covers(air)]
    for method in (fixed_point, ""):
        rows = [row for row in scope if row.fixed_point == method]
        if found := applicable(rows, nominal, lambda row: row.at(nominal)):
            return found.at(nominal)
    return None
