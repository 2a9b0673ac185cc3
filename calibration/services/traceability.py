"""Traceability both ways (ISO/IEC 17025, 6.5.1 and 6.4.9), from the links that each certificate froze."""

import datetime as dt
from dataclasses import dataclass

from django.db.models import QuerySet
from django.db.models.functions import Coalesce

from calibration.content import Standard
from calibration.models import Certificate, StandardUsed
from instruments.models import Calibration, Instrument


@dataclass(frozen=True)
class Link:
    standard: Standard  # as the certificate printed it
    calibration: Calibration
    source: Certificate | None  # ours, if we calibrated that standard
    is_outside: bool
    above: list["Link"]


def chain(certificate: Certificate) -> list[Link]:
    """A source is always an earlier certificate, so the chain ends."""
    uses, content = certificate.standards.select_related("calibration", "source"), certificate.content
    return [
        Link(
            standard,
            use.calibration,
            use.source,
            not use.source and not use.calibration.study_id and standard.issuer != content.laboratory.name,
            chain(use.source) if use.source else [],
        )
        for standard, use in zip(content.standards, uses, strict=True)
    ]


@dataclass(frozen=True)
class Dependant:
    certificate: Certificate
    through: tuple[Certificate, ...]  # of the working standards between, nearest the standard first


def _uses() -> QuerySet[StandardUsed]:
    uses: QuerySet[StandardUsed] = StandardUsed.objects.select_related("certificate__customer", "certificate__job")
    return uses.defer("certificate__content_data")


def dependants(standard: Instrument, since: dt.date | None, until: dt.date | None) -> list[Dependant]:
    """The dates bound the standard's own use. What a working standard took from it then, it passes on at any date."""
    uses = _uses().filter(calibration__instrument=standard)
    if since:
        last_day = Coalesce("certificate__job__finished_on", "certificate__job__performed_on")
        uses = uses.alias(last_day=last_day).filter(last_day__gte=since)
    if until:
        uses = uses.filter(certificate__job__performed_on__lte=until)
    found = {use.certificate_id: Dependant(use.certificate, ()) for use in uses}
    latest = list(found.values())
    while sources := {one.certificate.pk: one for one in latest if not one.certificate.customer_id}:
        latest = []
        for use in _uses().filter(source__in=list(sources)):
            if use.certificate_id not in found and (source := sources.get(use.source_id or 0)):
                found[use.certificate_id] = Dependant(use.certificate, (*source.through, source.certificate))
                latest.append(found[use.certificate_id])
    return sorted(found.values(), key=lambda one: (one.certificate.job.performed_on, one.certificate.pk))
