"""Our own participation in other providers' rounds, and its plan."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import URLPattern
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.views.suppliers import competence_panel
from laboratory.models import Laboratory, today
from proficiency.forms import ExternalRoundForm
from proficiency.models import ExternalRound
from proficiency.presentation import scores
from proficiency.services.coverage import coverage
from proficiency.services.outside_work import work_of_provider
from proficiency.services.own_results import save_external_round
from records.access import require
from ui import display
from ui.pages import Column, Pages, actor

_STANDINGS = {
    "covered": (_("Covered"), "good"),
    "unsatisfactory": (_("Unsatisfactory"), "bad"),
    "lapsed": (_("Overdue"), "bad"),
    "never": (_("Never covered"), "warn"),
}


def _status(other: ExternalRound) -> str:
    if other.is_void:
        return display.badge(gettext("Entered by mistake"), "quiet")
    if not other.results:
        return display.badge(gettext("Planned"), "busy")
    return scores.verdict(all(row.satisfactory for row in other.scores))


def _plan(request: HttpRequest, pages: "ExternalRoundPages") -> HttpResponse:
    user = actor(request)
    require(user, pages.readers)
    rows = [
        (
            display.link(line.entry),
            line.entry.get_item_kind_display(),
            display.badge(*_STANDINGS[line.standing]),
            line.last and display.joined(display.link(line.last), display.text(line.last.day), separator=" · "),
            line.due_on,
            line.planned
            and display.joined(display.link(line.planned), display.text(line.planned.day), separator=" · "),
        )
        for line in coverage(today())
    ]
    headings = [_("Line of the scope"), _("Applies to"), _("Status"), _("Last covered by"), _("Next by"), _("Planned")]
    title = gettext("Each line of the scope, at least every %(years)s years") % {
        "years": Laboratory.current().participation_years
    }
    context = {
        "title": pages.title,
        "tabs": pages.list_tabs(is_plan=True),
        "main_action": pages.may_write(user) and (pages.add_label, pages.url("add")),
        "panels": [display.panel(title, display.table(headings, rows), gettext("Enter the accredited scope first."))],
    }
    return render(request, "ui/page.html", context)


class ExternalRoundPages(Pages[ExternalRound]):
    model = ExternalRound
    path = "own-participation"
    title = _("Our participation")
    add_label = _("Add a round")
    how_to_start = _("Enter the rounds of other providers in which the laboratory takes part, or plans to.")
    columns = ("title", "provider", "day", "lower_celsius", "upper_celsius", Column(_("Status"), _status))
    facts = ("provider", "day", "item_kind", "lower_celsius", "upper_celsius", "provider_assessment", "review")
    form = ExternalRoundForm
    save = staticmethod(save_external_round)

    def menu_url(self) -> str:
        return self.url("plan")

    def list_tabs(self, is_plan: bool = False) -> list[tuple[str, str, bool]]:
        return [(gettext("Plan"), self.url("plan"), is_plan), (gettext("Rounds"), self.list_url(), not is_plan)]

    def status(self, record: ExternalRound) -> str:
        return _status(record)

    def context(self, request: HttpRequest, record: ExternalRound) -> dict[str, object]:
        own = sorted(record.scores, key=lambda row: float(row.result.point))
        return {
            "panels": [
                display.panel(
                    gettext("Scores"),
                    display.joined(
                        scores.own_table(own, record.measurand.symbol), scores.own_plot(own, record.measurand.symbol)
                    ),
                ),
                competence_panel(request, work_of_provider(record)),
            ]
        }

    def more_urls(self) -> list[URLPattern]:
        return [self.route("plan/", _plan, "plan")]
