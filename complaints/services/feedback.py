"""Taking feedback, and following up what is poor."""

import datetime as dt
from collections.abc import Iterator

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils import translation
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models import Certificate
from complaints.models import HANDLERS, Complaint, Feedback
from complaints.models.feedback import DELIVERIES, RATINGS, Delivery, Rating
from complaints.services import survey
from complaints.services.intake import save_complaint
from laboratory.models import Laboratory, User, people_with, today
from records.access import MANAGERS, STAFF, Actor, Role, holds
from records.errors import Obstacle, Refused
from records.model_fields import field_of
from records.services.editing import Values, assign, editing, store
from records.services.notices import notify, settle
from records.services.numbers import next_number
from records.services.steps import Step, text_input

ANSWERS = (*RATINGS, "comment", "wants_reply")


def _topic(feedback: Feedback) -> str:
    return f"feedback-{feedback.pk}"


def _ratings(feedback: Feedback) -> str:
    given = ((capfirst(field_of(Feedback, name).verbose_name), getattr(feedback, name)) for name in RATINGS)
    return "\n".join(f"{label}: {Rating(value).label}" for label, value in given if value)


def _in_charge(feedback: Feedback) -> list[User]:
    """The quality managers who may read it, or else whoever comes nearest."""
    for roles in (frozenset({Role.QUALITY}), MANAGERS, HANDLERS):
        if found := [one for one in people_with(roles) if Feedback.visible_to(one).filter(pk=feedback.pk).exists()]:
            return found
    return []


def _tell(feedback: Feedback) -> None:
    """It may go by e-mail, so it names nobody and quotes nothing."""

    def compose() -> tuple[str, str]:
        what = gettext("poor feedback") if feedback.is_poor else gettext("feedback that asks for a reply")
        return f"{feedback}: {what}", _ratings(feedback)

    notify(_in_charge(feedback), compose, feedback.get_absolute_url(), _topic(feedback))


def _delivery(user: Actor, values: Values) -> Delivery:
    named: list[Delivery] = [values[name] for name in DELIVERIES if values.get(name)]
    current = type(named[0]).visible_to(user).filter(pk=named[0].pk).first() if len(named) == 1 else None
    if current is None:
        raise ValidationError(gettext("Name one request, certificate or participant that the feedback is about."))
    return survey.whole_of(current)


def obstacles_to(user: Actor, delivery: Delivery) -> Iterator[Obstacle]:
    if not survey.delivered_on(delivery):
        yield Obstacle(gettext("Feedback can be given once the work or the final report is delivered to a customer."))
    elif not survey.is_open_to(user, delivery):
        yield Obstacle(gettext("Feedback on this has already been given."))


def give_feedback(
    user: Actor, record: Feedback, values: Values, *, version: int | None = None, reason: str = ""
) -> Feedback:
    """`values` are the `ANSWERS`, and one of the `DELIVERIES`. The staff note down what they were told."""
    with editing(user, record, version, reason) as feedback:
        delivery = _delivery(user, values)
        if obstacle := next(obstacles_to(user, delivery), None):
            raise Refused(obstacle)
        assign(feedback, {name: value for name, value in values.items() if name in ANSWERS})
        assign(feedback, {str(delivery._meta.model_name): delivery})
        organisation = survey.recipient(delivery)
        assert organisation
        feedback.organisation, feedback.round_id = organisation, getattr(delivery, "round_id", None)
        feedback.author_id, feedback.is_from_portal, feedback.given_on = user.pk, not holds(user, STAFF), today()
        feedback.number = next_number("feedback", "FB", today())
        feedback.clean_fields()
        if feedback.is_poor or feedback.wants_reply:
            feedback.state = Feedback.State.WAITING
            feedback.due_on = today() + dt.timedelta(Laboratory.current().acknowledge_days)
        store(feedback)
        if feedback.due_on:
            _tell(feedback)
        return feedback


def waiting(user: Actor) -> QuerySet[Feedback]:
    return Feedback.visible_to(user).filter(state=Feedback.State.WAITING)


def due_in_feedback(user: Actor, today: dt.date) -> Iterator[tuple[dt.date, str, str]]:
    """Day, what and address, for the daily reminder."""
    for one in waiting(user) if holds(user, HANDLERS) else ():
        if user in _in_charge(one):
            yield one.due_on or today, gettext("Follow up feedback %(number)s") % {"number": one}, one.url("detail")


def _settle(feedback: Feedback) -> None:
    feedback.followed_up_on = feedback.followed_up_on or today()
    feedback.save()
    settle(_topic(feedback))


def _follow_up(user: Actor, feedback: Feedback, text: str) -> None:
    feedback.follow_up = text
    _settle(feedback)


def _sole_certificate(user: Actor, feedback: Feedback) -> Certificate | None:
    """Of several, whoever handles the complaint chooses."""
    own = Certificate.visible_to(user).filter(customer=feedback.organisation, issued_on__lte=feedback.given_on)
    if not feedback.request:
        return feedback.certificate
    found = list(own.filter(job__request_item__request=feedback.request, replaced_by=None, is_misaddressed=False)[:2])
    return found[0] if len(found) == 1 else None


def _complain(user: Actor, feedback: Feedback, title: str) -> None:
    """Its deadlines run from the day on which we were told."""
    language = feedback.author.preferred_language if feedback.is_from_portal else feedback.organisation.language
    with translation.override(language):
        heading = gettext("From the feedback %(number)s on %(subject)s.") % {
            "number": feedback,
            "subject": feedback.subject,
        }
        description = "\n\n".join(filter(None, [heading, _ratings(feedback), feedback.comment]))
    values = {
        "title": title,
        "description": description,
        "received_on": feedback.given_on,
        "organisation": feedback.organisation,
        "contact_name": feedback.author.name if feedback.is_from_portal else "",
        "language": language,
        "certificate": _sole_certificate(user, feedback),
        "round": feedback.round,
    }
    feedback.complaint = save_complaint(user, Complaint(), values)
    _settle(feedback)


follow_up = Step[Feedback](
    name="follow-up",
    label=_("Record the follow-up"),
    done=_("The follow-up is recorded."),
    explanation=_("Only the staff read this."),
    roles=HANDLERS,
    transition="follow",
    inputs={"text": text_input(_("What was done"))},
    effect=_follow_up,
)
complain = Step[Feedback](
    name="complain",
    label=_("Treat as a complaint"),
    done=_("The complaint is lodged."),
    explanation=_(
        "The complaint quotes the ratings and the comment, and the complainant can read it. Its deadlines run from the "
        "date of the feedback."
    ),
    roles=HANDLERS,
    transition="escalate",
    offered=lambda feedback: feedback.is_poor or bool(feedback.comment),
    inputs={"title": forms.CharField(label=_("Subject"), max_length=200)},
    effect=_complain,
)
void = Step[Feedback](
    name="void",
    label=_("Entered by mistake"),
    done=_("It no longer counts."),
    roles=HANDLERS,
    transition="void",
    offered=lambda feedback: not feedback.is_from_portal,
    inputs={"reason": text_input(_("Reason"))},
    effect=lambda user, feedback, reason: settle(_topic(feedback)),
)
STEPS = (void, complain, follow_up)
