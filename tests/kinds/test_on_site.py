"""A chamber's logs as loggers write them, and the equipment that went there."""

import datetime as dt
import math
from dataclasses import replace

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from calibration.models import Trip
from calibration.services import trips
from calibration.services.bench import Bench
from calibration.services.cautions import cautions
from calibration.services.queries import QUERIES
from complaints.models import Nonconformity
from instruments.models import Check, Routine
from instruments.services.upkeep import save_check
from laboratory.models import today
from metrology.messages import InputError
from records.errors import Refused
from records.services.editing import save_record
from tabular.logs import read_log
from tabular.merging import merged
from tabular.table import read_table
from tests.kinds.test_blocks_and_chambers import BLOCK, CHAMBER, now, opened
from tests.reading import form_values, page_text, send

SMALL = replace(CHAMBER, positions=CHAMBER.positions[:3])


def logger(every, offset, warmer=0.0, minutes=240):
    """An hour's fall to 5.4 °C, an hour there, an hour's rise, and an hour at 39 °C. It swings by ±0.2 K."""
    start, rows = dt.datetime.combine(today(), dt.time()), ["Date Time,Temp (°C)"]
    for second in range(offset, 60 * minutes, every):
        m = second / 60
        level = 23 - 17.6 * m / 60 if m < 60 else 5.4 if m < 120 else min(39, 5.4 + 33.6 * (m - 120) / 60)
        rows.append(f"{start + dt.timedelta(seconds=second)},{level + warmer + 0.2 * math.sin(m * math.pi / 5):.2f}")
    return "\n".join(rows).encode()


def test_three_loggers_with_their_own_clocks_and_a_stretch_that_the_user_picks(lab):
    job, client = opened(lab, SMALL), lab.browser("technician")
    files = {"P5": logger(60, 0), "P1": logger(30, 7, 0.5), "AP-02": logger(60, 20, -0.3)}
    first, *more = (SimpleUploadedFile(f"{name}.csv", content) for name, content in files.items())
    columns = client.post(job.url("import"), {"file": first, "more_files": more, "version": job.version}).url
    stretches = send(client, columns).url
    proposed = form_values(client.get(stretches))
    assert 59 <= int(*proposed["start_0"]) <= 62 and 118 <= int(*proposed["end_0"]) <= 121
    assert "required" in page_text(send(client, stretches))
    ends = {"start_0": "70", "end_0": "109", "start_1": "190", "end_1": "229"}
    assert send(client, stretches, indication_0="5.0", indication_1="40.0", **ends).status_code == 302
    cold, warm = now(job).result.points
    assert (cold.error, warm.error) == pytest.approx((-0.4, 1.0), abs=0.002)
    assert (cold.field.inhomogeneity, cold.field.gradient) == pytest.approx((0.5, 0.8), abs=0.003)
    assert (cold.field.instability, cold.field.hottest.name, cold.field.coldest.name) == (
        pytest.approx(0.19),
        "P1",
        "P2",
    )
    assert [str(one.message) for one in QUERIES.of(job)] == []


@pytest.mark.parametrize(
    ("other", "cause"),
    [(b"time,T\n2020-01-13 08:00,5\n2020-01-13 08:01,5", "no time in common"), (b"T\n5.0\n5.1", "b.csv needs a date")],
)
def test_logs_that_cannot_be_matched(lab, other, cause):
    logs = [(name, read_log(read_table(content))) for name, content in (("a.csv", logger(60, 0)), ("b.csv", other))]
    with pytest.raises(InputError, match=cause):
        merged(logs)


def said(job):
    return [str(one) for one in cautions(Bench(job)) if "signed out" in str(one)]


def test_a_trip_ends_with_checks_and_a_failed_one_names_its_jobs(lab):
    job, client, probe = opened(lab, SMALL), lab.browser("technician"), lab.equipment["AP-01"]
    routine = {"instrument": probe, "title": "Ice point", "every": 6, "first_due": today(), "unit": "celsius"}
    routine = save_record(lab.technician, Routine(), routine | {"centre": "0", "action_limit": "0.1"})
    save_check(lab.technician, Check(), {"routine": routine, "value": "0.01"})
    assert said(job) == [] and "Trips" not in page_text(client.get("/"))
    assert "Sign equipment out" in page_text(client.get(job.get_absolute_url()))
    assert send(client, f"/trips/new/?job={job.pk}").status_code == 302
    trip = Trip.objects.get()
    assert [one.code for one in trip.instruments()] == ["AP-01", "AP-02", "AP-05"] and trip.destination == job.place
    assert job.number in page_text(client.get(trip.get_absolute_url())) and "Trips" in page_text(client.get("/"))
    assert said(opened(lab, BLOCK, place="Elsewhere")) == [
        "The work was on site, and these were not signed out: DT-02."
    ]
    with pytest.raises(ValidationError, match="AP-01 is still signed out"):
        save_record(lab.technician, Trip(), {"destination": "X", "left_on": today(), "equipment": [probe.pk]})

    trip = trips.sign_in(lab.technician, trip, returned_on=today())
    with pytest.raises(Refused, match="AP-01 has not been checked"):
        trips.close(lab.technician, trip, inspection="Seen")
    save_check(lab.technician, Check(), {"routine": routine, "value": "0.4"})
    assert f"The jobs that used it there: {job.number}." in Nonconformity.objects.get().description
    with pytest.raises(ValidationError, match="AP-02, AP-05"):
        trips.close(lab.technician, trip, inspection="")
    answer = lab.api("technician").post(f"/api/v1/trips/{trip.pk}/close/", {"inspection": "Compared in the bath"})
    assert answer.json()["state"] == "closed"
