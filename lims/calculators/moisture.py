"""`humidity`: between relative humidity and the dew and frost points."""

from decimal import Decimal

from lims.calculators.answers import Answer, Cell
from lims.calculators.curves import CELSIUS_HEADINGS, at_row, floats
from metrology.humidity import SPANS, STANDARD_PASCAL, Phase, condensation_point, mole_fraction
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.rounding import round_to_place
from tabular.table import Table, read_table

_AIR = (*CELSIUS_HEADINGS, "air", "air temperature", "aire", "temperatura del aire")
_GIVEN = {
    "rh": ("rh", "relative humidity", "humidity", "hr", "humedad", "humedad relativa"),
    "dew_point": ("dew_point", "dew", "td", "punto de rocío", "rocío"),
    "frost_point": ("frost_point", "frost", "tf", "punto de escarcha", "escarcha"),
}
_PRESSURE = ("hPa", "mbar", "pressure", "presión", "p")
_PHASES = {"dew_point": Phase.WATER, "frost_point": Phase.ICE}
_HECTOPASCALS = 300, 20000  # the enhancement factors hold up to 2 MPa


def _pascals(table: Table) -> list[float]:
    if other := table.one("Pa", "kPa", "bar", "psi"):
        raise InputError(
            _(
                "The column “%(column)s” is in %(found)s, not in %(unit)s.",
                column=other.heading,
                found=other.name,
                unit="hPa",
            )
        )
    if (column := table.one(*_PRESSURE)) is None:
        return [STANDARD_PASCAL] * len(table.rows)
    given = floats(table, column, "mbar" if column.unit == "mbar" else "hPa")
    for at, value in enumerate(given):
        if not _HECTOPASCALS[0] <= value <= _HECTOPASCALS[1]:
            text = _(
                "Give the absolute pressure in hPa, from %(least)s to %(most)s.",
                least=_HECTOPASCALS[0],
                most=_HECTOPASCALS[1],
            )
            raise at_row(table, at, column, InputError(text))
    return [100 * value for value in given]


def _fraction(air: float, name: str, value: float, saturated: float, pascal: float) -> float:
    if name == "rh":
        if not 0 < value <= 100:
            raise InputError(_("A relative humidity is above 0 %% and at most 100 %%."))
        return value / 100 * saturated
    fraction = mole_fraction(value, _PHASES[name], pascal)
    # Below 0 °C, air that is saturated over water has its frost point above its own temperature.
    if fraction > max(
        saturated, mole_fraction(max(air, SPANS[Phase.WATER][0]), Phase.WATER, pascal) * (air >= SPANS[Phase.WATER][0])
    ) * (1 + 1e-9):
        raise InputError(
            _("The air cannot hold so much water: it is at %(celsius)s °C. The columns may be swapped.", celsius=air)
        )
    return fraction


def _doubts(rows: list[dict[str, float | None]], name: str, over: str) -> list[Message]:
    found, lowest = [], {key: min(row[key] or 0 for row in rows) for key in ("celsius", name)}
    if name == "rh" and lowest[name] <= 1:
        found.append(_("The humidities are taken as per cent. If 0.45 means 45 %%, multiply them by 100."))
    if name == "dew_point" and lowest[name] < 0:
        found.append(
            _(
                "A dew point below 0 °C is taken over supercooled water. "
                "If the mirror held ice, name the column “frost_point”."
            )
        )
    if not over and lowest["celsius"] < 0:
        found.append(_("Below 0 °C the relative humidity is taken over water. It can also be taken over ice."))
    if any(row["dew_point"] is None for row in rows):
        found.append(_("Below −50 °C there is no dew point over water."))
    return found


def humidity(content: bytes, over: str = "") -> Answer:
    """`over` is the surface that a relative humidity refers to: water, unless it says ice."""
    table, surface = read_table(content), Phase(over or Phase.WATER)
    present = {name: column for name, headings in _GIVEN.items() if (column := table.one(*headings))}
    if len(present) != 1:
        raise InputError(_("Give exactly one of the columns “rh”, “dew_point” and “frost_point”, beside “celsius”."))
    ((name, column),), of_air = present.items(), table.require(*_AIR)
    given = floats(table, of_air, "°C"), floats(table, column, "%" if name == "rh" else "°C"), _pascals(table)
    rows: list[dict[str, float | None]] = []
    for at, (air, value, pascal) in enumerate(zip(*given, strict=True)):
        try:
            saturated = mole_fraction(air, surface, pascal)
        except InputError as error:
            raise at_row(table, at, of_air, error) from None
        try:
            if (fraction := _fraction(air, name, value, saturated, pascal)) >= 1:
                raise InputError(_("The vapour would have more than the whole pressure."))
        except InputError as error:
            raise at_row(table, at, column, error) from None
        points = {key: condensation_point(fraction, phase, pascal) for key, phase in _PHASES.items()}
        rows.append({"celsius": air, "rh": 100 * fraction / saturated, **points} | {name: value})

    def shown(value: float | None) -> Decimal | None:
        return None if value is None else round_to_place(value, -3)

    unused = table.unused_figures(_AIR, _GIVEN[name], _PRESSURE)
    headings = [_("Temperature (°C)"), _("Relative humidity (%%)"), _("Dew point (°C)"), _("Frost point (°C)")]
    facts: list[tuple[Cell, Cell]] = [
        (_("Relative humidity over"), _("Ice") if surface is Phase.ICE else _("Water")),
        (_("Formulas"), "Hardy, 1998"),
    ]
    warnings = [*table.warnings, *unused, *(_doubts(rows, name, over) if rows else ())]
    return Answer({"rows": rows}, headings, (list(map(shown, row.values())) for row in rows), facts, warnings)
