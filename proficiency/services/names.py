"""Keeping participants' names out of free text, and from whoever scores them (ISO/IEC 17043, 4.2.5)."""

import re
from functools import cached_property

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from laboratory.models import Laboratory, Rule, User
from proficiency.models import Participant, Round, Uncovering
from proficiency.models.round import AUTHORISERS
from records.access import Actor, Role, holds
from records.errors import Obstacle, Refused
from records.services.steps import Step, text_input
from tabular.table import plain

EVALUATING = (Round.State.STABILITY, Round.State.SCORING)
_LEGAL_FORM = re.compile(r"( (s ?[al]( ?u)?|s ?r ?l|ltda?|limited|inc|llc|gmbh|ag|plc|co|de c ?v))+ $")


def words(text: str) -> str:
    """Without case, accents or punctuation, and between spaces."""
    return " ".join(["", *map(plain, re.findall(r"\w+", text)), ""])


def named_in(round: Round, text: str) -> list[Participant]:
    """By its name, with or without its legal form if that leaves more than a word."""
    said, found = words(text), []
    for one in round.participants.select_related("organisation", "staff_member"):
        whole = words(one.name)
        short = _LEGAL_FORM.sub(" ", whole)
        if whole.strip() and (short if len(short.split()) > 1 else whole) in said:
            found.append(one)
    return found


def objection(round: Round, text: str) -> str:
    """To a text that stays in the round's history beside a code. It does not say whom it found."""
    people = User.objects.filter(
        organisation__in=round.participants.values("organisation"), roles__icontains=Role.PARTICIPANT.value
    )
    marks = [words(mark) for pair in people.values_list("name", "email") for mark in pair]
    if named_in(round, text) or any(len(mark.split()) > 1 and mark in words(text) for mark in marks):
        return gettext("This names a participant, or one of its people. Use the code.")
    return ""


def is_coded() -> bool:
    return Laboratory.current().follows(Rule.CODED_SCORING)


def covered(user: Actor) -> QuerySet[Participant]:
    """Those whose name and code this person may not see together: from the close of results to the draft report."""
    if not (holds(user, AUTHORISERS) and is_coded()):
        return Participant.objects.none()
    evaluated = Participant.objects.filter(round__state__in=EVALUATING, round__cancelled_on=None)
    return evaluated.exclude(uncoverings__person=user.pk).exclude(round__participants__staff_member=user.pk)


def require_uncovered(user: Actor, participant: Participant) -> None:
    if covered(user).filter(pk=participant.pk).exists():
        text = gettext("While the round is scored, this would show whose code it is. Uncover the name first.")
        raise Refused(Obstacle(text, participant.round.url("uncover")))


class Names:
    """Which of a round's codes one person reads with their names, beside the scores."""

    def __init__(self, user: Actor, round: Round) -> None:
        self.user, self.round = user, round

    @cached_property
    def _known(self) -> set[int] | None:
        own = self.round.uncoverings.filter(person=self.user.pk)
        return set(own.values_list("participant", flat=True)) if is_coded() else None

    def shows(self, participant: Participant) -> bool:
        return self._known is None or participant.pk in self._known


def _uncover(user: Actor, round: Round, participant: str, reason: str) -> None:
    everyone = list(round.participants.select_related("organisation", "staff_member"))
    found = [one for one in everyone if words(one.code) == words(participant)]
    found = found or [one for one in everyone if words(one.name) == words(participant)]
    if len(found) != 1:
        raise ValidationError({"participant": gettext("Give the code of one of this round's participants.")})
    if problem := objection(round, reason):
        raise ValidationError({"reason": problem})
    Uncovering.objects.create(round=round, participant=found[0], person_id=user.pk, grounds=reason)


uncover = Step[Round](
    name="uncover",
    label=_("Uncover a name"),
    done=_("The name is uncovered for you, and that is on record."),
    explanation=_("Only you will see it. The round's history keeps who asked, when and why."),
    roles=AUTHORISERS,
    offered=lambda round: round.is_in(*EVALUATING, *Round.PUBLISHED) and is_coded(),
    inputs={
        "participant": forms.CharField(label=_("Participant"), max_length=200, help_text=_("Its code, or its name.")),
        "reason": text_input(_("Reason")),
    },
    effect=_uncover,
)
