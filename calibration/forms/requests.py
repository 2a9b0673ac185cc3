from dataclasses import replace
from typing import Any, Unpack

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from calibration.forms.item_list import LIST_FIELDS, list_fields, listed_items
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
from ui.form_types import FormOptions, Posted, field_as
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
_IDENTITY = ("code", "serial_number")
_SHARED = tuple(name for name in _NEW_ITEM if name not in _IDENTITY)
_SEVERAL = Section(
    _("Several items of one model"),
    LIST_FIELDS,
    _("Leave the code and serial number above blank. All else on this form goes for each item."),
    is_folded=True,
)
_ABSENT = "absent"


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


def _identity(item: Instrument) -> str:
    return " · ".join(filter(None, [item.description, item.manufacturer, item.model, item.serial_number]))


class RequestForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Request
        fields = [*HEAD, "promised_on"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        if not holds(self.user, STAFF):
            del self.fields["promised_on"]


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
        self.fields.update(_new_item_fields() | list_fields())
        self.measured["resolution"] = field_of(Instrument, "resolution")

    def wanted(self) -> dict[str, object]:
        given = {name: self.cleaned_data[name] for name in _WantedForm.Meta.fields if name in self.fields}
        return given | {"edition": given["edition"] or self.instance.edition}

    def _new_item(self) -> dict[str, object]:
        new = {name: value for name in _NEW_ITEM if (value := self.cleaned_data.get(name))}
        own = {name: new.pop(name) for name in _DETAILS if name in new}
        return new | ({"details": own} if own else {})

    def named_item(self) -> dict[str, object]:
        return {"item": item} if (item := self.cleaned_data["item"]) else {"new_item": self._new_item()}

    def listed_items(self) -> list[dict[str, object]]:
        """What the form says of a new item goes for each on the list."""
        given = self.cleaned_data
        new = listed_items(given.get("listed", []), given.get("first_column", ""), self._new_item())
        return [{"new_item": one} for one in new]

    def clean(self) -> None:
        given = self.cleaned_data
        if given.get("listed") and any(given.get(name) for name in ("item", *_IDENTITY)):
            self.add_error("listed", _("Give either one item's code and serial number, or a list."))


class NewRequestForm(_WantedForm):
    """Its terms go to every item. Each can then be changed by itself."""

    sections = (
        Section(_("Items"), "customer items new_items"),
        Section(_("Several items of one model"), (*LIST_FIELDS, *_SHARED), is_folded=True),
        Section(_("Calibration"), f"points specification {CONFORMITY} fits", _AS_LAST_TIME),
        Section(_("Order"), " ".join(HEAD)),
    )
    shown_when = _WantedForm.shown_when | {
        name: when for name, when in _NEW_ITEM_SHOWN_WHEN.items() if when[0] == "kind"
    }

    def __init__(self, *args: Posted, instance: Request, user: Actor, **kwargs: Any) -> None:
        super().__init__(*args, instance=RequestItem(), user=user, **kwargs)
        self.customer = instance.customer if instance.customer_id else None
        self.fields.update({name: _field(Request, name) for name in HEAD})
        self.add_new_item_fields()
        for name in _IDENTITY:
            del self.fields[name]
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
        listed = [cell for row in given.get("listed", ()) for cell in row]
        owned = Instrument.objects.filter(owner=self.customer or given.get("customer"))
        named = owned.filter(Q(code__in=codes + listed) | Q(serial_number__in=listed))
        kinds = [
            *(one.kind for one in (*given.get("items", ()), *named)),
            *(row["kind"] for row in given.get("new_items", ())),
            given.get("kind", "") if listed else "",
        ]
        if given.get("kind") and given.get("listed") == []:
            self.add_error("listed", _("List the items of this kind."))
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
            "items": [item | self.wanted() for item in items + self.listed_items()],
        }


class RequestItemForm(_WantedForm):
    sections = (
        Section(_("Item"), " ".join(["item", *_NEW_ITEM])),
        _SEVERAL,
        Section(_("Calibration"), f"points specification {CONFORMITY} fits is_withdrawn"),
        Section(_("The laboratory's proposal"), "procedure price offered"),
    )
    shown_when = _WantedForm.shown_when | _NEW_ITEM_SHOWN_WHEN | dict.fromkeys(LIST_FIELDS, ("item", ("",)))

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
        own = {
            name: value for name, value in super().values().items() if name not in ("item", *_NEW_ITEM, *LIST_FIELDS)
        }
        if listed := self.listed_items():
            return {"items": [own | self.wanted() | one for one in listed]}
        return own | self.wanted() | ({} if self.instance.pk else self.named_item())


class WalkInForm(_WantedForm):
    sections = (
        Section(_("Item"), " ".join(["item customer name address", *_NEW_ITEM])),
        _SEVERAL,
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
            "items": [
                self.wanted() | one | {"price": given["price"]} for one in self.listed_items() or [self.named_item()]
            ],
            "new_customer": {name: given[name] for name in ("name", "address") if given[name]},
            "photographs": _photographs(self, "photographs"),
        }


class ReceiptForm(forms.Form):
    """Several items share one inspection, and each may have its own instead."""

    received_on = date_input(_("Received on"), today)

    def __init__(self, *args: Any, request: Request, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.awaited = awaited(request)
        self.fields["version"] = version_field(request)
        self.sections = [Section("", "received_on inspection condition operator")]
        if len(self.awaited) == 1:
            item = self.awaited[0].item
            self.sections.append(Section(item.code, self._add_fields(self.awaited[0]), _identity(item)))
            return
        self.fields.update({name: _field(RequestItem, name) for name in ("inspection", "condition")})
        self.fields["inspection"].help_text = _("For every item, but the exceptions below.")
        codes = ", ".join(wanted.item_code for wanted in self.awaited)
        self.sections, names = [replace(self.sections[0], note=codes, title=_("Awaited"))], []
        for wanted in self.awaited:
            names += (own := self._add_fields(wanted))
            for name in own:
                self.fields[name].label = f"{wanted.item_code}: {self.fields[name].label}"
            choice = field_as(self, own[0], forms.ChoiceField)
            choice.choices = [("", _("As the others")), (_ABSENT, _("It has not arrived")), *Job.Inspection.choices]
            choice.help_text = _identity(wanted.item)
        self.sections.append(Section(_("Exceptions and photographs"), names, is_folded=True))

    def _add_fields(self, wanted: RequestItem) -> list[str]:
        own = {f"{name}_{wanted.pk}": _field(RequestItem, name) for name in ("inspection", "condition")}
        own[f"photographs_{wanted.pk}"] = PhotographsField(label=_("Photographs"))
        self.fields.update(own)
        return list(own)

    def _inspection(self, wanted: RequestItem) -> str:
        chosen: str = self.cleaned_data.get(f"inspection_{wanted.pk}") or self.cleaned_data.get("inspection", "")
        return "" if chosen == _ABSENT else chosen

    def clean(self) -> None:
        given = self.cleaned_data
        for wanted in self.awaited:
            is_described = given.get(f"condition_{wanted.pk}") or given.get(f"photographs_{wanted.pk}")
            if is_described and not self._inspection(wanted):
                self.add_error(f"inspection_{wanted.pk}", _("Record its inspection, if it has arrived."))
        if given.get("inspection") == Job.Inspection.DEFECTS and not given.get("condition"):
            self.add_error("condition", _("This field is required."))

    def receipts(self) -> list[Receipt]:
        given, receipts = self.cleaned_data, []
        for wanted in self.awaited:
            usual = "" if given[f"inspection_{wanted.pk}"] else given.get("condition", "")
            photographs = _photographs(self, f"photographs_{wanted.pk}")
            if inspection := self._inspection(wanted):
                receipts.append(Receipt(wanted, inspection, given[f"condition_{wanted.pk}"] or usual, photographs))
        return receipts
