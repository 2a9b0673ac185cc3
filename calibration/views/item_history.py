"""An item's results over the years, for the laboratory and for its owner."""

import datetime as dt
from collections import defaultdict
from decimal import Decimal

from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _

from calibration.models import Certificate, Request
from calibration.services.item_history import Earlier, history_by_channel
from calibration.views.due_dates import due_date_panel
from calibration.views.requests import RequestPages, requests_table
from instruments.models import Instrument
from records.access import holds
from records.localisation import figure
from ui import display
from ui.pages import actor, is_staff
from ui.plots import plots_by_date
from ui.templatetags.ui import signed


def _plots(history: list[Earlier], nominals: list[Decimal]) -> str:
    series: dict[Decimal, list[tuple[dt.date, float, float]]] = defaultdict(list)
    for earlier in history:
        for t, (error, expanded) in [*earlier.as_found.items(), *earlier.points.items()]:
            series[t].append((earlier.day, float(error), float(expanded)))
    own = history[0].measurand
    several = {f"{figure(t)} {own.symbol}": series[t] for t in nominals if len(series[t]) > 1}
    return plots_by_date(own.worded(_("Error ± U (°C)")), several)


def _results(request: HttpRequest, item: Instrument, history: list[Earlier]) -> str:
    nominals = sorted({t for earlier in history for t in (*earlier.points, *earlier.as_found)})

    def cell(t: Decimal, error: Decimal, expanded: Decimal) -> str:
        text, limits = f"{signed(error)} ± {figure(expanded)}", (item.criterion("error", t), item.criterion("U", t))
        misses = history[0].measurand is item.measurand and any(
            limit and size > limit for size, limit in zip((abs(error), expanded), limits, strict=True)
        )
        return display.badge(text, "bad") if misses else text

    rows = []
    for earlier in reversed(history):
        may_open = is_staff(request) or isinstance(earlier.record, Certificate)
        name = display.link(earlier.record, earlier.number) if may_open else earlier.number
        for label, points in ((name, earlier.points), (_("As found"), earlier.as_found)):
            if points:
                rows.append([earlier.day, label, *(cell(t, *points[t]) if t in points else "" for t in nominals)])
    headings = [_("Date"), _("Certificate"), *(f"{figure(t)} {history[0].measurand.symbol}" for t in nominals)]
    table = display.table(headings, rows, figures=range(2, len(headings)))
    return display.joined(_plots(history, nominals), table)


def results_panel(request: HttpRequest, item: Instrument) -> str:
    if not item.owner_id:
        return ""
    user, history = actor(request), history_by_channel(item, actor(request))
    channels = {
        name: [one for one in history if one.channel == name] for name in dict.fromkeys(e.channel for e in history)
    }
    table = display.joined(
        *(
            format_html("<h3>{}</h3>{}", name, _results(request, item, own)) if name else _results(request, item, own)
            for name, own in channels.items()
        )
    )
    note = _("Error = indication − reference, with U, in its point's unit. A marked result misses the item's criteria.")
    add = (_("Add a past result"), f"{reverse('pastresult-add')}?instrument={item.pk}")
    return display.panel(
        _("Results and drift"),
        table and format_html('{}<p class="help">{}</p>', table, note),
        _("It has no results yet."),
        *[add] * holds(user, Instrument.writers),
    )


def item_requests_panel(request: HttpRequest, item: Instrument) -> str:
    if not item.owner_id:
        return ""
    user = actor(request)
    add = (RequestPages.add_label, f"{reverse('request-add')}?customer={item.owner_id}&item={item.pk}")
    table = requests_table(Request.visible_to(user).filter(items__item=item))
    requests = display.panel(_("Requests"), table, _("There are none yet."), *[add] * holds(user, Request.writers))
    return display.joined(due_date_panel(request, item), requests)
