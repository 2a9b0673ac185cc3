"""Hygrometers, thermo-hygrometers, dew-point meters and humidity transmitters; and the generator, as a reference."""

from collections.abc import Iterator
from typing import ClassVar

from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.kinds.blocks import FALLING, RISING
from instruments.kinds.direct_reading import DirectReading
from instruments.kinds.kind import (
    AIR_CHANNEL,
    CORRECTION,
    EXPANDED,
    INDICATION,
    Column,
    Details,
    Fact,
    ItemKind,
    Particulars,
    ScopeLine,
)
from instruments.kinds.moist_air import AIR, FURTHER, REFERENCE_HUMIDITY, InMoistAir, WithTemperature
from instruments.kinds.names import Kind
from instruments.kinds.transmitter import OUTPUT, TemperatureTransmitter
from laboratory.models.scope import Covered
from metrology.comparison.inputs import Item, Unit
from metrology.comparison.results import Result
from metrology.humidity import Phase
from metrology.measurands import DEW_POINT, HUMIDITY
from metrology.sensors import AnySensor, hygrometers
from metrology.sensors.transmitter import OUTPUTS
from records.fields import DecimalText
from records.localisation import figure

_METHOD = _(
    "The item was placed in a chamber with the standards listed, and taken through the points in rising order, "
    "and then back down wherever the results show both ways. At each point a series of readings was taken in a "
    "steady state. Their mean is reported."
)
_OF_HYGROMETERS = ScopeLine(Covered(_("Hygrometers, in relative humidity"), measurand=HUMIDITY), {})


class _Displaying(InMoistAir):
    sensor: ClassVar[type[hygrometers.Hygrometer | hygrometers.DewPointMeter]]
    reference_column = REFERENCE_HUMIDITY
    item_fields = ("resolution",)
    item_needs: ClassVar[tuple[str, ...]] = ("resolution",)
    channel_fields: ClassVar[tuple[str, ...] | None] = ("resolution",)
    table = "table_readings"

    def item(self, item: Particulars, job: Particulars) -> Item:
        resolution = item.number("resolution")
        return self._item(item, Particulars(job | {"item_unit": ""}), self.sensor(resolution), resolution=resolution)

    def reference(self, instrument: Particulars, calibration: Particulars, job: Particulars) -> AnySensor:
        return self.sensor(instrument.number("resolution"))

    def facts(self, item: Particulars) -> Iterator[Fact]:
        yield _("Resolution"), f"{figure(item['resolution'])}\u00a0{self.measurand.symbol}"
        yield from self.conditions_of_the_air(item)

    def columns(self, item: Item) -> tuple[Column, ...]:
        return self.reference_column, INDICATION, AIR, RISING, FALLING, CORRECTION, EXPANDED

    def legend(self, item: Item, edition: str) -> str:
        return gettext(
            "Correction = reference value − indication. Where a point was also measured on the way down, "
            "the result is the mean of the two, and U includes half of their difference."
        )


class RelativeHygrometer(_Displaying):
    key = Kind.HYGROMETER
    sensor = hygrometers.Hygrometer
    scope_lines = {key.value: _OF_HYGROMETERS}
    procedure = _("Calibration of hygrometers"), _METHOD
    figures = DirectReading.figures
    usual_U = (0.1, 6)


class ThermoHygrometer(WithTemperature, _Displaying):
    key = Kind.THERMO_HYGROMETER
    sensor = hygrometers.Hygrometer
    temperature_line = "air_thermometer"
    scope_lines = {temperature_line: ScopeLine(Covered(_("Thermo-hygrometers, in temperature")), {})}
    procedure = _("Calibration of thermo-hygrometers"), _METHOD
    item_details = WithTemperature.resolution_details
    job_details: ClassVar[Details] = {**InMoistAir.job_details, **FURTHER}

    def scope_line(self, item: Particulars) -> str:
        return self.temperature_line if item["name"] == AIR_CHANNEL else Kind.HYGROMETER.value

    def item(self, item: Particulars, job: Particulars) -> Item:
        if item["name"] != AIR_CHANNEL:
            return super().item(item, job)
        return self.of_the_temperature(item, job, hygrometers.AirIndication(item.number("temperature_resolution")))

    def facts(self, item: Particulars) -> Iterator[Fact]:
        yield self.resolutions(item)
        yield from self.conditions_of_the_air(item)

    def columns(self, item: Item) -> tuple[Column, ...]:
        return DirectReading().columns(item) if item.channel == AIR_CHANNEL else super().columns(item)

    def legend(self, item: Item, edition: str) -> str:
        return DirectReading().legend(item, edition) if item.channel == AIR_CHANNEL else super().legend(item, edition)


class DewPointMeter(_Displaying):
    key = Kind.DEW_POINT_METER
    sensor = hygrometers.DewPointMeter
    reference_column = Column("reference_celsius", _("Reference dew or frost point"))
    scope_lines = {key.value: ScopeLine(Covered(_("Dew-point meters"), measurand=DEW_POINT), {})}
    procedure = _("Calibration of dew-point meters"), _METHOD
    figures = DirectReading.figures
    usual_U = (0.01, 3)

    def over_what(self, item: Item, result: Result) -> str:
        is_cold = any(point.reference_celsius < 0 for point in result.points)
        if is_cold and item.details.get("below_zero") == Phase.ICE:
            return gettext("Values below 0 °C are frost points, over ice. Any others are dew points.")
        return gettext("All values are dew points, over water.")


def _end(label: object) -> DecimalText:
    return DecimalText(label, least="0", most="100", unit="%rh", blank=True)


class HumidityTransmitter(InMoistAir):
    key = Kind.HUMIDITY_TRANSMITTER
    sensor = hygrometers.HumidityTransmitter
    scope_lines = {}
    procedure = _("Calibration of humidity transmitters"), _METHOD
    item_details = {**OUTPUT, "humidity_lower": _end(_("span, from")), "humidity_upper": _end(_("span, to"))}
    item_needs = tuple(item_details)

    def check_item(self, item: Particulars) -> None:
        if item.number("humidity_upper") <= item.number("humidity_lower"):
            raise ValidationError({"humidity_upper": gettext("The upper end must be above the lower end.")})

    def scope_line(self, item: Particulars) -> str:
        return Kind.HYGROMETER.value

    def span(self, item: Particulars) -> tuple[str, str]:
        return item["humidity_lower"], item["humidity_upper"]

    def item(self, item: Particulars, job: Particulars) -> Item:
        return self._item(item, job, hygrometers.HumidityTransmitter(item["output"], *map(float, self.span(item))))

    def units(self, item: Particulars) -> tuple[Unit, ...]:
        return (OUTPUTS[item["output"]][0],) if item["output"] else self.sensor.units

    def facts(self, item: Particulars) -> Iterator[Fact]:
        ends = dict(zip(("lower", "upper"), map(figure, self.span(item)), strict=True))
        yield _("Span"), HUMIDITY.worded(gettext("%(lower)s °C to %(upper)s °C")) % ends
        yield _("Output"), str(dict(OUTPUT["output"].flatchoices)[item["output"]])
        yield from self.conditions_of_the_air(item)

    def columns(self, item: Item) -> tuple[Column, ...]:
        _reference, output, *others = TemperatureTransmitter().columns(item)
        return REFERENCE_HUMIDITY, output, AIR, *(one for one in others if one.unit != "%")

    def legend(self, item: Item, edition: str) -> str:
        return gettext(
            "Error = humidity that the output stands for, along a straight line over the span − reference humidity. "
            "Where there is also an error on the way down, the verdict is for the worse of the two."
        )


class TwoPressureGenerator(ItemKind):
    """Only a reference. Its corrections and their U are those of the saturator's temperature."""

    key = Kind.GENERATOR
    sensor = hygrometers.Saturator
    scope_lines = {}
    item_fields = item_needs = ("resolution",)
    channel_fields = None
    figures = (*DirectReading.figures, "pressures_U", "efficiency")
    table = "table_readings"
    usual_U = (0.003, 1)
    calibration_details = {
        "pressures_U": DecimalText(
            _("U of the ratio of its pressures (k = 2)"), positive=True, most="5", unit="%", blank=True
        ),
        "efficiency": DecimalText(_("saturator's efficiency, ±"), least="0", most="5", unit="%", blank=True),
    }

    def nominal(self, instrument: Particulars) -> AnySensor:
        return hygrometers.Saturator(instrument.number("resolution"))

    def reference(self, instrument: Particulars, calibration: Particulars, job: Particulars) -> AnySensor:
        own = calibration.number("pressures_U"), calibration.number("efficiency")
        return hygrometers.Saturator(instrument.number("resolution"), (), *own)
