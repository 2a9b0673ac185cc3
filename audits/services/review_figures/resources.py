"""Whether people and equipment suffice (ISO/IEC 17025, 8.9.2 l)."""

from django.db.models import Count

from audits.services.review_figures.period import Period, Said
from calibration.models import Certificate, Job
from instruments.models import Calibration, Instrument
from metrology.messages import message as _


def reliance_on_people(period: Period) -> Said:
    issued = Certificate.objects.filter(issued_on__range=period.days, job__amends=None)
    if counts := [count for _operator, count in issued.order_by().values_list("job__operator").annotate(Count("pk"))]:
        text = _(
            "Operators: %(people)s. Calibrations by the busiest: %(most)s of %(count)s.",
            people=len(counts),
            most=max(counts),
            count=sum(counts),
        )
        yield text, "job-list"
    unfinished = Job.objects.filter(state__in=[Job.State.OPEN, Job.State.IN_REVIEW]).count()
    yield _("Unfinished jobs now: %(count)s.", count=unfinished), "job-list"


def upkeep(period: Period) -> Said:
    stopped = Instrument.history.filter(owner=None, state=Instrument.State.OUT_OF_SERVICE)
    own = Calibration.objects.filter(instrument__owner=None, is_void=False, calibrated_on__range=period.days)
    text = _(
        "Calibrations of our equipment: %(count)s. Instruments taken out of service: %(stopped)s.",
        count=own.count(),
        stopped=stopped.filter(history_date__range=period.moments).values("id").distinct().count(),
    )
    yield text, "instrument-list"
