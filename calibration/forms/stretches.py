"""Choosing the steady stretches of a chamber's log."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from django import forms
from django.utils.translation import gettext as _

from calibration.forms.readings import JobTableForm
from calibration.models import Job
from calibration.models.readings import READING
from calibration.services.importing.plateaus import Survey
from calibration.services.readings import Slot
from instruments.kinds.moist_air import AIR_SETTING, air_field
from metrology.comparison.inputs import Step
from metrology.signals import Unit
from records.fields import DecimalText
from ui.fields import form_field


class StretchesForm(JobTableForm):
    """For each point, its ends on the plot's axis. They start as those proposed."""

    def __init__(
        self,
        *args: Any,
        job: Job,
        slots: Sequence[Slot],
        found: Survey,
        rows: Sequence[int],
        asks_indication: bool,
        **kwargs: Any,
    ) -> None:
        super().__init__(*args, **kwargs)
        self.slots, self.axis, self.row_numbers = slots, found.axis, rows
        axis, unit = _("min") if found.is_timed else _("row"), Unit(job.item_unit).symbol
        for number, slot in enumerate(slots):
            proposal = next(
                (one for one in found.proposals if one.step is slot.step and one.nominal == slot.point.celsius), None
            )
            for name, label, end in (("start", _("from"), np.floor), ("end", _("to"), np.ceil)):
                field = form_field(DecimalText(f"{slot} · {label}", least="0", unit=axis, blank=True))
                field.initial = proposal and f"{end(getattr(proposal, name)):.0f}"
                self.fields[f"{name}_{number}"] = field
            if asks_indication:
                label = " · ".join([str(slot), _("what its display showed")])
                own = DecimalText(label, least=str(READING.usual[0]), most="4000", unit=unit, blank=True)
                self.fields[f"indication_{number}"] = form_field(own)
            if asks_indication and len(job.channels) > 1:
                own = air_field(" · ".join([str(slot), _("the temperature that it showed")]))
                self.fields[f"temperature_indication_{number}"] = form_field(own)
            if job.kind.own_channels and slot.step is Step.POINT:
                own = air_field(" · ".join([str(slot), _("set temperature, if not the job's")]))
                self.fields[f"{AIR_SETTING}_{number}"] = form_field(own)
        self.add_import_fields(job)

    def clean(self) -> None:
        self._stretches: list[dict[str, object]] = []
        for number, slot in enumerate(self.slots):
            asked = [
                name
                for name in ("start", "end", "indication", "temperature_indication")
                if f"{name}_{number}" in self.fields
            ]
            names = [f"{name}_{number}" for name in asked]
            if not any(given := [self.cleaned_data.get(name) for name in names]):
                continue
            if not all(given):
                for name in (name for name in names if name in self.cleaned_data and not self.cleaned_data[name]):
                    self.add_error(name, forms.Field.default_error_messages["required"])
                continue
            start, end, *shown = map(str, given)
            if not len(inside := np.flatnonzero((self.axis >= float(start)) & (self.axis <= float(end)))):
                self.add_error(names[1], _("The log has no readings in this stretch."))
                continue
            rows = {"first_row": self.row_numbers[inside[0]], "last_row": self.row_numbers[inside[-1]]}
            more = dict(zip(asked[2:], shown, strict=True)) | {
                AIR_SETTING: self.cleaned_data.get(f"{AIR_SETTING}_{number}")
            }
            self._stretches.append({"step": slot.step.value, "nominal": slot.point.nominal, **rows, **more})
        if not (self._stretches or self.errors) and self.slots:
            self.add_error("start_0", forms.Field.default_error_messages["required"])

    def plateaus(self) -> list[dict[str, object]]:
        return self._stretches
