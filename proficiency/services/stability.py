"""Whether the standard held over each loop, and what is done about it (ISO/IEC 17043, 7.3.2)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from metrology.proficiency.results import point_name
from proficiency.models import Loop, Reference, Round
from proficiency.models.round import COORDINATORS
from proficiency.route import Route
from proficiency.services.notices import tell
from proficiency.services.schedule import plan_stays
from records.access import Actor
from records.errors import Obstacle
from records.services.editing import acting_on
from records.services.steps import Step, text_input

Decision = Loop.Decision


@dataclass(frozen=True)
class Stability:
    loop: Loop
    is_over: bool
    references: list[Reference]  # from the one before the loop to the one after; none until there are both
    changes: dict[str, Decimal]  # by point: between its extremes, the later less the earlier

    @property
    def largest(self) -> Decimal | None:
        return max(self.changes.values(), key=abs, default=None)

    @property
    def holds(self) -> bool:
        return self.largest is not None and abs(self.largest) <= Decimal(self.loop.round.stability_limit)


def stability(route: Route, loop: Loop) -> Stability:
    visits = list(loop.visits.all())
    days = [day for visit in visits for day in (route.arrived(visit), route.left(visit)) if day]
    is_over = bool(days) and all(map(route.left, visits))
    dated = [(one.measured_on, one) for one in loop.standard.references.all() if one.measured_on and not one.is_void]
    before = [day for day, _one in dated if is_over and day <= min(days)]
    after = [day for day, _one in dated if before and day >= max(days) and day > before[-1]]
    references = [one for day, one in dated if after and before[-1] <= day <= after[0]]
    values = [{point_name(row["nominal"]): Decimal(row["value"]) for row in one.results} for one in references]
    changes = {}
    for name in route.round.point_names:
        if values and name in values[0] and name in values[-1]:
            own = [one[name] for one in values if name in one]
            changes[name] = (max(own) - min(own)) * (1 if own.index(max(own)) >= own.index(min(own)) else -1)
    return Stability(loop, is_over, references, changes)


def undecided(route: Route) -> Iterator[Obstacle]:
    """Also a loop that was accepted as stable, and whose reference measurements have since been corrected."""
    for loop in route.round.loops.all():
        if not loop.decision or (not loop.grounds and not stability(route, loop).holds):
            yield Obstacle(gettext("Judge the stability of %(loop)s.") % {"loop": loop}, loop.get_absolute_url())


def _obstacles(user: Actor, loop: Loop) -> Iterator[Obstacle]:
    route = Route(loop.round)
    if any(visit and visit.loop_id == loop.pk for visit in (route.held, route.awaited)):
        yield Obstacle(gettext("The standard is still with a participant of this loop, or on its way to one."))


def _check(route: Route, loop: Loop, decision: str, reason: str) -> None:
    found, round = stability(route, loop), loop.round
    problem = ""
    if decision == Decision.REPEATED and not round.is_in(*Round.COLLECTING, Round.State.STABILITY):
        problem = gettext("A loop cannot be repeated once scoring has begun.")
    elif decision == Decision.ACCEPTED and not found.is_over:
        problem = gettext("The loop has not ended.")
    elif decision == Decision.ACCEPTED and round.has_reference and not found.changes:
        problem = gettext("The loop needs a reference measurement before it and one after it.")
    if problem:
        raise ValidationError({"decision": problem})
    if not reason and (loop.decision or decision != Decision.ACCEPTED or not found.holds):
        text = gettext("Give a reason. Only a first acceptance of a loop measured within the limit needs none.")
        raise ValidationError({"reason": text})


def _judge(user: Actor, loop: Loop, decision: str, reason: str) -> None:
    round, route = loop.round, Route(loop.round)
    _check(route, loop, decision, reason)
    loop.decision, loop.grounds = decision, reason
    loop.save()
    if decision == Decision.REPEATED and round.state != Round.State.CIRCULATION:
        round.circulate_again()
        round.save()
    for visit in route.begun(loop) if loop.is_discarded else ():
        tell(
            visit.participant,
            lambda: (
                gettext("your measurement cannot be scored"),
                gettext(
                    "The travelling standard cannot be relied on for the time of your stay. You will have it again."
                )
                if decision == Decision.REPEATED
                else gettext("The travelling standard cannot be relied on for the time of your stay."),
            ),
        )
    if loop.is_discarded and round.state == Round.State.CIRCULATION:
        plan_stays(round)


judge = Step[Loop](
    name="judge",
    label=_("Judge the loop"),
    done=_("The decision is recorded."),
    explanation=_(
        "The change over a loop always enters the uncertainty of a reference value. A loop beyond the limit can "
        "therefore be accepted, with a reason. A repeated loop's participants get new dates; a voided one's get no "
        "score."
    ),
    roles=COORDINATORS,
    offered=lambda loop: (
        loop.decision != Decision.REPEATED
        and not loop.round.cancelled_on
        and loop.visits.exclude(handovers=None).exists()
    ),
    obstacles=_obstacles,
    inputs={
        "decision": forms.ChoiceField(
            label=_("Decision"),
            choices=[
                (Decision.ACCEPTED.value, _("Accept it")),
                (Decision.REPEATED.value, _("Repeat it")),
                (Decision.VOID.value, _("Void it")),
            ],
            widget=forms.RadioSelect,
        ),
        "reason": text_input(_("Reason, which the report prints"), required=False),
    },
    effect=_judge,
)


def to_judge(route: Route) -> list[Loop]:
    """Those that are over, and have no decision yet."""
    return [
        loop
        for loop in route.round.loops.filter(decision="")
        if judge.applies_to(loop) and stability(route, loop).is_over
    ]


def judge_all(user: Actor, round: Round, decisions: Mapping[Loop, tuple[str, str]]) -> None:
    """Each is a decision and its reason. All are recorded, or none. An error's field ends in the loop's id."""
    with acting_on(user, round, COORDINATORS):
        for loop, (decision, reason) in decisions.items():
            try:
                judge(user, loop, decision=decision, reason=reason)
            except ValidationError as error:
                raise ValidationError({f"{name}_{loop.pk}": own for name, own in error.error_dict.items()}) from None
