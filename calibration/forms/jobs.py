from typing import Any

from django import forms
from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext_lazy as _

from calibration.models import Job, JobPoint, Procedure
from calibration.models.terms import GUARDED_RULES, OWN_SPECIFICATION, SPECIAL
from instruments.models import MEDIA, THERMOMETERS, Instrument, Kind
from instruments.models.calibration import UNITS
from laboratory.models import people_with
from metrology.comparison.inputs import Unit
from metrology.tolerances import RESISTOR_CLASSES, THERMOMETER_CLASSES
from records.localisation import as_typed
from ui.fields import GridField, form_field
from ui.forms import RecordForm, Section

ORDER = "item customer_reference received_on inspection item_condition language"
WORK = "procedure operator performed_on finished_on place"
EQUIPMENT = "reference_1 reference_2 reference_unit readout resistor item_unit"
LEADS = "lead_ohms lead_limit_ohms"
OWN_TOLERANCE = "specification_name tolerance_celsius tolerance_per_degree"
CONFORMITY = (
    f"edition specification special_class class_lower class_upper {OWN_TOLERANCE} decision_rule guard_factor "
    "recalibration_months"
)
CONDITIONS = "ambient_celsius ambient_variation immersion_mm humidity_percent humidity_variation current_mA"
NOTES = "adjustment other_deviations departures remarks"
OPTIONS = "fits table_step with_budget extras biases"
CONFORMITY_SHOWN_WHEN: dict[str, tuple[str, tuple[str, ...]]] = {
    **dict.fromkeys(OWN_TOLERANCE.split(), ("specification", (OWN_SPECIFICATION,))),
    **dict.fromkeys(
        ["class_lower", "class_upper"], ("specification", (SPECIAL, *THERMOMETER_CLASSES, *RESISTOR_CLASSES))
    ),
    "special_class": ("specification", (SPECIAL,)),
    "decision_rule": ("specification", ("*",)),
    "guard_factor": ("decision_rule", GUARDED_RULES),
}


class SuggestionWidget(forms.Widget):
    template_name = "calibration/parts/suggest_points.html"
    use_fieldset = True

    def format_value(self, value: Any) -> Any:
        return [as_typed(end) for end in value or ()]


def points_of(job: Job) -> list[dict[str, Any]]:
    points = sorted(job.points.all(), key=lambda point: point.celsius)
    return [{"nominal": point.nominal, "medium": point.medium_id} for point in points]


class JobForm(RecordForm):
    sections = (
        Section(_("Item"), f"amendment_reason {ORDER}"),
        Section(_("Work"), f"{WORK} suggestion points"),
        Section(_("Equipment"), f"{EQUIPMENT} {LEADS}"),
        Section(_("Statement of conformity"), CONFORMITY),
        Section(_("Conditions"), f"{CONDITIONS} {NOTES}", _("These can wait until the job is submitted.")),
        Section(_("Annexes and budget"), OPTIONS),
    )
    shown_when = {
        **dict.fromkeys(f"item_unit current_mA edition fits table_step {LEADS}".split(), ("item", ("", Kind.PRT))),
        **CONFORMITY_SHOWN_WHEN,
    }

    class Meta(RecordForm.Meta):
        model = Job
        fields = f"{ORDER} {WORK} {EQUIPMENT} {LEADS} {CONFORMITY} {CONDITIONS} {NOTES} {OPTIONS} run".split()
        fields.append("amendment_reason")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        job = self.instance
        retired = Q(state=Instrument.State.RETIRED)
        self.narrow("item", Q(kind__in=THERMOMETERS), "owner")
        if not job.pk:
            item: Any = self.fields["item"]
            item.queryset = item.queryset.annotate(is_known=Exists(Job.objects.filter(item=OuterRef("pk"))))
        self.narrow("procedure", Q(state=Procedure.State.APPROVED) | Q(pk=job.procedure_id))
        self.narrow("operator", Q(pk__in=[person.pk for person in people_with(Job.writers)]) | Q(pk=job.operator_id))
        for name, kinds in Job.EQUIPMENT_KINDS.items():
            self.narrow(name, Q(owner=None, kind__in=kinds) & (~retired | Q(pk=getattr(job, f"{name}_id"))))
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
        self.fields["suggestion"] = forms.Field(
            label=_("Suggest points for a range"), widget=SuggestionWidget, required=False
        )
        self.fields["run"].widget = forms.HiddenInput()
        self.fields["edition"].required = False
        if not job.amends_id:
            del self.fields["amendment_reason"], self.fields["biases"]
        if not (job.departures or self.data.get("departures")):
            del self.fields["departures"]  # on the pages, each deviation is answered by itself
        if job.pk:
            self.initial["points"] = points_of(job)

    def values(self) -> dict[str, Any]:
        values = super().values()
        del values["suggestion"]
        return values | {"edition": values["edition"] or self.instance.edition}
