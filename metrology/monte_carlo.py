"""Propagation of distributions (JCGM 101), and its verdict on the first-order result (section 8)."""

import math
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from statistics import NormalDist
from typing import Any

import numpy as np

from metrology.budget import Budget, Measurement
from metrology.correlation import correlated_groups
from metrology.coverage import CoverageCase, student_factor
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.quantities import HALF_WIDTH_DIVISORS, Distribution, Spread
from metrology.regression import Vector
from metrology.rounding import round_significant

FEWEST_TRIALS, USUAL_TRIALS, MOST_TRIALS = 1_000, 1_000_000, 10_000_000
PROBABILITY = 0.95
_BLOCK = 1 << 15  # small enough for the processor's cache, and the unit of seeding
_BINS = 60


class Agreement(StrEnum):
    CONFIRMED = "confirmed"
    CAUTIOUS = "cautious"  # the first-order interval is too wide, but holds the whole of this one
    REFUTED = "refuted"


def agreement_in_words(agreement: Agreement) -> Message:
    return {
        Agreement.CONFIRMED: _("The first-order result holds: the two intervals agree."),
        Agreement.CAUTIOUS: _("The first-order result is safe, but its interval is wider than it need be."),
        Agreement.REFUTED: _("The first-order result does not hold: its interval misses likely values."),
    }[agreement]


@dataclass(frozen=True)
class Simulation:
    trials: int
    seed: int
    value: float
    u: float
    low: float  # of the symmetric 95 % interval
    high: float
    shortest: tuple[float, float]
    first_order: tuple[float, float]  # the first-order interval for the same 95 %
    tolerance: float
    agreement: Agreement
    edges: tuple[float, ...]
    counts: tuple[int, ...]


def _standard_normal(random: np.random.Generator, count: int) -> Any:
    """Box–Muller (JCGM 101, C.4), which vectorises. It reaches 5.8 σ, beyond what 10⁷ trials can show."""
    first, second = random.random((2, (count + 1) // 2), np.float32)
    radius, angle = np.sqrt(-2 * np.log(1 - first)), second * np.float32(2 * math.pi)
    return np.concatenate([radius * np.cos(angle), radius * np.sin(angle)])[:count]


def _independent(spread: Spread, random: np.random.Generator, count: int) -> tuple[Any, float]:
    """Draws about zero, and their scale. Single precision is ample for a draw, and twice as fast."""
    if spread.distribution is Distribution.NORMAL:
        draws = random.standard_t(spread.dof, count) if spread.dof else _standard_normal(random, count)
        return draws, spread.u  # Student's t for finite degrees of freedom: JCGM 101, 6.4.9
    half_width = spread.u * HALF_WIDTH_DIVISORS[spread.distribution]
    draws = random.random(count, np.float32)
    if spread.distribution is Distribution.TRIANGULAR:
        return draws - random.random(count, np.float32), half_width
    draws -= 0.5
    if spread.distribution is Distribution.ARCSINE:
        return np.sin(draws * np.float32(math.pi)), half_width
    return draws, 2 * half_width


def _from_normal(spread: Spread, normal: Vector) -> tuple[Any, float]:
    """The same quantiles of the input's own distribution: correlated inputs are joined by a Gaussian copula."""
    from scipy.special import ndtr, stdtrit

    if spread.distribution is Distribution.NORMAL:
        return stdtrit(spread.dof, ndtr(normal)) if spread.dof else normal, spread.u
    draws = 2 * ndtr(normal) - 1
    if spread.distribution is Distribution.TRIANGULAR:
        draws = np.sign(draws) * (1 - np.sqrt(1 - np.abs(draws)))
    elif spread.distribution is Distribution.ARCSINE:
        draws = np.sin(draws * (math.pi / 2))
    return draws, spread.u * HALF_WIDTH_DIVISORS[spread.distribution]


def _sampler(measurement: Measurement) -> Callable[[np.random.Generator, int], dict[str, Vector]]:
    quantities = measurement.quantities
    groups = []
    for members, matrix in correlated_groups([quantity.name for quantity in quantities], measurement.correlations):
        values, vectors = np.linalg.eigh(matrix)  # not Cholesky, which fails at r = ±1
        groups.append(([quantities[index] for index in members], vectors * np.sqrt(np.maximum(values, 0))))

    def sample(random: np.random.Generator, count: int) -> dict[str, Vector]:
        inputs = {}
        for members, root in groups:
            if len(members) == 1:
                drawn = [_independent(members[0].spread, random, count)]
            else:
                normals = root @ random.standard_normal((len(members), count))
                drawn = [_from_normal(quantity.spread, row) for quantity, row in zip(members, normals, strict=True)]
            for quantity, (draws, scale) in zip(members, drawn, strict=True):
                inputs[quantity.name] = values = np.multiply(draws, scale, dtype=np.float64)
                if quantity.value:
                    values += quantity.value
        return inputs

    return sample


def _run_trials(measurement: Measurement, trials: int, seed: int, progress: Callable[[int], None]) -> Vector:
    """Each block has a seed of its own, so the result does not depend on the number of threads."""
    model, sample, results = measurement.model(), _sampler(measurement), np.empty(trials)

    def run(start: int) -> None:
        block = results[start : start + _BLOCK]
        random = np.random.Generator(np.random.SFC64([seed, start]))
        with np.errstate(all="ignore"):
            block[:] = model(sample(random, len(block)))

    starts, reported = range(0, trials, _BLOCK), 0
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        for done, _none in enumerate(pool.map(run, starts), 1):
            if (percent := 90 * done // len(starts)) >= reported + 10:
                progress(reported := percent)
    return results


def _first_order_interval(budget: Budget) -> tuple[float, float]:
    k = budget.k  # already for 95 % where rectangular terms dominate
    if budget.coverage is CoverageCase.NORMAL:
        k = NormalDist().inv_cdf((1 + PROBABILITY) / 2)
    elif budget.coverage is CoverageCase.STUDENT and budget.dof:
        k = student_factor(budget.dof, PROBABILITY)
    return budget.value - k * budget.u, budget.value + k * budget.u


def check_trials(trials: int, seed: int) -> None:
    if not FEWEST_TRIALS <= trials <= MOST_TRIALS:
        raise InputError(_("Give from %(least)s to %(most)s trials.", least=FEWEST_TRIALS, most=MOST_TRIALS))
    if seed < 0:
        raise InputError(_("The seed cannot be negative."))


def simulate(
    measurement: Measurement,
    trials: int = USUAL_TRIALS,
    seed: int = 1,
    progress: Callable[[int], None] = lambda _: None,
) -> Simulation:
    check_trials(trials, seed)
    budget = measurement.budget()
    results = _run_trials(measurement, trials, seed, progress)
    results.sort()
    if not (abs(results[0]) < 1e100 and abs(results[-1]) < 1e100):
        raise InputError(_("The model has no finite value for some of the values that its inputs can take."))
    value = float(results.mean())
    squares = sum(float(np.square(results[at : at + _BLOCK] - value).sum()) for at in range(0, trials, _BLOCK))
    u = math.sqrt(squares / (trials - 1))

    inside = round(PROBABILITY * trials)  # JCGM 101, 7.7
    first = (trials - inside + 1) // 2 - 1
    low, high = float(results[first]), float(results[first + inside])
    narrowest = int(np.argmin(results[inside:] - results[: trials - inside]))

    # Half a unit in the first digit of u, as in the examples of section 9.
    tolerance = float(Decimal(5).scaleb(round_significant(budget.u or u, 1).adjusted() - 1)) if u else 0.0
    interval = _first_order_interval(budget)
    spare = (low - interval[0], interval[1] - high)
    agreement = Agreement.CONFIRMED if max(spare) <= tolerance else Agreement.CAUTIOUS
    edges = np.linspace(results[trials // 2000], results[-1 - trials // 2000], _BINS + 1)
    return Simulation(
        trials=trials,
        seed=seed,
        value=value,
        u=u,
        low=low,
        high=high,
        shortest=(float(results[narrowest]), float(results[narrowest + inside])),
        first_order=interval,
        tolerance=tolerance,
        agreement=Agreement.REFUTED if min(spare) < -tolerance else agreement,
        edges=tuple(edges.tolist()),
        counts=tuple(np.diff(np.searchsorted(results, edges)).tolist()),
    )
