"""A logger's file, as a room's readings."""

import datetime as dt
import re
from collections.abc import Iterator
from decimal import Decimal
from zoneinfo import ZoneInfo

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from calibration.models import Room
from calibration.models.procedure import humidity_field, room_celsius_field
from calibration.services.rooms.days import QUANTITIES, Quantity, Reading
from calibration.services.rooms.logs import EARLIEST, LATEST
from laboratory.models import Laboratory
from metrology.messages import Message
from metrology.messages import message as note
from records.fields import cell_error
from records.localisation import sentences, validating
from records.services.files import Upload
from tabular.logs import Channel, Log, read_log
from tabular.table import read_table
from tabular.times import AmbiguousDates
from tabular.units import check_unit, known_unit

FIGURES = {"celsius": room_celsius_field("celsius", blank=True), "percent": humidity_field("percent", blank=True)}
_NAMES = {
    "celsius": re.compile(r"temp|celsius|^t\d?$|°c", re.IGNORECASE),
    "percent": re.compile(r"hum|feucht|\b(rh|hr)\d?\b", re.IGNORECASE),
}
_UNITS = {"celsius": ("°C", "°F", "K"), "percent": ("%",)}
_OTHERS = re.compile(r"dew|roc[ií]o|taupunkt|wet|batt|bater|\b(td|dp)\b", re.IGNORECASE)


def _channel(log: Log, quantity: Quantity, named: str) -> Channel | None:
    """By its name if one is given, and else by its unit or its heading."""
    if named:
        found = [one for one in log.channels if one.name.casefold() == named.strip().casefold()]
    else:
        found = [
            one
            for one in log.channels
            if not _OTHERS.search(one.name)
            and (
                unit in _UNITS[quantity.key]
                if (unit := known_unit(one.unit))
                else _NAMES[quantity.key].search(one.name)
            )
        ]
    if len(found) > 1 or (named and not found):
        raise _which(found or log.channels, quantity)
    return found[0] if found else None


def _which(channels: list[Channel], quantity: Quantity) -> ValidationError:
    names = "; ".join(one.name for one in channels)
    return ValidationError({f"{quantity.key}_column": _("Name one of these columns: %(names)s.") % {"names": names}})


def _figures(log: Log, channel: Channel, quantity: Quantity, field: str) -> list[str]:
    with validating(field):
        if channel.fault:
            raise channel.fault
        check_unit(channel.name, channel.unit, quantity.symbol)
    given = [text for text in dict.fromkeys(channel.values) if text]
    for text in given:
        try:
            FIGURES[quantity.key].parse(text)
        except ValidationError as error:
            row = log.rows[channel.values.index(text)]
            raise ValidationError({field: cell_error(row, channel.name, error.messages[0])}) from None
    if quantity.key == "percent" and given and max(map(Decimal, given)) <= 1:
        raise ValidationError({field: _("The humidities look like fractions. They must be in per cent.")})
    return [text or "" for text in channel.values]


def _times(log: Log, positions: list[int], zone: dt.tzinfo, field: str) -> Iterator[tuple[int, int]]:
    """Position and Unix time. The hour that is repeated in autumn is told apart by the order of the rows."""
    moments = {}
    for at in positions:
        moment = log.times[at] if log.times else None
        if not isinstance(moment, dt.datetime) or not EARLIEST <= moment.date() <= LATEST:
            raise ValidationError({field: _("Row %(row)s needs a date and a time.") % {"row": log.rows[at]}})
        moments[at] = moment
    first, last = (moments[at].replace(tzinfo=None) for at in (positions[0], positions[-1]))
    before = 0.0
    for at in positions[::-1] if last < first else positions:
        if (moment := moments[at]).tzinfo:
            yield at, int(moment.timestamp())
            continue
        early, late = (moment.replace(tzinfo=zone, fold=fold).timestamp() for fold in (0, 1))
        if late < early:
            text = _("Row %(row)s is in the hour that the clocks skipped. Give the offset of the logger's clock.")
            raise ValidationError({"utc_offset": text % {"row": log.rows[at]}})
        before = late if early <= before else early
        yield at, int(before)


def read_readings(
    room: Room, table: Upload, dates: str, utc_offset: str, columns: dict[str, str]
) -> tuple[list[tuple[int, Reading]], list[Message]]:
    """With notes on what was taken, assumed or left out."""
    with validating(table.field):
        try:
            log = read_log(read_table(table.content), dates or None, is_lenient=True)
        except AmbiguousDates as doubt:
            raise ValidationError({"dates": sentences(doubt.messages)}) from None
    logged = [one for one in QUANTITIES.values() if one.logger(room)]
    channels = {one: found for one in logged if (found := _channel(log, one, columns.get(one.key, "")))}
    if not channels:
        raise _which(log.channels, logged[0])
    if len({one.name for one in channels.values()}) < len(channels):
        raise _which(log.channels, logged[-1])
    figures = {one.key: _figures(log, channel, one, table.field) for one, channel in channels.items()}
    if not (positions := [at for at in range(len(log.rows)) if any(own[at] for own in figures.values())]):
        raise ValidationError({table.field: _("The file has no column of readings.")})
    zone = (
        dt.timezone(dt.timedelta(hours=float(utc_offset))) if utc_offset else ZoneInfo(Laboratory.current().time_zone)
    )
    readings = [
        (time, Reading(**{key: own[at] for key, own in figures.items()}))
        for at, time in _times(log, positions, zone, table.field)
    ]
    unused = "; ".join(one.name for one in log.channels if one not in channels.values())
    return readings, [*log.notes, *[note("These columns were not used: %(names)s.", names=unused)] * bool(unused)]
