"""Which jobs can share a run, and the set-up that they then have in common."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from calibration.models import Job, Run, Series
from calibration.services.jobs import save_job
from calibration.services.rooms.taking import take_conditions
from calibration.services.runs import ROOM, run_of
from instruments.kinds import every
from instruments.kinds.moist_air import IN_OUR_CHAMBER, OF_THE_AIR
from metrology.sensors.sensor import Method
from records.access import Actor, require
from records.errors import Obstacle, Refused, refuse
from records.services.batches import Outcome, for_each
from records.services.editing import Values, editing

WORK = ("operator", "performed_on", "finished_on", "room")
EQUIPMENT = (*Job.SHARED_IN_A_RUN, "readout", "resistor")
CONDITIONS = (*ROOM, "immersion_mm", "current_mA", "item_unit")  # a blank leaves each job its own
REFERENCE_DETAILS = tuple(every(lambda kind: kind.reference_details))
AIR_DETAILS = (*OF_THE_AIR, *IN_OUR_CHAMBER)


def nominals(job: Job) -> frozenset[Decimal]:
    return frozenset(point.celsius for point in job.points.all())


def _setting(job: Job) -> tuple[object, ...]:
    air = job.details.get("air_celsius")
    return job.measurand, job.method, job.place, air and Decimal(air)


def misfit(job: Job, other: Job) -> list[Obstacle]:
    """Why the job cannot be in a run with the other."""
    if job.method is Method.AS_A_SOURCE:
        return [Obstacle(_("An item that is itself the source shares no run."))]
    text = _("It differs from %(number)s in its quantity, its method, its place or the air's temperature.")
    return [Obstacle(text % {"number": other})] if _setting(job) != _setting(other) else []


def at_the_bench(jobs: QuerySet[Job]) -> list[Job]:
    own = jobs.filter(state=Job.State.OPEN).select_related("item", "customer")
    return list(own.prefetch_related("points").order_by("pk"))


def waiting(user: Actor, among: QuerySet[Job] | None = None) -> list[Job]:
    """At the bench, in no run, and not yet measured."""
    own = at_the_bench((Job.visible_to(user) if among is None else among).filter(shared_run=None, series=None))
    return [job for job in own if job.method is not Method.AS_A_SOURCE]


def able_to_join(user: Actor, mate: Job) -> list[Job]:
    """Those that wait, and those in no run that were measured that day against the same references."""
    alike = Q(performed_on=mate.performed_on, **{name: getattr(mate, name) for name in Job.SHARED_IN_A_RUN})
    own = Job.visible_to(user).filter(~Exists(Series.objects.filter(job=OuterRef("pk"))) | alike, shared_run=None)
    return [job for job in at_the_bench(own) if not misfit(job, mate)]


@dataclass(frozen=True)
class Group:
    """Jobs that one run through these points would serve."""

    points: frozenset[Decimal]
    jobs: list[Job] = field(default_factory=list)


def groups(jobs: Sequence[Job]) -> list[Group]:
    """A job goes with the first that has all of its points. The largest groups come first."""
    found: list[Group] = []
    for job in sorted(jobs, key=lambda job: -len(nominals(job))):
        own = (one for one in found if nominals(job) <= one.points and not misfit(job, one.jobs[0]))
        if (group := next(own, None)) is None:
            found.append(group := Group(nominals(job)))
        group.jobs.append(job)
    return sorted(found, key=lambda group: -len(group.jobs))


def set_up_of(jobs: Sequence[Job]) -> dict[str, object]:
    """The equipment of the job with most points, and the conditions on which no two of them differ."""
    lead = max(jobs, key=lambda job: len(nominals(job)))
    values: dict[str, object] = {name: getattr(lead, name) for name in (*WORK, *EQUIPMENT)}
    values["performed_on"] = max(job.performed_on for job in jobs)
    for name in ("readout", "resistor"):
        values[name] = values[name] or next(filter(None, (getattr(job, name) for job in jobs)), None)
    for name in CONDITIONS:
        own = {getattr(job, name) for job in jobs if name != "item_unit" or not job.is_direct_reading} - {""}
        values[name] = own.pop() if len(own) == 1 else ""
    points = {point.celsius: point for job in (*reversed(jobs), lead) for point in job.points.all()}
    return values | {
        "details": {name: lead.details[name] for name in (*REFERENCE_DETAILS, *AIR_DETAILS) if name in lead.details},
        "points": [{"nominal": points[t].nominal, "medium": points[t].medium} for t in sorted(points)],
    }


def _for_the_job(job: Job, values: Values) -> dict[str, object]:
    """`points` gives the medium at each. A job keeps its own points."""
    own = {
        name: value
        for name, value in values.items()
        if name != "points" and (value or name not in (*CONDITIONS, "room"))
    }
    if own.get("item_unit") not in job.kind.units(job.item.particulars):
        own.pop("item_unit", None)
    if media := {Decimal(row["nominal"]): row.get("medium") for row in values.get("points", ())}:
        points = job.points.select_related("medium")
        own["points"] = [{"nominal": one.nominal, "medium": media.get(one.celsius) or one.medium} for one in points]
    return own


def leave_run(user: Actor, record: Job) -> Job:
    """It keeps its equipment and its readings, those of the references too."""
    with editing(user, record) as job:
        mates = list(Job.objects.filter(run=job, state=Job.State.OPEN).order_by("pk"))
        job.run = job.shared_run = None
        job.save()
        for mate in mates:
            mate.run = None if mate is mates[0] else mates[0]
            mate.save()
        return job


def _join(user: Actor, record: Job, mate: Job | None, values: Values, reason: str) -> Job:
    """Without a mate, it is the first of a new run."""
    with editing(user, record, None, reason) as job:
        refuse(misfit(job, mate or job))
        job = leave_run(user, job) if job.shared_run_id else job
        job = save_job(user, job, _for_the_job(job, values) | ({"run": mate} if mate else {}), reason=reason)
        run_of(job)
        return job


def start_run(user: Actor, jobs: Sequence[Job], values: Values | None = None, reason: str = "") -> Outcome[Job]:
    """A new run. `values` replace parts of `set_up_of` the jobs, which each then takes."""
    require(user, Run.writers)
    shared, joined = set_up_of(jobs) | dict(values or {}), list[Job]()

    def join(job: Job) -> Job:
        joined.append(_join(user, job, next(iter(joined), None), shared, reason))
        return joined[-1]

    return for_each(jobs, join)


def open_jobs(run: Run) -> list[Job]:
    if not (jobs := at_the_bench(Job.objects.filter(shared_run=run))):
        raise Refused(Obstacle(_("None of this run's jobs is at the bench."), run.get_absolute_url()))
    return jobs


def join_run(user: Actor, run: Run, jobs: Sequence[Job]) -> Outcome[Job]:
    """A job without readings takes the run's set-up. One with readings must already have its references."""
    require(user, Run.writers)
    present = open_jobs(run)
    shared, lead = set_up_of(present), max(present, key=lambda job: len(nominals(job)))
    newcomers = [job for job in jobs if job.shared_run_id != run.pk]

    def join(job: Job) -> Job:
        own = {name: "" for name in CONDITIONS if name not in ROOM and getattr(job, name)}
        return _join(user, job, lead, {} if job.series.exists() else shared | own, "")

    return for_each(newcomers, join)


def set_up_run(user: Actor, run: Run, values: Values, reason: str = "") -> Outcome[Job]:
    """Gives these values to each of its jobs that is at the bench."""
    require(user, Run.writers)
    return for_each(open_jobs(run), lambda job: save_job(user, job, _for_the_job(job, values), reason=reason))


def take_run_conditions(user: Actor, run: Run) -> Outcome[Job]:
    """Each of its jobs at the bench takes them from the room's log, for its own hours."""
    require(user, Run.writers)
    return for_each(open_jobs(run), lambda job: take_conditions(user, job))
