"""Takes values out of records, their history and the trail, under an entry that seals what is left.

This is the one way in which history is rewritten. docs/architecture.md says why the trail still verifies.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from records.changes import current_change
from records.errors import Obstacle, refuse
from records.history import sealed_rows
from records.models import Record, TrailEntry
from records.trail import Seals, rewrite_payload, sealed_value
from records.verification import batches, unsealed_changes

Edit = Callable[[Any], dict[str, Any]]  # from a live row or a history row, to the values that it is to have


def _entries(model: type[Record], ids: list[int]) -> QuerySet[TrailEntry]:
    return TrailEntry.objects.filter(record_type=model._meta.label_lower, record_id__in=ids)


def _apply(edits: list[Edit], row: Any) -> dict[str, object]:
    """Gives the former values of what changed."""
    former: dict[str, object] = {}
    for edit in edits:
        for name, value in edit(row).items():
            if getattr(row, name) != value:
                former.setdefault(name, getattr(row, name))
                setattr(row, name, value)
    return former


class Redaction:
    """`scrub` takes the data out of a text. It is used on the labels and reasons of the records that are added."""

    def __init__(self, scrub: Callable[[str], str]) -> None:
        self.scrub = scrub
        self.edits = defaultdict[type[Record], dict[int, list[Edit]]](dict)
        self.fingerprints: dict[str, str] = {}
        self.changed: set[tuple[str, int]] = set()  # type and id

    def add(self, model: type[Record], ids: Iterable[int], edit: Edit = lambda row: {}) -> None:
        for pk in set(ids):
            self.edits[model].setdefault(pk, []).append(edit)

    def _redact(self, entry: TrailEntry, row: Any, edits: list[Edit]) -> None:
        payload, reason = json.loads(entry.payload), row.history_change_reason
        former = _apply([*edits, lambda row: {"history_change_reason": reason and self.scrub(reason)}], row)
        label = str(row.instance) if payload["label"] in former.values() else self.scrub(payload["label"])
        if not former and label == payload["label"]:
            return
        values = {name: getattr(row, name) for name in former}
        type(row)._default_manager.filter(pk=row.pk).update(**values)
        for name, value in values.items():
            payload["history" if name in payload["history"] else "values"][name] = sealed_value(value)
        payload |= {"label": label, "erased": sorted({*payload.get("erased", ()), *values})}
        self.fingerprints[str(entry.sequence)] = rewrite_payload(entry, payload)
        self.changed.add((entry.record_type, entry.record_id))

    def carry_out(self) -> None:
        """Inside the change that ends with `seal`. It refuses to touch what is forged, which it would make sound."""
        assert current_change()
        seals, text = Seals(), _("Erasing would hide an integrity warning: %(warning)s")
        groups = [(model, ids) for model, edits in self.edits.items() for ids in batches(sorted(edits))]
        for model, ids in groups:
            warnings = list(unsealed_changes(seals, model, _entries(model, ids)))
            refuse(Obstacle(text % {"warning": one}) for one in warnings[:5])
        for model, ids in groups:
            for record in list(model._default_manager.filter(pk__in=ids)):
                if _apply(self.edits[model][record.pk], record):
                    record.save()
        for model, ids in groups:
            for entry, row in sealed_rows(_entries(model, ids)):
                self._redact(entry, row, self.edits[model][entry.record_id])

    def seal(self, record: Record) -> None:
        """Saves the record that answers for it, whose own entries are never redacted."""
        assert getattr(record, "redacts_trail", False) and type(record) not in self.edits
        record.__dict__["_redacted"] = self.fingerprints
        record.save()
