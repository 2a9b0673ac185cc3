"""A result in words, tables and a plot: the same on the job's page, the certificate's page and the PDF."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import astuple, dataclass, replace
from decimal import Decimal
from functools import cached_property

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.content import Specification
from calibration.models.readings import AS_FOUND, AS_LEFT, PHASES
from calibration.presentation.budgets import BudgetLine, budget_unit, dof_text
from calibration.presentation.fits import FitView
from calibration.presentation.wording import coverage_text, rule_text, specification_text, with_temperature
from instruments.kinds import kind_of
from instruments.kinds.kind import Column, ItemKind, Table
from instruments.models.instrument import class_text
from metrology.comparison.inputs import Comparison
from metrology.comparison.reporting import verdict_one_way
from metrology.comparison.results import PointResult, Result
from metrology.conformity import Verdict
from metrology.coverage import CoverageCase
from metrology.editions import EDITIONS, Edition
from metrology.rounding import last_place, round_to_place
from records.localisation import figure, sentence
from ui.display import badge
from ui.plots import Band, Mark, plot

VERDICTS = {
    Verdict.PASS: (_("Pass"), "good"),
    Verdict.CONDITIONAL_PASS: (_("Conditional pass"), "warn"),
    Verdict.CONDITIONAL_FAIL: (_("Conditional fail"), "poor"),
    Verdict.FAIL: (_("Fail"), "bad"),
}


def verdict_badge(verdict: Verdict | None) -> str:
    return badge(*VERDICTS[verdict]) if verdict else ""


@dataclass(frozen=True)
class PointView:
    point: PointResult
    inputs: Comparison

    @property
    def shown(self) -> Decimal:
        """What shows a temperature gets its correction, and anything else its error."""
        printed = self.point.printed
        return printed.correction if self.inputs.item.sensor.is_displayed else printed.error

    @property
    def nominal(self) -> Decimal:
        return self.inputs.scale.shown_figure(self.point.nominal)

    @property
    def unit(self) -> str:
        return self.inputs.scale.symbol

    @property
    def budget_unit(self) -> str:
        return budget_unit(self.point.measurand)

    @property
    def channel(self) -> str:
        """Not where its unit tells it."""
        return "" if kind_of(self.inputs.item).own_channels else self.point.channel

    @property
    def place(self) -> str:
        return " · ".join(filter(None, [self.channel, f"{figure(self.nominal)}\u00a0{self.unit}"]))

    def value(self, column: Column) -> Decimal | None:
        printed = self.point.printed
        found: Decimal | None = printed.own.get(column.key, getattr(printed, column.key, None))
        return found

    @property
    def badge(self) -> str:
        return verdict_badge(self.point.verdict)

    @property
    def probability(self) -> str:
        """An uncertain result never gives certainty, so neither does its rounding."""
        probability = self.point.conformance_probability
        if probability is None:
            return ""
        if not 0.001 <= probability <= 0.999:
            return f"< {figure('0.1')}" if probability < 0.5 else f"> {figure('99.9')}"
        return figure(round_to_place(probability * 100, -1))

    @property
    def dof(self) -> str:
        return dof_text(self.point.budget.dof)

    @property
    def budget_lines(self) -> list[BudgetLine]:
        largest_first = sorted(self.point.budget.contributions, key=lambda contribution: -contribution.share)
        return [BudgetLine(contribution, self.inputs.item) for contribution in largest_first]


@dataclass(frozen=True)
class ResultView:
    inputs: Comparison
    result: Result
    specification: Specification
    table_step: str = ""

    @property
    def edition(self) -> Edition:
        return EDITIONS[self.specification.edition]

    @cached_property
    def before(self) -> "ResultView | None":
        """As found, if the item was adjusted."""
        found = self.result.before_adjustment
        return ResultView(self.inputs, found, self.specification) if found else None

    @cached_property
    def parts(self) -> list["ResultView"]:
        """One for each measurand."""
        if not (self.kind.own_channels and self.result.channels):
            return [self]
        inputs = {one.item.channel: one for one in self.inputs.by_channel()}
        return [ResultView(inputs[one.channel], one, self.specification) for one in self.result.by_channel()]

    @property
    def quantity(self) -> str:
        """Its heading, among several."""
        return sentence(self.inputs.measurand.title) if self.kind.own_channels else ""

    @cached_property
    def fits(self) -> list[FitView]:
        return [FitView(fit, self.inputs.scope, self.table_step, self.inputs.item.sensor) for fit in self.result.fits]

    @cached_property
    def points(self) -> list[PointView]:
        own = {one.item.channel: one for one in self.inputs.by_channel()}
        return [PointView(point, own[point.channel]) for point in self.result.points]

    @property
    def kind(self) -> ItemKind:
        return kind_of(self.inputs.item)

    @property
    def unit(self) -> str:
        return self.inputs.scale.symbol

    @cached_property
    def columns(self) -> list[Column]:
        """Its kind's, each with its unit, and without those that no point has a figure for."""
        return [
            column._replace(unit=self.unit) if column.unit is None else column
            for column in self.kind.columns(self.inputs.item)
            if any(row.value(column) is not None for row in self.points)
        ]

    @property
    def rows(self) -> list[tuple[PointView, list[tuple[Column, Decimal | None]]]]:
        return [(row, [(column, row.value(column)) for column in self.columns]) for row in self.points]

    @property
    def legend(self) -> str:
        return self.kind.legend(self.inputs.item, self.edition.title)

    @property
    def further_tables(self) -> list[Table]:
        """In the active language."""
        return [*self.kind.set_up_tables(self.inputs), *(table for part in self.parts for table in part._own_tables())]

    def _own_tables(self) -> list[Table]:
        last = self.kind.tables(self.inputs, self.result)
        if not self.before:
            return list(last)
        phases = (
            (
                AS_FOUND,
                self.kind.tables(replace(self.inputs, series=self.inputs.before_adjustment), self.before.result),
            ),
            (AS_LEFT, last),
        )
        return [one._replace(title=f"{one.title} · {PHASES[phase]}") for phase, own in phases for one in own]

    @property
    def further_plots(self) -> list[str]:
        return [drawing for part in self.parts for drawing in self.kind.plots(part.inputs, part.result)]

    @property
    def is_on_ipts68(self) -> bool:
        return bool(self.inputs.item.curve) and self.edition.is_on_ipts68

    @property
    def is_direct_reading(self) -> bool:
        return self.inputs.item.sensor.is_displayed

    @property
    def change_places(self) -> int:
        """The decimals of a change in the item. A mean of its readings has one more than its display."""
        resolution = Decimal(str(self.inputs.item.resolution)).normalize()
        if self.inputs.item.kind and not resolution:  # those of the finest U
            return max(0, -min(last_place(point.reported.U) for point in self.result.points))
        return min(4, 1 - min(0, last_place(resolution))) if resolution and self.inputs.revision > 1 else 4

    @property
    def badge(self) -> str:
        return verdict_badge(self.result.verdict)

    @property
    def has_own_factors(self) -> bool:
        return any(point.budget.coverage is not CoverageCase.NORMAL for point in self.result.points)

    @property
    def has_student_factors(self) -> bool:
        return any(point.budget.coverage is CoverageCase.STUDENT for point in self.result.points)

    @property
    def has_points_outside_scope(self) -> bool:
        return any(point.cmc is None for point in self.result.points)

    @property
    def has_points_raised_to_cmc(self) -> bool:
        return any(point.raised_to_cmc for point in self.result.points)

    @property
    def nominal_ohms(self) -> Decimal | None:
        curve = self.inputs.item.curve
        return Decimal(str(curve.coefficients["R0"])).normalize() if curve else None

    def _nominals_by(self, key: Callable[[PointResult], object]) -> dict[object, str]:
        """Channels that have the same points there are named together."""
        groups = defaultdict[object, dict[str, list[str]]](lambda: defaultdict(list))
        for row in self.points:
            groups[key(row.point)][row.channel].append(f"{figure(row.nominal)}\u00a0{row.unit}")
        found = {}
        for value, by_channel in groups.items():
            alike = defaultdict[str, list[str]](list)
            for channel, nominals in by_channel.items():
                alike["; ".join(nominals)].append(channel)
            parts = (f"{', '.join(names)}: {points}" if names[0] else points for points, names in alike.items())
            found[value] = ". ".join(parts)
        return found

    def _band(self) -> Band | None:
        if not self.inputs.conformity or self.specification.by_channel:
            return None
        judged = [point.reference_celsius for point in self.result.points if point.verdict]
        if not judged:
            return None
        low, high = min(judged), max(judged)
        if high - low < 1:
            low, high = low - 1, high + 1
        tolerance, scale = self.inputs.conformity.tolerance, self.inputs.scale
        ends = [float(end) for one in tolerance.pieces if one.validity for end in astuple(one.validity)]
        bends = {
            float((tolerance.pieces or (tolerance,))[0].origin),
            *(t + side for t in ends for side in (-0.01, 0.01)),
        }
        bends |= set(np.linspace(low, high, 30).tolist() if tolerance.floor else ())
        corners = [low, *sorted(t for t in bends if low < t < high), high]
        limits = [(scale.shown(t), scale.size(tolerance.at(t))) for t in corners]
        return Band([(t, -size, size) for t, size in limits], gettext("Tolerance"))

    @cached_property
    def plot(self) -> str:
        marks = []
        for view in self.points:
            point = view.point
            at, expanded = self.inputs.scale.shown(point.reference_celsius), float(point.printed.U)
            for is_falling, value in ((False, view.shown), (True, point.printed.error_falling)):
                verdict = verdict_one_way(point, view.inputs.conformity, is_falling)
                label, tone = VERDICTS[verdict] if verdict else ("", "plain")
                marks += [] if value is None else [Mark(at, float(value), expanded, tone, str(label))]
        (x, *_others), y = self.columns, next(column for column in self.columns if column.style == "key")
        return plot(f"{x.label} ({x.unit})", f"{y.label} ± U ({y.unit})", marks=marks, band=self._band())

    @property
    def specification_text(self) -> str:
        conformity, temperature = self.inputs.conformity, self.specification.temperature
        text = specification_text(self.specification, conformity.tolerance, self.inputs.scale) if conformity else ""
        return with_temperature(text, temperature if self.result.channels else None)

    @property
    def rule_text(self) -> str:
        return rule_text(self.inputs.conformity) if self.inputs.conformity else ""

    @property
    def best_class_text(self) -> str:
        name, edition = self.result.best_class, self.edition.title
        if name:
            return gettext("At these points, the best class of %(edition)s that it meets is %(name)s.") % {
                "edition": edition,
                "name": class_text(name),
            }
        return (
            "" if name is None else gettext("At these points it meets no class of %(edition)s.") % {"edition": edition}
        )

    @property
    def verdict_groups(self) -> list[tuple[str, str]]:
        """Each verdict with the points that it covers (ISO/IEC 17025, 7.8.6.2)."""
        every: dict[object, str] = {verdict: str(label) for verdict, (label, _tone) in VERDICTS.items()}
        is_by_range = self.inputs.conformity and self.inputs.conformity.tolerance.pieces
        every[None] = (
            gettext("No statement, as no tolerance is given")
            if is_by_range
            else gettext("No statement, outside the class's range")
        )
        points = self._nominals_by(lambda point: point.verdict)
        return [(label, points[verdict]) for verdict, label in every.items() if verdict in points]

    @property
    def coverage_texts(self) -> list[str]:
        points = self._nominals_by(lambda point: point.budget.coverage)
        if before := self.before:
            points = {
                case: f"{PHASES[AS_FOUND]}, {own}"
                for case, own in before._nominals_by(lambda p: p.budget.coverage).items()
            } | points
        cases = [case for case in CoverageCase if case in points]
        return [coverage_text(case) if len(cases) == 1 else f"{points[case]}: {coverage_text(case)}" for case in cases]
