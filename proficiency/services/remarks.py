"""Comments on a report, and appeals against a score (ISO/IEC 17043, 7.7). An appeal is decided as a complaint."""

from collections.abc import Iterator

from django.dispatch import Signal
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from proficiency.models import Participant, Remark
from proficiency.models.round import ORGANISERS, runs
from proficiency.services.notices import tell, tell_coordinator
from proficiency.services.participants import not_own
from records.access import Actor, Role
from records.errors import Obstacle
from records.services.editing import store
from records.services.steps import Step, choice_input, text_input

ANSWERERS = ORGANISERS - {Role.AUDITOR, Role.ASSESSOR}

appeal_lodged = Signal()  # sent inside the change, with `user` and `remark`


def _remark(user: Actor, participant: Participant, kind: str, text: str) -> None:
    remark = store(Remark(participant=participant, kind=kind, text=text))
    tell_coordinator(participant.round, lambda: (str(remark), text), participant.get_absolute_url())
    if kind == Remark.Kind.APPEAL:
        appeal_lodged.send(Remark, user=user, remark=remark)


def _answer_obstacles(user: Actor, remark: Remark) -> Iterator[Obstacle]:
    if not runs(user, remark.participant.round):
        yield Obstacle(gettext("A participant cannot answer."))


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
        "kind": choice_input(_("Kind"), Remark.Kind.choices),
        "text": text_input(_("Text")),
    },
    effect=_remark,
)
answer = Step[Remark](
    name="answer",
    label=pgettext_lazy("verb", "Answer"),
    done=_("The answer has been sent."),
    explanation=_("The participant reads it. Say nothing of any other laboratory."),
    roles=ANSWERERS,
    offered=lambda remark: remark.kind == Remark.Kind.COMMENT and not remark.answer,
    obstacles=_answer_obstacles,
    inputs={"answer": text_input(_("Answer"))},
    effect=_answer,
)
