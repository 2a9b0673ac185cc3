"""From the request to the trail, for one certificate."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property

from assurance.services.oversight import cmc_evidence, method_evidence, replicate_evidence
from audits.content import Station
from audits.services.rooms import logged_evidence
from audits.services.walks.feedback import feedback_on
from audits.services.walks.learnt_since import learnt_since
from audits.services.walks.personnel import personnel_stations
from audits.services.walks.queries import cited, on_a_standard
from audits.services.walks.shared import handling_of, integrity, signed_by_right, station
from audits.services.walks.suppliers import competence_behind
from calibration.models import Certificate, Consultation, Job, Series
from calibration.models.readings import HUMIDITY_ROLE, channel_role, position_role
from calibration.services.cautions import about_the_readings
from calibration.services.technical_records import TechnicalRecords
from calibration.services.traceability import Link, chain
from instruments.kinds import kind_of
from instruments.kinds.kind import Particulars
from laboratory.models import Act, ScopeEntry, User
from laboratory.models.scope import covering
from laboratory.services.authorisation_evidence import was_authorised
from metrology.comparison.inputs import Conformity, Item, Point
from metrology.comparison.reporting import verdict_of
from metrology.comparison.results import PointResult
from metrology.messages import message as _
from metrology.scope import Capability, cmc_at
from records.evidence import Evidence, Standing, conforms, doubt, fact, finding
from records.models import Attachment, Notice, Record, Signature
from records.past import Past

Meaning = Signature.Meaning


class CertificateWalk(TechnicalRecords):
    def contract(self) -> Iterator[Evidence]:
        job, offer = self.job, self.offer
        if not self.certificate.customer_id:
            yield conforms(_("The item is our own, so there is no contract."), job)
        elif not job.request_item:
            yield doubt(_("The job was opened without a request, so no contract review is on record."), job)
        elif not (offer and offer.accepted_on):
            yield finding(_("No offer had been accepted when the certificate was issued."), job.request_item.request)
        else:
            values = {"offer": offer, "day": offer.accepted_on}
            if offer.accepted_on <= self.first_day:
                yield conforms(_("Offer %(offer)s was accepted on %(day)s.", **values), offer)
            else:
                yield doubt(_("Offer %(offer)s was accepted only on %(day)s, after the work began.", **values), offer)
            reviewer = User.objects.filter(pk=offer.history.earliest("history_id").history_user_id).first()
            if reviewer:
                yield was_authorised(Past.when_made(offer), reviewer, Act.CONTRACTS, offer.made_on)
            yield from self._as_agreed()

    def _as_agreed(self) -> Iterator[Evidence]:
        def is_kept(point: PointResult) -> bool:
            offered = self.offered(point.nominal)
            limits = (offered.offered_U, offered.required_U) if offered else ()
            return bool(offered) and not any(limit and limit < point.reported.U for limit in limits)

        jobs = [self.job.pk, *([self.job.amends.job_id] if self.job.amends else [])]
        consulted = [one for one in self.at_issue.rows(Consultation, job__in=jobs) if one.decision == "issue"]
        broken = [point.nominal for point in self.content.result.of_its_points().points if not is_kept(point)]
        if not broken:
            yield conforms(_("Each point is as offered, and its U within what was promised."), self.job)
        elif consulted:
            last = consulted[-1]
            text = _(
                "The result is not as offered. %(name)s agreed to it on %(day)s.",
                name=last.contact,
                day=last.contacted_on,
            )
            yield doubt(text, last)
        else:
            text = _(
                "At %(nominal)s °C the result is not as offered, and the customer was not consulted.", nominal=broken[0]
            )
            yield finding(self.content.inputs.measurand.about(text), self.job)

    def receipt(self) -> Iterator[Evidence]:
        item, job, day = self.content.item, self.job, self.content.received_on
        if day <= self.first_day:
            yield conforms(_("%(code)s was received on %(day)s.", code=item.code, day=day), job.request_item or job)
        else:
            yield finding(_("The receipt is dated after the calibration."), job)
        if not item.inspection:
            yield (finding if job.procedure.inspection_required else doubt)(_("No inspection is on record."), job)
        elif item.inspection == Job.Inspection.SOUND:
            yield conforms(_("It was inspected, and found sound."), job)
        else:
            yield doubt(_("It arrived with defects: %(condition)s", condition=item.condition), job)

    def procedure(self) -> Iterator[Evidence]:
        current = self.job.procedure
        then = self.on_the_day.of(current)
        if not (then and then.approved_on and then.approved_on <= self.first_day):
            yield finding(_("%(name)s had not been approved on %(day)s.", name=current, day=self.first_day), current)
            return
        if then.withdrawn_on and then.withdrawn_on < self.first_day:
            yield finding(_("%(name)s had been withdrawn on %(day)s.", name=current, day=then.withdrawn_on), current)
        else:
            yield conforms(_("%(name)s was in force, since %(day)s.", name=current, day=then.approved_on), current)
        if then.review_due and then.review_due < self.first_day:
            yield doubt(_("Its review had been due since %(day)s.", day=then.review_due), current)
        approval = Signature.of(current).filter(meaning=Meaning.APPROVED).first()
        yield (
            signed_by_right(approval, Act.METHODS, current.code)
            if approval
            else finding(_("Its approval is not signed."), current)
        )
        yield from method_evidence(current, self.at_issue)
        for text in self.content.described_deviations:
            yield doubt(_("The certificate states a deviation: %(text)s", text=text), self.job)

    @cached_property
    def _kept(self) -> list[Series]:
        return self.at_issue.rows(Series, job=self.job.pk)

    @cached_property
    def _queries(self) -> list[tuple[str, Evidence]]:
        return list(cited(self.certificate, self._kept))

    def conditions(self) -> list[Evidence]:
        logged = logged_evidence(self.job, {one.key for one in self.content.queries if one.reason})
        return [*([one for check, one in self._queries if check.startswith("room-")] or [self.room()]), *logged]

    def _traced(self, links: Iterable[Link]) -> Iterator[Evidence]:
        for link in links:
            standard, source = link.standard, link.source
            values = {"code": standard.code, "number": standard.certificate_number, "issuer": standard.issuer}
            if source:
                then = self.at_issue.of(source)
                if then and then.state == Certificate.State.VALID:
                    yield conforms(_("%(code)s rests on our certificate %(number)s.", **values), source)
                else:
                    yield finding(
                        _("%(code)s rested on our certificate %(number)s, which was no longer valid.", **values), source
                    )
                yield from self._traced(link.above)
            elif not (standard.certificate_number or link.calibration.study_id):
                yield (finding if link.is_outside else doubt)(
                    _("No certificate is named for %(code)s.", **values), link.calibration
                )
            elif link.is_outside and not Attachment.of(link.calibration).exists():
                text = _(
                    "%(code)s is said to rest on certificate %(number)s of %(issuer)s. No copy is attached.", **values
                )
                yield doubt(text, link.calibration)
            elif link.is_outside:
                yield conforms(_("%(code)s rests on certificate %(number)s of %(issuer)s.", **values), link.calibration)
            else:
                yield conforms(_("%(code)s rests on our own characterisation.", **values), link.calibration)

    def standards_used(self) -> Iterator[Evidence]:
        yield from self.equipment()
        for code, calibration in self.standards.items():
            yield from on_a_standard(code, calibration)
        yield from self.checks()
        links = chain(self.certificate)
        yield from self._traced(links)
        yield from competence_behind(links)

    def _changes(self, job: Job) -> Iterator[Evidence]:
        until_issue = set(self.at_issue.versions(Series, job=job.pk).values_list("history_id", flat=True))
        for row in Series.history.filter(job=job.pk).select_related("history_user").order_by("history_id"):
            values = {
                "nominal": Decimal(row.nominal),
                "name": row.history_user or "?",
                "day": self.laboratory.day_of(row.history_date),
            }
            about = Series(job=job, step=row.step).measurand.about
            if row.history_id not in until_issue:
                yield finding(
                    about(_("The readings at %(nominal)s °C were changed after the issue, on %(day)s.", **values)), job
                )
            elif row.history_type != "+":
                text = _(
                    "%(name)s changed the readings at %(nominal)s °C on %(day)s: %(reason)s",
                    reason=row.history_change_reason or "—",
                    **values,
                )
                yield doubt(about(text), job)

    def _entered(self, kept: Sequence[Series]) -> Iterator[Evidence]:
        """Where a series does not say who entered it, its first history row does."""
        first = Series.history.filter(job=self.bench_job.pk, history_type="+").select_related("history_user")
        days = {row.history_user: self.laboratory.day_of(row.history_date) for row in first}
        for person in sorted({one.entered_by for one in kept if one.entered_by} | set(filter(None, days)), key=str):
            yield fact(_("%(name)s entered readings.", name=person.name))
            if person != self.job.operator:
                tries = (self.first_day, days.get(person, self.certificate.issued_on))
                found = [
                    was_authorised(self.at_issue, person, Act.CALIBRATE, day, self.content.method.code) for day in tries
                ]
                yield found[0] if found[0].standing is Standing.CONFORMS else found[1]

    def readings(self) -> Iterator[Evidence]:
        inputs, kept = self.content.inputs, self._kept
        further = [channel_role(pk) for pk in self.job.channels[1:]]

        standards = [position_role(number) for number in range(len(inputs.positions))] or ["reference_1", "reference_2"]
        standards.append(HUMIDITY_ROLE)

        def said(
            step: str, nominal: str | Decimal, *channels: Iterable[str | None]
        ) -> tuple[str, Decimal, tuple[str, ...]]:
            return str(step), Decimal(nominal), tuple(text for channel in channels for text in channel if text)

        on_record = {said(one.step, one.nominal, *map(one.counted, ("item", *further, *standards))) for one in kept}
        used = [
            said(one.step, one.nominal, one.item, *one.channels, *one.references)
            for one in (*inputs.series, *inputs.before_adjustment)
        ]
        # A second reference's column may stay on record after the job has dropped that reference.
        if all(any(own[:2] == one[:2] and own[2][: len(one[2])] == one[2] for own in on_record) for one in used):
            count = sum(len(one[2]) for one in used)
            yield conforms(
                _("The %(count)s readings behind the certificate are on record as they were entered.", count=count),
                self.job,
            )
        else:
            yield finding(_("The readings on record are not those behind the certificate."), self.job)
        slips = [one for check, one in self._queries if not check.startswith("room-")]
        yield from slips or [conforms(_("The checks for slips find nothing in the readings and results."), self.job)]
        yield from (doubt(text, self.job) for text in about_the_readings(self.job, kept))
        yield from self._entered(kept)
        for source in {one.source for one in kept if one.source}:
            yield fact(_("They were read from the file “%(name)s”.", name=source.name), source)
        for one in kept:
            if one.excluded_count:
                yield doubt(
                    one.measurand.about(
                        _("Rows left out at %(nominal)s °C: %(count)s.", nominal=one.celsius, count=one.excluded_count)
                    ),
                    self.job,
                )
        job: Job | None = self.job
        while job:
            yield from self._changes(job)
            job = job.amends.job if job.amends and job != self.bench_job else None

    def _scope(self, item: Item) -> list[Capability]:
        kinds, day = covering(kind_of(item).scope_line(Particulars(item.details))), self.first_day
        lines = [
            line
            for line in self.at_issue.rows(ScopeEntry)
            if line.item_kind in kinds and line.holds_at(bool(self.content.place))
        ]
        return [line.capability() for line in lines if (line.valid_from or day) <= day <= (line.valid_until or day)]

    def _against_the_scope(self, scope: list[Capability], point: PointResult, given: Point) -> Iterator[Evidence]:
        cmc = cmc_at(scope, point.nominal, given.scope_name, given.air_celsius)
        values = {"nominal": point.nominal, "U": point.reported.U, "cmc": cmc}
        if cmc is None and point.cmc is not None:
            yield finding(
                _("%(nominal)s °C is stated as accredited, and was outside the scope.", **values), self.certificate
            )
        elif cmc and cmc > point.reported.U:
            yield finding(
                _("At %(nominal)s °C U is %(U)s °C, below the CMC of %(cmc)s °C.", **values), self.certificate
            )
        elif cmc is None:
            yield fact(_("%(nominal)s °C is outside the scope, and is not stated as accredited.", **values))
        if len(point.printed.U.normalize().as_tuple().digits) > 2:
            yield finding(_("At %(nominal)s °C U has more than two significant digits.", **values), self.certificate)

    def statements(self) -> Iterator[Evidence]:
        content, found = self.content, list[Evidence]()
        for own in map(content.of_channel, content.channels or [""]):
            scope, given = self._scope(own.inputs.item), {point.nominal: point for point in own.inputs.points}
            found += [
                replace(one, text=point.measurand.about(one.text))
                for point in own.result.points
                for one in self._against_the_scope(scope, point, given[point.nominal])
            ]
        yield from found
        yield from cmc_evidence(self.certificate, self.at_issue)
        if not any(one.standing for one in found):
            yield conforms(_("No U is below the CMC of the scope as it then stood."), self.certificate)
        then = self.at_issue.of(self.laboratory)
        if content.is_accredited and then and then.is_suspended(self.first_day, self.last_day):
            yield finding(_("It bears the accreditation, which was suspended."), self.laboratory)
        if not (conformity := content.inputs.conformity):
            yield fact(_("It makes no statement of conformity."))
            return
        if all(verdict_of(point.printed, conformity) is point.verdict for point in content.result.points):
            yield conforms(_("Each verdict follows from the printed figures by the stated rule."), self.certificate)
        else:
            yield finding(_("A verdict does not follow from the printed figures by the stated rule."), self.certificate)
        offered = (
            [one.conformity for one in self.offer.content.items if one.request_item == self.job.request_item_id]
            if self.offer
            else []
        )
        is_agreed = conformity in offered or (
            content.specification.by_channel and self._is_agreed_by_channel(conformity)
        )
        if self.certificate.customer_id and not is_agreed:
            yield doubt(_("No accepted offer shows that the customer agreed to this specification and rule."), self.job)

    def _is_agreed_by_channel(self, conformity: Conformity) -> bool:
        items = self.offer.content.items if self.offer else ()
        return any(
            one.specification == self.content.specification
            and replace(one.conformity, tolerance=conformity.tolerance) == conformity
            for one in items
            if one.conformity and one.request_item == self.job.request_item_id
        )

    def signature(self) -> Iterator[Evidence]:
        signed = {
            one.meaning: one
            for one in self.at_issue.rows(Signature, subject_type="calibration.job", subject_id=self.job.pk)
        }
        approval, printed = signed.get(Meaning.APPROVED), self.content.approval
        if not (approval and printed and approval.signer_name == printed.name):
            yield finding(_("The job has no signature of the person whom the certificate names."), self.job)
            return
        if submission := signed.get(Meaning.SUBMITTED):
            yield conforms(_("%(name)s submitted it.", name=submission.signer_name), submission)
        yield conforms(_("%(name)s approved it with their password.", name=approval.signer_name), approval)
        for act in [Act.APPROVE, *[Act.CONFORMITY] * bool(self.content.inputs.conformity)]:
            yield signed_by_right(approval, act, self.content.method.code)
        if not printed.by_second_person:
            yield doubt(_("No second person reviewed it, as the settings allowed."), self.job)

    def delivery(self) -> Iterator[Evidence]:
        certificate, wanted = self.certificate, self.job.request_item
        if certificate.pdf:
            yield conforms(_("The issued PDF is kept."), certificate.pdf)
        else:
            yield (doubt if certificate.issued_on == self.laboratory.today() else finding)(
                _("It has no PDF."), certificate
            )
        notice = Notice.objects.filter(
            recipient__organisation=certificate.customer_id, path=certificate.get_absolute_url()
        ).first()
        if notice and certificate.customer_id:
            yield conforms(
                _("The customer was told in the portal on %(day)s.", day=self.laboratory.day_of(notice.created_at)),
                certificate,
            )
        elif certificate.customer_id:
            yield doubt(_("The records do not show how the certificate reached the customer."), certificate)
        if wanted and wanted.dispatched_on:
            yield fact(_("The item was sent back on %(day)s.", day=wanted.dispatched_on), wanted)
        for one in filter(None, [certificate, certificate.replaced_by]):
            replaces, original = one.content.replaces, one.job.amends
            if original and replaces and replaces.number == original.number and replaces.reason:
                yield conforms(
                    _(
                        "%(new)s replaces %(old)s, and says why: %(reason)s",
                        new=one,
                        old=original,
                        reason=replaces.reason,
                    ),
                    one,
                )
            elif original or one != certificate:
                yield finding(_("%(new)s does not name the certificate that it replaces, with a reason.", new=one), one)
        if withdrawal := getattr(certificate, "withdrawal", None):
            yield conforms(_("It was withdrawn by notice %(number)s.", number=withdrawal), withdrawal)
        elif certificate.state != Certificate.State.VALID and not certificate.replaced_by:
            yield finding(_("It is no longer valid, and no notice or replacement says so."), certificate)

    def behind_it(self) -> Iterator[Record]:
        job = self.job
        yield from filter(None, [job, self.bench_job, job.procedure, job.request_item and job.request_item.request])
        yield from (calibration.instrument for calibration in self.standards.values())

    def stations(self) -> list[Station]:
        complaints = [*handling_of(self.certificate.complaints.all(), self.certificate), *feedback_on(self.certificate)]
        return [
            station("contract", _("Request and contract review"), "17025/7.1", self.contract()),
            station("receipt", _("Receipt of the item"), "17025/7.4", self.receipt()),
            station("operator", _("The operator's authorisation"), "17025/6.2", self.operator()),
            *personnel_stations(self),
            station("procedure", _("The procedure's revision"), "17025/7.2", self.procedure()),
            station("equipment", _("Equipment, checks and traceability"), "17025/6.4", self.standards_used()),
            station("room", _("Ambient conditions"), "17025/6.3", self.conditions()),
            station("readings", _("Raw readings and their changes"), "17025/7.5", self.readings()),
            station("recomputation", _("Recomputation"), "17025/7.6", [self.recomputation()]),
            station("statements", _("CMC and decision rule"), "17025/7.8", self.statements()),
            station("signature", _("Review and signature"), "17025/7.8", self.signature()),
            station("delivery", _("Delivery and amendments"), "17025/7.8", self.delivery()),
            station("complaints", _("Related complaints"), "17025/7.9", complaints),
            station(
                "since",
                _("What has been learnt since"),
                "17025/7.10",
                [*learnt_since(self), *replicate_evidence(self.job)],
            ),
            integrity(self.certificate, self.behind_it(), "17025/7.11"),
        ]
