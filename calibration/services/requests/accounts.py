"""Hands finished work to the accounts, each job once."""

import datetime as dt
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache

import msgspec
from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from calibration.models import AccountsExport, Certificate, ExportedJob, Offer
from calibration.models.accounts import WorkDone
from laboratory.models import today
from records.access import Actor
from records.errors import Obstacle, Refused
from records.services.editing import Values, assign, editing, store
from records.services.numbers import next_number

MOST_JOBS = 500  # in one export, since other writers wait for it


def unexported(user: Actor, start: dt.date | None = None, end: dt.date | None = None) -> QuerySet[Certificate]:
    """Each job's first certificate, oldest first. A replacement is no new work, unless it is for another customer."""
    first = Certificate.visible_to(user).filter(Q(job__amends=None) | Q(job__amends__is_misaddressed=True))
    waiting = first.filter(job__exported=None, is_misaddressed=False).exclude(customer=None)
    in_period = waiting.filter(issued_on__range=(start or dt.date.min, end or dt.date.max))
    related = in_period.exclude(state=Certificate.State.WITHDRAWN).select_related("customer", "job__request_item")
    return related.select_related("item").prefetch_related("job__points").defer("content_data").order_by("pk")


def work_of(certificates: Iterable[Certificate]) -> Iterator[WorkDone]:
    """At the prices of the offer that was last accepted."""

    @cache
    def accepted(request: int, customer: int) -> Offer | None:
        return Offer.objects.filter(request=request, request__customer=customer).exclude(accepted_on=None).first()

    for certificate in certificates:
        job, customer, latest = certificate.job, certificate.customer, certificate
        assert customer
        while latest.replaced_by:
            latest = latest.replaced_by
        work = WorkDone(
            customer=customer.name,
            tax_number=customer.tax_number,
            address=", ".join(customer.address.splitlines()),
            customer_reference=job.customer_reference,
            request="",
            offer="",
            job=job.number,
            certificate=latest.number,
            issued_on=certificate.issued_on,
            item=latest.item_code,
            serial_number=latest.item_serial_number,
            kind=certificate.item.kind,
            points=len(job.points.all()),
        )
        if job.request_item and (offer := accepted(job.request_item.request_id, customer.pk)):
            work = replace(
                work,
                customer_reference=offer.request.customer_reference or job.customer_reference,
                request=offer.content.request_number,
                offer=offer.number,
                currency=offer.content.currency,
                vat_percent=offer.content.vat_percent,
                amounts=offer.content.amounts_by_item().get(job.request_item.pk),
            )
        yield work


def export_work(
    user: Actor, record: AccountsExport, values: Values, *, version: int | None = None, reason: str = ""
) -> AccountsExport:
    with editing(user, record, version, reason) as export:
        assign(export, values)
        if export.issued_from and export.issued_until and export.issued_until < export.issued_from:
            raise ValidationError({"issued_until": _("The period ends before it starts.")})
        certificates = list(unexported(user, export.issued_from, export.issued_until)[: MOST_JOBS + 1])
        if not certificates:
            raise Refused(Obstacle(_("No finished work of this period is waiting to be exported.")))
        if len(certificates) > MOST_JOBS and (last := certificates.pop()).issued_on > certificates[0].issued_on:
            text = _("An export holds at most %(most)s jobs. End the period before %(day)s.")
            raise ValidationError({"issued_until": text % {"most": MOST_JOBS, "day": date_format(last.issued_on)}})
        export.number, export.made_on = next_number("accounts-export", "EX", today()), today()
        store(export)
        for certificate, work in zip(certificates, work_of(certificates), strict=True):
            ExportedJob.objects.create(export=export, job=certificate.job, work_data=msgspec.to_builtins(work))
        return export
