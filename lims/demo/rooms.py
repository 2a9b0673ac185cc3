"""A room whose logger, read out for the first time, shows that a certificate was made while the cooling was off."""

import datetime as dt
import math
import random
from functools import partial

from calibration.models import ExcursionEvaluation, Job, Room
from calibration.services.rooms.excursions import save_evaluation
from calibration.services.rooms.feeding import import_log, save_room
from calibration.services.rooms.taking import take_conditions
from instruments.models import Instrument, Kind
from instruments.services.instruments import save_instrument
from laboratory.models import today
from lims.demo import jobs, kinds
from lims.demo.people import Cast
from lims.demo.timeline import Timeline, morning
from records import clock
from records.services.editing import Values
from records.services.files import Upload

NAME = "Small bath room"
_STEP = dt.timedelta(minutes=10)


def _sensor(kind: Kind, name: str, corrections: dict[str, str], expanded: str) -> tuple[Values, Values]:
    first, correction = next(iter(corrections.items()))
    return {"kind": kind, "description": name, "resolution": "0.1", "supports_cmc": False, "location": NAME}, {
        "corrections": [{"indication": at, "correction": size, "U": expanded} for at, size in corrections.items()],
        "table_readings": [{"celsius": f"{float(first) + float(correction):.1f}", "indication": first}],
        "drift_celsius": expanded,
    }


LOGGER = {
    "RL-01T": _sensor(Kind.DIRECT_READING, "Room logger, temperature", {"15": "-0.1", "35": "-0.3"}, "0.2"),
    "RL-01H": _sensor(Kind.HYGROMETER, "Room logger, humidity", {"20": "1.0", "80": "1.0"}, "2.0"),
}


def install(cast: Cast, calibrated_on: dt.date) -> Room:
    """The logger hangs on the wall, and nobody reads it yet."""
    for number, (code, (values, _figures)) in enumerate(LOGGER.items(), 91):
        identity = {"code": code, "manufacturer": "Example Instruments", "serial_number": f"E{number:04}"}
        save_instrument(cast.people["technician"], Instrument(), {**identity, "interval_months": 12, **values})
    kinds.calibrate(cast, calibrated_on, LOGGER, 91)
    limits = {"lowest_celsius": "20", "highest_celsius": "26", "lowest_percent": "25", "highest_percent": "70"}
    return save_room(cast.people["quality"], Room(), {"name": NAME, **limits})


def name_the_logger(cast: Cast) -> Room:
    sensors = (Instrument.objects.get(owner=None, code=code) for code in LOGGER)
    values = dict(zip(("thermometer", "hygrometer"), sensors, strict=True))
    return save_room(cast.people["quality"], Room.objects.get(name=NAME), values)


def logger_file(first: dt.date, hot_day: dt.date) -> Upload:
    """Up to now. Each reading is the same in every file."""
    lines, at = ["Time,Temperature (°C),Humidity (%RH)"], morning(first)
    while at <= clock.now():
        noise, hours = random.Random(at.timestamp()), (at - morning(hot_day)).total_seconds() / 3600
        swing, heat = math.sin(hours / 24 * math.tau), 4.2 * math.exp(-(((hours - 1) / 6) ** 4))
        celsius, percent = (
            23 + 0.4 * swing + heat + noise.gauss(0, 0.06),
            45 - 3 * swing - 2 * heat + noise.gauss(0, 0.4),
        )
        lines.append(f"{at.isoformat()},{celsius:.1f},{percent:.1f}")
        at += _STEP
    return Upload(f"RL-01 {today()}.csv", "\n".join(lines).encode())


def read_out(cast: Cast, first: dt.date, hot_day: dt.date) -> None:
    import_log(cast.people["technician"], Room.objects.get(name=NAME), logger_file(first, hot_day))


def measure(cast: Cast, equipment: jobs.Equipment, code: str, offset: float) -> Job:
    identity = {"model": "DT-20", "serial_number": f"S{code}", "resolution": "0.01"}
    item = jobs.add_item(cast, "works", code, kind=Kind.DIRECT_READING, **identity)
    job = jobs.open_job(cast, equipment, item, jobs.DIRECT_POINTS, room=Room.objects.get(name=NAME))
    return jobs.measure(cast, job, offset, 0.0002)


def evaluate(cast: Cast, hot_day: dt.date) -> ExcursionEvaluation:
    text = (
        "The cooling was off for a filter change. The room stayed within the procedure's 28 °C, so the results stand. "
        "The certificate's ambient temperature was typed from habit, and is to be corrected by a replacement."
    )
    values = {"room": Room.objects.get(name=NAME), "first_day": hot_day, "last_day": hot_day, "effect": "none"}
    return save_evaluation(cast.people["quality"], ExcursionEvaluation(), values | {"description": text})


def tell(timeline: Timeline, cast: Cast, equipment: jobs.Equipment) -> None:
    first, hot_day = timeline.ago(8), timeline.ago(5)
    upload = partial(read_out, cast, first, hot_day)

    def with_the_log() -> None:
        job = measure(cast, equipment, "DT-0632", 0.03)
        upload()
        take_conditions(cast.people["technician"], job)

    timeline.add(first, partial(install, cast, first))
    timeline.add(hot_day, lambda: jobs.issue(cast, measure(cast, equipment, "DT-0631", 0.02)))
    timeline.add(timeline.ago(3), partial(name_the_logger, cast), upload, partial(evaluate, cast, hot_day))
    timeline.add(timeline.ago(1), with_the_log)
