"""A thermometer that shows a temperature, with its sensor or its several probes."""

from collections.abc import Iterator
from typing import ClassVar

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.kinds.kind import (
    CORRECTION,
    EXPANDED,
    INDICATION,
    ITEM,
    REFERENCE,
    Column,
    Details,
    Fact,
    ItemKind,
    Particulars,
    ScopeLine,
)
from instruments.kinds.names import Kind
from laboratory.models.scope import ANY_ITEMS, Covered
from metrology.comparison.inputs import Item
from metrology.sensors.indication import Indication
from metrology.sensors.sensor import Sensor
from records.fields import temperature_unit_field
from records.localisation import figure

DISPLAY: Details = {"display_unit": temperature_unit_field(_("unit of indication"))}


class WithDisplay(ItemKind):
    """What all that show a temperature share."""

    sensor: ClassVar[type[Sensor]] = Indication
    item_details = DISPLAY
    item_fields: ClassVar[tuple[str, ...]] = ("resolution", "length_mm")
    item_needs: ClassVar[tuple[str, ...]] = ("resolution",)
    channel_fields: ClassVar[tuple[str, ...] | None] = ("resolution",)

    def facts(self, item: Particulars) -> Iterator[Fact]:
        yield _("Resolution"), f"{figure(item['resolution'])}\u00a0{self.units(item)[0].symbol}"

    def columns(self, item: Item) -> tuple[Column, ...]:
        return REFERENCE, INDICATION, CORRECTION, EXPANDED

    def legend(self, item: Item, edition: str) -> str:
        return gettext(
            "Correction = reference temperature − indication. Add it to the indication to get the temperature."
        )


class DirectReading(WithDisplay):
    key = Kind.DIRECT_READING
    scope_lines = {key.value: ScopeLine(Covered(_("Direct-reading thermometers"), ANY_ITEMS), {})}
    takes_platinum_classes = True

    figures = ("corrections", "drift_celsius")
    table = "table_readings"

    def item(self, item: Particulars, job: Particulars) -> Item:
        unit, resolution = self.units(item)[0], item.number("resolution")
        return Item(ITEM, unit, resolution=resolution, details=item.among(DISPLAY))
