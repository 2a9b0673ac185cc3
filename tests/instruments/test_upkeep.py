"""Checks, the log, the plan and its reminders."""

import datetime as dt
from zoneinfo import ZoneInfo

import pytest
from django.test import Client

from instruments.calendar import feed_path
from instruments.models import Check, LogEntry, Routine
from instruments.services import status
from instruments.services.drift import history_of
from instruments.services.fitness import calibration_in_force
from instruments.services.plan import plan
from instruments.services.upkeep import save_check, save_log_entry
from laboratory.models import Laboratory, today
from laboratory.services.people import save_person
from lims import reminders
from records import clock
from records.errors import Refused
from records.models import Work
from records.services.editing import save_record
from records.services.work import perform_queued
from tests.reading import page_text, send


def ago(days):
    return today() - dt.timedelta(days=days)


def plan_check(lab, **values):
    routine = {"instrument": lab.equipment["PRT-01"], "title": "R at TPW", "every": 1, "first_due": today()}
    limits = {"unit": "ohm", "celsius": "0.01", "centre": "100.0162", "action_limit": "0.0030"}
    return save_record(lab.technician, Routine(), routine | limits | values)


def check(lab, routine, value, day=None):
    return save_check(lab.technician, Check(), {"routine": routine, "value": value, "done_on": day})


def test_a_failed_check_takes_the_standard_out_of_service_until_a_good_one(lab):
    routine, client = plan_check(lab), lab.browser("technician")
    assert check(lab, routine, "100.0192").outcome == "warning"
    send(client, f"/checks/new/?routine={routine.pk}", value="100,0193")
    text = page_text(client.get(routine.get_absolute_url()))
    assert "PRT-01 is out of service" in text and "100.0193 +0.0031 Beyond the action limit" in text
    assert "gave 100.0193 Ω" in lab.quality.notices.last().text
    with pytest.raises(Refused, match="last check failed"):
        status.return_to_service(lab.quality, routine.instrument, reason="R")
    check(lab, routine, "100.0163")
    assert status.return_to_service(lab.quality, routine.instrument, reason="Bad mantle").state == "in_service"


def test_new_limits_do_not_judge_old_checks_again(lab):
    old = check(lab, routine := plan_check(lab), "100.0170")
    save_record(lab.quality, routine, {"centre": "100.0300"}, reason="Recalibrated")
    assert save_check(lab.technician, old, {"remarks": "R"}, reason="R").outcome == "within"


def test_the_trend_of_the_checks_is_a_drift(lab):
    routine = plan_check(lab)
    for days, value in ((360, "100.0152"), (180, "100.0162"), (0, "100.0172")):
        check(lab, routine, value, ago(days))
    # 2 mΩ is 5.12 mK, in 360 days of about 365.
    assert history_of(routine.instrument, today()).seen(calibration_in_force(routine.instrument, today())) == 0.0052


def test_damage_and_moves_act_on_the_instrument(lab):
    bath = lab.equipment["BATH-01"]
    send(lab.browser("technician"), f"/log/new/?instrument={bath.pk}", event="move", location="Room 2", description="D")
    save_log_entry(
        lab.technician,
        LogEntry(),
        {"instrument": bath, "event": "move", "location": "Store", "description": "D", "done_on": ago(9)},
    )
    lab.api("technician").post(
        "/api/v1/log-entries/", {"instrument": bath.pk, "event": "damage", "description": "Leak"}
    )
    bath.refresh_from_db()
    assert (bath.location, bath.state) == ("Room 2", "out_of_service")


@pytest.mark.parametrize(("done", "every", "due"), [("2026-01-31", 1, "2026-02-28"), ("2024-02-29", 12, "2025-02-28")])
def test_the_next_date_counts_from_the_day_it_was_done(lab, done, every, due):
    routine = plan_check(lab, every=every, first_due=dt.date(2022, 12, 1))
    check(lab, routine, routine.centre, dt.date.fromisoformat(done))
    assert [str(entry.due_on) for entry in plan(lab.auditor, today()) if entry.routine] == [due]


def test_the_list_the_year_and_the_feed_agree(lab):
    year = today().year + 1
    plan_check(lab, title="R, at; TPW\\", every=4, first_due=dt.date(year, 1, 31))
    client = lab.browser("auditor")
    assert f"31 Jan {year}" in page_text(client.get("/plan/?task=check"))
    ((_entry, months),) = client.get(f"/plan/year/?year={year}&task=check").context["rows"]
    assert {number: marks for number, marks in enumerate(months, 1) if marks} == {
        1: [("quiet", "31")],
        5: [("quiet", "31")],
        9: [("quiet", "30")],
    }
    feed = Client().get(feed_path(lab.auditor)).content.decode()
    assert f"SUMMARY:PRT-01: R\\, at\\; TPW\\\\\r\nDTSTART;VALUE=DATE:{year}0531" in feed
    assert Client().get(feed_path(lab.auditor).replace(f"/{lab.auditor.pk}/", f"/{lab.quality.pk}/")).status_code == 404
    assert Client().get(feed_path(lab.customer)).status_code == 404
    save_person(lab.admin, lab.auditor, {"is_active": False})
    assert Client().get(feed_path(lab.auditor)).status_code == 404


def test_one_reminder_a_day_goes_to_those_concerned(lab):
    plan_check(lab, first_due=ago(3))
    save_record(lab.quality, lab.equipment["PRT-01"], {"responsible": lab.signatory})
    lab.authorise("auditor", "equipment", valid_until=ago(-10))
    lab.authorise("technician", "calibrate", valid_until=ago(-10))  # another, without an end, covers it

    def tick(hour, days=0):
        with clock.as_of(dt.datetime.combine(ago(-days), dt.time(hour), ZoneInfo("Europe/Madrid"))):
            reminders.queue_if_due()
            perform_queued()
            if hour > 6:
                reminders.remind(Laboratory.current(), None, lambda percent: None)  # delivered twice

    tick(5)
    assert not Work.objects.exists()
    tick(9)
    tick(15)
    assert "PRT-01: R at TPW" in lab.signatory.notices.get().text
    assert "Authorisation of Demo Auditor ends" in lab.quality.notices.get().text
    assert "Demo Technician" not in lab.quality.notices.get().text
    assert not lab.technician.notices.filter(text__contains="R at TPW").exists() and not lab.customer.notices.exists()
    tick(6, days=1)
    assert [notice.is_read for notice in lab.signatory.notices.all()] == [False, True]


@pytest.mark.parametrize(
    ("every", "done", "due"),
    [
        (12, None, "2025-01-31"),
        (12, "2025-01-02", "2026-01-31"),
        (12, "2025-08-20", "2026-01-31"),  # late, and January stays
        (12, "2026-01-05", "2027-01-31"),
        (1, "2025-02-03", "2025-03-31"),  # and not the 28th from then on
    ],
)
def test_by_the_calendar_late_work_does_not_move_the_dates(every, done, due):
    routine = Routine(every=every, first_due=dt.date(2025, 1, 31), is_by_calendar=True)
    assert str(routine.due_after(done and dt.date.fromisoformat(done))) == due


def test_a_calibration_is_planned_for_its_month_and_never_later_than_it_runs_out(lab):
    prt = save_record(lab.technician, lab.equipment["PRT-01"], {"planned_month": 1})
    runs_out = calibration_in_force(prt, today()).due_on
    assert runs_out.month == 3 and plan(lab.technician, today(), prt)[0].due_on == dt.date(runs_out.year, 1, 31)
    prt = save_record(lab.technician, prt, {"planned_month": 3})
    assert plan(lab.technician, today(), prt)[0].due_on == runs_out
