"""A small round, left at its scoring, in which one laboratory's results are another's with an offset."""

from decimal import Decimal
from functools import partial

from lims.demo import jobs
from lims.demo.people import Cast
from lims.demo.running import Rows, Running, add_laboratory, add_thermometer
from lims.demo.timeline import Timeline
from proficiency.services import rounds

TITLE = "Direct-reading thermometer, 0 °C to 100 °C"
_POINTS = ["0", "20", "40", "60", "80", "100"]
# Corrections in mK, in the travel order.
_REFERENCE = (12, 14, 15, 18, 20, 23)
_RESULTS = [(18, 9, 21, 14, 29, 20), (4, 19, 7, 26, 12, 31), (7, 22, 10, 29, 15, 34), (10, 16, 20, 11, 17, 28)]


def _rows(values: tuple[int, ...], U: str) -> Rows:
    return [{"nominal": t, "value": f"{Decimal(x).scaleb(-3):f}", "U": U} for t, x in zip(_POINTS, values, strict=True)]


def tell(timeline: Timeline, cast: Cast, equipment: jobs.Equipment) -> None:
    starts_on = timeline.ago(34)

    def send_out() -> None:
        running = Running(cast, TITLE, _POINTS, starts_on)
        running.prepare(add_thermometer(cast, "TS-03"))
        for place in range(1, len(_RESULTS) + 1):
            running.enrol(add_laboratory(cast, f"Pretend Thermometry {place}"), place=place)
        running.take(rounds.propose)
        running.measure(_rows(_REFERENCE, "0.010"))
        running.take(rounds.start)
        running.hand_over("departure")

    def stay(place: int) -> None:
        running = Running.existing(cast, TITLE)
        one = running.round.participants.get(place=place)
        running.hand_over("arrival", one)
        running.report(one, _rows(_RESULTS[place - 1], "0.030"))
        running.hand_over("departure", one)

    def score() -> None:
        running = Running.existing(cast, TITLE)
        running.hand_over("arrival")
        running.measure(_rows(_REFERENCE, "0.010"))
        running.score()

    timeline.add(timeline.ago(37), send_out)
    timeline.add(starts_on, *(partial(stay, place) for place in range(1, len(_RESULTS) + 1)), score, every=7)
