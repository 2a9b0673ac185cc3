"""Signs of a slip, or of collusion, in a laboratory's results. They change no score."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from statistics import median, median_low

from metrology.messages import Message, listed
from metrology.messages import message as _
from metrology.proficiency.likeness import Likeness, too_alike
from metrology.proficiency.results import FROM_CONSENSUS, Method, Score, is_95_percent

OF_COLLUSION = ("alike", "close")
_FEWEST_FOR_MOST = 3  # results at a point, for “most of them” to mean something
_TIMES_TOO_LARGE = 500
_TIMES_TOO_LARGE_IN_KELVINS = 50  # for a U of 1 °C or more
_FAR = 5  # |En|
_NEARLY_TWO = Decimal("0.05")


@dataclass(frozen=True)
class Hint:
    lab: str  # blank if it is about the round
    text: Message
    check: str = ""
    is_printed: bool = False  # it bears on the scores, accuses nobody, and tells nothing of the travel order
    points: tuple[str, ...] = ()  # of one about the round
    other: str = ""  # a second laboratory on whose results it rests


def _misfit(row: Score, factor: float = 1, U: float | None = None) -> float:
    """|En|, had the laboratory meant its value times `factor`, and this U."""
    size = math.hypot(row.U if U is None else U, row.assigned_U)
    return abs(float(row.result.value) * factor - row.assigned) / (size or math.inf)


def _has_other_sign(rows: Sequence[Score]) -> bool:
    before, after = ([_misfit(row, factor) for row in rows] for factor in (1, -1))
    return (
        max(before, default=0) > 1
        and sum(En > 1 for En in after) <= len(rows) // 5
        and math.hypot(*after) < math.hypot(*before) / 2
    )


def _is_near_its_point(row: Score) -> bool:
    return abs(row.difference) > 5 and abs(row.result.value - Decimal(row.result.point)) < 1


def _has_U_in_mK(row: Score, usual_U: float) -> bool:
    return row.U > (_TIMES_TOO_LARGE_IN_KELVINS if row.U >= 1 else _TIMES_TOO_LARGE) * usual_U > 0


def _has_value_in_mK(row: Score, usual_U: float) -> bool:
    """A thousandth of any value agrees with an assigned value near zero, so it must also be absurd as it stands."""
    U = max(row.U, usual_U)
    return abs(row.result.value) >= 1 and _misfit(row, 1, U) > 2 * _FAR and _misfit(row, 1e-3, U) <= 2


def _slips(rows: Sequence[Score], usual_U: Mapping[str, float], doubted: set[str]) -> Iterator[tuple[str, Message]]:
    """Each result gets the first explanation that fits it. At `doubted` points the assigned value may be at fault."""
    rest = list(rows)

    def take(fits: Callable[[Score], bool]) -> list[str]:
        found = [row for row in rest if fits(row)]
        rest[:] = [row for row in rest if row not in found]
        return [row.result.point for row in found]

    def in_mK(row: Score) -> bool:
        return _has_U_in_mK(row, usual_U[row.result.point]) or _has_value_in_mK(row, usual_U[row.result.point])

    if points := take(_is_near_its_point):
        yield "reading", _("It seems to give the reading itself at: %(points)s °C.", points=listed(points))
    if len(points := take(in_mK)) == len(rows):
        yield "millikelvin", _("Its figures look a thousand times too large. They may be in mK.")
    elif points:
        text = _(
            "A figure looks a thousand times too large, and may be in mK, at: %(points)s °C.", points=listed(points)
        )
        yield "millikelvin", text
    if len(rest) == len(rows) and _has_other_sign(rest):
        rest.clear()
        yield "sign", _("With the opposite sign its results would agree. It may have confused error and correction.")
    if points := take(lambda row: _misfit(row) > 2 and _misfit(row, -1) <= 1):
        yield "sign", _("With the opposite sign its result would agree at: %(points)s °C.", points=listed(points))
    if points := take(lambda row: _misfit(row) > _FAR and row.result.point not in doubted):
        text = _(
            "Its result is off by over five times the uncertainty, as after a slip in copying, at: %(points)s °C.",
            points=listed(points),
        )
        yield "far", text


def coverage_hints(rows: Sequence[Score]) -> list[Hint]:
    """What En did with each U whose k is not 2, or nearly."""
    factors = defaultdict[tuple[str, bool], set[Decimal]](set)
    for row in rows:
        k = row.result.k
        if row.U_at_k2 or (row.result.U and is_95_percent(k) and abs(k - 2) > _NEARLY_TWO):
            factors[row.result.lab, bool(row.U_at_k2)].add(k)
    found = []
    for (lab, is_brought), own in factors.items():
        ks = listed(f"{k:f}" for k in sorted(own))
        if is_brought:
            text = _("A U with k = %(k)s is not for 95 %%, so En takes it at k = 2, as 2·U/k.", k=ks)
        else:
            text = _("A U with k = %(k)s can be for 95 %%, so En takes it as reported.", k=ks)
        found.append(Hint(lab, text, "coverage", True))
    return found


def _small_U(rows: Sequence[Score], cmc: Mapping[str, Decimal], weak: set[str]) -> Iterator[tuple[str, Message]]:
    if below := [row.result.point for row in rows if float(cmc.get(row.result.point, 0)) > row.U]:
        yield "below-cmc", _("Its U is below its declared CMC at: %(points)s °C.", points=listed(below))
    if below := [row.result.point for row in rows if _is_below_assigned(row) and row.result.point not in weak]:
        yield "below-assigned", _("Its U is below that of the assigned value at: %(points)s °C.", points=listed(below))


def _is_below_assigned(row: Score) -> bool:
    return 0 < row.U < row.assigned_U * (1 - 1e-9)


def _against_the_median(rows: Sequence[Score]) -> list[Score]:
    """A blunder drags a consensus along, and then looks no worse than the sound results."""
    values = sorted(float(row.result.value) for row in rows)
    centre = min(values[(len(values) - 1) // 2 : len(values) // 2 + 1], key=abs)
    U = median_low(row.U for row in rows)
    return [replace(row, assigned=centre, assigned_U=U, difference=float(row.result.value) - centre) for row in rows]


def _where_most(groups: Iterable[Sequence[Score]], fits: Callable[[Score], bool]) -> tuple[str, ...]:
    counted = ([row for row in own if not row.result.is_excluded] for own in groups)
    found = (own for own in counted if len(own) >= _FEWEST_FOR_MOST and 2 * sum(map(fits, own)) > len(own))
    return tuple(dict.fromkeys(own[0].result.point for own in found))


def _place(row: Score) -> str:
    return f"{row.result.standard} {row.result.point}"


def _grouped(rows: Iterable[Score], key: Callable[[Score], str]) -> dict[str, list[Score]]:
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return groups


def _alike(found: Likeness) -> Hint:
    values: dict[str, object] = {"lab": found.other, "count": found.count, "total": found.total}
    if not (found.offset or found.within):
        return Hint(
            found.lab, _("Its values equal those of %(lab)s at %(count)s of %(total)s points.", **values), "alike"
        )
    values |= {"offset": found.offset, "within": found.within}
    if not found.within:
        text = _(
            "Its values are those of %(lab)s with a constant offset of %(offset)s °C at %(count)s of %(total)s points.",
            **values,
        )
    elif found.offset:
        text = _(
            "But for an offset of %(offset)s °C, its values follow those of %(lab)s within %(within)s °C at %(count)s "
            "of %(total)s points, more closely than chance explains.",
            **values,
        )
    else:
        text = _(
            "Its values follow those of %(lab)s within %(within)s °C at %(count)s of %(total)s points, more closely "
            "than chance explains.",
            **values,
        )
    return Hint(found.lab, text, "close", other=found.other)


def hints(
    rows: Sequence[Score], declared_cmc: Mapping[str, Mapping[str, Decimal]], method: Method = Method.INTERPOLATED
) -> list[Hint]:
    """`declared_cmc` is by laboratory and point. Those about the round come first."""
    groups = _grouped(rows, _place).values()
    steady = [row for own in groups for row in _against_the_median(own)] if method in FROM_CONSENSUS else rows
    usual_U, found = {}, []
    for point, own in _grouped(steady, lambda row: row.result.point).items():
        sizes = [max(row.U, row.assigned_U) for row in own]
        usual_U[point] = min(median(sizes), 20 * min(sizes))
        if len(own) == 1:  # nobody else to compare with
            usual_U[point] = min(usual_U[point], 20 * own[0].assigned_U or math.inf)
    if doubted := _where_most(groups, lambda row: row.satisfactory is False):
        text = _(
            "Most results are unsatisfactory at: %(points)s °C. The cause may lie in the assigned value.",
            points=listed(doubted),
        )
        found.append(Hint("", text, "most-fail", True, doubted))
    if weak := _where_most(groups, _is_below_assigned):
        text = _(
            "U(X) is larger than most laboratories' U at: %(points)s °C. A satisfactory En there does not confirm so "
            "small a U.",
            points=listed(weak),
        )
        found.append(Hint("", text, "weak-assigned", True, weak))
    astray = set(_where_most(_grouped(steady, _place).values(), lambda row: _misfit(row) > 1))
    by_lab = _grouped(rows, lambda row: row.result.lab)
    for lab, own in _grouped(steady, lambda row: row.result.lab).items():
        found += [Hint(lab, text, check, True) for check, text in _slips(own, usual_U, astray)]
        found += [Hint(lab, text, check) for check, text in _small_U(by_lab[lab], declared_cmc.get(lab, {}), set(weak))]
    return sorted([*found, *coverage_hints(rows), *map(_alike, too_alike(rows))], key=lambda hint: hint.lab)
