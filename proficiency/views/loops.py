"""The pages that take all of a round's loops at once: who travels in which, and whether each held."""

from copy import deepcopy

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from proficiency.models import Loop, Round
from proficiency.models.round import COORDINATORS
from proficiency.presentation.stability import loop_cells, loop_headings
from proficiency.route import Route
from proficiency.services import order, stability
from proficiency.services.reports import loop_data
from proficiency.services.schedule import absences_of
from records.access import require
from records.errors import refuse
from ui import display
from ui.forms import version_field
from ui.pages import Pages, actor
from ui.views.submission import posted, submit


def _number(label: str, initial: int) -> forms.IntegerField:
    widget = forms.NumberInput({"aria-label": label})
    return forms.IntegerField(label=label, initial=initial, min_value=1, max_value=9999, widget=widget)


def set_order(request: HttpRequest, pages: Pages[Round], pk: int) -> HttpResponse:
    user, round = actor(request), pages.get(request, pk)
    require(user, COORDINATORS)
    route, back = Route(round), round.url("circulation")
    refuse(order.obstacles(route))
    form, visits = forms.Form(*posted(request)), order.movable(route)
    form.fields["version"] = version_field(round)
    for place, visit in enumerate(visits, order.first_place(route)):
        one = visit.participant
        form.fields[f"place_{one.pk}"] = _number(f"{_('Place in the order')}: {one.name}", place)
        form.fields[f"loop_{one.pk}"] = _number(f"{_('Loop')}: {one.name}", visit.loop.number)

    def save() -> str:
        given, ids = form.cleaned_data, [visit.participant_id for visit in visits]
        places = {own: (given[f"loop_{own}"], given[f"place_{own}"]) for own in ids}
        # Of two with the same place, the one that was moved there comes first.
        ids.sort(key=lambda own: (places[own], f"place_{own}" not in form.changed_data))
        order.set_order(user, round, [(own, places[own][0]) for own in ids], version=given["version"])
        messages.success(request, _("Saved."))
        if [visit.participant_id for visit in order.movable(Route(round))] != ids:
            messages.warning(request, _("Some have changed places within their loop, to avoid dates that do not suit."))
        return back

    rows = [
        (visit, [form[f"{name}_{visit.participant_id}"] for name in ("loop", "place")], absences_of(visit.participant))
        for visit in visits
    ]
    context = {
        "title": f"{_('Set the order and the loops')}: {round}",
        "explanation": _(
            "The standard travels by loop, and within a loop by place. A loop takes up to %(most)s participants. "
            "Once the circulation has started, those whose dates move are told."
        )
        % {"most": round.loop_size},
        "crumb": (str(round), back),
        "back": back,
        "record": round,
        "rows": rows,
    }
    return submit(request, form, save, context, "proficiency/order.html")


def judge_all(request: HttpRequest, pages: Pages[Round], pk: int) -> HttpResponse:
    user, round = actor(request), pages.get(request, pk)
    require(user, COORDINATORS)
    route, back = Route(round), round.url("standard")
    if not (loops := stability.to_judge(route)):
        return redirect(back)
    form = forms.Form(*posted(request))
    for loop in loops:
        for name, field in deepcopy(dict(stability.judge.inputs)).items():
            field.label = f"{loop} · {field.label}"
            form.fields[f"{name}_{loop.pk}"] = field
        if stability.stability(route, loop).holds:
            form.initial[f"decision_{loop.pk}"] = Loop.Decision.ACCEPTED.value

    def save() -> str:
        given = form.cleaned_data
        stability.judge_all(
            user, round, {one: (given[f"decision_{one.pk}"], given[f"reason_{one.pk}"]) for one in loops}
        )
        messages.success(request, _("Saved."))
        return back

    rows = [loop_cells(loop_data(route, loop), round.stability_limit)[:4] for loop in loops]
    context = {
        "title": f"{_('Judge all the loops')}: {round}",
        "summary": display.table(loop_headings(round.measurand.symbol)[:4], rows, (2,)),
        "explanation": stability.judge.explanation,
        "crumb": (str(round), back),
        "back": back,
        "is_narrow": True,
    }
    return submit(request, form, save, context)
