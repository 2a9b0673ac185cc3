"""Resistance against temperature for platinum thermometers."""

from dataclasses import dataclass, field
from typing import Protocol

from metrology.messages import InputError
from metrology.messages import message as _

IEC_60751 = {"A": 3.9083e-3, "B": -5.775e-7, "C": -4.183e-12}


class Curve(Protocol):
    def ohms(self, celsius: float) -> float: ...

    def celsius(self, ohms: float) -> float: ...

    def ohms_per_kelvin(self, celsius: float) -> float: ...


@dataclass(frozen=True)
class CallendarVanDusen:
    """R = R0 (1 + At + Bt² + C (t − 100) t³), with C only below 0 °C (IEC 60751:2022, 4.2)."""

    R0: float
    A: float
    B: float
    C: float = 0.0

    LOWEST = -200.0
    HIGHEST = 850.0
    # A thermometer at an end of the range reads past it by its own error: class C allows 9.1 K.
    MARGIN = 10.0

    def __post_init__(self) -> None:
        ends = (self.LOWEST - self.MARGIN, 0.0, self.HIGHEST + self.MARGIN)
        if self.R0 <= 0 or any(self.ohms_per_kelvin(t) <= 0 for t in ends):
            raise InputError(
                _("With these coefficients the resistance does not rise with temperature. Check their exponents.")
            )

    def ohms(self, celsius: float) -> float:
        t = celsius
        below_zero = self.C * (t - 100) * t**3 if t < 0 else 0.0
        return self.R0 * (1 + self.A * t + self.B * t * t + below_zero)

    def ohms_per_kelvin(self, celsius: float) -> float:
        t = celsius
        below_zero = self.C * (4 * t - 300) * t * t if t < 0 else 0.0
        return self.R0 * (self.A + 2 * self.B * t + below_zero)

    def celsius(self, ohms: float) -> float:
        if not self.ohms(self.LOWEST - self.MARGIN) <= ohms <= self.ohms(self.HIGHEST + self.MARGIN):
            raise InputError(
                _(
                    "%(ohms)s Ω is outside the curve of a thermometer with R0 = %(r0)s Ω.",
                    ohms=float(ohms),
                    r0=float(self.R0),
                )
            )
        t = (ohms / self.R0 - 1) / self.A
        for _step in range(50):
            step = (self.ohms(t) - ohms) / self.ohms_per_kelvin(t)
            t -= step
            if abs(step) < 1e-9:
                break
        return t


@dataclass(frozen=True)
class CurveData:
    """A curve by name and coefficients: the form in which it is stored."""

    name: str
    coefficients: dict[str, float] = field(default_factory=dict)

    def curve(self) -> Curve:
        if self.name == "iec60751":
            return CallendarVanDusen(self.coefficients.get("R0", 100.0), **IEC_60751)
        if self.name == "cvd":
            return CallendarVanDusen(**self.coefficients)
        raise InputError(_("There is no curve named “%(name)s”.", name=self.name))
