"""Platinum thermometers on ITS-90: the reference function, and the deviation function of each sub-range."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from operator import mul

from metrology.messages import InputError
from metrology.messages import message as _

TPW = 0.01
ALUMINIUM = 660.323
_COLDEST, _HOTTEST = -259.3467, 961.78
_MARGIN = 5.0  # a furnace at the silver point reads a little past it

# fmt: off
_A = (
    -2.13534729, 3.1832472, -1.80143597, 0.71727204, 0.50344027, -0.61899395, -0.05332322,
    0.28021362, 0.10715224, -0.29302865, 0.04459872, 0.11868632, -0.05248134,
)
_C = (
    2.78157254, 1.64650916, -0.1371439, -0.00649767, -0.00234444,
    0.00511868, 0.00187982, -0.00204472, -0.00046122, 0.00045724,
)
# fmt: on


@dataclass(frozen=True)
class SubRange:
    lowest: float
    highest: float
    coefficients: str
    fixed_points: tuple[str, ...] = ()  # at which it is calibrated


# Named by their ends, since two numberings are in use.
SUB_RANGES = {
    "Ar-TPW": SubRange(-189.3442, TPW, "ab", ("Ar", "Hg", "TPW")),
    "Hg-Ga": SubRange(-38.8344, 29.7646, "ab", ("Hg", "TPW", "Ga")),
    "TPW-Ga": SubRange(0.0, 29.7646, "a", ("TPW", "Ga")),
    "TPW-In": SubRange(0.0, 156.5985, "a", ("TPW", "In")),
    "TPW-Sn": SubRange(0.0, 231.928, "ab", ("TPW", "In", "Sn")),
    "TPW-Zn": SubRange(0.0, 419.527, "ab", ("TPW", "Sn", "Zn")),
    "TPW-Al": SubRange(0.0, ALUMINIUM, "abc", ("TPW", "Sn", "Zn", "Al")),
    "TPW-Ag": SubRange(0.0, _HOTTEST, "abcd", ("TPW", "Sn", "Zn", "Al", "Ag")),
}


def _polynomial(coefficients: Sequence[float], x: float) -> float:
    total = 0.0
    for coefficient in reversed(coefficients):
        total = total * x + coefficient
    return total


def _below(celsius: float) -> float:
    return math.exp(_polynomial(_A, (math.log((celsius + 273.15) / 273.16) + 1.5) / 1.5))


def _above(celsius: float) -> float:
    x, (c0, c1, c2, c3, c4, c5, c6, c7, c8, c9) = (celsius - 481) / 481, _C
    return c0 + x * (c1 + x * (c2 + x * (c3 + x * (c4 + x * (c5 + x * (c6 + x * (c7 + x * (c8 + x * c9))))))))


@lru_cache(maxsize=512, typed=True)  # or a float would get the numpy scalar that a fit left here
def reference_ratio(celsius: float) -> float:
    """Wr. The two functions miss 1 at the triple point by 1e-8; that gap is closed over the last kelvin."""
    function = _below if celsius < TPW else _above
    nearness = 1 - abs(celsius - TPW)
    return function(celsius) + (nearness * (1 - function(TPW)) if nearness > 0 else 0.0)


def deviation_terms(sub_range: str, w: float, w_aluminium: float = math.inf) -> list[float]:
    """What each coefficient multiplies. The argument is the measured W, not Wr."""
    if sub_range == "Ar-TPW":
        return [w - 1, (w - 1) * math.log(w)]
    terms = [w - 1, (w - 1) ** 2, (w - 1) ** 3, max(w - w_aluminium, 0.0) ** 2]
    return terms[: len(SUB_RANGES[sub_range].coefficients)]


def _solve(function: Callable[[float], float], wanted: float, low: float, high: float) -> float | None:
    """By root-finding: the published inverse functions are off by up to 0.13 mK."""
    from scipy.optimize import brentq

    if not function(low) <= wanted <= function(high):
        return None
    return float(brentq(lambda x: function(x) - wanted, low, high, xtol=1e-13))


def _celsius_of(wr: float) -> float | None:
    """Above the argon point a parabola starts within a few kelvins, and the secant method takes four steps."""
    if 0.2 < wr < 4.28:
        function = _above if wr > 1.005 else reference_ratio
        a, b = 3.9865e-3, -5.9e-7
        last = (math.sqrt(a * a + 4 * b * (wr - 1)) - a) / (2 * b)
        celsius, missed = last + 0.1, function(last) - wr
        for _step in range(10):
            miss = function(celsius) - wr
            step = miss * (celsius - last) / (miss - missed) if miss != missed else 0.0
            last, missed, celsius = celsius, miss, celsius - step
            if abs(step) < 1e-7:
                return celsius
    return _solve(reference_ratio, wr, _COLDEST, _HOTTEST + _MARGIN)


@dataclass(frozen=True)
class Its90:
    sub_range: str
    Rtpw: float
    coefficients: tuple[float, ...]

    def __post_init__(self) -> None:
        if self.Rtpw <= 0 or any(abs(coefficient) > 0.1 for coefficient in self.coefficients):
            raise self._implausible()

    @staticmethod
    def _implausible() -> InputError:
        return InputError(_("These are not the coefficients of a platinum thermometer. Check their exponents."))

    @property
    def span(self) -> tuple[float, float]:
        return SUB_RANGES[self.sub_range].lowest, SUB_RANGES[self.sub_range].highest

    def _reference_ratio_of(self, w: float, w_aluminium: float) -> float:
        if not any(self.coefficients):
            return w
        return w - sum(map(mul, self.coefficients, deviation_terms(self.sub_range, w, w_aluminium)))

    def _ratio(self, celsius: float, w_aluminium: float) -> float:
        w = wr = reference_ratio(celsius)
        for _step in range(5):  # with an SPRT's coefficients, each gains three or four digits
            w -= (step := self._reference_ratio_of(w, w_aluminium) - wr)
            if abs(step) < 1e-13:
                return w
            if abs(step) > 0.005 * wr:
                break
        found = _solve(lambda w: self._reference_ratio_of(w, w_aluminium), wr, wr / 2, wr * 1.5 + 0.1)
        if found is None:
            raise self._implausible()
        return found

    @cached_property
    def w_aluminium(self) -> float:
        """This thermometer's own W at the aluminium point, above which d applies."""
        return self._ratio(ALUMINIUM, math.inf) if self.sub_range == "TPW-Ag" else math.inf

    def ohms(self, celsius: float) -> float:
        if not _COLDEST - 0.01 <= celsius <= _HOTTEST + _MARGIN + 0.01:
            raise InputError(_("%(celsius)s °C is outside the range of platinum thermometers.", celsius=float(celsius)))
        return self.Rtpw * self._ratio(celsius, self.w_aluminium)

    def celsius(self, ohms: float) -> float:
        w = ohms / self.Rtpw
        wr = self._reference_ratio_of(w, self.w_aluminium) if 0 < w < 5 else -1.0
        if (celsius := _celsius_of(wr)) is None:
            raise InputError(
                _(
                    "%(ohms)s Ω is outside the curve of a thermometer with R0 = %(r0)s Ω.",
                    ohms=float(ohms),
                    r0=float(self.Rtpw),
                )
            )
        return celsius

    def ohms_per_kelvin(self, celsius: float) -> float:
        return (self.ohms(celsius + 0.005) - self.ohms(celsius - 0.005)) / 0.01
