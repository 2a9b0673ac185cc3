import sqlite3

from django.db.backends.sqlite3 import base, operations

from records.databases.order import Ordering, sort_key


class _Operations(Ordering, operations.DatabaseOperations):
    pass


class DatabaseWrapper(base.DatabaseWrapper):
    ops_class = _Operations

    def get_new_connection(self, conn_params: dict[str, object]) -> sqlite3.Connection:
        connection = super().get_new_connection(conn_params)
        connection.create_function("sort_key", 1, sort_key, deterministic=True)
        return connection
