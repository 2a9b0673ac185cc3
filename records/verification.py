"""Checks the trail, the history, the live rows and the stored files against one another."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from django.apps import apps
from django.db import DatabaseError, connection, transaction
from django.db.models import Exists, Max, OuterRef, QuerySet

from records.models import Attachment, Record, TrailEntry, Verification
from records.services.files import DamagedFile, read_file
from records.trail import Seals, altered_fields, witness_file, witness_folder

T = TypeVar("T")
_BATCH = 500


def batches(items: Iterable[T], size: int = _BATCH) -> Iterator[list[T]]:
    rest = iter(items)
    while batch := list(islice(rest, size)):
        yield batch


@contextmanager
def snapshot() -> Iterator[None]:
    """One unchanging view of the database that keeps no writer waiting."""
    if connection.in_atomic_block:
        yield
        return
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
                yield
        else:
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")


def _name(entry: TrailEntry, payload: dict[str, Any] | None = None) -> str:
    return f"{entry.record_type} {entry.record_id}" + (f" ({payload['label']})" if payload else "")


def _check_link(seals: Seals, entry: TrailEntry, sequence: int, seal: str) -> Iterator[str]:
    """`sequence` and `seal` are those of the entry before it."""
    payload = seals.payload(entry)
    if payload is None and str(entry.sequence) in seals.redacted:
        yield f"Trail entry {entry.sequence}, of {_name(entry)}, is not as an erasure left it."
    elif payload is None:
        yield f"Trail entry {entry.sequence}, of {_name(entry)}, was altered or made with another key."
    elif entry.sequence != sequence + 1:
        yield f"Trail entries {sequence + 1} to {entry.sequence - 1} were removed."
    elif entry.previous_seal != seal:
        yield f"Trail entry {entry.sequence} does not follow from the one before it."
    if payload and payload["found_altered"]:
        fields = ", ".join(payload["found_altered"])
        yield f"{_name(entry, payload)} had been altered before trail entry {entry.sequence}: {fields}."


def _check_chain(seals: Seals) -> Iterator[str]:
    sequence, seal = 0, ""
    for entry in TrailEntry.objects.order_by("sequence").iterator(_BATCH):
        yield from _check_link(seals, entry, sequence, seal)
        sequence, seal = entry.sequence, entry.seal


def _witnessed(path: Path, size: int) -> Iterator[tuple[int, str]]:
    with path.open("rb") as log:
        for line in log:
            size -= len(line)
            if size < 0:
                return
            if found := re.fullmatch(rb"(\d+) ([0-9a-f]{16})\r?\n", line):  # a full disk can tear a line
                yield int(found[1]), found[2].decode()


def _check_end(sizes: dict[Path, int]) -> Iterator[str]:
    first = TrailEntry.objects.order_by("sequence").first()
    if first is None:
        if sizes:
            yield "The trail is empty, but this installation has had one."
        return
    path = witness_file(first.seal)
    if path not in sizes:
        return
    for batch in batches(_witnessed(path, sizes[path])):
        seals = dict(TrailEntry.objects.filter(pk__in=[n for n, _seal in batch]).values_list("sequence", "seal"))
        for number, seal in batch:
            if not seals.get(number, "").startswith(seal):
                yield f"Trail entry {number} was committed, and has been removed or replaced."


def _check_history(seals: Seals, model: type[Record], entries: QuerySet[TrailEntry]) -> Iterator[str]:
    history = model.history.model._default_manager
    for batch in batches(entries.order_by("sequence").iterator(_BATCH)):
        rows = history.in_bulk([entry.history_id for entry in batch])
        for entry in batch:
            payload = seals.payload(entry)
            if entry.history_id not in rows:
                yield f"History row {entry.history_id} of {_name(entry, payload)} was removed."
            elif payload and (fields := altered_fields(rows[entry.history_id], payload)):
                yield f"History row {entry.history_id} of {_name(entry, payload)} was altered: {', '.join(fields)}."


def _check_insertions(model: type[Record], entries: QuerySet[TrailEntry]) -> Iterator[str]:
    unsealed = model.history.model._default_manager.filter(
        ~Exists(entries.filter(record_id=OuterRef("id"), history_id=OuterRef("history_id")))
    )
    for history_id, pk in unsealed.values_list("history_id", "id"):
        yield f"History row {history_id} of {model._meta.label_lower} {pk} was inserted."
    unsealed = model._default_manager.filter(~Exists(entries.filter(record_id=OuterRef("pk"))))
    for pk in unsealed.values_list("pk", flat=True):
        yield f"{model._meta.label_lower} {pk} was inserted."


def _check_live_rows(seals: Seals, model: type[Record], entries: QuerySet[TrailEntry]) -> Iterator[str]:
    latest = entries.values("record_id").annotate(last=Max("sequence")).values("last")
    for batch in batches(TrailEntry.objects.filter(pk__in=latest).iterator(_BATCH)):
        rows = model._default_manager.in_bulk([entry.record_id for entry in batch])
        for entry in batch:
            if (payload := seals.payload(entry)) is None:
                continue
            row = rows.get(entry.record_id)
            if payload["history"]["history_type"] == "-":
                if row:
                    yield f"{_name(entry, payload)} had been deleted, and was inserted again."
            elif row is None:
                yield f"{_name(entry, payload)} was removed."
            elif fields := altered_fields(row, payload):
                yield f"{_name(entry, payload)} was altered: {', '.join(fields)}."


def _check_files(attachments: QuerySet[Attachment]) -> Iterator[str]:
    for attachment in attachments.iterator(_BATCH):
        try:
            read_file(attachment)
        except DamagedFile:
            yield (
                f"The file “{attachment.name}” of {attachment.subject_type} {attachment.subject_id} "
                f"({attachment.path}) was altered or removed."
            )


def findings() -> Iterator[str]:
    """A sentence for each thing that is not as it was sealed. Safe to run while people work."""
    # Measured before the snapshot, so that whatever it vouches for is inside the snapshot.
    witnessed = {path: path.stat().st_size for path in witness_folder().glob("*.log")}
    with snapshot():
        seals = Seals()
        yield from _check_chain(seals)
        yield from _check_end(witnessed)
        for model in apps.get_models():
            if issubclass(model, Record):
                entries = TrailEntry.objects.filter(record_type=model._meta.label_lower)
                yield from _check_history(seals, model, entries)
                yield from _check_insertions(model, entries)
                yield from _check_live_rows(seals, model, entries)
        yield from _check_files(Attachment.objects.all())


def findings_among(entries: QuerySet[TrailEntry]) -> Iterator[str]:
    """The same for some records alone: `entries` are all of theirs. It cannot show a row that was inserted."""
    own, seals = list(entries), Seals()
    around = {place for entry in own for place in (entry.sequence - 1, entry.sequence + 1)}
    neighbours = TrailEntry.objects.only("seal", "previous_seal").in_bulk(around)
    last = TrailEntry.objects.aggregate(last=Max("sequence"))["last"]
    for entry in own:
        before, after = neighbours.get(entry.sequence - 1), neighbours.get(entry.sequence + 1)
        yield from _check_link(seals, entry, entry.sequence - 1, before.seal if before else "")
        if entry.sequence < last and not (after and after.previous_seal == entry.seal):
            yield f"The entry after trail entry {entry.sequence} was altered or removed."
    for label in sorted({entry.record_type for entry in own}):
        for check in (_check_history, _check_live_rows):
            yield from check(seals, apps.get_model(label), entries.filter(record_type=label))
    files = entries.filter(record_type=Attachment._meta.label_lower).values("record_id")
    yield from _check_files(Attachment.objects.filter(pk__in=files))


def unsealed_changes(seals: Seals, model: type[Record], entries: QuerySet[TrailEntry]) -> Iterator[str]:
    """The findings that would vanish if these entries, which are all of their records', were sealed anew."""
    for entry in entries.iterator(_BATCH):
        if seals.payload(entry) is None:
            yield from _check_link(seals, entry, entry.sequence - 1, entry.previous_seal)
    yield from _check_history(seals, model, entries)
    yield from _check_live_rows(seals, model, entries)


def verify(say: Callable[[str], object] = str) -> Verification:
    """Checks everything, and notes the outcome outside the trail, which may be broken or under another key."""
    outcome = Verification(entries=TrailEntry.objects.count())
    for finding in findings():
        say(finding)
        outcome.findings += 1
        outcome.first_findings += f"{finding}\n" * (outcome.findings <= 20)
    with suppress(DatabaseError):  # a read-only copy can be verified too
        outcome.save()
    return outcome
