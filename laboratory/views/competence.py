"""Authorisations, and the competence matrix."""

import datetime as dt

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import URLPattern, reverse
from django.utils.html import format_html_join
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from laboratory.forms import AuthorisationForm, StaffForm
from laboratory.models import Act, Authorisation, User, today
from laboratory.services.authorisations import competence_matrix, others_who_can_authorise, save_authorisation
from laboratory.services.staff import TERMS, authorise_staff
from records.access import Actor, holds, require
from records.model_fields import field_of
from ui import display
from ui.pages import Column, Pages, actor, query_id
from ui.views.submission import posted, submit

_SOON = dt.timedelta(days=60)


def authorisation_standing(authorisation: Authorisation, day: dt.date) -> str:
    end = authorisation.valid_until
    if authorisation.valid_from > day:
        return display.badge(gettext("Not begun"), "quiet")
    if end and end < day:
        return display.badge(gettext("Ended"), "bad")
    if end:
        label = gettext("Until %(day)s") % {"day": display.text(end)}
        return display.badge(label, "warn" if end < day + _SOON else "good")
    return display.badge(gettext("In force"), "good")


def _status(authorisation: Authorisation, day: dt.date) -> str:
    own = authorisation.is_self_granted and display.badge(gettext("Self-authorised"), "warn")
    return display.joined(authorisation_standing(authorisation, day), own, separator=" ")


def _procedure(authorisation: Authorisation) -> str:
    return authorisation.procedure_code or gettext("Every procedure")


def competence_tabs(current: str) -> list[tuple[str, str, bool]]:
    labels = {
        "authorisation-matrix": gettext("Competence matrix"),
        "authorisation-practice": gettext("By procedure"),
        "authorisation-list": gettext("Authorisations"),
        "requirement-list": gettext("Requirements"),
        "training-list": gettext("Training"),
        "supervision-list": gettext("Supervised jobs"),
        "monitoring-list": gettext("Monitoring"),
        "undertaking-staff": gettext("Impartiality"),
    }
    return [(label, reverse(route), route == current) for route, label in labels.items()]


def matrix(request: HttpRequest, pages: Pages[Authorisation]) -> HttpResponse:
    user, day = actor(request), today()
    require(user, pages.readers)

    def cell(found: list[Authorisation]) -> str:
        parts = ((one.get_absolute_url(), one.procedure_code or gettext("All"), _status(one, day)) for one in found)
        return format_html_join("", '<div><a href="{}">{}</a> {}</div>', parts) or "—"

    rows = [(display.link(row.person), *map(cell, row.acts.values())) for row in competence_matrix(day)]
    context = {
        "title": pages.title,
        "tabs": competence_tabs("authorisation-matrix"),
        "actions": pages.list_actions(user),
        "main_action": pages.may_write(user) and (pages.add_label, pages.url("add")),
        "panels": [display.panel(display.text(day), display.table([gettext("Person"), *Act.labels], rows))],
    }
    return render(request, "ui/page.html", context)


def several(request: HttpRequest, pages: Pages[Authorisation]) -> HttpResponse:
    user = actor(request)
    require(user, Authorisation.writers)
    form = StaffForm(posted(request)[0], user=user)

    def save() -> str:
        given = form.cleaned_data
        terms = {name: given[name] for name in TERMS}
        authorise_staff(user, form.grants(), terms, alone_because=given.get("reason", ""))
        messages.success(request, gettext("Saved."))
        return pages.menu_url()

    context = {
        "crumb": (pages.title, pages.menu_url()),
        "title": gettext("People and authorisations"),
        "explanation": pages.how_to_start,
        "back": pages.menu_url(),
    }
    return submit(request, form, save, context)


class AuthorisationPages(Pages[Authorisation]):
    model = Authorisation
    path = "authorisations"
    title = _("Competence")
    add_label = _("Authorise someone")
    how_to_start = _("A role says which pages a person uses. An authorisation says what they are competent to do.")
    columns = ("person", "acts", Column(_("Procedure"), _procedure, "procedure_code"), "valid_from", "valid_until")
    related = ("person",)
    form = AuthorisationForm
    save = staticmethod(save_authorisation)
    facts = ("person", "acts", "procedure_code", "valid_from", "valid_until", "evidence", "granted_by")

    def initial(self, request: HttpRequest) -> dict[str, object]:
        return {"person": query_id(request, "person"), "acts": request.GET.getlist("acts"), "valid_from": today()}

    def context(self, request: HttpRequest, record: Authorisation) -> dict[str, object]:
        if not record.is_self_granted:
            return {}
        text = gettext("This person granted it to themselves. Nobody else in the laboratory can grant one.")
        if others_who_can_authorise(record.person_id):
            text = gettext("This person granted it to themselves. A colleague can grant one to take its place.")
        return {"panels": [display.paragraph(text, "note note-warn")]}

    def list_tabs(self) -> list[tuple[str, str, bool]]:
        return competence_tabs("authorisation-list")

    def list_actions(self, user: Actor) -> list[tuple[StrOrPromise, str]]:
        return [(_("Authorise several people"), self.url("several"))] if self.may_write(user) else []

    def menu_url(self) -> str:
        return self.url("matrix")

    def after_adding(self, record: Authorisation) -> str:
        return self.menu_url()

    def status(self, record: Authorisation) -> str:
        return _status(record, today())

    def more_urls(self) -> list[URLPattern]:
        return [self.route("matrix/", matrix, "matrix"), self.route("several/", several, "several")]


def authorisations_panel(request: HttpRequest, person: User) -> str:
    if person.organisation_id:
        return ""
    acts = field_of(Authorisation, "acts")
    day = today()
    rows = [
        (display.link(one, display.field_text(acts, one.acts)), _procedure(one), one.valid_from, _status(one, day))
        for one in person.authorisations.all()
    ]
    add = (AuthorisationPages.add_label, f"{reverse('authorisation-add')}?person={person.pk}")
    return display.panel(
        gettext("Authorisations"),
        display.table([gettext("Authorised to"), gettext("Procedure"), gettext("Valid from"), gettext("Status")], rows),
        gettext("This person has no authorisation."),
        *[add] * holds(actor(request), Authorisation.writers),
    )
