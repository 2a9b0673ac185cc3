"""What has passed its retention period. A period begins only once the record is finished with."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from dateutil.relativedelta import relativedelta
from django.db.models import Exists, F, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce, Greatest
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from audits.models import Audit, RetentionPeriod, Review
from audits.services.contacts import PLACES, marks
from calibration.models import Certificate, ItemTestReport, Job, Procedure, Request
from complaints.models import Action, Complaint, Nonconformity
from instruments.models import Instrument
from laboratory.models import Authorisation, Document, Laboratory, Organisation, User
from proficiency.models import Participant, Round
from records.access import Actor
from records.models import Record

Kind = RetentionPeriod.Kind
_ENDED_REQUESTS = (Request.State.DISPATCHED, Request.State.CANCELLED)
_ENDED_ROUND = Q(state=Round.State.CLOSED) | Q(cancelled_on__isnull=False)


@dataclass(frozen=True)
class Reckoning:
    """`finished` narrows the records to those whose period has begun, and gives each its start as `kept_from`."""

    model: type[Record]
    starts: StrOrPromise
    finished: Callable[[Any], QuerySet[Any]]
    is_moment: bool = False  # `kept_from` has a time of day


def _from(name: str, **only: object) -> Callable[[Any], QuerySet[Any]]:
    return lambda records: records.filter(**only).annotate(kept_from=F(name))


def _from_last_change(*conditions: Q, **only: object) -> Callable[[Any], QuerySet[Any]]:
    def finished(records: Any) -> QuerySet[Any]:
        last = records.model.history.filter(id=OuterRef("pk")).order_by("-history_id").values("history_date")[:1]
        return records.filter(*conditions, **only).annotate(kept_from=Subquery(last))

    return finished


def _certificates(records: Any) -> QuerySet[Any]:
    disputed = Complaint.objects.filter(certificate=OuterRef("pk"), closed_on=None)
    return records.filter(~Exists(disputed)).annotate(kept_from=Coalesce("ended_on", "issued_on"))


def _contacts(records: Any) -> QuerySet[Any]:
    """Customers with nothing under way, whose records still hold a contact's data."""
    customer = OuterRef("pk")
    dealings: list[tuple[type[Record], str, Q]] = [
        (Request, "customer", ~Q(state__in=_ENDED_REQUESTS)),
        (Job, "customer", Q(state__in=[Job.State.OPEN, Job.State.IN_REVIEW])),
        (Certificate, "customer", Q(pk=None)),
        (ItemTestReport, "customer", Q(pk=None)),
        (Complaint, "organisation", Q(closed_on=None)),
        (Participant, "organisation", ~Q(round__in=Round.objects.filter(_ENDED_ROUND))),
        (User, "organisation", Q(pk=None)),
    ]
    latest = []
    for model, way, under_way in dealings:
        own = model._default_manager.filter(**{way: customer})
        records = records.filter(~Exists(own.filter(under_way)))
        latest.append(Coalesce(Subquery(own.order_by("-created_at").values("created_at")[:1]), "created_at"))
    named = [place.versions(customer).filter(place.is_filled()) for place in PLACES]
    named.append(User.objects.filter(organisation=customer).exclude(name__in=marks()))
    return records.filter(Q(*map(Exists, named), _connector=Q.OR)).annotate(kept_from=Greatest(*latest))


_CLOSURE, _WITHDRAWAL = _("Its closure"), _("Its withdrawal or replacement")
RECKONINGS: dict[str, Reckoning] = {
    Kind.CERTIFICATES: Reckoning(
        Certificate, _("Its issue, or its withdrawal or replacement. An open complaint holds it."), _certificates
    ),
    Kind.TEST_REPORTS: Reckoning(
        ItemTestReport, _("Its last change, once issued"), _from_last_change(pdf__isnull=False), True
    ),
    Kind.REQUESTS: Reckoning(
        Request, _("Its last change, once dispatched or cancelled"), _from_last_change(state__in=_ENDED_REQUESTS), True
    ),
    Kind.EQUIPMENT: Reckoning(
        Instrument,
        _("Its last change, once retired"),
        _from_last_change(owner=None, state=Instrument.State.RETIRED),
        True,
    ),
    Kind.AUTHORISATIONS: Reckoning(Authorisation, _("Its last day"), _from("valid_until")),
    Kind.PROCEDURES: Reckoning(Procedure, _WITHDRAWAL, _from("withdrawn_on")),
    Kind.DOCUMENTS: Reckoning(Document, _WITHDRAWAL, _from("withdrawn_on")),
    Kind.COMPLAINTS: Reckoning(Complaint, _CLOSURE, _from("closed_on")),
    Kind.NONCONFORMITIES: Reckoning(Nonconformity, _CLOSURE, _from("closed_on")),
    Kind.ACTIONS: Reckoning(Action, _CLOSURE, _from("closed_on")),
    Kind.AUDITS: Reckoning(Audit, _CLOSURE, _from("closed_on")),
    Kind.REVIEWS: Reckoning(
        Review, _("The meeting, once its minutes are approved"), _from("held_on", state=Review.State.APPROVED)
    ),
    Kind.ROUNDS: Reckoning(
        Round, _("Its last change, once closed or cancelled"), _from_last_change(_ENDED_ROUND), True
    ),
    Kind.CONTACTS: Reckoning(
        Organisation,
        _("The customer's last request, job, certificate, complaint, round or new account, once nothing is under way"),
        _contacts,
        True,
    ),
}


def past_period(period: RetentionPeriod, user: Actor | None = None) -> QuerySet[Any]:
    """Oldest first. A record is kept through the anniversary itself."""
    own, laboratory = RECKONINGS[period.kind], Laboratory.current()
    first_kept = laboratory.today() - relativedelta(years=period.years)
    records = own.finished(own.model.visible_to(user) if user else own.model.objects.all())
    limit = laboratory.start_of(first_kept) if own.is_moment else first_kept
    return records.filter(kept_from__lt=limit).order_by("kept_from", "pk")


def kept_until(period: RetentionPeriod, record: Any, laboratory: Laboratory) -> dt.date:
    """For one of `past_period`."""
    since = laboratory.day_of(record.kept_from) if RECKONINGS[period.kind].is_moment else record.kept_from
    return since + relativedelta(years=period.years)


def contacts_past_period(user: Actor | None = None) -> list[tuple[Organisation, dt.date]]:
    if not (period := RetentionPeriod.objects.filter(kind=Kind.CONTACTS).first()):
        return []
    laboratory = Laboratory.current()
    return [(one, kept_until(period, one, laboratory)) for one in past_period(period, user)]
