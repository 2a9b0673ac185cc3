"""The demo's jobs: the worked Pt100 case, and one job in each other state."""

import datetime as dt
import random
from importlib.resources import files
from typing import Any

from calibration.models import Job
from calibration.services import review
from calibration.services.importing import import_readings
from calibration.services.jobs import save_job
from calibration.services.queries import QUERIES
from calibration.services.readings import save_readings
from instruments.models import Instrument, Kind
from instruments.services.fitness import calibration_in_force
from laboratory.models import today
from lims.demo.people import PASSWORD, Cast
from lims.demo.timeline import Stage, Timeline
from metrology.curves import CurveData
from records.services.editing import save_record
from records.services.work import perform_queued

Equipment = dict[str, Instrument]

WORKED_ITEM = "TT-4711"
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
DIRECT_POINTS = {"0": "ICE-01", "50": "BATH-01", "100": "BATH-02", "200": "BATH-02"}
ROOM = {
    "ambient_celsius": "23.0",
    "ambient_variation": "1.0",
    "humidity_percent": "45",
    "humidity_variation": "10",
    "immersion_mm": "250",
}


def pt100_readings() -> bytes:
    return files("lims.demo").joinpath("pt100_readings.csv").read_bytes()


def add_item(cast: Cast, owner: str, code: str, **values: object) -> Instrument:
    identity = {"owner": cast.organisations[owner], "code": code, "manufacturer": "Specimen Sensors"}
    return save_record(cast.people["technician"], Instrument(), identity | values)


def open_job(cast: Cast, equipment: Equipment, item: Instrument, points: dict[str, str], /, **values: object) -> Job:
    bench = {
        "item": item,
        "item_condition": "Sin daños visibles" if item.owner and item.owner.language == "es" else "No visible damage",
        "inspection": "sound",
        "reference_1": equipment["PRT-01"],
        "reference_2": equipment["PRT-02"],
        "readout": equipment["BR-01"],
        "resistor": equipment["RS-01"],
        "points": [{"nominal": nominal, "medium": equipment[code]} for nominal, code in points.items()],
    }
    return save_job(cast.people["technician"], Job(), bench | ROOM | values)


def open_pt100_job(cast: Cast, equipment: Equipment, code: str = WORKED_ITEM, **values: object) -> Job:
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
    """Ten readings of a thermometer that is `error` too high, in a bath that wanders a little."""
    noise = random.Random(seed)
    in_bath = nominal not in ("0", "0.01")
    truth = [float(nominal) + (0.012 + noise.gauss(0, 0.0012) if in_bath else 0) for _reading in range(10)]
    indications = [t + error + noise.gauss(0, 0.002) for t in truth]
    if job.is_direct_reading:
        own = [f"{t:.{len(job.item.resolution.partition('.')[2])}f}" for t in indications]
    else:
        own = [f"{CurveData('iec60751').curve().ohms(t) / 100.0001:.6f}" for t in indications]
    series = {"step": step, "nominal": nominal, "item": own}
    for number, reference in enumerate(job.references if in_bath else [], 1):
        calibration = calibration_in_force(reference, job.performed_on)
        assert calibration
        if calibration.corrections:
            own = [f"{t:.3f}" for t in truth]
        else:
            curve = calibration.curve_data().curve()
            own = [f"{curve.ohms(t) / 100.0001:.6f}" for t in truth]
        series[f"reference_{number}"] = own
    return series


def measure(cast: Cast, job: Job, offset: float, slope: float, zero_change: float = 0.002) -> Job:
    """Readings at every point, for an error of offset + slope · t, and the first point again."""
    nominals = [point.nominal for point in job.points.all()]
    steps = [("point", t, offset + slope * float(t)) for t in nominals]
    steps.append(("zero-final", nominals[0], steps[0][2] + zero_change))
    series = [simulated_series(job, *step, job.pk * 100 + count) for count, step in enumerate(steps)]
    return save_readings(cast.people["technician"], job, series)


def direct_reading_job(
    cast: Cast, equipment: Equipment, owner: str, code: str, resolution: str, **values: object
) -> Job:
    identity = {"model": "DT-20", "serial_number": f"S{code}", "resolution": resolution}
    item = add_item(cast, owner, code, kind=Kind.DIRECT_READING, **identity)
    job = open_job(cast, equipment, item, DIRECT_POINTS, **values)
    steps = [("zero-initial", "0", 0.012), ("point", "50", 0.021), ("point", "100", 0.034), ("point", "200", 0.058)]
    series = [simulated_series(job, *step, seed) for seed, step in enumerate([*steps, ("zero-final", "0", 0.015)])]
    return save_readings(cast.people["technician"], job, series)


def submit(cast: Cast, job: Job) -> Job:
    perform_queued()
    if twice := [query.key for query in QUERIES.of(job) if query.check == "series-of-another-job"]:
        QUERIES.answer(cast.people["technician"], job, dict.fromkeys(twice, "The demonstration uses them twice."))
    return review.submit(cast.people["technician"], job)


def issue(cast: Cast, job: Job) -> Job:
    return review.approve(cast.people["signatory"], submit(cast, job), password=PASSWORD)


def tell(timeline: Timeline, cast: Cast, equipment: Equipment) -> None:
    def worked_case() -> None:
        job = open_pt100_job(cast, equipment, fits=["cvd"], table_step="1", with_budget=True)
        issue(cast, import_readings(cast.people["technician"], job, "readings.csv", pt100_readings()))

    def in_review() -> None:
        submit(cast, direct_reading_job(cast, equipment, "works", "DT-0815", "0.01"))

    def without_readings() -> None:
        """The worked case's file fits it."""
        open_pt100_job(
            cast, equipment, "TT-4712", customer_reference="PO-0002", received_on=today(), performed_on=today()
        )

    timeline.add(PT100_DAY, worked_case, stage=Stage.WORKED_CERTIFICATE)
    timeline.add(timeline.ago(2), in_review, without_readings, every=2)
