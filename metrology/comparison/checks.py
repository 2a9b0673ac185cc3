"""Whether the work was done as COOMET R/T/33 and the procedure ask.

A departure must be put right or explained on the certificate. A warning is only for the operator and the signatory.
"""

from collections.abc import Iterator, Sequence

from metrology.comparison.inputs import LEFT_OUT, Comparison, Series, Step
from metrology.comparison.model import ItemChanges, PointModel
from metrology.comparison.observations import Observation
from metrology.comparison.results import PointResult
from metrology.messages import Message
from metrology.messages import message as _
from metrology.rounding import round_significant
from metrology.sensors.sensor import Method
from metrology.slips import is_repeated_block, trend

_CHAMBER_DRIFT_K = 0.5


def point_departures(
    comparison: Comparison, model: PointModel, seen: Observation, result: PointResult
) -> Iterator[Message]:
    limits, nominal = comparison.limits, result.nominal
    spreads = {quantity.name: quantity.spread for quantity, _factor in model.terms}
    stability = spreads.get("bath_stability")
    stability = None if seen.humidity else stability  # which is of the temperature
    allowed = limits.drift or (2 * stability.size if stability and stability.size else float(result.reported.U))
    if seen.field and not limits.drift:  # a drift swells a chamber's U, so that cannot be its limit
        allowed = (_CHAMBER_DRIFT_K + 0.005 * abs(float(nominal))) * comparison.measurand.coarseness**2
    # The item may also step by a digit, and is not held to less than its own uncertainty.
    of_item = limits.drift or max(allowed, float(result.reported.U))
    digit = max((reference.resolution for reference in comparison.references), default=0.0)
    drift = trend(seen.reference_rows, max(allowed, 2 * digit)) or trend(
        seen.item.temperatures, max(of_item, 2 * seen.item.sensor.digit)
    )
    if drift:
        yield _(
            "At %(nominal)s °C the state was not steady: the temperature moved by %(drift)s °C during the readings.",
            nominal=nominal,
            drift=round_significant(drift, 2),
        )
    if model.disagreement:
        apart, limit = (round_significant(figure, 2) for figure in model.disagreement)
        yield _(
            "At %(nominal)s °C the references differ by %(apart)s °C; the limit is %(limit)s °C.",
            nominal=nominal,
            apart=apart,
            limit=limit,
        )


def point_warnings(comparison: Comparison, series: Series, seen: Observation, result: PointResult) -> Iterator[Message]:
    nominal, wanted = result.nominal, comparison.limits.least_readings
    count = min(
        len(channel.readings)
        for channel in (seen.item, *seen.references, *seen.standards[-1:] * bool(seen.humidity))[bool(seen.field) :]
    )
    if count == 1:
        yield _("At %(nominal)s °C there is one reading, so its scatter is unknown.", nominal=nominal)
    elif count < wanted:
        yield _(
            "At %(nominal)s °C there are %(count)s readings; the procedure asks for %(wanted)s.",
            nominal=nominal,
            count=count,
            wanted=wanted,
        )
    if any(is_repeated_block(channel.readings, 9.5) for channel in (seen.item, *seen.references)):
        yield _("At %(nominal)s °C the second half of the readings repeats the first.", nominal=nominal)
    if (
        count > 3
        and seen.references
        and seen.references[0].unit.is_electrical
        and {1} == {len(set(c.readings)) for c in (seen.item, *seen.references)}
    ):
        yield _("At %(nominal)s °C every row is the same, as if one had been copied down.", nominal=nominal)
    if not seen.references and any(text for column in series.references for text in column):
        yield _(
            "At %(nominal)s °C the fixed point gives the temperature; the references are not used.", nominal=nominal
        )
    if result.cmc is None and comparison.scope:
        yield _("%(nominal)s °C is outside the accredited scope.", nominal=nominal)
    if comparison.conformity and result.verdict is None:
        yield _("%(nominal)s °C is outside the range of the tolerance class, so it has no verdict.", nominal=nominal)


def item_departures(comparison: Comparison, changes: ItemChanges) -> Iterator[Message]:
    limit = comparison.limits.zero_change
    if limit and changes.stability is None:
        yield _("The procedure limits the change at the zero point, which was not repeated at the end.")
    elif limit and changes.stability and changes.stability > limit:
        yield _(
            "The item changed by %(change)s °C during the calibration; the limit is %(limit)s °C.",
            change=round_significant(changes.stability, 2),
            limit=limit,
        )


def item_warnings(comparison: Comparison, series: Sequence[Series], changes: ItemChanges) -> Iterator[Message]:
    has_sensor = (
        comparison.item.method in (Method.COMPARISON, Method.FIXED_POINTS) and comparison.item.sensor.is_repeated
    )
    if changes.stability is None and has_sensor and comparison.treatments.get("item_stability") != LEFT_OUT:
        yield _("No point was repeated at the end, so the budget has no term for the item's stability.")
    if (
        changes.self_heating is None
        and comparison.item.sensor.is_self_heated
        and comparison.treatments.get("item_self_heating") != LEFT_OUT
    ):
        yield _("Self-heating was not measured, so the budget has no term for it.")
    order = [Step.ZERO_INITIAL, Step.POINT, Step.HYSTERESIS, Step.ZERO_FINAL]
    timed = sorted((one for one in series if one.started and one.step in order), key=lambda one: one.started)
    places = [(order.index(one.step), one.nominal if one.step is Step.POINT else 0) for one in timed]
    if places != sorted(places) and comparison.item.method is Method.COMPARISON and comparison.item.sensor.is_repeated:
        yield _("By their times, the readings are not in the usual order: zero, the points rising, and zero again.")
