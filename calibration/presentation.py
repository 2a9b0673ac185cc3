"""A result in words, tables and a plot: the same on the job's page, the certificate's page and the PDF."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from calibration.models.job import OWN_SPECIFICATION
from instruments.models.instrument import class_name
from metrology.budget import Contribution
from metrology.comparison.inputs import Comparison, Item
from metrology.comparison.results import PointResult, Result
from metrology.conformity import Rule, Verdict
from metrology.coverage import CoverageCase, whole_dof
from metrology.quantities import Distribution
from metrology.rounding import round_to_place
from metrology.tolerances import RESISTOR_CLASSES
from records.localisation import figure
from ui.display import badge
from ui.plots import Band, Mark, error_bar_plot

VERDICTS = {
    Verdict.PASS: (_("Pass"), "good"),
    Verdict.CONDITIONAL_PASS: (_("Conditional pass"), "warn"),
    Verdict.CONDITIONAL_FAIL: (_("Conditional fail"), "poor"),
    Verdict.FAIL: (_("Fail"), "bad"),
}
DISTRIBUTIONS = {
    Distribution.NORMAL: pgettext_lazy("distribution", "Normal"),
    Distribution.RECTANGULAR: _("Rectangular"),
    Distribution.TRIANGULAR: _("Triangular"),
    Distribution.ARCSINE: _("Arcsine"),
}
SOURCES = {
    "fixed_point": _("Fixed point"),
    "fixed_point_drift": _("Fixed point's drift"),
    "bath_uniformity": _("Medium's uniformity"),
    "bath_stability": _("Medium's stability"),
    "reference_calibration": _("References' calibration"),
    "reference_drift": _("References' drift"),
    "reference_self_heating": _("References' self-heating"),
    "reference_repeatability": _("References' repeatability"),
    "readout": _("Readout's calibration"),
    "readout_resolution": _("Readout's resolution"),
    "readout_drift": _("Readout's drift"),
    "resistor_calibration": _("Resistor's calibration"),
    "resistor_drift": _("Resistor's drift"),
    "item_resolution": _("Item's resolution"),
    "item_repeatability": _("Item's repeatability"),
    "item_stability": _("Item's stability"),
    "item_self_heating": _("Item's self-heating"),
}


def verdict_badge(verdict: Verdict | None) -> str:
    return badge(*VERDICTS[verdict]) if verdict else ""


def dof_text(dof: float | None) -> str:
    return "∞" if dof is None else str(whole_dof(dof))


@dataclass(frozen=True)
class BudgetLine:
    contribution: Contribution
    item: Item

    @property
    def source(self) -> str:
        source, _colon, code = self.contribution.quantity.name.partition(":")
        whose = gettext("item") if code == self.item.code else code
        return f"{SOURCES[source]} ({whose})" if code else str(SOURCES[source])

    @property
    def distribution(self) -> str:
        return str(DISTRIBUTIONS[self.contribution.quantity.spread.distribution])

    @property
    def divisor(self) -> str:
        divisor = self.contribution.quantity.spread.divisor
        square = round(divisor**2)
        if not math.isclose(divisor**2, square) or math.isqrt(square) ** 2 == square:
            return figure(round_to_place(divisor, -2).normalize() + 0)
        is_full_width = square == 12 and self.contribution.quantity.spread.dof is None
        return "2√3" if is_full_width else f"√{square}"

    @property
    def sensitivity(self) -> float:
        """Of the figure that the page shows, and a correction has the opposite sign to the error."""
        return self.contribution.sensitivity * (1 if self.item.curve else -1)

    @property
    def sensitivity_unit(self) -> str:
        return {"K": "", "Ω/Ω": "K"}.get(unit := self.contribution.quantity.unit, f"K/{unit}")

    @property
    def millikelvin(self) -> float:
        return self.contribution.size * 1000

    @property
    def percent(self) -> float:
        return self.contribution.share * 100

    @property
    def dof(self) -> str:
        return dof_text(self.contribution.quantity.spread.dof)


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
        """A normal distribution never gives certainty, so neither does its rounding."""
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
    specification: str
    specification_name: str

    @cached_property
    def points(self) -> list[PointView]:
        return [PointView(point, self.inputs) for point in self.result.points]

    @property
    def is_direct_reading(self) -> bool:
        return self.inputs.item.curve is None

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
        return error_bar_plot(marks, gettext("Reference temperature (°C)"), y_label, self._band())

    @property
    def specification_text(self) -> str:
        assert self.inputs.conformity
        tolerance = self.inputs.conformity.tolerance
        formula = f"±{figure(tolerance.constant)}\u00a0°C"
        if tolerance.per_degree:
            formula = f"±({figure(tolerance.constant)}\u00a0°C + {figure(tolerance.per_degree)}\u00a0|t|)"
        if self.specification == OWN_SPECIFICATION or tolerance.validity is None:
            return f"{self.specification_name}: {formula}."
        if self.specification in RESISTOR_CLASSES:
            text = gettext(
                "IEC 60751:2022, class %(name)s for platinum resistors: %(formula)s, from %(lower)s °C to %(upper)s °C."
            )
        else:
            text = gettext(
                "IEC 60751:2022, class %(name)s for thermometers: %(formula)s, from %(lower)s °C to %(upper)s °C."
            )
        return text % {
            "name": class_name(self.specification),
            "formula": formula,
            "lower": figure(tolerance.validity.lower),
            "upper": figure(tolerance.validity.upper),
        }

    @property
    def rule_text(self) -> str:
        conformity = self.inputs.conformity
        assert conformity
        texts = {
            Rule.SIMPLE: gettext(
                "Simple acceptance (ILAC G8:09/2019, 4.2.1). A result passes if it is within the tolerance, "
                "whatever its uncertainty. At the limit, the risk of a false acceptance reaches one half."
            ),
            Rule.GUARD_BAND: gettext(
                "Binary statement with a guard band w = %(guard)s (ILAC G8:09/2019, 4.2.2). "
                "A result passes if it is within the tolerance reduced by w, and fails otherwise."
            ),
            Rule.FOUR_OUTCOMES: gettext(
                "Four outcomes with a guard band w = %(guard)s (ILAC G8:09/2019, 4.2.3). Pass: within the "
                "tolerance reduced by w. Conditional pass: beyond that, but within the tolerance. Conditional fail: "
                "outside the tolerance by no more than w. Fail: outside it by more than w."
            ),
            Rule.SUPPLIER: gettext(
                "The supplier's rule (IEC 60751:2022, 6.2.1). A result passes only if it lies within the "
                "tolerance together with its whole uncertainty interval."
            ),
            Rule.USER: gettext(
                "The user's rule (IEC 60751:2022, 6.2.1). A result fails only if it lies outside the "
                "tolerance together with its whole uncertainty interval."
            ),
        }
        guard = "U" if conformity.guard_factor == 1 else f"{figure(conformity.guard_factor)}\u00a0U"
        return texts[conformity.rule] % {"guard": guard}

    @property
    def verdict_groups(self) -> list[tuple[str, str]]:
        """Each verdict with the points that it covers (ISO/IEC 17025, 7.8.6.2)."""
        every: dict[object, str] = {verdict: str(label) for verdict, (label, _tone) in VERDICTS.items()}
        every[None] = gettext("No statement, outside the class's range")
        points = self._nominals_by(lambda point: point.verdict)
        return [(label, points[verdict]) for verdict, label in every.items() if verdict in points]

    @property
    def coverage_texts(self) -> list[str]:
        texts = {
            CoverageCase.NORMAL: gettext(
                "U is the combined standard uncertainty multiplied by the coverage factor k = 2, which for a "
                "normal distribution gives a coverage probability of about 95 per cent."
            ),
            CoverageCase.STUDENT: gettext(
                "U is the combined standard uncertainty multiplied by the coverage factor k in the table, which for "
                "a t-distribution with the effective degrees of freedom stated gives a coverage probability of "
                "about 95 per cent."
            ),
            CoverageCase.RECTANGULAR: gettext(
                "One rectangular contribution dominates. The coverage factor k in the table is that of a "
                "rectangular distribution, for a coverage probability of 95 per cent."
            ),
            CoverageCase.TRAPEZOIDAL: gettext(
                "Two rectangular contributions dominate. The coverage factor k in the table is that of a "
                "trapezoidal distribution, for a coverage probability of 95 per cent."
            ),
        }
        points = self._nominals_by(lambda point: point.budget.coverage)
        return [
            text if len(points) == 1 else f"{points[case]}: {text}" for case, text in texts.items() if case in points
        ]
