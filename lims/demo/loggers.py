"""A box of twelve loggers, taken through one run. Each has a file of its own, as the references have."""

import datetime as dt
import random
from collections.abc import Iterator, Sequence
from dataclasses import asdict

from calibration.models import Job, Request, Run
from calibration.services import review
from calibration.services.importing.runs import Gathering, import_into_run
from calibration.services.requests import handling, offers
from calibration.services.requests.terms import save_request
from calibration.services.run_planning import start_run
from instruments.models import Instrument, Kind
from instruments.services.fitness import calibration_in_force
from laboratory.models import today
from lims.demo import jobs
from lims.demo.people import Cast
from lims.demo.timeline import Timeline
from records.services.files import Upload
from records.services.work import perform_queued

POINTS = ("-20", "5", "40")
SERIAL_NUMBERS = [f"LG{4400 + number}" for number in range(1, 13)]
_RAMP_S, _PLATEAU_S, _BATH_OFFSET = 1200, 2400, 0.012
_LAG_S = 90


def error_of(number: int) -> float:
    """Of the logger at this place in the list, in °C."""
    return round(0.05 * (number % 12) - 0.25, 2)


def _bath(second: float) -> float:
    stage, into = divmod(max(second, 0), _RAMP_S + _PLATEAU_S)
    start, end = [22.0, *map(float, POINTS), 22.0][int(stage) : int(stage) + 2]
    return start + (end - start) * min(into / _RAMP_S, 1) + _BATH_OFFSET


def _log(headings: str, day: dt.date, seconds: range, cells: Iterator[str]) -> bytes:
    start = dt.datetime.combine(day, dt.time(6))
    rows = (f"{start + dt.timedelta(seconds=second)},{next(cells)}" for second in seconds)
    return "\n".join([headings, *rows]).encode()


def files(
    references: Sequence[Instrument], day: dt.date, serial_numbers: Sequence[str] = SERIAL_NUMBERS
) -> list[Upload]:
    """The bridge's ratios every half minute, and each logger's temperature every minute, by its own clock."""
    noise, end = random.Random(12), len(POINTS) * (_RAMP_S + _PLATEAU_S) + 600
    curves = [own.curve_data().curve() for one in references if (own := calibration_in_force(one, day))]
    ratios = (
        ",".join(f"{curve.ohms(t + noise.gauss(0, 0.0004)) / 100.0001:.7f}" for curve in curves)
        for t in (_bath(second) + noise.gauss(0, 0.001) for second in range(0, end, 30))
    )
    found = [
        Upload(
            "bridge.csv", _log(",".join(["Time", *(one.code for one in references)]), day, range(0, end, 30), ratios)
        )
    ]
    for number, serial_number in enumerate(serial_numbers):
        seconds = range(3 * number % 60, end, 60)
        shown = (f"{_bath(second - _LAG_S) + error_of(number) + noise.gauss(0, 0.005):.2f}" for second in seconds)
        headings = f"Model,TL-1\nSerial number,{serial_number}\n\nTime,Temperature (°C)"
        found.append(Upload(f"download {number + 1}.csv", _log(headings, day, seconds, shown)))
    return found


def received(cast: Cast, serial_numbers: Sequence[str] = SERIAL_NUMBERS, customer: str = "pharmacy") -> list[Job]:
    user = cast.people["technician"]
    logger = {"kind": Kind.DIRECT_READING, "manufacturer": "Specimen Sensors", "model": "TL-1", "resolution": "0.01"}
    terms = {"points": [{"nominal": nominal} for nominal in POINTS]}
    items = [terms | {"new_item": {"code": one, "serial_number": one, **logger}} for one in serial_numbers]
    request = save_request(user, Request(), {"customer": cast.organisations[customer], "items": items})
    offers.offer(cast.people["signatory"], request, comment="The U offered allows for items that we do not know yet.")
    offers.record_acceptance(user, request, contact="Departamento de compras")
    return handling.receive(user, request, [handling.Receipt(one, "sound") for one in request.items.all()])


def in_a_run(cast: Cast, equipment: jobs.Equipment, box: Sequence[Job]) -> Run:
    bench = {"reference_1": "PRT-01", "reference_2": "PRT-02", "readout": "BR-01", "resistor": "RS-01"}
    values = {name: equipment[code] for name, code in bench.items()} | {"reference_unit": "ratio", **jobs.ROOM}
    run = start_run(cast.people["technician"], box, values).done[0].shared_run
    assert run
    return run


def measure(cast: Cast, run: Run) -> None:
    box = list(run.jobs.order_by("pk"))
    own = files(box[0].references, today(), [job.item.serial_number for job in box])
    plateaus = [
        asdict(one) | {"nominal": str(one.nominal)} for one in Gathering(run, own).survey().proposals if one.step
    ]
    import_into_run(cast.people["technician"], run, own, plateaus=plateaus)


def tell(timeline: Timeline, cast: Cast, equipment: jobs.Equipment) -> None:
    """They wait for the signatory, who can then try one password on twelve."""

    def calibrate() -> None:
        run = in_a_run(cast, equipment, received(cast))
        measure(cast, run)
        perform_queued()
        review.submit.for_each(cast.people["technician"], dict.fromkeys(run.jobs.order_by("pk")))

    timeline.add(timeline.ago(2), calibrate)
