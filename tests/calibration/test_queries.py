"""A slip on its way to a certificate: the query, its answer, and what the signatory and the customer see."""

import datetime as dt
import re
from urllib.parse import urldefrag

import pytest
from django.core.exceptions import ValidationError
from django.db import transaction

from audits.services.walks.certificate import CertificateWalk
from calibration.models import Job
from calibration.models.terms import OWN_SPECIFICATION
from calibration.services import amendments, review
from calibration.services.bench import Bench
from calibration.services.cautions import cautions
from calibration.services.certificates import certificate_pdf, content_of
from calibration.services.jobs import save_job
from calibration.services.queries import QUERIES
from calibration.services.readings import save_readings
from laboratory.models import Laboratory, Rule, today
from laboratory.services.laboratory import save_laboratory
from laboratory.services.people import save_person
from lims.demo import jobs
from records import clock
from records.errors import Refused
from records.services.files import read_file
from records.services.work import perform_queued
from tests.reading import form_values, page_text, pdf_text, send


def retype(lab, job, nominal="50", user=None, **columns):
    """`columns` gives rows, from 1, and what each now holds."""
    series = job.series.get(nominal=nominal, step="point")
    given = {name: list(getattr(series, name)) or [None] * 10 for name in (*series.CHANNELS, "excluded")}
    for name, rows in columns.items():
        for row, text in rows.items():
            given[name][row - 1] = text
    job = save_readings(user or lab.technician, job, [{"nominal": nominal, **given}], reason="Typed again")
    perform_queued()
    return job


def answer_all(lab, job, reason="It is right."):
    return QUERIES.answer(lab.technician, job, {query.key: reason for query in QUERIES.of(job)})


def printed(certificate):
    return pdf_text(certificate_pdf(certificate.content))


def test_a_mistyped_reading_stops_submission_and_is_marked_in_the_grid_and_the_plot(lab):
    job, client = retype(lab, lab.direct_job(), item={4: "59.03"}), lab.browser("technician")
    with pytest.raises(Refused, match=r"row 4 of DT-1 reads 59\.03"):
        review.submit(lab.technician, job)
    (query,) = QUERIES.of(job)
    assert f'href="{query.url}"' in client.get(job.get_absolute_url()).text
    address, anchor = urldefrag(query.url)
    row = client.get(address).text.partition(f'<tr id="{anchor}">')[2].partition("</tr>")[0]
    assert 'class="queried"' in row
    assert 'value="59.03"' in row.partition('class="queried"')[2]
    assert ">Queried</text>" in client.get(address).text
    assert 'queried">59.03' in lab.browser("signatory").get(address).text
    assert job.series.get(nominal="50").counted("item")[3] == "59.03"  # nothing is dropped
    assert lab.submit(retype(lab, job, item={4: "50.03"})).state == "in_review"


def test_saving_a_series_with_a_slip_stays_on_its_page(lab):
    item = jobs.add_item(lab.cast, "works", "DT", kind="direct_reading", resolution="0.1")
    job = jobs.open_job(lab.cast, lab.equipment, item, {"0": "ICE-01", "50": "BATH-01"})
    url = f"{job.get_absolute_url()}readings/as-found/{job.points.first().pk}/zero-initial/"
    client = lab.browser("technician")
    assert send(client, url, readings__item=["0.1"] * 9 + ["1.0"], next="").url == url
    assert "row 10 of DT reads 1.0" in page_text(client.get(url))


def test_an_answer_holds_only_for_its_figures(lab):
    job = answer_all(lab, retype(lab, lab.direct_job(), item={4: "50.13"}))
    assert not any(query.is_open for query in QUERIES.of(job))
    for change in ({4: "50.23"}, {4: "50.13", 5: "50.05"}):
        with pytest.raises(Refused, match="row 4"):
            review.submit(lab.technician, retype(lab, job, item=change))


def test_the_signatory_and_the_audit_see_each_answer_and_the_customer_does_not(lab):
    job, reason = retype(lab, lab.direct_job(), item={4: "50.13"}), "The display did jump."
    key = QUERIES.of(job)[0].key
    assert send(lab.browser("technician"), job.url("queries"), **{key: reason}).status_code == 302
    job = lab.submit(job)
    for url in (job.get_absolute_url(), job.url("approve")):
        assert f"from the others. Go there {reason} — Demo Technician" in page_text(lab.browser("signatory").get(url))
    certificate = review.approve(lab.signatory, job, password=jobs.PASSWORD).certificates.get()
    cited = [str(one.text) for one in CertificateWalk(certificate).readings() if one.standing != "conforms"]
    assert any("row 4 of DT-1" in text and f"Demo Technician answered: {reason}" in text for text in cited)
    assert reason in page_text(lab.browser("quality").get(job.get_absolute_url()))
    theirs = [
        printed(certificate),
        read_file(certificate.dcc).decode(),
        lab.browser("customer").get(certificate.get_absolute_url()).text,
        lab.api("customer").get(f"/api/v1/certificates/{certificate.pk}/").text,
    ]
    assert not [text for text in theirs if reason in text]
    amendments.amend(lab.signatory, certificate, reason="Wrong address")
    perform_queued()
    assert [query.reason for query in QUERIES.of(amendments.under_way(certificate))] == [reason]


def test_a_page_of_answers_that_is_out_of_date_saves_nothing(lab):
    job, client = retype(lab, lab.direct_job(), item={4: "50.13"}), lab.browser("technician")
    typed = form_values(client.get(job.url("queries"))) | {QUERIES.of(job)[0].key: "It is right."}
    retype(lab, job, item={4: "50.93"})
    assert client.post(job.url("queries"), typed).status_code == 409
    assert QUERIES.of(job)[0].is_open


def test_queries_are_read_and_answered_through_the_api(lab):
    job, api = retype(lab, lab.direct_job(), item={4: "50.13"}, reference_1={2: "1.294"}), lab.api("technician")
    url = f"/api/v1/jobs/{job.pk}/queries/"
    (refusal,) = api.get(url).json()["results"]
    assert (refusal["strength"], "row 2 of PRT-01 reads 1.294" in refusal["text"]) == ("refused", True)
    assert "must be corrected" in api.post(url, {"answers": {refusal["key"]: "It is right."}}).text
    retype(lab, job, reference_1={2: job.series.get(nominal="50").reference_1[0]})
    (query,) = api.get(url).json()["results"]
    assert [api.post(url, {"answers": given}).status_code for given in ({query["key"]: "."}, {"x": "Why"})] == [400] * 2
    assert api.post(f"/api/v1/jobs/{job.pk}/submit/", {}).status_code == 409
    assert api.post(url, {"answers": {query["key"]: "A draught."}}).json()["results"][0]["is_open"] is False
    assert api.post(f"/api/v1/jobs/{job.pk}/submit/", {}).status_code == 200
    assert api.post(url, {"answers": {query["key"]: "Another reason."}}).status_code == 409


def test_each_deviation_is_printed_with_its_own_figures_and_reason(lab):
    job = lab.direct_job(ambient_celsius="29", other_deviations="Immersed in a sheath.")
    job = retype(lab, job, excluded={3: "Door opened"})
    count, room = QUERIES.of(job)
    QUERIES.answer(lab.technician, job, {room.key: "The cooling failed."})
    with pytest.raises(Refused, match="9 readings"):
        review.submit(lab.technician, job)
    certificate = lab.issue(QUERIES.answer(lab.technician, job, {count.key: "One was disturbed."}))
    for text in (printed(certificate), read_file(certificate.dcc).decode()):
        assert "At 50 °C, 9 readings were used; the procedure asks for 10. Reason: One was disturbed." in text
        assert "(29 ± 1.0) °C; the procedure asks for 18 °C to 28 °C. Reason: The cooling failed." in text
        assert "Immersed in a sheath." in text
        assert "no deviations" not in text
    assert re.search(r"had changed by 0\.00\d °C", printed(certificate))  # on a display of 0.01 °C


def test_departures_is_the_reason_for_every_deviation_and_for_no_slip(lab):
    job = retype(lab, lab.direct_job(departures="Agreed with the customer."), excluded={3: "Door"}, item={4: "50.13"})
    assert [(query.check, query.is_open) for query in QUERIES.of(job)] == [
        ("outlier", True),
        ("too-few-readings", False),
    ]
    text = printed(lab.issue(retype(lab, job, item={4: "50.03"})))
    assert "the procedure asks for 10. Reason: Agreed with the customer." in text
    assert text.count("Agreed with the customer.") == 1
    assert "departures" not in form_values(lab.browser("technician").get(lab.direct_job(code="DT-2").url("edit")))


def test_a_slip_in_the_jobs_record_is_queried_and_its_link_leads_to_the_field(lab):
    job, client = lab.measured_job(), lab.browser("technician")
    form, own = client.get(job.url("edit")).text, {"specification": OWN_SPECIFICATION, "tolerance_celsius": "0.5"}
    term = {"name": "Stem", "reason": "R", "size": "5"}
    for values, check in (
        ({"humidity_percent": "0.45", "humidity_variation": ""}, "humidity-fraction"),
        ({"immersion_mm": "2500"}, "immersion"),
        ({"current_mA": "10"}, "current"),
        ({"received_on": job.performed_on - dt.timedelta(369)}, "year"),
        ({"adjustment": "None"}, "no-adjustment"),
        ({"item_condition": "Sheath bent"}, "inspection"),
        ({"inspection": "defects"}, "inspection"),
        ({"lead_ohms": "0.12", "lead_limit_ohms": "0.01"}, "leads"),
        ({"specification": "F0.3"}, "class-of-element"),
        (own | {"specification_name": "Customer's limit ±0,2 °C"}, "tolerance"),
        ({"extras": [term]}, "contribution"),
        ({"extras": [term | {"size": "0.01", "lower": "1000"}]}, "contribution"),
        (own | {"specification_name": "±0.5 °C", "item_condition": "Not bent", "adjustment": ""}, None),
    ):
        with transaction.atomic():
            changed = save_job(lab.technician, job, values)
            perform_queued()
            found = {query.check: query.url for query in QUERIES.of(changed)}
            assert f'id="{urldefrag(found[check])[1]}"' in form if check else found == {}, values
            transaction.set_rollback(True)


def test_the_wrong_year_and_a_wrong_heating_current_are_queried(lab):
    day = today()
    with clock.as_of(clock.now() + dt.timedelta(366)):
        late = lab.direct_job(received_on=day, performed_on=day)
    assert [query.check for query in QUERIES.of(late)] == ["year"]
    job = lab.measured_job()
    heated = {"step": "self-heating", "nominal": "0.01", "item": job.series.get(step="self-heating").item}
    job = save_readings(lab.technician, job, [heated | {"current_mA": "14.14"}], reason="R")
    assert [query.check for query in QUERIES.of(job)] == ["heating-current"]


def test_the_references_readings_of_another_day_are_queried(lab):
    first, yesterday = lab.direct_job(), today() - dt.timedelta(1)
    other = lab.direct_job("dairy", "DT-2", received_on=yesterday, performed_on=yesterday)
    assert f"of PRT-01 are those of job {first.number}" in str(QUERIES.of(other)[0].message)
    same_day = lab.submit(lab.direct_job("dairy", "DT-3"))
    assert "of DT-3 are those of job" in page_text(lab.browser("signatory").get(same_day.url("approve")))


def readings_of(job):
    return [{"step": s.step, "nominal": s.nominal, **{c: getattr(s, c) for c in s.CHANNELS}} for s in job.series.all()]


def test_the_readings_of_another_job_are_queried_for_the_same_item_or_run_and_else_shown(lab):
    first = lab.direct_job(resolution="0.001")
    again = jobs.open_job(lab.cast, lab.equipment, first.item, jobs.DIRECT_POINTS)
    mate = lab.direct_job(code="DT-2", resolution="0.001", run=first)
    for job in (save_readings(lab.technician, again, readings_of(first)), mate):
        assert f"are those of job {first.number}" in str(QUERIES.of(job)[0].message)
    stranger = lab.direct_job("dairy", "DT-3", "0.001")
    assert QUERIES.of(first) == QUERIES.of(stranger) == []
    assert f"are those of job {first.number}" in str(next(cautions(Bench(stranger))))


def test_an_error_of_the_other_sign_than_last_time_is_queried(lab):
    dates = {"received_on": today() - dt.timedelta(days=1), "performed_on": today()}
    item = jobs.add_item(lab.cast, "works", "DT", kind="direct_reading", resolution="0.01")

    def measured(offset):
        job = jobs.measure(
            lab.cast, jobs.open_job(lab.cast, lab.equipment, item, {"50": "BATH-01"}, **dates), offset, 0
        )
        perform_queued()
        return job

    certificate = lab.issue(measured(0.2))
    assert QUERIES.of(measured(0.22)) == []
    assert [query.check for query in QUERIES.of(measured(-0.2))] == ["changed"]
    assert not [one for one in CertificateWalk(certificate).readings() if one.standing == "finding"]


def test_a_point_measured_beyond_the_scope_is_not_accredited(lab):
    item = jobs.add_item(lab.cast, "works", "DT", kind="direct_reading", resolution="0.01")
    job = jobs.open_job(lab.cast, lab.equipment, item, {"250": "BATH-02"})
    save_readings(lab.technician, job, [jobs.simulated_series(job, "point", "254", 0.02, 1) | {"nominal": "250"}])
    with pytest.raises(Refused, match=r"was 254\.01 °C, which is outside the accredited scope"):
        lab.submit(job)
    assert not lab.issue(answer_all(lab, job)).content.is_accredited


def test_only_an_authorised_person_enters_readings_and_who_did_is_on_record(lab):
    job, other = lab.direct_job(), save_person(lab.admin, lab.auditor, {"roles": ["technician"]})
    with pytest.raises(Refused, match="no authorisation"):
        retype(lab, job, user=other, item={1: "50.02"})
    assert "has no authorisation" in page_text(lab.browser("auditor").get(job.url("import")))
    laboratory = Laboratory.current()
    rules = {"rules_on": [r for r in laboratory.rules_on if r != Rule.AUTHORISED_READINGS]}
    save_laboratory(lab.admin, laboratory, rules | {"rules_off": [Rule.AUTHORISED_READINGS]}, reason="Trainees")
    job = retype(lab, job, user=other, item={1: "50.02"})
    assert job.series.get(nominal="50").entered_by == other
    text = page_text(lab.browser("signatory").get(job.get_absolute_url()))
    assert f"{other.name} entered readings without an authorisation" in text
    findings = [str(one.text) for one in CertificateWalk(lab.issue(job)).readings() if one.standing == "finding"]
    assert [text.startswith(f"{other.name} was not authorised") for text in findings] == [True]


def test_a_job_in_fixed_points_alone_says_nothing_of_a_comparison(lab):
    item = jobs.add_item(lab.cast, "works", "DT", kind="direct_reading", resolution="0.1")
    job = jobs.open_job(lab.cast, lab.equipment, item, {"0": "ICE-01"}, language="both")
    certificate = lab.issue(save_readings(lab.technician, job, [{"nominal": "0", "item": ["0.2"] * 10}]))
    for text in (printed(certificate), read_file(certificate.dcc).decode()):
        assert "compar" not in text.lower()
        assert "behaviour" not in text
        assert "measured in the fixed points" in text
    assert "compared with reference" in content_of(Bench(lab.direct_job())).method.description


def test_an_answer_is_refused_where_nothing_is_asked(lab):
    with pytest.raises(ValidationError, match="no such query"):
        QUERIES.answer(lab.technician, save_job(lab.technician, lab.direct_job(), {}), {"0" * 20: "It is right."})
    assert Job.objects.get().state == "open"
