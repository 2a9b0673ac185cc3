"""The demo's intercomparisons: the worked round, finished; a second in circulation; and our own participation."""

import datetime as dt
import random
from decimal import Decimal
from functools import cached_property, partial

from laboratory.models import today
from lims.demo import cases, jobs
from lims.demo.people import Cast
from lims.demo.running import Running, add_laboratory, add_thermometer
from lims.demo.timeline import Event, Stage, Timeline
from lims.demo.worked_round import POINTS, REFERENCES, RESULTS, Calibrated
from proficiency.models import ExternalRound, Halt, Participant, Reference
from proficiency.route import Route
from proficiency.services import custody, remarks, rounds, stability, standards
from records.services.editing import save_record

_DAY = dt.timedelta(1)
_OURS = {"L16": "laboratory", "L07": "metrology"}  # the codes of the demo's sign-ins
_WORKED, _SECOND = "Direct-reading thermometer, −40 °C to 250 °C", "Direct-reading thermometer, 0 °C to 200 °C"
_KNOCKED = RESULTS[-4]
_COMMENTS = (
    "The results of L07 mirror the assigned values, as errors would. Those of L16 drift away at the highest points, "
    "as with too little immersion, and its U does not cover that."
)


class WorkedRound:
    def __init__(self, cast: Cast) -> None:
        self.cast = cast

    @cached_property
    def running(self) -> Running:
        return Running.existing(self.cast, _WORKED)

    @cached_property
    def participants(self) -> dict[str, Participant]:
        return {one.code: one for one in self.running.round.participants.all()}

    def plan(self) -> None:
        running = Running(self.cast, _WORKED, POINTS, RESULTS[0].day, stability_limit="0.020", ice_limit="0.010")
        running.prepare(add_thermometer(self.cast, "TS-01"))

    def _enrol(self, place: int) -> None:
        lab, letter = RESULTS[place - 1].lab, random.Random(17043).sample("ABCDEFGHIJKLMNOPQRSTUVWXYZ", 26)[place - 1]
        who = (
            self.cast.organisations[_OURS[lab]]
            if lab in _OURS
            else add_laboratory(self.cast, f"Fictional Laboratory {letter}")
        )
        self.running.enrol(who, lab, place, shares_address=place % 5 > 0)

    def _enrolment(self) -> list[Event]:
        places = range(1, len(RESULTS) + 1)
        return [*(partial(self._enrol, place) for place in places), lambda: self.running.take(rounds.propose)]

    def enrol(self) -> None:
        for event in self._enrolment():
            event()

    def _hand_over(self, direction: str, at: Participant | None = None, **values: str) -> None:
        """The ice point reads as it did at the last reference measurement, or since the knock."""
        last = [own for own in REFERENCES if own.day <= today()][-1]
        ice = "-0.028" if last.day < _KNOCKED.day <= today() else f"{-Decimal(last.results[2]['value']):f}"
        self.running.hand_over(direction, at, ice_reading=ice, **values)

    def at_reference(self, own: Calibrated) -> None:
        running = self.running
        if own is not REFERENCES[0]:
            self._hand_over("arrival")
            self.go_on()
        running.measure(own.results)
        if own is REFERENCES[0]:
            running.take(rounds.start)

    def go_on(self) -> None:
        for halt in Halt.objects.filter(round=self.running.pk, decision=""):
            reason = "The step is small beside the participants' U, and the next reference measurement will show it."
            custody.decide_halt(self.running.coordinator, halt, decision="continue", reason=reason)

    def at_participant(self, own: Calibrated) -> None:
        one, running = self.participants[own.lab], self.running
        self._hand_over("arrival", one, remarks="The case is dented at one corner." * (own is _KNOCKED))
        self.go_on()
        running.report(one, own.results, method="block" if Decimal(own.results[0]["U"]) >= Decimal("0.05") else "bath")

    def leave_participant(self, own: Calibrated) -> None:
        self._hand_over("departure", self.participants[own.lab])

    def score(self) -> None:
        running = self.running
        reason = "A knock on the way. The change is part of the assigned values' uncertainty."
        stability.judge(running.coordinator, running.round.loops.latest("pk"), decision="accepted", reason=reason)
        running.score()

    def publish_draft(self) -> None:
        self.running.comment(
            _COMMENTS,
            unstable_loop="The standard took a knock. The change is small beside the participants' U.",
            sign="The figures are scored as they were submitted. The protocol asks for corrections.",
            coverage="Its certificate gives this factor for 95 %, with few degrees of freedom.",
        )
        self.running.take(rounds.publish_draft)

    def appeal(self) -> None:
        one = self.participants["L07"]
        text = "Enviamos errores en lugar de correcciones. Pedimos que se cambie el signo."
        remarks.remark(one.people[0], one, kind="appeal", text=text)
        answer = "El protocolo pedía correcciones y los valores asignados ya se conocen. El resultado se mantiene."
        appeal = cases.answer(self.cast, cases.take_up(self.cast, one.complaints.get()), "unjustified", answer)
        cases.close(self.cast, appeal, "El participante acepta la respuesta.")

    def finish(self) -> None:
        self.running.take(rounds.publish_final, rounds.close)

    def tell(self, timeline: Timeline) -> None:
        add = partial(timeline.add, stage=Stage.WORKED_ROUND)
        add(REFERENCES[0].day - 56 * _DAY, self.plan)
        add(REFERENCES[0].day - 35 * _DAY, *self._enrolment())
        for own in REFERENCES:
            add(own.day, partial(self.at_reference, own))
        for own in REFERENCES[:-1]:
            add(own.day + 4 * _DAY, partial(self._hand_over, "departure"))
        for own in RESULTS:
            add(own.day, partial(self.at_participant, own), partial(self.leave_participant, own), every=4)
        add(REFERENCES[-1].day + 7 * _DAY, self.score, self.publish_draft, self.appeal, every=2)
        add(REFERENCES[-1].day + 28 * _DAY, self.finish)


def _second_round(timeline: Timeline, cast: Cast, equipment: jobs.Equipment) -> None:
    """The reference measurement is our own, and `participant` has the standard now."""
    starts_on = timeline.ago(9)

    def prepare() -> None:
        running = Running(cast, _SECOND, list(jobs.DIRECT_POINTS), starts_on, loop_size=3)
        running.prepare(add_thermometer(cast, "TS-02"))
        others = [add_laboratory(cast, f"Made-up Calibrations {number}") for number in (1, 2, 3)]
        away = [{"first": starts_on + 14 * _DAY, "last": starts_on + 20 * _DAY}]
        order = [others[0], cast.organisations["laboratory"], cast.organisations["metrology"], *others[1:]]
        for place, who in enumerate(order, 1):
            running.enrol(who, place=place, shares_address=True, absences=away * (place == 3))
        running.take(rounds.propose)

    def send_out() -> None:
        running = Running.existing(cast, _SECOND)
        standard = running.round.standard
        assert standard
        job = jobs.open_job(cast, equipment, standard.instrument, jobs.DIRECT_POINTS)
        certificate = jobs.issue(cast, jobs.measure(cast, job, -0.012, -1e-4)).certificates.get()
        standards.save_reference(running.coordinator, Reference(), {"standard": standard, "certificate": certificate})
        running.take(rounds.start)
        running.hand_over("departure")

    def pass_on(with_results: bool) -> None:
        running = Running.existing(cast, _SECOND)
        route = Route(running.round)
        visit = route.held or route.awaited
        assert visit
        if with_results:
            values = dict(zip(jobs.DIRECT_POINTS, ("0.015", "0.012", "0.027", "0.041"), strict=True))
            running.report(visit.participant, [{"nominal": t, "value": x, "U": "0.030"} for t, x in values.items()])
        running.hand_over("departure" if route.held else "arrival", visit.participant)

    timeline.add(starts_on - 30 * _DAY, prepare, send_out, every=27)
    timeline.add(starts_on, partial(pass_on, False), partial(pass_on, True), every=4)
    timeline.add(starts_on + 7 * _DAY, partial(pass_on, False))


def _own_participation(timeline: Timeline, cast: Cast) -> None:
    common = {"provider": "Fictional Proficiency Provider", "provider_assessment": "Accredited to ISO/IEC 17043."}
    figures = [
        ("-20", "0.031", "0.026"),
        ("0", "0.012", "0.015"),
        ("100", "-0.018", "-0.009"),
        ("200", "-0.044", "-0.052"),
    ]
    past = {
        "title": "Pt100 in baths",
        "day": timeline.ago(500),
        "lower_celsius": "-20",
        "upper_celsius": "200",
        "results": [
            {"nominal": t, "value": x, "U": "0.020", "assigned": X, "assigned_U": "0.008"} for t, x, X in figures
        ],
        "review": "Every |En| is below 0.5. No action is needed.",
    }
    planned = {
        "title": "Triple point of water",
        "day": timeline.ago(-120),
        "lower_celsius": "0.01",
        "upper_celsius": "0.01",
    }
    for day, values in ((470, past), (40, planned)):
        timeline.add(timeline.ago(day), partial(save_record, cast.people["quality"], ExternalRound(), common | values))


def tell(timeline: Timeline, cast: Cast, equipment: jobs.Equipment) -> None:
    WorkedRound(cast).tell(timeline)
    _second_round(timeline, cast, equipment)
    _own_participation(timeline, cast)
