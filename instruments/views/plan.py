"""The plan: as a list, as a year, and as a calendar feed."""

import datetime as dt
from collections.abc import Sequence
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils import translation
from django.utils.dates import MONTHS_3
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from instruments import calendar
from instruments.models import Instrument, Routine
from instruments.services.plan import CALIBRATION, Entry, plan
from laboratory.models import Laboratory, today
from records.access import STAFF, Actor, holds, require
from ui import display
from ui.pages import actor, query_id
from ui.views.lists import csv_response

TASKS = {CALIBRATION: _("Calibration"), **dict(Routine.Task.choices)}
STANDINGS = {"overdue": (_("Overdue"), "bad"), "soon": (_("Due soon"), "warn"), "planned": (_("Planned"), "quiet")}


def plan_table(user: Actor, entries: Sequence[Entry], with_instrument: bool = True) -> str:
    may_record = holds(user, Instrument.writers)
    button = '<a href="{}">{}<span class="visually-hidden"> {} {}</span></a>'
    rows = [
        (
            display.link(entry.instrument),
            display.link(entry.routine, entry.title) if entry.routine else entry.title,
            entry.last_done,
            entry.due_on,
            display.badge(*STANDINGS[entry.standing])
            if entry.instrument.state == Instrument.State.IN_SERVICE
            else display.badge(entry.instrument.get_state_display(), "bad"),
            format_html(button, entry.record_url, gettext("Record it"), entry.instrument.code, entry.title)
            if may_record
            else "",
        )
        for entry in entries
    ]
    columns = [gettext("Instrument"), gettext("Task"), gettext("Last done"), gettext("Next due"), gettext("Status"), ""]
    start = 0 if with_instrument else 1
    return display.table(columns[start:], [row[start:] for row in rows])


def _chosen(request: HttpRequest) -> list[Entry]:
    user, words = actor(request), request.GET.get("q", "").casefold().split()
    require(user, STAFF)
    return [
        entry
        for entry in plan(user, today())
        if request.GET.get("task", "") in ("", entry.task)
        and all(word in f"{entry.instrument} {entry.title}".casefold() for word in words)
    ]


def _frame(request: HttpRequest, current: str) -> dict[str, Any]:
    labels = {"plan-list": gettext("List"), "plan-year": gettext("Year")}
    user: Any = request.user
    return {
        "title": gettext("Plan"),
        "tabs": [(label, reverse(name), name == current) for name, label in labels.items()],
        "tasks": TASKS,
        "feed": request.build_absolute_uri(calendar.feed_path(user)),
    }


@require_safe
def listing(request: HttpRequest) -> HttpResponseBase:
    entries = _chosen(request)
    if "export" in request.GET:
        rows = [[e.instrument.code, e.title, str(e.last_done or ""), str(e.due_on)] for e in entries]
        return csv_response(
            "plan.csv", [[gettext("Instrument"), gettext("Task"), gettext("Last done"), gettext("Next due")], *rows]
        )
    return render(
        request, "instruments/plan.html", _frame(request, "plan-list") | {"table": plan_table(actor(request), entries)}
    )


def _months(entry: Entry, year: int) -> list[list[tuple[str, str]]]:
    """For each month: a tone and the day, or how many days, for what was done, is overdue and is planned."""
    coming = list(entry.coming(dt.date(year, 12, 31)))
    by_tone = {
        "good": entry.done,
        # What is overdue from an earlier year must not drop out of sight.
        "bad": [
            max(day, entry.today.replace(month=1, day=1)) if year == entry.today.year else day
            for day in coming
            if day < entry.today
        ],
        "quiet": [day for day in coming if day >= entry.today],
    }
    return [
        [
            (tone, str(own[0].day) if len(own) == 1 else f"×{len(own)}")
            for tone, days in by_tone.items()
            if (own := [day for day in days if (day.year, day.month) == (year, month)])
        ]
        for month in MONTHS_3
    ]


@require_safe
def year_view(request: HttpRequest) -> HttpResponse:
    entries, this_year = _chosen(request), today().year
    year = min(max(query_id(request, "year") or this_year, 1990), this_year + 10)
    in_order = sorted(entries, key=lambda entry: (entry.instrument.code, entry.routine.pk if entry.routine else 0))
    context = {"year": year, "months": MONTHS_3.values(), "rows": [(entry, _months(entry, year)) for entry in in_order]}
    return render(request, "instruments/plan.html", _frame(request, "plan-year") | context)


@login_not_required
@require_safe
def feed(request: HttpRequest, pk: int, token: str) -> HttpResponse:
    person, laboratory = calendar.feed_reader(pk, token), Laboratory.current()
    with translation.override(person.preferred_language):
        content = calendar.feed(laboratory.name, plan(person, laboratory.today()))
    return HttpResponse(content, "text/calendar; charset=utf-8", headers={"Cache-Control": "private"})
