"""Slips in the readings: the queries run again, and the edits that were made to the job."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

import numpy as np

from calibration.models import Job, Series
from calibration.services.queries import ReadingQuery
from calibration.services.reused_readings import place_of
from complaints.services.investigation.coefficients import labels
from complaints.services.investigation.values import Effect, Suspicion, Values, found, not_examined, ruled_out
from metrology.comparison.discrepancy import value_at
from metrology.comparison.inputs import Comparison, Step
from metrology.comparison.places import Place, with_series
from metrology.messages import message as _
from metrology.strengths import Strength
from records.evidence import Evidence, conforms, doubt, fact, finding
from records.queries import Query

KEY = "reading"
_OF_A_WHOLE_SERIES = ("gross-error", "residual", "out-of-line", "repeat-differs", "impossible-reading", "swapped")
_COPIES = ("copied-column", "series-twice", "series-of-another-job", "nominal-readings")
_LEAST_TO_COMPARE = 4  # readings in a series
_OF_THE_JOB = (
    "reference_1",
    "reference_2",
    "readout",
    "resistor",
    "lead_ohms",
    "item_unit",
    "reference_unit",
    "edition",
)


def _said(values: Values, query: Query) -> Iterator[Evidence]:
    yield finding(query.message, values.now.job)
    for answer in (one for one in values.dossier.content.queries if one.key == query.key):
        name = answer.answered_by or values.dossier.content.operator
        yield fact(_("Before the issue %(name)s answered: %(reason)s", name=name, reason=answer.reason))


def _alone(values: Values) -> tuple[Decimal, float] | None:
    """The one point that disagrees with another result while two or more agree, and by how much it stands out."""
    for witness in values.disputes:
        apart, rest = ([gap for gap in witness.gaps if gap.disagrees is wanted] for wanted in (True, False))
        if len(apart) == 1 and len(rest) >= 2:
            return apart[0].nominal, apart[0].size - float(np.median([gap.size for gap in rest]))
    return None


def _of_a_series(values: Values, place: Place) -> Effect | None:
    """Against another result if there is one, or else against the line through the other points."""
    if place.step not in (Step.POINT, Step.ZERO_INITIAL):
        return values.with_inputs(with_series(values.inputs, place, lambda series: None))
    errors = {point.nominal: point.error for point in values.result.points}
    none = dict.fromkeys(errors, 0.0)
    if alone := _alone(values):
        return Effect(none | {min(errors, key=lambda t: abs(t - alone[0])): alone[1]})
    others = {t: error for t, error in errors.items() if t != place.nominal}
    if len(others) < 2 or place.is_before_adjustment:
        return None
    line = np.polynomial.Polynomial.fit([float(t) for t in others], list(others.values()), 1)
    expected = value_at(others, place.nominal)
    size = errors[place.nominal] - (float(line(float(place.nominal))) if expected is None else expected)
    return Effect(none | {place.nominal: size})


def _swells_U(values: Values, effect: Effect | None) -> bool:
    pairs = zip(values.result.points, effect.result.points, strict=True) if effect and effect.result else ()
    return any(Decimal("1.2") * new.reported.U < old.reported.U for old, new in pairs)


def slips(values: Values) -> Suspicion:
    dossier, job = values.dossier, values.now.job
    queries = [one for one in dossier.queries if isinstance(one, ReadingQuery) and one.place]
    sheet = _("Compare the readings with the bench's sheet or the readout's file.")
    outliers = [line for one in queries if one.check == "outlier" for line in _said(values, one)]
    effect = values.with_inputs(dossier.without_slips) if outliers else None
    if values.is_material(effect) or _swells_U(values, effect):
        return found(KEY, outliers, effect)
    doubts: list[Evidence] = []
    for query in (one for one in queries if one.check in (*_OF_A_WHOLE_SERIES, *_COPIES)):
        assert query.place
        effect = _of_a_series(values, query.place)
        # An item may really be far out, or bend so. Only another result can tell.
        is_belied = values.complainant and not values.explains_most(effect) and not _swells_U(values, effect)
        is_items_own = query.check in ("gross-error", "repeat-differs") and not values.explains_most(effect)
        if query.check in _COPIES or not (is_belied or is_items_own):
            return found(KEY, _said(values, query), effect, sheet)
        doubts += (replace(one, standing=None) for one in _said(values, query))
    if (alone := _alone(values)) and not doubts:
        doubts.append(doubt(_("Only %(nominal)s °C disagrees, as if a whole series were wrong.", nominal=alone[0])))
    series = (*values.inputs.series, *values.inputs.before_adjustment)
    counts = [sum(text is not None for text in one.item) for one in series]
    if min(counts) < _LEAST_TO_COMPARE:
        doubts.append(doubt(_("A series has too few readings for a slip to stand out."), job))
    weighed = ("outlier", *_OF_A_WHOLE_SERIES, *_COPIES)
    others = [one for one in queries if one.strength is Strength.QUERIED and one.check not in weighed]
    if doubts or others:
        one = not_examined(KEY, sheet, *doubts, *(doubt(query.message, job) for query in others))
        return replace(one, is_circular=not doubts and all(query.check == "changed" for query in others))
    if outliers:
        return ruled_out(KEY, conforms(_("Leaving out the readings in doubt changes little."), job), *outliers)
    return ruled_out(KEY, conforms(_("The checks for slips find none in %(count)s series.", count=len(series)), job))


def _edits(values: Values) -> Iterator[tuple[Evidence, Comparison | None]]:
    """Of the readings and the set-up, each with the inputs as they were before it if those can be had."""
    job: Job | None = values.now.job
    day_of, inputs = values.now.laboratory.day_of, values.inputs
    while job:
        rows = list(Series.history.filter(job=job.pk).select_related("history_user").order_by("id", "history_id"))
        for before, row in pairwise(rows):
            old, new = ([one.instance.counted(name) for name in Series.COLUMNS] for one in (before, row))
            if before.id == row.id and old != new:
                text = _(
                    "%(name)s changed the readings at %(nominal)s °C on %(day)s: %(reason)s",
                    name=row.history_user or "?",
                    nominal=Decimal(row.nominal),
                    day=day_of(row.history_date),
                    reason=row.history_change_reason or "—",
                )
                was = {"item": old[2], "references": (*old[: len(inputs.references)], *old[3:] * bool(inputs.moisture))}
                place = place_of(job, row.instance)
                text = text.in_unit(row.instance.measurand.symbol) if job.measurand.is_of_moist_air else text
                yield fact(text, job), with_series(inputs, place, lambda one, was=was: replace(one, **was))  # type: ignore[misc]
        read_at = min((row.history_date for row in rows), default=None)
        for before, row in pairwise(job.history.select_related("history_user").order_by("history_id")):
            fields = [Job._meta.get_field(name) for name in _OF_THE_JOB]
            names = [f.name for f in fields if getattr(before, f.attname) not in (None, "", getattr(row, f.attname))]  # type: ignore[union-attr]
            if names and read_at and row.history_date >= read_at:
                text = _(
                    "After the readings, on %(day)s, %(name)s edited the job (%(fields)s): %(reason)s",
                    name=row.history_user or "?",
                    day=day_of(row.history_date),
                    fields=labels(Job, names),
                    reason=row.history_change_reason or "—",
                )
                item = replace(inputs.item, lead_ohms=float(before.lead_ohms or 0))
                yield fact(text, job), replace(inputs, item=item) if names == ["lead_ohms"] else None
        job = job.amends.job if job.amends and job != values.now.bench_job else None


def edits(values: Values) -> Suspicion:
    """Most edits put a slip right. One is a cause only if the result is better without it."""
    tried = [(evidence, values.with_inputs(inputs) if inputs else None) for evidence, inputs in _edits(values)]
    if not tried:
        text = _("The trail shows no edit of the readings, or of the set-up after them.")
        return ruled_out("edit", conforms(text, values.now.job))
    sheet = _("Compare the readings with the bench's sheet or the readout's file.")
    for evidence, effect in tried:
        if values.is_material(effect) and values.explains_most(effect):
            return found("edit", [evidence, finding(_("Without that edit the result comes right."))], effect, sheet)
    said = [evidence for evidence, _effect in tried]
    if all(effect and not values.is_material(effect) for _evidence, effect in tried):
        return ruled_out("edit", conforms(_("Without the edits the results are much the same.")), *said)
    if values.is_confirmed:
        return ruled_out("edit", conforms(_("The complainant's figures agree at every point.")), *said)
    return not_examined("edit", sheet, *said)
