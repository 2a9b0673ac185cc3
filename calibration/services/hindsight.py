"""Whether a certificate's work was in order, by the records as they stood on its day."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import cached_property

from calibration.models import Certificate, Consultation, Job, Offer, Series
from calibration.offer_content import OfferedPoint, ReviewedItem
from calibration.services.recomputation import compare
from instruments.models import Calibration, Check, Instrument, Routine
from laboratory.models import Act, Laboratory
from laboratory.services.hindsight import was_authorised
from metrology.control import Control
from metrology.messages import message as _
from records.evidence import Evidence, conforms, doubt, finding
from records.past import NOW, Past


def worked_on(job: Job, past: Past = NOW) -> set[int]:
    """Everyone with a hand in it, or in the work that it amends: from the offer to the signature."""
    found = {job.operator_id, *past.authors(Job, id=job.pk), *past.authors(Consultation, job=job.pk)}
    found.update(past.signers(job))
    if job.request_item:
        found |= past.authors(Offer, request=job.request_item.request_id, history_type="+")
    return found | worked_on(job.amends.job, past) if job.amends else found


class Hindsight:
    def __init__(self, certificate: Certificate) -> None:
        self.certificate, self.content, self.job = certificate, certificate.content, certificate.job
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
        for day in sorted({self.first_day, self.last_day}):
            yield was_authorised(self.on_the_day, self.job.operator, Act.CALIBRATE, day, self.content.method.code)

    def service(self, instrument: Instrument) -> Evidence:
        """An instrument that was in service for a part of a day may have been used in that part."""
        rows = list(self.at_issue.versions(Instrument, id=instrument.pk).values_list("history_date", "state"))
        worst = conforms(_("%(code)s was in service.", code=instrument.code), instrument)
        for day in sorted({self.first_day, self.last_day}):
            start, end = self.laboratory.start_of(day), self.laboratory.end_of(day)
            states = [state for at, state in rows if at < start][-1:] + [s for at, s in rows if start <= at < end]
            if states and Instrument.State.IN_SERVICE not in states:
                return finding(_("%(code)s was out of service on %(day)s.", code=instrument.code, day=day), instrument)
            if len(set(states)) > 1:
                text = _("%(code)s was out of service for a part of %(day)s.", code=instrument.code, day=day)
                worst = doubt(text, instrument)
        return worst

    def _in_force(self, instrument: Instrument) -> Calibration | None:
        known = self.on_the_day.rows(Calibration, instrument=instrument.pk)
        usable = [one for one in known if not one.is_void and one.calibrated_on <= self.first_day]
        return max(usable, key=lambda one: one.calibrated_on, default=None)

    def _calibration(self, instrument: Instrument) -> Evidence:
        found, code = self._in_force(instrument), instrument.code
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
            yield self._calibration(calibration.instrument)

    def _last_check(self, routine: Routine) -> Evidence | None:
        known = self.on_the_day.rows(Check, routine=routine.pk)
        done = [check for check in known if not check.is_void and check.done_on <= self.last_day]
        last, calibration = max(done, key=lambda c: (c.done_on, c.pk), default=None), self._in_force(routine.instrument)
        if last and last.outcome is Control.ACTION and not (calibration and calibration.calibrated_on > last.done_on):
            return finding(_("The check “%(check)s” had failed on %(day)s.", check=routine, day=last.done_on), last)
        due: dt.date = last.done_on + routine.interval if last else routine.first_due
        if due < self.first_day:
            return finding(_("The check “%(check)s” had been due since %(day)s.", check=routine, day=due), routine)
        if last is None:
            return None
        return conforms(_("The check “%(check)s” was good on %(day)s.", check=routine, day=last.done_on), last)

    def checks(self) -> Iterator[Evidence]:
        used = [calibration.instrument_id for calibration in self.standards.values()]
        routines = self.on_the_day.rows(Routine, instrument__in=used)
        planned = [routine for routine in routines if routine.is_active and routine.task == Routine.Task.CHECK]
        found = list(filter(None, map(self._last_check, planned)))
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
