"""What is done from time to time. Each part looks whether it is due, so this may run as often as it likes."""

import datetime as dt
from zoneinfo import ZoneInfo

from django.contrib.sessions.backends.db import SessionStore
from django.utils import timezone

from audits.services.failures import VERIFY
from laboratory.models import Laboratory
from records.models import Sending

_QUIET_HOURS = range(1, 5)
_VERIFY_EVERY = dt.timedelta(days=6, hours=12)


def tidy_up() -> None:
    now, laboratory = timezone.now(), Laboratory.objects.first()
    SessionStore.clear_expired()
    Sending.objects.filter(at__lt=now - dt.timedelta(hours=1)).delete()
    if laboratory and timezone.localtime(now, ZoneInfo(laboratory.time_zone)).hour in _QUIET_HOURS:
        last = VERIFY.latest(laboratory)
        if not last or last.created_at < now - _VERIFY_EVERY:
            VERIFY.enqueue(None, laboratory)
