"""An import is previewed, and then carried out whole or not at all. Rows already on record change nothing."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from itertools import islice

import msgspec
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import translation
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.models import Calibration
from lims.models import DataImport, Outcome
from lims.moving_in.layouts import LAYOUTS
from lims.moving_in.sheet import Candidate, Sheet
from metrology.messages import InputError
from records.access import Actor
from records.changes import change
from records.errors import Obstacle
from records.fields import columns_of
from records.localisation import sentences, validating
from records.models import Record, Work
from records.services.editing import Values, assign, editing, store
from records.services.files import keep_file, read_file
from records.services.steps import Step
from records.services.work import Progress, WorkKind
from tabular.lists import UnknownHeadings
from tabular.workbooks import ChosenSheet, WhichSheet, chosen_sheet
from ui.display import field_text

PREVIEW, IMPORT = WorkKind("lims.preview_import"), WorkKind("lims.import")
_QUESTIONS = (WhichSheet, UnknownHeadings)
MOST_RECORDS = 1000  # other writers wait while they are saved


def work_of(record: DataImport) -> Work | None:
    return Work.of(record).last()


def save_import(
    user: Actor, record: DataImport, values: Values, *, version: int | None = None, reason: str = ""
) -> DataImport:
    """`table` is an upload. Afterwards only `dates`, `sheet` and `columns` can be given.

    With `may_ask`, a file whose sheet or headings need a person is kept, and the preview asks.
    """
    with editing(user, record, version, reason) as own:
        assign(own, {name: values[name] for name in ("dates", "sheet", "columns") if name in values})
        if not own._state.adding:
            _check_columns(own)
            store(own)
        else:
            upload = values["table"]
            assign(own, {"contents": values.get("contents", "")})
            own.language, own.sheet = translation.get_language() or "en", chosen_sheet(upload.content)
            store(own)
            _check_columns(own)
            with validating(upload.field), suppress(*_QUESTIONS if values.get("may_ask") else ()):
                LAYOUTS[own.contents].sheet(upload.content, own.dates, own.columns)
            own.source = keep_file(user, own, upload.name, upload.content, "import")
            own.save()
        PREVIEW.enqueue(user, own)
        return own


def _check_columns(record: DataImport) -> None:
    layout, keys = LAYOUTS[record.contents], [key for key in record.columns.values() if key]
    if unknown := [key for key in keys if key not in layout.fields]:
        text = gettext("“%(text)s” is none of: %(names)s.") % {
            "text": unknown[0][:40],
            "names": "; ".join(layout.fields),
        }
        raise ValidationError({"columns": text})
    if twice := [key for key in keys if keys.count(key) > 1]:
        raise ValidationError(
            {"columns": gettext("Two columns are given as “%(name)s”.") % {"name": layout.label(twice[0])}}
        )


def content_of(record: DataImport) -> bytes:
    assert record.source
    return ChosenSheet.of(read_file(record.source), record.sheet)


def _cells(record: Record, one: Candidate) -> dict[str, object]:
    """What the record now holds in each column that the row fills."""
    own = {name: getattr(record, name) for name in one.values if name != "details"}
    return own | {name: vars(record)["details"].get(name, "") for name in one.values.get("details", ())}


def _judge(sheet: Sheet, one: Candidate, rows: dict[Hashable, int]) -> Outcome:
    """By the record's own rules, without saving it."""
    record = one.record
    if record and not one.problems and rows.setdefault(one.key, one.row) != one.row:
        one.problems.append(gettext("Row %(row)s is the same record.") % {"row": rows[one.key]})
    if record is None or one.problems:
        return Outcome(one.row, one.label, "error", tuple(one.problems))
    columns, before = columns_of(record), _cells(record, one)
    try:
        assign(record, one.values)
        record.clean_fields()
        record.full_clean()
    except ValidationError as error:
        for name, texts in error.message_dict.items():
            if name in sheet.fields:
                sheet.fault(one, name, " ".join(texts))
            else:
                label = columns[name].verbose_name if name in columns else ""
                one.problems += [f"{capfirst(label)}: {text}" if label else text for text in texts]
        return Outcome(one.row, one.label, "error", tuple(one.problems))
    if record._state.adding:
        return Outcome(one.row, one.label, "new", tuple(one.notes))
    notes = []
    for name, new in _cells(record, one).items():
        if new != (old := before[name]):
            column = columns[name]
            change_text = (
                "" if isinstance(new, list) else f": {field_text(column, old) or '—'} → {field_text(column, new)}"
            )
            notes.append(f"{capfirst(column.verbose_name)}{change_text}")
    if notes and isinstance(record, Calibration) and record.state != Calibration.State.ENTERED:
        text = gettext("This calibration has been confirmed or rejected as it stands. Edit it on its own page.")
        return Outcome(one.row, one.label, "error", (text, *notes))
    return Outcome(one.row, one.label, "changed" if notes else "unchanged", (*notes, *one.notes))


def _judged(record: DataImport, progress: Progress) -> Iterator[tuple[Candidate | None, Outcome]]:
    layout = LAYOUTS[record.contents]
    try:
        sheet = layout.sheet(content_of(record), record.dates, record.columns)
        candidates = list(islice(layout.candidates(sheet), MOST_RECORDS + 1))
        if len(candidates) > MOST_RECORDS:
            raise ValidationError(gettext("A file holds at most %(most)s records. Split it.") % {"most": MOST_RECORDS})
    except InputError as error:
        action = "question" if isinstance(error, _QUESTIONS) else "error"
        yield None, Outcome(0, str(record), action, tuple(sentences(error.messages)))
        return
    except ValidationError as error:
        action = "question" if "dates" in getattr(error, "error_dict", ()) else "error"
        yield None, Outcome(0, str(record), action, tuple(error.messages))
        return
    if unused := sheet.listing.unused:
        yield (
            None,
            Outcome(
                0,
                str(record),
                "note",
                (gettext("These columns are not used: %(names)s.") % {"names": ", ".join(unused)},),
            ),
        )
    rows: dict[Hashable, int] = {}
    for count, one in enumerate(candidates):
        if not count % 100:
            progress(90 * count // len(candidates))
        yield one, _judge(sheet, one, rows)


def _keep(record: DataImport, outcomes: list[Outcome]) -> None:
    record.outcomes_data = msgspec.to_builtins(outcomes)
    record.save()


def preview(record: DataImport, user: Actor | None, progress: Progress) -> None:
    with translation.override(record.language):
        outcomes = [outcome for _one, outcome in _judged(record, progress)]
    with change(user):
        record.refresh_from_db()
        if record.state == DataImport.State.PREVIEW:
            _keep(record, outcomes)


def carry_out(record: DataImport, user: Actor | None, progress: Progress) -> None:
    """Only as previewed. If the records have moved since, there is a new preview instead."""
    assert user
    with translation.override(record.language), change(user):
        record = DataImport.objects.get(pk=record.pk)
        if record.state == DataImport.State.IMPORTED:
            return
        judged = list(_judged(record, lambda percent: None))
        outcomes = [outcome for _one, outcome in judged]
        if outcomes != [outcome for outcome in record.outcomes if outcome.action != "stale"]:
            text = gettext("The records changed after the preview, so nothing was imported. This is the new preview.")
            return _keep(record, [Outcome(0, str(record), "stale", (text,)), *outcomes])
        reason = gettext("Imported from %(name)s.") % {"name": record}
        for one, outcome in judged:
            if one and one.record and outcome.action in ("new", "changed"):
                LAYOUTS[record.contents].save(user, one.record, one.values, reason=reason)
        record.finish()
        _keep(record, outcomes)


def _is_ready(record: DataImport) -> bool:
    work = work_of(record)
    return record.state == DataImport.State.PREVIEW and not (work and work.is_pending)


def _obstacles(user: Actor, record: DataImport) -> Iterator[Obstacle]:
    actions = {outcome.action for outcome in record.outcomes}
    if "question" in actions:
        yield Obstacle(gettext("Choose the sheet, the columns or the order of the dates."), record.url("edit"))
    elif "error" in actions or not actions:
        yield Obstacle(
            gettext("The file has errors, so none of it is imported. Correct it, and upload it again."),
            reverse("dataimport-add"),
        )
    elif not actions & {"new", "changed"}:
        yield Obstacle(gettext("Everything in the file is already on record."))


def _start(user: Actor, record: DataImport) -> None:
    IMPORT.enqueue(user, record)


carry = Step[DataImport](
    name="import",
    label=_("Import"),
    done=_("The import has started."),
    roles=DataImport.writers,
    offered=_is_ready,
    obstacles=_obstacles,
    effect=_start,
    is_main=True,
)
