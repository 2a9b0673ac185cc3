"""A thermocouple's circuit, and the sensors that electrical simulation stands in for."""

from collections.abc import Iterator

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from msgspec.structs import replace

from instruments.kinds.kind import Column, Details, Fact, ItemKind, Particulars, ScopeLine
from laboratory.models.scope import Covered
from metrology.comparison.inputs import Item
from metrology.comparison.results import Result
from metrology.curves import CurveData
from metrology.sensors.platinum import Platinum
from metrology.sensors.thermocouple import LETTERS, Thermocouple
from records.fields import DecimalText


def junction_field(label: StrOrPromise, help_text: StrOrPromise = "") -> DecimalText:
    return DecimalText(
        label, least="-20", most="80", unit="°C", converts="temperature", blank=True, help_text=help_text
    )


def junction_limit_field(label: StrOrPromise) -> DecimalText:
    return DecimalText(label, least="0", most="5", unit="°C", default="0.1", blank=True)


def microvolts_field(label: StrOrPromise, default: str = "", help_text: StrOrPromise = "") -> DecimalText:
    return DecimalText(label, least="0", most="200", unit="µV", default=default, blank=True, help_text=help_text)


CIRCUIT: Details = {
    "junction_celsius": junction_field(_("temperature of the reference junction"), _("0 in ice.")),
    "junction_limit": junction_limit_field(_("uncertainty of the junction's temperature, ±")),
    "parasitic_microvolts": microvolts_field(_("switch and parasitic voltages, ±"), "2"),
    "cable_microvolts": microvolts_field(_("compensating cable, ±"), help_text=_("If blank, none was used.")),
}
JUNCTION_OF_A_SERIES: Details = {
    "junction_celsius": junction_field(_("temperature of the reference junction"), _("If blank, the job's."))
}


def wired(letter: str, job: Particulars, prefix: str = "") -> Thermocouple:
    return replace(Thermocouple(letter), **{name: job.number(prefix + name) for name in CIRCUIT})


def junction_column(item: Item) -> tuple[Column, ...]:
    """Unless it is in ice, each series may have its own temperature."""
    return (
        (Column("junction", _("Reference junction")),) if Particulars(item.details).number("junction_celsius") else ()
    )


def type_text(letter: str) -> str:
    return gettext("Thermocouple of type %(letter)s") % {"letter": letter}


_PLATINUM = ("Pt100", "Pt500", "Pt1000")
OWN_SENSOR = "own"


def input_choices() -> list[tuple[str, StrOrPromise]]:
    own = (OWN_SENSOR, _("Its own, calibrated with it"))
    return [own, *((name, name) for name in _PLATINUM), *((letter, type_text(letter)) for letter in LETTERS)]


INPUT: Details = {
    "input": models.CharField(
        _("sensor"), max_length=10, choices=input_choices, blank=True, help_text=_("The one that it is set for.")
    )
}
_COMPENSATION: Details = {
    "compensation": models.CharField(
        _("junction compensation"), max_length=3, choices=[("on", _("On")), ("off", _("Off"))], blank=True
    )
}


def is_thermocouple(item: Particulars) -> bool:
    return item["input"] in LETTERS


def simulated(item: Particulars, job: Particulars) -> Platinum | Thermocouple:
    if not is_thermocouple(item):
        return Platinum(CurveData("iec60751", {"R0": float(item["input"].removeprefix("Pt"))}))
    if job["compensation"] == "off":
        return Thermocouple(item["input"], parasitic_microvolts=job.number("parasitic_microvolts"))
    return wired(item["input"], job)


def lines_by_input(key: str, labels: tuple[StrOrPromise, StrOrPromise], **best: str) -> dict[str, ScopeLine]:
    """For platinum and for thermocouples, whose CMCs differ."""
    return {
        f"{key}:{name}": ScopeLine(Covered(label), {"input": own, **best})
        for name, own, label in zip(("rtd", "tc"), ("Pt100", "K"), labels, strict=True)
    }


class Simulated(ItemKind):
    """What all share whose sensor is only a signal."""

    job_details = {**_COMPENSATION, **CIRCUIT}
    series_details = JUNCTION_OF_A_SERIES

    def check_item(self, item: Particulars) -> None:
        if item["input"] == OWN_SENSOR:
            raise ValidationError({"input": gettext("This kind has no sensor. Choose the one that it is set for.")})

    def scope_line(self, item: Particulars) -> str:
        return f"{self.key}:{'tc' if is_thermocouple(item) else 'rtd'}"

    def job_fields(self, item: Particulars) -> tuple[str, ...]:
        return tuple(self.job_details) if is_thermocouple(item) else ()

    def set_up_problems(self, item: Particulars, job: Particulars) -> Iterator[tuple[StrOrPromise, str]]:
        if not is_thermocouple(item):
            return
        if not job["compensation"]:
            yield _("Say whether the item's junction compensation was on or off."), "compensation"
        elif job["compensation"] == "on" and not job["junction_celsius"]:
            yield _("Enter the temperature at the item's terminals, or 0 for an ice point."), "junction_celsius"
        elif job["compensation"] == "off" and job.number("junction_celsius"):
            yield _("With compensation off, the junction's temperature plays no part. Clear it."), "junction_celsius"

    def series_fields(self, item: Particulars, job: Particulars) -> tuple[str, ...]:
        return tuple(self.series_details) if job.number("junction_celsius") else ()

    def facts(self, item: Particulars) -> Iterator[Fact]:
        yield _("Set for"), type_text(item["input"]) if is_thermocouple(item) else item["input"]

    def remarks(self, item: Item, result: Result) -> Iterator[str]:
        own = Particulars(item.details)
        yield gettext("It was calibrated by electrical simulation. No sensor was calibrated.")
        if not is_thermocouple(own):
            yield gettext("The resistances are those of IEC 60751 for a %(name)s.") % {"name": own["input"]}
            return
        yield gettext("The emfs are those of the reference function for type %(letter)s (IEC 60584-1).") % {
            "letter": own["input"]
        }
        if own["compensation"] == "off":
            yield gettext("Its junction compensation was off, and was not calibrated.")
        elif junction_column(item):
            yield gettext("Its junction compensation was on. The emfs are for the junction's temperature in the table.")
        else:
            yield gettext("Its junction compensation was on. The emfs are for a junction at 0 °C.")
