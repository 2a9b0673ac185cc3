"""The competence and the impartiality of a certificate's people."""

from collections.abc import Iterator

from audits.content import Station
from audits.services.walks.shared import station
from calibration.services.personnel import at_the_bench
from calibration.services.requirements import CompetenceRecords
from calibration.services.supervision import answerable_for
from calibration.services.technical_records import TechnicalRecords, worked_on
from complaints.services.conflicts import conflicts_in, handlers_of
from laboratory.models import Act, Conflict, Distribution, Requirement, User
from laboratory.services.acknowledgements import read_on
from laboratory.services.impartiality import conflicts_with, signers, terms_in_force
from metrology.messages import message as _
from records.evidence import Evidence, conforms, doubt, fact, finding
from records.models import Signature


def _signatories(work: TechnicalRecords) -> list[User]:
    approvals = Signature.of(work.job).filter(meaning=Signature.Meaning.APPROVED)
    return [one.signer for one in approvals.select_related("signer")]


def _people(work: TechnicalRecords) -> list[User]:
    return list(dict.fromkeys([*at_the_bench(work.job) * (work.bench_job == work.job), *_signatories(work)]))


def competence(work: TechnicalRecords) -> Iterator[Evidence]:
    """Against the requirements that the laboratory had on the day."""
    code, issued_on = work.content.method.code, work.certificate.issued_on
    acts = [(answerable_for(work.job), Act.CALIBRATE, work.last_day, work.on_the_day)]
    for act in [Act.APPROVE, *[Act.CONFORMITY] * bool(work.content.inputs.conformity)]:
        acts += [(person, act, issued_on, work.at_issue) for person in _signatories(work)]
    for person, act, day, past in acts:
        records = CompetenceRecords(person.pk, past.rows(Requirement))
        for one in records.fulfilments(person.pk, [act], code, day):
            text = _("%(name)s, %(what)s", name=person.name, what=one.described)
            if not one.is_met:
                yield finding(text, one.requirement)
            else:
                yield conforms(text, one.proofs[0]) if one.proofs else fact(text, one.requirement)
        if failed := records.failed_monitoring(person.pk, act, code, day):
            yield doubt(
                _("The monitoring of %(name)s on %(day)s was unsatisfactory.", name=person.name, day=failed.done_on),
                failed,
            )


def reading(work: TechnicalRecords) -> Iterator[Evidence]:
    procedure = work.job.procedure
    asked = work.at_issue.rows(Distribution, subject_type=procedure._meta.label_lower, subject_id=procedure.pk)
    for distribution in asked:
        for person in _people(work):
            day, names = read_on(person, procedure), {"name": person.name, "procedure": procedure}
            used_on = work.last_day if person in at_the_bench(work.job) else work.certificate.issued_on
            is_binding = distribution.is_required and distribution.asked_on <= used_on
            if day and day <= used_on:
                yield conforms(_("%(name)s had read %(procedure)s on %(day)s.", day=day, **names), procedure)
            elif day:
                text = _("%(name)s confirmed reading %(procedure)s only on %(day)s.", day=day, **names)
                yield (doubt if is_binding else fact)(text, procedure)
            else:
                text = _("%(name)s has not confirmed reading %(procedure)s.", **names)
                yield (finding if is_binding else fact)(text, procedure)


def _undertakings(work: TechnicalRecords) -> Iterator[Evidence]:
    are_demanded = bool(terms_in_force(work.at_issue))
    for one in signers(_people(work), work.certificate.issued_on, work.at_issue):
        name = one.person.name
        if one.is_current and one.last:
            yield conforms(
                _("%(name)s had signed an undertaking on %(day)s.", name=name, day=one.last.signed_on), one.last
            )
        elif one.due_on:
            text = _("%(name)s had no current undertaking of impartiality and confidentiality.", name=name)
            yield (finding if are_demanded else doubt)(text, one.person)


def _judged(conflict: Conflict, people: set[int], matter: object) -> Evidence:
    names = {"name": conflict.person.name, "customer": conflict.customer.name, "number": matter}
    if conflict.person_id not in people:
        return conforms(
            _("%(name)s declared a conflict with %(customer)s, and had no part in %(number)s.", **names), conflict
        )
    text = _("%(name)s declared a conflict with %(customer)s, and had a part in %(number)s.", **names)
    if conflict.safeguards:
        return doubt(
            _("%(conflict)s Safeguards: %(safeguards)s", conflict=text, safeguards=conflict.safeguards), conflict
        )
    return finding(_("%(conflict)s No safeguards are on record.", conflict=text), conflict)


def _conflicts(work: TechnicalRecords) -> Iterator[Evidence]:
    """Also one that was declared only later, if it goes back to the work."""
    job = work.job
    for conflict in conflicts_with([job.customer_id], min(job.received_on, work.first_day), work.certificate.issued_on):
        yield _judged(conflict, worked_on(job, work.at_issue), job)
    for complaint in work.certificate.complaints.all():
        yield from (_judged(conflict, handlers_of(complaint), complaint) for conflict in conflicts_in(complaint))


def personnel_stations(work: TechnicalRecords) -> Iterator[Station]:
    """Only those on which the laboratory has records."""
    evidence = [*competence(work), *reading(work)]
    if any(one.standing for one in evidence):
        yield station("competence", _("Training, monitoring and reading"), "17025/6.2", evidence)
    if evidence := [*_undertakings(work), *_conflicts(work)]:
        yield station("impartiality", _("Impartiality and confidentiality"), "17025/4.1", evidence)
