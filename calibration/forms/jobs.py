from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from calibration.models import Job, JobPoint, Procedure
from calibration.models.job import GUARDED_RULES, OWN_SPECIFICATION
from instruments.models import MEDIA, THERMOMETERS, Instrument, Kind
from instruments.models.calibration import UNITS
from laboratory.models import User
from metrology.comparison.inputs import Unit
from records.access import holds
from ui.fields import GridField, form_field
from ui.forms import RecordForm, Section

ORDER = "item customer_reference received_on item_condition language"
WORK = "procedure operator performed_on finished_on place"
EQUIPMENT = "reference_1 reference_2 reference_unit readout resistor item_unit"
CONFORMITY = "specification specification_name tolerance_celsius tolerance_per_degree decision_rule guard_factor"
CONDITIONS = "ambient_celsius ambient_variation immersion_mm humidity_percent humidity_variation current_mA"
NOTES = "departures remarks"


def points_of(job: Job) -> list[dict[str, Any]]:
    points = sorted(job.points.all(), key=lambda point: point.celsius)
    return [{"nominal": point.nominal, "medium": point.medium_id} for point in points]


class JobForm(RecordForm):
    sections = (
        Section(_("Item"), ORDER),
        Section(_("Work"), f"{WORK} points"),
        Section(_("Equipment"), EQUIPMENT),
        Section(_("Statement of conformity"), CONFORMITY),
        Section(_("Conditions"), f"{CONDITIONS} {NOTES}", _("These can wait until the job is submitted.")),
    )
    shown_when = {
        **dict.fromkeys(["item_unit", "current_mA"], ("item", ("", Kind.PRT))),
        **dict.fromkeys(CONFORMITY.split()[1:4], ("specification", (OWN_SPECIFICATION,))),
        "decision_rule": ("specification", ("*",)),
        "guard_factor": ("decision_rule", GUARDED_RULES),
    }

    class Meta(RecordForm.Meta):
        model = Job
        fields = f"{ORDER} {WORK} {EQUIPMENT} {CONFORMITY} {CONDITIONS} {NOTES}".split()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        job = self.instance
        retired = Q(state=Instrument.State.RETIRED)
        self.narrow("item", Q(kind__in=THERMOMETERS), "owner")
        self.narrow("procedure", Q(state=Procedure.State.APPROVED) | Q(pk=job.procedure_id))
        technicians = [person.pk for person in User.objects.filter(organisation=None) if holds(person, Job.writers)]
        self.narrow("operator", Q(pk__in=technicians))
        for name, kind in Job.EQUIPMENT_KINDS.items():
            self.narrow(name, Q(owner=None, kind=kind) & (~retired | Q(pk=getattr(job, f"{name}_id"))))
        for name in ("received_on", "performed_on", "procedure", "operator"):
            self.fields[name].required = True
        item_unit: Any = self.fields["item_unit"]
        item_unit.choices = [choice for choice in UNITS if choice[0] != Unit.CELSIUS]

        media = Instrument.visible_to(self.user).filter(owner=None, kind__in=MEDIA).exclude(retired)
        medium = forms.ModelChoiceField(
            media, label=_("Bath, block or fixed point"), required=False, empty_label=_("The only one that fits")
        )
        columns = {"nominal": form_field(JobPoint._meta.get_field("nominal")), "medium": medium}
        self.fields["points"] = GridField(columns, least_rows=4, label=_("Points"))
        if job.pk:
            self.initial["points"] = points_of(job)
