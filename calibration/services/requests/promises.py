"""The date promised to the customer, and the work that is late for it."""

import datetime as dt

from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, Subquery, When

from calibration.models import Job, Request, RequestItem, Subcontract
from calibration.services.requests.subcontract_review import UNFINISHED

_SATURDAY = 5
# A replacement certificate comes after the promise was kept.
_OWED = Q(state__in=[Job.State.OPEN, Job.State.IN_REVIEW], amends=None)


def working_days_after(day: dt.date, count: int) -> dt.date:
    """Monday to Friday. Holidays are not known."""
    while count:
        day += dt.timedelta(days=1)
        count -= day.weekday() < _SATURDAY
    return day


def promise(request: Request, arrival: dt.date) -> None:
    """Before a receipt is recorded. The days count from the latest arrival, unless a person has set the date."""
    days = request.offers.all()[0].content.lead_days
    earlier = [one.received_on for one in request.items.all() if one.received_on]
    if request.promised_on is None or (earlier and request.promised_on == working_days_after(max(earlier), days)):
        request.promised_on = working_days_after(max([arrival, *earlier]), days)


def by_promise(jobs: QuerySet[Job], *then: str) -> QuerySet[Job]:
    """Unfinished jobs gain `promised_on`, and come first in its order."""
    promised = RequestItem.objects.filter(pk=OuterRef("request_item")).order_by().values("request__promised_on")
    dated: QuerySet[Job] = jobs.annotate(promised_on=Case(When(_OWED, then=Subquery(promised))))
    return dated.order_by(F("promised_on").asc(nulls_last=True), *then)


def with_work_owed(requests: QuerySet[Request]) -> QuerySet[Request]:
    """They gain `is_owed`: whether a job or a subcontract of theirs is unfinished."""
    owed = Exists(Job.objects.filter(_OWED, request_item__request=OuterRef("pk")))
    elsewhere = Subcontract.objects.filter(
        UNFINISHED, request_item__request=OuterRef("pk"), request_item__received_on__isnull=False
    )
    found: QuerySet[Request] = requests.annotate(is_owed=owed | Exists(elsewhere))
    return found
