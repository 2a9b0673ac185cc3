"""The quality manager's dashboard, and the list behind each of its figures."""

from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.dateformat import format as format_date
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from audits.models import Failure
from audits.services import failures
from audits.services.readiness import AGES, CASES, READERS, Month, Readiness
from calibration.models import Job
from metrology.proficiency.results import Score
from proficiency.models import ExternalRound
from records.access import holds, require
from records.localisation import figure
from ui import display
from ui.pages import actor
from ui.plots import Line, Mark, plot
from ui.templatetags.ui import places


def _link(text: object, url: str, about: object = "") -> str:
    return (
        format_html('<a href="{}">{}<span class="visually-hidden"> {}</span></a>', url, text, about)
        if url
        else str(text)
    )


def _ages(now: Readiness) -> str:
    def cell(key: str) -> str:
        return _link(len(now.figures[key].listed), reverse("readiness-list", args=[key]), now.figures[key].label)

    rows = [
        [capfirst(model._meta.verbose_name_plural), *(cell(f"{kind}-{age}") for age in AGES)]
        for kind, model in CASES.items()
    ]
    return display.table(["", *(label for _least, _most, label in AGES.values())], rows, (1, 2, 3))


def _workload(now: Readiness) -> str:
    def row(one: dict[str, Any]) -> list[object]:
        address = f"{reverse('job-list')}?{urlencode({'state': one['state'], 'operator': one['operator']})}"
        return [
            one["operator__name"],
            Job.State(one["state"]).label,
            _link(one["count"], address, one["operator__name"]),
        ]

    return display.table([_("Operator"), _("Status"), _("Jobs")], map(row, now.workload()), (2,))


def _by_month(months: list[Month], label: str, counts: list[float | None]) -> str:
    names = [format_date(month.first, "M") for month in months]
    return plot(_("Month"), label, counts=counts, names=names) if any(month.issued for month in months) else ""


def _months_table(months: list[Month]) -> str:
    def row(month: Month) -> list[object]:
        address = f"{reverse('certificate-list')}?issued_on__gte={month.first}&issued_on__lte={month.last}"
        days = "" if month.median_days is None else figure(f"{month.median_days:g}")
        return [_link(capfirst(format_date(month.first, "F Y")), address), month.issued, days]

    return display.table(
        [_("Month"), _("Certificates"), _("Median days")], [row(one) for one in months[::-1] if one.issued], (1, 2)
    )


def _scores(scores: list[tuple[ExternalRound, Score]]) -> str:
    if not scores:
        return ""
    days = [other.day.toordinal() for other, _score in scores]
    marks = [
        Mark(day, score.En or 0, tone="good" if score.satisfactory else "bad")
        for day, (_o, score) in zip(days, scores, strict=True)
    ]
    limits = [Line([(days[0] - 15, side), (days[-1] + 15, side)], "|En| = 1", "bad") for side in (-1, 1)]
    worst = {other: abs(score.En or 0) for other, score in sorted(scores, key=lambda pair: abs(pair[1].En or 0))}
    rows = [
        (display.link(other), other.day, places(worst[other], 2))
        for other in sorted(worst, key=lambda one: one.day)[-6:]
    ]
    table = display.table([_("Round"), _("Date"), _("Largest |En|")], rows, (2,))
    return display.joined(plot(_("Date"), "En", marks=marks, lines=limits, by_date=True), table)


def dashboard(request: HttpRequest) -> HttpResponse:
    user = actor(request)
    require(user, READERS)
    now = Readiness(user)
    months = now.months()
    tiles = [
        (reverse("readiness-list", args=[key]), one, "good" if not one.listed else "bad" if one.is_gap else "warn")
        for key, one in now.figures.items()
        if key.rpartition("-")[2] not in AGES
    ]
    context = {
        "title": _("Are we ready for the assessor?"),
        "gaps": len(now.gaps),
        "tiles": tiles,
        "verification": now.verification,
        "work": failures.VERIFY.latest(now.laboratory),
        "may_verify": holds(user, failures.VERIFIERS),
        "may_read_failures": holds(user, Failure.readers),
        "panels": [
            display.panel(_("Open cases, by age"), _ages(now)),
            display.panel(_("Workload"), _workload(now), _("No job is open.")),
            display.panel(
                _("Certificates issued"), _by_month(months, _("Certificates"), [one.issued for one in months])
            ),
            display.panel(
                _("Turnaround time"), _by_month(months, _("Median days"), [one.median_days for one in months])
            ),
            display.panel(
                _("Our En in other providers' rounds"), _scores(now.scores()), _("There are no results yet.")
            ),
            display.panel(_("Month by month"), _months_table(months)),
        ],
    }
    return render(request, "audits/readiness.html", context)


def behind(request: HttpRequest, key: str) -> HttpResponse:
    require(actor(request), READERS)
    if not (found := Readiness(actor(request)).figures.get(key)):
        raise Http404
    table = display.table(
        [_("What"), _("Subject"), _("Date")], [(_link(r.label, r.url), r.detail, r.day) for r in found.listed]
    )
    context = {"title": found.label, "crumb": (_("Readiness"), reverse("readiness")), "empty": _("None.")}
    return render(request, "ui/page.html", context | {"panels": [display.section(table)] * bool(table)})


@require_POST
def verify(request: HttpRequest) -> HttpResponse:
    failures.start_verification(actor(request))
    return redirect("readiness")
