"""A calibration's figures in the form that the mathematics takes."""

import datetime as dt
from decimal import Decimal

from instruments.models import Calibration
from metrology.comparison import inputs
from metrology.fixed_points import FIXED_POINTS
from metrology.quantities import Distribution


def _ends(row: dict[str, str]) -> tuple[Decimal, Decimal]:
    return Decimal(row["lower"]), Decimal(row["upper"])


def reference(calibration: Calibration) -> inputs.Reference:
    return inputs.Reference(
        code=calibration.instrument.code,
        curve=None if calibration.corrections else calibration.curve_data(),
        uncertainties=tuple(
            inputs.UncertaintyRange(*_ends(row), float(row["U"]), float(row["k"]))
            for row in calibration.temperature_rows()
        ),
        drift=float(calibration.drift_celsius),
        self_heating=float(calibration.self_heating_celsius or 0),
        corrections=tuple(
            (float(row["indication"]), float(row["correction"])) for row in calibration.rising_corrections()
        ),
        resolution=float(calibration.instrument.resolution or 0),
    )


def readout(calibration: Calibration) -> inputs.Readout:
    ranges = tuple(
        inputs.ReadoutRange(
            *_ends(row),
            unit=inputs.Unit(row["unit"]),
            U=float(row["U"]),
            U_relative=float(row["U_relative"] or 0),
            distribution=Distribution(row["distribution"]),
            k=float(row["k"]),
            resolution=float(row["resolution"]),
        )
        for row in calibration.readout_ranges
    )
    return inputs.Readout(calibration.instrument.code, ranges, float(calibration.drift_relative or 0))


def resistor(calibration: Calibration, day: dt.date) -> inputs.Resistor:
    return inputs.Resistor(
        code=calibration.instrument.code,
        ohms=float(calibration.ohms),
        U_relative=float(calibration.uncertainty_relative),
        k=float(calibration.k),
        drift_per_year=float(calibration.drift_per_year),
        days_since_calibration=(day - calibration.calibrated_on).days,
    )


def bath(calibration: Calibration) -> inputs.Bath:
    ranges = tuple(
        inputs.MediumRange(*_ends(row), float(row["stability"]), float(row["uniformity"]))
        for row in calibration.medium_ranges
    )
    return inputs.Bath(calibration.instrument.code, ranges)


def fixed_point(calibration: Calibration) -> inputs.FixedPoint:
    name = calibration.instrument.fixed_point
    return inputs.FixedPoint(
        code=calibration.instrument.code,
        name=name,
        celsius=float(calibration.celsius or FIXED_POINTS[name]),
        U=float(calibration.uncertainty_celsius),
        k=float(calibration.k),
        drift=float(calibration.drift_celsius or 0),
    )
