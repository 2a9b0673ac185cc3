"""A complaint's way from its acknowledgement to its closure."""

import datetime as dt
import re
from collections.abc import Iterator

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import slugify
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from complaints.models import HANDLERS, Complaint, Note
from complaints.services import correspondence
from complaints.services.cases import actions_of, finish, nonconformities_of, tell_owner
from complaints.services.investigation import gather, is_outdated, latest_investigation
from complaints.services.involvement import in_place_of_the_owner, independent, involved, owner_is_involved
from laboratory.models import Laboratory, User, people_with, today
from records.access import MEMBERS, OUTSIDERS, Actor
from records.errors import Obstacle
from records.models import Signature
from records.services.editing import store
from records.services.notices import notify
from records.services.signatures import sign
from records.services.steps import Step, choice_input, date_input, password_input, text_input

State, Finding = Complaint.State, Complaint.Finding
_FOR_THEM = _("Your own words for the letter")


def approvers(complaint: Complaint) -> list[User]:
    barred = involved(complaint)
    return [person for person in people_with(HANDLERS) if person not in barred and complaint.is_visible_to(person)]


def _confirm(user: Actor, complaint: Complaint) -> None:
    if complaint.certificate:
        gather(user, complaint)


def _put_for_approval(user: Actor, complaint: Complaint, finding: str, outcome: str) -> None:
    complaint.finding, complaint.outcome = finding, outcome
    if complaint.is_upheld and not complaint.is_analysed:
        text = gettext("For this finding, first record the root cause, with five whys or a cause-and-effect diagram.")
        raise ValidationError({"finding": text})
    complaint.save()
    sign(user, complaint, Signature.Meaning.SUBMITTED)
    notify(
        [person for person in approvers(complaint) if person.pk != user.pk],
        lambda: (gettext("The outcome of %(number)s awaits approval") % {"number": complaint}, complaint.title),
        complaint.get_absolute_url(),
    )


def _proposal_obstacles(user: Actor, complaint: Complaint) -> Iterator[Obstacle]:
    if complaint.certificate and not latest_investigation(complaint):
        yield Obstacle(gettext("Gather the evidence first."))
    elif is_outdated(complaint):
        yield Obstacle(
            gettext("The complainant's figures have changed. Gather the evidence again."), complaint.url("evidence")
        )
    if others := in_place_of_the_owner(complaint):
        yield Obstacle(owner_is_involved(others), complaint.url("edit") + "#id_owner")


def _approval_obstacles(user: Actor, complaint: Complaint) -> Iterator[Obstacle]:
    if user in involved(complaint):
        text = gettext("You had a part in the work. Someone else must approve the outcome, or an outside reviewer.")
        yield Obstacle(text)


def _approve(user: Actor, complaint: Complaint, comment: str = "") -> None:
    sign(user, complaint, Signature.Meaning.APPROVED, comment)
    tell_owner(user, complaint, _("the outcome is approved"))


def _approve_from_outside(
    user: Actor, complaint: Complaint, reviewer: str, comment: str, why_outside: str = ""
) -> None:
    def words(text: str) -> set[str]:
        return set(slugify(re.sub(r"\W", " ", text)).split("-")) - {""} or {text}

    if any(words(person.name) <= words(reviewer) for person in involved(complaint)):
        raise ValidationError({"reviewer": gettext("That person had a part in the work.")})
    if not why_outside and (others := independent(complaint)):
        text = gettext("These had no part in the work, and could approve it: %(names)s. Say why none of them does.")
        raise ValidationError({"why_outside": text % {"names": ", ".join(map(str, others))}})
    complaint.outside_reviewer = reviewer
    complaint.save()
    _approve(user, complaint, "\n".join(filter(None, [f"{reviewer}: {comment}", why_outside])))


def _undecide(complaint: Complaint) -> None:
    complaint.outside_reviewer, complaint.closed_on = "", None
    complaint.save()


def _send_back(user: Actor, complaint: Complaint, comment: str) -> None:
    sign(user, complaint, Signature.Meaning.RETURNED, comment)
    tell_owner(user, complaint, _("the outcome is returned"), comment)


def _reply_obstacles(user: Actor, complaint: Complaint) -> Iterator[Obstacle]:
    if complaint.is_upheld and not any(action.is_planned for action in actions_of(complaint)):
        yield Obstacle(gettext("A justified complaint needs an action that is planned."))


def _reply(user: Actor, complaint: Complaint, text: str) -> None:
    complaint.replied_on = today()
    complaint.save()
    correspondence.outcome(user, complaint, text)
    if remark := complaint.remark:
        remark.answer, remark.answered_by_id = "\n\n".join(filter(None, [complaint.outcome, text])), user.pk
        remark.save()


def still_open(user: Actor, complaint: Complaint) -> Iterator[Obstacle]:
    for case in [*nonconformities_of(complaint), *actions_of(complaint)]:
        if not case.closed_on:
            yield Obstacle(gettext("%(number)s is still open.") % {"number": case}, case.get_absolute_url())
    yield from _reply_obstacles(user, complaint)


def _verify(user: Actor, complaint: Complaint, comment: str) -> None:
    complaint.effectiveness = comment
    complaint.save()


def _close(user: Actor, complaint: Complaint, text: str) -> None:
    finish(complaint)
    correspondence.closure(user, complaint, text)


def _report_progress(user: Actor, complaint: Complaint, text: str, reply_by: dt.date | None) -> None:
    if reply_by and reply_by != complaint.reply_by:
        complaint.reply_by = reply_by
        complaint.check_deadline("reply_by", today())
        complaint.save()
    correspondence.progress(user, complaint, text)


def _reopen(user: Actor, complaint: Complaint, reason: str) -> None:
    if complaint.replied_on:
        complaint.reply_by = today() + dt.timedelta(Laboratory.current().reply_days)
        correspondence.reopening(user, complaint)
    complaint.replied_on, complaint.effectiveness = None, ""
    _undecide(complaint)


def _add_note(user: Actor, complaint: Complaint, text: str) -> None:
    is_internal = not user.organisation_id
    store(Note(complaint=complaint, author_id=user.pk, text=text, is_internal=is_internal))
    tell_owner(user, complaint, _("a new note") if is_internal else _("the complainant has written"), text)


acknowledge = Step[Complaint](
    name="acknowledge",
    label=_("Acknowledge"),
    done=_("The acknowledgement is written."),
    explanation=_("The letter says when it was received, who handles it and by when we will answer."),
    roles=HANDLERS,
    transition="acknowledge",
    inputs={"text": text_input(_FOR_THEM, required=False)},
    effect=correspondence.acknowledgement,
    is_main=True,
)
confirm = Step[Complaint](
    name="confirm",
    label=_("It concerns our work"),
    done=_("The investigation has begun."),
    roles=HANDLERS,
    transition="confirm",
    effect=_confirm,
    is_main=True,
)
disclaim = Step[Complaint](
    name="disclaim",
    label=_("It does not concern our work"),
    done=_("The outcome awaits approval."),
    roles=HANDLERS,
    transition="disclaim",
    inputs={"outcome": text_input(_("Outcome, as the complainant will read it"))},
    effect=lambda user, complaint, outcome: _put_for_approval(user, complaint, Finding.NOT_OURS, outcome),
)
investigate = Step[Complaint](
    name="investigate",
    label=_("Gather the evidence"),
    done=_("The evidence is gathered."),
    roles=HANDLERS,
    offered=lambda complaint: bool(complaint.certificate_id) and complaint.state in Complaint.UNDECIDED,
    effect=gather,
)
propose = Step[Complaint](
    name="propose",
    label=_("Propose the outcome"),
    done=_("The outcome awaits approval."),
    explanation=_("Someone who had no part in the work approves it. Say nothing of other customers or participants."),
    roles=HANDLERS,
    transition="propose",
    obstacles=_proposal_obstacles,
    inputs={
        "finding": choice_input(_("Conclusion"), Finding.choices),
        "outcome": text_input(_("Outcome, as the complainant will read it")),
    },
    effect=_put_for_approval,
    is_main=True,
)
approve = Step[Complaint](
    name="approve",
    label=_("Approve the outcome"),
    done=_("The outcome is approved."),
    explanation=_("By signing, you also state that you had no part in the work."),
    roles=HANDLERS,
    transition="approve",
    obstacles=_approval_obstacles,
    inputs={"password": password_input()},
    effect=_approve,
    is_main=True,
)
approve_from_outside = Step[Complaint](
    name="outside-approval",
    label=_("Record an external approval"),
    done=_("The outcome is approved."),
    explanation=_("For when nobody here is independent of the work. Keep the written approval as an attachment."),
    roles=HANDLERS,
    transition="approve",
    inputs={
        "reviewer": forms.CharField(label=_("The reviewer's name and organisation"), max_length=200),
        "comment": text_input(_("When and how they approved it")),
        "why_outside": text_input(_("If someone here is independent, why they do not approve it"), required=False),
        "password": password_input(),
    },
    effect=_approve_from_outside,
)
send_back = Step[Complaint](
    name="return",
    label=_("Return for investigation"),
    done=_("It is back under investigation."),
    roles=HANDLERS,
    transition="send_back",
    inputs={"comment": text_input(_("What needs to change"))},
    effect=_send_back,
)
reply = Step[Complaint](
    name="reply",
    label=_("Send the outcome"),
    done=_("The letter is written."),
    explanation=_("The letter gives the approved outcome, and names any replacement certificate."),
    roles=HANDLERS,
    transition="reply",
    obstacles=_reply_obstacles,
    inputs={"text": text_input(_FOR_THEM, required=False)},
    effect=_reply,
    is_main=True,
)
verify = Step[Complaint](
    name="verify",
    label=_("Check the effectiveness"),
    done=_("The check is on record."),
    roles=HANDLERS,
    transition="verify",
    obstacles=still_open,
    inputs={"comment": text_input(_("Evidence of resolution"))},
    effect=_verify,
    is_main=True,
)
close = Step[Complaint](
    name="close",
    label=_("Close, with notice"),
    done=_("It is closed, and the notice is written."),
    roles=HANDLERS,
    transition="close",
    obstacles=still_open,
    inputs={"text": text_input(_FOR_THEM, required=False)},
    effect=_close,
    is_main=True,
)
report_progress = Step[Complaint](
    name="progress",
    label=_("Report progress"),
    done=_("The letter is written."),
    roles=HANDLERS,
    offered=lambda complaint: complaint.state in Complaint.UNANSWERED[1:],
    inputs={"text": text_input(_FOR_THEM), "reply_by": date_input(_("New date for our answer"), required=False)},
    effect=_report_progress,
)
reopen = Step[Complaint](
    name="reopen",
    label=_("Reopen"),
    done=_("It is back under investigation."),
    explanation=_("The outcome will need a new approval. A complainant who has had an answer is told."),
    roles=HANDLERS,
    transition="reopen",
    inputs={"reason": text_input(_("Reason"))},
    effect=_reopen,
)
add_note = Step[Complaint](
    name="note",
    label=_("Add an internal note"),
    done=_("Saved."),
    explanation=_("The complainant never sees it."),
    roles=MEMBERS,
    inputs={"text": text_input(_("Text"))},
    effect=_add_note,
)
add_message = Step[Complaint](
    name="message",
    label=_("Write to the laboratory"),
    done=_("It has been sent."),
    roles=OUTSIDERS,
    inputs={"text": text_input(_("Text"))},
    effect=_add_note,
)

STEPS = (
    add_note,
    add_message,
    report_progress,
    reopen,
    investigate,
    disclaim,
    send_back,
    approve_from_outside,
    acknowledge,
    confirm,
    propose,
    approve,
    reply,
    verify,
    close,
)
