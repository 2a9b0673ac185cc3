"""Plays the demo's events in the order of their days, each with the clock on its day.

The worked cases go ahead of the rest. A build may stop after any event and go on in another process, so an event
must find what earlier ones made in the database, and not in memory.
"""

import datetime as dt
from collections.abc import Callable
from contextlib import nullcontext
from enum import IntEnum

from laboratory.models import today
from lims.demo.printing import Printing
from records import clock
from records.changes import change

Event = Callable[[], object]


class Stage(IntEnum):
    WORKED_CERTIFICATE = 0
    WORKED_ROUND = 1
    HISTORY = 2


def morning(day: dt.date) -> dt.datetime:
    return dt.datetime.combine(day, dt.time(8), dt.UTC)


class Timeline:
    def __init__(self, ends_on: dt.date | None = None) -> None:
        self.today = ends_on or today()
        self.events: list[tuple[dt.date, Event]] = []
        self.stages: dict[Event, Stage] = {}
        self.need_pdfs: set[Event] = set()

    def ago(self, days: int) -> dt.date:
        return self.today - dt.timedelta(days=days)

    def add(
        self, day: dt.date, *events: Event, every: int = 0, stage: Stage = Stage.HISTORY, needs_pdfs: bool = False
    ) -> None:
        """`every` is the days from one to the next. What would be in the future does not happen."""
        dated = [(day + dt.timedelta(days=every * count), event) for count, event in enumerate(events)]
        self.events += [pair for pair in dated if pair[0] <= self.today]
        self.stages |= dict.fromkeys(events, stage)
        self.need_pdfs.update(events if needs_pdfs else ())

    def play(
        self,
        progress: Callable[[int], None],
        printing: Printing | None = None,
        played: int = 0,
        claim: Callable[[int], bool] = lambda count: True,
    ) -> None:
        """Each event is one change, in which `claim` says whether it is still to be played."""
        printing = printing or Printing()
        events = sorted(self.events, key=lambda pair: (self.stages[pair[1]], pair[0]))
        for count, (day, event) in enumerate(events[played:], played + 1):
            printing.collect(everything=event in self.need_pdfs)
            moment = morning(day) + dt.timedelta(seconds=30 * count)
            with clock.as_of(moment) if day < today() else nullcontext(), change(None):
                if claim(count):
                    event()
                    printing.perform_queued()
            printing.hand_out()
            progress(min(100 * count // len(events), 99))
        printing.collect(everything=True)
        progress(100)
