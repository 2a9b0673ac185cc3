"""The demo's equipment. The standards and both baths are those of the worked Pt100 case."""

import datetime as dt
from decimal import Decimal

from instruments.models import Calibration, Instrument, Kind
from instruments.services import confirmation, status
from laboratory.models import today
from lims.demo.people import Cast
from records.services.editing import save_record

WORKED_CASE_CALIBRATED = dt.date(2026, 3, 2)
_INSTITUTE, _OURSELVES = "Fictional Metrology Institute", "Example Thermometry Laboratory"


def _prt(r0: str, a: str, b: str, c: str) -> tuple[dict[str, object], dict[str, object]]:
    instrument = {
        "kind": Kind.PRT,
        "description": "Reference Pt100",
        "nominal_ohms": "100",
        "wires": 4,
        "criteria": [{"U": "0.012", "change": "0.004"}],
    }
    uncertainties = [{"lower": "-80", "upper": "290", "U": "0.010"}, {"lower": "0.01", "upper": "0.01", "U": "0.003"}]
    figures = {"uncertainties": uncertainties, "drift_celsius": "0.002", "self_heating_celsius": "0.003"}
    return instrument, {"r0": r0, "a": a, "b": b, "c": c, **figures}


def _medium(kind: Kind, name: str, *row: str) -> tuple[dict[str, object], dict[str, object]]:
    ranges = [dict(zip(("lower", "upper", "stability", "uniformity"), row, strict=True))]
    instrument = {"kind": kind, "description": name, "lower_celsius": row[0], "upper_celsius": row[1]}
    limits = {"largest_stability": "0.005", "largest_uniformity": "0.012"} if kind == Kind.BATH else {}
    return instrument | limits | {"supports_cmc": kind == Kind.BATH}, {"medium_ranges": ranges, "issuer": _OURSELVES}


_EQUIPMENT: dict[str, tuple[dict[str, object], dict[str, object]]] = {
    "PRT-01": _prt("100.0123", "3.9092e-3", "-5.801e-7", "-4.10e-12"),
    "PRT-02": _prt("99.9871", "3.9071e-3", "-5.769e-7", "-4.25e-12"),
    "BR-01": (
        {"kind": Kind.READOUT, "description": "Ten-channel resistance bridge", "software_version": "2.4"},
        {"readout_ranges": [{"unit": "ratio", "lower": "0", "upper": "4", "U": "2.0e-6", "resolution": "1e-6"}]},
    ),
    "RS-01": (
        {"kind": Kind.RESISTOR, "description": "100 Ω standard resistor", "largest_relative_change": "3e-6"},
        {"ohms": "100.00012", "uncertainty_relative": "1.0e-6", "drift_per_year": "-1.0e-6"},
    ),
    "TPW-01": (
        {"kind": Kind.FIXED_POINT_CELL, "description": "Water triple-point cell", "fixed_point": "TPW"},
        {"uncertainty_celsius": "0.0002"},
    ),
    "ICE-01": (
        {"kind": Kind.ICE_POINT, "description": "Ice point in a Dewar flask"},
        {"uncertainty_celsius": "0.004", "issuer": _OURSELVES},
    ),
    "BATH-01": _medium(Kind.BATH, "Low-temperature bath", "-30", "100", "0.003", "0.010"),
    "BATH-02": _medium(Kind.BATH, "Oil bath", "100", "290", "0.003", "0.010"),
    "BLOCK-01": _medium(Kind.DRY_BLOCK, "Portable dry block", "35", "400", "0.02", "0.08"),
}


# How far a figure was from the worked case's, for each year before it.
_YEARLY = {"PRT-01": ("r0", "-0.0003"), "PRT-02": ("r0", "0.0002"), "RS-01": ("ohms", "0.0001")}


def add_instruments(cast: Cast) -> dict[str, Instrument]:
    installed = {}
    for number, (code, (values, _figures)) in enumerate(_EQUIPMENT.items(), 1):
        identity = {"code": code, "manufacturer": "Example Instruments", "serial_number": f"E{number:04}"}
        keeping = {"interval_months": 12, "location": "Thermometry room"}
        installed[code] = save_record(cast.people["technician"], Instrument(), identity | keeping | values)
    return installed


def add_calibration(cast: Cast, values: dict[str, object]) -> Calibration:
    user = cast.people["technician"]
    return confirmation.confirm(user, confirmation.save_calibration(user, Calibration(), values))


def calibrate(cast: Cast, installed: dict[str, Instrument], day: dt.date) -> None:
    years = max(WORKED_CASE_CALIBRATED.year - day.year, 0)
    for number, (code, (_values, figures)) in enumerate(_EQUIPMENT.items(), 1):
        values = {"instrument": installed[code], "calibrated_on": day, "issuer": _INSTITUTE, **figures}
        if code in _YEARLY:
            name, step = _YEARLY[code]
            values[name] = str(Decimal(str(values[name])) + years * Decimal(step))
        add_calibration(cast, values | {"certificate_number": f"DEMO-{day.year}-{number:03}"})


def calibration_days(first_year: int) -> list[dt.date]:
    """One a year, so that the demo's equipment is in date whenever it is built."""
    days = (WORKED_CASE_CALIBRATED.replace(year=year) for year in range(first_year, today().year + 1))
    return [day for day in days if day <= today()]


def install(cast: Cast) -> dict[str, Instrument]:
    """The equipment from the worked case's year on, with no history."""
    installed = add_instruments(cast)
    for day in calibration_days(WORKED_CASE_CALIBRATED.year):
        calibrate(cast, installed, day)
    status.take_out_of_service(cast.people["technician"], installed["BLOCK-01"], reason="Sent for repair.")
    return installed
