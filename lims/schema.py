"""Makes the database ready for a server that starts."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.apps import apps
from django.conf import settings
from django.core.management.base import CommandError
from django.db import connection
from django.db.migrations import Migration
from django.db.migrations.executor import MigrationExecutor

from lims.migrating import migrate_to
from records.migrating import SearchIndexes
from records.trail import key_fits
from records.upgrades import upgrade_records

_MIGRATING_LOCK = 0x4B454C57


@contextmanager
def _alone() -> Iterator[None]:
    """Of servers that start together, one migrates and the others wait."""
    if connection.vendor != "postgresql":
        yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_MIGRATING_LOCK])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_MIGRATING_LOCK])


def _make_tables(executor: MigrationExecutor, migrations: list[Migration]) -> None:
    """At once as the last migration leaves them. The steps take seconds, and have no rows to carry along."""
    with connection.schema_editor() as editor:
        for model in apps.get_models():
            if not model._meta.proxy:
                editor.create_model(model)
        executor.recorder.ensure_schema()
        for migration in migrations:
            for operation in migration.operations:
                if isinstance(operation, SearchIndexes):
                    operation.database_forwards(migration.app_label, editor, None, None)
            executor.record_migration(migration)  # type: ignore[call-arg, arg-type]


def migrate_by_steps() -> None:
    migrate_to(MigrationExecutor(connection).loader.graph.leaf_nodes())


@_alone()
def migrate() -> None:
    executor = MigrationExecutor(connection)
    plan = executor.migration_plan(executor.loader.graph.leaf_nodes())
    if not connection.introspection.table_names():
        _make_tables(executor, [migration for migration, _backwards in plan])
    elif plan:
        migrate_by_steps()
    upgrade_records()


def check_key() -> None:
    """Work that is sealed with another key would spoil the trail for good."""
    if not key_fits():
        raise CommandError(
            f"{settings.LIMS_HOME}/keys/trail is not the key of these records. "
            "Set LIMS_HOME to their data folder, or put its keys back from a backup."
        )
