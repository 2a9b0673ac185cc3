"""Readings that another job already had."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence

from django.db.models import Q

from calibration.models import Job, Series
from calibration.models.readings import AS_FOUND
from metrology.comparison.inputs import Step
from metrology.comparison.places import ITEM_COLUMN, Place
from metrology.comparison.reading_checks import Doubt
from metrology.messages import message as _
from metrology.slips import coincidence_bits
from metrology.strengths import Strength

_TELLING_BITS = 16  # items in one bath move together, so more must coincide than within one job
_NEAR_IN_TIME = dt.timedelta(days=31)


def place_of(job: Job, series: Series) -> Place:
    return Place(Step(series.step), series.celsius, bool(job.adjustment) and series.phase == AS_FOUND)


def _originals(job: Job) -> Iterator[int]:
    while job.amends:
        job = job.amends.job
        yield job.pk


def _is_related(job: Job, other: Job) -> bool:
    """By their item, run or request."""
    requests = {one.request_item.request_id if one.request_item else -one.pk for one in (job, other)}
    return (
        job.item_id == other.item_id
        or (job.shared_run_id or -job.pk) == (other.shared_run_id or -other.pk)
        or len(requests) == 1
    )


def _twins(job: Job, series: Sequence[Series]) -> dict[Job, list[tuple[Series, Series]]]:
    """By job: its own series, each with an earlier one that has a telling column the same."""
    telling = [
        (one, name)
        for one in series
        for name in ("item", "reference_1")
        if coincidence_bits(getattr(one, name)) >= _TELLING_BITS
    ]
    days = job.performed_on - _NEAR_IN_TIME, job.performed_on + _NEAR_IN_TIME
    jobs = Job.objects.filter(Q(item=job.item_id) | Q(performed_on__range=days), amends=None)
    jobs = jobs.exclude(state=Job.State.CANCELLED).exclude(pk__in=[job.pk, *_originals(job)])
    same = Q(*(Q((name, getattr(one, name)), pk__lt=one.pk) for one, name in telling), _connector=Q.OR)
    found = defaultdict(list)
    for other in Series.objects.filter(same, job__in=jobs).select_related("job__request_item") if telling else ():
        found[other.job].append((next(one for one, n in telling if getattr(one, n) == getattr(other, n)), other))
    return found


def _doubt(job: Job, series: Series, column: int, other: Job) -> Doubt:
    place = place_of(job, series)
    text = _(
        "At %(series)s the readings of %(name)s are those of job %(number)s, digit for digit.",
        series=place.words,
        name=[job.item, *job.references][column].code,
        number=other.number,
    )
    figures = [series.item, series.reference_1]
    return Doubt("series-of-another-job", Strength.QUERIED, job.measurand.about(text), place.within(column), figures)


def reuses(job: Job, series: Sequence[Series]) -> Iterator[tuple[Doubt, bool]]:
    """With each, whether it is a query. The references' readings are rightly shared by one day's work."""
    for other, pairs in _twins(job, series).items():
        alike = [own for own, theirs in pairs if own.item == theirs.item]
        telling = [own for own in alike if coincidence_bits(own.item) >= _TELLING_BITS]
        is_fine = not job.is_direct_reading or float(job.item.resolution) < 0.1
        shared = [own for own, theirs in pairs if job.references and own.reference_1 == theirs.reference_1 != []]
        is_another_day = other.last_day < job.performed_on or job.last_day < other.performed_on
        if shared and (is_another_day or other.item_id == job.item_id):
            yield _doubt(job, shared[0], 1, other), True
        elif telling or (is_fine and len(alike) == len(pairs) >= 3):
            yield _doubt(job, (telling or alike)[0], ITEM_COLUMN, other), _is_related(job, other)
