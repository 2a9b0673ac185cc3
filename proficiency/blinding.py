"""What the staff may not see because of a round: who takes part, and the standard that they must measure blind."""

from functools import partial

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.db.models import Exists, OuterRef, Q

from calibration.models import Certificate, ItemTest, ItemTestReport, Job, MonteCarloCheck, Request, Withdrawal
from instruments.models import Calibration, Check, Instrument, LogEntry, PastResult, Routine
from laboratory.models import Organisation, User
from proficiency.models import Participant, Round, Standard
from proficiency.models.round import ORGANISERS
from records.access import Actor, Role, holds
from records.memory import is_remembering, remembered
from records.models.base import access_restrictions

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


def _may_take_part(user: Actor) -> bool:
    """Few of the staff ever do, and the others' pages are much quicker without the conditions."""
    own = Participant.objects.filter
    return not is_remembering() or remembered((Participant, user.pk), lambda: own(staff_member=user.pk).exists())


def _hidden(way: str, user: Actor) -> Q:
    if not _may_take_part(user):
        return Q()
    blind = Standard.objects.filter(round__participants__staff_member=user.pk, round__cancelled_on=None)
    return Q((f"{way}__in", blind.exclude(round__state__in=Round.PUBLISHED).values("instrument")))


def unless_organiser(user: Actor, hidden: Q) -> Q:
    if holds(user, ORGANISERS) and not _may_take_part(user):
        return Q()
    takes_part = Participant.objects.filter(staff_member=user.pk, round__cancelled_on=None).exclude(
        round__state="closed"
    )
    return hidden & Q(Exists(takes_part)) if holds(user, ORGANISERS) else hidden


def known_from_rounds_alone() -> Q:
    """Of organisations (ISO/IEC 17043, 4.2.5)."""
    ties = (
        Instrument.objects.filter(owner=OuterRef("pk")),
        Request.objects.filter(customer=OuterRef("pk")),
        User.objects.filter(organisation=OuterRef("pk"), roles__icontains=Role.CUSTOMER.value),
    )
    takes_part = Exists(Participant.objects.filter(organisation=OuterRef("pk")))
    return Q(takes_part, *(~Exists(rows) for rows in ties))


def _participants_only(user: Actor) -> Q:
    if holds(user, ORGANISERS) and not _may_take_part(user):
        return Q()
    return unless_organiser(user, known_from_rounds_alone())


def _participants_people(user: Actor) -> Q:
    """Also a customer's person while its invitation is open, since the link opens its rounds too."""
    is_no_customer_yet = ~Q(roles__icontains=Role.CUSTOMER.value) | Q(password__startswith=UNUSABLE_PASSWORD_PREFIX)
    return unless_organiser(user, Q(roles__icontains=Role.PARTICIPANT.value) & is_no_customer_yet)


def restrict_access() -> None:
    for model, way in _WAY_TO_THE_INSTRUMENT.items():
        access_restrictions[model].append(partial(_hidden, way))
    access_restrictions[Organisation].append(_participants_only)
    access_restrictions[User].append(_participants_people)
    # For good, since it names the others.
    access_restrictions[Round].append(
        lambda user: Q(participants__staff_member=user.pk) if _may_take_part(user) else Q()
    )
