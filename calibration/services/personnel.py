"""What a job asks of its people besides their authorisations: competence, reading, undertakings and impartiality."""

import datetime as dt
from collections.abc import Collection, Iterator, Sequence

from django.urls import reverse

from calibration.models import Job
from calibration.services.requirements import CompetenceRecords
from calibration.services.supervision import answerable_for
from calibration.services.technical_records import worked_on
from laboratory.models import Act, Conflict, Laboratory, Rule, User, today
from laboratory.services.acknowledgements import is_required, read_on
from laboratory.services.impartiality import conflicts_with, signers, terms_in_force
from metrology.messages import Message
from metrology.messages import message as _
from records.access import Actor
from records.errors import Obstacle
from records.localisation import sentence


def at_the_bench(job: Job) -> list[User]:
    return list(dict.fromkeys([job.operator, answerable_for(job)]))


def _unread(job: Job, people: Sequence[User]) -> Iterator[Message]:
    for person in people if people and is_required(job.procedure) else ():
        if not read_on(person, job.procedure):
            yield _("%(name)s has not confirmed reading %(procedure)s.", name=person.name, procedure=job.procedure)


def _unsigned(people: Sequence[User]) -> Iterator[Message]:
    for signer in signers(people, today()) if people and terms_in_force() else ():
        if not signer.is_current:
            yield _("%(name)s has no current undertaking of impartiality and confidentiality.", name=signer.person.name)


def _still_to_answer(job: Job) -> list[User]:
    """One who has left can sign nothing, and a replacement's work was done long ago."""
    return [] if job.amends_id else [person for person in at_the_bench(job) if person.has_access]


def personnel_obstacles(job: Job, signatory: Actor | None = None) -> Iterator[Obstacle]:
    """Of the people at the bench or, if one is given, of the signatory."""
    laboratory = Laboratory.current()
    people = list(User.objects.filter(pk=signatory.pk)) if signatory else _still_to_answer(job)
    if laboratory.follows(Rule.REQUIRED_READING):
        yield from (Obstacle(sentence(text), job.procedure.get_absolute_url()) for text in _unread(job, people))
    if laboratory.follows(Rule.SIGNED_UNDERTAKINGS):
        yield from (Obstacle(sentence(text), reverse("undertaking-staff")) for text in _unsigned(people))


def competence_doubts(records: CompetenceRecords, person: User, act: Act, code: str, day: dt.date) -> Iterator[Message]:
    for one in records.fulfilments(person.pk, [act], code, day):
        if not one.is_met:
            yield _(
                "%(name)s did not meet a requirement on %(day)s. %(what)s",
                name=person.name,
                day=day,
                what=one.described,
            )
    if failed := records.failed_monitoring(person.pk, act, code, day):
        yield _("The monitoring of %(name)s on %(day)s was unsatisfactory.", name=person.name, day=failed.done_on)


def conflict_caution(conflict: Conflict, with_a_part: Collection[int]) -> Message:
    names = {"name": conflict.person.name, "customer": conflict.customer.name}
    if conflict.person_id in with_a_part:
        text = _("%(name)s has a part in this, and a declared conflict of interest with %(customer)s.", **names)
    else:
        text = _("%(name)s has a declared conflict of interest with %(customer)s.", **names)
    return (
        _("%(conflict)s Safeguards: %(safeguards)s", conflict=text, safeguards=conflict.safeguards)
        if conflict.safeguards
        else text
    )


def about_the_people(job: Job, has_result: bool) -> Iterator[Message]:
    """Once there is a result to submit, what a rule makes an obstacle is not repeated here."""
    person, laboratory = answerable_for(job), Laboratory.current()
    yield from competence_doubts(CompetenceRecords(person.pk), person, Act.CALIBRATE, job.procedure.code, job.last_day)
    if not (has_result and laboratory.follows(Rule.REQUIRED_READING)):
        yield from _unread(job, _still_to_answer(job))
    if not (has_result and laboratory.follows(Rule.SIGNED_UNDERTAKINGS)):
        yield from _unsigned(_still_to_answer(job))
    if conflicts := conflicts_with(
        [job.customer_id], min(job.received_on, job.performed_on), max(today(), job.last_day)
    ):
        with_a_part = worked_on(job)
        yield from (conflict_caution(one, with_a_part) for one in conflicts)
