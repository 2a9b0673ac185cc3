"""Recording checks and the equipment's log, and what follows from them."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from instruments.models import Check, LogEntry, Routine
from instruments.models.instrument import is_same
from instruments.services.status import standard_failed, withdraw_as_suspect
from instruments.services.water_point import check_not_built_on
from laboratory.models import today
from metrology.control import Control
from records.access import Actor
from records.fields import require_fields
from records.localisation import figure
from records.services.editing import Values, assign, editing, require_reason, store


def save_check(user: Actor, record: Check, values: Values, *, version: int | None = None, reason: str = "") -> Check:
    """If the latest check is beyond its action limit, the instrument goes out of service (ISO/IEC 17025, 6.4.9)."""
    with editing(user, record, version, reason) as check:
        is_new = check._state.adding
        had_failed = not is_new and check.outcome is Control.ACTION and not check.is_void
        was = None if is_new else Check.objects.get(pk=check.pk)
        assign(check, values)
        require_fields(check, "routine_id")
        routine = Routine.objects.get(pk=check.routine_id)
        if routine.task != Routine.Task.CHECK:
            raise ValidationError({"routine": _("That is maintenance, which goes in the log.")})
        if is_new:
            check.done_by_id, check.centre = user.pk, routine.centre
            check.action_limit, check.warning_limit = routine.action_limit, routine.warning_limit
        else:
            require_reason(reason)
        check.done_on = check.done_on or today()
        store(check)
        if was and not all(is_same(check, was, name) for name in ("done_on", "value", "is_void")):
            check_not_built_on(check)
        if check.outcome is Control.ACTION and not had_failed and not check.is_void:

            def why() -> str:
                text = _("Its check “%(title)s” gave %(value)s, beyond the action limit.")
                return text % {"title": routine.title, "value": f"{figure(check.value)} {routine.symbol}"}

            if check == routine.checks.filter(is_void=False).last():
                withdraw_as_suspect(user, routine.instrument, why)
            standard_failed.send(Check, user=user, record=check, instrument=routine.instrument, why=why)
        return check


def save_log_entry(
    user: Actor, record: LogEntry, values: Values, *, version: int | None = None, reason: str = ""
) -> LogEntry:
    """The latest entry acts on the instrument: damage takes it out of service, and a move sets its location."""
    with editing(user, record, version, reason) as entry:
        was = None if entry._state.adding else entry.event
        if was:
            require_reason(reason)
        assign(entry, values)
        entry.done_on, entry.done_by = entry.done_on or today(), entry.done_by or user.name
        store(entry)
        instrument = entry.instrument
        instrument.refresh_from_db()
        log = instrument.log.filter(is_void=False)
        if entry == log.filter(event=LogEntry.Event.MOVE).first() and instrument.location != entry.location:
            instrument.location = entry.location
            instrument.save()
        unrepaired = log.filter(event__in=[LogEntry.Event.DAMAGE, LogEntry.Event.REPAIR]).first()
        if entry == unrepaired and entry.event == LogEntry.Event.DAMAGE != was:
            withdraw_as_suspect(user, instrument, lambda: f"{entry.get_event_display()}: {entry.description}")
        return entry
