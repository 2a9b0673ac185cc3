"""The plan as an iCalendar feed. A calendar program cannot sign in, so each person has a secret address."""

import datetime as dt
from collections.abc import Iterable

from django.http import Http404
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac

from instruments.services.plan import Entry
from laboratory.models import User
from records.access import STAFF, holds
from records.addresses import shared_url

_AHEAD = dt.timedelta(days=2 * 365)


def _token(person: User) -> str:
    """A new password ends the old address, and so does having been deactivated."""
    ended = "".join(f" {row.pk}" for row in person.history.filter(is_active=False).order_by("-history_id")[:1])
    return salted_hmac("plan feed", f"{person.pk} {person.password}{ended}", algorithm="sha256").hexdigest()[:32]


def feed_path(person: User) -> str:
    return reverse("plan-feed", args=[person.pk, _token(person)])


def feed_reader(pk: int, token: str) -> User:
    person: User | None = User.objects.filter(pk=pk).first()
    if not (person and holds(person, STAFF) and constant_time_compare(token, _token(person))):
        raise Http404
    return person


def feed(name: str, entries: Iterable[Entry]) -> bytes:
    from icalendar import Calendar, Event

    calendar, installation = Calendar(), salted_hmac("plan feed", "installation").hexdigest()[:12]
    for key, value in {
        "prodid": "-//Kelvin LIMS//Plan//EN",
        "version": "2.0",
        "x-wr-calname": " ".join(name.split()),
    }.items():
        calendar.add(key, value)
    for entry in entries:
        task = f"{entry.instrument.pk}-{entry.routine.pk if entry.routine else 0}"
        for turn, day in enumerate(entry.coming(max(entry.today + _AHEAD, entry.due_on)), len(entry.done)):
            event = Event()
            event.add("uid", f"{task}-{turn}@{installation}")
            event.add("dtstamp", timezone.now())
            event.add("dtstart", day)
            event.add("summary", " ".join(f"{entry.instrument.code}: {entry.title}".split()))
            if url := shared_url(entry.url):
                event.add("url", url)
            calendar.add_component(event)
    return bytes(calendar.to_ical())
