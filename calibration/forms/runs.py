"""A run's set-up, and the matching of its files."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.forms.jobs import asked_by_reference, offer_rooms
from calibration.forms.readings import BAND, MINUTES, PlateauChoices
from calibration.models import Job
from calibration.models.job import item_units
from calibration.services.bench import source_kinds
from calibration.services.importing.runs import Gathering
from calibration.services.run_planning import AIR_DETAILS, CONDITIONS, EQUIPMENT, REFERENCE_DETAILS, WORK, set_up_of
from instruments.models import Instrument
from instruments.models.calibration import UNITS
from laboratory.models import people_with
from metrology.sensors.sensor import Method
from records.fields import DecimalText
from records.localisation import figure
from records.services.editing import Values
from ui.fields import FilesField, form_field
from ui.form_types import field_as
from ui.forms import RecordForm, Section, date_order_field, reason_field, table_fields

AHEAD = DecimalText(_("loggers' clocks are ahead by"), least="-1500", most="1500", unit="min", default="0")


class SetUpForm(RecordForm):
    sections = (
        Section(_("Work"), WORK),
        Section(_("Equipment"), (*EQUIPMENT, "item_unit", *REFERENCE_DETAILS)),
        Section(_("Conditions"), (*CONDITIONS, *AIR_DETAILS), _("A blank leaves each job its own value.")),
    )
    asked_by = dict.fromkeys(("reference_unit", *REFERENCE_DETAILS), ("reference_1",))

    class Meta(RecordForm.Meta):
        model = Job
        fields = [*WORK, *EQUIPMENT, *CONDITIONS, "details"]

    def __init__(self, *args: Any, jobs: Sequence[Job], **kwargs: Any) -> None:
        shared: Values = set_up_of(jobs)
        super().__init__(*args, initial=dict(shared), **kwargs)
        is_humid, is_compared = jobs[0].measurand.is_of_moist_air, jobs[0].method is Method.COMPARISON
        asked = {name for job in jobs for name in job.kind.job_fields(job.item.particulars)}
        units = {unit for job in jobs if not job.is_direct_reading for unit in job.kind.units(job.item.particulars)}
        self.keep_details([*REFERENCE_DETAILS * is_compared, *asked & set(AIR_DETAILS)])
        self.narrow("operator", Q(pk__in=[person.pk for person in people_with(Job.writers)]))
        offer_rooms(self, getattr(shared["room"], "pk", None))
        in_use = ~Q(state=Instrument.State.RETIRED) & Q(owner=None)
        for name in Job.EQUIPMENT_KINDS.keys() & self.fields.keys():
            self.narrow(name, in_use & Q(kind__in=Job.EQUIPMENT_KINDS[name]))
        self.fields["reference_1"].widget.asks = asked_by_reference
        self.fields["reference_unit"].required = False
        self.fields["operator"].required = self.fields["performed_on"].required = True
        field_as(self, "reference_unit", forms.ChoiceField).choices = UNITS
        field_as(self, "item_unit", forms.ChoiceField).choices = [
            ("", "—"),
            *(c for c in item_units() if c[0] in units),
        ]
        unasked = {"immersion_mm", "current_mA"} - asked | {"reference_2" if is_humid else "humidity_reference"}
        for name in unasked | {*["item_unit"] * (not units), *Job.SHARED_IN_A_RUN * (not is_compared)}:
            del self.fields[name]
        media = Instrument.visible_to(self.user).filter(in_use, kind__in=source_kinds(jobs[0]))
        self.points = {f"medium_{number}": row for number, row in enumerate(shared["points"])}
        work, equipment, conditions = self.sections
        self.sections = (replace(work, names=(*work.names, *self.points)), equipment, conditions)  # type: ignore[misc]
        for name, row in self.points.items():
            label = gettext("Source at %(point)s") % {"point": f"{figure(row['nominal'])} {jobs[0].measurand.symbol}"}
            self.fields[name] = forms.ModelChoiceField(media, label=label, initial=row["medium"], empty_label=None)
        if any(job.series.exists() for job in jobs):
            self.fields["reason"] = reason_field(required=False)

    def values(self) -> dict[str, object]:
        values = super().values()
        points = [{"nominal": row["nominal"], "medium": values.pop(name)} for name, row in self.points.items()]
        if not values.get("reference_unit", True):
            del values["reference_unit"]
        return values | {"points": points}


class FilesForm(forms.Form):
    tables = FilesField(
        label=_("Files"),
        help_text=_("One table for all of the items, or the references' log with a file from each logger."),
    )
    text = table_fields()["text"]


class ReadingForm(forms.Form):
    """How the files are to be read."""

    dates = date_order_field(required=False)
    ahead_minutes = form_field(AHEAD)
    band = form_field(BAND)
    minutes = form_field(MINUTES)

    def settings(self) -> dict[str, str]:
        """Those that are sound. `MatchingForm` names the others."""
        self.is_valid()
        return {name: value for name, value in self.cleaned_data.items() if value}


class MatchingForm(PlateauChoices):
    """What each column holds. Its other fields come as the files turn out to need them."""

    keys: Mapping[str, str] = {}

    def add_columns(self, gathering: Gathering) -> None:
        self.keys = column_keys(gathering)
        choices = [("", _("Not used")), *gathering.matcher.labels().items()]
        for name, key in self.keys.items():
            use = gathering.uses.get(key, "")
            self.fields[name] = forms.ChoiceField(label=key, choices=choices, required=False, initial=use)

    def add_setting(self, name: str, initial: str = "") -> None:
        self.fields[name] = ReadingForm().fields[name]
        self.fields[name].initial, self.fields[name].required = initial, False

    def column_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.keys]

    def other_fields(self) -> list[forms.BoundField]:
        return [field for field in super().other_fields() if field.name not in self.keys]


def column_keys(gathering: Gathering) -> dict[str, str]:
    """By the name of each one's field."""
    return {f"column_{at}": key for at, key in enumerate(gathering.columns)}
