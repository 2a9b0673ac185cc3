"""The services build some records once. Later tests get a copy of the rows and files, which is far quicker."""

import datetime as dt
import sqlite3
from copy import deepcopy

from django.apps import apps
from django.core.management.color import no_style
from django.db import connection, transaction

from laboratory.models import today
from ui import pdf

OUR_APPS = (
    "records",
    "laboratory",
    "instruments",
    "calibration",
    "proficiency",
    "complaints",
    "assurance",
    "audits",
    "lims",
)


sqlite3.register_adapter(dt.time, str)  # Django reads a time back as one, and writes it as text


class Shared:
    """Call it with a test's data folder, while the database is empty. It gives a copy of what `build` returned."""

    def __init__(self, build):
        self.build, self.day = build, None

    def __call__(self, folder):
        if self.day:
            with transaction.atomic():
                self._restore_rows()
                transaction.set_rollback(is_stale := today() != self.day)  # the run has gone past midnight
            if not is_stale:
                self._restore_files(folder)
                return deepcopy(self.built)
        self.built = self.build(folder)
        self._remember(folder)
        return deepcopy(self.built)

    def _remember(self, folder):
        models = [model for model in apps.get_models() if model._meta.app_label in OUR_APPS]
        self.day, self.rows = today(), {}
        with connection.cursor() as cursor:
            for model in models:
                if rows := cursor.execute(f"SELECT * FROM {model._meta.db_table}").fetchall():
                    self.rows[f"INSERT INTO {model._meta.db_table} VALUES ({', '.join(['%s'] * len(rows[0]))})"] = rows
        self.counters = " ".join(connection.ops.sequence_reset_sql(no_style(), models))
        own = [*folder.glob("files/*/*"), *folder.glob("keys/*")]
        self.files = {path.relative_to(folder): path.read_bytes() for path in own}

    def _restore_rows(self):
        with connection.cursor() as cursor:
            for statement, rows in self.rows.items():
                cursor.executemany(statement, rows)
            if self.counters:
                cursor.execute(self.counters)

    def _restore_files(self, folder):
        for path, content in self.files.items():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_bytes(content)


def share_layouts():
    """Many tests print the very same offer or protocol. WeasyPrint then lays it out once."""
    write, made = pdf._write, {}

    def shared(html, unprintable, **options):
        if options.get("attachments"):
            return write(html, unprintable, **options)
        key = (html, frozenset(unprintable), str(options))
        if key not in made:
            made[key] = write(html, unprintable, **options)
        return deepcopy(made[key])

    pdf._write = shared
