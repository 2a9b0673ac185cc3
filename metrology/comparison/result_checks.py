"""The checks on a calibration's errors: against each other, their curve and the item's earlier results."""

import datetime as dt
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import combinations, pairwise

import numpy as np

from metrology.comparison.inputs import REVISION, Comparison, Series, Step
from metrology.comparison.observations import misreading, observe
from metrology.comparison.places import ITEM_COLUMN, Place
from metrology.comparison.position_checks import position_doubts
from metrology.comparison.reading_checks import COINCIDENCE_BITS, Doubt, Examined, examine, reading_doubts, two_digits
from metrology.comparison.results import PointResult, Result
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.regression import least_squares
from metrology.slips import coincidence_bits
from metrology.strengths import Strength

SAME_POINT_K = 5
_LARGEST_RESIDUAL_U = 2
_LARGEST_CHANGE_U = 3
_UNLIKE_K = 0.5
_MAIN = (Step.POINT, Step.ZERO_INITIAL)

Errors = Mapping[Decimal, tuple[Decimal, Decimal]]  # error and U, by nominal temperature


@dataclass(frozen=True)
class EarlierResult:
    day: dt.date
    left: Errors
    found: Errors  # empty unless it was adjusted
    channel: str = ""


def _queried(check: str, one: Examined, text: Message, figures: object = None) -> Doubt:
    return Doubt(check, Strength.QUERIED, text, one.place.within(ITEM_COLUMN), figures)


def _gross_errors(comparison: Comparison, examined: Sequence[Examined]) -> Iterator[Doubt]:
    """Larger than a thermometer in working order has: a lost sign, a wrong digit in every row, another unit."""

    wildness = comparison.item.sensor.wildness

    def excess(one: Examined) -> float:
        t = one.seen.reference_celsius
        allowed = 3 * comparison.conformity.tolerance.at(t) if comparison.conformity else 0.0
        return abs(one.seen.error) / max(wildness * (3 + 0.01 * abs(t)) + 3 * one.columns[0].digit, allowed)

    if gross := [one for one in examined if excess(one) > 1 and not one.place.is_before_adjustment]:
        worst = max(gross, key=excess)
        text = _(
            "At %(series)s %(name)s is out by %(error)s °C, which is more than a working thermometer would be.",
            error=two_digits(worst.seen.error),
            **worst.columns[0].say(),
        )
        if hint := misreading(worst.seen.item, worst.seen.item.celsius, worst.point.nominal):
            text = Message("%(text)s %(hint)s", parts={"text": text, "hint": hint})
        yield _queried("gross-error", worst, text, [one.columns[0].typed for one in gross])


def _repeats(examined: Sequence[Examined]) -> Iterator[Doubt]:
    """A slip in a repeated series moves no error, but swells U at every point."""
    for first in (one for one in examined if one.place.step in _MAIN):
        for later in examined:
            same_point = (
                later.point is first.point and later.place.is_before_adjustment == first.place.is_before_adjustment
            )
            change = abs(later.seen.error - first.seen.error)
            limit = max(0.2 * first.seen.item.sensor.wildness**2, 10 * first.U, 3 * first.columns[0].digit)
            is_repeat = same_point and later.place.step not in _MAIN
            if is_repeat and change > limit + 4 * _u_of_mean(first, later):
                text = _(
                    "At %(series)s the error of %(name)s is %(change)s °C from its first one at that point.",
                    change=two_digits(change),
                    **later.columns[0].say(),
                )
                yield _queried("repeat-differs", later, text)


def _u_of_mean(*examined: Examined) -> float:
    return math.hypot(*(float(np.std(v)) / math.sqrt(len(v)) for v in (e.seen.item.temperatures for e in examined)))


def _off_the_parabola(
    points: Sequence[PointResult], expanded: float, wildness: float
) -> tuple[PointResult, float] | None:
    """A platinum thermometer's errors lie on one. With three points, it can only bend so much."""
    t, errors = (np.array([getattr(point, name) for point in points]) for name in ("reference_celsius", "error"))
    design = np.vander(t, 3 if len(points) > 3 else 2)
    residuals = errors - design @ least_squares(design, errors).coefficients
    if len(points) == 3:
        at, bend = int(np.argmax(np.abs(errors - np.median(errors)))), float(np.ptp(residuals))
        is_bent = bend > max(10 * expanded, wildness * max(0.3, 3e-5 * float(np.ptp(t) / 2) ** 2))
        return (points[at], bend) if is_bent else None
    at = int(np.argmax(np.abs(residuals)))
    limit = max(5 * max(expanded, float(points[at].reported.U)), wildness * (0.05 + 1e-4 * float(np.ptp(t))))
    return (points[at], float(residuals[at])) if abs(residuals[at]) > limit else None


def _off_the_curve(comparison: Comparison, points: Sequence[PointResult]) -> tuple[PointResult, float] | None:
    """The point that is furthest from what the others give, if no thermometer of this kind bends so."""
    sensor = comparison.item.sensor
    points = [point for point in points if point.reference_celsius > -80 or not sensor.is_parabolic]  # below, C counts
    if len(points) < 3:
        return None
    expanded = float(np.median([float(point.reported.U) for point in points]))
    if sensor.is_parabolic:
        return _off_the_parabola(points, expanded, sensor.wildness)
    t, errors = (np.array([getattr(point, name) for point in points]) for name in ("reference_celsius", "error"))
    at = int(np.argmax(np.abs(errors - np.median(errors))))
    others, where, point = np.delete(errors, at), np.delete(t, at), points[at]
    beyond = max(where.min() - t[at], t[at] - where.max(), 0) / np.ptp(where)
    apart = float(errors[at] - np.median(others))
    # The fewer the other points, the more easily they agree by chance. A lost sign tells on itself.
    has_lost_its_sign = abs(apart - 2 * point.item_celsius) < abs(apart) / 5
    least = 0.15 if has_lost_its_sign else {3: 0.8, 4: 0.4}.get(len(points), 0.15)
    limit = max(least, 8 * expanded, 5 * sensor.digit, 6 * float(np.ptp(others)) * (1 + beyond / 2))
    return (point, apart) if abs(apart) > limit else None


def _residuals(comparison: Comparison, result: Result, main: Mapping[Decimal, Examined]) -> Iterator[Doubt]:
    usual = float(np.median([float(point.reported.U) for point in result.points]))
    for fit in result.fits:
        by_celsius = {point.reference_celsius: point for point in result.points}
        pairs = [(by_celsius[one.celsius], one.residual_K) for one in fit.points if one.celsius in by_celsius]
        point, residual = max(pairs, key=lambda pair: abs(pair[1]) / max(usual, float(pair[0].reported.U)))
        if abs(residual) > _LARGEST_RESIDUAL_U * max(usual, float(point.reported.U)) and point.nominal in main:
            text = _(
                "At %(series)s the fitted curve misses the result by %(residual)s °C, and U is %(U)s °C. "
                "Look for a slip, or for swapped columns, at any point.",
                series=main[point.nominal].place.words,
                residual=two_digits(residual),
                U=point.reported.U,
            )
            yield _queried("residual", main[point.nominal], text, [point.reported.error for point in result.points])
            return
    if (found := _off_the_curve(comparison, result.points)) and found[0].nominal in main:
        text = _(
            "At %(series)s the error of %(name)s is %(apart)s °C out of line with the other points. "
            "Look for a slip, or for swapped columns.",
            apart=two_digits(found[1]),
            **main[found[0].nominal].columns[0].say(),
        )
        yield _queried("out-of-line", main[found[0].nominal], text, [point.reported.error for point in result.points])


def _swapped(main: Sequence[Examined]) -> Iterator[Doubt]:
    """A bath is set to the nominal point, so it is the reference that reads near it, and not a faulty item."""
    compared = [one for one in main if one.point.bath]
    telling = [one for one in compared if abs(one.seen.error) > 5 * one.U]

    def is_reversed(one: Examined) -> bool:
        nominal = float(one.place.nominal)
        return abs(one.seen.item.celsius - nominal) < 0.25 * abs(one.seen.reference_celsius - nominal)

    if len(telling) >= 3 and all(map(is_reversed, telling)):
        worst = max(telling, key=lambda one: abs(one.seen.error))
        text = _(
            "At every point %(name)s reads the set temperature and the reference does not, by up to %(apart)s °C. "
            "Their columns may be swapped, or the reference may be another than the one chosen.",
            name=worst.columns[0].name,
            apart=two_digits(worst.seen.error),
        )
        yield _queried("swapped", worst, text, [one.columns[0].typed for one in telling])


def _near(errors: Errors, nominal: Decimal) -> tuple[Decimal, Decimal] | None:
    nearest = min(errors, key=lambda t: abs(t - nominal), default=None)
    return errors[nearest] if nearest is not None and abs(nearest - nominal) <= SAME_POINT_K else None


def _changes(found: Result, earlier: Sequence[EarlierResult], main: Mapping[Decimal, Examined]) -> Iterator[Doubt]:
    """The item as found, against how it was last left. It may move twice as far as it has before."""
    moved = []
    for point in (point for point in found.points if point.nominal in main):
        own = [(one, left) for one in earlier if (left := _near(one.left, point.nominal))]
        if not own or own[-1][0] is not earlier[-1]:
            continue
        usual = [
            (_near(one.found, point.nominal) or left)[0] - before[0] for (_o, before), (one, left) in pairwise(own)
        ]
        error, expanded = own[-1][1]
        limit = _LARGEST_CHANGE_U * math.hypot(expanded, point.reported.U)
        limit = max(limit, 2 * float(max(map(abs, usual), default=0)))
        if (change := abs(float(point.reported.error - error))) > limit:
            moved.append((change / limit, point, error))
    if moved:
        _excess, point, error = max(moved, key=lambda one: one[0])
        text = _(
            "At %(series)s the error of %(name)s is %(error)s °C; on %(day)s it was %(before)s °C. "
            "Look for a slip, swapped columns or another item.",
            error=point.reported.error,
            before=error,
            day=earlier[-1].day,
            **main[point.nominal].columns[0].say(),
        )
        yield _queried("changed", main[point.nominal], text, [point.reported.error for point in found.points])


def _worse_as_left(result: Result, main: Mapping[Decimal, Examined]) -> Iterator[Doubt]:
    found = {point.nominal: point for point in result.before_adjustment.points} if result.before_adjustment else {}
    if left := [point for point in result.points if point.nominal in found and point.nominal in main]:
        worst, before = max(left, key=lambda p: abs(p.error)), max(abs(found[p.nominal].error) for p in left)
        if abs(worst.error) > 2 * before + 3 * float(worst.reported.U):
            text = _(
                "The adjustment took the largest error from %(before)s °C to %(after)s °C. "
                "As found and as left may be swapped.",
                before=two_digits(before),
                after=two_digits(worst.error),
            )
            yield _queried("worse-as-left", main[worst.nominal], text)


def _departures(result: Result, main: Mapping[Decimal, Examined], is_before: bool) -> Iterator[Doubt]:
    for departure in result.departures:
        one = main.get(Decimal(departure.numbers.get("nominal", "Infinity")))
        text = _("As found: %(text)s", text=departure) if is_before else departure
        yield Doubt("procedure-limit", Strength.DEVIATION, text, one.place if one else None)


def _of_one_channel(
    comparison: Comparison, result: Result | None, earlier: Sequence[EarlierResult], was_adjusted: bool
) -> list[Doubt]:
    """A slip in one reading moves the errors too, so those are examined only where the readings are in no doubt."""
    comparison = replace(comparison, revision=REVISION)
    examined, found = examine(comparison)
    found += reading_doubts(comparison, examined)
    found += (doubt for one in examined for doubt in position_doubts(comparison, one))
    in_doubt = {replace(d.place, column=None, rows=()) for d in found if d.place and d.check in ("outlier", "scatter")}
    sound = [one for one in examined if one.place not in in_doubt]
    gross = list(_gross_errors(comparison, sound))
    found += [*gross, *_repeats(sound)]
    for is_before, own in ((True, result and result.before_adjustment), (False, result)):
        if not own:
            continue
        phase = [one for one in examined if one.place.is_before_adjustment == is_before and one.place.step in _MAIN]
        main = {one.place.nominal: one for one in phase}
        steady = {nominal: one for nominal, one in main.items() if one.place not in in_doubt}
        found += [*_swapped(list(steady.values())), *_worse_as_left(own, steady)]
        if not gross:
            found += _residuals(comparison, own, steady)
            if is_before or not (was_adjusted or own.before_adjustment):
                found += _changes(own, earlier, steady)
        found += _departures(own, main, is_before)
    return [replace(doubt, message=comparison.measurand.about(doubt.message)) for doubt in found]


def _in_their_series(comparison: Comparison, of_air: Sequence[Doubt], said: Sequence[Doubt]) -> Iterator[Doubt]:
    """Those on an item's temperature, where its readings are. What the humidity's checks found there is left out."""
    known = {(one.check, one.place) for one in said if one.place and one.place.column != ITEM_COLUMN}
    for doubt in of_air:
        if place := doubt.place:
            own = comparison.before_adjustment if place.is_before_adjustment else comparison.series
            series = comparison.air_series(own)[place.nominal]
            place = replace(place, step=series.step, nominal=series.nominal)
        if (doubt.check, place) not in known or doubt.check == "procedure-limit":
            yield replace(doubt, place=place)


def _air_errors(comparison: Comparison) -> Iterator[tuple[Series, float]]:
    """Of an item's temperature, in each series at a point of humidity."""
    for series in comparison.series:
        if series.step is not Step.AIR:
            alone = replace(comparison, series=(replace(series, step=Step.POINT),), before_adjustment=())
            air = alone.by_channel()[1]
            with suppress(InputError):  # the checks on that series name it
                yield from (
                    (series, observe(air, point, one).error) for one in air.series if (point := air.point_of(one))
                )


def _unlike_in_the_air(comparison: Comparison) -> Iterator[Doubt]:
    """One series gives the result for the temperature. The others are evidence on it."""
    if not (comparison.moisture and comparison.channels) or comparison.positions:
        return
    item, errors = comparison.channels[0].item, sorted(_air_errors(comparison), key=lambda pair: pair[1])
    if errors and errors[-1][1] - errors[0][1] > _UNLIKE_K + item.sensor.digit:
        middle = errors[len(errors) // 2][1]
        series, _error = max(errors, key=lambda pair: abs(pair[1] - middle))
        text = _(
            "The error of %(name)s is from %(lowest)s K to %(highest)s K in the different series, "
            "and only one of them gives its result.",
            name=item.name,
            lowest=two_digits(errors[0][1]),
            highest=two_digits(errors[-1][1]),
        )
        place = Place(series.step, series.nominal, column=ITEM_COLUMN, channel=1)
        yield Doubt("unlike-series", Strength.QUERIED, text, place, [one.channels[0] for one, _error in errors])


def _twin_channels(channels: Sequence[Comparison]) -> Iterator[Doubt]:
    """Probes in one bath move together, so much must coincide."""
    for (_number, first), (number, second) in combinations(enumerate(channels), 2):
        own, theirs = ([one.item for one in channel.series] for channel in (second, first))
        is_fine = second.item.sensor.digit < 0.05
        if own == theirs and is_fine and sum(map(coincidence_bits, own)) >= 2 * COINCIDENCE_BITS:
            place = Place(second.series[0].step, second.series[0].nominal, column=ITEM_COLUMN, channel=number)
            text = _(
                "At %(series)s the readings of %(name)s are those of %(other)s, digit for digit.",
                series=_("every point"),
                name=second.item.name,
                other=first.item.name,
            )
            yield Doubt("copied-column", Strength.QUERIED, text, place, own)


def doubts(
    comparison: Comparison,
    result: Result | None = None,
    earlier: Sequence[EarlierResult] = (),
    was_adjusted: bool = False,
) -> list[Doubt]:
    """By today's rules, whichever gave the result. `earlier` is oldest first. What channels share is said once."""
    channels, found = comparison.by_channel(), list[Doubt]()
    results = {one.channel: one for one in result.by_channel()} if result else {}
    for number, one in enumerate(channels):
        name, said = one.item.channel, [(doubt.check, doubt.message) for doubt in found]
        own = _of_one_channel(one, results.get(name), [e for e in earlier if e.channel == name], was_adjusted)
        for doubt in own if one.measurand is comparison.measurand else list(_in_their_series(comparison, own, found)):
            if (doubt.check, doubt.message) not in said:
                is_own = doubt.place and doubt.place.column == ITEM_COLUMN
                found.append(
                    replace(doubt, place=replace(doubt.place, channel=number)) if doubt.place and is_own else doubt
                )
    return [*found, *_twin_channels(channels), *_unlike_in_the_air(comparison)]
