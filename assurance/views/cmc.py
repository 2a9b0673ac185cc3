from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import URLPattern, reverse
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from django_stubs_ext import StrOrPromise

from assurance.documents import claimed, scope_pdf
from assurance.forms import CmcEvidenceForm
from assurance.models import CmcEvidence
from assurance.services.cmc import DEVICE, Capabilities, Standing, Support, save_evidence
from calibration.models import Procedure
from calibration.presentation.budgets import BudgetLine, budget_unit
from instruments.models import Calibration
from laboratory.models import ScopeEntry
from metrology.comparison.best_budget import BestBudget
from metrology.measurands import Measurand
from metrology.rounding import round_significant, round_to_place
from records.access import Actor, holds, require
from records.localisation import figure, sentence
from ui import display
from ui.pages import Column, Pages, actor, query_id
from ui.plots import Line, Mark, plot
from ui.views.files import own_pdf

_SUPPORT = {
    Support.HOLDS: (_("CMC supported"), "good"),
    Support.CHANGED: (_("Supported, budget outdated"), "warn"),
    Support.FAILS: (_("CMC not supported"), "bad"),
    Support.MISSING: (_("No budget"), "quiet"),
}


def _verdict(point: BestBudget) -> str:
    return display.badge(*_SUPPORT[Support.HOLDS if point.supports else Support.FAILS])


def _reasons(standing: Standing) -> str:
    return " ".join(map(sentence, standing.reasons))


def _adding_url(entry: ScopeEntry) -> str:
    return f"{reverse('cmcevidence-add')}?entry={entry.pk}"


def _place(point: BestBudget, measurand: Measurand) -> str:
    air = "" if point.air_celsius is None else f" ({figure(point.air_celsius)}\u00a0°C)"
    return f"{figure(point.nominal)}\u00a0{measurand.symbol}{air}"


def _budget(point: BestBudget, measurand: Measurand) -> str:
    if not (point.budget and point.item):
        return ""
    lines = sorted((BudgetLine(one, point.item) for one in point.budget.contributions), key=lambda line: -line.size)
    rows = [
        (
            gettext("Best existing device") if line.source == DEVICE else line.source,
            f"{figure(round_significant(quantity.spread.size, 3))}\u00a0{quantity.unit}",
            line.distribution,
            line.divisor,
            f"{figure(round_significant(line.sensitivity, 3))}\u00a0{line.sensitivity_unit}",
            figure(round_to_place(line.size, -3)),
            figure(round_to_place(line.percent, -1)),
        )
        for line in lines
        for quantity in [line.contribution.quantity]
        if line.size
    ]
    headings = [gettext("Source"), gettext("Stated value"), gettext("Distribution"), gettext("Divisor")]
    headings += [
        gettext("Sensitivity"),
        f"{gettext('Contribution')} ({budget_unit(measurand)})",
        gettext("Share") + " (%)",
    ]
    u, expanded = (
        f"{figure(round_significant(x, 3))}\u00a0{measurand.symbol}" for x in (point.budget.u, point.budget.U)
    )
    totals = display.pairs(
        (gettext("Combined standard uncertainty"), u),
        (gettext("Coverage factor"), figure(round_to_place(point.budget.k, -2))),
        (gettext("U as computed"), expanded),
    )
    table = display.table(headings, rows, (1, 3, 4, 5, 6))
    return format_html(
        '<details class="fold"><summary>{}</summary>{}{}</details>', _place(point, measurand), table, totals
    )


def _against_the_claim(evidence: CmcEvidence) -> str:
    points, measurand = evidence.content.points, evidence.entry.measurand
    rows = [
        (_place(one, measurand), figure(one.U or "—"), figure(one.cmc), ", ".join(one.codes) or "—", _verdict(one))
        for one in points
    ]
    unit = f" ({measurand.symbol})"
    headings = [
        gettext("Point"),
        gettext("Best U") + unit,
        gettext("CMC") + unit,
        gettext("Equipment"),
        gettext("Result"),
    ]
    table = display.table(headings, rows, (1, 2))
    if len({one.nominal for one in points}) < 2:
        return table
    marks = [Mark(float(one.nominal), one.budget.U, legend=gettext("Best U")) for one in points if one.budget]
    claim = Line(sorted({(float(one.nominal), float(one.cmc)) for one in points}), gettext("CMC"), "bad")
    return display.joined(table, plot(gettext("Point") + unit, "U" + unit, marks=marks, lines=[claim]))


@require_safe
def scope(request: HttpRequest, pages: Pages[CmcEvidence]) -> HttpResponse:
    require(actor(request), CmcEvidence.readers)
    may_add = pages.may_write(actor(request))
    rows = [
        (
            display.link(one.entry, one.entry.full_name),
            claimed(one.entry),
            display.link(one.evidence) if one.evidence else "—",
            display.badge(*_SUPPORT[one.support]),
            _reasons(one),
            *[display.button(pages.add_label, _adding_url(one.entry), one.entry.full_name)] * may_add,
        )
        for one in Capabilities().standings()
    ]
    headings = [gettext("Line of the scope"), gettext("CMC"), gettext("Budget"), gettext("Status"), gettext("Evidence")]
    table = display.table(headings + [gettext("Action")] * may_add, rows)
    context = {
        "title": gettext("CMC evidence"),
        "crumb": (gettext("Accredited scope"), reverse("scopeentry-list")),
        "actions": [(pages.title, pages.list_url())],
        "main_action": (gettext("Print the scope"), pages.url("schedule")),
        "panels": [display.section(table)] * bool(rows),
        "empty": gettext("The scope has no line in force."),
    }
    return render(request, "ui/page.html", context)


@require_safe
def schedule(request: HttpRequest, pages: Pages[CmcEvidence]) -> HttpResponse:
    require(actor(request), ScopeEntry.readers)
    return own_pdf("scope.pdf", scope_pdf(), inline=True)


class CmcEvidencePages(Pages[CmcEvidence]):
    """Reached from the scope."""

    model = CmcEvidence
    path = "cmc-budgets"
    add_label = _("Make a CMC budget")
    add_button = _("Calculate and freeze")
    how_to_start = _("Freeze the best budget for each line of the scope, to show that its CMC is within reach.")
    columns = (
        "number",
        Column(_("Line of the scope"), lambda one: one.entry.full_name),
        "procedure",
        "made_on",
        Column(_("On that date"), lambda one: _verdict(one.content.worst)),
    )
    related = ("entry", "procedure")
    form = CmcEvidenceForm
    save = staticmethod(save_evidence)
    template = "ui/composed.html"

    def more_urls(self) -> list[URLPattern]:
        return [self.route("scope/", scope, "scope"), self.route("scope.pdf", schedule, "schedule")]

    def list_actions(self, user: Actor) -> list[tuple[StrOrPromise, str]]:
        return [(_("CMC evidence"), self.url("scope"))]

    def way_back(self, user: Actor, record: CmcEvidence) -> tuple[str, str]:
        return gettext("CMC evidence"), self.url("scope")

    def initial(self, request: HttpRequest) -> dict[str, object]:
        """As the line's last."""
        if not (entry := ScopeEntry.objects.filter(pk=query_id(request, "entry")).first()):
            return {}
        last = entry.evidence.first()
        able = [one for one in Procedure.objects.filter(state=Procedure.State.APPROVED) if one.serves(entry.item_kind)]
        own = [one for one in able if last and one.code == last.procedure.code] or able
        found: dict[str, object] = {"entry": entry.pk, "procedure": own[0].pk if len(own) == 1 else None}
        return found | ({"job": last.job_id, "equipment": last.equipment} if last else {})

    def heading(self, record: CmcEvidence) -> str:
        return f"{record} · {record.entry}"

    def _note(self, record: CmcEvidence) -> tuple[str, str]:
        if (latest := record.entry.evidence.first()) != record:
            return "busy", display.joined(gettext("There is a later budget:"), display.link(latest), separator=" ")
        now = Capabilities().standing(record.entry, record)
        label, tone = _SUPPORT[now.support]
        return tone, format_html(
            "<strong>{}</strong> {}", gettext("Today: %(status)s.") % {"status": label}, _reasons(now)
        )

    def context(self, request: HttpRequest, record: CmcEvidence) -> dict[str, object]:
        content, flawless = record.content, gettext("None: the item adds nothing, so a real one will give a larger U.")
        facts = display.facts(record, ["entry", "procedure", "made_on", "job"])
        facts += [(gettext("Best existing device"), flawless)] * (not record.job_id)
        calibrations = Calibration.objects.in_bulk([one.calibration for one in content.equipment])
        used = [
            (one.code, display.link(calibrations[one.calibration], one.certificate_number)) for one in content.equipment
        ]
        budgets = display.joined(*(_budget(one, record.entry.measurand) for one in content.points))
        return {
            "notes": [self._note(record)],
            "extra_actions": [(self.add_label, _adding_url(record.entry))] * self.may_write(actor(request)),
            "panels": [
                display.panel(gettext("Best U, against the CMC"), _against_the_claim(record)),
                display.panel(gettext("Budgets"), budgets),
                display.section(display.pairs(*facts)),
                display.panel(
                    gettext("Equipment"), display.table([gettext("Instrument"), gettext("Calibration")], used)
                ),
            ],
        }


def entry_panel(request: HttpRequest, entry: ScopeEntry) -> str:
    own = list(entry.evidence.select_related("procedure")[:10])
    now = Capabilities().standing(entry, own[0] if own else None)
    rows = [(display.link(one), one.made_on, one.procedure, _verdict(one.content.worst)) for one in own]
    table = display.table([gettext("Budget"), gettext("Date"), gettext("Procedure"), gettext("On that date")], rows)
    return display.panel(
        gettext("CMC evidence"),
        format_html("<p>{} {}</p>{}", display.badge(*_SUPPORT[now.support]), _reasons(now), table),
        "",
        *[(CmcEvidencePages.add_label, _adding_url(entry))] * holds(actor(request), CmcEvidence.writers),
    )
