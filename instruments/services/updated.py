"""Calibrations as their water-point updates leave them on a day."""

import datetime as dt
from copy import copy

from instruments.models import Calibration, WaterPointUpdate


def update_in_force(calibration: Calibration, day: dt.date) -> WaterPointUpdate | None:
    if not calibration.has_platinum_curve:
        return None
    confirmed = WaterPointUpdate.objects.filter(calibration=calibration.pk, state=WaterPointUpdate.State.CONFIRMED)
    return confirmed.filter(valid_from__lte=day).last()


def with_update(calibration: Calibration, update: WaterPointUpdate | None) -> Calibration:
    own = copy(calibration)
    own.updated_ohms = update.ohms_for(calibration) if update else None
    return own


def as_on(calibration: Calibration, day: dt.date) -> Calibration:
    return with_update(calibration, update_in_force(calibration, day))
