"""Plots as SVG, the same on a page and in a PDF."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.template.loader import render_to_string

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


@dataclass(frozen=True)
class Mark:
    x: float
    y: float
    half_bar: float = 0.0
    tone: str = "plain"
    legend: str = ""


@dataclass(frozen=True)
class Band:
    """Runs through (x, lower, upper)."""

    edges: Sequence[tuple[float, float, float]]
    legend: str


class _Axis:
    def __init__(self, values: Sequence[float], start: float, end: float, least_span: float) -> None:
        low, high = min(values), max(values)
        margin = max((high - low) * 0.06, least_span / 2)
        self.low, self.high, self.start, self.end = low - margin, high + margin, start, end

    def __call__(self, value: float) -> float:
        return round(self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start), 1)

    def ticks(self) -> list[tuple[float, str]]:
        rough = (self.high - self.low) / 8
        power = Decimal(1).scaleb(math.floor(math.log10(rough)))
        step = next(step for step in (power, 2 * power, 5 * power, power.scaleb(1)) if step >= rough)
        counts = range(math.ceil(self.low / float(step)), math.floor(self.high / float(step)) + 1)
        return [(self(float(count * step)), figure(count * step)) for count in counts]


def error_bar_plot(marks: Sequence[Mark], x_label: str, y_label: str, band: Band | None = None) -> str:
    edges = list(band.edges) if band else []
    heights = [0.0, *(m.y + side * m.half_bar for m in marks for side in (-1, 1)), *(y for e in edges for y in e[1:])]
    x = _Axis([m.x for m in marks] + [edge[0] for edge in edges], _LEFT, _WIDTH - _RIGHT, 2.0)
    y = _Axis(heights, _HEIGHT - _BOTTOM, _TOP, 1e-5)

    def line(index: int) -> list[str]:
        return [f"{x(edge[0])},{y(edge[index])}" for edge in edges]

    def marker(tone: str, left: float, top: float) -> dict[str, str]:
        return {"colour": _MARKERS[tone][0], "shape": f"M{left} {top}{_MARKERS[tone][1]}"}

    legend, left = [], float(_LEFT)
    if band and edges:
        left += 40 + _LEGEND_LETTER * len(band.legend)
    for tone, label in dict.fromkeys((mark.tone, mark.legend) for mark in marks if mark.legend):
        legend.append({"label": label, "x": round(left + 14), **marker(tone, round(left + 5), 12)})
        left += 30 + _LEGEND_LETTER * len(label)

    context = {
        "width": _WIDTH,
        "height": _HEIGHT,
        "frame": {"left": _LEFT, "right": _WIDTH - _RIGHT, "top": _TOP, "bottom": _HEIGHT - _BOTTOM},
        "x": {"label": x_label, "ticks": x.ticks(), "middle": (_LEFT + _WIDTH - _RIGHT) // 2},
        "y": {"label": y_label, "ticks": y.ticks(), "middle": (_TOP + _HEIGHT - _BOTTOM) // 2, "zero": y(0)},
        "band": band and edges and {"lower": line(1), "upper": line(2)[::-1], "label": band.legend},
        "marks": [
            marker(m.tone, x(m.x), y(m.y))
            | {"bar": f"M{x(m.x)} {y(m.y - m.half_bar)}h-7h14h-7V{y(m.y + m.half_bar)}h-7h14" if m.half_bar else ""}
            for m in marks
        ],
        "legend": legend,
    }
    return render_to_string("ui/parts/plot.svg", context)
