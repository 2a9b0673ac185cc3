"""A fictional laboratory, built through the same services as the pages use."""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import cache, partial

from django.conf import settings
from django.db import connection

from instruments.models import Instrument
from laboratory.models import today
from lims.demo import (
    assurance,
    cases,
    collusion,
    competence,
    customers,
    equipment,
    feedback,
    humidity,
    jobs,
    kinds,
    loggers,
    oversight,
    people,
    prices,
    retention,
    rooms,
    rounds,
    sources,
    suppliers,
    thermometry,
    upkeep,
)
from lims.demo.printing import Printing
from lims.demo.timeline import Stage, Timeline, morning
from lims.models import UnfinishedDemo
from records import clock
from records.changes import change
from records.errors import Obstacle, Refused
from records.models import TrailEntry
from records.services.notices import mark_read


def _any(model: type[TrailEntry | UnfinishedDemo]) -> bool:
    return model._meta.db_table in connection.introspection.table_names() and model._default_manager.exists()


def is_empty() -> bool:
    return not _any(TrailEntry)


def is_unfinished() -> bool:
    return _any(UnfinishedDemo)


def begin() -> None:
    """In an empty installation, founds the laboratory. Its people can then sign in."""
    with change(None):
        if is_empty():
            with clock.as_of(morning(people.FOUNDED)):
                equipment.add_instruments(people.found())
            UnfinishedDemo.objects.create(ends_on=today(), release=settings.LIMS_VERSION)


def _timeline(unfinished: UnfinishedDemo) -> Timeline:
    cast, timeline = people.cast(), Timeline(unfinished.ends_on)
    installed = {one.code: one for one in Instrument.objects.filter(owner=None)}
    for person in cast.people.values():  # a password is slow to check by design, and each signs many times
        person.check_password = cache(person.check_password)  # type: ignore[method-assign]
    for day in equipment.calibration_days(people.FOUNDED.year):
        stage = Stage.WORKED_CERTIFICATE if day <= jobs.PT100_DAY else Stage.HISTORY
        timeline.add(day, partial(equipment.calibrate, cast, installed, day), stage=stage)
    work = (customers, jobs, thermometry, sources, kinds, humidity, loggers, rooms, suppliers)
    quality = (rounds, collusion, cases, feedback, oversight, assurance)
    for story in (upkeep, competence, prices, retention, *work, *quality):
        story.tell(timeline, cast, installed)
    for person in cast.people.values():
        timeline.add(timeline.ago(4), partial(mark_read, person, 2**62))
    return timeline


def fill(progress: Callable[[int], None] = lambda percent: None, processes: Executor | None = None) -> None:
    """Builds the demo, or goes on where an earlier build stopped. `processes` make the PDFs meanwhile."""
    begin()
    if not is_unfinished():
        raise Refused(Obstacle("This installation is not empty. The demo needs one of its own."))
    unfinished, row = UnfinishedDemo.objects.get(), UnfinishedDemo.objects.all()
    timeline = _timeline(unfinished)
    if unfinished.release != settings.LIMS_VERSION or unfinished.events not in (0, len(timeline.events)):
        raise Refused(Obstacle("Another version of Kelvin LIMS began this demo."))

    def claim(count: int) -> bool:
        return bool(row.filter(played=count - 1).update(played=count, events=len(timeline.events)))

    timeline.play(progress, Printing(processes), unfinished.played, claim)
    row.delete()
