from typing import Any, Unpack

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from calibration.forms.jobs import CONFORMITY, CONFORMITY_SHOWN_WHEN, kinds_in_use, offer_for
from calibration.models import Job, Procedure, Request, RequestItem
from calibration.models.terms import SPECIAL, fits_for
from calibration.services.requests.handling import Receipt, awaited
from calibration.services.requests.terms import MOST_ITEMS, NEW_ITEM_FIELDS
from instruments.kinds import ITEM_KINDS, kinds_measuring
from instruments.models import ITEMS, Instrument
from laboratory.forms import propose_decision_rule
from laboratory.models import Laboratory, Organisation, today
from metrology.measurands import HUMIDITY
from metrology.tolerances import RESISTOR_CLASSES, THERMOMETER_CLASSES
from records.access import STAFF, Actor, holds
from records.fields import columns_of, details_field
from records.model_fields import field_of
from records.services.files import Upload
from records.services.steps import date_input, text_input
from ui.fields import GridField, PhotographsField, form_field
from ui.form_types import FormOptions, Posted
from ui.forms import RecordForm, Section, version_field

HEAD = ["customer_reference", "wanted_by", "notes"]
_AS_LAST_TIME = _("Leave the points blank to have an item done as it was last time, with the same specification.")
_CLASSES = ("specification", (SPECIAL, *THERMOMETER_CLASSES, *RESISTOR_CLASSES))
_TWO_QUANTITIES = tuple(key for key, kind in ITEM_KINDS.items() if kind.own_channels)
_CHOOSERS = ("item", "kind", "new_items-kind")
_DETAILS = details_field(Instrument).columns
_NEW_ITEM = (*(name for name in NEW_ITEM_FIELDS if name != "details"), *_DETAILS)
_NEW_ITEM_SHOWN_WHEN: dict[str, tuple[str, tuple[str, ...]]] = {
    name: ("kind", Instrument.FIELD_KINDS[name]) if name in Instrument.FIELD_KINDS else ("item", ("",))
    for name in _NEW_ITEM
}


def _field(model: Any, name: str, required: bool = False) -> Any:
    field = form_field(columns_of(model)[name])
    field.required = required
    return field


def _customer_field(user: Actor, required: bool = False) -> forms.Field:
    field = _field(Request, "customer", required)
    field.queryset = Organisation.visible_to(user)
    return field


def _new_item_fields() -> dict[str, Any]:
    """None is required here: which are needed depends on the kind, and on whether the code is known."""
    fields = {name: _field(Instrument, name) for name in _NEW_ITEM}
    fields["kind"].choices = [("", "—"), *((kind.value, kind.label) for kind in ITEMS)]
    fields["display_unit"].widget.attrs["data-unit-of"] = "resolution"
    return fields


def _photographs(form: forms.BaseForm, name: str) -> list[Upload]:
    return [Upload(file.name, file.read(), name) for file in form.cleaned_data[name]]


class RequestForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Request
        fields = HEAD


class _WantedForm(RecordForm):
    """What is wanted for an item."""

    shown_when = {**CONFORMITY_SHOWN_WHEN, "edition": _CLASSES}

    class Meta(RecordForm.Meta):
        model = RequestItem
        fields = ["points", *CONFORMITY.split(), "fits"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        if not getattr(kwargs.get("instance"), "pk", None):
            self.humid_when = dict.fromkeys(_CHOOSERS, kinds_measuring(HUMIDITY))
        super().__init__(*args, **kwargs)
        propose_decision_rule(self)
        self.fields["edition"].required = False
        self.fields["points"].widget.least_rows = 4
        if self.instance.pk:
            offer_for(self, [self.instance.item.item_kind])
        else:  # a new item may be the first of its kind
            second = self.fields["temperature_tolerance"]
            offer_for(self, kinds_in_use())
            self.fields["temperature_tolerance"] = second
            self.only_when = {"temperature_tolerance": dict.fromkeys(_CHOOSERS, _TWO_QUANTITIES)}

    def add_new_item_fields(self) -> None:
        self.fields.update(_new_item_fields())
        self.measured["resolution"] = field_of(Instrument, "resolution")

    def wanted(self) -> dict[str, object]:
        given = {name: self.cleaned_data[name] for name in _WantedForm.Meta.fields if name in self.fields}
        return given | {"edition": given["edition"] or self.instance.edition}

    def named_item(self) -> dict[str, object]:
        given = self.cleaned_data
        new = {name: given[name] for name in _NEW_ITEM if given[name]}
        new |= {"details": own} if (own := {name: new.pop(name) for name in _DETAILS if name in new}) else {}
        return {"item": given["item"]} if given["item"] else {"new_item": new}


class NewRequestForm(_WantedForm):
    """Its terms go to every item. Each can then be changed by itself."""

    sections = (
        Section(_("Items"), "customer items new_items"),
        Section(_("Calibration"), f"points specification {CONFORMITY} fits", _AS_LAST_TIME),
        Section(_("Order"), " ".join(HEAD)),
    )

    def __init__(self, *args: Posted, instance: Request, user: Actor, **kwargs: Any) -> None:
        super().__init__(*args, instance=RequestItem(), user=user, **kwargs)
        self.customer = instance.customer if instance.customer_id else None
        self.fields.update({name: _field(Request, name) for name in HEAD})
        known = Instrument.visible_to(user).filter(owner=self.customer) if self.customer else None
        if known is None:
            self.fields["customer"] = _customer_field(user, required=True)
        elif 0 < known.count() <= 3 * MOST_ITEMS:
            items = self.fields["items"] = forms.ModelMultipleChoiceField(
                known, label=_("Known items"), widget=forms.CheckboxSelectMultiple, required=False
            )
            humid, both = (
                known.filter(kind__in=kinds).values_list("pk", flat=True)
                for kinds in (kinds_measuring(HUMIDITY), _TWO_QUANTITIES)
            )
            self.humid_when = {**self.humid_when, "items": list(humid)}
            self.only_when = {"temperature_tolerance": {**self.only_when["temperature_tolerance"], "items": list(both)}}
            items.label_from_instance = lambda item: f"{item.code} {item.description}"  # type: ignore[method-assign,assignment]
        columns = {name: field for name, field in _new_item_fields().items() if name not in ("description", *_DETAILS)}
        columns["nominal_ohms"].label, columns["resolution"].unit = "R0", ""
        self.fields["new_items"] = GridField(
            columns,
            label=_("Other items") if "items" in self.fields else _("Items"),
            required=False,
            help_text=_(
                "For an item that the laboratory knows, the code is enough. "
                "A new one needs its kind, and its resolution or its R0 and wires if it has them."
            ),
        )

    def clean(self) -> None:
        given = self.cleaned_data
        codes = [row["code"] for row in given.get("new_items", ()) if not row["kind"]]
        named = Instrument.objects.filter(owner=self.customer or given.get("customer"), code__in=codes)
        kinds = [
            *(one.kind for one in (*given.get("items", ()), *named)),
            *(row["kind"] for row in given.get("new_items", ())),
        ]
        if given.get("points") and len({ITEM_KINDS[kind].measurand.name for kind in kinds if kind in ITEM_KINDS}) > 1:
            text = _(
                "These items measure different quantities, so they cannot share points. Add the others afterwards."
            )
            self.add_error("points", text)

    def values(self) -> dict[str, Any]:
        given = self.cleaned_data
        items = [{"item": item} for item in given.get("items", ())] + [{"new_item": row} for row in given["new_items"]]
        return {name: given[name] for name in HEAD} | {
            "customer": self.customer or given["customer"],
            "items": [item | self.wanted() for item in items],
        }


class RequestItemForm(_WantedForm):
    sections = (
        Section(_("Item"), " ".join(["item", *_NEW_ITEM])),
        Section(_("Calibration"), f"points specification {CONFORMITY} fits is_withdrawn"),
        Section(_("The laboratory's proposal"), "procedure price offered"),
    )
    shown_when = _WantedForm.shown_when | _NEW_ITEM_SHOWN_WHEN

    class Meta(RecordForm.Meta):
        model = RequestItem
        fields = ["item", *RequestItem.WANTED, *RequestItem.PROPOSED]

    def __init__(self, *args: Posted, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        wanted = self.instance
        self.narrow("item", Q(owner=wanted.request.customer), "owner")
        self.narrow("procedure", Q(state=Procedure.State.APPROVED) | Q(pk=wanted.procedure_id))
        left_out = ["item"] + ["fits"] * (not fits_for(wanted.item.item_kind)) if wanted.pk else ["is_withdrawn"]
        for name in [*left_out, *(() if holds(self.user, STAFF) else RequestItem.PROPOSED)]:
            del self.fields[name]
        if "price" in self.fields:
            self.fields["price"].unit = Laboratory.current().currency  # type: ignore[attr-defined]
        if not wanted.pk:
            self.add_new_item_fields()
            self.fields["points"].help_text = _AS_LAST_TIME

    def values(self) -> dict[str, Any]:
        own = {name: value for name, value in super().values().items() if name not in ("item", *_NEW_ITEM)}
        return own | self.wanted() | ({} if self.instance.pk else self.named_item())


class WalkInForm(_WantedForm):
    sections = (
        Section(_("Item"), " ".join(["item customer name address", *_NEW_ITEM])),
        Section(_("Calibration"), f"points specification {CONFORMITY}", _AS_LAST_TIME),
        Section(_("At the counter"), "inspection condition contact customer_reference price photographs comment"),
    )
    shown_when = RequestItemForm.shown_when | {
        "customer": ("item", ("",)),
        **dict.fromkeys(["name", "address"], ("customer", ("",))),
    }

    class Meta(RecordForm.Meta):
        model = RequestItem
        fields = ["item", "points", *CONFORMITY.split(), "price", "inspection", "condition"]

    def __init__(self, *args: Posted, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.narrow("item", ~Q(owner=None), "owner")
        self.fields["inspection"].required = True
        self.add_new_item_fields()
        self.fields.update(
            customer=_customer_field(self.user),
            name=_field(Organisation, "name"),
            address=_field(Organisation, "address"),
            customer_reference=_field(Request, "customer_reference"),
            contact=forms.CharField(
                label=_("Who agreed for the customer"),
                max_length=200,
                required=False,
                help_text=_("If blank, the contact in its record, or else whoever agreed last time."),
            ),
            photographs=PhotographsField(label=_("Photographs")),
            comment=text_input(_("If the review flags anything: what was agreed"), required=False),
        )
        fields: Any = self.fields
        fields["item"].empty_label, fields["customer"].empty_label = _("A new item"), _("A new customer")
        fields["price"].unit = Laboratory.current().currency
        fields["name"].label = _("Customer's name")

    def values(self) -> dict[str, Any]:
        given = self.cleaned_data
        return {
            name: given[name]
            for name in ("contact", "inspection", "condition", "customer", "customer_reference", "comment")
        } | {
            "wanted": self.wanted() | self.named_item() | {"price": given["price"]},
            "new_customer": {name: given[name] for name in ("name", "address") if given[name]},
            "photographs": _photographs(self, "photographs"),
        }


class ReceiptForm(forms.Form):
    received_on = date_input(_("Received on"), today)

    def __init__(self, *args: Any, request: Request, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.awaited, self.sections = awaited(request), [Section("", "received_on")]
        self.fields["version"] = version_field(request)
        for wanted in self.awaited:
            own = {name: _field(RequestItem, name) for name in ("inspection", "condition")}
            own["inspection"].choices = [("", _("It has not arrived")), *Job.Inspection.choices]
            own["photographs"] = PhotographsField(label=_("Photographs"))
            self.fields.update({f"{name}_{wanted.pk}": field for name, field in own.items()})
            item = wanted.item
            identity = " · ".join(filter(None, [item.description, item.manufacturer, item.model, item.serial_number]))
            self.sections.append(Section(item.code, " ".join(f"{name}_{wanted.pk}" for name in own), identity))

    def clean(self) -> None:
        given = self.cleaned_data
        for pk in (wanted.pk for wanted in self.awaited):
            if not given.get(f"inspection_{pk}") and (given.get(f"condition_{pk}") or given.get(f"photographs_{pk}")):
                self.add_error(f"inspection_{pk}", _("This field is required."))

    def receipts(self) -> list[Receipt]:
        given = self.cleaned_data
        return [
            Receipt(wanted, inspection, given[f"condition_{wanted.pk}"], _photographs(self, f"photographs_{wanted.pk}"))
            for wanted in self.awaited
            if (inspection := given[f"inspection_{wanted.pk}"])
        ]
