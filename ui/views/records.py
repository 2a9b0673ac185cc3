"""A record's page and its tabs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from records.access import MEMBERS, STAFF, Actor, holds, require, role_needed
from records.errors import Obstacle
from records.history import as_of, entries_of, events
from records.models import Attachment
from records.services.editing import R
from records.services.files import attach
from records.services.steps import Step
from records.states import process_of
from ui.base_pages import BasePages, extra_actions, extra_panels
from ui.diagrams import process_diagram
from ui.forms import AttachmentForm, DayForm
from ui.requests import actor
from ui.views.submission import posted, submit


@dataclass(frozen=True)
class Offer(Generic[R]):
    step: Step[R]
    url: str
    obstacles: list[Obstacle]


def _offers(user: Actor, pages: BasePages[R], record: R, steps: Sequence[Step[R]]) -> list[Offer[R]]:
    """The main step shows even when it is someone else's, so that the page says what the record waits for."""
    offers = []
    for step in steps:
        if step.applies_to(record) and ((step.is_main and holds(user, STAFF)) or holds(user, step.roles)):
            allowed = holds(user, step.roles)
            obstacles = step.all_obstacles(user, record) if allowed else [Obstacle(role_needed(step.roles))]
            offers.append(Offer(step, pages.url(step.name, record.pk), obstacles))
    return offers


def frame(request: HttpRequest, pages: BasePages[R], record: R, tab: str) -> dict[str, object]:
    """What ui/record.html needs."""
    user = actor(request)
    tabs = []
    if holds(user, STAFF):
        count = Attachment.of(record).count()
        files = f"{_('Attachments')} ({count})" if count else _("Attachments")
        labels = {
            "detail": _("Overview"),
            **dict(pages.more_tabs(record)),
            "history": _("History"),
            "attachments": files,
        }
        tabs = [(label, pages.url(page, record.pk), page == tab) for page, label in labels.items()]
    may_edit = pages.form and pages.may_write(user) and not record.frozen()
    return {
        "pages": pages,
        "record": record,
        "crumb": pages.way_back(user, record),
        "title": pages.heading(record),
        "status": pages.status(record),
        "tabs": tabs,
        "is_staff": bool(tabs),
        "is_member": holds(user, MEMBERS),
        "may_write": pages.may_write(user),
        "edit_url": may_edit and pages.url("edit", record.pk),
    }


def tab_with_steps(request: HttpRequest, pages: BasePages[R], record: R, tab: str, own: dict[str, Any]) -> HttpResponse:
    """Another tab that offers steps, as the overview does. `own` has them, its panels, and perhaps `has_queries`."""
    offers = _offers(actor(request), pages, record, own["steps"])
    shown = _with_queries(actor(request), pages, record, offers) if own.get("has_queries") else {"offers": offers}
    return render(request, pages.template, frame(request, pages, record, tab) | shown | own)


def _with_queries(user: Actor, pages: BasePages[R], record: R, offers: list[Offer[R]]) -> dict[str, object]:
    """The queries have a panel of their own, so an action that waits for them says only that."""
    if not (pages.queries and holds(user, STAFF) and (found := pages.queries.of(record))):
        return {"offers": offers}
    listed, waiting = set(pages.queries.obstacles(record, found)), Obstacle(_("See the open queries below."))
    return {
        "offers": [
            replace(offer, obstacles=list(dict.fromkeys(waiting if one in listed else one for one in offer.obstacles)))
            for offer in offers
        ],
        "queries": found,
        "has_open_queries": bool(listed),
        "answers_url": holds(user, pages.queries.roles)
        and pages.queries.takes_answers(record)
        and any(query.is_answerable for query in found)
        and pages.url("queries", record.pk),
    }


def detail(request: HttpRequest, pages: BasePages[R], pk: int) -> HttpResponse:
    record = pages.get(request, pk)
    process = process_of(record) if pages.shows_process else None
    own: dict[str, Any] = pages.context(request, record)
    offers = _offers(actor(request), pages, record, own.get("steps", pages.steps))
    context = frame(request, pages, record, "detail") | {
        **_with_queries(actor(request), pages, record, offers),
        "diagram": process and process_diagram(process),
        "extra_actions": [one for actions in extra_actions[pages.model] for one in actions(request, record)],
        "extra_panels": [panel(request, record) for panel in extra_panels[pages.model]],
    }
    return render(request, pages.template, context | own)


def history(request: HttpRequest, pages: BasePages[R], pk: int) -> HttpResponse:
    record = pages.get(request, pk)
    require(actor(request), STAFF)
    asked = DayForm(request.GET)
    day = asked.cleaned_data["on"] if asked.is_valid() else None
    listed: Any = as_of(record, day, actor(request)) if day else entries_of(record, actor(request))
    page = Paginator(listed, 30).get_page(request.GET.get("page"))
    own = {"page": page, "events": page if day else events(page), "asked": asked, "day": day}
    context = frame(request, pages, record, "history") | own
    return render(request, "ui/history.html", context)


def attachments(request: HttpRequest, pages: BasePages[R], pk: int) -> HttpResponse:
    user = actor(request)
    record = pages.get(request, pk)
    require(user, record.writers & STAFF if request.method == "POST" else STAFF)
    form = AttachmentForm(*posted(request))

    def add() -> str:
        upload = form.cleaned_data["file"]
        attach(user, record, upload.name, upload.read(), form.cleaned_data["description"])
        messages.success(request, _("Saved."))
        return request.path

    context = frame(request, pages, record, "attachments")
    context["attachments"] = Attachment.of(record).select_related("added_by")
    return submit(request, form, add, context, "ui/attachments.html")
