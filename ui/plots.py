"""Plots as SVG, the same on a page and in a PDF."""

import datetime as dt
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.dateformat import format as format_date
from django.utils.html import format_html_join
from django.utils.text import Truncator
from django.utils.translation import gettext

from records.localisation import figure

_WIDTH, _HEIGHT = 680, 300
_LEFT, _RIGHT, _TOP, _BOTTOM = 66, 12, 30, 44
_LEGEND_LETTER = 6.2

# Each tone has its own shape, so that a plot survives grey print and colour blindness.
_MARKERS = {
    "plain": ("#14507a", "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0 -7 0z"),
    "good": ("#1b6b45", "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0 -7 0z"),
    "warn": ("#a86400", "m0 -5l4.5 8h-9z"),
    "poor": ("#b4470f", "m0 -5l5 5l-5 5l-5 -5z"),
    "bad": ("#b3261e", "m-3.5 -3.5h7v7h-7z"),
}
_DASHES = {"plain": "none", "good": "2 2", "warn": "6 3", "poor": "8 2 2 2", "bad": "9 3"}


@dataclass(frozen=True)
class Mark:
    x: float
    y: float
    half_bar: float = 0.0
    tone: str = "plain"
    legend: str = ""


@dataclass(frozen=True)
class Line:
    points: Sequence[tuple[float, float]]
    legend: str = ""
    tone: str = "plain"
    is_filled: bool = False


@dataclass(frozen=True)
class Band:
    """Runs through (x, lower, upper)."""

    edges: Sequence[tuple[float, float, float]]
    legend: str


class _Axis:
    def __init__(self, values: Sequence[float], start: float, end: float) -> None:
        low, high = min(values), max(values)
        margin = (high - low) * 0.06 if high - low > 1e-9 * abs(high) else max(abs(high) * 0.01, 1e-3)
        self.low, self.high, self.start, self.end = low - margin, high + margin, start, end

    def __call__(self, value: float) -> float:
        return round(self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start), 1)

    def _rough_step(self) -> float:
        return (self.high - self.low) / 7

    def ticks(self) -> list[tuple[float, str]]:
        rough = self._rough_step()
        power = Decimal(1).scaleb(math.floor(math.log10(rough)))
        step = next(step for step in (power, 2 * power, 5 * power, power.scaleb(1)) if step >= rough)
        counts = range(math.ceil(self.low / float(step)), math.floor(self.high / float(step)) + 1)
        return [(self(float(count * step)), figure(count * step)) for count in counts]


class _CountAxis(_Axis):
    """From zero, in whole numbers."""

    def __init__(self, values: Sequence[float], start: float, end: float) -> None:
        self.low, self.high, self.start, self.end = 0, max(1, *values) * 1.12, start, end

    def _rough_step(self) -> float:
        return max(1, super()._rough_step())


class _DateAxis(_Axis):
    """Its values are days' ordinals."""

    def __init__(self, values: Sequence[float], start: float, end: float) -> None:
        super().__init__([min(values) - 20, max(values) + 20], start, end)

    def ticks(self) -> list[tuple[float, str]]:
        first, last = (dt.date.fromordinal(round(end)) for end in (max(self.low, 1), self.high))
        months = range(first.year * 12 + first.month, last.year * 12 + last.month)
        step = next((step for step in (1, 2, 3, 6, 12, 24, 60) if len(months) <= 8 * step), len(months) // 96 * 12)
        days = [dt.date(month // 12, month % 12 + 1, 1) for month in months if month % step == 0]
        return [(self(day.toordinal()), format_date(day, "M Y" if step < 12 else "Y")) for day in days]


class _TimeAxis(_Axis):
    """Its values are Unix times."""

    def __init__(self, values: Sequence[float], start: float, end: float) -> None:
        self.low, self.high, self.start, self.end = min(values), max(*values, min(values) + 3600), start, end

    def ticks(self) -> list[tuple[float, str]]:
        zone, hours = timezone.get_current_timezone(), (self.high - self.low) / 3600
        step = next((step for step in (1, 2, 3, 6, 12) if hours <= 9 * step), 24 * math.ceil(hours / 24 / 8))
        first = dt.datetime.fromtimestamp(self.low, zone).replace(hour=0, minute=0, second=0)
        moments = (first + dt.timedelta(hours=count) for count in range(0, int(hours) + 26, step))
        shown = (one for one in moments if self.low <= one.timestamp() < self.high - (self.high - self.low) / 50)
        return [(self(one.timestamp()), format_date(one, "H:i" if one.hour else "j M")) for one in shown]


class _NameAxis(_Axis):
    """Its values are positions in a list of names."""

    def __init__(self, names: Sequence[str], start: float, end: float) -> None:
        self.low, self.high, self.start, self.end, self.names = -0.7, len(names) - 0.3, start, end, names

    def ticks(self) -> list[tuple[float, str]]:
        return [(self(at), name) for at, name in enumerate(self.names)]


def _legend(marks: Sequence[Mark], lines: Sequence[Line], left: float) -> list[dict[str, object]]:
    entries = []
    keys = [(mark.tone, mark.legend, False) for mark in marks] + [(line.tone, line.legend, True) for line in lines]
    for tone, label, is_line in dict.fromkeys(key for key in keys if key[1]):
        colour, shape = _MARKERS[tone]
        outline, width = (f"M{left:.0f} 12h21", 25) if is_line else (f"M{left + 5:.0f} 12{shape}", 14)
        dashes = is_line and _DASHES[tone]
        entries.append({"label": label, "x": round(left + width), "colour": colour, "shape": outline, "dashes": dashes})
        left += width + 16 + _LEGEND_LETTER * len(label)
    return entries


def plot(
    x_label: str,
    y_label: str,
    *,
    marks: Sequence[Mark] = (),
    lines: Sequence[Line] = (),
    band: Band | None = None,
    spans: Sequence[tuple[float, float, str]] = (),
    from_zero: bool = True,
    by_date: bool = False,
    names: Sequence[str] = (),
    counts: Sequence[float | None] = (),
    by_time: bool = False,
) -> str:
    """`spans` shade stretches of the x axis, each with a label.

    With `by_date`, x is a day's ordinal; with `by_time`, a Unix time; with `names`, a position among them.
    `counts` are a bar for each name.
    """
    edges = list(band.edges) if band else []
    places = [(m.x, m.y + side * m.half_bar) for m in marks for side in (-1, 1)]
    places += [point for line in lines for point in line.points] + [(e[0], y) for e in edges for y in e[1:]]
    places += [(at, count or 0) for at, count in enumerate(counts)]
    axis = _TimeAxis if by_time else _DateAxis if by_date else _Axis
    x = axis([place[0] for place in places], _LEFT, _WIDTH - _RIGHT)
    x = _NameAxis(names, _LEFT, _WIDTH - _RIGHT) if names else x
    y = (_CountAxis if counts else _Axis)([place[1] for place in places] + [0.0] * from_zero, _HEIGHT - _BOTTOM, _TOP)

    def through(points: Iterable[tuple[float, float]]) -> str:
        return " ".join(f"{x(across)},{y(up)}" for across, up in points)

    def drawn(mark: Mark) -> dict[str, str]:
        colour, shape = _MARKERS[mark.tone]
        bar = f"M{x(mark.x)} {y(mark.y - mark.half_bar)}h-7h14h-7V{y(mark.y + mark.half_bar)}h-7h14"
        return {"colour": colour, "shape": f"M{x(mark.x)} {y(mark.y)}{shape}", "bar": bar if mark.half_bar else ""}

    context = {
        "width": _WIDTH,
        "height": _HEIGHT,
        "frame": {"left": _LEFT, "right": _WIDTH - _RIGHT, "top": _TOP, "bottom": _HEIGHT - _BOTTOM},
        "x": {"label": x_label, "ticks": x.ticks(), "middle": (_LEFT + _WIDTH - _RIGHT) // 2},
        "is_upright": len(names) > 14,
        "y": {
            "label": y_label,
            "ticks": y.ticks(),
            "middle": (_TOP + _HEIGHT - _BOTTOM) // 2,
            "zero": from_zero and y(0),
        },
        "band": band
        and {
            "lower": through(e[:2] for e in edges),
            "upper": through(e[::2] for e in edges[::-1]),
            "label": band.legend,
        },
        "spans": [
            {"left": x(start), "right": max(x(end), x(start) + 1), "label": label} for start, end, label in spans
        ],
        "lines": [
            {
                "points": through(line.points),
                "colour": _MARKERS[line.tone][0],
                "dashes": _DASHES[line.tone],
                "is_filled": line.is_filled,
            }
            for line in lines
        ],
        "bars": [
            {
                "left": x(at - 0.35),
                "right": x(at + 0.35),
                "middle": x(at),
                "top": y(count),
                "count": figure(f"{count:g}"),
            }
            for at, count in enumerate(counts)
            if count is not None
        ],
        "marks": map(drawn, marks),
        "legend": _legend(marks, lines, _LEFT + (40 + _LEGEND_LETTER * len(band.legend) if band else 0)),
    }
    return render_to_string("ui/parts/plot.svg", context)


def timeline(rows: Sequence[tuple[str, dt.date, dt.date, str]], today: dt.date) -> str:
    """A bar for each row of label, first day, last day and tone. A table beside it must say the same in words."""
    x = _DateAxis([day.toordinal() for row in rows for day in row[1:3]], 190, 900 - _RIGHT)
    bars = [
        {
            "label": Truncator(label).chars(32),
            "top": 24 + 17 * at,
            "left": x(first.toordinal()),
            "width": round(x(last.toordinal() + 1) - x(first.toordinal()), 1),
            "colour": _MARKERS[tone][0] if tone in _MARKERS else "#aab4be",
        }
        for at, (label, first, last, tone) in enumerate(rows)
    ]
    now = x.low <= today.toordinal() <= x.high and x(today.toordinal())
    context = {"bars": bars, "ticks": x.ticks(), "today": now, "bottom": 28 + 17 * len(rows)}
    return render_to_string("ui/parts/timeline.svg", context)


def plots_by_date(y_label: str, series: Mapping[str, Sequence[tuple[dt.date, float, float]]]) -> str:
    """Each named series is a line through (day, value, half-bar). As many share a plot as there are markers."""
    tones, named, drawn = ["plain", "warn", "bad", "poor"], list(series.items()), []
    for start in range(0, len(named), len(tones)):
        marks, lines = [], []
        for (name, values), tone in zip(named[start:], tones, strict=False):
            marks += [Mark(day.toordinal(), value, bar, tone, name) for day, value, bar in values]
            lines.append(Line([(day.toordinal(), value) for day, value, _bar in values], tone=tone))
        drawn.append((plot(gettext("Date"), y_label, marks=marks, lines=lines, by_date=True),))
    return format_html_join("", "{}", drawn)
