"""Runs inside an installation on PostgreSQL: copies one job that went from its request to its dispatch.

Each copy has its own item, request, offer, readings, certificate, history and sealed trail. They share the files.
"""

import json
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.core.management.color import no_style
from django.db import connection, transaction

from instruments.models import Instrument
from laboratory.models import Organisation, User
from laboratory.services.people import issue_token
from lims.demo.customers import Order
from lims.demo.people import Cast
from records.changes import change
from records.models import TrailEntry
from records.services.editing import store
from records.services.notices import mark_read
from records.services.work import perform_queued
from records.trail import seal_of, sealed_value
from tests.server.seed import round_with_drafts

_STRIDE = 10_000  # copy k has the original's ids, plus k times this
_A_YEAR, _CUSTOMERS = 3000, 300
_OWN_TEXT = ("number", "code", "token", "item_code", "serial_number", "item_serial_number")


def cast() -> Cast:
    works = Organisation.objects.get(name__startswith="Example Process")
    return Cast({person.username: person for person in User.objects.all()}, {"works": works})


def make_original() -> None:
    """In the demo. Prints the first and the last of its trail entries."""
    with change(None):
        for number in range(_CUSTOMERS):
            store(Organisation(name=f"Customer {number:03}", address="Nowhere Street"))
    first, people = TrailEntry.objects.count() + 1, cast()
    item = {"kind": "direct_reading", "code": "COPY", "serial_number": "S", "resolution": "0.01"}
    wanted = {"new_item": item, "points": [{"nominal": t} for t in ("0", "50", "100", "200")]}
    for day in Order(people, {one.code: one for one in Instrument.objects.all()}, "works", wanted).days:
        day()
        perform_queued()
    for person in people.people.values():
        mark_read(person, 2**62)
    print(first, TrailEntry.objects.count())


class _Copies:
    def __init__(self, entries: list[TrailEntry], first: int, last: int) -> None:
        self.ids, self.series = defaultdict[str, set[int]](set), f"generate_series({first}, {last}) k"
        for entry in entries:
            if json.loads(entry.payload)["history"]["history_type"] == "+":
                self.ids[entry.record_type].add(entry.record_id)
        self.entries = [entry for entry in entries if entry.record_id in self.ids.get(entry.record_type, ())]
        self.first_customer = Organisation.objects.get(name="Customer 000").pk

    def _own(self, column: str, label: str) -> str:
        return f"{column} IN ({', '.join(map(str, self.ids[label]))})"

    def _varied(self, model: Any) -> Iterator[tuple[str, str]]:
        """The columns in which a copy differs, each with its SQL."""
        for field in model._meta.concrete_fields:
            name, target = field.column, field.related_model
            moved = f"THEN {name} + k * {_STRIDE} ELSE {name} END"
            if field.primary_key:
                yield name, f"id + k * {_STRIDE}"
            elif target is Organisation:
                yield name, f"{name} * 0 + {self.first_customer} + mod(k, {_CUSTOMERS})"
            elif target and target._meta.label_lower in self.ids:
                yield name, f"CASE WHEN {self._own(name, target._meta.label_lower)} {moved}"
            elif name == "subject_id":
                yield name, f"subject_id + k * {_STRIDE}"
            elif name in _OWN_TEXT and field.get_internal_type() == "CharField":
                yield name, f"left({name}, 25) || '-' || k"
            elif field.get_internal_type() == "DateField":
                yield name, f"{name} - k * 365 / {_A_YEAR}"

    def _copy(self, model: Any, varied: dict[str, str], label: str) -> None:
        columns, table = [field.column for field in model._meta.concrete_fields], model._meta.db_table
        quoted = [f'"{name}"' for name in columns]
        values = ", ".join(varied.get(name, plain) for name, plain in zip(columns, quoted, strict=True))
        source = f"FROM {self.series}, {table} WHERE {self._own('id', label)}"
        connection.cursor().execute(f"INSERT INTO {table} ({', '.join(quoted)}) SELECT {values} {source}")

    def _seal(self, entry: TrailEntry, varied: dict[str, str]) -> None:
        table = apps.get_model(entry.record_type).history.model._meta.db_table
        last, payload = TrailEntry.objects.latest("sequence"), json.loads(entry.payload)
        columns = [field.column for field in TrailEntry._meta.concrete_fields]
        with connection.cursor() as cursor:
            source = f"FROM {self.series}, {table} WHERE history_id = {entry.history_id}"
            cursor.execute(f"SELECT k * {_STRIDE}, {', '.join(varied.values())} {source} ORDER BY k")
            rows = cursor.fetchall()
            with cursor.copy(f"COPY records_trailentry ({', '.join(columns)}) FROM STDIN") as out:
                for shift, *values in rows:
                    payload["values"].update(zip(varied, map(sealed_value, values), strict=True))
                    payload["history"]["history_id"] = last.history_id = entry.history_id + shift
                    last.record_type, last.record_id = entry.record_type, entry.record_id + shift
                    last.whole_type, last.whole_id = entry.whole_type, entry.whole_id + shift
                    last.sequence, last.previous_seal, last.payload = last.sequence + 1, last.seal, json.dumps(payload)
                    last.seal = seal_of(last)
                    out.write_row([getattr(last, name) for name in columns])

    def make(self) -> None:
        varied = {label: dict(self._varied(apps.get_model(label))) for label in self.ids}
        for label, own in varied.items():
            model = apps.get_model(label)
            self._copy(model, own, label)
            self._copy(model.history.model, own | {"history_id": f"history_id + k * {_STRIDE}"}, label)
        for entry in self.entries:
            self._seal(entry, varied[entry.record_type])


def fill(first_entry: int, last_entry: int, first: int, last: int) -> None:
    """Adds the copies from `first` to `last`. Nothing may be written between two calls."""
    entries = TrailEntry.objects.filter(sequence__range=(first_entry, last_entry)).order_by("sequence")
    with transaction.atomic(), connection.cursor() as cursor:
        _Copies(list(entries), first, last).make()
        ours = [model for model in apps.get_models() if hasattr(model, "version")]
        for statement in connection.ops.sequence_reset_sql(no_style(), ours):
            cursor.execute(statement)
    connection.cursor().execute("VACUUM ANALYZE")


def prepare_load() -> None:
    people = cast()
    with change(None):
        participants = round_with_drafts(people, 26)
    perform_queued()
    staff = {name: issue_token(person) for name, person in people.people.items() if not person.organisation_id}
    print(json.dumps({"participants": participants, "tokens": staff}))
