"""A round's pages, for those who run it."""

from collections.abc import Callable, Iterator

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.urls import URLPattern
from django.utils.translation import gettext, pgettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from instruments.models import Instrument
from laboratory.models import Laboratory, User, today
from laboratory.views.invitations import accounts_table
from metrology.measurands import HUMIDITY
from metrology.rounding import round_to_place
from proficiency.content import line_of
from proficiency.forms import InvitationForm, RoundForm
from proficiency.models import Round, RoundDocument
from proficiency.models.round import COORDINATORS, LIMITS_FOR_HUMIDITY, ORGANISERS
from proficiency.models.standard import travelling_kinds
from proficiency.route import Route
from proficiency.services import invitations, names, reports, rounds, schedule, signing
from proficiency.services.evaluation import Standing
from proficiency.views import loops, tabs
from proficiency.views.portal import hand_over
from records.access import Actor, holds, require
from records.localisation import as_typed
from records.services.steps import Step
from ui import display
from ui.forms import given_table, table_fields
from ui.pages import Column, Pages, actor
from ui.views.editing import search_options
from ui.views.files import own_pdf
from ui.views.lists import csv_response
from ui.views.records import tab_with_steps
from ui.views.submission import posted, submit

State, Kind = Round.State, RoundDocument.Kind

_TABS: dict[str, tuple[StrOrPromise, Callable[[Actor, Round], tabs.Context]]] = {
    "plan": (_("Plan"), tabs.plan),
    "standard": (_("Standard"), tabs.standard),
    "participants": (_("Participants"), tabs.participants),
    "circulation": (_("Circulation"), tabs.travel),
    "scores": (_("Scores"), tabs.scoring),
}
# Where the work of each phase is done.
_TAB_OF = {
    State.STANDARD: "standard",
    State.ENROLMENT: "participants",
    State.SCHEDULE: "circulation",
    State.CIRCULATION: "circulation",
    State.COLLECTION: "participants",
    State.STABILITY: "standard",
    State.SCORING: "scores",
}
PREVIEWS = [kind.value for kind in Kind if kind != Kind.OWN]


def round_status(round: Round) -> str:
    if round.cancelled_on:
        return display.badge(pgettext("round or request", "Cancelled"), "quiet")
    return display.badge(round.get_state_display(), "good" if round.state in (State.FINAL, State.CLOSED) else "busy")


def _with_main_step(round: Round, own: tabs.Context) -> tabs.Context:
    """The circulation's end is offered only when it is near, or its obstacles would fill every page for months."""
    main = [step for step in rounds.STEPS if step.is_main]
    if round.state == State.CIRCULATION and Route(round).pending:
        main.remove(rounds.end_circulation)
    return own | {"steps": [*own["steps"], *main]}


def _score_rows(round: Round) -> Iterator[list[str]]:
    yield ["lab", "point", "date", round.quantity, "U", "k", "assigned", "assigned_U", "En", "zeta", "z", "U_for_En"]
    scores = Standing(round).scores
    for row in scores.rows if scores else ():
        line, result = line_of(row), row.result
        unrounded = (
            None if x is None else round_to_place(x, -6) for x in (row.assigned, row.assigned_U, row.En, row.zeta)
        )
        figures = (result.value, line.U, line.k, *unrounded, line.z, line.U_for_En)
        yield [
            line.lab,
            as_typed(line.point),
            str(result.day),
            *("" if x is None else as_typed(f"{x:f}") for x in figures),
        ]


def _tab(request: HttpRequest, pages: Pages[Round], pk: int, name: str) -> HttpResponseBase:
    round = pages.get(request, pk)
    if name == "scores" and request.GET.get("export") == "csv":
        return csv_response(f"{round}.csv", list(_score_rows(round)))
    own = _TABS[name][1](actor(request), round)
    if name == "participants" and not settings.EMAIL_HOST:
        theirs = User.visible_to(actor(request)).filter(organisation__in=round.participants.values("organisation"))
        invited = theirs.filter(password__startswith=UNUSABLE_PASSWORD_PREFIX, is_active=True)
        own["panels"].append(display.panel(gettext("Invitations to send"), accounts_table(request, invited)))
    return tab_with_steps(request, pages, round, name, _with_main_step(round, own))


def preview_response(round: Round, kind: str) -> HttpResponse:
    if kind not in PREVIEWS:
        raise Http404
    return own_pdf(f"{round}-{kind}.pdf", reports.preview(round, Kind(kind)), inline=True)


def _preview(request: HttpRequest, pages: Pages[Round], pk: int) -> HttpResponse:
    return preview_response(pages.get(request, pk), request.GET.get("kind", Kind.PROTOCOL))


def _invite(request: HttpRequest, pages: Pages[Round], pk: int, from_list: bool) -> HttpResponse:
    user, round = actor(request), pages.get(request, pk)
    require(user, COORDINATORS)
    form = forms.Form(*posted(request)) if from_list else InvitationForm(*posted(request), user=user)
    form.fields.update(table_fields() if from_list else {})
    if options := search_options(request, form):
        return options

    def save() -> str:
        values = dict(form.cleaned_data)
        if from_list:
            table = given_table(values)
            assert table
            invited = invitations.invite_list(user, round, table)
        else:
            invited = [invitations.invite(user, round, **values)]
        messages.success(request, gettext("Invited: %(count)s.") % {"count": len(invited)})
        if not settings.EMAIL_HOST:
            messages.warning(request, gettext("No mail server is set up. The links are below, for you to send."))
        return round.url("participants")

    context = {
        "title": gettext("Invite from a spreadsheet") if from_list else gettext("Invite a participant"),
        "explanation": from_list
        and gettext(
            "Give the columns “laboratory” and “email”, and optionally “contact”, “address” and “language”. "
            "A name that is already on record is taken to be that organisation."
        ),
        "crumb": (str(round), round.url("participants")),
        "back": round.url("participants"),
        "button": gettext("Invite"),
    }
    return submit(request, form, save, context)


class RoundPages(Pages[Round]):
    model = Round
    path = "rounds"
    readers = ORGANISERS
    add_label = _("Plan a round")
    how_to_start = _("A coordinator plans a round, in which one thermometer travels to each participating laboratory.")
    columns = ("number", "title", "coordinator", "starts_on", Column(_("Phase"), round_status, "state"))
    filters = {"state": ["exact"]}
    related = ("coordinator",)
    template = "ui/composed.html"
    form = RoundForm
    save = staticmethod(rounds.save_round)
    steps = rounds.STEPS
    queries = signing.QUERIES

    def new(self, request: HttpRequest) -> Round:
        return Round(air_celsius="23", **LIMITS_FOR_HUMIDITY) if "humidity" in request.GET else Round()

    def list_actions(self, user: Actor) -> list[tuple[StrOrPromise, str]]:
        has_one = (
            self.may_write(user) and Instrument.objects.filter(owner=None, kind__in=travelling_kinds(HUMIDITY)).exists()
        )
        return [(_("Plan one with a hygrometer"), f"{self.url('add')}?humidity")] * has_one

    def records(self, user: Actor) -> QuerySet[Round]:
        return super().records(user) if holds(user, ORGANISERS) else Round.objects.none()

    def initial(self, request: HttpRequest) -> dict[str, object]:
        return {"coordinator": actor(request).pk, "language": Laboratory.current().language}

    def after_adding(self, record: Round) -> str:
        return record.url("plan")

    def after_step(self, record: Round, step: Step[Round]) -> str:
        state = Round.objects.get(pk=record.pk).state
        return record.url(
            "scores" if step in (rounds.evaluate, rounds.write, names.uncover) else _TAB_OF.get(state, "detail")
        )

    def status(self, record: Round) -> str:
        return round_status(record)

    def context(self, request: HttpRequest, record: Round) -> dict[str, object]:
        return _with_main_step(record, tabs.overview(actor(request), record))

    def summary(self, record: Round, step: Step[Round]) -> str:
        warnings = []
        if step is rounds.close_results and (missing := rounds.missing_results(record)):
            warnings.append(
                gettext("There are no results from: %(names)s.") % {"names": ", ".join(one.name for one in missing)}
            )
        if step is rounds.approve and record.starts_on < today():
            warnings.append(gettext("The plan's first day has passed. The schedule will begin on the day it is made."))
        is_publishing = step in (rounds.publish_draft, rounds.publish_final, rounds.amend)
        if is_publishing or step is rounds.close_results:
            warnings += [text for _tone, text in tabs.unsent_notes(record)]
        if is_publishing and (words := reports.telling_words(Standing(record))):
            text = gettext(
                "The report's text has words from participants' names: %(words)s. Check that they give nobody away."
            )
            warnings.append(text % {"words": ", ".join(words)})
        return display.joined(
            display.paragraph(record.title, "m-0"),
            *(display.paragraph(text, "note note-warn mt-2 mb-0") for text in warnings),
        )

    def shape_step_form(self, form: forms.Form, record: Round, step: Step[Round]) -> None:
        if step is rounds.write:
            form.initial = {**form.initial, "comments": record.comments, "recommendations": record.recommendations}
        elif step is rounds.close_results and not rounds.missing_results(record):
            del form.fields["reason"]
        elif step is names.uncover:
            everyone = list(record.participants.select_related("organisation", "staff_member"))
            choices: list[tuple[str, str | list[tuple[str, str]]]] = [
                ("", "—"),
                (gettext("Code"), [(one.code, one.code) for one in everyone]),
                (gettext("Name"), sorted((one.name, one.name) for one in everyone)),
            ]
            form.fields["participant"].widget = forms.Select(choices=choices)
        elif step is rounds.replan:
            form.fields["first_day"].initial = schedule.earliest_day(Route(record))

    def more_tabs(self, record: Round) -> list[tuple[str, StrOrPromise]]:
        return [(name, label) for name, (label, _content) in _TABS.items()]

    def more_urls(self) -> list[URLPattern]:
        return [
            *(self.route(f"<int:pk>/{name}/", _tab, name, name=name) for name in _TABS),
            self.route("<int:pk>/preview.pdf", _preview, "preview"),
            self.route("<int:pk>/invite/", _invite, "invite", from_list=False),
            self.route("<int:pk>/invite-list/", _invite, "invite-list", from_list=True),
            self.route("<int:pk>/order/", loops.set_order, "order"),
            self.route("<int:pk>/judge-loops/", loops.judge_all, "judge-loops"),
            self.route("<int:pk>/hand-over/", hand_over, "hand-over"),
        ]
