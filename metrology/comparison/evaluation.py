"""A whole calibration: from its inputs to each point's error, budget, reported U and verdict."""

import math
from decimal import Decimal

from metrology.budget import Budget, propagate
from metrology.comparison.inputs import Comparison, Point, Series, Step
from metrology.comparison.model import point_model
from metrology.comparison.observations import Observation, observe
from metrology.comparison.results import PointResult, Reported, Result
from metrology.conformity import conformance_probability, decide, worst
from metrology.coverage import CoverageCase
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.rounding import (
    last_place,
    reported_uncertainty,
    round_like,
    round_significant,
    round_to_place,
    round_uncertainty,
)
from metrology.scope import cmc_at

_READINGS_WANTED = 10  # COOMET R/T/33, 7.4


def _series_at(comparison: Comparison, nominal: Decimal, *steps: Step) -> Series | None:
    """The series of the first of `steps` that was measured at this point."""
    found = {series.step: series for series in comparison.series if series.nominal == nominal}
    return next((found[step] for step in steps if step in found), None)


def _change_since_start(comparison: Comparison, step: Step) -> tuple[float, Series, Series] | None:
    """How far the item's error in `step` is from its first one at the same point, in kelvin."""
    changes = []
    for point in comparison.points:
        later = _series_at(comparison, point.nominal, step)
        first = _series_at(comparison, point.nominal, Step.ZERO_INITIAL, Step.POINT)
        if later and first:
            change = observe(comparison, point, later).error - observe(comparison, point, first).error
            changes.append((abs(change), first, later))
    return max(changes, key=lambda change: change[0], default=None)


def _self_heating(comparison: Comparison) -> float | None:
    """The heating at the working current I. With I√2 that is the change itself (COOMET R/T/33, 7.6)."""
    if (found := _change_since_start(comparison, Step.SELF_HEATING)) is None:
        return None
    change, first, heated = found
    working = first.current_mA or comparison.current_mA
    if not working or not heated.current_mA or math.isclose(heated.current_mA / working, 2**0.5, rel_tol=0.02):
        return change
    if math.isclose(heated.current_mA, working, rel_tol=0.05):
        raise InputError(_("The self-heating readings need a current other than the working current."))
    return change / abs((heated.current_mA / working) ** 2 - 1)


def _report(comparison: Comparison, point: Point, seen: Observation, budget: Budget) -> PointResult:
    cmc = cmc_at(comparison.scope, point.nominal, point.fixed_point.name if point.fixed_point else "")
    expanded = reported_uncertainty(budget.U, cmc, comparison.rounding)
    error = round_like(seen.error, expanded)

    tolerance = printed_tolerance = verdict = probability = None
    conformity = comparison.conformity
    if conformity and conformity.tolerance.applies_at(point.nominal):
        tolerance = conformity.tolerance.at(seen.reference_celsius)
        # A coarse U must not move the limit: it keeps its own digits, and millikelvins if it varies.
        own_place = last_place(conformity.tolerance.constant)
        place = min(last_place(expanded), own_place, -3 if conformity.tolerance.per_degree else 0)
        printed_tolerance = round_to_place(tolerance, place)
        verdict = decide(error, expanded, printed_tolerance, conformity.rule, conformity.guard_factor)
        probability = conformance_probability(seen.error, float(expanded) / budget.k, -tolerance, tolerance)

    ohms = None
    if seen.item.ohms is not None:
        ohms_per_kelvin = seen.item.ohms / seen.item.mean / seen.item.kelvin_per_unit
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
            item_celsius=round_like(seen.item.celsius, expanded),
            error=error,
            correction=round_like(-seen.error, expanded),
            U=expanded,
            k=Decimal(2) if budget.coverage is CoverageCase.NORMAL else round_to_place(budget.k, -2),
            tolerance=printed_tolerance,
        ),
    )


def _point_warnings(comparison: Comparison, series: Series, seen: Observation, result: PointResult) -> list[Message]:
    nominal, warnings = result.nominal, []
    count = min(len(channel.readings) for channel in (seen.item, *seen.references))
    if count == 1:
        warnings.append(_("At %(nominal)s °C there is one reading, so its scatter is unknown.", nominal=nominal))
    elif count < _READINGS_WANTED:
        warnings.append(
            _("At %(nominal)s °C there are %(count)s readings; ten are usual.", nominal=nominal, count=count)
        )
    if not seen.references and any(text for column in series.references for text in column):
        warnings.append(
            _("At %(nominal)s °C the fixed point gives the temperature; the references are not used.", nominal=nominal)
        )
    if len(seen.references) == 2:
        apart = abs(seen.references[0].celsius - seen.references[1].celsius)
        if apart > result.reported.U:
            warnings.append(
                _(
                    "At %(nominal)s °C the references differ by %(apart)s °C, which is more than U.",
                    nominal=nominal,
                    apart=round_significant(apart, 2),
                )
            )
    if result.cmc is None and comparison.scope:
        warnings.append(_("%(nominal)s °C is outside the accredited scope.", nominal=nominal))
    if comparison.conformity and result.verdict is None:
        warnings.append(
            _("%(nominal)s °C is outside the range of the tolerance class, so it has no verdict.", nominal=nominal)
        )
    return warnings


def evaluate(comparison: Comparison) -> Result:
    measured, missing = [], []
    for point in sorted(comparison.points, key=lambda point: point.nominal):
        if series := _series_at(comparison, point.nominal, Step.POINT, Step.ZERO_INITIAL):
            measured.append((point, series))
        else:
            missing.append(_("There are no readings at %(nominal)s °C.", nominal=point.nominal))
    if missing:
        raise InputError(*missing)

    zero_change = _change_since_start(comparison, Step.ZERO_FINAL)
    stability = zero_change[0] if zero_change else None
    self_heating = _self_heating(comparison)

    points, warnings = [], []
    for point, series in measured:
        seen = observe(comparison, point, series)
        model = point_model(comparison, point, seen, stability, self_heating)
        points.append(_report(comparison, point, seen, propagate(model, model.quantities, comparison.coverage)))
        warnings += _point_warnings(comparison, series, seen, points[-1])
    if stability is None:
        warnings.append(_("No point was repeated at the end, so the budget has no term for the item's stability."))
    if self_heating is None and comparison.item.curve:
        warnings.append(_("Self-heating was not measured, so the budget has no term for it."))
    return Result(tuple(points), worst(p.verdict for p in points), stability, self_heating, tuple(warnings))
