"""Items that are themselves the source: the characteristics of blocks and baths, and the field in a chamber."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from metrology.messages import InputError
from metrology.messages import message as _
from metrology.sensors.sensor import Sensor, Term, limit
from metrology.sources import Source

CHARACTERISTICS = ("axial", "borings", "loading", "stability")
TERM_NAMES = {
    "block_axial": _("Axial inhomogeneity"),
    "block_borings": _("Differences between borings or positions"),
    "block_loading": _("Loading"),
    "block_stability": _("Instability"),
    "chamber_inhomogeneity": _("Inhomogeneity"),
    "chamber_instability": _("Instability"),
    "chamber_radiation": _("Radiation"),
    "chamber_loading": _("Loading"),
}
ACTIVATION_KELVIN = 10_000.0  # ΔH/R, as USP <1160> takes it
_ICE = 273.15


@dataclass(frozen=True)
class Characteristics:
    """Of a block or a bath at one temperature, each as ± K."""

    celsius: Decimal
    axial: Decimal
    borings: Decimal
    loading: Decimal
    stability: Decimal


@dataclass(frozen=True)
class Block(Source):
    """Without any characteristics it stands for an item that is not yet known, as in a forecast."""

    studied: tuple[Characteristics, ...] = ()  # rising
    code: str = ""

    needs_references = True

    def terms(self, nominal: Decimal, fed: Sensor | None = None) -> Iterator[Term]:
        if not self.studied:
            return
        if not self.studied[0].celsius <= nominal <= self.studied[-1].celsius:
            text = _(
                "%(nominal)s °C is beyond the temperatures at which the item's characteristics were found.",
                nominal=nominal,
                about="characteristics",
            )
            raise InputError(text)
        at = [float(row.celsius) for row in self.studied]
        for name in CHARACTERISTICS:
            size = np.interp(float(nominal), at, [float(getattr(row, name)) for row in self.studied])
            yield Term(f"block_{name}", limit(float(size)), "K", -1)


@dataclass(frozen=True)
class Chamber(Source):
    """Its inhomogeneity and instability come from the readings."""

    radiation: float  # ± K
    loading: float  # ± K
    code: str = ""

    needs_references = True

    def terms(self, nominal: Decimal, fed: Sensor | None = None) -> Iterator[Term]:
        yield Term("chamber_radiation", limit(self.radiation), "K", -1)
        yield Term("chamber_loading", limit(self.loading), "K", -1)


def mean_kinetic_temperature(celsius: Sequence[float], weights: Sequence[float] | None = None) -> float:
    rate = np.average(np.exp(-ACTIVATION_KELVIN / (np.asarray(celsius) + _ICE)), weights=weights)
    return float(-ACTIVATION_KELVIN / np.log(rate) - _ICE)


@dataclass(frozen=True)
class AtPosition:
    name: str
    mean: float
    lowest: float
    highest: float
    mean_kinetic: float


@dataclass(frozen=True)
class Field:
    """The temperatures in a chamber during one series. The reference position is the first."""

    positions: tuple[AtPosition, ...]

    @classmethod
    def of(cls, logs: Sequence[tuple[str, Sequence[float]]]) -> "Field":
        own = ((name, np.asarray(log), mean_kinetic_temperature(log)) for name, log in logs)
        return cls(
            tuple(AtPosition(name, float(t.mean()), float(t.min()), float(t.max()), mkt) for name, t, mkt in own)
        )

    @property
    def inhomogeneity(self) -> float:
        return max(abs(one.mean - self.positions[0].mean) for one in self.positions)

    @property
    def instability(self) -> float:
        own = self.positions[0]
        return max(own.highest - own.mean, own.mean - own.lowest)

    @property
    def gradient(self) -> float:
        return self.hottest.mean - self.coldest.mean

    @property
    def fluctuation(self) -> float:
        return max(one.highest - one.lowest for one in self.positions)

    @property
    def hottest(self) -> AtPosition:
        return max(self.positions, key=lambda one: one.mean)

    @property
    def coldest(self) -> AtPosition:
        return min(self.positions, key=lambda one: one.mean)

    def terms(self) -> Iterator[Term]:
        yield Term("chamber_inhomogeneity", limit(self.inhomogeneity), "K", -1)
        yield Term("chamber_instability", limit(self.instability), "K", -1)
