"""The points that COOMET R/T/33, 7.4 suggests for a range."""

from decimal import Decimal

from metrology.rounding import round_to_place


def _steps(start: Decimal, end: Decimal, count: int) -> list[Decimal]:
    """Equal steps to `end`, the inner ones on round figures."""
    step = (end - start) / count
    grain = next((Decimal(size) for size in (10, 5, 1) if abs(step) >= 3 * size), Decimal("0.1"))
    return [*(round_to_place((start + step * n) / grain, 0) * grain for n in range(1, count)), end]


def suggested_points(lower: Decimal, upper: Decimal, zero: Decimal = Decimal(0)) -> list[Decimal]:
    """Two points below zero, four above, and the zero point, which is measured even if it is outside the range."""
    points = {zero}
    if lower < 0:
        points |= {*_steps(Decimal(0), lower, 2)} if upper >= 0 else {upper, *_steps(upper, lower, 2)}
    if upper > 0:
        points |= {*_steps(Decimal(0), upper, 4)} if lower <= 0 else {lower, *_steps(lower, upper, 3)}
    return sorted(points)
