"""From a run's files to its jobs' readings."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from calibration.forms.runs import FilesForm, MatchingForm, ReadingForm, column_keys
from calibration.models import Job, Run, Series
from calibration.services.importing import PURPOSE, Question
from calibration.services.importing.matching import read_sources
from calibration.services.importing.runs import Gathering, Given, keep_uploads
from calibration.services.run_planning import open_jobs
from calibration.views.importing import log_plot
from calibration.views.jobs import JobPages
from metrology.rounding import last_place, round_to_place
from records.access import require
from records.errors import Refused
from records.localisation import figure, sentence, sentences
from records.models import Attachment
from records.services.files import Upload, read_file
from records.trail import checksum
from ui import display
from ui.forms import PASTED, reason_field
from ui.pages import Pages, actor
from ui.views.lists import csv_response
from ui.views.selections import left_out_note, tell
from ui.views.submission import posted, submit


def _within(run: Run, title: str) -> dict[str, Any]:
    return {"title": title, "crumb": (str(run), run.get_absolute_url()), "back": run.get_absolute_url()}


def upload(request: HttpRequest, pages: Pages[Run], pk: int) -> HttpResponse:
    user, run = actor(request), pages.get(request, pk)
    require(user, Run.writers)
    open_jobs(run)
    form = FilesForm(*posted(request))

    def keep() -> str:
        files = [Upload(file.name, file.read()) for file in form.cleaned_data["tables"]]
        files += [Upload(PASTED, text.encode())] if (text := form.cleaned_data["text"]).strip() else []
        if not files:
            raise ValidationError({"tables": _("Either choose a file or paste a table.")})
        with suppress(Question):  # the next page asks it
            read_sources(files)
        kept = keep_uploads(user, run, files)
        return f"{pages.url('matching', run.pk)}?files={'-'.join(str(one.pk) for one in kept)}"

    explanation = _(
        "Head each item's column with its serial number, its code or its job's number. A logger's own file needs its "
        "serial number in its name or above its readings. You will see what was matched before anything is saved."
    )
    blank = display.button(_("Download a blank table for this run"), pages.url("template", run.pk))
    context = {"explanation": display.joined(explanation, blank, separator=" "), "button": _("Continue")}
    return submit(request, form, keep, _within(run, _("Upload or paste readings")) | context)


def template(request: HttpRequest, pages: Pages[Run], pk: int) -> HttpResponseBase:
    run = pages.get(request, pk)
    return csv_response(f"{run.number}.csv", list(Gathering(run, []).template_rows()))


def _preview(gathering: Gathering, readings: Mapping[Job, Sequence[Given]]) -> str:
    """Each item's mean at each point, in which a swapped file or a wrong clock shows."""

    def cell(series: Given | None) -> str:
        own = [Decimal(text) for text in series["item"] if text] if series else []
        return f"{figure(round_to_place(sum(own) / len(own), min(map(last_place, own))))} ({len(own)})" if own else "—"

    by_key = {job: {(one["step"], Decimal(one["nominal"])): one for one in own} for job, own in readings.items()}
    keys = {key: Series(job=job, step=key[0], nominal=f"{key[1]:f}") for job, own in by_key.items() for key in own}
    doubts = {job: gathering.doubts(job, own) for job, own in readings.items()}
    rows = [
        (
            job.item.code,
            job.item.serial_number,
            *(cell(own.get(key)) for key in keys),
            display.joined(*(display.paragraph(text, "note note-warn") for text in doubts[job])),
        )
        for job, own in by_key.items()
    ]
    table = display.table([_("Item"), _("Serial number"), *keys.values(), ""], rows, range(2, len(keys) + 2))
    return display.panel(_("Each item's mean, and its number of readings"), table)


def _survey(gathering: Gathering, form: MatchingForm, settings: Mapping[str, str]) -> dict[str, object]:
    measurand, usual = gathering.matcher.lead.measurand, gathering.steadiness(settings.get("band", ""))
    for name, value in usual.items():
        form.add_setting(name, settings.get(name, value))
    vars(form.fields["band"]).update(unit=measurand.symbol)
    found = gathering.survey(**{name: settings.get(name, value) for name, value in usual.items()})
    form.add_plateaus(found.proposals, gathering.slots())
    return {
        "is_surveyed": True,
        "quantity": (quantity := f"{sentence(measurand.title)} ({measurand.symbol})"),
        "spread": measurand.worded(_("Spread (°C)")),
        "plot": log_plot(found, quantity),
        "warning": " ".join(sentences(found.warnings)),
    }


def _accepted(form: MatchingForm, said: QueryDict) -> list[dict[str, Any]]:
    """The plateaus as the page will show them."""
    own = {name: form.fields[name] for name in form.proposals}
    shown = MatchingForm({name: said.get(name, field.initial) for name, field in own.items()})
    shown.fields, shown.proposals = own, form.proposals
    return shown.plateaus() if shown.is_valid() else []


def matching(request: HttpRequest, pages: Pages[Run], pk: int) -> HttpResponse:
    """Nothing is imported but what the page showed: after any change it is shown again."""
    user, run = actor(request), pages.get(request, pk)
    require(user, Run.writers)
    ids = [text for text in request.GET.get("files", "").split("-") if text.isdecimal() and len(text) < 19]
    if not (kept := list(Attachment.of(run).filter(pk__in=ids, purpose=PURPOSE).order_by("pk"))):
        return redirect(pages.url("import", run.pk))
    said = request.POST if request.method == "POST" else request.GET
    form, settings = MatchingForm(*posted(request), initial=request.GET.dict()), ReadingForm(said).settings()
    context, gathering, plateaus = _within(run, _("Readings for %(run)s") % {"run": run}), None, []
    try:
        files = [Upload(one.name, read_file(one)) for one in kept]
        gathering = Gathering(run, files, None, settings.get("dates", ""), settings.get("ahead_minutes", "0"))
        gathering.choose({key: said[name] for name, key in column_keys(gathering).items() if name in said})
        form.add_columns(gathering)
        context["warnings"] = gathering.warnings()
        if gathering.has_loggers:
            form.add_setting("ahead_minutes", "0")
        if gathering.is_continuous:
            context |= _survey(gathering, form, settings)
        readings, left_out = gathering.readings(plateaus := _accepted(form, said))
        context |= {"preview": _preview(gathering, readings), "left_out": left_out_note(left_out, request, JobPages())}
    except ValidationError as error:
        context["faults"] = error.messages
    except Refused as refusal:
        context["obstacles"] = refusal.obstacles
    if not gathering or "dates" in settings or any("date" in n.days for s in gathering.sources for n in s.log.notes):
        form.add_setting("dates")
    if gathering and gathering.has_readings:
        form.fields["reason"] = reason_field(required=False)
        form.fields["reason"].help_text = _("Needed if readings are replaced.")
    showing = checksum([context.get("preview", ""), plateaus, gathering and gathering.uses])
    form.fields["shown"] = forms.CharField(widget=forms.HiddenInput, required=False, initial=showing)

    def save() -> str:
        if "look" in request.POST or form.cleaned_data["shown"] != showing or not context.get("preview"):
            if "look" not in request.POST:
                messages.warning(request, _("Nothing was saved yet. Check what your changes give, and import again."))
            carried = {name: said[name] for name in form.fields.keys() - {"shown"} if name in said}
            proposed = gathering.proposal if gathering else {}
            changed = {n: v for n, v in carried.items() if n not in form.keys or v != proposed.get(form.keys[n], "")}
            return f"{request.path}?{urlencode({'files': request.GET['files'], **changed})}"
        assert gathering
        tell(
            request,
            JobPages(),
            gathering.save(user, kept, plateaus, form.cleaned_data.get("reason", "")),
            _("Jobs with new readings"),
        )
        for text in gathering.warnings():
            messages.warning(request, text)
        return run.get_absolute_url()

    return submit(request, form, save, context, "calibration/matching.html")
