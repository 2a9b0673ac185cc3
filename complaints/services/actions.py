"""An action's way to its check of effectiveness (ISO/IEC 17025, 8.7), and the review of a risk (8.5)."""

import datetime as dt
from collections.abc import Iterator

from django import forms
from django.utils.formats import date_format
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from complaints.models import HANDLERS, Action, Case, Risk
from complaints.models.action import DOERS
from complaints.services.cases import actions_of, finish, tell_owner
from laboratory.models import Laboratory, today
from records.access import MEMBERS, Actor, Role, holds
from records.errors import Obstacle
from records.models import Signature
from records.services.signatures import sign
from records.services.steps import Step, date_input, text_input

CHECKERS = HANDLERS | {Role.AUDITOR}


def _own_or_handled(user: Actor, case: Case) -> Iterator[Obstacle]:
    if user.pk != case.owner_id and not holds(user, HANDLERS):
        yield Obstacle(gettext("%(name)s is in charge of it.") % {"name": case.owner})


def _starting_obstacles(user: Actor, action: Action) -> Iterator[Obstacle]:
    yield from _own_or_handled(user, action)
    is_corrective = action.kind == Action.Kind.CORRECTIVE
    needed = [*["correction", "root_cause", "similar_cases"] * is_corrective, "plan", "criterion"]
    if missing := [str(Action._meta.get_field(name).verbose_name) for name in needed if not getattr(action, name)]:  # type: ignore[union-attr]
        yield Obstacle(gettext("Record first: %(names)s.") % {"names": "; ".join(missing)}, action.url("edit"))


def _complete(user: Actor, action: Action, comment: str, check_on: dt.date) -> None:
    action.done_on, action.done_by_id, action.result, action.check_on = today(), user.pk, comment, check_on
    action.check_deadline("check_on", today())
    action.save()


def _move_check(user: Actor, action: Action, check_on: dt.date, reason: str) -> None:
    action.check_on = check_on
    action.check_deadline("check_on", today())
    action.save()


def _checking_obstacles(user: Actor, action: Action) -> Iterator[Obstacle]:
    if action.check_on and today() < action.check_on:
        yield Obstacle(gettext("Its effect can be judged from %(day)s.") % {"day": date_format(action.check_on)})
    if user.pk in (action.owner_id, action.done_by_id) and Laboratory.current().second_person_required:
        yield Obstacle(gettext("You carried it out or are in charge of it, so someone else must check its effect."))


def _verify(user: Actor, action: Action, comment: str) -> None:
    action.effectiveness = comment
    sign(user, action, Signature.Meaning.CONFIRMED)
    finish(action)
    if isinstance(source := action.source_for(None), Case):
        tell_owner(user, source, _("an action has proved effective"), action.title)


def _fail(user: Actor, action: Action, comment: str) -> None:
    sign(user, action, Signature.Meaning.REJECTED, comment)
    action.done_on, action.done_by, action.check_on, action.result = None, None, None, ""
    action.due_on = today() + dt.timedelta(30)
    action.save()
    tell_owner(user, action, _("it has not worked"), comment)


start = Step[Action](
    name="start",
    label=_("Adopt the plan"),
    done=_("The action is under way."),
    roles=DOERS,
    transition="start",
    obstacles=_starting_obstacles,
    is_main=True,
)
complete = Step[Action](
    name="complete",
    label=_("Record as done"),
    done=_("It awaits its check of effectiveness."),
    roles=DOERS,
    transition="complete",
    obstacles=_own_or_handled,
    inputs={
        "comment": text_input(_("What was done")),
        "check_on": date_input(_("Check its effect from"), initial=lambda: today() + dt.timedelta(30)),
    },
    effect=_complete,
    is_main=True,
)
verify = Step[Action](
    name="verify",
    label=_("Confirm as effective"),
    done=_("It is closed."),
    roles=CHECKERS,
    transition="verify",
    obstacles=_checking_obstacles,
    inputs={"comment": text_input(_("Evidence of effectiveness"))},
    effect=_verify,
    is_main=True,
)
fail = Step[Action](
    name="fail",
    label=_("Record as not effective"),
    done=_("It is back under analysis."),
    roles=MEMBERS,
    transition="fail",
    inputs={"comment": text_input(_("Evidence of effectiveness"))},
    effect=_fail,
)
move_check = Step[Action](
    name="move-check",
    label=_("Change the date of the check"),
    done=_("Saved."),
    roles=HANDLERS,
    offered=lambda action: action.state == Action.State.DONE,
    inputs={"check_on": date_input(_("Check its effect from")), "reason": text_input(_("Reason"))},
    effect=_move_check,
)
cancel = Step[Action](
    name="cancel",
    label=pgettext_lazy("verb", "Drop"),
    done=_("It is dropped."),
    explanation=_("A case that needs an action will then need another."),
    roles=HANDLERS,
    transition="cancel",
    inputs={"reason": text_input(_("Reason"))},
    effect=lambda user, action, reason: finish(action),
)

ACTION_STEPS = (cancel, move_check, fail, start, complete, verify)


def _review(user: Actor, risk: Risk, likelihood: int, impact: int, comment: str, due_on: dt.date) -> None:
    risk.likelihood, risk.impact, risk.due_on, risk.reviewed_on = likelihood, impact, due_on, today()
    risk.check_deadline("due_on", today())
    risk.save()
    sign(user, risk, Signature.Meaning.REVIEWED, comment)


def _open_actions(user: Actor, risk: Risk) -> Iterator[Obstacle]:
    for action in actions_of(risk):
        if not action.closed_on:
            yield Obstacle(gettext("%(number)s is still open.") % {"number": action}, action.get_absolute_url())


review_risk = Step[Risk](
    name="review",
    label=_("Record a review"),
    done=_("The review is on record."),
    roles=DOERS,
    offered=lambda risk: not risk.closed_on,
    obstacles=_own_or_handled,
    inputs={
        "likelihood": forms.TypedChoiceField(label=_("Likelihood"), choices=Risk.Likelihood.choices, coerce=int),
        "impact": forms.TypedChoiceField(label=_("Impact"), choices=Risk.Size.choices, coerce=int),
        "comment": text_input(_("Effectiveness of the treatment")),
        "due_on": date_input(_("Next review"), initial=lambda: today() + dt.timedelta(365)),
    },
    effect=_review,
)
close_risk = Step[Risk](
    name="close",
    label=_("No longer applies"),
    done=_("It is closed."),
    roles=HANDLERS,
    transition="close",
    obstacles=_open_actions,
    inputs={"reason": text_input(_("Reason"))},
    effect=lambda user, risk, reason: finish(risk),
)

RISK_STEPS = (close_risk, review_risk)
