from decimal import Decimal as D

import numpy as np
import pytest

from metrology.media import Survey, Track, study
from metrology.messages import InputError
from metrology.plateaus import find_plateaus


def tracks(survey, *offsets, nominal=50, swing=0.002, count=10, minutes=None):
    """Positions that are off by `offsets`, each swinging evenly about its mean."""
    return [
        Track(
            D(nominal),
            survey,
            str(n),
            tuple(f"{nominal + offset + s * swing:.4f}" for s in [1, -1] * (count // 2)),
            minutes,
        )
        for n, offset in enumerate(offsets)
    ]


def test_a_baths_inhomogeneity_is_taken_from_its_reference_location():
    found = study(tracks(Survey.SPATIAL, 0, 0.004, -0.007) + tracks(Survey.INSTABILITY, 0, swing=0.0031, count=30))
    assert (found.points[0].uniformity, found.points[0].stability) == (D("0.0070"), D("0.0031"))
    assert [str(shortfall)[:34] for shortfall in found.shortfalls] == [
        "At 50 °C the volume has fewer than",
        "A range is studied at three temper",
    ]


def test_local_inhomogeneity_is_the_largest_difference_between_locations():
    found = study(tracks(Survey.LOCAL, 0, 0.004, -0.007) + tracks(Survey.INSTABILITY, 0, count=30, minutes=12))
    assert found.points[0].uniformity == D("0.011")
    assert "30 readings over 30 minutes" in str(found.shortfalls[0])


def test_a_blocks_radial_and_axial_differences_combine_and_the_worse_neighbour_counts():
    readings = []
    for nominal, scale in ((50, 1), (200, 2), (400, 3)):
        readings += tracks(Survey.RADIAL, 0, 0.02 * scale, -0.01 * scale, nominal=nominal)
        readings += tracks(Survey.AXIAL, 0, -0.04 * scale, nominal=nominal)
    found = study(readings)
    assert found.shortfalls == ()
    assert [(lower, upper, str(uniformity)) for lower, upper, _s, uniformity in found.ranges()] == [
        (50, 50, "0.050"), (200, 200, "0.10"), (400, 400, "0.15"), (50, 200, "0.10"), (200, 400, "0.15"),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("readings", "cause"),
    [
        (tracks(Survey.SPATIAL, 0, 1), "both the instability"),
        (tracks(Survey.RADIAL, 0), "two positions"),
        (tracks(Survey.RADIAL, 0, 70), "far from"),
    ],
)
def test_a_study_that_cannot_give_figures_says_why(readings, cause):
    with pytest.raises(InputError, match=cause):
        study(readings)


def test_plateaus_are_the_steady_stretches_and_never_hold_a_gap():
    noise = np.random.default_rng(1).normal(0, 0.001, 900)
    celsius = np.interp(np.arange(900), [0, 200, 350, 550, 700, 899], [0, 0, 50, 50, 100, 100]) + noise
    celsius[450] = np.nan
    found = find_plateaus([celsius], np.arange(900) * 5.0, 0.02, 300, 10)
    assert [(plateau.start, plateau.end) for plateau in found] == [(0, 201), (350, 551), (700, 900)]
    for plateau, level in zip(found, (0, 50, 100), strict=True):
        assert celsius[plateau.steadiest_start : plateau.steadiest_end] == pytest.approx([level] * 60, abs=0.005)


def test_a_slow_ramp_logged_quickly_is_no_plateau():
    assert find_plateaus([np.arange(2000) * 0.0005], np.arange(2000.0), 0.02, 240, 10) == []
