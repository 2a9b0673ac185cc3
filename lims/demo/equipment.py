"""The demo's equipment. The standards and both baths are those of the worked Pt100 case."""

import datetime as dt
from typing import Any

from instruments.models import Calibration, Instrument, Kind
from instruments.services import status
from laboratory.models import today
from lims.demo.people import Cast
from records.services.editing import save_record

FIRST_CALIBRATED = dt.date(2026, 3, 2)
_INSTITUTE, _OURSELVES = "Fictional Metrology Institute", "Example Thermometry Laboratory"


def _prt(r0: str, a: str, b: str, c: str) -> tuple[dict[str, Any], dict[str, Any]]:
    instrument = {"kind": Kind.PRT, "description": "Reference Pt100", "nominal_ohms": "100", "wires": 4}
    uncertainties = [{"lower": "-80", "upper": "290", "U": "0.010"}, {"lower": "0.01", "upper": "0.01", "U": "0.003"}]
    figures = {"uncertainties": uncertainties, "drift_celsius": "0.002", "self_heating_celsius": "0.003"}
    return instrument, {"r0": r0, "a": a, "b": b, "c": c, **figures}


def _medium(kind: Kind, name: str, *row: str) -> tuple[dict[str, Any], dict[str, Any]]:
    ranges = [dict(zip(("lower", "upper", "stability", "uniformity"), row, strict=True))]
    instrument = {"kind": kind, "description": name, "lower_celsius": row[0], "upper_celsius": row[1]}
    return instrument, {"medium_ranges": ranges, "issuer": _OURSELVES}


_EQUIPMENT: dict[str, tuple[dict[str, Any], dict[str, Any]]] = {
    "PRT-01": _prt("100.0123", "3.9092e-3", "-5.801e-7", "-4.10e-12"),
    "PRT-02": _prt("99.9871", "3.9071e-3", "-5.769e-7", "-4.25e-12"),
    "BR-01": (
        {"kind": Kind.READOUT, "description": "Ten-channel resistance bridge"},
        {"readout_ranges": [{"unit": "ratio", "lower": "0", "upper": "4", "U": "2.0e-6", "resolution": "1e-6"}]},
    ),
    "RS-01": (
        {"kind": Kind.RESISTOR, "description": "100 Ω standard resistor"},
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


def install(cast: Cast) -> dict[str, Instrument]:
    user, installed = cast.people["technician"], {}
    for number, (code, (values, figures)) in enumerate(_EQUIPMENT.items(), 1):
        identity = {"code": code, "manufacturer": "Example Instruments", "serial_number": f"E{number:04}"}
        installed[code] = save_record(user, Instrument(), {**identity, "interval_months": 12, **values})
        day = FIRST_CALIBRATED
        while day <= today():  # one a year, so that the demo's equipment is in date whenever it is built
            certificate = {"issuer": _INSTITUTE, "certificate_number": f"DEMO-{day.year}-{number:03}"}
            values = {"instrument": installed[code], "calibrated_on": day, **certificate, **figures}
            day = save_record(user, Calibration(), values).due_on
    status.take_out_of_service(user, installed["BLOCK-01"], reason="The fan is noisy. Sent for repair.")
    return installed
