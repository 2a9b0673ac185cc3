"""Actions, and the register of risks and opportunities."""

from collections.abc import Iterator

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.urls import URLPattern
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from complaints.forms import ActionForm, RiskForm
from complaints.models import Action, Risk
from complaints.presentation.cases import analysis, cases_table
from complaints.services import actions
from complaints.services.similar import similar_to
from complaints.views.cases import STATUS, SourcedPages, arising_panel
from records.access import Actor, require
from records.services.steps import Step
from ui import display
from ui.pages import Column, actor


class ActionPages(SourcedPages[Action]):
    model = Action
    path = "actions"
    add_label = _("Add an action")
    how_to_start = _("An action usually arises from a complaint, nonconforming work, an audit or a risk.")
    columns = ("number", "title", "kind", "owner", "due_on", STATUS)
    filters = {"state": ["exact"], "kind": ["exact"]}
    facts = ("kind", "description", "correction", "owner", "due_on", "closed_on")
    form = ActionForm
    steps = actions.ACTION_STEPS

    def initial(self, request: HttpRequest) -> dict[str, object]:
        found = super().initial(request)
        is_preventive = str(found.get("source_type", "")).endswith((".risk", ".review"))
        return {"kind": Action.Kind.IMPROVEMENT if is_preventive else Action.Kind.CORRECTIVE} | found

    def panels(self, user: Actor, record: Action) -> Iterator[str]:
        yield self.particulars(user, record)
        yield display.panel(gettext("Cause"), analysis(record))
        if record.kind == Action.Kind.CORRECTIVE:
            similar = "" if record.closed_on else cases_table(similar_to(user, record))
            lead = display.paragraph(gettext("These have words in common with it:"), "help") if similar else ""
            content = display.joined(display.paragraph(record.similar_cases), lead, similar)
            yield display.panel(
                gettext("Similar cases"), content, gettext("No other case has words in common with it.")
            )
        plan = display.facts(record, ["plan", "criterion", "done_on", "result", "check_on", "effectiveness"])
        yield display.panel(gettext("Plan"), display.pairs(*plan) if plan else "")
        yield arising_panel(user, record, *[Risk] * (not record.closed_on))


def _tone(score: int) -> str:
    return "bad" if score >= Risk.HIGH else "warn" if score >= Risk.MEDIUM else "good"


def level(risk: Risk) -> str:
    names = {"bad": gettext("High"), "warn": gettext("Medium level"), "good": gettext("Low")}
    tone = _tone(risk.score)
    return display.badge(f"{risk.score} · {names[tone]}", tone if risk.kind == Risk.Kind.RISK else "busy")


def _matrix(risks: list[Risk]) -> str:
    def cell(likelihood: int, impact: int) -> tuple[int, str, list[Risk]]:
        own = [risk for risk in risks if (risk.likelihood, risk.impact) == (likelihood, impact)]
        return likelihood * impact, _tone(likelihood * impact) if risks[0].kind == Risk.Kind.RISK else "busy", own

    if not risks:
        return ""
    rows = [(label, [cell(value, size) for size in Risk.Size.values]) for value, label in Risk.Likelihood.choices[::-1]]
    return render_to_string("complaints/matrix.html", {"impacts": Risk.Size.labels, "rows": rows})


def _matrix_page(request: HttpRequest, pages: "RiskPages") -> HttpResponse:
    user = actor(request)
    require(user, pages.readers)
    current = list(Risk.visible_to(user).filter(closed_on=None))
    risks, opportunities = ([one for one in current if one.kind == kind] for kind in Risk.Kind)
    context = {
        "title": pages.title,
        "tabs": pages.list_tabs(is_matrix=True),
        "main_action": pages.may_write(user) and (pages.add_label, pages.url("add")),
        "panels": [
            display.panel(gettext("Risks"), _matrix(risks), pages.how_to_start),
            display.panel(gettext("Opportunities"), _matrix(opportunities)),
        ],
    }
    return render(request, "ui/page.html", context)


class RiskPages(SourcedPages[Risk]):
    model = Risk
    path = "risks"
    add_label = _("Add a risk")
    how_to_start = _("Record what could go wrong or better, how likely it is, and how much it would matter.")
    columns = ("number", "title", "kind", Column(_("Level"), level), "owner", "due_on", STATUS)
    filters = {"state": ["exact"], "kind": ["exact"], "likelihood": ["exact"], "impact": ["exact"]}
    facts = ("kind", "description", "likelihood", "impact", "treatment", "owner", "reviewed_on", "due_on", "closed_on")
    shows_process = False
    form = RiskForm
    steps = actions.RISK_STEPS

    def title_for(self, user: Actor) -> StrOrPromise:
        return _("Risks")

    def menu_url(self) -> str:
        return self.url("matrix")

    def list_tabs(self, is_matrix: bool = False) -> list[tuple[str, str, bool]]:
        return [
            (gettext("Matrix"), self.url("matrix"), is_matrix),
            (gettext("Register"), self.list_url(), not is_matrix),
        ]

    def more_urls(self) -> list[URLPattern]:
        return [self.route("matrix/", _matrix_page, "matrix")]

    def status(self, record: Risk) -> str:
        return display.joined(level(record), super().status(record), separator=" ")

    def shape_step_form(self, form: forms.Form, record: Risk, step: Step[Risk]) -> None:
        form.initial = {"likelihood": record.likelihood, "impact": record.impact, **form.initial}

    def panels(self, user: Actor, record: Risk) -> Iterator[str]:
        yield self.particulars(user, record)
        yield arising_panel(user, record, *[Action] * (not record.closed_on))
