import datetime as dt
from collections import Counter
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.signals import post_save
from django.urls import reverse
from django.utils.dates import MONTHS
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition
from django_stubs_ext import StrOrPromise

from instruments.kinds import ITEM_KINDS, SENSING_KINDS, every
from instruments.kinds.incomplete import lacks
from instruments.kinds.kind import ItemKind, Particulars
from instruments.kinds.names import Kind as Kind
from instruments.kinds.names import kind_choices
from instruments.kinds.platinum import ELEMENTS
from laboratory.models import FixedPointName, Organisation, User
from metrology.markings import Marking
from metrology.measurands import TEMPERATURE, Measurand
from metrology.messages import Message
from metrology.ranges import Range
from metrology.sensors.hygrometers import HumidityStandard
from metrology.signals import Unit
from metrology.tolerances import RESISTOR_CLASSES, Element, class_name, is_special
from records.access import MANAGERS, STAFF, Role
from records.fields import (
    DecimalText,
    DetailsField,
    RowsField,
    celsius_field,
    check_ends,
    clear_fields,
    columns_of,
    details_field,
    require_fields,
)
from records.localisation import figure, validating
from records.models import Record

REFERENCES = tuple(kind.key for kind in SENSING_KINDS.values() if kind.figures)
HUMIDITY_REFERENCES = tuple(key for key in REFERENCES if issubclass(SENSING_KINDS[key].sensor, HumidityStandard))
THERMOMETERS = tuple(key for key in REFERENCES if key not in HUMIDITY_REFERENCES)
ITEMS = tuple(kind.key for kind in ITEM_KINDS.values())  # those that can be calibrated
METERS = (Kind.READOUT, Kind.CALIBRATOR)  # their figures are by electrical range
FIXED_POINT_KINDS = (Kind.FIXED_POINT_CELL, Kind.ICE_POINT)
BATHS = (Kind.BATH, Kind.DRY_BLOCK, Kind.FURNACE, Kind.HUMIDITY_CHAMBER)
CHARACTERISED = tuple(kind.key for kind in ITEM_KINDS.values() if kind.takes_characteristics)  # as items
MEDIA = (*FIXED_POINT_KINDS, *BATHS)


USUAL_INTERVAL_MONTHS = 12
CLASS_HELP = _("Such as A, W 0.3 or 1/3 B.")


def class_text(name: str) -> str:
    if name in RESISTOR_CLASSES:
        return f"{name[0]} {figure(name[1:])}"
    return f"{figure(name[:-1])} B" if name and is_special(name) else name


def _largest(label: StrOrPromise) -> DecimalText:
    return DecimalText(label, positive=True, most="100", unit="°C", blank=True)


def _largest_relative(label: StrOrPromise) -> DecimalText:
    return DecimalText(label, positive=True, most="0.01", unit="Ω/Ω", blank=True, help_text=_("1 ppm is 1e-6."))


def criterion_range(row: dict[str, str]) -> Range:
    return Range(Decimal(row["lower"] or "-273.15"), Decimal(row["upper"] or "2000"))


def _plain(field: Any, value: Any) -> Any:
    if isinstance(field, RowsField):
        return Counter(tuple(_plain(column, row.get(key)) for key, column in field.columns.items()) for row in value)
    if isinstance(field, DetailsField):
        return {name: _plain(column, value.get(name, "")) for name, column in field.columns.items()}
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
    MEASURED = ("lower_celsius", "upper_celsius", "resolution", "criteria")

    # The kinds that have each of these fields.
    FIELD_KINDS: dict[str, tuple[str, ...]] = {
        **{
            name: tuple(
                key for key, other in SENSING_KINDS.items() if name in (*other.item_fields, *other.item_details)
            )
            for kind in SENSING_KINDS.values()
            for name in (*kind.item_fields, *kind.item_details)
        },
        **dict.fromkeys(["lower_celsius", "upper_celsius"], (*ITEMS, *BATHS)),
        "fixed_point": (Kind.FIXED_POINT_CELL,),
        "criteria": (*ITEMS, *FIXED_POINT_KINDS, Kind.READOUT),
        **dict.fromkeys(["largest_stability", "largest_uniformity"], BATHS),
        "largest_relative_U": (*METERS, Kind.RESISTOR),
        "largest_relative_change": (Kind.RESISTOR,),
    }

    class State(models.TextChoices):
        IN_SERVICE = "in_service", _("In service")
        OUT_OF_SERVICE = "out_of_service", _("Out of service")
        RETIRED = "retired", _("Retired")

    owner = models.ForeignKey(Organisation, models.PROTECT, "items", verbose_name=_("customer"), null=True, blank=True)
    kind = models.CharField(_("kind"), max_length=20, choices=kind_choices)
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
        choices=ELEMENTS,
        help_text=_("If unknown, a class applies only where it holds for both."),
    )
    declared_class = models.CharField(_("declared class"), max_length=12, blank=True, help_text=CLASS_HELP)
    resistor_count = models.PositiveSmallIntegerField(
        _("resistors in the sheath"), null=True, blank=True, validators=[MinValueValidator(1), MaxValueValidator(9)]
    )
    resolution = DecimalText(_("resolution"), positive=True, most="20", unit="°C", blank=True)
    length_mm = DecimalText(_("length"), positive=True, most="10000", unit="mm", blank=True)
    details = DetailsField(_("details"), columns=every(lambda kind: kind.item_details))
    fixed_point = models.CharField(_("fixed point"), max_length=5, choices=FixedPointName, blank=True)
    interval_months = models.PositiveSmallIntegerField(
        _("calibration interval, in months"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(240)],
    )
    planned_month = models.PositiveSmallIntegerField(
        _("month of calibration"),
        choices=list(MONTHS.items()),
        null=True,
        blank=True,
        help_text=_("The plan brings its calibration forward to this month, and never puts it off."),
    )
    # Of a customer's item. The date holds until there is a later calibration than `due_set_after`.
    next_due = models.DateField(
        _("next due"), null=True, blank=True, help_text=_("If blank, it follows from the last calibration.")
    )
    due_set_after = models.DateField(_("last calibration when the date was set"), null=True, blank=True, editable=False)
    has_reminders = models.BooleanField(_("send a reminder before it is due"), default=True)
    reminded_for = models.DateField(_("due date of the last reminder"), null=True, blank=True, editable=False)
    criteria = RowsField(
        _("acceptance criteria"),
        columns={
            "lower": celsius_field(_("from"), blank=True),
            "upper": celsius_field(_("to"), blank=True),
            "U": _largest(_("maximum permissible U")),
            "error": _largest(_("maximum permissible error, ±")),
            "change": _largest(_("maximum permissible drift, ±")),
        },
        help_text=_("Give the limits that matter. Without a range, a row applies at every temperature."),
    )
    largest_stability = _largest(_("stability limit, ±"))
    largest_uniformity = _largest(_("uniformity limit, ±"))
    largest_relative_U = _largest_relative(_("maximum permissible relative U"))
    largest_relative_change = _largest_relative(_("maximum permissible relative drift, ±"))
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
        own, details = {name for name, kinds in self.FIELD_KINDS.items() if self.kind in kinds}, details_field(self)
        clear_fields(self, *self.FIELD_KINDS.keys() - own - details.columns.keys())
        self.details = details.cleaned(self.details, own)
        if self.kind == Kind.ICE_POINT:
            self.fixed_point = FixedPointName.ICE
        if self.kind == Kind.FIXED_POINT_CELL:
            require_fields(self, "fixed_point")
        if self.kind in SENSING_KINDS:
            # A request may name an item without its details. No work is offered or done until they are there.
            require_fields(self, *(name for name in self.item_kind.item_needs if name not in details.columns))
            if not self.missing:
                self.item_kind.check_item(self.particulars)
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
        if self.owner and self.kind not in ITEMS:
            raise ValidationError({"kind": gettext("An item of this kind cannot be calibrated.")})
        if Instrument.objects.filter(owner=self.owner).has_namesake(self, "code"):
            raise ValidationError({"code": gettext("Another instrument of the same owner has this code.")})
        if self.pk and self.calibrations.exclude(instrument__kind=self.kind).exists():
            raise ValidationError({"kind": gettext("The kind cannot change once there are calibrations.")})
        was = Instrument.objects.get(pk=self.pk) if self.pk else None
        self._clean_due_date(was)
        if was and was.kind != self.kind and was.is_bound_to_its_quantities(self):
            raise ValidationError({"kind": gettext("Its records are of another quantity. Add a new item instead.")})

    def _clean_due_date(self, was: "Instrument | None") -> None:
        if was and was.owner_id and was.owner_id != self.owner_id:  # the former owner's wishes
            self.reminded_for, self.has_reminders = None, True
            clear_fields(self, *(n for n in ("next_due", "interval_months") if getattr(self, n) == getattr(was, n)))
        if not self.next_due:
            return
        if not self.owner_id:
            raise ValidationError({"next_due": gettext("The due date of your own equipment is in its calibration.")})
        if not 1990 <= self.next_due.year <= 2200:
            raise ValidationError({"next_due": gettext("Check the year.")})
        self.interval_months = self.interval_months or USUAL_INTERVAL_MONTHS
        if not was or was.next_due != self.next_due:
            self.due_set_after = self.last_certified() if was else None

    def last_certified(self) -> dt.date | None:
        """The day of the latest calibration that its owner has our certificate for."""
        own = self.certificates.filter(state="valid", customer=self.owner_id)
        day: dt.date | None = own.aggregate(day=models.Max("job__performed_on"))["day"]
        return day

    def is_bound_to_its_quantities(self, other: "Instrument") -> bool:
        """Whether its points and results would mean something else, were it of the other's kind."""
        channels = [one.item_kind.own_channels if one.kind in ITEMS else () for one in (self, other)]
        is_other = self.measurand is not other.measurand or channels[0] != channels[1]
        return is_other and any(own.exists() for own in (self.jobs, self.past_results))

    @property
    def item_kind(self) -> ItemKind:
        """Only for one of `ITEMS` or `REFERENCES`."""
        return SENSING_KINDS[self.kind]

    @property
    def measurand(self) -> Measurand:
        """Of its range, its points and its figures."""
        return self.item_kind.measurand if self.kind in SENSING_KINDS else TEMPERATURE

    @property
    def particulars(self) -> Particulars:
        return Particulars.of(self)

    @property
    def missing(self) -> list[str]:
        """The fields that its kind needs and that it lacks."""
        own = self.particulars
        return [name for name in self.item_kind.item_needs if not own[name]] if self.kind in SENSING_KINDS else []

    @property
    def incompleteness(self) -> Message | None:
        return (
            lacks(self.code, [columns_of(self)[name].verbose_name for name in self.missing]) if self.missing else None
        )

    @property
    def present_channels(self) -> list["Channel"]:
        return [one for one in self.channels.all() if not one.is_removed] if self.pk else []

    @property
    def own_units(self) -> dict[str, str]:
        unit = self.details.get("display_unit")
        return {"resolution": Unit(unit).symbol} if unit else {}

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


class Channel(Record):
    """One of an item's several probes or inputs. An item with a single one needs no such record."""

    readers, writers = Instrument.readers, Instrument.writers
    belongs_to = "instrument__owner"
    FIELDS = ("name", "serial_number", "resolution")

    instrument = models.ForeignKey(Instrument, models.PROTECT, "channels", editable=False)
    position = models.PositiveSmallIntegerField(_("position"), default=0)
    name = models.CharField(_("channel"), max_length=30)
    serial_number = models.CharField(_("probe's serial number"), max_length=100, blank=True)
    resolution = DecimalText(_("resolution, if not the item's"), positive=True, most="20", blank=True)
    is_removed = models.BooleanField(_("removed"), default=False)  # jobs may still name it

    class Meta:
        verbose_name = _("channel")
        verbose_name_plural = _("channels")
        ordering = ["position", "id"]

    def __str__(self) -> str:
        return self.name

    def part_of(self) -> Instrument:
        return self.instrument


def give_own_channels(instance: Instrument, raw: bool, **kwargs: object) -> None:
    """Those that every item of its kind has. They go again if it becomes one of another kind."""
    wanted = instance.item_kind.own_channels if instance.kind in ITEMS else ()
    if raw or (kwargs.get("created") and not wanted):
        return
    stored = {one.name: one for one in instance.channels.all()}
    present = tuple(name for name, one in stored.items() if not one.is_removed)
    had_own = any(present == kind.own_channels for kind in ITEM_KINDS.values())
    if present == wanted or not (wanted or had_own):
        return
    for name in dict.fromkeys([*wanted, *present]):
        channel = stored.get(name) or Channel(instrument=instance, name=name)
        channel.position, channel.is_removed = (wanted.index(name) + 1, False) if name in wanted else (0, True)
        channel.resolution = channel.serial_number = ""
        channel.save()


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

    @property
    def measurand(self) -> Measurand | None:
        return self.instrument.measurand if self.serializable_value("instrument") else None

    def needs_reason(self) -> bool:
        return True


post_save.connect(give_own_channels, Instrument)
