"""A thermistor, by the equation of Steinhart and Hart."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise

import numpy as np
from msgspec.structs import replace

from metrology.curves import CurveData
from metrology.fitting import SAME_POINT_K, Fit, fit_signals, require_points
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.regression import Vector, least_squares
from metrology.sensors.sensor import CurveForm, Measured, Sensor, Term, limit, term_name
from metrology.signals import Unit

CURVE = "steinhart-hart"
_ICE = 273.15
_SPAN = -100.0, 350.0


class Thermistor(Sensor, frozen=True, tag="thermistor"):
    A: float
    B: float
    C: float = 0.0
    lead_ohms: float = 0.0  # subtracted from every reading
    lead_limit_ohms: float = 0.0  # ±

    units = (Unit.OHM, Unit.KILOHM, Unit.RATIO)
    signal_name = _("Resistance")
    curves = {
        CURVE: CurveForm(
            Message("Steinhart–Hart"),
            _("1/T = A + B ln R + C (ln R)³, with T in K and R in Ω."),
            dict.fromkeys("ABC", "K⁻¹"),
        )
    }
    is_self_heated = True

    @classmethod
    def of_beta(cls, ohms_at_25: float, beta: float) -> "Thermistor":
        return cls(1 / (25 + _ICE) - math.log(ohms_at_25) / beta, 1 / beta)

    @property
    def offset(self) -> float:
        return -self.lead_ohms

    @property
    def span(self) -> tuple[float, float]:
        return _SPAN

    def value(self, signal: float) -> float:
        x = math.log(signal) if signal > 0 else math.nan
        per_kelvin = self.A + self.B * x + self.C * x**3
        if not (1 / (_SPAN[1] + _ICE) <= per_kelvin <= 1 / (_SPAN[0] + _ICE) and self.B + 3 * self.C * x * x > 0):
            raise InputError(_("%(ohms)s Ω is outside the curve of this thermistor.", ohms=float(signal)))
        return 1 / per_kelvin - _ICE

    def signal(self, value: float) -> float:
        wanted = 1 / (max(value, _SPAN[0] - 10) + _ICE) - self.A
        x = wanted / self.B
        for _step in range(50):
            if (rate := self.B + 3 * self.C * x * x) <= 0 or abs(x) > 60:
                break
            x -= (step := (self.B * x + self.C * x**3 - wanted) / rate)
            if abs(step) < 1e-13:
                return math.exp(x)
        raise InputError(_("With these coefficients the resistance does not fall with temperature. Check them."))

    def slope(self, value: float) -> float:
        ohms = self.signal(value)
        return -ohms / ((value + _ICE) ** 2 * (self.B + 3 * self.C * math.log(ohms) ** 2))

    def reaches(self, value: Decimal) -> bool:
        return _SPAN[0] <= value <= _SPAN[1]

    def terms(self, value: float, whose: str = "") -> Iterator[Term]:
        yield Term(term_name("leads", whose), limit(self.lead_limit_ohms), "Ω", -1 / self.slope(value))

    def misreading(self, reading: float, nominal: float) -> Message | None:
        ratio = reading / self.signal(nominal)
        if 0.7 < ratio * 1000 < 1.4:
            return _("It looks like kΩ given for Ω.")
        return _("It looks like Ω given for kΩ.") if 0.7 < ratio / 1000 < 1.4 else None

    def with_curve(self, data: CurveData) -> Sensor:
        return replace(self, **data.coefficients, lead_ohms=0.0)

    @classmethod
    def of_curve(cls, data: CurveData) -> Sensor:
        given = data.coefficients
        if set(given) != set("ABC"):
            raise InputError(_("The curve %(name)s takes the coefficients %(names)s.", name=CURVE, names="A, B, C"))
        if not (5e-5 < given["B"] < 2e-3 and abs(given["A"]) < 0.01 and abs(given["C"]) < 1e-5):
            raise InputError(_("These are not the coefficients of a thermistor. Check their exponents."))
        sensor = Thermistor(given["A"], given["B"], given["C"])
        sensor.signal(25)
        return sensor

    @classmethod
    def unfitted(cls) -> Sensor:
        return cls.of_beta(1e4, 4000)

    def fit(self, curve: str, points: Sequence[Measured], covariance: Vector | None, weighted: bool = False) -> Fit:
        t, ohms = np.array([point.true for point in points]), np.array([point.signal for point in points])
        require_points(t, 3)
        for (colder, higher), (hotter, lower) in pairwise(sorted(zip(t, ohms, strict=True))):
            if lower <= 0 or (hotter - colder > SAME_POINT_K and higher <= lower):
                values = {"colder": float(colder), "hotter": float(hotter)}
                raise InputError(_("The resistance does not fall from %(colder)s °C to %(hotter)s °C.", **values))
        # 1/T is what is linear in the coefficients. T² weights its residuals as kelvins.
        weights = (t + _ICE) ** 2 / (np.sqrt(np.diag(covariance)) if weighted and covariance is not None else 1)

        def estimate(resistances: Vector) -> Vector:
            x = np.log(resistances)
            return least_squares(np.column_stack([np.ones_like(x), x, x**3]), 1 / (t + _ICE), weights).coefficients

        return fit_signals(curve, list("ABC"), t, ohms, estimate, self.with_curve, covariance)
