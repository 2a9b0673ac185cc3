from decimal import Decimal as D

import pytest

from metrology.conformity import Rule, Verdict, conformance_probability, decide, worst
from metrology.scope import Capability, cmc_at
from metrology.tolerances import Element, class_tolerance

P, CP, CF, F = Verdict


# A tolerance of 1.00 and U = 0.10: each limit itself, and one digit past it.
@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        (Rule.SIMPLE, [P, P, P, F, F, F]),
        (Rule.GUARD_BAND, [P, F, F, F, F, F]),
        (Rule.FOUR_OUTCOMES, [P, CP, CP, CF, CF, F]),
        (Rule.SUPPLIER, [P, F, F, F, F, F]),
        (Rule.USER, [P, P, P, P, P, F]),
    ],
)
@pytest.mark.parametrize("sign", [1, -1])
def test_limits_belong_to_the_band(rule, expected, sign):
    errors = ["0.90", "0.91", "1.00", "1.01", "1.10", "1.11"]
    assert [decide(sign * D(error), D("0.10"), D("1.00"), rule) for error in errors] == expected


def test_the_guard_band_is_a_multiple_of_u():
    assert decide(D("0.85"), D("0.10"), D("1.00"), Rule.GUARD_BAND, D("1.5")) is P
    assert decide(D("0.86"), D("0.10"), D("1.00"), Rule.GUARD_BAND, D("1.5")) is F


def test_the_overall_verdict_is_the_worst_stated():
    assert worst([P, None, CF, CP]) is CF
    assert worst([None]) is None


def test_probability_of_conformity_follows_jcgm_106():
    assert round(conformance_probability(-5.47, 0.05, None, -5.4), 2) == 0.92  # 7.3.3
    assert round(conformance_probability(13.6, 1.8, 12.5, 16.3), 2) == 0.66  # 7.4


def test_a_tolerance_takes_the_modulus_of_the_temperature():
    assert class_tolerance("W0.6").at(-25) == pytest.approx(0.85)
    assert class_tolerance("AA").at(100) == pytest.approx(0.27)


def test_a_class_holds_only_in_its_range():
    assert class_tolerance("A", Element.WIRE).applies_at(D(450))
    assert not class_tolerance("A", Element.FILM).applies_at(D(301))
    assert not class_tolerance("A").applies_at(D(301))


SCOPE = [
    Capability(D(-30), D(250), D("0.02")),
    Capability(D(250), D(420), D("0.01"), D("0.0001")),
    Capability(D("0.01"), D("0.01"), D("0.005"), fixed_point="TPW"),
]


@pytest.mark.parametrize(
    ("nominal", "fixed_point", "expected"),
    [
        ("0.01", "TPW", D("0.005")),
        ("0.01", "", D("0.02")),  # the same temperature in a bath
        ("0", "ice", D("0.02")),
        ("250", "", D("0.035")),  # where ranges meet, the larger
        ("-30", "", D("0.02")),
        ("-30.1", "", None),
    ],
)
def test_the_cmc_at_a_point(nominal, fixed_point, expected):
    assert cmc_at(SCOPE, D(nominal), fixed_point) == expected
