"""Outside laboratories, providers and subcontractors (ISO/IEC 17025, 6.6; ISO/IEC 17043, 6.4)."""

import datetime as dt
import re
import unicodedata
from collections.abc import Collection
from decimal import Decimal
from typing import ClassVar

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.models.instrument import Instrument
from laboratory.models import Laboratory, User, check_not_future
from metrology.measurands import DEW_POINT, HUMIDITY, TEMPERATURE
from records.access import MANAGERS, STAFF, Role
from records.fields import ChoicesField, DayText, DecimalText, RowsField, check_period, require_fields
from records.memory import remembered
from records.models import Record


class Service(models.TextChoices):
    CALIBRATION = "calibration", _("Calibration of our standards")
    SUBCONTRACTING = "subcontracting", _("Subcontracted calibration")
    PROFICIENCY = "proficiency", _("Proficiency testing")
    OTHER = "other", _("Products and other services")


class Quantity(models.TextChoices):
    CELSIUS = TEMPERATURE.name, _("Temperature (°C)")
    PERCENT_RH = HUMIDITY.name, _("Relative humidity (%rh)")
    DEW_CELSIUS = DEW_POINT.name, _("Dew or frost point (°C)")
    RESISTANCE = "resistance", _("Resistance (Ω)")
    RATIO = "ratio", _("Bridge ratio (Ω/Ω)")
    VOLTAGE = "voltage", _("Voltage (V)")
    CURRENT = "current", _("Current (mA)")
    SIMULATION = "simulation", _("Simulated temperature (°C)")


class Recognition(models.TextChoices):
    CALIBRATION = "17025", "ISO/IEC 17025"
    INSTITUTE = "cipm", "CIPM MRA"
    PROFICIENCY = "17043", "ISO/IEC 17043"


def plain_name(name: str) -> str:
    """Without case, accents, spaces or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", name).casefold())


class Supplier(Record):
    readers = STAFF
    writers = MANAGERS | {Role.SIGNATORY}
    search_fields = ("name", "other_names", "accreditation_number")

    name = models.CharField(_("name"), max_length=200)
    other_names = models.TextField(
        _("other names"), max_length=2000, blank=True, help_text=_("As its certificates print them, one to a line.")
    )
    services = ChoicesField(_("services"), labels=dict(Service.choices))
    contact = models.TextField(_("address and contact"), max_length=1000, blank=True)
    requirements = models.TextField(
        _("our requirements"), max_length=3000, blank=True, help_text=_("The criteria by which it is evaluated.")
    )
    accreditation_body = models.CharField(
        _("accreditation body"), max_length=100, blank=True, help_text=_("For a national institute, CIPM MRA.")
    )
    accreditation_number = models.CharField(_("accreditation number"), max_length=50, blank=True)
    scope = RowsField(
        _("accredited scope"),
        columns={
            "quantity": models.CharField(_("quantity"), max_length=20, choices=Quantity),
            "lower": DecimalText(_("from"), least="-1e6", most="1e12", usual=("-300", "1e6")),
            "upper": DecimalText(_("to"), least="-1e6", most="1e12", usual=("-300", "1e6")),
            "valid_from": DayText(_("valid from")),
            "valid_until": DayText(_("valid until")),
            "recognition": models.CharField(
                _("recognition"), max_length=10, choices=Recognition, default=Recognition.CALIBRATION.value
            ),
        },
        help_text=_(
            "Keep the lines that have ended: earlier work is judged by them. "
            "If a line has no end, give the date by which you will check it again."
        ),
    )
    is_active = models.BooleanField(_("still used"), default=True)

    class Meta:
        verbose_name = _("supplier")
        verbose_name_plural = _("suppliers")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def register(cls) -> list["Supplier"]:
        return remembered("suppliers", lambda: list(cls.objects.prefetch_related("evaluations")))

    @property
    def names(self) -> set[str]:
        return set(filter(None, map(plain_name, [self.name, *self.other_names.splitlines()])))

    def is_called(self, name: str) -> bool:
        return plain_name(name) in self.names

    @property
    def accreditation(self) -> str:
        return f"{self.accreditation_body} {self.accreditation_number}".strip()

    def evaluation_on(self, day: dt.date) -> "SupplierEvaluation | None":
        return next((one for one in self.evaluations.all() if one.evaluated_on <= day and not one.is_void), None)

    def clean(self) -> None:
        ours = plain_name(Laboratory.current().name)
        for field, names in (("name", {plain_name(self.name)}), ("other_names", self.names)):
            if ours in names:
                raise ValidationError({field: gettext("That is the name of our own laboratory.")})
            if other := next((one for one in Supplier.objects.exclude(pk=self.pk) if one.names & names), None):
                text = gettext("The supplier “%(name)s” already has this name.")
                raise ValidationError({field: text % {"name": other}})
        if self.scope:
            require_fields(self, "accreditation_body")
        if errors := [
            gettext("Row %(row)s ends below its start.") % {"row": number}
            for number, row in enumerate(self.scope, 1)
            if Decimal(row["lower"]) > Decimal(row["upper"])
        ] + [
            gettext("Row %(row)s ends before it is valid.") % {"row": number}
            for number, row in enumerate(self.scope, 1)
            if row["valid_from"] > row["valid_until"]
        ]:
            raise ValidationError({"scope": errors})
        if self.pk and not self.is_called(former := Supplier.objects.get(pk=self.pk).name):
            self.other_names = f"{self.other_names}\n{former}".strip()  # earlier certificates bear it


class NamesSupplier(models.Model):
    """Says in words who did some work, and may name the supplier too."""

    WHO: ClassVar[str]  # the field with those words

    supplier = models.ForeignKey(Supplier, models.PROTECT, "+", verbose_name=_("supplier"), null=True, blank=True)

    class Meta:
        abstract = True

    def clean_fields(self, exclude: Collection[str] | None = None) -> None:
        if self.supplier and not self.who:
            setattr(self, self.WHO, self.supplier.name)
        super().clean_fields(exclude)
        if self.supplier and (named := self._namesake()) and named != self.supplier:
            text = gettext("That is another supplier. Leave this blank, or choose “%(name)s”.")
            raise ValidationError({self.WHO: text % {"name": named}})

    @property
    def who(self) -> str:
        return str(getattr(self, self.WHO))

    def _namesake(self) -> Supplier | None:
        return next((one for one in Supplier.register() if one.is_called(self.who)), None)

    @property
    def known_supplier(self) -> Supplier | None:
        """The one chosen, or else the one of that name."""
        return self.supplier or self._namesake()


class SupplierEvaluation(Record):
    """Holds from its date until the next, and approves until its review is due."""

    readers = STAFF
    writers = Supplier.writers
    search_fields = ("supplier__name",)

    class Decision(models.TextChoices):
        APPROVED = "approved", _("Approved")
        NOT_APPROVED = "not_approved", _("Not approved")

    supplier = models.ForeignKey(Supplier, models.PROTECT, "evaluations", verbose_name=_("supplier"))
    evaluated_on = models.DateField(_("date"), blank=True)
    decision = models.CharField(_("decision"), max_length=20, choices=Decision)
    review_due = models.DateField(
        _("review due"), null=True, blank=True, help_text=_("The approval ends then. If blank, in a year.")
    )
    grounds = models.TextField(_("grounds, and actions that follow"), max_length=3000)
    services = ChoicesField(_("services"), labels=dict(Service.choices), editable=False)
    evaluated_by = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("by"), editable=False)
    # Since the evaluation before it, as the records then stood.
    deliveries = models.PositiveIntegerField(_("deliveries"), default=0, editable=False)
    late = models.PositiveIntegerField(_("late deliveries"), default=0, editable=False)
    rejected = models.PositiveIntegerField(_("rejected deliveries"), default=0, editable=False)
    is_void = models.BooleanField(_("entered by mistake"), default=False)

    class Meta:
        verbose_name = _("evaluation of a supplier")
        verbose_name_plural = _("evaluations of suppliers")
        ordering = ["-evaluated_on", "-id"]

    def __str__(self) -> str:
        return f"{self.supplier} · {self.evaluated_on.isoformat()}"

    def part_of(self) -> Supplier:
        return self.supplier

    @property
    def approves(self) -> bool:
        return self.decision == self.Decision.APPROVED

    def clean(self) -> None:
        check_not_future(self.evaluated_on, "evaluated_on")
        check_period(self.evaluated_on, self.review_due, "review_due")


class SupplierOrder(Record):
    """What was asked of a supplier and by when, and how it came."""

    readers = STAFF
    writers = MANAGERS | {Role.TECHNICIAN, Role.SIGNATORY}
    search_fields = ("supplier__name", "description")

    supplier = models.ForeignKey(Supplier, models.PROTECT, "orders", verbose_name=_("supplier"))
    description = models.TextField(_("product or service, and its requirements"), max_length=3000)
    instrument = models.ForeignKey(
        Instrument,
        models.PROTECT,
        "+",
        verbose_name=_("equipment to calibrate"),
        null=True,
        blank=True,
        help_text=_("Entering its calibration completes the order."),
    )
    calibration = models.OneToOneField(
        "Calibration",
        models.PROTECT,
        related_name="order",
        verbose_name=_("calibration"),
        null=True,
        blank=True,
        editable=False,
    )
    ordered_on = models.DateField(_("ordered on"))
    promised_on = models.DateField(_("promised date"))
    delivered_on = models.DateField(_("delivered on"), null=True, blank=True)
    rejection = models.TextField(_("grounds for rejection"), max_length=2000, blank=True)
    is_void = models.BooleanField(_("cancelled, or entered by mistake"), default=False)

    class Meta:
        verbose_name = _("order to a supplier")
        verbose_name_plural = _("orders to suppliers")
        ordering = ["-ordered_on", "-id"]

    def __str__(self) -> str:
        return f"{self.supplier} · {self.ordered_on.isoformat()}"

    def part_of(self) -> Supplier:
        return self.supplier

    def needs_reason(self) -> bool:
        return self.delivered_on is not None

    def clean(self) -> None:
        if self.instrument:
            self.instrument.check_is_equipment()
        if self.pk and not self.supplier.orders.filter(pk=self.pk).exists():
            raise ValidationError({"supplier": gettext("This cannot move to another supplier.")})
        check_not_future(self.ordered_on, "ordered_on")
        check_period(self.ordered_on, self.promised_on, "promised_on")
        check_period(self.ordered_on, self.delivered_on, "delivered_on")
        if self.delivered_on:
            check_not_future(self.delivered_on, "delivered_on")
        elif self.rejection:
            require_fields(self, "delivered_on")
