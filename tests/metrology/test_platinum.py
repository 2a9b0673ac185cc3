"""Curves that real thermometers have pass, and those that none has do not."""

import random

import numpy as np
import pytest

from metrology.curves import CallendarVanDusen, CurveData
from metrology.its90 import SUB_RANGES, deviation_terms, reference_ratio
from metrology.platinum import oddities

# A, B and C of the grades in use, from α = 0.00375 to 0.003926.
GRADES = [
    (3.81e-3, -6.02e-7, -6.0e-12),
    (3.9083e-3, -5.775e-7, -4.183e-12),
    (3.90802e-3, -5.802e-7, -4.2735e-12),
    (3.96e-3, -5.93e-7, -4.3e-12),
    (3.9692e-3, -5.8495e-7, -4.2325e-12),
    (3.9739e-3, -5.870e-7, -4.4e-12),
    (3.9848e-3, -5.870e-7, -4.0e-12),
]
RANGES = [(-196, 420), (-80, 290), (-40, 150), (-20, 60), (0, 100), (0, 660), (100, 400), (10, 40)]


def found(name, lowest, highest, U, **coefficients):
    return [(one.coefficient, one.strength) for one in oddities(CurveData(name, coefficients), lowest, highest, U)]


def test_noisy_fits_of_real_thermometers_raise_nothing():
    chance, alarms = random.Random(1), []
    for _count in range(1000):
        (a, b, c), (lowest, highest) = chance.choice(GRADES), chance.choice(RANGES)
        true = CallendarVanDusen(100, a * chance.uniform(0.9995, 1.0005), b * chance.uniform(0.99, 1.01), c)
        U, t = (
            chance.choice([0.005, 0.02, 0.05]) * (1 if highest - lowest > 50 else 0.2),
            np.linspace(lowest, highest, 6),
        )
        ohms = [true.ohms(x + chance.gauss(0, U / 4)) for x in t]
        columns = [t**0, t / 100, (t / 100) ** 2, *[np.minimum(t / 100, 0) ** 3 * (t / 100 - 1)] * (lowest < -30)]
        r0, *rest = np.linalg.lstsq(np.transpose(columns), ohms, rcond=None)[0]
        fitted = {name: value / r0 / scale for name, value, scale in zip("ABC", rest, (1e2, 1e4, 1e8), strict=False)}
        alarms += found("cvd", lowest, highest, U, R0=r0, **fitted)
    assert alarms == []


@pytest.mark.parametrize("sub_range", SUB_RANGES)
def test_real_thermometers_on_its90_raise_nothing(sub_range):
    own = SUB_RANGES[sub_range]
    name, ends = f"its90:{sub_range}", (own.lowest, own.highest)
    for a, b in ((-1e-4, 1e-5), (-5.5e-4, -6e-5), (8e-5, -3e-5)):
        standard = dict(zip(own.coefficients, (a, b, -b / 4, 2e-5), strict=False))
        assert found(name, *ends, 0.001, Rtpw=25.5, **standard) == []
    for grade in GRADES if own.highest < 700 else ():
        true, at = CallendarVanDusen(100, *grade), np.linspace(*ends, 7)
        ratios = [true.ohms(t) / true.ohms(0.01) for t in at]
        deviations = [w - reference_ratio(t) for w, t in zip(ratios, at, strict=True)]
        fitted = np.linalg.lstsq([deviation_terms(sub_range, w) for w in ratios], deviations, rcond=None)[0]
        assert found(name, *ends, 0.02, Rtpw=100, **dict(zip(own.coefficients, fitted, strict=True))) == [], grade


@pytest.mark.parametrize(
    ("slip", "strength"),
    [
        ({"B": 5.801e-7}, "refused"),
        ({"B": -5.801e-8}, "refused"),
        ({"B": -8.501e-7}, "refused"),
        ({"B": 0}, "refused"),
        ({"B": -5.081e-7}, "queried"),
        ({"A": 3.6092e-3}, "refused"),
        ({"A": 4.0092e-3}, "refused"),
        ({"A": 3.85e-3}, "queried"),  # α in place of A
        ({"C": 4.1e-12}, "refused"),
        ({"C": -4.1e-11}, "refused"),
        ({"C": -4.1e-13}, "queried"),
    ],
)
def test_a_slip_in_callendar_van_dusen_names_its_coefficient(slip, strength):
    sound = {"R0": 100, "A": 3.9092e-3, "B": -5.801e-7, "C": -4.1e-12}
    assert found("cvd", -80, 290, 0.01, **sound | slip) == [(*slip, strength)]


@pytest.mark.parametrize(
    ("slip", "strength"),
    [
        ({"a": 0.02}, "refused"),
        ({"a": -0.09}, "refused"),
        ({"a": 2e-3}, "queried"),
        ({"b": -1e-2}, "refused"),
        ({"b": -1e-3}, "queried"),
    ],
)
def test_a_slip_on_its90_names_its_coefficient(slip, strength):
    assert found("its90:TPW-Zn", 0, 420, 0.002, **{"Rtpw": 25.5, "a": -2e-4, "b": -1e-5} | slip) == [(*slip, strength)]
