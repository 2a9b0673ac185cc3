"""The queries on a job. Submission, approval and the vertical audit all use these checks."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from django.db.models import Q
from django.urls import reverse

from calibration.models import Certificate, Job, Series
from calibration.models.readings import AS_FOUND, AS_LEFT
from calibration.services.bench import Bench
from calibration.services.item_history import item_history
from metrology import slips
from metrology.comparison.inputs import Comparison, Step
from metrology.comparison.observations import ALLOWANCE_K
from metrology.comparison.places import ITEM_COLUMN, Place
from metrology.comparison.reading_checks import Doubt
from metrology.comparison.result_checks import EarlierResult, doubts
from metrology.comparison.results import Result
from metrology.messages import message as _
from metrology.rounding import round_to_place
from metrology.strengths import Strength
from records.memory import remembered
from records.queries import Queries, Query, with_answers

COLUMNS = ("item", "reference_1", "reference_2")  # by the number of a place's column
_OTHER_ITEMS_BITS = 16  # items in one bath move together, so more must coincide than within one job
_NEAR_IN_TIME = dt.timedelta(days=31)


@dataclass(frozen=True)
class ReadingQuery(Query):
    place: Place | None = None


def phase_of(job: Job, place: Place) -> str:
    return AS_LEFT if job.adjustment and not place.is_before_adjustment else AS_FOUND


def place_of(job: Job, series: Series) -> Place:
    return Place(Step(series.step), series.celsius, bool(job.adjustment) and series.phase == AS_FOUND)


def _at(job: Job, doubt: Doubt) -> ReadingQuery:
    url, place = job.url("edit"), doubt.place
    if place and (point := next((one for one in job.points.all() if one.celsius == place.nominal), None)):
        url = reverse("job-series", args=[job.pk, phase_of(job, place), point.pk, place.step.value])
        url += f"#row-{place.rows[0]}" if place.rows else ""
    elif not place:
        url = f"{job.get_absolute_url()}#readings"
    return ReadingQuery(doubt.check, doubt.strength, doubt.message, url, doubt.figures, place=place)


def _originals(job: Job) -> Iterator[Certificate]:
    while job.amends:
        yield job.amends
        job = job.amends.job


def _earlier(job: Job, issued: Certificate | None) -> list[EarlierResult]:
    def counts(record: object) -> bool:
        return not (isinstance(record, Certificate) and (record == job.amends or (issued and record.pk >= issued.pk)))

    history = (one for one in item_history(job.item) if one.day <= job.performed_on and counts(one.record))
    return [EarlierResult(one.day, one.points, one.as_found) for one in history]


def twins(job: Job, series: Sequence[Series]) -> Iterator[tuple[Series, Job]]:
    """For each other job that already had one of its series of the item's readings: that series, and the job."""
    telling = [one for one in series if slips.coincidence_bits(one.item) >= _OTHER_ITEMS_BITS]
    if not telling:
        return
    days = job.performed_on - _NEAR_IN_TIME, job.performed_on + _NEAR_IN_TIME
    jobs = Job.objects.filter(Q(item=job.item_id) | Q(performed_on__range=days), amends=None)
    jobs = jobs.exclude(state=Job.State.CANCELLED).exclude(pk__in=[job.pk, *(one.job_id for one in _originals(job))])
    same = Q(*(Q(item=one.item, pk__lt=one.pk) for one in telling), _connector=Q.OR)
    named = set()
    for other in Series.objects.filter(same, job__in=jobs).select_related("job__request_item"):
        if other.job_id not in named:
            named.add(other.job_id)
            yield next(one for one in telling if one.item == other.item), other.job


def is_related(job: Job, other: Job) -> bool:
    """By their item, run or request."""
    requests = {one.request_item.request_id if one.request_item else -one.pk for one in (job, other)}
    return job.item_id == other.item_id or (job.run_id or job.pk) == (other.run_id or other.pk) or len(requests) == 1


def used_twice(job: Job, series: Series, other: Job) -> Doubt:
    place = place_of(job, series)
    text = _(
        "At %(series)s the readings of %(name)s are those of job %(number)s, digit for digit.",
        series=place.words,
        name=job.item.code,
        number=other.number,
    )
    return Doubt("series-of-another-job", Strength.QUERIED, text, place.within(ITEM_COLUMN), series.item)


def _of_the_record(job: Job, result: Result | None) -> Iterator[Query]:
    procedure, item = job.procedure, job.item
    room = job.ambient_celsius, job.ambient_variation, job.humidity_percent, job.humidity_variation
    if job.ambient_celsius and not procedure.allows(*room[:2], "0", ""):
        text = _(
            "The room was at %(celsius)s °C; the procedure asks for %(lowest)s °C to %(highest)s °C.",
            lowest=Decimal(procedure.ambient_lowest),
            highest=Decimal(procedure.ambient_highest),
        )
        text = replace(text, numbers=text.numbers | {"celsius": _with_variation(*room[:2])})
        yield Query("room-temperature", Strength.DEVIATION, text, job.field_url("ambient_celsius"))
    if job.humidity_percent and not procedure.allows(procedure.ambient_lowest, "", *room[2:]):
        text = _(
            "The relative humidity was %(percent)s %%; the procedure allows %(highest)s %%.",
            highest=Decimal(procedure.humidity_highest),
        )
        text = replace(text, numbers=text.numbers | {"percent": _with_variation(*room[2:])})
        yield Query("room-humidity", Strength.DEVIATION, text, job.field_url("humidity_percent"))
    if job.humidity_percent and Decimal(job.humidity_percent) <= 1:
        text = _("A relative humidity of %(percent)s %% looks like a fraction.", percent=Decimal(job.humidity_percent))
        yield Query("humidity-fraction", Strength.QUERIED, text, job.field_url("humidity_percent"))
    if job.immersion_mm and item.length_mm and Decimal(job.immersion_mm) > Decimal(item.length_mm):
        text = _(
            "The immersion depth, %(depth)s mm, is more than the item's length, %(length)s mm.",
            depth=Decimal(job.immersion_mm),
            length=Decimal(item.length_mm),
        )
        yield Query("immersion", Strength.QUERIED, text, job.field_url("immersion_mm"))
    made_for = item.working_range
    for point in result.points if result else ():
        if (
            made_for
            and not float(made_for.lower) - ALLOWANCE_K
            <= point.reference_celsius
            <= float(made_for.upper) + ALLOWANCE_K
        ):
            text = _(
                "At %(nominal)s °C the temperature was %(celsius)s °C, which the item is not made for.",
                nominal=point.nominal,
                celsius=round_to_place(point.reference_celsius, -2),
            )
            yield Query("beyond-item", Strength.QUERIED, text, item.field_url("upper_celsius"))


def _with_variation(value: str, variation: str) -> str:
    return f"({value} ± {variation})" if variation else value


def raised(
    job: Job,
    series: Sequence[Series],
    inputs: Comparison | None,
    result: Result | None,
    issued: Certificate | None = None,
) -> Iterator[Query]:
    """Without their answers. With `issued`, on what that certificate rests on and what was known before it."""
    if inputs:
        found = doubts(inputs, result, _earlier(job, issued) if result else (), bool(job.adjustment))
        found += [used_twice(job, *twin) for twin in twins(job, series) if is_related(job, twin[1])]
        yield from (_at(job, doubt) for doubt in found)
    yield from _of_the_record(job, result)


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
