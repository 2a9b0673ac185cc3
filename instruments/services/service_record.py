"""Whether an instrument was fit on given days, by its states, log and checks (ISO/IEC 17025, 6.4.9 and 6.4.10).

Jobs, the return to service and the audits all judge by this.
"""

import datetime as dt
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from instruments.models import BATHS, Calibration, Check, Instrument, LogEntry, Routine
from laboratory.models import Laboratory
from metrology.control import Control
from metrology.messages import Message
from metrology.messages import message as _
from records.evidence import Evidence, Standing, conforms, doubt, finding
from records.localisation import term
from records.past import NOW, Past

INTERVENTIONS = (LogEntry.Event.DAMAGE, LogEntry.Event.REPAIR, LogEntry.Event.ADJUSTMENT)


def _is_good(check: Check) -> bool:
    return check.outcome is not Control.ACTION


def may_follow(fault: Check | LogEntry, last_day: dt.date, read_by: dt.datetime | None) -> bool:
    """Whether it is of the work's last day, and went on record only after the last of its readings."""
    return fault.done_on == last_day and read_by is not None and read_by < fault.created_at


@dataclass
class ServiceRecord:
    """Without what is void. Each list is oldest first."""

    instrument: Instrument
    laboratory: Laboratory
    states: list[tuple[dt.datetime, str]] = field(default_factory=list)
    calibrations: list[Calibration] = field(default_factory=list)
    log: list[LogEntry] = field(default_factory=list)
    routines: list[Routine] = field(default_factory=list)  # its checks, also those no longer in the plan
    checks: list[Check] = field(default_factory=list)

    def in_force(self, day: dt.date) -> Calibration | None:
        return next((one for one in reversed(self.calibrations) if one.calibrated_on <= day), None)

    def _in_service(self, first_day: dt.date, last_day: dt.date) -> list[bool]:
        """At the start of those days, and after each change in them."""
        start, end = self.laboratory.start_of(first_day), self.laboratory.end_of(last_day)
        before = [Instrument.State.IN_SERVICE, *(state for at, state in self.states if at < start)]
        states = before[-1:] + [state for at, state in self.states if start <= at < end]
        return [state == Instrument.State.IN_SERVICE for state in states]

    def day_out(self, first_day: dt.date, last_day: dt.date) -> dt.date | None:
        """The first or the last day, if it was out of service for the whole of it."""
        return next((day for day in (first_day, last_day) if set(self._in_service(day, day)) == {False}), None)

    @property
    def out_since(self) -> dt.date | None:
        """None while it is in service."""
        since = None
        for at, state in self.states:
            since = None if state == Instrument.State.IN_SERVICE else since or at
        return since and self.laboratory.day_of(since)

    def service(self, first_day: dt.date, last_day: dt.date) -> Evidence:
        """An instrument that was in service for a part of a day may have been used in that part."""
        instrument, code = self.instrument, self.instrument.code
        if day := self.day_out(first_day, last_day):
            return finding(_("%(code)s was out of service on %(day)s.", code=code, day=day), instrument)
        for day in (first_day, last_day):
            if not all(self._in_service(day, day)):
                text = _("%(code)s was out of service for a part of %(day)s.", code=code, day=day)
                return doubt(text, instrument)
        if not all(self._in_service(first_day, last_day)):
            text = _("%(code)s was out of service between the first and the last day of the work.", code=code)
            return doubt(text, instrument)
        return conforms(_("%(code)s was in service.", code=code), instrument)

    def _is_calibrated_after(self, fault: Check | LogEntry, day: dt.date) -> bool:
        """On one day, a repair or an adjustment comes before the calibration, and a failed check after it."""
        if not (calibration := self.in_force(day)):
            return False
        if calibration.calibrated_on != fault.done_on or isinstance(fault, Check):
            return calibration.calibrated_on > fault.done_on
        return fault.event != LogEntry.Event.DAMAGE or calibration.created_at >= fault.created_at

    def _is_checked_after(self, fault: Check | LogEntry, day: dt.date) -> bool:
        """Within a day, in the order of entry."""
        later = [one for one in self.checks if _is_good(one) and fault.done_on <= one.done_on <= day]
        if isinstance(fault, LogEntry):
            later = [one for one in later if one.done_on > fault.done_on or one.created_at >= fault.created_at]
        else:
            is_planned = any(routine.pk == fault.routine_id and routine.is_active for routine in self.routines)
            later = [one for one in later if one.done_on > fault.done_on or one.pk > fault.pk]
            later = [one for one in later if one.routine_id == fault.routine_id or not is_planned]
        return bool(later)

    def is_made_good(self, fault: Check | LogEntry, day: dt.date) -> bool:
        """By a calibration or a good check since, up to that day."""
        return self._is_calibrated_after(fault, day) or self._is_checked_after(fault, max(day, fault.done_on))

    def _unproven(self, faults: Iterable[Any], first_day: dt.date, last_day: dt.date) -> Iterator[Any]:
        """A fault during the work is not made good by a calibration, since the job takes the one of its first day."""
        for fault in faults:
            if fault.done_on <= last_day and not self.is_made_good(fault, first_day):
                yield fault

    def failed_checks(self, first_day: dt.date, last_day: dt.date) -> list[Check]:
        """The latest of each planned check, among those that nothing had made good."""
        failed = self._unproven((one for one in self.checks if not _is_good(one)), first_day, last_day)
        return list({check.routine_id: check for check in failed}.values())

    def _needs_proof(self, entry: LogEntry) -> bool:
        """A bath's temperature comes from the references, so adjusting its controller voids nothing."""
        is_harmless = entry.event == LogEntry.Event.ADJUSTMENT and self.instrument.kind in BATHS
        return entry.event in INTERVENTIONS and not is_harmless

    def interventions(self, first_day: dt.date, last_day: dt.date) -> list[LogEntry]:
        """Damage, repairs and adjustments with neither a calibration nor a good check since."""
        return list(self._unproven(filter(self._needs_proof, self.log), first_day, last_day))

    def modifications(self, first_day: dt.date, last_day: dt.date) -> list[LogEntry]:
        changes = (entry for entry in self.log if entry.event == LogEntry.Event.MODIFICATION)
        return list(self._unproven(changes, first_day, last_day))

    def faults(self, first_day: dt.date, last_day: dt.date) -> list[Check | LogEntry]:
        return [*self.failed_checks(first_day, last_day), *self.interventions(first_day, last_day)[-1:]]

    def describe(self, fault: Check | LogEntry | Calibration) -> Message:
        code = self.instrument.code
        if isinstance(fault, Calibration):
            return _("The calibration of %(code)s of %(day)s was rejected.", code=code, day=fault.calibrated_on)
        if isinstance(fault, Check):
            return _("The check “%(check)s” had failed on %(day)s.", check=fault.routine, day=fault.done_on)
        return _(
            "%(code)s had no calibration or good check after “%(event)s” on %(day)s.",
            code=code,
            event=term(LogEntry.Event(fault.event).label),
            day=fault.done_on,
        )

    def next_failure(self, last_day: dt.date) -> Check | Calibration | None:
        """The first check or calibration after the work, if it failed: nothing then shows when the fault began."""
        firsts: dict[int | None, tuple[dt.date, bool, Check | Calibration]] = {}
        for check in self.checks:
            if check.done_on > last_day:
                firsts.setdefault(check.routine_id, (check.done_on, _is_good(check), check))
        for one in self.calibrations:
            if one.calibrated_on > last_day and one.state != Calibration.State.ENTERED:
                firsts.setdefault(None, (one.calibrated_on, one.state == Calibration.State.CONFIRMED, one))
        # Damage or a new calibration after the work stands between it and whatever failed later.
        ends = [entry.done_on for entry in self.log if entry.done_on > last_day and self._needs_proof(entry)]
        ends += [day for day, is_good, one in firsts.values() if is_good and isinstance(one, Calibration)]
        return next((one for day, is_good, one in firsts.values() if not is_good and all(day < e for e in ends)), None)

    @property
    def planned(self) -> list[Routine]:
        return [routine for routine in self.routines if routine.is_active]

    def last_check(self, routine: Routine, day: dt.date) -> Check | None:
        own = (one for one in reversed(self.checks) if one.routine_id == routine.pk and one.done_on <= day)
        return next(own, None)

    def overdue(self, routine: Routine, first_day: dt.date, last_day: dt.date) -> Message | None:
        last = self.last_check(routine, last_day)
        due: dt.date = last.done_on + routine.interval if last else routine.first_due
        if due >= first_day:
            return None
        return _("The check “%(check)s” had been due since %(day)s.", check=routine, day=due)

    def cautions(self, first_day: dt.date, last_day: dt.date) -> Iterator[Message]:
        """What does not show that it was unfit, and yet should be seen beside the work."""
        if (service := self.service(first_day, last_day)).standing is Standing.JUDGEMENT:
            yield service.text
        yield from filter(None, (self.overdue(routine, first_day, last_day) for routine in self.planned))
        yield from map(self.describe, self.modifications(first_day, last_day)[-1:])
        for fault in self.faults(first_day, last_day):
            if fault.done_on == last_day and self.is_made_good(fault, self.laboratory.today()):
                yield self.describe(fault)
        if (calibration := self.in_force(first_day)) and (due := calibration.extended_from) and due < last_day:
            values = {"code": self.instrument.code, "day": due}
            yield _("The calibration of %(code)s was due on %(day)s, and was extended by concession.", **values)
        if failure := self.next_failure(last_day):
            yield _("After this work: %(what)s", what=self.describe(failure))
        elif (since := self.out_since) and since > last_day:
            yield _("%(code)s has been out of service since %(day)s.", code=self.instrument.code, day=since)


def service_records(
    instruments: Iterable[Instrument], past: Past = NOW, states: Past | None = None
) -> dict[int, ServiceRecord]:
    """By the instrument's id, from the records as they stood in `past`, and its states as in `states` if given."""
    laboratory = Laboratory.current()
    found = {instrument.pk: ServiceRecord(instrument, laboratory) for instrument in instruments}

    def rows(model: Any, day: str, way: str = "instrument") -> list[Any]:
        own = {f"{way}__in": list(found)}
        known = model.objects.filter(**own) if past == NOW else past.rows(model, **own)
        kept = (one for one in known if not getattr(one, "is_void", False))
        return sorted(kept, key=lambda one: (getattr(one, day), one.pk))

    versions = (states or past).versions(Instrument, id__in=list(found))
    for pk, at, state in versions.values_list("id", "history_date", "state"):
        found[pk].states.append((at, state))
    for calibration in rows(Calibration, "calibrated_on"):
        found[calibration.instrument_id].calibrations.append(calibration)
    for entry in rows(LogEntry, "done_on"):
        found[entry.instrument_id].log.append(entry)
    routines = {one.pk: one for one in rows(Routine, "pk") if one.task == Routine.Task.CHECK}
    for routine in routines.values():
        routine.instrument = found[routine.instrument_id].instrument
        found[routine.instrument_id].routines.append(routine)
    for check in rows(Check, "done_on", "routine__instrument") if routines else ():
        check.routine = routines[check.routine_id]
        found[check.routine.instrument_id].checks.append(check)
    return found


def service_record(instrument: Instrument) -> ServiceRecord:
    return service_records([instrument])[instrument.pk]


def awaiting_proof(day: dt.date) -> set[int]:
    """The instruments that need a calibration or a good check, after damage, a repair or an adjustment."""
    touched = Instrument.objects.filter(log__event__in=INTERVENTIONS, log__is_void=False).distinct()
    return {pk for pk, record in service_records(touched).items() if record.interventions(day, day)}
