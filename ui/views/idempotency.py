"""A form that is sent twice, by a double click or by a browser that tries again, acts once."""

import datetime as dt
import time
from collections.abc import Callable
from contextlib import suppress

from django.db import DatabaseError
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from records.errors import Obstacle, Refused
from records.models import Sending

_SAME_WITHIN = dt.timedelta(minutes=2)
_PATIENCE_S = 20


def once(request: HttpRequest, act: Callable[[], str]) -> str:
    """`act` gives the address to go to. Each rendering of a form has its own CSRF token, which tells them apart."""
    if "csrfmiddlewaretoken" not in request.POST:
        return act()
    files = [(file.name, file.size) for _name, own in request.FILES.lists() for file in own]
    key = salted_hmac(
        "sending", repr([request.path, list(request.POST.lists()), files]), algorithm="sha256"
    ).hexdigest()
    own, deadline = Sending.objects.filter(pk=key), time.monotonic() + _PATIENCE_S
    while not (found := Sending.objects.get_or_create(pk=key))[1]:
        if found[0].at < timezone.now() - _SAME_WITHIN:
            own.delete()
        elif found[0].led_to:
            return found[0].led_to
        elif time.monotonic() > deadline:
            raise Refused(Obstacle(_("This was sent already. Look whether it was saved before you send it again.")))
        else:
            time.sleep(0.1)
    try:
        address = act()
    except Exception:
        with suppress(DatabaseError):
            own.delete()
        raise
    with suppress(DatabaseError):  # it has been done, and must not seem to have failed
        own.update(led_to=address)
    return address
