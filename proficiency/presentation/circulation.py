"""The schedule and the custody of the travelling standard."""

import datetime as dt
from collections.abc import Iterable
from itertools import groupby

from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from laboratory.models import Laboratory, today
from proficiency.models import Halt, Handover, Visit
from proficiency.route import Route
from records.localisation import figure
from records.measured import measurand_of, said_of
from records.models import Attachment
from records.services.files import PHOTOGRAPH
from ui import display
from ui.plots import timeline


def whereabouts(route: Route) -> str:
    """For those who run the round: it names a participant."""
    last = route.last
    if last is None or route.is_home:
        return _("At the reference laboratory.")
    since = display.text(last.day)
    if route.held:
        return _("With %(name)s since %(day)s.") % {"name": route.held.participant.name, "day": since}
    if last.bound_for and not route.awaited:
        text = _("Sent on %(day)s to %(name)s, which has since left the round. Get it back, and record its return.")
        return text % {"name": last.bound_for.name, "day": since}
    name = last.bound_for.name if last.bound_for else _("the reference laboratory")
    return _("On its way to %(name)s since %(day)s.") % {"name": name, "day": since}


def forwarding_address(route: Route, is_coordinator: bool = False) -> str:
    """For whoever has the standard now. Blank if the next participant keeps its address to the coordinator."""
    if onward := route.next_stop:
        return onward.shipping_address or onward.name if onward.shares_address or is_coordinator else ""
    laboratory = Laboratory.current()
    return f"{laboratory.name}\n{laboratory.address}"


def stay_standing(route: Route, visit: Visit, day: dt.date) -> tuple[str, str]:
    """Label and tone."""
    if visit.loop.is_discarded:
        return visit.loop.get_decision_display(), "quiet"
    if route.left(visit):
        return _("Done"), "good"
    if visit == route.held:
        return (_("Late"), "bad") if day > visit.ends_on else (_("Present holder"), "warn")
    if route.arrived(visit):
        return _("Not sent on"), "bad"
    if day > visit.starts_on and route.round.state == route.round.State.CIRCULATION:
        return _("Not arrived"), "bad"
    return (_("On its way") if visit == route.awaited else _("Planned")), "busy"


def schedule_html(route: Route) -> str:
    day, bars, rows = today(), [], []
    for loop, own in groupby(route.visits, lambda visit: visit.loop):
        for visit in own:
            label, tone = stay_standing(route, visit, day)
            arrived, left = route.arrived(visit), route.left(visit)
            first = arrived or visit.starts_on
            last = left or max(visit.ends_on, first, day if visit == route.held else first)
            bars.append((visit.participant.name, first, last, {"busy": "plain"}.get(tone, tone)))
            name = display.link(visit.participant, visit.participant.name)
            rows.append((loop.number, name, visit.starts_on, visit.ends_on, arrived, left, display.badge(label, tone)))
        back = bars[-1][2] + dt.timedelta(1)
        bars.append(
            ("↺ " + _("Reference laboratory"), back, back + dt.timedelta(route.round.reference_days - 1), "quiet")
        )
    headings = [_("Loop"), _("Participant"), _("From"), _("To"), _("Arrived"), _("Left"), _("Status")]
    return display.joined(timeline(bars, day), display.table(headings, rows)) if rows else ""


def handovers_table(handovers: Iterable[Handover], with_place: bool = False, may_correct: bool = False) -> str:
    own = list(handovers)
    photographs = list(
        Attachment.objects.filter(
            subject_type=Handover._meta.label_lower, subject_id__in=[one.pk for one in own], purpose=PHOTOGRAPH
        )
    )

    def pictures(handover: Handover) -> str:
        files = [one for one in photographs if one.subject_id == handover.pk]
        links = ((reverse("handover-photograph", args=[handover.pk, one.pk]), one.name) for one in files)
        shown = format_html_join("", '<a href="{0}"><img src="{0}" alt="{1}" loading="lazy"></a>', links)
        return format_html('<p class="photographs">{}</p>', shown) if files else ""

    def condition(handover: Handover) -> str:
        tone = {"sound": "good", "incomplete": "warn", "damaged": "bad"}[handover.condition]
        return display.joined(
            display.badge(handover.get_condition_display(), tone), handover.remarks, pictures(handover), separator=" "
        )

    rows = [
        (
            one.day,
            *[one.participant.name if one.participant else _("Reference laboratory")] * with_place,
            one.get_direction_display(),
            figure(one.ice_reading or "—"),
            one.carrier,
            condition(one),
            *[display.button(_("Edit"), one.url("edit"), one)] * may_correct,
        )
        for one in own
    ]
    measurand = measurand_of(own[0] if own else None)
    headings = [
        _("Date"),
        *[_("Place")] * with_place,
        _("Hand-over"),
        said_of(measurand, gettext_lazy("Ice point")) + f" ({measurand.symbol})",
        _("Carrier"),
        _("Condition"),
    ]
    return display.table(headings + [""] * may_correct, rows, (2 + with_place,))


def halt_cause(halt: Halt) -> str:
    handover = halt.handover
    place = handover.participant.name if handover.participant else _("Reference laboratory")
    causes = [f"{place}, {display.text(handover.day)}."]
    if handover.condition == Handover.Condition.DAMAGED:
        causes.append(_("Damage: %(remarks)s") % {"remarks": handover.remarks})
    if halt.ice_change:
        figures = {"change": figure(halt.ice_change), "limit": figure(halt.round.ice_limit)}
        causes.append(
            said_of(
                halt.round.measurand,
                gettext_lazy("The reading at the ice point has moved by %(change)s °C. The limit is %(limit)s °C."),
            )
            % figures
        )
    return " ".join(causes)
