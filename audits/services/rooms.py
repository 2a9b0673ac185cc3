"""What the rooms' logs give to readiness, the vertical audit and the management review."""

import datetime as dt
from collections.abc import Iterator

from django.utils.translation import gettext

from calibration.models import ExcursionEvaluation, Job, Room
from calibration.services.rooms.conditions import conditions_of
from calibration.services.rooms.days import joined
from calibration.services.rooms.excursions import day_url, quiet_since, unevaluated, with_jobs
from calibration.services.rooms.logs import RoomLog, monitored_since
from complaints.models import Nonconformity
from metrology.messages import Message
from metrology.messages import message as _
from records.evidence import Evidence, conforms, doubt, fact, finding
from records.localisation import sentence

Listed = tuple[str, str, str, dt.date]  # label, address, detail and day
_RECENT = dt.timedelta(30)


def _is_left_open(evaluation: ExcursionEvaluation) -> bool:
    is_serious = evaluation.effect == ExcursionEvaluation.Effect.POSSIBLE
    return is_serious and not Nonconformity.arising_from(evaluation).exists()


def open_excursions() -> Iterator[Listed]:
    for room in Room.objects.all():
        for one in unevaluated(room):
            yield room.name, day_url(room, one.first_day, one.last_day), sentence(one.text), one.first_day
    for evaluation in filter(_is_left_open, ExcursionEvaluation.objects.select_related("room")):
        text = gettext("Results may be affected, and no nonconforming work was opened.")
        yield evaluation.room.name, evaluation.get_absolute_url(), text, evaluation.first_day


def doubtful_logs(today: dt.date) -> Iterator[Listed]:
    for room in Room.objects.filter(is_retired=False):
        if day := quiet_since(room, today):
            yield room.name, room.get_absolute_url(), gettext("The log has had no reading since."), day
        for fault in RoomLog(room, today - _RECENT, today).logger_faults():
            yield room.name, day_url(room, today - _RECENT, today), sentence(fault), today


def logged_evidence(job: Job, answered: set[str]) -> Iterator[Evidence]:
    """By the log as it is now. `answered` has the keys of the queries that the certificate answers."""
    if not (found := conditions_of(job)):
        return
    room, findings, doubts = found.room, found.findings(), found.doubts()
    is_cleared = found.excursions and all(one.evaluation for one in found.excursions)
    for query in (one for one in findings if one.key not in answered):
        yield (doubt if is_cleared and query.check == "room-log-excursion" else finding)(query.message, room)
    for evaluation in dict.fromkeys(one.evaluation for one in found.excursions if one.evaluation):
        text = _(
            "%(name)s evaluated the excursion: %(text)s", name=evaluation.evaluated_by, text=evaluation.description
        )
        yield doubt(text, evaluation)
        if _is_left_open(evaluation):
            yield finding(_("Results may be affected, and no nonconforming work was opened."), evaluation)
    yield from (doubt(text, room) for text in doubts)
    for one in found.extremes if not (findings or doubts or found.excursions) else ():
        text = _(
            "The log of %(room)s covers the job's hours, within its limits: %(lowest)s to %(highest)s.",
            room=room,
            **one.amounts,
        )
        yield conforms(text, room)
    yield from (fact(text, room) for text in found.log.corrections())


def room_inputs(first: dt.date, last: dt.date) -> Iterator[tuple[Message, str]]:
    for room in Room.objects.all():
        log = RoomLog(room, max(first, monitored_since(room)), last)
        if log.first > last or not (log.days or (room.thermometer_id and not room.is_retired)):
            continue
        gaps = joined(gap for one in log.quantities for gap in log.gaps(one, [log.span]))
        text = _(
            "%(room)s. Excursions: %(count)s, of which not evaluated: %(open)s. Jobs inside them: %(jobs)s. "
            "Hours without a log: %(hours)s.",
            room=room,
            count=len(log.excursions),
            open=sum(not one.evaluation for one in log.excursions),
            jobs=len({job for _one, jobs in with_jobs(room, log.excursions) for job in jobs}),
            hours=-(-sum(end - start for start, end in gaps) // 3600),
        )
        yield text, "room-list"
