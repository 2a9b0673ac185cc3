"""Vertical audits, and the samples that lead to them."""

import datetime as dt
from tempfile import TemporaryFile

from django import forms
from django.http import FileResponse, HttpRequest
from django.template.loader import render_to_string
from django.urls import URLPattern, reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from django_stubs_ext import StrOrPromise

from audits import presentation
from audits.content import Station
from audits.forms import SampleForm, VerticalAuditForm
from audits.models import AUDITORS, Sample, VerticalAudit
from audits.services import vertical
from audits.services.bundle import write_bundle
from audits.views.audits import AuditListPages, walks_table
from calibration.models import Certificate
from laboratory.models import today
from proficiency.models import Participant, Round
from records.access import Actor, holds
from records.localisation import sentence
from records.models import Record
from records.services.steps import Step
from ui import display
from ui.evidence import evidence_list, standing_badge
from ui.pages import PDF_COLUMN, Column, Pages, actor, is_staff, query_id


def bundle_download(user: Actor, record: VerticalAudit) -> FileResponse:
    file = TemporaryFile()  # noqa: SIM115 (the response closes it)
    write_bundle(user, record, file)
    file.seek(0)
    return FileResponse(
        file, as_attachment=True, filename=f"{record}.zip", headers={"Cache-Control": "private, no-store"}
    )


@require_safe
def _bundle(request: HttpRequest, pages: Pages[VerticalAudit], pk: int) -> FileResponse:
    return bundle_download(actor(request), pages.get(request, pk))


def _links(request: HttpRequest, *names: str) -> dict[str, object]:
    return {name: pk for name in names if (pk := query_id(request, name))}


class VerticalAuditPages(AuditListPages):
    model = VerticalAudit
    path = "audits/vertical"
    add_label = _("Audit a certificate or a round")
    add_button = _("Run the vertical audit")
    how_to_start = _("A vertical audit follows one certificate or round through all of its records.")
    columns = (
        "number",
        "subject",
        "walked_on",
        "auditor",
        Column(_("By the records"), lambda one: standing_badge(one.standing), "standing"),
        PDF_COLUMN,
    )
    filters = {"standing": ["exact"]}
    related = ("auditor",)
    form = VerticalAuditForm
    save = staticmethod(vertical.save_vertical_audit)
    steps = (vertical.accept, vertical.PRINTER.again)

    def initial(self, request: HttpRequest) -> dict[str, object]:
        return _links(request, "certificate", "round", "participant", "audit")

    def list_actions(self, user: Actor) -> list[tuple[StrOrPromise, str]]:
        return [(SamplePages.add_label, reverse("sample-add"))] * self.may_write(user)

    def heading(self, record: VerticalAudit) -> str:
        return f"{record} · {record.subject}"

    def status(self, record: VerticalAudit) -> str:
        return standing_badge(record.standing)

    def parent(self, record: VerticalAudit) -> Record | None:
        return record.audit or record.sample

    def more_urls(self) -> list[URLPattern]:
        return [self.route("<int:pk>/evidence.zip", _bundle, "bundle")]

    def shape_step_form(self, form: forms.Form, record: VerticalAudit, step: Step[VerticalAudit]) -> None:
        if step is vertical.accept:
            form.fields["step"].widget = forms.Select(
                choices=[(one.key, sentence(one.title)) for one in vertical.unsettled(record)]
            )

    def context(self, request: HttpRequest, record: VerticalAudit) -> dict[str, object]:
        user, walk = actor(request), record.content
        may_judge = holds(user, AUDITORS) and not any(vertical.judging_obstacles(user, record))
        unsettled, judgements, findings = vertical.unsettled(record), record.judgements.all(), record.findings.all()

        def panel(station: Station) -> str:
            actions = [(gettext("Accept it"), f"{record.url('accept')}?step={station.key}")] * (station in unsettled)
            actions.append(
                (gettext("Record a finding"), f"{reverse('finding-add')}?vertical_audit={record.pk}&step={station.key}")
            )
            context = {
                "station": station,
                "title": presentation.station_title(station),
                "badge": standing_badge(station.standing),
                "evidence": evidence_list(station.evidence),
                "actions": actions * may_judge,
                "judgements": [one for one in judgements if one.step == station.key],
                "findings": [one for one in findings if one.step == station.key],
            }
            return render_to_string("audits/station.html", context)

        facts = display.pairs(
            *display.facts(record, ["certificate", "round", "participant", "walked_on", "auditor", "sample"])
        )
        waiting = gettext("Steps that await the auditor: %(count)s.") % {"count": len(unsettled)}
        own_work = gettext("The auditor had a part in this work, so this is only a self-check.")
        return {
            "steps": [vertical.PRINTER.again],
            "notes": [("warn", waiting)] * bool(unsettled) + [("warn", own_work)] * walk.is_own_work,
            "works": [(vertical.PRINTER.work(record), gettext("Making the PDF"))],
            "extra_actions": [
                (gettext("Evidence (ZIP)"), record.url("bundle")),
                (gettext("Download the PDF"), record.url("pdf")),
            ]
            * bool(record.pdf_id),
            "panels": [
                display.section(facts),
                display.section(presentation.diagram(walk, True)),
                *map(panel, walk.stations),
            ],
        }


class SamplePages(Pages[Sample]):
    model = Sample
    path = "audits/samples"
    has_list = False
    add_label = _("Draw a sample")
    add_button = _("Draw")
    template = "ui/composed.html"
    form = SampleForm
    save = staticmethod(vertical.save_sample)

    def initial(self, request: HttpRequest) -> dict[str, object]:
        return {"since": today() - dt.timedelta(365), "until": today(), **_links(request, "audit")}

    def way_back(self, user: Actor, record: Sample) -> tuple[str, str]:
        audit = record.audit
        return (
            (str(audit), audit.get_absolute_url())
            if audit
            else (gettext("Vertical audits"), reverse("verticalaudit-list"))
        )

    def context(self, request: HttpRequest, record: Sample) -> dict[str, object]:
        facts = display.facts(record, ["population", "since", "until", "candidates", "size", "passed_over", "drawn_by"])
        walks = (record.vertical_audits.all() & VerticalAudit.visible_to(actor(request))).reverse()
        return {
            "works": [(vertical.WALK.latest(record), gettext("Running the vertical audit"))],
            "panels": [
                display.section(display.pairs(*facts)),
                display.panel(gettext("Vertical audits"), walks_table(walks)),
            ],
        }


def audit_action(request: HttpRequest, record: Certificate | Round | Participant) -> list[tuple[StrOrPromise, str]]:
    address = f"{reverse('verticalaudit-add')}?{record._meta.model_name}={record.pk}"
    return [(gettext("Vertical audit"), address)] * holds(actor(request), AUDITORS)


def walks_panel(request: HttpRequest, record: Certificate | Round | Participant) -> str:
    own = record.vertical_audits.all() & VerticalAudit.visible_to(actor(request))
    return display.panel(gettext("Vertical audits"), walks_table(own)) if is_staff(request) else ""
