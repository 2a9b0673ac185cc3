"""Whether a certificate's work was in order, by the records as they stood on its day."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import cached_property

from calibration.models import Certificate, Consultation, Job, Offer, Series
from calibration.offer_content import OfferedPoint, ReviewedItem
from calibration.services.recomputation import compare
from calibration.services.supervision import answerable_for, supervision_of, supervisors
from instruments.models import Calibration, Check, Instrument, LogEntry
from instruments.services.service_record import ServiceRecord, may_follow, service_records
from laboratory.models import Act, Laboratory
from laboratory.services.authorisation_evidence import was_authorised
from metrology.control import Control
from metrology.messages import in_celsius
from metrology.messages import message as _
from records.evidence import Evidence, conforms, doubt, finding
from records.past import NOW, Past


def worked_on(job: Job, past: Past = NOW) -> set[int]:
    """Everyone with a hand in it, or in the work that it amends: from the offer to the signature."""
    found = {job.operator_id, *past.authors(Job, id=job.pk), *past.authors(Consultation, job=job.pk)}
    found.update(past.signers(job), supervisors(job, past))
    if job.request_item:
        found |= past.authors(Offer, request=job.request_item.request_id, history_type="+")
    return found | worked_on(job.amends.job, past) if job.amends else found


class TechnicalRecords:
    def __init__(self, certificate: Certificate, channel: str | None = None) -> None:
        """With a `channel`, its content is of that one alone."""
        self.certificate, self.job = certificate, certificate.job
        self.content = certificate.content if channel is None else certificate.content.of_channel(channel)
        self.laboratory = Laboratory.current()
        self.first_day, self.last_day = self.content.performed_on, self.content.finished_on
        self.at_issue = Past.when_made(certificate)

    @cached_property
    def bench_job(self) -> Job:
        """The one under which the readings were taken. A replacement on the same dates only copies them."""
        job = self.job
        while job.amends and (job.amends.job.performed_on, job.amends.job.last_day) == (job.performed_on, job.last_day):
            job = job.amends.job
        return job

    @cached_property
    def on_the_day(self) -> Past:
        """At the end of the work, or of the day on which it was entered if that came later."""
        rows = Series.history.filter(job=self.bench_job.pk).order_by("history_id")
        entered = rows.values_list("history_date", flat=True).first()
        day = max(self.last_day, self.laboratory.day_of(entered or self.job.created_at))
        return replace(self.at_issue, before=self.laboratory.end_of(day))

    @cached_property
    def standards(self) -> dict[str, Calibration]:
        """By the code that the certificate printed, and as they stand now."""
        uses = self.certificate.standards.select_related("calibration__instrument")
        return {one.code: use.calibration for one, use in zip(self.content.standards, uses, strict=False)}

    @cached_property
    def offer(self) -> Offer | None:
        """The last that was accepted before the issue."""
        offers = self.at_issue.rows(Offer, request=self.job.request_item.request_id) if self.job.request_item else []
        return next((offer for offer in reversed(offers) if offer.accepted_on), None)

    @cached_property
    def reviewed(self) -> ReviewedItem | None:
        items = self.offer.review if self.offer else ()
        return next((item for item in items if item.request_item == self.job.request_item_id), None)

    def offered(self, nominal: Decimal) -> OfferedPoint | None:
        points = (point.offered for point in self.reviewed.points) if self.reviewed else ()
        return next((point for point in points if point.nominal == nominal), None)

    def operator(self) -> Iterator[Evidence]:
        if supervision := supervision_of(self.job):
            names = {"name": supervision.trainee.name, "supervisor": supervision.supervisor.name}
            if supervision.supervisor_id in self.at_issue.signers(supervision):
                yield conforms(_("%(name)s worked under %(supervisor)s, who countersigned.", **names), supervision)
            else:
                yield finding(_("%(name)s worked under %(supervisor)s, who did not countersign.", **names), supervision)
        for day in sorted({self.first_day, self.last_day}):
            yield was_authorised(
                self.on_the_day, answerable_for(self.job), Act.CALIBRATE, day, self.content.method.code
            )

    @cached_property
    def _service_records(self) -> dict[int, ServiceRecord]:
        used = (calibration.instrument for calibration in self.standards.values())
        return service_records(used, self.on_the_day, self.at_issue)

    def _service_record(self, instrument: Instrument) -> ServiceRecord:
        own = self._service_records.get(instrument.pk)
        return own or service_records([instrument], self.on_the_day, self.at_issue)[instrument.pk]

    def service(self, instrument: Instrument) -> Evidence:
        return self._service_record(instrument).service(self.first_day, self.last_day)

    def _fault(self, record: ServiceRecord, fault: Check | LogEntry) -> Evidence:
        read_by = max(self.bench_job.series.values_list("created_at", flat=True), default=None)
        return (doubt if may_follow(fault, self.last_day, read_by) else finding)(record.describe(fault), fault)

    def _calibration(self, instrument: Instrument) -> Evidence:
        found, code = self._service_record(instrument).in_force(self.first_day), instrument.code
        if found is None:
            return finding(_("%(code)s had no calibration on record.", code=code), instrument)
        if found.due_on < self.last_day:
            return finding(_("The calibration of %(code)s had run out on %(day)s.", code=code, day=found.due_on), found)
        if found.state != Calibration.State.CONFIRMED:
            return finding(_("The calibration of %(code)s had not been confirmed.", code=code), found)
        return conforms(_("%(code)s had a confirmed calibration until %(day)s.", code=code, day=found.due_on), found)

    def equipment(self) -> Iterator[Evidence]:
        for calibration in self.standards.values():
            service = self.service(calibration.instrument)
            if service.standing != "conforms":
                yield service
            record, days = self._service_record(calibration.instrument), (self.first_day, self.last_day)
            yield from (self._fault(record, entry) for entry in record.interventions(*days)[-1:])
            yield from (doubt(record.describe(entry), entry) for entry in record.modifications(*days)[-1:])
            yield self._calibration(calibration.instrument)

    def _checks_of(self, record: ServiceRecord) -> Iterator[Evidence]:
        failed = record.failed_checks(self.first_day, self.last_day)
        yield from (self._fault(record, check) for check in failed)
        for routine in record.planned:
            if any(check.routine_id == routine.pk for check in failed):
                continue
            if overdue := record.overdue(routine, self.first_day, self.last_day):
                yield finding(overdue, routine)
            elif (last := record.last_check(routine, self.last_day)) and last.outcome is not Control.ACTION:
                yield conforms(_("The check “%(check)s” was good on %(day)s.", check=routine, day=last.done_on), last)

    def checks(self) -> Iterator[Evidence]:
        found = [one for record in self._service_records.values() for one in self._checks_of(record)]
        yield from found or [doubt(_("None of the standards had an intermediate check on record."))]

    def room(self) -> Evidence:
        room, procedure = self.content.conditions, self.job.procedure
        if not (room.ambient_celsius and room.humidity_percent):
            return finding(_("The ambient conditions were not recorded."), self.job)
        values = {
            "celsius": Decimal(room.ambient_celsius),
            "swing": Decimal(room.ambient_variation or 0),
            "humidity": Decimal(room.humidity_percent),
        }
        found = _("%(celsius)s °C ± %(swing)s °C and %(humidity)s %%", **values)
        if not room.ambient_variation:
            found = _("%(celsius)s °C and %(humidity)s %%", **values)
        found = in_celsius(found) if self.content.inputs.moisture else found
        if procedure.allows(
            room.ambient_celsius, room.ambient_variation, room.humidity_percent, room.humidity_variation
        ):
            return conforms(_("The room, at %(found)s, was within the procedure's limits.", found=found), self.job)
        return finding(_("The room, at %(found)s, was outside the procedure's limits.", found=found), self.job)

    def recomputation(self) -> Evidence:
        count, differences = compare(self.content)
        if differences:
            text = _("Figures that come out otherwise from the frozen inputs: %(count)s.", count=len(differences))
            return finding(text, self.certificate)
        return conforms(
            _("All %(count)s figures come out the same from the frozen inputs.", count=count), self.certificate
        )
