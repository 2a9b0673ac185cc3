from itertools import zip_longest
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models import Job, Series
from calibration.models.job import READING
from calibration.services.importing import PASTED, column_labels
from calibration.services.readings import Slot, channel_labels
from instruments.models import FIXED_POINT_KINDS
from metrology.comparison.inputs import Step, Unit
from records.fields import DecimalText
from tabular.table import Table
from ui.fields import FigureField, GridField, form_field
from ui.forms import reason_field, version_field


def _reading_field(label: str, unit: Unit, scale: float) -> FigureField:
    """Bounded by what the channel can read, so that 1,385 as a ratio is not queried as a thousand."""
    most = {Unit.RATIO: 100, Unit.OHM: min(round(scale * 5), int(READING.most)), Unit.CELSIUS: 2000}[unit]
    return FigureField(DecimalText(label, least=str(READING.least), most=str(most), unit=unit.symbol, blank=True))


def _add_change_fields(form: forms.Form, job: Job, may_replace: bool) -> None:
    form.fields["version"] = version_field(job)
    if may_replace:
        form.fields["reason"] = reason_field(required=False)
        form.fields["reason"].help_text = _("Needed if readings are replaced.")


class SeriesForm(forms.Form):
    def __init__(self, *args: Any, job: Job, slot: Slot, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.slot = slot
        series = slot.series or Series()
        in_fixed_point = slot.point.medium.kind in FIXED_POINT_KINDS
        columns: dict[str, forms.Field] = {}
        for (name, code), instrument in zip(channel_labels(job).items(), [*job.references, job.item], strict=True):
            if name == "item" or not in_fixed_point or getattr(series, name):
                unit = Unit(job.item_unit if name == "item" else job.reference_unit)
                label = gettext("Item %(code)s") % {"code": code} if name == "item" else code
                columns[name] = _reading_field(label, unit, float(instrument.nominal_ohms or 100))
        columns["times"] = forms.CharField(label=_("Time (optional)"), required=False, max_length=60)
        rows = [dict(zip(columns, row, strict=True)) for row in zip_longest(*(getattr(series, c) for c in columns))]
        self.fields["readings"] = GridField(columns, least_rows=10, label=_("Readings"), required=False, initial=rows)
        if slot.step is Step.SELF_HEATING or series.current_mA:
            self.fields["current_mA"] = form_field(Series._meta.get_field("current_mA"))
            self.fields["current_mA"].initial = series.current_mA
            if slot.step is Step.SELF_HEATING:
                self.fields["current_mA"].help_text = _("If blank, √2 times the working current.")
        _add_change_fields(self, job, slot.series is not None)

    def series(self) -> dict[str, Any]:
        rows = self.cleaned_data["readings"]
        columns = {name: [row[name] for row in rows] for name in (rows[0] if rows else ())}
        current = self.cleaned_data.get("current_mA")
        return {"step": self.slot.step.value, "nominal": self.slot.point.nominal, "current_mA": current, **columns}


class ImportForm(forms.Form):
    file = forms.FileField(label=_("File"), required=False, help_text=_("CSV, text, XLSX, XLS or ODS."))
    text = forms.CharField(
        label=_("Or paste the table, with its headings"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 9, "class": "font-monospace", "wrap": "off"}),
    )

    def __init__(self, *args: Any, job: Job, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _add_change_fields(self, job, job.series.exists())

    def clean(self) -> None:
        if not self.errors and bool(self.cleaned_data["file"]) == bool(self.cleaned_data["text"].strip()):
            raise ValidationError({"file": gettext("Either choose a file or paste a table.")})

    def source(self) -> tuple[str, bytes]:
        upload = self.cleaned_data["file"]
        return (upload.name, upload.read()) if upload else (PASTED, self.cleaned_data["text"].encode())


class ColumnsForm(forms.Form):
    def __init__(self, *args: Any, job: Job, table: Table, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = [("", "—"), *((f"#{column.index + 1}", column.heading) for column in table.columns)]
        self.names = column_labels(job)
        for name, label in self.names.items():
            self.fields[name] = forms.ChoiceField(label=label, choices=choices, required=name in ("nominal", "item"))
        _add_change_fields(self, job, job.series.exists())

    def columns(self) -> dict[str, str]:
        return {name: self.cleaned_data[name] for name in self.names if self.cleaned_data[name]}
