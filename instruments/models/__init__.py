from instruments.models.calibration import Calibration
from instruments.models.instrument import BATHS, FIXED_POINT_KINDS, MEDIA, THERMOMETERS, Instrument, Kind
from instruments.models.study import Study

__all__ = ["BATHS", "FIXED_POINT_KINDS", "MEDIA", "THERMOMETERS", "Calibration", "Instrument", "Kind", "Study"]
