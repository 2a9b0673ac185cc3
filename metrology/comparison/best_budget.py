"""The smallest uncertainty that some equipment allows along a line of the scope (ILAC P14, 4).

The evidence of a CMC stores `BestBudget`, so fields are only ever added.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise

from metrology.budget import Budget
from metrology.comparison.forecast import USUAL_AIR, Equipment, best_point, forecast, setups
from metrology.comparison.inputs import Comparison, Item
from metrology.measurands import DEW_POINT
from metrology.rounding import Rounding, round_uncertainty
from metrology.scope import Capability

_JUST_BEYOND, _DEW_MARGIN = Decimal("0.01"), Decimal(5)


@dataclass(frozen=True)
class BestBudget:
    nominal: Decimal
    air_celsius: Decimal | None
    cmc: Decimal  # as claimed, and as a certificate would round it
    U: Decimal | None = None  # None: the equipment cannot measure there
    budget: Budget | None = None
    codes: tuple[str, ...] = ()  # of the equipment
    item: Item | None = None

    @property
    def supports(self) -> bool:
        return self.U is not None and self.cmc >= self.U

    @property
    def share(self) -> float:
        """Of the claim."""
        return self.budget.U / float(self.cmc) if self.budget else float("inf")


def _at(equipment: Equipment, bases: Sequence[Comparison], bare: BestBudget, rounding: Rounding) -> BestBudget:
    def choices() -> Iterator[BestBudget]:
        for base in bases:
            if bare.air_celsius is not None:
                details = base.item.details | {"air_celsius": str(bare.air_celsius)}
                base = replace(base, item=replace(base.item, details=details))
            if point := best_point(equipment, bare.nominal, base.item):
                for setup in setups(equipment, base, [point]):
                    if (budget := forecast(setup, point)) and budget.U:
                        used = [*setup.standards_read, *setup.readouts, setup.resistor, point.source]
                        codes = tuple(dict.fromkeys(one.code for one in used if one and one.code))
                        expanded = round_uncertainty(budget.U, rounding)
                        yield replace(bare, U=expanded, budget=budget, codes=codes, item=setup.item)

    return min(choices(), key=lambda one: one.share, default=bare)


def _edges(equipment: Equipment, bases: Sequence[Comparison], line: Capability) -> list[Decimal]:
    """Where a figure of the equipment, of the procedure or of the claim changes."""
    is_humid = bases[0].measurand.is_of_moist_air
    references, baths = (equipment.humidity_references, ()) if is_humid else (equipment.references, equipment.baths)
    rows = [
        line,
        *(row for one in references for row in one.uncertainties),
        *(row for one in baths for row in one.ranges),
        *(extra.where for base in bases for extra in base.extras if extra.where),
    ]
    return sorted({t for row in rows for t in (row.lower, row.upper, Decimal(0)) if line.covers(t)})


def _air_for(dew_point: Decimal, air: Decimal | None, line: Capability) -> Decimal | None:
    """A high dew point needs warmer air, as far as the line allows."""
    needed = dew_point + _DEW_MARGIN
    if needed <= (USUAL_AIR if air is None else air):
        return air
    return min(needed, line.air.upper) if line.air else needed


def best_budgets(
    equipment: Equipment, bases: Sequence[Comparison], line: Capability, rounding: Rounding = Rounding.UP
) -> tuple[BestBudget, ...]:
    """At the line's ends and middle, and wherever else is worse than those. `bases` are the best items that there are.

    The others tried are each edge of the equipment's ranges, just beyond it, and halfway to the next.
    """
    if line.fixed_point:
        cells = tuple(cell for cell in equipment.fixed_points if cell.name == line.fixed_point)
        equipment = replace(equipment, baths=(), fixed_points=cells)
    else:
        equipment = replace(equipment, fixed_points=())
    edges = _edges(equipment, bases, line)
    usual = {line.lower, (line.lower + line.upper) / 2, line.upper}
    beside = {t + side for t in edges for side in (-_JUST_BEYOND, _JUST_BEYOND) if line.covers(t + side)}
    further = [*edges, *((a + b) / 2 for a, b in pairwise(edges)), *sorted(beside)]
    airs: Sequence[Decimal | None] = sorted({line.air.lower, line.air.upper}) if line.air else [None]

    def at(t: Decimal, air: Decimal | None) -> BestBudget:
        own = _air_for(t, air, line) if bases[0].measurand is DEW_POINT else air
        return _at(equipment, bases, BestBudget(t, own, round_uncertainty(line.at(t))), rounding)

    found = []
    for air in airs:
        tried = {t: at(t, air) for t in dict.fromkeys([*sorted(usual), *further])}
        # Only a point that changes the verdict, or U as it is printed, earns a row.
        worst = max(tried, key=lambda t: (not tried[t].supports, (tried[t].U or Decimal("inf")) / tried[t].cmc))
        new_equipment = {frozenset(one.codes): t for t, one in reversed(tried.items())}
        found += [tried[t] for t in sorted({*usual, worst, *new_equipment.values()})]
    return tuple(found)
