"""The equipment that there is on a day, in the form that a forecast takes."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from typing import Any

from instruments import figures
from instruments.models import (
    BATHS,
    FIXED_POINT_KINDS,
    HUMIDITY_REFERENCES,
    REFERENCES,
    THERMOMETERS,
    Calibration,
    Instrument,
    Kind,
)
from instruments.services.drift import History, histories
from instruments.services.fitness import quarantined
from instruments.services.service_record import awaiting_proof
from metrology.comparison.forecast import Equipment
from metrology.comparison.reference_uncertainty import uncertainty_at

ROLES: dict[str, str] = {
    **dict.fromkeys(THERMOMETERS, "references"),
    Kind.READOUT: "readouts",
    Kind.RESISTOR: "resistors",
    Kind.CALIBRATOR: "calibrators",
    **dict.fromkeys(BATHS, "baths"),
    Kind.HUMIDITY_CHAMBER: "humidity_chambers",
    **dict.fromkeys(HUMIDITY_REFERENCES, "humidity_references"),
    **dict.fromkeys(FIXED_POINT_KINDS, "fixed_points"),
}


def _working(instrument: Instrument, rows: Iterable[Any]) -> tuple[Any, ...]:
    lowest, highest = Decimal(instrument.lower_celsius or "-inf"), Decimal(instrument.upper_celsius or "inf")
    clipped = (replace(row, lower=max(row.lower, lowest), upper=min(row.upper, highest)) for row in rows)
    return tuple(row for row in clipped if row.lower <= row.upper)


def figures_of(calibration: Calibration, history: History, day: dt.date) -> Any:
    """Within the instrument's working range."""
    instrument, role = calibration.instrument, ROLES[calibration.instrument.kind]
    if instrument.kind in BATHS:
        bath = figures.bath(calibration)
        return replace(bath, ranges=_working(instrument, bath.ranges))
    seen = history.seen(calibration)
    if instrument.kind in REFERENCES:
        reference = figures.reference(calibration, seen)
        rows = _working(instrument, reference.uncertainties)
        # Points outside the working range are dropped, so its ends take the U that they gave there.
        ends = {Decimal(end) for end in (instrument.lower_celsius, instrument.upper_celsius) if end}
        bare = (uncertainty_at(reference, end) for end in sorted(ends) if not any(row.covers(end) for row in rows))
        return replace(reference, uncertainties=(*rows, *filter(None, bare)))
    if role == "resistors":
        return figures.resistor(calibration, day, seen)
    if role == "calibrators":
        return figures.calibrator(calibration, seen)
    return (figures.readout if role == "readouts" else figures.fixed_point)(calibration, seen)


class Inventory:
    def __init__(self, day: dt.date) -> None:
        self.day, self._barred = day, {*quarantined(), *awaiting_proof(day)}
        self.histories = histories(Instrument.objects.filter(owner=None).exclude(state=Instrument.State.RETIRED), day)
        in_force = (history.calibrations[-1] for history in self.histories.values() if history.calibrations)
        self.calibrations = {calibration.instrument.code: calibration for calibration in in_force}

    def is_usable(self, calibration: Calibration) -> bool:
        is_confirmed = calibration.state == Calibration.State.CONFIRMED
        return (
            is_confirmed
            and calibration.instrument.state == Instrument.State.IN_SERVICE
            and calibration.due_on >= self.day
            and calibration.instrument_id not in self._barred
        )

    def equipment(self, calibrations: Iterable[Calibration]) -> Equipment:
        found: dict[str, tuple[Any, ...]] = {}
        for calibration in calibrations:
            role = ROLES[calibration.instrument.kind]
            own = figures_of(calibration, self.histories[calibration.instrument_id], self.day)
            found[role] = (*found.get(role, ()), own)
        return Equipment(**found)
