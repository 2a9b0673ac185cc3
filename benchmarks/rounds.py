"""Scoring a round and making its reports. Run with `python -m benchmarks.rounds`. It takes some minutes."""

from benchmarks.installation import CAST  # isort: skip
import datetime as dt
import random
import time
from decimal import Decimal

from benchmarks.measuring import machine, report, seconds
from laboratory.models import today
from lims.demo.running import Running, add_laboratory, add_thermometer
from lims.demo.timeline import morning
from lims.demo.worked_round import POINTS, REFERENCES
from proficiency.services import rounds
from proficiency.services.evaluation import Standing, scores_of
from records import clock
from records.changes import change
from records.services.work import perform_queued


def scored_round(size: int) -> Running:
    chance, reference = random.Random(size), REFERENCES[0].results
    with change(None):
        with clock.as_of(morning(today() - dt.timedelta(2))):
            running = Running(CAST, "Benchmark", POINTS, today(), loop_size=size, stay_days=1, comment_days=0)
            running.prepare(add_thermometer(CAST, f"TS-{size}"))
            everyone = [running.enrol(add_laboratory(CAST, f"Lab {size} {n}"), place=n + 1) for n in range(size)]
            running.measure(reference)
            running.take(rounds.propose, rounds.start)
            running.hand_over("departure")
        with clock.as_of(morning(today() - dt.timedelta(1))):
            for one in everyone:
                running.hand_over("arrival", one)
                values = [Decimal(row["value"]) + Decimal(f"{chance.gauss(0, 0.015):.3f}") for row in reference]
                running.report(
                    one, [{"nominal": t, "value": str(x), "U": "0.030"} for t, x in zip(POINTS, values, strict=True)]
                )
                running.hand_over("departure", one)
        running.hand_over("arrival")
        running.measure(REFERENCES[1].results)
        running.score()
        running.comment()
        running.take(rounds.publish_draft)
    perform_queued()
    return running


def reports(running: Running) -> float:
    start = time.perf_counter()
    running.take(rounds.publish_final, reason="Benchmark")
    perform_queued()
    return time.perf_counter() - start


def main() -> None:
    small, large = scored_round(26), scored_round(260)
    few, many = Standing(small.round).inputs, Standing(large.round).inputs
    scoring = seconds(lambda: scores_of(few), lambda: scores_of(many))
    printing = reports(small), reports(large)
    print(machine())
    report("Scoring 26 × 9", 1000 * scoring[0], "ms", 50)
    report("Scoring 260 × 9, over that", scoring[1] / scoring[0], "×", 10)
    report("From the signature to all 27 sealed reports", printing[0], "s", 30)
    report("All 261 reports, over that", printing[1] / printing[0], "×", 10)


if __name__ == "__main__":
    main()
