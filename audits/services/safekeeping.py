"""What readiness, the reminders and the management review say of backups and retention."""

import datetime as dt
from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext

from audits.models import Backup, BackupSchedule, Erasure, RetentionPeriod
from audits.services.retention import contacts_past_period
from laboratory.models import Laboratory
from metrology.messages import Message
from metrology.messages import message as _
from records.access import MANAGERS, Actor, holds

Remark = tuple[str, str, str, dt.date | None]  # label, address, detail and day


def is_scheduled() -> bool:
    return BackupSchedule.objects.filter(is_on=True).exists()


def backup_age(laboratory: Laboratory) -> str:
    if not (last := Backup.last_good()):
        return gettext("no good backup on record")
    days = (laboratory.today() - laboratory.day_of(last.created_at)).days
    if not days:
        return gettext("the last good one is from today")
    if days == 1:
        return gettext("the last good one is from yesterday")
    return gettext("the last good one is %(days)s days old") % {"days": days}


def _backup_overdue_since(laboratory: Laboratory) -> dt.date | None:
    """It has the whole of its day, as one PC may be off at the hour."""
    if not (schedule := BackupSchedule.objects.filter(is_on=True).first()):
        return None
    last = Backup.last_good()
    due_on = laboratory.day_of((last or schedule).created_at) + dt.timedelta(schedule.every_days if last else 0)
    return due_on if due_on < laboratory.today() else None


def backup_warnings(laboratory: Laboratory) -> Iterator[Remark]:
    url = reverse("backup-list")
    if not is_scheduled():
        yield gettext("No backups are scheduled"), url, "", None
    elif (day := _backup_overdue_since(laboratory)) or not Backup.last_good():
        yield gettext("A good backup is due"), url, backup_age(laboratory), day
    latest = Backup.objects.exclude(result=Backup.Result.UNTRIED).first()
    if latest and latest.result != Backup.Result.GOOD:
        yield str(latest), latest.get_absolute_url(), latest.get_result_display(), laboratory.day_of(latest.created_at)


def retention_warnings(user: Actor) -> Iterator[Remark]:
    chosen = set(RetentionPeriod.objects.values_list("kind", flat=True))
    if missing := [str(kind.label) for kind in RetentionPeriod.Kind if kind not in chosen]:
        yield gettext("No retention period is set"), reverse("retentionperiod-list"), "; ".join(missing), None
    for customer, day in contacts_past_period(user):
        yield customer.name, customer.get_absolute_url(), gettext("Contacts' data is past its period"), day


def due_in_safekeeping(user: Actor) -> Iterator[tuple[dt.date, str, str]]:
    if not holds(user, MANAGERS):
        return
    if day := _backup_overdue_since(Laboratory.current()):
        yield day, gettext("A good backup is due"), reverse("backup-list")
    if past := contacts_past_period(user):
        text = gettext("Customers whose contacts' data is past its period: %(count)s") % {"count": len(past)}
        yield past[0][1], text, RetentionPeriod.objects.get(kind=RetentionPeriod.Kind.CONTACTS).get_absolute_url()


def safekeeping_inputs(moments: tuple[dt.datetime, dt.datetime]) -> Iterator[tuple[Message, str]]:
    backups = Backup.objects.filter(created_at__range=moments)
    counts = {"count": backups.count(), "good": (backups & Backup.ever_good()).count()}
    yield _("Backups attempted: %(count)s. Restored and verified: %(good)s.", **counts), "backup-list"
    counts = {"count": Erasure.objects.filter(created_at__range=moments).count(), "past": len(contacts_past_period())}
    yield (
        _(
            "Erasures of personal data: %(count)s. Customers whose contacts' data is now past its period: %(past)s.",
            **counts,
        ),
        "retentionperiod-list",
    )
