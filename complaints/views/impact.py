"""An impact analysis: its list of certificates, and what has been done about each."""

from collections.abc import Iterator
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponseBase
from django.template.loader import render_to_string
from django.urls import URLPattern
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models import Certificate
from calibration.presentation.progress import certificate_status
from calibration.services import amendments
from complaints.content import Affected
from complaints.forms import ImpactForm
from complaints.models import Impact, Nonconformity
from complaints.presentation.impact import (
    effect_badges,
    has_humidities,
    largest_shift,
    move_cells,
    move_headings,
    moves_table,
)
from complaints.services import impact, recall
from complaints.views.nonconformities import case_in_query
from records.access import Actor, holds
from records.localisation import figure, sentences
from ui import display
from ui.pages import Pages, actor
from ui.views.lists import PAGE_SIZE, csv_response

Listed = list[tuple[Affected, Certificate]]


def _listed(user: Actor, record: Impact) -> Listed:
    """The worst first."""
    now = recall.certificates_for(user, record)
    found = [(one, now[one.certificate]) for one in record.affected if one.certificate in now]
    return sorted(found, key=lambda pair: (not pair[0].is_significant, not pair[0].is_changed))


def _progress(user: Actor, record: Impact, one: Affected, certificate: Certificate) -> Iterator[str]:
    if one.certificate in record.told:
        yield display.badge(gettext("Customer told"), "good")
    if certificate.state != Certificate.State.VALID:
        yield display.joined(
            certificate_status(certificate),
            certificate.replaced_by and display.link(certificate.replaced_by),
            separator=" ",
        )
    elif job := amendments.under_way(certificate):
        yield display.link(job)
    elif one.is_changed and (first := recall.waits_for(record, one)):
        yield display.link(first, gettext("Waits for %(number)s") % {"number": first})
    elif one.is_changed and holds(user, recall.replace.roles) and not record.nonconformity.closed_on:
        yield display.button(
            gettext("Replace"), f"{record.url('replace')}?{urlencode({'only': one.number})}", one.number
        )


def _table(user: Actor, record: Impact, listed: Listed) -> str:
    def row(one: Affected, certificate: Certificate) -> list[object]:
        shift = format_html(
            '<details><summary class="nowrap">{}</summary>{}</details>', largest_shift(one), moves_table(one)
        )
        item = gettext("%(code)s, through a working standard") % {"code": one.item} if one.through else one.item
        return [
            format_html('<span class="nowrap">{}</span>', display.link(certificate)),
            one.performed_on,
            display.joined(certificate.customer, item, separator=" · "),
            shift if one.moves else "",
            effect_badges(one),
            display.joined(*_progress(user, record, one, certificate), separator=" "),
        ]

    headings = [
        _("Certificate"),
        _("Date of calibration"),
        _("Item"),
        _("Maximum shift"),
        _("Effect"),
        _("Recall"),
    ]
    return display.table(headings, (row(*pair) for pair in listed))


def _export(request: HttpRequest, pages: "ImpactPages", pk: int) -> HttpResponseBase:
    record = pages.get(request, pk)
    listed = _listed(actor(request), record)
    is_humid = has_humidities(move for one, _certificate in listed for move in one.moves)
    headings = [
        _("Certificate"),
        _("Date of calibration"),
        _("Customer"),
        _("Item"),
        *move_headings(with_unit=not is_humid),
        _("Shift (°C)").removesuffix(" (°C)" * is_humid),
        _("Beyond its U"),
    ]
    rows = [list(map(str, headings))]
    for one, certificate in listed:
        first = [one.number, one.performed_on.isoformat(), str(certificate.customer or ""), one.item]
        rows += [
            [*first, *move_cells(m, with_unit=is_humid), figure(f"{m.shift:.6f}"), display.text(m.is_beyond_U)]
            for m in one.moves
        ]
        rows += [[*first, problem] for problem in sentences(one.problems)]
    return csv_response(f"{record.nonconformity}.csv", rows)


def _summary(listed: Listed) -> tuple[str, str]:
    counts = {
        "count": len(listed),
        "beyond": sum(any(move.is_beyond_U for move in one.moves) for one, _c in listed),
        "flips": sum(any(move.flips for move in one.moves) for one, _c in listed),
    }
    text = gettext(
        "Certificates in force traceable to it: %(count)s. "
        "With a result that moves beyond its U: %(beyond)s. Whose conformity changes: %(flips)s."
    )
    return "bad" if any(one.is_significant for one, _c in listed) else "good", text % counts


def _cautions(user: Actor, record: Impact) -> Iterator[tuple[str, str]]:
    if later := record.superseded_by:
        yield "warn", display.link(later, gettext("There is a later analysis of this standard."))
    elif earlier := record.revisions().last():
        dropped = [one.certificate for one in earlier.affected if one.certificate not in record.by_certificate]
        if count := Certificate.objects.filter(pk__in=dropped, state=Certificate.State.VALID).count():
            text = gettext("Certificates of the earlier analysis that fall outside this one's period: %(count)s.")
            yield "warn", display.link(earlier, text % {"count": count})
    others = Impact.visible_to(user).filter(
        instrument=record.instrument, since__lte=record.until, until__gte=record.since
    )
    if other := others.exclude(nonconformity=record.nonconformity).last():
        text = gettext(
            "%(number)s covers this standard over some of these days. "
            "A replacement made there keeps its correction, and gets this one on top of it."
        )
        if record.earlier_correction == Impact.Earlier.REPLACES:
            text = gettext("%(number)s covers this standard over some of these days. This correction takes its place.")
        yield "warn", display.link(other, text % {"number": other.nonconformity})


class ImpactPages(Pages[Impact]):
    model = Impact
    path = "impacts"
    has_list = False
    add_label = _("Analyse the impact")
    add_button = _("Calculate")
    template = "ui/composed.html"
    form = ImpactForm
    save = staticmethod(impact.save_impact)
    steps = (recall.notify_customers, recall.replace, impact.again)

    def new(self, request: HttpRequest) -> Impact:
        return Impact(nonconformity=case_in_query(request))

    def initial(self, request: HttpRequest) -> dict[str, object]:
        return impact.first_guess(case_in_query(request))

    def parent(self, record: Impact) -> Nonconformity:
        return record.nonconformity

    def heading(self, record: Impact) -> str:
        return gettext("Impact of %(code)s") % {"code": record.instrument.code}

    def more_urls(self) -> list[URLPattern]:
        return [self.route("<int:pk>/results.csv", _export, "export")]

    def context(self, request: HttpRequest, record: Impact) -> dict[str, object]:
        user = actor(request)
        listed = _listed(user, record)
        page = Paginator(listed, PAGE_SIZE).get_page(request.GET.get("page"))
        paging = render_to_string("ui/parts/paging.html", {"page": page}, request)
        table = listed and display.joined(_table(user, record, list(page)), paging)
        facts = display.facts(record, ImpactForm.Meta.fields[1:])
        return {
            "notes": [_summary(listed), *_cautions(user, record)] * record.is_ready,
            "works": [
                (impact.ANALYSE.latest(record), gettext("Computing the certificates again")),
                (recall.REPLACE.latest(record), gettext("Starting the replacements")),
            ],
            "panels": [
                display.section(display.pairs(*facts)),
                display.panel(gettext("Certificates"), table or "", "", ("CSV", record.url("export"))),
            ],
        }
