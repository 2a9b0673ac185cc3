"""A thermometer's own coefficients by least squares, and the uncertainty of the curve that they give."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Protocol

import numpy as np

from metrology.curves import IEC_60751, ITS90_CURVES, CallendarVanDusen, CurveData, coefficient_names
from metrology.its90 import ALUMINIUM, SUB_RANGES, TPW, Its90, deviation_terms, reference_ratio
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.regression import Vector, least_squares

FITTED_CURVES = ["cvd", *ITS90_CURVES]
MOST_POINTS = 2000
SAME_POINT_K = 0.5  # readings this close are one point measured twice, and say nothing of the curve's shape
_COLD_ENOUGH_FOR_C = -49.0  # the −50 °C point, where the C term reaches 20 mK
_SAMPLES = 41

Estimator = Callable[[Vector], Vector]  # from the signals to every coefficient


@dataclass(frozen=True)
class FittedPoint:
    celsius: float
    ohms: float | None  # None unless the signal is a resistance
    fitted_ohms: float | None
    residual_K: float  # measured − fitted
    other_signals: tuple[float, float] | None = None

    @property
    def signals(self) -> tuple[float, float]:
        """Measured and fitted."""
        return self.other_signals or (self.ohms or 0.0, self.fitted_ohms or 0.0)


@dataclass(frozen=True)
class Fit:
    curve: CurveData
    held: tuple[str, ...]  # coefficients that keep their standard value
    points: tuple[FittedPoint, ...]
    dof: int
    covariance: tuple[tuple[float, ...], ...] | None  # in the order of `coefficient_names`
    U_by_celsius: tuple[tuple[float, float], ...]  # propagated, k = 2, in kelvin
    U_simplified: float | None
    warnings: tuple[Message, ...]
    channel: str = ""


class Response(Protocol):
    """A signal against temperature."""

    @property
    def span(self) -> tuple[float, float]: ...

    def signal(self, value: float) -> float: ...

    def slope(self, value: float) -> float: ...


class _Resistance:
    def __init__(self, data: CurveData) -> None:
        self.curve = data.curve()
        self.span = self.curve.span

    def signal(self, value: float) -> float:
        return self.curve.ohms(value)

    def slope(self, value: float) -> float:
        return self.curve.ohms_per_kelvin(value)


def simplified_uncertainty(largest_U: float, largest_residual: float) -> float:
    """One U for the whole range (COOMET R/T/33, section 8)."""
    return 2 * math.hypot(largest_U / 2, largest_residual)


def _distinct(celsius: Vector) -> int:
    count, last = 0, -math.inf
    for t in sorted(celsius):
        if t - last > SAME_POINT_K:
            count, last = count + 1, t
    return count


def require_points(celsius: Vector, needed: int) -> None:
    if len(celsius) > MOST_POINTS:
        raise InputError(_("A fit takes at most %(most)s points.", most=MOST_POINTS))
    if (count := _distinct(celsius)) < needed:
        raise InputError(
            _(
                "This curve needs at least %(needed)s different temperatures; there are %(count)s.",
                needed=needed,
                count=count,
            )
        )


def _cvd_estimator(t: Vector, weights: Vector, u: Vector | None) -> tuple[Estimator, tuple[str, ...]]:
    require_points(t, 3)
    cold = np.where(t < 0, (t - 100) * t**3, 0.0)
    coldest = int(np.argmin(t))
    term_K = abs(IEC_60751["C"] * cold[coldest] / IEC_60751["A"])
    fits_c = t[coldest] <= _COLD_ENOUGH_FOR_C and _distinct(t) >= 4 and (u is None or term_K > 2 * u[coldest])
    columns = [np.ones_like(t), t, t**2, cold] if fits_c else [1 + IEC_60751["C"] * cold, t, t**2]

    def estimate(ohms: Vector) -> Vector:
        r0, *rest = least_squares(np.column_stack(columns), ohms, weights).coefficients
        return np.array([r0, *(term / r0 for term in rest), IEC_60751["C"]][:4])

    return estimate, () if fits_c else ("C",)


def _its90_estimator(sub_range: str, t: Vector, weights: Vector) -> Estimator:
    count = len(SUB_RANGES[sub_range].coefficients)
    nearest = float(np.min(np.abs(t - TPW)))
    if nearest > SAME_POINT_K:
        raise InputError(_("An ITS-90 curve needs a point at 0.01 °C, which gives Rtpw."))
    at_tpw = np.abs(t - TPW) <= nearest + 1e-6
    # a, b and c come from the points up to aluminium; d then takes up what is left above it.
    hot = (t > ALUMINIUM + 5) & (count == 4)
    require_points(t[~hot], min(count, 3) + 1)
    if count == 4 and not hot.any():
        raise InputError(_("The sub-range TPW-Ag needs a point above the aluminium point."))
    wr = np.array([reference_ratio(celsius) for celsius in t])

    def estimate(ohms: Vector) -> Vector:
        found = np.zeros(count)
        for _round in range(1 if nearest < 1e-9 else 4):  # off the triple point, Rtpw itself depends on a
            rtpw = float(np.mean(ohms[at_tpw] / (1 + (wr[at_tpw] - 1) / (1 - found[0]))))
            w = ohms / rtpw
            terms = np.array([deviation_terms(sub_range, ratio)[:3] for ratio in w])
            found[:3] = least_squares(terms[~hot], (w - wr)[~hot], weights[~hot]).coefficients
        if count == 4:
            above = (w - Its90(sub_range, rtpw, tuple(found)).w_aluminium) ** 2
            left = w - wr - terms @ found[:3]
            found[3] = least_squares(above[hot, None], left[hot], weights[hot]).coefficients[0]
        return np.array([rtpw, *found])

    return estimate


def _check_points(name: str, t: Vector, ohms: Vector) -> None:
    if name not in FITTED_CURVES:
        raise InputError(
            _("There is no curve named “%(name)s”. Choose from: %(names)s.", name=name, names=", ".join(FITTED_CURVES))
        )
    require_points(t, 2)
    for (colder, lower), (hotter, higher) in pairwise(sorted(zip(t, ohms, strict=True))):
        if lower <= 0 or (hotter - colder > SAME_POINT_K and higher <= lower):
            raise InputError(
                _(
                    "The resistance does not rise from %(colder)s °C to %(hotter)s °C.",
                    colder=float(colder),
                    hotter=float(hotter),
                )
            )


def _covariance(estimate: Estimator, ohms: Vector, slopes: Vector, points_covariance: Vector) -> Vector:
    """Carries the points' covariance through the fit itself, so that what they share is not averaged down."""
    step_K = 1e-3
    centre = estimate(ohms)
    jacobian = np.empty((len(centre), len(ohms)))
    for index, slope in enumerate(slopes):
        moved = ohms.copy()
        moved[index] += step_K * slope
        jacobian[:, index] = (estimate(moved) - centre) / step_K
    return jacobian @ points_covariance @ jacobian.T


def _uncertainty_along(
    data: CurveData, response: Callable[[CurveData], Response], covariance: Vector, celsius: Vector, scatter_K: float
) -> Vector:
    curve, at = response(data), celsius.tolist()
    signals = np.array([curve.signal(t) for t in at])
    gradient = np.zeros((len(at), len(covariance)))
    for index, (name, value) in enumerate(data.coefficients.items()):
        if step := math.sqrt(covariance[index, index]) * 1e-3:
            moved = response(CurveData(data.name, data.coefficients | {name: value + step}))
            gradient[:, index] = (np.array([moved.signal(t) for t in at]) - signals) / step
    variance = np.einsum("ij,jk,ik->i", gradient, covariance, gradient)
    slopes = np.array([curve.slope(t) for t in at])
    return 2 * np.sqrt(np.maximum(variance, 0) / slopes**2 + scatter_K**2)


def fit(
    name: str,
    celsius: Sequence[float],
    ohms: Sequence[float],
    covariance_K2: Vector | None = None,
    weighted: bool = False,
) -> Fit:
    """`covariance_K2` is that of the points. Without it, their scatter about the curve is all that is known."""
    t, r = np.array(celsius, float), np.array(ohms, float)
    _check_points(name, t, r)
    u = None if covariance_K2 is None else np.sqrt(np.diag(covariance_K2))
    weights = np.ones_like(t)
    if weighted and u is not None:
        nominal = CallendarVanDusen(1.0, **IEC_60751)
        weights = 1 / (u * np.array([nominal.ohms_per_kelvin(max(point, -200)) for point in t]))
    held: tuple[str, ...] = ()
    if name == "cvd":
        estimate, held = _cvd_estimator(t, weights, u)
    else:
        estimate = _its90_estimator(name.removeprefix("its90:"), t, weights)
    return fit_signals(name, coefficient_names(name), t, r, estimate, _Resistance, covariance_K2, held)


def fit_signals(
    name: str,
    names: Sequence[str],
    t: Vector,
    r: Vector,
    estimate: Estimator,
    response: Callable[[CurveData], Response],
    covariance_K2: Vector | None,
    held: tuple[str, ...] = (),
    is_resistance: bool = True,
) -> Fit:
    """For any sensor: the coefficients `names` from the signals `r`, with their residuals and the curve's U."""
    u = None if covariance_K2 is None else np.sqrt(np.diag(covariance_K2))
    data = CurveData(name, dict(zip(names, map(float, estimate(r)), strict=True)))
    curve = response(data)
    fitted, slopes = (np.array([function(point) for point in t]) for function in (curve.signal, curve.slope))
    residuals = (r - fitted) / slopes
    dof = len(t) - len(data.coefficients) + len(held)
    scatter = math.sqrt(float(residuals @ residuals) / dof) if dof > 0 else 0.0

    warnings = []
    if held and t.min() < -SAME_POINT_K:
        warnings.append(_("These points cannot determine C, so it is held at its standard value."))
    if t.min() < curve.span[0] - SAME_POINT_K or t.max() > curve.span[1] + SAME_POINT_K:
        warnings.append(
            _(
                "Some points lie outside the curve's range, %(lower)s °C to %(upper)s °C.",
                lower=curve.span[0],
                upper=curve.span[1],
            )
        )
    if dof == 0:
        warnings.append(_("There are only as many points as coefficients, so the residuals cannot show a bad one."))

    covariance, along = None, []
    if covariance_K2 is not None or dof > 0:
        known = np.eye(len(t)) * scatter**2 if covariance_K2 is None else covariance_K2
        covariance = _covariance(estimate, r, slopes, known)
        samples = np.linspace(t.min(), t.max(), _SAMPLES)
        sizes = _uncertainty_along(data, response, covariance, samples, scatter)
        along = list(zip(samples.tolist(), sizes.tolist(), strict=True))
    rows = zip(t.tolist(), r.tolist(), fitted.tolist(), residuals.tolist(), strict=True)
    return Fit(
        curve=data,
        held=held,
        points=tuple(
            FittedPoint(at, own, on_curve, off) if is_resistance else FittedPoint(at, None, None, off, (own, on_curve))
            for at, own, on_curve, off in rows
        ),
        dof=dof,
        covariance=None if covariance is None else tuple(map(tuple, covariance.tolist())),
        U_by_celsius=tuple(along),
        U_simplified=None if u is None else simplified_uncertainty(2 * float(u.max()), float(np.abs(residuals).max())),
        warnings=tuple(warnings),
    )
