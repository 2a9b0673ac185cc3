"""A job's readings, however they arrive."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import zip_longest

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from calibration.models import Job, JobPoint, Series
from calibration.models.job import READING
from calibration.services.bench import Bench
from calibration.services.calculation import calculate_if_ready
from metrology.comparison.inputs import Step
from records.access import Actor
from records.fields import clean_rows
from records.localisation import figure
from records.models import Attachment
from records.services.editing import Values, editing, require_reason, store

MOST_READINGS = 2000  # in one series
_NEAR_ZERO = Decimal("0.01")


@dataclass(frozen=True)
class Slot:
    """A series that the job has, or is expected to have."""

    point: JobPoint
    step: Step
    series: Series | None

    @property
    def is_required(self) -> bool:
        return self.step in (Step.POINT, Step.ZERO_INITIAL)

    def __str__(self) -> str:
        return str(Series(step=self.step.value, nominal=self.point.nominal))


def slots(bench: Bench) -> list[Slot]:
    """In the order of COOMET R/T/33: zero point, self-heating, the points rising, and the zero point again."""
    if not bench.points:
        return []
    points = {point.celsius: point for point in bench.points}
    present = {series.key: series for series in bench.series}
    zero = min(points, key=abs)
    keys = {(step, nominal) for step, nominal in present}
    for nominal in points:
        if not keys & {(Step.POINT, nominal), (Step.ZERO_INITIAL, nominal)}:
            keys.add((Step.ZERO_INITIAL if nominal == zero and abs(zero) <= _NEAR_ZERO else Step.POINT, nominal))
    extras = [Step.ZERO_FINAL] if bench.job.is_direct_reading else [Step.SELF_HEATING, Step.ZERO_FINAL]
    keys |= {(step, zero) for step in extras if all(step != key[0] for key in keys)}
    ordered = sorted(keys, key=lambda key: (list(Step).index(Step(key[0])), key[1]))
    return [Slot(points[nominal], Step(step), present.get((step, nominal))) for step, nominal in ordered]


def channel_labels(job: Job) -> dict[str, str]:
    """The job's columns of readings, by the field of a series that holds each."""
    references = {f"reference_{number}": reference.code for number, reference in enumerate(job.references, 1)}
    return references | {"item": job.item.code}


def _columns(job: Job, given: Values, place: str) -> dict[str, list[str | None]]:
    """Lists of one length, or empty where a column has nothing. A row without readings is dropped."""
    labels = channel_labels(job)
    for name in Series.CHANNELS:
        if name not in labels and any(given.get(name, ())):
            raise ValidationError(
                _("%(series)s has readings of a reference that the job does not use.") % {"series": place}
            )
    names = [*Series.CHANNELS, "times"]
    rows = [dict(zip(names, row, strict=True)) for row in zip_longest(*(given.get(name, ()) for name in names))]
    if len(rows) > MOST_READINGS:
        raise ValidationError(
            _("%(series)s has more than %(most)s readings.") % {"series": place, "most": MOST_READINGS}
        )
    try:
        readings = clean_rows(dict.fromkeys(Series.CHANNELS, READING), rows)
    except ValidationError as error:
        raise ValidationError([f"{place}. {problem}" for problem in error.messages]) from None
    kept = [row | cells for row, cells in zip(rows, readings, strict=True) if any(cells.values())]
    columns = {name: [row[name] or None for row in kept] for name in names}
    if kept and not any(columns["item"]):
        raise ValidationError(_("%(series)s has no reading of the item.") % {"series": place})
    return {name: column if any(column) else [] for name, column in columns.items()}


def _put(job: Job, given: Values, source: Attachment | None, reason: str) -> tuple[str, Decimal]:
    """Adds, replaces or removes one series, and returns its key."""
    new = Series(job=job, step=given.get("step", Step.POINT.value), nominal=given["nominal"])
    new.current_mA = given.get("current_mA") or ""
    new.clean_fields()
    points = {point.celsius: point.nominal for point in job.points.all()}
    if new.key[1] not in points:
        listed = "; ".join(map(figure, sorted(points)))
        text = _("%(nominal)s °C is not one of the job's points (%(points)s).")
        raise ValidationError(text % {"nominal": figure(new.nominal), "points": listed})
    values = _columns(job, given, str(new)) | {"current_mA": new.current_mA}
    old = next((series for series in job.series.all() if series.key == new.key), None)
    if old and all(getattr(old, name) == value for name, value in values.items()):
        return new.key
    if old:
        require_reason(reason)
    if values["item"]:
        series = old or new
        for name, value in (values | {"nominal": points[new.key[1]], "source": source}).items():
            setattr(series, name, value)
        store(series)
    elif old:
        old.delete()
    return new.key


def save_readings(
    user: Actor,
    record: Job,
    series: Sequence[Values],
    *,
    source: Attachment | None = None,
    version: int | None = None,
    reason: str = "",
) -> Job:
    """Each series takes the place of the one with its step and nominal temperature; an empty one removes it.

    Replacing readings needs a reason, and the old ones stay in the history. All are saved, or none.
    """
    with editing(user, record, version, reason) as job:
        keys = [_put(job, given, source, reason) for given in series]
        if len(set(keys)) < len(keys):
            raise ValidationError(_("Two series have the same step and nominal temperature."))
        job.save()  # a new version, so that a page showing the old readings is stale
        calculate_if_ready(user, job)
        return job
