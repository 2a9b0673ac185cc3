from dataclasses import replace
from decimal import Decimal

import pytest

from benchmarks.collusion import STEPS, detections, false_alarms
from lims.demo.worked_round import REFERENCES, RESULTS
from metrology.proficiency.hints import OF_COLLUSION, hints
from metrology.proficiency.results import Measured, Method
from metrology.proficiency.scoring import evaluate
from proficiency.models.figures import measured


def said(results, method=Method.INTERPOLATED, references=()):
    rows = evaluate(results, method, references).rows
    return [f"{hint.lab}: {hint.text}" for hint in hints(rows, {}, method) if hint.check in OF_COLLUSION]


def worked(calibrations):
    return [row for one in calibrations for row in measured(one.results, one.lab, one.day, "")]


@pytest.mark.parametrize("method", [Method.INTERPOLATED, Method.ALGORITHM_A])
def test_the_worked_round_raises_no_hint(method):
    assert said(worked(RESULTS), method, worked(REFERENCES)) == []


@pytest.mark.parametrize(
    ("added_mK", "words"),
    [
        ([0] * 9, "equal those of L99 at 9 of 9"),
        ([0] * 8 + [25], "equal those of L99 at 8 of 9"),
        ([4] * 9, "of L99 with a constant offset of -0.004 °C at 9 of 9"),
        ([4, 5, 4, 4, 3, 4, 4, 5, 4], "offset of -0.004 °C, its values follow those of L99 within 0.001 °C at 9 of 9"),
    ],
)
def test_a_copy_in_the_worked_round_is_found_and_described(added_mK, words):
    results = worked(RESULTS)
    source = [row for row in results if row.lab == "L10"]
    copy = [
        replace(row, lab="L99", value=row.value + Decimal(x) / 1000) for row, x in zip(source, added_mK, strict=True)
    ]
    (text,) = said(results + copy, references=worked(REFERENCES))
    assert text.startswith("L10: ")
    assert words in text


@pytest.mark.parametrize("values", [("0.1", "0.1", "0.2", "0.2"), ("0.100", "0.100", "0.200", "0.200"), ("0",) * 4])
def test_equal_values_at_a_coarse_resolution_are_no_sign(values):
    results = [Measured(lab, str(at), Decimal(x), Decimal("0.1")) for lab in "ABCDE" for at, x in enumerate(values)]
    assert said(results, Method.WEIGHTED_MEAN) == []


def test_seeded_rounds_raise_few_false_alarms_and_show_their_copies():
    assert sum(false_alarms(10, size, 9, steps) for size in (5, 25) for steps in STEPS.values()) <= 1
    assert detections(10, 10, 9, STEPS["1 mK"], "offset") >= 9
