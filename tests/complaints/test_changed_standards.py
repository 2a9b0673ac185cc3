"""Changing what issued certificates rest on opens nonconforming work."""

import datetime as dt

import pytest

from calibration.services import amendments
from calibration.services.working_standards import adopt, adopted
from complaints.models import Nonconformity
from complaints.services import nonconformities
from instruments.models import Calibration, Instrument, LogEntry
from instruments.services import confirmation
from instruments.services.upkeep import save_check, save_log_entry
from laboratory.models import today
from lims.demo import jobs
from lims.demo.people import PASSWORD
from records import clock
from records.services.editing import save_record
from tests.complaints.stories import accept, issue, settle
from tests.instruments.test_confirmation import recalibrate
from tests.instruments.test_upkeep import check, plan_check
from tests.reading import page_text, send

WORKED_ON, EARLIER = dt.date(2026, 9, 1), dt.date(2026, 8, 20)
DATES = {"received_on": WORKED_ON, "performed_on": WORKED_ON}


@pytest.fixture
def certificate(lab):
    return issue(lab, lab.direct_job(reference_2=None, **DATES))


def used(lab, code="PRT-01"):
    return lab.equipment[code].calibrations.get(calibrated_on="2026-03-02", is_void=False)


def edit(lab, calibration, **values):
    return confirmation.save_calibration(lab.technician, calibration, values, reason="Misread")


def analysed():
    settle()
    return Nonconformity.objects.get().impacts.last().affected


def bath(uniformity):
    return [{"lower": "-30", "upper": "100", "stability": "0.003", "uniformity": uniformity}]


@pytest.mark.parametrize("way", ["page", "api", "service"])
def test_an_edited_coefficient_opens_a_case_that_says_how_far_each_result_moves(lab, certificate, way):
    calibration = used(lab)
    if way == "page":
        send(lab.browser("technician"), calibration.url("edit"), r0="100.0223", reason="Misread", has_no_table="on")
    elif way == "api":
        lab.api("technician").patch(f"/api/v1/calibrations/{calibration.pk}/", {"r0": "100.0223", "reason": "Misread"})
    else:
        save_record(lab.technician, calibration, {"r0": "100.0223"}, reason="Misread")
    (one,) = analysed()
    # The reference had read 1e-4 of its resistance too high: 138.5 Ω × 1e-4 ÷ 0.3793 Ω/K at 100 °C. Ice needs none.
    shifts = {move.nominal: move.shift for move in one.moves}
    assert (one.number, shifts[0], shifts[100]) == (certificate.number, 0, pytest.approx(0.0365, abs=1e-4))
    case = Nonconformity.objects.get()
    assert (
        case.description == f"Its calibration of 2 Mar 2026 was edited: R0.\nMisread\nCertificates (1): {certificate}"
    )
    assert case.number in lab.quality.notices.last().subject
    assert case.number in page_text(lab.browser("technician").get(calibration.url("detail")))


def test_what_changes_no_figure_or_date_of_a_used_calibration_opens_nothing(lab, certificate):
    calibration = used(lab)
    send(lab.browser("technician"), calibration.url("edit"), notes="Filed", issuer="Another name", reason="Tidy")
    same = edit(lab, calibration, a="0.00390920", drift_celsius="2e-3", uncertainties=calibration.uncertainties[::-1])
    assert (same.state, same.notes) == ("confirmed", "Filed")
    accept(lab, confirmation.reopen(lab.quality, calibration, reason="A second look"))
    edit(lab, used(lab, "PRT-02"), r0="99.9881")
    accept(lab, recalibrate(lab, "PRT-01", WORKED_ON, r0="100.0124"))
    accept(lab, recalibrate(lab, "BATH-01", EARLIER, medium_ranges=bath("0.008")))
    save_record(lab.technician, lab.equipment["PRT-01"], {"location": "Shelf 2"})
    assert not Nonconformity.objects.exists()


def test_a_withdrawn_certificate_needs_no_case(lab, certificate):
    amendments.withdraw(lab.quality, certificate, reason="Wrong item", password=PASSWORD)
    edit(lab, used(lab), r0="100.0223")
    assert not Nonconformity.objects.exists()


def test_a_void_calibration_opens_a_case_and_the_right_one_completes_its_analysis(lab, certificate):
    wrong = edit(lab, used(lab, "ICE-01"), is_void=True)
    assert "no longer has a calibration" in str(analysed()[0].problems[0])
    nonconformities.evaluate(lab.quality, Nonconformity.objects.get(), significance="None", decision="accept")
    right = {name: getattr(wrong, name) for name in ("instrument", "issuer", "calibrated_on", "uncertainty_celsius")}
    accept(lab, confirmation.save_calibration(lab.technician, Calibration(), right | {"celsius": "0.002"}))
    assert analysed()[0].moves[0].shift == pytest.approx(-0.002)
    case = Nonconformity.objects.get()
    assert case.state == "open" and case.impacts.first().superseded_by


@pytest.mark.parametrize("dates", [{"due_on": dt.date(2026, 8, 1)}, {"calibrated_on": dt.date(2026, 9, 2)}])
def test_dates_that_leave_the_work_uncovered_are_significant(lab, certificate, dates):
    edit(lab, used(lab), **dates)
    assert analysed()[0].is_significant


def test_rejecting_it_on_a_second_look_opens_one_case(lab, certificate):
    confirmation.reject(lab.quality, confirmation.reopen(lab.quality, used(lab), reason="Doubt"), reason="Forged")
    assert "was rejected" in str(analysed()[0].problems[0])


def test_worse_figures_for_a_bath_dated_before_the_work_open_a_case(lab, certificate):
    later = recalibrate(lab, "BATH-01", EARLIER, medium_ranges=bath("0.012"))
    assert not Nonconformity.objects.exists()
    accept(lab, later)
    assert "certified with another" in Nonconformity.objects.get().description and len(analysed()) == 1


def test_damage_logged_late_and_a_check_made_void_each_open_a_case(lab):
    repair = {"instrument": lab.equipment["PRT-01"], "event": "repair", "done_on": EARLIER, "description": "Leads"}
    save_log_entry(lab.technician, LogEntry(), repair)
    proof = check(lab, plan_check(lab), "100.0162", EARLIER)
    with clock.as_of(clock.now() + dt.timedelta(1)):
        certificate = issue(lab, lab.direct_job(**DATES))
        save_log_entry(lab.technician, LogEntry(), repair | {"event": "damage", "done_on": today()})
        save_check(lab.technician, proof, {"remarks": "In the cell"}, reason="Tidy")
        assert not Nonconformity.objects.exists()
        save_check(lab.technician, proof, {"is_void": True}, reason="Another thermometer's")
        save_log_entry(lab.technician, LogEntry(), repair | {"instrument": lab.equipment["BR-01"], "event": "damage"})
    cases = {case.instrument.code: case.description for case in Nonconformity.objects.all()}
    assert "“Repair”" in cases["PRT-01"] and "“Damage" in cases["BR-01"] and certificate.number in cases["BR-01"]


@pytest.mark.parametrize("change", ["withdrawn", "resolution"])
def test_a_working_standard_that_loses_its_certificate_or_its_resolution_opens_a_case(lab, change):
    own = {"code": "WS", "kind": "direct_reading", "resolution": "0.001", "interval_months": 120, "supports_cmc": False}
    standard = save_record(lab.technician, Instrument(), own)
    job = jobs.open_job(lab.cast, lab.equipment, standard, jobs.DIRECT_POINTS, **DATES)
    source = issue(lab, jobs.measure(lab.cast, job, 0.004, 0))
    accept(lab, adopted(adopt(lab.technician, source, drift_celsius="0.005")))
    customers = issue(lab, lab.direct_job(reference_1=standard, reference_2=None, readout=None, resistor=None, **DATES))
    if change == "withdrawn":
        amendments.withdraw(lab.quality, source, reason="Wrong bath", password=PASSWORD)
    else:
        save_record(lab.technician, standard, {"resolution": "0.1"})
    assert [(one.number, one.is_changed) for one in analysed()] == [(customers.number, True)]
