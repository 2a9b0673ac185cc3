"""A fictional laboratory, built through the same services as the pages use."""

from collections.abc import Callable
from functools import cache, partial

from lims.demo import cases, customers, equipment, jobs, oversight, people, rounds, thermometry, upkeep
from lims.demo.timeline import Timeline, morning
from records import clock
from records.changes import change
from records.services.notices import mark_read


def fill(progress: Callable[[int], None] = lambda percent: None) -> None:
    """In one change, so that an interrupted run leaves the installation empty."""
    with change(None):
        with clock.as_of(morning(people.FOUNDED)):
            cast = people.found()
            installed = equipment.add_instruments(cast)
        for person in cast.people.values():  # a password is slow to check by design, and each signs many times
            person.check_password = cache(person.check_password)  # type: ignore[method-assign]
        timeline = Timeline()
        for day in equipment.calibration_days(people.FOUNDED.year):
            timeline.add(day, partial(equipment.calibrate, cast, installed, day))
        for story in (upkeep, customers, jobs, thermometry, rounds, cases, oversight):
            story.tell(timeline, cast, installed)
        for person in cast.people.values():
            timeline.add(timeline.ago(4), partial(mark_read, person, 2**62))
        timeline.play(progress)
