"""A test report on a platinum thermometer, to IEC 60751 clause 6 or IEC 751 clause 4."""

from decimal import Decimal
from functools import cached_property

import msgspec
from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from calibration.content import ReportContent
from calibration.models.job import Job
from calibration.models.terms import EDITION_CHOICES
from instruments.models import Instrument
from instruments.models.instrument import CLASS_HELP
from laboratory.models import Language, Organisation
from metrology import type_tests
from metrology.editions import LATEST
from metrology.tolerances import Tolerance, class_name, class_tolerance, suits_wiring
from records.errors import Obstacle
from records.fields import DecimalText, celsius_field, clear_fields, require_fields
from records.localisation import figure, validating
from records.models import Printed, Record

TESTED_KINDS = Instrument.FIELD_KINDS["declared_class"]  # those that IEC 60751 is about

TESTS = {
    "acceptance": _("Tolerance acceptance"),
    "tolerances": _("Tolerance over the range"),
    "insulation": _("Insulation at ambient temperature"),
    "hot_insulation": _("Insulation at the highest temperature"),
    "sheath": _("Sheath integrity"),
    "dimensions": _("Dimensions"),
    "resistor_stability": _("Stability of the resistor at the upper limit"),
    "stability": _("Stability at the upper limit"),
    "limiting_temperatures": _("Limiting temperatures"),
    "self_heating": _("Self-heating"),
    "response": _("Thermal response time"),
    "thermoelectric": _("Thermoelectric effect"),
    "cycling": _("Temperature cycling"),
    "hysteresis": _("Hysteresis"),
    "immersion": _("Minimum immersion depth"),
    "capacitance": _("Capacitance"),
    "inductance": _("Inductance"),
    "dielectric": _("Dielectric strength"),
    "vibration": _("Vibration"),
    "drop": _("Drop"),
    "cold_seal": _("Cold seal"),
    "pressure": _("Pressure"),
}


class ItemTestReport(Printed):
    readers, writers = Job.readers, Job.writers
    search_fields = ("number", "item__code", "item__serial_number", "customer__name")

    class State(models.TextChoices):
        OPEN = "open", _("At the bench")
        ISSUED = "issued", _("Issued")
        CANCELLED = "cancelled", _("Cancelled")

    number = models.CharField(_("number"), max_length=50, unique=True, editable=False)
    item = models.ForeignKey(Instrument, models.PROTECT, "test_reports", verbose_name=_("item"))
    customer = models.ForeignKey(
        Organisation, models.PROTECT, "+", verbose_name=_("customer"), null=True, blank=True, editable=False
    )
    edition = models.CharField(_("standard"), max_length=10, choices=EDITION_CHOICES, default=LATEST)
    tolerance_class = models.CharField(_("declared class"), max_length=12, help_text=CLASS_HELP)
    tested_on = models.DateField(_("date of the last test"))
    operator = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", verbose_name=_("operator"), blank=True, editable=False
    )
    language = models.CharField(
        _("language"), max_length=5, choices=Language, blank=True, help_text=_("If blank, the customer's.")
    )
    equipment = models.TextField(_("equipment used"), max_length=2000)
    conditions = models.CharField(_("ambient conditions"), max_length=300, blank=True)
    remarks = models.TextField(_("remarks"), max_length=3000, blank=True)
    state = FSMField(_("state"), choices=State, default=State.OPEN)
    content_data = models.JSONField(null=True, blank=True, editable=False)

    class Meta:
        verbose_name = _("test report")
        verbose_name_plural = _("test reports")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number

    @property
    def is_printable(self) -> bool:
        return self.content_data is not None

    @cached_property
    def content(self) -> ReportContent:
        return msgspec.convert(self.content_data, ReportContent)

    def frozen(self) -> Obstacle | None:
        if self.state == self.State.OPEN:
            return None
        return Obstacle(gettext("The report is closed, and can no longer change."), self.get_absolute_url())

    def tolerance(self) -> Tolerance:
        """The item's declared range is the range of validity."""
        return class_tolerance(self.tolerance_class, self.item.sensing_element, self.edition, self.item.working_range)

    def clean(self) -> None:
        if self.item.kind not in TESTED_KINDS:
            raise ValidationError({"item": gettext("These tests are for platinum resistance thermometers.")})
        with validating("tolerance_class"):
            self.tolerance_class = class_name(self.tolerance_class)
            self.tolerance()
        if not suits_wiring(self.tolerance_class, self.item.wires):
            text = gettext("A class better than B needs three or four wires, and this thermometer has two.")
            raise ValidationError({"tolerance_class": text})

    @transition(state, State.OPEN, State.ISSUED)
    def issue(self) -> None:
        pass

    @transition(state, State.OPEN, State.CANCELLED)
    def cancel(self) -> None:
        pass


class ItemTest(Record):
    """What one test gave. Which of the figures it has depends on the test and the edition."""

    readers, writers = Job.readers, Job.writers
    search_fields = ("report__number", "notes")
    FIGURES = ("celsius", "hours", "cycles", "ohms_before", "ohms", "U", "value", "volts")

    report = models.ForeignKey(ItemTestReport, models.PROTECT, "tests", verbose_name=_("test report"))
    test = models.CharField(_("test"), max_length=30, choices=TESTS)
    celsius = celsius_field(_("temperature of the test"), blank=True)
    hours = DecimalText(_("duration"), positive=True, most="100000", unit="h", blank=True)
    cycles = DecimalText(_("cycles"), positive=True, most="999", blank=True)
    ohms_before = DecimalText(_("first resistance"), positive=True, most="50000", unit="Ω", blank=True)
    ohms = DecimalText(_("resistance"), positive=True, most="50000", unit="Ω", blank=True)
    U = DecimalText(_("U (k = 2)"), positive=True, most="20", unit="°C", blank=True)
    value = DecimalText(_("measured value"), least="0", blank=True)
    volts = DecimalText(_("test voltage"), positive=True, most="999", unit="V", blank=True)
    satisfactory = models.BooleanField(_("satisfactory"), null=True, blank=True)
    notes = models.CharField(_("method and conditions"), max_length=300, blank=True)
    is_void = models.BooleanField(_("entered by mistake: never use it"), default=False)

    class Meta:
        verbose_name = _("test")
        verbose_name_plural = _("tests")
        ordering = ["id"]

    def __str__(self) -> str:
        return str(TESTS[self.test])

    def part_of(self) -> ItemTestReport:
        return self.report

    def frozen(self) -> Obstacle | None:
        return self.report.frozen()

    def needs_reason(self) -> bool:
        return True

    @property
    def requirement(self) -> type_tests.Requirement:
        if (found := type_tests.requirements(self.report.edition).get(self.test)) is None:
            raise ValidationError({"test": gettext("This edition has no test “%(test)s”.") % {"test": self}})
        return found

    @property
    def given(self) -> dict[str, str]:
        return {name: getattr(self, name) for name in self.requirement.inputs}

    def finding(self) -> type_tests.Finding:
        report = self.report
        require_fields(self, *self.given)
        if self.requirement.method is type_tests.Method.OBSERVATION and self.satisfactory is None:
            raise ValidationError({"satisfactory": gettext("This field is required.")})
        given = {name: Decimal(text) for name, text in self.given.items()}
        if self.test == "hot_insulation":
            if not (rated := report.item.upper_celsius):
                raise ValidationError(gettext("Enter the thermometer's highest working temperature in its record."))
            if abs(given["celsius"] - Decimal(rated)) > 5:
                text = gettext("This test is made at the thermometer's highest temperature, %(celsius)s °C.")
                raise ValidationError({"celsius": text % {"celsius": figure(rated)}})
            given["celsius"] = Decimal(rated)  # the limit goes by the rating
        with validating():
            r0 = float(report.item.nominal_ohms)
            return type_tests.judge(report.edition, self.test, r0, report.tolerance(), given, bool(self.satisfactory))

    def clean(self) -> None:
        if not self.is_void:
            clear_fields(self, *set(self.FIGURES) - set(self.given))
            self.finding()
