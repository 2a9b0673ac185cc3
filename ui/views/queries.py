"""The page on which a record's queries are answered."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.html import format_html
from django.utils.translation import gettext as _

from metrology.strengths import Strength
from records.access import require
from records.localisation import sentence
from records.queries import LONGEST_REASON, Query
from records.services.editing import R
from ui.base_pages import BasePages
from ui.forms import version_field
from ui.requests import actor
from ui.views.submission import posted, submit


def _reason_field(query: Query) -> forms.CharField:
    printed = query.strength is Strength.DEVIATION
    hint = _("The certificate prints this deviation with your reason.") if printed else _("Say why it is right.")
    hint = query.prompt or hint
    return forms.CharField(
        label=sentence(query.message),
        help_text=format_html('{} <a href="{}">{}</a>', hint, query.url, _("Correct it")) if query.url else hint,
        initial=query.reason,
        required=False,
        max_length=LONGEST_REASON,
        widget=forms.Textarea({"rows": 2}),
    )


def answer(request: HttpRequest, pages: BasePages[R], pk: int) -> HttpResponse:
    user, record, queries = actor(request), pages.get(request, pk), pages.queries
    assert queries
    require(user, queries.roles)
    asked = [query for query in queries.of(record) if query.is_answerable]
    if request.method != "POST" and not (asked and queries.takes_answers(record)):
        return redirect(record)
    form = forms.Form(*posted(request))
    form.fields.update({query.key: _reason_field(query) for query in asked}, version=version_field(record))

    def save() -> str:
        # A query that has changed since the page was made has another key, which the service refuses by name.
        typed = {key: str(text) for key, text in request.POST.items() if key not in ("csrfmiddlewaretoken", "version")}
        reasons = {key: text for key, text in typed.items() if text.strip()}
        queries.answer(user, record, reasons, version=form.cleaned_data["version"])
        messages.success(request, _("Saved."))
        return str(record.get_absolute_url())

    context = {
        "crumb": (pages.heading(record), record.get_absolute_url()),
        "record": record,
        "title": _("Queries on %(record)s") % {"record": record},
        "explanation": _("Correct what is a slip. An answer holds only for the figures as they stand now."),
        "back": record.get_absolute_url(),
        "is_narrow": True,
    }
    return submit(request, form, save, context)
