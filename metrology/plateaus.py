"""Finds the steady stretches of a continuous log."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from metrology.regression import Vector

_PAUSE = 10  # times the usual interval between rows: the logger was stopped


@dataclass(frozen=True)
class Plateau:
    """Positions in the log; each end is one past the last."""

    start: int
    end: int
    steadiest_start: int
    steadiest_end: int
    spread_K: float  # highest − lowest, in its steadiest window


def _window_spreads(celsius: Vector, window: int) -> Vector:
    """For each start, over all channels. A window with a missing reading is never steady."""
    from scipy.ndimage import maximum_filter1d, minimum_filter1d

    missing = np.isnan(celsius)
    highest = maximum_filter1d(np.where(missing, np.inf, celsius), window, origin=-(window // 2))
    lowest = minimum_filter1d(np.where(missing, -np.inf, celsius), window, origin=-(window // 2))
    spreads: Vector = (highest - lowest).max(axis=0)[: celsius.shape[1] - window + 1]
    return spreads


def find_plateaus(
    channels: Sequence[Vector],
    seconds: Vector | None,
    band_K: float,
    least_seconds: float,
    least_rows: int,
    follower: Vector | None = None,
) -> list[Plateau]:
    """A plateau is a run of windows in each of which every channel stays within `band_K`.

    `follower` may lag or be too coarse for the band, so it counts only in the choice of the steadiest window.
    """
    celsius = np.array(channels)
    window, pauses = least_rows, np.array([], int)
    step = 0.0
    if seconds is not None and (steps := np.abs(np.diff(seconds))).any():
        # A clock that is coarser than the logging repeats its stamps.
        step = float(np.median(steps[steps > 0]))
        usual = step * np.count_nonzero(steps) / len(steps)
        window = max(least_rows, round(least_seconds / usual))
        pauses = np.flatnonzero(steps > _PAUSE * step) + 1
    found: list[Plateau] = []
    for offset, part in zip([0, *pauses.tolist()], np.split(celsius, pauses, axis=1), strict=True):
        if part.shape[1] < window:
            continue
        spreads = _window_spreads(part, window)
        if seconds is not None and step:  # where the rows come faster than usual, a window is over too soon
            clock = seconds[offset : offset + part.shape[1]]
            spreads[np.abs(clock[window - 1 :] - clock[: len(spreads)]) + 1.5 * step < 0.9 * least_seconds] = np.inf
        steady = np.flatnonzero(spreads <= band_K * (1 + 1e-9))
        # A spike, or noise at the edge of the band, does not start a new plateau: a change of level does.
        breaks = np.abs(np.diff(part[0, steady])) > 2 * band_K
        if follower is not None:
            own = _window_spreads(follower[None, offset : offset + part.shape[1]], window)
            spreads = np.maximum(spreads, own)
        for run in np.split(steady, np.flatnonzero(breaks) + 1) if len(steady) else []:
            best = int(run[len(run) - 1 - np.argmin(spreads[run][::-1])])  # of equals, the latest
            start, end = offset + int(run[0]), offset + int(run[-1]) + window
            found.append(Plateau(start, end, offset + best, offset + best + window, float(min(spreads[best], 1e3))))
    return found
