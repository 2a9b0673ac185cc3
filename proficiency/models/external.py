from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.models.supplier import NamesSupplier
from laboratory.models import FixedPointName, ScopeEntry, check_not_future
from laboratory.models.scope import scope_item_choices
from metrology.measurands import Measurand
from metrology.proficiency.results import Measured, Score, point_name
from metrology.proficiency.scoring import Assigned, score
from proficiency.models.figures import figure_columns
from records.access import MANAGERS, STAFF, Role
from records.fields import DecimalText, RowsField, celsius_field, check_ends, require_fields
from records.models import Record


class ExternalRound(NamesSupplier, Record):
    """Another provider's round in which we take part, or plan to (ISO/IEC 17025, 7.7.2)."""

    readers = STAFF
    writers = MANAGERS | {Role.SIGNATORY}
    search_fields = ("provider", "title")
    WHO = "provider"
    MEASURED = ("lower_celsius", "upper_celsius", "results")

    provider = models.CharField(_("provider"), max_length=200)
    title = models.CharField(_("title"), max_length=200)
    provider_assessment = models.TextField(
        _("evidence of the provider's competence"),
        max_length=2000,
        blank=True,
        help_text=_("Its accreditation, for one."),
    )
    item_kind = models.CharField(
        _("applies to"), max_length=20, choices=scope_item_choices, default=ScopeEntry.Items.ANY
    )
    lower_celsius = celsius_field(_("from"))
    upper_celsius = celsius_field(_("to"))
    day = models.DateField(_("date of our measurement"), help_text=_("The planned one, until there are results."))
    results = RowsField(
        _("results"),
        columns={
            **{name: column for name, column in figure_columns().items() if name != "k"},
            "assigned": DecimalText(_("assigned value"), least="-10000", most="10000", unit="°C"),
            "assigned_U": DecimalText(_("U of the assigned value"), least="0", most="10000", unit="°C"),
            "fixed_point": models.CharField(_("fixed point"), max_length=5, choices=FixedPointName, blank=True),
        },
    )
    review = models.TextField(
        _("review"), max_length=4000, blank=True, help_text=_("What we conclude from the results, and what we will do.")
    )
    is_void = models.BooleanField(_("entered by mistake"), default=False)

    class Meta:
        verbose_name = _("round of another provider")
        verbose_name_plural = _("rounds of other providers")
        ordering = ["-day", "-id"]

    @property
    def measurand(self) -> Measurand:
        return ScopeEntry(item_kind=self.item_kind).measurand

    def __str__(self) -> str:
        return self.title

    def clean(self) -> None:
        check_ends(self.lower_celsius, self.upper_celsius, "upper_celsius")
        if self.results:
            check_not_future(self.day, "day")
            require_fields(self, *["provider_assessment"] * (not self.known_supplier))
        if any(
            not Decimal(self.lower_celsius) <= Decimal(row["nominal"]) <= Decimal(self.upper_celsius)
            for row in self.results
        ):
            raise ValidationError({"results": gettext("A point lies outside the range given above.")})

    def needs_reason(self) -> bool:
        return bool(self.results)

    @property
    def scores(self) -> list[Score]:
        return [
            score(
                Measured("", point_name(row["nominal"]), Decimal(row["value"]), Decimal(row["U"])),
                Assigned(float(row["assigned"]), float(row["assigned_U"]), float(row["assigned_U"]) / 2),
            )
            for row in self.results
        ]
