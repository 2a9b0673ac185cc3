"""A participant's pages: its portal, which the coordinator sees too."""

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import URLPattern
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from laboratory.models import User
from laboratory.views.invitations import accounts_table
from proficiency.forms import EnrolmentForm, ParticipantForm, ResultsForm
from proficiency.models import Participant, Submission
from proficiency.models.round import ORGANISERS, runs
from proficiency.presentation.scores import tally
from proficiency.services import names, participants, remarks, reports, submissions
from proficiency.views import portal
from records.access import Actor, holds, require
from records.errors import refuse
from records.services.steps import Step
from ui import display
from ui.pages import Column, Pages, actor
from ui.views.submission import posted, submit


def _own(request: HttpRequest, pages: Pages[Participant], pk: int) -> tuple[Actor, Participant, dict[str, object]]:
    """The person, the record, and what each of its forms needs."""
    user, participant = actor(request), pages.get(request, pk)
    require(user, Participant.writers)
    participants.require_own(user, participant)
    back = participant.get_absolute_url()
    return user, participant, {"crumb": (str(participant), back), "back": back}


def _enrol(request: HttpRequest, pages: Pages[Participant], pk: int) -> HttpResponse:
    user, participant, context = _own(request, pages, pk)
    form = EnrolmentForm(*posted(request), user=user, instance=participant)

    def save() -> str:
        participants.enrol(user, participant, form.values(), version=form.cleaned_data["version"])
        messages.success(request, gettext("The enrolment is recorded."))
        return participant.get_absolute_url()

    protocol = participants.latest_protocol(participant)
    link = protocol and format_html('<a href="{}">{} {}</a>', protocol.url("pdf"), gettext("Protocol"), protocol)
    context |= {
        "title": gettext("Enrol") + f": {participant.round.title}",
        "summary": link,
        "button": gettext("Enrol"),
        "record": participant,
    }
    return submit(request, form, save, context)


def _results(request: HttpRequest, pages: Pages[Participant], pk: int) -> HttpResponse:
    user, participant, context = _own(request, pages, pk)
    if request.method != "POST":
        refuse(submissions.entry_obstacles(user, participant))
    draft = submissions.latest(participant) or Submission(participant=participant)
    form = ResultsForm(*posted(request), user=user, instance=draft)

    def save() -> str:
        submissions.save_results(user, participant, form.values(), version=form.cleaned_data["version"])
        messages.success(request, gettext("The draft is saved. Check it, and submit it."))
        return participant.get_absolute_url()

    context |= {
        "title": gettext("Results") + f": {participant.round.title}",
        "button": gettext("Save the draft"),
        "record": participant,
    }
    return submit(request, form, save, context)


def _outcome(participant: Participant) -> str:
    own = reports.own_scores(participant)
    return tally(own) if own else ""


_ROUND = Column(_("Round"), lambda one: str(one.round), "round__number")
_STATUS = Column(_("Status"), portal.participant_status, "state")


class ParticipantPages(Pages[Participant]):
    model = Participant
    path = "participants"
    can_add = False
    how_to_start = _("Invitations to intercomparisons appear here.")
    columns = (Column(_("Participant"), lambda one: one.name, "organisation__name"), _ROUND, "code", _STATUS)
    filters = {"state": ["exact"]}
    related = ("round", "organisation", "staff_member")
    shows_process = False
    template = "ui/composed.html"
    form = ParticipantForm
    save = staticmethod(participants.save_participant)
    steps = (participants.leave, participants.undertake, submissions.reopen, remarks.remark, submissions.submit)

    def records(self, user: Actor) -> QuerySet[Participant]:
        return super().records(user).exclude(pk__in=names.covered(user))

    def get(self, request: HttpRequest, pk: int) -> Participant:
        found = get_object_or_404(super().records(actor(request)), pk=pk)
        names.require_uncovered(actor(request), found)
        return found

    def title_for(self, user: Actor) -> StrOrPromise:
        return self.title if holds(user, ORGANISERS) else _("Intercomparisons")

    def columns_for(self, user: Actor) -> list[Column]:
        if holds(user, ORGANISERS):
            return super().columns_for(user)
        own = [Column(_("Title"), lambda one: one.round.title), Column(_("Code"), lambda one: one.code), _STATUS]
        return [
            _ROUND,
            *own,
            Column(_("Phase"), lambda one: one.round.get_state_display()),
            Column(_("Results"), _outcome),
        ]

    def way_back(self, user: Actor, record: Participant) -> tuple[str, str] | None:
        if runs(user, record.round):
            return str(record.round), record.round.url("participants")
        return super().way_back(user, record)

    def status(self, record: Participant) -> str:
        return portal.participant_status(record)

    def summary(self, record: Participant, step: Step[Participant]) -> str:
        if step is submissions.submit and (draft := submissions.latest(record)):
            sign = (gettext("Participants report"), record.round.get_quantity_display())
            return display.pairs(sign, *display.facts(draft, ["measured_on", "results"]))
        return record.name

    def context(self, request: HttpRequest, record: Participant) -> dict[str, object]:
        user = actor(request)
        own = portal.page(user, record)
        if record.organisation and runs(user, record.round):
            own["panels"].append(
                display.panel(
                    gettext("Portal accounts"),
                    accounts_table(request, User.visible_to(user).filter(pk__in=[one.pk for one in record.people])),
                )
            )
        if not participants.acts_for(user, record):
            return own | {"steps": [], "edit_url": ""}
        actions = [(gettext("Enrol"), record.url("enrol"))] * participants.may_enrol(record)
        actions += portal.handover_action(own["route"], record)
        if not any(submissions.entry_obstacles(user, record)):
            if submissions.latest(record):
                own["extra_actions"] = [(gettext("Change the draft"), record.url("results"))]
            else:
                actions.append((gettext("Enter the results"), record.url("results")))
        return own | {"own_actions": actions} | ({} if record.is_enrolled else {"edit_url": ""})

    def more_urls(self) -> list[URLPattern]:
        return [
            self.route("<int:pk>/enrol/", _enrol, "enrol"),
            self.route("<int:pk>/hand-over/", portal.hand_over, "hand-over"),
            self.route("<int:pk>/results/", _results, "results"),
        ]
