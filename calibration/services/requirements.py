"""A person's training, supervised jobs and monitoring, held against what an act requires (ISO/IEC 17025, 6.2)."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from dateutil.relativedelta import relativedelta
from django.core.exceptions import ValidationError
from django.db.models import Q

from calibration.models import Citation, Job, Monitoring, Supervision
from calibration.services.supervision import standing_supervisions
from laboratory.models import Act, Authorisation, Laboratory, Requirement, Rule, Training, today
from laboratory.models.training import Outcome, same_procedure
from metrology.messages import Message
from metrology.messages import message as _
from records.localisation import sentence

Kind = Requirement.Kind
Proof = Training | Supervision | Monitoring


@dataclass(frozen=True)
class Fulfilment:
    requirement: Requirement
    is_met: bool
    text: Message
    proofs: tuple[Proof, ...] = ()
    until: dt.date | None = None  # on which it lapses, or lapsed

    @property
    def described(self) -> Message:
        return _("“%(title)s”: %(standing)s", title=self.requirement.title, standing=self.text)


class CompetenceRecords:
    """Of everyone, or of one person. Each kind is read once, and only if it is needed."""

    def __init__(self, person: int | None = None, requirements: Sequence[Requirement] | None = None) -> None:
        self.own = Q(person=person) if person else Q()
        self.as_trainee = Q(trainee=person) if person else Q()
        self.requirements = list(Requirement.objects.filter(is_void=False)) if requirements is None else requirements

    @cached_property
    def authorisations(self) -> list[Authorisation]:
        return list(Authorisation.objects.filter(self.own).select_related("person"))

    @cached_property
    def trainings(self) -> list[Training]:
        return list(Training.objects.filter(self.own, is_void=False, outcome=Outcome.SATISFACTORY))

    @cached_property
    def supervisions(self) -> list[Supervision]:
        done = standing_supervisions().filter(job__state=Job.State.ISSUED, job__amends=None)
        return list(done.filter(self.as_trainee, outcome=Outcome.SATISFACTORY).select_related("job__procedure"))

    @cached_property
    def monitorings(self) -> list[Monitoring]:
        return list(Monitoring.objects.filter(self.own, is_void=False).select_related("person"))

    def supervised(self, person: int, code: str, day: dt.date) -> list[Supervision]:
        """One for each run."""
        own = (one for one in self.supervisions if one.trainee_id == person and one.job.last_day <= day)
        fitting = (one for one in own if code in ("", one.job.procedure.code))
        return list({one.job.shared_run_id or -one.job_id: one for one in fitting}.values())

    def _monitored(self, person: int, act: str, code: str, day: dt.date) -> list[Monitoring]:
        """The latest first."""
        own = (one for one in self.monitorings if one.person_id == person and one.act == act and one.done_on <= day)
        return [one for one in own if same_procedure(code, one.procedure_code)]

    def failed_monitoring(self, person: int, act: str, code: str, day: dt.date) -> Monitoring | None:
        """One that no later monitoring of that procedure, or of every one, has made good."""
        cleared = set[str]()
        for one in self._monitored(person, act, code, day):
            if one.outcome == Outcome.SATISFACTORY:
                cleared.add(one.procedure_code)
            elif not any(same_procedure(one.procedure_code, other) for other in cleared):
                return one
        return None

    def _trained(self, requirement: Requirement, person: int, day: dt.date) -> Fulfilment:
        own = (one for one in self.trainings if one.person_id == person and requirement.pk in one.requirements)
        best = max((one for one in own if one.completed_on <= day), key=lambda one: one.last_day, default=None)
        if best is None:
            return Fulfilment(requirement, False, _("No training is on record."))
        if best.last_day < day:
            return Fulfilment(
                requirement, False, _("The training lapsed on %(day)s.", day=best.last_day), (best,), best.last_day
            )
        return Fulfilment(
            requirement, True, _("Completed on %(day)s.", day=best.completed_on), (best,), best.valid_until
        )

    def _practised(self, requirement: Requirement, person: int, day: dt.date) -> Fulfilment:
        done, needed = self.supervised(person, requirement.procedure_code, day), requirement.jobs or 0
        if len(done) < needed and (experience := self._trained(requirement, person, day)).is_met:
            return experience
        text = _("Supervised jobs: %(count)s of %(needed)s.", count=len(done), needed=needed)
        return Fulfilment(requirement, len(done) >= needed, text, tuple(done))

    def _watched(self, requirement: Requirement, person: int, act: str, day: dt.date) -> Fulfilment:
        """The first is due one interval after the person was authorised, or after it became a requirement."""
        code, interval = requirement.procedure_code, relativedelta(months=requirement.months or 0)
        if good := [one for one in self._monitored(person, act, code, day) if one.outcome == Outcome.SATISFACTORY]:
            due = good[0].done_on + interval
        else:
            begun = (one.valid_from for one in self.authorisations if one.person_id == person and one.covers(act, code))
            due = max(min(begun, default=day), requirement.created_at.date()) + interval
        if due < day:
            text = _("Monitoring was due on %(day)s.", day=due)
        elif good:
            text = _("Last monitored on %(day)s.", day=good[0].done_on)
        else:
            text = _("Not yet monitored.")
        return Fulfilment(requirement, day <= due, text, tuple(good[:1]), due)

    def fulfilments(self, person: int, acts: Iterable[str], code: str, day: dt.date) -> list[Fulfilment]:
        """One for each requirement of these acts: that of the act for which it stands worst."""

        def of(requirement: Requirement, act: str) -> Fulfilment:
            if requirement.kind == Kind.MONITORING:
                return self._watched(requirement, person, act, day)
            return (self._trained if requirement.kind == Kind.TRAINING else self._practised)(requirement, person, day)

        found = ([of(one, act) for act in acts if one.applies_to(act, code)] for one in self.requirements)
        return [min(own, key=lambda one: one.until or dt.date.max) for own in found if own]

    def in_force(self, day: dt.date) -> list[Authorisation]:
        return [one for one in self.authorisations if one.holds_on(day) and one.person.has_access]

    def of_the_authorised(self, day: dt.date) -> list[tuple[Authorisation, Fulfilment]]:
        """Each person's requirements, once each."""
        found = [
            (one, fulfilment)
            for one in (self.in_force(day) if self.requirements else ())
            for fulfilment in self.fulfilments(one.person_id, one.acts, one.procedure_code, day)
        ]
        found.sort(key=lambda pair: pair[1].until or dt.date.max, reverse=True)
        return list({(pair[0].person_id, pair[1].requirement.pk): pair for pair in found}.values())[::-1]

    def proofs(self, authorisation: Authorisation, day: dt.date) -> Iterator[Proof]:
        person, acts, code = authorisation.person_id, authorisation.acts, authorisation.procedure_code
        yield from (proof for one in self.fulfilments(person, acts, code, day) if one.is_met for proof in one.proofs)
        for training in self.trainings:
            if training.person_id == person and training.completed_on <= day <= training.last_day:
                yield from [training] * bool(set(training.acts) & set(acts))
        yield from self.supervised(person, code, day) if Act.CALIBRATE in acts else ()
        for act in acts:
            yield from (
                one for one in self._monitored(person, act, code, day)[:1] if one.outcome == Outcome.SATISFACTORY
            )


def cite_evidence(authorisation: Authorisation, before: Authorisation | None) -> None:
    """It covers work from its first day, so that is when the requirements count, unless it is only made longer."""
    probe = Authorisation(
        acts=authorisation.acts, procedure_code=authorisation.procedure_code, valid_from=authorisation.valid_from
    )
    probe.valid_until = before.valid_until if before else None
    is_prolonged = before is not None and not probe.reaches_beyond(before)
    day = max(today(), authorisation.valid_from) if is_prolonged else authorisation.valid_from
    records = CompetenceRecords(authorisation.person_id)
    found = records.fulfilments(authorisation.person_id, authorisation.acts, authorisation.procedure_code, day)
    unmet = [one for one in found if not one.is_met and one.requirement.kind != Kind.MONITORING]
    if unmet and Laboratory.current().follows(Rule.COMPETENCE_REQUIREMENTS):
        texts = (_("Not met on %(day)s: %(what)s", day=day, what=one.described) for one in unmet)
        raise ValidationError({"acts": [sentence(text) for text in texts]})
    cited = {one.cited for one in authorisation.citations.all()}
    for proof in dict.fromkeys(records.proofs(authorisation, day)):
        if proof not in cited:
            Citation.objects.create(authorisation=authorisation, **{str(proof._meta.model_name): proof})
