import datetime as dt
import random
from decimal import Decimal
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import chi2

from lims.demo.worked_round import REFERENCES, RESULTS
from metrology.messages import InputError
from metrology.proficiency import consensus
from metrology.proficiency.hints import hints
from metrology.proficiency.results import Measured, Method
from metrology.proficiency.scoring import evaluate
from metrology.proficiency.timetable import Rhythm, propose
from metrology.published import comparisons
from tests.proficiency.worked import EN

DAY = dt.date(2026, 1, 19)


def one(lab, value, U, point="0", day=None, k="2", **more):
    return Measured(lab, point, Decimal(value), U and Decimal(U), Decimal(k), day and DAY + dt.timedelta(day), **more)


def figures(calibrations):
    return [
        Measured(own.lab, row["nominal"], Decimal(row["value"]), Decimal(row["U"]), Decimal(row["k"]), own.day)
        for own in calibrations
        for row in own.results
    ]


def test_the_worked_round_has_its_230_scores_and_two_hints():
    rows = evaluate(figures(RESULTS), Method.INTERPOLATED, figures(REFERENCES)).rows
    assert {(row.result.lab, row.result.point): row.En for row in rows} == pytest.approx(EN, abs=6e-5)
    assert sorted(row.result.lab for row in rows if not row.satisfactory) == ["L07"] * 6 + ["L16"] * 2
    assert [(hint.lab, hint.check) for hint in hints(rows, {})] == [("L07", "sign"), ("L23", "coverage")]


def test_the_published_examples_are_reproduced():
    checks = list(comparisons.checks())
    assert len(checks) > 100
    assert [check for check in checks if not check.agrees] == []


def test_a_tie_among_the_largest_subsets_is_reported_and_the_lowest_chi_squared_is_taken():
    found = evaluate(comparisons.results(*comparisons.PTB[:2]), Method.LARGEST_SUBSET)
    assert found.summaries[0].left_out == (("10", "9"), ("2", "9"), ("4", "9"), ("8", "9"), ("11", "9"))
    assert (found.rows[0].assigned, found.rows[0].assigned_U / 2) == pytest.approx((5.169937458168, 1.62223388e-5))
    assert "leave out instead" in str(found.warnings[-1])
    # The ninth is outside the mean, so its variance adds: 0.000722542 / √(0.0002² + 0.0000324447²).
    assert found.rows[8].En == pytest.approx(3.5661, abs=1e-4)


@pytest.mark.parametrize("seed", range(25))
def test_the_search_for_subsets_agrees_with_trying_them_all(seed):
    chance = random.Random(seed)
    x, u = [chance.gauss(0, 3) for _ in range(8)], [chance.choice([0.3, 1, 1, 2]) for _ in range(8)]

    def passes(members):
        mean = sum(x[i] / u[i] ** 2 for i in members) / sum(1 / u[i] ** 2 for i in members)
        return sum(((x[i] - mean) / u[i]) ** 2 for i in members) <= chi2.isf(0.05, len(members) - 1)

    expected = next(found for size in range(8, 1, -1) if (found := set(filter(passes, combinations(range(8), size)))))
    assert set(consensus.largest_consistent_subsets(x, u)) == expected


@pytest.mark.parametrize(
    ("value", "verdict"), [("0.050", True), ("0.0502", True), ("0.05025", True), ("0.0503", False), ("-0.0503", False)]
)
def test_en_is_judged_on_its_two_printed_decimals(value, verdict):
    (row,) = evaluate([one("A", value, "0.04")], Method.INTERPOLATED, [one("", "0", "0.03")]).rows
    assert row.satisfactory is verdict


def test_the_mean_of_a_loop_and_the_day_of_a_reference_measurement():
    references = [
        one("", "0.010", "0.006", day=1),
        one("", "0.016", "0.008", day=11),
        one("", "0.046", "0.008", day=21),
    ]
    early, between = evaluate(
        [one("A", "0", "1", day=2), one("B", "0", "1", day=11)], Method.LOOP_MEAN, references
    ).rows
    assert (early.assigned, early.assigned_U) == pytest.approx((0.013, 2 * (0.004**2 + 0.006**2 / 12) ** 0.5))
    assert between.assigned == pytest.approx(0.031)  # of the two loops, the one that claims less


def test_an_excluded_result_is_scored_and_moves_no_consensus():
    rows = evaluate(
        [one("A", "1", "2"), one("B", "3", "2"), one("C", "90", "2", is_excluded=True)], Method.WEIGHTED_MEAN
    ).rows
    assert [row.assigned for row in rows] == [2, 2, 2]
    assert [row.En for row in rows] == pytest.approx([-(0.5**0.5), 0.5**0.5, 88 / 6**0.5])


def test_without_a_u_the_verdict_is_that_of_z():
    rows = evaluate(
        [one("A", "2.004", None), one("B", "2.1", None)], Method.INTERPOLATED, [one("", "0", "1")], 1.0
    ).rows
    assert [(row.En, row.satisfactory, row.needs_z_prime) for row in rows] == [(None, True, True), (None, False, True)]


def test_identical_results_have_no_robust_spread():
    found = evaluate([one(lab, "5" if lab < "F" else "6", None) for lab in "ABCDEF"], Method.ALGORITHM_A)
    assert (found.rows[0].assigned, found.rows[0].z) == (5, None)
    assert "no spread" in str(found.warnings[-1])


@pytest.mark.parametrize(
    ("results", "method", "cause"),
    [
        ([one("A", "0", "1", day=30)], Method.INTERPOLATED, "does not lie between"),
        ([one("A", "0", "1")], Method.INTERPOLATED, "the result of A needs one"),
        ([one("A", "0", "1", point="50", day=2)], Method.INTERPOLATED, "Point 50: There is no reference value"),
        ([one("A", "0", "1"), one("A", "1", "1")], Method.WEIGHTED_MEAN, "A has more than one result"),
        ([one("A", "0", "1"), one("B", "1", None)], Method.MANDEL_PAULE, "B gives none"),
        ([one("A", "0", "1"), one("B", "1", "1")], Method.ALGORITHM_A, "at least 3"),
        ([one("A", "0", "1"), one("B", "9", "1")], Method.LARGEST_SUBSET, "No two results"),
    ],
)
def test_what_cannot_be_scored_is_named(results, method, cause):
    with pytest.raises(InputError, match=cause):
        evaluate(results, method, [one("", "0", "1", day=1), one("", "0", "1", day=9)])


def test_each_hint_finds_its_laboratory_and_no_other():
    points = {"0": "0.020", "50": "0.040", "100": "0.060"}
    given = {
        "good": (["0.022", "0.037", "0.061"], "0.020"),
        "milli": (["21", "41", "58"], "20"),
        "bold": (["0.019", "0.042", "0.059"], "0.008"),
        "twin1": (["0.025", "0.045", "0.052"], "0.030"),
        "twin2": (["0.025", "0.045", "0.052"], "0.040"),
    }
    results = [one(lab, x, U, t) for lab, (values, U) in given.items() for t, x in zip(points, values, strict=True)]
    rows = evaluate(results, Method.INTERPOLATED, [one("", x, "0.010", t) for t, x in points.items()]).rows
    assert [f"{hint.lab}: {hint.text}" for hint in hints(rows, {"bold": {"50": Decimal("0.015")}})] == [
        "bold: Its U is below its declared CMC at: 50 °C.",
        "bold: Its U is below that of the assigned value at: 0; 50; 100 °C.",
        "milli: Its figures look a thousand times too large. They may be in mK.",
        "twin1: Its values equal those of twin2 at 3 of 3 points.",
    ]


def test_the_worked_rounds_timetable():
    stays = propose([(own.lab, []) for own in RESULTS], DAY, Rhythm(7, 7, 9))
    assert [stay.first for stay in stays] == [own.day for own in RESULTS]
    assert [stay.loop for stay in stays] == [0] * 9 + [1] * 9 + [2] * 8


@given(st.lists(st.lists(st.tuples(st.integers(0, 90), st.integers(0, 30)), max_size=3), min_size=1, max_size=12))
def test_no_stay_falls_in_an_absence_or_on_another(spans):
    absences = [[(DAY + dt.timedelta(a), DAY + dt.timedelta(a + n)) for a, n in own] for own in spans]
    stays = propose([("", own) for own in absences], DAY, Rhythm(7, 5, 4))
    assert len({stay.first for stay in stays}) == len(spans)
    assert not any(
        a <= stay.last and stay.first <= b for stay, own in zip(stays, absences, strict=True) for a, b in own
    )


def test_a_laboratory_that_is_never_free_is_named():
    with pytest.raises(InputError, match="Busy"):
        propose([("Free", []), ("Busy", [(DAY, dt.date(2040, 1, 1))])], DAY, Rhythm(7, 7, 9))


def test_a_point_with_too_few_results_for_a_consensus_is_left_unscored():
    results = [one("A", "1", "1"), one("B", "2", "1"), one("A", "100.02", "0.02", point="100")]
    found = evaluate(results, Method.WEIGHTED_MEAN)
    assert (len(found.rows), "Not scored" in str(found.warnings[-1])) == (2, True)
    (hint,) = hints(evaluate(results[2:], Method.INTERPOLATED, [one("", "0", "0.01", point="100")]).rows, {})
    assert "the reading itself" in str(hint.text)


@pytest.mark.parametrize(
    ("k", "U", "taken", "is_hinted"),
    [
        ("1", "0.020", 0.04, True),
        ("1.00", "0.020", 0.04, True),
        ("1.28", "0.0256", 0.04, True),
        ("3", "0.060", 0.04, True),
        ("1.65", "0.040", 0.04, True),
        ("2.87", "0.040", 0.04, True),
        ("4.53", "0.040", 0.04, True),
        ("1.96", "0.040", 0.04, False),
        ("2.0", "0.040", 0.04, False),
    ],
)
def test_en_takes_a_U_for_about_95_percent(k, U, taken, is_hinted):
    (row,) = evaluate([one("A", "0.045", U, k=k)], Method.INTERPOLATED, [one("", "0", "0.030")]).rows
    assert (row.U, row.En, row.satisfactory) == (pytest.approx(taken), pytest.approx(0.9), True)
    assert [hint.check for hint in hints([row], {})] == ["coverage"] * is_hinted


def test_k_is_allowed_for_in_the_reference_and_in_a_weighted_mean():
    (row,) = evaluate([one("A", "0.045", "0.040")], Method.INTERPOLATED, [one("", "0", "0.015", k="1")]).rows
    assert (row.assigned_U, row.En) == pytest.approx((0.03, 0.9))
    # Both have u = 0.02, so En = 0.02 / √(0.04² − 0.04²/2).
    rows = evaluate([one("A", "0.04", "0.02", k="1"), one("B", "0", "0.04")], Method.WEIGHTED_MEAN).rows
    assert [row.En for row in rows] == pytest.approx([0.70711, -0.70711], abs=1e-5)


def round_with(method, point=None, **slip):
    """Six sound laboratories, of which A has the slip at `point`, or at every point."""
    true, results = {"0": 0.002, "50": 0.060, "100": 0.120}, []
    for at, lab in enumerate("ABCDEF"):
        for t, x in true.items():
            value, U = Decimal(f"{x + 0.003 * (2 - at):.3f}"), Decimal("0.030")
            if lab == "A" and point in (None, t):
                value, U = value * slip.get("value", 1) + slip.get("plus", 0), U * slip.get("U", 1)
            results.append(Measured(lab, t, value, U))
    rows = evaluate(results, method, [one("", str(x), "0.010", t) for t, x in true.items()]).rows
    return [(hint.lab, hint.check) for hint in hints(rows, {}, method) if hint.lab and hint.is_printed]


@pytest.mark.parametrize("method", [Method.INTERPOLATED, Method.WEIGHTED_MEAN, Method.MANDEL_PAULE, Method.ALGORITHM_A])
@pytest.mark.parametrize(
    ("point", "slip", "check"),
    [
        (None, {}, None),
        ("50", {"plus": Decimal("0.05")}, None),
        ("50", {"value": 1000}, "millikelvin"),
        ("0", {"value": 1000, "U": 1000}, "millikelvin"),
        ("100", {"U": 1000}, "millikelvin"),
        (None, {"value": 1000}, "millikelvin"),
        ("100", {"value": -1}, "sign"),
        ("100", {"plus": 100}, "reading"),
        ("100", {"value": 10}, "far"),
        ("0", {"plus": Decimal("0.4")}, "far"),  # a thousandth of it would agree, as of any value here
    ],
)
def test_a_slip_in_one_figure_is_laid_at_its_own_door(method, point, slip, check):
    assert round_with(method, point, **slip) == [("A", check)] * bool(check)


@pytest.mark.parametrize(("value", "U", "check"), [("0.5", "0.010", "most-fail"), ("0", "10", "weak-assigned")])
def test_a_slip_in_the_reference_is_not_laid_at_the_laboratories(value, U, check):
    rows = evaluate([one(lab, "0.001", "0.030") for lab in "ABC"], Method.INTERPOLATED, [one("", value, U)]).rows
    assert [(hint.lab, hint.check) for hint in hints(rows, {})] == [("", check)]


def test_sound_rounds_get_no_hint_of_a_slip():
    chance = random.Random(17043)
    for method in [Method.INTERPOLATED, Method.WEIGHTED_MEAN] * 100:
        true = {t: chance.uniform(-0.2, 0.2) for t in ("0", "50", "100")}
        sizes = {f"L{n}": chance.choice([0.012, 0.03, 0.08, 0.3]) for n in range(chance.randint(3, 12))}
        results = [
            one(lab, f"{chance.gauss(x, U / 3):.3f}", str(U), t) for lab, U in sizes.items() for t, x in true.items()
        ]
        rows = evaluate(results, method, [one("", f"{x:.4f}", "0.010", t) for t, x in true.items()]).rows
        assert [hint for hint in hints(rows, {}, method) if hint.check in ("millikelvin", "far", "reading")] == []
