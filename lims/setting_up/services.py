from instruments.models import Calibration, Instrument
from instruments.services.confirmation import confirm_if_sound, save_calibration
from instruments.services.instruments import save_instrument
from records.access import Actor
from records.changes import change
from records.services.editing import Values


def add_calibrated_equipment(
    user: Actor, instrument: Values, calibration: Values, confirm: bool = False
) -> Calibration:
    """Both records or neither. If anything stands in the way of its confirmation, the calibration awaits it."""
    with change(user):
        equipment = save_instrument(user, Instrument(), instrument)
        saved = save_calibration(user, Calibration(instrument=equipment), calibration)
        if confirm:
            confirm_if_sound(user, saved)
        return saved
