"""Hand-overs of the travelling standard, and the halts that they can cause (ISO/IEC 17043, 7.3.3 and 7.3.4)."""

from collections.abc import Iterator
from decimal import Decimal

from django import forms
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from proficiency.models import Halt, Handover, Participant, Round, Submission
from proficiency.models.round import COORDINATORS
from proficiency.route import Route
from proficiency.services.notices import tell, tell_coordinator
from proficiency.services.participants import coordinates, require_own
from records.access import Actor
from records.errors import Obstacle, refuse
from records.services.editing import Values, acting_on, assign, require_reason, store
from records.services.files import check_photographs, keep_photographs
from records.services.steps import Step, text_input

Direction = Handover.Direction

CORRECTABLE = ["day", "ice_reading", "carrier", "remarks"]


def direction_at(route: Route, participant: Participant | None) -> Direction | None:
    """The hand-over that comes next there, if any does. None is the reference laboratory."""
    if not route.round.is_in(Round.State.CIRCULATION):
        return None
    if participant is None:  # it may always come back, wherever it was bound
        leaves = route.is_home and route.pending
        return Direction.ARRIVAL if route.is_in_transit else Direction.DEPARTURE if leaves else None
    if route.held and route.held.participant_id == participant.pk:
        return Direction.DEPARTURE
    return Direction.ARRIVAL if route.awaited and route.awaited.participant_id == participant.pk else None


def handover_obstacles(route: Route, participant: Participant | None, direction: str | None) -> Iterator[Obstacle]:
    if direction is None or direction != direction_at(route, participant):
        yield Obstacle(
            gettext(
                "The records do not show the travelling standard here, or on its way here, so this hand-over "
                "cannot be entered. It may have been entered already. If not, the coordinator can put that right."
            )
        )
    elif direction == Direction.DEPARTURE and route.halt:
        yield Obstacle(gettext("The circulation is halted. Keep the standard until the coordinator has decided."))
    elif route.is_home:
        yield from unmeasured(route.round)


def unmeasured(round: Round) -> Iterator[Obstacle]:
    if round.has_reference and not round.references.filter(standard=round.standard, is_void=False).exists():
        yield Obstacle(gettext("Enter the first reference measurement of the standard."), round.url("standard"))


def _ice_change(handover: Handover) -> Decimal | None:
    """If it is beyond the limit: from the last reading at the reference laboratory, and from any accepted since."""
    if not handover.ice_reading:
        return None
    earlier = handover.standard.handovers.filter(pk__lt=handover.pk).exclude(ice_reading="")
    at_home = earlier.filter(participant=None).last()
    accepted = earlier.filter(pk__gt=at_home.pk if at_home else 0, halt__decision=Halt.Decision.GO_ON)
    known = [at_home.ice_reading if at_home else handover.standard.characterisation[-1]["reading"]]
    known += accepted.values_list("ice_reading", flat=True)
    change = min((Decimal(handover.ice_reading) - Decimal(reading) for reading in known), key=abs)
    return change if abs(change) > Decimal(handover.round.ice_limit) else None


def _follow_up(handover: Handover, was_recalled: bool) -> None:
    """A standard on its way home after a halt is known to be suspect, and halts nothing again."""
    round, change = handover.round, _ice_change(handover)
    is_suspect = change is not None or handover.condition == Handover.Condition.DAMAGED
    if is_suspect and not was_recalled:
        Halt.objects.create(round=round, handover=handover, ice_change="" if change is None else f"{change:f}")
        tell_coordinator(
            round, lambda: (gettext("the circulation is halted"), handover.remarks), round.url("circulation")
        )
    elif handover.condition == Handover.Condition.INCOMPLETE:
        tell_coordinator(
            round, lambda: (gettext("something is missing from the case"), handover.remarks), round.url("circulation")
        )
    if handover.bound_for:
        tell(handover.bound_for, lambda: (gettext("the travelling standard is on its way to you"), ""))
    if handover.visit and handover.is_arrival and (onward := Route(round).next_stop) and not onward.shares_address:
        tell_coordinator(
            round,
            lambda: (gettext("arrange the next transport"), gettext("The next participant keeps its address private.")),
            round.url("circulation"),
        )


def _check_day(handover: Handover) -> None:
    others, place = handover.standard.handovers.all(), handover.pk or 2**62
    results = Submission.objects.filter(visit=handover.visit_id).exclude(submitted_at=None)
    if others.filter(pk__lt=place, day__gt=handover.day).exists():
        problem = gettext("This is before the hand-over that precedes it.")
    elif others.filter(pk__gt=place, day__lt=handover.day).exists():
        problem = gettext("This is after the hand-over that follows it.")
    elif results.filter(**{"measured_on__lt" if handover.is_arrival else "measured_on__gt": handover.day}).exists():
        problem = gettext("The measurement would then fall outside the stay.")
    else:
        return
    raise ValidationError({"day": problem})


def hand_over(user: Actor, place: Round | Participant, values: Values) -> Handover:
    """At a participant, or for a round at its reference laboratory. `values` may have `photographs`."""
    values = dict(values)
    check_photographs(photographs := values.pop("photographs", ()))
    with acting_on(user, place, place.writers) as current:
        participant = current if isinstance(current, Participant) else None
        round = current.round if isinstance(current, Participant) else current
        if participant:
            require_own(user, participant)
        route = Route(round)
        refuse(handover_obstacles(route, participant, values.get("direction")))
        handover = Handover(round=round, standard_id=round.standard_id, participant=participant, recorded_by_id=user.pk)
        assign(handover, values)
        if participant:
            handover.visit = route.held or route.awaited
        if not handover.is_arrival:
            handover.bound_for = route.next_stop
        handover.clean_fields()
        _check_day(handover)
        was_recalled = route.is_recalled
        store(handover)
        keep_photographs(user, handover, photographs)
        _follow_up(handover, was_recalled)
        return handover


def correct_handover(
    user: Actor, record: Handover, values: Values, *, version: int | None = None, reason: str = ""
) -> Handover:
    """For a slip in what was typed. A halt that it caused stays, and it causes no new one."""
    with acting_on(user, record, COORDINATORS, version, reason) as handover:
        if not coordinates(user, handover.round):
            raise PermissionDenied(gettext("Only a coordinator of this round can do this."))
        require_reason(reason)
        assign(handover, {name: values[name] for name in CORRECTABLE if name in values})
        handover.clean_fields()
        _check_day(handover)
        return store(handover)


def _decide(user: Actor, halt: Halt, decision: str, reason: str) -> None:
    halt.decision, halt.grounds = decision, reason
    halt.save()
    route = Route(halt.round)
    if visit := route.held or route.awaited:
        tell(
            visit.participant,
            lambda: (
                gettext("send the standard back to us") if route.is_recalled else gettext("the circulation goes on"),
                gettext("The portal shows where to send it."),
            ),
        )


decide_halt = Step[Halt](
    name="decide",
    label=_("Decide"),
    done=_("The decision is recorded."),
    explanation=_("Back at the reference laboratory the standard can be measured again, or replaced."),
    roles=COORDINATORS,
    offered=lambda halt: not halt.decision,
    inputs={
        "decision": forms.ChoiceField(label=_("Decision"), choices=Halt.Decision.choices, widget=forms.RadioSelect),
        "reason": text_input(_("Reason")),
    },
    effect=_decide,
)
