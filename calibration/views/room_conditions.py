"""What a room's log says of a job, on the pages of the job, its run and its certificate."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from calibration.models import Certificate, Job
from calibration.services.rooms.conditions import Conditions, conditions_of
from calibration.services.rooms.logs import period
from calibration.services.rooms.taking import logged_conditions, take_conditions
from calibration.views.room_logs import log_plots, notes
from calibration.views.rooms import excursions_table
from records.access import Actor, holds, require
from records.localisation import figure, sentence
from ui import display
from ui.forms import version_field
from ui.pages import Pages, actor, is_staff
from ui.views.submission import posted, submit

TAKE = gettext_lazy("Take conditions from the log")
_MOST_SPANS = 5


def stated(found: Conditions) -> list[str]:
    """What the job would take, for each quantity."""
    values = found.values()
    return [
        f"({' ± '.join(figure(values[name]) for name in one.quantity.job_fields)}) {one.quantity.symbol}"
        for one in found.extremes
    ]


def log_badge(found: Conditions | None) -> str:
    """Only what is amiss."""
    if found and found.excursions:
        return display.badge(_("Excursion in the room"), "bad")
    if found and found.job.state == Job.State.ISSUED and found.findings():
        return display.badge(_("Differs from the room's log"), "warn")
    return ""


def _verdict(found: Conditions) -> str:
    badges = [log_badge(found), display.badge(_("Gap in the log"), "warn") if found.gaps else ""]
    badges.append(display.badge(_("Logger in doubt"), "warn") if found.log.logger_faults() else "")
    is_sound = found.extremes and not any(badges)
    return display.badge(_("Within the room's limits"), "good") if is_sound else display.joined(*badges, separator=" ")


def _summary(user: Actor, found: Conditions) -> str:
    spans = [sentence(period(span)) for span in found.hours.spans]
    label = _("Times of its readings") if found.hours.are_timed else _("Working hours")
    facts = display.pairs(
        (_("Room"), display.joined(display.link(found.room), _verdict(found), separator=" ")),
        (label, "; ".join(spans if len(spans) <= _MOST_SPANS else [spans[0], "…", spans[-1]])),
        *(
            (one.quantity.label, f"{figure(one.lowest)} … {figure(one.highest)} {one.quantity.symbol}")
            for one in found.extremes
        ),
    )
    # Until the job is issued, these are among its queries and cautions.
    since = [*(one.message for one in found.findings()), found.gap] if found.job.state == Job.State.ISSUED else []
    return display.joined(
        facts,
        *(display.paragraph(sentence(one), "note note-warn") for one in since if one),
        excursions_table(user, found.room, found.excursions),
    )


def log_panel(user: Actor, found: Conditions | None) -> str:
    if not found:
        return ""
    plots = log_plots(found.log, found.hours.spans)
    if plots and not (found.excursions or found.gaps):
        plots = format_html('<details class="fold"><summary>{}</summary>{}</details>', _("Corrected readings"), plots)
    content = display.joined(_summary(user, found), plots, notes(found.log))
    return display.panel(_("The room's log"), content)


def certificate_panel(request: HttpRequest, certificate: Certificate) -> str:
    found = conditions_of(certificate.job) if is_staff(request) else None
    return display.panel(_("The room's log"), _summary(actor(request), found)) if found and log_badge(found) else ""


def take(request: HttpRequest, pages: Pages[Job], pk: int) -> HttpResponse:
    user, job, form = actor(request), pages.get(request, pk), forms.Form(*posted(request))
    require(user, Job.writers)
    found, form.fields["version"] = logged_conditions(job), version_field(job)

    def act() -> str:
        take_conditions(user, job, version=form.cleaned_data["version"])
        messages.success(request, _("Saved."))
        return job.get_absolute_url()

    taken = display.pairs((_("The certificate will state"), not found.gaps and "; ".join(stated(found))))
    context = {
        "crumb": (job, job.get_absolute_url()),
        "record": job,
        "title": f"{TAKE}: {job}",
        "summary": display.joined(_summary(user, found), taken, notes(found.log)),
        "obstacles": [] if form.is_bound else list(found.obstacles()),
        "button": TAKE,
        "back": job.get_absolute_url(),
    }
    return submit(request, form, act, context)


def take_action(request: HttpRequest, job: Job) -> list[tuple[StrOrPromise, str]]:
    is_offered = job.state == Job.State.OPEN and holds(actor(request), Job.writers) and conditions_of(job)
    return [(TAKE, job.url("conditions"))] if is_offered else []
