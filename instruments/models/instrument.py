from collections import Counter
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from laboratory.models import FixedPointName, Organisation, User
from metrology.markings import Marking
from metrology.ranges import Range
from metrology.tolerances import RESISTOR_CLASSES, Element, class_name, is_special
from records.access import MANAGERS, STAFF, Role
from records.fields import DecimalText, RowsField, celsius_field, check_ends, clear_fields, require_fields
from records.localisation import figure, validating
from records.models import Record


class Kind(models.TextChoices):
    PRT = "prt", _("Platinum resistance thermometer")
    DIRECT_READING = "direct_reading", _("Direct-reading thermometer")
    READOUT = "readout", _("Bridge or readout")
    RESISTOR = "resistor", _("Standard resistor")
    FIXED_POINT_CELL = "fixed_point_cell", _("Fixed-point cell")
    ICE_POINT = "ice_point", _("Ice point")
    BATH = "bath", _("Liquid bath")
    DRY_BLOCK = "dry_block", _("Dry block")
    FURNACE = "furnace", _("Furnace")


THERMOMETERS = (Kind.PRT, Kind.DIRECT_READING)
FIXED_POINT_KINDS = (Kind.FIXED_POINT_CELL, Kind.ICE_POINT)
BATHS = (Kind.BATH, Kind.DRY_BLOCK, Kind.FURNACE)
MEDIA = (*FIXED_POINT_KINDS, *BATHS)


CLASS_HELP = _("Such as A, W 0.3 or 1/3 B.")


def class_text(name: str) -> str:
    if name in RESISTOR_CLASSES:
        return f"{name[0]} {figure(name[1:])}"
    return f"{figure(name[:-1])} B" if name and is_special(name) else name


def _largest(label: Any) -> DecimalText:
    return DecimalText(label, positive=True, most="100", unit="°C", blank=True)


def _largest_relative(label: Any) -> DecimalText:
    return DecimalText(label, positive=True, most="0.01", unit="Ω/Ω", blank=True, help_text=_("1 ppm is 1e-6."))


def criterion_range(row: dict[str, str]) -> Range:
    return Range(Decimal(row["lower"] or "-273.15"), Decimal(row["upper"] or "2000"))


def _plain(field: Any, value: Any) -> Any:
    if isinstance(field, RowsField):
        return Counter(tuple(_plain(column, row.get(key)) for key, column in field.columns.items()) for row in value)
    return Decimal(value or 0) if isinstance(field, DecimalText) else value


def is_same(one: Record, other: Record, name: str) -> bool:
    """Whether a field says the same in both: 0.010 is 1e-2, and the order of rows does not count."""
    field = one._meta.get_field(name)
    return bool(_plain(field, getattr(one, name)) == _plain(field, getattr(other, name)))


class Instrument(Record):
    """The laboratory's equipment or, when it has an owner, a customer's item."""

    readers = STAFF | {Role.CUSTOMER}
    belongs_to = "owner"
    writers = MANAGERS | {Role.TECHNICIAN}
    is_numerous = True
    search_fields = ("code", "description", "manufacturer", "model", "serial_number", "owner__name")

    # The kinds that have each of these fields.
    FIELD_KINDS: dict[str, tuple[str, ...]] = {
        **dict.fromkeys(["nominal_ohms", "wires", "element", "declared_class", "resistor_count"], (Kind.PRT,)),
        **dict.fromkeys(["lower_celsius", "upper_celsius"], (*THERMOMETERS, *BATHS)),
        "resolution": (Kind.DIRECT_READING,),
        "length_mm": THERMOMETERS,
        "fixed_point": (Kind.FIXED_POINT_CELL,),
        "criteria": (*THERMOMETERS, *FIXED_POINT_KINDS, Kind.READOUT),
        **dict.fromkeys(["largest_stability", "largest_uniformity"], BATHS),
        "largest_relative_U": (Kind.READOUT, Kind.RESISTOR),
        "largest_relative_change": (Kind.RESISTOR,),
    }

    class State(models.TextChoices):
        IN_SERVICE = "in_service", _("In service")
        OUT_OF_SERVICE = "out_of_service", _("Out of service")
        RETIRED = "retired", _("Retired")

    owner = models.ForeignKey(Organisation, models.PROTECT, "items", verbose_name=_("customer"), null=True, blank=True)
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    code = models.CharField(
        _("code"), max_length=50, db_index=True, help_text=_("The identification on its label, such as PRT-01.")
    )
    description = models.CharField(_("description"), max_length=200, blank=True)
    manufacturer = models.CharField(_("manufacturer"), max_length=100, blank=True)
    model = models.CharField(_("model"), max_length=100, blank=True)
    serial_number = models.CharField(_("serial number"), max_length=100, blank=True)
    software_version = models.CharField(_("software or firmware version"), max_length=100, blank=True)
    location = models.CharField(_("location"), max_length=200, blank=True)
    responsible = models.ForeignKey(
        User,
        models.PROTECT,
        "+",
        verbose_name=_("person responsible"),
        null=True,
        blank=True,
        help_text=_("Gets its reminders. If blank, every technician does."),
    )
    lower_celsius = celsius_field(_("lowest working temperature"), blank=True)
    upper_celsius = celsius_field(_("highest working temperature"), blank=True)
    nominal_ohms = DecimalText(
        _("nominal resistance at 0 °C"),
        positive=True,
        most="10000",
        unit="Ω",
        blank=True,
        help_text=_("100 for a Pt100."),
    )
    wires = models.PositiveSmallIntegerField(_("wires"), choices=[(4, "4"), (3, "3"), (2, "2")], null=True, blank=True)
    element = models.CharField(
        _("sensing element"),
        max_length=10,
        blank=True,
        choices=[(Element.WIRE.value, _("Wire wound")), (Element.FILM.value, _("Film"))],
        help_text=_("If unknown, a class applies only where it holds for both."),
    )
    declared_class = models.CharField(_("declared class"), max_length=12, blank=True, help_text=CLASS_HELP)
    resistor_count = models.PositiveSmallIntegerField(
        _("resistors in the sheath"), null=True, blank=True, validators=[MinValueValidator(1), MaxValueValidator(9)]
    )
    resolution = DecimalText(_("resolution"), positive=True, most="20", unit="°C", blank=True)
    length_mm = DecimalText(_("length"), positive=True, most="10000", unit="mm", blank=True)
    fixed_point = models.CharField(_("fixed point"), max_length=5, choices=FixedPointName, blank=True)
    interval_months = models.PositiveSmallIntegerField(
        _("calibration interval, in months"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(240)],
    )
    criteria = RowsField(
        _("acceptance criteria"),
        columns={
            "lower": celsius_field(_("from"), blank=True),
            "upper": celsius_field(_("to"), blank=True),
            "U": _largest(_("largest U")),
            "error": _largest(_("largest error, ±")),
            "change": _largest(_("largest change between calibrations, ±")),
        },
        help_text=_("Give the limits that matter. Without a range, a row applies at every temperature."),
    )
    largest_stability = _largest(_("worst stability, ±"))
    largest_uniformity = _largest(_("worst uniformity, ±"))
    largest_relative_U = _largest_relative(_("largest relative U"))
    largest_relative_change = _largest_relative(_("largest relative change between calibrations, ±"))
    supports_cmc = models.BooleanField(
        _("our CMC relies on it"), default=True, help_text=_("Each of its calibrations must then let the CMC hold.")
    )
    notes = models.TextField(_("notes"), max_length=5000, blank=True)
    state = FSMField(_("state"), choices=State, default=State.IN_SERVICE)

    class Meta:
        verbose_name = _("instrument")
        verbose_name_plural = _("instruments")
        ordering = ["code", "id"]

    def __str__(self) -> str:
        detail = self.owner.name if self.owner else self.description or self.get_kind_display()
        return f"{self.code} · {detail}"

    def url(self, page: str) -> str:
        return reverse(f"{'item' if self.owner_id else 'instrument'}-{page}", args=[self.pk])

    def clean(self) -> None:
        clear_fields(self, *(name for name, kinds in self.FIELD_KINDS.items() if self.kind not in kinds))
        if self.kind == Kind.ICE_POINT:
            self.fixed_point = FixedPointName.ICE
        needed: dict[str, list[str]] = {
            Kind.PRT: ["nominal_ohms", "wires"],
            Kind.DIRECT_READING: ["resolution"],
            Kind.FIXED_POINT_CELL: ["fixed_point"],
        }
        require_fields(self, *needed.get(self.kind, []))
        check_ends(self.lower_celsius, self.upper_celsius, "upper_celsius")
        if self.declared_class:
            with validating("declared_class"):
                self.declared_class = class_name(self.declared_class)
        for number, row in enumerate(self.criteria, 1):
            if (ends := criterion_range(row)).lower > ends.upper:
                raise ValidationError({"criteria": gettext("Row %(row)s ends below its start.") % {"row": number}})
            if not (row["U"] or row["error"] or row["change"]):
                raise ValidationError({"criteria": gettext("Row %(row)s sets no limit.") % {"row": number}})
        if self.responsible and self.responsible.organisation_id:
            raise ValidationError({"responsible": gettext("Choose one of the laboratory's staff.")})
        if self.owner and self.kind not in THERMOMETERS:
            raise ValidationError({"kind": gettext("A customer's item must be a thermometer.")})
        if Instrument.objects.filter(owner=self.owner).has_namesake(self, "code"):
            raise ValidationError({"code": gettext("Another instrument of the same owner has this code.")})
        if self.pk and self.calibrations.exclude(instrument__kind=self.kind).exists():
            raise ValidationError({"kind": gettext("The kind cannot change once there are calibrations.")})

    @property
    def working_range(self) -> Range | None:
        known = self.lower_celsius and self.upper_celsius
        return Range(Decimal(self.lower_celsius), Decimal(self.upper_celsius)) if known else None

    @property
    def sensing_element(self) -> Element | None:
        return Element(self.element) if self.element else None

    @property
    def marking(self) -> str:
        """As IEC 60751 writes it, if all that it holds is known."""
        if not (self.declared_class and self.wires and (validity := self.working_range)):
            return ""
        ohms = Decimal(self.nominal_ohms)
        return str(
            Marking(self.resistor_count or 1, ohms, self.declared_class, self.sensing_element, self.wires, validity)
        )

    def criterion(self, name: str, celsius: Decimal) -> Decimal | None:
        """The strictest limit on `U`, `error` or `change` at that temperature."""
        rows = [row for row in self.criteria if row[name] and criterion_range(row).covers(celsius)]
        return min((Decimal(row[name]) for row in rows), default=None)

    def works_at(self, celsius: Decimal) -> bool:
        too_cold = self.lower_celsius and celsius < Decimal(self.lower_celsius)
        too_hot = self.upper_celsius and celsius > Decimal(self.upper_celsius)
        return not (too_cold or too_hot)

    def check_is_equipment(self) -> None:
        if self.owner_id:
            raise ValidationError({"instrument": gettext("This is only for the laboratory's own equipment.")})

    @transition(state, State.IN_SERVICE, State.OUT_OF_SERVICE)
    def take_out_of_service(self) -> None:
        pass

    @transition(state, State.OUT_OF_SERVICE, State.IN_SERVICE)
    def return_to_service(self) -> None:
        pass

    @transition(state, State.OUT_OF_SERVICE, State.RETIRED)
    def retire(self) -> None:
        pass


class InstrumentPart(Record):
    """A record about one instrument, with which it stays."""

    readers = STAFF
    writers = Instrument.writers
    instrument: Any

    class Meta:
        abstract = True

    def clean(self) -> None:
        stored: Any = self.pk and type(self).objects.get(pk=self.pk)
        if stored and stored.instrument_id != self.instrument.pk:
            raise ValidationError({"instrument": gettext("This cannot move to another instrument.")})

    def needs_reason(self) -> bool:
        return True
