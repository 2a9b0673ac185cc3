"""The humidity that a reference and an air thermometer give together, and how it depends on each."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from metrology.humidity import SPANS, Phase, condensation_point, mole_fraction, saturated, saturation_rate
from metrology.measurands import DEW_POINT, Measurand
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.sensors.hygrometers import HumidityStandard, Sample, Saturator

IS_ICE, SATURATOR_HPA = "is_ice", "saturator_hPa"  # among a series' conditions
_ICE_UP_TO = 0.5  # °C: a mirror's own error may take a frost point a little above zero


class Unsettled(Exception):
    """A series lacks a condition, or has one that cannot be true. The message has a blank for that series."""

    def __init__(self, message: Message) -> None:
        self.message = message


class Sensitivities(NamedTuple):
    """Of the measurand."""

    reading: float  # to the humidity reference's
    thermometer: float  # to the air thermometer's
    place: float  # to the air being a kelvin warmer at the item, with the same water in it
    water: float  # to a share more water
    dew_point: float  # to a kelvin of dew point


def _held(standard: HumidityStandard, reading: float, air: float, conditions: Mapping[str, float]) -> Phase:
    celsius = standard.phase_at(reading, air)
    if IS_ICE not in conditions and celsius < 0:
        raise Unsettled(
            _("At %(series)s the humidity reference is below 0 °C. Say whether it was over ice or over water.")
        )
    if conditions.get(IS_ICE) and celsius > _ICE_UP_TO:
        raise Unsettled(_("At %(series)s the reference is said to be over ice, at %(t)s °C.", t=round(celsius, 2)))
    return Phase.ICE if conditions.get(IS_ICE) else Phase.WATER


def _within_the_formulas(celsius: float, phase: Phase) -> None:
    mole_fraction(min(celsius, SPANS[phase][1]) if phase is Phase.ICE else celsius, phase)


@dataclass(frozen=True)
class MoistAir:
    """In one series."""

    measurand: Measurand
    standard: HumidityStandard
    sample: Sample
    over: Phase  # what the measurand refers to

    @classmethod
    def of(
        cls,
        measurand: Measurand,
        standard: HumidityStandard,
        means: tuple[float, float],
        pascal: float,
        below_zero: Phase | None,
        conditions: Mapping[str, float],
    ) -> "MoistAir":
        """`means` are of the reference and of the air. Nothing below 0 °C is assumed."""
        reading, air = means
        sample = Sample(_held(standard, reading, air, conditions), pascal, 100 * conditions.get(SATURATOR_HPA, 0))
        if isinstance(standard, Saturator) and sample.saturator_pascal < pascal:
            raise Unsettled(
                _("At %(series)s the saturator needs its absolute pressure, which is at least the chamber's.")
            )
        _within_the_formulas(standard.phase_at(reading, air), sample.held)
        is_frosty = standard.fraction(reading, air, sample) < saturated(0, Phase.WATER, pascal)
        if not (is_frosty if measurand is DEW_POINT else air < 0):
            below_zero = Phase.WATER
        elif below_zero is None:
            raise Unsettled(
                _("At %(series)s the result is below 0 °C. Say in the job whether it refers to ice or to water.")
            )
        _within_the_formulas(air, Phase.WATER if measurand is DEW_POINT or air >= 0 else below_zero)
        return cls(measurand, standard, sample, below_zero)

    def fraction(self, reading: float, air: float) -> float:
        return self.standard.fraction(reading, air, self.sample)

    def saturation(self, air: float) -> float:
        return saturated(air, self.over, self.sample.pascal)

    def value(self, reading: float, air: float) -> float:
        fraction, pascal = self.fraction(reading, air), self.sample.pascal
        if self.measurand is not DEW_POINT:
            return 100 * fraction / self.saturation(air)
        if self.standard.condenses and self.sample.held is self.over:
            return reading
        for phase in (self.over, Phase.WATER):  # a row may lie just above 0 °C
            if (point := condensation_point(fraction, phase, pascal)) is not None:
                return point
        raise InputError(_("No dew or frost point belongs to that humidity."))

    def is_supersaturated(self, reading: float, air: float) -> bool:
        if self.standard.condenses:
            return reading > air
        return self.fraction(reading, air) > 1.001 * saturated(air, Phase.WATER, self.sample.pascal)

    def sensitivities(self, reading: float, air: float) -> Sensitivities:
        value, pascal = self.value(reading, air), self.sample.pascal
        of_reading, of_air = self.standard.rates(reading, air, self.sample)
        if self.measurand is DEW_POINT:
            water = 1 / saturation_rate(value, self.over, pascal)
            return Sensitivities(water * of_reading, water * of_air, 0.0, water, 1.0)
        place, fraction = -value * saturation_rate(air, self.over, pascal), self.fraction(reading, air)
        dew = condensation_point(fraction, Phase.WATER, pascal)
        rate = saturation_rate(SPANS[Phase.WATER][0] if dew is None else dew, Phase.WATER, pascal)
        return Sensitivities(value * of_reading, value * of_air + place, place, value, value * rate)


def fraction_at(measurand: Measurand, value: float, air: float, pascal: float, below_zero: Phase) -> float:
    """The mole fraction of water in air with that value."""
    if measurand is DEW_POINT:
        return mole_fraction(value, below_zero if value < 0 else Phase.WATER, pascal)
    return value / 100 * mole_fraction(air, below_zero if air < 0 else Phase.WATER, pascal)
