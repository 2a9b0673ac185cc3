from decimal import Decimal
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition
from django_stubs_ext import StrOrPromise

from calibration.models.contributions import check_extras, extras_field
from calibration.models.procedure import Procedure, humidity_field, room_celsius_field
from instruments.models import THERMOMETERS, Instrument, Kind
from instruments.models.calibration import CURVES, UNITS
from instruments.models.instrument import class_text
from laboratory.models import Language, Organisation
from metrology.comparison.inputs import Unit
from metrology.conformity import Rule
from metrology.editions import EDITIONS, LATEST
from metrology.ranges import Range
from metrology.tolerances import (
    RESISTOR_CLASSES,
    THERMOMETER_CLASSES,
    Tolerance,
    class_name,
    class_tolerance,
    is_special,
    suits_wiring,
)
from records.access import STAFF, Role
from records.errors import Obstacle
from records.fields import ChoicesField, DecimalText, celsius_field, check_ends, clear_fields, require_fields
from records.localisation import figure, validating
from records.models import Record

OWN_SPECIFICATION, SPECIAL = "custom", "special"
RULES = {
    Rule.SIMPLE.value: _("Simple acceptance"),
    Rule.GUARD_BAND.value: _("Pass or fail, with a guard band"),
    Rule.FOUR_OUTCOMES.value: _("Four outcomes, with a guard band"),
    Rule.SUPPLIER.value: _("IEC 60751, as a supplier"),
    Rule.USER.value: _("IEC 60751, as a user"),
}
GUARDED_RULES = (Rule.GUARD_BAND.value, Rule.FOUR_OUTCOMES.value)


EDITION_CHOICES = [(key, edition.title + " (IPTS-68)" * edition.is_on_ipts68) for key, edition in EDITIONS.items()]


def specifications() -> list[tuple[str, StrOrPromise]]:
    """Customers mix the two families of classes up, so each says which it belongs to."""
    return [
        (OWN_SPECIFICATION, _("The customer's or manufacturer's tolerance")),
        *((name, gettext("Thermometer class %(name)s") % {"name": name}) for name in THERMOMETER_CLASSES),
        *((name, gettext("Resistor class %(name)s") % {"name": class_text(name)}) for name in RESISTOR_CLASSES),
        (SPECIAL, _("A fraction or multiple of class B")),
    ]


def _equipment(label: StrOrPromise, **kwargs: Any) -> Any:
    return models.ForeignKey(Instrument, models.PROTECT, "+", verbose_name=label, null=True, blank=True, **kwargs)


def current_field(label: StrOrPromise) -> DecimalText:
    return DecimalText(label, positive=True, most="50", unit="mA", blank=True)


class Job(Record):
    """The calibration of one item, from its receipt to its certificate."""

    readers = STAFF
    writers = frozenset({Role.TECHNICIAN})
    search_fields = ("number", "item__code", "item__serial_number", "customer__name", "customer_reference")

    EQUIPMENT_KINDS: dict[str, tuple[Kind, ...]] = {
        "reference_1": THERMOMETERS,
        "reference_2": THERMOMETERS,
        "readout": (Kind.READOUT,),
        "resistor": (Kind.RESISTOR,),
    }

    class Inspection(models.TextChoices):
        SOUND = "sound", _("Clean, with no damage or corrosion")
        DEFECTS = "defects", _("Defects, as described in its condition")

    class State(models.TextChoices):
        OPEN = "open", _("At the bench")
        IN_REVIEW = "in_review", _("In review")
        ISSUED = "issued", _("Issued")
        CANCELLED = "cancelled", _("Cancelled")

    number = models.CharField(_("number"), max_length=50, unique=True, editable=False)
    item = models.ForeignKey(Instrument, models.PROTECT, "jobs", verbose_name=_("item"))
    customer = models.ForeignKey(
        Organisation, models.PROTECT, "jobs", verbose_name=_("customer"), null=True, blank=True, editable=False
    )
    customer_reference = models.CharField(_("customer's reference"), max_length=100, blank=True)
    received_on = models.DateField(_("received on"), blank=True, db_index=True)
    item_condition = models.CharField(_("condition on receipt"), max_length=300, blank=True)
    inspection = models.CharField(_("visual inspection"), max_length=10, choices=Inspection, blank=True)
    language = models.CharField(
        _("certificate's language"),
        max_length=5,
        choices=Language,
        blank=True,
        help_text=_("If blank, the customer's."),
    )

    procedure = models.ForeignKey(Procedure, models.PROTECT, "jobs", verbose_name=_("procedure"), blank=True)
    operator = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", verbose_name=_("operator"), blank=True)
    performed_on = models.DateField(
        _("date of calibration"),
        blank=True,
        db_index=True,
        help_text=_("The equipment's calibrations of this date apply."),
    )
    finished_on = models.DateField(_("last day, if it took several"), null=True, blank=True)
    place = models.CharField(_("place, if not the laboratory"), max_length=300, blank=True)

    run = models.ForeignKey(
        "self",
        models.PROTECT,
        "+",
        verbose_name=_("in one run with"),
        null=True,
        blank=True,
        help_text=_("The jobs of a run share the references' readings."),
    )

    reference_1 = _equipment(_("reference thermometer"))
    reference_2 = _equipment(_("second reference thermometer"))
    readout = _equipment(_("bridge or readout"))
    resistor = _equipment(_("standard resistor"), help_text=_("Needed for bridge ratios."))
    reference_unit = models.CharField(
        _("references are read as"), max_length=10, choices=UNITS, default=Unit.RATIO.value
    )
    item_unit = models.CharField(_("item is read as"), max_length=10, choices=UNITS, blank=True)

    lead_ohms = DecimalText(
        _("lead resistance to subtract"),
        least="0",
        most="100",
        unit="Ω",
        blank=True,
        help_text=_("Of both leads together, for a two-wire thermometer."),
    )
    lead_limit_ohms = DecimalText(_("doubt in the lead resistance, ±"), least="0", most="10", unit="Ω", blank=True)

    edition = models.CharField(_("standard"), max_length=10, choices=EDITION_CHOICES, default=LATEST)
    specification = models.CharField(
        _("specification"),
        max_length=10,
        choices=specifications,
        blank=True,
        help_text=_("If blank, the certificate makes no statement of conformity."),
    )
    special_class = models.CharField(_("special class"), max_length=12, blank=True, help_text=_("Such as 1/3 B."))
    class_lower = celsius_field(_("special range, from"), blank=True)
    class_upper = celsius_field(_("special range, to"), blank=True, help_text=_("If blank, the class's own range."))
    specification_name = models.CharField(_("source of the tolerance"), max_length=200, blank=True)
    tolerance_celsius = DecimalText(_("tolerance, ±"), positive=True, most="100", unit="°C", blank=True)
    tolerance_per_degree = DecimalText(
        _("plus, per degree"),
        least="0",
        most="0.1",
        blank=True,
        help_text=_("For a tolerance of the form a + b·|t|, this is b."),
    )
    decision_rule = models.CharField(_("decision rule"), max_length=20, choices=RULES, blank=True)
    guard_factor = DecimalText(_("guard band"), positive=True, most="5", unit="× U", default="1", blank=True)

    ambient_celsius = room_celsius_field(_("ambient temperature"), blank=True)
    ambient_variation = DecimalText(_("variation of the temperature, ±"), least="0", most="30", unit="°C", blank=True)
    humidity_percent = humidity_field(_("relative humidity"), blank=True)
    humidity_variation = humidity_field(_("variation of the humidity, ±"), blank=True)
    immersion_mm = DecimalText(_("immersion depth"), positive=True, most="5000", unit="mm", blank=True)
    current_mA = current_field(_("measuring current"))
    adjustment = models.CharField(
        _("adjustment or repair"),
        max_length=500,
        blank=True,
        help_text=_("Once this says what was done, the job takes as-left readings too."),
    )
    fits = ChoicesField(
        _("coefficients for the certificate"),
        labels=dict(CURVES),
        blank=True,
        help_text=_("Each ITS-90 sub-range takes the points that lie in it."),
    )
    table_step = DecimalText(
        _("step of the resistance table"),
        least="0.1",
        most="100",
        unit="°C",
        blank=True,
        help_text=_("If given, the certificate has a table from the coefficients."),
    )
    extras = extras_field(reason=models.CharField(_("reason"), max_length=200))
    departures = models.TextField(_("departures from the procedure"), max_length=3000, blank=True)
    remarks = models.TextField(_("remarks for the certificate"), max_length=3000, blank=True)

    state = FSMField(_("state"), choices=State, default=State.OPEN, db_index=True)

    class Meta:
        verbose_name = _("job")
        verbose_name_plural = _("jobs")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number

    @property
    def last_day(self) -> Any:
        return self.finished_on or self.performed_on

    @property
    def is_direct_reading(self) -> bool:
        return self.item.kind == Kind.DIRECT_READING

    @property
    def references(self) -> list[Instrument]:
        return [reference for reference in (self.reference_1, self.reference_2) if reference]

    @property
    def tolerance_class(self) -> str:
        return {SPECIAL: self.special_class, OWN_SPECIFICATION: ""}.get(self.specification, self.specification)

    def tolerance(self) -> Tolerance | None:
        if self.specification == OWN_SPECIFICATION:
            return Tolerance(Decimal(self.tolerance_celsius), Decimal(self.tolerance_per_degree or 0))
        validity = Range(Decimal(self.class_lower), Decimal(self.class_upper)) if self.class_lower else None
        name = self.tolerance_class
        return class_tolerance(name, self.item.sensing_element, self.edition, validity) if name else None

    def wiring_problem(self) -> str:
        if self.tolerance_class and not suits_wiring(self.tolerance_class, self.item.wires):
            return gettext("A class better than B needs three or four wires, and this thermometer has two.")
        return ""

    def run_mates(self) -> list["Job"]:
        """The other jobs of its run that are at the bench, and still have the same references."""
        first = self.run_id or self.pk
        alike = {name: self.serializable_value(name) for name in ("reference_1", "reference_2", "reference_unit")}
        mates = Job.objects.filter(models.Q(pk=first) | models.Q(run=first), state=self.State.OPEN, **alike)
        return list(mates.exclude(pk=self.pk).select_related("item").order_by("pk"))

    def frozen(self) -> Obstacle | None:
        if self.state == self.State.OPEN:
            return None
        if self.state == self.State.IN_REVIEW:
            text = gettext("The job is in review. It must be returned before it can change.")
        else:
            text = gettext("The job is closed, and can no longer change.")
        return Obstacle(text, self.get_absolute_url())

    def clean(self) -> None:
        self._clean_equipment()
        self._clean_item()
        self._clean_specification()
        check_extras(self.extras)
        if {row["name"].casefold() for row in self.extras} & {row["name"].casefold() for row in self.procedure.extras}:
            raise ValidationError({"extras": gettext("The procedure already has a contribution of this name.")})
        if self.performed_on < self.received_on:
            raise ValidationError({"performed_on": gettext("This is before the item was received.")})
        if self.last_day < self.performed_on:
            raise ValidationError({"finished_on": gettext("This is before the start.")})

    def _clean_item(self) -> None:
        if self.item.kind not in THERMOMETERS:
            raise ValidationError({"item": gettext("Only a thermometer can be calibrated.")})
        if self.inspection == self.Inspection.DEFECTS:
            require_fields(self, "item_condition")
        if self.is_direct_reading:
            self.item_unit = Unit.CELSIUS.value
            clear_fields(self, "current_mA", "lead_ohms", "lead_limit_ohms", "fits", "table_step")
            return
        if Decimal(self.lead_ohms or 0):
            require_fields(self, "lead_limit_ohms")
        if self.table_step:
            require_fields(self, "fits")
        self.item_unit = self.item_unit or self.reference_unit
        if self.item_unit == Unit.CELSIUS:
            raise ValidationError({"item_unit": gettext("A resistance thermometer is read as a ratio or in ohms.")})

    def _clean_equipment(self) -> None:
        errors = {}
        for name, kinds in self.EQUIPMENT_KINDS.items():
            instrument = getattr(self, name)
            if instrument and (instrument.owner_id or instrument.kind not in kinds):
                errors[name] = gettext("Choose the laboratory's own equipment of this kind: %(kind)s.") % {
                    "kind": ", ".join(str(kind.label) for kind in kinds)
                }
            elif instrument and instrument == self.item:
                errors[name] = gettext("The item cannot be its own reference.")
        if self.reference_2 and self.reference_1 in (None, self.reference_2):
            errors["reference_2"] = gettext("A second reference needs a different first one.")
        if len({reference.kind for reference in self.references}) > 1:
            errors.setdefault("reference_2", gettext("Both references must be of the same kind."))
        if errors:
            raise ValidationError(errors)
        if self.reference_1 and self.reference_1.kind == Kind.DIRECT_READING:
            self.reference_unit = Unit.CELSIUS.value

    def _clean_specification(self) -> None:
        if self.specification == OWN_SPECIFICATION:
            require_fields(self, "specification_name", "tolerance_celsius", "decision_rule")
        else:
            clear_fields(self, "specification_name", "tolerance_celsius", "tolerance_per_degree")
        if self.specification:
            require_fields(self, "decision_rule")
        else:
            clear_fields(self, "decision_rule")
        if self.decision_rule not in GUARDED_RULES or not self.guard_factor:
            clear_fields(self, "guard_factor")
        self._clean_class()

    def _clean_class(self) -> None:
        if self.specification == SPECIAL:
            require_fields(self, "special_class", "class_lower", "class_upper")
            with validating("special_class"):
                self.special_class = class_name(self.special_class)
            if not is_special(self.special_class):
                self.specification = self.special_class
        if self.specification != SPECIAL:
            clear_fields(self, "special_class")
        if not self.tolerance_class:
            clear_fields(self, "class_lower", "class_upper")
        elif self.class_lower or self.class_upper:
            require_fields(self, "class_lower", "class_upper")
            check_ends(self.class_lower, self.class_upper, "class_upper")
        with validating("specification"):
            self.tolerance()
        if problem := self.wiring_problem():
            raise ValidationError({"specification": problem})

    @transition(state, State.OPEN, State.IN_REVIEW)
    def submit(self) -> None:
        pass

    @transition(state, State.IN_REVIEW, State.OPEN)
    def send_back(self) -> None:
        pass

    @transition(state, State.IN_REVIEW, State.ISSUED)
    def issue(self) -> None:
        pass

    @transition(state, State.OPEN, State.CANCELLED)
    def cancel(self) -> None:
        pass


class JobPart(Record):
    readers = Job.readers

    job: Any

    class Meta:
        abstract = True

    def part_of(self) -> Job:
        job: Job = self.job
        return job


class JobPoint(JobPart):
    job = models.ForeignKey(Job, models.PROTECT, "points", editable=False)
    nominal = celsius_field(_("nominal temperature"))
    medium = models.ForeignKey(Instrument, models.PROTECT, "+", verbose_name=_("bath, block or fixed point"))

    class Meta:
        verbose_name = _("point")
        verbose_name_plural = _("points")
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{figure(self.nominal)} °C"

    @property
    def celsius(self) -> Decimal:
        return Decimal(self.nominal)
