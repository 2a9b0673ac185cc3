from typing import Any

from django.utils.translation import gettext_lazy as _

from instruments.models import THERMOMETERS, Calibration, Instrument, Kind
from ui.forms import RecordForm, Section

_IDENTITY = ["kind", "code", "description", "manufacturer", "model", "serial_number"]
_THERMOMETER = ["nominal_ohms", "wires", "element", "declared_class", "resolution", "length_mm"]
_RANGE = ["lower_celsius", "upper_celsius"]


class InstrumentForm(RecordForm):
    sections = (
        Section(_("Identity"), " ".join(["owner", *_IDENTITY])),
        Section(_("Characteristics"), " ".join([*_THERMOMETER, *_RANGE, "fixed_point", "interval_months", "notes"])),
    )
    shown_when = {name: ("kind", kinds) for name, kinds in Instrument.FIELD_KINDS.items()}


class EquipmentForm(InstrumentForm):
    class Meta(RecordForm.Meta):
        model = Instrument
        fields = [*_IDENTITY, *_THERMOMETER, *_RANGE, "fixed_point", "interval_months", "notes"]


class ItemForm(InstrumentForm):
    class Meta(RecordForm.Meta):
        model = Instrument
        fields = ["owner", *_IDENTITY, *_THERMOMETER, *_RANGE, "notes"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        kind: Any = self.fields["kind"]
        kind.choices = [(choice.value, choice.label) for choice in THERMOMETERS]
        self.fields["owner"].required = True
        self.initial["kind"] = self.initial["kind"] or Kind.PRT


class CalibrationForm(RecordForm):
    sections = (
        Section(_("Certificate or study"), "calibrated_on due_on issuer certificate_number"),
        Section(
            _("Figures"),
            " ".join(field.name for field in Calibration._meta.fields if field.name in Calibration.all_figures()),
        ),
    )

    class Meta(RecordForm.Meta):
        model = Calibration
        fields = [
            "calibrated_on",
            "due_on",
            "issuer",
            "certificate_number",
            *Calibration.all_figures(),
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
        if self.instance.pk is None:
            del self.fields["is_void"]
