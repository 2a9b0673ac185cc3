"""The pages on which readings are typed, pasted and uploaded."""

from contextlib import suppress
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from calibration.forms.readings import ColumnsForm, ImportForm, SeriesForm
from calibration.models import Job
from calibration.services import importing
from calibration.services.bench import Bench
from calibration.services.readings import Slot, channel_labels, save_readings, slots
from metrology.comparison.inputs import Unit
from records.access import require
from records.errors import Refused
from records.models import Attachment
from records.services.files import read_file
from ui.pages import Pages, actor
from ui.views.lists import csv_response
from ui.views.submission import posted, submit


def _open_job(request: HttpRequest, pages: Pages[Job], pk: int) -> Job:
    job = pages.get(request, pk)
    require(actor(request), Job.writers)
    if request.method != "POST" and (obstacle := job.frozen()):
        raise Refused(obstacle)
    return job


def _frame(pages: Pages[Job], job: Job, title: str) -> dict[str, Any]:
    url = job.get_absolute_url()
    return {"record": job, "title": title, "crumb": (pages.heading(job), url), "back": url}


def _change(form: Any) -> dict[str, Any]:
    return {"version": form.cleaned_data["version"], "reason": form.cleaned_data.get("reason", "")}


def _read_only(request: HttpRequest, job: Job, slot: Slot, context: dict[str, Any]) -> HttpResponse:
    if slot.series is None:
        raise Http404
    channels = {
        f"{code} ({Unit(job.item_unit if name == 'item' else job.reference_unit).symbol})": readings
        for name, code in channel_labels(job).items()
        if (readings := getattr(slot.series, name))
    }
    times = slot.series.times or [""] * len(slot.series.item)
    context |= {"series": slot.series, "headings": channels, "rows": zip(times, *channels.values(), strict=True)}
    return render(request, "calibration/series.html", context)


def series(request: HttpRequest, pages: Pages[Job], pk: int, point: int, step: str) -> HttpResponse:
    user, job = actor(request), pages.get(request, pk)
    every = slots(Bench(job))
    slot = next((slot for slot in every if (slot.point.pk, slot.step) == (point, step)), None)
    if slot is None:
        raise Http404
    context = _frame(pages, job, _("Readings at %(series)s") % {"series": slot})
    if request.method != "POST" and (job.frozen() or not pages.may_write(user)):
        return _read_only(request, job, slot, context)
    require(user, Job.writers)
    form = SeriesForm(*posted(request), job=job, slot=slot)
    following = next((later for later in every[every.index(slot) + 1 :] if later.series is None), None)

    def save() -> str:
        save_readings(user, job, [form.series()], **_change(form))
        messages.success(request, _("Saved."))
        if following and "next" in request.POST:
            return pages.url("series", job.pk, following.point.pk, following.step)
        return job.get_absolute_url()

    return submit(request, form, save, context | {"slot": slot, "following": following}, "calibration/series_form.html")


def upload(request: HttpRequest, pages: Pages[Job], pk: int) -> HttpResponse:
    user, job = actor(request), _open_job(request, pages, pk)
    form = ImportForm(*posted(request), job=job)

    def save() -> str:
        name, content = form.source()
        try:
            importing.import_readings(user, job, name, content, **_change(form))
        except ValidationError as error:
            if not isinstance(error, importing.UnknownColumns) and "reason" not in getattr(error, "error_dict", ()):
                raise ValidationError({"file" if form.cleaned_data["file"] else "text": error.messages}) from None
            # A browser forgets a chosen file, so it is stored before the person is asked anything about it.
            kept = importing.keep_upload(user, job, name, content)
            messages.warning(request, " ".join(error.messages))
            return pages.url("columns", job.pk, kept.pk)
        messages.success(request, _("The readings are in."))
        return job.get_absolute_url()

    context = _frame(pages, job, _("Upload or paste readings")) | {
        "button": _("Import"),
        "example": list(importing.template_rows(job))[::10][:4],
    }
    return submit(request, form, save, context, "calibration/import.html")


def choose_columns(request: HttpRequest, pages: Pages[Job], pk: int, file: int) -> HttpResponse:
    user, job = actor(request), _open_job(request, pages, pk)
    kept = get_object_or_404(Attachment.of(job), pk=file, purpose=importing.PURPOSE)
    content = read_file(kept)
    table = importing.read(content)
    recognised = {}
    with suppress(importing.UnknownColumns):
        recognised = {name: f"#{column.index + 1}" for name, column in importing.recognise(job, table).items()}
    form = ColumnsForm(*posted(request), job=job, table=table, initial=recognised)

    def save() -> str:
        importing.import_readings(user, job, kept.name, content, columns=form.columns(), kept=kept, **_change(form))
        messages.success(request, _("The readings are in."))
        return job.get_absolute_url()

    context = _frame(pages, job, _("Columns of %(name)s") % {"name": kept.name}) | {
        "button": _("Import"),
        "headings": [column.heading for column in table.columns],
        "preview": [(number, [cells[c.index] for c in table.columns]) for number, cells in table.rows[:8]],
    }
    return submit(request, form, save, context, "calibration/columns.html")


def template(request: HttpRequest, pages: Pages[Job], pk: int) -> HttpResponseBase:
    job = pages.get(request, pk)
    return csv_response(f"{job.number}.csv", list(importing.template_rows(job)))
