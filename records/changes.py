"""The transaction in which every change is made, and which knows who makes it and why."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from django.db import connection, transaction

from records.access import Actor

WRITERS_LOCK = 0x4B454C56


@dataclass(frozen=True)
class Change:
    user: Actor | None
    reason: str


_current: ContextVar[Change | None] = ContextVar("change", default=None)

before_commit: list[Callable[[], None]] = []  # run at the end of the outermost change


def current_change() -> Change | None:
    return _current.get()


@contextmanager
def change(user: Actor | None, reason: str = "") -> Iterator[None]:
    """Writers take turns, so the trail cannot fork, numbers have no gaps and a check still holds at commit.

    SQLite's IMMEDIATE transactions do that already; PostgreSQL takes one lock, before any row lock.
    """
    outer = _current.get()
    token = _current.set(Change(user, reason or (outer.reason if outer else "")))
    try:
        with transaction.atomic():
            if outer is None and connection.vendor == "postgresql":
                with connection.cursor() as cursor:
                    cursor.execute("SELECT pg_advisory_xact_lock(%s)", [WRITERS_LOCK])
            yield
            if outer is None:
                for hook in before_commit:
                    hook()
    finally:
        _current.reset(token)
