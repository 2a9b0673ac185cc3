"""Whether a curve is one that a platinum thermometer can have.

A fit over a short range leaves its higher coefficients loose, so each is judged by what it does, in kelvin, over the
calibrated range and beside the certificate's U.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from metrology.curves import CurveData
from metrology.its90 import TPW, reference_ratio
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.rounding import round_significant
from metrology.strengths import Strength

Band = tuple[float, float]

PURE_ALPHA = 0.003928  # of the ITS-90 reference function. Impurity and strain only lower it.
_POSSIBLE_ALPHA = 0.00370, 0.00394
# Films of α = 0.00375; and from class C of IEC 60751 up to the purest wire.
_USUAL_ALPHAS = (0.00371, 0.00378), (0.00381, 0.003934)
INDUSTRIAL_BELOW, STANDARD_FROM = 0.00389, 0.003925
# Callendar's δ is 1.5 for wire and up to 1.6 for film; Van Dusen's β is 0.11 and up to 0.16.
_DELTA = 1.5
_USUAL_DELTA, _POSSIBLE_DELTA = (1.38, 1.65), (1.0, 2.0)
_USUAL_BETA, _POSSIBLE_BETA = (0.05, 0.2), (0.0, 0.5)
# ITS-90's deviation function is nearly straight. It bends more, as a coefficient b, the less pure the platinum is.
_USUAL_BEND, _BEND_PER_IMPURITY, _POSSIBLE_BENDS = 3e-4, 0.08, 6


@dataclass(frozen=True)
class Oddity:
    coefficient: str  # the one to look at first
    strength: Strength
    message: Message


def _beyond(value: float, band: Band) -> float:
    return max(band[0] - value, value - band[1], 0.0)


def _strength(past_usual: float, past_possible: float, expanded: float) -> Strength | None:
    """Both in kelvin."""
    if past_possible > max(5 * expanded, 0.05):
        return Strength.REFUSED
    return Strength.QUERIED if past_usual > 2 * expanded else None


def alpha(part: CurveData, lowest: float, highest: float) -> float:
    """The mean temperature coefficient from 0 °C to 100 °C that goes with its slope in that range."""
    given = part.coefficients
    if part.name == "cvd":
        middle = (lowest + highest) / 2
        return (given["A"] + 2 * given["B"] * middle) / (1 + _DELTA * (100 - 2 * middle) / 1e4)
    end = min(highest, 100.0) if highest > 1 else min(max(lowest, -40.0), -1.0)  # at 0.01 °C, W says nothing
    return PURE_ALPHA * (part.curve().ohms(end) / given["Rtpw"] - 1) / (reference_ratio(end) - 1)


def _slope(part: CurveData, lowest: float, highest: float, expanded: float) -> Iterator[Oddity]:
    found, name = alpha(part, lowest, highest), "A" if part.name == "cvd" else "a"
    slack = found * 2 * expanded / max(highest - lowest, 1.0)
    values = {"name": name, "alpha": round_significant(found, 5)}
    if _beyond(found, _POSSIBLE_ALPHA) > slack:
        text = _("With this %(name)s, α is %(alpha)s. No platinum thermometer is outside 0.00370 to 0.00394.", **values)
        yield Oddity(name, Strength.REFUSED, text)
    elif min(_beyond(found, band) for band in _USUAL_ALPHAS) > slack:
        text = _("With this %(name)s, α is %(alpha)s. Thermometers have 0.00375, or 0.00381 to 0.00393.", **values)
        yield Oddity(name, Strength.QUERIED, text)


def _callendar_van_dusen(part: CurveData, lowest: float, highest: float, expanded: float) -> Iterator[Oddity]:
    a, b, c = (part.coefficients.get(name, 0.0) for name in "ABC")
    if b > 0:
        yield Oddity("B", Strength.REFUSED, _("B is negative for every platinum thermometer, near −5.8e-7."))
        return
    delta, bow = -1e4 * b / (a + 100 * b), ((highest - lowest) / 200) ** 2
    if strength := _strength(bow * _beyond(delta, _USUAL_DELTA), bow * _beyond(delta, _POSSIBLE_DELTA), expanded):
        text = _("A and B give δ = %(delta)s, and platinum has 1.5 to 1.6: B is near −5.8e-7.", delta=_shown(delta))
        yield Oddity("B", strength, text)
    else:
        yield from _slope(part, lowest, highest, expanded)
    beta, t = -1e8 * c / (a + 100 * b), min(lowest, 0) / 100
    term = (t - 1) * t**3
    if strength := _strength(term * _beyond(beta, _USUAL_BETA), term * _beyond(beta, _POSSIBLE_BETA), expanded):
        text = _("C gives β = %(beta)s, and platinum has 0.11 to 0.16: C is near −4.2e-12.", beta=_shown(beta))
        yield Oddity("C", strength, text)


def _shown(value: float) -> float:
    return float(f"{value:.3g}") + 0.0


def _its90(part: CurveData, lowest: float, highest: float, expanded: float) -> Iterator[Oddity]:
    curve, at = part.curve(), np.linspace(min(lowest, TPW), max(highest, TPW + 1e-3), 17)
    ratios = np.array([reference_ratio(t) for t in at])
    deviations = np.array([curve.ohms(t) for t in at]) / part.coefficients["Rtpw"] - ratios
    chord = np.interp(ratios, ratios[[0, -1]], deviations[[0, -1]])
    bow = float(np.abs(deviations - chord).max()) / PURE_ALPHA
    impurity = min(abs(part.coefficients["a"]), 0.06)
    usual = (_USUAL_BEND + _BEND_PER_IMPURITY * impurity) * float(np.ptp(ratios)) ** 2 / 4 / PURE_ALPHA
    usual *= 4 if lowest < -50 else 1  # the argon sub-range bends by a logarithm
    if strength := _strength(bow - usual, bow - _POSSIBLE_BENDS * usual, expanded):
        text = _(
            "The coefficients after a bend the curve by %(bow)s K, and such platinum by %(usual)s K at most. "
            "Check their exponents.",
            bow=_shown(bow),
            usual=_shown(usual),
        )
        yield Oddity("b", strength, text)
    else:
        yield from _slope(part, lowest, highest, expanded)


def oddities(part: CurveData, lowest: float, highest: float, expanded: float) -> list[Oddity]:
    """Of one sub-range, calibrated between those temperatures with that U."""
    try:
        return list((_callendar_van_dusen if part.name == "cvd" else _its90)(part, lowest, highest, expanded))
    except InputError as error:
        return [Oddity("A" if part.name == "cvd" else "a", Strength.REFUSED, error.messages[0])]
