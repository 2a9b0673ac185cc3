"""A thermocouple of a letter type, with its deviation from the reference function and its circuit."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import cached_property
from typing import Self

import numpy as np
from msgspec.structs import replace

from metrology.curves import CurveData
from metrology.fitting import Fit, fit_signals, require_points
from metrology.measurands import Scale
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.quantities import normal
from metrology.ranges import Range
from metrology.reference_functions import PIECES, emf_and_slope, rough_celsius, span
from metrology.regression import Vector, least_squares
from metrology.rounding import round_to_place, round_uncertainty
from metrology.sensors.sensor import CurveForm, Measured, Sensor, Term, limit, term_name, to_place_of
from metrology.signals import Unit
from metrology.tolerances import Tolerance

LETTERS = tuple(PIECES)
NOBLE = ("B", "R", "S")
DEVIATION = ("a0", "a1", "a2", "a3")
DEVIATION_UNITS = dict(zip(DEVIATION, ("µV", "µV/°C", "µV/°C²", "µV/°C³"), strict=True))
CLASSES_TITLE = "IEC 60584-1"
_MARGIN_K = 10.0  # a thermocouple at an end of its range reads past it by its own error
_TABLE_ROUNDING = 0.5  # µV
_ASSUMED_SHARE = 0.2  # of the tolerance of class 2: the standard uncertainty of an inhomogeneity that nobody measured

# By type and class: the range, the floor in kelvin, and the fraction of |t|. The greater applies.
_BASE = {"1": (-40, 1000, "1.5", "0.004"), "2": (-40, 1200, "2.5", "0.0075"), "3": (-200, 40, "2.5", "0.015")}
_PLATINUM = {"1": (0, 1600, "1.0", "0.003"), "2": (0, 1600, "1.5", "0.0025")}
_CLASSES = {
    "B": {"2": (600, 1700, "1.5", "0.0025"), "3": (600, 1700, "4.0", "0.005")},
    "E": _BASE | {"1": (-40, 800, "1.5", "0.004"), "2": (-40, 900, "2.5", "0.0075")},
    "J": {"1": (-40, 750, "1.5", "0.004"), "2": (-40, 750, "2.5", "0.0075")},
    "K": _BASE,
    "N": _BASE,
    "R": _PLATINUM,
    "S": _PLATINUM,
    "T": {"1": (-40, 350, "0.5", "0.004"), "2": (-40, 350, "1.0", "0.0075"), "3": (-200, 40, "1.0", "0.015")},
}


def class_tolerance(letter: str, name: str) -> Tolerance:
    if name not in _CLASSES[letter]:
        raise InputError(_("Type %(letter)s has no class %(name)s.", letter=letter, name=name))
    lowest, highest, floor, fraction = _CLASSES[letter][name]
    constant = Decimal("-2.3" if letter in NOBLE and name == "1" else 0)  # 1 K + 0.003 (t − 1100 °C)
    return Tolerance(constant, Decimal(fraction), Range(Decimal(lowest), Decimal(highest)), floor=Decimal(floor))


def class_title(letter: str, name: str) -> Message:
    return _("IEC 60584-1, class %(name)s for type %(letter)s", name=name, letter=letter)


def _deviation_form(degree: int, has_offset: bool) -> CurveForm:
    powers = slice(0 if has_offset else 1, degree + 1)
    terms = " + ".join(("a0", "a1 t", "a2 t²", "a3 t³")[powers])
    return CurveForm(
        _("Deviation function %(terms)s", terms=terms),
        _("E − Eref = %(terms)s, with t in °C and the reference junction at 0 °C.", terms=terms),
        {name: DEVIATION_UNITS[name] for name in DEVIATION[powers]},
        is_given=False,
    )


class Thermocouple(Sensor, frozen=True, tag="thermocouple"):
    """Its signal is the emf that it would give with the reference junction at 0 °C."""

    letter: str
    deviation: tuple[float, ...] = ()  # E − Eref in µV, by rising powers of t
    junction_celsius: float = 0.0
    junction_limit: float = 0.0  # ± K
    parasitic_microvolts: float = 0.0  # ±, of the switch and the connections
    cable_microvolts: float = 0.0  # ±
    inhomogeneity: tuple[float, float] | None = (0.0, 0.0)  # ± K, and ± a fraction of t. None: it is assumed.

    units = (Unit.MICROVOLT, Unit.MILLIVOLT)
    signal_name = _("Emf")
    sources = {
        "item_junction": _("Item's reference junction"),
        "item_parasitic": _("Item's switch and parasitic voltages"),
        "item_cable": _("Item's compensating cable"),
        "item_inhomogeneity": _("Item's inhomogeneity"),
        "reference_junction": _("Reference junction"),
        "reference_parasitic": _("Switch and parasitic voltages"),
        "reference_cable": _("Compensating cable"),
    }
    curves = {
        **{
            f"thermocouple:{letter}": CurveForm(
                _("Thermocouple of type %(letter)s", letter=letter),
                Message("E = Eref + a0 + a1 t + a2 t² + a3 t³."),
                DEVIATION_UNITS,
                is_fitted=False,
            )
            for letter in LETTERS
        },
        **{f"deviation-{degree}": _deviation_form(degree, False) for degree in (1, 2, 3)},
        **{f"deviation-{degree}-offset": _deviation_form(degree, True) for degree in (1, 2)},
    }

    def _emf_and_slope(self, celsius: float) -> tuple[float, float]:
        emf, slope = emf_and_slope(self.letter, celsius)
        own = rate = 0.0
        for coefficient in reversed(self.deviation):
            own, rate = own * celsius + coefficient, rate * celsius + own
        return emf + own, slope + rate

    @cached_property
    def offset(self) -> float:
        """Emfs add, and temperatures do not."""
        return self.signal(self.junction_celsius) - self.signal(0.0) if self.junction_celsius else 0.0

    @property
    def span(self) -> tuple[float, float]:
        return span(self.letter)

    @property
    def family(self) -> object:
        return self.letter

    @cached_property
    def _ends(self) -> tuple[float, float, float, float]:
        """The temperatures between which an emf is inverted, and their emfs."""
        lowest, highest = self.span
        lowest, highest = lowest - _MARGIN_K * (lowest > -260), highest + _MARGIN_K
        return lowest, highest, self.signal(lowest), self.signal(highest)

    def outside(self, microvolts: float) -> Message:
        lowest, highest = self.span
        if self.letter == "B" and -10 < microvolts < self.signal(lowest):
            return _(
                "Below %(lower)s °C type B gives too little emf to tell the temperature, and this is %(emf)s µV.",
                lower=lowest,
                emf=microvolts,
            )
        return _(
            "%(emf)s µV is beyond the function of type %(letter)s, which runs from %(least)s µV to %(most)s µV.",
            emf=Decimal(round(microvolts)),
            letter=self.letter,
            least=Decimal(round(self.signal(lowest))),
            most=Decimal(round(self.signal(highest))),
        )

    def value(self, signal: float) -> float:
        lowest, highest, least, most = self._ends
        if not least - _TABLE_ROUNDING <= signal <= most:
            raise InputError(self.outside(signal))
        celsius = rough_celsius(self.letter, signal)
        for _step in range(40):
            celsius = min(max(celsius, lowest), highest)
            emf, slope = self._emf_and_slope(celsius)
            celsius -= (step := (emf - signal) / slope)
            if abs(step) < 1e-6:
                break
        return max(celsius, lowest)

    def signal(self, value: float) -> float:
        return self._emf_and_slope(value)[0]

    def slope(self, value: float) -> float:
        return self._emf_and_slope(value)[1]

    def reaches(self, value: Decimal) -> bool:
        return self.span[0] <= value <= self.span[1]

    def has_signal(self, value: float) -> bool:
        return (0 if self.letter == "B" else self.span[0]) <= value <= self.span[1]

    def during(self, conditions: Mapping[str, float]) -> Self:
        junction = conditions.get("junction_celsius")
        return self if junction is None else replace(self, junction_celsius=junction)

    def with_figures_of(self, other: Sensor) -> Sensor:
        return (
            replace(self, letter=other.letter, deviation=other.deviation) if isinstance(other, Thermocouple) else other
        )

    def terms(self, value: float, whose: str = "") -> Iterator[Term]:
        per_microvolt = 1 / self.slope(value)
        junction = self.slope(self.junction_celsius) * per_microvolt
        yield Term(term_name("junction", whose), limit(self.junction_limit), "K", junction)
        yield Term(term_name("parasitic", whose), limit(self.parasitic_microvolts), "µV", per_microvolt)
        yield Term(term_name("cable", whose), limit(self.cable_microvolts), "µV", per_microvolt)

    def item_terms(self, value: float, nominal: float) -> Iterator[Term]:
        yield from self.terms(value)
        if self.inhomogeneity is None:
            spread = normal(_ASSUMED_SHARE * class_tolerance(self.letter, "2").at(nominal))
            yield Term("item_inhomogeneity", spread, "K", 1)
        else:
            constant, fraction = self.inhomogeneity
            yield Term("item_inhomogeneity", limit(constant + fraction * abs(nominal)), "K", 1)

    def _fits(self, reading: float, nominal: float) -> float | None:
        """How far from the point it would be, if that is no further than a thermocouple strays."""
        with suppress(InputError):
            if (apart := abs(self.value(reading + self.offset) - nominal)) < 3 + 0.01 * abs(nominal):
                return apart
        return None

    def misreading(self, reading: float, nominal: float) -> Message | None:
        if self._fits(reading, nominal) is not None:
            return None
        slips = [
            (self, reading * 1000, _("It looks like mV given for µV.")),
            (self, reading / 1000, _("It looks like µV given for mV.")),
            (self, -reading, _("The polarity looks reversed.")),
            (self, -reading * 1000, _("It looks like mV given for µV, with the polarity reversed.")),
            (replace(self, junction_celsius=0.0), reading, _("It would fit with the reference junction in ice.")),
        ]
        if found := next((text for sensor, own, text in slips if sensor._fits(own, nominal) is not None), None):
            return found
        others = (replace(self, letter=letter, deviation=()) for letter in LETTERS if letter != self.letter)
        if fitting := [(apart, one.letter) for one in others if (apart := one._fits(reading, nominal)) is not None]:
            return _("It would fit type %(other)s, not type %(letter)s.", other=min(fitting)[1], letter=self.letter)
        if not self.junction_celsius and replace(self, junction_celsius=23.0)._fits(reading, nominal) is not None:
            return _("It would fit with the reference junction at room temperature.")
        return None

    def stated(self, measured: Measured, expanded: float, scale: Scale) -> dict[str, Decimal]:
        size = expanded * self.slope(measured.value)
        return {
            "emf": to_place_of(measured.signal, size),
            "emf_deviation": to_place_of(measured.signal - self.signal(measured.true), size),
            "emf_U": round_uncertainty(size),
        }

    def stated_conditions(self, scale: Scale) -> dict[str, Decimal]:
        return {
            "junction": round_to_place(scale.shown(self.junction_celsius), -1 if self.junction_limit > 0.09 else -2)
        }

    def with_curve(self, data: CurveData) -> Sensor:
        return Thermocouple(self.letter, tuple(data.coefficients.get(name, 0.0) for name in DEVIATION))

    @classmethod
    def of_curve(cls, data: CurveData) -> Sensor:
        return Thermocouple(data.name.partition(":")[2]).with_curve(data)

    def fit(self, curve: str, points: Sequence[Measured], covariance: Vector | None, weighted: bool = False) -> Fit:
        """With both junctions at 0 °C no thermocouple gives an emf, so a0 only serves a range away from there."""
        names, t = list(self.curves[curve].units), np.array([point.true for point in points])
        require_points(t if DEVIATION[0] in names else t[np.abs(t) > 1], len(names))
        design = np.column_stack([t ** DEVIATION.index(name) for name in names])
        undeviated = np.array([emf_and_slope(self.letter, celsius)[0] for celsius in t])

        def estimate(emfs: Vector) -> Vector:
            return least_squares(design, emfs - undeviated).coefficients

        emfs = np.array([point.signal for point in points])
        return fit_signals(curve, names, t, emfs, estimate, self.with_curve, covariance, is_resistance=False)
