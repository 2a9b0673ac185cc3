"""What can be done with several jobs or certificates at once."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from copy import deepcopy

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.forms.runs import SetUpForm
from calibration.labels import certificate_label, instrument_label
from calibration.models import Certificate, Job, Request, RequestItem, Run
from calibration.services import review, run_planning
from calibration.services.archives import zip_of
from calibration.services.bench import Bench
from calibration.services.calculation import standing
from calibration.services.cautions import cautions
from calibration.services.certificates import PRINTER
from calibration.services.queries import QUERIES
from calibration.services.requests import handling
from calibration.services.results import job_view
from laboratory.models import check_not_future, today
from metrology.sensors.sensor import Method
from records.access import STAFF
from records.errors import Obstacle, Refused
from records.services.batches import Outcome, for_each
from records.services.editing import R
from ui import display
from ui.base_pages import BasePages, RowAction
from ui.labels import labels_pdf
from ui.pages import actor
from ui.views.editing import search_options
from ui.views.files import download, own_pdf
from ui.views.selections import left_out_note, step_on_rows, tell, with_rows
from ui.views.submission import posted, submit
from ui.views.work import progress_note


def _to_be_signed(job: Job) -> str:
    bench = Bench(job)
    named = (job.customer, f"{job.item.manufacturer} {job.item.model}".strip(), job.item.serial_number)
    about = display.joined(*named, display.text(job.performed_on), job.operator, separator=" · ")
    context = {"job": job, "about": about, "view": job_view(job, standing(bench)), "queries": QUERIES.of(job)}
    return render_to_string("calibration/parts/to_be_signed.html", context | {"cautions": list(cautions(bench))})


def refuse_if_none(outcome: Outcome[Job]) -> None:
    """So that the form comes back, with each different reason once."""
    if not outcome.done:
        raise Refused(*dict.fromkeys(one for obstacles in outcome.left_out.values() for one in obstacles))


def set_up_page(jobs: Sequence[Job], title: object, back: str) -> dict[str, object]:
    return {"title": title, "summary": ", ".join(job.item.code for job in jobs), "back": back}


def _start_run(request: HttpRequest, pages: BasePages[Job], chosen: list[Job]) -> HttpResponse:
    user, own = actor(request), run_planning.at_the_bench(Job.objects.filter(pk__in=[job.pk for job in chosen]))
    lead = next(filter(_can_share, own), None)
    left_out = {
        job: why
        for job in chosen
        if (why := [stop] if (stop := job.frozen()) else run_planning.misfit(job, lead or job))
    }
    if not (jobs := [job for job in own if job not in left_out]):
        refuse_if_none(Outcome([], left_out))
    form = SetUpForm(*posted(request), user=user, jobs=jobs)

    def start() -> str:
        outcome = run_planning.start_run(user, jobs, form.values(), form.cleaned_data.get("reason", ""))
        refuse_if_none(outcome)
        tell(request, pages, Outcome(outcome.done, left_out | outcome.left_out), gettext("Jobs in the run"))
        return pages.after_selection(outcome.done)

    context = set_up_page(jobs, gettext("A new run"), pages.list_url()) | {"button": gettext("Start the run")}
    context["overview"] = left_out_note(left_out, request, pages)
    if moving := [job.number for job in jobs if job.shared_run_id]:
        text = gettext("These will leave the run that they are in: %(numbers)s. To add jobs to a run, go to its page.")
        context["warning"] = text % {"numbers": ", ".join(moving)}
    return search_options(request, form) or submit(request, form, start, context, "ui/selected.html")


def _leave_run(request: HttpRequest, pages: BasePages[Job], jobs: list[Job]) -> HttpResponse:
    back = pages.after_selection(jobs)

    def leave() -> str:
        outcome = for_each(jobs, lambda job: run_planning.leave_run(actor(request), job))
        tell(request, pages, outcome, gettext("Jobs taken out"))
        return back

    explanation = gettext("Each keeps its equipment and its readings.")
    context = set_up_page(jobs, leave_run.label, back) | {"explanation": explanation, "button": leave_run.label}
    return submit(request, forms.Form(*posted(request)), leave, context)


def _can_share(job: Job) -> bool:
    return job.state == Job.State.OPEN and job.method is not Method.AS_A_SOURCE


def _certificates(jobs: Sequence[Job]) -> dict[Job, Certificate | None]:
    issued = {one.job_id: one for one in Certificate.objects.filter(job__in=jobs)}
    return {job: issued.get(job.pk) for job in jobs}


def _labels_of_jobs(request: HttpRequest, pages: BasePages[Job], jobs: list[Job]) -> HttpResponse:
    """The certificate's once there is a valid one, and else the item's."""
    labels = [
        certificate_label(one) if one and one.state == Certificate.State.VALID else instrument_label(job.item)
        for job, one in _certificates(jobs).items()
    ]
    return own_pdf("labels.pdf", labels_pdf(labels), inline=True)


def _labels(request: HttpRequest, pages: BasePages[Certificate], certificates: list[Certificate]) -> HttpResponse:
    return own_pdf("labels.pdf", labels_pdf(map(certificate_label, certificates)), inline=True)


def _download(request: HttpRequest, pages: BasePages[R], rows: Mapping[R, Certificate | None]) -> HttpResponse:
    """A page that waits for the PDFs and names what is left out, and with `zip` the file itself."""
    valid = {record: one for record, one in rows.items() if one and one.state == Certificate.State.VALID}
    if "zip" in request.GET and valid:
        return download("certificates.zip", zip_of(valid.values()))
    left_out = {record: [Obstacle(gettext("There is no valid certificate."))] for record in rows if record not in valid}
    waiting = progress_note(request, PRINTER.kind, list(valid.values()), gettext("Making the PDFs"))
    listed = [(display.link(one), one.customer, one.item_code, one.item_serial_number) for one in valid.values()]
    headings = [gettext("Certificate"), gettext("Customer"), gettext("Item"), gettext("Serial number")]
    panels = [waiting, left_out_note(left_out, request, pages), display.section(display.table(headings, listed))]
    context = {
        "title": gettext("Certificates"),
        "panels": panels[: 3 if valid else 2],
        "actions": [(gettext("Go back"), pages.after_selection(list(rows)))],
        "main_action": valid and not waiting and (gettext("Download as ZIP"), f"{with_rows(request.path, valid)}&zip="),
    }
    return render(request, "ui/page.html", context)


def _dispatch(request: HttpRequest, pages: BasePages[Job], jobs: list[Job]) -> HttpResponse:
    leaving, left_out = defaultdict[Request, dict[RequestItem, Job]](dict), {}
    ready = {
        one: handling.ready_to_leave(one) for one in {job.request_item.request for job in jobs if job.request_item}
    }
    for job in jobs:
        if (wanted := job.request_item) and wanted in ready[wanted.request]:
            leaving[wanted.request][wanted] = job
        else:
            text = gettext("Its item is not ready to leave, has left already, or came with no request.")
            left_out[job] = [Obstacle(text)]
    form, inputs = forms.Form(*posted(request)), handling.dispatch.inputs
    form.fields["dispatched_on"] = deepcopy(inputs["dispatched_on"])
    for one, items in leaving.items():
        carrier = form.fields[f"carrier_{one.pk}"] = deepcopy(inputs["carrier"])
        carrier.help_text = f"{one} · {one.customer}: {', '.join(wanted.item_code for wanted in items)}"

    def send() -> str:
        day = form.cleaned_data["dispatched_on"] or today()
        check_not_future(day, "dispatched_on")

        def send_one(one: Request) -> Request:
            return handling.dispatch_items(
                actor(request), one, list(leaving[one]), day, form.cleaned_data[f"carrier_{one.pk}"]
            )

        sent = for_each(leaving, send_one)
        stopped = {job: why for one, why in sent.left_out.items() for job in leaving[one].values()}
        done = [job for one in sent.done for job in leaving[one].values()]
        tell(request, pages, Outcome(done, left_out | stopped), gettext("Items dispatched"))
        return pages.after_selection(jobs)

    context = {
        "title": dispatch.label,
        "button": dispatch.label,
        "back": pages.after_selection(jobs),
        "overview": left_out_note(left_out, request, pages),
        "is_stuck": not leaving,
    }
    return submit(request, form, send, context, "ui/selected.html")


def _is_issued(job: Job) -> bool:
    return bool(job.state == Job.State.ISSUED)


start_run = RowAction[Job]("run", _("Put in a run"), Run.writers, _start_run, _can_share)
leave_run = RowAction[Job](
    "leave", _("Take out of the run"), Run.writers, _leave_run, lambda job: bool(job.shared_run_id) and not job.frozen()
)
dispatch = RowAction[Job]("dispatch", handling.dispatch.label, handling.dispatch.roles, _dispatch, _is_issued)
OF_JOBS = (
    step_on_rows(review.submit, _("Jobs submitted"), _to_be_signed),
    step_on_rows(
        review.approve,
        _("Certificates issued"),
        _to_be_signed,
        _("Your password signs each certificate above. Each gets its number and can never change."),
        lambda pages, jobs: with_rows(pages.url("selected-download"), jobs),
    ),
    start_run,
    leave_run,
    RowAction[Job]("labels", _("Labels"), STAFF, _labels_of_jobs),
    RowAction[Job](
        "download",
        _("Download the certificates"),
        STAFF,
        lambda request, pages, jobs: _download(request, pages, _certificates(jobs)),
        _is_issued,
    ),
    dispatch,
)
OF_CERTIFICATES = (
    RowAction[Certificate](
        "download",
        _("Download the certificates"),
        Certificate.readers,
        lambda request, pages, certificates: _download(request, pages, {one: one for one in certificates}),
    ),
    RowAction[Certificate]("labels", _("Labels"), Certificate.readers, _labels),
)
