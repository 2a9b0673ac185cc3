"""Enrolling in a round, and leaving it."""

from collections.abc import Iterator
from contextlib import suppress

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from proficiency.models import Participant, Round, RoundDocument
from proficiency.models.round import COORDINATORS, runs
from proficiency.route import Route
from proficiency.services import collusion
from proficiency.services.documents import approved_revision
from proficiency.services.notices import tell_coordinator
from proficiency.services.schedule import drop_empty_loops, plan_stays
from records.access import Actor, holds
from records.errors import Obstacle, Refused
from records.fields import require_fields
from records.services.editing import Values, acting_on, assign, editing, store
from records.services.steps import Step, text_input


def coordinates(user: Actor, round: Round) -> bool:
    return holds(user, COORDINATORS) and runs(user, round)


def acts_for(user: Actor, participant: Participant) -> bool:
    """The coordinator may enter what a participant sent by other means. The record says who did."""
    return participant.is_own(user) or coordinates(user, participant.round)


def require_own(user: Actor, participant: Participant) -> None:
    if not acts_for(user, participant):
        raise PermissionDenied(gettext("Only the participant or a coordinator can do this."))


def not_own(user: Actor, participant: Participant) -> Iterator[Obstacle]:
    if not acts_for(user, participant):
        yield Obstacle(gettext("Only the participant or a coordinator can do this."))


def latest_protocol(participant: Participant) -> RoundDocument | None:
    protocols = participant.round.documents.filter(kind=RoundDocument.Kind.PROTOCOL).defer("content_data")
    return protocols.filter(language=participant.language).last() or protocols.last()


def has_accepted(participant: Participant) -> bool:
    latest = latest_protocol(participant)
    if not (latest and participant.terms):
        return False
    return participant.terms.revision == latest.revision or participant.terms.revision >= approved_revision(latest)


def _take_details(user: Actor, participant: Participant, values: Values) -> None:
    require_own(user, participant)
    if values.get("place", participant.place) != participant.place and not coordinates(user, participant.round):
        raise ValidationError({"place": gettext("Only a coordinator can set this.")})
    assign(participant, values)
    if participant.is_enrolled and participant.organisation:
        require_fields(participant, "shipping_address")


def save_participant(
    user: Actor, record: Participant, values: Values, *, version: int | None = None, reason: str = ""
) -> Participant:
    with editing(user, record, version, reason) as participant:
        before = participant.absences
        _take_details(user, participant, values)
        store(participant)
        if participant.absences != before and participant.visits.exists() and participant.is_own(user):
            round = participant.round
            tell_coordinator(
                round,
                lambda: (gettext("a participant's dates have changed"), participant.name),
                round.url("circulation"),
            )
        return participant


def may_enrol(participant: Participant) -> bool:
    """Also to accept a protocol that has been revised since."""
    is_open = participant.state != Participant.State.LEFT and participant.round.is_in(*Round.ENROLLING)
    return is_open and not (participant.is_enrolled and has_accepted(participant))


def enrol(
    user: Actor, record: Participant, values: Values, *, version: int | None = None, reason: str = ""
) -> Participant:
    """`values` are its details, `accepts_terms`, and perhaps `undertakes`."""
    values = dict(values)
    with acting_on(user, record, Participant.writers, version, reason) as participant:
        if not may_enrol(participant):
            raise Refused(
                Obstacle(gettext("Enrolment is not open, or is already done."), participant.get_absolute_url())
            )
        if not values.pop("accepts_terms", False):
            raise ValidationError({"accepts_terms": gettext("To enrol, accept the protocol.")})
        if values.pop("undertakes", False):
            collusion.record_undertaking(user, participant)
        if not participant.is_enrolled:
            participant.enrol()
        _take_details(user, participant, values)
        participant.terms = latest_protocol(participant)
        store(participant)
        round = participant.round
        if round.state != Round.State.ENROLMENT and not participant.visits.exists():
            tell_coordinator(
                round, lambda: (gettext("a late participant needs dates"), participant.name), round.url("circulation")
            )
        return participant


def _undertake(user: Actor, participant: Participant) -> None:
    collusion.record_undertaking(user, participant)
    participant.save()


undertake = Step[Participant](
    name="undertake",
    label=_("Give the undertaking"),
    done=_("The undertaking is recorded."),
    explanation=collusion.UNDERTAKING,
    roles=Participant.writers,
    offered=collusion.is_awaited,
    obstacles=not_own,
    effect=_undertake,
    asks_first=True,
)


def _leave(user: Actor, participant: Participant, reason: str) -> None:
    round = participant.round
    route = Route(round)
    if any(visit and visit.participant_id == participant.pk for visit in (route.held, route.awaited)):
        tell_coordinator(
            round,
            lambda: (gettext("get the standard back from a participant that has left"), participant.name),
            round.url("circulation"),
        )
    for visit in route.pending:
        if visit.participant_id == participant.pk:
            with suppress(ValidationError):  # its cause would name another participant; the coordinator's page shows it
                plan_stays(round)
            if participant.visits.filter(pk=visit.pk).exists():
                visit.delete()
                drop_empty_loops(round)
    tell_coordinator(
        round,
        lambda: (gettext("%(name)s is not taking part") % {"name": participant.name}, reason),
        round.url("participants"),
    )


def _may_leave(participant: Participant) -> bool:
    """Not once its results are in, or a laboratory could withdraw a result that it doubts."""
    is_open = participant.round.is_in(Round.State.DESIGN, *Round.PREPARING, *Round.COLLECTING)
    return (
        is_open
        and not participant.submissions.exclude(submitted_at=None).exclude(visit__loop__decision="repeated").exists()
    )


leave = Step[Participant](
    name="leave",
    label=_("Do not take part"),
    done=_("The laboratory is not taking part in this round."),
    roles=Participant.writers,
    transition="leave",
    offered=_may_leave,
    obstacles=not_own,
    inputs={"reason": text_input(_("Reason"))},
    effect=_leave,
)
