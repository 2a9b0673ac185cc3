"""The coordinator's own travel order and loops, set at once."""

from collections import Counter
from collections.abc import Iterator, Sequence

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from proficiency.models import Round, Visit
from proficiency.models.round import COORDINATORS
from proficiency.route import Route
from proficiency.services.schedule import clashes, earliest_day, plan_stays
from records.access import Actor
from records.errors import Obstacle, refuse
from records.services.editing import acting_on


def movable(route: Route) -> list[Visit]:
    """Not the stay to which the standard is already on its way."""
    return [visit for visit in route.pending if visit != route.awaited]


def obstacles(route: Route) -> Iterator[Obstacle]:
    round = route.round
    if not (round.is_in(Round.State.SCHEDULE, Round.State.CIRCULATION) and movable(route)):
        text = _("The order can be set once the schedule is proposed, for the stays that have not begun.")
        yield Obstacle(text, round.url("circulation"))
    elif undated := [one for one in clashes(route) if one.pk not in route.stays]:
        yield Obstacle(
            _("%(name)s has no dates that suit it. Plan again.") % {"name": undated[0].name}, round.url("replan")
        )


def _check_loops(route: Route, loops: Sequence[int]) -> None:
    fixed = Counter(visit.loop.number for visit in route.visits if visit not in movable(route))
    last = max(fixed, default=0)
    is_open = any(visit and visit.loop.number == last for visit in (route.held, route.awaited, *route.pending[:1]))
    first = last if is_open else last + 1
    if min(loops) < first:
        raise ValidationError(
            _("The first loop that can still take a participant is loop %(number)s.") % {"number": first}
        )
    if list(loops) != sorted(loops):
        raise ValidationError(_("The places of a loop must all come before those of the next."))
    if empty := [number for number in range(last + 1, max(loops)) if number not in loops]:
        raise ValidationError(_("Loop %(number)s would have nobody in it.") % {"number": empty[0]})
    for number, count in (fixed + Counter(loops)).items():
        if count > route.round.loop_size and number in loops:
            text = _("Loop %(number)s would have %(count)s participants, and the plan allows %(most)s.")
            raise ValidationError(text % {"number": number, "count": count, "most": route.round.loop_size})


def set_order(user: Actor, record: Round, stays: Sequence[tuple[int, int]], *, version: int | None = None) -> Round:
    """`stays` are a participant's id and a loop's number, in the order of travel.

    Within a loop, dates that do not suit a participant may still move it.
    """
    with acting_on(user, record, COORDINATORS, version) as round:
        route = Route(round)
        refuse(obstacles(route))
        waiting = {visit.participant_id: visit.participant for visit in movable(route)}
        if sorted(pk for pk, _loop in stays) != sorted(waiting):
            raise ValidationError(_("Give each participant that is still waiting for the standard, once."))
        _check_loops(route, [loop for _pk, loop in stays])
        for place, (pk, _loop) in enumerate(stays, first_place(route)):
            if waiting[pk].place != place:
                waiting[pk].place = place
                waiting[pk].save()
        round.keeps_loops = True
        round.save()
        loop_of = {visit.participant_id: visit.loop.number for visit in route.pending} | dict(stays)
        plan_stays(round, earliest_day(route), loop_of)
        return round


def first_place(route: Route) -> int:
    return sum(visit.participant.is_enrolled for visit in route.stays.values()) - len(movable(route)) + 1
