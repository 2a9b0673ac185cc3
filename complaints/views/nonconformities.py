"""Nonconforming work, and its holds."""

from collections.abc import Iterator

from django import forms
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from complaints.forms import HoldForm, NonconformityForm
from complaints.models import HANDLERS, Action, Hold, Impact, Nonconformity, Risk
from complaints.presentation.cases import cases_table
from complaints.services import holds, nonconformities
from complaints.views.cases import STATUS, SourcedPages, arising_panel
from complaints.views.letters import delivery
from instruments.models import Instrument
from records import access
from records.access import MANAGERS, Actor
from records.services.steps import Step
from ui import display
from ui.pages import FormPages, actor, is_staff, query_id


def case_in_query(request: HttpRequest) -> Nonconformity:
    return get_object_or_404(Nonconformity.visible_to(actor(request)), pk=query_id(request, "nonconformity"))


def _holds_table(user: Actor, case: Nonconformity) -> str:
    def row(hold: Hold) -> list[object]:
        state = display.badge(gettext("In force"), "bad")
        buttons = [
            user.pk == hold.releaser_id and display.button(holds.lift.label, hold.url("lift"), hold),
            access.holds(user, MANAGERS) and display.button(gettext("Edit"), hold.url("edit"), hold),
        ]
        if hold.lifted_on:
            state, buttons = display.badge(f"{gettext('Hold lifted')} · {display.text(hold.lifted_on)}", "good"), []
        return [hold, hold.created_at, hold.releaser, state, display.joined(*buttons, separator=" ")]

    headings = [gettext("Hold"), gettext("Since"), gettext("Who may lift it"), gettext("Status"), ""]
    return display.table(headings, map(row, case.holds.all() & Hold.visible_to(user)))


def _impacts_table(user: Actor, case: Nonconformity) -> str:
    def row(impact: Impact) -> list[object]:
        counts = [len(impact.affected), sum(one.is_significant for one in impact.affected)]
        period = f"{display.text(impact.since)} – {display.text(impact.until)}"
        return [display.link(impact), period, impact.get_course_display(), *(counts if impact.is_ready else ["", ""])]

    headings = [_("Analysis"), _("Period"), _("Course of the error"), _("Certificates"), _("Significantly affected")]
    return display.table(headings, map(row, case.impacts.all() & Impact.visible_to(user)), (3, 4))


class NonconformityPages(SourcedPages[Nonconformity]):
    model = Nonconformity
    path = "nonconformities"
    title = _("Nonconforming work")
    add_label = _("Open nonconforming work")
    how_to_start = _(
        "It opens by itself when a standard misses its limits, a calibration behind issued certificates changes, "
        "or one of our own scores is unsatisfactory."
    )
    columns = ("number", "title", "instrument", "owner", "due_on", STATUS)
    related = ("owner", "instrument")
    facts = (
        "description",
        "instrument",
        "owner",
        "due_on",
        "significance",
        "decision",
        "may_recur",
        "who_was_told",
        "closed_on",
    )
    form = NonconformityForm
    steps = nonconformities.STEPS

    def shape_step_form(self, form: forms.Form, record: Nonconformity, step: Step[Nonconformity]) -> None:
        form.initial = {**{name: getattr(record, name, None) for name in step.inputs}, **form.initial}

    def panels(self, user: Actor, record: Nonconformity) -> Iterator[str]:
        def part(title: str, table: str, empty: str, label: StrOrPromise, route: str) -> str:
            if record.closed_on or not access.holds(user, HANDLERS):
                return display.panel(title, table)
            return display.panel(title, table, empty, (label, f"{reverse(route)}?nonconformity={record.pk}"))

        yield self.particulars(user, record)
        empty = gettext("A hold blocks jobs until the person named lifts it.")
        yield part(gettext("Holds"), _holds_table(user, record), empty, HoldPages.add_label, "hold-add")
        empty = gettext("If a standard was out, compute its certificates again without the error.")
        yield part(gettext("Impact"), _impacts_table(user, record), empty, gettext("Analyse the impact"), "impact-add")
        letters = [(display.link(one), one.written_on, one.organisation, delivery(one)) for one in record.letters.all()]
        yield display.panel(gettext("Letters"), display.table([_("Number"), _("Date"), _("Customer"), ""], letters))
        yield arising_panel(user, record, *(() if record.closed_on else (Action, Risk)))


class HoldPages(FormPages[Hold]):
    model = Hold
    path = "holds"
    add_label = _("Place a hold")
    form = HoldForm
    save = staticmethod(holds.save_hold)
    steps = (holds.lift,)

    def new(self, request: HttpRequest) -> Hold:
        case = case_in_query(request)
        return Hold(nonconformity=case, instrument=case.instrument, releaser=case.owner)

    def form_for(self, user: Actor, record: Hold) -> type[HoldForm]:
        access.require(user, MANAGERS if record.pk else HANDLERS)
        return HoldForm

    def parent(self, record: Hold) -> Nonconformity:
        return record.nonconformity


def instrument_panel(request: HttpRequest, instrument: Instrument) -> str:
    if instrument.owner_id or not is_staff(request):
        return ""
    own = (instrument.nonconformities.all() & Nonconformity.visible_to(actor(request))).select_related("owner")
    stops = map(holds.obstacle, holds.in_force().filter(instrument=instrument))
    notes = format_html_join(
        "", '<p class="note note-bad"><a href="{}">{}</a></p>', ((one.url, one.text) for one in stops)
    )
    return display.panel(NonconformityPages.title, display.joined(notes, cases_table(own[:20])))
