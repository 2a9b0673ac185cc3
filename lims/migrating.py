"""Applies migrations as Django does, in a fraction of the time.

For each operation Django builds again every model that is linked to the one that changes, which here is all of them.
A table's SQL depends only on its own model and on those that it points to, so only these are built.
"""

from collections.abc import Sequence

from django.db import connection
from django.db.migrations import AddField, AddIndex, AlterField, CreateModel, Migration
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.operations.base import Operation
from django.db.migrations.state import ProjectState
from django.db.migrations.utils import resolve_relation

from records.migrating import Relabelled, SearchIndexes

Key = tuple[str, str]


def _changed(operation: Operation, app_label: str) -> list[Key] | None:
    """None if other tables may depend on it."""
    if isinstance(operation, Relabelled | SearchIndexes):
        return []
    if isinstance(operation, CreateModel):
        return [(app_label, operation.name_lower)]
    if isinstance(operation, AddField | AddIndex) or (isinstance(operation, AlterField) and not operation.field.unique):
        return [(app_label, operation.model_name_lower)]
    return None


def _narrowed(state: ProjectState, keys: Sequence[Key] | None) -> ProjectState:
    waiting, kept = list(state.models if keys is None else keys), {}
    while waiting:
        if (key := waiting.pop()) in state.models and key not in kept:
            kept[key] = model = state.models[key].clone()
            linked = [field.remote_field.model for field in model.fields.values() if field.remote_field]
            waiting += [resolve_relation(name, *key) for name in (*linked, *model.bases) if isinstance(name, str)]
    return ProjectState(kept, state.real_apps)


def _apply(executor: MigrationExecutor, migration: Migration, state: ProjectState) -> None:
    """Whole or not at all, with the row that says so."""
    with connection.schema_editor(atomic=migration.atomic) as editor:
        for operation in migration.operations:
            keys = _changed(operation, migration.app_label)
            before = _narrowed(state, keys)
            operation.state_forwards(migration.app_label, state)
            operation.database_forwards(migration.app_label, editor, before, _narrowed(state, keys))
        executor.record_migration(migration)  # type: ignore[call-arg, arg-type]


def migrate_to(targets: Sequence[Key]) -> ProjectState:
    """Only forwards."""
    executor = MigrationExecutor(connection)
    executor.recorder.ensure_schema()
    loader = executor.loader
    state = loader.project_state([key for key in loader.applied_migrations if key in loader.graph.nodes])
    plan = executor.migration_plan([key for key in targets if key not in loader.applied_migrations])
    for migration, _backwards in plan:
        _apply(executor, migration, state)
    return state
