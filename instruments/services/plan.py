"""The plan of calibrations, intermediate checks and maintenance (ISO/IEC 17025, 6.4.7). It follows from the records."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import count, takewhile

from dateutil.relativedelta import relativedelta
from django.urls import reverse
from django.utils.translation import gettext as _

from instruments.models import Calibration, Check, Instrument, LogEntry, Routine
from records.access import Actor

CALIBRATION = "calibration"
NOTICE_DAYS = {CALIBRATION: 30, Routine.Task.CHECK.value: 7, Routine.Task.MAINTENANCE.value: 7}

# A higher app adds a function that lists instruments for which no first calibration falls due.
needing_no_calibration: list[Callable[[], Iterable[int]]] = []


@dataclass(frozen=True)
class Entry:
    """One recurring task of one instrument."""

    instrument: Instrument
    routine: Routine | None  # None for its calibration
    due_on: dt.date
    done: list[dt.date]  # rising
    today: dt.date

    @property
    def task(self) -> str:
        return self.routine.task if self.routine else CALIBRATION

    @property
    def title(self) -> str:
        return self.routine.title if self.routine else _("Calibration")

    @property
    def last_done(self) -> dt.date | None:
        return self.done[-1] if self.done else None

    @property
    def standing(self) -> str:
        """overdue, soon or planned"""
        days = (self.due_on - self.today).days
        return "overdue" if days < 0 else "soon" if days <= NOTICE_DAYS[self.task] else "planned"

    @property
    def url(self) -> str:
        return (self.routine or self.instrument).get_absolute_url()

    @property
    def record_url(self) -> str:
        """Of the form that says it is done."""
        if self.routine and self.task == Routine.Task.CHECK:
            return f"{reverse('check-add')}?routine={self.routine.pk}"
        form = f"{reverse('logentry-add' if self.routine else 'calibration-add')}?instrument={self.instrument.pk}"
        return f"{form}&routine={self.routine.pk}" if self.routine else form

    def coming(self, until: dt.date) -> Iterator[dt.date]:
        """The due date, and those that follow if it is kept. What is overdue is taken to be done today."""
        if self.due_on <= until:
            yield self.due_on
        if self.routine and self.routine.is_by_calendar:
            following = self.routine.due_after(max(self.due_on, self.today))
            yield from (day for day in takewhile(lambda day: day <= until, self.routine.calendar()) if day >= following)
            return
        step = self.routine.interval if self.routine else relativedelta(months=self.instrument.interval_months or 0)
        for times in count(1):
            if not step or (day := max(self.due_on, self.today) + step * times) > until:
                return
            yield day


def _planned(instrument: Instrument, calibrated_on: dt.date, due_on: dt.date) -> dt.date:
    """The last day of its month before the calibration runs out, unless it has only just been done by then."""
    if not (month := instrument.planned_month):
        return due_on
    start = dt.date(due_on.year - (month > due_on.month), month, 1)
    return min(due_on, start + relativedelta(day=31)) if (start - calibrated_on).days > 31 else due_on


def plan(user: Actor, today: dt.date, instrument: Instrument | None = None) -> list[Entry]:
    """Soonest first. Late work moves the next date, except in what is planned by the calendar."""
    equipment = Instrument.visible_to(user).filter(owner=None).exclude(state=Instrument.State.RETIRED)
    if instrument:
        equipment = equipment.filter(pk=instrument.pk)
    instruments = {one.pk: one for one in equipment}
    calibrated, due, done = defaultdict(list), {}, defaultdict(list)
    calibrations = Calibration.objects.filter(instrument__in=equipment, is_void=False).order_by("calibrated_on")
    for pk, day, due_on in calibrations.values_list("instrument", "calibrated_on", "due_on"):
        due[pk] = due_on
        calibrated[pk].append(day)
    for model in (Check, LogEntry):
        records = model.objects.filter(routine__instrument__in=equipment, is_void=False).order_by("done_on")
        for pk, day in records.values_list("routine", "done_on"):
            done[pk].append(day)
    exempt = {pk for source in needing_no_calibration for pk in source()} - set(due)
    entries = [
        Entry(one, None, _planned(one, calibrated[pk][-1], due[pk]) if pk in due else today, calibrated[pk], today)
        for pk, one in instruments.items()
        if pk not in exempt
    ]
    for routine in Routine.objects.filter(instrument__in=equipment, is_active=True):
        routine.instrument, days = instruments[routine.instrument_id], done[routine.pk]
        entries.append(Entry(routine.instrument, routine, routine.due_after(days[-1] if days else None), days, today))
    return sorted(entries, key=lambda entry: (entry.due_on, entry.instrument.code))


def waiting_for(user: Actor, today: dt.date) -> list[Entry]:
    """What is overdue or due soon, of the equipment in service."""
    in_service = (entry for entry in plan(user, today) if entry.instrument.state == Instrument.State.IN_SERVICE)
    return [entry for entry in in_service if entry.standing != "planned"]
