"""The programme, audits, their checklists and their findings."""

import datetime as dt
from collections.abc import Iterable
from urllib.parse import urlencode

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import URLPattern, reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from audits import presentation
from audits.clauses import reference
from audits.forms import AnswersForm, AuditForm, ChecklistForm, FindingForm
from audits.models import AUDITORS, Answer, Audit, Checklist, Finding, VerticalAudit
from audits.models.audit import in_language
from audits.services import audits
from audits.services.independence import not_open_to
from audits.services.programme import Cover, programme
from complaints.models import Action, Nonconformity, Risk
from complaints.presentation.cases import signatures
from complaints.views.cases import arising_panel
from laboratory.models import Laboratory, User, today
from records.access import Actor, Role, holds, require
from records.changes import change
from records.errors import refuse
from records.localisation import sentence
from records.models import Record
from records.services.editing import R
from records.services.steps import Step
from ui import display
from ui.evidence import standing_badge
from ui.pages import Column, Pages, actor, query_id
from ui.views.records import frame
from ui.views.submission import posted, submit

_TABS = {
    "audit-programme": _("Programme"),
    "audit-list": _("Audits"),
    "verticalaudit-list": _("Vertical audits"),
    "finding-list": _("Audit findings"),
    "checklist-list": _("Checklists"),
}
_COVER = {"covered": (_("Covered"), "good"), "planned": (_("Planned"), "busy"), "gap": (_("Gap"), "bad")}


def list_tabs(current: str) -> list[tuple[str, str, bool]]:
    return [(str(label), reverse(route), route == current) for route, label in _TABS.items()]


class AuditListPages(Pages[R]):
    template = "ui/composed.html"

    def list_tabs(self) -> list[tuple[str, str, bool]]:
        return list_tabs(f"{self.name}-list")


def status(record: Audit | Finding) -> str:
    if record.state == "closed":
        return display.badge(gettext("Closed"), "good")
    return display.badge(record.get_state_display(), "quiet" if record.closed_on else "busy")


def findings_table(findings: Iterable[Finding]) -> str:
    rows = [
        (display.link(one), reference(one.clause), one.title, presentation.grade(one), status(one)) for one in findings
    ]
    return display.table([_("Number"), _("Clause"), _("Subject"), _("Grade"), _("Status")], rows)


def walks_table(walks: QuerySet[VerticalAudit]) -> str:
    rows = [
        (display.link(one), one.subject, one.walked_on, standing_badge(one.standing))
        for one in walks.defer("content_data")
    ]
    return display.table([_("Number"), _("Audited"), _("Date"), _("By the records")], rows)


def _cover_table(covers: list[Cover]) -> str:
    def named(audit: Audit | None) -> str:
        return display.joined(display.link(audit), display.text(audit.day), separator=" · ") if audit else ""

    rows = [(c.label, display.badge(*_COVER[c.standing]), named(c.last), c.due_on, named(c.planned)) for c in covers]
    return display.table([_("What"), _("Status"), _("Last audit"), _("Next by"), _("Planned")], rows)


def _programme(request: HttpRequest, pages: "AuditPages") -> HttpResponse:
    user = actor(request)
    require(user, pages.readers)
    covers, months = programme(today()), Laboratory.current().audit_cycle_months
    gaps = [
        ("clauses", c.clause) if c.clause else ("scope_entries", c.scope_entry) for c in covers if c.standing == "gap"
    ]
    for_gaps = (gettext("Plan an audit of the gaps"), f"{pages.url('add')}?{urlencode(gaps)}")
    title = gettext("Each clause, at least every %(months)s months") % {"months": months}
    context = {
        "title": pages.title,
        "tabs": list_tabs("audit-programme"),
        "actions": [for_gaps] * bool(gaps and pages.may_write(user)),
        "main_action": pages.may_write(user) and (pages.add_label, pages.url("add")),
        "panels": [
            display.panel(title, _cover_table([c for c in covers if c.clause])),
            display.panel(gettext("Accredited scope"), _cover_table([c for c in covers if not c.clause])),
        ],
    }
    return render(request, "ui/page.html", context)


def _checklist(request: HttpRequest, pages: "AuditPages", pk: int) -> HttpResponse:
    user, audit = actor(request), pages.get(request, pk)
    context, groups = frame(request, pages, audit, "checklist"), presentation.by_checklist(audit, user)
    if request.method == "POST":
        require(user, AUDITORS)
        refuse(not_open_to(user, audit))
    elif not (groups and holds(user, AUDITORS)) or any(not_open_to(user, audit)):
        panels = [display.panel(title, presentation.answers_table(own)) for title, own in groups.items()]
        explanation = "" if panels else gettext("The chosen checklists' questions appear here when the audit starts.")
        return render(request, "ui/panels.html", context | {"panels": panels, "explanation": explanation})
    form = AnswersForm(*posted(request), answers=[one for own in groups.values() for one in own])

    def save() -> str:
        errors = {}
        with change(user):
            for answer, values, version in form.changes():
                try:
                    audits.save_answer(user, answer, values, version=version)
                except ValidationError as error:
                    errors[f"evidence-{answer.pk}"] = error.messages
            if errors:
                raise ValidationError(errors)
        messages.success(request, gettext("Saved."))
        return request.path

    def question(one: Answer) -> tuple[object, ...]:
        address = one.result == Answer.Result.FINDING and f"{reverse('finding-add')}?answer={one.pk}"
        return one, *(form[f"{name}-{one.pk}"] for name in ("result", "evidence", "version")), address

    context |= {"checklists": [(title, list(map(question, own))) for title, own in groups.items()]}
    return submit(request, form, save, context, "audits/checklist.html")


class AuditPages(AuditListPages):
    model = Audit
    path = "audits"
    add_label = _("Plan an audit")
    how_to_start = _("Plan internal audits here, and record assessments from outside.")
    columns = ("number", "day", "title", "kind", Column(_("Status"), status, "state"))
    filters = {"state": ["exact"], "kind": ["exact"]}
    form = AuditForm
    save = staticmethod(audits.save_audit)
    steps = audits.STEPS

    def menu_url(self) -> str:
        return self.url("programme")

    def initial(self, request: HttpRequest) -> dict[str, object]:
        asked = {name: request.GET.getlist(name) for name in ("clauses", "scope_entries")}
        return asked | {"checklists": list(Checklist.objects.values_list("pk", flat=True)[:2])}

    def summary(self, record: Audit, step: Step[Audit]) -> str:
        missed = presentation.not_covered(record) if step is audits.report else []
        return display.pairs(*missed) if missed else ""

    def heading(self, record: Audit) -> str:
        return f"{record} · {record.title}"

    def status(self, record: Audit) -> str:
        return status(record)

    def more_tabs(self, record: Audit) -> list[tuple[str, StrOrPromise]]:
        return [("checklist", _("Checklist"))] if record.checklists else []

    def more_urls(self) -> list[URLPattern]:
        return [
            self.route("programme/", _programme, "programme"),
            self.route("<int:pk>/checklist/", _checklist, "checklist"),
        ]

    def _assessors(self, user: Actor, record: Audit) -> str:
        if record.kind != Audit.Kind.EXTERNAL or record.closed_on:
            return ""
        rows = [
            (display.link(one), one.access_until)
            for one in User.objects.filter(is_active=True, access_until__gte=today())
        ]
        asked = {"roles": Role.ASSESSOR.value, "access_until": max(record.day, today()) + dt.timedelta(14)}
        button = (gettext("Give an assessor access"), f"{reverse('user-add')}?{urlencode(asked)}")
        empty = gettext("An administrator can give an assessor read-only access that ends by itself.")
        table = display.table([_("Name"), _("Last day of access")], rows)
        return display.panel(gettext("Assessors with access"), table, empty, *[button] * holds(user, User.writers))

    def context(self, request: HttpRequest, record: Audit) -> dict[str, object]:
        user = actor(request)
        is_open = holds(user, AUDITORS) and not any(not_open_to(user, record))

        def part(title: str, table: str, **buttons: StrOrPromise) -> str:
            own = [(label, f"{reverse(f'{name}-add')}?audit={record.pk}") for name, label in buttons.items()] * is_open
            return display.panel(title, table, gettext("Nothing yet.") * is_open, *own)

        walks = walks_table(record.vertical_audits.all() & VerticalAudit.visible_to(user))
        facts = display.facts(record, (*presentation.AUDIT_FIELDS, "conclusions", "reported_on", "closed_on"))
        return {
            "works": [(audits.PRINTER.work(record), gettext("Making the PDF"))],
            "extra_actions": [(gettext("Download the PDF"), record.url("pdf"))] * bool(record.pdf_id),
            "panels": [
                display.section(display.pairs(*facts, *presentation.not_covered(record))),
                part(gettext("Vertical audits"), walks, sample=_("Draw a sample"), verticalaudit=_("Choose one")),
                part(
                    gettext("Audit findings"),
                    findings_table(record.findings.all() & Finding.visible_to(user)),
                    finding=FindingPages.add_title_text,
                ),
                self._assessors(user, record),
                signatures(record),
            ],
        }


class FindingPages(AuditListPages):
    model = Finding
    path = "audits/findings"
    add_title_text = _("Record a finding")
    how_to_start = _("Findings are recorded in an audit or a vertical audit.")
    columns = (
        "number",
        "title",
        "clause",
        Column(_("Grade"), presentation.grade, "grade"),
        Column(_("Status"), status, "state"),
    )
    filters = {"state": ["exact"], "grade": ["exact"]}
    shows_process = False
    form = FindingForm
    save = staticmethod(audits.save_finding)
    steps = (audits.close_finding,)

    def add_title(self, record: Finding) -> str:
        return str(self.add_title_text)

    def new(self, request: HttpRequest) -> Finding:
        """From a question of a checklist, a step of a vertical audit, or an audit."""
        user = actor(request)
        if answer := Answer.visible_to(user).filter(pk=query_id(request, "answer")).first():
            return Finding(audit=answer.audit, clause=answer.clause, evidence=answer.evidence)
        walk = VerticalAudit.visible_to(user).filter(pk=query_id(request, "vertical_audit")).first()
        if walk and (station := walk.station(request.GET.get("step", ""))):
            said = [sentence(one.text) for one in station.evidence if one.standing == station.standing]
            own = {"title": said[0][:200], "evidence": "\n".join([f"{walk} · {walk.subject}", *said])[:5000]}
            return Finding(vertical_audit=walk, step=station.key, clause=station.clause, **own)
        return Finding(audit=get_object_or_404(Audit.visible_to(user), pk=query_id(request, "audit")))

    def parent(self, record: Finding) -> Record | None:
        return record.vertical_audit or record.audit

    def heading(self, record: Finding) -> str:
        return f"{record} · {record.title}"

    def status(self, record: Finding) -> str:
        return display.joined(presentation.grade(record), status(record), separator=" ")

    def context(self, request: HttpRequest, record: Finding) -> dict[str, object]:
        facts = display.facts(record, ["audit", "vertical_audit", "clause", "evidence", "follow_up", "closed_on"])
        arising = arising_panel(actor(request), record, *(() if record.closed_on else (Nonconformity, Action, Risk)))
        return {"panels": [display.section(display.pairs(*facts)), arising, signatures(record)]}


class ChecklistPages(AuditListPages):
    model = Checklist
    path = "audits/checklists"
    add_label = _("Add a checklist")
    columns = (Column(_("Title"), str), Column(_("Questions"), lambda one: str(len(one.questions)), is_figure=True))
    form = ChecklistForm

    def context(self, request: HttpRequest, record: Checklist) -> dict[str, object]:
        rows = [
            (reference(row["clause"]), in_language(row["question"], row["question_es"])) for row in record.questions
        ]
        return {"panels": [display.section(display.table([_("Clause"), _("Question")], rows))]}
