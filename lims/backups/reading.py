"""Filling an empty installation from a backup: wholly, or not at all."""

import gzip
import re
import tarfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import msgspec
from django.apps import apps
from django.conf import settings
from django.core.exceptions import FieldDoesNotExist, ValidationError
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management.color import no_style
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Model

from lims.backups import FORMAT, BackupError, Counts, Manifest, Rows, kept_models
from lims.backups.encryption import decrypting
from lims.migrating import migrate_to
from lims.schema import migrate
from records.model_fields import field_of
from records.models import TrailEntry
from records.trail import witness_folder

_NAME = re.compile(
    r"(manifest|end)\.json|rows/\w+\.\w+/\d+\.json|files/[0-9a-f]{2}/[0-9a-f]{64}|keys/[\w-]+|witness/\w+\.log"
)
_DAMAGE = (tarfile.TarError, gzip.BadGzipFile, zlib.error, EOFError, msgspec.DecodeError, UnicodeError)


def _members(source: Path, passphrase: str) -> Iterator[tuple[str, bytes]]:
    with (
        decrypting(source, passphrase) as file,
        gzip.open(file) as stream,
        tarfile.open(fileobj=stream, mode="r|") as archive,
    ):
        while member := archive.next():
            content = archive.extractfile(member) if member.isfile() else None
            if not (content and _NAME.fullmatch(member.name)):
                raise BackupError(f"{source} is no backup of Kelvin LIMS.")
            yield member.name, content.read()
            archive.members.clear()  # type: ignore[attr-defined]
        while stream.read(1 << 16):  # to its checksum
            pass


def _check_empty() -> None:
    table = TrailEntry._meta.db_table
    if table in connection.introspection.table_names() and TrailEntry.objects.exists():
        raise BackupError("The database already has a laboratory. Restore into an empty one.")
    if any(witness_folder().glob("*.log")):
        raise BackupError(f"{settings.LIMS_HOME} already has a laboratory's keys. Set LIMS_HOME to a new folder.")


def _models_of(manifest: Manifest) -> Any:
    """Makes the tables as that release had them."""
    executor = MigrationExecutor(connection)
    graph, ours = executor.loader.graph, {model._meta.app_label for model in kept_models(apps)}
    wanted = [key for key in manifest.migrations if key[0] in ours]
    if manifest.format > FORMAT or not set(wanted) <= set(graph.nodes):
        raise BackupError(f"It is from a later release, {manifest.version}. Upgrade first.")
    if set(wanted) == {key for key in graph.nodes if key[0] in ours}:
        migrate()
        return apps
    if any(key[0] in ours and key not in wanted for key in executor.loader.applied_migrations):
        raise BackupError("It is from an earlier release, and needs a database that has no tables yet.")
    return migrate_to(wanted).apps


def _insert(model: type[Model], batch: Rows) -> None:
    """Past `save`, which would write a history of its own."""
    fields, database = [field_of(model, name) for name in batch.columns], transaction.get_connection()
    quoted = ", ".join(database.ops.quote_name(field.column) for field in fields)
    table, places = database.ops.quote_name(model._meta.db_table), ", ".join(["%s"] * len(fields))
    rows = [
        [f.get_db_prep_save(f.to_python(v), database) for f, v in zip(fields, row, strict=True)] for row in batch.rows
    ]
    with database.cursor() as cursor:
        cursor.executemany(f"INSERT INTO {table} ({quoted}) VALUES ({places})", rows)


def _keep_beside(own: dict[str, bytes]) -> None:
    """Keys first: a witness marks the folder as taken."""
    for name, content in sorted(own.items()):
        path = Path(settings.LIMS_HOME, name)
        path.parent.mkdir(mode=0o700, exist_ok=True)
        path.touch(0o600)
        path.write_bytes(content)
    settings.LIMS_TRAIL_KEY = own["keys/trail"].decode().strip()


def _load(source: Path, passphrase: str) -> Counts:
    members = _members(source, passphrase)
    name, content = next(members, ("", b""))
    if name != "manifest.json":
        raise BackupError(f"{source} is no backup of Kelvin LIMS.")
    models = _models_of(msgspec.json.decode(content, type=Manifest))
    counts, expected, beside = Counts(), None, {}
    with transaction.atomic():
        for name, content in members:
            kind, _slash, rest = name.partition("/")
            if kind == "rows":
                batch = msgspec.json.decode(content, type=Rows)
                _insert(models.get_model(rest.partition("/")[0]), batch)
                counts.rows += len(batch.rows)
            elif kind == "files":
                default_storage.delete(rest)
                default_storage.save(rest, ContentFile(content))
                counts.files += 1
            elif name == "end.json":
                expected = msgspec.json.decode(content, type=Counts)
            else:
                beside[name] = content
        if counts != expected or "keys/trail" not in beside:
            raise BackupError(f"{source} is not whole.")
        connection.check_constraints()
        with connection.cursor() as cursor:
            for statement in connection.ops.sequence_reset_sql(no_style(), kept_models(models)):
                cursor.execute(statement)
        _keep_beside(beside)
    return counts


def restore(source: Path, passphrase: str = "") -> Counts:
    _check_empty()
    try:
        counts = _load(source, passphrase)
    except _DAMAGE as error:
        raise BackupError(f"{source} is damaged, or is no backup of Kelvin LIMS ({error}).") from None
    except (OSError, DatabaseError, LookupError, FieldDoesNotExist, ValidationError) as error:
        raise BackupError(str(error)) from None
    migrate()
    return counts
