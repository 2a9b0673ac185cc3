"""A point's figures as the certificate prints them, and the verdicts that follow from those figures."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from metrology.budget import Budget
from metrology.comparison.inputs import Comparison, Conformity, Point
from metrology.comparison.observations import Observation
from metrology.comparison.results import PointResult, Reported
from metrology.conformity import Rule, Verdict, conformance_probability, decide, shape_of, worst
from metrology.coverage import CoverageCase
from metrology.measurands import TEMPERATURE, Scale
from metrology.messages import InputError
from metrology.messages import message as _
from metrology.rounding import last_place, reported_uncertainty, round_like, round_to_place
from metrology.sensors.sensor import Measured, to_place_of
from metrology.sources import applied
from metrology.tolerances import Tolerance


def _printed_tolerance(
    tolerance: Tolerance, celsius: float, expanded: Decimal, scale: Scale = TEMPERATURE.own
) -> Decimal:
    """A coarse U must not move the limit: it keeps its own digits, and millikelvins if it varies."""
    constant = scale.shown_figure(tolerance.constant, is_difference=True)
    place = min(last_place(expanded), last_place(constant), -3 if tolerance.per_degree else 0)
    return round_to_place(scale.size(tolerance.at(celsius)), place)


def _printed_indication(comparison: Comparison, celsius: float, expanded: Decimal, scale: Scale) -> Decimal:
    """A mean of differing readings may have more digits than the display, but no zeros that it never showed."""
    item, rounded = comparison.item, round_like(scale.shown(celsius), expanded)
    if comparison.revision < 2 or not item.resolution or item.unit is not scale.unit:
        return rounded
    display = min(0, last_place(Decimal(str(item.resolution)).normalize()))
    return round_to_place(rounded, max(last_place(rounded), min(display, last_place(rounded.normalize()))))


def verdict_of(figures: Reported, conformity: Conformity) -> Verdict | None:
    """From the printed figures alone."""
    errors = [error for error in (figures.error, figures.error_falling) if error is not None]
    if figures.tolerance is None:
        return None
    return worst(
        decide(error, figures.U, figures.tolerance, conformity.rule, conformity.guard_factor) for error in errors
    )


def verdict_one_way(point: PointResult, conformity: Conformity | None, is_falling: bool) -> Verdict | None:
    """Of its error on the way up or down. The point's own is the worse of the two."""
    figures = point.printed
    if conformity is None or figures.error_falling is None:
        return point.verdict
    error = figures.error_falling if is_falling else figures.error
    return verdict_of(replace(figures, error=error, error_falling=None), conformity)


def report(
    comparison: Comparison,
    point: Point,
    seen: Observation,
    budget: Budget,
    falling: Observation | None = None,
    rising: Observation | None = None,
) -> PointResult:
    """`falling` is the same point on the way down. If the item's ways are averaged, `seen` is that and `rising`."""
    ways = {"rising": rising, "falling": falling} if rising and falling and seen.item.sensor.is_averaged else {}
    falling = None if ways else falling
    if not budget.U:
        raise InputError(
            _("At %(nominal)s °C the procedure leaves no uncertainty at all.", nominal=point.nominal, about="procedure")
        )
    judged, conformity, item = seen.judged_at(comparison, point.nominal), comparison.conformity, seen.item
    cmc = comparison.cmc_at(point, judged)
    tolerance = conformity.tolerance.piece(judged) if conformity and conformity.tolerance.applies_at(judged) else None
    measured = Measured(seen.reference_celsius, item.celsius, item.signal)
    error_falling = falling.error if falling else None
    kelvin = float(reported_uncertainty(budget.U, cmc, comparison.rounding))  # signals are rounded by it in any scale

    def figures(scale: Scale) -> Reported:
        expanded = reported_uncertainty(scale.size(budget.U), cmc and cmc * scale.factor, comparison.rounding)
        own = item.sensor.stated(measured, kelvin, scale) | (seen.fed or item.sensor).stated_conditions(scale)
        if falling:
            down = Measured(falling.reference_celsius, falling.item.celsius, falling.item.signal)
            own |= {f"{name}_falling": one for name, one in item.sensor.stated(down, kelvin, scale).items()}
        own |= {name: round_like(scale.size(-one.error), expanded) for name, one in ways.items()}  # as corrections
        if seen.humidity:
            own["air"] = round_to_place(seen.humidity.air.reference_celsius, -1)
        if seen.fed:
            own["applied"] = to_place_of(applied(seen.fed, point.nominal), kelvin * seen.fed.slope(measured.true))
        return Reported(
            reference_celsius=round_like(scale.shown(seen.reference_celsius), expanded),
            item_ohms=None if item.ohms is None else to_place_of(item.ohms, kelvin * item.sensor.slope(item.celsius)),
            item_celsius=_printed_indication(
                comparison, item.signal if item.sensor.is_displayed else item.celsius, expanded, scale
            ),
            error=round_like(scale.size(seen.error), expanded),
            correction=round_like(scale.size(-seen.error), expanded),
            U=expanded,
            k=Decimal(2) if budget.coverage is CoverageCase.NORMAL else round_to_place(budget.k, -2),
            tolerance=_printed_tolerance(tolerance, seen.reference_celsius, expanded, scale) if tolerance else None,
            own=own,
            error_falling=None if error_falling is None else round_like(scale.size(error_falling), expanded),
        )

    reported = figures(item.sensor.measurand.own)
    converted = None if comparison.scale.is_own else figures(comparison.scale)
    size = probability = None
    if tolerance:
        size, u = tolerance.at(seen.reference_celsius), float(reported.U) / budget.k
        error = max(seen.error, error_falling or 0.0, key=abs)
        probability = conformance_probability(error, u, -size, size, shape_of(budget))
    return PointResult(
        nominal=point.nominal,
        reference_celsius=seen.reference_celsius,
        item_ohms=item.ohms,
        item_celsius=item.celsius,
        error=seen.error,
        budget=budget,
        cmc=cmc,
        raised_to_cmc=cmc is not None and cmc > budget.U,
        tolerance=size,
        verdict=verdict_of(converted or reported, conformity) if conformity else None,
        conformance_probability=probability,
        reported=reported,
        item_signal=item.signal,
        converted=converted,
        channel=comparison.item.channel,
        quantity=item.sensor.measurand.name,
        field=seen.field,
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
