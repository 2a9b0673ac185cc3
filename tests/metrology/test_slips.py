"""The checks for slips, on jobs small enough to judge by eye, and on a thousand seeded ones."""

import datetime as dt
from dataclasses import replace
from decimal import Decimal as D

import pytest

from metrology.comparison.evaluation import evaluate
from metrology.comparison.inputs import (
    REVISION,
    Bath,
    Comparison,
    Conformity,
    Item,
    MediumRange,
    Point,
    Reference,
    Series,
    Step,
    UncertaintyRange,
    Unit,
)
from metrology.comparison.result_checks import EarlierResult, doubts
from metrology.conformity import Rule
from metrology.messages import InputError
from metrology.ranges import Range
from metrology.scope import Capability
from metrology.tolerances import Tolerance
from tests.metrology.simulated_jobs import CURVE, READOUT, mistyped, ohms, sound_job

# U = 2 √(0.005² + (0.003² + 0.01²)/3) = 0.016, before the item's resolution.
BATH = Bath("BATH", (MediumRange(D(-40), D(290), 0.003, 0.01),))
REFERENCE = Reference("REF", None, (UncertaintyRange(D(-80), D(300), 0.01, 2),), 0, 0, resolution=0.001)
WANDER = (0, 2, 1, -1, 0, 3, -2, 1, 0, -1)  # mK


def column(centre, shift=0, places=3):
    return tuple(f"{centre + WANDER[(row + shift) % 10] / 1000:.{places}f}" for row in range(10))


def point(nominal, item=None, measured=None, step=Step.POINT):
    measured = nominal + 0.01 if measured is None else measured
    return Series(step, D(nominal), tuple(item or column(measured + 0.02, 3)), (column(measured, nominal // 50),))


def job(*series, resolution=0.001, **changes):
    points = tuple(Point(nominal, BATH) for nominal in {one.nominal for one in series})
    item = Item("ITEM", Unit.CELSIUS, resolution=resolution)
    return replace(Comparison(item, points, series, (REFERENCE,), Unit.CELSIUS, revision=REVISION), **changes)


def found(comparison, earlier=()):
    try:
        result = evaluate(comparison)
    except InputError:
        result = None
    return {doubt.check: doubt for doubt in doubts(comparison, result, earlier)}


def with_rows(readings, **rows):
    return tuple(rows.get(f"row{number}", text) for number, text in enumerate(readings, 1))


def test_a_sound_job_has_no_query():
    assert found(job(point(50), point(100), point(150))) == {}


@pytest.mark.parametrize(
    ("rows", "named"),
    [
        ({"row4": "59.030"}, (4,)),
        ({"row10": "50.300"}, (10,)),  # two digits transposed
        ({"row1": "50.080"}, (1,)),  # three times U
        ({"row2": "50.930", "row7": "50.930", "row8": "5.003"}, (2, 7, 8)),  # none hides another
    ],
)
def test_a_mistyped_reading_is_named_by_its_row(rows, named):
    ((check, doubt),) = found(job(point(50, with_rows(column(50.03), **rows)), point(100))).items()
    assert (check, doubt.strength, doubt.place.column, doubt.place.rows) == ("outlier", "queried", 0, named)


def test_a_row_keeps_its_number_after_one_that_was_not_read():
    doubt = found(job(point(50, with_rows(column(50.03), row2=None, row6="50.530"))))["outlier"]
    assert str(doubt.message) == "At 50 °C, row 6 of ITEM reads 50.530, which is 0.50 °C from the others."


@pytest.mark.parametrize(("typed", "check"), [("50.110", "outlier"), ("59.010", "impossible-reading")])
def test_a_references_column_is_checked_too(typed, check):
    series = point(50)
    doubt = found(job(replace(series, references=(with_rows(series.references[0], row3=typed),))))[check]
    assert (doubt.place.column, doubt.place.rows) == (1, (3,))
    assert f"row 3 of REF reads {typed}" in str(doubt.message)


@pytest.mark.parametrize(
    ("resolution", "readings"),
    [
        (0.1, ["50.0"] * 9 + ["50.1"]),
        (0.1, ["50.0"] * 4 + ["49.9"] + ["50.0"] * 4 + ["50.1"]),
        (1, ["50"] * 5 + ["51"] * 5),
        (0.5, ["50.5", "50"] * 5),
        (0.01, ["50.00"] * 10),
    ],
)
def test_a_display_that_flickers_by_a_digit_is_sound(resolution, readings):
    assert found(job(point(50, readings), resolution=resolution)) == {}


def test_half_a_column_mistyped_is_queried_although_no_row_stands_apart():
    assert set(found(job(point(50, ("50.030", "50.931") * 5)))) == {"scatter"}


def test_a_column_copied_from_the_reference_is_queried():
    series = point(50)
    doubt = found(job(replace(series, item=series.references[0])))["copied-column"]
    assert str(doubt.message) == "At 50 °C the readings of ITEM are those of REF, digit for digit."


def test_one_reference_copied_from_the_other_is_queried():
    series, second = point(50), replace(REFERENCE, code="REF-2")
    twice = job(replace(series, references=series.references * 2), references=(REFERENCE, second))
    assert "REF are those of REF-2" in str(found(twice)["copied-column"].message)


def test_a_steady_coarse_display_may_equal_its_reference_and_repeat_itself():
    coarse = replace(REFERENCE, resolution=0.1)
    series = [Series(step, D(50), ("50.0",) * 10, (("50.0",) * 10,)) for step in (Step.POINT, Step.ZERO_FINAL)]
    assert found(job(*series, resolution=0.1, references=(coarse,))) == {}


@pytest.mark.parametrize("as_found", [False, True])
def test_a_series_used_twice_is_queried(as_found):
    first = point(50)
    twice = job(first, before_adjustment=(first,)) if as_found else job(first, replace(first, step=Step.ZERO_FINAL))
    assert set(found(twice)) == {"series-twice"}


def test_too_few_readings_are_a_deviation_and_rows_left_out_do_not_count():
    one = Series(Step.POINT, D(50), ("50.031",), (("50.012",),))
    nine = point(100, with_rows(column(100.03), row5=None))
    texts = [(d.strength, str(d.message)) for d in doubts(job(one, nine))]
    assert texts == [
        ("deviation", "At 50 °C one reading was used; the procedure asks for 10."),
        ("deviation", "At 100 °C, 9 readings were used; the procedure asks for 10."),
    ]


@pytest.mark.parametrize(
    ("resolution", "readings", "step"),
    [
        (0.001, [["50.1"] * 10], "0.1"),
        (0.001, [["50.100"] * 10, ["100.200"] * 10], "0.1"),  # a spreadsheet has added zeros
        (0.01, [["50.5"] * 10, ["100.5", "101.0"] * 5], "0.1"),
        (0.001, [column(50.03), ["100.1", "100.2"] * 5], "0.1"),  # the display changes range
        (0.1, [["50.5"] * 10, ["101.0"] * 10, ["151.5"] * 10, ["202.0"] * 10], "0.5"),
        (0.1, [column(50.03)], "0.001"),
    ],
)
def test_readings_that_do_not_go_in_steps_of_the_recorded_resolution_are_queried(resolution, readings, step):
    comparison = job(*(point(50 * n, own) for n, own in enumerate(readings, 1)), resolution=resolution)
    assert f"go in steps of {step} °C" in str(found(comparison)["resolution"].message)


def platinum(errors, swapped=(), **changes):
    series = []
    for shift, (t, error) in enumerate(errors.items()):
        pair = [tuple(f"{ohms(float(x)):.4f}" for x in column(t + e, shift + n)) for n, e in enumerate((error, 0))]
        item, reference = pair[::-1] if t in swapped else pair
        series.append(Series(Step.POINT, D(t), item, (reference,)))
    own = {"item": Item("ITEM", Unit.OHM, CURVE), "references": (replace(REFERENCE, curve=CURVE, resolution=0),)}
    return job(*series, reference_unit=Unit.OHM, readout=READOUT, **own | changes)


CURVED = {t: 0.05 + 4e-4 * t + 1e-6 * t**2 for t in (10, 50, 100, 150, 200)}


@pytest.mark.parametrize(("fits", "check"), [(("cvd",), "residual"), ((), "out-of-line")])
def test_columns_swapped_at_one_point_show_in_the_residuals(fits, check):
    assert found(platinum(CURVED, fits=fits)) == {}
    assert found(platinum(CURVED, swapped=[100], fits=fits))[check].place.nominal == 100


def test_columns_swapped_at_every_point_show_against_the_set_temperatures():
    assert set(found(platinum(CURVED, swapped=CURVED))) == {"swapped"}


def test_a_digit_mistyped_in_every_row_is_out_of_line():
    assert found(job(point(50), point(100, column(101.03)), point(150)))["out-of-line"].place.nominal == 100


@pytest.mark.parametrize(
    ("errors", "named"),
    [
        ({10: 0.05, 50: 0.07, 100: 1.08}, 100),
        ({10: 0.03, 50: 0.04, 100: 0.25, 150: 0.03, 200: 0.04}, 100),  # another item's column
        ({0: 0.3, 50: -0.27, 100: -0.29}, 0),  # a lost sign
        ({10: 0.05, 50: 0.3, 100: 0.9}, None),
        ({10: 0.1, 50: -0.2, 100: 0.3, 150: 0.0, 200: -0.1}, None),
    ],
)
def test_a_point_is_held_against_the_others(errors, named):
    doubt = found(job(*(point(t, column(t + 0.01 + error, 3)) for t, error in errors.items()))).get("out-of-line")
    assert (doubt and doubt.place.nominal) == named


def test_three_points_of_platinum_can_only_bend_so_much():
    assert found(platinum({10: 0.05, 100: 0.2, 200: 0.1})) == {}
    assert found(platinum({10: 0.05, 50: 2.66, 100: 0.08}))["out-of-line"].place.nominal == 50


def test_as_found_and_as_left_the_wrong_way_round_are_queried():
    good, bad = point(50), point(50, column(50.71, 2), 50.02)
    assert found(job(good, before_adjustment=(bad,))) == {}
    assert set(found(job(bad, before_adjustment=(good,)))) == {"worse-as-left"}


def test_nominal_values_in_place_of_readings_are_queried():
    def nominals(*offsets):
        return [point(50 * n, [f"{50 * n}.00"] * 10, 50 * n + off) for n, off in enumerate(offsets, 1)]

    assert set(found(job(*nominals(0.04, -0.03, 0.01), resolution=0.01))) == {"nominal-readings"}
    assert found(job(*nominals(0.012, 0.01, 0.014), resolution=0.01)) == {}
    assert found(job(*(point(t, [str(t)] * 10) for t in (50, 100, 150)), resolution=0.1)) == {}  # without its zeros


def test_a_point_run_at_another_temperature_is_queried():
    assert set(found(job(point(37, measured=35)))) == {"off-the-point"}


def test_rows_pasted_twice_get_a_warning():
    assert "repeats the first" in str(evaluate(job(point(50, column(50.03, 2)[:5] * 2))).warnings[0])


def test_a_lost_sign_is_a_gross_error():
    doubt = found(job(point(-20, ["19.8"] * 10), resolution=0.1))["gross-error"]
    assert "is out by 40 °C" in str(doubt.message)


def test_a_slip_in_the_repeated_point_is_queried():
    assert set(found(job(point(50), point(50, column(50.53), 50.012, Step.ZERO_FINAL)))) == {"repeat-differs"}


def earlier(*errors):
    return [EarlierResult(dt.date(2020 + n, 5, 1), {D(50): (D(e), D("0.02"))}, {}) for n, e in enumerate(errors)]


def test_a_result_is_held_against_the_items_last():
    now = job(point(50, column(50.31)))  # an error of 0.3
    assert "on 2020-05-01 it was -0.30 °C" in str(found(now, earlier("-0.30"))["changed"].message)
    assert found(now, earlier("0.26")) == {}
    assert found(now, earlier("-0.10", "0.10")) == {}  # it has moved as far before


SCOPE = (Capability(D(-30), D(250), D("0.02")),)


@pytest.mark.parametrize(
    ("nominal", "measured", "is_inside"),
    [(250, 250.02, True), (250, 250.49, True), (250, 250.6, False), (250, 254, False), (-30, -31, False)],
)
def test_the_scope_is_judged_by_the_measured_temperature(nominal, measured, is_inside):
    comparison = job(point(nominal, measured=measured), scope=SCOPE)
    assert (evaluate(comparison).points[0].cmc is not None) == is_inside
    assert set(found(comparison)) == (set() if is_inside else {"beyond-scope"})


def test_a_certificate_of_the_first_revision_keeps_its_figures_and_is_still_queried():
    old = job(point(250, measured=254), scope=SCOPE, revision=1)
    assert evaluate(old).points[0].cmc == D("0.02")
    assert set(found(old)) == {"beyond-scope"}


def test_the_ranges_of_class_bath_and_reference_are_judged_likewise():
    conformity = Conformity(Tolerance(D(1), validity=Range(D(0), D(250))), Rule.SIMPLE)
    beyond_class = job(point(250, measured=253), conformity=conformity)
    assert (evaluate(beyond_class).verdict, set(found(beyond_class))) == (None, {"beyond-class"})
    assert found(job(point(290, measured=292)))["beyond-medium"].strength == "deviation"
    short = replace(REFERENCE, uncertainties=(UncertaintyRange(D(0), D(250), 0.01, 2),))
    assert found(job(point(250, measured=252), references=(short,)))["impossible-reading"].strength == "refused"


@pytest.mark.parametrize(
    ("resolution", "readings", "printed"),
    [
        (0.1, ["-19.8"] * 10, "-19.8"),
        (0.1, ["-19.8"] * 7 + ["-19.9"] * 3, "-19.83"),
        (0.1, ["-20.0"] * 10, "-20.0"),
        (0.5, ["-20"] * 10, "-20.0"),
        (1, ["-20"] * 10, "-20"),
        (0.0001, ["-19.8004"] * 10, "-19.800"),  # never finer than U
    ],
)
def test_an_indication_has_no_zeros_that_the_display_never_showed(resolution, readings, printed):
    assert f"{evaluate(job(point(-20, readings), resolution=resolution)).points[0].reported.item_celsius:f}" == printed


def test_of_a_thousand_jobs_few_sound_ones_are_queried_and_few_slips_are_missed():
    queried = named = 0
    for seed in range(1000):
        sound = sound_job(seed)
        result = evaluate(sound)
        queried += bool(doubts(sound, result))
        slipped, (series, column, row) = mistyped(sound, result, seed)
        places = [doubt.place for doubt in doubts(slipped) if doubt.place and row in doubt.place.rows]
        named += (series.step, series.nominal, column) in [(one.step, one.nominal, one.column) for one in places]
    assert queried <= 10, queried
    assert named >= 990, named
