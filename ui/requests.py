"""Who is asking, and for what."""

from typing import Any

from django.http import HttpRequest

from records.access import STAFF, Actor, holds


def actor(request: Any) -> Actor:
    """The signed-in person. Middleware has already turned everyone else away."""
    user: Actor = request.user
    return user


def is_staff(request: HttpRequest) -> bool:
    return holds(actor(request), STAFF)


def query_id(request: HttpRequest, name: str) -> int:
    """0, which no record has, if it is missing or no id."""
    text = request.GET.get(name, "")
    return int(text) if text.isdecimal() and len(text) < 19 else 0
