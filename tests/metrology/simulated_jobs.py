"""Seeded jobs that are sound, and the same jobs with one digit mistyped."""

import random
from dataclasses import replace
from decimal import Decimal as D

from metrology.comparison.inputs import (
    REVISION,
    Bath,
    Comparison,
    FixedPoint,
    Item,
    Limits,
    MediumRange,
    Point,
    Readout,
    ReadoutRange,
    Reference,
    Series,
    Step,
    UncertaintyRange,
    Unit,
)
from metrology.curves import CurveData
from metrology.quantities import Distribution

CURVE = CurveData("iec60751")
READOUT = Readout("R", (ReadoutRange(D(0), D(400), Unit.OHM, 0.0008, 0, Distribution.NORMAL, 2, 0.0001),))
ICE = FixedPoint("ICE", "ice", 0.0, 0.004, 2)


def ohms(t):
    """IEC 60751, above 0 °C."""
    return 100 * (1 + 3.9083e-3 * t - 5.775e-7 * t**2)


def shown(value, digit):
    return f"{round(value / float(digit)) * D(digit):f}"


def sound_job(seed, noises=(0.03, 0.5)):
    """One to six points of 5 to 30 readings, in a bath that drifts and wanders within its stability.

    The item is a Pt100, or a display of 0.001 °C to 1 °C. Its own noise is 3 % to 50 % of its U at that point.
    """
    dice = random.Random(seed)
    stability = dice.choice([0.002, 0.003, 0.005, 0.01, 0.03])
    uniformity, reference_U = stability * dice.uniform(1, 4), dice.choice([0.005, 0.01, 0.03])
    bath = Bath("BATH", (MediumRange(D(20), D(300), stability, uniformity),))
    digit = dice.choice([None, None, "0.001", "0.01", "0.01", "0.1", "0.1", "0.5", "1"])
    reference_digit = dice.choice([None, None, "0.001", "0.01"])
    ranges = (UncertaintyRange(D(-50), D(400), reference_U, 2),)
    references = [
        Reference(code, None if reference_digit else CURVE, ranges, 0.002, 0, resolution=float(reference_digit or 0))
        for code in ["REF-1", "REF-2"][: dice.choice([1, 2])]
    ]
    offset, slope, noise = (
        dice.gauss(0, 0.15),
        dice.gauss(0, 0.001),
        noises[0] * (noises[1] / noises[0]) ** dice.random(),
    )
    count, nominals = dice.randint(5, 30), sorted(dice.sample([0, 30, 50, 100, 150, 200, 250], dice.randint(1, 6)))

    def series(step, nominal):
        in_bath = nominal != 0
        start, drift = nominal + dice.uniform(-0.2, 0.2), dice.uniform(-2, 2) * stability
        truth = [
            start + drift * row / (count - 1) + dice.gauss(0, stability / 3) if in_bath else 0 for row in range(count)
        ]
        squares = reference_U**2 + 4 / 3 * (stability**2 + uniformity**2) if in_bath else ICE.U**2
        sigma = noise * (squares + float(digit or 0) ** 2 / 3) ** 0.5

        def column(error, sigma, digit):
            values = (t + error + dice.gauss(0, sigma) for t in truth)
            return tuple(shown(t, digit) if digit else shown(ohms(t), "0.0001") for t in values)

        errors = [dice.uniform(-1, 1) * uniformity / 2 for _reference in references] if in_bath else []
        return Series(
            step,
            D(nominal),
            column(offset + slope * nominal, sigma, digit),
            tuple(column(error, reference_U / 10, reference_digit) for error in errors),
        )

    steps = [(Step.POINT, nominal) for nominal in nominals] + [(Step.ZERO_FINAL, nominals[0])] * dice.randint(0, 1)
    return Comparison(
        Item("ITEM", Unit.CELSIUS, resolution=float(digit)) if digit else Item("ITEM", Unit.OHM, CURVE),
        tuple(Point(D(t), bath) if t else Point(D(t), fixed_point=ICE) for t in nominals),
        tuple(series(*step) for step in steps),
        tuple(references),
        Unit.CELSIUS if reference_digit else Unit.OHM,
        READOUT,
        limits=Limits(least_readings=5),
        revision=REVISION,
    )


def mistyped(job, result, seed):
    """The job with one digit of one reading changed by 5 U or more, in the lowest place that can, and that place."""
    dice = random.Random(seed)
    at = dice.randrange(len(job.series))
    series = job.series[at]
    columns = [list(series.item), *map(list, series.references)]
    column, row = dice.randrange(len(columns)), dice.randrange(len(series.item))
    in_ohms = (job.references[column - 1] if column else job.item).curve
    least = 5 * next(p.reported.U for p in result.points if p.nominal == series.nominal) * D("0.39" if in_ohms else 1)
    text = columns[column][row]
    text = f"-0{text[1:]}" if text.startswith("-") else f"0{text}"
    for place in reversed([place for place, letter in enumerate(text) if letter.isdigit()]):
        others = (f"{text[:place]}{digit}{text[place + 1 :]}" for digit in "0123456789")
        if slips := [other for other in others if abs(D(other) - D(text)) >= least]:
            columns[column][row] = f"{D(dice.choice(slips)):f}"
            break
    changed = replace(series, item=tuple(columns[0]), references=tuple(map(tuple, columns[1:])))
    return replace(job, series=(*job.series[:at], changed, *job.series[at + 1 :])), (series, column, row + 1)
