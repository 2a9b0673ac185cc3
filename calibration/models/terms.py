"""The statement of conformity that is wanted. A request agrees it, and a job applies it."""

from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.functional import lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calibration.models.tolerances import check_tolerance_rows, tolerance_by_range, tolerance_rows_field
from instruments.kinds import ITEM_KINDS
from instruments.kinds.kind import AIR_CHANNEL, ItemKind
from instruments.models.instrument import class_text
from laboratory.models.laboratory import decision_rules
from metrology.comparison.inputs import Conformity
from metrology.conformity import Rule
from metrology.editions import EDITIONS, LATEST
from metrology.measurands import TEMPERATURE, Measurand
from metrology.messages import InputError, Message
from metrology.ranges import Range
from metrology.sensors import CURVE_FORMS
from metrology.tolerances import (
    RESISTOR_CLASSES,
    THERMOMETER_CLASSES,
    Tolerance,
    class_name,
    class_tolerance,
    is_special,
    suits_wiring,
)
from records.fields import ChoicesField, DecimalText, celsius_field, check_ends, clear_fields, require_fields
from records.localisation import sentence, sentences, validating
from records.models import Record

OWN_SPECIFICATION, BY_RANGE, SPECIAL = "custom", "by_range", "special"
PLATINUM_CLASSES = (*THERMOMETER_CLASSES, *RESISTOR_CLASSES, SPECIAL)
RULES = {
    Rule.SIMPLE.value: _("Simple acceptance"),
    Rule.GUARD_BAND.value: _("Binary, with guard band"),
    Rule.FOUR_OUTCOMES.value: _("Non-binary, with guard band"),
    Rule.SUPPLIER.value: _("IEC 60751, as a supplier"),
    Rule.USER.value: _("IEC 60751, as a user"),
}
GUARDED_RULES = (Rule.GUARD_BAND.value, Rule.FOUR_OUTCOMES.value)
decision_rules.update({rule: RULES[rule] for rule in (Rule.SIMPLE.value, *GUARDED_RULES)})


EDITION_CHOICES = [(key, edition.title + " (IPTS-68)" * edition.is_on_ipts68) for key, edition in EDITIONS.items()]


def specifications() -> list[tuple[str, StrOrPromise]]:
    """Customers mix the two families of classes up, so each says which it belongs to."""
    return [
        (OWN_SPECIFICATION, _("The customer's or manufacturer's tolerance")),
        (BY_RANGE, _("A tolerance in per cent, by range or by channel")),
        *((name, gettext("Thermometer class %(name)s") % {"name": name}) for name in THERMOMETER_CLASSES),
        *((name, gettext("Resistor class %(name)s") % {"name": class_text(name)}) for name in RESISTOR_CLASSES),
        (SPECIAL, _("A fraction or multiple of class B")),
        *(pair for kind in ITEM_KINDS.values() for pair in kind.classes.items()),
    ]


def specifications_for(kind: ItemKind) -> tuple[str, ...]:
    return OWN_SPECIFICATION, BY_RANGE, *(PLATINUM_CLASSES if kind.takes_platinum_classes else ()), *kind.classes


def fits_for(kind: ItemKind) -> list[str]:
    return [name for name, form in kind.sensor.curves.items() if form.is_fitted]


def fit_title(name: str) -> str:
    return sentence(CURVE_FORMS[name].title)


def fits_field() -> ChoicesField:
    return ChoicesField(
        _("coefficients for the certificate"),
        labels={name: lazy(fit_title, str)(name) for name, form in CURVE_FORMS.items() if form.is_fitted},
        blank=True,
        help_text=_("Each ITS-90 sub-range takes the points that lie in it."),
    )


class Terms(Record):
    NAMES = (
        "edition",
        "specification",
        "special_class",
        "class_lower",
        "class_upper",
        "specification_name",
        "tolerance_celsius",
        "tolerance_per_degree",
        "tolerance_rows",
        "temperature_tolerance",
        "decision_rule",
        "guard_factor",
        "recalibration_months",
    )

    MEASURED: tuple[str, ...] = ("tolerance_celsius", "tolerance_per_degree", "tolerance_rows")

    item: Any

    edition = models.CharField(_("standard"), max_length=10, choices=EDITION_CHOICES, default=LATEST)
    specification = models.CharField(
        _("specification"),
        max_length=10,
        choices=specifications,
        blank=True,
        help_text=_("If blank, the certificate makes no statement of conformity."),
    )
    special_class = models.CharField(_("special class"), max_length=12, blank=True, help_text=_("Such as 1/3 B."))
    class_lower = celsius_field(_("special range, from"), blank=True)
    class_upper = celsius_field(_("special range, to"), blank=True, help_text=_("If blank, the class's own range."))
    specification_name = models.CharField(_("source of the tolerance"), max_length=200, blank=True)
    tolerance_celsius = DecimalText(
        _("tolerance, ±"), positive=True, most="100", unit="°C", converts="difference", blank=True
    )
    tolerance_per_degree = DecimalText(
        _("proportional term"),
        least="0",
        most="0.1",
        blank=True,
        help_text=_("For a tolerance of the form a + b·|t|, this is b."),
    )
    tolerance_rows = tolerance_rows_field()
    temperature_tolerance = DecimalText(
        _("tolerance of the temperature, ±"), positive=True, most="20", unit="°C", blank=True
    )
    decision_rule = models.CharField(_("decision rule"), max_length=20, choices=RULES, blank=True)
    guard_factor = DecimalText(_("guard band"), positive=True, most="5", unit="× U", default="1", blank=True)
    recalibration_months = models.PositiveSmallIntegerField(
        _("recalibration interval, in months"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(240)],
        help_text=_("Only if the customer wants a date on the certificate and the label."),
    )

    class Meta:
        abstract = True

    @property
    def measurand(self) -> Measurand:
        """Of its points."""
        return self.item.measurand if self.serializable_value("item") else TEMPERATURE

    @property
    def tolerance_class(self) -> str:
        """Of those for platinum."""
        is_one = self.specification in PLATINUM_CLASSES
        return self.special_class if self.specification == SPECIAL else self.specification if is_one else ""

    def own_class(self) -> tuple[Tolerance, Message] | None:
        """Of those of the item's kind, with the words that name it."""
        kind = self.item.item_kind
        is_one = self.specification in kind.classes and not self.item.missing
        return kind.tolerance(self.specification, self.item.particulars) if is_one else None

    def tolerance(self, channel: str = "") -> Tolerance | None:
        if channel == AIR_CHANNEL and self.item.item_kind.own_channels:
            return Tolerance(Decimal(self.temperature_tolerance)) if self.temperature_tolerance else None
        if self.specification == OWN_SPECIFICATION:
            return Tolerance(Decimal(self.tolerance_celsius), Decimal(self.tolerance_per_degree or 0))
        if self.specification == BY_RANGE:
            return tolerance_by_range(self.tolerance_rows, self.item, channel)
        if own := self.own_class():
            return own[0]
        validity = Range(Decimal(self.class_lower), Decimal(self.class_upper)) if self.class_lower else None
        name = self.tolerance_class
        return class_tolerance(name, self.item.sensing_element, self.edition, validity) if name else None

    def wiring_problem(self) -> str:
        if self.tolerance_class and not suits_wiring(self.tolerance_class, self.item.wires):
            return gettext("A class better than B needs three or four wires, and this thermometer has two.")
        return ""

    def conformity(self, channel: str = "") -> Conformity | None:
        tolerance = self.tolerance(channel)
        return Conformity(tolerance, Rule(self.decision_rule), Decimal(self.guard_factor)) if tolerance else None

    def terms(self) -> dict[str, object]:
        return {name: getattr(self, name) for name in self.NAMES}

    def misfit(self) -> str:
        """Why the specification is not for this item, whose record may have changed since it was chosen."""
        if self.specification and self.specification not in specifications_for(self.item.item_kind):
            return gettext("This specification is not for an item of this kind.")
        try:
            self.own_class()
            check_tolerance_rows(self.tolerance_rows, self.item)
        except InputError as error:
            return " ".join(sentences(error.messages))
        except ValidationError as error:
            return " ".join(error.messages)
        return ""

    def _clean_fits(self, chosen: list[str]) -> list[str]:
        own = fits_for(self.item.item_kind)
        if own and (others := [name for name in chosen if name not in own]):
            text = gettext("“%(name)s” is not for an item of this kind.") % {"name": fit_title(others[0])}
            raise ValidationError({"fits": text})
        return chosen if own else []

    @property
    def _wants_its_temperature(self) -> bool:
        return True

    def _clean_specification(self) -> None:
        asked = {OWN_SPECIFICATION: ("tolerance_celsius",), BY_RANGE: ("tolerance_rows",)}.get(self.specification, ())
        if asked:
            require_fields(self, "specification_name", *asked, "decision_rule")
        else:
            clear_fields(self, "specification_name")
        if asked and self.item.item_kind.own_channels and self._wants_its_temperature:
            require_fields(self, "temperature_tolerance")
        else:
            clear_fields(self, "temperature_tolerance")
        if self.specification != OWN_SPECIFICATION:
            clear_fields(self, "tolerance_celsius", "tolerance_per_degree")
        if self.specification != BY_RANGE:
            clear_fields(self, "tolerance_rows")
        if misfit := self.misfit():
            raise ValidationError({"tolerance_rows" if self.tolerance_rows else "specification": misfit})
        if self.specification:
            require_fields(self, "decision_rule")
        else:
            clear_fields(self, "decision_rule")
        if self.decision_rule not in GUARDED_RULES or not self.guard_factor:
            clear_fields(self, "guard_factor")
        self._clean_class()

    def _clean_class(self) -> None:
        if self.specification == SPECIAL:
            require_fields(self, "special_class", "class_lower", "class_upper")
            with validating("special_class"):
                self.special_class = class_name(self.special_class)
            if not is_special(self.special_class):
                self.specification = self.special_class
        if self.specification != SPECIAL:
            clear_fields(self, "special_class")
        if not self.tolerance_class:
            clear_fields(self, "class_lower", "class_upper")
        elif self.class_lower or self.class_upper:
            require_fields(self, "class_lower", "class_upper")
            check_ends(self.class_lower, self.class_upper, "class_upper")
        with validating("specification"):
            self.tolerance()
        if problem := self.wiring_problem():
            raise ValidationError({"specification": problem})
