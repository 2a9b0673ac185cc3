"""`convert` and `fit`: between temperature and a sensor's signal."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from lims.calculators.answers import Answer, Cell
from metrology import fitting
from metrology.curves import ITS90_CURVES, CurveData
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.rounding import round_significant, round_to_place, round_uncertainty
from metrology.sensors import CURVE_FORMS, CURVES_FROM_A_TABLE, GIVEN_CURVES, owner_of, sensor_of
from metrology.sensors.sensor import Measured, Sensor
from metrology.signals import Unit
from tabular.numbers import parse_number
from tabular.table import Column, Table, read_table
from tabular.units import check_unit

CELSIUS_HEADINGS = ("celsius", "temperature", "temperatura", "t", "t90", "temp", "°C")
_OHMS = ("ohms", "ohm", "resistance", "resistencia", "ohmios", "R", "Ω")
_MICROVOLTS = ("microvolts", "microvolt", "microvoltios", "emf", "fem", "voltage", "tensión", "E", "µV", "uV")
_EXPANDED = ("U", "uncertainty", "expanded uncertainty", "incertidumbre", "incertidumbre expandida")
_AT_THE_END_K = 0.05  # a table's rounded resistance at an end of the range falls this far past it


class _Signal(NamedTuple):
    key: str  # in the JSON
    headings: tuple[str, ...]
    slope: str
    places: tuple[int, int, int]


_SIGNALS = {
    Unit.OHM: _Signal("ohms", _OHMS, "dR/dt (Ω/K)", (-5, -6, -6)),
    Unit.MICROVOLT: _Signal("microvolts", _MICROVOLTS, "dE/dt (µV/K)", (-4, -3, -4)),
}


def read_coefficients(text: str, curve: str) -> dict[str, float]:
    """From `R0=100,A=3.9e-3`. A comma separates only where a name follows, so decimal commas work too."""
    names = list(owner_of(curve, GIVEN_CURVES).curves[curve].units)
    spelling, found = {name.casefold(): name for name in names}, {}
    for part in filter(str.strip, re.split(r"[,;\s]+(?=[^\W\d]\w*\s*=)", text.strip(" ,;\r\n"))):
        name, _sign, value = part.partition("=")
        known = spelling.get(name.strip().casefold())
        if not known or known in found:
            raise InputError(
                _("The curve %(name)s takes the coefficients %(names)s.", name=curve, names=", ".join(names))
            )
        found[known] = float(parse_number(value))
    if not all(abs(value) < 1e6 for value in found.values()):
        raise InputError(_("These are not the coefficients of a thermometer. Check their exponents."))
    return found


def floats(table: Table, column: Column, unit: str) -> list[float]:
    check_unit(column.heading, column.unit, unit)
    return [float(str(text)) for text in table.numbers(column, required=True)]


def at_row(table: Table, at: int, column: Column, error: InputError) -> InputError:
    return InputError(
        _("Row %(row)s, column “%(column)s”:", row=table.row_numbers[at], column=column.heading), *error.messages
    )


def _beyond(sensor: Sensor, celsius: float) -> bool:
    return not sensor.span[0] - _AT_THE_END_K <= celsius <= sensor.span[1] + _AT_THE_END_K


def _outside(curve: Sensor, celsius: float) -> Message:
    return _(
        "%(celsius)s °C is outside the curve's range, %(lower)s °C to %(upper)s °C.",
        celsius=celsius,
        lower=curve.span[0],
        upper=curve.span[1],
    )


def _with_junction(sensor: Sensor, junction: str) -> Sensor:
    celsius = float(parse_number(junction))
    if (own := sensor.during({"junction_celsius": celsius})) is sensor:
        raise InputError(_("Only a thermocouple has a reference junction."))
    if not -50 <= celsius <= 200:
        raise InputError(
            _("A reference junction is from −50 °C to 200 °C, and not at %(celsius)s °C.", celsius=celsius)
        )
    return own


def _celsius_of(sensor: Sensor, reading: float) -> float:
    try:
        return sensor.value(reading + sensor.offset)
    except InputError as error:
        is_reversed = sensor.unit is Unit.MICROVOLT and sensor.signal(sensor.span[1]) >= -reading > 10
        raise InputError(*error.messages, *[_("The polarity looks reversed.")] * is_reversed) from None


def _look_like_millivolts(sensor: Sensor, readings: Sequence[float]) -> bool:
    """All within a degree or so of the junction, and given to a thousandth."""
    is_small = sensor.unit is Unit.MICROVOLT and all(
        abs(one) * 1000 <= sensor.signal(sensor.span[1]) for one in readings
    )
    return is_small and any(round(one, 2) != one and abs(one) > 0.1 for one in readings)


def convert(content: bytes, curve: str, coefficients: str = "", junction: str = "") -> Answer:
    """With a `junction`, an emf is the one measured with the reference junction at that temperature."""
    own = sensor_of(CurveData(curve, read_coefficients(coefficients, curve)))
    own, signal = _with_junction(own, junction) if junction else own, _SIGNALS[own.unit]
    table = read_table(content)
    of_signal = table.one(*signal.headings)
    if of_signal and table.find(*CELSIUS_HEADINGS):
        raise InputError(_("The table has both temperatures and signals. Give only the column to convert."))
    if not of_signal and own.unit is Unit.MICROVOLT and (other := table.one("millivolts", "milivoltios", "mV")):
        check_unit(other.heading, "mV", "µV")
    column = of_signal or table.require(*CELSIUS_HEADINGS)
    rows, warnings = [], list(table.warnings)
    values = floats(table, column, own.unit.symbol if of_signal else "°C")
    for at, value in enumerate(values):
        try:
            celsius = _celsius_of(own, value) if of_signal else value
            # An SPRT is often used a little past its sub-range. The other curves simply end.
            if _beyond(own, celsius) and curve not in ITS90_CURVES and (of_signal or not own.has_signal(celsius)):
                raise InputError(_outside(own, celsius))
            reading = value if of_signal else own.signal(celsius) - own.offset
            rows.append({"celsius": celsius, signal.key: reading, f"{signal.key}_per_kelvin": own.slope(celsius)})
        except InputError as error:
            raise at_row(table, at, column, error) from None
    if curve in ITS90_CURVES and (extrapolated := [row["celsius"] for row in rows if _beyond(own, row["celsius"])]):
        warnings += [
            _outside(own, extrapolated[0]),
            _("Rows that are extrapolated: %(count)s.", count=len(extrapolated)),
        ]
    if curve == "iec751-1983":
        warnings.append(_("This curve's temperatures are on IPTS-68, not ITS-90."))
    if of_signal and _look_like_millivolts(own, values):
        warnings.append(_("It looks like mV given for µV."))
    shown = ([round_to_place(x, place) for x, place in zip(row.values(), signal.places, strict=True)] for row in rows)
    heading = Message("%(name)s (%(unit)s)", {"unit": own.unit.symbol}, parts={"name": own.signal_name})
    return Answer({"rows": rows}, [_("Temperature (°C)"), heading, signal.slope], shown, warnings=warnings)


def coefficient_facts(found: fitting.Fit) -> Sequence[tuple[Cell, Cell]]:
    facts: list[tuple[Cell, Cell]] = []
    for at, name in enumerate(CURVE_FORMS[found.curve.name].units):
        facts.append((name, round_significant(found.curve.coefficients[name], 4 if name in found.held else 9)))
        if found.covariance and name not in found.held:
            facts.append((f"u({name})", round_significant(found.covariance[at][at] ** 0.5, 2)))
    return facts


def fit(content: bytes, curve: str) -> Answer:
    sensor = owner_of(curve, CURVES_FROM_A_TABLE).unfitted()
    assert sensor
    table = read_table(content)
    columns = table.require(*CELSIUS_HEADINGS), table.require(*_OHMS)
    celsius, ohms = floats(table, columns[0], "°C"), floats(table, columns[1], "Ω")
    limits = [(columns[0], celsius, -259.35, 965.0), (columns[1], ohms, 1e-6, 1e8)]
    expanded = []
    if of_u := table.one(*_EXPANDED):
        expanded = floats(table, of_u, "K")
        limits.append((of_u, expanded, 1e-9, 100.0))
    for column, values, least, most in limits:
        for at, value in enumerate(values):
            if not least <= value <= most:
                raise at_row(
                    table,
                    at,
                    column,
                    InputError(_("Enter a number from %(least)s to %(most)s.", least=least, most=most)),
                )
    covariance = np.diag(np.square(expanded[: fitting.MOST_POINTS]) / 4) if expanded else None
    points = [Measured(t, t, r) for t, r in zip(celsius, ohms, strict=True)]
    found = sensor.fit(curve, points, covariance, weighted=True)
    rows = [
        {"celsius": p.celsius, "ohms": p.ohms, "fitted_ohms": p.fitted_ohms, "residual_mK": p.residual_K * 1000}
        for p in found.points
    ]
    data = {
        "coefficients": found.curve.coefficients,
        "rows": rows,
        "held": found.held,
        "covariance": found.covariance,
        "U": [{"celsius": t, "U": value} for t, value in found.U_by_celsius],
        "U_simplified": found.U_simplified,
    }
    facts = list(coefficient_facts(found))
    if found.U_by_celsius:
        facts.append(
            (_("Largest propagated U (°C)"), round_uncertainty(max(value for _t, value in found.U_by_celsius)))
        )
    if found.U_simplified:
        facts.append((_("U for the whole range, simplified (°C)"), round_uncertainty(found.U_simplified)))
    shown: list[list[Cell]] = [
        [
            Decimal(repr(p.celsius)),
            Decimal(repr(p.ohms)),
            round_to_place(p.signals[1], -6),
            round_to_place(p.residual_K * 1000, -2),
        ]
        for p in found.points
    ]
    headings = [_("Temperature (°C)"), _("Resistance (Ω)"), _("Fitted (Ω)"), _("Residual (mK)")]
    warnings = [*table.warnings, *table.unused_figures(CELSIUS_HEADINGS, _OHMS, _EXPANDED), *found.warnings]
    return Answer(data, headings, shown, facts, warnings, found)
