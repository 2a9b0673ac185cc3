"""A platinum resistance thermometer."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from msgspec.structs import replace

from metrology.curves import ITS90_CURVES, STANDARD_CURVES, Curve, CurveData, coefficient_names
from metrology.fitting import SAME_POINT_K, Fit, fit
from metrology.its90 import SUB_RANGES
from metrology.messages import Message
from metrology.messages import message as _
from metrology.regression import Vector
from metrology.sensors.sensor import CurveForm, Measured, Sensor, Term, limit, term_name
from metrology.signals import Unit

_OUTSIDE_SUB_RANGE_K = 2.0  # the 420 °C point of a bath still serves TPW-Zn
_CVD = _("R = R0 (1 + A t + B t² + C (t − 100 °C) t³), with C only below 0 °C.")


def _its90(name: str) -> CurveForm:
    names = coefficient_names(name)
    terms = ["a (W − 1)", "b (W − 1) ln W" if "Ar" in name else "b (W − 1)²", "c (W − 1)³", "d (W − W(Al))²"]
    return CurveForm(
        Message(name.replace("its90:", "ITS-90, ")),
        Message(f"W = R / Rtpw; W − Wr = {' + '.join(terms[: len(names) - 1])}."),
        dict.fromkeys(names, "") | {"Rtpw": "Ω"},
    )


class Platinum(Sensor, frozen=True, tag="platinum"):
    data: CurveData
    lead_ohms: float = 0.0  # subtracted from every reading
    lead_limit_ohms: float = 0.0  # ±

    units = (Unit.OHM, Unit.RATIO, Unit.KILOHM)
    signal_name = _("Resistance")
    sources = {"reference_leads": _("Lead resistance")}
    curves = {
        **{name: CurveForm(Message(name), _CVD, {"R0": "Ω"}, is_fitted=False) for name in STANDARD_CURVES},
        "cvd": CurveForm(Message("Callendar–Van Dusen"), _CVD, {"R0": "Ω", "A": "°C⁻¹", "B": "°C⁻²", "C": "°C⁻⁴"}),
        **{name: _its90(name) for name in ITS90_CURVES},
    }
    is_self_heated = True
    is_parabolic = True

    @cached_property
    def _curve(self) -> Curve:
        return self.data.curve()

    @property
    def offset(self) -> float:
        return -self.lead_ohms

    @property
    def span(self) -> tuple[float, float]:
        return self._curve.span

    @property
    def family(self) -> object:
        return round(next(iter(self.data.coefficients.values()), 100) / 10)

    def value(self, signal: float) -> float:
        return self._curve.celsius(signal)

    def signal(self, value: float) -> float:
        return self._curve.ohms(value)

    def slope(self, value: float) -> float:
        return self._curve.ohms_per_kelvin(value)

    def terms(self, value: float, whose: str = "") -> Iterator[Term]:
        yield Term(term_name("leads", whose), limit(self.lead_limit_ohms), "Ω", -1 / self.slope(value))

    def with_curve(self, data: CurveData) -> Sensor:
        return replace(self, data=data)

    @classmethod
    def of_curve(cls, data: CurveData) -> Sensor:
        data.curve()
        return Platinum(data)

    @classmethod
    def unfitted(cls) -> Sensor:
        return Platinum(CurveData("iec60751"))

    def takes_part(self, curve: str, value: float) -> bool:
        if not (ends := SUB_RANGES.get(curve.removeprefix("its90:"))):
            return True
        lowest = ends.lowest - (_OUTSIDE_SUB_RANGE_K if ends.lowest else SAME_POINT_K)
        return lowest <= value <= ends.highest + _OUTSIDE_SUB_RANGE_K

    def fit(self, curve: str, points: Sequence[Measured], covariance: Vector | None, weighted: bool = False) -> Fit:
        return fit(curve, [point.true for point in points], [point.signal for point in points], covariance, weighted)
