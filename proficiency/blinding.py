"""A member of the staff who takes part in a round sees nothing of its travelling standard until the report is out."""

from functools import partial

from django.db.models import Q

from calibration.models import Certificate, ItemTest, ItemTestReport, Job, MonteCarloCheck, Withdrawal
from instruments.models import Calibration, Check, Instrument, LogEntry, PastResult, Routine
from proficiency.models import Round, Standard
from records.access import Actor
from records.models.base import veils

_WAY_TO_THE_INSTRUMENT = {
    Instrument: "pk",
    Calibration: "instrument",
    PastResult: "instrument",
    Routine: "instrument",
    LogEntry: "instrument",
    Check: "routine__instrument",
    Job: "item",
    Certificate: "item",
    Withdrawal: "certificate__item",
    ItemTestReport: "item",
    ItemTest: "report__item",
    MonteCarloCheck: "job__item",
    Round: "standards__instrument",
}


def _hidden(way: str, user: Actor) -> Q:
    blind = Standard.objects.filter(round__participants__staff_member=user.pk, round__cancelled_on=None)
    return Q((f"{way}__in", blind.exclude(round__state__in=Round.PUBLISHED).values("instrument")))


def hang_veils() -> None:
    for model, way in _WAY_TO_THE_INSTRUMENT.items():
        veils[model].append(partial(_hidden, way))
    veils[Round].append(lambda user: Q(participants__staff_member=user.pk))  # for good: it names the others
