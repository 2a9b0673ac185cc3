"""Signs of a slip, or of collusion, in a laboratory's results. They change no score."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations
from statistics import median

from metrology.messages import Message
from metrology.messages import message as _
from metrology.proficiency.results import Score

_FEWEST_ALIKE = 3
_TIMES_TOO_LARGE = 200


@dataclass(frozen=True)
class Hint:
    lab: str
    text: Message


def _misfit(rows: Sequence[Score], factor: float, U_factor: float = 1) -> list[float]:
    """|En| at each point, had the laboratory meant its figures times these."""
    return [
        abs(float(row.result.value) * factor - row.assigned)
        / (math.hypot(float(row.result.U or 0) * U_factor, row.assigned_U) or math.inf)
        for row in rows
    ]


def _mends(rows: Sequence[Score], factor: float, U_factor: float = 1) -> bool:
    before, after = _misfit(rows, 1), _misfit(rows, factor, U_factor)
    return (
        max(before) > 1
        and sum(En > 1 for En in after) <= len(rows) // 5
        and math.hypot(*after) < math.hypot(*before) / 2
    )


def _is_near_its_point(row: Score) -> bool:
    return abs(row.difference) > 5 and abs(row.result.value - Decimal(row.result.point)) < 1


def _of_one(rows: Sequence[Score], usual_U: Mapping[str, float], cmc: Mapping[str, Decimal]) -> Iterator[Message]:
    if _mends(rows, -1):
        yield _("With the opposite sign its results would agree. It may have confused error and correction.")
    if _mends(rows, 1e-3) or all(
        float(row.result.U or 0) > _TIMES_TOO_LARGE * usual_U[row.result.point] for row in rows
    ):
        yield _("Its figures look a thousand times too large. They may be in mK.")
    if alike := [row.result.point for row in rows if _is_near_its_point(row)]:
        yield _("It seems to give the reading itself at: %(points)s °C.", points="; ".join(alike))
    if below := [row.result.point for row in rows if (row.result.U or 0) < cmc.get(row.result.point, 0)]:
        yield _("Its U is below its declared CMC at: %(points)s °C.", points="; ".join(below))
    if below := [row.result.point for row in rows if float(row.result.U or math.inf) < row.assigned_U * (1 - 1e-9)]:
        yield _("Its U is below that of the assigned value at: %(points)s °C.", points="; ".join(below))


def _alike(by_lab: Mapping[str, Sequence[Score]]) -> Iterator[Hint]:
    """Pairs with the very same value at four in five of the points that both measured."""
    sharing = defaultdict(list)
    for lab, rows in by_lab.items():
        for row in rows:
            sharing[row.result.point, row.result.value].append(lab)
    same = Counter(pair for labs in sharing.values() for pair in combinations(labs, 2))
    points = {lab: {row.result.point for row in rows} for lab, rows in by_lab.items()}
    for (one, other), count in same.items():
        if count >= _FEWEST_ALIKE and count >= 0.8 * (both := len(points[one] & points[other])):
            text = _(
                "Its values equal those of %(lab)s at %(count)s of %(total)s points.",
                lab=other,
                count=count,
                total=both,
            )
            yield Hint(one, text)


def hints(rows: Sequence[Score], declared_cmc: Mapping[str, Mapping[str, Decimal]]) -> list[Hint]:
    """`declared_cmc` is by laboratory and point."""
    by_lab, sizes = defaultdict(list), defaultdict(list)
    for row in rows:
        by_lab[row.result.lab].append(row)
        sizes[row.result.point].append(max(float(row.result.U or 0), row.assigned_U))
    usual_U = {point: min(median(own), 20 * min(own)) for point, own in sizes.items()}
    found = [
        Hint(lab, text) for lab, own in by_lab.items() for text in _of_one(own, usual_U, declared_cmc.get(lab, {}))
    ]
    return sorted([*found, *_alike(by_lab)], key=lambda hint: hint.lab)
