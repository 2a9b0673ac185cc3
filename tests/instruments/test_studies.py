import math

import pytest
from django.core.exceptions import ValidationError

from instruments.models import Study
from instruments.services import confirmation, studies
from lims.demo.people import PASSWORD
from records.errors import Refused
from records.services.editing import save_record
from tests.calibration.test_thermometry import result_of, sizes
from tests.reading import form_values, page_text, send


def table(nominals=(-30, 50, 100)):
    """The corner furthest from the centre is 0.025 K off, and the centre swings by ±0.004 K."""
    lines = ["Nominal;Ensayo;Centro;" + ";".join(f"E{n}" for n in range(1, 9))]
    for t in nominals:
        lines += [f"{t};espacial;" + ";".join(f"{t + x:.3f}" for x in (0, 0.01, -0.025, *[0.002] * 6))] * 10
        lines += [f"{t};inestabilidad;{t + sign * 0.004:.3f}" + ";" * 8 for sign in (1, -1)] * 15
    return "\n".join(lines).replace(".", ",")


def add(lab, text):
    url = f"/studies/new/?instrument={lab.equipment['BATH-01'].pk}"
    return send(
        lab.browser("technician"), url, studied_on="2026-08-01", thermometers="PRT-01", positions="Corners", text=text
    )


def test_an_approved_study_feeds_the_budgets(lab):
    assert "0.0040 0.0250 ±0.0040 ±0.025" in page_text(lab.browser("auditor").get(add(lab, table()).url))
    assert sizes(result_of(lab.measured_job()).points[0])["bath_uniformity"] == pytest.approx(0.010 / math.sqrt(3))
    study = studies.approve(lab.quality, Study.objects.get(), password=PASSWORD)
    assert study.calibration.state == "entered"  # it is worse than the bath's criteria allow
    confirmation.concede(lab.quality, study.calibration, reason="The scope will follow", password=PASSWORD)
    budget = sizes(result_of(lab.measured_job("TT-2")).points[0])
    assert (budget["bath_uniformity"], budget["bath_stability"]) == pytest.approx(
        (0.025 / math.sqrt(3), 0.004 / math.sqrt(3))
    )
    with pytest.raises(Refused, match="no longer changes"):
        studies.save_study(lab.technician, study, {"positions": "Others"})
    with pytest.raises(ValidationError, match="come from an approved study"):
        save_record(
            lab.technician, study.calibration, {"medium_ranges": study.calibration.medium_ranges[:1]}, reason="R"
        )


def test_a_study_short_of_the_annex_needs_a_departure(lab):
    add(lab, table([50]))
    with pytest.raises(Refused, match="three temperatures"):
        studies.approve(lab.quality, Study.objects.get(), password=PASSWORD)
    study = studies.save_study(lab.technician, Study.objects.get(), {"departures": "It is only used at 50 °C."})
    assert studies.approve(lab.quality, study, password=PASSWORD).calibration.medium_ranges[0]["upper"] == "50"


def test_a_bad_table_names_the_row_and_stays_in_the_box(lab):
    response = add(lab, text := table().replace("inestabilidad", "otro", 1))
    assert "Row 12, column “Ensayo”: “otro” is none of" in page_text(response)
    assert form_values(response)["text"] == [text]
    assert not Study.objects.exists()


def test_a_study_through_the_api(lab):
    values = {
        "instrument": lab.equipment["BATH-01"].pk,
        "studied_on": "2026-08-01",
        "thermometers": "T",
        "positions": "P",
    }
    study = lab.api("technician").post("/api/v1/studies/", values | {"text": table()}).json()
    assert (study["points"][0]["uniformity"], study["shortfalls"]) == ("0.025", [])
    assert lab.api("quality").post(f"{study['url']}approve/", {"password": PASSWORD}).json()["state"] == "approved"
