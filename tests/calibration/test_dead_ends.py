"""Whatever stops a job has a way out, and its link leads there."""

import datetime as dt
from urllib.parse import urldefrag

import pytest

from calibration.models import Certificate, Job, Request
from calibration.services import amendments, review
from calibration.services.bench import Bench
from calibration.services.certificates import certificate_pdf
from calibration.services.jobs import save_job
from calibration.services.readings import save_readings
from calibration.services.requests import offers
from calibration.services.requests.terms import save_request
from instruments.services.instruments import save_instrument
from laboratory.models import today
from laboratory.services.people import save_person
from lims.demo import jobs
from lims.demo.people import PASSWORD
from records.errors import Refused
from records.models import Notice
from records.services.editing import save_record
from records.services.files import read_file
from records.services.work import perform_queued
from tests.reading import form_values, page_text, pdf_text, send

TOMORROW = dt.timedelta(days=1)


def heated_at_the_working_current(lab):
    job = lab.measured_job()
    series = job.series.get(step="self-heating")
    given = {"step": "self-heating", "nominal": "0.01", "item": series.item, "current_mA": "1.0"}
    return save_readings(lab.technician, job, [given], reason="R")


def item_changed(lab, **values):
    job = lab.measured_job(specification="B")
    save_instrument(lab.technician, job.item, values, reason="R")
    return Job.objects.get(pk=job.pk)


def too_few_points_to_fit(lab):
    job = lab.pt100_job(fits=["cvd"], points=[{"nominal": "50", "medium": lab.equipment["BATH-01"]}])
    return save_readings(lab.technician, job, [jobs.simulated_series(job, "point", "50", 0.1, 1)])


BLOCKS = {
    "Choose a reference": (lambda lab: lab.pt100_job(reference_1=None, reference_2=None), "id_reference_1"),
    "Choose the bridge": (lambda lab: lab.pt100_job(readout=None), "id_readout"),
    "need a standard resistor": (lambda lab: lab.pt100_job(resistor=None), "id_resistor"),
    "no calibration for readings in °C": (
        lambda lab: lab.pt100_job(reference_unit="celsius", item_unit="ratio"),
        "id_reference_unit",
    ),
    "Enter the resistance of the two leads": (lambda lab: item_changed(lab, wires=2), "id_lead_ohms"),
    "is not made for": (lambda lab: item_changed(lab, lower_celsius="0", upper_celsius="100"), "id_points"),
    "owner has changed": (lambda lab: item_changed(lab, owner=lab.cast.organisations["dairy"]), "id_item"),
    "Take a larger step": (
        lambda lab: lab.pt100_job(fits=["cvd"], table_step="0.1", points=[{"nominal": "-30"}, {"nominal": "280"}]),
        "id_table_step",
    ),
    "Record the conditions: immersion": (lambda lab: lab.direct_job(immersion_mm=""), "id_immersion_mm"),
    "Record the conditions: measuring": (lambda lab: lab.measured_job(current_mA=""), "id_current_mA"),
    "visual inspection": (lambda lab: lab.direct_job(inspection=""), "id_inspection"),
    "in the future": (lambda lab: lab.direct_job(finished_on=today() + TOMORROW), "id_finished_on"),
    "other than the working current": (heated_at_the_working_current, "id_current_mA"),
    "cannot be fitted": (too_few_points_to_fit, "id_fits"),
}


@pytest.mark.parametrize("words", BLOCKS)
def test_a_blocks_link_leads_to_the_field_that_lifts_it(lab, words):
    make, field = BLOCKS[words]
    job, client = make(lab), lab.browser("technician")
    perform_queued()
    obstacle = next(one for one in review.submit.obstacles(lab.technician, job) if words in one.text)
    address, anchor = urldefrag(obstacle.url)
    assert anchor == field
    assert f'id="{anchor}"' in client.get(address).text
    assert f'href="{obstacle.url}"' in client.get(job.get_absolute_url()).text


def test_missing_readings_an_open_query_and_a_stale_submission_lead_to_their_pages(lab):
    empty = lab.pt100_job()
    assert [one.url for one in Bench(empty).obstacles] == [empty.url("import")]
    job = lab.direct_job(ambient_celsius="29")
    address, anchor = urldefrag(next(review.submit.obstacles(lab.technician, job)).url)
    assert f'id="{anchor}"' in lab.browser("technician").get(address).text
    job = lab.submit(save_job(lab.technician, job, {"ambient_celsius": "23"}))
    save_instrument(lab.technician, job.item, {"model": "Another"}, reason="R")
    assert [one.url for one in review.approve.obstacles(lab.signatory, Job.objects.get(pk=job.pk))] == [
        job.url("return")
    ]


@pytest.fixture
def awaited(lab):
    """In a laboratory of two: the technician, and a signatory who is a technician too."""
    lab.cast.people["signatory"] = save_person(lab.admin, lab.signatory, {"roles": ["technician", "signatory"]})
    lab.authorise("signatory", "calibrate")
    item = jobs.add_item(lab.cast, "works", "DT", kind="direct_reading", resolution="0.1")
    values = {"customer": item.owner, "items": [{"item": item, "points": [{"nominal": "0"}]}]}
    request = save_request(lab.customer, Request(), values)
    offers.offer_at(lab.signatory, request, {}, comment="C")
    return offers.accept(lab.customer, request)


def measured(lab, job, user):
    save_job(user, job, jobs.ROOM)
    save_readings(user, job, [{"nominal": "0", "item": ["0.1"] * 10}])
    perform_queued()
    return review.submit(user, job)


def test_the_only_signatory_is_asked_at_receipt_who_will_operate(lab, awaited):
    url, inspection = awaited.url("receive"), {f"inspection_{awaited.items.get().pk}": "sound"}
    assert "operator" not in form_values(lab.browser("technician").get(url))
    assert "you cannot approve one that you operate" in page_text(lab.browser("signatory").get(url))
    send(lab.browser("signatory"), url, **inspection)
    job = Job.objects.get()
    assert job.operator == lab.technician
    assert "If you work on it, nobody can" in page_text(lab.browser("signatory").get(job.url("import")))
    certificate = review.approve(
        lab.signatory, measured(lab, job, lab.technician), password=PASSWORD
    ).certificates.get()
    assert certificate.content.approval.by_second_person


def test_a_signatory_who_only_received_the_item_hands_the_job_over(lab, awaited):
    lab.api("signatory").post(f"/api/v1/requested-items/{awaited.items.get().pk}/receive/", {"inspection": "sound"})
    job, client = Job.objects.get(), lab.browser("signatory")
    assert job.field_url("operator") in client.get(job.get_absolute_url()).text
    job = measured(lab, job, lab.technician)
    assert "but the readings were entered by Demo Technician" in page_text(client.get(job.get_absolute_url()))
    with pytest.raises(Refused, match="name them as the operator"):
        review.approve(lab.signatory, job, password=PASSWORD)
    review.send_back(lab.signatory, job, comment="I did not do this")
    assert send(client, job.url("edit"), operator=lab.technician.pk).status_code == 302
    certificate = lab.issue(job)
    assert (certificate.content.operator, certificate.content.approval.by_second_person) == ("Demo Technician", True)


def test_a_signatory_who_did_the_work_stays_barred_under_another_name(lab, awaited):
    lab.api("signatory").post(f"/api/v1/requested-items/{awaited.items.get().pk}/receive/", {"inspection": "sound"})
    job = save_readings(lab.signatory, Job.objects.get(), [{"nominal": "0", "item": ["0.1"] * 10}])
    job = save_job(lab.technician, job, jobs.ROOM | {"operator": lab.technician})
    assert "Nobody is left to approve" in page_text(lab.browser("technician").get(job.get_absolute_url()))
    with pytest.raises(Refused, match="You worked on this job"):
        lab.issue(job)


@pytest.mark.parametrize("item", ["as it was", "already moved", "known to both"])
def test_a_certificate_for_the_wrong_customer_is_replaced_and_neither_learns_of_the_other(lab, item):
    works, dairy = lab.cast.organisations["works"], lab.cast.organisations["dairy"]
    wrong = lab.issue(lab.direct_job(customer_reference="PO-OF-WORKS"), pdf=True)
    if item == "already moved":
        save_instrument(lab.technician, wrong.item, {"owner": dairy}, reason="R")
        with pytest.raises(Refused, match="name the right one"):
            amendments.amend(lab.signatory, wrong, reason="R")
    elif item == "known to both":
        jobs.add_item(lab.cast, "dairy", "DT-1", kind="direct_reading", resolution="0.01", serial_number="SDT-1")
    reason = f"It was issued to {works.name}."
    assert send(lab.browser("signatory"), wrong.url("amend"), reason=reason, customer=dairy.pk).status_code == 302
    job = amendments.under_way(wrong)
    with pytest.raises(Refused, match="would name the other customer"):
        lab.submit(job)
    right = lab.issue(save_job(lab.technician, job, {"amendment_reason": "The customer was wrong."}))
    assert (right.customer, right.item.owner, Certificate.objects.get(pk=wrong.pk).state) == (dairy, dairy, "replaced")
    assert list(Certificate.visible_to(lab.customer)) == []
    assert list(Certificate.visible_to(lab.customer2)) == [right]
    for page in ("detail", "pdf", "dcc"):
        assert [lab.browser(name).get(wrong.url(page)).status_code for name in ("customer", "customer2")] == [404] * 2
    theirs = [
        pdf_text(certificate_pdf(right.content)),
        read_file(right.dcc).decode(),
        lab.browser("customer2").get(right.get_absolute_url()).text,
        lab.api("customer2").get(f"/api/v1/certificates/{right.pk}/").text,
    ]
    assert all(wrong.number in text for text in theirs)
    assert not [text for text in theirs for word in ("Process Works", "Specimen Road", "PO-OF-WORKS") if word in text]
    told = Notice.objects.filter(recipient=lab.customer).latest("pk")
    assert (told.subject, dairy.name in told.text) == (f"Certificate {wrong} was issued to you by mistake", False)


def test_the_wrong_customers_request_no_longer_leads_to_the_certificate(lab, awaited):
    wanted = awaited.items.get()
    lab.api("technician").post(f"/api/v1/requested-items/{wanted.pk}/receive/", {"inspection": "sound"})
    job = review.approve(lab.signatory, measured(lab, Job.objects.get(), lab.technician), password=PASSWORD)
    wrong = job.certificates.get()
    given = {"reason": "Wrong customer", "customer": lab.cast.organisations["dairy"].pk}
    assert lab.api("signatory").post(f"/api/v1/certificates/{wrong.pk}/amend/", given).status_code == 200
    save_record(lab.technician, amendments.under_way(wrong), {"remarks": "R"})
    lab.issue(amendments.under_way(wrong))
    assert wrong.number not in page_text(lab.browser("customer").get(awaited.get_absolute_url()))
    assert lab.api("customer").get(f"/api/v1/requested-items/{wanted.pk}/").json()["certificate"] is None
