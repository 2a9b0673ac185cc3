from decimal import Decimal
from typing import Any, Unpack

from django import forms
from django.db.models import Q
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.kinds import every, kinds_measuring
from instruments.models import (
    ITEMS,
    Calibration,
    Channel,
    Check,
    Instrument,
    Kind,
    LogEntry,
    PastResult,
    Routine,
    Study,
    WaterPointUpdate,
)
from instruments.models.calibration import COEFFICIENTS, WARM_CURVES, coefficient_fields
from instruments.models.instrument import is_same
from instruments.services.certificate_table import reaches
from instruments.services.water_point import cells_for
from instruments.supplier_forms import offer_suppliers
from metrology.curves import ITS90_CURVES
from metrology.measurands import HUMIDITY
from metrology.signals import Unit
from records.fields import details_field
from records.localisation import figure
from records.model_fields import field_of
from ui.fields import GridField, form_field
from ui.form_types import FormOptions, Posted
from ui.forms import RecordForm, Section, given_table, table_fields

_IDENTITY = ["kind", "code", "description", "manufacturer", "model", "serial_number"]
_THERMOMETER = ["nominal_ohms", "wires", "element", "declared_class", "resistor_count", "resolution", "length_mm"]
_DETAILS = tuple(details_field(Instrument).columns)
_RANGE = ["lower_celsius", "upper_celsius"]
_KEEPING = ["software_version", "location", "responsible", "interval_months"]
_CRITERIA = [
    "criteria",
    "largest_stability",
    "largest_uniformity",
    "largest_relative_U",
    "largest_relative_change",
    "supports_cmc",
]
OWNERS_FIELDS = [*_IDENTITY, *_THERMOMETER, "details", *_RANGE, "criteria"]  # what a customer sees of its item


class InstrumentForm(RecordForm):
    sections = (
        Section(_("Identification"), " ".join(["owner", *_IDENTITY])),
        Section(
            _("Characteristics"),
            ("marking", *_DETAILS, *_THERMOMETER, *_RANGE, "fixed_point"),
        ),
        Section(_("Location and interval"), " ".join([*_KEEPING, "notes"])),
        Section(_("Acceptance"), " ".join(_CRITERIA)),
        Section(_("Plan by the calendar"), ("planned_month",), is_folded=True),
    )
    shown_when = {name: ("kind", kinds) for name, kinds in Instrument.FIELD_KINDS.items()} | {
        "marking": ("kind", Instrument.FIELD_KINDS["declared_class"])
    }
    humid_when = {"kind": kinds_measuring(HUMIDITY)}

    marking = forms.CharField(
        label=_("Marking"),
        required=False,
        max_length=80,
        help_text=_("Such as 1 × Pt100 / A-W / 4 / -50 / +250. It fills in the fields that it covers."),
    )

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        self.fields["display_unit"].widget.attrs["data-unit-of"] = "resolution"


class ChannelsForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Instrument
        fields = ()

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        item = self.instance
        names = ("name", "serial_number", *(item.item_kind.channel_fields or ()))
        self.fields = {
            "channels": GridField(
                {name: form_field(field_of(Channel, name)) for name in names},
                least_rows=8,
                label=_("Channels"),
                help_text=_("Name them as its files do. One job and one certificate cover them all."),
                required=False,
                initial=[{name: getattr(one, name) for name in names} for one in item.present_channels],
            ),
            **self.fields,
        }


class EquipmentForm(InstrumentForm):
    class Meta(RecordForm.Meta):
        model = Instrument
        fields = [
            *_IDENTITY,
            *_THERMOMETER,
            "details",
            *_RANGE,
            "fixed_point",
            *_KEEPING,
            "planned_month",
            *_CRITERIA,
            "notes",
        ]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        self.narrow("responsible", Q(organisation=None))


class ItemForm(InstrumentForm):
    class Meta(RecordForm.Meta):
        model = Instrument
        fields = ["owner", *_IDENTITY, *_THERMOMETER, "details", *_RANGE, "criteria", "notes"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        kind: Any = self.fields["kind"]
        kind.choices = [(choice.value, choice.label) for choice in ITEMS]
        self.fields["owner"].required = True
        self.initial["kind"] = self.initial["kind"] or ITEMS[0]


class CriteriaForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Instrument
        fields = ["criteria"]


class CalibrationForm(RecordForm):
    sections = (
        Section(_("Certificate or study"), "calibrated_on due_on supplier issuer certificate_number"),
        Section(
            _("Calibration results"),
            (
                *every(lambda kind: kind.calibration_details),
                *Calibration.DETAILS[Kind.HUMIDITY_CHAMBER],
                *(
                    f.name
                    for f in Calibration._meta.fields
                    if f.name in Calibration.all_figures() and f.name != "details"
                ),
            ),
        ),
        Section(
            _("Corrections for the sensor's place in the cell"),
            Calibration.DETAILS[Kind.FIXED_POINT_CELL],
            _("Leave them blank if the temperature realised already has them."),
            is_folded=True,
        ),
        Section(_("Test against the certificate"), (*dict.fromkeys(Calibration.TABLES.values()), "has_no_table")),
    )

    shown_when = {
        **dict.fromkeys(coefficient_fields("cvd"), ("curve", ("cvd",))),
        **{
            name: ("curve", tuple(curve for curve in ITS90_CURVES if name in coefficient_fields(curve)))
            for name in coefficient_fields(ITS90_CURVES[-1])
        },
        "curve_below": ("curve", WARM_CURVES),
        **dict.fromkeys(["below_a", "below_b"], ("curve_below", ("*",))),
    }

    class Meta(RecordForm.Meta):
        model = Calibration
        fields = [
            "calibrated_on",
            "due_on",
            "supplier",
            "issuer",
            "certificate_number",
            *Calibration.all_figures(),
            *dict.fromkeys(Calibration.TABLES.values()),
            "notes",
            "is_void",
        ]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        offer_suppliers(self)
        kind = self.instance.instrument.kind
        for name in set(Calibration.all_figures()) - {*Calibration.figures_of(kind), "details"}:
            del self.fields[name]
        self.keep_details(Calibration.DETAILS.get(kind, ()))
        for name in Calibration.FIGURES[kind][0].split():
            self.fields[name].required = True
        for name in set(Calibration.TABLES.values()) - {Calibration.TABLES.get(kind)}:
            del self.fields[name]
        if kind == Kind.GENERATOR:
            self.fields["corrections"].label = _("Corrections of the saturator's temperature")
        if "uncertainties" in self.fields:
            label = _("The certificate has no table of its results")
            self.fields["has_no_table"] = forms.BooleanField(label=label, required=False)
        if self.instance.pk and self.instance.was_confirmed:
            self.fields["reason"].help_text = _(
                "If issued certificates rest on it, changing a figure or a date opens nonconforming work."
            )

    def clean(self) -> None:
        """New coefficients come with a point that tests them. Only the page asks: programs never had to give one."""
        given = self.cleaned_data
        if self.errors or given.get("has_no_table", True) or given.get("is_void"):
            return
        values, table = self.values(), Calibration.TABLES[self.instance.instrument.kind]
        names = [name for name in (*COEFFICIENTS, "details") if name in values]
        typed = Calibration(**{name: values[name] for name in (*names, table)})
        if all(is_same(typed, self.instance, name) for name in names):
            return
        ends = [Decimal(end) for row in given["uncertainties"] for end in (row["lower"], row["upper"]) if end]
        if (end := max(ends, key=abs)) and not reaches(typed, end):
            text = gettext("Copy a point near %(celsius)s °C from the certificate, or say below that it has no table.")
            self.add_error(table, text % {"celsius": figure(end)})

    def values(self) -> dict[str, object]:
        return {name: value for name, value in super().values().items() if name != "has_no_table"}


class StudyForm(RecordForm):
    sections = (
        Section(_("Study"), "studied_on due_on thermometers positions departures"),
        Section(
            _("Readings"),
            "file text",
            _(
                "One row for each reading, in °C. The columns are “nominal”, “survey” (instability, spatial, local, "
                "radial, axial or loading), optionally “time”, and one for each position, well or depth. "
                "In a spatial survey the first position is the reference location. "
                "Leave blank the positions that a row does not read."
            ),
        ),
    )

    class Meta(RecordForm.Meta):
        model = Study
        fields = ["studied_on", "due_on", "thermometers", "positions", "departures"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        self.fields.update(table_fields())

    def values(self) -> dict[str, object]:
        values = super().values()
        return {"table": given_table(values, required=self.instance.pk is None), **values}


class PastResultForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = PastResult
        fields = ["calibrated_on", "issuer", "certificate_number", "points", "is_void"]


class RoutineForm(RecordForm):
    sections = (
        Section("", "task title every period first_due is_by_calendar instructions is_active"),
        Section(_("Control chart"), " ".join(Routine.CHECK_FIELDS)),
    )
    shown_when = {
        **dict.fromkeys(Routine.CHECK_FIELDS, ("task", (Routine.Task.CHECK,))),
        "salt": ("unit", (Unit.PERCENT_RH,)),
    }

    class Meta(RecordForm.Meta):
        model = Routine
        fields = [
            "task",
            "title",
            "every",
            "period",
            "first_due",
            "is_by_calendar",
            "instructions",
            *Routine.CHECK_FIELDS,
            "is_active",
        ]


class CheckForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Check
        fields = ["done_on", "value", "remarks", "is_void"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        routine, value = self.instance.routine, dict[str, Any](self.fields)["value"]
        value.unit = routine.symbol
        value.help_text = f"{figure(routine.centre)} ± {figure(routine.action_limit)} {routine.symbol}"


class LogEntryForm(RecordForm):
    shown_when = {"location": ("event", (LogEntry.Event.MOVE,)), "routine": ("event", (LogEntry.Event.MAINTENANCE,))}

    class Meta(RecordForm.Meta):
        model = LogEntry
        fields = ["event", "done_on", "done_by", "routine", "location", "description", "is_void"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        self.narrow("routine", Q(instrument=self.instance.instrument, task=Routine.Task.MAINTENANCE))


class WaterPointUpdateForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = WaterPointUpdate
        fields = ["cell", "resistor", "uncertainty_celsius"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        routine, in_use = self.instance.source.routine, ~Q(state=Instrument.State.RETIRED)
        choices = {"cell": cells_for(routine), "resistor": Q(kind=Kind.RESISTOR)}
        if routine.unit != Unit.RATIO:
            del self.fields["resistor"], choices["resistor"]
        last = self.instance.instrument.water_point_updates.filter(source__routine=routine).last()
        for name, condition in choices.items():
            self.narrow(name, condition & in_use)
            self.fields[name].required = True
            found = list(Instrument.objects.filter(condition & in_use)[:2])
            self.initial[name] = found[0].pk if len(found) == 1 else last and last.serializable_value(name)
        self.initial["uncertainty_celsius"] = last.uncertainty_celsius if last else ""
