"""The price list."""

from decimal import Decimal

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calibration.models.request import MOST_POINTS, check_cents
from instruments.models import ITEMS
from records.access import MANAGERS, STAFF, Role
from records.fields import DecimalText
from records.models import Record


def item_kinds() -> list[tuple[str, StrOrPromise]]:
    return [(kind.value, kind.label) for kind in ITEMS]


def percentage(label: StrOrPromise, help_text: StrOrPromise = "") -> DecimalText:
    return DecimalText(label, least="0", most="100", unit="%", blank=True, help_text=help_text)


class Price(Record):
    """One line of the list. An offer copies what it takes from it, so a later change leaves the offer alone."""

    readers = STAFF
    writers = MANAGERS | {Role.SIGNATORY}
    search_fields = ("kind", "price")

    kind = models.CharField(_("kind of item"), max_length=20, choices=item_kinds)
    points = models.PositiveSmallIntegerField(
        _("points included"), validators=[MinValueValidator(1), MaxValueValidator(MOST_POINTS)]
    )
    price = DecimalText(_("price"), least="0", most="1e7", help_text=_("For one item, before VAT."))
    further_point = DecimalText(
        _("each further point"),
        least="0",
        most="1e5",
        blank=True,
        help_text=_("For an item with more points than any line of its kind includes."),
    )
    vat_percent = percentage(_("VAT"))
    is_void = models.BooleanField(_("no longer offered"), default=False)

    class Meta:
        verbose_name = _("price")
        verbose_name_plural = _("prices")
        ordering = ["kind", "points", "id"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} · {self.points}"

    def for_points(self, count: int) -> Decimal | None:
        further = max(count - self.points, 0)
        if further and not self.further_point:
            return None
        return Decimal(self.price) + further * Decimal(self.further_point or 0)

    def clean(self) -> None:
        check_cents(self, "price", "further_point")
        others = Price.objects.filter(kind=self.kind, points=self.points, is_void=False).exclude(pk=self.pk)
        if not self.is_void and others.exists():
            raise ValidationError({"points": gettext("The list has a line for this kind and number of points.")})
