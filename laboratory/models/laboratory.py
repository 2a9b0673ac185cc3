import datetime as dt
from functools import cache
from importlib.resources import files
from zoneinfo import ZoneInfo, available_timezones

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from laboratory.models.rules import Rule
from metrology.rounding import Rounding
from records import clock
from records.access import MANAGERS, STAFF
from records.fields import ChoicesField, DecimalText, RowsField, check_period
from records.memory import remembered
from records.models import Record
from records.services.numbers import check_pattern


class Language(models.TextChoices):
    ENGLISH = "en", "English"
    SPANISH = "es", "Español"


@cache
def time_zones() -> list[tuple[str, str]]:
    names = sorted(name for name in available_timezones() if "/" in name and not name.startswith("Etc/"))
    return [(name, name.replace("_", " ")) for name in ["UTC", *names]]


@cache
def countries_by_zone() -> dict[str, str]:
    lines = files("tzdata").joinpath("zoneinfo", "zone.tab").read_text("utf-8").splitlines()
    return {cells[2]: cells[0] for line in lines if not line.startswith("#") and (cells := line.split("\t"))}


# The app that states conformity adds the rules that suit any specification.
decision_rules: dict[str, StrOrPromise] = {}


def decision_rule_choices() -> list[tuple[str, StrOrPromise]]:
    return list(decision_rules.items())


STATEMENTS = {
    "accredited": _("Accreditation"),
    "not_accredited": _("Not accredited"),
    "outside_scope": _("Legend for results outside the scope"),
    "general": _("Validity and copying"),
    "traceability": _("Traceability"),
    "uncertainty": _("Evaluation of the uncertainty"),
}


class Laboratory(Record):
    """An installation serves exactly one."""

    readers = STAFF
    writers = MANAGERS

    name = models.CharField(_("name"), max_length=200)
    address = models.TextField(_("address"), max_length=500)
    country = models.CharField(
        _("country code"),
        max_length=2,
        blank=True,
        help_text=_("Such as ES, for digital certificates. If blank, the time zone's."),
    )
    phone = models.CharField(_("telephone"), max_length=50, blank=True)
    email = models.EmailField(_("e-mail"), blank=True)
    time_zone = models.CharField(
        _("time zone"), max_length=60, choices=time_zones, default="UTC", help_text=_("Every date is a local date.")
    )
    language = models.CharField(
        _("language"),
        max_length=5,
        choices=Language,
        default=Language.ENGLISH,
        help_text=_("Proposed for new customers, and used for the laboratory's own certificates."),
    )
    accreditation_body = models.CharField(_("accreditation body"), max_length=100, blank=True)
    accreditation_number = models.CharField(
        _("accreditation number"),
        max_length=50,
        blank=True,
        help_text=_("Without it, no certificate claims accreditation."),
    )
    suspended_from = models.DateField(
        _("suspended from"),
        null=True,
        blank=True,
        help_text=_("Nothing done or issued during a suspension carries the mark."),
    )
    suspended_until = models.DateField(_("suspended until"), null=True, blank=True)
    number_pattern = models.CharField(
        _("format of certificate numbers"),
        max_length=40,
        default="C-{year}-{number:4}",
        help_text=_("{number:4} is the count with four digits. With {year} or {yy}, it starts again each year."),
    )
    wording = RowsField(
        _("custom statements"),
        columns={
            "statement": models.CharField(_("statement"), max_length=20, choices=STATEMENTS),
            "en": models.CharField("English", max_length=1500),
            "es": models.CharField("Español", max_length=1500, blank=True),
        },
        help_text=_("Each takes the place of the standard statement. Without the Spanish, the English is printed."),
    )
    second_person_required = models.BooleanField(
        _("a second person approves every job"),
        default=True,
        help_text=_("A one-person laboratory may switch this off. That is recorded here and with each approval."),
    )
    rounding = models.CharField(
        _("rounding of U"),
        max_length=10,
        default=Rounding.UP.value,
        choices=[(Rounding.UP.value, _("Always up")), (Rounding.NEAREST.value, _("To the nearest (EA-4/02)"))],
    )
    decision_rule = models.CharField(
        _("default decision rule"),
        max_length=20,
        blank=True,
        choices=decision_rule_choices,
        help_text=_("Proposed whenever a request or a job has a specification. Each can choose another."),
    )
    uncertainty_factor = DecimalText(
        _("limit on the growth of U"),
        least="1",
        most="100",
        unit="×",
        default="1.5",
        help_text=_("Against the item's earlier certificates. Beyond it, the customer must be consulted."),
    )
    participation_years = models.PositiveSmallIntegerField(
        _("intercomparison interval, in years"),
        default=4,
        validators=[MinValueValidator(1), MaxValueValidator(10)],
        help_text=_("Within which each line of the scope must be covered."),
    )
    currency = models.CharField(_("currency"), max_length=10, default="EUR")
    offer_days = models.PositiveSmallIntegerField(
        _("validity of offers, in days"), default=30, validators=[MinValueValidator(1), MaxValueValidator(730)]
    )
    offer_terms = models.TextField(_("terms printed on offers"), max_length=3000, blank=True)
    offer_terms_es = models.TextField(_("terms in Spanish"), max_length=3000, blank=True)
    second_factor_required = models.BooleanField(_("the staff must sign in with a second factor"), default=False)
    idle_minutes = models.PositiveSmallIntegerField(
        _("session timeout, in minutes"),
        default=240,
        validators=[MinValueValidator(5), MaxValueValidator(10080)],
    )
    audit_cycle_months = models.PositiveSmallIntegerField(
        _("audit cycle, in months"), default=12, validators=[MinValueValidator(1), MaxValueValidator(60)]
    )
    acknowledge_days = models.PositiveSmallIntegerField(
        _("acknowledgement deadline, in days"), default=3, validators=[MinValueValidator(1), MaxValueValidator(60)]
    )
    reply_days = models.PositiveSmallIntegerField(
        _("reply deadline, in days"), default=30, validators=[MinValueValidator(1), MaxValueValidator(365)]
    )
    complaints_terms = models.TextField(_("supplement to the public procedure"), max_length=3000, blank=True)
    complaints_terms_es = models.TextField(_("supplement in Spanish"), max_length=3000, blank=True)
    # A rule that is in neither has not been decided.
    rules_on = ChoicesField(_("rules turned on"), labels=dict(Rule.choices), blank=True)
    rules_off = ChoicesField(_("rules turned off"), labels=dict(Rule.choices), blank=True)
    # Checksums of attachments, which is how a certificate goes on naming the pictures it was issued with.
    logo = models.CharField(_("logo"), max_length=64, blank=True, editable=False)
    accreditation_mark = models.CharField(_("accreditation mark"), max_length=64, blank=True, editable=False)
    is_demo = models.BooleanField(default=False, editable=False)

    class Meta:
        verbose_name = _("laboratory")
        verbose_name_plural = _("laboratories")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls) -> "Laboratory":
        return remembered(Laboratory, cls.objects.first) or cls.objects.get()

    def clean(self) -> None:
        self.country = self.country.upper()
        if self.country and self.country not in countries_by_zone().values():
            raise ValidationError({"country": _("No country has this code.")})
        if self.suspended_until and not self.suspended_from:
            raise ValidationError({"suspended_from": _("This field is required.")})
        check_period(self.suspended_from, self.suspended_until, "suspended_until")
        try:
            check_pattern(self.number_pattern)
        except ValidationError as error:
            raise ValidationError({"number_pattern": error.messages}) from None
        if len({row["statement"] for row in self.wording}) < len(self.wording):
            raise ValidationError({"wording": _("A statement is given twice.")})
        if set(self.rules_on) & set(self.rules_off):
            raise ValidationError({"rules_off": _("A rule cannot be both on and off.")})

    def follows(self, rule: Rule) -> bool:
        return rule in self.rules_on

    @property
    def undecided_rules(self) -> list[Rule]:
        return [rule for rule in Rule if rule not in (*self.rules_on, *self.rules_off)]

    @property
    def country_code(self) -> str:
        """ZZ is ISO 3166's code for none."""
        return self.country or countries_by_zone().get(self.time_zone, "ZZ")

    def is_suspended(self, first: dt.date, last: dt.date) -> bool:
        """On any day from the first to the last."""
        return bool(self.suspended_from and self.suspended_from <= last and first <= (self.suspended_until or first))

    def today(self) -> dt.date:
        return self.day_of(clock.now())

    def day_of(self, moment: dt.datetime) -> dt.date:
        return timezone.localdate(moment, ZoneInfo(self.time_zone))

    def start_of(self, day: dt.date) -> dt.datetime:
        return dt.datetime.combine(day, dt.time(), ZoneInfo(self.time_zone))

    def end_of(self, day: dt.date) -> dt.datetime:
        return self.start_of(day + dt.timedelta(1))


def today() -> dt.date:
    """The laboratory's date, also in a task or a command, where no time zone is active."""
    return Laboratory.current().today()


def check_not_future(day: dt.date, field: str) -> None:
    if day > today():
        raise ValidationError({field: _("This date is in the future.")})
