"""My work: what waits for this person, oldest first."""

import datetime as dt
from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, OuterRef
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from calibration.models import Certificate, ItemTestReport, Job, Procedure
from calibration.services import procedures, review
from calibration.services.issuing import SIGNATORIES
from instruments.models import MEDIA, Calibration, Instrument, Kind, Study
from instruments.services.fitness import with_due_date
from instruments.views.equipment import equipment_status
from laboratory.models import Laboratory, Organisation, ScopeEntry, User
from records.access import MANAGERS, Actor, holds
from records.models import Signature
from ui.pages import actor

_MOST = 25
_SOON = dt.timedelta(days=30)


@dataclass(frozen=True)
class Task:
    text: str
    url: str
    is_done: bool


def _checklist(laboratory: Laboratory) -> list[Task]:
    calibrated = set(Calibration.objects.filter(is_void=False).values_list("instrument__kind", flat=True))
    procedure, job = Procedure.objects.first(), Job.objects.exclude(state=Job.State.CANCELLED).last()
    staff = list(User.objects.filter(organisation=None, is_active=True))
    has_second_person = any(
        holds(one, Job.writers) and holds(other, SIGNATORIES) for one in staff for other in staff if one != other
    )
    return [
        Task(
            _("Enter your accreditation, logo and mark (if you have them)"),
            laboratory.url("edit"),
            bool(laboratory.accreditation_number or laboratory.logo),
        ),
        Task(
            _("Enter the accredited scope (if you have one)"), reverse("scopeentry-list"), ScopeEntry.objects.exists()
        ),
        Task(
            _("Add a signatory, or switch the second person off in the settings"),
            reverse("user-list"),
            has_second_person or not laboratory.second_person_required,
        ),
        Task(
            _("Read and approve the procedure"),
            procedure.get_absolute_url() if procedure else reverse("procedure-list"),
            Procedure.objects.filter(state=Procedure.State.APPROVED).exists(),
        ),
        Task(
            _("Add a reference thermometer, a bridge or readout, and a bath, each with its calibration"),
            reverse("instrument-list"),
            {Kind.PRT, Kind.READOUT} <= calibrated and not calibrated.isdisjoint(MEDIA),
        ),
        Task(_("Add a customer"), reverse("organisation-add"), Organisation.objects.exists()),
        Task(_("Add the customer's thermometer"), reverse("item-add"), Instrument.objects.exclude(owner=None).exists()),
        Task(_("Open a job"), reverse("job-add"), job is not None),
        Task(_("Enter its readings, submit it and have it approved"), job.get_absolute_url() if job else "", False),
    ]


def _waiting(user: Actor, laboratory: Laboratory) -> dict[str, Any]:
    jobs = Job.visible_to(user).select_related("item", "customer").order_by("received_on", "pk")
    waiting: dict[str, Any] = {}
    if holds(user, SIGNATORIES):
        waiting["to_approve"] = [
            job
            for job in jobs.filter(state=Job.State.IN_REVIEW)[:_MOST]
            if not (laboratory.second_person_required and review.took_part(user, job))
        ]
    if holds(user, Job.writers):
        signed = Signature.objects.filter(subject_type=Job._meta.label_lower, subject_id=OuterRef("pk"))
        own = jobs.filter(state=Job.State.OPEN, operator=user.pk)
        waiting["at_bench"] = own.annotate(was_returned=Exists(signed))[:_MOST]
    if holds(user, procedures.approve.roles):
        drafts: list[Any] = [Procedure.visible_to(user), Study.visible_to(user).select_related("instrument")]
        found: list[Any] = [record for records in drafts for record in records.filter(state="draft")]
        if holds(user, SIGNATORIES):
            found += ItemTestReport.visible_to(user).filter(state="open", tests__is_void=False).distinct()
        waiting["drafts"] = [
            (record._meta.verbose_name, record) for record in sorted(found, key=lambda r: r.created_at)
        ]
    if holds(user, Instrument.writers):
        day = laboratory.today()
        equipment = Instrument.visible_to(user).filter(owner=None, state=Instrument.State.IN_SERVICE)
        due = with_due_date(equipment, day).filter(due_on__lte=day + _SOON).order_by("due_on")
        waiting["due"] = [(instrument, equipment_status(instrument)) for instrument in due[:_MOST]]
    return waiting


def home(request: HttpRequest) -> HttpResponse:
    user, laboratory = actor(request), Laboratory.current()
    waiting = _waiting(user, laboratory)
    is_starting = holds(user, MANAGERS) and not Certificate.objects.exists()
    context = waiting | {
        "title": _("My work"),
        "is_idle": not any(waiting.values()) and not is_starting,
        "checklist": is_starting and _checklist(laboratory),
        "may_open_job": holds(user, Job.writers),
        "certificates": Certificate.visible_to(user).select_related("customer").defer("content_data")[:8],
    }
    return render(request, "lims/home.html", context)
