"""A participant's undertaking against collusion and falsification (ISO/IEC 17043, 7.1.2 and 7.2.1.3 i)."""

from collections.abc import Iterator

from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from laboratory.models import Laboratory, Rule, today
from proficiency.models import Participant, Round
from records.access import Actor
from records.errors import Obstacle

UNDERTAKING = _(
    "We will report our own measurements, unaltered. Until the draft report we will not discuss results with another "
    "participant, nor seek the assigned values. We will show our raw records if the coordinator asks."
)


def is_required() -> bool:
    return Laboratory.current().follows(Rule.PARTICIPANTS_UNDERTAKING)


def record_undertaking(user: Actor, participant: Participant) -> None:
    """The caller saves it. The first one stands."""
    if not participant.undertaken_on:
        participant.undertaking, participant.undertaken_on = str(UNDERTAKING), today()
        participant.undertaken_by_id = user.pk


def is_awaited(participant: Participant) -> bool:
    """Once the assigned values are out, only from one whose results are still to be submitted."""
    if participant.undertaken_on or not participant.is_enrolled or participant.round.cancelled_on:
        return False
    return not participant.round.is_published or participant.submissions.filter(submitted_at=None).exists()


def undertaking_obstacles(participant: Participant) -> Iterator[Obstacle]:
    if not participant.undertaken_on and is_required():
        yield Obstacle(gettext("Give the undertaking against collusion first."), participant.url("undertake"))


def without_undertaking(user: Actor) -> QuerySet[Participant]:
    """In rounds that are under way."""
    enrolled = Participant.visible_to(user).filter(state=Participant.State.ENROLLED, round__cancelled_on=None)
    return enrolled.filter(undertaken_on=None).exclude(round__state__in=Round.PUBLISHED).select_related("round")
