"""A job takes its ambient conditions from its room's log."""

from django.utils.translation import gettext as _

from calibration.models import Job
from calibration.services.calculation import calculate_if_ready
from calibration.services.rooms.conditions import Conditions, conditions_of
from calibration.services.rooms.feeding import seal_waiting
from records.access import Actor
from records.errors import Obstacle, Refused, refuse
from records.services.editing import assign, editing, store


def logged_conditions(job: Job) -> Conditions:
    if not (found := conditions_of(job)):
        raise Refused(Obstacle(_("This job was not done in a room that had a log."), job.get_absolute_url()))
    return found


def take_conditions(user: Actor, record: Job, *, version: int | None = None) -> Job:
    """Its run's other jobs have hours of their own, so they are not given these."""
    with editing(user, record, version, _("Conditions from the room's log.")) as job:
        found = logged_conditions(job)
        refuse(found.obstacles())
        values = found.values() | {"room": found.room}
        seal_waiting(found.room)
        if any(getattr(job, name) != value for name, value in values.items()):
            assign(job, values)
            calculate_if_ready(user, store(job))
        return job
