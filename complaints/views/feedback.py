"""The survey in both portals, and its answers and trends for the staff."""

from collections.abc import Iterator
from typing import Unpack

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.urls import URLPattern, reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calibration.models import Certificate, Request
from complaints.models import Action, Complaint, Feedback
from complaints.models.feedback import RATINGS, Delivery, Rating
from complaints.services import feedback, survey
from complaints.services.satisfaction import Quarter, trends
from complaints.views.cases import arising_panel
from complaints.views.letters import list_tabs
from laboratory.models import Organisation, today
from proficiency.models import Participant, Round
from records.access import OUTSIDERS, STAFF, Actor, holds, require
from records.errors import refuse
from records.localisation import figure
from records.model_fields import field_of
from records.services.steps import Step
from ui import display
from ui.form_types import FormOptions, Posted
from ui.forms import RecordForm
from ui.pages import Column, Pages, actor, is_staff, query_id
from ui.plots import Band, Line, Mark, plot
from ui.views.submission import posted, submit

_TONES = {"noted": "quiet", "waiting": "warn", "followed_up": "good", "complaint": "busy", "void": "quiet"}
_KINDS: dict[str, type[Delivery]] = {"request": Request, "certificate": Certificate, "participant": Participant}


class FeedbackForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Feedback
        fields = list(feedback.ANSWERS)

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        for name in RATINGS:
            label, is_required = self.fields[name].label, self.fields[name].required
            choices = [*Rating.choices, *[("", gettext("No opinion"))] * (not is_required)]
            self.fields[name] = forms.TypedChoiceField(
                label=label,
                choices=choices,
                coerce=int,
                empty_value=None,
                required=is_required,
                widget=forms.RadioSelect,
            )


def _survey_url(delivery: Delivery) -> str:
    return f"{reverse('feedback-add')}?{delivery._meta.model_name}={delivery.pk}"


def _subject(delivery: Delivery) -> str:
    return str(delivery.round if isinstance(delivery, Participant) else delivery)


def _give(request: HttpRequest, pages: "FeedbackPages") -> HttpResponse:
    user = actor(request)
    require(user, Feedback.writers)
    name = next((name for name in _KINDS if query_id(request, name)), None)
    if name is None:
        raise Http404
    named = get_object_or_404(_KINDS[name].visible_to(user), pk=query_id(request, name))
    assert isinstance(named, Delivery)
    delivery = survey.whole_of(named)
    if request.method != "POST":
        if given := (survey.answers_on(delivery) & Feedback.visible_to(user)).first():
            messages.info(request, gettext("Feedback on this has already been given."))
            return redirect(given)
        refuse(feedback.obstacles_to(user, delivery))
    form = FeedbackForm(*posted(request), user=user, instance=Feedback())

    def save() -> str:
        saved = feedback.give_feedback(user, Feedback(), form.values() | {name: named})
        messages.success(request, gettext("Saved.") if is_staff(request) else gettext("Thank you for your feedback."))
        return saved.get_absolute_url()

    if is_staff(request):
        explanation = gettext("What %(name)s told us by other means.") % {"name": survey.recipient(delivery)}
    elif isinstance(delivery, Participant):
        explanation = gettext("Only staff who may know the participants read your answer. It has no effect on a score.")
    else:
        explanation = gettext("Only the first question needs an answer. No other organisation sees what you say.")
    context = {
        "title": gettext("Feedback on %(subject)s") % {"subject": _subject(delivery)},
        "explanation": explanation,
        "is_narrow": True,
        "crumb": (str(named), named.get_absolute_url()),
        "back": named.get_absolute_url(),
        "button": "" if is_staff(request) else gettext("Send"),
    }
    return submit(request, form, save, context)


def _decline(request: HttpRequest, pages: "FeedbackPages") -> HttpResponse:
    require(actor(request), OUTSIDERS)
    if request.method == "POST":
        survey.decline(actor(request))
    return redirect("/")


def _trend_panel(title: str, quarters: list[Quarter], group: str) -> str:
    own = [getattr(one, group) for one in quarters]
    points = [(at, float(one.overall)) for at, one in enumerate(own) if one.count]
    if not points:
        return ""
    labels = [display.field_label(field_of(Feedback, name)) for name in RATINGS]
    rows = [
        (
            quarter.name,
            one.count,
            one.poor,
            *(figure(mean) if (mean := getattr(one, name)) else "—" for name in RATINGS),
        )
        for quarter, one in zip(quarters, own, strict=True)
    ]
    drawn = plot(
        gettext("Quarter"),
        labels[0],
        marks=[Mark(*point) for point in points],
        lines=[Line(points)],
        band=Band([(-0.7, 4, 5), (len(own) - 0.3, 4, 5)], gettext("Good or very good")),
        names=[one.name for one in quarters],
    )
    table = display.table([gettext("Quarter"), gettext("Answers"), gettext("Poor answers"), *labels], rows, range(1, 7))
    return display.panel(title, display.joined(table, drawn))


def _trends(request: HttpRequest, pages: "FeedbackPages") -> HttpResponse:
    require(actor(request), STAFF)
    quarters = trends(Feedback.visible_to(actor(request)), today())
    groups = {"customers": gettext("Customers"), "participants": gettext("Participants")}
    context = {
        "title": gettext("Trends in feedback"),
        "crumb": (pages.title, pages.list_url()),
        "panels": list(filter(None, (_trend_panel(title, quarters, group) for group, title in groups.items()))),
        "empty": gettext("There is no feedback from the last two years."),
    }
    return render(request, "ui/page.html", context)


def _status(one: Feedback) -> str:
    return display.badge(one.get_state_display(), _TONES[one.state])


_SUBJECT, _STATUS = Column(_("Subject"), lambda one: one.subject), Column(_("Status"), _status, "state")


class FeedbackPages(Pages[Feedback]):
    model = Feedback
    path = "complaints/feedback"
    title = _("Feedback")
    how_to_start = _("Feedback is given on the page of a request, a certificate or a participant, after delivery.")
    columns = ("number", "given_on", "organisation", _SUBJECT, "overall", _STATUS)
    filters = {"overall": ["exact"], "state": ["exact"], "given_on": ["gte", "lte"]}
    related = ("organisation", "request", "certificate", "round")
    shows_process = False
    template = "ui/composed.html"
    steps = feedback.STEPS

    def records(self, user: Actor) -> QuerySet[Feedback]:
        return super().records(user).defer("certificate__content_data")

    def columns_for(self, user: Actor) -> list[Column]:
        return [one for one in super().columns_for(user) if holds(user, STAFF) or one is not _STATUS]

    def list_tabs(self) -> list[tuple[str, str, bool]]:
        return list_tabs(self.name)

    def list_actions(self, user: Actor) -> list[tuple[StrOrPromise, str]]:
        return [(gettext("Trends"), self.url("trends"))] if holds(user, STAFF) else []

    def heading(self, record: Feedback) -> str:
        return f"{record} · {record.subject}"

    def status(self, record: Feedback) -> str:
        return _status(record)

    def summary(self, record: Feedback, step: Step[Feedback]) -> str:
        return display.pairs(*display.facts(record, ["organisation", *RATINGS, "comment"]))

    def after_step(self, record: Feedback, step: Step[Feedback]) -> str:
        record.refresh_from_db(fields=["complaint"])
        return (record.complaint or record).get_absolute_url()

    def _panels(self, user: Actor, record: Feedback) -> Iterator[str]:
        about = (gettext("Subject"), display.link(record.delivery, record.subject))
        said = display.facts(record, [*RATINGS, "comment", *["wants_reply"] * record.wants_reply, "given_on"])
        who = display.facts(record, ["organisation", "is_from_portal"]) if holds(user, STAFF) else []
        shown = ["complaint"] if record.complaint and record.complaint.is_visible_to(user) else []
        author = (gettext("Entered by"), record.author.name)
        yield display.section(display.pairs(about, *said, author, *who, *display.facts(record, shown)))
        if holds(user, STAFF):
            names = ["due_on"] if record.state == Feedback.State.WAITING else ["follow_up", "followed_up_on"]
            facts = display.facts(record, names)
            yield display.panel(gettext("Follow-up"), display.pairs(*facts) if facts else "")
            yield arising_panel(user, record, *[Action] * (record.state != Feedback.State.VOID))

    def context(self, request: HttpRequest, record: Feedback) -> dict[str, object]:
        own: dict[str, object] = {"panels": list(self._panels(actor(request), record))}
        return own if is_staff(request) else own | {"status": ""}

    def more_urls(self) -> list[URLPattern]:
        return [
            self.route("new/", _give, "add"),
            self.route("decline/", _decline, "decline"),
            self.route("trends/", _trends, "trends"),
        ]


def invitation_panel(request: HttpRequest) -> str:
    """For the portal's first page."""
    if not (delivery := survey.invitation(actor(request))):
        return ""
    context = {"subject": _subject(delivery), "url": _survey_url(delivery)}
    return render_to_string("complaints/survey_invitation.html", context, request)


def feedback_action(request: HttpRequest, record: Delivery) -> list[tuple[StrOrPromise, str]]:
    if not holds(actor(request), Feedback.writers) or not survey.is_open_to(actor(request), survey.whole_of(record)):
        return []
    if is_staff(request) and isinstance(record, Certificate) and record.job.request_item_id:
        return []  # its request has the button
    return [(gettext("Record feedback") if is_staff(request) else gettext("Give feedback"), _survey_url(record))]


def feedback_panel(request: HttpRequest, record: Delivery | Round | Organisation | Complaint) -> str:
    pages, user = FeedbackPages(), actor(request)
    own = pages.records(user).filter(**{str(record._meta.model_name): record})[:20]
    first, *rest = pages.columns_for(user)
    rows = [(display.link(one), *(column.value(one) for column in rest)) for one in own]
    return display.panel(pages.title, display.table([one.label for one in (first, *rest)], rows)) if rows else ""
