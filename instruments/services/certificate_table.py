"""A thermometer's figures against points from its certificate's own table: the one sure test of their entry."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from instruments.models import Calibration
from metrology.its90 import TPW
from metrology.messages import Message
from metrology.messages import message as _
from metrology.rounding import last_place, round_to_place, round_uncertainty


@dataclass(frozen=True)
class Miss:
    celsius: Decimal
    size: Decimal  # in kelvin: what the figures make of the table's reading, minus the table's temperature
    limit: Decimal  # U, and the rounding of the table's reading

    @property
    def holds(self) -> bool:
        return abs(self.size) <= self.limit


def _miss(calibration: Calibration, celsius: str, size: float, reading: str, kelvin_per_unit: float) -> Miss:
    t, rows = Decimal(celsius), calibration.uncertainty_rows()
    expanded = calibration.expanded_at(t) or max(2 * row.U / row.k for row in rows)
    # A round figure such as 139 or 1.4 is no reason to forgive a kelvin.
    rounding = min(10.0 ** last_place(Decimal(reading)) / 2 * kelvin_per_unit, max(expanded, 0.015))
    limit = round_uncertainty(expanded + rounding * (rounding > expanded / 10))
    return Miss(t, round_to_place(size, last_place(limit)), limit)


def _of_the_curve(calibration: Calibration, row: dict[str, str]) -> Miss:
    curve, celsius = calibration.curve_data().curve(), float(row["celsius"])
    unit = 1.0 if row["ohms"] else curve.ohms(0.0 if calibration.curve == "cvd" else TPW)
    reading, slope = row["ohms"] or row["ratio"], curve.ohms_per_kelvin(celsius)
    size = (float(reading) * unit - curve.ohms(celsius)) / slope
    return _miss(calibration, row["celsius"], size, reading, unit / slope)


def _of_the_corrections(calibration: Calibration, row: dict[str, str]) -> Miss:
    table = [(float(one["indication"]), float(one["correction"])) for one in calibration.rising_corrections()]
    indication = float(row["indication"])
    size = indication + float(np.interp(indication, *np.transpose(table))) - float(row["celsius"])
    return _miss(calibration, row["celsius"], size, row["indication"], 1.0)


def _of_the_sensor(calibration: Calibration, row: dict[str, str]) -> Miss:
    sensor, celsius = calibration.sensor(), float(row["celsius"])
    size = (float(row["signal"]) - sensor.signal(celsius)) / sensor.slope(celsius)
    return _miss(calibration, row["celsius"], size, row["signal"], abs(1 / sensor.slope(celsius)))


def _points(calibration: Calibration) -> list[dict[str, str]]:
    return [*calibration.table_points, *calibration.table_signals]


def misses(calibration: Calibration) -> list[Miss]:
    return [
        *(_of_the_curve(calibration, row) for row in calibration.table_points),
        *(_of_the_sensor(calibration, row) for row in calibration.table_signals),
        *(_of_the_corrections(calibration, row) for row in calibration.table_readings),
    ]


def untested(calibration: Calibration) -> list[Message]:
    """What the points entered cannot show. A wrong coefficient tells most at the ends of the range."""
    if calibration.corrections and not calibration.table_readings:
        return [_("The corrections and their sign have not been tested against the certificate's table.")]
    if not calibration.uncertainties:
        return []
    if not _points(calibration):
        return [_("The coefficients have not been tested against the certificate's table.")]
    rows = calibration.uncertainty_rows()
    ends = min(Decimal(0), *(row.lower for row in rows)), max(Decimal(0), *(row.upper for row in rows))
    bare = [end for end in ends if abs(end) > 10 and not reaches(calibration, end)]
    found = [_("No point tests the coefficients towards %(celsius)s °C.", celsius=end) for end in bare]
    if calibration.table_points and not any(row["ohms"] for row in calibration.table_points):
        found.append(_("Ratios do not test %(name)s.", name="R0" if calibration.curve == "cvd" else "Rtpw"))
    return found


def reaches(calibration: Calibration, end: Decimal) -> bool:
    """Whether a point lies at least halfway from 0 °C to that end of the range."""
    return any(Decimal(row["celsius"]) / end >= Decimal("0.5") for row in _points(calibration))
