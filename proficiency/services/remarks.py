"""Comments on a report, and appeals against a score (ISO/IEC 17043, 7.7)."""

from collections.abc import Iterator

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from laboratory.models import Laboratory, people_with
from proficiency.models import Evaluation, Exclusion, Participant, Remark, Round, RoundDocument
from proficiency.models.round import ORGANISERS, runs
from proficiency.services.participants import not_own
from proficiency.services.telling import tell, tell_coordinator
from records.access import Actor, Role
from records.errors import Obstacle
from records.services.editing import store
from records.services.notices import notify
from records.services.steps import Step, text_input

ANSWERERS = ORGANISERS - {Role.AUDITOR}


def evaluated_by(round: Round) -> set[int]:
    """Who had a part in the decisions that an appeal is against."""
    reports = RoundDocument.history.filter(round=round, kind__in=["draft", "final"], history_type="+")
    made = (reports, Evaluation.history.filter(round=round), Exclusion.history.filter(round=round))
    return {round.coordinator_id, *(pk for rows in made for pk in rows.values_list("history_user", flat=True))}


def _remark(user: Actor, participant: Participant, kind: str, text: str) -> None:
    remark = store(Remark(participant=participant, kind=kind, text=text))
    tell_coordinator(participant.round, lambda: (str(remark), text), participant.get_absolute_url())
    if kind == Remark.Kind.APPEAL:
        tell(participant, lambda: (gettext("your appeal has been received"), text))
        deciders = [one for one in people_with(frozenset({Role.QUALITY})) if runs(one, participant.round)]
        notify(deciders, lambda: (f"{participant.round}: {remark}", text), participant.get_absolute_url())


def _answer_obstacles(user: Actor, remark: Remark) -> Iterator[Obstacle]:
    round = remark.participant.round
    if not runs(user, round):
        yield Obstacle(gettext("A participant cannot answer."))
    elif (
        remark.kind == Remark.Kind.APPEAL
        and user.pk in evaluated_by(round)
        and Laboratory.current().second_person_required
    ):
        yield Obstacle(gettext("You had a part in the evaluation, so someone else must decide the appeal."))


def _answer(user: Actor, remark: Remark, answer: str) -> None:
    remark.answer, remark.answered_by_id = answer, user.pk
    remark.save()
    tell(remark.participant, lambda: (gettext("you have an answer"), answer))


remark = Step[Participant](
    name="remark",
    label=_("Comment or appeal"),
    done=_("It has been sent. The answer will appear here."),
    explanation=_("An appeal is against your scores. It is decided by someone who had no part in them."),
    roles=Participant.writers,
    offered=lambda participant: participant.is_enrolled and participant.round.is_published,
    obstacles=not_own,
    inputs={
        "kind": forms.ChoiceField(label=_("Kind"), choices=Remark.Kind.choices, widget=forms.RadioSelect),
        "text": text_input(_("Text")),
    },
    effect=_remark,
)
answer = Step[Remark](
    name="answer",
    label=_("Answer"),
    done=_("The answer has been sent."),
    explanation=_("The participant reads it. Say nothing of any other laboratory."),
    roles=ANSWERERS,
    offered=lambda remark: not remark.answer,
    obstacles=_answer_obstacles,
    inputs={"answer": text_input(_("Answer"))},
    effect=_answer,
)
