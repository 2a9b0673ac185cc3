"""Against a hand calculation. The reference has U = 0.04 K (k = 2) and drifts ±0.03 K; the bath is ±0.01 K uniform
and ±0.005 K stable; the item shows 0.01 K. Each series is steady."""

import datetime as dt
import math
from decimal import Decimal

import pytest

from metrology.comparison import inputs
from metrology.comparison.evaluation import evaluate
from metrology.comparison.replicates import Calibrated, differences

ENDS, AT, DAY = (Decimal(0), Decimal(100)), Decimal(50), dt.date(2026, 1, 1)
OWN = 2 * (0.01**2 / 3 + 0.005**2 / 3 + 0.01**2 / 12)  # both jobs' bath and resolution
CALIBRATION, DRIFT = 2 * 0.02**2, 2 * 0.03**2 / 3


def job(shown, days=0, calibration=1, as_found=None, U=0.04):
    def series(text):
        return (inputs.Series(inputs.Step.POINT, AT, (text,) * 10, (("50.000",) * 10,)),) if text else ()

    comparison = inputs.Comparison(
        item=inputs.Item("ITEM", inputs.Unit.CELSIUS, resolution=0.01),
        points=(inputs.Point(AT, inputs.Bath("BATH", (inputs.MediumRange(*ENDS, 0.005, 0.01),))),),
        series=series(shown),
        before_adjustment=series(as_found),
        references=(inputs.Reference("REF", None, (inputs.UncertaintyRange(*ENDS, U, 2),), 0.03, 0),),
        reference_unit=inputs.Unit.CELSIUS,
    )
    return Calibrated(comparison, evaluate(comparison), DAY + dt.timedelta(days), {"REF": calibration, "BATH": 9})


@pytest.mark.parametrize(
    ("second", "item_limit", "variance", "En"),
    [
        ({"days": 30}, 0, OWN, "1.50"),  # U = 0.020 K
        ({"days": 31}, 0, OWN + DRIFT, "0.57"),
        ({"calibration": 2}, 0, OWN + DRIFT + CALIBRATION, "0.39"),
        ({}, 0.03, OWN + 0.03**2 / 3, "0.75"),
        ({"U": 0.06}, 0, OWN + (0.03 - 0.02) ** 2, "1.06"),  # a shared error leaves the difference of its sizes
    ],
)
def test_shared_terms_leave_the_uncertainty_of_the_difference(second, item_limit, variance, En):
    (found,) = differences(job("50.02"), job("50.05", **second), item_limit)
    assert (found.value, found.U) == pytest.approx((0.03, 2 * math.sqrt(variance)))
    assert (found.En, found.is_satisfactory) == (Decimal(En), Decimal(En) <= 1)


def test_an_adjustment_is_not_a_disagreement():
    (found,) = differences(job("50.01", as_found="50.40"), job("49.70", as_found="50.02"))
    assert (found.first, found.second) == pytest.approx((0.01, 0.02))
