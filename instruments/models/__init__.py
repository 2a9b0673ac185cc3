from instruments.models.calibration import Calibration
from instruments.models.instrument import (
    BATHS,
    CHARACTERISED,
    FIXED_POINT_KINDS,
    HUMIDITY_REFERENCES,
    ITEMS,
    MEDIA,
    METERS,
    REFERENCES,
    THERMOMETERS,
    Channel,
    Instrument,
    Kind,
)
from instruments.models.past_result import PastResult
from instruments.models.study import Study
from instruments.models.supplier import Supplier, SupplierEvaluation, SupplierOrder
from instruments.models.upkeep import Check, LogEntry, Routine
from instruments.models.water_point import WaterPointUpdate

__all__ = [
    "BATHS",
    "CHARACTERISED",
    "FIXED_POINT_KINDS",
    "HUMIDITY_REFERENCES",
    "ITEMS",
    "MEDIA",
    "METERS",
    "REFERENCES",
    "THERMOMETERS",
    "Calibration",
    "Channel",
    "Check",
    "Instrument",
    "Kind",
    "LogEntry",
    "PastResult",
    "Routine",
    "Study",
    "Supplier",
    "SupplierEvaluation",
    "SupplierOrder",
    "WaterPointUpdate",
]
