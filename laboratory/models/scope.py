from decimal import Decimal
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from metrology.fixed_points import FIXED_POINTS
from metrology.measurands import TEMPERATURE, Measurand
from metrology.ranges import Range
from metrology.scope import Capability
from records.access import MANAGERS, STAFF
from records.fields import DecimalText, celsius_field, check_ends, check_period, clear_fields, require_fields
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
    measurand: Measurand = TEMPERATURE


ANY_ITEMS = "any"
# The kinds of item add theirs.
scope_items = {ANY_ITEMS: Covered(_("Platinum and direct-reading thermometers"))}


def scope_item_choices() -> list[tuple[str, StrOrPromise]]:
    return [(key, one.label) for key, one in scope_items.items()]


def lines_of(*measurands: Measurand) -> list[str]:
    return [key for key, one in scope_items.items() if one.measurand in measurands]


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
    MEASURED = ("lower_celsius", "upper_celsius", "cmc", "cmc_per_degree")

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
        _("proportional term"),
        least="0",
        most="0.1",
        blank=True,
        help_text=_("For a CMC of the form a + b·|t|, this is b."),
    )
    air_lower = celsius_field(_("lowest air temperature"), blank=True)
    air_upper = celsius_field(
        _("highest air temperature"), blank=True, help_text=_("If blank, at any temperature of the air.")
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
        text = gettext("%(lower)s °C to %(upper)s °C")
        own = self.measurand.worded(text) % {"lower": figure(self.lower_celsius), "upper": figure(self.upper_celsius)}
        air = text % {"lower": figure(self.air_lower), "upper": figure(self.air_upper)}
        return f"{own} ({air})" if self.air_lower else own

    @property
    def full_name(self) -> str:
        return f"{self.get_item_kind_display()} · {self}"

    @property
    def measurand(self) -> Measurand:
        return scope_items.get(self.item_kind, scope_items[ANY_ITEMS]).measurand

    def _clean_air(self) -> None:
        if not self.measurand.is_of_moist_air:
            return clear_fields(self, "air_lower", "air_upper")
        clear_fields(self, "fixed_point")
        if self.air_lower or self.air_upper:
            require_fields(self, "air_lower", "air_upper")
        check_ends(self.air_lower, self.air_upper, "air_upper")
        lowest, highest = self.measurand.limits
        for name in ("lower_celsius", "upper_celsius"):
            if not lowest <= Decimal(getattr(self, name) or 0) <= highest:
                values = {"least": figure(lowest), "most": f"{highest} {self.measurand.symbol}"}
                raise ValidationError({name: gettext("Enter a number from %(least)s to %(most)s.") % values})

    def clean(self) -> None:
        self._clean_air()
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
        airs = self.capability().air, other.capability().air
        same_items &= not (airs[0] and airs[1]) or airs[0].clashes_with(airs[1])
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
            Range(Decimal(self.air_lower), Decimal(self.air_upper)) if self.air_lower else None,
        )

    def needs_reason(self) -> bool:
        return True
