"""Instability and inhomogeneity of baths, blocks and furnaces (COOMET R/T/33, annex)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from itertools import pairwise

from metrology.enclosures import Characteristics
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.quantities import mean
from metrology.rounding import round_uncertainty

_FARTHEST_FROM_NOMINAL_K = 25.0


class Survey(StrEnum):
    INSTABILITY = "instability"
    SPATIAL = "spatial"  # the first position is the reference location
    LOCAL = "local"
    RADIAL = "radial"
    AXIAL = "axial"
    LOADING = "loading"  # its positions are the same place under different loads


@dataclass(frozen=True)
class Track:
    """The temperatures read at one position, as decimal text."""

    nominal: Decimal
    survey: Survey
    position: str
    readings: tuple[str, ...]
    minutes: float | None = None

    @property
    def values(self) -> list[float]:
        return [float(reading) for reading in self.readings]

    @property
    def mean(self) -> float:
        return mean(self.values)


@dataclass(frozen=True)
class MediumPoint:
    """Each figure is the half-width of a rectangular distribution, in kelvin."""

    nominal: Decimal
    figures: dict[Survey, float]

    @property
    def stability(self) -> Decimal:
        return round_uncertainty(self.figures[Survey.INSTABILITY])

    @property
    def uniformity(self) -> Decimal:
        """Radial and axial differences are independent. Of the ways to measure across, the largest counts."""
        return round_uncertainty(
            math.hypot(self._across, *(self.figures.get(one, 0.0) for one in (Survey.AXIAL, Survey.LOADING)))
        )

    @property
    def _across(self) -> float:
        return max(self.figures.get(survey, 0.0) for survey in (Survey.SPATIAL, Survey.LOCAL, Survey.RADIAL))

    @property
    def characteristics(self) -> Characteristics | None:
        """As an item's certificate states them. None unless all were surveyed."""
        if not self._across or not {Survey.AXIAL, Survey.LOADING} <= self.figures.keys():
            return None
        sizes = self.figures[Survey.AXIAL], self._across, self.figures[Survey.LOADING]
        axial, borings, loading = map(round_uncertainty, sizes)
        return Characteristics(self.nominal, axial, borings, loading, self.stability)


@dataclass(frozen=True)
class MediumStudy:
    points: tuple[MediumPoint, ...]
    shortfalls: tuple[Message, ...]  # where it is less than the annex asks for

    def ranges(self) -> Iterator[tuple[Decimal, Decimal, Decimal, Decimal]]:
        """Ends, stability and uniformity: each point itself, and between neighbours the worse of the two."""
        for lower, upper in [*((point, point) for point in self.points), *pairwise(self.points)]:
            yield (
                lower.nominal,
                upper.nominal,
                max(lower.stability, upper.stability),
                max(lower.uniformity, upper.uniformity),
            )


def _point(nominal: Decimal, tracks: dict[Survey, list[Track]]) -> MediumPoint:
    figures: dict[Survey, float] = {}
    for survey, own in tracks.items():
        means = [track.mean for track in own]
        if any(abs(value - float(nominal)) > _FARTHEST_FROM_NOMINAL_K for track in own for value in track.values):
            raise InputError(
                _("At %(nominal)s °C a reading is far from that temperature. Readings are in °C.", nominal=nominal)
            )
        if survey is Survey.INSTABILITY:
            continue
        if len(own) < 2:
            raise InputError(_("At %(nominal)s °C an inhomogeneity needs at least two positions.", nominal=nominal))
        figures[survey] = max(abs(m - means[0]) for m in means) if survey is Survey.SPATIAL else max(means) - min(means)
    # In a block, the wells' own readings give the instability.
    over_time = tracks.get(Survey.INSTABILITY) or tracks.get(Survey.RADIAL)
    if not over_time or not figures:
        raise InputError(_("At %(nominal)s °C both the instability and an inhomogeneity are needed.", nominal=nominal))
    figures[Survey.INSTABILITY] = max(
        max(max(values) - mean(values), mean(values) - min(values)) for values in (track.values for track in over_time)
    )
    return MediumPoint(nominal, figures)


def _shortfalls(nominal: Decimal, tracks: dict[Survey, list[Track]]) -> Iterator[Message]:
    is_block = Survey.RADIAL in tracks or Survey.AXIAL in tracks
    if any(len(track.readings) < 10 for own in tracks.values() for track in own):
        yield _("At %(nominal)s °C a position has fewer than ten readings.", nominal=nominal)
    if Survey.SPATIAL in tracks and len(tracks[Survey.SPATIAL]) < 9:
        yield _(
            "At %(nominal)s °C the volume has fewer than nine positions: its corners and its centre.", nominal=nominal
        )
    if is_block and not {Survey.RADIAL, Survey.AXIAL} <= tracks.keys():
        yield _("At %(nominal)s °C a block needs both its radial and its axial inhomogeneity.", nominal=nominal)
    least = 10 if is_block else 30
    for track in tracks.get(Survey.INSTABILITY) or tracks[Survey.RADIAL]:
        if len(track.readings) < least or (track.minutes is not None and track.minutes < least - 1):
            yield _(
                "At %(nominal)s °C the instability needs %(least)s readings over %(least)s minutes.",
                nominal=nominal,
                least=least,
            )
            return


def study(tracks: Sequence[Track]) -> MediumStudy:
    grouped: dict[Decimal, dict[Survey, list[Track]]] = {}
    for track in sorted(tracks, key=lambda track: track.nominal):
        grouped.setdefault(track.nominal, {}).setdefault(track.survey, []).append(track)
    points = tuple(_point(nominal, own) for nominal, own in grouped.items())
    shortfalls = [shortfall for nominal, own in grouped.items() for shortfall in _shortfalls(nominal, own)]
    if len(points) < 3:
        shortfalls.append(_("A range is studied at three temperatures at least: its ends and its middle."))
    return MediumStudy(points, tuple(shortfalls))
