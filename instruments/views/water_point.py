"""Updates of a reference's Rtpw or R0."""

from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import URLPattern
from django.utils.translation import gettext

from instruments.forms import WaterPointUpdateForm
from instruments.models import Calibration, Check, WaterPointUpdate
from instruments.services import water_point
from instruments.services.updated import update_in_force
from instruments.views.parts import PartPages
from laboratory.models import today
from metrology.rounding import round_to_place
from records.localisation import figure
from records.models import Signature
from ui import display
from ui.pages import actor, query_id
from ui.templatetags.ui import signed

_TONES = {"entered": "warn", "confirmed": "good", "withdrawn": "bad"}


def update_status(update: WaterPointUpdate) -> str:
    return display.badge(update.get_state_display(), _TONES[update.state])


def _change_mK(update: WaterPointUpdate) -> str:
    return signed(round_to_place(update.change_celsius * 1000, -2))


class WaterPointUpdatePages(PartPages[WaterPointUpdate]):
    model = WaterPointUpdate
    path = "water-point-updates"
    related = ("instrument", "calibration")
    form = WaterPointUpdateForm
    save = staticmethod(water_point.save_update)
    steps = water_point.STEPS
    template = "instruments/water_point_update.html"
    facts = ("measured_on", "measured_ohms", "celsius", "uncertainty_celsius", "cell", "resistor", "calibration")

    @property
    def urls(self) -> list[URLPattern]:
        return [url for url in super().urls if url.name != f"{self.name}-edit"]

    def new(self, request: HttpRequest) -> WaterPointUpdate:
        check = get_object_or_404(Check.visible_to(actor(request)), pk=query_id(request, "check"))
        if not water_point.is_at_water_point(check.routine):
            raise Http404
        return WaterPointUpdate(source=check, instrument=check.routine.instrument)

    def add_title(self, record: WaterPointUpdate) -> str:
        return gettext("Update %(code)s from its check") % {"code": record.instrument.code}

    def form_explanation(self, record: WaterPointUpdate) -> str:
        check = record.source
        return gettext(
            "On %(day)s it gave %(value)s. Once the update is confirmed, jobs take Rtpw or R0 from that. "
            "The check must be at the measuring current for which the calibration holds."
        ) % {"day": display.text(check.done_on), "value": f"{figure(check.value)} {check.routine.symbol}"}

    def heading(self, record: WaterPointUpdate) -> str:
        values = {"name": record.calibration.anchor, "day": display.text(record.measured_on)}
        return gettext("%(name)s from the check of %(day)s") % values

    def status(self, record: WaterPointUpdate) -> str:
        return update_status(record)

    def context(self, request: HttpRequest, record: WaterPointUpdate) -> dict[str, object]:
        calibration, is_waiting = record.calibration, record.state == WaterPointUpdate.State.ENTERED
        name, day = {"name": calibration.anchor}, water_point.first_day(record) if is_waiting else record.valid_from
        return {
            "result": display.pairs(
                (gettext("New %(name)s") % name, f"{figure(record.ohms)} Ω"),
                (gettext("%(name)s in the calibration") % name, f"{figure(calibration.r0 or calibration.rtpw)} Ω"),
                (gettext("Change since the calibration"), f"{_change_mK(record)} mK"),
                (gettext("In force from"), day),
                (gettext("Check"), display.link(record.source.routine, record.source)),
            ),
            "is_put_off": day and day > record.measured_on,
            "signatures": Signature.of(record),
        }


def updates_panel(calibration: Calibration | None) -> str:
    if not (calibration and calibration.has_platinum_curve and (updates := list(calibration.updates.all()))):
        return ""
    in_force = update_in_force(calibration, today())
    rows = [
        (
            display.link(one, display.text(one.measured_on)),
            figure(one.ohms),
            _change_mK(one),
            one.valid_from,
            display.badge(gettext("Latest in force"), "good") if one == in_force else update_status(one),
        )
        for one in reversed(updates)
    ]
    headings = [gettext("Check"), f"{calibration.anchor} (Ω)", gettext("Change (mK)"), gettext("In force from")]
    table = display.table([*headings, gettext("Status")], rows, figures=(1, 2))
    return display.panel(gettext("Water-point updates"), table)
