from collections.abc import Iterable
from typing import Any, cast

from django import forms
from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext_lazy as _

from calibration.models import Job, JobPoint, JobPosition, Procedure, Room
from calibration.models.job import reference_units
from calibration.models.procedure import on_trial
from calibration.models.terms import BY_RANGE, GUARDED_RULES, OWN_SPECIFICATION, SPECIAL, fits_for, specifications_for
from calibration.services.bench import SOURCE_KINDS
from calibration.services.positions import TYPED
from instruments.kinds import ITEM_KINDS, every, kinds_measuring
from instruments.kinds.kind import ItemKind, Particulars
from instruments.models import CHARACTERISED, ITEMS, MEDIA, Instrument, Kind, Study
from instruments.models.calibration import UNITS
from laboratory.forms import propose_decision_rule
from laboratory.models import people_with
from metrology.comparison.inputs import Unit
from metrology.measurands import HUMIDITY
from metrology.sensors.sensor import Method
from metrology.tolerances import RESISTOR_CLASSES, THERMOMETER_CLASSES
from records.fields import RowsField
from records.localisation import as_typed
from records.model_fields import field_of
from records.services.editing import Values
from ui.fields import GridField, form_field
from ui.form_types import field_as
from ui.forms import RecordForm, Section

ORDER = "item customer_reference received_on inspection item_condition language"
WORK = "procedure operator performed_on finished_on place room"
EQUIPMENT = "humidity_reference reference_1 reference_2 reference_unit readout resistor item_unit item_readout"
LEADS = "lead_ohms lead_limit_ohms"
OWN_TOLERANCE = "specification_name tolerance_celsius tolerance_per_degree tolerance_rows temperature_tolerance"
CONFORMITY = (
    f"edition specification special_class class_lower class_upper {OWN_TOLERANCE} decision_rule guard_factor "
    "recalibration_months"
)
CONDITIONS = "ambient_celsius ambient_variation immersion_mm humidity_percent humidity_variation current_mA"
NOTES = "adjustment other_deviations departures remarks"
OPTIONS = "fits table_step with_budget extras biases"
CONFORMITY_SHOWN_WHEN: dict[str, tuple[str, tuple[str, ...]]] = {
    **dict.fromkeys(OWN_TOLERANCE.split(), ("specification", (OWN_SPECIFICATION,))),
    **dict.fromkeys(("specification_name", "temperature_tolerance"), ("specification", (OWN_SPECIFICATION, BY_RANGE))),
    "tolerance_rows": ("specification", (BY_RANGE,)),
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


def points_of(job: Job) -> list[dict[str, object]]:
    points = sorted(job.points.all(), key=lambda point: point.celsius)
    return [{"nominal": point.nominal, "medium": point.medium_id} for point in points]


def kinds_in_use() -> list[ItemKind]:
    """Those of which the laboratory knows an instrument, and those that its first procedure covers."""
    known = Instrument.objects.filter(kind__in=[key for key, kind in ITEM_KINDS.items() if kind.procedure])
    keys = set(known.order_by().values_list("kind", flat=True).distinct())
    return [kind for key, kind in ITEM_KINDS.items() if key in keys or not kind.procedure]


def offer_for(form: forms.BaseForm, kinds: list[ItemKind]) -> None:
    """Leaves out the specifications and the coefficients that none of those kinds can have."""
    offered = {
        "specification": {"", *(name for kind in kinds for name in specifications_for(kind))},
        "fits": {name for kind in kinds for name in fits_for(kind)},
    }
    if not any(kind.own_channels for kind in kinds):
        form.fields.pop("temperature_tolerance", None)
    for name in offered.keys() & form.fields.keys():
        field = field_as(form, name, forms.ChoiceField)
        field.choices = [
            choice for choice in cast("list[tuple[str, str]]", field.choices) if choice[0] in offered[name]
        ]


def offer_rooms(form: RecordForm, present: int | None) -> None:
    """Only where there is a choice."""
    offered = Q(is_retired=False) | Q(pk=present)
    if Room.objects.filter(offered, is_default=False).exists():
        form.narrow("room", offered)
    else:
        del form.fields["room"]


def _values(name: str, values: Iterable[object]) -> list[str]:
    return [f"{name}:{value}" for value in values]


def _asked_by_item(item: Instrument | None, procedures: list[Procedure]) -> list[str]:
    """Until an item is chosen, what the first kind asks."""
    kind, own = (item.item_kind, item.particulars) if item else (ITEM_KINDS[ITEMS[0]], Particulars())
    method, is_read = kind.method(own), not kind.sensor.is_displayed
    is_compared = method.has_references and not kind.takes_positions
    asked = [name for name in kind.job_fields(own) if name != "fits"]
    is_humid = kind.measurand.is_of_moist_air
    asked += ["reference_1"] * is_compared + ["reference_2"] * (is_compared and not is_humid)
    asked += ["humidity_reference"] * is_humid + ["temperature_tolerance"] * bool(kind.own_channels)
    asked += ["suggestion"] * (method is Method.COMPARISON and not is_humid)
    asked += ["positions"] * kind.takes_positions + ["characteristics"] * kind.takes_characteristics
    if item and kind.takes_characteristics:
        asked += _values("study", item.studies.filter(state=Study.State.APPROVED).values_list("pk", flat=True))
    has_bridge = is_compared and not is_humid  # an air thermometer that needs one asks for it
    asked += ["readout"] * (has_bridge or is_read) + ["resistor"] * (has_bridge or Unit.RATIO in kind.units(own))
    asked += ["item_readout"] * (is_compared and is_read and bool(kind.procedure))
    return [
        *asked,
        *_values("item_unit", kind.units(own) if is_read else ()),
        *_values("fits", fits_for(kind)),
        *_values("specification", specifications_for(kind)),
        "procedure",
        *_values("procedure", (one.pk for one in procedures if item and one.covers(item.kind))),
    ]


def asked_by_reference(reference: Instrument | None) -> list[str]:
    kind = reference.item_kind if reference else ITEM_KINDS[ITEMS[0]]
    units = reference_units(kind.sensor)
    needs_another = ["item_readout"] * (not kind.sensor.is_displayed and Unit.OHM not in units)
    needs_a_bridge = ["readout", "resistor"] * bool(reference and not kind.sensor.is_displayed)
    return [*kind.reference_details, *_values("reference_unit", units), *needs_another, *needs_a_bridge]


_OF_THE_ITEM, _OF_THE_REFERENCES = (
    tuple(every(lambda one: one.job_details)),
    tuple(every(lambda one: one.reference_details)),
)


_OF_A_SOURCE = ("study", "characteristics", "positions")
_CORNERS = [(x, y, z) for z in ("10", "90") for y in ("10", "90") for x in ("10", "90")]


def positions_of(job: Job) -> list[dict[str, object]]:
    return [{**{name: getattr(one, name) for name in TYPED}, "probe": one.probe_id} for one in job.listed_positions()]


def usual_positions() -> list[dict[str, object]]:
    """The centre and the corners, a tenth of each side from the walls."""
    names = [f"P{number}" for number in (5, 1, 2, 3, 4, 6, 7, 8, 9)]
    return [
        dict(zip(TYPED, (name, *at), strict=True)) for name, at in zip(names, [("50",) * 3, *_CORNERS], strict=True)
    ]


class JobForm(RecordForm):
    sections = (
        Section(_("Item"), f"amendment_reason {ORDER} channels"),
        Section(_("Work"), f"{WORK} suggestion points"),
        Section(_("Equipment"), f"{EQUIPMENT} {LEADS}"),
        Section(_("The item's set-up"), (*_OF_THE_ITEM, *_OF_A_SOURCE)),
        Section(_("The references' set-up"), _OF_THE_REFERENCES),
        Section(_("Statement of conformity"), CONFORMITY, is_tab=True),
        Section(_("Conditions"), CONDITIONS, _("These can wait until the job is submitted."), is_tab=True),
        Section(_("Adjustment, deviations and remarks"), NOTES, is_tab=True),
        Section(_("Annexes and budget"), OPTIONS, is_tab=True),
    )
    shown_when = CONFORMITY_SHOWN_WHEN
    asked_by = {
        **dict.fromkeys(
            (*Job.OF_SOME_KINDS, *_OF_THE_ITEM, *_OF_A_SOURCE, "procedure", "specification", "suggestion"), ("item",)
        ),
        **dict.fromkeys(
            ("reference_1", "reference_2", "humidity_reference", "item_unit", "temperature_tolerance"), ("item",)
        ),
        **dict.fromkeys(("reference_unit", *_OF_THE_REFERENCES), ("reference_1",)),
        **dict.fromkeys(("readout", "resistor", "item_readout"), ("item", "reference_1")),
    }
    humid_when = {"item": kinds_measuring(HUMIDITY)}

    class Meta(RecordForm.Meta):
        model = Job
        fields = f"{ORDER} {WORK} {EQUIPMENT} {LEADS} {CONFORMITY} {CONDITIONS} {NOTES} {OPTIONS} run".split()
        fields += ["amendment_reason", "details", "characteristics", "study"]

    def _add_positions(self) -> None:
        ours = Instrument.visible_to(self.user).filter(owner=None, kind=Kind.DIRECT_READING)
        name, *places = (form_field(field_of(JobPosition, name)) for name in TYPED)
        columns = {"name": name, "probe": forms.ModelChoiceField(ours, label=_("Probe"), required=False)}
        self.fields["positions"] = GridField(
            columns | dict(zip(TYPED[1:], places, strict=True)),
            label=_("Positions"),
            required=False,
            help_text=_("The first row is the reference position. Places are in per cent of each side."),
        )
        if self.instance.pk:
            self.initial["positions"] = positions_of(self.instance)
        if not self.initial.get("positions"):
            self.initial["positions"] = usual_positions()

    def _shape_for_the_kinds(self) -> None:
        job, kinds = self.instance, kinds_in_use()
        self.keep_details([name for kind in kinds for name in (*kind.job_details, *kind.reference_details)])
        offer_for(self, kinds)
        if not any(kind.procedure for kind in kinds):
            del self.fields["item_readout"]
        if not any(kind.measurand.is_of_moist_air for kind in kinds):
            del self.fields["humidity_reference"]
        if any(kind.takes_characteristics for kind in kinds):
            self.narrow("study", Q(state=Study.State.APPROVED, instrument__kind__in=CHARACTERISED), "instrument")
        else:
            del self.fields["characteristics"], self.fields["study"]
        if any(kind.takes_positions for kind in kinds):
            self._add_positions()
        procedures = list(field_as(self, "procedure", forms.ModelChoiceField).queryset or ())
        self.fields["item"].widget.asks = lambda item: _asked_by_item(item, procedures)
        self.fields["reference_1"].widget.asks = asked_by_reference
        units = {unit for kind in kinds for unit in kind.sensor.units if unit.is_electrical}
        item_unit, reference_unit = (
            field_as(self, name, forms.ChoiceField) for name in ("item_unit", "reference_unit")
        )
        item_unit.choices = electrical = [choice for choice in UNITS if choice[0] in units]
        reference_unit.choices = [*electrical, *(choice for choice in UNITS if choice[0] == Unit.CELSIUS)]
        reference_unit.required = False
        if job.pk and (channels := job.item.present_channels):
            self.fields["channels"] = forms.TypedMultipleChoiceField(
                choices=[(one.pk, one.name) for one in channels],
                coerce=int,
                widget=forms.CheckboxSelectMultiple,
                label=_("Channels"),
                required=False,
                initial=job.channels,
            )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        job = self.instance
        retired = Q(state=Instrument.State.RETIRED)
        self.narrow("item", Q(kind__in=ITEMS), "owner")
        if not job.pk:
            item: Any = self.fields["item"]
            item.queryset = item.queryset.annotate(is_known=Exists(Job.objects.filter(item=OuterRef("pk"))))
        self.narrow("procedure", Q(state=Procedure.State.APPROVED) | Q(pk__in=[job.procedure_id, *on_trial()]))
        self.narrow("operator", Q(pk__in=[person.pk for person in people_with(Job.writers)]) | Q(pk=job.operator_id))
        for name, kinds in Job.EQUIPMENT_KINDS.items():
            self.narrow(name, Q(owner=None, kind__in=kinds) & (~retired | Q(pk=getattr(job, f"{name}_id"))))
        for name in ("received_on", "performed_on", "procedure", "operator"):
            self.fields[name].required = True
        self._shape_for_the_kinds()
        propose_decision_rule(self)
        offer_rooms(self, job.room_id)

        media = Instrument.visible_to(self.user).filter(owner=None, kind__in=(*MEDIA, Kind.CALIBRATOR)).exclude(retired)
        medium = forms.ModelChoiceField(
            media, label=_("Bath, block or fixed point"), required=False, empty_label=_("The only one that fits")
        )
        columns = {"nominal": form_field(JobPoint._meta.get_field("nominal")), "medium": medium}
        known = self.initial.get("item")
        chosen = Instrument.objects.filter(pk=getattr(known, "pk", known) or 0, kind__in=ITEMS).first()
        if chosen and chosen.item_kind.method(chosen.particulars) not in SOURCE_KINDS:  # it is its own source
            del columns["medium"]
        elif chosen and chosen.measurand.is_of_moist_air:
            medium.queryset, medium.label = media.filter(kind=Kind.HUMIDITY_CHAMBER), _("Chamber")
        self.fields["points"] = GridField(columns, least_rows=4, label=_("Points"))
        self.measured["points"] = RowsField(_("points"), columns={"nominal": field_of(JobPoint, "nominal")})
        if (
            chosen
            and not chosen.measurand.is_of_moist_air
            and (unit := chosen.details.get("display_unit") or getattr(chosen.owner, "temperature_unit", ""))
        ):
            text = _("For a point in %(unit)s, type the unit too: 300 %(unit)s.")
            self.fields["points"].help_text = text % {"unit": Unit(unit).symbol}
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

    def values(self) -> dict[str, object]:
        values = super().values()
        del values["suggestion"]
        if "positions" in values and not any(row["probe"] for row in cast("list[Values]", values["positions"])):
            values["positions"] = []  # the usual ones, untouched
        return values | {name: values[name] or getattr(self.instance, name) for name in ("edition", "reference_unit")}
