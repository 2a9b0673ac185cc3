"""Complaints and appeals: for the staff, and as the complainant sees them."""

from collections.abc import Iterator

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import URLPattern, reverse
from django.utils.html import format_html
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calibration.models import Certificate
from complaints.content import Proposal
from complaints.forms import AnalysisForm, ComplaintForm, PortalComplaintForm
from complaints.models import HANDLERS, Action, Complaint, Nonconformity, Risk
from complaints.presentation import investigation
from complaints.presentation.cases import analysis, cases_table
from complaints.services import handling
from complaints.services.intake import save_complaint
from complaints.services.investigation import is_outdated, latest_investigation
from complaints.services.involvement import involved
from complaints.views.cases import STATUS, CasePages, arising_panel, opening_url
from complaints.views.conflicts import conflicts_note
from complaints.views.letters import correspondence, list_tabs
from laboratory.models import Laboratory, Organisation
from proficiency.models import Participant, Round
from records.access import STAFF, Actor, holds, require
from records.localisation import sentence
from records.models import Attachment
from records.services.steps import Step
from ui import display
from ui.forms import RecordForm
from ui.pages import FormPages, actor, is_staff, query_id
from ui.views.records import tab_with_steps


@login_not_required
def procedure(request: HttpRequest) -> HttpResponse:
    laboratory = Laboratory.current()
    context = {
        "title": gettext("How we handle complaints and appeals"),
        "laboratory": laboratory,
        "terms": (get_language() == "es" and laboratory.complaints_terms_es) or laboratory.complaints_terms,
        "contact": display.pairs(*display.facts(laboratory, ["name", "address", "email", "phone"])),
    }
    return render(request, "complaints/procedure.html", context)


def _analysis_panel(user: Actor, complaint: Complaint) -> str:
    may_edit = holds(user, HANDLERS) and complaint.state in Complaint.UNDECIDED[1:]
    button = (gettext("Analyse the cause"), reverse("complaint-analysis-edit", args=[complaint.pk]))
    empty = gettext("A person concludes, with five whys or a cause-and-effect diagram.") if may_edit else ""
    return display.panel(gettext("Cause"), analysis(complaint), empty, *[button] * may_edit)


def _evidence_tab(request: HttpRequest, pages: "ComplaintPages", pk: int) -> HttpResponse:
    user, complaint = actor(request), pages.get(request, pk)
    require(user, STAFF)
    if not complaint.certificate:
        raise Http404

    def address(proposal: Proposal) -> str:
        if not proposal.opens:
            return proposal.url
        own = {"instrument": proposal.instrument} if proposal.opens == "nonconformity" else {}
        return opening_url(proposal.opens, complaint, title=sentence(proposal.text), **own)

    own: dict[str, object] = {
        "steps": [handling.investigate],
        "notes": [("busy", gettext("Gather the evidence first."))],
    }
    if found := latest_investigation(complaint):
        stamp = gettext("Gathered on %(day)s by %(name)s.") % {
            "day": display.text(found.created_at),
            "name": found.run_by,
        }
        first, *rest = investigation.panels(found.content, address)
        outdated = ("warn", gettext("The complainant's figures have changed. Gather the evidence again."))
        own["notes"] = [*[outdated] * is_outdated(complaint), investigation.conclusion(found.content)]
        own["panels"] = [first, _analysis_panel(user, complaint), *rest, display.paragraph(stamp, "help")]
    return tab_with_steps(request, pages, complaint, "evidence", own)


class ComplaintPages(CasePages[Complaint]):
    model = Complaint
    path = "complaints"
    add_label = _("New complaint")
    add_button = _("Send")
    how_to_start = _("Complaints about our work, and appeals against a score, appear here.")
    columns = ("number", "received_on", "title", "organisation", "due_on", STATUS)
    filters = {"state": ["exact"], "kind": ["exact"], "received_on": ["gte", "lte"]}
    related = ("owner", "organisation")
    facts = ("kind", "received_on", "description", "certificate", "required_U", "own_results", "measured_on")
    form = ComplaintForm
    save = staticmethod(save_complaint)
    steps = handling.STEPS

    def form_for(self, user: Actor, record: Complaint) -> type[RecordForm] | None:
        form = super().form_for(user, record)
        return form if holds(user, STAFF) else PortalComplaintForm

    def initial(self, request: HttpRequest) -> dict[str, object]:
        asked = {name: pk for name in ("certificate", "round", "organisation") if (pk := query_id(request, name))}
        return super().initial(request) | asked

    def list_tabs(self) -> list[tuple[str, str, bool]]:
        return list_tabs(self.name)

    def more_tabs(self, record: Complaint) -> list[tuple[str, StrOrPromise]]:
        return [("evidence", _("Evidence"))] if record.certificate_id else []

    def more_urls(self) -> list[URLPattern]:
        return [self.route("<int:pk>/evidence/", _evidence_tab, "evidence")]

    def after_step(self, record: Complaint, step: Step[Complaint]) -> str:
        has_gathered = record.certificate_id and step in (handling.confirm, handling.investigate)
        return record.url("evidence" if has_gathered else "detail")

    def summary(self, record: Complaint, step: Step[Complaint]) -> str:
        if step in (handling.approve, handling.approve_from_outside, handling.reply):
            facts = display.pairs(*display.facts(record, ["title", "root_cause", "finding", "outcome"]))
            return display.joined(facts, conflicts_note(record))
        return ""

    def shape_step_form(self, form: forms.Form, record: Complaint, step: Step[Complaint]) -> None:
        if step is handling.propose:
            form.initial = {"finding": record.finding, "outcome": record.outcome, **form.initial}

    def _for_the_staff(self, user: Actor, record: Complaint) -> Iterator[str]:
        names = (
            "organisation",
            "contact_name",
            "email",
            "round",
            "participant",
            "person",
            "owner",
            "reply_by",
            "closed_on",
        )
        barred = (gettext("Had a part in the work"), ", ".join(map(str, involved(record))))
        facts = display.facts(record, [*display.field_names(self.facts), *names])
        yield conflicts_note(record)
        yield display.section(display.pairs(*facts, barred))
        if found := latest_investigation(record):
            tone, text = investigation.conclusion(found.content)
            yield format_html('<p class="note note-{}"><a href="{}">{}</a></p>', tone, record.url("evidence"), text)
        yield _analysis_panel(user, record)
        decided = display.facts(record, ["finding", "outcome", "outside_reviewer", "replied_on", "effectiveness"])
        title = gettext("The earlier outcome") if record.state in Complaint.UNDECIDED else gettext("Outcome")
        yield display.panel(title, display.pairs(*decided) if decided else "")
        is_live = not record.closed_on and record.state != Complaint.State.RECEIVED
        yield arising_panel(user, record, *((Nonconformity, Action, Risk) if is_live else ()))

    def panels(self, user: Actor, record: Complaint) -> Iterator[str]:
        if holds(user, STAFF):
            yield from self._for_the_staff(user, record)
        else:
            waiting = ["reply_by"] * (record.state in Complaint.UNANSWERED)
            facts = display.facts(record, [*display.field_names(self.facts), *waiting, "closed_on"])
            round = (gettext("Round"), record.participant and display.link(record.participant, record.round))
            sent = Attachment.of(record).filter(added_by__organisation=record.organisation_id)
            files = (gettext("Attachments"), ", ".join(file.name for file in sent))
            yield display.section(display.pairs(*facts, round, files))
        yield display.panel(gettext("Letters and notes"), correspondence(user, record))

    def context(self, request: HttpRequest, record: Complaint) -> dict[str, object]:
        steps = [step for step in self.steps if step is not handling.investigate]
        return super().context(request, record) | {"steps": steps}


class AnalysisPages(FormPages[Complaint]):
    model = Complaint
    name = "complaint-analysis"
    path = "complaints/analysis"
    can_add = False
    form = AnalysisForm
    save = staticmethod(save_complaint)

    def form_for(self, user: Actor, record: Complaint) -> type[RecordForm] | None:
        require(user, HANDLERS)
        return self.form

    def parent(self, record: Complaint) -> Complaint:
        return record

    def form_explanation(self, record: Complaint) -> str:
        found = latest_investigation(record)
        causes = found.content.causes if found else ()
        return " ".join(f"{sentence(cause.title)}: {sentence(cause.root_cause)}" for cause in causes)


def complaints_panel(request: HttpRequest, record: Certificate | Round | Participant | Organisation) -> str:
    user = actor(request)
    own = (record.complaints.all() & Complaint.visible_to(user)).select_related("owner")[:20]
    return display.panel(gettext("Complaints and appeals"), cases_table(own, is_staff(request)))


def complain_action(request: HttpRequest, record: Certificate | Participant) -> list[tuple[StrOrPromise, str]]:
    user = actor(request)
    if isinstance(record, Participant):
        about = f"round={record.round_id}&organisation={record.organisation_id}" if record.organisation_id else ""
    else:
        about = f"certificate={record.pk}"
    label = gettext("Record a complaint") if is_staff(request) else gettext("Make a complaint")
    return [(label, f"{reverse('complaint-add')}?{about}")] if about and holds(user, Complaint.writers) else []
