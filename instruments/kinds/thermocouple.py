"""A thermocouple of a letter type."""

from collections.abc import Iterator

from django.db import models
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from msgspec.structs import replace

from instruments.kinds import circuits
from instruments.kinds.kind import DEVIATION, EXPANDED, REFERENCE, Column, Fact, ItemKind, Particulars, ScopeLine
from instruments.kinds.names import Kind
from laboratory.models.scope import Covered
from metrology.comparison.inputs import Item
from metrology.comparison.results import Result
from metrology.messages import Message
from metrology.sensors import thermocouple
from metrology.sensors.thermocouple import Thermocouple
from metrology.tolerances import Tolerance
from records.fields import DecimalText
from records.localisation import figure, validating

_CLASSES = ("1", "2", "3")
_LARGEST = ("500", "3", "0.01", "0.00002")  # of each coefficient


def _line(label: StrOrPromise, letter: str, within: str = "") -> ScopeLine:
    return ScopeLine(Covered(label, within), {"letter": letter, "inhomogeneity_celsius": "0"})


class LetterThermocouple(ItemKind):
    key = Kind.THERMOCOUPLE
    sensor = Thermocouple
    scope_lines = {
        key.value: _line(_("Thermocouples"), "K"),
        "thermocouple:base": _line(_("Thermocouples of base metals"), "K", key.value),
        "thermocouple:noble": _line(_("Thermocouples of noble metals"), "S", key.value),
    }
    procedure = (
        _("Calibration of thermocouples"),
        _(
            "The thermocouple was held at each point in the medium listed under the standards, and a series of "
            "readings of its emf was taken in a steady state. Their mean is reported, against the temperature that "
            "the standards gave."
        ),
    )

    item_details = {
        "letter": models.CharField(
            _("thermocouple type"), max_length=1, choices=[(x, x) for x in thermocouple.LETTERS], blank=True
        ),
        "letter_class": models.CharField(
            _("declared class of IEC 60584-1"), max_length=1, choices=[(x, x) for x in _CLASSES], blank=True
        ),
    }
    item_fields = ("length_mm",)
    item_needs = ("letter",)

    job_details = {
        **circuits.CIRCUIT,
        "inhomogeneity_celsius": DecimalText(
            _("inhomogeneity, ±"),
            least="0",
            most="20",
            unit="°C",
            blank=True,
            help_text=_("If both are blank, a fifth of the tolerance of class 2 is its standard uncertainty."),
        ),
        "inhomogeneity_percent": DecimalText(
            _("inhomogeneity, ± share of the temperature"),
            least="0",
            most="2",
            unit="%",
            blank=True,
            help_text=_("Of its value in °C. The two add up."),
        ),
    }
    series_details = circuits.JUNCTION_OF_A_SERIES
    classes = {
        "tc1": _("Thermocouple class 1"),
        "tc2": _("Thermocouple class 2"),
        "tc3": _("Thermocouple class 3"),
    }

    figures = ("uncertainties", "drift_celsius")
    coefficients = {name: f"deviation_{name}" for name in thermocouple.DEVIATION}
    calibration_details = {
        f"deviation_{name}": DecimalText(
            format_lazy(_("deviation function, {name}"), name=name),
            least=f"-{most}",
            most=most,
            unit=unit,
            blank=True,
            help_text="" if name != "a0" else "E − Eref = a0 + a1 t + a2 t² + a3 t³",
        )
        for (name, unit), most in zip(thermocouple.DEVIATION_UNITS.items(), _LARGEST, strict=True)
    }
    usual_U = (0.01, 5)
    reference_details = {
        "reference_junction_celsius": circuits.junction_field(_("references' junction"), _("If blank, in ice.")),
        "reference_junction_limit": circuits.junction_limit_field(_("uncertainty of the references' junction, ±")),
        "reference_parasitic_microvolts": circuits.microvolts_field(_("references' parasitic voltages, ±"), "2"),
        "reference_cable_microvolts": circuits.microvolts_field(_("references' compensating cable, ±")),
    }

    def check_item(self, item: Particulars) -> None:
        if item["letter_class"]:
            with validating("letter_class"):
                thermocouple.class_tolerance(item["letter"], item["letter_class"])

    def scope_line(self, item: Particulars) -> str:
        return "thermocouple:noble" if item["letter"] in thermocouple.NOBLE else "thermocouple:base"

    def item(self, item: Particulars, job: Particulars) -> Item:
        own = job.number("inhomogeneity_celsius"), job.number("inhomogeneity_percent") / 100
        is_given = job["inhomogeneity_celsius"] or job["inhomogeneity_percent"]
        sensor = replace(circuits.wired(item["letter"], job), inhomogeneity=own if is_given else None)
        return self._item(item, job, sensor)

    def job_fields(self, item: Particulars) -> tuple[str, ...]:
        return (*super().job_fields(item), "fits", "table_step")

    def set_up_problems(self, item: Particulars, job: Particulars) -> Iterator[tuple[StrOrPromise, str]]:
        if not job["junction_celsius"]:
            yield _("Enter the temperature of the item's reference junction, or 0 for ice."), "junction_celsius"

    def series_fields(self, item: Particulars, job: Particulars) -> tuple[str, ...]:
        return tuple(self.series_details) if job.number("junction_celsius") else ()

    def declared_class(self, item: Particulars) -> str:
        return item["letter_class"] and f"tc{item['letter_class']}"

    def tolerance(self, name: str, item: Particulars) -> tuple[Tolerance, Message]:
        values = {"letter": item["letter"], "name": name.removeprefix("tc")}
        return thermocouple.class_tolerance(**values), thermocouple.class_title(**values)

    def reference(self, instrument: Particulars, calibration: Particulars, job: Particulars) -> Thermocouple:
        deviation = tuple(map(calibration.number, self.coefficients.values()))
        return replace(circuits.wired(instrument["letter"], job, "reference_"), deviation=deviation)

    def facts(self, item: Particulars) -> Iterator[Fact]:
        yield _("Type"), item["letter"]
        if item["letter_class"]:
            yield f"{gettext('Declared class')} †", f"{item['letter_class']} ({thermocouple.CLASSES_TITLE})"

    def columns(self, item: Item) -> tuple[Column, ...]:
        return (
            REFERENCE,
            Column("emf", _("Emf"), "µV"),
            Column("emf_deviation", _("Deviation"), "µV", "", is_signed=True),
            Column("emf_U", "U", "µV", ""),
            *circuits.junction_column(item),
            DEVIATION,
            EXPANDED,
        )

    def legend(self, item: Item, edition: str) -> str:
        return gettext(
            "The emf is for a reference junction at 0 °C. Deviation = emf − that of the reference function for type "
            "%(letter)s (IEC 60584-1), and the same as a temperature."
        ) % {"letter": item.details["letter"]}

    def remarks(self, item: Item, result: Result) -> Iterator[str]:
        own = Particulars(item.details)
        if own.number("junction_celsius"):
            yield gettext("The reference junction's temperature was measured, and its emf added to each reading.")
        else:
            yield gettext("The reference junction was at 0 °C.")
        if own.number("cable_microvolts"):
            yield gettext("The laboratory's compensating cable was used. U includes it.")
        sizes = [
            own.number("inhomogeneity_celsius") and f"{figure(own['inhomogeneity_celsius'])}\u00a0°C",
            own.number("inhomogeneity_percent") and f"{figure(own['inhomogeneity_percent'])}\u00a0%\u00a0×\u00a0|t|",
        ]
        terms = {term.quantity.name for point in result.points for term in point.budget.contributions}
        if "item_inhomogeneity" not in terms:
            yield gettext("U has no term for inhomogeneity, so the results hold only at the immersion depth stated.")
        elif any(sizes):
            size = " + ".join(text for text in sizes if text)
            yield gettext("U includes the wires' inhomogeneity, taken as within ±(%(size)s).") % {"size": size}
        else:
            yield gettext(
                "The wires' inhomogeneity was not measured. U includes it, with a fifth of the tolerance of class 2 "
                "as its standard uncertainty."
            )

    def in_a_round(self, item: Particulars) -> str:
        return gettext(
            "Thermocouple of type %(letter)s. Its indication is the temperature that the reference function of "
            "IEC 60584-1 gives for its emf, with the reference junction at 0 °C."
        ) % {"letter": item["letter"]}
