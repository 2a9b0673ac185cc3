"""When items fall due. No certificate prints that date unless it was agreed (ISO/IEC 17025, 7.8.4.3)."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial

from dateutil.relativedelta import relativedelta
from django.core.exceptions import ValidationError
from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from calibration.models import Certificate, Job, Request, RequestItem, Subcontract
from calibration.services.requests.terms import MOST_ITEMS, save_request
from instruments.models import Instrument, PastResult
from instruments.services.instruments import CRITERIA_WRITERS
from laboratory.models import people_with
from records.access import Actor, Role, require
from records.changes import change
from records.errors import Obstacle, Refused
from records.services.editing import Values, acting_on, assign, store
from records.services.notices import notify

SETTERS, REQUESTERS = CRITERIA_WRITERS, Request.writers
FIELDS = ("next_due", "interval_months", "has_reminders")
NOTICE = dt.timedelta(days=30)
TOPIC = "items-due"


@dataclass(frozen=True)
class DueItem:
    item: Instrument
    due_on: dt.date
    is_requested: bool  # or already at the laboratory
    can_repeat: bool  # it has points from an earlier time

    def is_waiting(self, today: dt.date) -> bool:
        return self.due_on <= today + NOTICE and not self.is_requested

    @property
    def is_reminded(self) -> bool:
        return self.item.reminded_for == self.due_on


def due_items(items: QuerySet[Instrument]) -> list[DueItem]:
    """Those that have a date, soonest first, in one query. What was done for a former owner does not count."""
    own = {"item": OuterRef("pk"), "customer": OuterRef("owner")}
    latest = Certificate.objects.filter(**own, state=Certificate.State.VALID).order_by("-job__performed_on", "-id")
    past = PastResult.objects.filter(instrument=OuterRef("pk"), customer=OuterRef("owner"), is_void=False)
    jobs = Job.objects.filter(**own).exclude(state=Job.State.CANCELLED)
    asked = RequestItem.objects.filter(
        item=OuterRef("pk"), request__customer=OuterRef("owner"), is_withdrawn=False
    ).exclude(request__state=Request.State.CANCELLED)
    released = Subcontract.objects.filter(
        request_item__item=OuterRef("pk"),
        request_item__request__customer=OuterRef("owner"),
        state=Subcontract.State.RELEASED,
    )
    rows = items.exclude(owner=None).annotate(
        certified=Subquery(latest.values("job__performed_on")[:1]),
        finished=Subquery(latest.values(day=Coalesce("job__finished_on", "job__performed_on"))[:1]),
        agreed=Subquery(latest.values("job__recalibration_months")[:1]),
        elsewhere=Subquery(past.values("calibrated_on")[:1]),
        subcontracted=Subquery(released.order_by("-calibrated_on").values("calibrated_on")[:1]),
        is_asked=Exists(asked.filter(dispatched_on=None).exclude(request__state=Request.State.DISPATCHED)),
        is_here=Exists(jobs.filter(amends=None).exclude(state=Job.State.ISSUED)),
        was_asked=Exists(asked),
    )
    found = []
    for row in rows.filter(Q(interval_months__isnull=False) | Q(agreed__isnull=False)).select_related("owner"):
        last = max(filter(None, (row.finished, row.elsewhere, row.subcontracted)), default=None)
        dates = [
            day + relativedelta(months=months)
            for day, months in ((last, row.interval_months), (row.finished, row.agreed))
            if day and months
        ]
        is_overtaken = row.certified and row.certified > (row.due_set_after or dt.date.min)
        if due_on := row.next_due if row.next_due and not is_overtaken else min(dates, default=None):
            found.append(DueItem(row, due_on, row.is_asked or row.is_here, bool(last or row.was_asked)))
    return sorted(found, key=lambda one: (one.due_on, one.item.code))


def due_date_of(item: Instrument) -> DueItem | None:
    return next(iter(due_items(Instrument.objects.filter(pk=item.pk))), None)


def set_due_date(
    user: Actor, record: Instrument, values: Values, *, version: int | None = None, reason: str = ""
) -> Instrument:
    """By the laboratory or the item's owner. Without a date and an interval, it has none of its own."""
    with acting_on(user, record, SETTERS, version, reason) as item:
        if not item.owner_id:
            raise ValidationError({"next_due": _("The due date of your own equipment is in its calibration.")})
        assign(item, {name: values[name] for name in FIELDS if name in values})
        if "next_due" in values:
            item.due_set_after = item.last_certified()
        if item.next_due and item.due_set_after and "next_due" in values and item.next_due <= item.due_set_after:
            text = _("It was last calibrated on %(day)s. Give a later date.")
            raise ValidationError({"next_due": text % {"day": date_format(item.due_set_after)}})
        return store(item)


def _by_owner(found: Iterable[DueItem]) -> list[list[DueItem]]:
    grouped = defaultdict(list)
    for one in found:
        grouped[one.item.owner_id].append(one)
    return list(grouped.values())


def request_again(user: Actor, items: Sequence[int]) -> list[Request]:
    """A request for each customer, with each item as it was last done. One that is already requested is left out."""
    require(user, REQUESTERS)
    with change(user):
        due = due_items(Instrument.visible_to(user).filter(pk__in=items))
        if not items or len(due) < len(set(items)):
            raise ValidationError({"items": _("Choose one or more of the items that have a due date.")})
        if not (wanted := [one for one in due if not one.is_requested]):
            raise Refused(Obstacle(_("These items have already been requested."), reverse("request-list")))
        return [
            save_request(
                user,
                Request(),
                {"customer": own[0].item.owner, "items": [{"item": one.item} for one in own[at : at + MOST_ITEMS]]},
            )
            for own in _by_owner(wanted)
            for at in range(0, len(own), MOST_ITEMS)
        ]


def _reminder(due: Sequence[DueItem]) -> tuple[str, str]:
    lines = (f"{date_format(one.due_on)} · {one.item.code} {one.item.description}".strip() for one in due)
    return _("Items that fall due for calibration: %(count)s") % {"count": len(due)}, "\n".join(lines)


def remind_customers(today: dt.date) -> None:
    """Once for each item and date, in the days before it. A customer with no account is told once it has one."""

    def untold(items: QuerySet[Instrument]) -> list[DueItem]:
        due = due_items(items.filter(has_reminders=True))
        return [one for one in due if one.is_waiting(today) and one.due_on >= today and not one.is_reminded]

    for own in _by_owner(untold(Instrument.objects.all())):
        customer = own[0].item.owner
        with change(None):
            people = list(people_with(frozenset({Role.CUSTOMER}), customer))
            if people and (due := untold(Instrument.objects.filter(owner=customer))):
                notify(people, partial(_reminder, due), reverse("item-due"), TOPIC)
                for one in due:
                    one.item.reminded_for = one.due_on
                    one.item.save()
