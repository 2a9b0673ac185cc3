"""A week's log of a chamber, at one reading a minute from 50 probes: `python -m benchmarks.chamber`."""

import benchmarks.empty_installation  # noqa: F401  # isort: skip
import datetime as dt
import random
import resource
import time
from dataclasses import replace

from benchmarks.measuring import machine, report
from calibration.services.bench import Bench
from calibration.services.importing import import_readings
from laboratory.models import today
from lims.demo import kinds, people, sources
from records.models import Work
from records.services.work import perform

PROBES, MINUTES = 50, 7 * 24 * 60


def log() -> bytes:
    noise, start = random.Random(1), dt.datetime.combine(today() - dt.timedelta(8), dt.time())
    lines = [",".join(["time,nominal,CH-01", *(f"P{n}" for n in range(PROBES))])]
    for minute in range(MINUTES):
        readings = (f"{5 + n / 100 + noise.gauss(0, 0.05):.2f}" for n in range(PROBES))
        lines.append(",".join([f"{start + dt.timedelta(minutes=minute)},5,5.0", *readings]))
    return "\n".join(lines).encode()


def main() -> None:
    cast, probes = people.found(), {f"W-{n}": sources.EQUIPMENT["AP-01"] for n in range(PROBES)}
    kinds.install(cast, sources.SCOPE, probes)
    kinds.calibrate(cast, today() - dt.timedelta(30), probes)
    positions = [(f"P{n}", code, str(2 * n), "50", str(n % 7 * 10)) for n, code in enumerate(probes)]
    example = replace(sources.WORKED_CHAMBER, points={"5": ""}, positions=positions)
    job, content = kinds.open_job(cast, example, kinds.add_item(cast, example)), log()
    started = time.perf_counter()
    job = import_readings(cast.people["technician"], job, "week.csv", content)
    while work := Work.objects.filter(status=Work.Status.QUEUED).first():
        perform(work.pk)
    taken, calculation = time.perf_counter() - started, Bench(job).latest_calculation
    assert calculation and calculation.result
    print(machine())
    report("Reading, storing and evaluating it", taken, "s", 10)
    report("Peak of the process", resource.getrusage(0).ru_maxrss / 1000, "MB", 500)


if __name__ == "__main__":
    main()
