"""Operations for migrations."""

from contextlib import suppress
from typing import Any

from django.db import DatabaseError, transaction
from django.db.migrations import CreateModel
from django.db.migrations.operations.base import Operation


class FirstTables(Operation):
    """Takes Django's own operations, and makes each table once, as the last of them leaves it.

    One by one, each would rebuild every model that is linked to its own, which takes minutes.
    """

    reversible = False

    def __init__(self, *operations: Operation) -> None:
        self.operations = operations

    def describe(self) -> str:
        return "Make the app's tables"

    def state_forwards(self, app_label: str, state: Any) -> None:
        state.__dict__.pop("apps", None)
        for operation in self.operations:
            operation.state_forwards(app_label, state)

    def database_forwards(self, app_label: str, schema_editor: Any, from_state: Any, to_state: Any) -> None:
        for operation in self.operations:
            if isinstance(operation, CreateModel):
                schema_editor.create_model(to_state.apps.get_model(app_label, operation.name))


class Relabelled(FirstTables):
    """Likewise for fields whose label, help or choices change, which no table shows."""

    def describe(self) -> str:
        return "Reword fields"

    def database_forwards(self, app_label: str, schema_editor: Any, from_state: Any, to_state: Any) -> None:
        pass


class SearchIndexes(Operation):
    """Trigram indexes, with which PostgreSQL finds a part of a word. A search works without them, more slowly."""

    reversible = False

    def __init__(self, table: str, *expressions: str) -> None:
        self.table, self.expressions = table, expressions

    def describe(self) -> str:
        return f"Index {self.table} for search"

    def state_forwards(self, app_label: str, state: Any) -> None:
        """The models do not know of them, since SQLite has none."""

    def database_forwards(self, app_label: str, schema_editor: Any, from_state: Any, to_state: Any) -> None:
        if schema_editor.connection.vendor == "postgresql":
            with suppress(DatabaseError), transaction.atomic():  # the extension may not be installed, or allowed
                schema_editor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
                for expression in self.expressions:
                    schema_editor.execute(f"CREATE INDEX ON {self.table} USING gin (({expression}) gin_trgm_ops)")
