"""What every sensor answers. Items and references are both sensors."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from typing import ClassVar, NamedTuple, Self

from msgspec import Struct

from metrology.curves import CurveData
from metrology.fitting import Fit
from metrology.measurands import TEMPERATURE, Measurand, Scale
from metrology.messages import Message
from metrology.quantities import Spread, within
from metrology.regression import Vector
from metrology.rounding import round_like, round_uncertainty
from metrology.signals import Unit


class Method(StrEnum):
    """What gives the true value."""

    COMPARISON = "comparison"  # references in a bath, or a fixed point
    FIXED_POINTS = "fixed-points"  # fixed points alone
    SIMULATION = "simulation"  # a calibrator, which stands in for the sensor
    SETTING = "setting"  # the item is set to it, and its output is measured
    AS_A_SOURCE = "as-a-source"  # the item is set to it, and references measure what it makes

    @property
    def has_references(self) -> bool:
        return self in (Method.COMPARISON, Method.AS_A_SOURCE)


class Term(NamedTuple):
    """A line of a budget. Without a spread it is left out."""

    name: str
    spread: Spread | None
    unit: str
    kelvin_per_unit: float


def limit(half_width: float) -> Spread | None:
    return within(half_width) if half_width else None


def term_name(source: str, whose: str) -> str:
    """`whose` is a standard's code, or nothing for the item."""
    return f"reference_{source}:{whose}" if whose else f"item_{source}"


class Measured(NamedTuple):
    """The item at one point."""

    true: float  # the value of the measurand
    value: float  # what the item made of it
    signal: float


@dataclass(frozen=True)
class CurveForm:
    """A family of curves that a sensor can be given."""

    title: Message
    equation: Message
    units: dict[str, str] = field(default_factory=dict)  # of every coefficient, in their order
    is_fitted: bool = True
    is_given: bool = True  # it can be named with its coefficients, as to `lims convert`


def to_place_of(value: float, expanded: float) -> Decimal:
    return round_like(value, round_uncertainty(abs(expanded)))


class Sensor(Struct, frozen=True, dict=True, tag_field="sensor"):
    """Certificates store these, so a field is only ever added, and with a default.

    A signal is in the first of `units`, and is a reading plus `offset`.
    """

    measurand: ClassVar[Measurand] = TEMPERATURE
    units: ClassVar[tuple[Unit, ...]] = ()  # in which it can be read
    method: ClassVar[Method] = Method.COMPARISON
    sources: ClassVar[dict[str, Message]] = {}  # the names of its own terms
    curves: ClassVar[dict[str, CurveForm]] = {}
    signal_name: ClassVar[Message] = Message("")
    is_displayed: ClassVar[bool] = False  # it needs no readout, and its certificate gives corrections
    is_self_heated: ClassVar[bool] = False
    is_read_both_ways: ClassVar[bool] = False  # its errors on the way down are results of their own
    is_averaged: ClassVar[bool] = False  # its result is the mean of the ways up and down
    is_ratioed: ClassVar[bool] = False  # each point is taken to zero current, and against the next water point
    is_repeated: ClassVar[bool] = True  # a point is measured again at the end, for its stability
    is_parabolic: ClassVar[bool] = False  # its errors lie on a parabola
    wildness: ClassVar[float] = 1.0  # how far it may stray before a slip is likelier, against an industrial Pt100
    unsteadiness: ClassVar[float] = 0.0  # likewise, what an unknown one adds to U. By default, wildness².

    @property
    def unit(self) -> Unit:
        return self.units[0]

    @property
    def offset(self) -> float:
        return 0.0

    @property
    def digit(self) -> float:
        """Of its display, in the measurand's unit."""
        return 0.0

    @property
    def span(self) -> tuple[float, float]:
        """The values for which it is defined."""
        lowest, highest = self.measurand.limits
        return float(lowest), float(highest)

    @property
    def family(self) -> object:
        """The same for references that suit the same ranges of a readout."""
        return type(self)

    def value(self, signal: float) -> float:
        raise NotImplementedError

    def signal(self, value: float) -> float:
        raise NotImplementedError

    def slope(self, value: float) -> float:
        """Of the signal."""
        raise NotImplementedError

    def reaches(self, value: Decimal) -> bool:
        """Whether it can be calibrated there."""
        return True

    def has_signal(self, value: float) -> bool:
        """It may have one beyond its span, from which the value cannot be told."""
        return self.span[0] <= value <= self.span[1]

    def during(self, conditions: Mapping[str, float]) -> Self:
        """As it was in a series that was taken in those conditions."""
        return self

    def with_figures_of(self, other: "Sensor") -> "Sensor":
        """By another calibration, and connected as it was."""
        return other

    def terms(self, value: float, whose: str = "") -> Iterator[Term]:
        """Its own, beside its scatter and its readout's."""
        return iter(())

    def item_terms(self, value: float, nominal: float) -> Iterator[Term]:
        """With any that a reference's certificate has already taken in."""
        return self.terms(value)

    def outside(self, signal: float) -> Message | None:
        """Why a signal beyond its span has no value, if it can say."""
        return None

    def misreading(self, reading: float, nominal: float) -> Message | None:
        """The usual slip that would give this reading at that point, if there is one."""
        return None

    def stated(self, measured: Measured, expanded: float, scale: Scale) -> dict[str, Decimal]:
        """The figures that its certificate prints beside the error, rounded for that U."""
        return {}

    def stated_conditions(self, scale: Scale) -> dict[str, Decimal]:
        """Those of its series, which a certificate may print."""
        return {}

    def oddity(self, value: float) -> Message | None:
        """What is unlikely in the conditions of its series."""
        return None

    def with_curve(self, data: CurveData) -> "Sensor":
        """With one of its `curves`."""
        raise NotImplementedError

    @classmethod
    def of_curve(cls, data: CurveData) -> "Sensor":
        """For a curve that `is_given`."""
        raise NotImplementedError

    @classmethod
    def unfitted(cls) -> "Sensor | None":
        """One to fit from a table alone, if that says all that is needed."""
        return None

    def takes_part(self, curve: str, value: float) -> bool:
        """Whether a point belongs in that fit."""
        return True

    def fit(self, curve: str, points: Sequence[Measured], covariance: Vector | None, weighted: bool = False) -> Fit:
        raise NotImplementedError
