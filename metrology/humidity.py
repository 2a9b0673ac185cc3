"""Moist air, by Hardy's formulas on ITS-90 (1998) with their enhancement factors. Pressures are absolute."""

import math
from collections.abc import Sequence
from enum import StrEnum

from metrology.messages import InputError
from metrology.messages import message as _

STANDARD_PASCAL = 101325.0
TRIPLE_POINT = 0.01
_ICE = 273.15


class Phase(StrEnum):
    """Of the condensate on a mirror, or of the surface over which air is saturated."""

    WATER = "water"
    ICE = "ice"


# Below −50 °C there is no enhancement factor over water.
SPANS = {Phase.WATER: (-50.0, 100.0), Phase.ICE: (-100.0, TRIPLE_POINT)}

# ln e = Σ cᵢ Tⁱ + c ln T, from T⁻² over water and from T⁻¹ over ice.
_VAPOUR = {
    Phase.WATER: (
        -2,
        (
            -2836.5744,
            -6028.076559,
            19.54263612,
            -0.02737830188,
            1.6261698e-05,
            7.0229056e-10,
            -1.8680009e-13,
            2.7150305,
        ),
    ),
    Phase.ICE: (-1, (-5866.6426, 22.32870244, 0.0139387003, -3.4262402e-05, 2.7040955e-08, 0.67063522)),
}
# α and ln β of the enhancement factor, as polynomials in t.
_OVER_WATER = (
    (0.000353624, 2.9328363e-05, 2.6168979e-07, 8.5813609e-09),
    (-10.7588, 0.063268134, -0.00025368934, 6.3405286e-07),
)
_SUPERCOOLED = (
    (0.000362183, 2.6061244e-05, 3.866777e-07, 3.8268958e-09),
    (-10.7604, 0.063987441, -0.00026351566, 1.6725084e-06),
)
_OVER_ICE = (
    (0.000364449, 2.9367585e-05, 4.8874766e-07, 4.3669918e-09),
    (-10.7271, 0.076215115, -0.00017490155, 2.4668279e-06),
)


def _polynomial(coefficients: Sequence[float], x: float) -> float:
    return sum(coefficient * x**power for power, coefficient in enumerate(coefficients))


def vapour_pressure(celsius: float, phase: Phase) -> float:
    """Of the pure phase, at saturation."""
    kelvin, (first, (*powers, logarithm)) = celsius + _ICE, _VAPOUR[phase]
    return math.exp(kelvin**first * _polynomial(powers, kelvin) + logarithm * math.log(kelvin))


def _enhancement(celsius: float, phase: Phase, pascal: float, near: float) -> float:
    """By the coefficients that hold at `near`. The two sets for water do not quite meet."""
    a, b = _OVER_ICE if phase is Phase.ICE else _OVER_WATER if near >= 0 else _SUPERCOOLED
    share = vapour_pressure(celsius, phase) / pascal
    return math.exp(_polynomial(a, celsius) * (1 - share) + math.exp(_polynomial(b, celsius)) * (1 / share - 1))


def enhancement_factor(celsius: float, phase: Phase, pascal: float = STANDARD_PASCAL) -> float:
    return _enhancement(celsius, phase, pascal, celsius)


def saturated(celsius: float, phase: Phase, pascal: float) -> float:
    """`mole_fraction`, also a little beyond its span."""
    return enhancement_factor(celsius, phase, pascal) * vapour_pressure(celsius, phase) / pascal


def _outside(celsius: float, phase: Phase) -> InputError:
    lower, upper = SPANS[phase]
    values = {"celsius": float(celsius), "lower": lower, "upper": upper}
    if phase is Phase.ICE:
        return InputError(
            _("Over ice the formulas hold from %(lower)s °C to %(upper)s °C, not at %(celsius)s °C.", **values)
        )
    return InputError(
        _("Over water the formulas hold from %(lower)s °C to %(upper)s °C, not at %(celsius)s °C.", **values)
    )


def mole_fraction(celsius: float, phase: Phase, pascal: float = STANDARD_PASCAL) -> float:
    """Of water in air that is saturated at that temperature. Air that boils has over 1, and RH still refers to it."""
    if not SPANS[phase][0] <= celsius <= SPANS[phase][1]:
        raise _outside(celsius, phase)
    return saturated(celsius, phase, pascal)


def relative_humidity(
    air: float,
    point: float,
    mirror: Phase,
    over: Phase = Phase.WATER,
    pascal: float = STANDARD_PASCAL,
    mirror_pascal: float | None = None,
) -> float:
    """In per cent, from a dew or frost point. For a two-pressure generator, the saturator takes the mirror's place."""
    return 100 * mole_fraction(point, mirror, mirror_pascal or pascal) / mole_fraction(air, over, pascal)


def saturation_rate(celsius: float, phase: Phase, pascal: float = STANDARD_PASCAL) -> float:
    """The share by which the mole fraction at saturation grows for a kelvin."""
    low, high = (
        _enhancement(t, phase, pascal, celsius) * vapour_pressure(t, phase) for t in (celsius - 5e-4, celsius + 5e-4)
    )
    return math.log(high / low) / 1e-3


def sensitivities(
    air: float, point: float, mirror: Phase, over: Phase = Phase.WATER, pascal: float = STANDARD_PASCAL
) -> tuple[float, float]:
    """In %rh for a kelvin of the air, and for one of the dew or frost point."""
    percent = relative_humidity(air, point, mirror, over, pascal)
    return -percent * saturation_rate(air, over, pascal), percent * saturation_rate(point, mirror, pascal)


def condensation_point(fraction: float, phase: Phase, pascal: float = STANDARD_PASCAL) -> float | None:
    """The dew or frost point of air with that mole fraction of water. None where the formulas do not hold."""
    from scipy.optimize import brentq

    lowest, highest = SPANS[phase]
    if not saturated(lowest, phase, pascal) <= fraction <= saturated(highest, phase, pascal):
        return None
    return float(brentq(lambda t: math.log(saturated(t, phase, pascal) / fraction), lowest, highest, xtol=1e-10))
