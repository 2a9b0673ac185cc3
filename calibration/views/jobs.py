from collections.abc import Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest, HttpResponseBase
from django.template.loader import render_to_string
from django.urls import URLPattern, reverse
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from django_stubs_ext import StrOrPromise

from calibration.forms import jobs as forms
from calibration.models import Job, JobPoint, MonteCarloCheck
from calibration.models.terms import SPECIAL
from calibration.presentation.progress import promised_date
from calibration.presentation.results import PointView, ResultView
from calibration.services import review
from calibration.services.amendments import changes_so_far
from calibration.services.bench import Bench
from calibration.services.calculation import calculate, standing
from calibration.services.cautions import cautions
from calibration.services.certificates import PRINTER, draft_pdf
from calibration.services.consultations import consult, reservations, unsettled
from calibration.services.jobs import save_job, suggest_points
from calibration.services.monte_carlo import measurement_checksum, measurement_of
from calibration.services.procedures import only_procedure
from calibration.services.queries import QUERIES
from calibration.services.readings import slots
from calibration.services.requests.handling import agreed_item
from calibration.services.requests.promises import by_promise
from calibration.services.results import job_view, table_of
from calibration.services.rooms.conditions import conditions_of
from calibration.services.second_person import ONLY_SIGNATORY, deadlock, is_only_signatory
from calibration.views import batches, importing, readings, room_conditions
from calibration.views.monte_carlo import check_job, check_status
from instruments.models import ITEMS, Instrument
from laboratory.models import today
from metrology.sensors.sensor import Method
from metrology.signals import Unit
from metrology.tolerances import is_special
from records.access import Actor, holds, require
from records.localisation import as_typed, sentence
from records.models import Signature
from records.services.steps import Step
from ui import display
from ui.display import badge
from ui.pages import Column, Pages, actor, is_staff, query_id
from ui.views.files import own_pdf
from ui.views.lists import csv_response


def job_status(job: Job) -> str:
    tone = {"open": "busy", "in_review": "warn", "issued": "good", "cancelled": "quiet"}[job.state]
    return badge(job.get_state_display(), tone)


def jobs_table(jobs: QuerySet[Job]) -> str:
    own = jobs.select_related("item", "customer")
    rows = [(display.link(job), job.item.code, job.customer, job.performed_on, job_status(job)) for job in own]
    return display.table([_("Job"), _("Item"), _("Customer"), _("Date"), _("Status")], rows)


def _values_of(job: Job, names: str) -> dict[str, object]:
    return {name: job.serializable_value(name) for name in names.split()}


def _declared(item: Instrument) -> dict[str, object]:
    """What the item's own record says of its class and range."""
    kind, particulars = item.item_kind, item.particulars
    own: dict[str, object] = {
        "specification": item.declared_class or kind.declared_class(particulars),
        "suggestion": kind.span(particulars),
        "fits": list(kind.usual_fits),
        "procedure": only_procedure(item.kind),
    }
    if "-sp" in item.marking:
        own |= {"class_lower": item.lower_celsius, "class_upper": item.upper_celsius}
    if item.declared_class and is_special(item.declared_class):
        own |= {"specification": SPECIAL, "special_class": item.declared_class}
    return own


def _carried_over(user: Actor, item: Instrument | None, run: int) -> dict[str, object]:
    """From the run that it joins, or else the item's last job, or else the equipment last used."""
    jobs = Job.visible_to(user).exclude(state=Job.State.CANCELLED)
    if mate := jobs.filter(pk=run).first():
        shared = _values_of(mate, f"{forms.WORK} {forms.EQUIPMENT} {forms.CONDITIONS}")
        shared |= {
            name: text for name, text in mate.details.items() if name.startswith("reference") or mate.humidity_reference
        }
        return shared | {"run": mate.pk, "points": forms.points_of(mate), "received_on": mate.performed_on}
    own = _declared(item) if item else {}
    if last := item and jobs.filter(item=item).first():
        names = f"{forms.EQUIPMENT} {forms.LEADS} {forms.CONFORMITY} language immersion_mm current_mA fits table_step"
        own |= _values_of(last, f"{names} with_budget")
        return own | {
            "points": forms.points_of(last),
            "details": last.lasting_details,
            "positions": forms.positions_of(last),
        }
    last = (item and jobs.filter(item__kind=item.kind).first()) or jobs.first()
    own |= _values_of(last, forms.EQUIPMENT) if last else {}
    if (
        item
        and own.get("item_unit") not in (units := item.item_kind.units(item.particulars))
        and item.item_kind.procedure
    ):
        own["item_unit"] = units[0].value
    return own


@require_safe
def suggestion(request: HttpRequest, pages: Pages[Job]) -> HttpResponse:
    """One point to a line, as if pasted from a spreadsheet."""
    require(actor(request), Job.writers)
    field: Any = JobPoint._meta.get_field("nominal")
    try:
        points = suggest_points(*(field.parse_typed(request.GET.get(end, "")) for end in ("lower", "upper")))
    except ValidationError as error:
        return HttpResponseBadRequest(error.messages[0], content_type="text/plain")
    return HttpResponse("\n".join(as_typed(f"{point:f}") for point in points), content_type="text/plain")


@require_safe
def resistance_table(request: HttpRequest, pages: Pages[Job], pk: int) -> HttpResponseBase:
    job = pages.get(request, pk)
    rows = [[curve, as_typed(f"{celsius:f}"), as_typed(f"{ohms:f}")] for curve, celsius, ohms in table_of(job)]
    view = job_view(job)
    assert view
    headings = [gettext("Curve"), gettext("Temperature (°C)"), view.fits[0].signal_heading]
    return csv_response(
        f"{job.number}-{'R' if view.inputs.item.unit.base is Unit.OHM else 'E'}(t).csv", [headings, *rows]
    )


def _checks(job: Job, view: ResultView) -> list[tuple[PointView, MonteCarloCheck | None, str]]:
    """Each point with the latest Monte Carlo check of its present budget."""
    latest = {check.measurement_checksum: check for check in job.checks.order_by("pk")}
    found = [
        latest.get(measurement_checksum(measurement_of(view.inputs, row.point))) if latest else None
        for row in view.points
    ]
    return [(row, check, check_status(check) if check else "") for row, check in zip(view.points, found, strict=True)]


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
        Column(_("Promised date"), promised_date, "promised_on"),
        "performed_on",
        "operator",
        Column(_("Status"), job_status, "state"),
    )
    filters = {"state": ["exact"], "operator": ["exact"], "received_on": ["gte", "lte"]}
    related = ("item", "customer", "operator")
    form = forms.JobForm
    save = staticmethod(save_job)
    steps = review.STEPS
    queries = QUERIES
    row_actions = batches.OF_JOBS
    template = "calibration/job.html"

    def records(self, user: Actor) -> QuerySet[Job]:
        return by_promise(super().records(user), "-pk")

    def initial(self, request: HttpRequest) -> dict[str, object]:
        user = actor(request)
        item = Instrument.visible_to(user).filter(pk=query_id(request, "item"), kind__in=ITEMS).first()
        return {
            "item": item,
            "operator": user.pk,
            "received_on": today(),
            "performed_on": today(),
            "procedure": only_procedure(),
        } | _carried_over(user, item, query_id(request, "run"))

    def list_actions(self, user: Actor) -> list[tuple[StrOrPromise, str]]:
        return [(_("Plan runs"), reverse("run-list"))]

    def after_selection(self, records: Sequence[Job]) -> str:
        is_one_run = len({job.shared_run_id for job in records}) == 1
        return run.get_absolute_url() if is_one_run and (run := records[0].shared_run) else self.list_url()

    def form_warning(self, user: Actor, record: Job) -> str:
        if record.pk:
            return readings.last_signatory_warning(user, record)
        return str(ONLY_SIGNATORY) if is_only_signatory(user) else ""

    def summary(self, record: Job, step: Step[Job]) -> str:
        if step is consult:
            return format_html_join("", "<div>{}</div>", ((sentence(one),) for one in reservations(Bench(record))))
        view = job_view(record)
        head = format_html("{} · {} {}", record.item, record.item.serial_number, view.badge if view else "")
        if step is not review.approve:
            return head
        context = {"queries": QUERIES.of(record), "cautions": list(cautions(Bench(record)))}
        return head + render_to_string("calibration/parts/before_signing.html", context)

    def heading(self, record: Job) -> str:
        return f"{record.number} · {record.item.code}"

    def status(self, record: Job) -> str:
        return display.joined(job_status(record), room_conditions.log_badge(conditions_of(record)), separator=" ")

    def context(self, request: HttpRequest, record: Job) -> dict[str, object]:
        bench = Bench(record)
        is_open = record.state == Job.State.OPEN
        certificate = record.certificates.first()
        now = standing(bench)
        view = job_view(record, now)
        # Calculating and submitting are never both the next thing to do.
        later = {calculate.name} if now.inputs else {review.submit.name}
        if now.status == "pending":
            later.add(calculate.name)
        signatures = list(Signature.of(record))
        # A signatory is shown these as the obstacles to approval.
        is_shown_elsewhere = record.state == Job.State.IN_REVIEW and holds(actor(request), review.approve.roles)
        is_live = record.state in (Job.State.OPEN, Job.State.IN_REVIEW)
        held = is_live and unsettled(bench)
        if not held:
            later.add(consult.name)
        return {
            "panels": [room_conditions.log_panel(actor(request), conditions_of(record))],
            "changes": is_live and record.amends_id and now.result and changes_so_far(bench),
            "deadlock": is_live and not is_shown_elsewhere and (way_out := deadlock(record)) and [way_out],
            "cautions": is_live and list(cautions(bench)),
            "held": not is_shown_elsewhere and held,
            "is_not_agreed": is_live and not is_shown_elsewhere and record.request_item and not agreed_item(record),
            "consultations": record.consultations.select_related("recorded_by"),
            "steps": [step for step in review.STEPS if step.name not in later],
            "view": view,
            "work": now.work,
            "is_outdated": is_open and now.status == "not_calculated" and bench.latest_calculation,
            "has_draft": view and is_live,
            "certificate": certificate,
            "certificate_work": certificate and PRINTER.work(certificate),
            "budgets": view and _checks(record, view),
            "run": record.shared_run and record.shared_run.jobs.exclude(pk=record.pk),
            "is_compared": record.method is Method.COMPARISON,
            "is_in_a_bath": record.method is Method.COMPARISON and not record.measurand.is_of_moist_air,
            "slots": slots(bench),
            "may_enter": is_open and self.may_write(actor(request)),
            "signatures": signatures,
            "returned": is_open and signatures and signatures[-1],
            "calibrations": [(use.calibration.instrument, use.calibration) for use in certificate.standards.all()]
            if certificate
            else bench.calibrations.items(),
            "order_facts": f"customer request_item amends amendment_reason {forms.ORDER} {forms.WORK}",
            "setup_facts": "reference_unit "
            * bool(record.reference_1_id)
            + f"item_unit {forms.LEADS} details study characteristics specification special_class "
            "tolerance_celsius tolerance_rows temperature_tolerance decision_rule "
            f"{forms.CONDITIONS} {forms.NOTES}",
        }

    def more_urls(self) -> list[URLPattern]:
        return [
            self.route("suggested-points/", suggestion, "suggested-points"),
            self.route("<int:pk>/draft.pdf", draft, "draft"),
            self.route("<int:pk>/resistance-table.csv", resistance_table, "resistance-table"),
            self.route("<int:pk>/conditions/", room_conditions.take, "conditions"),
            self.route("<int:pk>/monte-carlo/", check_job, "monte-carlo"),
            self.route("<int:pk>/readings/<slug:phase>/<int:point>/<slug:step>/", readings.series, "series"),
            self.route("<int:pk>/import/", importing.upload, "import"),
            self.route("<int:pk>/import/<int:file>/", importing.choose_columns, "columns"),
            self.route("<int:pk>/import/<int:file>/plateaus/", importing.plateaus, "plateaus"),
            self.route("<int:pk>/template.csv", importing.template, "template"),
        ]


def jobs_panel(request: HttpRequest, item: Instrument) -> str:
    if item.kind not in ITEMS or not is_staff(request):
        return ""
    user = actor(request)
    jobs = Job.visible_to(user).filter(item=item).prefetch_related("certificates")
    context = {"item": item, "jobs": [(job, job_status(job)) for job in jobs], "may_add": holds(user, Job.writers)}
    return render_to_string("calibration/parts/jobs_panel.html", context)
