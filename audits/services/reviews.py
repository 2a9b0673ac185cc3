"""The management review: what the records say of each input for its period, and its approval."""

from collections.abc import Iterator
from statistics import median

import msgspec
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext, gettext_lazy

from assurance.services.oversight import method_inputs, validity_inputs
from audits.content import Inputs
from audits.documents import review_pdf
from audits.models import Audit, Failure, Finding, Review, VerticalAudit
from audits.models.oversight import TOPICS
from audits.services import personnel
from audits.services.programme import programme
from audits.services.review_figures import SOURCES
from audits.services.review_figures.period import Period, Said
from audits.services.rooms import room_inputs
from audits.services.safekeeping import safekeeping_inputs
from audits.services.suppliers import suppliers_in_period
from calibration.models import Certificate, Procedure, Request
from complaints.models import Action, Complaint, Nonconformity, Risk
from instruments.models import Check, Instrument
from laboratory.models import Authorisation, Document, ScopeEntry, people_with, today
from metrology.control import Control
from metrology.messages import message as _
from proficiency.models import ExternalRound, RoundDocument
from records.access import MEMBERS, Actor
from records.errors import Obstacle
from records.evidence import Evidence
from records.models import Signature
from records.services.editing import Values, editing, save_record
from records.services.numbers import next_number
from records.services.printing import Printer
from records.services.signatures import sign
from records.services.steps import Step, password_input

PRINTER = Printer[Review]("audits.print_review", review_pdf, Review.writers)


class _Period(Period):
    """Only counts, since everyone of the staff may read a review. `SOURCES` adds to them."""

    def __init__(self, review: Review) -> None:
        super().__init__(review.since, review.until)
        self.review = review

    def _actions(self, actions: QuerySet[Action]) -> Said:
        counts = {
            "opened": actions.filter(created_at__range=self.moments).count(),
            "effective": actions.filter(state=Action.State.CLOSED, closed_on__range=self.days).count(),
            "open": actions.filter(created_at__lt=self.moments[1]).exclude(closed_on__lte=self.until).count(),
        }
        yield (
            _("Opened: %(opened)s. Found effective: %(effective)s. Open at the end: %(open)s.", **counts),
            "action-list",
        )

    def _audits(self, kind: str) -> Said:
        held = Audit.objects.filter(kind=kind, state__in=Audit.HELD, day__range=self.days)
        grades = list(Finding.objects.filter(audit__in=held).values_list("grade", flat=True))
        major, minor = grades.count(Finding.Grade.MAJOR), grades.count(Finding.Grade.MINOR)
        counts = {"count": held.count(), "major": major, "minor": minor, "other": len(grades) - major - minor}
        yield (
            _(
                "Held: %(count)s. Major nonconformities: %(major)s. Minor: %(minor)s. Other findings: %(other)s.",
                **counts,
            ),
            "audit-list",
        )

    def policies(self) -> Said:
        count = sum(model.objects.filter(approved_on__range=self.days).count() for model in (Procedure, Document))
        yield _("Revisions of procedures and documents approved: %(count)s.", count=count), "document-list"
        yield from personnel.reading_inputs(self.days)
        yield from method_inputs(self.review.since, self.until)

    def earlier_actions(self) -> Said:
        earlier = Review.objects.filter(held_on__lte=self.review.held_on).exclude(pk=self.review.pk)
        return self._actions(Action.arising_from(*earlier))

    def internal_audits(self) -> Said:
        yield from self._audits(Audit.Kind.INTERNAL)
        yield _("Vertical audits: %(count)s.", count=self.made(VerticalAudit).count()), "verticalaudit-list"
        alone = self.made(Finding).filter(audit=None).count()
        yield _("Findings of vertical audits made on their own: %(count)s.", count=alone), "finding-list"
        gaps = sum(one.standing == "gap" for one in programme(today()))
        yield _("Gaps in the programme now: %(count)s.", count=gaps), "audit-programme"

    def corrective_actions(self) -> Said:
        yield from self._actions(Action.objects.filter(kind=Action.Kind.CORRECTIVE))
        yield (
            _("Cases of nonconforming work: %(count)s.", count=self.made(Nonconformity).count()),
            "nonconformity-list",
        )

    def assessments(self) -> Said:
        return self._audits(Audit.Kind.EXTERNAL)

    def workload(self) -> Said:
        issued = Certificate.objects.filter(issued_on__range=self.days)
        spans = [
            (end - start).days
            for end, start in issued.filter(job__amends=None).values_list("issued_on", "job__received_on")
        ]
        counts = {
            "requests": self.made(Request).count(),
            "issued": issued.count(),
            "replacements": issued.count() - len(spans),
        }
        yield (
            _("Requests: %(requests)s. Certificates: %(issued)s, of which replacements: %(replacements)s.", **counts),
            "certificate-list",
        )
        if spans:
            yield _("Median days from receipt to certificate: %(days)s.", days=float(median(spans))), "readiness"
        reports = self.made(RoundDocument).filter(kind=RoundDocument.Kind.FINAL, revision=1).count()
        changed = ScopeEntry.history.filter(history_date__range=self.moments).values("id").distinct().count()
        yield (
            _(
                "Rounds reported: %(rounds)s. Lines of the scope added or changed: %(lines)s.",
                rounds=reports,
                lines=changed,
            ),
            "scopeentry-list",
        )

    def complaints(self) -> Said:
        own = list(Complaint.objects.filter(received_on__range=self.days))
        counts = {
            "count": len(own),
            "upheld": sum(one.is_upheld and bool(one.replied_on) for one in own),
            "late": sum(bool(one.reply_by and (one.replied_on or today()) > one.reply_by) for one in own),
        }
        yield (
            _("Complaints and appeals: %(count)s. Upheld: %(upheld)s. Not answered in time: %(late)s.", **counts),
            "complaint-list",
        )

    def improvements(self) -> Said:
        return self._actions(Action.objects.filter(kind=Action.Kind.IMPROVEMENT))

    def resources(self) -> Said:
        equipment = Instrument.objects.filter(owner=None)
        counts = {
            "people": len(people_with(MEMBERS)),
            "working": equipment.filter(state=Instrument.State.IN_SERVICE).count(),
            "idle": equipment.filter(state=Instrument.State.OUT_OF_SERVICE).count(),
        }
        yield (
            _("People now: %(people)s. Instruments in service: %(working)s. Out of service: %(idle)s.", **counts),
            "instrument-list",
        )
        yield from suppliers_in_period(self.review.since, self.until)
        yield from room_inputs(self.review.since, self.until)

    def risks(self) -> Said:
        own = list(Risk.objects.filter(closed_on=None, kind=Risk.Kind.RISK))
        counts = {
            "count": len(own),
            "high": sum(one.score >= Risk.HIGH for one in own),
            "new": self.made(Risk).count(),
        }
        yield (
            _("Risks in the register now: %(count)s, of which high: %(high)s. Entries added: %(new)s.", **counts),
            "risk-matrix",
        )
        yield from personnel.impartiality_inputs()

    def validity(self) -> Said:
        checks = list(Check.objects.filter(is_void=False, done_on__range=self.days))
        failed = sum(check.outcome is Control.ACTION for check in checks)
        yield _("Intermediate checks: %(count)s. Failed: %(failed)s.", count=len(checks), failed=failed), "plan-list"
        scores = [
            score for one in ExternalRound.objects.filter(is_void=False, day__range=self.days) for score in one.scores
        ]
        counts = {"count": len(scores), "failed": sum(score.satisfactory is False for score in scores)}
        yield (
            _("Our results in intercomparisons: %(count)s. Unsatisfactory: %(failed)s.", **counts),
            "externalround-plan",
        )
        yield from validity_inputs(self.review.since, self.until)

    def other(self) -> Said:
        counts = {
            "granted": self.made(Authorisation).count(),
            "failures": Failure.objects.filter(day__range=self.days).count(),
        }
        yield _("Authorisations granted: %(granted)s. System failures: %(failures)s.", **counts), "authorisation-list"
        yield from safekeeping_inputs(self.moments)
        yield from personnel.competence_inputs(self.days)


def inputs_of(review: Review) -> Inputs:
    if review.is_printable and review.inputs_data:
        return review.frozen_inputs
    period = _Period(review)
    said = {key: list(getattr(period, key)()) for key, topic in TOPICS.items() if topic.is_from_records}
    for key, source in SOURCES:
        said.setdefault(key, []).extend(source(period))
    return {
        key: tuple(Evidence(text, url=reverse(route)) for text, route in said[key]) for key in TOPICS if key in said
    }


def save_review(user: Actor, record: Review, values: Values, *, version: int | None = None, reason: str = "") -> Review:
    with editing(user, record, version, reason) as review:
        review.number = review.number or next_number("review", "MR", today())
        return save_record(user, review, values, reason=reason)


def _approval_obstacles(user: Actor, review: Review) -> Iterator[Obstacle]:
    missing = [str(topic.title) for key, topic in TOPICS.items() if not topic.is_from_records and not review.said(key)]
    if missing := [*[gettext("Attendees")] * (not review.attendees), *missing]:
        yield Obstacle(gettext("Record first: %(names)s.") % {"names": "; ".join(missing)}, review.url("edit"))
    if review.held_on < review.until:
        yield Obstacle(gettext("The meeting is dated before the end of its period."), review.url("edit"))
    if max(review.held_on, review.until) > today():
        yield Obstacle(gettext("The meeting, or the end of its period, is still to come."), review.url("edit"))


def _approve(user: Actor, review: Review) -> None:
    review.inputs_data = msgspec.to_builtins(inputs_of(review))
    review.save()
    sign(user, review, Signature.Meaning.APPROVED)
    PRINTER.start(user, review)


approve = Step[Review](
    name="approve",
    label=gettext_lazy("Approve the minutes"),
    done=gettext_lazy("The minutes are approved."),
    explanation=gettext_lazy("Add the actions first: the figures, the minutes and the PDF then no longer change."),
    roles=Review.writers,
    transition="approve",
    obstacles=_approval_obstacles,
    inputs={"password": password_input()},
    effect=_approve,
    is_main=True,
)
