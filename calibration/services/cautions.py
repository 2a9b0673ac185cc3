"""What does not stop a job, and yet should be seen by whoever submits, approves or audits it."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from django.db.models import Q

from calibration.documents import unprintable_in
from calibration.models import Certificate, Job, Series, Trip
from calibration.services.bench import Bench
from calibration.services.certificates import content_of
from calibration.services.personnel import about_the_people
from calibration.services.reused_readings import reuses
from calibration.services.rooms.conditions import about_the_room
from calibration.services.supervision import answerable_for
from instruments.models import Instrument
from laboratory.models import Act, Laboratory
from laboratory.services.authorisations import is_authorised
from metrology.messages import Message
from metrology.messages import message as _


def _days(series: Sequence[Series]) -> Iterator[dt.date]:
    for text in {time[:10] for one in series for time in one.times if time}:
        with suppress(ValueError):  # a time of day, or whatever was typed
            yield dt.date.fromisoformat(text)


def _set_up(job: Job) -> tuple[object, ...]:
    media = sorted(job.points.values_list("nominal", "medium"))
    return job.performed_on, media, *(job.serializable_value(name) for name in Job.EQUIPMENT_KINDS)


def _readings(series: Sequence[Series]) -> set[object]:
    return {(one.step, one.celsius, tuple(one.item)) for one in series}


def about_the_readings(job: Job, series: Sequence[Series]) -> Iterator[Message]:
    if outside := sorted(day for day in _days(series) if not job.performed_on <= day <= job.last_day):
        yield _("Readings are dated %(day)s, which is not a day of this calibration.", day=outside[0])
    yield from islice((doubt.message for doubt, is_queried in reuses(job, series) if not is_queried), 1)
    if job.amends:
        before = job.amends.job
        if _set_up(job) != _set_up(before) and _readings(series) & _readings(list(before.series.all())):
            yield _("It has readings of %(number)s, with another date or other equipment.", number=job.amends)
    elif files := {one.source.sha256 for one in series if one.source and one.source_id}:
        earlier = Certificate.objects.filter(item=job.item_id, job__series__source__sha256__in=files)
        if other := earlier.filter(job__lt=job.pk, job__amends=None).only("number").first():
            yield _("The same file of readings is behind certificate %(number)s.", number=other)


def about_who_entered(job: Job, series: Sequence[Series]) -> Iterator[Message]:
    people = {one.entered_by for one in series if one.entered_by}
    for person in sorted(people, key=str):
        days = {
            job.performed_on,
            *(Laboratory.current().day_of(s.created_at) for s in series if s.entered_by == person),
        }
        covering = answerable_for(job) if person == job.operator else person
        if not any(is_authorised(covering, Act.CALIBRATE, day, job.procedure.code) for day in days):
            yield _("%(name)s entered readings without an authorisation to calibrate.", name=person.name)
    if people and job.operator not in people:
        yield _(
            "The certificate names %(operator)s as the operator, but the readings were entered by %(names)s.",
            operator=job.operator.name,
            names=", ".join(sorted(person.name for person in people)),
        )


def about_the_trips(job: Job, instruments: Iterable[Instrument]) -> Iterator[Message]:
    """Only in a laboratory that records its trips."""
    if not Trip.objects.exists():
        return
    around = Trip.objects.filter(Q(returned_on=None) | Q(returned_on__gte=job.performed_on), left_on__lte=job.last_day)
    trips, used = list(around), list(instruments)
    if job.place:
        if codes := [one.code for one in used if not any(one.pk in trip.equipment for trip in trips)]:
            yield _("The work was on site, and these were not signed out: %(codes)s.", codes=", ".join(codes))
        return
    for trip in (t for t in trips if t.left_on < job.performed_on and job.last_day < (t.returned_on or dt.date.max)):
        if codes := [one.code for one in used if one.pk in trip.equipment]:
            text = _(
                "The job names no place, and these were signed out to %(place)s: %(codes)s.",
                codes=", ".join(codes),
                place=trip.destination,
            )
            yield text


def cautions(bench: Bench) -> Iterator[Message]:
    job = bench.job
    yield from about_the_readings(job, bench.series)
    yield from about_who_entered(job, bench.series)
    yield from about_the_people(job, bool(bench.calculation and bench.calculation.result))
    yield from about_the_trips(job, bench.calibrations)
    yield from about_the_room(job)
    if bench.calculation and bench.calculation.result and (warning := unprintable_in(content_of(bench))):
        yield warning
    if (approved_on := job.procedure.approved_on) and approved_on > job.performed_on:
        yield _("%(name)s had not been approved on %(day)s.", name=job.procedure, day=job.performed_on)
    for instrument, calibration in bench.calibrations.items():
        yield from bench.service_records[instrument.pk].cautions(job.performed_on, job.last_day)
        if instrument in bench.references and calibration and not calibration.certificate_number:
            yield _("No certificate is named for %(code)s.", code=instrument.code)
