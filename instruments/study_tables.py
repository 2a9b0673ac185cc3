"""Reads the table of a bath study: a row for each reading, and a column for each position."""

import re
from decimal import Decimal

from metrology import media
from metrology.messages import InputError
from metrology.messages import message as _
from tabular.logs import read_log_in_any_order
from tabular.table import NOMINAL_HEADINGS, plain, read_table
from tabular.times import elapsed_seconds
from tabular.units import check_unit

_MOST_READINGS = 50_000
_ROOM = re.compile("(t|temp|temperatura)?(amb|room|sala)|humid|humed|rh$|hr$")
_SPANISH = {
    "inestabilidad": "instability",
    "estabilidad": "instability",
    "stability": "instability",
    "espacial": "spatial",
    "carga": "loading",
}


def _survey(text: str, row: int, heading: str) -> media.Survey:
    try:
        return media.Survey(_SPANISH.get(plain(text), plain(text)))
    except ValueError:
        place = _("Row %(row)s, column “%(column)s”:", row=row, column=heading)
        names = ", ".join(media.Survey)
        raise InputError(place, _("“%(text)s” is none of: %(names)s.", text=text[:40], names=names)) from None


def read_tracks(content: bytes) -> list[media.Track]:
    table = read_table(content)
    nominal, kind = table.require(*NOMINAL_HEADINGS), table.require("survey", "test", "estudio", "ensayo")
    log = read_log_in_any_order(table)  # only the minutes within one survey are used
    positions = [
        channel for channel in log.channels if channel.name != nominal.name and not _ROOM.match(plain(channel.name))
    ]
    if len(log.rows) != len(table.rows) or len(positions) * len(log.rows) > _MOST_READINGS:
        raise InputError(
            _("A study has a column for each position, and at most %(most)s readings.", most=_MOST_READINGS)
        )
    groups: dict[tuple[Decimal, media.Survey], list[int]] = {}
    for at, (text, word) in enumerate(zip(table.numbers(nominal, required=True), table.texts(kind), strict=True)):
        groups.setdefault((Decimal(str(text)), _survey(word, log.rows[at], kind.heading)), []).append(at)
    tracks = []
    for position in positions:
        check_unit(position.name, position.unit, "°C")
        if position.overloads:
            raise InputError(*(warning for warning in log.warnings if warning.words.get("column") == position.name))
        for (celsius, survey), rows in groups.items():
            if read := [at for at in rows if position.values[at]]:
                seconds = log.times and elapsed_seconds([log.times[at] for at in read])
                readings = tuple(str(position.values[at]) for at in read)
                tracks.append(
                    media.Track(celsius, survey, position.name, readings, seconds[-1] / 60 if seconds else None)
                )
    if not tracks:
        raise InputError(_("The table has no readings."))
    return tracks
