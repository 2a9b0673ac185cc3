"""The planning of runs, and each run's page."""

from collections.abc import Sequence
from decimal import Decimal

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import URLPattern
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from calibration.forms.runs import SetUpForm
from calibration.models import Certificate, Job, Request, Run
from calibration.services import run_planning
from calibration.services.bench import Bench
from calibration.services.calculation import CALCULATE, standing
from calibration.services.certificates import PRINTER
from calibration.services.queries import queries_on
from calibration.services.rooms.conditions import conditions_of
from calibration.services.run_planning import nominals
from calibration.views import batches, room_conditions, run_readings
from calibration.views.jobs import JobPages, job_status
from records.access import Actor, holds, require
from records.localisation import figure
from ui import display
from ui.pages import Pages, actor
from ui.views.editing import search_options
from ui.views.selections import selected, tell, ticked_table, with_rows
from ui.views.submission import posted, submit
from ui.views.work import progress_note

_LATEST = 15
_SET_UP = "operator performed_on finished_on place room humidity_reference reference_1 reference_2 readout resistor"


def _points(job: Job, points: frozenset[Decimal] | None = None) -> str:
    return f"{'; '.join(map(figure, sorted(points or nominals(job))))} {job.measurand.symbol}"


def _waiting_table(jobs: Sequence[Job], actions: Sequence[tuple[object, str]]) -> str:
    rows = {job: (display.link(job), job.item.code, job.customer, _points(job), job.received_on) for job in jobs}
    return ticked_table([_("Job"), _("Item"), _("Customer"), _("Points"), _("Received")], rows, actions)


def planning(request: HttpRequest, pages: Pages[Run]) -> HttpResponse:
    user = actor(request)
    require(user, Run.readers)
    start = [(batches.start_run.label, JobPages().url("selected-run"))] * holds(user, Run.writers)
    groups = [
        display.panel(
            display.joined(_points(one.jobs[0], one.points), one.jobs[0].place, separator=" · "),
            _waiting_table(one.jobs, start),
        )
        for one in run_planning.groups(run_planning.waiting(user))
    ]
    latest = pages.records(user).filter(pk__in=Job.objects.values("shared_run")).prefetch_related("jobs")[:_LATEST]
    rows = [
        (display.link(run), len(jobs := run.jobs.all()), jobs[0].performed_on, job_status(min(jobs, key=_stage)))
        for run in latest
    ]
    runs = display.panel(_("The latest runs"), display.table([_("Run"), _("Jobs"), _("Date"), _("Status")], rows))
    waiting = groups or [display.section(_("No job is waiting for a run."))]
    context = {"title": _("Plan runs"), "crumb": (_("Jobs"), JobPages().list_url()), "panels": [*waiting, runs]}
    return render(request, "ui/page.html", context)


def _stage(job: Job) -> int:
    return Job.State.values.index(job.state)


def set_up(request: HttpRequest, pages: Pages[Run], pk: int) -> HttpResponse:
    user, run = actor(request), pages.get(request, pk)
    require(user, Run.writers)
    jobs = run_planning.open_jobs(run)
    form = SetUpForm(*posted(request), user=user, jobs=jobs)

    def save() -> str:
        outcome = run_planning.set_up_run(user, run, form.values(), form.cleaned_data.get("reason", ""))
        batches.refuse_if_none(outcome)
        tell(request, JobPages(), outcome, _("Jobs changed"))
        return run.get_absolute_url()

    context = batches.set_up_page(jobs, _("Edit %(record)s") % {"record": run}, run.get_absolute_url())
    return search_options(request, form) or submit(request, form, save, context)


def _logged(job: Job) -> str:
    if not (found := conditions_of(job)):
        return _("This job was not done in a room that had a log.")
    stated = next((obstacle.text for obstacle in found.obstacles()), "") or "; ".join(room_conditions.stated(found))
    return display.joined(stated, room_conditions.log_badge(found), separator=" ")


def conditions(request: HttpRequest, pages: Pages[Run], pk: int) -> HttpResponse:
    user, run = actor(request), pages.get(request, pk)
    require(user, Run.writers)
    rows = [(display.link(job), job.item.code, _logged(job)) for job in run_planning.open_jobs(run)]

    def take() -> str:
        outcome = run_planning.take_run_conditions(user, run)
        batches.refuse_if_none(outcome)
        tell(request, JobPages(), outcome, _("Jobs changed"))
        return run.get_absolute_url()

    context = {
        "crumb": (run, run.get_absolute_url()),
        "title": f"{room_conditions.TAKE}: {run}",
        "summary": display.table([_("Job"), _("Item"), _("The certificate will state")], rows),
        "button": room_conditions.TAKE,
        "back": run.get_absolute_url(),
    }
    return submit(request, forms.Form(*posted(request)), take, context)


def join(request: HttpRequest, pages: Pages[Run], pk: int) -> HttpResponse:
    user, run, jobs = actor(request), pages.get(request, pk), selected(request, JobPages())
    require(user, Run.writers)

    def add() -> str:
        tell(request, JobPages(), run_planning.join_run(user, run, jobs), _("Jobs added"))
        return run.get_absolute_url()

    context = batches.set_up_page(jobs, f"{_('Add to this run')}: {run}", run.get_absolute_url())
    context |= {
        "explanation": _("They take the run's equipment, dates and conditions."),
        "button": _("Add to this run"),
    }
    return submit(request, forms.Form(*posted(request)), add, context)


def _next(job: Job) -> str:
    """What an open job waits for, in a few words."""
    if job.state != Job.State.OPEN:
        return ""
    bench = Bench(job)
    if (now := standing(bench)).status == "pending":
        return _("Calculating")
    if not bench.series and not bench.blockers:
        return _("No readings yet")
    if now.obstacles:
        return now.obstacles[0]
    if unanswered := sum(query.is_open for query in queries_on(bench)):
        return display.link(job, _("Open queries: %(count)s") % {"count": unanswered})
    return _("Calculated") if now.result else display.link(job, _("Calculate"))


class RunPages(Pages[Run]):
    model = Run
    path = "runs"
    has_list = False
    template = "ui/panels.html"

    def way_back(self, user: Actor, record: Run) -> tuple[str, str]:
        return _("Plan runs"), self.list_url()

    def _newcomers(self, user: Actor, run: Run, present: Sequence[Job]) -> str:
        points = frozenset[Decimal]().union(*map(nominals, present))
        able = [job for job in run_planning.able_to_join(user, present[0]) if nominals(job) & points]
        table = _waiting_table(able, [(_("Add to this run"), self.url("join", run.pk))]) if able else ""
        return display.panel(_("Waiting jobs that could join"), table)

    def context(self, request: HttpRequest, record: Run) -> dict[str, object]:
        user = actor(request)
        jobs = list(record.jobs.select_related("item", "customer").prefetch_related("points").order_by("pk"))
        present = [job for job in jobs if job.state == Job.State.OPEN]
        certificates = {one.job_id: one for one in Certificate.objects.filter(job__in=jobs).defer("content_data")}
        waiting = progress_note(request, CALCULATE, present, _("Calculating"))
        rows = {
            job: (
                display.link(job),
                job.item.code,
                job.item.serial_number,
                job.customer,
                job_status(job),
                display.link(certificates[job.pk]) if job.pk in certificates else "" if waiting else _next(job),
            )
            for job in jobs
        }
        headings = [_("Job"), _("Item"), _("Serial number"), _("Customer"), _("Status"), _("Result")]
        actions = [one for one in JobPages().actions_on(user, jobs) if one[0] is not batches.start_run.label]
        may_work = present and self.may_write(user)
        work = (
            [(_("Equipment and conditions"), "set-up"), (_("Upload or paste readings"), "import")] if may_work else []
        )
        if may_work and conditions_of(present[0]):
            work.append((str(room_conditions.TAKE), "conditions"))
        lead = next(iter(present or jobs), None)
        names = [*_SET_UP.split(), "ambient_celsius", "humidity_percent"]
        return {
            "extra_actions": [(label, self.url(page, record.pk)) for label, page in work],
            "panels": [
                waiting,
                progress_note(request, PRINTER.kind, list(certificates.values()), _("Making the PDFs")),
                display.panel(_("Jobs"), ticked_table(headings, rows, actions), _("There are none yet.")),
                display.panel(_("Set-up and conditions"), display.pairs(*display.facts(lead, names)) if lead else ""),
                self._newcomers(user, record, present) if may_work else "",
            ],
        }

    def more_urls(self) -> list[URLPattern]:
        return [
            self.route("", planning, "list"),
            self.route("<int:pk>/set-up/", set_up, "set-up"),
            self.route("<int:pk>/conditions/", conditions, "conditions"),
            self.route("<int:pk>/join/", join, "join"),
            self.route("<int:pk>/import/", run_readings.upload, "import"),
            self.route("<int:pk>/import/matching/", run_readings.matching, "matching"),
            self.route("<int:pk>/template.csv", run_readings.template, "template"),
        ]


def run_actions(request: HttpRequest, record: Request) -> list[tuple[StrOrPromise, str]]:
    """On a request's page: a run for those of its jobs that wait, and the runs that the others are in."""
    user = actor(request)
    jobs = Job.visible_to(user).filter(request_item__request=record)
    found = [(str(run), run.get_absolute_url()) for run in Run.visible_to(user).filter(jobs__in=jobs).distinct()]
    own = run_planning.waiting(user, jobs) if holds(user, Run.writers) else []
    return [*found, *[(batches.start_run.label, with_rows(JobPages().url("selected-run"), own))] * (len(own) > 1)]
