"""When the survey is offered. It sends no notice and no e-mail: it only waits on the portal's first page."""

import datetime as dt
from collections.abc import Iterator

from django.db.models import Max, Q, QuerySet

from calibration.models import Certificate, Job, Request
from complaints.models import DeclinedSurvey, Feedback
from complaints.models.feedback import Delivery
from laboratory.models import Laboratory, Organisation
from proficiency.models import Participant, RoundDocument
from records.access import OUTSIDERS, STAFF, Actor, holds, require
from records.changes import change

OFFERED_FOR = dt.timedelta(30)
LEFT_IN_PEACE = dt.timedelta(90)


def whole_of(delivery: Delivery) -> Delivery:
    """A request is rated once, however many certificates it has, and a replacement with what it replaces."""
    if not isinstance(delivery, Certificate):
        return delivery
    if wanted := delivery.job.request_item:
        return wanted.request
    earlier = delivery.job.amends
    return whole_of(earlier) if earlier and earlier.customer_id == delivery.customer_id else delivery


def recipient(delivery: Delivery) -> Organisation | None:
    """None for our own equipment and our own technicians."""
    return delivery.organisation if isinstance(delivery, Participant) else delivery.customer


def delivered_on(delivery: Delivery) -> dt.date | None:
    """Of a request: the day of its last certificate or dispatch, once each item has one or the other."""
    if not recipient(delivery):
        return None
    if isinstance(delivery, Certificate):
        return None if delivery.is_misaddressed else delivery.issued_on
    if isinstance(delivery, Participant):
        reports = delivery.round.documents.filter(kind=RoundDocument.Kind.FINAL).values_list("created_at", flat=True)
        first = reports.first() if delivery.is_enrolled else None
        return Laboratory.current().day_of(first) if first else None
    issued_on = Max("jobs__certificates__issued_on", filter=Q(jobs__amends=None, jobs__state=Job.State.ISSUED))
    items = delivery.items.filter(is_withdrawn=False).annotate(issued_on=issued_on)
    days = [max(filter(None, own), default=None) for own in items.values_list("dispatched_on", "issued_on")]
    return max(filter(None, days)) if days and all(days) else None


def answers_on(delivery: Delivery) -> QuerySet[Feedback]:
    return delivery.feedback.exclude(state=Feedback.State.VOID)


def is_open_to(user: Actor, delivery: Delivery) -> bool:
    """What the staff noted down does not take the place of the organisation's own answer."""
    answers = answers_on(delivery) if holds(user, STAFF) else answers_on(delivery).filter(is_from_portal=True)
    return holds(user, Feedback.writers) and not answers.exists() and bool(delivered_on(delivery))


def _recent(user: Actor, since: dt.date) -> Iterator[Delivery]:
    final = RoundDocument.objects.filter(kind=RoundDocument.Kind.FINAL, created_at__date__gte=since - dt.timedelta(1))
    yield from Participant.visible_to(user).filter(round__in=final.values("round"), feedback=None)
    moved = Q(items__dispatched_on__gte=since) | Q(items__jobs__certificates__issued_on__gte=since)
    yield from Request.visible_to(user).filter(moved, feedback=None).distinct()
    alone = Certificate.visible_to(user).filter(job__request_item=None, job__amends=None, feedback=None)
    yield from alone.filter(issued_on__gte=since, state=Certificate.State.VALID).defer("content_data")[:1]


def invitation(user: Actor) -> Delivery | None:
    """One recent delivery, unless a colleague has answered, or this person has declined, of late."""
    if holds(user, STAFF) or not holds(user, OUTSIDERS):
        return None
    laboratory = Laboratory.current()
    since, quiet = laboratory.today() - OFFERED_FOR, laboratory.today() - LEFT_IN_PEACE
    if (
        Feedback.visible_to(user).filter(given_on__gt=quiet).exists()
        or DeclinedSurvey.objects.filter(person=user.pk, created_at__gt=laboratory.end_of(quiet)).exists()
    ):
        return None
    return next((one for one in _recent(user, since) if (day := delivered_on(one)) and day >= since), None)


def decline(user: Actor) -> None:
    with change(user):
        require(user, OUTSIDERS)
        if invitation(user):
            DeclinedSurvey.objects.create(person_id=user.pk)
