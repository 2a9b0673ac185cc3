"""Takes a round through its steps, as its people would."""

import datetime as dt
from collections.abc import Sequence
from typing import Any, Self

from instruments.models import Instrument, Kind
from laboratory.models import Organisation, User, today
from lims.demo.people import PASSWORD, Cast
from proficiency.models import Participant, Reference, Round, Standard
from proficiency.services import custody, invitations, participants, rounds, signing, stability, standards, submissions
from records.access import Role
from records.changes import change
from records.services.editing import save_record, store
from records.services.steps import Step
from records.services.work import perform_queued

Rows = list[dict[str, str]]


def add_thermometer(cast: Cast, code: str) -> Instrument:
    values = {
        "kind": Kind.DIRECT_READING,
        "code": code,
        "description": "Travelling thermometer",
        "manufacturer": "Specimen Sensors",
        "model": "DT-1000",
        "serial_number": f"S{code}",
        "resolution": "0.001",
        "lower_celsius": "-200",
        "upper_celsius": "850",
    }
    return save_record(cast.people["technician"], Instrument(), values)


def add_laboratory(cast: Cast, name: str) -> Organisation:
    """With one person, who has the demo's password."""
    admin, mailbox = cast.people["admin"], name.lower().replace(" ", "-")
    with change(admin):
        organisation = store(Organisation(name=name, address="Nowhere Street\n00009 Sampleton"))
        person = User(
            username=mailbox, name=f"Bench of {name}", email=f"{mailbox}@example.com", password=admin.password
        )
        person.roles, person.organisation = [Role.PARTICIPANT], organisation
        store(person)
    return organisation


class Running:
    def __init__(self, cast: Cast, title: str, points: Sequence[str], starts_on: dt.date, **design: object) -> None:
        values = {"title": title, "points": [{"nominal": point} for point in points], "starts_on": starts_on}
        self._take_up(cast, rounds.save_round(cast.people["coordinator"], Round(), values | design))

    def _take_up(self, cast: Cast, round: Round) -> None:
        self.cast, self.coordinator, self.signatory = cast, cast.people["coordinator"], cast.people["signatory"]
        self.pk, self.ice = round.pk, "-0.012"

    @classmethod
    def existing(cls, cast: Cast, title: str) -> Self:
        running = cls.__new__(cls)
        running._take_up(cast, Round.objects.only("pk").get(title=title))
        return running

    @property
    def round(self) -> Round:
        found: Round = Round.objects.get(pk=self.pk)
        return found

    def take(self, *steps: Step[Round], **given: Any) -> None:
        for step in steps:
            if "password" in step.inputs:
                step(self.signatory, self.round, password=PASSWORD, **given)
            else:
                step(self.coordinator, self.round, **given)

    def add_standard(self, instrument: Instrument) -> Standard:
        treatments = {"Receipt": "-0.011", "Three cycles over the range": "-0.013", "A trial journey": self.ice}
        rows = [{"treatment": treatment, "reading": reading} for treatment, reading in treatments.items()]
        values = {"round": self.round, "instrument": instrument, "characterisation": rows}
        return standards.accept(self.coordinator, standards.save_standard(self.coordinator, Standard(), values))

    def prepare(self, instrument: Instrument) -> None:
        self.take(rounds.approve)
        self.add_standard(instrument)
        self.take(rounds.open_enrolment)

    def enrol(
        self, who: Organisation | User, code: str = "", place: int | None = None, **details: object
    ) -> Participant:
        with change(self.coordinator):
            organisation, person = (who, None) if isinstance(who, Organisation) else (None, who)
            one = invitations.add_participant(self.coordinator, self.round, organisation, person, code)
        if place:
            participants.save_participant(self.coordinator, one, {"place": place})
        return participants.enrol(one.people[0], one, {"accepts_terms": True, "undertakes": True, **details})

    def measure(self, results: Rows) -> Reference:
        """By an outside reference laboratory, today."""
        values = {
            "standard": self.round.standard,
            "laboratory": "Fictional Metrology Institute",
            "certificate_number": f"FMI-{today():%y%m%d}",
            "measured_on": today(),
            "results": results,
        }
        return standards.save_reference(self.coordinator, Reference(), values)

    def hand_over(self, direction: str, at: Participant | None = None, **values: object) -> None:
        carrier = "Specimen Couriers" if direction == "departure" else ""
        usual = {"direction": direction, "condition": "sound", "ice_reading": self.ice, "carrier": carrier}
        custody.hand_over(at.people[0] if at else self.coordinator, at or self.round, usual | values)

    def report(self, one: Participant, results: Rows, **values: object) -> None:
        person = one.people[0]
        submissions.save_results(person, one, {"measured_on": today(), "results": results, **values})
        submissions.submit(person, one)

    def score(self) -> None:
        """From the standard's last return and measurement."""
        self.take(rounds.end_circulation, rounds.close_results)
        for loop in self.round.loops.filter(decision=""):
            stability.judge(self.coordinator, loop, decision="accepted")
        self.take(rounds.score)
        perform_queued()

    def comment(self, comments: str = "The scores are as the tables give them.", **answers: str) -> None:
        """`answers` are by check, with _ for -. Any other query gets a plain one."""
        reasons = {
            query.key: answers.get(query.check.replace("-", "_"), "The figures are as they were submitted.")
            for query in signing.QUERIES.of(self.round)
            if query.is_open
        }
        signing.QUERIES.answer(self.coordinator, self.round, reasons)
        self.take(rounds.write, comments=comments)
