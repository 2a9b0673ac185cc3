from collections.abc import Iterable, Sequence

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from assurance.forms import ReplicateForm
from assurance.models import Replicate
from assurance.services import replicates
from assurance.services.job_results import ended_since
from calibration.models import Job
from calibration.models.contributions import SOURCE_NAMES
from complaints.views.cases import arising_panel
from instruments.models import Instrument
from laboratory.models import today
from metrology.comparison.replicates import Difference
from metrology.rounding import round_like, round_uncertainty
from records.access import holds
from records.localisation import figure, sentence
from ui import display
from ui.pages import Column, Pages, actor, is_staff, query_id
from ui.plots import Mark, plot

_TONES = {"planned": "busy", "satisfactory": "good", "unsatisfactory": "bad", "cancelled": "quiet"}


def _status(replicate: Replicate) -> str:
    if replicate.state == Replicate.State.PLANNED and replicate.due_on < today():
        return display.badge(gettext("Overdue"), "warn")
    return display.badge(replicate.get_state_display(), _TONES[replicate.state])


def _score(one: Difference | None) -> str:
    return "" if one is None or one.En is None else figure(one.En)


def _place(one: Difference) -> str:
    return " · ".join(filter(None, [one.channel, f"{figure(one.nominal)}\u00a0{one.measurand.symbol}"]))


def _row(one: Difference) -> list[str]:
    expanded = round_uncertainty(one.U or 2 * one.first_u)
    figures = (round_like(value, expanded) for value in (one.first, one.second, one.value))
    unshared = round_uncertainty(2 * (one.first_u**2 + one.second_u**2) ** 0.5)
    sizes = [f"{figure(value)}\u00a0{one.measurand.symbol}" for value in (*figures, unshared, round_uncertainty(one.U))]
    verdict = (gettext("Satisfactory"), "good") if one.is_satisfactory else (gettext("Unsatisfactory"), "bad")
    return [_place(one), *sizes, _score(one), display.badge(*verdict)]


def _plots(found: Sequence[Difference]) -> Iterable[str]:
    for measurand in dict.fromkeys(one.measurand for one in found):
        marks = [
            Mark(float(one.nominal), one.value, one.U, "plain" if one.is_satisfactory else "bad", legend)
            for one in found
            if one.measurand is measurand
            for legend in [gettext("Satisfactory") if one.is_satisfactory else gettext("Unsatisfactory")]
        ]
        yield plot(
            *(f"{label} ({measurand.symbol})" for label in (gettext("Point"), gettext("Difference"))), marks=marks
        )


def _shared(found: Sequence[Difference]) -> str:
    def sources(one: Difference) -> str:
        return "; ".join(dict.fromkeys(str(SOURCE_NAMES[name.partition(":")[0]]) for name in one.shared)) or "—"

    places: dict[str, list[str]] = {}
    for one in found:
        places.setdefault(sources(one), []).append(_place(one))
    return display.pairs(*(("; ".join(own), names) for names, own in places.items()))


def _results(replicate: Replicate) -> list[str]:
    if not (found := replicate.differences):
        return []
    headings = [
        gettext("Point"),
        *(gettext("Error in %(job)s") % {"job": job} for job in (replicate.first, replicate.second)),
        gettext("Difference"),
        gettext("U, were nothing shared"),
        gettext("U of the difference"),
        "En",
        gettext("Result"),
    ]
    table = display.table(headings, map(_row, found), range(1, 7))
    return [
        display.panel(gettext("Results"), display.joined(table, *_plots(found))),
        display.panel(gettext("Shared contributions, which cancel"), _shared(found)),
    ]


class ReplicatePages(Pages[Replicate]):
    model = Replicate
    path = "replicates"
    add_label = _("Plan a replicate")
    how_to_start = _("Plan to calibrate an item twice: on another day, months later, or by another operator.")
    columns = (
        "number",
        "kind",
        Column(_("Item"), lambda one: one.item.code, "item__code"),
        "due_on",
        Column(_("Largest En"), lambda one: _score(one.worst), is_figure=True),
        Column(_("Status"), _status, "state"),
    )
    filters = {"kind": ["exact"], "state": ["exact"]}
    related = ("item",)
    form = ReplicateForm
    save = staticmethod(replicates.save_replicate)
    steps = replicates.STEPS
    shows_process = False
    template = "ui/composed.html"

    def initial(self, request: HttpRequest) -> dict[str, object]:
        job = Job.visible_to(actor(request)).filter(pk=query_id(request, "job")).first()
        return {"item": job.item_id, "first": job.pk} if job else {"item": query_id(request, "item")}

    def status(self, record: Replicate) -> str:
        return _status(record)

    def context(self, request: HttpRequest, record: Replicate) -> dict[str, object]:
        user, facts = actor(request), display.facts(record, [*ReplicateForm.Meta.fields, "scored_on"])
        may_open = record.state == Replicate.State.PLANNED and not record.second_id and holds(user, Job.writers)
        notes = [gettext("A job's result has changed since this was scored.")] * replicates.is_outdated(record)
        notes += map(sentence, ended_since(record.first_id, record.second_id) if record.scored_on else ())
        return {
            "notes": [("warn", text) for text in notes],
            "own_actions": [(gettext("Open a job"), f"{reverse('job-add')}?item={record.item_id}")] * may_open,
            "panels": [*_results(record), display.section(display.pairs(*facts)), arising_panel(user, record)],
        }


def _panel(found: Iterable[Replicate]) -> str:
    def row(one: Replicate) -> list[object]:
        said = sentence(replicates.said(one.worst)) if one.worst else one.due_on
        return [display.link(one), one.get_kind_display(), said, _status(one)]

    headings = [gettext("Number"), gettext("Kind"), gettext("Worst point, or due date"), gettext("Status")]
    return display.panel(gettext("Replicates"), display.table(headings, map(row, found)))


def item_panel(request: HttpRequest, item: Instrument) -> str:
    return _panel(item.replicates.all()[:20]) if is_staff(request) else ""


def job_panel(request: HttpRequest, job: Job) -> str:
    return _panel(Replicate.of_jobs(job))


def job_action(request: HttpRequest, job: Job) -> list[tuple[StrOrPromise, str]]:
    """In a laboratory that has replicates."""
    is_offered = (
        job.state == Job.State.ISSUED and holds(actor(request), Replicate.writers) and Replicate.objects.exists()
    )
    return [(ReplicatePages.add_label, f"{reverse('replicate-add')}?job={job.pk}")] * is_offered
