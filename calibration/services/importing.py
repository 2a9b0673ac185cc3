"""Readings from a file or a paste: one row for each reading, with the point that it belongs to."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from calibration.models import Job, Series
from calibration.models.job import READING
from calibration.services.bench import ITEM, Bench
from calibration.services.readings import channel_labels, save_readings, slots
from metrology.comparison.inputs import Step, Unit
from metrology.messages import InputError
from records.access import Actor
from records.fields import cell_error
from records.localisation import as_typed, figure, sentences
from records.models import Attachment
from records.services.editing import editing
from records.services.files import keep_file
from tabular.table import Column, Table, plain, read_table

PURPOSE = "readings"
PASTED = "pasted.txt"  # the name under which a pasted table is kept

_HEADINGS = {
    "step": ["step", "stage", "paso", "etapa", "fase"],
    "nominal": ["nominal", "nominal temperature", "set point", "point", "punto", "temperatura nominal", "consigna"],
    "current_mA": ["current_mA", "current", "corriente", "corriente_mA", "intensidad"],
    "times": ["time", "date time", "timestamp", "hora", "fecha y hora", "fecha hora", "tiempo"],
    "reference_1": [
        "reference 1",
        "reference",
        "ref 1",
        "ref",
        "standard",
        "patrón 1",
        "patrón",
        "referencia 1",
        "referencia",
    ],
    "reference_2": ["reference 2", "ref 2", "patrón 2", "referencia 2"],
    "item": [ITEM, "DUT", "UUT", "EUT", "indication", "indicación", "objeto", "mensurando"],
}
_STEPS = {
    plain(word): step
    for step, words in {
        Step.POINT: ["", "point", "punto"],
        Step.ZERO_INITIAL: ["zero-initial", "first zero point", "cero inicial", "primer punto cero"],
        Step.SELF_HEATING: ["self-heating", "autocalentamiento"],
        Step.ZERO_FINAL: ["zero-final", "repeated at the end", "cero final", "repetido al final"],
    }.items()
    for word in words
}
# Units that a heading may name, by the one meaning that each has here.
_UNITS = {
    **dict.fromkeys(["ratio", "ω/ω", "ohm/ohm"], Unit.RATIO.symbol),
    **dict.fromkeys(["ω", "ohm", "ohms", "ohmios"], Unit.OHM.symbol),
    **dict.fromkeys(["°c", "ºc", "c", "degc"], Unit.CELSIUS.symbol),
    **{unit.casefold(): unit for unit in ["°F", "ºF", "F", "K", "mK", "kΩ", "mΩ", "mA", "A", "µA", "uA", "V", "mV"]},
}


class UnknownColumns(ValidationError):
    """The table can be read, but a person must say which column is which."""


def read(content: bytes) -> Table:
    try:
        return read_table(content)
    except InputError as error:
        raise ValidationError(sentences(error)) from None


def column_labels(job: Job) -> dict[str, str]:
    others = {"step": _("Step"), "current_mA": _("Measuring current"), "times": _("Time")}
    return {"nominal": _("Nominal temperature"), **channel_labels(job), **others}


def recognise(job: Job, table: Table) -> dict[str, Column]:
    """An instrument's own code or serial number counts before a general heading."""
    instruments = dict(zip(channel_labels(job), [*job.references, job.item], strict=True))
    own = {name: table.find(instrument.code, instrument.serial_number) for name, instrument in instruments.items()}
    taken = [column for columns in own.values() for column in columns]
    found = {}
    for name in column_labels(job):
        matches = own.get(name) or [column for column in table.find(*_HEADINGS[name]) if column not in taken]
        if len(matches) > 1:
            raise UnknownColumns(_("Several columns could be “%(name)s”.") % {"name": column_labels(job)[name]})
        if matches:
            found[name] = matches[0]
    return found


def _choose(job: Job, table: Table, chosen: Mapping[str, str] | None) -> dict[str, Column]:
    labels = column_labels(job)
    if chosen is None:
        columns = recognise(job, table)
    else:
        by_heading = {f"#{c.index + 1}": c for c in table.columns} | {c.heading: c for c in table.columns}
        if unknown := [heading for name, heading in chosen.items() if name not in labels or heading not in by_heading]:
            raise UnknownColumns(_("The job or the table has no column “%(name)s”.") % {"name": unknown[0]})
        columns = {name: by_heading[heading] for name, heading in chosen.items()}
    needed = ["nominal", *(channel_labels(job) if Bench(job).compared_points and chosen is None else ["item"])]
    if missing := [labels[name] for name in needed if name not in columns]:
        headings = ", ".join(column.heading for column in table.columns[:20])
        text = _("No column was recognised for: %(names)s. The table's columns are: %(headings)s.")
        raise UnknownColumns(text % {"names": ", ".join(missing), "headings": headings})
    if len(set(columns.values())) < len(columns):
        raise UnknownColumns(_("One column cannot stand for two things."))
    return columns


def _check_units(job: Job, columns: Mapping[str, Column]) -> None:
    expected = dict.fromkeys(["reference_1", "reference_2"], Unit(job.reference_unit).symbol)
    expected |= {"item": Unit(job.item_unit).symbol, "nominal": "°C", "current_mA": "mA"}
    for name, column in columns.items():
        if name in expected and _UNITS.get(column.unit.casefold(), expected[name]) != expected[name]:
            text = _("The column “%(column)s” is not in %(unit)s, which the job expects.")
            raise ValidationError(text % {"column": column.heading, "unit": expected[name]})


def _rows(job: Job, table: Table, columns: Mapping[str, Column]) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each row's number in the file and its checked cells."""
    try:
        cells: dict[str, Any] = {
            name: table.texts(column) if name in ("step", "times") else table.numbers(column)
            for name, column in columns.items()
        }
    except InputError as error:
        raise ValidationError(sentences(error)) from None
    points = {point.celsius for point in job.points.all()}
    for at, (number, _texts) in enumerate(table.rows):
        row = {name: values[at] for name, values in cells.items()}
        if not any(row.get(name) for name in Series.CHANNELS):
            continue
        problems = {}
        for name in row.keys() & Series.CHANNELS:
            try:
                READING.clean(row[name], None)
            except ValidationError as error:
                problems[name] = error.messages[0]
        if plain(row.get("step", "")) not in _STEPS:
            text = _("“%(text)s” is none of the steps %(steps)s.")
            problems["step"] = text % {"text": row["step"][:40], "steps": ", ".join(Step)}
        if row["nominal"] is None:
            problems["nominal"] = _("This field is required.")
        elif Decimal(row["nominal"]) not in points:
            text = _("%(nominal)s °C is not one of the job's points (%(points)s).")
            listed = "; ".join(map(figure, sorted(points)))
            problems["nominal"] = text % {"nominal": figure(row["nominal"]), "points": listed}
        if problems:
            raise ValidationError([cell_error(number, columns[name].heading, text) for name, text in problems.items()])
        yield number, row


def _series(job: Job, table: Table, columns: Mapping[str, Column]) -> list[dict[str, Any]]:
    found: dict[tuple[Step, Decimal], dict[str, Any]] = {}
    previous = None
    for number, row in _rows(job, table, columns):
        key = _STEPS[plain(row.get("step", ""))], Decimal(row["nominal"])
        current = row.get("current_mA") or ""
        place = {"row": number, "nominal": figure(row["nominal"])}
        # Averaging a repeated point into the first would hide the very change that it was repeated to show.
        if key in found and key != previous:
            text = _(
                "Row %(row)s returns to %(nominal)s °C. In a column “step”, mark a repeat at the end as zero-final."
            )
            raise ValidationError(text % place)
        series = found.setdefault(key, {"step": key[0].value, "nominal": row["nominal"], "current_mA": current})
        if (
            current
            and series["current_mA"]
            and abs(float(current) - float(series["current_mA"])) > 0.05 * float(current)
        ):
            text = _("Row %(row)s changes the current at %(nominal)s °C. In a column “step”, mark it as self-heating.")
            raise ValidationError(text % place)
        for name in row.keys() & {*Series.CHANNELS, "times"}:
            series.setdefault(name, []).append(row[name])
        previous = key
    if not found:
        raise ValidationError(_("The table has no readings."))
    return list(found.values())


def keep_upload(user: Actor, record: Job, name: str, content: bytes) -> Attachment:
    with editing(user, record) as job:
        return keep_file(user, job, name, content, PURPOSE)


def import_readings(
    user: Actor,
    record: Job,
    name: str,
    content: bytes,
    *,
    columns: Mapping[str, str] | None = None,
    kept: Attachment | None = None,
    version: int | None = None,
    reason: str = "",
) -> Job:
    """`columns` gives a heading, or `#3`, for each of `column_labels`. `kept` is the file if it is already stored."""
    table = read(content)
    with editing(user, record, version, reason) as job:
        chosen = _choose(job, table, columns)
        _check_units(job, chosen)
        series = _series(job, table, chosen)
        source = kept or keep_upload(user, job, name, content)
        return save_readings(user, job, series, source=source, reason=reason)


def template_rows(job: Job) -> Iterator[list[str]]:
    """A table to fill in at the bench: ten rows for each series."""
    units = [job.reference_unit] * len(job.references) + [job.item_unit]
    names = [reference.code for reference in job.references] + [ITEM]
    channels = [f"{name} ({Unit(unit).symbol})" for name, unit in zip(names, units, strict=True)]
    yield ["step", "nominal (°C)", *channels]
    for slot in slots(Bench(job)):
        yield from [[slot.step.value, as_typed(slot.point.nominal), *[""] * len(channels)]] * 10
