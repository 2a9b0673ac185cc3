"""Which parts of our scope our own participation covers, and until when (ISO/IEC 17025, 7.7.2)."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal

from dateutil.relativedelta import relativedelta

from laboratory.models import Laboratory, ScopeEntry
from laboratory.models.scope import share_items
from metrology.proficiency.results import Score
from proficiency.models import ExternalRound
from records.fields import valid_on


@dataclass(frozen=True)
class Coverage:
    entry: ScopeEntry
    last: ExternalRound | None
    scores: list[Score]  # of `last`, within this line
    due_on: dt.date | None
    planned: ExternalRound | None
    standing: str  # covered, unsatisfactory, lapsed or never


def _within(entry: ScopeEntry, other: ExternalRound) -> list[Score]:
    """A range is not covered by a fixed point in it, nor a fixed point by a bath."""
    lower, upper = Decimal(entry.lower_celsius), Decimal(entry.upper_celsius)
    return [
        score
        for row, score in zip(other.results, other.scores, strict=True)
        if row["fixed_point"] == entry.fixed_point and (entry.fixed_point or lower <= Decimal(row["nominal"]) <= upper)
    ]


def _concerns(entry: ScopeEntry, other: ExternalRound) -> bool:
    overlaps = Decimal(other.lower_celsius) <= Decimal(entry.upper_celsius) and Decimal(entry.lower_celsius) <= Decimal(
        other.upper_celsius
    )
    overlaps &= bool(entry.fixed_point) or Decimal(other.lower_celsius) < Decimal(other.upper_celsius)
    return share_items(entry.item_kind, other.item_kind) and (overlaps or bool(other.results))


def coverage(today: dt.date) -> list[Coverage]:
    years, others, found = (
        Laboratory.current().participation_years,
        list(ExternalRound.objects.filter(is_void=False)),
        [],
    )
    for entry in ScopeEntry.objects.filter(valid_on(today)):
        own = [other for other in others if _concerns(entry, other)]
        last = next((other for other in own if _within(entry, other)), None)
        planned = next((other for other in reversed(own) if not other.results), None)
        scores, due_on = (_within(entry, last), last.day + relativedelta(years=years)) if last else ([], None)
        standing = "covered" if all(score.satisfactory for score in scores) else "unsatisfactory"
        standing = "never" if due_on is None else "lapsed" if due_on < today else standing
        found.append(Coverage(entry, last, scores, due_on, planned, standing))
    return found
