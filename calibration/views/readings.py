"""The page of one series of readings: to type, or to read."""

from itertools import zip_longest
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from calibration.forms.readings import SeriesForm
from calibration.models import Job
from calibration.services.bench import Bench
from calibration.services.readings import channels, entry_obstacles, save_readings, slots
from calibration.services.second_person import is_last_to_approve
from calibration.views.series import SeriesView
from records.access import Actor, require
from ui.pages import Pages, actor
from ui.views.submission import posted, submit


def last_signatory_warning(user: Actor, job: Job) -> str:
    text = _("You are the only one left who can approve this job. If you work on it, nobody can.")
    return text if is_last_to_approve(user, job) else ""


def before_entry(request: HttpRequest, job: Job) -> dict[str, object]:
    """What a person should know before they type a single reading."""
    user = actor(request)
    stops = [] if request.method == "POST" else entry_obstacles(user, job)
    return {"obstacles": stops, "warning": last_signatory_warning(user, job)}


def within_job(pages: Pages[Job], job: Job, title: str) -> dict[str, Any]:
    url = job.get_absolute_url()
    return {"record": job, "title": title, "crumb": (pages.heading(job), url), "back": url}


def _read_only(request: HttpRequest, job: Job, view: SeriesView | None, context: dict[str, object]) -> HttpResponse:
    if view is None:
        raise Http404
    stored = view.series
    own = {role: one for role, one in channels(job).items() if not one.mate and stored.column(role)}
    columns = {f"{one.name} ({one.unit.symbol})": stored.column(role) for role, one in own.items()}
    fields = list(own)
    rows = [
        (time, why, [(text, (row, field) in view.marked) for field, text in zip(fields, texts, strict=True)])
        for row, (time, why, *texts) in enumerate(zip_longest(stored.times, stored.excluded, *columns.values()), 1)
    ]
    return render(request, "calibration/series.html", context | {"series": stored, "headings": columns, "rows": rows})


def series(request: HttpRequest, pages: Pages[Job], pk: int, phase: str, point: int, step: str) -> HttpResponse:
    user, job = actor(request), pages.get(request, pk)
    bench = Bench(job)
    every = slots(bench)
    slot = next((slot for slot in every if (slot.phase, slot.point.pk, slot.step) == (phase, point, step)), None)
    if slot is None:
        raise Http404
    context = within_job(pages, job, _("Readings at %(series)s") % {"series": slot})
    context["view"] = view = SeriesView(bench, slot.series) if slot.series else None
    if request.method != "POST" and (job.frozen() or not pages.may_write(user)):
        return _read_only(request, job, view, context)
    require(user, Job.writers)
    form = SeriesForm(*posted(request), job=job, slot=slot)
    if view and not form.is_bound:
        form.mark(view.marked)
    following = next((later for later in every[every.index(slot) + 1 :] if later.series is None), None)

    def save() -> str:
        given = [form.series("clear" in request.POST)]
        now = Bench(save_readings(user, job, given, reason=form.cleaned_data.get("reason", "")))
        saved = next((one for one in now.series if one.key == (slot.phase, slot.step, slot.point.celsius)), None)
        if saved and any(
            query.is_open and query.place and query.place.rows for query in SeriesView(now, saved).queries
        ):
            # The bath may still be at this point, so this is the moment to look.
            messages.warning(request, _("Saved. Look at the marked rows before you go on."), "saved")
            return slot.url
        messages.success(request, _("Saved."), "saved")
        return following.url if following and "next" in request.POST else job.get_absolute_url()

    context |= {"slot": slot, "following": following, **before_entry(request, job)}
    return submit(request, form, save, context, "calibration/series_form.html")
