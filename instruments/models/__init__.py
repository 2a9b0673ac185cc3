from instruments.models.calibration import Calibration
from instruments.models.instrument import FIXED_POINT_KINDS, MEDIA, THERMOMETERS, Instrument, Kind

__all__ = ["FIXED_POINT_KINDS", "MEDIA", "THERMOMETERS", "Calibration", "Instrument", "Kind"]
