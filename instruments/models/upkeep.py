"""What is done to equipment between its calibrations (ISO/IEC 17025, 6.4.10 and 6.4.13)."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from itertools import count
from typing import Any

from dateutil.relativedelta import relativedelta
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from instruments.models.calibration import CHECK_UNITS
from instruments.models.instrument import THERMOMETERS, Instrument, InstrumentPart
from laboratory.models import User, check_not_future
from metrology.comparison.inputs import Unit
from metrology.control import Control, judge_check
from metrology.salts import SALTS, over_salt
from metrology.sensors.hygrometers import Hygrometer
from records.access import STAFF
from records.fields import DecimalText, celsius_field, clear_fields, require_fields
from records.localisation import sentence, validating
from records.models import Record

OUTCOMES = {
    Control.WITHIN.value: _("Within the limits"),
    Control.WARNING.value: _("Beyond the warning limit"),
    Control.ACTION.value: _("Beyond the action limit"),
}


def _value(label: StrOrPromise, **kwargs: Any) -> DecimalText:
    return DecimalText(label, least="-20000", most="1e7", usual=("-300", "20000"), **kwargs)


def _limit(label: StrOrPromise, **kwargs: Any) -> DecimalText:
    return DecimalText(label, positive=True, most="100", blank=True, **kwargs)


class Routine(InstrumentPart):
    """An intermediate check or a maintenance task that recurs."""

    CHECK_FIELDS = ("unit", "salt", "celsius", "centre", "action_limit", "warning_limit")
    search_fields = ("title", "instrument__code")

    class Task(models.TextChoices):
        CHECK = "check", _("Intermediate check")
        MAINTENANCE = "maintenance", _("Maintenance")

    class Period(models.TextChoices):
        DAYS = "days", _("Days")
        WEEKS = "weeks", _("Weeks")
        MONTHS = "months", _("Months")

    instrument = models.ForeignKey(Instrument, models.PROTECT, "routines", verbose_name=_("instrument"))
    task = models.CharField(_("kind"), max_length=20, choices=Task, default=Task.CHECK)
    title = models.CharField(_("title"), max_length=200, help_text=_("Such as R at the triple point of water."))
    instructions = models.TextField(_("instructions"), max_length=3000, blank=True)
    every = models.PositiveSmallIntegerField(_("every"), validators=[MinValueValidator(1), MaxValueValidator(400)])
    period = models.CharField(_("period"), max_length=10, choices=Period, default=Period.MONTHS)
    first_due = models.DateField(_("first due"))
    is_by_calendar = models.BooleanField(
        _("keep to the calendar"),
        default=False,
        help_text=_("Such as every January. The dates count from the first, and not from the last time it was done."),
    )
    unit = models.CharField(_("quantity"), max_length=10, choices=CHECK_UNITS, blank=True)
    salt = models.CharField(
        _("over a saturated salt"),
        max_length=10,
        choices=[(name, name.translate(str.maketrans("234", "₂₃₄"))) for name in SALTS],
        blank=True,
        help_text=_("The reference value then comes from OIML R 121, for the temperature."),
    )
    celsius = celsius_field(_("at the temperature"), blank=True)
    centre = _value(_("reference value"), blank=True, help_text=_("In the quantity's unit, as are the limits."))
    action_limit = _limit(_("action limit, ±"), help_text=_("A check beyond it takes the instrument out of service."))
    warning_limit = _limit(_("warning limit, ±"), help_text=_("If blank, two thirds of the action limit."))
    is_active = models.BooleanField(_("in the plan"), default=True)

    class Meta:
        verbose_name = _("planned check or maintenance")
        verbose_name_plural = _("planned checks and maintenance")
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.instrument.code} · {self.title}"

    @property
    def interval(self) -> relativedelta:
        return relativedelta(**{self.period: self.every})  # type: ignore[arg-type]

    def due_after(self, done: dt.date | None) -> dt.date:
        """By the calendar, work counts for a date if it is a little early or, for months, in the same month."""
        if done is None:
            return self.first_due
        if not self.is_by_calendar:
            return done + self.interval
        early = min((self.first_due + self.interval - self.first_due) // 4, dt.timedelta(days=31))

        def counts_from(day: dt.date) -> dt.date:
            return min(day - early, day.replace(day=1)) if self.period == self.Period.MONTHS else day - early

        return next(day for day in self.calendar() if counts_from(day) > done)

    def calendar(self) -> Iterator[dt.date]:
        return (self.first_due + self.interval * times for times in count())

    @property
    def symbol(self) -> str:
        return Unit(self.unit).symbol if self.unit else ""

    @property
    def _has_signal(self) -> bool:
        """Which depends on the temperature."""
        return self.instrument.kind in THERMOMETERS and not self.instrument.item_kind.sensor.is_displayed

    def _clean_salt(self) -> None:
        if self.unit != Unit.PERCENT_RH:
            clear_fields(self, "salt")
        elif self.salt:
            require_fields(self, "celsius")
            with validating("celsius"):
                self.centre = str(over_salt(self.salt, Decimal(self.celsius)))

    def clean(self) -> None:
        self.instrument.check_is_equipment()
        super().clean()
        if not 1990 <= self.first_due.year <= 2200:
            raise ValidationError({"first_due": gettext("Check the year.")})
        if self.task == self.Task.MAINTENANCE:
            clear_fields(self, *self.CHECK_FIELDS)
        else:
            self._clean_salt()
            require_fields(self, "unit", "centre", "action_limit")
        if self.unit and self.unit != Unit.CELSIUS and Decimal(self.centre) <= 0:
            raise ValidationError({"centre": gettext("Enter a number greater than zero.")})
        if self.unit and Unit(self.unit).is_electrical and self._has_signal:
            require_fields(self, "celsius")
        if self.warning_limit and Decimal(self.warning_limit) > Decimal(self.action_limit):
            raise ValidationError({"warning_limit": gettext("This is beyond the action limit.")})
        if self.pk and (self.checks.exists() or self.entries.exists()):
            stored = Routine.objects.get(pk=self.pk)
            if changed := [
                name for name in ("task", "unit", "salt", "celsius") if getattr(stored, name) != getattr(self, name)
            ]:
                raise ValidationError(
                    {changed[0]: gettext("This cannot change once it has been done. Plan a new one.")}
                )


class Check(Record):
    """One intermediate check, with the limits that held when it was made."""

    readers = STAFF
    writers = Instrument.writers
    search_fields = ("routine__title", "routine__instrument__code")

    routine = models.ForeignKey(Routine, models.PROTECT, "checks", verbose_name=_("planned check"))
    done_on = models.DateField(_("date"), blank=True)
    value = _value(_("value"))
    remarks = models.CharField(_("remarks"), max_length=500, blank=True)
    done_by = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("by"), editable=False)
    centre = _value(_("reference value"), editable=False)
    action_limit = _limit(_("action limit, ±"), editable=False)
    warning_limit = _limit(_("warning limit, ±"), editable=False)
    is_void = models.BooleanField(_("entered by mistake: never use it"), default=False)

    class Meta:
        verbose_name = _("check")
        verbose_name_plural = _("checks")
        ordering = ["done_on", "id"]

    def __str__(self) -> str:
        return f"{self.routine.title} · {self.done_on.isoformat()}"

    def part_of(self) -> Routine:
        return self.routine

    def needs_reason(self) -> bool:
        return True

    @property
    def deviation(self) -> Decimal:
        return Decimal(self.value) - Decimal(self.centre)

    @property
    def outcome(self) -> Control:
        return judge_check(self.deviation, Decimal(self.action_limit), Decimal(self.warning_limit or 0))

    def clean(self) -> None:
        check_not_future(self.done_on, "done_on")
        if self.routine.unit == Unit.PERCENT_RH and (
            slip := Hygrometer().misreading(float(self.value), float(self.centre))
        ):
            raise ValidationError({"value": sentence(slip)})
        if self.pk and not self.routine.checks.filter(pk=self.pk).exists():
            raise ValidationError({"routine": gettext("This cannot move to another instrument.")})


class LogEntry(InstrumentPart):
    """Maintenance, damage, repair or a move."""

    search_fields = ("description", "instrument__code")

    class Event(models.TextChoices):
        MAINTENANCE = "maintenance", _("Maintenance")
        DAMAGE = "damage", _("Damage or malfunction")
        REPAIR = "repair", _("Repair")
        ADJUSTMENT = "adjustment", _("Adjustment")
        MODIFICATION = "modification", _("Modification or new software")
        MOVE = "move", _("Move")

    instrument = models.ForeignKey(Instrument, models.PROTECT, "log", verbose_name=_("instrument"))
    event = models.CharField(
        _("kind"), max_length=20, choices=Event, help_text=_("Damage takes the instrument out of service.")
    )
    done_on = models.DateField(_("date"), blank=True)
    done_by = models.CharField(_("by"), max_length=200, blank=True)
    routine = models.ForeignKey(
        Routine, models.PROTECT, "entries", verbose_name=_("planned maintenance"), null=True, blank=True
    )
    location = models.CharField(_("new location"), max_length=200, blank=True)
    description = models.TextField(_("description"), max_length=3000)
    is_void = models.BooleanField(_("entered by mistake: never use it"), default=False)

    class Meta:
        verbose_name = _("log entry")
        verbose_name_plural = _("log entries")
        ordering = ["-done_on", "-id"]

    def __str__(self) -> str:
        return f"{self.instrument.code} · {self.get_event_display()} · {self.done_on.isoformat()}"

    def clean(self) -> None:
        self.instrument.check_is_equipment()
        super().clean()
        check_not_future(self.done_on, "done_on")
        (require_fields if self.event == self.Event.MOVE else clear_fields)(self, "location")
        if self.event != self.Event.MAINTENANCE:
            self.routine = None
        if self.routine and (self.routine.instrument, self.routine.task) != (self.instrument, Routine.Task.MAINTENANCE):
            raise ValidationError({"routine": gettext("Choose maintenance that is planned for this instrument.")})
