"""Writes the tamper-evident trail. docs/architecture.md gives the format and what it can show."""

import datetime as dt
import hashlib
import hmac
import json
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.db import models, transaction

from records.models import Record, TrailEntry

FORMAT = 1
_LONGEST_IN_CLEAR = 120
_ENCODER = json.JSONEncoder(sort_keys=True, separators=(",", ":"))


def _plain(value: object) -> object:
    """The same for a value before it is saved and after either database gives it back."""
    if type(value) is str:
        return value
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, bool) or value is None:
        return value
    if isinstance(value, int | float):
        return float(value) + 0.0  # PostgreSQL's jsonb returns 1e22 as an integer, and -0.0 as 0.0
    if isinstance(value, dt.datetime):
        return value.astimezone(dt.UTC).isoformat()
    return str(value)


def _canonical(value: object) -> str:
    return _ENCODER.encode(value)


def _sha256(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def checksum(value: object) -> str:
    return _sha256(_canonical(_plain(value)))


def sealed_value(value: object, secret: bool = False) -> object:
    if type(value) is int:
        return value
    plain = _plain(value)
    text = _canonical(plain)
    return {"sha256": _sha256(text)} if secret or len(text) > _LONGEST_IN_CLEAR else plain


def sealed_values(row: models.Model, prefix: str = "") -> dict[str, object]:
    secret = getattr(row, "secret_fields", ())
    return {
        field.attname: sealed_value(field.to_python(getattr(row, field.attname)), field.name in secret)
        for field in row._meta.concrete_fields
        if field.attname.startswith(prefix)
    }


def altered_fields(row: models.Model, payload: dict[str, Any]) -> list[str]:
    """A field newer than the entry must still have its default; a field since removed is passed over."""
    sealed = payload["values"] | payload["history"]
    found = sealed_values(row)
    return [
        field.attname
        for field in row._meta.concrete_fields
        if found[field.attname]
        != (sealed[field.attname] if field.attname in sealed else sealed_value(field.get_default()))
    ]


def _sealed_columns(entry: TrailEntry) -> list[object]:
    return [
        entry.sequence,
        entry.record_type,
        entry.record_id,
        entry.history_id,
        entry.whole_type,
        entry.whole_id,
        entry.previous_seal,
        entry.payload,
    ]


def seal_of(entry: TrailEntry) -> str:
    sealed = _canonical(_sealed_columns(entry))
    return hmac.new(settings.LIMS_TRAIL_KEY.encode(), sealed.encode(), "sha256").hexdigest()


def _fingerprint(entry: TrailEntry) -> str:
    return _sha256(_canonical([*_sealed_columns(entry), entry.seal]))


def rewrite_payload(entry: TrailEntry, payload: dict[str, Any]) -> str:
    """Its seal stays, so the chain does. Gives the fingerprint, which a later entry must seal."""
    entry.payload = _canonical(payload)
    entry.save(update_fields=["payload"])
    return _fingerprint(entry)


class Seals:
    """Judges entries. One that was redacted must be just as the last redaction sealed it, and not as it first was."""

    def __init__(self) -> None:
        types = [model._meta.label_lower for model in apps.get_models() if getattr(model, "redacts_trail", False)]
        self.redacted: dict[str, str] = {}
        for entry in TrailEntry.objects.filter(record_type__in=types).order_by("sequence"):
            if entry.seal == seal_of(entry):
                self.redacted |= json.loads(entry.payload).get("redacted", {})

    def payload(self, entry: TrailEntry) -> dict[str, Any] | None:
        """None if the entry is forged."""
        fingerprint = self.redacted.get(str(entry.sequence))
        is_sound = fingerprint == _fingerprint(entry) if fingerprint else entry.seal == seal_of(entry)
        return json.loads(entry.payload) if is_sound else None


def key_fits() -> bool:
    """One forged entry must not stop the laboratory, so either end of the trail will do."""
    entries = TrailEntry.objects.order_by("sequence")
    return any(entry is None or entry.seal == seal_of(entry) for entry in (entries.first(), entries.last()))


def note_outside_changes(record: Record) -> None:
    """Before a save: if the stored row is not as last sealed, the new entry says so for good.

    Otherwise the next honest edit would seal a forged value and hide the forgery.
    """
    altered: list[str] = []
    if not record._state.adding:
        stored = type(record)._default_manager.get(pk=record.pk)
        entries = TrailEntry.objects.filter(record_type=record._meta.label_lower, record_id=record.pk)
        last = entries.order_by("sequence").last()
        altered = altered_fields(stored, json.loads(last.payload)) if last else ["id"]
        record.version = stored.version
    record.__dict__["_found_altered"] = altered


def append_entry(instance: Record, history_instance: models.Model, **kwargs: object) -> None:
    """Runs inside `change`, which makes writers take turns."""
    whole = instance
    while parent := whole.part_of():
        whole = parent
    last = TrailEntry.objects.order_by("sequence").last()
    payload = {
        "format": FORMAT,
        "label": str(instance),
        "values": sealed_values(instance),
        "history": sealed_values(history_instance, "history_"),
        "found_altered": instance.__dict__.get("_found_altered", []),
    }
    if redacted := instance.__dict__.pop("_redacted", None):
        payload["redacted"] = redacted
    entry = TrailEntry(
        sequence=last.sequence + 1 if last else 1,
        record_type=instance._meta.label_lower,
        record_id=instance.pk,
        history_id=history_instance.pk,
        whole_type=whole._meta.label_lower,
        whole_id=whole.pk,
        payload=_canonical(payload),
        previous_seal=last.seal if last else "",
    )
    entry.seal = seal_of(entry)
    entry.save(force_insert=True)


def witness_folder() -> Path:
    return Path(settings.LIMS_HOME, "witness")


def witness_file(first_seal: str) -> Path:
    return witness_folder() / f"{first_seal[:16]}.log"


def witness_on_commit() -> None:
    """A chain cannot show that its end was cut off, so each commit notes the end outside the database."""
    ends = TrailEntry.objects.order_by("sequence").values_list("sequence", "seal")
    first, last = ends.first(), ends.last()
    if first is None or last is None:
        return

    def note() -> None:
        witness_folder().mkdir(exist_ok=True)
        with witness_file(first[1]).open("a") as log:
            log.write(f"{last[0]} {last[1][:16]}\n")

    transaction.on_commit(note, robust=True)
