from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from calibration.models.contributions import check_contributions, check_extras, contributions_field, extras_field
from metrology.coverage import CoverageRule
from records.access import MANAGERS, STAFF, Role
from records.errors import Obstacle
from records.fields import DecimalText, check_ends
from records.models import Record

COVERAGE_RULES = [
    (CoverageRule.AUTO.value, _("As EA-4/02 chooses it")),
    (CoverageRule.K2.value, _("Always k = 2")),
    (CoverageRule.STUDENT.value, _("Always Student's t")),
]


def room_celsius_field(label: Any, **kwargs: Any) -> DecimalText:
    return DecimalText(label, least="-40", most="70", unit="°C", **kwargs)


def humidity_field(label: Any, **kwargs: Any) -> DecimalText:
    return DecimalText(label, least="0", most="100", unit="%", **kwargs)


def _limit(label: Any, help_text: Any) -> DecimalText:
    return DecimalText(label, positive=True, most="20", unit="°C", blank=True, help_text=help_text)


class Procedure(Record):
    """One revision of a calibration procedure. Once approved it only changes by a new revision."""

    readers = STAFF
    writers = MANAGERS | {Role.SIGNATORY}
    search_fields = ("code", "title", "title_es")

    class State(models.TextChoices):
        DRAFT = "draft", _("Draft")
        APPROVED = "approved", _("In force")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    code = models.CharField(_("code"), max_length=50)
    revision = models.PositiveSmallIntegerField(_("revision"), default=1, editable=False)
    previous = models.ForeignKey(
        "self", models.PROTECT, "successors", verbose_name=_("replaces"), null=True, blank=True, editable=False
    )
    title = models.CharField(_("title"), max_length=200)
    method = models.TextField(_("method"), max_length=3000, help_text=_("Printed on every certificate."))
    title_es = models.CharField(_("title in Spanish"), max_length=200, blank=True)
    method_es = models.TextField(
        _("method in Spanish"), max_length=3000, blank=True, help_text=_("If blank, the texts above are printed.")
    )
    coverage = models.CharField(
        _("coverage factor"),
        max_length=5,
        default=CoverageRule.AUTO.value,
        choices=COVERAGE_RULES,
    )
    ambient_lowest = room_celsius_field(_("lowest ambient temperature"), default="18")
    ambient_highest = room_celsius_field(_("highest ambient temperature"), default="28")
    humidity_highest = humidity_field(_("highest relative humidity"), default="80")
    inspection_required = models.BooleanField(_("the item's inspection must be recorded"), default=True)
    least_readings = models.PositiveSmallIntegerField(
        _("readings at each point"), default=10, validators=[MinValueValidator(1)]
    )
    drift_limit = _limit(_("largest drift during a series"), _("If blank, the whole width of the medium's stability."))
    reference_difference_limit = _limit(
        _("largest difference between the references"), _("If blank, the expanded uncertainty of that difference.")
    )
    zero_change_limit = _limit(_("largest change at the zero point"), _("If blank, there is no limit."))
    contributions = contributions_field()
    extras = extras_field()
    state = FSMField(_("state"), choices=State, default=State.DRAFT)
    withdrawn_on = models.DateField(_("withdrawn on"), null=True, blank=True, editable=False)

    class Meta:
        verbose_name = _("procedure")
        verbose_name_plural = _("procedures")
        ordering = ["code", "-revision"]

    def __str__(self) -> str:
        return f"{self.code} rev. {self.revision}"

    def clean(self) -> None:
        check_ends(self.ambient_lowest, self.ambient_highest, "ambient_highest")
        check_contributions(self.contributions)
        check_extras(self.extras)
        if self.previous and self.code != self.previous.code:
            raise ValidationError({"code": gettext("A revision keeps the procedure's code.")})
        if Procedure.objects.filter(code__iexact=self.code, revision=self.revision).exclude(pk=self.pk).exists():
            raise ValidationError({"code": gettext("Another procedure has this code.")})

    def frozen(self) -> Obstacle | None:
        if self.state == self.State.DRAFT:
            return None
        return Obstacle(gettext("An approved procedure changes only by a new revision."), self.get_absolute_url())

    def allows(self, celsius: str, variation: str, humidity: str, humidity_variation: str) -> bool:
        middle, swing = Decimal(celsius), Decimal(variation or 0)
        dampest = Decimal(humidity) + Decimal(humidity_variation or 0)
        in_range = Decimal(self.ambient_lowest) <= middle - swing and middle + swing <= Decimal(self.ambient_highest)
        return in_range and dampest <= Decimal(self.humidity_highest)

    @transition(state, State.DRAFT, State.APPROVED)
    def approve(self) -> None:
        pass

    @transition(state, State.APPROVED, State.WITHDRAWN)
    def withdraw(self) -> None:
        pass
