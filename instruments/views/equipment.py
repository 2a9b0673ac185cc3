from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.urls import URLPattern, reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from instruments.forms import OWNERS_FIELDS, ChannelsForm, CriteriaForm, EquipmentForm, ItemForm
from instruments.models import BATHS, CHARACTERISED, Calibration, Instrument
from instruments.services import status
from instruments.services.fitness import calibration_in_force, proof_needed, with_due_date
from instruments.services.instruments import CRITERIA_WRITERS, save_instrument, set_criteria
from instruments.services.service_record import awaiting_proof, service_record
from instruments.views.calibrations import calibration_facts, calibration_status
from instruments.views.drift import drift_tab
from instruments.views.upkeep import log_panel, routines_panel
from instruments.views.water_point import updates_panel
from laboratory.models import Organisation, today
from records.access import STAFF, Actor, Role, holds, require
from records.localisation import figure
from records.memory import remembered
from ui import display
from ui.pages import Column, Pages, actor, is_staff, query_id
from ui.views.submission import posted, submit


def equipment_status(instrument: Any) -> str:
    if instrument.state != Instrument.State.IN_SERVICE:
        return display.badge(instrument.get_state_display(), "quiet" if instrument.state == "retired" else "bad")
    if instrument.due_on is None:
        return display.badge(gettext("Not calibrated"), "warn")
    if instrument.due_on < instrument.as_of:
        return display.badge(gettext("Overdue"), "bad")
    if instrument.pk in remembered(awaiting_proof, lambda: awaiting_proof(instrument.as_of)):
        return display.badge(gettext("Needs a check"), "bad")
    if instrument.confirmation != Calibration.State.CONFIRMED:
        return display.badge(Calibration.State(instrument.confirmation).label, "warn")
    return display.badge(instrument.get_state_display(), "good")


class EquipmentPages(Pages[Instrument]):
    model = Instrument
    path = "equipment"
    readers = STAFF
    title = _("Equipment")
    add_label = _("Add equipment")
    how_to_start = _("Add your reference thermometers, bridge, standard resistor, baths and fixed points.")
    columns = (
        "code",
        "kind",
        "description",
        "serial_number",
        "location",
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

    def list_actions(self, user: Actor) -> list[tuple[StrOrPromise, str]]:
        add = (_("Add equipment with its calibration"), reverse("calibrated-equipment"))
        related = [(_("Rooms"), reverse("room-list")), (_("Suppliers"), reverse("supplier-list"))]
        return [*related, *[add] * self.may_write(user)]

    def status(self, record: Instrument) -> str:
        return equipment_status(record)

    def context(self, request: HttpRequest, record: Instrument) -> dict[str, object]:
        in_force, service = calibration_in_force(record, today()), service_record(record)
        # Out of service, the same stands beside the step that returns it.
        faults = service.faults(today(), today()) if record.state == Instrument.State.IN_SERVICE else []
        return {
            "unproven": [proof_needed(service, fault) for fault in faults],
            "calibrations": [(one, calibration_status(one)) for one in record.calibrations.all()],
            "takes_calibrations": record.kind in Calibration.FIGURES,
            "takes_studies": record.kind in (*BATHS, *CHARACTERISED),
            "studies": record.studies.all(),
            "in_force": in_force,
            "updates": updates_panel(in_force),
            "in_force_facts": in_force and calibration_facts(in_force),
            "panels": [routines_panel(request, record), log_panel(request, record)],
        }

    def more_tabs(self, record: Instrument) -> list[tuple[str, StrOrPromise]]:
        return [("drift", _("Drift and interval"))] * (record.kind not in BATHS) + super().more_tabs(record)

    def more_urls(self) -> list[URLPattern]:
        return [self.route("<int:pk>/drift/", drift_tab, "drift")]


def criteria(request: HttpRequest, pages: Pages[Instrument], pk: int) -> HttpResponse:
    user, item = actor(request), pages.get(request, pk)
    require(user, CRITERIA_WRITERS)
    form = CriteriaForm(*posted(request), user=user, instance=item)

    def save() -> str:
        set_criteria(user, item, **form.cleaned_data)
        messages.success(request, gettext("Saved."))
        return item.get_absolute_url()

    context = {
        "record": item,
        "title": gettext("Criteria for %(code)s") % {"code": item.code},
        "explanation": gettext(
            "The laboratory consults you before it issues a certificate with a larger U than you allow here."
        ),
        "back": item.get_absolute_url(),
    }
    return submit(request, form, save, context)


def channels(request: HttpRequest, pages: Pages[Instrument], pk: int) -> HttpResponse:
    user, item = actor(request), pages.get(request, pk)
    require(user, Instrument.writers)
    form = ChannelsForm(*posted(request), user=user, instance=item)

    def save() -> str:
        given = form.cleaned_data
        save_instrument(user, item, form.values(), version=given["version"], reason=given["reason"])
        messages.success(request, gettext("Saved."))
        return item.get_absolute_url()

    title = gettext("Channels of %(code)s") % {"code": item.code}
    return submit(request, form, save, {"record": item, "title": title, "back": item.get_absolute_url()})


def _channels_panel(item: Instrument) -> str:
    rows = [(one.name, one.serial_number, figure(one.resolution or item.resolution)) for one in item.present_channels]
    headings = [gettext("Channel"), gettext("Serial number"), gettext("Resolution") if item.resolution else ""]
    count = 2 + bool(item.resolution)
    return display.panel(
        gettext("Channels"), display.table(headings[:count], [row[:count] for row in rows], (2,), False)
    )


class ItemPages(Pages[Instrument]):
    model = Instrument
    name = "item"
    path = "items"
    title = _("Customers' items")
    add_label = _("Add an item")
    how_to_start = _("A customer's thermometer appears here once it is added, or is named in a request.")
    columns = ("code", "owner", "kind", "manufacturer", "model", "serial_number")
    related = ("owner",)
    form = ItemForm
    save = staticmethod(save_instrument)
    template = "instruments/instrument.html"
    facts = " ".join(ItemForm.Meta.fields)
    shows_process = False

    def records(self, user: Actor) -> QuerySet[Instrument]:
        return super().records(user).exclude(owner=None)

    def title_for(self, user: Actor) -> StrOrPromise:
        return self.title if holds(user, STAFF) else _("Our items")

    def list_actions(self, user: Actor) -> list[tuple[StrOrPromise, str]]:
        return [(_("Due dates"), self.url("due"))]

    def initial(self, request: HttpRequest) -> dict[str, object]:
        return {"owner": query_id(request, "owner")}

    def context(self, request: HttpRequest, record: Instrument) -> dict[str, object]:
        return {
            "names": self.facts if is_staff(request) else " ".join(OWNERS_FIELDS),
            "takes_channels": record.item_kind.channel_fields is not None,
            "channels": "" if record.item_kind.own_channels else _channels_panel(record),
            "takes_studies": record.kind in CHARACTERISED and is_staff(request),
            "studies": record.studies.all(),
            "may_set_criteria": holds(actor(request), frozenset({Role.CUSTOMER})),
        }

    def more_urls(self) -> list[URLPattern]:
        return [
            self.route("<int:pk>/criteria/", criteria, "criteria"),
            self.route("<int:pk>/channels/", channels, "channels"),
        ]


def items_panel(request: HttpRequest, owner: Organisation) -> str:
    user = actor(request)
    context = {
        "owner": owner,
        "items": Instrument.visible_to(user).filter(owner=owner)[:100],
        "may_add": holds(user, Instrument.writers),
    }
    return render_to_string("instruments/items_panel.html", context)
