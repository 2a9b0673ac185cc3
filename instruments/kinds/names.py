from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


class Kind(models.TextChoices):
    PRT = "prt", _("Platinum resistance thermometer")
    DIRECT_READING = "direct_reading", _("Direct-reading thermometer")
    THERMOCOUPLE = "thermocouple", _("Thermocouple")
    THERMISTOR = "thermistor", _("Thermistor")
    GLASS = "glass", _("Liquid-in-glass thermometer")
    SPRT = "sprt", _("Standard platinum resistance thermometer")
    TRANSMITTER = "transmitter", _("Temperature transmitter")
    INDICATOR = "indicator", _("Temperature indicator, without a sensor")
    SIMULATOR = "simulator", _("Temperature simulator")
    BLOCK_CALIBRATOR = "block_calibrator", _("Block calibrator")
    CALIBRATION_BATH = "calibration_bath", _("Calibration bath")
    CHAMBER = "chamber", _("Chamber, oven, refrigerator or room")
    HYGROMETER = "hygrometer", _("Hygrometer")
    THERMO_HYGROMETER = "thermo_hygrometer", _("Thermo-hygrometer or logger")
    DEW_POINT_METER = "dew_point_meter", _("Dew-point meter or mirror")
    HUMIDITY_TRANSMITTER = "humidity_transmitter", _("Humidity transmitter")
    CLIMATIC_CHAMBER = "climatic_chamber", _("Climatic chamber, with humidity")
    READOUT = "readout", _("Bridge or readout")
    RESISTOR = "resistor", _("Standard resistor")
    CALIBRATOR = "calibrator", _("Electrical calibrator")
    FIXED_POINT_CELL = "fixed_point_cell", _("Fixed-point cell")
    ICE_POINT = "ice_point", _("Ice point")
    BATH = "bath", _("Liquid bath")
    DRY_BLOCK = "dry_block", _("Dry block")
    FURNACE = "furnace", _("Furnace")
    HUMIDITY_CHAMBER = "humidity_chamber", _("Chamber for calibrating hygrometers")
    GENERATOR = "generator", _("Two-pressure humidity generator")


def kind_choices() -> list[tuple[str, StrOrPromise]]:
    """A function, so that a new kind needs no migration."""
    return list(Kind.choices)
