"""What is falling due, and the daily notice that says so."""

import datetime as dt
from dataclasses import dataclass
from typing import Any
from zoneinfo import ZoneInfo

from django.urls import reverse
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from assurance.services.oversight import due_in_assurance
from audits.services.due import due_in_audits
from audits.services.safekeeping import due_in_safekeeping
from calibration.models import Procedure
from calibration.services.due_dates import due_items, remind_customers
from calibration.services.rooms.excursions import due_in_rooms
from calibration.services.rooms.feeding import seal_past_days
from complaints.services.due import due_in_cases
from complaints.services.feedback import due_in_feedback
from instruments.models import Instrument
from instruments.services.plan import waiting_for
from instruments.services.suppliers import due_with_suppliers
from laboratory.models import Authorisation, Document, Laboratory, Revision, SealKey, people_with
from laboratory.services.authorisations import is_authorised
from laboratory.services.seal import key_runs_out
from lims.personnel_reminders import requirements_due, to_read_and_sign
from proficiency.services.due import due_in_rounds, reminded_outsiders
from records import clock
from records.access import MEMBERS, Actor, Role, holds
from records.changes import change
from records.models import Notice
from records.services.notices import notify
from records.services.work import Progress, WorkKind

REMIND = WorkKind("lims.remind")
TOPIC = "due"
_FROM_HOUR = 6
_AHEAD = dt.timedelta(days=30)
_QUALITY = frozenset({Role.QUALITY})


@dataclass(frozen=True)
class Due:
    day: dt.date
    what: str
    url: str


def due_for(user: Actor, today: dt.date) -> list[Due]:
    """For the home page. A customer's items are not in the daily notice, since they have one reminder each."""
    due = due_items(Instrument.visible_to(user)) if holds(user, frozenset({Role.CUSTOMER})) else []
    items = [
        Due(one.due_on, _("Calibration of %(code)s") % {"code": one.item.code}, reverse("item-due"))
        for one in due
        if one.is_waiting(today) and one.item.has_reminders
    ]
    return sorted([*_tasks(user, today), *items], key=lambda due: due.day)


def _tasks(user: Actor, today: dt.date) -> list[Due]:
    """The quality manager has everything. Others have their own equipment, authorisations, rounds and cases."""
    is_quality, is_technician = holds(user, _QUALITY), holds(user, frozenset({Role.TECHNICIAN}))
    found = [
        Due(entry.due_on, f"{entry.instrument.code}: {entry.title}", entry.url)
        for entry in waiting_for(user, today)
        if is_quality
        or entry.instrument.responsible_id == user.pk
        or (is_technician and not entry.instrument.responsible_id)
    ]
    ending: Any = Authorisation.objects.filter(
        valid_until__range=(today - _AHEAD, today + _AHEAD), person__is_active=True
    )
    for one in (ending if is_quality else ending.filter(person=user.pk)).select_related("person"):
        after = max(today, one.valid_until + dt.timedelta(days=1))
        if not all(is_authorised(one.person, act, after, one.procedure_code) for act in one.acts):  # else renewed
            found.append(
                Due(one.valid_until, _("Authorisation of %(name)s ends") % {"name": one.person}, one.get_absolute_url())
            )
    for model in (Procedure, Document) if is_quality else ():
        for revision in model.objects.filter(state=Revision.State.APPROVED, review_due__lte=today + _AHEAD):
            found.append(
                Due(
                    revision.review_due or today,
                    _("Review of %(name)s") % {"name": revision},
                    revision.get_absolute_url(),
                )
            )
    found += [Due(*one) for one in due_in_rooms(user, today)]
    found += [Due(*one) for one in due_in_assurance(user, today)]
    if holds(user, SealKey.writers) and (day := key_runs_out(today)):
        found.append(Due(day, _("The key that seals PDFs runs out"), Laboratory.current().url("key")))
    found += [
        Due(*one) for one in (*due_in_rounds(user, today), *due_in_cases(user, today), *due_in_audits(user, today))
    ]
    found += [Due(*one) for one in due_in_safekeeping(user)]
    found += [Due(*one) for one in requirements_due(user, today)]
    found += [Due(*one) for one in due_with_suppliers(user, today)]
    found += [Due(*one) for one in due_in_feedback(user, today)]
    return sorted(found, key=lambda due: due.day)


def _notified(user: Actor, today: dt.date) -> list[Due]:
    """What is to be read or signed has its own panel on the home page, and joins the notice once it is late."""
    late = [Due(*one) for one in to_read_and_sign(user, today) if one[0] < today]
    return sorted([*_tasks(user, today), *late], key=lambda due: due.day)


def remind(laboratory: Laboratory, user: Actor | None, progress: Progress) -> None:
    """One notice a day to each person for whom something is due, however often this runs."""
    today = laboratory.today()
    for person in [*people_with(MEMBERS), *reminded_outsiders()]:

        def compose(person: Actor = person) -> tuple[str, str]:
            due = _notified(person, today)
            counts = {"count": len(due), "late": sum(one.day < today for one in due)}
            lines = [f"{date_format(one.day)} · {one.what}" for one in due]
            return _("Falling due: %(count)s. Of those, overdue: %(late)s.") % counts, "\n".join(lines)

        if _notified(person, today):
            with change(None):
                if not Notice.objects.filter(
                    recipient=person, topic=TOPIC, created_at__gte=laboratory.start_of(today)
                ).exists():
                    notify([person], compose, "/", TOPIC)
    remind_customers(today)
    seal_past_days()


def queue_if_due() -> None:
    """A worker calls this all the time, so no scheduler is needed and a day's reminders survive a late start."""
    laboratory = Laboratory.objects.first()
    if laboratory is None or timezone.localtime(clock.now(), ZoneInfo(laboratory.time_zone)).hour < _FROM_HOUR:
        return
    last = REMIND.latest(laboratory)
    if last is None or last.created_at < laboratory.start_of(laboratory.today()):
        REMIND.enqueue(None, laboratory)
