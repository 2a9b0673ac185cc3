"""Scores as tables and plots: the same on a page and in a report."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from statistics import median

from django.utils.translation import gettext as _

from metrology.proficiency.results import Score
from metrology.rounding import round_significant, round_to_place
from proficiency.content import AtPoint, Group, Line, assigned_of, line_of
from proficiency.models import Submission
from records.localisation import figure
from ui import display
from ui.plots import Band, Mark, plot
from ui.templatetags.ui import signed

_POINTS_ACROSS = 11
_LABORATORIES_IN_A_PLOT = 44
_OFF_THE_SCALE = 30  # times the usual U


def celsius(point: str, unit: str = "°C") -> str:
    return f"{figure(point)} {unit}"


def en_cell(line: Line | None) -> str:
    if line is None or line.En is None:
        return "—"
    text = signed(line.En) + "\u00a0†" * line.is_excluded
    return text if line.satisfactory else display.badge(text, "bad")


def verdict(is_satisfactory: bool | None) -> str:
    if is_satisfactory is None:
        return "—"
    return display.badge(_("Satisfactory"), "good") if is_satisfactory else display.badge(_("Unsatisfactory"), "bad")


def tally(lines: Sequence[Line] | Sequence[Score]) -> str:
    counts = {"good": sum(bool(line.satisfactory) for line in lines), "count": len(lines)}
    return _("Satisfactory results: %(good)s of %(count)s.") % counts


def en_map(lines: Sequence[Line], points: Sequence[str], names: dict[str, str] | None = None, unit: str = "°C") -> str:
    """Laboratories × points, in the order of the codes."""
    found, labs = {(line.lab, line.point): line for line in lines}, sorted({line.lab for line in lines})
    tables = []
    for start in range(0, len(points), _POINTS_ACROSS):
        own = points[start : start + _POINTS_ACROSS]
        rows = [[(names or {}).get(lab, lab), *(en_cell(found.get((lab, point))) for point in own)] for lab in labs]
        tables.append(
            display.table([_("Laboratory"), *(celsius(point, unit) for point in own)], rows, range(1, len(own) + 1))
        )
    return display.joined(*tables)


def _score_cells(line: Line, with_z: bool) -> list[str]:
    z = "—" if line.z is None else signed(line.z) + "′" * line.is_z_prime
    return [en_cell(line), "—" if line.zeta is None else signed(line.zeta), *[z] * with_z]


def _lines_table(lines: Sequence[Line], unit: str = "°C") -> str:
    with_z = any(line.z is not None for line in lines)
    brought = any(line.U_at_k2 for line in lines)
    headings = [
        _("Laboratory"),
        f"D ({unit})",
        f"U ({unit})",
        "k",
        *[_("U for En") + f" ({unit})"] * brought,
        "En",
        "ζ",
        *["z"] * with_z,
    ]
    rows = [
        [
            one.lab,
            signed(one.difference),
            figure(one.U),
            figure(one.k),
            *[figure(one.U_for_En)] * brought,
            *_score_cells(one, with_z),
        ]
        for one in lines
    ]
    return display.table(headings, rows, range(1, 8))


def _marks(lines: Sequence[Line], places: Sequence[float]) -> list[Mark]:
    good, bad = ("good", _("Satisfactory")), ("bad", _("Unsatisfactory"))
    return [
        Mark(at, float(line.difference), float(line.U_for_En), *(bad if line.satisfactory is False else good))
        for at, line in zip(places, lines, strict=True)
    ]


@dataclass(frozen=True)
class PointView:
    title: str
    plots: list[str]
    off_scale: str
    table: str


def by_point(lines: Sequence[Line], points: Sequence[AtPoint], unit: str = "°C") -> Iterator[PointView]:
    """The band is the largest U(X) at the point. One for each result would show who shared a loop."""
    grouped, bands = defaultdict(list), defaultdict[str, float](float)
    for line in sorted(lines, key=lambda line: line.lab):
        grouped[line.point].append(line)
    for at in points:
        bands[at.summary.point] = max(bands[at.summary.point], float(at.assigned_U[1]))
    for point in sorted(grouped, key=Decimal):
        own, U = grouped[point], bands[point]
        reach = _OFF_THE_SCALE * median(max(float(line.U_for_En), abs(float(line.difference)), U) for line in own)
        shown = [line for line in own if abs(line.difference) + line.U_for_En <= reach]
        plots = []
        for start in range(0, len(shown), _LABORATORIES_IN_A_PLOT):
            part = shown[start : start + _LABORATORIES_IN_A_PLOT]
            band = Band([(-0.7, -U, U), (len(part) - 0.3, -U, U)], _("Assigned value ± its U"))
            marks = _marks(part, range(len(part)))
            plots.append(
                plot(_("Laboratory"), f"D ± U ({unit})", marks=marks, band=band, names=[line.lab for line in part])
            )
        beyond = ", ".join(line.lab for line in own if abs(line.difference) + line.U_for_En > reach)
        yield PointView(
            celsius(point, unit),
            plots,
            beyond and _("Beyond the scale: %(labs)s.") % {"labs": beyond},
            _lines_table(own, unit),
        )


def _span(ends: tuple[Decimal, Decimal]) -> str:
    return " … ".join(map(figure, dict.fromkeys(ends)))


def _places(points: Sequence[AtPoint], unit: str = "°C") -> list[list[str]]:
    several = len({at.summary.standard for at in points}) > 1
    return [[celsius(at.summary.point, unit) + f" · {at.summary.standard}" * several] for at in points]


def assigned_table(points: Sequence[AtPoint], unit: str = "°C") -> str:
    rows = [
        [*place, _span(at.assigned), _span(at.assigned_U)]
        for place, at in zip(_places(points, unit), points, strict=True)
    ]
    return display.table([_("Point"), _("Assigned value") + f" ({unit})", f"U(X) ({unit})"], rows, (1, 2))


def _probability(p: float) -> str:
    return figure(round_to_place(p, -3)) if p >= 0.001 else f"< {figure('0.001')}"


def statistics_table(points: Sequence[AtPoint], unit: str = "°C") -> str:
    """Of the differences. Beside a reference value these are a cross-check, and should be near zero."""
    with_tau, rows = any(at.summary.tau is not None for at in points), []
    for place, at in zip(_places(points, unit), points, strict=True):
        own, exponent = at.summary, at.assigned_U[1].adjusted() - 1
        values = (own.robust_mean, own.robust_sd, own.weighted_mean, *[own.tau] * with_tau)
        figures = ["—" if value is None else figure(round_to_place(value, exponent)) for value in values]
        test = own.consistency
        chi2 = [figure(round_significant(test.chi2, 3)), _probability(test.p)] if test else ["—"] * 2
        rows.append([*place, own.count, *figures, *chi2])
    headings = [
        _("Point"),
        _("Results"),
        _("Robust mean") + f" ({unit})",
        f"s* ({unit})",
        _("Weighted mean") + f" ({unit})",
    ]
    return display.table([*headings, *[f"τ ({unit})"] * with_tau, "χ²", "p"], rows, range(1, 8))


def groups_table(groups: Sequence[Group], unit: str = "°C") -> str:
    rows = [
        (Submission.Medium(one.method).label, one.laboratories, one.results, one.satisfactory, figure(one.median_U))
        for one in groups
    ]
    headings = [_("Method"), _("Laboratories"), _("Results"), _("Satisfactory"), _("Median U") + f" ({unit})"]
    return display.table(headings, rows, (1, 2, 3, 4))


def own_table(scores: Sequence[Score], unit: str = "°C") -> str:
    lines = list(map(line_of, scores))
    with_z = any(line.z is not None for line in lines)
    brought, rows = any(line.U_at_k2 for line in lines), []
    for row, line in zip(scores, lines, strict=True):
        (En, *others), (assigned, U) = _score_cells(line, with_z), assigned_of(row)
        figures = [
            signed(row.result.value),
            figure(line.U),
            figure(line.k),
            *[figure(line.U_for_En)] * brought,
            signed(assigned),
            figure(U),
            signed(line.difference),
        ]
        rows.append([figure(line.point), En, *figures, *others, verdict(line.satisfactory)])
    point, *headings = (f"{name} ({unit})" for name in (_("Point"), _("Value"), "U", _("Assigned value"), "U(X)", "D"))
    headings[2:2] = ["k", *[_("U for En") + f" ({unit})"] * brought]
    return display.table(
        [point, "En", *headings, "ζ", *["z"] * with_z, _("Performance")], rows, range(9 + with_z + brought)
    )


def own_plot(scores: Sequence[Score], unit: str = "°C") -> str:
    if not scores:
        return ""
    places = [float(row.result.point) for row in scores]
    edges = [(at, -row.assigned_U, row.assigned_U) for at, row in zip(places, scores, strict=True)]
    if len(edges) == 1:
        edges = [(places[0] + side, *edges[0][1:]) for side in (-1, 1)]
    marks = _marks(list(map(line_of, scores)), places)
    return plot(
        _("Point") + f" ({unit})", f"D ± U ({unit})", marks=marks, band=Band(edges, _("Assigned value ± its U"))
    )


def changes_table(changed: Sequence[tuple[Line | None, Line | None]], unit: str = "°C") -> str:
    def described(line: Line | None) -> str:
        return (
            display.joined(f"D {signed(line.difference)}; U {figure(line.U_for_En)}; En ", en_cell(line))
            if line
            else "—"
        )

    rows = [
        (f"{line.lab}, {celsius(line.point, unit)}", described(old), described(new))
        for old, new in changed
        if (line := old or new)
    ]
    return display.table([_("Result"), _("Before"), _("Now")], rows)
