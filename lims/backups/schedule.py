"""Scheduled backups: each is written, restored on trial and recorded, and then old ones are removed."""

import datetime as dt
from zoneinfo import ZoneInfo

from django.core.exceptions import ValidationError
from django.utils import timezone, translation
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from audits.models import Backup, BackupSchedule
from laboratory.models import Laboratory
from lims.backups import BackupError
from lims.backups.encryption import passphrase_for_writing, server_passphrase
from lims.backups.folder import intact_file, new_path, remove_drafts, sha256_of
from lims.backups.rotation import note, rotate
from lims.backups.scratch import Trial
from lims.backups.trial import try_restoring
from lims.backups.writing import back_up
from records import clock
from records.access import Actor
from records.changes import change
from records.errors import Obstacle, Refused
from records.models import Record, TrailEntry
from records.outages import Hopeless
from records.services.editing import Values, editing, save_record
from records.services.steps import Step
from records.services.work import Progress, WorkKind

BACK_UP, TRY = WorkKind("lims.back_up"), WorkKind("lims.try_backup")
Result = Backup.Result


def save_schedule(
    user: Actor, record: BackupSchedule, values: Values, *, version: int | None = None, reason: str = ""
) -> BackupSchedule:
    with editing(user, record, version, reason) as schedule:
        if not schedule.pk and (other := BackupSchedule.objects.first()):
            raise Refused(Obstacle(gettext("There is a schedule already."), other.get_absolute_url()))
        if values.get("is_encrypted") and not schedule.is_encrypted:
            try:
                passphrase_for_writing()
            except BackupError as error:
                raise ValidationError({"is_encrypted": str(error)}) from None
        return save_record(user, schedule, values, reason=reason)


def _is_idle(kind: WorkKind, subject: Record) -> bool:
    return not ((work := kind.latest(subject)) and work.is_pending)


back_up_now = Step[BackupSchedule](
    name="back-up",
    label=_("Back up now"),
    done=_("The backup has been started."),
    roles=BackupSchedule.writers,
    offered=lambda schedule: _is_idle(BACK_UP, schedule),
    effect=BACK_UP.enqueue,
    is_main=True,
)
try_again = Step[Backup](
    name="try",
    label=_("Repeat the trial restore"),
    done=_("The trial restore has been started."),
    roles=Backup.writers,
    offered=lambda backup: bool(backup.name) and not backup.removed_at and _is_idle(TRY, backup),
    effect=TRY.enqueue,
)


def _due() -> BackupSchedule | None:
    """At most one attempt after each day's hour, until one is good."""
    if not (schedule := BackupSchedule.objects.filter(is_on=True).first()):
        return None
    now = timezone.localtime(clock.now(), ZoneInfo(Laboratory.current().time_zone))
    hour = now.replace(hour=schedule.hour, minute=0, second=0, microsecond=0, fold=0)
    hour -= dt.timedelta(days=hour > now)
    attempt, good = BACK_UP.latest(schedule), Backup.last_good()
    if attempt and (attempt.is_pending or attempt.created_at >= hour):
        return None
    return None if good and good.created_at >= hour - dt.timedelta(schedule.every_days - 1) else schedule


def queue_if_due() -> None:
    """A worker calls this all the time, so no scheduler is needed."""
    if _due():
        with change(None):
            if schedule := _due():  # another worker may have been first
                BACK_UP.enqueue(None, schedule)


def make_backup(schedule: BackupSchedule, user: Actor | None, progress: Progress) -> None:
    """The record comes after the file, so that a restored installation never writes over what it came from."""
    progress(10)
    backup = Backup(is_encrypted=schedule.is_encrypted)
    with translation.override(Laboratory.current().language):
        try:
            passphrase = passphrase_for_writing() if schedule.is_encrypted else ""
            remove_drafts()
            path = new_path(schedule.is_encrypted)
            counts, _damaged = back_up(path, passphrase)  # the trial names those
            backup.size, backup.sha256 = path.stat().st_size, sha256_of(path)
            backup.name, backup.rows, backup.files = path.name, counts.rows, counts.files
        except (BackupError, OSError) as error:
            backup.result, backup.failure = Result.NOT_MADE, str(error)
    with change(user):
        backup.save()
        if backup.name:
            TRY.enqueue(user, backup)
    if backup.failure:
        raise Hopeless(backup.failure)


def _judge(backup: Backup) -> tuple[str, Trial]:
    if not (path := intact_file(backup)):
        return Result.LOST, Trial(gettext("The file is not in the folder, or is not as it was written."))
    try:
        trial = try_restoring(path, server_passphrase() if backup.is_encrypted else "")
    except (BackupError, OSError) as error:
        trial = Trial(str(error))
    if trial.failure:
        return Result.UNUSABLE, trial
    if trial.findings:
        return Result.WARNINGS, trial
    # Only a first trial is sure to be by the release that wrote it. A later one may add to the trail as it restores.
    ends_alike = TrailEntry.objects.filter(sequence=trial.entries, seal=trial.last_seal).exists()
    if (trial.rows, trial.files) != (backup.rows, backup.files) or not (ends_alike or backup.tried_at):
        return Result.UNUSABLE, Trial(gettext("What was restored is not what was backed up."))
    return Result.GOOD, trial


def try_backup(backup: Backup, user: Actor | None, progress: Progress) -> None:
    if backup.removed_at:
        return
    progress(10)
    is_first = not backup.tried_at
    with translation.override(Laboratory.current().language):
        result, trial = _judge(backup)
    failure = trial.failure or "\n".join(trial.findings)
    note(backup, result=result, failure=failure, entries=trial.entries or None, tried_at=clock.now())
    if is_first and result != Result.LOST:
        rotate(BackupSchedule.objects.get())
    if failure:
        raise Hopeless(failure)
