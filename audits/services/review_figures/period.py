"""The period of a management review."""

import datetime as dt
from collections.abc import Iterator

from django.db.models import QuerySet

from laboratory.models import Laboratory
from metrology.messages import Message
from records.services.editing import R

Said = Iterator[tuple[Message, str]]  # with the route of the list behind it
_EARLIEST = dt.date(1990, 1, 1)


class Period:
    def __init__(self, since: dt.date, until: dt.date) -> None:
        laboratory, self.days = Laboratory.current(), (since, until)
        self.since, self.until = (min(max(day, _EARLIEST), laboratory.today()) for day in self.days)
        start = min(max(since, _EARLIEST), laboratory.today() + dt.timedelta(1))
        self.moments = laboratory.start_of(start), laboratory.end_of(self.until)

    def made(self, model: type[R]) -> QuerySet[R]:
        return QuerySet(model).filter(created_at__range=self.moments)

    @property
    def before(self) -> "Period":
        """Just as long as the part of this one that has passed."""
        last = self.since - dt.timedelta(1)
        return Period(last - (self.until - self.since), last)
