"""The tab that shows how a standard has moved, and the interval that this suggests."""

import datetime as dt

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _

from instruments.models import ITEMS, REFERENCES, Instrument, Kind
from instruments.services.drift import History, history_of
from laboratory.models import today
from metrology.rounding import round_significant
from records.localisation import figure
from ui import display
from ui.pages import Pages, actor
from ui.plots import plots_by_date
from ui.views.records import frame


def _size(value: float, unit: str) -> str:
    return f"{figure(round_significant(round(value, 12), 2))} {unit}"


def _history(history: History) -> str:
    """Each temperature's change since it was first measured."""
    is_resistor = history.instrument.kind == Kind.RESISTOR
    series: dict[str, list[tuple[dt.date, float, float]]] = {}
    for t in sorted({t for mark in history.marks for t in mark.errors}):
        own = [(mark.day, mark.errors[t]) for mark in history.marks if t in mark.errors]
        if len(own) > 1:
            scale = 1e6 if is_resistor else 1
            series["" if is_resistor else f"{figure(t)} {history.unit}"] = [
                (day, (error - own[0][1]) * scale, 0) for day, error in own
            ]
    changes = {change.later.day: change for change in history.changes}
    rows = [
        (
            display.link(mark.record, display.text(mark.day)),
            f"{mark.record.issuer} {mark.record.certificate_number}",
            _size(changes[mark.day].largest, history.unit) if mark.day in changes else "",
        )
        for mark in reversed(history.marks)
    ]
    label = _("Change since the first (%(unit)s)") % {"unit": "µΩ/Ω" if is_resistor else history.unit}
    table = display.table([_("Date"), _("Certificate"), _("Maximum drift")], rows, figures=(2,))
    return format_html("{}{}", plots_by_date(label, series), table) if table else ""


def _budget(history: History) -> str:
    if not history.calibrations:
        return ""
    calibration, unit = history.calibrations[-1], history.unit
    stated = calibration.drift_celsius or calibration.drift_relative or calibration.drift_per_year or "0"
    rows = [(_("Stated in its calibration"), f"{figure(stated)} {unit}")]
    rows += [
        (_("Trend of “%(title)s”, in a year") % {"title": routine.title}, _size(trend.per_day * 365.25, unit))
        for routine, trend in history.check_trends.items()
    ]
    if history.changes or history.check_trends:
        rows.append((_("From its history, over its interval"), _size(history.seen(calibration), unit)))
    note = _("Budgets take the larger of the stated drift and that from its history.")
    return format_html('{}<p class="help">{}</p>', display.table(["", _("Drift")], rows, figures=(1,)), note)


def _intervals(history: History) -> str:
    methods = {"staircase": _("Staircase (ILAC G24, method 1)"), "drift": _("Drift (ILAC G24, method 2)")}
    rows = [
        (methods[p.method], p.routine.title if p.routine else _("Calibrations"), p.months) for p in history.proposals
    ]
    if not rows:
        return ""
    rows.append((_("Present interval"), "", history.instrument.interval_months or 0))
    note = _("The shortest is proposed. A competent person decides, by editing the instrument's interval.")
    return format_html(
        '{}<p class="help">{}</p>', display.table([_("Method"), _("Based on"), _("Months")], rows, (2,)), note
    )


def drift_tab(request: HttpRequest, pages: Pages[Instrument], pk: int) -> HttpResponse:
    instrument = pages.get(request, pk)
    history, may_write = history_of(instrument, today()), pages.may_write(actor(request))
    add = (_("Add a past result"), f"{reverse('pastresult-add')}?instrument={instrument.pk}")
    panels = [
        display.panel(
            _("Between calibrations"),
            _history(history),
            _("Its calibrations hold no values to compare."),
            *[add] * (may_write and instrument.kind in REFERENCES and instrument.kind in ITEMS),
        ),
        display.panel(_("In the budgets"), _budget(history)),
        display.panel(
            _("Interval"),
            _intervals(history),
            _("A proposal needs a limit for the change, and two calibrations or three checks since the last repair."),
        ),
    ]
    return render(request, "ui/panels.html", frame(request, pages, instrument, "drift") | {"panels": panels})
