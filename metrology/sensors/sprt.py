"""A standard platinum resistance thermometer in the fixed points of ITS-90.

Its error is that of the reference function, taken with the ratio W of its resistances at zero current.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from metrology.curves import ITS90_CURVES, CurveData
from metrology.fitting import SAME_POINT_K, Fit
from metrology.its90 import TPW, reference_ratio
from metrology.measurands import Scale
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.quantities import normal
from metrology.regression import Vector
from metrology.sensors.platinum import Platinum
from metrology.sensors.sensor import Measured, Method, Sensor, Term, to_place_of
from metrology.signals import Unit


def at_zero_current(first_mA: float, first_ohms: float, second_mA: float, second_ohms: float) -> float:
    """The heating goes with the square of the current."""
    return first_ohms - first_mA**2 * (second_ohms - first_ohms) / (second_mA**2 - first_mA**2)


def _reference_function(water_ohms: float) -> Platinum:
    def undeviated(name: str, *names: str) -> CurveData:
        return CurveData(f"its90:{name}", {"Rtpw": water_ohms, **dict.fromkeys(names, 0.0)})

    above = undeviated("TPW-Ag", *"abcd")
    return Platinum(CurveData(above.name, above.coefficients, undeviated("Ar-TPW", "a", "b")))


_IDEAL = _reference_function(1.0)
_MOST_HEATING_K = 0.015  # at the working current. A few millikelvins are usual.


class Sprt(Sensor, frozen=True, tag="sprt"):
    water_ohms: float  # at 0.01 °C and zero current; the nominal value until a series has given it
    heating_ohms: float = 0.0
    heating_u: float = 0.0  # what the extrapolation adds to the scatter, in ohms

    units = (Unit.OHM, Unit.RATIO)
    method = Method.FIXED_POINTS
    signal_name = _("Resistance")
    sources = {
        "item_zero_current": _("Extrapolation to zero current"),
        "item_water_point": _("The following water point"),
    }
    curves = {name: Platinum.curves[name] for name in ITS90_CURVES}
    is_ratioed = True
    is_parabolic = True
    wildness = 0.1

    @property
    def offset(self) -> float:
        return -self.heating_ohms

    @property
    def span(self) -> tuple[float, float]:
        return _IDEAL.span

    def value(self, signal: float) -> float:
        return _IDEAL.value(signal / self.water_ohms)

    def signal(self, value: float) -> float:
        return self.water_ohms * reference_ratio(value)

    def slope(self, value: float) -> float:
        return (self.signal(value + 0.005) - self.signal(value - 0.005)) / 0.01

    def terms(self, value: float, whose: str = "") -> Iterator[Term]:
        yield Term("item_zero_current", normal(self.heating_u) if self.heating_u else None, "Ω", 1 / self.slope(value))

    def oddity(self, value: float) -> Message | None:
        kelvin, noise = self.heating_ohms / self.slope(value), 4 * self.heating_u / self.slope(value)
        if kelvin < -max(noise, 0.0002):
            return _("The resistance is lower at the higher current. Check the readings at both currents.")
        if kelvin > _MOST_HEATING_K + noise:
            return _(
                "The two currents give a self-heating of %(size)s mK. Check the readings at both.",
                size=round(kelvin * 1000),
            )
        return None

    def stated(self, measured: Measured, expanded: float, scale: Scale) -> dict[str, Decimal]:
        ratio, in_ratio = measured.signal / self.water_ohms, expanded * _IDEAL.slope(measured.value)
        return {
            "W": to_place_of(ratio, in_ratio),
            "W_deviation": to_place_of(ratio - reference_ratio(measured.true), in_ratio),
        }

    def with_curve(self, data: CurveData) -> Sensor:
        return Platinum(data)

    def takes_part(self, curve: str, value: float) -> bool:
        return _IDEAL.takes_part(curve, value)

    def fit(self, curve: str, points: Sequence[Measured], covariance: Vector | None, weighted: bool = False) -> Fit:
        """Of each W, with the resistance that the job's own water point gave."""
        water = next((point for point in points if abs(point.true - TPW) < SAME_POINT_K), None)
        if water is None:
            raise InputError(_("An ITS-90 curve needs a point at 0.01 °C, which gives Rtpw."))
        ohms = water.signal / _IDEAL.signal(water.value)
        scaled = [point._replace(signal=ohms * _IDEAL.signal(point.value)) for point in points]
        return _IDEAL.fit(curve, scaled, covariance, weighted)
