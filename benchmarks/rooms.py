"""A year of a room's log at one reading a minute: `python -m benchmarks.rooms`."""

from benchmarks.installation import CAST, EQUIPMENT  # isort: skip
import datetime as dt
import math
import random
import time
from functools import partial
from itertools import count

from django.db import connection
from django.test import Client

from benchmarks.measuring import machine, report, seconds
from calibration.services.rooms.feeding import add_readings, import_log
from laboratory.models import today
from lims.demo import rooms
from records import clock
from records.models import TrailEntry
from records.services.files import Upload
from records.verification import findings

DAYS, FILES = 365, 5


def log(start: dt.datetime, minutes: range) -> Upload:
    """With an excursion every ten days."""
    noise, lines = random.Random(minutes.start), ["Time,Temperature (°C),Humidity (%RH)"]
    for minute in minutes:
        swing, heat = math.sin(minute / 1440 * math.tau), 4 * (minute % 14400 < 90)
        celsius, percent = 23 + swing + heat + noise.gauss(0, 0.1), 45 - 4 * swing + noise.gauss(0, 0.5)
        lines.append(f"{(start + dt.timedelta(minutes=minute)).isoformat(' ')},{celsius:.1f},{percent:.1f}")
    return Upload("log.csv", "\n".join(lines).encode())


def megabytes() -> float:
    with connection.cursor() as cursor:
        cursor.execute("SELECT page_count * page_size FROM pragma_page_count(), pragma_page_size()")
        return float(cursor.fetchone()[0]) / 1e6


def main() -> None:
    technician, now = CAST.people["technician"], clock.now().replace(second=0, microsecond=0)
    start, each = now - dt.timedelta(DAYS, minutes=1000), DAYS * 1440 // FILES
    rooms.install(CAST, today() - dt.timedelta(DAYS))
    room, files = rooms.name_the_logger(CAST), [log(start, range(n * each, (n + 1) * each)) for n in range(FILES)]
    size, entries, started = megabytes(), TrailEntry.objects.count(), time.perf_counter()
    added = sum(import_log(technician, room, file).added for file in files)
    print(machine())
    report(f"Importing {added} readings from {FILES} files", time.perf_counter() - started, "s", 60)
    report("Entries added to the trail", TrailEntry.objects.count() - entries, "", 400)
    report("Growth of the database", megabytes() - size, "MB", 10)
    report("The files, as kept", sum(len(file.content) for file in files) / 1e6, "MB")

    minutes = (now - dt.timedelta(minutes=999 - n) for n in count())

    def feed(readings: int = 1) -> None:
        add_readings(
            technician, room, [{"at": next(minutes), "celsius": "23.0", "percent": "45.0"} for _n in range(readings)]
        )

    feed(990)
    report("Feeding one reading", seconds(feed)[0] * 1000, "ms", 100)
    job, client = rooms.measure(CAST, EQUIPMENT, "DT-1", 0.02), Client(headers={"Host": "localhost"})
    client.force_login(CAST.people["quality"])
    for name, url in {
        "The room's page, for a week": room.get_absolute_url(),
        "The room's page, for a year": f"{room.get_absolute_url()}?first={today() - dt.timedelta(DAYS)}",
        "A job's page": job.get_absolute_url(),
        "The quality manager's home page": "/",
    }.items():
        assert client.get(url).status_code == 200
        report(name, seconds(partial(client.get, url))[0] * 1000, "ms", 300)
    started = time.perf_counter()
    assert not list(findings())
    report("Verifying the installation", time.perf_counter() - started, "s")


if __name__ == "__main__":
    main()
