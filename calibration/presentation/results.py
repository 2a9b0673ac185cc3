"""A result in words, tables and a plot: the same on the job's page, the certificate's page and the PDF."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.content import Specification
from calibration.models.readings import AS_FOUND, PHASES
from calibration.presentation.budgets import BudgetLine, dof_text
from calibration.presentation.fits import FitView
from calibration.presentation.wording import coverage_text, rule_text, specification_text
from instruments.models.instrument import class_text
from metrology.comparison.inputs import Comparison
from metrology.comparison.results import PointResult, Result
from metrology.conformity import Verdict
from metrology.coverage import CoverageCase
from metrology.editions import EDITIONS, Edition
from metrology.rounding import last_place, round_to_place
from records.localisation import figure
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
        """A resistance thermometer's deviation is its error; a direct-reading thermometer gets its correction."""
        return self.point.reported.error if self.inputs.item.curve else self.point.reported.correction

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
    def fits(self) -> list[FitView]:
        return [FitView(fit, self.inputs.scope, self.table_step) for fit in self.result.fits]

    @cached_property
    def points(self) -> list[PointView]:
        return [PointView(point, self.inputs) for point in self.result.points]

    @property
    def is_direct_reading(self) -> bool:
        return self.inputs.item.curve is None

    @property
    def change_places(self) -> int:
        """The decimals of a change in the item. A mean of its readings has one more than its display."""
        resolution = Decimal(str(self.inputs.item.resolution)).normalize()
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
        groups = defaultdict(list)
        for point in self.result.points:
            groups[key(point)].append(f"{figure(point.nominal)}\u00a0°C")
        return {value: "; ".join(nominals) for value, nominals in groups.items()}

    def _band(self) -> Band | None:
        if not self.inputs.conformity:
            return None
        judged = [point.reference_celsius for point in self.result.points if point.verdict]
        if not judged:
            return None
        low, high = min(judged), max(judged)
        if high - low < 1:
            low, high = low - 1, high + 1
        corners = [low, 0.0, high] if low < 0 < high else [low, high]
        tolerance = self.inputs.conformity.tolerance
        return Band([(t, -tolerance.at(t), tolerance.at(t)) for t in corners], gettext("Tolerance"))

    @cached_property
    def plot(self) -> str:
        marks = []
        for view in self.points:
            point = view.point
            label, tone = VERDICTS[point.verdict] if point.verdict else ("", "plain")
            marks.append(Mark(point.reference_celsius, float(view.shown), float(point.reported.U), tone, str(label)))
        y_label = gettext("Correction ± U (°C)") if self.is_direct_reading else gettext("Deviation ± U (°C)")
        return plot(gettext("Reference temperature (°C)"), y_label, marks=marks, band=self._band())

    @property
    def specification_text(self) -> str:
        return (
            specification_text(self.specification, self.inputs.conformity.tolerance) if self.inputs.conformity else ""
        )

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
        every[None] = gettext("No statement, outside the class's range")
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
