"""Resistance against temperature for platinum thermometers."""

from dataclasses import dataclass, field
from typing import Protocol

from metrology.its90 import SUB_RANGES, TPW, Its90
from metrology.messages import InputError
from metrology.messages import message as _

IEC_60751 = {"A": 3.9083e-3, "B": -5.775e-7, "C": -4.183e-12}
IEC_751_1983 = {"A": 3.90802e-3, "B": -5.802e-7, "C": -4.2735e-12}  # on IPTS-68, not ITS-90
STANDARD_CURVES = {"iec60751": IEC_60751, "iec751-1983": IEC_751_1983}
ITS90_CURVES = [f"its90:{name}" for name in SUB_RANGES]
CURVES = [*STANDARD_CURVES, "cvd", *ITS90_CURVES]


class Curve(Protocol):
    @property
    def span(self) -> tuple[float, float]:
        """The temperatures for which it is defined."""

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
        if self.R0 <= 0 or self.A <= 0 or any(self.ohms_per_kelvin(t) <= 0 for t in ends):
            raise InputError(
                _("With these coefficients the resistance does not rise with temperature. Check their exponents.")
            )

    @property
    def span(self) -> tuple[float, float]:
        return self.LOWEST, self.HIGHEST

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
class _Joined:
    """One curve below the triple point of water and another from it up, as an SPRT's certificate has."""

    below: Curve
    above: Curve

    @property
    def span(self) -> tuple[float, float]:
        return self.below.span[0], self.above.span[1]

    def ohms(self, celsius: float) -> float:
        return (self.below if celsius < TPW else self.above).ohms(celsius)

    def celsius(self, ohms: float) -> float:
        return (self.below if ohms < self.above.ohms(TPW) else self.above).celsius(ohms)

    def ohms_per_kelvin(self, celsius: float) -> float:
        return (self.below if celsius < TPW else self.above).ohms_per_kelvin(celsius)


def coefficient_names(curve: str) -> list[str]:
    if curve not in CURVES:
        raise InputError(
            _("There is no curve named “%(name)s”. Choose from: %(names)s.", name=curve, names=", ".join(CURVES))
        )
    if curve in ITS90_CURVES:
        return ["Rtpw", *SUB_RANGES[curve.removeprefix("its90:")].coefficients]
    return ["R0", "A", "B", "C"] if curve == "cvd" else ["R0"]


@dataclass(frozen=True)
class CurveData:
    """A curve by name and coefficients: the form in which it is stored."""

    name: str
    coefficients: dict[str, float] = field(default_factory=dict)
    below: "CurveData | None" = None

    def curve(self) -> Curve:
        return _Joined(self.below.curve(), self._own()) if self.below else self._own()

    def _own(self) -> Curve:
        names, given = coefficient_names(self.name), self.coefficients
        optional = {"R0"} if self.name in STANDARD_CURVES else {"C"}
        if set(given) - set(names) or set(names) - set(given) - optional:
            raise InputError(
                _("The curve %(name)s takes the coefficients %(names)s.", name=self.name, names=", ".join(names))
            )
        if self.name in STANDARD_CURVES:
            return CallendarVanDusen(given.get("R0", 100.0), **STANDARD_CURVES[self.name])
        if self.name == "cvd":
            return CallendarVanDusen(**given)
        return Its90(self.name.removeprefix("its90:"), given["Rtpw"], tuple(given[name] for name in names[1:]))
