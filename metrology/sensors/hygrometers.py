"""What shows or sends a humidity. Those that can be references also say how much water the air holds."""

from collections.abc import Iterator
from decimal import Decimal
from typing import ClassVar, NamedTuple

from metrology.humidity import Phase, condensation_point, mole_fraction, saturated, saturation_rate
from metrology.measurands import DEW_POINT, HUMIDITY
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.quantities import normal
from metrology.sensors.indication import Indication
from metrology.sensors.sensor import Method, Term, limit
from metrology.sensors.transmitter import Transmitter
from metrology.signals import Unit

_LEAST_SUPERCOOLED = -25.0  # °C


class Sample(NamedTuple):
    """The conditions in which a reference is read."""

    held: Phase  # on its mirror or in its saturator, or what its reading is over
    pascal: float
    saturator_pascal: float = 0.0


class HumidityStandard(Indication, frozen=True):
    is_averaged = True
    is_repeated = False
    condenses: ClassVar[bool] = False  # it reads a temperature that cannot be above the air's

    def phase_at(self, reading: float, air: float) -> float:
        """The temperature below whose zero there may be ice as well as water."""
        return reading

    def fraction(self, reading: float, air: float, sample: Sample) -> float:
        """The mole fraction of water."""
        return saturated(reading, sample.held, sample.pascal)

    def rates(self, reading: float, air: float, sample: Sample) -> tuple[float, float]:
        """The share by which that grows for a unit of its reading, and for a kelvin of the air's."""
        return saturation_rate(reading, sample.held, sample.pascal), 0.0

    def expected(self, fraction: float, air: float, pascal: float) -> tuple[float, Sample]:
        """What it would read in such air."""
        raise NotImplementedError

    def shares(self) -> Iterator[Term]:
        """Its own terms, each as a share of the mole fraction."""
        return iter(())

    def doubt(self, reading: float, sample: Sample) -> Message | None:
        return None


class Hygrometer(HumidityStandard, frozen=True, tag="hygrometer"):
    measurand = HUMIDITY
    units = (Unit.PERCENT_RH,)
    sources = {
        "humidity_calibration": _("Humidity reference's calibration"),
        "humidity_drift": _("Humidity reference's drift"),
        "humidity_resolution": _("Humidity reference's resolution"),
        "air_calibration": _("Air thermometer's calibration"),
        "air_drift": _("Air thermometer's drift"),
        "air_self_heating": _("Air thermometer's self-heating"),
        "air_resolution": _("Air thermometer's resolution"),
        "bath_vapour": _("Differences in the chamber's dew point"),
        "pressure_difference": _("Pressure between the item and the reference"),
    }
    wildness = 3.0
    unsteadiness = 30.0

    def reaches(self, value: Decimal) -> bool:
        return 0 < value < 100

    def misreading(self, reading: float, nominal: float) -> Message | None:
        is_fraction = 0 < reading <= 1 and abs(100 * reading - nominal) < abs(reading - nominal)
        return _("It looks like a fraction: 0.45 is 45 %%rh.") if is_fraction else None

    def phase_at(self, reading: float, air: float) -> float:
        return air

    def fraction(self, reading: float, air: float, sample: Sample) -> float:
        return reading / 100 * saturated(air, sample.held, sample.pascal)

    def rates(self, reading: float, air: float, sample: Sample) -> tuple[float, float]:
        return 1 / reading, saturation_rate(air, sample.held, sample.pascal)

    def expected(self, fraction: float, air: float, pascal: float) -> tuple[float, Sample]:
        return 100 * fraction / mole_fraction(air, Phase.WATER, pascal), Sample(Phase.WATER, pascal)


class HumidityController(Hygrometer, frozen=True, tag="humidity-controller"):
    """A climatic chamber's display."""

    method = Method.AS_A_SOURCE
    is_averaged = False
    unsteadiness = 200.0


class DewPointMeter(HumidityStandard, frozen=True, tag="dew-point-meter"):
    measurand = DEW_POINT
    units = (Unit.CELSIUS,)
    condenses = True
    wildness = 2.0
    unsteadiness = 10.0

    def reaches(self, value: Decimal) -> bool:
        return DEW_POINT.limits[0] < value < DEW_POINT.limits[1]

    def expected(self, fraction: float, air: float, pascal: float) -> tuple[float, Sample]:
        for phase in (Phase.ICE, Phase.WATER):
            if (point := condensation_point(fraction, phase, pascal)) is not None:
                return point, Sample(phase, pascal)
        raise InputError(_("No dew or frost point belongs to that humidity."))

    def doubt(self, reading: float, sample: Sample) -> Message | None:
        if sample.held is Phase.WATER and reading < _LEAST_SUPERCOOLED:
            return _("Water seldom stays liquid on a mirror below %(celsius)s °C.", celsius=_LEAST_SUPERCOOLED)
        return None


class Saturator(HumidityStandard, frozen=True, tag="saturator"):
    """Of a two-pressure generator. What is read is its temperature."""

    pressure_U: float = 0.0  # of the ratio of the two pressures, in per cent at k = 2
    efficiency: float = 0.0  # ±, in per cent

    sources = {
        "saturator_pressure": _("Ratio of the generator's pressures"),
        "saturator_efficiency": _("Saturator's efficiency"),
    }

    def fraction(self, reading: float, air: float, sample: Sample) -> float:
        return saturated(reading, sample.held, sample.saturator_pascal)

    def rates(self, reading: float, air: float, sample: Sample) -> tuple[float, float]:
        return saturation_rate(reading, sample.held, sample.saturator_pascal), 0.0

    def expected(self, fraction: float, air: float, pascal: float) -> tuple[float, Sample]:
        own = pascal
        for _step in range(4):  # the enhancement factor depends a little on the pressure
            own *= mole_fraction(air, Phase.WATER, own) / fraction
        return air, Sample(Phase.WATER, pascal, own)

    def shares(self) -> Iterator[Term]:
        yield Term("saturator_pressure", normal(self.pressure_U, 2), "%", 0.01)
        yield Term("saturator_efficiency", limit(self.efficiency), "%", 0.01)


class HumidityTransmitter(Transmitter, frozen=True, tag="humidity-transmitter"):
    measurand = HUMIDITY
    is_repeated = False
    wildness = Hygrometer.wildness
    unsteadiness = Hygrometer.unsteadiness

    def reaches(self, value: Decimal) -> bool:
        return 0 < value < 100 and super().reaches(value)


class AirIndication(Indication, frozen=True, tag="air-indication"):
    """The temperature that a thermo-hygrometer shows."""

    is_repeated = False
