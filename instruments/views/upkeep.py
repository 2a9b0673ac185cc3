"""Routines with their control charts, checks, and the equipment's log."""

from collections.abc import Iterable
from typing import Any

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.html import format_html
from django.utils.text import Truncator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from instruments.forms import CheckForm, LogEntryForm, RoutineForm
from instruments.models import Check, Instrument, LogEntry, Routine, WaterPointUpdate
from instruments.models.upkeep import OUTCOMES
from instruments.services.plan import plan
from instruments.services.upkeep import save_check, save_log_entry
from instruments.services.water_point import is_at_water_point
from instruments.views.parts import PartPages, void_badge
from instruments.views.plan import plan_table
from laboratory.models import today
from metrology.control import Control, pattern
from records.access import holds
from records.localisation import figure, sentence
from ui import display
from ui.pages import FormPages, Pages, actor, query_id
from ui.plots import Band, Line, Mark, plot
from ui.templatetags.ui import signed

_TONES = {"within": "good", "warning": "warn", "action": "bad"}


def control_chart(routine: Routine, checks: list[Check]) -> str:
    """Each check against the reference value and limits that held for it."""
    marks, edges, lower, upper = [], [], [], []
    for check in checks:
        day, action = check.done_on.toordinal(), float(check.action_limit)
        warning = float(check.warning_limit or 0) or action * 2 / 3
        marks.append(Mark(day, float(check.deviation), 0, _TONES[check.outcome], str(OUTCOMES[check.outcome])))
        for x in [day] if len(checks) > 1 else [day - 10, day + 10]:
            edges.append((x, -action, action))
            lower.append((x, -warning))
            upper.append((x, warning))
    lines = [
        Line([(mark.x, mark.y) for mark in marks]),
        *(Line(side, gettext("Warning"), "warn") for side in (lower, upper)),
    ]
    label = f"{gettext('Value − reference value')} ({routine.symbol})"
    return plot(gettext("Date"), label, marks=marks, lines=lines, band=Band(edges, gettext("Action")), by_date=True)


def _checks_table(routine: Routine, checks: list[Check], may_edit: bool, updates: dict[int, str]) -> str:
    rows = [
        (
            format_html('<a href="{}">{}</a>', one.url("edit"), display.text(one.done_on)) if may_edit else one.done_on,
            figure(one.value),
            signed(one.deviation),
            void_badge(one) or display.badge(OUTCOMES[one.outcome], _TONES[one.outcome]),
            one.done_by,
            display.joined(one.remarks, updates.get(one.pk), separator=" "),
        )
        for one in reversed(checks)
    ]
    figures = [f"{name} ({routine.symbol})" for name in (gettext("Value"), gettext("Value − reference value"))]
    return display.table(
        [gettext("Date"), *figures, gettext("Result"), gettext("By"), gettext("Remarks")], rows, (1, 2)
    )


def _log_table(entries: Iterable[LogEntry]) -> str:
    rows = [
        (
            display.link(one, display.text(one.done_on)),
            void_badge(one) or one.get_event_display(),
            Truncator(one.description).chars(120),
            one.done_by,
        )
        for one in entries
    ]
    return display.table([gettext("Date"), gettext("Kind"), gettext("Description"), gettext("By")], rows)


class RoutinePages(PartPages[Routine]):
    model = Routine
    path = "routines"
    add_label = _("Plan a check or maintenance")
    form = RoutineForm
    facts = " ".join(RoutineForm.Meta.fields)
    template = "instruments/routine.html"

    def initial(self, request: HttpRequest) -> dict[str, object]:
        return {"first_due": today()}

    def context(self, request: HttpRequest, record: Routine) -> dict[str, object]:
        user, checks = actor(request), list(record.checks.select_related("done_by"))
        counted = [check for check in checks if not check.is_void]
        warning = pattern([check.deviation for check in counted])
        standing = WaterPointUpdate.objects.exclude(state=WaterPointUpdate.State.WITHDRAWN)
        updates = {
            one.source_id: display.link(one, gettext("Water-point update"))
            for one in standing.filter(source__routine=record)
        }
        latest = counted[-1] if counted and is_at_water_point(record) else None
        done = _checks_table(record, checks, self.may_write(user), updates) or _log_table(record.entries.all())
        return {
            "entry": next((one for one in plan(user, today(), record.instrument) if one.routine == record), None),
            "to_update_from": latest and latest.outcome is not Control.ACTION and latest.pk not in updates and latest,
            "chart": counted and control_chart(record, counted),
            "warning": warning and sentence(warning),
            "panels": [display.panel(gettext("Done so far"), done, gettext("It has not been done yet."))],
        }


class CheckPages(FormPages[Check]):
    model = Check
    path = "checks"
    related = ("routine",)
    form = CheckForm
    save = staticmethod(save_check)

    def new(self, request: HttpRequest) -> Check:
        routines = Routine.visible_to(actor(request)).filter(task=Routine.Task.CHECK)
        return Check(routine=get_object_or_404(routines, pk=query_id(request, "routine")))

    def initial(self, request: HttpRequest) -> dict[str, object]:
        return {"done_on": today()}

    def add_title(self, record: Check) -> str:
        return str(record.routine)

    def parent(self, record: Check) -> Routine:
        return record.routine


class LogEntryPages(PartPages[LogEntry]):
    model = LogEntry
    path = "log"
    add_label = _("Add to the log")
    form = LogEntryForm
    save = staticmethod(save_log_entry)
    facts = "event done_on done_by routine location description"

    def initial(self, request: HttpRequest) -> dict[str, object]:
        own = {"done_on": today(), "done_by": actor(request).name}
        routine = Routine.visible_to(actor(request)).filter(pk=query_id(request, "routine")).first()
        return own | (
            {"routine": routine, "event": LogEntry.Event.MAINTENANCE, "description": routine.title} if routine else {}
        )

    def after_adding(self, record: LogEntry) -> str:
        return record.instrument.get_absolute_url()


def _add(request: HttpRequest, pages: type[Pages[Any]], instrument: Instrument) -> list[tuple[StrOrPromise, str]]:
    address = f"{reverse(pages.model.route('add'))}?instrument={instrument.pk}"
    return [(pages.add_label, address)] * holds(actor(request), Instrument.writers)


def routines_panel(request: HttpRequest, instrument: Instrument) -> str:
    user = actor(request)
    content = plan_table(user, plan(user, today(), instrument), with_instrument=False)
    for routine in instrument.routines.filter(is_active=False):
        content += format_html(
            '<p class="help">{}: {}</p>', gettext("No longer in the plan"), display.link(routine, routine.title)
        )
    return display.panel(
        gettext("Plan"), content, gettext("Nothing is planned."), *_add(request, RoutinePages, instrument)
    )


def log_panel(request: HttpRequest, instrument: Instrument) -> str:
    empty = gettext("No maintenance, damage, repair or move is on record.")
    return display.panel(
        gettext("Log"), _log_table(instrument.log.all()), empty, *_add(request, LogEntryPages, instrument)
    )
