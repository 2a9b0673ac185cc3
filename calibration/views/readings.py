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
from calibration.services.readings import Slot, channels, save_readings, slots
from records.access import require
from ui.pages import Pages, actor
from ui.views.submission import posted, submit


def within_job(pages: Pages[Job], job: Job, title: str) -> dict[str, Any]:
    url = job.get_absolute_url()
    return {"record": job, "title": title, "crumb": (pages.heading(job), url), "back": url}


def _read_only(request: HttpRequest, job: Job, slot: Slot, context: dict[str, Any]) -> HttpResponse:
    if (stored := slot.series) is None:
        raise Http404
    columns = {
        f"{channel.instrument.code} ({channel.unit.symbol})": readings
        for name, channel in channels(job).items()
        if (readings := getattr(stored, name, None))
    }
    rows = zip_longest(stored.times, stored.excluded, *columns.values())
    return render(request, "calibration/series.html", context | {"series": stored, "headings": columns, "rows": rows})


def series(request: HttpRequest, pages: Pages[Job], pk: int, phase: str, point: int, step: str) -> HttpResponse:
    user, job = actor(request), pages.get(request, pk)
    every = slots(Bench(job))
    slot = next((slot for slot in every if (slot.phase, slot.point.pk, slot.step) == (phase, point, step)), None)
    if slot is None:
        raise Http404
    context = within_job(pages, job, _("Readings at %(series)s") % {"series": slot})
    if request.method != "POST" and (job.frozen() or not pages.may_write(user)):
        return _read_only(request, job, slot, context)
    require(user, Job.writers)
    form = SeriesForm(*posted(request), job=job, slot=slot)
    following = next((later for later in every[every.index(slot) + 1 :] if later.series is None), None)

    def save() -> str:
        save_readings(user, job, [form.series("clear" in request.POST)], reason=form.cleaned_data.get("reason", ""))
        messages.success(request, _("Saved."))
        return following.url if following and "next" in request.POST else job.get_absolute_url()

    return submit(request, form, save, context | {"slot": slot, "following": following}, "calibration/series_form.html")
