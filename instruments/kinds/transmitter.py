"""A transmitter, with its own sensor or with a calibrator in that sensor's place."""

from collections.abc import Iterator

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.kinds.circuits import INPUT, OWN_SENSOR, Simulated, junction_column, lines_by_input, simulated
from instruments.kinds.indicator import SIMULATED
from instruments.kinds.kind import DEVIATION, EXPANDED, REFERENCE, Column, Fact, Particulars, ScopeLine
from instruments.kinds.names import Kind
from laboratory.models.scope import Covered
from metrology.comparison.inputs import Item, Unit
from metrology.comparison.results import Result
from metrology.sensors.sensor import Method
from metrology.sensors.transmitter import OUTPUTS, Transmitter
from records.fields import celsius_field
from records.localisation import figure

_OUTPUTS = {"4-20mA": "4–20 mA", "0-10V": "0–10 V"}
OUTPUT = {"output": models.CharField(_("output"), max_length=10, choices=_OUTPUTS, blank=True)}
_BEST = {"output": "4-20mA"}


def _has_sensor(item: Particulars) -> bool:
    return item["input"] == OWN_SENSOR


class TemperatureTransmitter(Simulated):
    key = Kind.TRANSMITTER
    sensor = Transmitter
    scope_lines = {
        key.value: ScopeLine(Covered(_("Transmitters with their sensor")), {"input": OWN_SENSOR, **_BEST}),
        **lines_by_input(key, (_("Transmitters for platinum sensors"), _("Transmitters for thermocouples")), **_BEST),
    }
    procedure = (
        _("Calibration of transmitters"),
        _(
            "The standards listed gave the transmitter each temperature, or the signal of a perfect sensor at that "
            "temperature, and a series of readings of its output was taken in a steady state. Their mean is reported."
        ),
    )

    item_details = {
        **INPUT,
        **OUTPUT,
        "span_lower": celsius_field(_("span, from"), blank=True),
        "span_upper": celsius_field(_("span, to"), blank=True),
    }
    item_fields = ("length_mm",)
    item_needs = tuple(item_details)

    def check_item(self, item: Particulars) -> None:
        if item.number("span_upper") <= item.number("span_lower"):
            raise ValidationError({"span_upper": gettext("The upper end must be above the lower end.")})

    def scope_line(self, item: Particulars) -> str:
        return self.key.value if _has_sensor(item) else super().scope_line(item)

    def item(self, item: Particulars, job: Particulars) -> Item:
        own = Transmitter(item["output"], item.number("span_lower"), item.number("span_upper"))
        return self._item(item, job, own, None if _has_sensor(item) else simulated(item, job))

    def method(self, item: Particulars) -> Method:
        return Method.COMPARISON if _has_sensor(item) else Method.SIMULATION

    def units(self, item: Particulars) -> tuple[Unit, ...]:
        return (OUTPUTS[item["output"]][0],) if item["output"] else self.sensor.units

    def job_fields(self, item: Particulars) -> tuple[str, ...]:
        return ("immersion_mm",) if _has_sensor(item) else super().job_fields(item)

    def span(self, item: Particulars) -> tuple[str, str]:
        return item["span_lower"], item["span_upper"]

    def facts(self, item: Particulars) -> Iterator[Fact]:
        if not _has_sensor(item):
            yield from super().facts(item)
        ends = dict(zip(("lower", "upper"), map(figure, self.span(item)), strict=True))
        yield _("Span"), gettext("%(lower)s °C to %(upper)s °C") % ends
        yield _("Output"), _OUTPUTS[item["output"]]

    def columns(self, item: Item) -> tuple[Column, ...]:
        return (
            SIMULATED if item.fed else REFERENCE,
            Column("output", _("Output"), item.sensor.unit.symbol),
            *junction_column(item),
            DEVIATION._replace(label=_("Error")),
            Column("percent", _("Of the span"), "%", is_signed=True),
            Column("error_falling", _("Error, falling"), style="key", is_signed=True),
            Column("percent_falling", _("Of the span"), "%", is_signed=True),
            EXPANDED,
        )

    def legend(self, item: Item, edition: str) -> str:
        return gettext(
            "Error = temperature that the output stands for, along a straight line over the span − true temperature. "
            "Where there is also an error on the way down, the verdict is for the worse of the two."
        )

    def remarks(self, item: Item, result: Result) -> Iterator[str]:
        if item.fed:
            yield from super().remarks(item, result)
        else:
            yield gettext("The transmitter was calibrated together with its sensor.")
