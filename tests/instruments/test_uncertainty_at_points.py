"""An SPRT whose certificate gives U only at its fixed points."""

import pytest

from calibration.services.bench import Bench
from calibration.services.recomputation import compare
from instruments.models import Instrument
from instruments.services import confirmation
from instruments.services.findings import findings
from lims.demo import jobs
from records.services.editing import save_record
from tests.complaints.stories import issue
from tests.reading import page_text, send


@pytest.fixture
def sprt(lab):
    own = {"kind": "prt", "code": "SPRT-1", "nominal_ohms": "25.5", "wires": 4, "interval_months": 120}
    limits = {"lower_celsius": "0", "upper_celsius": "300", "criteria": [{"lower": "50", "upper": "250", "U": "0.002"}]}
    instrument = save_record(lab.technician, Instrument(), own | limits)
    send(
        lab.browser("technician"),
        f"/calibrations/new/?instrument={instrument.pk}",
        calibrated_on="2026-03-02",
        issuer="An institute",
        curve="its90:TPW-Zn",
        rtpw="25.5",
        its90_a="-2e-4",
        its90_b="-1e-5",
        drift_celsius="0.001",
        uncertainties__lower=["TPW", "sn", "419.527"],
        uncertainties__upper=["", "", ""],
        table_points__celsius=["Zn"],
        table_points__ratio=["2.5685790"],
        uncertainties__U=["0.0005", "0.0015", "0.002"],
    )
    return confirmation.confirm(lab.technician, instrument.calibrations.get())


def test_a_job_between_the_fixed_points_is_certified_with_the_propagated_uncertainty(lab, sprt):
    assert [row["upper"] for row in sprt.uncertainties] == ["0.01", "231.928", "419.527"]
    assert "U between the points" in page_text(lab.browser("auditor").get(sprt.get_absolute_url()))
    assert {one.is_cmc for one in findings(sprt) if one.holds} == {True, False}
    content = issue(lab, lab.direct_job(reference_1=sprt.instrument, reference_2=None)).content
    terms = next(point for point in content.result.points if point.nominal == 100).budget.contributions
    size = next(term.quantity.spread.size for term in terms if term.quantity.name == "reference_calibration")
    # Lagrange's weights in Wr at 100 °C are 0.420, 0.765 and −0.185, and the slopes 1.031, 0.960 and 0.903 of its own.
    assert size == pytest.approx((0.2165**2 + 1.1016**2 + 0.3341**2) ** 0.5 / 1000, rel=5e-3)
    assert compare(content)[1] == ()


def test_a_job_beyond_them_is_blocked(lab, sprt):
    item = jobs.add_item(lab.cast, "works", "D", kind="direct_reading", resolution="0.01")
    save_record(lab.technician, sprt.instrument, {"lower_celsius": ""})
    job = jobs.open_job(lab.cast, lab.equipment, item, {"-10": "BATH-01"}, reference_1=sprt.instrument)
    assert "SPRT-1 is out of its range at" in Bench(job).blockers[0].text
