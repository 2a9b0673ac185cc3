from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.models import THERMOMETERS, Calibration, Check, Instrument, Kind, LogEntry, PastResult, Routine, Study
from instruments.models.calibration import COEFFICIENTS, WARM_CURVES, coefficient_fields
from instruments.models.instrument import is_same
from instruments.services.certificate_table import reaches
from metrology.curves import ITS90_CURVES
from records.localisation import figure
from ui.forms import RecordForm, Section, given_table, table_fields

_IDENTITY = ["kind", "code", "description", "manufacturer", "model", "serial_number"]
_THERMOMETER = ["nominal_ohms", "wires", "element", "declared_class", "resistor_count", "resolution", "length_mm"]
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
OWNERS_FIELDS = [*_IDENTITY, *_THERMOMETER, *_RANGE, "criteria"]  # what a customer sees of its item


class InstrumentForm(RecordForm):
    sections = (
        Section(_("Identity"), " ".join(["owner", *_IDENTITY])),
        Section(
            _("Characteristics"),
            " ".join(["marking", *_THERMOMETER, *_RANGE, "fixed_point"]),
        ),
        Section(_("Keeping"), " ".join([*_KEEPING, "notes"])),
        Section(_("Acceptance"), " ".join(_CRITERIA)),
    )
    shown_when = {name: ("kind", kinds) for name, kinds in Instrument.FIELD_KINDS.items()} | {
        "marking": ("kind", (Kind.PRT,))
    }

    marking = forms.CharField(
        label=_("Marking"),
        required=False,
        max_length=80,
        help_text=_("Such as 1 × Pt100 / A-W / 4 / -50 / +250. It fills in the fields that it covers."),
    )


class EquipmentForm(InstrumentForm):
    class Meta(RecordForm.Meta):
        model = Instrument
        fields = [*_IDENTITY, *_THERMOMETER, *_RANGE, "fixed_point", *_KEEPING, *_CRITERIA, "notes"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.narrow("responsible", Q(organisation=None))


class ItemForm(InstrumentForm):
    class Meta(RecordForm.Meta):
        model = Instrument
        fields = ["owner", *_IDENTITY, *_THERMOMETER, *_RANGE, "criteria", "notes"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        kind: Any = self.fields["kind"]
        kind.choices = [(choice.value, choice.label) for choice in THERMOMETERS]
        self.fields["owner"].required = True
        self.initial["kind"] = self.initial["kind"] or Kind.PRT


class CriteriaForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Instrument
        fields = ["criteria"]


class CalibrationForm(RecordForm):
    sections = (
        Section(_("Certificate or study"), "calibrated_on due_on issuer certificate_number"),
        Section(
            _("Figures"),
            " ".join(field.name for field in Calibration._meta.fields if field.name in Calibration.all_figures()),
        ),
        Section(_("Test against the certificate"), "table_points table_readings has_no_table"),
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
            "issuer",
            "certificate_number",
            *Calibration.all_figures(),
            *Calibration.TABLES.values(),
            "notes",
            "is_void",
        ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        kind = self.instance.instrument.kind
        for name in set(Calibration.all_figures()) - set(Calibration.figures_of(kind)):
            del self.fields[name]
        for name in Calibration.FIGURES[kind][0].split():
            self.fields[name].required = True
        for name in set(Calibration.TABLES.values()) - {Calibration.TABLES.get(kind)}:
            del self.fields[name]
        if kind == Kind.PRT:
            label = _("The certificate has no table of resistances or ratios")
            self.fields["has_no_table"] = forms.BooleanField(label=label, required=False)
        if self.instance.pk and self.instance.was_confirmed:
            self.fields["reason"].help_text = _(
                "If issued certificates rest on it, changing a figure or a date opens nonconforming work."
            )

    def clean(self) -> None:
        """New coefficients come with a point that tests them. Only the page asks: programs never had to give one."""
        given = self.cleaned_data
        if self.errors or "table_points" not in given or given["has_no_table"] or given.get("is_void"):
            return
        typed = Calibration(**{name: given[name] for name in (*COEFFICIENTS, "table_points")})
        if all(is_same(typed, self.instance, name) for name in COEFFICIENTS):
            return
        ends = [Decimal(end) for row in given["uncertainties"] for end in (row["lower"], row["upper"]) if end]
        if (end := max(ends, key=abs)) and not reaches(typed, end):
            text = gettext("Copy a point near %(celsius)s °C from the certificate, or say below that it has no table.")
            self.add_error("table_points", text % {"celsius": figure(end)})

    def values(self) -> dict[str, Any]:
        return {name: value for name, value in super().values().items() if name != "has_no_table"}


class StudyForm(RecordForm):
    sections = (
        Section(_("Study"), "studied_on due_on thermometers positions departures"),
        Section(
            _("Readings"),
            "file text",
            _(
                "One row for each reading, in °C. The columns are “nominal”, “survey” (instability, spatial, local, "
                "radial or axial), optionally “time”, and one for each position, well or depth. In a spatial survey "
                "the first position is the reference location. Leave blank the positions that a row does not read."
            ),
        ),
    )

    class Meta(RecordForm.Meta):
        model = Study
        fields = ["studied_on", "due_on", "thermometers", "positions", "departures"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields.update(table_fields())

    def values(self) -> dict[str, Any]:
        values = super().values()
        return {"table": given_table(values, required=self.instance.pk is None), **values}


class PastResultForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = PastResult
        fields = ["calibrated_on", "issuer", "certificate_number", "points", "is_void"]


class RoutineForm(RecordForm):
    sections = (
        Section("", "task title every period first_due instructions is_active"),
        Section(_("Control chart"), " ".join(Routine.CHECK_FIELDS)),
    )
    shown_when = dict.fromkeys(Routine.CHECK_FIELDS, ("task", (Routine.Task.CHECK,)))

    class Meta(RecordForm.Meta):
        model = Routine
        fields = ["task", "title", "every", "period", "first_due", "instructions", *Routine.CHECK_FIELDS, "is_active"]


class CheckForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Check
        fields = ["done_on", "value", "remarks", "is_void"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        routine, value = self.instance.routine, dict[str, Any](self.fields)["value"]
        value.unit = routine.symbol
        value.help_text = f"{figure(routine.centre)} ± {figure(routine.action_limit)} {routine.symbol}"


class LogEntryForm(RecordForm):
    shown_when = {"location": ("event", (LogEntry.Event.MOVE,)), "routine": ("event", (LogEntry.Event.MAINTENANCE,))}

    class Meta(RecordForm.Meta):
        model = LogEntry
        fields = ["event", "done_on", "done_by", "routine", "location", "description", "is_void"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.narrow("routine", Q(instrument=self.instance.instrument, task=Routine.Task.MAINTENANCE))
