"""From an upload or a paste to readings: the table, its columns, and a continuous log's plateaus."""

from typing import Any
from urllib.parse import urlencode

import numpy as np
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from calibration.forms.readings import ColumnsForm, ImportForm, PlateausForm, SteadinessForm
from calibration.forms.stretches import StretchesForm
from calibration.models import Job
from calibration.services import importing
from calibration.services.bench import Bench
from calibration.services.importing import columns as mapping
from calibration.services.importing.plateaus import Survey, survey, usual_steadiness
from calibration.services.jobs import save_job
from calibration.services.readings import slots
from calibration.views.readings import before_entry, within_job
from records.access import require
from records.errors import Obstacle, Refused
from records.localisation import sentence, sentences, validating
from records.models import Attachment
from records.services.files import Upload, read_file
from tabular.logs import read_log_in_any_order
from tabular.table import read_table
from ui.forms import given_table
from ui.pages import Pages, actor
from ui.plots import Line, plot
from ui.views.lists import csv_response
from ui.views.submission import posted, submit

_PREVIEW_ROWS = 8
_PLOTTED_STRETCHES = 600


def _open_job(request: HttpRequest, pages: Pages[Job], pk: int) -> Job:
    job = pages.get(request, pk)
    require(actor(request), Job.writers)
    if request.method != "POST" and (obstacle := job.frozen()):
        raise Refused(obstacle)
    return job


def _kept(job: Job, file: int) -> tuple[Attachment, bytes]:
    kept = get_object_or_404(Attachment.of(job), pk=file, purpose=importing.PURPOSE)
    return kept, read_file(kept)


def _done(request: HttpRequest, job: Job, mapped: mapping.Mapped) -> str:
    for text in mapping.unused_columns(job, mapped):
        messages.warning(request, text)
    messages.success(request, _("The readings are in."))
    return job.get_absolute_url()


def upload(request: HttpRequest, pages: Pages[Job], pk: int) -> HttpResponse:
    user, job = actor(request), _open_job(request, pages, pk)
    form = ImportForm(*posted(request), job=job)

    def record_conditions() -> None:
        if given := form.conditions():
            save_job(user, job, given)

    def save() -> str:
        table = given_table(dict(form.cleaned_data))
        assert table
        if more := [Upload(file.name, file.read(), "more_files") for file in form.cleaned_data.get("more_files", ())]:
            kept = importing.keep_together(user, job, [table, *more])
            record_conditions()
            return pages.url("columns", job.pk, kept.pk)
        try:
            importing.import_readings(user, job, table.name, table.content, **form.options())
        except ValidationError as error:
            if not isinstance(error, importing.Question) and "reason" not in getattr(error, "error_dict", ()):
                raise ValidationError({table.field: error.messages}) from None
            # A browser forgets a chosen file, so it is stored before the person is asked anything about it.
            kept = importing.keep_upload(user, job, table.name, table.content)
            record_conditions()
            so_far = {name: value for name, value in form.options().items() if value and name != "version"}
            return f"{pages.url('columns', job.pk, kept.pk)}?{urlencode(so_far)}"
        record_conditions()
        mapped = mapping.map_columns(job, table.content, None, "")
        for note in sentences(mapped.log.notes):
            messages.warning(request, note)
        for code in mapping.unused_thermometers(job, mapped.log):
            text = _("The column of %(code)s was not used. If it was a reference, add it to the job and import again.")
            messages.warning(request, text % {"code": code})
        return _done(request, job, mapped)

    context = within_job(pages, job, _("Upload or paste readings")) | {
        **before_entry(request, job),
        "button": _("Import"),
        "example": list(dict.fromkeys(map(tuple, mapping.template_rows(job))))[:4],
    }
    return submit(request, form, save, context, "calibration/import.html")


def choose_columns(request: HttpRequest, pages: Pages[Job], pk: int, file: int) -> HttpResponse:
    user, job = actor(request), _open_job(request, pages, pk)
    kept, content = _kept(job, file)
    try:
        log, doubt = mapping.open_log(content), ""
    except importing.Question as question:
        with validating():
            log, doubt = (
                read_log_in_any_order(read_table(content), is_lenient=True),
                question.messages[0],
            )  # its times are not shown
    last_used, dates = mapping.remembered(job, log)
    initial = {f"column_{role}": name for role, name in (last_used or mapping.recognise(job, log)).items()}
    initial |= {"dates": dates, **request.GET.dict()}
    assumed = any("date" in note.days for note in log.notes)
    form = ColumnsForm(*posted(request), job=job, log=log, asks_dates=bool(doubt or assumed), initial=initial)
    if doubt:
        form.fields["dates"].help_text = doubt
    elif assumed:
        form.fields["dates"].required = False

    def save() -> str:
        columns, dates = form.columns(), form.cleaned_data.get("dates", "")
        if "nominal" in columns:
            importing.import_readings(
                user, job, kept.name, content, columns=columns, dates=dates, kept=kept, **form.options()
            )
            return _done(request, job, mapping.map_columns(job, content, columns, dates))
        mapping.map_columns(job, content, columns, dates)
        so_far = {name: value for name, value in form.cleaned_data.items() if value and name != "version"}
        return f"{pages.url('plateaus', job.pk, kept.pk)}?{urlencode(so_far)}"

    shown = range(min(_PREVIEW_ROWS, len(log.rows)))
    context = within_job(pages, job, _("Columns of %(name)s") % {"name": kept.name}) | {
        "button": _("Continue"),
        "log": log,
        "is_remembered": bool(last_used),
        "shows_times": log.times and not doubt,
        "warnings": [warning for warning in log.warnings if "count" in warning.words or warning in log.notes],
        "preview": [
            (
                log.rows[at],
                log.times and log.times[at],
                [c.values[at] for c in log.channels],
                [w[at] for w in log.labels.values()],
            )
            for at in shown
        ],
    }
    return submit(request, form, save, context, "calibration/columns.html")


def log_plot(found: Survey, label: str) -> str:
    """Each stretch is drawn by its lowest and highest reading, so that thinning hides no spike."""
    usable = np.flatnonzero(~np.isnan(found.celsius))
    if not len(usable):
        return ""
    stretches = np.array_split(usable, min(len(usable), _PLOTTED_STRETCHES))
    drawn = sorted({int(own[pick(found.celsius[own])]) for own in stretches for pick in (np.argmin, np.argmax)})
    line = Line([(float(found.axis[at]), float(found.celsius[at])) for at in drawn])
    spans = [(proposal.start, proposal.end, str(number)) for number, proposal in enumerate(found.proposals, 1)]
    x_label = _("Time (min)") if found.is_timed else _("Row")
    return plot(x_label, label, lines=[line], spans=spans, from_zero=False)


def plateaus(request: HttpRequest, pages: Pages[Job], pk: int, file: int) -> HttpResponse:
    user, job = actor(request), _open_job(request, pages, pk)
    kept, content = _kept(job, file)
    columns = {
        name.removeprefix("column_"): value for name, value in request.GET.dict().items() if name.startswith("column_")
    }
    dates = request.GET.get("dates", "")
    try:
        mapped = mapping.map_columns(job, content, columns, dates)
    except importing.Question:
        return redirect(pages.url("columns", job.pk, kept.pk))
    except ValidationError as error:
        raise Refused(*(Obstacle(text, pages.url("columns", job.pk, kept.pk)) for text in error.messages)) from None
    steadiness = SteadinessForm(request.GET if "band" in request.GET else None, initial=usual_steadiness(job))
    vars(steadiness.fields["band"]).update(unit=job.measurand.symbol)
    found = survey(job, mapped, **(steadiness.cleaned_data if steadiness.is_valid() else usual_steadiness(job)))
    bench = Bench(job)
    own_slots = [slot for slot in slots(bench) if slot.phase == request.GET.get("phase", bench.final_phase)]
    own: dict[str, Any] = {"job": job, "slots": own_slots, "initial": request.GET.dict()}
    form = (
        StretchesForm(*posted(request), found=found, rows=mapped.log.rows, asks_indication="item" not in columns, **own)
        if job.kind.takes_positions
        else PlateausForm(*posted(request), proposals=found.proposals, **own)
    )

    def save() -> str:
        given: dict[str, Any] = {"columns": columns, "dates": dates, "plateaus": form.plateaus(), **form.options()}
        importing.import_readings(user, job, kept.name, content, kept=kept, **given)
        return _done(request, job, mapped)

    context = within_job(pages, job, _("Plateaus in %(name)s") % {"name": kept.name}) | {
        "button": _("Import"),
        "quantity": (quantity := f"{sentence(job.measurand.title)} ({job.measurand.symbol})"),
        "spread": job.measurand.worded(_("Spread (°C)")),
        "plot": log_plot(found, quantity),
        "warning": " ".join(sentences(found.warnings)),
        "steadiness": steadiness,
        "has_proposals": any(proposal.step for proposal in found.proposals),
        "carried": {name: value for name, value in request.GET.dict().items() if name not in steadiness.fields},
    }
    return submit(
        request, form, save, context, f"calibration/{'stretches' if job.kind.takes_positions else 'plateaus'}.html"
    )


def template(request: HttpRequest, pages: Pages[Job], pk: int) -> HttpResponseBase:
    job = pages.get(request, pk)
    return csv_response(f"{job.number}.csv", list(mapping.template_rows(job)))
