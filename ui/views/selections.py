"""Acting on the ticked rows of a list."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import deepcopy
from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from records.access import require
from records.errors import Obstacle
from records.memory import remembering
from records.models import Record
from records.services.batches import Outcome
from records.services.editing import R
from records.services.steps import Step
from ui import display
from ui.base_pages import BasePages, RowAction
from ui.requests import actor
from ui.views.submission import posted, submit

MOST_SELECTED = 200


def with_rows(url: str, records: Iterable[Record]) -> str:
    return f"{url}?{urlencode([('rows', record.pk) for record in records])}"


def selected(request: HttpRequest, pages: BasePages[R]) -> list[R]:
    ids = [int(text) for text in request.GET.getlist("rows") if text.isdecimal() and len(text) < 19]
    return list(pages.records(actor(request)).filter(pk__in=ids[: MOST_SELECTED + 1]).order_by("pk"))


def act(request: HttpRequest, pages: BasePages[R], action: RowAction[R]) -> HttpResponseBase:
    require(actor(request), action.roles)
    if 0 < len(records := selected(request, pages)) <= MOST_SELECTED:
        return action.view(request, pages, records)
    messages.warning(request, _("Tick from 1 to %(most)s rows first.") % {"most": MOST_SELECTED})
    return redirect(pages.list_url())


def ticked_table(
    columns: Sequence[object], rows: Mapping[R, Sequence[object]], actions: Sequence[tuple[object, str]]
) -> str:
    """A table whose rows are all ticked, with the buttons that act on them."""
    if not actions:
        return display.table(columns, rows.values())
    cells = [(record, list(map(display.text, own))) for record, own in rows.items()]
    context = {"headings": columns, "rows": cells, "row_actions": actions}
    return render_to_string("ui/parts/ticked_table.html", context)


def left_out_note(left_out: Mapping[R, Sequence[Obstacle]], request: HttpRequest, pages: BasePages[R]) -> str:
    rows = [(pages.heading(record), record.get_absolute_url(), why) for record, why in left_out.items()]
    return render_to_string("ui/parts/left_out.html", {"left_out": rows}, request) if rows else ""


def tell(request: HttpRequest, pages: BasePages[R], outcome: Outcome[R], done: object) -> None:
    if outcome.done:
        messages.success(request, f"{done}: {len(outcome.done)}.")
    for record, obstacles in outcome.left_out.items():
        why = " ".join(obstacle.text for obstacle in obstacles)
        messages.warning(request, _("%(record)s was left out. %(why)s") % {"record": pages.heading(record), "why": why})


class SeenField(forms.CharField):
    """The records that the page showed, each with its version."""

    def __init__(self, shown: Iterable[Record]) -> None:
        initial = " ".join(f"{record.pk}:{record.version}" for record in shown)
        super().__init__(widget=forms.HiddenInput, initial=initial, required=False)

    def clean(self, value: str | None) -> dict[int, int]:
        pairs = [word.partition(":")[::2] for word in (value or "").split()]
        if not pairs or not all(part.isdecimal() and len(part) < 19 for pair in pairs for part in pair):
            raise ValidationError(_("None of the rows can go on."))
        return {int(pk): int(version) for pk, version in pairs}


def step_on_rows(
    step: Step[R],
    done: object,
    show: Callable[[R], str],
    explanation: object = "",
    then: Callable[[BasePages[R], list[R]], str] | None = None,
) -> RowAction[R]:
    """The step's page shows each record by `show`, and takes only those that it showed."""

    def view(request: HttpRequest, pages: BasePages[R], records: list[R]) -> HttpResponse:
        user, form = actor(request), forms.Form(*posted(request))
        form.fields.update(deepcopy(dict(step.inputs)), seen=SeenField(()))

        def take() -> str:
            given = dict(form.cleaned_data)
            versions = given.pop("seen")
            outcome = step.for_each(user, {one: versions[one.pk] for one in records if one.pk in versions}, **given)
            outcome.left_out.update({one: obstacles(one) for one in records if one.pk not in versions})
            tell(request, pages, outcome, done)
            return then(pages, outcome.done) if then and outcome.done else pages.after_selection(records)

        def obstacles(record: R) -> list[Obstacle]:
            return step.all_obstacles(user, record) if step.applies_to(record) else [step.inapplicable()]

        def overview() -> str:
            with remembering(only_reads=True):
                blocked = {record: found for record in records if (found := obstacles(record))}
                ready = [record for record in records if record not in blocked]
                form.fields["seen"].initial = SeenField(ready).initial
                context["is_stuck"] = not ready
                return display.joined(left_out_note(blocked, request, pages), *map(show, ready))

        context: dict[str, object] = {
            "title": step.label,
            "explanation": explanation,
            "button": step.label,
            "back": pages.after_selection(records),
        }
        context["overview"] = overview if form.is_bound else overview()  # a template calls it, if the form comes back
        return submit(request, form, take, context, "ui/selected.html")

    return RowAction(step.name, step.label, step.roles, view, step.applies_to)
