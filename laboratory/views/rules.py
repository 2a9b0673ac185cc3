"""The page on which a laboratory chooses its rules."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from laboratory.forms import RulesForm
from laboratory.models import Laboratory, Rule
from laboratory.services.laboratory import decide_rules
from records.access import holds, require
from ui import display
from ui.pages import Pages, actor
from ui.views.submission import posted, submit


def choose(request: HttpRequest, pages: Pages[Laboratory], pk: int) -> HttpResponse:
    user, laboratory = actor(request), pages.get(request, pk)
    require(user, Laboratory.writers)
    form = RulesForm(*posted(request), laboratory=laboratory)

    def save() -> str:
        given = form.cleaned_data
        decide_rules(user, laboratory, form.choices(), version=given["version"], reason=given["reason"])
        messages.success(request, _("Saved."))
        return laboratory.get_absolute_url()

    context = {
        "title": _("Choose the rules"),
        "explanation": _("A rule is off until you decide. It holds from then on, and changes no earlier record."),
        "record": laboratory,
        "back": laboratory.get_absolute_url(),
        "is_narrow": True,
    }
    return submit(request, form, save, context)


def rules_panel(request: HttpRequest, laboratory: Laboratory) -> str:
    def status(rule: Rule) -> str:
        if rule in laboratory.undecided_rules:
            return display.badge(_("Not decided"), "warn")
        return (
            display.badge(_("Turned on"), "good")
            if laboratory.follows(rule)
            else display.badge(_("Turned off"), "quiet")
        )

    rows = [(display.joined(rule.label, display.paragraph(rule.explanation, "help")), status(rule)) for rule in Rule]
    actions = [(_("Choose the rules"), laboratory.url("rules"))] * holds(actor(request), Laboratory.writers)
    return display.panel(_("Rules"), display.table([_("Rule"), _("Status")], rows), "", *actions)
