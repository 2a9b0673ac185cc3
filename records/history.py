"""Reads a record's history, with that of its parts, as field-by-field differences."""

import datetime as dt
import json
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Protocol

from django.apps import apps
from django.core.exceptions import ObjectDoesNotExist
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from records.access import Actor
from records.localisation import in_every_language
from records.model_fields import ModelField
from records.models import Record, TrailEntry
from records.models.base import access_restrictions


class HistoryRow(Protocol):
    """What simple-history adds to a copy of a record's fields."""

    instance: Record
    instance_type: type[Record]
    history_date: dt.datetime
    history_type: str
    history_user: Actor | None
    history_change_reason: str


@dataclass(frozen=True)
class Difference:
    field: ModelField
    old: object
    new: object


@dataclass(frozen=True)
class Event:
    sequence: int
    at: dt.datetime
    by: str
    action: str  # created, changed or removed; or stood, for a state
    record_type: str
    kind: str  # the type, in words
    label: str
    reason: str
    differences: list[Difference]


def entries_of(record: Record, user: Actor | None = None) -> QuerySet[TrailEntry]:
    """With a user, without those of the parts that are hidden from them."""
    kind = "record" if record.part_of() else "whole"  # a part has only its own
    own = {f"{kind}_type": record._meta.label_lower, f"{kind}_id": record.pk}
    entries = TrailEntry.objects.filter(**own).order_by("-sequence")
    labels = set(entries.order_by().values_list("record_type", flat=True).distinct()) if user else set()
    for model in (apps.get_model(label) for label in labels - {record._meta.label_lower}):
        if access_restrictions.get(model):
            hidden = model.objects.exclude(pk__in=model.visible_to(user).values("pk"))
            entries = entries.exclude(record_type=model._meta.label_lower, record_id__in=hidden.values("pk"))
    return entries


def _differences(row: HistoryRow, before: HistoryRow | None) -> list[Difference]:
    found = []
    for field in row.instance_type._meta.concrete_fields:
        # What the product keeps for itself is not editable; it is sealed, but would only be noise here.
        if field.primary_key or not field.editable or not hasattr(row, field.attname):
            continue
        old, new = getattr(before, field.attname, None), getattr(row, field.attname)
        if old != new and (before or new not in ("", [], {})):
            found.append(Difference(field, old, new))
    return found


def _label(entry: TrailEntry, row: HistoryRow) -> str:
    """It was sealed in its writer's language. It is reworded only if the row still gives those very words."""
    sealed: str = json.loads(entry.payload)["label"]
    with suppress(ObjectDoesNotExist):  # what it belonged to has been removed
        record = row.instance
        if (own := str(record)) == sealed or sealed in in_every_language(record):
            return own
    return sealed


def _reason(entry: TrailEntry, row: HistoryRow) -> str:
    note = _("(Personal data has since been erased from this entry.)") * ("erased" in json.loads(entry.payload))
    return " ".join(filter(None, [row.history_change_reason, note]))


def _event(entry: TrailEntry, row: HistoryRow, action: str, differences: list[Difference]) -> Event:
    return Event(
        sequence=entry.sequence,
        at=row.history_date,
        by=str(row.history_user or ""),
        action=action,
        record_type=entry.record_type,
        kind=str(row.instance_type._meta.verbose_name),
        label=_label(entry, row),
        reason=_reason(entry, row),
        differences=differences,
    )


def sealed_rows(entries: QuerySet[TrailEntry]) -> list[tuple[TrailEntry, Any]]:
    """Each entry with its history row, oldest first."""
    by_type = defaultdict(list)
    for entry in entries:
        by_type[entry.record_type].append(entry)
    found = []
    for label, own in by_type.items():
        rows = apps.get_model(label).history.select_related("history_user").in_bulk([e.history_id for e in own])
        found += [(entry, rows[entry.history_id]) for entry in own if entry.history_id in rows]
    return sorted(found, key=lambda pair: pair[0].sequence)


def as_of(record: Record, day: dt.date, user: Actor | None = None) -> list[Event]:
    """The record and each of its parts at the end of that day: its last change, with all of its values."""
    last = {}
    for entry, row in sealed_rows(entries_of(record, user)):
        if timezone.localdate(row.history_date) <= day:
            last[entry.record_type, entry.record_id] = entry, row
    return [
        _event(entry, row, "stood", _differences(row, None)) for entry, row in last.values() if row.history_type != "-"
    ]


def events(entries: Iterable[TrailEntry]) -> list[Event]:
    found = []
    for entry in entries:
        model = apps.get_model(entry.record_type)
        rows = model.history.filter(id=entry.record_id, history_id__lte=entry.history_id)
        newest_first = list(rows.select_related("history_user").order_by("-history_id")[:2])
        if not newest_first:
            continue
        row, before = newest_first[0], newest_first[1] if len(newest_first) > 1 else None
        action = {"+": "created", "~": "changed", "-": "removed"}[row.history_type]
        differences = [] if action == "removed" else _differences(row, before)
        if action == "changed" and not differences and not _reason(entry, row):
            continue
        found.append(_event(entry, row, action, differences))
    return found
