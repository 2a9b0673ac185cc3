from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.forms import CalibrationForm, EquipmentForm, ItemForm
from instruments.models import BATHS, Calibration, Instrument
from instruments.services import status
from instruments.services.fitness import calibration_in_force, with_due_date
from instruments.services.instruments import save_instrument
from laboratory.models import Organisation, today
from records.access import Actor, holds
from ui import display
from ui.pages import Column, Pages, actor, query_id


def equipment_status(instrument: Any) -> str:
    if instrument.state != Instrument.State.IN_SERVICE:
        return display.badge(instrument.get_state_display(), "quiet" if instrument.state == "retired" else "bad")
    if instrument.due_on is None:
        return display.badge(gettext("Not calibrated"), "warn")
    if instrument.due_on < instrument.as_of:
        return display.badge(gettext("Overdue"), "bad")
    return display.badge(instrument.get_state_display(), "good")


def equipment_in_query(request: HttpRequest, kinds: Iterable[str]) -> Instrument:
    equipment = Instrument.visible_to(actor(request)).filter(owner=None, kind__in=list(kinds))
    return get_object_or_404(equipment, pk=query_id(request, "instrument"))


def calibration_facts(calibration: Calibration) -> str:
    figures = Calibration.figures_of(calibration.instrument.kind)
    return " ".join(["calibrated_on due_on issuer certificate_number", *figures, "study notes"])


class EquipmentPages(Pages[Instrument]):
    model = Instrument
    path = "equipment"
    title = _("Equipment")
    add_label = _("Add equipment")
    how_to_start = _("Add your reference thermometers, bridge, standard resistor, baths and fixed points.")
    columns = (
        "code",
        "kind",
        "description",
        "serial_number",
        Column(_("Next due"), lambda instrument: display.text(instrument.due_on), "due_on"),
        Column(_("Status"), equipment_status, "state"),
    )
    filters = {"kind": ["exact"], "state": ["exact"]}
    form = EquipmentForm
    save = staticmethod(save_instrument)
    steps = status.STEPS
    facts = " ".join(EquipmentForm.Meta.fields)
    template = "instruments/equipment.html"

    def records(self, user: Actor) -> QuerySet[Instrument]:
        return with_due_date(super().records(user).filter(owner=None), today())

    def status(self, record: Instrument) -> str:
        return equipment_status(record)

    def context(self, request: HttpRequest, record: Instrument) -> dict[str, Any]:
        in_force = calibration_in_force(record, today())
        return {
            "calibrations": record.calibrations.all(),
            "takes_studies": record.kind in BATHS,
            "studies": record.studies.all(),
            "in_force": in_force,
            "in_force_facts": in_force and calibration_facts(in_force),
        }


class ItemPages(Pages[Instrument]):
    model = Instrument
    name = "item"
    path = "items"
    title = _("Customers' items")
    add_label = _("Add an item")
    how_to_start = _("Add a customer's thermometer here. Its page then opens a job for it.")
    columns = ("code", "owner", "kind", "manufacturer", "model", "serial_number")
    related = ("owner",)
    form = ItemForm
    save = staticmethod(save_instrument)
    template = "instruments/instrument.html"
    facts = " ".join(ItemForm.Meta.fields)
    shows_process = False

    def records(self, user: Actor) -> QuerySet[Instrument]:
        return super().records(user).exclude(owner=None)

    def initial(self, request: HttpRequest) -> dict[str, Any]:
        return {"owner": query_id(request, "owner")}


class CalibrationPages(Pages[Calibration]):
    model = Calibration
    path = "calibrations"
    add_label = _("Add a calibration")
    has_list = False
    related = ("instrument",)
    form = CalibrationForm
    template = "instruments/calibration.html"

    def new(self, request: HttpRequest) -> Calibration:
        return Calibration(instrument=equipment_in_query(request, Calibration.FIGURES))

    def parent(self, record: Calibration) -> Instrument:
        return record.instrument

    def after_adding(self, record: Calibration) -> str:
        return record.instrument.get_absolute_url()

    def heading(self, record: Calibration) -> str:
        return gettext("Calibration of %(day)s") % {"day": display.text(record.calibrated_on)}

    def status(self, record: Calibration) -> str:
        return display.badge(gettext("Void"), "bad") if record.is_void else ""

    def context(self, request: HttpRequest, record: Calibration) -> dict[str, Any]:
        return {"names": calibration_facts(record)}


def items_panel(request: HttpRequest, owner: Organisation) -> str:
    user = actor(request)
    context = {
        "owner": owner,
        "items": Instrument.visible_to(user).filter(owner=owner)[:100],
        "may_add": holds(user, Instrument.writers),
    }
    return render_to_string("instruments/items_panel.html", context)
