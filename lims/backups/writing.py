"""Making a backup from one view of the database, while people go on working."""

import io
import os
import tarfile
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import msgspec
from django.apps import apps
from django.conf import settings
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models import QuerySet
from django.utils import timezone

from lims.backups import FORMAT, BackupError, Counts, Manifest, Rows, kept_models
from lims.backups.encryption import encrypting, is_encrypted
from records.models import Attachment, TrailEntry
from records.services.files import DamagedFile, read_file
from records.trail import witness_folder
from records.verification import batches, snapshot

Member = tuple[str, bytes]


def _manifest() -> Manifest:
    executor = MigrationExecutor(connection)
    if not executor.loader.applied_migrations:
        raise BackupError(f"There is no laboratory in {settings.LIMS_HOME}.")
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise BackupError("The database is of an earlier release. Back it up with that release, or run `lims migrate`.")
    if not TrailEntry.objects.exists():
        raise BackupError(f"There is no laboratory in {settings.LIMS_HOME}.")
    return Manifest(
        FORMAT, settings.LIMS_VERSION, timezone.now().isoformat(), sorted(executor.loader.applied_migrations)
    )


def _rows(counts: Counts) -> Iterator[Member]:
    for model in kept_models(apps):
        columns = [field.attname for field in model._meta.concrete_fields]
        at_a_time = 100 if any(name.endswith("_data") for name in columns) else 2000
        rows = QuerySet(model).order_by("pk").values_list(*columns).iterator(at_a_time)
        for number, batch in enumerate(batches(rows, at_a_time)):
            counts.rows += len(batch)
            yield f"rows/{model._meta.label_lower}/{number}.json", msgspec.json.encode(Rows(columns, batch))


def _files(counts: Counts, damaged: list[str]) -> Iterator[Member]:
    last = ""
    for attachment in Attachment.objects.order_by("sha256").iterator(500):
        if attachment.sha256 != last:
            last = attachment.sha256
            try:
                yield f"files/{attachment.path}", read_file(attachment)
                counts.files += 1
            except DamagedFile:
                damaged.append(attachment.name)


def _members(counts: Counts, damaged: list[str]) -> Iterator[Member]:
    # The witness is read before the view and the keys after it: neither may be short of what the other side has.
    witnessed = {path.name: path.read_bytes() for path in witness_folder().glob("*.log")}
    with snapshot():
        yield "manifest.json", msgspec.json.encode(_manifest())
        yield from _rows(counts)
        yield from _files(counts, damaged)
    for path in sorted(Path(settings.LIMS_HOME, "keys").iterdir()):
        if not path.suffix and not path.name.startswith("tmp"):
            yield f"keys/{path.name}", path.read_bytes()
    yield from ((f"witness/{name}", content[: content.rfind(b"\n") + 1]) for name, content in witnessed.items())
    yield "end.json", msgspec.json.encode(counts)


def _check_target(target: Path) -> None:
    if target.exists() and target.stat().st_size and not is_encrypted(target):
        with target.open("rb") as old:
            if old.read(2) != b"\x1f\x8b":
                raise BackupError(f"{target} exists, and is no backup.")


def _sync_folder(folder: Path) -> None:
    """So that its new name outlasts a power cut. Windows and some network disks cannot."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def back_up(target: Path, passphrase: str = "") -> tuple[Counts, list[str]]:
    """Also gives the names of the stored files that could not be read. An earlier backup stays until this is whole."""
    _check_target(target)
    counts, damaged = Counts(), list[str]()
    handle, draft = tempfile.mkstemp(dir=target.parent, prefix=f".{target.name}.")
    try:
        with os.fdopen(handle, "wb") as file:
            with (
                encrypting(file, passphrase) as stream,
                tarfile.open(fileobj=stream, mode="w:gz", compresslevel=3) as archive,
            ):
                for name, content in _members(counts, damaged):
                    member = tarfile.TarInfo(name)
                    member.size, member.mode, member.mtime = len(content), 0o600, int(time.time())
                    archive.addfile(member, io.BytesIO(content))
                    archive.members.clear()  # type: ignore[attr-defined]  # or memory would grow with the archive
            file.flush()
            os.fsync(handle)
        Path(draft).replace(target)
        _sync_folder(target.parent)
    finally:
        Path(draft).unlink(missing_ok=True)
    return counts, damaged
