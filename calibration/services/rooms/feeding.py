"""Setting a room up, and adding to its log. The same readings may come any number of times."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db.models import Min, Q
from django.utils.translation import gettext as _

from calibration.models import Room, RoomDay
from calibration.models.rooms import FEEDERS, LOGGER_KINDS, MONITORING, FedReading
from calibration.services.rooms.days import Day, Loggers, Reading, Readings
from calibration.services.rooms.excursions import announce
from calibration.services.rooms.files import FIGURES, read_readings
from calibration.services.rooms.logs import EARLIEST, LATEST, RoomLog, local
from instruments.models import Calibration
from laboratory.models import today
from metrology.messages import Message
from records import clock
from records.access import Actor, require
from records.changes import change
from records.errors import Obstacle, Refused
from records.fields import clean_rows
from records.services.editing import Values, acting_on, editing, require_reason, save_record
from records.services.files import Upload, keep_file

MOST_FED = 5000
_CLOCK_AHEAD = 600  # seconds


@dataclass(frozen=True)
class Received:
    added: int
    known: int  # that the log already had
    first_day: dt.date
    last_day: dt.date
    notes: list[Message] = field(default_factory=list)


def seal_waiting(room: Room, before: dt.date = LATEST) -> None:
    """Moves the fed readings of earlier days into those days' records, in the name of whoever sent them."""
    waiting = FedReading.objects.filter(room=room, day__lt=before)
    if not waiting.exists():
        return
    with change(None):
        for day in sorted(set(waiting.values_list("day", flat=True))):
            with change(waiting.filter(day=day).latest("pk").sent_by):
                RoomLog(room, day, day).days[day].seal()
        waiting.delete()


def seal_past_days() -> None:
    """For a feed that has stopped. One that goes on seals each day with the next one's first reading."""
    for room in Room.objects.filter(pk__in=FedReading.objects.values("room")):
        seal_waiting(room, today())


def save_room(user: Actor, record: Room, values: Values, *, version: int | None = None, reason: str = "") -> Room:
    """Its loggers and limits apply from today, or from the earlier day `applies_from`."""
    own = dict(values)
    since = own.pop("applies_from", None) or today()
    with editing(user, record, version, reason) as room:
        if since > today():
            raise ValidationError({"applies_from": _("This date is in the future.")})
        if room.pk:
            seal_waiting(room)
        room = save_record(user, room, own, reason=reason)
        loggers = Loggers()
        for day in room.days.filter(day__gte=since):
            # A logger that is taken away leaves its readings as its own.
            names = [name for name in MONITORING if name not in LOGGER_KINDS or getattr(room, name)]
            if any(day.serializable_value(name) != room.serializable_value(name) for name in names):
                require_reason(reason)
                for name in names:
                    setattr(day, name, getattr(room, name))
                Day(day, loggers).seal()
        return room


def correct_again(instance: Calibration, raw: bool = False, **kwargs: object) -> None:
    """When a logger's calibration is saved: it may be confirmed, or made void, after the days that it corrects."""
    days = RoomDay.objects.filter(Q(thermometer=instance.instrument_id) | Q(hygrometer=instance.instrument_id))
    if raw or not days.exists():
        return
    since, loggers = instance.history.aggregate(day=Min("calibrated_on"))["day"] or instance.calibrated_on, Loggers()
    for day in days.filter(day__gte=min(since, instance.calibrated_on)).prefetch_related(*LOGGER_KINDS):
        Day(day, loggers).seal(is_changed=False)


def _require_a_logger(room: Room) -> None:
    if not room.thermometer_id:
        raise Refused(Obstacle(_("Name the room's logger first."), room.field_url("thermometer"), Room.writers))


def _when(at: int) -> dict[str, str]:
    return {"time": f"{local(at):%Y-%m-%d %H:%M:%S}"}


def _merged(at: int, old: Reading, new: Reading, name: str) -> Reading:
    if any(a and b and Decimal(a) != Decimal(b) for a, b in zip(old, new, strict=True)):
        text = _("There are two different readings at %(time)s. If the log's are wrong, have them struck out first.")
        raise ValidationError({name: text % _when(at)})
    return Reading(old.celsius or new.celsius, old.percent or new.percent)


def _new(room: Room, readings: Sequence[tuple[int, Reading]], name: str) -> tuple[RoomLog, dict[dt.date, Readings]]:
    """By day, those that add something."""
    times = [at for at, _reading in readings]
    if max(times) > clock.now().timestamp() + _CLOCK_AHEAD:
        text = _("The reading at %(time)s is in the future. Check the logger's clock and the order of its dates.")
        raise ValidationError({name: text % _when(max(times))})
    log, new = RoomLog(room, local(min(times)).date(), local(max(times)).date()), defaultdict[dt.date, Readings](dict)
    for at, reading in readings:
        day = local(at, log.zone).date()
        old = new.get(day, {}).get(at) or (log.days[day].readings.get(at) if day in log.days else None)
        if (merged := _merged(at, old, reading, name) if old else reading) != old:
            new[day][at] = merged
    return log, new


def _received(log: RoomLog, new: dict[dt.date, Readings], count: int, notes: Iterable[Message] = ()) -> Received:
    added = {at for readings in new.values() for at in readings}
    if added:
        around = RoomLog(log.room, min(new) - dt.timedelta(1), max(new), only_excursions=True)
        announce(log.room, [one for one in around.excursions if one.whole.began in added])
    return Received(len(added), count - len(added), log.first, log.last, list(notes))


def import_log(
    user: Actor,
    record: Room,
    table: Upload,
    dates: str = "",
    utc_offset: str = "",
    celsius_column: str = "",
    percent_column: str = "",
) -> Received:
    """All of the file or none of it. The file is kept if it adds anything."""
    require(user, FEEDERS)
    _require_a_logger(record)
    readings, notes = read_readings(
        record, table, dates, utc_offset, {"celsius": celsius_column, "percent": percent_column}
    )
    with acting_on(user, record, FEEDERS) as room:
        seal_waiting(room)
        log, new = _new(room, readings, table.field)
        for day, own in new.items():
            Day(log.days[day].record if day in log.days else log.new_day(day), log.loggers, own).seal()
        if new:
            keep_file(user, room, table.name, table.content, "room-log")
        return _received(log, new, len(readings), notes)


def _fed(room: Room, rows: Sequence[Values]) -> list[tuple[int, Reading]]:
    if not 0 < len(rows) <= MOST_FED:
        raise ValidationError(_("Send from 1 to %(most)s readings at a time.") % {"most": MOST_FED})
    found = []
    for number, (row, figures) in enumerate(zip(rows, clean_rows(FIGURES, list(map(dict, rows))), strict=True), 1):
        if not (row["at"].tzinfo and EARLIEST <= row["at"].date() <= LATEST and any(figures.values())):
            raise ValidationError(
                _("Row %(row)s needs a time with its offset from UTC, and a reading.") % {"row": number}
            )
        if figures["percent"] and not room.hygrometer_id:
            raise ValidationError(_("The room has no hygrometer, so it takes no humidity."))
        found.append((int(row["at"].timestamp()), Reading(**figures)))
    return found


def add_readings(user: Actor, record: Room, readings: Sequence[Values]) -> Received:
    """For a program. Each has the moment `at`, with `celsius`, `percent` or both."""
    with acting_on(user, record, FEEDERS) as room:
        _require_a_logger(room)
        try:
            given = _fed(room, readings)
        except ValidationError as error:
            raise ValidationError({"readings": error.messages}) from None
        log, new = _new(room, given, "readings")
        for day, own in new.items():
            completed = own.keys() & log.days[day].waiting.keys() if day in log.days else ()
            FedReading.objects.filter(room=room, at__in=completed).delete()
            FedReading.objects.bulk_create(
                FedReading(room=room, day=day, at=at, sent_by_id=user.pk, **one._asdict()) for at, one in own.items()
            )
        seal_waiting(room, log.last)
        return _received(log, new, len(given))


def strike_out(user: Actor, record: Room, since: dt.datetime, until: dt.datetime, reason: str) -> int:
    """Readings that are not the room's become a gap. The history keeps them."""
    with acting_on(user, record, Room.writers, None, reason) as room:
        require_reason(reason)
        if until < since:
            raise ValidationError({"until": _("This is before the start.")})
        seal_waiting(room)
        count, start, end = 0, since.timestamp(), until.timestamp()
        for day in RoomLog(room).days.values():
            if since.toordinal() - 2 <= day.record.day.toordinal() <= until.toordinal() + 2:
                kept = {at: one for at, one in day.readings.items() if not start <= at <= end}
                if struck := len(day.readings) - len(kept):
                    count, day.readings = count + struck, kept
                    day.seal()
        if not count:
            raise ValidationError({"since": _("The log has no readings in that time.")})
        return count
