from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models import Job, Series
from calibration.models.readings import AS_LEFT, PHASES, READING
from calibration.services.importing.columns import column_labels, word_roles
from calibration.services.importing.plateaus import BAND_CELSIUS, LEAST_MINUTES, Proposal
from calibration.services.readings import Channel, Slot, channels, series_of_run
from instruments.models import BATHS
from metrology.comparison.inputs import Step, Unit
from metrology.sensors.sensor import Method
from records.fields import DecimalText, details_field
from tabular.logs import Log
from ui.fields import FigureField, FilesField, GridField, form_field
from ui.forms import date_order_field, reason_field, table_fields

BAND = DecimalText(_("maximum spread in a plateau"), positive=True, most="20", unit="°C", default=BAND_CELSIUS)
MINUTES = DecimalText(_("shortest plateau"), positive=True, most="600", unit="min", default=LEAST_MINUTES)
_READABLE = {
    Unit.RATIO: (0, 50),
    Unit.CELSIUS: (-273, 2000),
    Unit.FAHRENHEIT: (-460, 3632),
    Unit.KELVIN: (0, 2274),
    Unit.PERCENT_RH: (-5, 120),
    Unit.KILOHM: (0, 999),
    Unit.MICROVOLT: (-100000, 100000),
    Unit.MILLIVOLT: (-100, 100),
    Unit.VOLT: (-30, 30),
    Unit.MILLIAMPERE: (-30, 30),
}


def _reading_field(channel: Channel, is_item: bool) -> FigureField:
    """Bounded by what the channel can read, so that 1,385 as a ratio is not queried as a thousand."""
    instrument, unit = channel.instrument, channel.unit
    most_ohms = min(round(float(instrument.nominal_ohms) * 5), 50000) if instrument.nominal_ohms else READING.most
    least, most = _READABLE.get(unit) or (0, most_ohms)
    label = (
        gettext("Item %(code)s") % {"code": channel.name}
        if is_item and channel.name == instrument.code
        else channel.name
    )
    return FigureField(DecimalText(label, least=str(least), most=str(most), unit=unit.symbol, blank=True))


def _add_change_fields(form: forms.Form, version: int, may_replace: bool) -> None:
    form.fields["version"] = forms.IntegerField(widget=forms.HiddenInput, initial=version)
    if may_replace:
        form.fields["reason"] = reason_field(required=False)
        form.fields["reason"].help_text = _("Needed if readings are replaced.")


class SeriesForm(forms.Form):
    """Its version is the series' own, so that two people can type different points of one job."""

    def __init__(self, *args: Any, job: Job, slot: Slot, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.slot, series = slot, slot.series or Series()
        self.further = {role: one.probe.name for role, one in channels(job).items() if one.probe and role != "item"}
        columns: dict[str, forms.Field] = {}
        shared = None if slot.series else series_of_run(job, slot.step, slot.point.celsius)
        stored = {"times": (shared or series).times, "excluded": (shared or series).excluded}
        for name, channel in channels(job).items():
            if mate := channel.mate:
                same = [s for s in mate.series.filter(step=slot.step) if s.celsius == slot.point.celsius]
                stored[name] = same[-1].item if same else []
            else:
                stored[name] = (shared if shared and "reference" in name else series).column(name)
            is_item = "reference" not in name
            if is_item or slot.source.kind in BATHS or job.method is Method.AS_A_SOURCE or stored[name]:
                columns[name] = _reading_field(channel, is_item)
        columns["times"] = forms.CharField(label=_("Time (optional)"), required=False, max_length=60)
        columns["excluded"] = forms.CharField(label=_("To exclude the row, say why"), required=False, max_length=200)
        rows = [dict(zip(columns, row, strict=True)) for row in zip_longest(*map(stored.get, columns))]  # type: ignore[arg-type]
        self.fields["readings"] = GridField(
            columns,
            least_rows=min(job.procedure.least_readings, 30),
            label=_("Readings"),
            help_text=_("The units are those of the job's set-up. If yours differ, change them there."),
            required=False,
            initial=rows,
        )
        if slot.step is Step.SELF_HEATING or series.current_mA:
            self.fields["current_mA"] = form_field(Series._meta.get_field("current_mA"))
            self.fields["current_mA"].initial = series.current_mA
            if slot.step is Step.SELF_HEATING:
                self.fields["current_mA"].help_text = _("If blank, √2 times the working current.")
        self.details = job.kind.series_fields(job.item.particulars, job.particulars)
        for name in self.details:
            self.fields[name] = form_field(details_field(Series).columns[name])
            self.fields[name].initial = (shared if shared and job.humidity_reference else series).details.get(name)
        _add_change_fields(self, series.version, slot.series is not None)

    def mark(self, cells: set[tuple[int, str]]) -> None:
        """Those that a query is about: row, from 1, and column."""
        grid = self.fields["readings"]
        assert isinstance(grid, GridField)
        grid.widget.queried_cells = cells

    def series(self, cleared: bool) -> dict[str, Any]:
        rows, slot = [] if cleared else self.cleaned_data["readings"], self.slot
        columns = {name: [row[name] for row in rows] for name in (rows[0] if rows else ())}
        further = {name: columns.pop(role) for role, name in self.further.items() if role in columns}
        others = {name: columns.pop(name) for name in list(columns) if not hasattr(Series, name)}
        own = {name: self.cleaned_data.get(name) for name in ("version", "current_mA")}
        own |= {"channels": further, "details": {name: self.cleaned_data.get(name) for name in self.details}}
        return (
            {"phase": slot.phase, "step": slot.step.value, "nominal": slot.point.nominal, "others": others}
            | own
            | columns
        )


class JobTableForm(forms.Form):
    """A form whose end is an import into the job."""

    def add_import_fields(self, job: Job) -> None:
        if job.adjustment:
            self.fields["phase"] = forms.ChoiceField(label=_("These readings are"), choices=PHASES, initial=AS_LEFT)
        _add_change_fields(self, job.version, job.series.exists())

    def options(self) -> dict[str, Any]:
        return {name: self.cleaned_data.get(name, "") for name in ("version", "reason", "phase")}


class ImportForm(JobTableForm):
    def __init__(self, *args: Any, job: Job, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields.update(table_fields())
        if job.kind.takes_positions:
            text = _("If several loggers were used. Their readings are matched by time, so their clocks must agree.")
            self.fields["more_files"] = FilesField(label=_("The other loggers' files"), help_text=text)
        self.unrecorded = [name for name in ("ambient_celsius", "humidity_percent") if not getattr(job, name)]
        self.fields.update({name: form_field(Job._meta.get_field(name)) for name in self.unrecorded})
        self.add_import_fields(job)

    def conditions(self) -> dict[str, str]:
        return {name: value for name in self.unrecorded if (value := self.cleaned_data[name])}


class ColumnsForm(JobTableForm):
    def __init__(self, *args: Any, job: Job, log: Log, asks_dates: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        numbers = [(c.name, f"{c.name} ({c.unit})" if c.unit else c.name) for c in log.channels]
        self.roles, words = column_labels(job), word_roles(job)
        for role, label in self.roles.items():
            choices = [("", "—"), *([(name, name) for name in log.labels] if role in words else numbers)]
            self.fields[f"column_{role}"] = forms.ChoiceField(
                label=label, choices=choices, required=role == "item" and not job.kind.takes_positions
            )
        self.fields["column_nominal"].help_text = _("Leave blank for a continuous log: its plateaus will be found.")
        if asks_dates:
            self.fields["dates"] = date_order_field(required=True)
        self.add_import_fields(job)

    def columns(self) -> dict[str, str]:
        return {role: name for role in self.roles if (name := self.cleaned_data[f"column_{role}"])}


class SteadinessForm(forms.Form):
    band = form_field(BAND)
    minutes = form_field(MINUTES)


class PlateauChoices(forms.Form):
    """What each proposal is to be used as."""

    proposals: Mapping[str, Proposal] = {}

    def add_plateaus(self, proposals: Sequence[Proposal], slots: Sequence[Slot]) -> None:
        choices = [("", _("Not used")), *((f"{slot.step} {slot.point.celsius}", str(slot)) for slot in slots)]
        self.proposals = {f"rows_{proposal.first_row}_{proposal.last_row}": proposal for proposal in proposals}
        for number, (name, proposal) in enumerate(self.proposals.items(), 1):
            label = gettext("Plateau %(number)s") % {"number": number}
            initial = f"{proposal.step} {proposal.nominal}" if proposal.step else ""
            self.fields[name] = forms.ChoiceField(label=label, choices=choices, initial=initial, required=False)

    def rows(self) -> list[tuple[Proposal, forms.BoundField]]:
        return [(proposal, self[name]) for name, proposal in self.proposals.items()]

    def other_fields(self) -> list[forms.BoundField]:
        return [field for field in self.visible_fields() if field.name not in self.proposals]

    def plateaus(self) -> list[dict[str, Any]]:
        return [
            {
                "first_row": proposal.first_row,
                "last_row": proposal.last_row,
                **dict(zip(("step", "nominal"), use.split(), strict=True)),
            }
            for name, proposal in self.proposals.items()
            if (use := self.cleaned_data[name])
        ]


class PlateausForm(PlateauChoices, JobTableForm):
    def __init__(self, *args: Any, job: Job, slots: list[Slot], proposals: list[Proposal], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.add_plateaus(proposals, slots)
        self.add_import_fields(job)
