"""The jobs inside a room's excursions, and what is made of those."""

import datetime as dt
from collections.abc import Iterator, Sequence

import msgspec
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext as _

from calibration.models import ExcursionEvaluation, Job, Room
from calibration.services.rooms.hours import hours_of, jobs_in
from calibration.services.rooms.logs import Excursion, RoomLog, last_reading, local
from laboratory.models import people_with
from records.access import Actor, Role, holds
from records.fields import require_fields
from records.localisation import sentence
from records.services.editing import Values, assign, editing, require_reason, store
from records.services.notices import notify

QUIET_AFTER = dt.timedelta(7)  # a log that has had no reading for so long is to be brought up to date
_TOLD = frozenset({Role.QUALITY})
_MOST_TOLD = 10


def with_jobs(room: Room, excursions: Sequence[Excursion]) -> list[tuple[Excursion, list[Job]]]:
    """In every state but cancelled."""
    if not excursions:
        return []
    days = {
        one.first_day + dt.timedelta(n) for one in excursions for n in range((one.last_day - one.first_day).days + 1)
    }
    jobs = jobs_in(room, min(one.first_day for one in excursions), max(one.last_day for one in excursions))
    hours = hours_of(list(jobs.filter(Q(performed_on__in=days) | Q(finished_on__isnull=False)).order_by("pk")), room)
    return [(one, [job for job, own in hours.items() if one.touches(own.spans)]) for one in excursions]


def unevaluated(room: Room) -> list[Excursion]:
    return [one for one in RoomLog(room, only_excursions=True).excursions if not one.evaluation]


def day_url(room: Room, first: dt.date, last: dt.date) -> str:
    return f"{room.get_absolute_url()}?first={first}&last={last}"


def announce(room: Room, excursions: Sequence[Excursion]) -> None:
    """Inside the change that brings them."""
    if not excursions:
        return
    found = with_jobs(room, excursions)

    def compose() -> tuple[str, str]:
        lines = [sentence(one.text) for one in excursions[:_MOST_TOLD]]
        if issued := sorted({job.number for _one, jobs in found for job in jobs if job.state == Job.State.ISSUED}):
            lines.append(_("Already issued: %(numbers)s.") % {"numbers": ", ".join(issued)})
        return _("Excursion in %(room)s") % {"room": room}, "\n".join(lines)

    notify(people_with(_TOLD), compose, day_url(room, excursions[0].first_day, max(one.last_day for one in excursions)))


def save_evaluation(
    user: Actor, record: ExcursionEvaluation, values: Values, *, version: int | None = None, reason: str = ""
) -> ExcursionEvaluation:
    with editing(user, record, version, reason) as evaluation:
        was = {name: evaluation.serializable_value(name) for name in ("room", "first_day", "last_day")}
        assign(evaluation, values)
        if evaluation.pk:
            require_reason(reason)
            if changed := [name for name, old in was.items() if evaluation.serializable_value(name) != old]:
                raise ValidationError({changed[0]: _("For another room or other days, make a new evaluation.")})
            return store(evaluation)
        require_fields(evaluation, *was)
        evaluation.clean()
        every = RoomLog(evaluation.room, only_excursions=True).excursions
        if not (
            own := [
                one for one in every if one.first_day <= evaluation.last_day and evaluation.first_day <= one.last_day
            ]
        ):
            raise ValidationError({"first_day": _("The log shows no excursion on these days.")})
        evaluation.first_day, evaluation.last_day = own[0].first_day, max(one.last_day for one in own)
        evaluation.excursions_data = msgspec.to_builtins([one.whole for one in own])
        evaluation.evaluated_by_id = user.pk
        return store(evaluation)


def quiet_since(room: Room, today: dt.date) -> dt.date | None:
    """The day of its last reading, if that is too long ago."""
    day = local(last_reading(room) or int(room.created_at.timestamp())).date()
    return day if room.thermometer_id and not room.is_retired and day + QUIET_AFTER <= today else None


def due_in_rooms(user: Actor, today: dt.date) -> Iterator[tuple[dt.date, str, str]]:
    """Day, task and address."""
    for room in Room.objects.all() if holds(user, _TOLD | {Role.TECHNICIAN}) else ():
        if holds(user, _TOLD) and (waiting := unevaluated(room)):
            text = _("Evaluate the excursions in %(room)s") % {"room": room}
            yield waiting[0].last_day, text, day_url(room, waiting[0].first_day, waiting[-1].last_day)
        if day := quiet_since(room, today):
            yield day + QUIET_AFTER, _("Bring the log of %(room)s up to date") % {"room": room}, room.url("import")
