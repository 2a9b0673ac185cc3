"""A chamber that controls humidity too. Its points are humidities, each at a temperature."""

from collections.abc import Iterator
from itertools import chain
from typing import ClassVar

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from instruments.kinds.chamber import SIDES, ClimaticChamber
from instruments.kinds.kind import (
    AIR_CHANNEL,
    CORRECTION,
    EXPANDED,
    INDICATION,
    Column,
    Details,
    Fact,
    Particulars,
    ScopeLine,
)
from instruments.kinds.moist_air import (
    AIR,
    AIR_SETTING,
    FURTHER,
    OF_THE_AIR,
    REFERENCE_HUMIDITY,
    InMoistAir,
    WithTemperature,
    air_field,
)
from instruments.kinds.names import Kind
from laboratory.models.scope import Covered
from metrology.comparison.inputs import Item
from metrology.comparison.results import Result
from metrology.measurands import HUMIDITY
from metrology.sensors.controller import ChamberController
from metrology.sensors.hygrometers import HumidityController

_DRY = ClimaticChamber()


class HumidChamber(WithTemperature, ClimaticChamber):
    key = Kind.CLIMATIC_CHAMBER
    sensor = HumidityController
    temperature_line = Kind.CHAMBER.value
    scope_lines = {key.value: ScopeLine(Covered(_("Climatic chambers, in relative humidity"), measurand=HUMIDITY), {})}
    procedure = (
        _("Calibration of climatic chambers"),
        _(
            "The chamber was set to each point. In a steady state, the temperature of its air was logged at the "
            "positions stated and its humidity at the reference position, with the standards listed. "
            "The result is the mean at the reference position."
        ),
    )
    item_details = {**WithTemperature.resolution_details, **SIDES}
    job_details: ClassVar[Details] = {**OF_THE_AIR, **FURTHER, **ClimaticChamber.job_details}
    series_details: ClassVar[Details] = {
        **InMoistAir.series_details,
        AIR_SETTING: air_field(_("set temperature, if not the job's")),
    }

    def item(self, item: Particulars, job: Particulars) -> Item:
        if item["name"] == AIR_CHANNEL:
            return self.of_the_temperature(item, job, ChamberController(item.number("temperature_resolution")))
        resolution = item.number("resolution")
        return self._item(item, job, HumidityController(resolution), resolution=resolution)

    def set_up_problems(self, item: Particulars, job: Particulars) -> Iterator[tuple[StrOrPromise, str]]:
        return chain(super().set_up_problems(item, job), _DRY.set_up_problems(item, job))

    def facts(self, item: Particulars) -> Iterator[Fact]:
        _resolution, *others = _DRY.facts(item)
        return iter([self.resolutions(item), *others, *self.conditions_of_the_air(item)])

    def columns(self, item: Item) -> tuple[Column, ...]:
        return (
            _DRY.columns(item)
            if item.channel == AIR_CHANNEL
            else (REFERENCE_HUMIDITY, INDICATION, AIR, CORRECTION, EXPANDED)
        )

    def legend(self, item: Item, edition: str) -> str:
        if item.channel == AIR_CHANNEL:
            return _DRY.legend(item, edition)
        return gettext(
            "Correction = mean humidity at the reference position − indication. "
            "U includes the inhomogeneity and the instability."
        )

    def remarks(self, item: Item, result: Result) -> Iterator[str]:
        return chain(_DRY.remarks(item, result), super().remarks(item, result))
