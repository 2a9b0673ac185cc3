"""Hands a form to a service, and brings any refusal back to the same form with its input intact."""

from collections.abc import Callable, Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import render

from records.errors import Refused, Stale
from records.history import entries_of, events
from records.models import Record
from ui.forms import show_errors
from ui.requests import actor
from ui.views.idempotency import once


def posted(request: HttpRequest) -> tuple[Any, Any]:
    """The arguments that bind a form, or leave it unbound on a GET."""
    return (request.POST, request.FILES) if request.method == "POST" else (None, None)


def submit(
    request: HttpRequest,
    form: forms.BaseForm,
    act: Callable[[], str],
    context: Mapping[str, object],
    template: str = "ui/form.html",
) -> HttpResponse:
    """`act` calls the service and returns the address to go to."""
    status = 200
    if form.is_bound and form.is_valid():
        try:
            return HttpResponseRedirect(once(request, act))
        except ValidationError as error:
            show_errors(form, error)
        except Refused as refusal:
            status, context = 409, {**context, "obstacles": refusal.obstacles}
            record = context.get("record")
            if isinstance(refusal, Stale) and isinstance(record, Record):
                # Having been shown what changed, the person may save again on purpose.
                data = request.POST.copy()
                data["version"] = str(refusal.current_version)
                form.data = data
                context = {**context, "conflict": events(entries_of(record, actor(request))[:10])}
    return render(request, template, {**context, "form": form}, status=status)
