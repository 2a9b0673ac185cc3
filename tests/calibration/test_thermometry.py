"""Editions, coefficients, other references and the rest of the COOMET procedure, from job to certificate."""

import datetime as dt
import math

import pytest
from django.core.exceptions import ValidationError

from calibration.models import Job, Procedure
from calibration.services import procedures, review
from calibration.services.bench import Bench
from calibration.services.jobs import save_job
from calibration.services.readings import save_readings
from instruments.models import Calibration, Instrument
from instruments.services.instruments import save_instrument
from lims.demo import jobs
from lims.demo.equipment import add_calibration
from lims.demo.people import PASSWORD
from records.errors import Refused
from records.services.editing import save_record
from records.services.printing import stored_pdf
from records.services.work import perform_queued
from tests.calibration.test_worked_case import EXPECTED
from tests.reading import form_values, page_text, pdf_text, send


def result_of(job):
    perform_queued()
    calculation = Bench(Job.objects.get(pk=job.pk)).calculation
    assert calculation.problems == []
    return calculation.result


def sizes(point):
    return {contribution.quantity.name: contribution.size for contribution in point.budget.contributions}


def certificate_text(lab, job):
    return pdf_text(stored_pdf(lab.issue(job, pdf=True)))


def ice_job(lab, ohms, marking="Pt100/B/4/-50/250", **values):
    item = save_instrument(
        lab.technician,
        Instrument(),
        {"owner": lab.cast.organisations["works"], "kind": "prt", "code": "P", "marking": marking},
    )
    job = jobs.open_job(lab.cast, lab.equipment, item, {"0": "ICE-01"}, item_unit="ohm", current_mA="1", **values)
    return save_readings(lab.technician, job, [{"nominal": "0", "item": [ohms] * 10}])


def procedure_with(lab, **values):
    procedure = save_record(
        lab.quality, Procedure(), {"code": "PC-02", "title": "T", "method": "M", "coverage": "k2"} | values
    )
    return procedures.approve(lab.quality, procedure, password=PASSWORD)


def test_the_worked_cases_coefficients_and_table_reach_the_certificate(lab):
    job = lab.measured_job(fits=["cvd"], table_step="10")
    (found,), expected = result_of(job).fits, EXPECTED["unweighted_fit_with_C_held"]
    assert found.curve.coefficients == pytest.approx({name: expected[name] for name in ("R0", "A", "B", "C")}, rel=2e-5)
    assert [point.residual_K * 1000 for point in found.points] == pytest.approx(expected["residuals_mK"], abs=0.03)
    # Each point has U = 0.0175, nearly all of it shared with its neighbours: the curve can be little better.
    assert all(0.012 < value < 0.02 for t, value in found.U_by_celsius if t > 100)
    assert found.U_simplified == pytest.approx(2 * math.hypot(0.010, 0.0011), abs=1e-5)

    text = certificate_text(lab, job)
    assert "R0 100.0978" in text
    assert "C (standard value)" in text
    assert "For the whole range, U = 0.021 °C" in text
    assert "meets no class" not in text
    assert "meets no class of IEC 60751:2022" in page_text(lab.browser("quality").get(job.get_absolute_url()))
    rows = lab.api("quality").get(f"/api/v1/jobs/{job.pk}/resistance-table/").json()
    assert (rows[0]["celsius"], rows[-1]["celsius"]) == ("-20", "200")
    assert float(rows[12]["ohms"]) == pytest.approx(
        expected["R0"] * (1 + 100 * expected["A"] + 1e4 * expected["B"]), abs=1e-4
    )
    assert rows[12]["ohms"] in text


def test_its90_coefficients_take_the_points_in_their_sub_range(lab):
    job = lab.measured_job(fits=["its90:TPW-Sn"])
    (found,) = result_of(job).fits
    assert (len(found.points), found.curve.coefficients["Rtpw"]) == (5, pytest.approx(100.10169, abs=1e-5))
    save_job(lab.technician, job, {"fits": ["its90:TPW-Ag"]})
    with pytest.raises(Refused, match="above the aluminium point"):
        lab.submit(job)


def test_the_1983_curve_says_that_it_is_on_another_scale(lab):
    job = lab.measured_job(edition="1983", specification="B")
    point = result_of(job).points[4]
    t = point.item_celsius
    assert 100 * (1 + 3.90802e-3 * t - 5.802e-7 * t * t) == pytest.approx(139.02333, abs=1e-5)
    assert "That curve is on IPTS-68" in certificate_text(lab, job)
    with pytest.raises(ValidationError, match="only the classes A and B"):
        lab.pt100_job("TT-2", edition="1995")


@pytest.mark.parametrize(
    ("ohms", "best"), [("100.03", "AA"), ("100.05", "A"), ("100.0575", "B"), ("100.2", "C"), ("100.3", "")]
)
def test_the_best_class_counts_the_uncertainty(lab, ohms, best):
    assert result_of(ice_job(lab, ohms)).best_class == best  # 100.0575 Ω is 0.147 K, and U is 0.010 K


def test_a_marked_special_class_goes_from_the_item_to_the_verdict(lab):
    job = ice_job(lab, "100.05", "2 × Pt100 / (1/3B)-F-sp / 3 / -50 / +250")
    review.cancel(lab.technician, job, reason="To see a first job's form")
    form = form_values(lab.browser("technician").get(f"/jobs/new/?item={job.item_id}"))
    own = {name: form[name][0] for name in ("specification", "special_class", "class_lower", "class_upper")}
    assert list(own.values()) == ["special", "1/3B", "-50", "250"]
    again = jobs.open_job(
        lab.cast,
        lab.equipment,
        job.item,
        {"0": "ICE-01"},
        item_unit="ohm",
        current_mA="1",
        decision_rule="simple",
        **own,
    )
    text = certificate_text(lab, save_readings(lab.technician, again, [{"nominal": "0", "item": ["100.05"] * 10}]))
    assert "+0.128 0.010 ±0.100" in text
    assert "special class 1/3 B" in text
    assert "best class" not in text.lower()
    page = page_text(lab.browser("quality").get(again.get_absolute_url()))
    assert "best class of IEC 60751:2022 that it meets is A" in page


def test_two_wires_need_their_leads_subtracted_and_allow_no_better_than_b(lab):
    job = ice_job(lab, "100.30", "Pt100/B/2/-50/250", specification="B", decision_rule="simple")
    assert "Enter the resistance of the two leads" in Bench(job).blockers[0].text
    with pytest.raises(ValidationError, match="three or four wires"):
        save_job(lab.technician, job, {"specification": "A"})
    result = result_of(save_job(lab.technician, job, {"lead_ohms": "0.28", "lead_limit_ohms": "0.01"}))
    assert (result.points[0].error, result.best_class) == (pytest.approx(0.02 / 0.39083, abs=1e-5), "B")
    assert sizes(result.points[0])["item_leads"] == pytest.approx(0.01 / 0.39083 / math.sqrt(3), rel=1e-4)
    assert "lead resistance of 0.2800 Ω has been subtracted" in certificate_text(lab, job)


def reference_job(lab, instrument, figures, nominal, reading, **values):
    reference = save_record(
        lab.technician, Instrument(), {"code": "REF", "interval_months": 240, "supports_cmc": False, **instrument}
    )
    dates = {"instrument": reference, "calibrated_on": dt.date(2026, 1, 1), "issuer": "NMI", "drift_celsius": "0"}
    add_calibration(lab.cast, dates | figures)
    item = jobs.add_item(lab.cast, "works", "DT", kind="direct_reading", resolution="0.001")
    job = jobs.open_job(
        lab.cast, lab.equipment, item, {nominal: "BATH-02"}, reference_1=reference, reference_2=None, **values
    )
    return save_readings(
        lab.technician, job, [{"nominal": nominal, "reference_1": [reading] * 10, "item": [nominal] * 10}]
    )


def test_an_sprt_with_its90_coefficients_is_a_reference(lab):
    sprt = {"kind": "prt", "nominal_ohms": "25.5", "wires": 4}
    figures = {
        "curve": "its90:TPW-Sn",
        "rtpw": "25.5",
        "its90_a": "-2e-4",
        "its90_b": "0",
        "uncertainties": [{"lower": "0", "upper": "232", "U": "0.002"}],
    }
    # At the tin point Wr = 1.89279768, and W − Wr = a (W − 1).
    w = 1 + 0.89279768 / (1 + 2e-4)
    job = reference_job(lab, sprt, figures, "232", f"{25.5 * w:.8f}", reference_unit="ohm")
    assert result_of(job).points[0].reference_celsius == pytest.approx(231.928, abs=1e-5)
    with pytest.raises(ValidationError, match=r"defined only from 0 °C to 231.928 °C"):
        save_record(
            lab.technician,
            Calibration.objects.get(issuer="NMI"),
            {"uncertainties": [{"lower": "0", "upper": "420", "U": "1"}]},
            reason="R",
        )


def test_a_readout_with_a_correction_table_is_a_reference(lab):
    table = [
        {"indication": "200", "correction": "-0.030", "U": "0.020"},
        {"indication": "100", "correction": "0.010", "U": "0.010"},
    ]
    job = reference_job(
        lab,
        {"kind": "direct_reading", "resolution": "0.01"},
        {"corrections": table},
        "175",
        "175.00",
        readout=None,
        resistor=None,
    )
    point = result_of(job).points[0]
    assert point.reference_celsius == pytest.approx(174.98)
    assert sizes(point)["reference_calibration"] == pytest.approx(0.010)
    assert sizes(point)["reference_resolution:REF"] == pytest.approx(0.01 / math.sqrt(12))
    job = save_job(lab.technician, job, {"points": [{"nominal": "175"}, {"nominal": "210"}]})
    assert "REF is out of its range at 210 °C" in Bench(job).blockers[0].text


def shifted(job, nominal, channel, by, **changes):
    """The job's series at a point, with `by(n)` added to the n-th reading of a channel."""
    series = job.series.get(nominal=nominal, step="point")
    columns = {name: getattr(series, name) for name in series.CHANNELS}
    return {
        "nominal": nominal,
        **columns,
        channel: [f"{float(x) + by(n):.6f}" for n, x in enumerate(columns[channel])],
        **changes,
    }


def test_hysteresis_joins_the_budget_and_replaces_the_warning(lab):
    job = lab.direct_job(resolution="0.001")
    down = shifted(job, "100", "item", lambda n: 0.03, step="hysteresis")
    down |= {name: down[name][::-1] for name in ("item", "reference_1", "reference_2")}  # no copy of the way up
    save_readings(lab.technician, job, [down])
    assert sizes(result_of(job).points[0])["item_hysteresis"] == pytest.approx(0.03 / math.sqrt(3))
    text = certificate_text(lab, job)
    assert "was 0.0300 °C" in text
    assert "Hysteresis was not measured" not in text


@pytest.mark.parametrize(
    ("channel", "by", "cause"),
    [
        ("reference_1", lambda n: n * 2e-5, "not steady"),
        ("reference_2", lambda n: 4e-4, "references differ by 0.10 °C"),
    ],
)
def test_work_beyond_the_limits_needs_a_departure_which_the_certificate_prints(lab, channel, by, cause):
    job = lab.direct_job()
    save_readings(lab.technician, job, [shifted(job, "50", channel, by)], reason="Trial")
    with pytest.raises(Refused, match=cause):
        lab.submit(job)
    assert cause in certificate_text(lab, save_job(lab.technician, job, {"departures": "Agreed with the customer."}))


def test_every_measurement_of_the_zero_point_counts_towards_its_stability(lab):
    job = lab.direct_job(procedure=procedure_with(lab, zero_change_limit="0.1"))
    save_readings(lab.technician, job, [{"nominal": "0", "item": ["0.30"] * 10}])
    assert result_of(job).item_stability_K == pytest.approx(0.29, abs=0.005)
    with pytest.raises(Refused, match=r"the limit is 0.1 °C"):
        lab.submit(job)


def test_the_inspection_is_recorded_and_defects_are_flagged(lab):
    job = lab.direct_job(inspection="")
    with pytest.raises(Refused, match="visual inspection"):
        lab.submit(job)
    job = save_job(lab.technician, job, {"inspection": "defects", "item_condition": "Bent stem"})
    assert "They may affect all of the results" in certificate_text(lab, job)


def test_a_procedure_shapes_the_budget_and_a_job_adds_to_it_with_a_reason(lab):
    contributions = [
        {"source": "bath_uniformity", "treatment": "triangular"},
        {"source": "reference_drift", "treatment": "left_out"},
        {"source": "item_stability", "treatment": "arcsine"},
    ]
    stem = {"name": "Stem conduction", "size": "0.012", "lower": "150"}
    job = lab.measured_job(procedure=procedure_with(lab, contributions=contributions, extras=[stem]))
    own = {"name": "Loose head", "size": "0.008", "distribution": "normal", "k": "2"}
    with pytest.raises(ValidationError, match="column “reason”"):
        save_job(lab.technician, job, {"extras": [own]})
    points = result_of(save_job(lab.technician, job, {"extras": [own | {"reason": "Seen on receipt"}]})).points
    hot = sizes(points[-1])
    assert hot["bath_uniformity"] == pytest.approx(0.010 / math.sqrt(6))
    assert hot["item_stability"] == pytest.approx(0.01006 / 2 / math.sqrt(2), rel=1e-3)
    assert (hot["extra:Stem conduction"], hot["extra:Loose head"]) == pytest.approx((0.012 / math.sqrt(3), 0.004))
    assert "reference_drift" not in hot
    assert "extra:Stem conduction" not in sizes(points[4])
    assert "Stem conduction 0.0120 K Rectangular √3" in page_text(lab.browser("auditor").get(job.get_absolute_url()))


def test_a_procedure_is_edited_in_its_form(lab):
    first = Procedure.objects.get()
    procedures.revise(lab.quality, first, reason="Trial")
    draft, client = first.successors.get(), lab.browser("quality")
    treatments = form_values(client.get(draft.url("edit")))["contributions-treatment"]
    refused = send(client, draft.url("edit"), contributions__treatment=["triangular", *treatments[1:]])
    assert "its distribution is always normal" in page_text(refused)
    send(
        client,
        draft.url("edit"),
        contributions__treatment=["left_out", *treatments[1:]],
        extras__name=["Stem", ""],
        extras__size=["0,01", ""],
    )
    draft.refresh_from_db()
    assert (draft.contributions[0]["treatment"], draft.extras[0]["size"]) == ("left_out", "0.01")


def test_an_adjusted_item_gets_results_as_found_and_as_left(lab):
    job = lab.direct_job(resolution="0.001")
    found = str(result_of(job).points[-1].reported.correction).replace("-", "−")
    job = save_job(lab.technician, job, {"adjustment": "Span adjusted"})
    assert "As left. There are no readings" in Bench(job).obstacles[0].text
    save_readings(
        lab.technician, job, [jobs.simulated_series(job, "point", t, -0.1, 7) for t in ("0", "50", "100", "200")]
    )
    result = result_of(job)
    assert result.points[-1].error == pytest.approx(-0.1, abs=0.003)
    assert result.item_stability_K == result.before_adjustment.item_stability_K
    before, after = certificate_text(lab, job).split("Results as left")
    assert found in before.partition("Results as found")[2]
    assert found not in after


def test_a_jobs_budget_is_checked_by_monte_carlo(lab):
    job, api = lab.measured_job(), lab.api("signatory")
    url = api.post(f"/api/v1/jobs/{job.pk}/monte-carlo/", {"nominal": 200, "trials": 200_000}).json()["url"]
    perform_queued()
    found = api.get(url).json()["result"]
    assert (found["value"], found["u"]) == pytest.approx((2.90045, 0.008756), abs=6e-5)
    assert "Monte Carlo: Confirmed" in page_text(lab.browser("signatory").get(job.get_absolute_url()))
    assert api.post(f"/api/v1/jobs/{job.pk}/monte-carlo/", {"nominal": 7}).status_code == 400


def test_points_are_suggested_for_a_range(lab):
    assert lab.browser("technician", "es").get("/jobs/suggested-points/?lower=-40&upper=200").text.split() == [
        "-40",
        "-20",
        "0,01",
        "50",
        "100",
        "150",
        "200",
    ]
    assert lab.api("technician").get("/api/v1/jobs/suggested-points/?lower=9&upper=1").status_code == 400
