"""Planted causes through the investigation and the vertical audit.

Run with `python -m benchmarks.investigations [FIRST_SEED COUNT]`.
"""

import benchmarks.empty_installation  # noqa: F401  # isort: skip
import gc
import sys

from benchmarks.planted_cases import PLANTS, SOUND, TRACELESS, Laboratory, Trial, trial

COLUMNS = {
    "Ranks first": "ranks_first",
    "Confidently wrong": "is_confidently_wrong",
    "Sound equipment named": "blames_sound_equipment",
    "Wrongly cleared": "clears_without_evidence",
    "Audit: a finding": "findings",
}


def _line(one: Trial) -> str:
    causes = [f"{c.key} {c.equipment}".strip() + "?" * bool(c.to_confirm) for c in one.inquiry.causes]
    marks = [heading for heading, name in COLUMNS.items() if getattr(one, name)]
    return f"{one.seed} {one.plant}: {causes} {marks} {one.story}"


def main(first: int = 0, count: int = 200) -> None:
    laboratory, trials = Laboratory(), []
    gc.freeze()
    gc.set_threshold(50_000)
    for seed in range(first, first + count):
        trials.append(trial(laboratory, seed))
        print(_line(trials[-1]), file=sys.stderr, flush=True)
    # A doubt counts as a sign only if no sound case raises one of its kind.
    usual = {doubt for one in trials if one.plant == SOUND for doubt in one.doubts}
    print("Planted", "Cases", *COLUMNS, "Audit: only a doubt", sep=" | ")
    for plant in dict.fromkeys(PLANTS):
        own = [one for one in trials if one.plant == plant]
        counts = (sum(bool(getattr(one, name)) for one in own) for name in COLUMNS.values())
        print(plant, len(own), *counts, sum(bool(one.doubts - usual) and not one.findings for one in own), sep=" | ")
    planted = [one.ranks_first for one in trials if one.plant not in (SOUND, TRACELESS)]
    print(f"The true cause ranks first in {sum(planted)} of {len(planted)}; at least 95 % is wanted.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
