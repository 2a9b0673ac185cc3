"""What is asked for many times in making one page is looked up once."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")

_known: ContextVar[dict[Hashable, Any] | None] = ContextVar("known", default=None)


@contextmanager
def remembering(only_reads: bool) -> Iterator[None]:
    token = _known.set({} if only_reads else None)
    try:
        yield
    finally:
        _known.reset(token)


def is_remembering() -> bool:
    return _known.get() is not None


def remembered(key: Hashable, look_up: Callable[[], T]) -> T:
    """Outside a request that only reads, it is looked up each time."""
    if (known := _known.get()) is None:
        return look_up()
    if key not in known:
        known[key] = look_up()
    found: T = known[key]
    return found
