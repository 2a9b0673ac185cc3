"""Where and when a job was done."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from zoneinfo import ZoneInfo

from django.db.models import Max, Q, QuerySet

from calibration.models import Job, Room, Series
from calibration.services.rooms.days import Span, joined
from laboratory.models import Laboratory
from records import clock
from records.memory import remembered

_MOST_DAYS = 366


@dataclass(frozen=True)
class Hours:
    spans: list[Span]
    are_timed: bool  # by its readings alone


def room_of(job: Job) -> Room | None:
    return None if job.place else job.room or remembered("default room", Room.objects.filter(is_default=True).first)


def jobs_in(room: Room, first: dt.date, last: dt.date) -> QuerySet[Job]:
    own = Job.objects.filter(Q(room=room) | Q(room=None) if room.is_default else Q(room=room), place="")
    own = own.filter(Q(performed_on__gte=first) | Q(finished_on__gte=first), performed_on__lte=last)
    return own.exclude(state=Job.State.CANCELLED)


def _moment(text: str, job: Job, room: Room, zone: ZoneInfo) -> dt.datetime | None:
    """A time without a date may be a stopwatch's, so it counts only in the working hours of a one-day job."""
    with suppress(ValueError, OverflowError):
        if ":" in text[:3]:
            time = dt.time.fromisoformat(text if text[2] == ":" else f"0{text}").replace(tzinfo=None)
            is_plain = job.performed_on == job.last_day and room.work_starts <= time <= room.work_ends
            return dt.datetime.combine(job.performed_on, time, zone) if is_plain else None
        moment = dt.datetime.fromisoformat(text)
        moment = moment.astimezone(zone) if moment.tzinfo else moment.replace(tzinfo=zone)
        return moment if ":" in text and job.performed_on <= moment.date() <= job.last_day else None
    return None


def _working_hours(job: Job, room: Room, zone: ZoneInfo, entered: int) -> Iterator[Span]:
    """The work was over when its last readings were entered."""
    for count in range(min((job.last_day - job.performed_on).days + 1, _MOST_DAYS)):
        day = job.performed_on + dt.timedelta(count)
        start, end = (
            int(dt.datetime.combine(day, time, zone).timestamp()) for time in (room.work_starts, room.work_ends)
        )
        if start < entered or dt.datetime.fromtimestamp(entered, zone).date() == day:
            yield min(start, entered), min(end, entered)


def _hours(job: Job, room: Room, zone: ZoneInfo, series: Sequence[Sequence[str | None]], entered: dt.datetime) -> Hours:
    """On each day from its first reading to its last, and long enough to hold one of the log's."""
    spans, are_timed = list[Span](), bool(series)
    days = defaultdict[dt.date, list[int]](list)
    for times in series:
        moments = [_moment(text, job, room, zone) for text in times if text]
        are_timed &= bool(moments) and all(moments)
        if known := [one for one in moments if one]:
            spans.append((int(min(known).timestamp()), int(max(known).timestamp())))
            for one in (min(known), max(known)):
                days[one.date()].append(int(one.timestamp()))
    spans += [(min(own), max(own)) for own in days.values()]
    spans += [] if are_timed else _working_hours(job, room, zone, int(entered.timestamp()))
    least = 60 * room.longest_gap_minutes
    return Hours(joined((min(start, end - least), end) for start, end in joined(spans)), are_timed)


def hours_of(jobs: Sequence[Job], room: Room) -> dict[Job, Hours]:
    if not jobs:
        return {}
    zone, times = ZoneInfo(Laboratory.current().time_zone), defaultdict[int, list[list[str | None]]](list)
    for pk, own in Series.objects.filter(job__in=jobs).values_list("job", "times"):
        times[pk].append(own)
    history = Series.history.filter(job__in=list(times)).order_by().values_list("job")
    entered = dict(history.annotate(last=Max("history_date")))
    return {job: _hours(job, room, zone, times[job.pk], entered.get(job.pk) or clock.now()) for job in jobs}
