"""Equipment is judged on the day of the work, from its history."""

import datetime as dt

import pytest

from calibration.models import Job
from calibration.services.bench import Bench
from calibration.services.cautions import cautions
from calibration.services.jobs import save_job
from calibration.services.technical_records import TechnicalRecords
from instruments.models import LogEntry
from instruments.services import confirmation, status
from instruments.services.inventory import Inventory
from instruments.services.upkeep import save_check, save_log_entry
from laboratory.models import today
from records import clock
from records.errors import Refused
from records.services.editing import save_record
from tests.complaints.stories import issue
from tests.instruments.test_confirmation import recalibrate
from tests.instruments.test_upkeep import check, plan_check
from tests.reading import page_text, send

GOOD, BAD = "100.0163", "100.0200"


def day(number):
    """Of September 2026, for which the standards are calibrated."""
    return dt.date(2026, 9, number)


def on(number):
    return clock.as_of(dt.datetime.combine(day(number), dt.time(10), dt.UTC))


def log(lab, event, number, code="PRT-01"):
    values = {"instrument": lab.equipment[code], "event": event, "done_on": day(number), "description": "D"}
    return save_log_entry(lab.technician, LogEntry(), values)


@pytest.fixture
def bench(lab):
    job = lab.pt100_job()

    def dated(first, last=None):
        save_job(lab.technician, job, {"performed_on": day(first), "finished_on": last and day(last)})
        return Bench(Job.objects.get(pk=job.pk))

    with on(30):
        yield dated


def said(bench):
    return " ".join(obstacle.text for obstacle in bench.blockers)


def cautioned(bench):
    return " ".join(text for text in map(str, cautions(bench)) if not text.startswith("PC-01"))


def opened(lab, obstacle):
    """The page has the field that the link names."""
    address, _mark, anchor = obstacle.url.partition("#")
    assert f'id="{anchor}"' in lab.browser("technician").get(address).content.decode()
    return address


@pytest.mark.parametrize(("code", "field"), [("PRT-02", "reference_2"), ("RS-01", "resistor"), ("BATH-01", "points")])
def test_a_job_cannot_be_dated_in_a_spell_out_of_service_that_is_over(lab, bench, code, field):
    with on(10):
        status.take_out_of_service(lab.technician, lab.equipment[code], reason="Lent")
    with on(14):
        status.return_to_service(lab.technician, lab.equipment[code], reason="Back")
    assert [number for number in range(8, 17) if bench(number).blockers] == [11, 12, 13]
    (obstacle,) = bench(9, 12).blockers
    assert f"{code} was out of service on 12 Sep" in obstacle.text and obstacle.url.endswith(f"/edit/#id_{field}")
    opened(lab, obstacle)
    assert "for a part of 2026-09-14" in cautioned(bench(14)) and "between the first" in cautioned(bench(9, 15))
    assert cautioned(bench(15)) == ""


def test_work_done_before_an_instrument_left_goes_on_with_a_caution(lab, bench):
    with on(10):
        status.take_out_of_service(lab.technician, lab.equipment["PRT-01"], reason="Sent for calibration")
    assert said(bench(9)) == "" and "out of service since 2026-09-10" in cautioned(bench(9))
    (obstacle,) = bench(30).blockers
    send(lab.browser("technician"), opened(lab, obstacle), reason="It is back")
    assert said(bench(30)) == "" and "was out of service" in said(bench(29))


def test_nothing_is_done_between_a_failed_check_and_the_return(lab, bench):
    routine = plan_check(lab, first_due=day(5))
    check(lab, routine, GOOD, day(5))
    with on(12):  # entered two days late
        check(lab, routine, BAD, day(10))
    assert "nothing shows that it was still sound" in said(bench(7)) and said(bench(4)) == ""
    with on(14):
        check(lab, routine, GOOD)
    with on(17):
        status.return_to_service(lab.technician, routine.instrument, reason="A bad mantle")
    assert [number for number in range(8, 19) if bench(number).blockers] == list(range(10, 17))
    assert "After this work: The check “PRT-01 · R at TPW” had failed" in cautioned(bench(7))


def test_a_failed_check_counts_when_entered_out_of_order_or_taken_out_of_the_plan(lab, bench):
    routine = plan_check(lab, first_due=day(5))
    check(lab, routine, GOOD, day(14))
    failed = check(lab, routine, BAD, day(10))
    assert "had failed on 10 Sep" in said(bench(12)) and said(bench(14)) == ""
    save_check(lab.technician, failed, {"is_void": True}, reason="Another thermometer's")
    assert said(bench(12)) == ""
    check(lab, routine, BAD, day(20))
    save_record(lab.technician, routine, {"is_active": False}, reason="A nuisance")
    with pytest.raises(Refused, match="last check failed"):
        status.return_to_service(lab.technician, routine.instrument, reason="Looks sound")


@pytest.mark.parametrize("event", ["damage", "repair", "adjustment"])
def test_after_damage_repair_or_adjustment_it_needs_a_check(lab, bench, event):
    routine = plan_check(lab, first_due=day(5))
    check(lab, routine, GOOD, day(9))
    log(lab, event, 10)
    if event == "damage":
        with pytest.raises(Refused, match="needs a good check"):
            status.return_to_service(lab.technician, routine.instrument, reason="Looks sound")
    else:
        assert "Needs a check" in page_text(lab.browser("technician").get("/equipment/"))
        assert "needs a good check" in page_text(lab.browser("technician").get(routine.instrument.url("detail")))
    inventory = Inventory(today())
    assert not inventory.is_usable(inventory.calibrations["PRT-01"])
    assert said(bench(9)) == "" and said(bench(9, 11))
    (obstacle,) = bench(12).blockers
    send(lab.browser("technician"), opened(lab, obstacle), value=GOOD, done_on="2026-09-12")
    assert said(bench(12)) == "" and "correct the date of the work" in said(bench(11))


def test_a_calibration_makes_good_an_adjustment_of_its_own_day_and_not_one_during_the_work(lab, bench):
    log(lab, "adjustment", 10)
    (obstacle,) = bench(12).blockers
    assert opened(lab, obstacle).startswith("/calibrations/new/")
    confirmation.confirm(lab.technician, recalibrate(lab, "PRT-01", day(10)))
    assert said(bench(12)) == said(bench(10)) == ""
    assert "after “Adjustment” on 10 Sep" in said(bench(9, 12))


def test_a_check_from_before_the_damage_on_the_same_day_proves_nothing(lab):
    routine = plan_check(lab)
    check(lab, routine, GOOD)
    status.take_out_of_service(lab.technician, routine.instrument, reason="Dropped", is_damaged=True)
    assert "Dropped" in lab.quality.notices.last().text
    with pytest.raises(Refused, match="Damage or malfunction"):
        status.return_to_service(lab.technician, routine.instrument, reason="Looks sound")
    check(lab, routine, GOOD)
    assert status.return_to_service(lab.technician, routine.instrument, reason="Checked").state == "in_service"


def test_readings_on_record_before_that_days_damage_wait_only_for_a_good_check(lab):
    routine = plan_check(lab)
    morning = lab.direct_job()
    status.take_out_of_service(lab.technician, routine.instrument, reason="Dropped", is_damaged=True)
    evening = lab.direct_job(code="DT-2")
    assert "needs a good check" in said(Bench(morning))
    with clock.as_of(clock.now() + dt.timedelta(1)):
        check(lab, routine, GOOD)
        status.return_to_service(lab.technician, routine.instrument, reason="Checked")
        assert said(Bench(morning)) == "" and "after “Damage or malfunction”" in cautioned(Bench(morning))
        assert "after “Damage or malfunction”" in said(Bench(evening))


def test_upkeep_that_voids_nothing_blocks_nothing(lab, bench):
    log(lab, "maintenance", 10), log(lab, "adjustment", 10, "BATH-01"), log(lab, "modification", 10, "BR-01")
    save_log_entry(lab.technician, log(lab, "repair", 10), {"is_void": True}, reason="Another's")
    assert said(bench(12)) == ""
    assert cautioned(bench(12)).startswith("BR-01 had no calibration or good check after “Modification")


def test_an_overdue_check_is_a_caution(lab, bench):
    routine = plan_check(lab, first_due=day(10), every=1, period="weeks")
    assert cautioned(bench(10)) == ""
    assert "had been due since 2026-09-10" in cautioned(bench(11)) and said(bench(11)) == ""
    check(lab, routine, GOOD, day(11))
    assert cautioned(bench(18)) == "" and "due since 2026-09-18" in cautioned(bench(19))


def test_the_audit_finds_by_the_same_rule_what_an_earlier_release_let_through(lab, monkeypatch):
    repair = {"instrument": lab.equipment["PRT-01"], "event": "repair", "description": "New leads"}
    save_log_entry(lab.technician, LogEntry(), repair)
    monkeypatch.setattr("instruments.services.fitness._unfit", lambda *_: ())
    found = [one for one in TechnicalRecords(issue(lab, lab.direct_job())).equipment() if one.standing == "finding"]
    assert [str(one.text) for one in found] == [f"PRT-01 had no calibration or good check after “Repair” on {today()}."]
