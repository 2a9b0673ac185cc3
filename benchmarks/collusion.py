"""How often the hint on results that are too alike is false, and how many copies it finds.

Run `python -m benchmarks.collusion [ROUNDS]`. The rounds are seeded, so the figures are the same on every machine.
"""

import random
import sys
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from statistics import fmean

from metrology.proficiency.likeness import too_alike
from metrology.proficiency.results import Measured, Score

SIZES = (5, 10, 25, 50)
STEPS = {"1 mK": ("0.001",), "10 mK": ("0.01",), "0.1 K": ("0.1",), "mixed": ("0.001", "0.005", "0.01")}
# What a copier adds to its source's value at a point, in steps of the source's rounding.
COPIES: dict[str, Callable[[random.Random, int], int]] = {
    "exact": lambda dice, at: 0,
    "offset": lambda dice, at: 7,
    "one changed": lambda dice, at: 15 * (at == 1),
    "offset, ±1 step": lambda dice, at: 7 + dice.randint(-1, 1),
}


def simulated(seed: str, size: int, count: int, steps: tuple[str, ...], copy: str = "") -> tuple[Score, ...]:
    """With `copy`, L01 copies L00.

    Each laboratory has an offset, a slope and a curvature within its U, and a scatter of 3 % to 40 % of U. One in
    twenty reports the opposite sign. The thermometer has an irregular error of its own, and drifts. Half of the rounds
    have a reference laboratory, and half a weighted mean.
    """
    dice, results = random.Random(seed), []
    places = [2 * at / (count - 1) - 1 for at in range(count)]
    truth = {str(50 * at): 0.03 + 0.02 * x + dice.gauss(0, 0.01) for at, x in enumerate(places)}
    rounding = [Decimal(dice.choice(steps)) for _lab in range(size)]
    for lab, step in enumerate(rounding):
        U = max(dice.choice((0.012, 0.02, 0.03, 0.03, 0.05, 0.08)), float(step))
        offset, slope, bend = (dice.gauss(0, share * U) for share in (0.25, 0.15, 0.08))
        scatter, sign = U * 0.03 * (0.4 / 0.03) ** dice.random(), -1 if dice.random() < 0.05 else 1
        for (point, true), x in zip(truth.items(), places, strict=True):
            value = true + 0.01 * lab / size + offset + slope * x + bend * x * x + dice.gauss(0, scatter)
            results.append(Measured(f"L{lab:02}", point, round(sign * value / float(step)) * step, Decimal(str(U))))
    for at in range(count) if copy else ():
        value = results[at].value + COPIES[copy](dice, at) * rounding[0]
        results[count + at] = replace(results[count + at], value=value)
    assigned = {point: true + dice.gauss(0.005, 0.002) for point, true in truth.items()}
    for at, point in enumerate(truth) if dice.random() < 0.5 else ():
        own = results[at::count]
        assigned[point] = fmean([float(one.value) for one in own], [one.u**-2 for one in own])
    return tuple(Score(one, assigned[one.point], 0, 0, None, None, None, None, False, None) for one in results)


def false_alarms(rounds: int, size: int, count: int, steps: tuple[str, ...]) -> int:
    """Honest rounds with any hint."""
    return sum(bool(too_alike(simulated(f"{n} {size} {count} {steps}", size, count, steps))) for n in range(rounds))


def detections(rounds: int, size: int, count: int, steps: tuple[str, ...], copy: str) -> int:
    found = (too_alike(simulated(f"{n} {size} {count} {steps}", size, count, steps, copy)) for n in range(rounds))
    return sum(any((one.lab, one.other) == ("L00", "L01") for one in own) for own in found)


def main(rounds: int) -> None:
    print(f"Per cent of {rounds} rounds, with", " / ".join(map(str, SIZES)), "laboratories")
    print("| Points | Rounding | False alarm |", " | ".join(COPIES), "|")
    for count in (3, 5, 9):
        for name, steps in STEPS.items():
            cells = [" / ".join(f"{100 * false_alarms(rounds, size, count, steps) / rounds:.1f}" for size in SIZES)]
            for copy in COPIES:
                fewer = rounds // 5
                cells.append(" / ".join(f"{100 * detections(fewer, n, count, steps, copy) / fewer:.0f}" for n in SIZES))
            print(f"| {count} | {name} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 300)
