from decimal import Decimal
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from metrology.fixed_points import FIXED_POINTS
from metrology.scope import Capability
from records.access import MANAGERS, STAFF
from records.fields import DecimalText, celsius_field, check_ends, check_period, require_fields
from records.localisation import figure
from records.models import Record


class FixedPointName(models.TextChoices):
    WATER = "TPW", _("Triple point of water")
    ICE = "ice", _("Ice point")
    ARGON = "Ar", _("Triple point of argon")
    MERCURY = "Hg", _("Triple point of mercury")
    GALLIUM = "Ga", _("Melting point of gallium")
    INDIUM = "In", _("Freezing point of indium")
    TIN = "Sn", _("Freezing point of tin")
    ZINC = "Zn", _("Freezing point of zinc")
    ALUMINIUM = "Al", _("Freezing point of aluminium")
    SILVER = "Ag", _("Freezing point of silver")


class Covered(NamedTuple):
    """What a line of the scope can apply to."""

    label: StrOrPromise
    within: str = ""  # the wider line that covers these too


ANY_ITEMS = "any"
# The kinds of item add theirs.
scope_items = {ANY_ITEMS: Covered(_("Platinum and direct-reading thermometers"))}


def scope_item_choices() -> list[tuple[str, StrOrPromise]]:
    return [(key, one.label) for key, one in scope_items.items()]


def covering(items: str) -> list[str]:
    """The lines that hold for those items."""
    return [items, *filter(None, [scope_items[items].within])] if items in scope_items else []


def share_items(one: str, other: str) -> bool:
    return one in covering(other) or other in covering(one)


class ScopeEntry(Record):
    """One line of the accredited scope: a range or a fixed point, with its CMC."""

    readers = STAFF
    writers = MANAGERS
    search_fields = ("lower_celsius", "upper_celsius", "fixed_point", "cmc")

    class Items(models.TextChoices):
        ANY = ANY_ITEMS, _("Platinum and direct-reading thermometers")
        PRT = "prt", _("Platinum resistance thermometers")
        DIRECT_READING = "direct_reading", _("Direct-reading thermometers")

    class Site(models.TextChoices):
        LABORATORY = "laboratory", _("Only in the laboratory")
        CUSTOMER = "customer", _("Only on the customer's site")

    item_kind = models.CharField(_("applies to"), max_length=20, choices=scope_item_choices, default=Items.ANY)
    fixed_point = models.CharField(
        _("fixed point"), max_length=5, choices=FixedPointName, blank=True, help_text=_("Leave blank for a range.")
    )
    lower_celsius = celsius_field(_("from"), blank=True)
    upper_celsius = celsius_field(_("to"), blank=True)
    cmc = DecimalText(_("CMC (k = 2)"), positive=True, most="50", unit="°C")
    cmc_per_degree = DecimalText(
        _("plus, per degree"),
        least="0",
        most="0.1",
        blank=True,
        help_text=_("For a CMC of the form a + b·|t|, this is b."),
    )
    site = models.CharField(
        _("site"),
        max_length=10,
        choices=Site,
        blank=True,
        help_text=_("If blank, it holds at both. A job that names a place is on the customer's site."),
    )
    valid_from = models.DateField(_("valid from"), null=True, blank=True)
    valid_until = models.DateField(
        _("valid until"), null=True, blank=True, help_text=_("Set this when the line leaves the scope.")
    )

    class Meta:
        verbose_name = _("line of the scope")
        verbose_name_plural = _("accredited scope")
        ordering = ["id"]

    def __str__(self) -> str:
        if self.fixed_point:
            return str(self.get_fixed_point_display())
        return gettext("%(lower)s °C to %(upper)s °C") % {
            "lower": figure(self.lower_celsius),
            "upper": figure(self.upper_celsius),
        }

    def clean(self) -> None:
        if self.fixed_point:
            self.lower_celsius = self.upper_celsius = str(FIXED_POINTS[self.fixed_point])
        require_fields(self, "lower_celsius", "upper_celsius")
        check_ends(self.lower_celsius, self.upper_celsius, "upper_celsius")
        check_period(self.valid_from, self.valid_until, "valid_until")
        for other in ScopeEntry.objects.filter(fixed_point=self.fixed_point).exclude(pk=self.pk):
            if self._shares_items_and_days(other) and self.capability().clashes_with(other.capability()):
                raise ValidationError(
                    gettext("This overlaps the line “%(line)s”. Split the ranges, or end that line first.")
                    % {"line": other}
                )

    def _shares_items_and_days(self, other: "ScopeEntry") -> bool:
        def ends_before(first: ScopeEntry, second: ScopeEntry) -> bool:
            return bool(first.valid_until and second.valid_from and first.valid_until < second.valid_from)

        same_items = share_items(self.item_kind, other.item_kind) and len({self.site, other.site} - {""}) < 2
        return same_items and not ends_before(self, other) and not ends_before(other, self)

    def holds_at(self, is_on_site: bool) -> bool:
        return self.site != (self.Site.LABORATORY if is_on_site else self.Site.CUSTOMER)

    def capability(self) -> Capability:
        return Capability(
            Decimal(self.lower_celsius),
            Decimal(self.upper_celsius),
            Decimal(self.cmc),
            Decimal(self.cmc_per_degree or 0),
            self.fixed_point,
        )

    def needs_reason(self) -> bool:
        return True
