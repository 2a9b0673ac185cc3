"""The kinds of item, one module each, and their registry."""

from collections.abc import Callable

from instruments.kinds.blocks import BlockCalibrator, CalibrationBath
from instruments.kinds.chamber import ClimaticChamber
from instruments.kinds.climatic_chamber import HumidChamber
from instruments.kinds.direct_reading import DirectReading
from instruments.kinds.glass import LiquidInGlass
from instruments.kinds.hygrometers import (
    DewPointMeter,
    HumidityTransmitter,
    RelativeHygrometer,
    ThermoHygrometer,
    TwoPressureGenerator,
)
from instruments.kinds.indicator import Indicator
from instruments.kinds.kind import Details, ItemKind
from instruments.kinds.platinum import Prt
from instruments.kinds.simulator import TemperatureSimulator
from instruments.kinds.sprt import StandardPrt
from instruments.kinds.thermistor import NtcThermistor
from instruments.kinds.thermocouple import LetterThermocouple
from instruments.kinds.transmitter import TemperatureTransmitter
from laboratory.models.scope import scope_items
from metrology.comparison.inputs import Item
from metrology.measurands import Measurand

ITEM_KINDS: dict[str, ItemKind] = {
    kind.key.value: kind()
    for kind in (
        Prt,
        DirectReading,
        LetterThermocouple,
        NtcThermistor,
        LiquidInGlass,
        StandardPrt,
        TemperatureTransmitter,
        Indicator,
        TemperatureSimulator,
        BlockCalibrator,
        CalibrationBath,
        ClimaticChamber,
        RelativeHygrometer,
        ThermoHygrometer,
        DewPointMeter,
        HumidityTransmitter,
        HumidChamber,
    )
}
# With the one that is only ever a reference.
SENSING_KINDS: dict[str, ItemKind] = {**ITEM_KINDS, TwoPressureGenerator.key.value: TwoPressureGenerator()}

scope_items.update({key: line.covered for kind in ITEM_KINDS.values() for key, line in kind.scope_lines.items()})


def every(details: Callable[[ItemKind], Details]) -> Details:
    """Kinds that share a name share its field."""
    return {name: field for kind in SENSING_KINDS.values() for name, field in details(kind).items()}


def kinds_measuring(*measurands: Measurand) -> tuple[str, ...]:
    return tuple(key for key, kind in ITEM_KINDS.items() if kind.measurand in measurands)


def kind_of(item: Item) -> ItemKind:
    """Of a calculation's item."""
    return ITEM_KINDS[item.kind or (Prt if item.curve else DirectReading).key]
