"""What all that are calibrated in moist air share: the job's conditions, and what the certificate says of them."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import ClassVar

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from instruments.kinds.kind import (
    AIR_CHANNEL,
    HUMIDITY_CHANNEL,
    Column,
    Details,
    Fact,
    ItemKind,
    Particulars,
)
from instruments.kinds.names import Kind
from metrology.comparison.inputs import Item, Moisture, Reference, Unit
from metrology.comparison.results import Result
from metrology.coverage import CoverageRule
from metrology.humidity import Phase
from metrology.moist_air import IS_ICE, SATURATOR_HPA
from metrology.sensors import AnySensor
from records.fields import DecimalText, FiguresText
from records.localisation import figure

PHASES = {Phase.WATER.value: _("Water"), Phase.ICE.value: _("Ice")}
AIR = Column("air", _("Air temperature"), "°C")
REFERENCE_HUMIDITY = Column("reference_celsius", _("Reference humidity"))
CONDENSATE, AIR_SETTING = "condensate", "air_setting"
_INSIDE = {"whole": _("The whole instrument"), "probe": _("Only its probe")}


def air_field(label: StrOrPromise, default: str = "") -> DecimalText:
    return DecimalText(label, least="-70", most="99", unit="°C", default=default, blank=True)


OF_THE_AIR: Details = {
    "air_celsius": air_field(_("nominal temperature of the air"), "23"),
    "air_hPa": DecimalText(_("absolute pressure"), least="500", most="1200", unit="hPa", default="1013.25", blank=True),
    "below_zero": models.CharField(
        _("below 0 °C the result is over"),
        max_length=5,
        choices=PHASES,
        blank=True,
        help_text=_("As the item shows it. A frost point is over ice, and a dew point over water."),
    ),
    "pressure_limit": DecimalText(
        _("pressure between the item and the reference, ±"), least="0", most="5000", unit="Pa", blank=True
    ),
}
IN_OUR_CHAMBER: Details = {
    "inside": models.CharField(_("inside the chamber"), max_length=10, choices=_INSIDE, blank=True),
    "settling_minutes": DecimalText(
        _("settling time at each point"), positive=True, most="3000", unit="min", blank=True
    ),
    "air_speed": DecimalText(_("air speed"), least="0", most="30", unit="m/s", blank=True),
}
FURTHER: Details = {
    "further_celsius": FiguresText(
        _("further temperatures to calibrate"),
        each=air_field(""),
        help_text=_("Such as 15; 35. The temperature is always calibrated at that of the air."),
    )
}
_OF_A_SERIES: Details = {
    CONDENSATE: models.CharField(
        _("the humidity reference was over"),
        max_length=5,
        choices=PHASES,
        blank=True,
        help_text=_("Needed below 0 °C: what its mirror or saturator held, or what its reading refers to."),
    ),
    SATURATOR_HPA: DecimalText(_("saturator's absolute pressure"), least="500", most="21000", unit="hPa", blank=True),
}


class InMoistAir(ItemKind):
    coverage = CoverageRule.K2  # its limits are too rough to be trusted for a smaller factor
    job_details: ClassVar[Details] = {**OF_THE_AIR, **IN_OUR_CHAMBER}
    series_details: ClassVar[Details] = _OF_A_SERIES

    def job_fields(self, item: Particulars) -> tuple[str, ...]:
        return tuple(self.job_details)

    def job_needs(self, item: Particulars) -> tuple[str, ...]:
        return tuple(name for name in ("inside", "settling_minutes") if name in self.job_details)

    def set_up_problems(self, item: Particulars, job: Particulars) -> Iterator[tuple[StrOrPromise, str]]:
        if job.number("air_celsius") < 0 and not job["below_zero"]:
            yield _("The air is below 0 °C. Say whether the humidity is over ice or over water."), "below_zero"

    def series_fields(self, item: Particulars, job: Particulars) -> tuple[str, ...]:
        is_generated = job["humidity_reference_kind"] == Kind.GENERATOR
        return tuple(name for name in self.series_details if is_generated or name != SATURATOR_HPA)

    def conditions(self, item: Particulars, series: Particulars) -> dict[str, float]:
        found = {SATURATOR_HPA: series.number(SATURATOR_HPA)} if series[SATURATOR_HPA] else {}
        return found | ({IS_ICE: float(series[CONDENSATE] == Phase.ICE)} if series[CONDENSATE] else {})

    def moisture(self, reference: Reference, job: Particulars) -> Moisture:
        return Moisture(
            reference,
            Phase(job["below_zero"]) if job["below_zero"] else None,
            float(100 * Decimal(job["air_hPa"])),
            job.number("pressure_limit"),
        )

    def further_temperatures(self, job: Particulars) -> list[Decimal]:
        return [Decimal(text) for text in job["further_celsius"].split(";") if text]

    def conditions_of_the_air(self, item: Particulars) -> Iterator[Fact]:
        if item["inside"]:
            yield _("Inside the chamber"), str(_INSIDE[item["inside"]])
        for name, label, unit in (
            ("settling_minutes", _("Settling time"), "min"),
            ("air_speed", _("Air speed"), "m/s"),
            ("air_hPa", _("Pressure"), "hPa"),
        ):
            if item[name]:
                yield label, f"{figure(item[name])}\u00a0{unit}"

    def over_what(self, item: Item, result: Result) -> str:
        is_cold = any(
            point.reported.own.get(AIR.key, 0) <= 0 for point in result.points if AIR.key in point.reported.own
        )
        if is_cold and item.details.get("below_zero") == Phase.ICE:
            return gettext("The relative humidity is over ice in air below 0 °C, and otherwise over water.")
        return gettext("The relative humidity is over water.")

    def remarks(self, item: Item, result: Result) -> Iterator[str]:
        yield self.over_what(item, result)
        yield gettext("Vapour pressures and enhancement factors are by Hardy's formulas for ITS-90 (1998).")


class WithTemperature(InMoistAir):
    """It shows the air's temperature too, as a second channel."""

    own_channels = (HUMIDITY_CHANNEL, AIR_CHANNEL)
    channel_fields: ClassVar[tuple[str, ...] | None] = None
    resolution_details: ClassVar[Details] = {
        "temperature_resolution": DecimalText(
            _("resolution of the temperature"), positive=True, most="5", unit="°C", blank=True
        )
    }
    item_needs: ClassVar[tuple[str, ...]] = ("resolution", *resolution_details)

    @property
    def temperature_line(self) -> str:
        return f"{self.key.value}:T"

    def scope_line(self, item: Particulars) -> str:
        return self.temperature_line if item["name"] == AIR_CHANNEL else self.key.value

    def of_the_temperature(self, item: Particulars, job: Particulars, own: AnySensor) -> Item:
        found = self._item(item, job, own, resolution=own.digit)
        return replace(found, unit=Unit.CELSIUS, details=found.details | {"name": AIR_CHANNEL})

    def resolutions(self, item: Particulars) -> Fact:
        own = f"{figure(item['resolution'])}\u00a0%rh; {figure(item['temperature_resolution'])}\u00a0°C"
        return _("Resolution"), own
