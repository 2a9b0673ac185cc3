import datetime as dt
from zoneinfo import ZoneInfo

import pytest
from django.core.exceptions import ValidationError
from django.db import connection

from audits.services.rooms import doubtful_logs, logged_evidence, open_excursions, room_inputs
from calibration.models import ExcursionEvaluation, Job, Room, RoomDay
from calibration.models.rooms import FedReading
from calibration.services.bench import Bench
from calibration.services.cautions import cautions
from calibration.services.jobs import save_job
from calibration.services.queries import QUERIES
from calibration.services.rooms.conditions import conditions_of
from calibration.services.rooms.excursions import due_in_rooms, save_evaluation, unevaluated
from calibration.services.rooms.feeding import import_log, save_room, strike_out
from calibration.services.rooms.logs import RoomLog
from calibration.services.rooms.taking import take_conditions
from instruments.models import Instrument
from laboratory.models import Laboratory, today
from laboratory.models.rules import Rule
from lims.demo import kinds, rooms
from lims.demo.timeline import Timeline
from records import clock
from records.errors import Refused
from records.models import Notice, TrailEntry
from records.services.editing import save_record
from records.services.files import Upload
from records.verification import findings

DAY = dt.date(2026, 10, 20)


def at(hour, minute=0, day=DAY):
    return dt.datetime.combine(day, dt.time(hour, minute), ZoneInfo(Laboratory.current().time_zone))


def logged_room(lab, calibrated_on=DAY - dt.timedelta(30), **values):
    """Its corrections are −0.1 °C at 15 °C and −0.3 °C at 35 °C, and +1 %. Its limits are 20 °C and 26 °C."""
    with clock.as_of(at(0)):
        rooms.install(lab.cast, calibrated_on)
        return save_room(lab.quality, rooms.name_the_logger(lab.cast), values)


def log(hours=range(24), **other):
    """Each quarter of an hour: 23.0 °C, or what `h10` and so on give for an hour."""
    rows = (f"{DAY} {h:02}:{m:02},{other.get(f'h{h}', '23.0')},44.0,10.1" for h in hours for m in range(0, 60, 15))
    return Upload("log.csv", "\n".join(["Time,Temp (°C),RH (%),Dew point (°C)", *rows]).encode())


def job_of_the_day(lab, room, code="DT-1", times=None, **values):
    with clock.as_of(at(19)):
        job = lab.direct_job(code=code, room=room, **values)
        for series in job.series.all() if times else ():
            series.times = [f"{DAY} {times[0]}", f"{DAY} {times[1]}"] * 5
            series.save()
    return job


def room_queries(job):
    return {one.check: str(one.message) for one in QUERIES.of(job) if one.check.startswith("room-")}


def room_records(lab, job):
    logger = {"code": "RL-1", "manufacturer": "M", "serial_number": "1", **rooms.LOGGER["RL-01T"][0]}
    thermometer = save_record(lab.technician, Instrument(), logger)
    room = save_room(lab.quality, Room(), {"name": "R", "thermometer": thermometer, "highest_celsius": "26"})
    save_job(lab.technician, job, {"room": room})
    hot = f"Time,Temp (°C)\n{job.performed_on} 06:00,26.5\n{job.performed_on} 12:00,23.0"
    import_log(lab.technician, room, Upload("log.csv", hot.encode()))
    days = {"first_day": job.performed_on, "last_day": job.performed_on, "effect": "none", "description": "D"}
    evaluation = save_evaluation(lab.quality, ExcursionEvaluation(), {"room": room, **days})
    return {"room": room, "excursionevaluation": evaluation}


def test_each_job_of_a_run_takes_the_corrected_conditions_of_its_own_hours(lab):
    room = logged_room(lab)
    import_log(lab.technician, room, log(h3="30.0", h9="21.0", h15="25.0"))
    whole_day, timed = job_of_the_day(lab, room), job_of_the_day(lab, room, "DT-2", ("10:00", "11:30"))
    assert "shows 20.84 °C to 24.80 °C, but the job says (23.0 ± 1.0) °C" in room_queries(whole_day)["room-log-differs"]
    assert room_queries(timed) == {}

    run = save_job(lab.technician, timed, {"run": whole_day}).shared_run
    technician = lab.browser("technician")
    assert "(22.8 ± 2.0) °C" in technician.get(run.url("conditions")).text
    assert technician.post(run.url("conditions")).status_code == 302
    assert lab.api("technician").post(f"/api/v1/jobs/{timed.pk}/conditions/", {}).json()["excursions"] == []
    taken = run.jobs.order_by("pk").values_list("ambient_celsius", "ambient_variation", "humidity_percent")
    assert list(taken) == [("22.8", "2.0", "45"), ("22.9", "0.1", "45")]  # the second encloses 22.82 °C
    assert room_queries(Job.objects.get(pk=whole_day.pk)) == {}


def test_a_gap_is_never_taken_for_good_conditions_and_blocks_only_by_the_rule(lab):
    room = logged_room(lab)
    import_log(lab.technician, room, log([*range(11), *range(13, 24)]))
    job, gap = job_of_the_day(lab, room), "has a gap in this job's hours: 2026-10-20, 10:45 to 13:00"
    with pytest.raises(Refused, match="10:45 to 13:00"):
        take_conditions(lab.technician, job)
    assert gap in room_queries(job)["room-log-doubt"]
    assert "Within the room" not in lab.browser("technician").get(job.get_absolute_url()).text
    assert "conforms" not in {one.standing for one in logged_evidence(job, set())}

    laboratory = Laboratory.current()
    laboratory.rules_on = [rule for rule in laboratory.rules_on if rule != Rule.ROOM_LOG]
    laboratory.save()
    assert room_queries(job) == {} and any(gap in str(one) for one in cautions(Bench(job)))
    assert conditions_of(save_job(lab.technician, job, {"place": "At the customer's"})) is None


def test_an_excursion_flags_the_issued_jobs_inside_it_until_and_after_it_is_evaluated(lab):
    with clock.as_of(at(19)):
        inside, outside = lab.direct_job(), job_of_the_day(lab, None, "DT-2", ("08:00", "09:00"))
        certificate = lab.issue(inside)
    room = logged_room(lab, is_default=True)
    import_log(lab.technician, room, log(range(15), h14="29.0"))
    assert f"Already issued: {inside}." in Notice.objects.get(recipient=lab.quality, subject__contains="Excursion").text
    found = lab.api("auditor").get(f"/api/v1/rooms/{room.pk}/log/?first={DAY}&last={DAY}").json()
    assert [(one["extreme"], one["limit"], one["jobs"]) for one in found["excursions"]] == [
        ("28.76", "26", [inside.pk])
    ]
    assert "Excursion in the room" in lab.browser("signatory").get(certificate.get_absolute_url()).text
    assert "Excursion" not in lab.browser("customer").get(certificate.get_absolute_url()).text
    assert [one.standing for one in logged_evidence(certificate.job, set())][:2] == ["finding"] * 2
    assert conditions_of(outside).excursions == []
    assert "not evaluated: 1. Jobs inside them: 1. Hours without a log: 10." in str(next(room_inputs(DAY, DAY))[0])

    values = {"room": room, "first_day": DAY, "last_day": DAY, "effect": "possible", "description": "No cooling."}
    save_evaluation(lab.quality, ExcursionEvaluation(), values)
    assert [row[2] for row in open_excursions()] == ["Results may be affected, and no nonconforming work was opened."]
    save_room(lab.quality, room, {"highest_celsius": "30"})  # from today on
    import_log(lab.technician, room, log([15], h15="29.0"))
    assert next(due_in_rooms(lab.quality, DAY))[1] == "Evaluate the excursions in Small bath room"
    assert strike_out(lab.quality, room, at(15), at(16), "Another room's file.") == 4
    assert unevaluated(room) == []
    table = lab.browser("auditor").get(f"{room.url('csv')}?first={DAY}&last={DAY}").getvalue().decode()
    assert table.splitlines()[-1].endswith(",29.0,44.0,28.76,45.0")


def test_a_logger_that_was_not_in_date_is_named_and_a_later_calibration_corrects_the_log(lab):
    room = logged_room(lab, DAY + dt.timedelta(-400))
    assert "ran out on 2026-09-15" in str(log_of(lab, room, h9="26.1").logger_faults()[0])
    assert len(list(doubtful_logs(DAY))) == 2 and unevaluated(room) == []  # 25.89 °C
    instrument, figures = rooms.LOGGER["RL-01T"]
    rows = [row | {"correction": "0"} for row in figures["corrections"]]
    exact = {"corrections": rows, "table_readings": [{"celsius": "15", "indication": "15"}]}
    kinds.calibrate(lab.cast, DAY, {"RL-01T": (instrument, figures | exact)})
    assert [str(one.whole.extreme) for one in unevaluated(room)] == ["26.10"]


def log_of(lab, room, **other):
    import_log(lab.technician, room, log(**other))
    return RoomLog(room, DAY, DAY)


def test_a_feed_is_idempotent_and_adds_one_trail_entry_a_day(lab):
    room, api = logged_room(lab), lab.api("technician")
    url, entries = f"/api/v1/rooms/{room.pk}/readings/", TrailEntry.objects.count()

    def feed(*moments, celsius="23.0"):
        return api.post(url, {"readings": [{"at": one.isoformat(), "celsius": celsius} for one in moments]})

    assert feed(at(9), at(9, 1)).json() == {"added": 2, "known": 0, "notes": []}
    assert feed(at(9, 1), at(9, 2), celsius="23.00").json()["known"] == 1
    assert "two different readings" in feed(at(9, 3), at(9), celsius="24").text
    assert "offset from UTC" in feed(at(9, 4).replace(tzinfo=None)).text
    assert "in the future" in feed(clock.now() + dt.timedelta(hours=1)).text
    assert TrailEntry.objects.count() == entries
    feed(at(9, day=DAY + dt.timedelta(1)))
    assert (TrailEntry.objects.count() - entries, FedReading.objects.count(), RoomDay.objects.get().count) == (1, 1, 3)
    assert feed(at(9)).json()["added"] == 0
    first = api.get(url, {"on": DAY}).json()[0]
    assert (first["celsius"], first["corrected_celsius"]) == ("23.0", "22.82")
    assert list(findings()) == []
    with connection.cursor() as cursor:
        cursor.execute("UPDATE calibration_roomday SET packed = ''")
    assert "was altered: packed" in next(findings())


def test_awkward_files(lab):
    room, laboratory = logged_room(lab), Laboratory.current()
    laboratory.time_zone = "Europe/Madrid"
    laboratory.save()

    def upload(text, **options):
        return import_log(lab.technician, room, Upload("log.csv", text.encode()), **options)

    for text, field, words in (
        ("Time,Temp (°F)\n2026-10-20 09:00,73.4", "file", "is in °F"),
        ("Time,Temp (°C)\n2026-10-20 09:00,231", "file", "Row 2"),
        ("Time,Temp (°C)\n09:00,23.1", "file", "needs a date"),
        ("Time,RH (%)\n2026-10-20 09:00,0.45", "file", "fractions"),
        ("Time,Temp (°C)\n03/04/2026 09:00,23.1", "dates", ""),
        ("Time,Wall (°C),Bath (°C)\n2026-10-20 09:00,23.1,50", "celsius_column", "Wall; Bath"),
        ("Time,Temp (°C)\n2026-03-29 02:30,23.1", "utc_offset", "skipped"),
    ):
        with pytest.raises(ValidationError) as raised:
            upload(text)
        assert words in raised.value.message_dict[field][0]
    times = ("01:30", "02:00", "02:30", "02:00", "02:30", "03:00")  # the clocks go back
    autumn = "Time,Temp (°C)\n" + "\n".join(f"2025-10-26 {time},23.{n}" for n, time in enumerate(times))
    assert (upload(autumn).added, upload(autumn).added) == (6, 0)
    moments = [one[0].timestamp() for one in RoomLog(room).rows()]
    assert moments == [dt.datetime(2025, 10, 25, 23, 30, tzinfo=dt.UTC).timestamp() + 1800 * n for n in range(6)]


def test_the_demos_story(lab):
    timeline = Timeline()
    rooms.tell(timeline, lab.cast, lab.equipment)
    for day, event in timeline.events:
        with clock.as_of(rooms.morning(day) + dt.timedelta(hours=2)):
            event()
    caught, later = map(conditions_of, Job.objects.order_by("pk"))
    assert caught.job.state == "issued" and caught.excursions[0].evaluation
    assert (later.findings(), later.doubts(), list(due_in_rooms(lab.quality, today()))) == ([], [], [])
