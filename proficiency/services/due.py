"""What falls due in the rounds, for the daily reminder."""

import datetime as dt
from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext as _

from laboratory.models import User
from proficiency.models import ExternalRound, Participant, Round
from proficiency.models.round import AUTHORISERS
from proficiency.route import Route
from proficiency.services.coverage import coverage
from proficiency.services.signing import signers
from proficiency.services.submissions import submitted
from records.access import Actor, Role, holds

Due = tuple[dt.date, str, str]  # day, what and address

_UNDER_WAY = (Round.State.ENROLMENT, *Round.COLLECTING)
_NOTICE = dt.timedelta(7)
_LAST_DAYS = dt.timedelta(3)
_PLAN_AHEAD = dt.timedelta(30)


def _tasks(route: Route, participants: list[Participant], today: dt.date) -> Iterator[tuple[Participant, dt.date, str]]:
    round, given = route.round, submitted(route)
    for one in participants:
        visit = route.stays.get(one.pk) if round.is_in(*Round.COLLECTING) else None
        if one.state == Participant.State.INVITED and round.is_in(Round.State.ENROLMENT):
            if round.starts_on - 3 * _NOTICE <= today:
                yield one, round.starts_on - 2 * _NOTICE, _("Enrol, or decline")
        elif visit and not route.arrived(visit):
            if visit.starts_on - _NOTICE <= today:
                yield one, visit.starts_on, _("The travelling standard is due to arrive")
        elif visit:
            if visit == route.held and visit.ends_on - _LAST_DAYS <= today:
                yield one, visit.ends_on, _("Send the travelling standard on")
            is_wanted = one.is_enrolled and one.pk not in given and not visit.loop.is_discarded
            if is_wanted and (day := route.results_due(visit)) - _LAST_DAYS <= today:
                yield one, day, _("Submit the results")


def reminded_outsiders() -> list[User]:
    under_way = Participant.objects.filter(round__state__in=_UNDER_WAY, round__cancelled_on=None)
    people = User.objects.filter(organisation__in=under_way.values("organisation"))
    return [person for person in people if holds(person, frozenset({Role.PARTICIPANT}))]


def due_in_rounds(user: Actor, today: dt.date) -> Iterator[Due]:
    """A participant has its own tasks, a coordinator those that are late, and a signatory the final report."""
    for own in Participant.objects.filter(Participant.own(user), round__state__in=_UNDER_WAY):
        for _own, day, what in _tasks(Route(own.round), [own], today):
            yield day, f"{own.round}: {what}", own.get_absolute_url()
    for round in Round.objects.filter(coordinator=user.pk, state__in=_UNDER_WAY):
        for one, day, what in _tasks(Route(round), list(round.participants.select_related("organisation")), today):
            if day < today:
                yield day, f"{round} · {one.name}: {what}", one.get_absolute_url()
    drafts = Round.objects.filter(state=Round.State.DRAFT, comments_until__lt=today)
    for round in drafts if holds(user, AUTHORISERS) else ():
        if round.comments_until and any(one.pk == user.pk for one in signers(round)):
            yield (
                round.comments_until + dt.timedelta(1),
                f"{round}: {_('Publish the final report')}",
                round.get_absolute_url(),
            )
    if holds(user, frozenset({Role.QUALITY})):
        for other in ExternalRound.objects.filter(is_void=False, day__lte=today + _PLAN_AHEAD):
            if not (other.results and other.review):
                what = _("Review our results in “%(title)s”") if other.results else _("Take part in “%(title)s”")
                yield other.day + _PLAN_AHEAD * bool(other.results), what % {"title": other}, other.get_absolute_url()
        for line in coverage(today):
            if line.due_on and line.due_on <= today + 6 * _PLAN_AHEAD and not line.planned:
                yield (
                    line.due_on,
                    _("Plan an intercomparison for %(line)s") % {"line": line.entry},
                    reverse("externalround-plan"),
                )
