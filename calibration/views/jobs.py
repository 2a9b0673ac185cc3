from typing import Any

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from calibration.forms import jobs as forms
from calibration.models import Job, Procedure
from calibration.presentation import ResultView
from calibration.services import review
from calibration.services.bench import Bench
from calibration.services.calculation import calculate, standing
from calibration.services.certificates import RENDER, draft_pdf
from calibration.services.jobs import save_job
from calibration.services.readings import slots
from calibration.views import readings
from instruments.models import THERMOMETERS, Instrument
from laboratory.models import today
from records.access import Actor, holds
from records.models import Signature
from ui.display import badge
from ui.pages import Column, Pages, actor, query_id
from ui.views.files import own_pdf


def job_status(job: Job) -> str:
    tone = {"open": "busy", "in_review": "warn", "issued": "good", "cancelled": "quiet"}[job.state]
    return badge(job.get_state_display(), tone)


def _carried_over(user: Actor, item: Instrument | None) -> dict[str, Any]:
    """A repeat starts as the item's last job was set up; any other job starts with the equipment last used."""
    jobs = Job.visible_to(user).exclude(state=Job.State.CANCELLED)
    if last := item and jobs.filter(item=item).first():
        names = f"{forms.EQUIPMENT} {forms.CONFORMITY} language immersion_mm current_mA".split()
        return {name: last.serializable_value(name) for name in names} | {"points": forms.points_of(last)}
    last = jobs.first()
    equipment = {name: last.serializable_value(name) for name in forms.EQUIPMENT.split()} if last else {}
    return equipment | {"specification": item.declared_class if item else ""}


@require_safe
def draft(request: HttpRequest, pages: Pages[Job], pk: int) -> HttpResponse:
    job = pages.get(request, pk)
    return own_pdf(f"{job.number}-draft.pdf", draft_pdf(job), inline=True)


class JobPages(Pages[Job]):
    model = Job
    path = "jobs"
    add_label = _("Open a job")
    how_to_start = _("A job is the calibration of one item. Add the customer and the item, then open a job for it.")
    columns = (
        "number",
        Column(_("Item"), lambda job: job.item.code, "item__code"),
        "customer",
        "received_on",
        "performed_on",
        "operator",
        Column(_("Status"), job_status, "state"),
    )
    filters = {"state": ["exact"], "received_on": ["gte", "lte"]}
    related = ("item", "customer", "operator")
    form = forms.JobForm
    save = staticmethod(save_job)
    steps = review.STEPS
    template = "calibration/job.html"

    def initial(self, request: HttpRequest) -> dict[str, Any]:
        user = actor(request)
        item = Instrument.visible_to(user).filter(pk=query_id(request, "item")).first()
        procedures = Procedure.objects.filter(state=Procedure.State.APPROVED)
        return _carried_over(user, item) | {
            "item": item,
            "operator": user.pk,
            "received_on": today(),
            "performed_on": today(),
            "procedure": procedures[0] if len(procedures) == 1 else None,
        }

    def heading(self, record: Job) -> str:
        return f"{record.number} · {record.item.code}"

    def status(self, record: Job) -> str:
        return job_status(record)

    def context(self, request: HttpRequest, record: Job) -> dict[str, Any]:
        bench = Bench(record)
        is_open = record.state == Job.State.OPEN
        certificate = record.certificates.first()
        now = standing(bench)
        view = (
            now.inputs
            and now.result
            and ResultView(now.inputs, now.result, record.specification, record.specification_name)
        )
        # Calculating and submitting are never both the next thing to do.
        later = {calculate.name} if now.inputs else {review.submit.name}
        if now.status == "pending":
            later.add(calculate.name)
        signatures = list(Signature.of(record))
        return {
            "steps": [step for step in review.STEPS if step.name not in later],
            "view": view,
            "work": now.work,
            "is_outdated": is_open and now.status == "not_calculated" and bench.latest_calculation,
            "has_draft": view and record.state in (Job.State.OPEN, Job.State.IN_REVIEW),
            "certificate": certificate,
            "certificate_work": certificate and not certificate.pdf_id and RENDER.latest(certificate),
            "slots": slots(bench),
            "may_enter": is_open and self.may_write(actor(request)),
            "signatures": signatures,
            "returned": is_open and signatures and signatures[-1],
            "calibrations": [(use.calibration.instrument, use.calibration) for use in certificate.standards.all()]
            if certificate
            else bench.calibrations.items(),
            "order_facts": f"customer {forms.ORDER} {forms.WORK}",
            "setup_facts": f"reference_unit item_unit specification decision_rule {forms.CONDITIONS} {forms.NOTES}",
        }

    def more_urls(self) -> list[URLPattern]:
        return [
            self.route("<int:pk>/draft.pdf", draft, "draft"),
            self.route("<int:pk>/readings/<int:point>/<slug:step>/", readings.series, "series"),
            self.route("<int:pk>/readings/import/", readings.upload, "import"),
            self.route("<int:pk>/readings/import/<int:file>/", readings.choose_columns, "columns"),
            self.route("<int:pk>/readings/template.csv", readings.template, "template"),
        ]


def jobs_panel(request: HttpRequest, item: Instrument) -> str:
    if item.kind not in THERMOMETERS:
        return ""
    user = actor(request)
    jobs = Job.visible_to(user).filter(item=item).prefetch_related("certificates")
    context = {"item": item, "jobs": [(job, job_status(job)) for job in jobs], "may_add": holds(user, Job.writers)}
    return render_to_string("calibration/parts/jobs_panel.html", context)
