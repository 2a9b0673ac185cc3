"""What falls due among the audits, for the daily reminder."""

import datetime as dt
from collections.abc import Iterator

from audits.models import AUDITORS, Audit
from records.access import Actor, Role, holds

_AHEAD = dt.timedelta(14)


def due_in_audits(user: Actor, today: dt.date) -> Iterator[tuple[dt.date, str, str]]:
    """Day, what and address: for its auditors, and for the quality manager."""
    coming = Audit.objects.filter(state__in=[Audit.State.PLANNED, Audit.State.RUNNING], day__lte=today + _AHEAD)
    for audit in coming if holds(user, AUDITORS) else ():
        if user.pk in audit.auditors or holds(user, frozenset({Role.QUALITY})):
            yield audit.day + _AHEAD * audit.is_running, f"{audit}: {audit.title}", audit.get_absolute_url()
