"""Readings from a file or a paste: rows that name their point, or a continuous log."""

from collections.abc import Mapping, Sequence

from django.core.exceptions import ValidationError

from calibration.models import Job
from calibration.services.importing.columns import Question, map_columns, open_log, remember
from calibration.services.importing.rows import labelled_series, windowed_series
from calibration.services.readings import save_readings
from records.access import Actor
from records.localisation import validating
from records.models import Attachment
from records.services.editing import Values, editing
from records.services.files import Upload, keep_file
from tabular.merging import merged

__all__ = ["PURPOSE", "Question", "import_readings", "keep_upload"]

PURPOSE = "readings"


def keep_upload(user: Actor, record: Job, name: str, content: bytes) -> Attachment:
    with editing(user, record) as job:
        return keep_file(user, job, name, content, PURPOSE)


def keep_together(user: Actor, record: Job, files: Sequence[Upload]) -> Attachment:
    """Each logger's file, and the one table that they make, which is returned."""
    logs = []
    for file in files:
        try:
            logs.append((file.name, open_log(file.content)))
        except ValidationError as error:
            raise ValidationError({"more_files": [f"{file.name}: {text}" for text in error.messages]}) from None
    with validating("more_files"):
        table = merged(logs)
    with editing(user, record) as job:
        for file in files:
            keep_file(user, job, file.name, file.content, PURPOSE)
        return keep_file(user, job, f"{job.number}.merged.csv", table, PURPOSE)


def import_readings(
    user: Actor,
    record: Job,
    name: str,
    content: bytes,
    *,
    columns: Mapping[str, str] | None = None,
    dates: str = "",
    phase: str = "",
    plateaus: Sequence[Values] | None = None,
    kept: Attachment | None = None,
    version: int | None = None,
    reason: str = "",
) -> Job:
    """`columns` names a column for each of `column_labels`, and is remembered. `kept` is the file, if already stored.

    `plateaus` are the stretches of a continuous log to take: `first_row`, `last_row`, `nominal` and `step`.
    """
    with editing(user, record, version, reason) as job:
        seen = job.version
    # Reading a long log must not keep other writers waiting. If the job moves meanwhile, the save is stale.
    mapped = map_columns(job, content, columns, dates)
    series = (
        labelled_series(job, mapped, columns is not None)
        if plateaus is None
        else windowed_series(mapped, plateaus, job.kind.takes_positions)
    )
    with editing(user, job, seen, reason):
        if columns is not None:
            remember(job, mapped)
        source = kept or keep_upload(user, job, name, content)
        return save_readings(user, job, [{"phase": phase} | one for one in series], source=source, reason=reason)
