"""Brings the database up to date."""

from django.apps import apps
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder


def migrate() -> None:
    """An empty database gets its tables straight from the models, which is several times quicker.

    So a migration must do nothing to an empty database that the models do not say.
    """
    recorder = MigrationRecorder(connection)
    recorder.ensure_schema()
    if len(connection.introspection.table_names()) == 1:
        executor = MigrationExecutor(connection)
        executor.migrate(executor.loader.graph.leaf_nodes("auth"))  # its models would give one table a narrower key
        made, applied = connection.introspection.table_names(), recorder.applied_migrations()
        with connection.schema_editor() as editor:
            for model in apps.get_models():
                if model._meta.managed and not model._meta.proxy and model._meta.db_table not in made:
                    editor.create_model(model)
            for app, name in executor.loader.disk_migrations:
                if (app, name) not in applied:
                    recorder.record_applied(app, name)
    call_command("migrate", verbosity=0)
