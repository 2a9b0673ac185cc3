"""A calibration's figures in the form that the mathematics takes.

`seen` is the drift over its interval that the instrument's history shows. It counts where it is the larger.
"""

import datetime as dt
from decimal import Decimal

from instruments.kinds.kind import Particulars
from instruments.models import Calibration
from metrology.comparison import inputs
from metrology.fixed_points import FIXED_POINTS
from metrology.quantities import Distribution
from metrology.sources import Calibrator


def _ends(row: dict[str, str]) -> tuple[Decimal, Decimal]:
    return Decimal(row["lower"]), Decimal(row["upper"])


def reference(calibration: Calibration, seen: float = 0.0, job: Particulars | None = None) -> inputs.Reference:
    """`job` says how it was connected. Without one, it is as its kind usually is."""
    usual = {name: field.get_default() for name, field in calibration.instrument.item_kind.reference_details.items()}
    return inputs.Reference(
        code=calibration.instrument.code,
        curve=calibration.curve_in_use() if calibration.has_platinum_curve else None,
        uncertainties=calibration.uncertainty_rows(),
        drift=max(float(calibration.drift_celsius), seen),
        self_heating=float(calibration.self_heating_celsius or 0),
        corrections=tuple(
            (float(row["indication"]), float(row["correction"])) for row in calibration.rising_corrections()
        ),
        resolution=float(calibration.instrument.resolution or 0),
        own=calibration.own_sensor(Particulars(usual) if job is None else job),
    )


def readout(calibration: Calibration, seen: float = 0.0) -> inputs.Readout:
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
    return inputs.Readout(calibration.instrument.code, ranges, max(float(calibration.drift_relative or 0), seen))


def calibrator(calibration: Calibration, seen: float = 0.0) -> Calibrator:
    own = readout(calibration, seen)
    return Calibrator(own.code, own.ranges, own.drift_relative)


def resistor(calibration: Calibration, day: dt.date, seen: float = 0.0) -> inputs.Resistor:
    days = (day - calibration.calibrated_on).days
    return inputs.Resistor(
        code=calibration.instrument.code,
        ohms=float(calibration.ohms),
        U_relative=float(calibration.uncertainty_relative),
        k=float(calibration.k),
        drift_per_year=float(calibration.drift_per_year),
        days_since_calibration=days,
        drift_limit=seen * days / max(calibration.interval_days, 1),
    )


def bath(calibration: Calibration) -> inputs.Bath:
    ranges = tuple(
        inputs.MediumRange(*_ends(row), float(row["stability"]), float(row["uniformity"]))
        for row in calibration.medium_ranges
    )
    return inputs.Bath(calibration.instrument.code, ranges, float(calibration.details.get("dew_point_limit", 0)))


def fixed_point(calibration: Calibration, seen: float = 0.0) -> inputs.FixedPoint:
    name = calibration.instrument.fixed_point
    return inputs.FixedPoint(
        code=calibration.instrument.code,
        name=name,
        celsius=float(calibration.celsius or FIXED_POINTS[name]),
        U=float(calibration.uncertainty_celsius),
        k=float(calibration.k),
        drift=max(float(calibration.drift_celsius or 0), seen),
        depth_mm=float(calibration.details.get("depth_mm", 0)),
        gas_pascal=float(calibration.details.get("gas_pascal", 0)),
    )
