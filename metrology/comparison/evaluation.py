"""A whole calibration: from its inputs to each point's error, budget, reported U and verdict."""

import math
from collections.abc import Callable, Sequence
from dataclasses import astuple, replace
from decimal import Decimal

import numpy as np

from metrology.comparison import checks
from metrology.comparison.inputs import Comparison, Item, Series, Step
from metrology.comparison.model import ItemChanges, PointModel, point_model
from metrology.comparison.observations import averaged, observe
from metrology.comparison.places import Place
from metrology.comparison.reporting import best_class, report
from metrology.comparison.results import PointResult, Result
from metrology.conformity import worst
from metrology.fitting import Fit, simplified_uncertainty
from metrology.fixed_points import FIXED_POINTS
from metrology.measurands import Measurand
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.quantities import within
from metrology.sensors.sensor import Measured, Sensor

_REPEATS = (Step.ZERO_INITIAL, Step.POINT, Step.ZERO_FINAL, Step.WATER)


def _series_at(series: Sequence[Series], nominal: Decimal, *steps: Step) -> Series | None:
    """The series of the first of `steps` that was measured at this point."""
    found = {one.step: one for one in series if one.nominal == nominal}
    return next((found[step] for step in steps if step in found), None)


def _largest_change(
    comparison: Comparison, series: Sequence[Series], step: Step
) -> tuple[float, Series, Series] | None:
    """How far the item's error in `step` is from its first one at the same point, in kelvin."""
    changes = []
    for point in comparison.points:
        later = _series_at(series, point.nominal, step)
        if later and (first := _series_at(series, point.nominal, Step.ZERO_INITIAL, Step.POINT)):
            change = observe(comparison, point, later).error - observe(comparison, point, first).error
            changes.append((abs(change), first, later))
    return max(changes, key=lambda change: change[0], default=None)


def _self_heating(comparison: Comparison, series: Sequence[Series]) -> float | None:
    """The heating at the working current I. With I√2 that is the change itself (COOMET R/T/33, 7.6)."""
    if comparison.item.sensor.is_ratioed or (found := _largest_change(comparison, series, Step.SELF_HEATING)) is None:
        return None
    change, first, heated = found
    working = first.current_mA or comparison.current_mA
    if not working or not heated.current_mA or math.isclose(heated.current_mA / working, 2**0.5, rel_tol=0.02):
        return change
    if math.isclose(heated.current_mA, working, rel_tol=0.05):
        raise InputError(_("The self-heating readings need a current other than the working current.", about="heating"))
    return change / abs((heated.current_mA / working) ** 2 - 1)


def _stability(comparison: Comparison, series: Sequence[Series]) -> tuple[float, Decimal] | tuple[None, None]:
    """The widest span of the item's error at a point that was measured more than once, and that point."""
    spans = []
    for point in comparison.points:
        own = [one for one in series if one.step in _REPEATS and comparison.point_of(one) is point]
        if len(own) > 1:
            errors = [observe(comparison, point, one).error for one in own]
            spans.append((max(errors) - min(errors), point.nominal))
    return max(spans) if spans else (None, None)


def _item_changes(comparison: Comparison, series: Sequence[Series]) -> ItemChanges:
    stability, repeated_at = _stability(comparison, series)
    hysteresis = _largest_change(comparison, series, Step.HYSTERESIS)
    return ItemChanges(stability, _self_heating(comparison, series), hysteresis and hysteresis[0], repeated_at)


def _floored(fit: Fit, sensor: Sensor, points: Sequence[PointResult]) -> Fit:
    """A curve that is tied to zero would shed the terms that do not vanish there. Between fixed points U is carried
    from those points, and only their CMCs are its floor."""
    t = [point.reference_celsius for point in points]
    floors = [float((point.cmc or 0) if sensor.is_ratioed else point.reported.U) for point in points]
    at = sorted({*t, *(celsius for celsius, _U in fit.U_by_celsius)})
    sizes = np.maximum(np.interp(at, *np.transpose(fit.U_by_celsius)), np.interp(at, t, floors))
    largest = max(max(float(point.reported.U), 2 * point.budget.u) for point in points)
    simplified = simplified_uncertainty(largest, max(abs(point.residual_K) for point in fit.points))
    return replace(fit, U_by_celsius=tuple(zip(at, sizes.tolist(), strict=True)), U_simplified=simplified)


def _fit(item: Item, name: str, points: Sequence[PointResult], models: Sequence[PointModel]) -> Fit:
    """Unweighted, since most of a point's uncertainty is shared with the others and says nothing of its scatter."""
    sensor = item.sensor
    pairs = [pair for pair in zip(points, models, strict=True) if sensor.takes_part(name, pair[0].reference_celsius)]
    shared = [model.shared_errors() for _point, model in pairs]
    covariance = np.array(
        [[sum(one[key] * other[key] for key in one if key in other) for other in shared] for one in shared]
    )
    for index, (point, _model) in enumerate(pairs):
        covariance[index, index] = point.budget.u**2
    try:
        measured = [Measured(p.reference_celsius, p.item_celsius, p.item_signal or 0) for p, _model in pairs]
        found = replace(sensor.fit(name, measured, covariance), channel=points[0].channel)
    except InputError as error:
        title = sensor.curves[name].title if item.own else name
        raise InputError(
            _("The coefficients of %(name)s cannot be fitted.", name=title, about="fits"), *error.messages
        ) from None
    if item.own:
        return _floored(found, sensor, [point for point, _model in pairs])
    largest = max(float(point.reported.U) for point, _model in pairs)
    return replace(found, U_simplified=simplified_uncertainty(largest, max(abs(p.residual_K) for p in found.points)))


def _evaluate(comparison: Comparison, series: Sequence[Series], changes: ItemChanges, fits: Sequence[str]) -> Result:
    points, models, warnings, departures = [], [], list[Message](), list[Message]()
    sensor = comparison.item.sensor
    for point in sorted(comparison.points, key=lambda point: point.nominal):
        if own := _series_at(series, point.nominal, Step.POINT, Step.ZERO_INITIAL):
            rising = seen = observe(comparison, point, own)
            down = _series_at(series, point.nominal, Step.HYSTERESIS)
            falling = (
                observe(comparison, point, down) if down and (sensor.is_read_both_ways or sensor.is_averaged) else None
            )
            if falling and sensor.is_averaged:
                seen = averaged(rising, falling)
            models.append(point_model(comparison, point, seen, changes))
            if falling and sensor.is_averaged:
                half = abs(falling.error - rising.error) / 2
                models[-1].add("item_hysteresis", within(half), sensor.measurand.difference_symbol, 1)
            points.append(report(comparison, point, seen, models[-1].measurement().budget(), falling, rising))
            warnings += checks.point_warnings(comparison, own, seen, points[-1])
            departures += checks.point_departures(comparison, models[-1], seen, points[-1])
    fitted = tuple(_fit(comparison.item, name, points, models) for name in fits)
    return Result(
        points=tuple(points),
        verdict=worst(point.verdict for point in points),
        item_stability_K=changes.stability,
        item_self_heating_K=changes.self_heating,
        repeated_at=changes.repeated_at,
        item_hysteresis_K=changes.hysteresis,
        warnings=(
            *warnings,
            *checks.item_warnings(comparison, series, changes),
            *(w for f in fitted for w in f.warnings),
        ),
        departures=(*departures, *checks.item_departures(comparison, changes)),
        best_class=best_class(comparison, points),
        fits=fitted,
        channel=comparison.item.channel,
    )


def further_steps(sensor: Sensor | type[Sensor], nominal: Decimal) -> list[Step]:
    """The series that a point needs beside its own."""
    return [Step.SELF_HEATING, *[Step.WATER] * (nominal != FIXED_POINTS["TPW"])] if sensor.is_ratioed else []


def _require_further_steps(comparison: Comparison, series: Sequence[Series]) -> None:
    measured, sensor = {(one.step, one.nominal) for one in series}, comparison.item.sensor
    nominals = sorted(
        {nominal for _step, nominal in measured} | ({FIXED_POINTS["TPW"]} if sensor.is_ratioed else set())
    )
    wanted = (Place(step, t) for t in nominals if series for step in further_steps(sensor, t))
    if missing := [place for place in wanted if (place.step, place.nominal) not in measured]:
        raise InputError(*(_("There are no readings at %(series)s.", series=place.words) for place in missing))


def _as_found_and_left(comparison: Comparison) -> Result:
    nominals = sorted(point.nominal for point in comparison.points)
    if missing := [t for t in nominals if not _series_at(comparison.series, t, Step.POINT, Step.ZERO_INITIAL)]:
        raise InputError(*(_("There are no readings at %(nominal)s °C.", nominal=nominal) for nominal in missing))
    for series in (comparison.series, comparison.before_adjustment):
        _require_further_steps(comparison, series)
    final, found = (_item_changes(comparison, series) for series in (comparison.series, comparison.before_adjustment))

    def completed(own: ItemChanges, other: ItemChanges) -> ItemChanges:
        """An adjustment moves the indication, not the sensor: what was measured on one side holds on both."""
        return ItemChanges(*(b if a is None else a for a, b in zip(astuple(own), astuple(other), strict=True)))

    result = _evaluate(comparison, comparison.series, completed(final, found), comparison.fits)
    if not comparison.before_adjustment:
        return result
    before = _evaluate(comparison, comparison.before_adjustment, completed(found, final), ())
    return replace(result, before_adjustment=before if before.points else None)


def _worded(result: Result, measurand: Measurand) -> Result:
    return replace(
        result,
        warnings=tuple(map(measurand.about, result.warnings)),
        departures=tuple(map(measurand.about, result.departures)),
        before_adjustment=result.before_adjustment and _worded(result.before_adjustment, measurand),
    )


def _of_one_channel(comparison: Comparison) -> Result:
    try:
        return _worded(_as_found_and_left(comparison), comparison.measurand)
    except InputError as error:
        if not comparison.moisture:
            raise
        raise InputError(*map(comparison.measurand.about, error.messages)) from None


def _in_channel(name: str, text: Message) -> Message:
    own = _("Channel %(channel)s: %(text)s", channel=name, text=text)
    return replace(own, words=text.words | own.words, numbers=text.numbers)  # which say what it is about


def _said_once(results: Sequence[Result], messages: Callable[[Result], Sequence[Message]]) -> tuple[Message, ...]:
    common = [text for text in messages(results[0]) if all(text in messages(one) for one in results)]
    own = (_in_channel(one.channel, text) for one in results for text in messages(one) if text not in common)
    return (*common, *own)


def _together(results: Sequence[Result]) -> Result:
    found = [one.before_adjustment for one in results if one.before_adjustment]
    return Result(
        points=tuple(point for one in results for point in one.points),
        verdict=worst(one.verdict for one in results),
        item_stability_K=None,
        item_self_heating_K=None,
        warnings=_said_once(results, lambda one: one.warnings),
        departures=_said_once(results, lambda one: one.departures),
        fits=tuple(fit for one in results for fit in one.fits),
        before_adjustment=_together(found) if found else None,
        channels=tuple(replace(one, points=(), fits=(), before_adjustment=None) for one in results),
    )


def evaluate(comparison: Comparison) -> Result:
    if not comparison.channels:
        return _of_one_channel(comparison)
    results = []
    for one in comparison.by_channel():
        try:
            results.append(_of_one_channel(one))
        except InputError as error:
            raise InputError(*(_in_channel(one.item.channel, text) for text in error.messages)) from None
    return _together(results)
