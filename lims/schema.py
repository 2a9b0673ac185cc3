"""Makes the database ready for a server that starts."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.core.management.base import CommandError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from records.trail import key_fits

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


@_alone()
def migrate() -> None:
    """The libraries' many small migrations go first, since each takes longer the more models there are."""
    executor = MigrationExecutor(connection)
    leaves = executor.loader.graph.leaf_nodes()
    if executor.migration_plan(leaves):
        for libraries in (("auth", "axes", "contenttypes", "sessions"), ("knox", "otp_totp")):
            MigrationExecutor(connection).migrate([leaf for leaf in leaves if leaf[0] in libraries])
        MigrationExecutor(connection).migrate(leaves)


def check_key() -> None:
    """Work that is sealed with another key would spoil the trail for good."""
    if not key_fits():
        raise CommandError(
            f"{settings.LIMS_HOME}/keys/trail is not the key of these records. "
            "Set LIMS_HOME to their data folder, or put its keys back from a backup."
        )
