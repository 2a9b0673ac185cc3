from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Unpack

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calibration.models.contributions import check_contributions, check_extras, contributions_field, extras_field
from instruments.kinds import ITEM_KINDS
from instruments.kinds.kind import Particulars
from laboratory.models import Revision
from laboratory.models.scope import share_items
from metrology.coverage import CoverageRule
from metrology.measurands import TEMPERATURE, Measurand
from records.fields import ChoicesField, DecimalText, FigureOptions, check_ends
from records.trail import checksum

COVERAGE_RULES = [
    (CoverageRule.AUTO.value, _("As EA-4/02 chooses it")),
    (CoverageRule.K2.value, _("Always k = 2")),
    (CoverageRule.STUDENT.value, _("Always Student's t")),
]

# By which a higher app names the drafts that are being validated.
trial_sources: list[Callable[[], Iterable[int]]] = []
_OF_THE_METHOD = (
    *("method", "item_kinds", "coverage", "ambient_lowest", "ambient_highest", "humidity_highest", "least_readings"),
    *("drift_limit", "reference_difference_limit", "zero_change_limit", "contributions", "extras"),
)


def on_trial() -> list[int]:
    """The drafts by which a job may be calculated, though not submitted."""
    return [pk for source in trial_sources for pk in source()]


def room_celsius_field(label: StrOrPromise, **kwargs: Unpack[FigureOptions]) -> DecimalText:
    return DecimalText(label, least="-40", most="70", unit="°C", **kwargs)


def humidity_field(label: StrOrPromise, **kwargs: Unpack[FigureOptions]) -> DecimalText:
    return DecimalText(label, least="0", most="100", unit="%", **kwargs)


def _limit(label: StrOrPromise, help_text: StrOrPromise) -> DecimalText:
    return DecimalText(label, positive=True, most="20", unit="°C", blank=True, help_text=help_text)


class Procedure(Revision):
    """One revision of a calibration procedure."""

    search_fields = ("code", "title", "title_es")
    MEASURED = ("drift_limit", "extras")

    method = models.TextField(_("method"), max_length=3000, help_text=_("Printed on every certificate."))
    title_es = models.CharField(_("title in Spanish"), max_length=200, blank=True)
    method_es = models.TextField(
        _("method in Spanish"), max_length=3000, blank=True, help_text=_("If blank, the texts above are printed.")
    )
    item_kinds = ChoicesField(
        _("kinds of item"),
        labels={key: kind.label for key, kind in ITEM_KINDS.items()},
        blank=True,
        help_text=_("If none is ticked, platinum resistance and direct-reading thermometers."),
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
    drift_limit = _limit(_("maximum drift during a series"), _("If blank, the whole width of the medium's stability."))
    reference_difference_limit = _limit(
        _("maximum difference between the references"), _("If blank, the expanded uncertainty of that difference.")
    )
    zero_change_limit = _limit(_("maximum change at the zero point"), _("If blank, there is no limit."))
    contributions = contributions_field()
    extras = extras_field()

    class Meta(Revision.Meta):
        verbose_name = _("procedure")
        verbose_name_plural = _("procedures")

    @property
    def measurand(self) -> Measurand:
        """Of its limits and its further contributions."""
        return ITEM_KINDS[self.item_kinds[0]].measurand if self.item_kinds else TEMPERATURE

    def clean(self) -> None:
        super().clean()
        if (self.drift_limit or self.extras) and len(
            {ITEM_KINDS[kind].measurand.symbol for kind in self.item_kinds}
        ) > 1:
            text = gettext("Its limits and contributions have one unit, so it cannot cover temperature and humidity.")
            raise ValidationError({"item_kinds": text})
        check_ends(self.ambient_lowest, self.ambient_highest, "ambient_highest")
        check_contributions(self.contributions)
        check_extras(self.extras)

    def covers(self, kind: str) -> bool:
        """A laboratory's first procedure is for the kinds that have no draft of their own."""
        return kind in self.item_kinds if self.item_kinds else not ITEM_KINDS[kind].procedure

    def serves(self, items: str) -> bool:
        """Whether it covers some of the items that a line of the scope applies to."""
        kinds = [kind for key, kind in ITEM_KINDS.items() if self.covers(key)]
        lines = (line for kind in kinds for line in (*kind.scope_lines, kind.scope_line(Particulars())))
        return any(share_items(line, items) for line in lines)

    def method_checksum(self) -> str:
        """Of all that a validation vouches for. It is stored, so a later field may count only where it is set."""
        return checksum({name: getattr(self, name) for name in _OF_THE_METHOD})

    @property
    def is_on_trial(self) -> bool:
        return self.state == self.State.DRAFT and self.pk in on_trial()

    def allows(self, celsius: str, variation: str, humidity: str, humidity_variation: str) -> bool:
        middle, swing = Decimal(celsius), Decimal(variation or 0)
        dampest = Decimal(humidity) + Decimal(humidity_variation or 0)
        in_range = Decimal(self.ambient_lowest) <= middle - swing and middle + swing <= Decimal(self.ambient_highest)
        return in_range and dampest <= Decimal(self.humidity_highest)
