"""Each story is told by real jobs, and the investigation has only their records."""

import math
from decimal import Decimal

import pytest
from django.db.models import QuerySet

from calibration.models import Certificate
from complaints.models import Complaint
from instruments.models import Check, PastResult
from instruments.services import confirmation, status
from instruments.services.upkeep import save_check
from laboratory.models import today
from records.services.editing import save_record
from tests.complaints.stories import Thermometer, accept, add_procedure, inquiry, recalibrate
from tests.instruments.test_upkeep import plan_check
from tests.proficiency.small import ago
from tests.reading import page_text

BLOCK = {"100": "BLOCK-01", "200": "BLOCK-01"}


@pytest.fixture
def thermometer(lab):
    own = Thermometer(lab)
    own.calibrate()
    return own


def keys(found):
    return [cause.key for cause in found.causes]


def said(cause):
    return " ".join(str(one.text) for one in cause.evidence)


def uncertainties(U):
    return {"uncertainties": [{"lower": "-80", "upper": "290", "U": U}]}


def bring_the_block(lab, uniformity="0.08"):
    recalibrate(
        lab, "BLOCK-01", medium_ranges=[{"lower": "35", "upper": "400", "stability": "0.003", "uniformity": uniformity}]
    )
    status.return_to_service(lab.technician, lab.equipment["BLOCK-01"], reason="Repaired")


def test_a_dry_block_stood_in_for_the_bath(lab, thermometer):
    thermometer.calibrate(), thermometer.calibrate()
    job = thermometer.receive()
    bring_the_block(lab)
    status.take_out_of_service(lab.technician, lab.equipment["BATH-02"], reason="Broken")
    found = inquiry(lab, thermometer.calibrate(job, BLOCK))
    assert keys(found) == ["equipment"] and found.causes[0].finding == "justified"
    for words in ("BLOCK-01 stood in for BATH-02", "BATH-02 was out of service", "had not counted on BLOCK-01"):
        assert words in said(found.causes[0])
    assert [one.opens for one in found.causes[0].proposals] == ["", "nonconformity", "action", "risk"]
    assert {"calibration", "entry", "item", "steadiness", "need"} < {one.key for one in found.ruled_out}
    ice, _boiling, hot = found.points
    assert not ice.is_exceeded and hot.is_exceeded
    assert (hot.cmc, hot.offered, hot.required, *hot.earlier) == tuple(
        map(Decimal, ["0.02", "0.02", "0.03", *["0.02"] * 3])
    )
    first = hot.growth[0]
    assert (first.source, first.before, first.now) == pytest.approx(
        ("bath_uniformity", 0.01 / math.sqrt(3), 0.08 / math.sqrt(3))
    )
    assert first.share > 0.99

    complaint = Complaint.objects.get()
    text = page_text(lab.browser("quality", "es").get(complaint.url("evidence")))
    assert "BLOCK-01 sustituyó a BATH-02" in text and "5,77 46,19" in text
    answer = lab.api("auditor").get(f"/api/v1/complaints/{complaint.pk}/evidence/").json()
    assert answer["causes"][0]["title"] == "Coarser equipment was used" and answer["points"][2]["required"] == "0.030"


@pytest.mark.parametrize(("codes", "U"), [(["PRT-01", "PRT-02"], "0.050"), (["PRT-02"], "0.062")])
def test_a_references_new_certificate_is_worse(lab, thermometer, codes, U):
    job = thermometer.receive()
    for code in codes:
        recalibrate(lab, code, **uncertainties(U))
    found = inquiry(lab, thermometer.calibrate(job))
    assert keys(found) == ["calibration"]
    assert f"entered with {U}\u00a0°C" in said(found.causes[0]) and "by concession" in said(found.causes[0])
    assert found.causes[0].proposals[0].instrument in [lab.equipment[code].pk for code in codes]


@pytest.mark.parametrize(
    ("code", "figures"),
    [
        ("PRT-01", uncertainties("0.11")),
        ("BATH-02", {"medium_ranges": [{"lower": "100", "upper": "290", "stability": "0.003", "uniformity": "0.10"}]}),
        ("ICE-01", {"uncertainty_celsius": "0.04"}),
    ],
)
def test_a_figure_was_entered_ten_times_too_large(lab, thermometer, code, figures):
    job = thermometer.receive()
    recalibrate(lab, code, **figures)
    found = inquiry(lab, thermometer.calibrate(job))
    assert keys(found) == ["entry"] and f"{code} entered with" in said(found.causes[0])


def test_a_figure_was_edited_between_two_jobs(lab, thermometer):
    job, old = thermometer.receive(), lab.equipment["ICE-01"].calibrations.first()
    accept(lab, confirmation.save_calibration(lab.technician, old, {"uncertainty_celsius": "0.025"}, reason="R"))
    assert "edited in the same calibration record" in said(inquiry(lab, thermometer.calibrate(job)).causes[0])


@pytest.mark.parametrize("change", [0.15, -0.06])
def test_the_items_zero_point_moved(lab, thermometer, change):
    routine = plan_check(lab)
    save_check(lab.technician, Check(), {"routine": routine, "value": routine.centre})
    found = inquiry(lab, thermometer.calibrate(zero_change=change))
    assert keys(found) == ["item"] and found.causes[0].finding == "unjustified"
    assert f"changed by {abs(change):.2f}" in said(found.causes[0]) and "was good on" in said(found.causes[0])


@pytest.mark.parametrize(
    ("values", "key"),
    [
        ({"wander": 0.06}, "steadiness"),
        ({"noise": 0.05, "ambient_celsius": "33", "departures": "A hot day"}, "steadiness"),
        ({"noise": 0.05}, "item"),
    ],
)
def test_scatter_is_the_items_own_only_if_the_references_and_the_room_were_steady(lab, thermometer, values, key):
    assert keys(inquiry(lab, thermometer.calibrate(**values))) == [key]


@pytest.mark.parametrize(("required_U", "key"), [("", "need"), ("0.030", "procedure")])
def test_a_coarser_procedure_was_used(lab, required_U, key):
    thermometer = Thermometer(lab, required_U)
    thermometer.calibrate()
    job = thermometer.receive()
    quick = add_procedure(lab, extras=[{"name": "Short wait", "size": "0.07"}])
    found = inquiry(lab, thermometer.calibrate(job, procedure=quick), required_U="0.03")
    assert keys(found) == [key] and found.causes[0].finding == "partly"
    assert "PC-02, in place of PC-01" in said(found.causes[0]) and found.points[0].required == Decimal("0.03")


def test_two_causes_at_once_are_both_found_in_the_order_of_their_size(lab, thermometer):
    job = thermometer.receive()
    bring_the_block(lab, "0.05")
    found = inquiry(lab, thermometer.calibrate(job, BLOCK, zero_change=0.04))
    # Variances in mK²: the block adds 50²/3 − 10²/3 = 800 at two points, the item 40²/12 = 133 at all three.
    assert keys(found) == ["equipment", "item"]
    assert [cause.share for cause in found.causes] == pytest.approx(
        [2 / 3 * 800 / 933, (1 + 2 * 133 / 933) / 3], abs=0.01
    )


def test_a_sound_certificate_yields_no_cause(lab, thermometer):
    recalibrate(lab, "PRT-01", **uncertainties("0.011"))
    found = inquiry(lab, thermometer.calibrate(zero_change=0.004))
    assert found.causes == () and not found.is_exceeded
    assert "The records show no cause. Hypotheses that could not be examined" in page_text(
        lab.browser("quality").get(Complaint.objects.get().url("detail"))
    )


def test_without_an_earlier_budget_the_offer_and_the_old_calibration_serve(lab):
    thermometer = Thermometer(lab)
    past = {
        "calibrated_on": ago(400),
        "certificate_number": "OLD",
        "points": [{"nominal": "100", "error": "0", "U": "0.02"}],
    }
    save_record(lab.technician, PastResult(), {"instrument": thermometer.item, **past})
    job = thermometer.receive()
    recalibrate(lab, "PRT-01", **uncertainties("0.07"))
    found = inquiry(lab, thermometer.calibrate(job))
    assert (found.baseline, found.earlier, keys(found)[0]) == ("", ("OLD",), "calibration")


def test_the_records_alone_can_give_causes(lab, thermometer):
    routine, certificate = plan_check(lab), Certificate.objects.get()
    save_check(lab.technician, Check(), {"routine": routine, "value": "100.1", "done_on": today()})
    data = certificate.content_data
    data["result"]["points"][1]["reported"]["correction"] = "0.011"
    QuerySet(Certificate).filter(pk=certificate.pk).update(content_data=data)
    found = inquiry(lab, Certificate.objects.get())
    assert [(cause.key, cause.share) for cause in found.causes] == [("software", None)]
    # The other reference agreed with it on the day, so its failed check is a lead and no more.
    lead = next(one for one in found.not_examined if "it agreed with PRT-01" in str(one.settle))
    assert lead.key == "drift" and "R at TPW" in said(lead)
