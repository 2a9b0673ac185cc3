"""Changes in the volume and the kind of work (ISO/IEC 17025, 8.9.2 h)."""

from django.db.models import Count

from audits.services.review_figures.period import Period, Said
from calibration.models import Certificate, Request
from instruments.models import Instrument
from metrology.messages import message as _
from records.localisation import term
from records.model_fields import field_of


def volume(period: Period) -> Said:
    before = period.before
    text = _(
        "In the period before, from %(since)s to %(until)s: requests, %(requests)s; certificates, %(issued)s.",
        since=before.days[0],
        until=before.days[1],
        requests=before.made(Request).count(),
        issued=Certificate.objects.filter(issued_on__range=before.days).count(),
    )
    yield text, "certificate-list"


def _by_kind(period: Period) -> dict[str, int]:
    issued = Certificate.objects.filter(issued_on__range=period.days, job__amends=None)
    return dict(issued.order_by().values_list("item__kind").annotate(Count("pk")))


def kinds_of_item(period: Period) -> Said:
    now, before = _by_kind(period), _by_kind(period.before)
    labels = dict(field_of(Instrument, "kind").flatchoices)
    for kind in sorted(now | before, key=lambda kind: (-now.get(kind, 0), kind)):
        counts = {"count": now.get(kind, 0), "before": before.get(kind, 0)}
        text = _(
            "%(kind)s: calibrations, %(count)s; in the period before, %(before)s.", kind=term(labels[kind]), **counts
        )
        yield text, "certificate-list"
