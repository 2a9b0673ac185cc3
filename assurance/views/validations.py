from collections.abc import Sequence

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.urls import URLPattern, reverse
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from assurance.content import Judged
from assurance.forms import MethodValidationForm
from assurance.models import MethodValidation
from assurance.services import validations
from assurance.services.criteria import Trial
from assurance.services.job_results import ended_since
from calibration.models import Job, Procedure
from calibration.views.jobs import jobs_table
from records.access import Actor, holds, require
from records.evidence import Standing
from records.localisation import sentence
from records.models import Signature
from records.services.steps import Step
from ui import display
from ui.pages import Column, Pages, actor, query_id
from ui.views.editing import edit

_TONES = {"open": "busy", "met": "good", "not_met": "bad", "cancelled": "quiet"}
_NOTES = {Standing.CONFORMS: "good", Standing.JUDGEMENT: "warn", Standing.FINDING: "bad"}
_OUTCOMES = {True: (_("Criterion met"), "good"), False: (_("Criterion not met"), "bad"), None: (_("Not shown"), "warn")}


def _status(validation: MethodValidation) -> str:
    return display.badge(validation.get_state_display(), _TONES[validation.state])


def _linked(text: str, url: str) -> str:
    return format_html('<a href="{}">{}</a>', url, text) if url else text


def _criteria(judged: Sequence[Judged]) -> str:
    rows = [
        (
            sentence(one.requirement),
            _linked(sentence(one.found.text), one.found.url),
            display.badge(*_OUTCOMES[one.is_met]),
        )
        for one in judged
    ]
    return display.table([gettext("Requirement"), gettext("Evidence"), gettext("Result")], rows)


def judged_now(validation: MethodValidation) -> list[Judged]:
    return validation.judged or Trial(validation).judged


def _add(request: HttpRequest, pages: Pages[MethodValidation]) -> HttpResponse:
    """Asks first for the procedure, on which the form's jobs, rounds and unit depend."""
    if query_id(request, "procedure"):
        return edit(request, pages)
    require(actor(request), MethodValidation.writers)
    own = Procedure.visible_to(actor(request)).exclude(state=Procedure.State.WITHDRAWN)
    rows = [(_linked(str(one), validations.adding_url(one)), one.title, one.get_state_display()) for one in own]
    table = display.table([gettext("Procedure"), gettext("Title"), gettext("Status")], rows)
    context = {"title": pages.add_label, "crumb": (pages.title, pages.list_url())}
    return render(
        request, "ui/page.html", context | {"panels": [display.panel(gettext("Choose the procedure"), table)]}
    )


class MethodValidationPages(Pages[MethodValidation]):
    """Reached from the procedures."""

    model = MethodValidation
    path = "method-validations"
    add_label = _("Add a verification or validation")
    how_to_start = _("Set the criteria for a procedure, then cite the jobs and rounds that show them.")
    columns = ("number", "procedure", "kind", "concluded_on", Column(_("Status"), _status, "state"))
    filters = {"state": ["exact"]}
    related = ("procedure",)
    form = MethodValidationForm
    save = staticmethod(validations.save_validation)
    steps = validations.STEPS
    shows_process = False
    template = "ui/composed.html"

    @property
    def urls(self) -> list[URLPattern]:
        return [self.route("new/", _add, "add"), *(one for one in super().urls if one.name != f"{self.name}-add")]

    def new(self, request: HttpRequest) -> MethodValidation:
        procedures = Procedure.visible_to(actor(request))
        return MethodValidation(procedure=get_object_or_404(procedures, pk=query_id(request, "procedure")))

    def initial(self, request: HttpRequest) -> dict[str, object]:
        """The procedure's last criteria."""
        last = validations.validations_of(self.new(request).procedure)[:1]
        return {name: getattr(one, name) for one in last for name in ("kind", "intended_use")} | {
            "criteria": [row | {"outcome": ""} for one in last for row in one.criteria]
        }

    def list_actions(self, user: Actor) -> list[tuple[StrOrPromise, str]]:
        return [(_("Replicates"), reverse("replicate-list"))]

    def add_title(self, record: MethodValidation) -> str:
        return f"{self.add_label}: {record.procedure}"

    def parent(self, record: MethodValidation) -> Procedure:
        return record.procedure

    def form_explanation(self, record: MethodValidation) -> str:
        text = gettext("Jobs can then follow this draft and be calculated, but not submitted until it is approved.")
        return text if record.procedure.state == Procedure.State.DRAFT and not record.pk else ""

    def status(self, record: MethodValidation) -> str:
        return _status(record)

    def summary(self, record: MethodValidation, step: Step[MethodValidation]) -> str:
        return _criteria(judged_now(record)) if step is validations.conclude else ""

    def context(self, request: HttpRequest, record: MethodValidation) -> dict[str, object]:
        facts = display.facts(record, ["procedure", "kind", "intended_use", "concluded_on", "statement"])
        rounds = display.joined(*map(display.link, record.cited_rounds()), separator="; ")
        has_changed = bool(record.concluded_on) and record.method_checksum != record.procedure.method_checksum()
        notes = [gettext("The method has changed since, so this no longer counts for it.")] * has_changed
        notes += map(sentence, ended_since(*record.jobs) if record.concluded_on else ())
        jobs = jobs_table(Job.objects.filter(pk__in=record.jobs))
        return {
            "notes": [("warn", text) for text in notes],
            "panels": [
                display.panel(gettext("Criteria"), _criteria(judged_now(record))),
                display.section(display.pairs(*facts, (gettext("Rounds of other providers"), rounds))),
                display.panel(gettext("Jobs"), jobs, gettext("There are none yet.")),
                render_to_string("ui/parts/signatures.html", {"signatures": Signature.of(record)}),
            ],
        }


def approval_note(procedure: Procedure) -> str:
    found = validations.standing(procedure, validations.validations_of(procedure))
    text = _linked(sentence(found.text), found.url if found.record_type != "calibration.procedure" else "")
    return format_html('<p class="note note-{}">{}</p>', _NOTES[found.standing or Standing.JUDGEMENT], text)


def procedure_panel(request: HttpRequest, procedure: Procedure) -> str:
    own = validations.validations_of(procedure)
    rows = [(display.link(one), one.procedure, one.get_kind_display(), one.concluded_on, _status(one)) for one in own]
    headings = [gettext("Number"), gettext("Procedure"), gettext("Kind"), gettext("Date"), gettext("Status")]
    may_add = holds(actor(request), MethodValidation.writers) and procedure.state != Procedure.State.WITHDRAWN
    return display.panel(
        gettext("Verification and validation"),
        display.joined(
            display.paragraph(sentence(validations.standing(procedure, own).text)), display.table(headings, rows)
        ),
        "",
        *[(MethodValidationPages.add_label, validations.adding_url(procedure))] * may_add,
    )
