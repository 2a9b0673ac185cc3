"""A point's figures as the certificate prints them, and the verdicts that follow from those figures."""

from collections.abc import Sequence
from decimal import Decimal

from metrology.budget import Budget
from metrology.comparison.inputs import Comparison, Point
from metrology.comparison.observations import Observation, ohms_per_unit
from metrology.comparison.results import PointResult, Reported
from metrology.conformity import Rule, Verdict, conformance_probability, decide, shape_of
from metrology.coverage import CoverageCase
from metrology.messages import InputError
from metrology.messages import message as _
from metrology.rounding import last_place, reported_uncertainty, round_like, round_to_place, round_uncertainty
from metrology.scope import cmc_at
from metrology.tolerances import Tolerance


def _printed_tolerance(tolerance: Tolerance, celsius: float, expanded: Decimal) -> Decimal:
    """A coarse U must not move the limit: it keeps its own digits, and millikelvins if it varies."""
    place = min(last_place(expanded), last_place(tolerance.constant), -3 if tolerance.per_degree else 0)
    return round_to_place(tolerance.at(celsius), place)


def _printed_indication(comparison: Comparison, celsius: float, expanded: Decimal) -> Decimal:
    """A mean of differing readings may have more digits than the display, but no zeros that it never showed."""
    rounded = round_like(celsius, expanded)
    if comparison.revision < 2 or comparison.item.curve or not comparison.item.resolution:
        return rounded
    display = min(0, last_place(Decimal(str(comparison.item.resolution)).normalize()))
    return round_to_place(rounded, max(last_place(rounded), min(display, last_place(rounded.normalize()))))


def report(comparison: Comparison, point: Point, seen: Observation, budget: Budget) -> PointResult:
    if not budget.U:
        raise InputError(
            _("At %(nominal)s °C the procedure leaves no uncertainty at all.", nominal=point.nominal, about="procedure")
        )
    judged = seen.judged_at(comparison, point.nominal)
    cmc = cmc_at(comparison.scope, judged, point.fixed_point.name if point.fixed_point else "")
    expanded = reported_uncertainty(budget.U, cmc, comparison.rounding)
    error = round_like(seen.error, expanded)

    tolerance = printed_tolerance = verdict = probability = None
    conformity = comparison.conformity
    if conformity and conformity.tolerance.applies_at(judged):
        tolerance = conformity.tolerance.at(seen.reference_celsius)
        printed_tolerance = _printed_tolerance(conformity.tolerance, seen.reference_celsius, expanded)
        verdict = decide(error, expanded, printed_tolerance, conformity.rule, conformity.guard_factor)
        u = float(expanded) / budget.k
        probability = conformance_probability(seen.error, u, -tolerance, tolerance, shape_of(budget))

    ohms = None
    if seen.item.ohms is not None:
        ohms_per_kelvin = ohms_per_unit(comparison, seen.item.unit) / seen.item.kelvin_per_unit
        ohms = round_like(seen.item.ohms, round_uncertainty(float(expanded) * ohms_per_kelvin))

    return PointResult(
        nominal=point.nominal,
        reference_celsius=seen.reference_celsius,
        item_ohms=seen.item.ohms,
        item_celsius=seen.item.celsius,
        error=seen.error,
        budget=budget,
        cmc=cmc,
        raised_to_cmc=cmc is not None and cmc > budget.U,
        tolerance=tolerance,
        verdict=verdict,
        conformance_probability=probability,
        reported=Reported(
            reference_celsius=round_like(seen.reference_celsius, expanded),
            item_ohms=ohms,
            item_celsius=_printed_indication(comparison, seen.item.celsius, expanded),
            error=error,
            correction=round_like(-seen.error, expanded),
            U=expanded,
            k=Decimal(2) if budget.coverage is CoverageCase.NORMAL else round_to_place(budget.k, -2),
            tolerance=printed_tolerance,
        ),
    )


def best_class(comparison: Comparison, points: Sequence[PointResult]) -> str | None:
    """The narrowest class that is valid at every point and passes there, by the job's rule or the supplier's."""
    conformity = comparison.conformity
    rule, guard = (conformity.rule, conformity.guard_factor) if conformity else (Rule.SUPPLIER, Decimal(1))

    def passes(tolerance: Tolerance, point: PointResult) -> bool:
        limit = _printed_tolerance(tolerance, point.reference_celsius, point.reported.U)
        return decide(point.reported.error, point.reported.U, limit, rule, guard) is Verdict.PASS

    narrowest_first = sorted(comparison.classes.items(), key=lambda entry: (entry[1].at(0), entry[0]))
    valid = [(name, t) for name, t in narrowest_first if all(t.applies_at(point.nominal) for point in points)]
    met = (name for name, tolerance in valid if all(passes(tolerance, point) for point in points))
    return next(met, "") if valid else None
