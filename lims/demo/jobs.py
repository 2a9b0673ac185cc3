"""The demo's jobs: the worked Pt100 case, and one job in each other state."""

import datetime as dt
import random
from importlib.resources import files
from typing import Any

from calibration.models import Job
from calibration.services import review
from calibration.services.importing import import_readings
from calibration.services.jobs import save_job
from calibration.services.readings import save_readings
from instruments.models import Instrument, Kind
from instruments.services.fitness import calibration_in_force
from laboratory.models import today
from lims.demo.people import PASSWORD, Cast
from records.services.editing import save_record
from records.services.work import perform_queued

Equipment = dict[str, Instrument]

PT100_DAY = dt.date(2026, 9, 1)
PT100_POINTS = {
    "-25": "BATH-01",
    "-10": "BATH-01",
    "0.01": "TPW-01",
    "50": "BATH-01",
    "100": "BATH-01",
    "150": "BATH-02",
    "200": "BATH-02",
}


def pt100_readings() -> bytes:
    return files("lims.demo").joinpath("pt100_readings.csv").read_bytes()


def add_item(cast: Cast, owner: str, code: str, **values: Any) -> Instrument:
    identity = {"owner": cast.organisations[owner], "code": code, "manufacturer": "Specimen Sensors"}
    return save_record(cast.people["technician"], Instrument(), identity | values)


def open_job(cast: Cast, equipment: Equipment, item: Instrument, points: dict[str, str], /, **values: Any) -> Job:
    bench = {
        "item": item,
        "item_condition": "Sin daños visibles" if item.owner and item.owner.language == "es" else "No visible damage",
        "inspection": "sound",
        "reference_1": equipment["PRT-01"],
        "reference_2": equipment["PRT-02"],
        "readout": equipment["BR-01"],
        "resistor": equipment["RS-01"],
        "points": [{"nominal": nominal, "medium": equipment[code]} for nominal, code in points.items()],
        "ambient_celsius": "23.0",
        "ambient_variation": "1.0",
        "humidity_percent": "45",
        "humidity_variation": "10",
        "immersion_mm": "250",
    }
    return save_job(cast.people["technician"], Job(), bench | values)


def open_pt100_job(cast: Cast, equipment: Equipment, code: str = "TT-4711", **values: Any) -> Job:
    """The worked case, up to its readings."""
    sensor = {"nominal_ohms": "100", "wires": 4, "element": "wire", "declared_class": "W0.6", "length_mm": "400"}
    identity = {"description": "Industrial Pt100 with connection head", "model": "IP-400", "serial_number": f"S{code}"}
    item = add_item(cast, "works", code, kind=Kind.PRT, **identity, **sensor)
    case = {
        "received_on": PT100_DAY - dt.timedelta(days=4),
        "performed_on": PT100_DAY,
        "customer_reference": "PO-0001",
        "specification": "W0.6",
        "decision_rule": "four_outcomes",
        "current_mA": "1.0",
    }
    return open_job(cast, equipment, item, PT100_POINTS, **case | values)


def simulated_series(job: Job, step: str, nominal: str, error: float, seed: int) -> dict[str, Any]:
    """Ten readings of a direct-reading thermometer that is `error` too high, in a bath that wanders a little."""
    noise = random.Random(seed)
    in_bath = nominal != "0"
    truth = [float(nominal) + (0.012 + noise.gauss(0, 0.0012) if in_bath else 0) for _reading in range(10)]
    decimals = len(job.item.resolution.partition(".")[2])
    series = {
        "step": step,
        "nominal": nominal,
        "item": [f"{t + error + noise.gauss(0, 0.002):.{decimals}f}" for t in truth],
    }
    for number, reference in enumerate(job.references if in_bath else [], 1):
        calibration = calibration_in_force(reference, job.performed_on)
        assert calibration
        curve = calibration.curve_data().curve()
        series[f"reference_{number}"] = [f"{curve.ohms(t) / 100.0001:.6f}" for t in truth]
    return series


def direct_reading_job(cast: Cast, equipment: Equipment, owner: str, code: str, resolution: str, **values: Any) -> Job:
    identity = {"model": "DT-20", "serial_number": f"S{code}", "resolution": resolution}
    item = add_item(cast, owner, code, kind=Kind.DIRECT_READING, **identity)
    points = {"0": "ICE-01", "50": "BATH-01", "100": "BATH-02", "200": "BATH-02"}
    job = open_job(cast, equipment, item, points, **values)
    steps = [("zero-initial", "0", 0.012), ("point", "50", 0.021), ("point", "100", 0.034), ("point", "200", 0.058)]
    series = [simulated_series(job, *step, seed) for seed, step in enumerate([*steps, ("zero-final", "0", 0.015)])]
    return save_readings(cast.people["technician"], job, series)


def submit(cast: Cast, job: Job) -> Job:
    perform_queued()
    return review.submit(cast.people["technician"], job)


def issue(cast: Cast, job: Job) -> Job:
    return review.approve(cast.people["signatory"], submit(cast, job), password=PASSWORD)


def run(cast: Cast, equipment: Equipment) -> None:
    worked = open_pt100_job(cast, equipment, fits=["cvd"], table_step="1")
    issue(cast, import_readings(cast.people["technician"], worked, "readings.csv", pt100_readings()))

    def days_ago(days: int) -> dict[str, dt.date]:
        return {"received_on": today() - dt.timedelta(days=days + 2), "performed_on": today() - dt.timedelta(days=days)}

    tolerance = {"specification": "custom", "tolerance_celsius": "0.10", "decision_rule": "guard_band"}
    in_spanish = {"specification_name": "Criterio de aceptación del cliente", **tolerance, **days_ago(9)}
    issue(cast, direct_reading_job(cast, equipment, "dairy", "TD-01", "0.001", **in_spanish))
    submit(cast, direct_reading_job(cast, equipment, "works", "DT-0815", "0.01", **days_ago(2)))
    # Waiting for its readings. The worked case's file fits it.
    open_pt100_job(cast, equipment, "TT-4712", customer_reference="PO-0002", **days_ago(0))
