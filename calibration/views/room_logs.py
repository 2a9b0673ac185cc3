"""A room's log as plots and tables."""

import datetime as dt
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby

from django.utils.translation import gettext as _

from calibration.services.rooms.days import Quantity, Span, joined
from calibration.services.rooms.logs import RoomLog, period
from records.localisation import sentence
from ui import display
from ui.plots import Band, Line, Mark, plot

Point = tuple[float, float]
_DAYS_IN_FULL = 14  # a longer period is plotted by each day's extremes
_COLUMNS = 300
MOST_ROWS = 50


def _thinned(values: Sequence[tuple[int, Decimal]], width: float) -> list[Point]:
    """The extremes of each column of the plot, so that no peak is lost."""
    kept = {values[0], values[-1]}
    for _column, own in groupby(values, lambda one: one[0] // width):
        ranked = sorted(own, key=lambda one: one[1])
        kept |= {ranked[0], ranked[-1]}
    return [(at, float(value)) for at, value in sorted(kept)]


def _in_full(log: RoomLog, quantity: Quantity) -> Iterator[list[Point]]:
    """A gap breaks the line."""
    values, width = log.values(quantity, [log.span]), max((log.span[1] - log.span[0]) / _COLUMNS, 1)
    after_gaps, stretches = {end for _start, end in log.gaps(quantity, [log.span])}, list[list[tuple[int, Decimal]]]()
    for at, value in values.items():
        if at in after_gaps or not stretches:
            stretches.append([])
        stretches[-1].append((at, value))
    return (_thinned(own, width) for own in stretches)


def _by_day(log: RoomLog, quantity: Quantity) -> Iterator[list[Point]]:
    days = enumerate(log.extremes(quantity).items())
    for _run, own in groupby(days, lambda one: one[1][0].toordinal() - one[0]):
        noons = {log.laboratory.start_of(day).timestamp() + 43200: ends for _count, (day, ends) in own}
        yield from ([(at, float(ends[side])) for at, ends in noons.items()] for side in (0, 1))


def _band(log: RoomLog, quantity: Quantity) -> Band:
    """Each day has its own limits."""
    edges = list[tuple[float, float, float]]()
    for day, one in log.days.items():
        lowest, highest = map(float, quantity.limits(one.record))
        if not edges:
            edges.append((log.span[0], lowest, highest))
        elif edges[-1][1:] != (lowest, highest):
            at = log.laboratory.start_of(day).timestamp()
            edges += [(at, *edges[-1][1:]), (at, lowest, highest)]
    return Band([*edges, (log.span[1], *edges[-1][1:])], _("Limits"))


def log_plots(log: RoomLog, hours: Sequence[Span] = ()) -> str:
    is_long, drawn = log.last - log.first >= dt.timedelta(_DAYS_IN_FULL), []
    legend = _("Each day's lowest and highest") if is_long else _("Corrected readings")
    for quantity in (one for one in log.quantities if log.extremes(one)):
        stretches = list((_by_day if is_long else _in_full)(log, quantity))
        lines = [Line(points, legend) for points in stretches if points[1:]]
        marks = [Mark(*points[0]) for points in stretches if not points[1:]][:_COLUMNS]
        for whole in (one.whole for one in log.excursions if one.quantity is quantity):
            marks.append(Mark((whole.began + whole.ended) / 2, float(whole.extreme), tone="bad", legend=_("Excursion")))
            lines.append(Line([(at, float(whole.extreme)) for at in (whole.began, whole.ended)], tone="bad"))
        spans = [
            (max(start, log.span[0]), end, "" if at else _("The job's hours")) for at, (start, end) in enumerate(hours)
        ]
        label, band = f"{quantity.label} ({quantity.symbol})", _band(log, quantity)
        drawn.append(
            plot(
                _("Date and time"),
                label,
                marks=marks,
                lines=lines,
                band=band,
                spans=spans,
                from_zero=False,
                by_time=True,
            )
        )
    return display.joined(*drawn)


def notes(log: RoomLog) -> str:
    faults = (display.paragraph(sentence(one), "note note-warn") for one in log.logger_faults())
    return display.joined(*faults, display.paragraph(" ".join(map(sentence, log.corrections())), "help"))


def left_out(count: int) -> str:
    text = _("These are the latest of %(count)s. Choose a shorter period to see the others.") % {"count": count}
    return display.paragraph(text, "help") if count > MOST_ROWS else ""


def gaps_table(log: RoomLog, span: Span) -> str:
    own = {one: log.gaps(one, [span]) for one in log.quantities}
    gaps = joined(gap for found in own.values() for gap in found)
    rows = [
        (
            sentence(period((start, end), log.zone)),
            "; ".join(str(one.label) for one, found in own.items() if any(start <= gap[0] < end for gap in found)),
            f"{(end - start) // 3600}:{(end - start) // 60 % 60:02}",
        )
        for start, end in gaps[::-1][:MOST_ROWS]
    ]
    return display.joined(
        display.table([_("Period"), _("Quantity"), _("Duration (h:min)")], rows, (2,)), left_out(len(gaps))
    )
