"""The queries on a job. Submission, approval and the vertical audit all use these checks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from django.urls import reverse

from calibration.models import Certificate, Job, Series
from calibration.models.readings import AS_FOUND, AS_LEFT
from calibration.services.bench import Bench
from calibration.services.item_history import history_by_channel
from calibration.services.readings import slots
from calibration.services.record_checks import record_queries
from calibration.services.reused_readings import place_of, reuses
from metrology.comparison.inputs import Comparison, Step
from metrology.comparison.places import ITEM_COLUMN, Place
from metrology.comparison.reading_checks import Doubt
from metrology.comparison.result_checks import EarlierResult, doubts
from metrology.comparison.results import Result
from metrology.strengths import Strength
from records.memory import remembered
from records.queries import Queries, Query, with_answers

COLUMNS = ("item", "reference_1", "reference_2")  # by the number of a place's column


@dataclass(frozen=True)
class ReadingQuery(Query):
    place: Place | None = None


def phase_of(job: Job, place: Place) -> str:
    return AS_LEFT if job.adjustment and not place.is_before_adjustment else AS_FOUND


def _at(job: Job, doubt: Doubt) -> ReadingQuery:
    url, place = job.url("edit"), doubt.place
    if place and place.step is Step.AIR:
        own = (slot for slot in slots(Bench(job)) if slot.series and place_of(job, slot.series) == place.series)
        url = next((slot.url for slot in own), url)
    elif place and (point := next((one for one in job.points.all() if one.celsius == place.nominal), None)):
        url = reverse("job-series", args=[job.pk, phase_of(job, place), point.pk, place.step.value])
        url += f"#row-{place.rows[0]}" if place.rows else ""
        if doubt.check == "resolution" and place.column == ITEM_COLUMN and job.is_direct_reading:
            url = job.item.field_url(
                "temperature_resolution" if place.channel and job.kind.own_channels else "resolution"
            )
    elif not place:
        url = f"{job.get_absolute_url()}#readings"
    return ReadingQuery(doubt.check, doubt.strength, doubt.message, url, doubt.figures, place=place)


def _earlier(job: Job, issued: Certificate | None) -> list[EarlierResult]:
    def counts(record: object) -> bool:
        return not (isinstance(record, Certificate) and (record == job.amends or (issued and record.pk >= issued.pk)))

    history = (one for one in history_by_channel(job.item) if one.day <= job.performed_on and counts(one.record))
    return [EarlierResult(one.day, one.points, one.as_found, one.channel) for one in history]


def raised(
    job: Job,
    series: Sequence[Series],
    inputs: Comparison | None,
    result: Result | None,
    issued: Certificate | None = None,
) -> Iterator[Query]:
    """Without their answers. With `issued`, on what that certificate rests on and what was known before it."""
    found = _raised(job, series, inputs, result, issued)
    if not job.measurand.is_of_moist_air:
        return found
    return (replace(query, message=query.message.in_unit("°C")) for query in found)  # what has no other unit


def _raised(
    job: Job, series: Sequence[Series], inputs: Comparison | None, result: Result | None, issued: Certificate | None
) -> Iterator[Query]:
    if inputs:
        found = doubts(inputs, result, _earlier(job, issued) if result else (), bool(job.adjustment))
        found += [doubt for doubt, is_certain in reuses(job, series) if is_certain]
        yield from (_at(job, doubt) for doubt in found)
    yield from record_queries(job, series, result)


def _with_standing_reasons(job: Job, queries: Iterator[Query]) -> Iterator[Query]:
    """A replacement keeps its original's answers, and `departures` is the reason for every deviation."""
    before = {one.key: one for one in job.amends.content.queries if one.answered_by} if job.amends else {}
    for query in queries:
        if answered := before.get(query.key):
            yield replace(query, reason=answered.reason, answered_by=answered.answered_by)
        else:
            yield replace(query, reason=job.departures) if query.strength is Strength.DEVIATION else query


def _on(bench: Bench) -> list[Query]:
    job, calculation = bench.job, bench.calculation
    inputs = calculation.inputs if calculation else None if bench.blockers or not bench.series else bench.inputs
    result = calculation.result if calculation else None
    return list(_with_standing_reasons(job, raised(job, bench.series, inputs, result)))


def queries_on(bench: Bench) -> list[Query]:
    """Of a job at the bench or in review, with their answers."""
    return with_answers(bench.job, remembered(("queries", bench.job.pk), lambda: _on(bench)))


def _find(job: Job) -> list[Query]:
    if job.state in (Job.State.OPEN, Job.State.IN_REVIEW):
        return remembered(("queries", job.pk), lambda: _on(Bench(job)))
    certificate = job.certificates.first()
    kept = certificate.content.queries if certificate else ()
    return [Query(one.check, one.strength, one.message, reason=one.reason, answered_by=one.answered_by) for one in kept]


QUERIES = Queries[Job](find=_find, roles=Job.writers, takes_answers=lambda job: job.state == Job.State.OPEN)
