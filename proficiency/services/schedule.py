"""Planning the stays that have not begun."""

import datetime as dt
from collections.abc import Iterator, Mapping
from functools import partial
from secrets import SystemRandom

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from laboratory.models import today
from metrology.proficiency.timetable import Period, Rhythm, propose, propose_loops
from proficiency.models import Loop, Participant, Round, Visit
from proficiency.route import Route
from proficiency.services.notices import tell
from records.localisation import validating

_DAY = dt.timedelta(1)


def earliest_day(route: Route) -> dt.date:
    """On which the next stay could begin."""
    round = route.round
    if route.held:
        return max(route.held.ends_on, today()) + _DAY
    if route.awaited:
        return max(route.awaited.starts_on, today())
    if route.is_in_transit:
        return today() + dt.timedelta(round.reference_days)
    return max(min((visit.starts_on for visit in route.pending), default=round.starts_on), today())


def _waiting(route: Route) -> list[Participant]:
    """In the order to keep: where it is bound, the places that the coordinator set, the order so far, and by lot."""
    enrolled = list(route.round.participants.filter(state=Participant.State.ENROLLED).select_related("organisation"))
    SystemRandom().shuffle(enrolled)
    so_far = {visit.participant_id: at for at, visit in enumerate(route.pending)}
    waiting = [one for one in enrolled if one.pk in so_far or one.pk not in route.stays]
    waiting.sort(key=lambda one: so_far.get(one.pk, len(so_far)))
    order, done, at = [one for one in waiting if not one.place], len(enrolled) - len(waiting), -1
    for place, _pk, one in sorted((one.place, one.pk, one) for one in waiting if one.place):
        order.insert(at := max(place - 1 - done, at + 1), one)
    return sorted(order, key=lambda one: not (route.awaited and route.awaited.participant_id == one.pk))


def _loop_in_progress(route: Route) -> Loop | None:
    for visit in filter(None, [route.held, *route.pending[:1]]):
        loop = visit.loop
        if route.begun(loop) and not loop.decision and loop.standard_id == route.round.standard_id:
            return loop
    return None


def _loops(route: Route, current: Loop | None) -> Iterator[Loop]:
    round = route.round
    assert round.standard
    known = list(round.loops.all())
    if current:
        yield current
    for loop in known:
        if not route.begun(loop):
            if loop.standard_id != round.standard_id:
                loop.standard = round.standard
                loop.save()
            yield loop
    while True:
        yield Loop.objects.create(round=round, standard=round.standard, number=round.loops.count() + 1)


def absences_of(participant: Participant) -> list[Period]:
    return [(dt.date.fromisoformat(row["first"]), dt.date.fromisoformat(row["last"])) for row in participant.absences]


def _dates_notice(visit: Visit) -> tuple[str, str]:
    days = {"first": date_format(visit.starts_on), "last": date_format(visit.ends_on)}
    return _("your dates are %(first)s to %(last)s") % days, ""


def tell_dates(visit: Visit) -> None:
    tell(visit.participant, partial(_dates_notice, visit), "dates")


def drop_empty_loops(round: Round) -> None:
    for loop in round.loops.filter(visits=None):
        loop.delete()


def _in_loops(
    route: Route, waiting: list[Participant], current: Loop | None, numbers: Mapping[int, int]
) -> list[list[Participant]]:
    """Those with no loop yet fill up the last one. The loop in progress comes first, even with nobody left in it."""
    groups: dict[int, list[Participant]] = {current.number: []} if current else {}
    for one in waiting:
        if one.pk in numbers:
            groups.setdefault(numbers[one.pk], []).append(one)
    loops = [groups[number] for number in sorted(groups)] or [[]]
    for one in waiting:
        if one.pk not in numbers:
            done = len(route.begun(current)) if current and len(loops) == 1 else 0
            if done + len(loops[-1]) >= route.round.loop_size:
                loops.append([])
            loops[-1].append(one)
    return loops


def plan_stays(round: Round, first: dt.date | None = None, loop_of: Mapping[int, int] | None = None) -> None:
    """For other services, inside their change. Once the circulation has started, those whose dates move are told.

    `loop_of` gives loops' numbers by participant. A round that `keeps_loops` otherwise leaves each where it is.
    """
    route = Route(round)
    first, waiting, current = first or earliest_day(route), _waiting(route), _loop_in_progress(route)
    groups = []
    if round.keeps_loops:
        loop_of = loop_of or {visit.participant_id: visit.loop.number for visit in route.pending}
        groups = _in_loops(route, waiting, current, loop_of)
        waiting = [one for group in groups for one in group]
    absences = [(one.name, absences_of(one)) for one in waiting]
    if waiting and route.awaited:  # it is already on its way there, so that stay can only be the first
        absences[0] = (waiting[0].name, [(first + dt.timedelta(round.stay_days), dt.date.max)])
    rhythm = Rhythm(round.stay_days, round.reference_days, round.loop_size)
    with validating():
        if groups:
            rest = iter(absences)
            stays = propose_loops([[next(rest) for _one in group] for group in groups], first, rhythm)
        else:
            stays = propose(absences, first, rhythm, len(route.begun(current)) if current else 0) if waiting else []
    numbers = sorted({stay.loop for stay in stays} | ({0} if current else set()))
    loops = dict(zip(numbers, _loops(route, current), strict=False))
    planned = {visit.participant_id: visit for visit in route.pending}
    for participant, stay in zip(waiting, stays, strict=True):
        visit = planned.pop(participant.pk, None) or Visit(participant=participant)
        has_moved = (visit.starts_on, visit.ends_on) != (stay.first, stay.last)
        if has_moved or visit.loop_id != loops[stay.loop].pk:
            visit.loop, visit.starts_on, visit.ends_on = loops[stay.loop], stay.first, stay.last
            visit.save()
        if has_moved and round.state == Round.State.CIRCULATION:
            tell_dates(visit)
    for visit in planned.values():
        visit.delete()
    drop_empty_loops(round)


def clashes(route: Route) -> list[Participant]:
    """Those who have no dates, or dates that they have since said do not suit."""
    enrolled = route.round.participants.filter(state=Participant.State.ENROLLED).select_related("organisation")
    return [one for one in enrolled if one.pk not in route.stays] + [
        visit.participant
        for visit in route.pending
        if visit != route.awaited
        and any(first <= visit.ends_on and visit.starts_on <= last for first, last in absences_of(visit.participant))
    ]
