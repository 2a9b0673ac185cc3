"""Wrong passwords count together, whether they are given at sign-in, at a signature or on the account page."""

from collections.abc import Iterator

from axes.models import AccessAttempt
from django.conf import settings
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from laboratory.models import Laboratory, User
from laboratory.services.access_log import put_on_record
from records.access import Actor
from records.errors import Obstacle, refuse

_SIGNED_IN = "signed in"  # in place of a browser's name, by which the attempts at sign-in are kept


def _name(person: Actor) -> str:
    return str(User.objects.values_list("username", flat=True).get(pk=person.pk)).casefold()


def _recent(name: str) -> QuerySet[AccessAttempt]:
    since = timezone.now() - settings.AXES_COOLOFF_TIME
    attempts: QuerySet[AccessAttempt] = AccessAttempt.objects.filter(username=name, attempt_time__gte=since)
    return attempts


def is_locked_out(person: Actor) -> bool:
    return sum(one.failures_since_start for one in _recent(_name(person))) >= settings.AXES_FAILURE_LIMIT


def lock_out_obstacle() -> Obstacle:
    text = _("There were too many wrong passwords. Wait %(minutes)s minutes, or ask an administrator.")
    return Obstacle(text % {"minutes": settings.AXES_COOLOFF_TIME.seconds // 60})


def lock_out_obstacles(person: Actor) -> Iterator[Obstacle]:
    if is_locked_out(person):
        yield lock_out_obstacle()


def _record_lock_out(person: Actor) -> None:
    put_on_record(None, person, _("The account was locked after too many wrong passwords."))


def count_password(sender: object, user: Actor, is_right: bool, purpose: str, **kwargs: object) -> None:
    """Inside a change, so that guesses which are sent together take turns, and none past the limit is answered."""
    refuse(lock_out_obstacles(user))
    name = _name(user)
    if is_right:
        AccessAttempt.objects.filter(username=name).delete()
        return
    before = sum(one.failures_since_start for one in _recent(name).filter(user_agent=_SIGNED_IN))
    AccessAttempt.objects.filter(username=name, user_agent=_SIGNED_IN).delete()
    AccessAttempt.objects.create(username=name, user_agent=_SIGNED_IN, failures_since_start=before + 1)
    put_on_record(user, user, _("A wrong password was given for “%(purpose)s”.") % {"purpose": purpose})
    if is_locked_out(user):
        _record_lock_out(user)


def note_lock_out_at_sign_in(request: HttpRequest, username: str | None, **kwargs: object) -> None:
    """It is also told of each attempt during a lock-out, which has no count."""
    if getattr(request, "axes_failures_since_start", None):
        for person in User.objects.only("username"):
            if person.username.casefold() == username:
                with translation.override(Laboratory.current().language):
                    _record_lock_out(person)
