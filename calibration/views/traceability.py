"""Tabs: a certificate's chain of standards, and the certificates that lean on a standard."""

from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models import Certificate
from calibration.services.traceability import Link, chain, dependants
from instruments.models import Instrument, Kind
from records.access import STAFF, require
from records.fields import check_period
from records.services.steps import date_input
from ui import display
from ui.diagrams import Node, tree_diagram
from ui.pages import Pages, actor
from ui.views.lists import csv_response
from ui.views.records import frame


def _node(link: Link) -> Node:
    standard = link.standard
    above = [_node(one) for one in link.above]
    if not above:
        origin = gettext("External laboratory") if link.is_outside else gettext("In-house characterisation")
        above = [Node(standard.issuer, origin, is_marked=link.is_outside)]
    return Node(
        f"{standard.code} · {standard.description or Kind(standard.kind).label}",
        " · ".join(filter(None, [standard.certificate_number, display.text(standard.calibrated_on)])),
        (link.source or link.calibration).get_absolute_url(),
        above,
    )


def chain_tab(request: HttpRequest, pages: Pages[Certificate], pk: int) -> HttpResponse:
    certificate = pages.get(request, pk)
    require(actor(request), STAFF)
    root = Node(certificate.number, certificate.item_code, children=[_node(link) for link in chain(certificate)])
    panels = [display.panel(gettext("Traceability chain"), tree_diagram(root))]
    return render(request, "ui/panels.html", frame(request, pages, certificate, "traceability") | {"panels": panels})


class PeriodForm(forms.Form):
    since = date_input(_("Used from"), required=False)
    until = date_input(_("Used until"), required=False)

    def clean(self) -> None:
        check_period(self.cleaned_data.get("since"), self.cleaned_data.get("until"), "until")


def dependants_tab(request: HttpRequest, pages: Pages[Instrument], pk: int) -> HttpResponseBase:
    standard, period = pages.get(request, pk), PeriodForm(request.GET)
    found = dependants(standard, **period.cleaned_data) if period.is_valid() else []
    headings = [
        gettext("Certificate"),
        gettext("Date of calibration"),
        gettext("Customer"),
        gettext("Item"),
        gettext("Through"),
        gettext("Status"),
    ]

    def cells(one: Any) -> list[Any]:
        own = one.certificate
        through = " → ".join(f"{between.item_code} ({between})" for between in one.through)
        return [own.job.performed_on, own.customer or "", own.item_code, through, own.get_state_display()]

    if "export" in request.GET and period.is_valid():
        return csv_response(
            f"{standard.code}.csv", [headings, *([str(x) for x in (one.certificate, *cells(one))] for one in found)]
        )
    page = Paginator(found, 100).get_page(request.GET.get("page"))
    context = {
        "period": period,
        "page": page,
        "table": display.table(headings, [[display.link(one.certificate), *cells(one)] for one in page]),
    }
    return render(request, "calibration/dependants.html", frame(request, pages, standard, "dependants") | context)
