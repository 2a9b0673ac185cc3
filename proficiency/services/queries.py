"""The hints on a round's scores as queries, and what a report prints of them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from django.utils.translation import gettext

from metrology.messages import Message, listed
from metrology.messages import message as _
from metrology.proficiency.hints import Hint
from metrology.proficiency.results import Score
from metrology.strengths import Strength
from proficiency.content import Caveat
from proficiency.models import Loop
from proficiency.services.evaluation import Standing
from proficiency.services.stability import stability
from records.queries import Query, with_answers


@dataclass(frozen=True)
class Doubt:
    query: Query
    is_printed: bool
    labs: frozenset[str]  # whose scores it bears on


def _doubt(check: str, text: Message, rows: list[Score], is_printed: bool = True) -> Doubt:
    """An answer holds for the results that it was given for."""
    figures = [(r.result.lab, r.result.point, r.result.value, r.result.U, r.result.k) for r in rows]
    prompt = (
        gettext("Say what you found. The report prints your answer, so name nobody and give no date of a stay.")
        if is_printed
        else gettext("Say what you found, and name nobody. No report prints this.")
    )
    query = Query(check, Strength.QUERIED, text, figures=figures, prompt=prompt)
    return Doubt(query, is_printed, frozenset(row.result.lab for row in rows))


def _of_loop(now: Standing, loop: Loop, rows: list[Score]) -> Iterator[Doubt]:
    changes, limit = stability(now.route, loop).changes, Decimal(now.round.stability_limit)
    beyond = {point: change for point, change in changes.items() if abs(change) > limit}
    if own := [row for row in rows if row.result.point in beyond]:
        effect = (
            _("That widens U(X) for the loop's results, and makes their En less certain.")
            if now.round.has_reference
            else _("The consensus does not allow for that, so a score there may be due to the standard.")
        )
        text = _(
            "Over loop %(number)s the standard changed by up to %(change)s °C, beyond the limit of %(limit)s °C, at: "
            "%(points)s °C. %(effect)s",
            number=loop.number,
            change=max(map(abs, beyond.values())),
            limit=limit,
            points=listed(beyond),
            effect=effect,
        )
        # A consensus carries the change into everyone's scores.
        everyone = [row for row in now.scores.rows if row.result.point in beyond] if now.scores else []
        yield _doubt("unstable-loop", now.round.measurand.about(text), own if now.round.has_reference else everyone)
    if own := [row for row in rows if row.result.point not in changes]:
        text = _(
            "Over loop %(number)s the standard's stability was not measured at: %(points)s °C.",
            number=loop.number,
            points=listed(sorted({row.result.point for row in own}, key=Decimal)),
        )
        yield _doubt("unmeasured-loop", now.round.measurand.about(text), own)


def _of_hint(hint: Hint, rows: list[Score]) -> Doubt:
    if not hint.lab:
        return _doubt(hint.check, hint.text, [row for row in rows if row.result.point in hint.points], hint.is_printed)
    text = _("%(lab)s: %(hint)s", lab=hint.lab, hint=hint.text)
    return _doubt(hint.check, text, [row for row in rows if row.result.lab in (hint.lab, hint.other)], hint.is_printed)


def _found(now: Standing) -> Iterator[Doubt]:
    if not (now.scores and now.scores.rows):
        return
    rows = list(now.scores.rows)
    for loop in now.round.loops.all():
        labs = {one.participant.code for one in now.submissions if one.visit.loop_id == loop.pk}
        yield from _of_loop(now, loop, [row for row in rows if row.result.lab in labs])
    if (count := len({row.result.lab for row in rows})) < (least := now.round.fewest_participants):
        text = _("Laboratories scored: %(count)s. The plan asks for at least %(least)s.", count=count, least=least)
        yield _doubt("few", text, rows)
    if now.round.method == "weighted-mean":
        failed = [one.point for one in now.scores.summaries if one.consistency and not one.consistency.holds]
        if points := sorted(set(failed), key=Decimal):
            text = _(
                "The results are not consistent with their weighted mean at: %(points)s °C. It is a doubtful "
                "assigned value there.",
                points=listed(points),
            )
            yield _doubt(
                "inconsistent", now.round.measurand.about(text), [row for row in rows if row.result.point in points]
            )
    yield from (_of_hint(hint, rows) for hint in now.hints())


def doubts(now: Standing) -> list[Doubt]:
    """With their answers."""
    found = list(_found(now))
    answered = with_answers(now.round, (one.query for one in found))
    return [replace(one, query=query) for one, query in zip(found, answered, strict=True)]


def caveats(found: list[Doubt], lab: str = "") -> tuple[Caveat, ...]:
    """For the common report, or for one laboratory's. They are printed whether or not they were answered."""
    own = (one.query for one in found if one.is_printed and (not lab or lab in one.labs))
    return tuple(Caveat(query.message, query.reason) for query in own)
