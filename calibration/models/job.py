import datetime as dt
from decimal import Decimal
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition
from django_stubs_ext import StrOrPromise

from calibration.models.biases import biases_field, check_biases
from calibration.models.contributions import check_extras, extras_field
from calibration.models.enclosures import characteristics_field, share_field
from calibration.models.procedure import Procedure, humidity_field, room_celsius_field
from calibration.models.rooms import Room
from calibration.models.run import Run
from calibration.models.terms import Terms, fits_field
from instruments.kinds import every
from instruments.kinds.kind import ItemKind, Particulars
from instruments.models import HUMIDITY_REFERENCES, ITEMS, THERMOMETERS, Channel, Instrument, Kind, Study
from instruments.models.calibration import CHECK_UNITS, UNITS
from laboratory.models import Language, Organisation
from metrology.comparison.inputs import Unit
from metrology.enclosures import Characteristics
from metrology.sensors.sensor import Method, Sensor
from records.access import STAFF, Role
from records.errors import Obstacle
from records.fields import (
    DecimalText,
    DetailsField,
    celsius_field,
    check_once_each,
    clear_fields,
    details_field,
    require_fields,
)
from records.localisation import figure, sentence
from records.models import Record

BOTH = "both"


def _equipment(label: StrOrPromise, **kwargs: Any) -> Any:
    return models.ForeignKey(Instrument, models.PROTECT, "+", verbose_name=label, null=True, blank=True, **kwargs)


def reference_units(sensor: type[Sensor]) -> tuple[Unit, ...]:
    """Its readout may hold its coefficients, and show temperatures."""
    return (Unit.CELSIUS,) if sensor.is_displayed else (*sensor.units, Unit.CELSIUS)


def _is_read_in(units: tuple[Unit, ...]) -> str:
    return gettext("This kind is read in: %(units)s.") % {"units": ", ".join(unit.symbol for unit in units)}


def item_units() -> list[tuple[str, StrOrPromise]]:
    return [*CHECK_UNITS, (Unit.FAHRENHEIT.value, _("Temperature (°F)")), (Unit.KELVIN.value, _("Temperature (K)"))]


def current_field(label: StrOrPromise) -> DecimalText:
    return DecimalText(label, positive=True, most="50", unit="mA", blank=True)


class Job(Terms):
    """The calibration of one item, from its receipt to its certificate."""

    readers = STAFF
    writers = frozenset({Role.TECHNICIAN})
    is_numerous = True
    search_fields = (
        "number",
        "item__code",
        "item__serial_number",
        "customer__name",
        "customer_reference",
        "certificates__number",
        "request_item__request__number",
        "request_item__request__offers__number",
        "shared_run__number",
    )

    EQUIPMENT_KINDS: dict[str, tuple[Kind, ...]] = {
        "reference_1": THERMOMETERS,
        "reference_2": THERMOMETERS,
        "humidity_reference": HUMIDITY_REFERENCES,
        "readout": (Kind.READOUT,),
        "item_readout": (Kind.READOUT,),
        "resistor": (Kind.RESISTOR,),
    }

    SHARED_IN_A_RUN = ("reference_1", "reference_2", "humidity_reference", "reference_unit")
    MEASURED = (*Terms.MEASURED, "extras")
    # Those that only some kinds of item ask for.
    OF_SOME_KINDS = ("edition", "immersion_mm", "current_mA", "lead_ohms", "lead_limit_ohms", "fits", "table_step")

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
    request_item = models.ForeignKey(
        "RequestItem", models.PROTECT, "jobs", verbose_name=_("request"), null=True, blank=True, editable=False
    )
    amends = models.ForeignKey(
        "Certificate", models.PROTECT, "amendments", verbose_name=_("replaces"), null=True, blank=True, editable=False
    )
    amendment_reason = models.TextField(
        _("reason for the replacement"), max_length=2000, blank=True, help_text=_("The new certificate prints it.")
    )
    customer_reference = models.CharField(_("customer's reference"), max_length=100, blank=True)
    received_on = models.DateField(_("received on"), blank=True, db_index=True)
    item_condition = models.CharField(_("condition on receipt"), max_length=300, blank=True)
    inspection = models.CharField(_("visual inspection"), max_length=10, choices=Inspection, blank=True)
    language = models.CharField(
        _("certificate's language"),
        max_length=5,
        choices=[*Language.choices, (BOTH, _("Both, side by side"))],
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
    finished_on = models.DateField(_("end date, if later"), null=True, blank=True)
    place = models.CharField(_("place, if not the laboratory"), max_length=300, blank=True)
    room = models.ForeignKey(Room, models.PROTECT, "jobs", verbose_name=_("room"), null=True, blank=True)

    shared_run = models.ForeignKey(
        Run, models.PROTECT, "jobs", verbose_name=_("run"), null=True, blank=True, editable=False
    )
    # The first job of that run. To name any of its jobs here is to join it.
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
    humidity_reference = _equipment(
        _("humidity reference"), help_text=_("The reference thermometer then measures the air's temperature.")
    )
    readout = _equipment(_("bridge or readout"))
    item_readout = _equipment(_("item's readout, if it has another"))
    resistor = _equipment(_("standard resistor"), help_text=_("Needed for bridge ratios."))
    reference_unit = models.CharField(_("references' signal"), max_length=10, choices=UNITS, default=Unit.RATIO.value)
    item_unit = models.CharField(_("item's signal"), max_length=10, choices=item_units, blank=True)
    details = DetailsField(_("details"), columns=every(lambda kind: {**kind.job_details, **kind.reference_details}))
    channels = models.JSONField(_("channels"), default=list, blank=True)  # ids, if the item has several

    characteristics = characteristics_field()
    study = models.ForeignKey(Study, models.PROTECT, "+", verbose_name=_("study of the item"), null=True, blank=True)
    lead_ohms = DecimalText(
        _("lead resistance"),
        least="0",
        most="100",
        unit="Ω",
        blank=True,
        help_text=_("Of both leads together, for a two-wire thermometer."),
    )
    lead_limit_ohms = DecimalText(
        _("uncertainty of the lead resistance, ±"), least="0", most="10", unit="Ω", blank=True
    )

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
    fits = fits_field()
    table_step = DecimalText(
        _("step of the table"),
        least="0.1",
        most="100",
        unit="°C",
        blank=True,
        help_text=_("If given, the certificate has a table from the coefficients."),
    )
    with_budget = models.BooleanField(_("print the budgets as an annex"), default=False)
    extras = extras_field(reason=models.CharField(_("reason"), max_length=200))
    biases = biases_field()
    departures = models.TextField(
        _("reason for every deviation"),
        max_length=3000,
        blank=True,
        help_text=_("It answers, and is printed with, each deviation from the method that has no reason of its own."),
    )
    other_deviations = models.TextField(
        _("deviations from the method"),
        max_length=3000,
        blank=True,
        help_text=_("Those that the readings and conditions do not show by themselves."),
    )
    remarks = models.TextField(_("remarks for the certificate"), max_length=3000, blank=True)

    state = FSMField(_("state"), choices=State, default=State.OPEN, db_index=True)

    class Meta:
        verbose_name = _("job")
        verbose_name_plural = _("jobs")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number

    @property
    def last_day(self) -> dt.date:
        return self.finished_on or self.performed_on

    @property
    def is_direct_reading(self) -> bool:
        """Whether the item shows a temperature, and so needs no readout."""
        return self.kind.sensor.is_displayed

    @property
    def kind(self) -> ItemKind:
        item: Instrument = self.item
        return item.item_kind

    @property
    def particulars(self) -> Particulars:
        own = {"humidity_reference_kind": self.humidity_reference.kind} if self.humidity_reference else {}
        return Particulars(Particulars.of(self) | own)

    @property
    def further_temperatures(self) -> list[Decimal]:
        """Of an item that shows humidity too."""
        return self.kind.further_temperatures(self.particulars) if len(self.channels) > 1 else []

    @property
    def _wants_its_temperature(self) -> bool:
        return len(self.channels) != 1

    @property
    def method(self) -> Method:
        return self.kind.method(self.item.particulars)

    @property
    def shown_in(self) -> Unit:
        """The unit of its certificate."""
        customer = self.customer.temperature_unit if self.customer else ""
        return self.measurand.scale(Unit(self.item.details.get("display_unit") or customer or Unit.CELSIUS)).unit

    @property
    def lasting_details(self) -> dict[str, str]:
        """For the item's next job: without the temperatures that were measured on the day. Ice lasts."""
        columns = details_field(self).columns
        measured = {name for name in self.details if getattr(columns[name], "converts", "") == "temperature"}
        return {name: text for name, text in self.details.items() if name not in measured or not Decimal(text)}

    def item_channels(self) -> list[Channel]:
        """In the order of its readings. Empty if the item has a single one."""
        found = Channel.objects.in_bulk(self.channels) if self.channels else {}
        return [found[pk] for pk in self.channels]

    def listed_positions(self) -> list["JobPosition"]:
        return list(self.positions.select_related("probe")) if self.pk and self.kind.takes_positions else []

    def studied(self) -> list[Characteristics]:
        """Of an item that is itself the source, by rising temperature."""
        if self.study:
            return [own for point in self.study.result.points if (own := point.characteristics)]
        rows = (Characteristics(**{name: Decimal(text) for name, text in row.items()}) for row in self.characteristics)
        return sorted(rows, key=lambda row: row.celsius)

    @property
    def references(self) -> list[Instrument]:
        return [reference for reference in (self.reference_1, self.reference_2) if reference]

    def run_mates(self) -> list["Job"]:
        """The other jobs of its run that are at the bench, and still have the same references."""
        if not self.shared_run_id:
            return []
        alike = {name: self.serializable_value(name) for name in self.SHARED_IN_A_RUN}
        mates = Job.objects.filter(shared_run=self.shared_run_id, state=self.State.OPEN, **alike)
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
        (require_fields if self.amends_id else clear_fields)(self, "amendment_reason")
        if self.biases and not self.amends_id:
            raise ValidationError(
                {"biases": gettext("These are only for a replacement. Correct the calibration instead.")}
            )
        check_biases(self.biases)
        if self.place:
            self.room = None
        if self.item.kind not in ITEMS:
            raise ValidationError({"item": gettext("An item of this kind cannot be calibrated.")})
        if incomplete := self.item.incompleteness:
            raise ValidationError({"item": sentence(incomplete)})
        self._clean_equipment()
        self._clean_item()
        self._clean_characteristics()
        self._clean_specification()
        check_extras(self.extras)
        if {row["name"].casefold() for row in self.extras} & {row["name"].casefold() for row in self.procedure.extras}:
            raise ValidationError({"extras": gettext("The procedure already has a contribution of this name.")})
        if self.performed_on < self.received_on:
            raise ValidationError({"performed_on": gettext("This is before the item was received.")})
        if self.last_day < self.performed_on:
            raise ValidationError({"finished_on": gettext("This is before the start.")})

    def _clean_item(self) -> None:
        if self.inspection == self.Inspection.DEFECTS:
            require_fields(self, "item_condition")
        if not self.procedure.covers(self.item.kind):
            raise ValidationError({"procedure": gettext("This procedure is not for an item of this kind.")})
        kind, item = self.kind, self.item.particulars
        asked = [*kind.job_fields(item), *(self.reference_1.item_kind.reference_details if self.reference_1 else ())]
        clear_fields(self, *set(self.OF_SOME_KINDS) - {*asked, *["edition"] * kind.takes_platinum_classes})
        self.details, self.fits = details_field(self).cleaned(self.details, asked), self._clean_fits(self.fits)
        if Decimal(self.lead_ohms or 0):
            require_fields(self, "lead_limit_ohms")
        if self.table_step:
            require_fields(self, "fits")
        units = kind.units(item)
        if self.is_direct_reading or not self.item_unit:
            self.item_unit = self.reference_unit if self.reference_unit in units else units[0].value
        if self.item_unit not in units:
            raise ValidationError({"item_unit": _is_read_in(units)})

    def _clean_characteristics(self) -> None:
        if not self.kind.takes_characteristics:
            clear_fields(self, "characteristics", "study")
        check_once_each([row["celsius"] for row in self.characteristics], "characteristics")
        if self.study and (self.study.instrument != self.item or self.study.state != Study.State.APPROVED):
            raise ValidationError({"study": gettext("Choose an approved study of this item.")})
        if self.study and self.characteristics:
            raise ValidationError({"study": gettext("Either choose a study or enter the characteristics.")})

    def _clean_equipment(self) -> None:
        errors = {}
        if not (self.method.has_references or self.method is Method.FIXED_POINTS):
            clear_fields(self, "reference_1", "reference_2", "reference_unit")
        clear_fields(self, "reference_2" if self.measurand.is_of_moist_air else "humidity_reference")
        if self.is_direct_reading or self.item_readout == self.readout:
            self.item_readout = None
        for name, kinds in self.EQUIPMENT_KINDS.items():
            instrument = getattr(self, name)
            if instrument and (instrument.owner_id or instrument.kind not in kinds):
                errors[name] = gettext("Choose the laboratory's own equipment of this kind: %(kind)s.") % {
                    "kind": ", ".join(str(kind.label) for kind in kinds)
                }
            elif instrument and instrument == self.item:
                errors[name] = gettext("The item cannot be its own reference.")
            elif instrument and "display_unit" in instrument.details:
                errors[name] = gettext("A reference must show °C.")
        if self.reference_2 and self.reference_1 in (None, self.reference_2):
            errors["reference_2"] = gettext("A second reference needs a different first one.")
        if len({reference.kind for reference in self.references}) > 1:
            errors.setdefault("reference_2", gettext("Both references must be of the same kind."))
        if errors:
            raise ValidationError(errors)
        if self.reference_1:
            self._clean_reference_unit(self.reference_1.item_kind.sensor)

    def _clean_reference_unit(self, sensor: type[Sensor]) -> None:
        """A ratio is the default, and so says nothing."""
        units = reference_units(sensor)
        if sensor.is_displayed or (self.reference_unit == Unit.RATIO and Unit.RATIO not in units):
            self.reference_unit = units[0].value
        if self.reference_unit not in units:
            raise ValidationError({"reference_unit": _is_read_in(units)})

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
        return f"{figure(self.nominal)} {self.unit}"

    @property
    def unit(self) -> str:
        return self.job.measurand.symbol if self.serializable_value("job") else "°C"

    @property
    def celsius(self) -> Decimal:
        return Decimal(self.nominal)


class JobPosition(JobPart):
    """Where a probe was in a chamber. The first is the reference position."""

    job = models.ForeignKey(Job, models.PROTECT, "positions", editable=False)
    number = models.PositiveSmallIntegerField(_("number"))  # from 0
    name = models.CharField(_("position"), max_length=20)
    probe = models.ForeignKey(Instrument, models.PROTECT, "+", verbose_name=_("probe"))
    across = share_field(_("from the left"))
    back = share_field(_("from the front"))
    up = share_field(_("from the bottom"))

    class Meta:
        verbose_name = _("position")
        verbose_name_plural = _("positions")
        ordering = ["number"]

    def __str__(self) -> str:
        return self.name

    @property
    def serial_number(self) -> str:
        return self.probe.serial_number
