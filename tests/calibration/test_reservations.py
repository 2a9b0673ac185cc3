"""A certificate whose U is not what the customer expects is held."""

import pytest

from calibration.services import review
from calibration.services.jobs import save_job
from laboratory.models import Laboratory
from laboratory.services.laboratory import save_laboratory
from lims.demo import jobs
from records.errors import Refused
from records.services.work import perform_queued
from tests.calibration.test_requests import consult, measured, received, wanted
from tests.reading import page_text, send

WORSE = {"extras": [{"name": "Stem", "size": "0.08", "reason": "Short immersion"}]}  # 2·0.08/√3 = 0.092 by itself


def approve(lab, job):
    return review.approve(lab.signatory, job, password=jobs.PASSWORD)


def again(lab, item, **values):
    job = jobs.measure(lab.cast, jobs.open_job(lab.cast, lab.equipment, item, {"100": "BATH-02"}, **values), 0, 0)
    return lab.submit(job)


def test_a_larger_u_than_was_offered_stops_the_issue_until_the_customer_is_consulted(lab):
    job = lab.submit(
        measured(lab, save_job(lab.technician, received(lab, wanted(points=["100"])).items.get().job, WORSE))
    )
    with pytest.raises(Refused, match=r"At 100 °C U is 0\.094 °C; we offered 0\.031 °C"):
        approve(lab, job)
    assert "The certificate is held" in page_text(lab.browser("technician").get(job.get_absolute_url()))
    consult(lab, job, "repeat")
    with pytest.raises(Refused, match="Consult the customer"):
        approve(lab, job)
    answer = {"contact": "Their metrologist", "summary": "They accept it", "decision": "issue"}
    assert send(lab.browser("signatory"), job.url("consult"), **answer).status_code == 302
    assert approve(lab, job).state == "issued"  # recording it is no part in the work
    assert "They accept it At 100 °C U is 0.094" in page_text(lab.browser("auditor").get(job.get_absolute_url()))


def test_the_criterion_that_the_customer_sets_holds_a_job_that_has_no_request(lab):
    item = jobs.add_item(lab.cast, "works", "REF", kind="direct_reading", resolution="0.001")
    limits = {"criteria__lower": ["0"], "criteria__upper": ["200"], "criteria__U": ["0,030"]}
    send(lab.browser("customer"), item.url("criteria"), **limits)
    item.refresh_from_db()
    with pytest.raises(Refused, match=r"the customer needs 0\.030 °C"):
        approve(lab, again(lab, item, **WORSE))
    assert approve(lab, again(lab, item)).state == "issued"


def test_growth_beyond_the_set_factor_holds_it_and_one_odd_certificate_sets_no_precedent(lab):
    item = jobs.add_item(lab.cast, "works", "REF", kind="direct_reading", resolution="0.001")
    approve(lab, again(lab, item))
    odd = again(lab, item, **WORSE)
    with pytest.raises(Refused, match=r"earlier certificates gave 0\.020 °C"):
        approve(lab, odd)
    approve(lab, consult(lab, odd))
    latest = again(lab, item, **WORSE)
    with pytest.raises(Refused, match="earlier certificates"):
        approve(lab, latest)
    save_laboratory(lab.admin, Laboratory.current(), {"uncertainty_factor": "4.7"})  # 0.094 is not beyond 4.7 × 0.020
    assert approve(lab, latest).state == "issued"


def test_a_consultation_holds_only_for_its_figures(lab):
    job = measured(lab, save_job(lab.technician, received(lab, wanted(points=["100"])).items.get().job, WORSE))
    consult(lab, job)
    api, url = lab.api("technician"), f"/api/v1/jobs/{job.pk}/hold/"
    assert api.get(url).json()["reservations"] == []
    save_job(lab.technician, job, {"extras": [WORSE["extras"][0] | {"size": "0.2"}]})
    perform_queued()
    assert api.get(url).json()["reservations"] == ["At 100 °C U is 0.24 °C; we offered 0.031 °C."]
