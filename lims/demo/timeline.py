"""Plays the demo's events in the order of their days, each with the clock on its day."""

import datetime as dt
from collections.abc import Callable
from contextlib import nullcontext

from laboratory.models import today
from records import clock
from records.services.work import perform_queued


def morning(day: dt.date) -> dt.datetime:
    return dt.datetime.combine(day, dt.time(8), dt.UTC)


class Timeline:
    def __init__(self) -> None:
        self.today = today()
        self.events: list[tuple[dt.date, Callable[[], object]]] = []

    def ago(self, days: int) -> dt.date:
        return self.today - dt.timedelta(days=days)

    def add(self, day: dt.date, *events: Callable[[], object], every: int = 0) -> None:
        """`every` is the days from one to the next. What would be in the future does not happen."""
        dated = [(day + dt.timedelta(days=every * count), event) for count, event in enumerate(events)]
        self.events += [pair for pair in dated if pair[0] <= self.today]

    def play(self, progress: Callable[[int], None]) -> None:
        for count, (day, event) in enumerate(sorted(self.events, key=lambda pair: pair[0]), 1):
            with clock.as_of(morning(day) + dt.timedelta(seconds=30 * count)) if day < self.today else nullcontext():
                event()
                perform_queued()
            progress(100 * count // len(self.events))
