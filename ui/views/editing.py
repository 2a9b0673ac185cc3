"""The pages that change a record: its form, and its steps."""

from copy import deepcopy
from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from records.access import require
from records.errors import Refused, Stale
from records.localisation import sentence
from records.services.editing import R
from records.services.steps import Step
from ui.base_pages import BasePages
from ui.fields import MOST_OPTIONS, SearchSelect
from ui.forms import version_field
from ui.pdf import unprintable_warning
from ui.requests import actor
from ui.views.submission import posted, submit


def search_options(request: HttpRequest, form: forms.BaseForm) -> HttpResponse | None:
    """Lets the form's pick-lists search, and answers if this request is such a search.

    The matches come from the form's own field, so a search finds nothing that the form would refuse.
    """
    if "options" not in request.GET:
        for name, own in form.fields.items():
            if isinstance(own.widget, SearchSelect):
                own.widget.search_url = f"{request.path}?{urlencode(request.GET.dict() | {'options': name})}"
        return None
    field = form.fields.get(request.GET["options"])
    found = field.queryset.search(request.GET.get("q", "")) if isinstance(field, forms.ModelChoiceField) else []  # type: ignore[union-attr]
    asks = getattr(getattr(field, "widget", None), "asks", None)
    options = [(record, " ".join(asks(record)) if asks else "") for record in found[:MOST_OPTIONS]]
    return render(
        request, "ui/forms/options.html", {"options": options, "unchosen": " ".join(asks(None) if asks else ())}
    )


def edit(request: HttpRequest, pages: BasePages[R], pk: int | None = None) -> HttpResponse:
    user = actor(request)
    record = None if pk is None else pages.get(request, pk)
    require(user, pages.model.writers)
    if record and request.method != "POST" and (obstacle := record.frozen()):
        raise Refused(obstacle)
    instance = record or pages.new(request)
    kind = pages.form_for(user, instance)
    assert kind
    form = kind(*posted(request), user=user, instance=instance, initial={} if record else pages.initial(request))
    if options := search_options(request, form):
        return options

    def save() -> str:
        given = form.cleaned_data
        saved = pages.save(user, instance, form.values(), version=given.get("version"), reason=given.get("reason", ""))
        messages.success(request, _("Saved."))
        if warning := unprintable_warning(" ".join(v for name, v in form.data.items() if "password" not in name)):
            messages.warning(request, sentence(warning))
        return str(saved.get_absolute_url() if record else pages.after_adding(saved))

    crumb = pages.way_back(user, instance)
    context = {
        "crumb": crumb,
        "record": record,
        "title": _("Edit %(record)s") % {"record": record} if record else pages.add_title(instance),
        "button": "" if record else pages.add_button,
        "explanation": pages.form_explanation(instance),
        "warning": pages.form_warning(user, instance),
        "back": record.get_absolute_url() if record else crumb and crumb[1],
    }
    return submit(request, form, save, context, pages.form_template)


def take_step(request: HttpRequest, pages: BasePages[R], pk: int, step: Step[R]) -> HttpResponse:
    user = actor(request)
    record = pages.get(request, pk)
    require(user, step.roles)
    if request.method != "POST" and not step.applies_to(record):
        return redirect(record)
    # The version comes from the page on which the person read the record.
    seen = request.GET.get("version", "")
    initial = {name: request.GET[name] for name in step.inputs if name in request.GET}
    form = forms.Form(*posted(request), initial=initial | ({"version": seen} if seen.isdecimal() else {}))
    form.fields.update(deepcopy(dict(step.inputs)), version=version_field(record))
    pages.shape_step_form(form, record, step)

    def act() -> str:
        try:
            pages.take(user, record, step, form.cleaned_data)
        except Stale:
            # A step is a statement about the whole record, so the person must read it again.
            messages.warning(request, _("The record has changed since you read it. Nothing was done: read it again."))
            if not any(form.cleaned_data.get(name) for name in step.inputs if name != "password"):
                return str(record.get_absolute_url())
            raise
        messages.success(request, str(step.done))
        return pages.after_step(record, step)

    context = {
        "crumb": pages.way_back(user, record),
        "record": record,
        "title": f"{step.label}: {record}",
        "summary": pages.summary(record, step),
        "explanation": step.explanation,
        "button": step.label,
        "back": record.get_absolute_url(),
        "is_narrow": True,
        "obstacles": [] if form.is_bound else step.all_obstacles(user, record),
    }
    return submit(request, form, act, context)
