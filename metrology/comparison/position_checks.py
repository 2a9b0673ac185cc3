"""The checks on a chamber's positions, against each other and against their probes' calibrations."""

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from statistics import median

from metrology.comparison.inputs import Comparison
from metrology.comparison.observations import ALLOWANCE_K
from metrology.comparison.reading_checks import Doubt, Examined, two_digits
from metrology.comparison.reference_uncertainty import uncertainty_at
from metrology.messages import in_celsius
from metrology.messages import message as _
from metrology.rounding import round_to_place


def position_doubts(comparison: Comparison, one: Examined) -> Iterator[Doubt]:
    """One wrong column would swell the inhomogeneity, and so U, without moving the error."""
    if one.seen.humidity:
        air = replace(one, seen=one.seen.humidity.air, U=math.inf)
        yield from (replace(own, message=in_celsius(own.message)) for own in position_doubts(comparison, air))
        return
    positions = one.seen.field.positions if one.seen.field else ()
    for at, (own, column, position) in enumerate(zip(positions, one.columns[1:], comparison.positions, strict=False)):
        others = [other for other in positions if other is not own]
        means, swing = [other.mean for other in others], median(other.highest - other.lowest for other in others)
        apart, values = abs(own.mean - median(means)), column.say()
        rows = [uncertainty_at(position.probe, Decimal(own.mean + side)) for side in (0, -ALLOWANCE_K, ALLOWANCE_K)]
        if apart > max(3 + 0.03 * abs(median(means)), 4 * (max(means) - min(means))):
            text = _(
                "At %(series)s, %(name)s is %(apart)s °C from the other positions. "
                "Check its sign, its unit and its probe.",
                apart=two_digits(apart),
                **values,
            )
            yield column.doubt("position-apart", text)
        elif own.highest == own.lowest and swing > max(0.2, 10 * column.digit):
            yield column.doubt(
                "position-still", _("At %(series)s, %(name)s never moves, while the others do.", **values)
            )
        elif not (row := next(filter(None, rows), None)):
            text = _(
                "At %(series)s, %(name)s was at %(celsius)s °C, beyond the range in which its probe is calibrated.",
                celsius=round_to_place(own.mean, -1),
                **values,
            )
            yield column.doubt("beyond-probe", text)
        elif at and 2 * row.U / row.k > one.U:
            text = _(
                "At %(series)s the probe of %(name)s is less certain than the result, whose U leaves it out.", **values
            )
            yield column.doubt("coarse-probe", text)
