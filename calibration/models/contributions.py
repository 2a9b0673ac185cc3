"""The sources of uncertainty that a procedure can shape, and further ones that it or a job can add."""

from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from metrology import enclosures, sensors, sources
from metrology.comparison.inputs import LEFT_OUT, Extra
from metrology.comparison.model import CORRECTION
from metrology.quantities import DISTRIBUTION_NAMES, HALF_WIDTH_DIVISORS, Distribution, Spread
from metrology.ranges import Range
from records.fields import DecimalText, RowsField, celsius_field
from records.model_fields import ModelField

SOURCES = {
    "fixed_point": _("Fixed point"),
    "fixed_point_drift": _("Fixed point's drift"),
    "bath_uniformity": _("Medium's uniformity"),
    "bath_stability": _("Medium's stability"),
    "reference_calibration": _("References' calibration"),
    "reference_drift": _("References' drift"),
    "reference_self_heating": _("References' self-heating"),
    "reference_repeatability": _("References' repeatability"),
    "reference_resolution": _("Reference's resolution"),
    "reference_agreement": _("Difference between the references"),
    "readout": _("Readout's calibration"),
    "readout_resolution": _("Readout's resolution"),
    "readout_drift": _("Readout's drift"),
    "resistor_calibration": _("Resistor's calibration"),
    "resistor_drift": _("Resistor's drift"),
    "item_resolution": _("Item's resolution"),
    "item_repeatability": _("Item's repeatability"),
    "item_stability": _("Item's stability"),
    "item_self_heating": _("Item's self-heating"),
    "item_hysteresis": _("Item's hysteresis"),
    "item_leads": _("Item's lead resistance"),
}
# With those that only some sensors and sources have.
EVERY_SOURCE = SOURCES | {
    name: _(label.text) for name, label in (sources.TERM_NAMES | enclosures.TERM_NAMES | sensors.TERM_NAMES).items()
}
# With one that no procedure can shape or leave out.
SOURCE_NAMES = EVERY_SOURCE | {CORRECTION: _("Correction for a standard's error")}
# Certificates and readings give these a normal distribution of their own.
_NORMAL = {
    "fixed_point",
    "reference_calibration",
    "resistor_calibration",
    "reference_repeatability",
    "item_repeatability",
    "item_zero_current",
    "item_water_point",
}

USUAL = "usual"
_DISTRIBUTIONS = [(kind.value, _(name.text)) for kind, name in DISTRIBUTION_NAMES.items()]


def every_source() -> list[dict[str, str]]:
    return [{"source": source, "treatment": USUAL} for source in SOURCES]


def contributions_field() -> RowsField:
    treatments = [(USUAL, _("As usual")), (LEFT_OUT, _("Left out")), *_DISTRIBUTIONS]
    return RowsField(
        _("contributions"),
        default=every_source,
        columns={
            "source": models.CharField(_("source"), max_length=40, choices=EVERY_SOURCE),
            "treatment": models.CharField(_("distribution"), max_length=20, choices=treatments, default=USUAL),
        },
        help_text=_(
            "Limits are usually rectangular; taken as normal, they are two standard deviations. The difference "
            "between the references usually counts only when it is beyond its limit."
        ),
    )


def extras_field(**more_columns: ModelField) -> RowsField:
    return RowsField(
        _("further contributions"),
        columns={
            "name": models.CharField(_("source"), max_length=60),
            "size": DecimalText(_("U, or ± limit"), positive=True, most="20", unit="°C"),
            "distribution": models.CharField(
                _("distribution"), max_length=20, choices=_DISTRIBUTIONS, default=Distribution.RECTANGULAR.value
            ),
            "k": DecimalText(_("coverage factor"), least="1", most="15", default="2"),
            "dof": DecimalText(_("degrees of freedom"), least="1", most="999", blank=True),
            "lower": celsius_field(_("from"), blank=True),
            "upper": celsius_field(_("to"), blank=True),
            **more_columns,
        },
        help_text=_("k counts only for a normal distribution. Without a range, a contribution applies at every point."),
    )


def check_contributions(rows: list[dict[str, str]]) -> None:
    sources = [row["source"] for row in rows]
    for number, row in enumerate(rows, 1):
        if sources.index(row["source"]) + 1 < number:
            raise ValidationError(
                {"contributions": gettext("Row %(row)s repeats an earlier source.") % {"row": number}}
            )
        if row["source"] in _NORMAL and row["treatment"] not in (USUAL, LEFT_OUT, Distribution.NORMAL):
            text = gettext("“%(source)s” has no limits, so its distribution is always normal.")
            raise ValidationError({"contributions": text % {"source": EVERY_SOURCE[row["source"]]}})


def check_extras(rows: list[dict[str, str]]) -> None:
    names = [row["name"].casefold() for row in rows]
    for number, row in enumerate(rows, 1):
        if names.index(row["name"].casefold()) + 1 < number:
            raise ValidationError({"extras": gettext("Row %(row)s repeats an earlier source.") % {"row": number}})
        if row["lower"] and row["upper"] and Decimal(row["lower"]) > Decimal(row["upper"]):
            raise ValidationError({"extras": gettext("Row %(row)s ends below its start.") % {"row": number}})


def extra(row: dict[str, str]) -> Extra:
    kind = Distribution(row["distribution"])
    divisor = HALF_WIDTH_DIVISORS.get(kind, float(row["k"]))
    spread = Spread(kind, float(row["size"]), divisor, float(row["dof"]) if row["dof"] else None)
    return Extra(row["name"], spread, Range(Decimal(row["lower"] or "-273.15"), Decimal(row["upper"] or "2000")))
