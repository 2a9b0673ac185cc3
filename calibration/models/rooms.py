"""Rooms and the log of their conditions (ISO/IEC 17025, 6.3)."""

import datetime as dt

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models.procedure import humidity_field, room_celsius_field
from instruments.models import Instrument, Kind
from records.access import MANAGERS, STAFF, Role
from records.fields import check_ends, check_period, require_fields
from records.models import Record

FEEDERS = Instrument.writers  # who adds to a log
LOGGER_KINDS = {"thermometer": Kind.DIRECT_READING, "hygrometer": Kind.HYGROMETER}
LIMITS = ("lowest_celsius", "highest_celsius", "lowest_percent", "highest_percent")
MONITORING = (*LOGGER_KINDS, *LIMITS, "longest_gap_minutes")


class Monitored(Record):
    """A room has these as they are now, and each day of its log as they were then."""

    readers = STAFF

    thermometer = models.ForeignKey(
        Instrument,
        models.PROTECT,
        "+",
        verbose_name=_("logging thermometer"),
        null=True,
        blank=True,
        help_text=_("Its calibration corrects the log. If blank, the room has no log."),
    )
    hygrometer = models.ForeignKey(
        Instrument,
        models.PROTECT,
        "+",
        verbose_name=_("logging hygrometer"),
        null=True,
        blank=True,
        help_text=_("A logger with both sensors is two instruments, each with its corrections."),
    )
    lowest_celsius = room_celsius_field(_("lowest ambient temperature"), default="18")
    highest_celsius = room_celsius_field(_("highest ambient temperature"), default="28")
    lowest_percent = humidity_field(_("lowest relative humidity"), blank=True)
    highest_percent = humidity_field(_("highest relative humidity"), default="80")
    longest_gap_minutes = models.PositiveSmallIntegerField(
        _("maximum minutes between readings"),
        default=30,
        validators=[MinValueValidator(1), MaxValueValidator(240)],
        help_text=_("A longer time without a reading is a gap."),
    )

    class Meta:
        abstract = True


class Room(Monitored):
    writers = MANAGERS
    search_fields = ("name",)

    name = models.CharField(_("name"), max_length=100)
    work_starts = models.TimeField(_("working hours, from"), default=dt.time(8))
    work_ends = models.TimeField(_("working hours, to"), default=dt.time(18))
    is_default = models.BooleanField(_("default room, for jobs that name no room or place"), default=False)
    is_retired = models.BooleanField(_("no longer in use"), default=False)

    class Meta:
        verbose_name = _("room")
        verbose_name_plural = _("rooms")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if Room.objects.has_namesake(self, "name"):
            raise ValidationError({"name": gettext("Another room has this name.")})
        for name, kind in LOGGER_KINDS.items():
            if (logger := getattr(self, name)) and (logger.owner_id or logger.kind != kind):
                text = gettext("Choose the laboratory's own equipment of this kind: %(kind)s.")
                raise ValidationError({name: text % {"kind": kind.label}})
            if logger and "display_unit" in logger.details:
                raise ValidationError({name: gettext("A room's logger must show °C.")})
        if self.hygrometer:
            require_fields(self, "thermometer")
        check_ends(self.lowest_celsius, self.highest_celsius, "highest_celsius")
        check_ends(self.lowest_percent, self.highest_percent, "highest_percent")
        if self.work_ends <= self.work_starts:
            raise ValidationError({"work_ends": gettext("This is before the start.")})
        if self.is_default and (other := Room.objects.filter(is_default=True).exclude(pk=self.pk).first()):
            raise ValidationError({"is_default": gettext("%(room)s is the default room.") % {"room": other}})


class RoomDay(Monitored):
    """A day of a log is one record, so that the trail grows by days and not by readings."""

    room = models.ForeignKey(Room, models.PROTECT, "days", editable=False)
    day = models.DateField(_("date"), editable=False)
    count = models.PositiveIntegerField(_("readings"), default=0)
    packed = models.TextField(blank=True, editable=False)  # the readings as logged
    summary_data = models.JSONField(default=dict, editable=False)  # of the corrected readings
    has_excursion = models.BooleanField(default=False, editable=False)

    class Meta:
        verbose_name = _("day of a room's log")
        verbose_name_plural = _("days of a room's log")
        ordering = ["day"]
        constraints = [models.UniqueConstraint(fields=["room", "day"], name="one_log_a_day")]

    def __str__(self) -> str:
        return self.day.isoformat()

    def part_of(self) -> Room:
        return self.room


class FedReading(models.Model):
    """Waits outside the trail until its day is sealed, since a program may send one every minute."""

    room = models.ForeignKey(Room, models.PROTECT, "+")
    day = models.DateField()
    at = models.BigIntegerField()  # Unix time
    celsius = models.CharField(max_length=50, blank=True)
    percent = models.CharField(max_length=50, blank=True)
    sent_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["room", "at"], name="one_reading_at_a_time")]

    def __str__(self) -> str:
        return str(self.at)


class ExcursionEvaluation(Record):
    """What was made of a room's excursions on some days. It covers only those that were then in the log."""

    readers = STAFF
    writers = MANAGERS | {Role.SIGNATORY}
    search_fields = ("room__name", "description")

    class Effect(models.TextChoices):
        NONE = "none", _("No result is affected")
        POSSIBLE = "possible", _("Results may be affected")

    room = models.ForeignKey(Room, models.PROTECT, "evaluations", verbose_name=_("room"))
    first_day = models.DateField(_("first day"))
    last_day = models.DateField(_("last day"))
    description = models.TextField(_("cause, and grounds for the decision"), max_length=3000)
    effect = models.CharField(_("effect on results"), max_length=10, choices=Effect)
    evaluated_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", verbose_name=_("evaluated by"), editable=False
    )
    excursions_data = models.JSONField(default=list, editable=False)

    class Meta:
        verbose_name = _("evaluation of excursions")
        verbose_name_plural = _("evaluations of excursions")
        ordering = ["-first_day", "-id"]

    def __str__(self) -> str:
        return f"{self.room} · {self.first_day.isoformat()}"

    @property
    def title(self) -> str:
        return gettext("Excursion in %(room)s") % {"room": self}

    def needs_reason(self) -> bool:
        return True

    def clean(self) -> None:
        check_period(self.first_day, self.last_day, "last_day")
