import datetime as dt

import pytest

from calibration.services.traceability import dependants
from calibration.services.working_standards import adopt, adopted
from instruments.models import Instrument
from instruments.services.confirmation import confirm
from lims.demo import jobs
from records.errors import Refused
from records.services.editing import save_record
from tests.reading import page_text

JUNE, AUGUST = dt.date(2026, 6, 1), dt.date(2026, 8, 1)


def own(lab, code, **values):
    return save_record(
        lab.technician, Instrument(), {"code": code, "interval_months": 120, "supports_cmc": False, **values}
    )


def certify(lab, item, day, reference=None, points=("20", "50", "80"), **values):
    bench = {"reference_1": reference, "reference_2": None} if reference else {}
    job = jobs.open_job(
        lab.cast,
        lab.equipment,
        item,
        {t: "TPW-01" if t == "0.01" else "BATH-01" for t in points},
        performed_on=day,
        **bench,
        **values,
    )
    return lab.issue(jobs.measure(lab.cast, job, 0.1, 0.001))


def working_standard(lab, code, day, reference=None):
    item = own(lab, code, kind="direct_reading", resolution="0.001")
    certificate = adopt(lab.technician, certify(lab, item, day, reference), drift_celsius="0.01")
    confirm(lab.technician, adopted(certificate))
    return certificate


def test_both_ways_through_two_working_standards(lab):
    first = working_standard(lab, "WS-1", JUNE)
    assert [float(row["correction"]) for row in adopted(first).corrections] == pytest.approx(
        [-0.12, -0.15, -0.18], abs=0.003
    )
    second = working_standard(lab, "WS-2", AUGUST, first.item)
    item = jobs.add_item(lab.cast, "works", "T", kind="direct_reading", resolution="0.1")
    last = certify(lab, item, AUGUST, second.item, ["50"])
    direct = lab.issue(lab.direct_job(performed_on=AUGUST))

    def leaning(since, until):
        return {one.certificate: one.through for one in dependants(lab.equipment["PRT-02"], since, until)}

    assert leaning(JUNE, JUNE) == {first: (), second: (first,), last: (first, second)}
    assert leaning(JUNE + dt.timedelta(days=1), None) == {direct: ()}
    client = lab.browser("auditor")
    page = page_text(client.get(lab.equipment["PRT-02"].url("dependants") + "?until=2026-06-30"))
    assert f"T WS-1 ({first}) → WS-2 ({second})" in page and direct.number not in page
    assert lab.api("auditor").get(f"/api/v1/instruments/{first.item_id}/dependants/").json()["count"] == 2

    link = lab.api("auditor").get(f"/api/v1/certificates/{last.pk}/traceability/").json()[0]
    top = link["above"][0]["above"][0]
    assert (link["code"], top["code"], top["issuer"], top["is_outside"]) == (
        "WS-2",
        "PRT-01",
        "Fictional Metrology Institute",
        True,
    )
    assert "Fictional Metrology Institute External laboratory" in page_text(client.get(last.url("traceability")))


@pytest.mark.parametrize("curve", ["cvd", "its90:TPW-In"])
def test_a_working_prt_takes_the_certificates_coefficients(lab, curve):
    item = own(lab, "WP", kind="prt", nominal_ohms="100", wires=4)
    given = {"points": ("0.01", "40", "70", "100"), "current_mA": "1"}
    with pytest.raises(Refused, match="no coefficients"):
        adopt(lab.technician, certify(lab, item, JUNE, **given), drift_celsius="0.01")
    calibration = adopted(
        adopt(lab.technician, certify(lab, item, AUGUST, fits=[curve], **given), drift_celsius="0.01")
    )
    # It reads 0.15 K high at 50 °C: 119.3971 Ω + 0.15 K × 0.385 Ω/K.
    assert calibration.curve_data().curve().ohms(50) == pytest.approx(119.4549, abs=0.006)
    assert min(float(row["U"]) for row in calibration.uncertainties) >= 0.02
