"""The reference measurements, and the standard's change over each loop."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from proficiency.content import LoopData, ReferenceData
from proficiency.models import Loop
from proficiency.presentation.scores import celsius
from records.localisation import figure
from ui import display
from ui.plots import Band, Line, Mark, plot
from ui.templatetags.ui import signed

_TONES = ("plain", "warn", "poor", "good")
_ACROSS = 5


def _common_k(one: ReferenceData) -> str:
    factors = set(one.factors.values())
    return f", k\u00a0=\u00a0{figure(factors.pop())}" if len(factors) == 1 else ""


def _reference_cell(one: ReferenceData, point: str) -> str:
    if not (pair := one.figures.get(point)):
        return "—"
    k = None if _common_k(one) else one.factors.get(point)
    return f"{signed(pair[0])} ± {figure(pair[1])}" + (f" (k\u00a0=\u00a0{figure(k)})" if k else "")


def references_table(references: Sequence[ReferenceData], points: Sequence[str], unit: str = "°C") -> str:
    several, tables = len({one.standard for one in references}) > 1, []
    for start in range(0, len(references), _ACROSS):
        own = references[start : start + _ACROSS]
        headings = [
            f"{one.standard} · " * several + f"{display.text(one.measured_on)} ({unit}{_common_k(one)})" for one in own
        ]
        rows = [[celsius(point, unit), *(_reference_cell(one, point) for one in own)] for point in points]
        tables.append(display.table([_("Point"), *headings], rows, range(1, _ACROSS + 1)))
    return display.joined(*tables)


def loop_cells(loop: LoopData, limit: str) -> list[object]:
    largest = max(loop.changes.values(), key=abs, default=None)
    if largest is None:
        found = "—"
    elif abs(largest) <= Decimal(limit):
        found = display.badge(_("Within the limit"), "good")
    else:
        found = display.badge(_("Beyond the limit"), "bad")
    decision = Loop.Decision(loop.decision).label if loop.decision else "—"
    return [loop.number, loop.standard, "—" if largest is None else signed(largest), found, decision]


def loop_headings(unit: str = "°C") -> list[str]:
    return [_("Loop"), _("Travelling standard"), _("Largest change") + f" ({unit})", _("Criterion"), _("Decision")]


def stability_plots(loops: Sequence[LoopData], limit: str, unit: str = "°C") -> list[str]:
    measured, plots, most = [loop for loop in loops if loop.changes], [], float(limit)
    for start in range(0, len(measured), len(_TONES)):
        marks, lines = [], []
        for loop, tone in zip(measured[start:], _TONES, strict=False):
            own = sorted((float(point), float(change)) for point, change in loop.changes.items())
            marks += [Mark(x, y, tone=tone, legend=_("Loop %(number)s") % {"number": loop.number}) for x, y in own]
            lines.append(Line(own, tone=tone))
        ends = min(mark.x for mark in marks) - 1, max(mark.x for mark in marks) + 1
        band = Band([(x, -most, most) for x in ends], _("Limit"))
        plots.append(
            plot(
                _("Point") + f" ({unit})", _("Change over the loop") + f" ({unit})", marks=marks, lines=lines, band=band
            )
        )
    return plots
