"""A reference's U at any temperature, when its certificate gives it only at points."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from metrology.comparison.inputs import Reference, UncertaintyRange
from metrology.curves import CurveData
from metrology.fixed_points import FIXED_POINTS
from metrology.its90 import SUB_RANGES, TPW, Its90, deviation_terms
from metrology.ranges import applicable

PAST_AN_END = Decimal("0.5")  # a certificate's 199.98 °C is its 200 °C point, and the tin point serves for 232 °C
_C_IS_FITTED_FROM = -50

Points = Sequence[UncertaintyRange]


def _u(row: UncertaintyRange) -> float:
    return row.U / row.k


def defining_points(curve: CurveData) -> list[str]:
    """The fixed points that give an ITS-90 curve its coefficients, rising."""
    parts = [part.name.removeprefix("its90:") for part in (curve.below, curve) if part]
    names = {name for part in parts if part in SUB_RANGES for name in SUB_RANGES[part].fixed_points}
    return [name for name in FIXED_POINTS if name in names]


def _at_defining_points(part: CurveData, points: Points) -> Points:
    """Empty unless the certificate gives U at each."""
    wanted = [FIXED_POINTS[name] for name in defining_points(part)]
    nearest = [min(points, key=lambda row: abs(row.lower - celsius)) for celsius in wanted]
    is_whole = all(abs(row.lower - celsius) <= PAST_AN_END for row, celsius in zip(nearest, wanted, strict=True))
    return nearest if is_whole else ()


def _terms(part: CurveData, points: Points) -> Callable[[float], list[float]]:
    """The functions of temperature that the curve's coefficients multiply."""
    curve = part.curve()
    if isinstance(curve, Its90):
        return lambda t: [1.0, *deviation_terms(curve.sub_range, curve.ohms(t) / curve.Rtpw, curve.w_aluminium)]
    has_c = bool(part.coefficients.get("C")) and len(points) > 3 and points[0].lower <= _C_IS_FITTED_FROM
    return lambda t: [1.0, t / 100, (t / 100) ** 2, *[min(t / 100, 0) ** 3 * (t / 100 - 1)] * has_c]


def _propagated(part: CurveData, points: Points, celsius: float) -> float:
    """Through the interpolation; 0 if the points are too few to have given the curve.

    A certificate does not say how its points are correlated. The variance is linear in a common coefficient, so the
    larger of "independent" and "fully correlated" holds for any from 0 to 1.
    """
    terms, slope = _terms(part, points), part.curve().ohms_per_kelvin
    if len({round(row.lower) for row in points}) < len(terms(celsius)):
        return 0.0
    weights = np.array(terms(celsius)) @ np.linalg.pinv([terms(float(row.lower)) for row in points])
    shares = weights * [_u(row) * slope(float(row.lower)) for row in points] / slope(celsius)
    return max(math.hypot(*shares), abs(float(shares.sum())))


def _between(curve: CurveData | None, points: Points, neighbours: Points, celsius: float) -> float:
    larger = max(map(_u, neighbours))
    if curve is None:
        return larger
    part = curve.below if curve.below and celsius < TPW else replace(curve, below=None)
    if defining := _at_defining_points(part, points):
        return max(_propagated(part, defining, celsius), 0.0 if set(neighbours) <= set(defining) else larger)
    lowest, highest = part.curve().span
    own = [row for row in points if lowest - 7 <= row.lower <= highest + 2]
    return max(_propagated(part, own, celsius) if own else 0.0, larger)


def stated_or_propagated(curve: CurveData | None, rows: Points, nominal: Decimal) -> UncertaintyRange | None:
    """The certificate's own row, or else one worked out from its single points. None beyond them."""
    if row := applicable(rows, nominal, _u):
        return row
    points = sorted((row for row in rows if row.is_point), key=lambda row: row.lower)
    if len(points) < 2 or not points[0].lower - PAST_AN_END <= nominal <= points[-1].lower + PAST_AN_END:
        return None
    below, above = [row for row in points if row.lower < nominal], [row for row in points if row.lower > nominal]
    neighbours = below[-1:] + above[:1]
    u = _between(curve, points, neighbours, float(nominal)) if below and above else _u(neighbours[0])
    # The last bits of a matrix inverse differ between machines, and a certificate must recompute on any.
    return UncertaintyRange(nominal, nominal, float(f"{2 * u:.6g}"), 2.0)


def uncertainty_at(reference: Reference, nominal: Decimal) -> UncertaintyRange | None:
    return stated_or_propagated(reference.curve, reference.uncertainties, nominal)
