from django import forms
from django.core.exceptions import NON_FIELD_ERRORS
from django.utils.translation import gettext_lazy as _

from instruments.forms import CalibrationForm, EquipmentForm
from instruments.models import REFERENCES, Calibration, Instrument
from records.access import Actor
from ui.form_types import Posted
from ui.forms import Section

_USUAL = ("code", "description", "manufacturer", "model", "serial_number", "interval_months")


class _EquipmentOfAKind(EquipmentForm):
    """The kind is chosen before the page opens, so what belongs to other kinds is left out."""

    humid_when = {}

    def __init__(self, *args: Posted, user: Actor, kind: str) -> None:
        super().__init__(*args, user=user, instance=Instrument(kind=kind))
        others = [name for name, (by, kinds) in self.shown_when.items() if by == "kind" and kind not in kinds]
        for name in ("kind", "notes", *others):
            self.fields.pop(name, None)


class CalibratedEquipmentForm(forms.Form):
    """The fields of an instrument's form and of its calibration's, each checked by its own."""

    def __init__(self, *args: Posted, user: Actor, kind: str, may_confirm: bool) -> None:
        self.equipment = _EquipmentOfAKind(*args, user=user, kind=kind)
        # A calibration takes its unit only from an instrument that has an id.
        stand_in = Calibration(instrument=Instrument(pk=-1, kind=kind))
        self.calibration = CalibrationForm(*args, user=user, instance=stand_in)
        super().__init__(self.equipment.data if self.equipment.is_bound else None)
        self.initial = {**self.equipment.initial, **self.calibration.initial}
        self.fields = {**self.equipment.fields, **self.calibration.fields}
        self.shown_when = {
            name: condition
            for name, condition in (self.equipment.shown_when | self.calibration.shown_when).items()
            if condition[0] != "kind"
        }
        if may_confirm:
            self.fields["confirm"] = forms.BooleanField(
                label=_("I have checked these figures, and confirm the calibration"),
                help_text=_("If a figure is queried or misses a limit, it is saved and awaits confirmation."),
                required=False,
            )
        own = {name for name, kinds in Instrument.FIELD_KINDS.items() if kind in kinds}
        needed = {"fixed_point", *(self.equipment.instance.item_kind.item_needs if kind in REFERENCES else ())}
        first = [name for name in self.equipment.fields if name in _USUAL or name in own & needed]
        for name in own & needed & self.fields.keys():
            self.fields[name].required = True
        rest = [name for name in self.equipment.fields if name not in (*first, "supports_cmc")]
        self.sections = [
            Section(_("Instrument"), first),
            Section(_("Other details and acceptance criteria"), rest, is_folded=True),
            *self.calibration.sections,
            Section(_("Metrological confirmation"), ("notes", "supports_cmc", "confirm")),
        ]

    def clean(self) -> None:
        for part in () if self.errors else (self.equipment, self.calibration):
            for name, errors in part.errors.as_data().items():
                self.add_error(None if name == NON_FIELD_ERRORS else name, forms.ValidationError(errors))
