"""Changes in and around the laboratory (ISO/IEC 17025, 8.9.2 a), as far as its records show them."""

from django.db.models import Min

from audits.services.review_figures.period import Period, Said
from calibration.models import Certificate
from instruments.models import Instrument
from laboratory.models import Laboratory, User
from metrology.messages import message as _
from records.access import MEMBERS
from records.models import Record


def _became(model: type[Record], period: Period, **condition: object) -> set[int]:
    """Those that first met the condition in the period."""
    firsts = model.history.filter(**condition).order_by().values("id").annotate(first=Min("history_date"))
    return set(firsts.filter(first__range=period.moments).values_list("id", flat=True))


def changes(period: Period) -> Said:
    staff = {one.pk for one in User.objects.filter(organisation=None) if not MEMBERS.isdisjoint(one.roles)}
    text = _(
        "Staff accounts opened: %(opened)s. Closed: %(closed)s.",
        opened=period.made(User).filter(pk__in=staff).count(),
        closed=len(staff & _became(User, period, is_active=False)),
    )
    yield text, "user-list"
    text = _(
        "Equipment added: %(added)s. Retired: %(retired)s.",
        added=period.made(Instrument).filter(owner=None).count(),
        retired=len(_became(Instrument, period, owner=None, state=Instrument.State.RETIRED)),
    )
    yield text, "instrument-list"
    served = Certificate.objects.exclude(customer=None).order_by().values("customer")
    now, before = (served.filter(issued_on__range=one.days) for one in (period, period.before))
    text = _(
        "Customers served: %(count)s, of which new: %(new)s. Served in the period before and not in this: %(lost)s.",
        count=now.distinct().count(),
        new=now.exclude(customer__in=served.filter(issued_on__lt=period.since)).distinct().count(),
        lost=before.exclude(customer__in=now).distinct().count(),
    )
    yield text, "certificate-list"
    if Laboratory.current().is_suspended(*period.days):
        yield _("The accreditation was suspended during the period."), "certificate-list"
