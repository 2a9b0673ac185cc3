"""From the plan to the appeals, for one round; or backwards from one participant's result."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import Any

import msgspec
from django.utils import translation

from audits.content import Station
from audits.services.walks.collusion import likenesses, undertakings
from audits.services.walks.feedback import feedback_on
from audits.services.walks.shared import handling_of, integrity, signed_by_right, station
from audits.services.walks.suppliers import competence_for
from calibration.models import Certificate
from laboratory.models import Act, Laboratory
from metrology.messages import InputError, Message, message
from metrology.messages import message as _
from metrology.proficiency.hints import hints
from metrology.proficiency.results import is_95_percent
from proficiency.content import Report, line_of
from proficiency.models import Handover, Loop, Participant, Reference, Remark, Round, RoundDocument, Submission
from proficiency.models.figures import measured
from proficiency.services.evaluation import Inputs, scores_of
from proficiency.services.reports import names_in
from proficiency.services.standards import criteria
from records.evidence import Evidence, conforms, doubt, fact, finding
from records.models import Attachment, Signature
from records.past import Past

Kind = RoundDocument.Kind
_FIXED = ("points", "quantity", "method", "sigma_pt", "stability_limit")


class RoundWalk:
    def __init__(self, round: Round, participant: Participant | None = None) -> None:
        self.round, self.participant = round, participant
        self.everyone = {one.pk: one for one in round.participants.all()}
        self.concerned = [participant] if participant else [one for one in self.everyone.values() if one.is_enrolled]
        self.handovers = list(round.handovers.select_related("halt", "visit"))
        self.document = round.documents.filter(kind__in=[Kind.DRAFT, Kind.FINAL]).last()
        self.at_report = Past.when_made(self.document) if self.document else Past()

    @cached_property
    def report(self) -> Report | None:
        return self.document.content.report if self.document else None

    @cached_property
    def loops(self) -> list[Loop]:
        begun = {one.visit.loop_id for one in self.handovers if one.visit and self._concerns(one.participant_id)}
        return [loop for loop in self.round.loops.select_related("standard__instrument") if loop.pk in begun]

    def _concerns(self, participant: int | None) -> bool:
        return not self.participant or participant == self.participant.pk

    def _approval_of(self, document: RoundDocument) -> Signature | None:
        signed = Past.when_made(document).rows(Signature, subject_type="proficiency.round", subject_id=self.round.pk)
        approval = document.content.approval
        return signed[-1] if signed and approval and signed[-1].signer_name == approval.name else None

    def _signed(self, document: RoundDocument) -> Iterator[Evidence]:
        if not (signature := self._approval_of(document)):
            yield finding(_("%(number)s has no signature of the person whom it names.", number=document), document)
            return
        yield signed_by_right(signature, Act.ROUNDS)
        if document.content.approval and not document.content.approval.by_second_person:
            yield doubt(_("No second person reviewed it, as the settings allowed."), document)

    def plan(self) -> Iterator[Evidence]:
        protocol = self.round.documents.filter(kind=Kind.PROTOCOL).order_by("-revision", "pk").first()
        if not (protocol and protocol.content.approval):
            yield (finding if self.handovers else doubt)(_("No plan has been approved."), self.round)
            return
        day = protocol.content.approval.issued_on
        if self.handovers and self.handovers[0].day < day:
            yield finding(_("The plan was approved on %(day)s, after the standard had left.", day=day), protocol)
        else:
            yield conforms(_("The plan was approved on %(day)s, before the start.", day=day), protocol)
        yield from self._signed(protocol)
        if self.document:
            planned, applied = protocol.content.design, self.document.content.design
            if all(getattr(planned, name) == getattr(applied, name) for name in _FIXED):
                yield conforms(_("The report keeps to the planned points, sign and statistics."), self.document)
            else:
                yield finding(_("The report departs from the planned points, sign or statistics."), self.document)

    def enrolment(self) -> Iterator[Evidence]:
        arrivals = [one for one in self.handovers if one.participant_id and self._concerns(one.participant_id)]
        first = {one.participant_id: one for one in reversed(arrivals)}
        accepted = Participant.history.filter(id__in=list(first)).exclude(terms=None).order_by("-history_id")
        days = {pk: self.laboratory.day_of(at) for pk, at in accepted.values_list("id", "history_date")}
        unbound = [self.everyone[pk or 0] for pk, one in first.items() if pk not in days or days[pk] > one.day]
        for one in unbound:
            yield finding(_("%(code)s had the standard before it had accepted the protocol.", code=one.code), one)
        if first and not unbound:
            text = _(
                "Participants that accepted the protocol before they had the standard: %(count)s.", count=len(first)
            )
            yield conforms(text, self.participant or self.round)
        yield from undertakings(self.round, self.concerned)
        if (count := sum(one.is_enrolled for one in self.everyone.values())) < self.round.fewest_participants:
            yield doubt(_("There are %(count)s participants, fewer than the plan needs.", count=count), self.round)
        if self.document and (report := self.report):
            design = self.document.content.design
            texts = [design.title, *design.plan.values(), report.comments, report.recommendations]
            texts += [*(note.text for note in report.notes), *(loop.grounds for loop in report.loops)]
            texts += [caveat.answer for caveat in report.caveats]
            if any(names_in(self.round, *texts)):
                yield finding(_("The common report names a participant."), self.document)
            else:
                yield conforms(_("The common report knows the participants by their codes alone."), self.document)

    @cached_property
    def laboratory(self) -> Laboratory:
        return Laboratory.current()

    def characterisation(self) -> Iterator[Evidence]:
        for standard in dict.fromkeys(loop.standard for loop in self.loops):
            departure = next(one for one in self.handovers if one.standard_id == standard.pk)
            past = Past.when_made(departure)
            then, instrument = past.of(standard), past.of(standard.instrument)
            if not (then and instrument and then.accepted_on and then.accepted_on <= departure.day):
                yield finding(_("%(code)s had not been accepted when it left.", code=standard), standard)
                continue
            then.instrument = instrument
            with translation.override("en"):
                unmet = [message(criterion.what) for criterion in criteria(then) if not criterion.is_met]
            for what in unmet:
                yield finding(_("%(code)s did not meet the criterion “%(what)s”.", code=standard, what=what), standard)
            if not unmet:
                yield conforms(
                    _(
                        "%(code)s met every criterion, and was accepted on %(day)s.",
                        code=standard,
                        day=then.accepted_on,
                    ),
                    standard,
                )

    def _place(self, handover: Handover) -> str | Message:
        return self.everyone[handover.participant_id].code if handover.participant_id else _("the reference laboratory")

    def _breaks(self, own: list[Handover]) -> Iterator[Evidence]:
        for before, after in pairwise(own):
            if before.is_arrival:
                follows = not after.is_arrival and after.participant_id == before.participant_id
            else:
                follows = after.is_arrival and after.participant_id in (before.bound_for_id, None)
            if (not follows or after.day < before.day) and any(
                map(self._concerns, (before.participant_id, after.participant_id))
            ):
                text = _(
                    "The custody is broken between %(first)s and %(second)s.",
                    first=self._place(before),
                    second=self._place(after),
                )
                yield finding(text, after)
        if not self.participant and not (own[-1].is_arrival and not own[-1].participant_id):
            yield doubt(_("%(code)s has not come back.", code=own[-1].standard), own[-1])

    def custody(self) -> Iterator[Evidence]:
        found: list[Evidence] = []
        for standard in dict.fromkeys(one.standard_id for one in self.handovers):
            found += self._breaks([one for one in self.handovers if one.standard_id == standard])
        own = [one for one in self.handovers if self._concerns(one.participant_id)]
        for one in own:
            values = {"place": self._place(one), "day": one.day}
            if halt := getattr(one, "halt", None):
                text = _(
                    "The circulation halted at %(place)s on %(day)s. The grounds of the decision: %(reason)s",
                    reason=halt.grounds or "—",
                    **values,
                )
                found.append((finding if not halt.decision and self.document else doubt)(text, halt))
            elif not one.ice_reading and one.condition != Handover.Condition.DAMAGED:
                found.append(finding(_("The hand-over at %(place)s on %(day)s has no ice-point check.", **values), one))
        yield from found
        if own and not found:
            text = _("Hand-overs in an unbroken order, each with a good ice-point check: %(count)s.", count=len(own))
            yield conforms(text, self.participant or self.round)

    def stability(self) -> Iterator[Evidence]:
        if not (self.document and self.report):
            return
        limit, wanted = (
            Decimal(self.document.content.design.stability_limit),
            {loop.number: loop for loop in self.loops},
        )
        for data in self.report.loops:
            if loop := wanted.get(data.number):
                largest = max(map(abs, data.changes.values()), default=None)
                values = {"number": data.number, "change": largest, "limit": limit, "reason": data.grounds}
                if data.decision in (Loop.Decision.REPEATED, Loop.Decision.VOID):
                    yield conforms(_("Loop %(number)s was set aside: %(reason)s", **values), loop)
                elif data.decision and largest is not None and largest <= limit:
                    yield conforms(
                        self.round.measurand.about(
                            _(
                                "Over loop %(number)s the standard changed by %(change)s °C; "
                                "the limit is %(limit)s °C.",
                                **values,
                            )
                        ),
                        loop,
                    )
                elif data.decision and data.grounds:
                    yield doubt(
                        _("Loop %(number)s was accepted, though not shown to be stable: %(reason)s", **values), loop
                    )
                else:
                    yield finding(_("Loop %(number)s was scored, and was not shown to be stable.", **values), loop)

    def assigned_value(self) -> Iterator[Evidence]:
        if not self.round.has_reference:
            yield doubt(
                _("The assigned value is a consensus: %(reason)s", reason=self.round.consensus_reason), self.round
            )
            return
        standards = {loop.standard_id for loop in self.loops}
        references = [one for one in self.at_report.rows(Reference, round=self.round.pk) if not one.is_void]
        for one in (one for one in references if one.standard_id in standards):
            values = {"number": one.certificate_number, "issuer": one.laboratory, "day": one.measured_on}
            if one.certificate:
                then = self.at_report.of(one.certificate)
                if then and then.state == Certificate.State.VALID:
                    yield conforms(
                        _("The measurement of %(day)s is our certificate %(number)s.", **values), one.certificate
                    )
                else:
                    yield finding(
                        _("The measurement of %(day)s rests on %(number)s, which was no longer valid.", **values), one
                    )
            elif not (one.certificate_number and one.laboratory):
                yield finding(_("The measurement of %(day)s names no certificate.", **values), one)
            elif file := Attachment.of(one).first():
                yield conforms(_("The measurement of %(day)s is certificate %(number)s of %(issuer)s.", **values), file)
            else:
                yield doubt(_("Certificate %(number)s of %(issuer)s is named, and no copy is kept.", **values), one)
            yield from competence_for(one)

    @cached_property
    def inputs(self) -> Inputs | None:
        evaluation = self.document and self.document.evaluation
        return msgspec.convert(evaluation.inputs_data, Inputs) if evaluation else None

    def submissions(self) -> Iterator[Evidence]:
        ids = [one.pk for one in self.concerned]
        sent: dict[int, Any] = {}  # each as it was first submitted
        found = []
        for row in Submission.history.filter(participant__in=ids).exclude(submitted_at=None).order_by("history_id"):
            first, one = sent.setdefault(row.id, row), self.everyone[row.participant_id]
            if (row.results, row.measured_on) != (first.results, first.measured_on):
                found.append(
                    finding(_("The results of %(code)s were changed after their submission.", code=one.code), one)
                )
            elif row is first and row.change_reason:
                values = {"code": one.code, "reason": row.change_reason}
                if any(other.visit_id == row.visit_id and other.number < row.number for other in sent.values()):
                    text = _("%(code)s sent a new version: %(reason)s", **values)
                else:
                    text = _("%(code)s sent its first results late: %(reason)s", **values)
                found.append(doubt(text, one))
        submitted = {
            (result.lab, result.point, result.value, result.U, result.k)
            for row in sent.values()
            for result in measured(row.results, self.everyone[row.participant_id].code, None, "")
        }
        scored = self.inputs.results if self.inputs else ()
        for one in self.concerned:
            if any((r.lab, r.point, r.value, r.U, r.k) not in submitted for r in scored if r.lab == one.code):
                found.append(finding(_("What was scored for %(code)s is not what it submitted.", code=one.code), one))
        yield from found
        yield from likenesses(self.round, self.concerned)
        if sent and not any(one.standing == "finding" for one in found):
            yield conforms(
                _("Submissions that are kept as they were sent: %(count)s.", count=len(sent)),
                self.participant or self.round,
            )

    def scores(self) -> Iterator[Evidence]:
        if not (self.inputs and self.report):
            return
        codes = {one.code for one in self.concerned} if self.participant else None
        try:
            again = {line_of(row) for row in scores_of(self.inputs).rows}
        except InputError:
            again = set()
        published = [line for line in self.report.lines if not codes or line.lab in codes]
        for line in published if self.participant else ():
            yield fact(
                self.round.measurand.about(
                    _(
                        "At %(nominal)s °C En is %(En)s.",
                        nominal=Decimal(line.point),
                        En="—" if line.En is None else line.En,
                    )
                )
            )
        if wrong := [line for line in published if line not in again]:
            yield finding(
                _("Scores that come out otherwise from the frozen results: %(count)s.", count=len(wrong)), self.document
            )
        elif published:
            yield conforms(
                _("All %(count)s scores come out the same from the frozen results.", count=len(published)),
                self.document,
            )

    def _interpretation(self) -> Iterator[Evidence]:
        """Scores can come out the same and still mislead."""
        if not (self.inputs and self.report):
            return
        codes = {one.code for one in self.concerned}
        for line in self.report.lines:
            if line.lab in codes and not (line.U_at_k2 or is_95_percent(line.k)):
                codes.remove(line.lab)
                text = _("En took the U of %(code)s as reported, though its k is %(k)s.", code=line.lab, k=line.k)
                yield finding(text, self.document)
        evaluation = self.document and self.document.evaluation
        printed = {caveat.text.parts.get("hint", caveat.text).text for caveat in self.report.caveats}
        for hint in hints(evaluation.scores.rows, {}, self.inputs.method) if evaluation and evaluation.scores else ():
            is_concerned = not (self.participant and hint.lab) or hint.lab == self.participant.code
            if hint.is_printed and hint.check != "coverage" and is_concerned and hint.text.text not in printed:
                what = _("%(lab)s: %(hint)s", lab=hint.lab, hint=hint.text) if hint.lab else hint.text
                yield doubt(_("The report has no caveat on this. %(what)s", what=what), self.document)

    def authorised_report(self) -> Iterator[Evidence]:
        document, report = self.document, self.report
        if not (document and report and document.kind == Kind.FINAL and document.content.approval):
            yield doubt(_("There is no final report yet."), self.round)
            return
        day = document.content.approval.issued_on
        yield conforms(_("%(number)s was issued on %(day)s.", number=document, day=day), document)
        yield from self._signed(document)
        if not report.comments.strip():
            yield doubt(_("The report has no expert comment on performance."), document)
        if document.revision > 1 and not (report.amendment and report.amendment.reason and report.amendment.impact):
            yield finding(_("The amended report does not give its reason and its effect on the others."), document)
        own = self.round.documents.filter(kind=Kind.OWN, revision=document.revision).defer("content_data")
        theirs = {one.participant_id: one for one in own}
        for one in self.concerned:
            if one.pk not in theirs:
                yield finding(_("%(code)s has no confidential report.", code=one.code), one)
        if not all(one.pdf_id for one in (document, *theirs.values())):
            yield (doubt if day == self.laboratory.today() else finding)(_("A report has no PDF."), document)

    def appeals(self) -> Iterator[Evidence]:
        complaints = self.participant.complaints if self.participant else self.round.complaints
        yield from handling_of(complaints.all(), self.participant or self.round)
        yield from feedback_on(*self.concerned)
        final = self.round.documents.filter(kind=Kind.FINAL).defer("content_data").first()
        for remark in (
            Past.when_made(final).rows(Remark, participant__in=[one.pk for one in self.concerned]) if final else ()
        ):
            if not remark.answer:
                code = self.everyone[remark.participant_id].code
                yield finding(
                    _("The final report came out while %(code)s was waiting for an answer.", code=code), remark
                )

    def stations(self) -> list[Station]:
        found = [
            station("plan", _("Plan approved before the start"), "17043/7.2", self.plan()),
            station("enrolment", _("Enrolment and confidentiality"), "17043/4.2", self.enrolment()),
            station("standard", _("The standard's characterisation"), "17043/7.3", self.characterisation()),
            station("custody", _("Unbroken custody"), "17043/7.3", self.custody()),
            station("stability", _("The standard's stability"), "17043/7.3", self.stability()),
            station("assigned", _("The assigned value's traceability"), "17043/7.2", self.assigned_value()),
            station("submissions", _("Original submissions and changes"), "17043/7.5", self.submissions()),
            station("scores", _("En recomputed"), "17043/7.4", [*self.scores(), *self._interpretation()]),
            station("report", _("Authorised report"), "17043/7.4", self.authorised_report()),
            station("appeals", _("Appeals and complaints"), "17043/7.7", self.appeals()),
        ]
        return [*(found[::-1] if self.participant else found), integrity(self.round, self.concerned, "17043/7.5")]
