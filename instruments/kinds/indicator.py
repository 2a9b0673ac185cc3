"""An indicator or a controller without its sensor, for which a calibrator stands in."""

from collections.abc import Iterator

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.kinds.circuits import INPUT, Simulated, junction_column, lines_by_input, simulated
from instruments.kinds.direct_reading import DISPLAY, WithDisplay
from instruments.kinds.kind import CORRECTION, EXPANDED, INDICATION, REFERENCE, Column, Fact, Particulars
from instruments.kinds.names import Kind
from metrology.comparison.inputs import Item, Unit
from metrology.sensors.indication import Indication
from metrology.sensors.sensor import Method

SIMULATED = REFERENCE._replace(label=_("Simulated temperature"))


def applied_column(item: Item) -> tuple[Column, ...]:
    return (Column("applied", _("Signal applied"), item.fed.unit.symbol), *junction_column(item)) if item.fed else ()


class Indicator(Simulated, WithDisplay):
    key = Kind.INDICATOR
    scope_lines = lines_by_input(key, (_("Indicators for platinum sensors"), _("Indicators for thermocouples")))
    procedure = (
        _("Calibration of indicators by electrical simulation"),
        _(
            "A calibrator gave the indicator the signal of a perfect sensor at each point, and a series of readings "
            "was taken. Their mean is reported."
        ),
    )

    item_details = {**DISPLAY, **INPUT}
    item_fields = ("resolution",)
    item_needs = ("resolution", "input")

    def item(self, item: Particulars, job: Particulars) -> Item:
        resolution = item.number("resolution")
        own = Indication(resolution * self.units(item)[0].per(Unit.CELSIUS))
        return self._item(item, job, own, simulated(item, job), resolution)

    def method(self, item: Particulars) -> Method:
        return Method.SIMULATION

    def facts(self, item: Particulars) -> Iterator[Fact]:
        yield from Simulated.facts(self, item)
        yield from WithDisplay.facts(self, item)

    def columns(self, item: Item) -> tuple[Column, ...]:
        return SIMULATED, INDICATION, *applied_column(item), CORRECTION, EXPANDED

    def legend(self, item: Item, edition: str) -> str:
        return gettext("Correction = simulated temperature − indication. It does not include a sensor's error.")
