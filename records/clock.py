"""The time that records are stamped with."""

import datetime as dt
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.utils import timezone

_moment: ContextVar[dt.datetime | None] = ContextVar("moment", default=None)


def now() -> dt.datetime:
    return _moment.get() or timezone.now()


@contextmanager
def as_of(moment: dt.datetime) -> Iterator[None]:
    """For the demo, whose past years must be past in the trail too. No page, route or task may use it."""
    token = _moment.set(moment)
    try:
        yield
    finally:
        _moment.reset(token)
