from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st

from metrology.comparison.planning import suggested_points
from metrology.markings import Marking, read_marking
from metrology.messages import InputError
from metrology.ranges import Range
from metrology.tolerances import Element, class_name, class_tolerance, suits_wiring
from metrology.type_tests import judge, requirements


@pytest.mark.parametrize(
    ("typed", "name"), [("w 0,6", "W0.6"), ("aa", "AA"), ("(1/3) B", "1/3B"), ("1/10 DIN", "1/10B"), ("2B", "2B")]
)
def test_classes_are_read_however_they_are_spelt(typed, name):
    assert class_name(typed) == name


def test_a_special_class_is_a_fraction_of_b_in_a_stated_range():
    assert class_tolerance("2/3B", validity=Range(D(-50), D(250))).at(100) == pytest.approx(0.2 + 1 / 3)
    with pytest.raises(InputError, match="needs its range"):
        class_tolerance("2/3B")


def test_1983_has_only_a_to_650_degrees_and_b():
    assert class_tolerance("A", Element.FILM, "1983").validity == Range(D(-200), D(650))
    assert class_tolerance("B", None, "1995").validity == Range(D(-200), D(850))
    with pytest.raises(InputError, match="only the classes A and B"):
        class_tolerance("AA", None, "1983")


def test_two_wires_are_not_enough_for_better_than_b():
    assert [name for name in ("AA", "A", "1/3B", "B", "2B", "C", "W0.1") if not suits_wiring(name, 2)] == [
        "AA",
        "A",
        "1/3B",
    ]
    assert suits_wiring("AA", 3)


@pytest.mark.parametrize(
    ("text", "fields", "written"),
    [
        (
            "2 × Pt100 / (2/3B) -F-sp / 3 / -50 / +250",
            (2, 100, "2/3B", "film", 3),
            "2 × Pt100 / (2/3B)-F-sp / 3 / -50 / +250",
        ),
        ("1 x Pt100 / AA-W-sp / 4 / −50 / +300", (1, 100, "AA", "wire", 4), "1 × Pt100 / AA-W-sp / 4 / -50 / +300"),
        ("Pt 100/A/3/ - 30/ + 200", (1, 100, "A", None, 3), "1 × Pt100 / A / 3 / -30 / +200"),
        ("Pt1000/F 0,3/2/0/150", (1, 1000, "F0.3", "film", 2), "1 × Pt1000 / F0.3 / 2 / 0 / +150"),
    ],
)
def test_markings_are_read_and_written(text, fields, written):
    found = read_marking(text)
    assert (found.resistors, found.nominal_ohms, found.tolerance_class, found.element, found.wires) == fields
    assert str(found) == written


@given(
    st.integers(1, 9), st.sampled_from(["AA", "A", "B", "C", "1/3B", "2B", "0.5B"]), st.sampled_from([None, *Element]),
    st.integers(2, 4), st.integers(-200, 0), st.integers(1, 850),
)  # fmt: skip
def test_a_written_marking_reads_back(count, name, element, wires, lower, upper):
    marking = Marking(count, D(500), name, element, wires, Range(D(lower), D(upper)))
    assert read_marking(str(marking)) == marking


@pytest.mark.parametrize(
    "text", ["", "Pt100", "Pt100/Z/4/0/100", "Pt100/A/5/0/100", "Pt100/A/4/100/0", "Pt100/0B/4/0/1", "Pt100/1/0B/4/0/1"]
)
def test_what_is_no_marking(text):
    with pytest.raises(InputError):
        read_marking(text)


def test_suggested_points_are_two_below_zero_and_four_above():
    assert suggested_points(D(-40), D(200)) == [-40, -20, 0, 50, 100, 150, 200]
    assert suggested_points(D(100), D(400), D("0.01")) == [D("0.01"), 100, 200, 300, 400]
    assert suggested_points(D(-80), D(-20)) == [-80, -50, -20, 0]


def outcome(edition, test, **given):
    found = judge(edition, test, 100, class_tolerance("A", Element.WIRE, edition), {k: D(v) for k, v in given.items()})
    return found.outcome, found.limit


# Class A allows 0.15 K at 0 °C, where a Pt100 has 0.39083 Ω/K.
@pytest.mark.parametrize(
    ("edition", "test", "given", "expected"),
    [
        ("2022", "acceptance", {"celsius": "0", "ohms": "100.0508", "U": "0.02"}, ("pass", D("0.15"))),
        ("2022", "acceptance", {"celsius": "0", "ohms": "100.0547", "U": "0.02"}, ("undecided", D("0.15"))),
        ("2022", "acceptance", {"celsius": "0", "ohms": "100.0704", "U": "0.02"}, ("fail", D("0.15"))),
        ("1983", "acceptance", {"celsius": "0", "ohms": "100.0547", "U": "0.02"}, ("pass", D("0.15"))),
        ("2008", "insulation", {"value": "100", "volts": "100"}, ("pass", 100)),
        ("2022", "hot_insulation", {"celsius": "300", "value": "5", "volts": "10"}, ("pass", 2)),
        ("1983", "hot_insulation", {"celsius": "300", "value": "5", "volts": "10"}, ("fail", 10)),
        ("2022", "self_heating", {"celsius": "0", "ohms_before": "100", "ohms": "100.02"}, ("fail", D("0.0375"))),
        ("1995", "self_heating", {"ohms_before": "100", "ohms": "100.02"}, ("pass", D("0.3"))),
        ("2022", "cycling", {"cycles": "10", "ohms_before": "100", "ohms": "99.94"}, ("fail", D("0.15"))),
        ("2022", "hysteresis", {"celsius": "200", "ohms_before": "175.86", "ohms": "176.0"}, ("pass", D("0.55"))),
        ("2008", "vibration", {"hours": "150", "ohms_before": "100", "ohms": "100.03"}, ("pass", D("0.1"))),
        ("1983", "vibration", {"hours": "150", "ohms_before": "100", "ohms": "100.03"}, ("fail", D("0.05"))),
        ("1983", "thermoelectric", {"value": "21"}, ("fail", 20)),
        ("2022", "response", {"value": "6"}, ("recorded", None)),
    ],
)
def test_each_edition_has_its_own_limits(edition, test, given, expected):
    assert sorted(given) == sorted(requirements(edition)[test].inputs)
    assert outcome(edition, test, **given) == expected


@pytest.mark.parametrize(
    ("test", "given", "cause"),
    [
        ("insulation", {"value": "500", "volts": "50"}, "at least 100 V"),
        ("stability", {"hours": "600", "ohms_before": "100", "ohms": "100"}, "at least 672 h"),
        ("acceptance", {"celsius": "50", "ohms": "119.4", "U": "0.02"}, "made at -5 °C to 30 °C"),
        ("tolerances", {"celsius": "500", "ohms": "281", "U": "0.02"}, "outside the range of the tolerance class"),
    ],
)
def test_a_test_made_in_other_conditions_is_not_the_standards(test, given, cause):
    with pytest.raises(InputError, match=cause):
        outcome("2022", test, **given)
