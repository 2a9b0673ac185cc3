"""Published figures for thermocouples, thermistors, transmitters, liquid in glass and block calibrators."""

from collections.abc import Iterator
from decimal import Decimal

from metrology.comparison import inputs
from metrology.comparison.evaluation import evaluate
from metrology.comparison.inputs import Unit
from metrology.coverage import trapezoidal_factor
from metrology.enclosures import Block, Characteristics
from metrology.published.checks import Check, check
from metrology.quantities import Distribution, normal
from metrology.sensors.controller import BlockController
from metrology.sensors.glass import stem_correction
from metrology.sensors.thermistor import Thermistor
from metrology.sensors.thermocouple import Thermocouple, class_tolerance
from metrology.sensors.transmitter import Transmitter

_NIST = "NIST SRD 60"
_MILLIVOLTS = {
    "B": {300: "0.431", 1000: "4.834"},
    "E": {-270: "-9.835", 300: "21.036"},
    "J": {-210: "-8.095", 760: "42.919"},
    "K": {-200: "-5.891", 500: "20.644"},
    "N": {-270: "-4.345", 600: "20.613"},
    "R": {-50: "-0.226", 1064: "11.361"},
    "S": {232: "1.716", 1500: "15.582"},
    "T": {-200: "-5.603", 100: "4.279"},
}
# Each is allowed the table's rounding, as a temperature.
_INVERSES = (("K", 12209, "300", "0.013"), ("T", -4648, "-150", "0.023"), ("N", 28455, "800", "0.013"))
_PER_MICROVOLT = (
    ("R", 1000, "0.077", "0.0015"),
    ("R", 0, "0.189", ""),
    ("N", 1000, "0.026", ""),
    ("N", 0, "0.039", ""),
)
_TOLERANCES = (("K", "1", 200, "1.5"), ("T", "1", 100, "0.5"), ("S", "1", 1000, "1.0"), ("B", "3", 700, "4.0"))
_THERMISTOR = Thermistor(1.129241e-3, 2.341077e-4, 8.775468e-8)
_THERMISTOR_TABLE = {"-40": 336103.2, "-20": 97006.9, "0": 32650.9}


def example_s5() -> inputs.Comparison:
    """A type N thermocouple in a furnace at 1000.5 °C. Two readings each give the guide's scatter."""
    ends, nominal = (Decimal(0), Decimal(1100)), Decimal(1000)
    standard = Thermocouple("R", junction_limit=0.1, parasitic_microvolts=2)
    own = Thermocouple("N", junction_limit=0.1, parasitic_microvolts=2, cable_microvolts=5)
    voltmeter = inputs.ReadoutRange(Decimal(0), Decimal(50000), Unit.MICROVOLT, 2.0, 0, Distribution.NORMAL, 2, 1)
    furnace = tuple(repr(standard.signal(celsius)) for celsius in (1000.4, 1000.6))
    return inputs.Comparison(
        item=inputs.Item("ITEM", Unit.MICROVOLT, own=own),
        points=(inputs.Point(nominal, inputs.Bath("FURNACE", (inputs.MediumRange(*ends, 0, 1),))),),
        series=(inputs.Series(inputs.Step.POINT, nominal, ("36246.4", "36249.6"), (furnace,)),),
        references=(inputs.Reference("R", None, (inputs.UncertaintyRange(*ends, 0.3, 2),), 0.3, 0, own=standard),),
        reference_unit=Unit.MICROVOLT,
        readout=inputs.Readout("VOLTMETER", (voltmeter,)),
        revision=inputs.REVISION,
    )


def _example_s11() -> Iterator[Check]:
    """A block at 180 °C. Its other terms are 0.34 of the two largest, so the automatic rule would give k = 2."""
    ends, nominal, source = (Decimal(0), Decimal(200)), Decimal(180), "EA-4/02, S11"
    studied = Characteristics(nominal, Decimal("0.25"), Decimal("0.10"), Decimal(0), Decimal("0.03"))
    ways = (inputs.Step.POINT, "180.05"), (inputs.Step.HYSTERESIS, "180.15")
    comparison = inputs.Comparison(
        item=inputs.Item("ITEM", Unit.CELSIUS, own=BlockController(0.1)),
        points=(inputs.Point(nominal, block=Block((studied,))),),
        series=tuple(inputs.Series(step, nominal, ("180.0",), ((celsius,),)) for step, celsius in ways),
        references=(inputs.Reference("R", None, (inputs.UncertaintyRange(*ends, 0.030, 2),), 0.040, 0),),
        reference_unit=Unit.CELSIUS,
        extras=(inputs.Extra("resistance", normal(0.010)),),
        revision=inputs.REVISION,
    )
    (point,), k = evaluate(comparison).points, trapezoidal_factor(0.25, 0.10)
    yield check(source, "t / °C", "180.1", point.reference_celsius)
    yield check(source, "u / mK", "164", 1000 * point.budget.u)
    yield check(source, "k(β = 0.43)", "1.81", k, "0.02")
    yield check(source, "U / K", "0.3", k * point.budget.u)


def _thermocouples() -> Iterator[Check]:
    for letter, table in _MILLIVOLTS.items():
        for celsius, emf in table.items():
            yield check(_NIST, f"{letter}: E({celsius} °C) / mV", emf, Thermocouple(letter).signal(celsius) / 1000)
    for letter, microvolts, published, allowed in _INVERSES:
        yield check(
            _NIST, f"{letter}: t({microvolts} µV) / °C", published, Thermocouple(letter).value(microvolts), allowed
        )
    for letter, name, celsius, published in _TOLERANCES:
        found = class_tolerance(letter, name).at(celsius)
        yield check("IEC 60584-1", f"{letter}{name}: ±({celsius} °C) / K", published, found)
    for letter, celsius, published, allowed in _PER_MICROVOLT:
        found = 1 / Thermocouple(letter).slope(celsius)
        yield check("EA-4/02, S5", f"{letter}: dt/dE({celsius} °C) / (K/µV)", published, found, allowed)
    (point,), sensor = evaluate(example_s5()).points, Thermocouple("N")
    yield check("EA-4/02, S5", "E(1000 °C) / µV", "36229", sensor.signal(1000 + point.error))
    # The guide works with sensitivities of two digits.
    yield check("EA-4/02, S5", "U / µV", "50", point.budget.U * sensor.slope(1000))


def checks() -> Iterator[Check]:
    yield from _thermocouples()
    yield from _example_s11()
    for published, ohms in _THERMISTOR_TABLE.items():
        yield check("Campbell Scientific, 109SS", f"t({ohms} Ω) / °C", published, _THERMISTOR.value(ohms), "0.005")
    source = "Instrumentation Tools, 4–20 mA"
    yield check(source, "I(41; −88…145) / mA", "12.86", Transmitter("4-20mA", -88, 145).signal(41))
    yield check(source, "y(10.6 mA; 150…400)", "253.125", Transmitter("4-20mA", 150, 400).value(10.6))
    yield check("Visaya, 4–20 mA", "t(13.6 mA; 0…100 °C) / °C", "60.000", Transmitter("4-20mA", 0, 100).value(13.6))
    for per_kelvin, published in ((6000, "0.8"), (1100, "4.1")):
        found = stem_correction(1 / per_kelvin, 90, 90, 40)
        yield check("hobbybrennen.ch", f"k n Δt (k = 1/{per_kelvin} K) / K", published, found, "0.051")
