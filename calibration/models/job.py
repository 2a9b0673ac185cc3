from decimal import Decimal
from functools import cached_property
from typing import Any

import msgspec
from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition
from django_stubs_ext import StrOrPromise

from calibration.models.procedure import Procedure, humidity_field, room_celsius_field
from instruments.models import THERMOMETERS, Instrument, Kind
from instruments.models.calibration import UNITS
from instruments.models.instrument import tolerance_classes
from laboratory.models import Language, Organisation
from metrology.comparison.inputs import Comparison, Step, Unit
from metrology.comparison.results import Result
from metrology.conformity import Rule
from metrology.messages import Message
from records.access import STAFF, Role
from records.errors import Obstacle
from records.fields import DecimalText, celsius_field, clear_fields, require_fields
from records.localisation import figure
from records.models import Attachment, Record

OWN_SPECIFICATION = "custom"
RULES = {
    Rule.SIMPLE.value: _("Simple acceptance"),
    Rule.GUARD_BAND.value: _("Pass or fail, with a guard band"),
    Rule.FOUR_OUTCOMES.value: _("Four outcomes, with a guard band"),
    Rule.SUPPLIER.value: _("IEC 60751, as a supplier"),
    Rule.USER.value: _("IEC 60751, as a user"),
}
GUARDED_RULES = (Rule.GUARD_BAND.value, Rule.FOUR_OUTCOMES.value)
STEPS = {
    Step.ZERO_INITIAL.value: _("First zero point"),
    Step.SELF_HEATING.value: _("Self-heating"),
    Step.POINT.value: _("Point"),
    Step.ZERO_FINAL.value: _("Repeated at the end"),
}


def specifications() -> list[tuple[str, StrOrPromise]]:
    return [(OWN_SPECIFICATION, _("The customer's or manufacturer's tolerance")), *tolerance_classes()]


def _equipment(label: StrOrPromise, **kwargs: Any) -> Any:
    return models.ForeignKey(Instrument, models.PROTECT, "+", verbose_name=label, null=True, blank=True, **kwargs)


def current_field(label: StrOrPromise) -> DecimalText:
    return DecimalText(label, positive=True, most="50", unit="mA", blank=True)


class Job(Record):
    """The calibration of one item, from its receipt to its certificate."""

    readers = STAFF
    writers = frozenset({Role.TECHNICIAN})
    search_fields = ("number", "item__code", "item__serial_number", "customer__name", "customer_reference")

    EQUIPMENT_KINDS = {
        "reference_1": Kind.PRT,
        "reference_2": Kind.PRT,
        "readout": Kind.READOUT,
        "resistor": Kind.RESISTOR,
    }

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

    reference_1 = _equipment(_("reference thermometer"))
    reference_2 = _equipment(_("second reference thermometer"))
    readout = _equipment(_("bridge or readout"))
    resistor = _equipment(_("standard resistor"), help_text=_("Needed for bridge ratios."))
    reference_unit = models.CharField(
        _("references are read as"), max_length=10, choices=UNITS, default=Unit.RATIO.value
    )
    item_unit = models.CharField(_("item is read as"), max_length=10, choices=UNITS, blank=True)

    specification = models.CharField(
        _("specification"),
        max_length=10,
        choices=specifications,
        blank=True,
        help_text=_("If blank, the certificate makes no statement of conformity."),
    )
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

    def frozen(self) -> Obstacle | None:
        if self.state == self.State.OPEN:
            return None
        if self.state == self.State.IN_REVIEW:
            text = gettext("The job is in review. It must be returned before it can change.")
        else:
            text = gettext("The job is closed, and can no longer change.")
        return Obstacle(text, self.get_absolute_url())

    def clean(self) -> None:
        self._clean_item()
        self._clean_equipment()
        self._clean_specification()
        if self.performed_on < self.received_on:
            raise ValidationError({"performed_on": gettext("This is before the item was received.")})
        if self.last_day < self.performed_on:
            raise ValidationError({"finished_on": gettext("This is before the start.")})

    def _clean_item(self) -> None:
        if self.item.kind not in THERMOMETERS:
            raise ValidationError({"item": gettext("Only a thermometer can be calibrated.")})
        if self.is_direct_reading:
            self.item_unit, self.current_mA = Unit.CELSIUS.value, ""
            return
        self.item_unit = self.item_unit or self.reference_unit
        if self.item_unit == Unit.CELSIUS:
            raise ValidationError({"item_unit": gettext("A resistance thermometer is read as a ratio or in ohms.")})

    def _clean_equipment(self) -> None:
        errors = {}
        for name, kind in self.EQUIPMENT_KINDS.items():
            instrument = getattr(self, name)
            if instrument and (instrument.owner_id or instrument.kind != kind):
                errors[name] = gettext("Choose the laboratory's own equipment of this kind: %(kind)s.") % {
                    "kind": kind.label
                }
            elif instrument and instrument == self.item:
                errors[name] = gettext("The item cannot be its own reference.")
        if self.reference_2 and self.reference_1 in (None, self.reference_2):
            errors["reference_2"] = gettext("A second reference needs a different first one.")
        if errors:
            raise ValidationError(errors)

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


READING = DecimalText(_("reading"), least="-300", most="50000", blank=True)


class Series(JobPart):
    """Readings taken in one steady state, as typed. Equal positions in the lists were read together."""

    CHANNELS = ("reference_1", "reference_2", "item")

    job = models.ForeignKey(Job, models.PROTECT, "series", editable=False)
    step = models.CharField(_("step"), max_length=20, choices=STEPS, default=Step.POINT.value)
    nominal = celsius_field(_("nominal temperature"))
    current_mA = current_field(_("measuring current"))
    times = models.JSONField(_("times"), default=list, blank=True)
    reference_1 = models.JSONField(_("reference thermometer"), default=list, blank=True)
    reference_2 = models.JSONField(_("second reference thermometer"), default=list, blank=True)
    item = models.JSONField(_("item"), default=list, blank=True)
    source = models.ForeignKey(Attachment, models.PROTECT, "+", verbose_name=_("file"), null=True, blank=True)

    class Meta:
        verbose_name = _("series of readings")
        verbose_name_plural = _("readings")
        ordering = ["id"]

    def __str__(self) -> str:
        point = f"{figure(self.nominal)} °C"
        return point if self.step == Step.POINT else f"{point} · {self.get_step_display()}"

    @property
    def key(self) -> tuple[str, Decimal]:
        return self.step, Decimal(self.nominal)


class Calculation(JobPart):
    """One evaluation of a job: its inputs as they stood, and the result or the reasons that there is none."""

    job = models.ForeignKey(Job, models.PROTECT, "calculations", editable=False)
    inputs_data = models.JSONField(editable=False)
    inputs_checksum = models.CharField(max_length=64, editable=False)
    result_data = models.JSONField(null=True, editable=False)
    problems_data = models.JSONField(default=list, editable=False)
    software_version = models.CharField(_("software version"), max_length=50)

    class Meta:
        verbose_name = _("calculation")
        verbose_name_plural = _("calculations")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.job.number

    @cached_property
    def inputs(self) -> Comparison:
        return msgspec.convert(self.inputs_data, Comparison)

    @cached_property
    def result(self) -> Result | None:
        return msgspec.convert(self.result_data, Result) if self.result_data else None

    @cached_property
    def problems(self) -> list[Message]:
        return msgspec.convert(self.problems_data, list[Message])
