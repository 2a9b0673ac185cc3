"""Who has the travelling standard when: loops of equal stays, with a stay at the reference laboratory between."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, islice

import numpy as np

from metrology.messages import InputError
from metrology.messages import message as _

_MOST_IDLE_STAYS = 64
_NEVER = 1e12

Period = tuple[dt.date, dt.date]


@dataclass(frozen=True)
class Rhythm:
    stay_days: int
    reference_days: int
    loop_size: int


@dataclass(frozen=True)
class Stay:
    loop: int  # 0 is the one in progress, or the first
    first: dt.date
    last: dt.date


def _stays(first: dt.date, rhythm: Rhythm, room: int) -> Iterator[Stay]:
    for loop in count():
        for _place in range(rhythm.loop_size if loop else room):
            yield Stay(loop, first, first + dt.timedelta(rhythm.stay_days - 1))
            first += dt.timedelta(rhythm.stay_days)
        first += dt.timedelta(rhythm.reference_days)


def propose(
    absences: Sequence[tuple[str, Sequence[Period]]], first: dt.date, rhythm: Rhythm, done: int = 0
) -> list[Stay]:
    """A stay for each laboratory, as near to the given order as its absences allow, and with the fewest idle stays.

    `done` is how many the loop in progress has already visited.
    """
    size = len(absences)
    stays = list(islice(_stays(first, rhythm, max(rhythm.loop_size - done, 0)), size + _MOST_IDLE_STAYS))
    if not any(periods for _name, periods in absences):
        return stays[:size]

    from scipy.optimize import linear_sum_assignment

    cost = np.square(np.arange(size)[:, None] - np.arange(len(stays))).astype(float)
    firsts, lasts = (np.array([getattr(stay, end).toordinal() for stay in stays]) for end in ("first", "last"))
    for row, (_name, periods) in zip(cost, absences, strict=True):
        for start, end in periods:
            row[(firsts <= end.toordinal()) & (lasts >= start.toordinal())] = _NEVER
    for width in range(size, len(stays) + 1):
        labs, places = linear_sum_assignment(cost[:, :width])
        if not len(unplaced := labs[cost[labs, places] >= _NEVER]):
            return [stays[place] for place in places]
    raise InputError(_("No dates can be found for %(name)s. Shorten its absences.", name=absences[unplaced[0]][0]))


def propose_loops(
    loops: Sequence[Sequence[tuple[str, Sequence[Period]]]], first: dt.date, rhythm: Rhythm
) -> list[Stay]:
    """As `propose`, but nobody leaves the loop that they are given. The first may have nobody left."""
    stays: list[Stay] = []
    for number, own in enumerate(loops):
        if own:
            found = propose(own, first, replace(rhythm, loop_size=len(own) + _MOST_IDLE_STAYS))
            stays += [replace(stay, loop=number) for stay in found]
            first = max(stay.last for stay in found) + dt.timedelta(1)
        first += dt.timedelta(rhythm.reference_days)
    return stays
