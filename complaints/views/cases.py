"""What the pages of all cases share."""

from collections.abc import Iterator
from typing import TypeVar
from urllib.parse import urlencode

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from complaints.models import Action, Case, Complaint, Nonconformity, Risk, Sourced
from complaints.presentation.cases import cases_table, signatures, status
from complaints.services.cases import may_amend, require_to_amend, save_case
from records.access import STAFF, Actor, holds
from records.models import Record
from ui import display
from ui.forms import RecordForm
from ui.pages import Column, Pages, actor, query_id

C = TypeVar("C", bound=Case)
S = TypeVar("S", bound=Sourced)

STATUS = Column(_("Status"), status, "state")
OPENERS: dict[type[Sourced], StrOrPromise] = {
    Nonconformity: _("Open nonconforming work"),
    Action: _("Add an action"),
    Risk: _("Add a risk"),
}


def opening_url(model_name: str, source: Record, **values: object) -> str:
    given = {"source_type": source._meta.label_lower, "source_id": source.pk, **values}
    return f"{reverse(f'{model_name}-add')}?{urlencode({name: value for name, value in given.items() if value})}"


def arising(user: Actor, source: Record) -> list[Sourced]:
    """Also what arose from its nonconforming work."""
    sources = [source, *Nonconformity.arising_from(source)]
    found = (model.arising_from(*sources) & model.visible_to(user) for model in OPENERS)
    return [case for cases in found for case in cases.select_related("owner").order_by("pk")]


def arising_panel(user: Actor, source: Record, *models: type[Nonconformity | Action | Risk]) -> str:
    """With buttons that open those kinds of case."""
    buttons = [
        (OPENERS[model], opening_url(str(model._meta.model_name), source))
        for model in models
        if holds(user, model.writers)
    ]
    empty = gettext("Nothing yet.") if buttons else ""
    return display.panel(gettext("Resulting cases"), cases_table(arising(user, source)), empty, *buttons)


def arising_from_record(request: HttpRequest, record: Record) -> str:
    """On the page of a lower app's record."""
    return arising_panel(actor(request), record) if holds(actor(request), STAFF) else ""


class CasePages(Pages[C]):
    template = "ui/composed.html"
    filters: dict[str, list[str]] = {"state": ["exact"]}
    related: tuple[str, ...] = ("owner",)

    def heading(self, record: C) -> str:
        return f"{record} · {record.title}"

    def status(self, record: C) -> str:
        return status(record)

    def form_for(self, user: Actor, record: C) -> type[RecordForm] | None:
        require_to_amend(user, record)
        return self.form

    def initial(self, request: HttpRequest) -> dict[str, object]:
        return {name: request.GET[name] for name in ("title", "description", "kind") if name in request.GET}

    def particulars(self, user: Actor, record: C, *first: tuple[StrOrPromise, object]) -> str:
        return display.section(display.pairs(*first, *display.facts(record, tuple(display.field_names(self.facts)))))

    def panels(self, user: Actor, record: C) -> Iterator[str]:
        yield self.particulars(user, record)

    def context(self, request: HttpRequest, record: C) -> dict[str, object]:
        user = actor(request)
        panels = [*self.panels(user, record), signatures(record) if holds(user, STAFF) else ""]
        return {"panels": panels} | ({} if may_amend(user, record) else {"edit_url": ""})


class SourcedPages(CasePages[S]):
    save = staticmethod(save_case)

    def new(self, request: HttpRequest) -> S:
        return self.model()

    def initial(self, request: HttpRequest) -> dict[str, object]:
        """Nothing known is typed twice: the source gives its analysis and, unless it is a complaint, its words."""
        asked = self.model(source_type=request.GET.get("source_type", ""), source_id=query_id(request, "source_id"))
        found: dict[str, object] = {}
        if source := asked.source_for(actor(request)):
            inherited = ("title", "description", "whys", "branches", "root_cause", "instrument")
            found = {name: getattr(source, name) for name in inherited if hasattr(source, name)}
            if isinstance(source, Complaint):  # a case has readers who may not see the complaint
                found |= dict.fromkeys(["title", "description"], gettext("Arises from %(number)s") % {"number": source})
            found |= {"source_type": asked.source_type, "source_id": asked.source_id}
        if instrument := query_id(request, "instrument"):
            found["instrument"] = instrument
        return found | super().initial(request)

    def particulars(self, user: Actor, record: S, *first: tuple[StrOrPromise, object]) -> str:
        source = record.source_for(user)
        return super().particulars(user, record, (gettext("Arises from"), source and display.link(source)), *first)
