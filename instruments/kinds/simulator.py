"""A simulator, which is set to a temperature and gives out a sensor's signal."""

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.kinds.circuits import INPUT, Simulated, is_thermocouple, junction_column, lines_by_input, simulated
from instruments.kinds.kind import DEVIATION, EXPANDED, REFERENCE, Column, Particulars
from instruments.kinds.names import Kind
from metrology.comparison.inputs import Item, Unit
from metrology.sensors.simulator import Simulator


class TemperatureSimulator(Simulated):
    key = Kind.SIMULATOR
    sensor = Simulator
    scope_lines = lines_by_input(key, (_("Simulators of platinum sensors"), _("Simulators of thermocouples")))
    procedure = (
        _("Calibration of simulators"),
        _(
            "The simulator was set to each point, and a series of readings of its output was taken. "
            "Their mean is reported."
        ),
    )

    item_details = INPUT
    item_needs = ("input",)
    channel_fields = None

    def item(self, item: Particulars, job: Particulars) -> Item:
        return self._item(item, job, Simulator(simulated(item, job)))

    def units(self, item: Particulars) -> tuple[Unit, ...]:
        return (Unit.MICROVOLT, Unit.MILLIVOLT) if is_thermocouple(item) else (Unit.OHM, Unit.RATIO, Unit.KILOHM)

    def columns(self, item: Item) -> tuple[Column, ...]:
        return (
            REFERENCE._replace(label=_("Setting")),
            Column("output", _("Output"), item.sensor.unit.symbol),
            *junction_column(item),
            Column("item_celsius", _("Equivalent temperature")),
            DEVIATION._replace(label=_("Error")),
            EXPANDED,
        )

    def legend(self, item: Item, edition: str) -> str:
        return gettext("Error = temperature that the output stands for − setting.")
