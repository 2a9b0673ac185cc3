"""Records as they stood earlier, from the history."""

import datetime as dt
from dataclasses import dataclass
from typing import Any, TypeVar

from django.db.models import Max

from records.models import Record, Signature, TrailEntry

R = TypeVar("R", bound=Record)


@dataclass(frozen=True)
class Past:
    """Up to an entry of the trail, whose order is exact; and, if given, before a moment too."""

    sequence: int | None = None
    before: dt.datetime | None = None

    @classmethod
    def when_made(cls, record: Record) -> "Past":
        own = TrailEntry.objects.filter(record_type=record._meta.label_lower, record_id=record.pk)
        return cls(own.order_by("sequence").values_list("sequence", flat=True).first() or 0)

    def versions(self, model: type[Record], **lookups: object) -> Any:
        """History rows, oldest first."""
        rows = model.history.filter(**lookups).order_by("history_id")
        if self.sequence is not None:
            entries = TrailEntry.objects.filter(record_type=model._meta.label_lower, record_id__in=rows.values("id"))
            last = entries.filter(sequence__lte=self.sequence).aggregate(last=Max("history_id"))["last"] or 0
            rows = rows.filter(history_id__lte=last)
        return rows.filter(history_date__lt=self.before) if self.before else rows

    def rows(self, model: type[R], **lookups: object) -> list[R]:
        """The lookups must be of fields that never change. A row's links lead to records as they stand now."""
        latest = {row.id: row for row in self.versions(model, **lookups)}
        return [row.instance for _id, row in sorted(latest.items()) if row.history_type != "-"]

    def of(self, record: R) -> R | None:
        return next(iter(self.rows(type(record), id=record.pk)), None)

    def authors(self, model: type[Record], **lookups: object) -> set[int]:
        """Everyone who had made or changed one of these records."""
        return set(self.versions(model, **lookups).exclude(history_user=None).values_list("history_user", flat=True))

    def signers(self, record: Record) -> set[int]:
        own = self.versions(Signature, subject_type=record._meta.label_lower, subject_id=record.pk)
        return set(own.values_list("signer", flat=True))


NOW = Past()
