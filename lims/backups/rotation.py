"""Removing old backups. A good one goes only when enough newer good ones have just been read, and found intact."""

from audits.models import Backup, BackupSchedule
from laboratory.models import Laboratory
from lims.backups.folder import intact_file
from records import clock
from records.changes import change

Result = Backup.Result


def note(backup: Backup, **values: object) -> None:
    with change(None):
        backup.refresh_from_db()
        for name, value in values.items():
            setattr(backup, name, value)
        backup.save()


def _kept(schedule: BackupSchedule, newest_first: list[Backup]) -> set[Backup]:
    """Failed ones never crowd out a good one. Nor does a repeated trial, which may have failed for want of space."""
    count, laboratory = max(schedule.kept, 1), Laboratory.current()
    passed = set(Backup.ever_good().filter(removed_at=None))
    once_good = [one for one in newest_first if one in passed]
    first_of_month = {laboratory.day_of(one.created_at).replace(day=1): one for one in once_good}
    kept = {*newest_first[:count], *once_good[:count], *list(first_of_month.values())[: schedule.kept_months]}
    for result, most in ((Result.GOOD, count), (Result.WARNINGS, 1), (Result.UNTRIED, None)):
        kept.update([one for one in newest_first if one.result == result][:most])
    return kept


def rotate(schedule: BackupSchedule) -> None:
    """A file that is missing or altered is noted as lost and left alone. It counts again if a new trial succeeds."""
    paths = {}
    for backup in Backup.on_disk().exclude(result=Result.LOST):
        if path := intact_file(backup):
            paths[backup] = path
        else:
            note(backup, result=Result.LOST)
    for backup in paths.keys() - _kept(schedule, list(paths)):
        paths[backup].unlink(missing_ok=True)
        note(backup, removed_at=clock.now())
