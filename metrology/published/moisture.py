"""Published figures for moist air."""

from collections.abc import Iterator

from metrology.humidity import Phase, condensation_point, mole_fraction, relative_humidity, vapour_pressure
from metrology.published.checks import Check, check

_ASHRAE = "ASHRAE Fundamentals"
_WATER, _ICE = Phase.WATER, Phase.ICE
# The others are of other formulas, and each is allowed their known difference from Hardy's.
_PRESSURES = (
    ("Hardy 1998", 0.01, _WATER, "611.657", ""),
    ("Hardy 1998", 0.01, _ICE, "611.657", ""),
    ("IAPWS-IF97", 26.85, _WATER, "3536.59", "0.4"),
    (_ASHRAE, -20, _ICE, "103.24", "0.02"),
    (_ASHRAE, -5, _ICE, "401.74", "0.05"),
    (_ASHRAE, 5, _WATER, "872.6", "0.1"),
    (_ASHRAE, 25, _WATER, "3169.7", "0.3"),
    (_ASHRAE, 50, _WATER, "12351.3", "1.6"),
    (_ASHRAE, 100, _WATER, "101418.0", "1.5"),
)
# Grams of water to a kilogram of dry air, at saturation. Without the enhancement factor they would be 0.5 % low.
_MIXING_RATIOS = (
    (-20, _ICE, "0.6373", "0.0004"),
    (5, _WATER, "5.425", "0.003"),
    (25, _WATER, "20.173", "0.01"),
    (50, _WATER, "86.863", "0.05"),
)
_MOLAR_MASS_RATIO = 0.621945


def checks() -> Iterator[Check]:
    for source, celsius, phase, published, allowed in _PRESSURES:
        yield check(source, f"e{phase[0]}({celsius} °C) / Pa", published, vapour_pressure(celsius, phase), allowed)
    for celsius, phase, published, allowed in _MIXING_RATIOS:
        x = mole_fraction(celsius, phase)
        yield check(
            _ASHRAE, f"r{phase[0]}({celsius} °C) / (g/kg)", published, 1000 * _MOLAR_MASS_RATIO * x / (1 - x), allowed
        )
    dew_point = condensation_point(0.43 * mole_fraction(21, _WATER), _WATER) or 0
    yield check("Vaisala, HMP230", "td(21.0 °C; 43.0 %) / °C", "8.0", dew_point)
    generated = relative_humidity(21.12, 21.11, _WATER, pascal=83633.4, mirror_pascal=422097.0)
    yield check("Thunder Scientific, 2500", "RH(422.1 kPa; 83.6 kPa) / %", "20.00", generated, "0.015")
