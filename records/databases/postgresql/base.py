"""With time limits, which the client must keep: a frozen server keeps none, and its machine still answers TCP."""

import time
import weakref
from typing import Any

import psycopg
from django.db.backends.postgresql import base, operations
from psycopg.abc import RV, PQGen

from records.databases.order import Ordering

_CONNECT_S = 5  # unless DATABASE_URL has a connect_timeout
_SILENCE_S = 5
_LONGEST_S = 600


class _Operations(Ordering, operations.DatabaseOperations):
    pass


def _is_frozen(parameters: dict[str, Any]) -> bool:
    """One that is only busy, or waits for a lock, still answers a new connection, if only to refuse it."""
    try:
        psycopg.connect(**parameters).close()
    except psycopg.OperationalError as error:
        return isinstance(error, psycopg.errors.ConnectionTimeout)
    return False


def _limited(exchange: PQGen[RV], connection: psycopg.Connection, parameters: dict[str, Any]) -> PQGen[RV]:
    """psycopg resumes an exchange several times a second, also when nothing has come."""
    began = heard = time.monotonic()
    try:
        awaited = next(exchange)
        while True:
            if ready := (yield awaited):
                heard = time.monotonic()
            elif time.monotonic() - heard > _SILENCE_S:
                if time.monotonic() - began > _LONGEST_S or _is_frozen(parameters):
                    connection.pgconn.finish()
                    raise psycopg.OperationalError("The database has not answered in time.")
                heard = time.monotonic()
            awaited = exchange.send(ready)
    except StopIteration as end:
        return end.value


class DatabaseWrapper(base.DatabaseWrapper):
    ops_class = _Operations

    def get_new_connection(self, conn_params: dict[str, object]) -> psycopg.Connection:
        parameters = {"connect_timeout": _CONNECT_S, "keepalives_idle": 30, "keepalives_interval": 5} | conn_params
        connection = super().get_new_connection(parameters)
        own: Any = weakref.proxy(connection)  # so that a thread's connection still closes as the thread ends

        def wait(exchange: PQGen[RV], *args: Any, **kwargs: Any) -> RV:
            return psycopg.Connection.wait(own, _limited(exchange, own, parameters), *args, **kwargs)

        connection.wait = wait
        return connection
