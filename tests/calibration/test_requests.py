"""From a request, through its review and offer, to receipt and dispatch."""

import datetime as dt
import io
import re
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.http import Http404
from PIL import Image

from calibration.models import Job, Offer, Request, RequestItem
from calibration.services import review
from calibration.services.jobs import save_job
from calibration.services.requests import handling, offers
from calibration.services.requests.contract_review import review_request
from calibration.services.requests.terms import save_request, save_request_item
from instruments.models import Instrument, PastResult
from instruments.services import status
from laboratory.models import Organisation, today
from lims.demo import jobs
from lims.demo.timeline import morning
from metrology.comparison.forecast import usual_item_term
from records import clock
from records.errors import Refused, Stale
from records.services.editing import save_record
from records.services.printing import stored_pdf
from records.services.work import perform_queued
from records.verification import findings
from tests.reading import form_values, page_text, pdf_text, send

PT100 = {"kind": "prt", "nominal_ohms": "100", "wires": 4}


def wanted(code="NEW-1", points=("0", "100"), required_U="", item=None, **terms):
    return {
        "new_item": {"code": code, **(item or {"kind": "direct_reading", "resolution": "0.001"})},
        "points": [{"nominal": nominal, "required_U": required_U} for nominal in points],
        **terms,
    }


def ask(lab, *items, user="customer"):
    return save_request(lab.cast.people[user], Request(), {"items": list(items or [wanted()])})


def agreed(lab, *items, comment="Settled"):
    return offers.accept(lab.customer, offers.offer(lab.signatory, ask(lab, *items), comment=comment))


def received(lab, *items, photographs=(), comment="Settled"):
    request = agreed(lab, *items, comment=comment)
    handling.receive(
        lab.technician, request, [handling.Receipt(one, "sound", "", photographs) for one in request.items.all()]
    )
    return Request.objects.get(pk=request.pk)


def measured(lab, job, **readings):
    bench = {"reference_1": lab.equipment["PRT-01"], "reference_unit": "ratio", "resistor": lab.equipment["RS-01"]}
    job = jobs.measure(lab.cast, save_job(lab.technician, job, jobs.ROOM | bench), 0.01, 0, **readings)
    perform_queued()
    return job


def picture():
    content = io.BytesIO()
    Image.new("RGB", (4, 4)).save(content, "PNG")
    return content.getvalue()


def reviewed(lab, **given):
    return review_request(ask(lab, wanted(**given)))[0]


def said(messages):
    return " ".join(map(str, messages))


def test_the_review_names_scope_equipment_people_and_the_uncertainty_to_expect(lab):
    found = reviewed(lab, points=["0", "100", "280"], item={"kind": "direct_reading", "resolution": "0.1"})
    assert [(point.medium, point.cmc) for point in found.points] == [
        ("ICE-01", Decimal("0.01")),
        ("BATH-01", Decimal("0.02")),
        ("BATH-02", None),
    ]
    # The allowance is a² = (0.005 + 0.00005·280)² + 0.1²/12. Then 2·√(0.002² + 0.1²/12 + a²) = 0.0901;
    # and 2·√(0.005² + (0.002² + 0.003² + 0.003² + 0.01²)/3 + 0.1²/12 + a²) = 0.0915
    assert [str(point.expected_U) for point in found.points[:2]] == ["0.091", "0.092"]
    assert str(found.points[1].offered.offered_U) == "0.11"
    assert said(found.item_terms) == "At 0; 100; 280 °C, from the allowance for an unknown item: u = 0.035 °C."
    assert (found.readout, found.resistor) == ("BR-01", "RS-01")
    assert (found.operators, found.signatories) == (("Demo Technician",), ("Demo Signatory",))
    assert said(found.flags) == "280 °C is outside the accredited scope."


@pytest.mark.parametrize(
    ("given", "flag"),
    [
        ({"required_U": "0.015"}, "At 100 °C the U offered, 0.031 °C, is larger than the 0.015 °C required."),
        (
            {"item": PT100, "points": ["200"], "specification": "F0.1"},
            "200 °C is outside the range of the tolerance class",
        ),
        ({"specification": "custom", "tolerance_celsius": "0.05"}, "At 100 °C U is over a third of the tolerance"),
        (
            {"specification": "custom", "tolerance_celsius": "0.015"},
            "At 100 °C U is so large for the tolerance that no",
        ),
        ({"item": PT100, "specification": "B", "edition": "2008"}, "has been replaced by IEC 60751:2022"),
    ],
)
def test_a_flag_needs_the_reviewers_conclusion_and_reaches_the_customer(lab, given, flag):
    request = ask(lab, wanted(**{"decision_rule": "guard_band", "specification_name": "Own"} | given))
    with pytest.raises(ValidationError, match="Say how this was settled"):
        offers.offer(lab.signatory, request)
    assert not Offer.objects.exists()
    offers.offer(lab.signatory, request, comment="Told by telephone")
    assert flag in page_text(lab.browser("customer").get(request.get_absolute_url()))


def test_the_items_past_enters_the_forecast(lab):
    job = measured(lab, received(lab).items.get().job, zero_change=0.1)
    consult(lab, job)
    lab.issue(job)
    (again,) = review_request(ask(lab, {"item": job.item}))
    # The item's stability, 0.1/(2√3) = 0.029, rules: U is about 0.06, not the CMC's 0.02.
    assert Decimal("0.057") < again.points[1].expected_U < Decimal("0.064")
    assert again.points[1].earlier_U == job.certificates.get().content.result.points[1].reported.U


def test_a_first_offer_goes_by_items_of_its_model_then_of_its_kind_then_by_the_allowance(lab):
    direct = {"kind": "direct_reading", "resolution": "0.001"}
    model = direct | {"manufacturer": "Specimen", "model": "Drifter"}
    job = measured(lab, received(lab, wanted(item=model)).items.get().job, zero_change=0.1)
    consult(lab, job)
    lab.issue(job)

    # That item's stability, 0.1/(2√3) = 0.029, makes U about 0.06 where the CMC is 0.02.
    for code, item, source in [
        ("A", model | {"model": "DRIFTER"}, "the same model (1)"),
        ("B", direct, "the same kind (1)"),
        ("C", direct | {"resolution": "0.01"}, "the same kind (1)"),
    ]:
        found = reviewed(lab, code=code, item=item)
        assert source in said(found.item_terms) and Decimal("0.057") < found.points[1].expected_U < Decimal("0.065")
    assert "the allowance" in said(reviewed(lab, code="D", item=PT100).item_terms)
    assert "At 250 °C, from the allowance" in said(reviewed(lab, code="E", item=model, points=["0", "250"]).item_terms)
    request = ask(lab, wanted("F", item=model))
    assert "items of the same model" in page_text(lab.browser("signatory").get(request.get_absolute_url()))
    assert "same model" not in page_text(lab.browser("customer").get(request.get_absolute_url()))


def test_a_steady_past_at_other_points_does_not_promise_the_cmc(lab):
    job = measured(lab, received(lab).items.get().job, zero_change=0)
    lab.issue(job)
    (again,) = review_request(ask(lab, {"item": job.item, "points": [{"nominal": "100"}, {"nominal": "200"}]}))
    assert [str(term).split(":")[0] for term in again.item_terms] == [
        "At 100 °C, from its last certificate",
        "At 200 °C, from the allowance for an unknown item",
    ]
    assert again.points[1].expected_U > 2 * Decimal("0.015")


def test_one_faulty_item_among_several_sets_no_forecast():
    assert [usual_item_term(sizes) for sizes in ([3], [1, 3], [2, 90, 1, 3], [1, 2, 3, 4, 5, 6, 7, 90])] == [3, 3, 3, 6]


def consult(lab, job, decision="issue"):
    given = {"contact": "Their quality manager", "contacted_on": today(), "summary": "Explained", "decision": decision}
    return review.consult(lab.technician, job, **given)


def test_a_past_result_gives_the_points_and_the_uncertainty_when_there_is_nothing_else(lab):
    item = jobs.add_item(lab.cast, "works", "OLD", kind="direct_reading", resolution="0.001")
    past = {"instrument": item, "calibrated_on": today(), "points": [{"nominal": "50", "error": "0", "U": "0.08"}]}
    save_record(lab.technician, PastResult(), past)
    (point,) = review_request(ask(lab, {"item": item}))[0].points
    assert (point.offered.nominal, str(point.expected_U)) == (50, "0.080")


def test_equipment_that_is_away_is_a_concern_and_none_at_all_stops_the_offer(lab):
    status.take_out_of_service(lab.technician, lab.equipment["BATH-02"], reason="Leak")
    assert "BATH-02 is needed, and is overdue, unconfirmed or out of service." in said(
        reviewed(lab, points=["200"]).concerns
    )
    with pytest.raises(Refused, match="No equipment can measure it at 600 °C"):
        offers.offer(lab.signatory, ask(lab, wanted("HOT", ["600"])), comment="Anyway")


def test_nobody_authorised_is_a_concern(lab):
    for one in lab.technician.authorisations.all():
        save_record(lab.quality, one, {"valid_until": today() - dt.timedelta(days=1)}, reason="Ended")
    assert "Nobody is authorised to calibrate it." in said(reviewed(lab).concerns)
    with pytest.raises(Refused, match="no authorisation for “Review contracts"):
        offers.offer(lab.technician, Request.objects.get(), comment="C")


def test_an_accredited_point_is_never_offered_below_the_cmc(lab):
    request = ask(lab)
    save_request_item(lab.signatory, request.items.get(), {"offered": [{"nominal": "100", "U": "0.019"}]})
    with pytest.raises(Refused, match="below our CMC"):
        offers.offer(lab.signatory, request, comment="C")


def test_the_offer_is_a_pdf_in_the_customers_language(lab):
    terms = {"specification": "A", "decision_rule": "simple", "item": PT100}
    request = ask(lab, wanted("A", required_U="0,03", **terms), wanted("B"), user="customer2")
    first, second = (f"price_{one.pk}" for one in request.items.all())
    send(lab.browser("signatory"), request.url("offer"), **{first: "120,5", second: "80"}, remarks="Sin prisa")
    perform_queued()
    text = pdf_text(stored_pdf(Offer.objects.get()))
    for expected in (
        "Oferta O-",
        "Lácteos Ficticios",
        "100 0,03 0,03 Sí",
        "200,50 EUR",
        "Aceptación simple",
        "Sin prisa",
    ):
        assert expected in text
    assert (
        "Oferta" in page_text(lab.browser("customer2", "es").get("/"))
        and "espera" in lab.customer2.notices.get().subject
    )


def test_receipt_opens_jobs_with_the_agreed_terms_and_dispatch_closes_the_request(lab):
    terms = {
        "specification": "custom",
        "specification_name": "Own",
        "tolerance_celsius": "0.2",
        "decision_rule": "simple",
    }
    request = agreed(lab, wanted("A", **terms), wanted("B"))
    first, second = request.items.all()
    client, photograph = lab.browser("technician"), SimpleUploadedFile("box.png", picture())
    arrival = {f"inspection_{first.pk}": "defects", f"photographs_{first.pk}": [photograph]}
    assert "A. Condition on receipt: This field is required" in page_text(
        send(client, request.url("receive"), **arrival)
    )
    photograph.seek(0)
    send(client, request.url("receive"), **arrival, **{f"condition_{first.pk}": "Bent stem"})
    job = Job.objects.get()
    assert (job.tolerance_celsius, job.decision_rule, job.item_condition) == ("0.2", "simple", "Bent stem")
    assert [(point.nominal, point.medium.code) for point in job.points.all()] == [("0", "ICE-01"), ("100", "BATH-01")]
    assert lab.customer.notices.first().subject == "A arrived with defects"
    shown = re.search(
        r'<img src="(/requested[^"]+)', lab.browser("customer").get(request.url("detail")).content.decode()
    )
    assert lab.browser("customer").get(shown[1]).content == picture()

    with pytest.raises(Refused):
        handling.dispatch(lab.technician, request, carrier="Van")
    lab.issue(measured(lab, job))
    assert handling.dispatch(lab.technician, request, carrier="Van").state == "in_progress"
    (other,) = handling.receive(lab.technician, request, [handling.Receipt(second, "sound")])
    with pytest.raises(Refused, match="not awaited"):
        handling.receive(lab.technician, request, [handling.Receipt(second, "sound")])
    review.start_again(lab.technician, review.cancel(lab.technician, other, reason="Wrong bath"))
    lab.issue(measured(lab, second.jobs.first()))
    assert handling.dispatch(lab.technician, request, carrier="Van").state == "dispatched"
    assert list(findings()) == []


def test_nothing_is_received_before_acceptance_and_a_photograph_is_a_picture(lab):
    request = ask(lab)
    with pytest.raises(Refused, match="has not accepted"):
        handling.receive(lab.technician, request, [handling.Receipt(request.items.get(), "sound")])
    with pytest.raises(ValidationError, match="PNG or JPEG"):
        received(lab, wanted("X"), photographs=[handling.Upload("a.png", b"<svg/>")])


def test_a_change_after_acceptance_reopens_the_review_and_stops_the_certificate(lab):
    request = received(lab)
    item, job = request.items.get(), request.items.get().job
    assert save_request(lab.customer, request, {"customer_reference": "PO-9"}).state == "in_progress"
    save_request_item(lab.customer, item, {"points": item.points})
    assert Request.objects.get().state == "in_progress"

    save_request_item(lab.customer, item, {"points": [{"nominal": t} for t in ("0", "100", "150")]})
    assert (Request.objects.get().state, Offer.objects.get().is_superseded) == ("in_review", True)
    assert any(job.number in notice.subject for notice in lab.technician.notices.all())
    with pytest.raises(Refused, match="has not accepted"):
        lab.issue(measured(lab, job))

    assert offers.accept(lab.customer, offers.offer(lab.signatory, request)).state == "in_progress"
    assert Offer.objects.first().content.replaces == Offer.objects.last().number
    with pytest.raises(Refused, match="not those agreed"):
        review.approve(lab.signatory, job, password=jobs.PASSWORD)
    job = handling.take_terms(lab.technician, review.send_back(lab.signatory, job, comment="New point"))
    assert [point.nominal for point in job.points.all()] == ["0", "100", "150"]


def test_only_the_offer_that_was_read_and_still_holds_can_be_accepted(lab):
    request = offers.offer(lab.signatory, ask(lab))
    with clock.as_of(morning(today() + dt.timedelta(days=31))), pytest.raises(Refused, match="run out"):
        offers.accept(lab.customer, request)
    offers.withdraw(lab.signatory, request, comment="Wrong price")
    offers.offer_at(lab.signatory, request, {request.items.get().pk: "999"})
    with pytest.raises(Stale):
        offers.accept(lab.customer, request, version=request.version)
    assert offers.decline(lab.customer, request, comment="Too dear").state == "in_review"
    assert [one.text for one in request.exchanges.all()] == ["Wrong price", "Too dear"]


def test_a_customer_reaches_only_its_own(lab):
    theirs = ask(lab).items.get()
    with pytest.raises(ValidationError, match="not the customer's"):
        ask(lab, {"item": theirs.item, "points": theirs.points}, user="customer2")
    with pytest.raises(ValidationError, match="another customer"):
        save_request(lab.customer2, Request(), {"customer": theirs.request.customer, "items": [wanted()]})
    with pytest.raises(Http404):
        save_request_item(lab.customer2, RequestItem(request=theirs.request), wanted("MINE"))
    with pytest.raises(PermissionDenied):
        save_request_item(lab.customer, theirs, {"price": "0"})


def test_a_bad_request_keeps_what_was_typed_and_leaves_nothing_behind(lab):
    grid = {
        "new_items__code": ["GOOD", "BAD"],
        "new_items__kind": ["direct_reading", "prt"],
        "new_items__resolution": ["0,1", ""],
    }
    response = send(lab.browser("customer"), "/requests/new/", points__nominal=["0", "50"], **grid)
    assert "BAD. Nominal resistance at 0 °C: This field is required." in page_text(response)
    assert form_values(response)["new_items-code"][:2] == ["GOOD", "BAD"]
    assert not Request.objects.exists() and not Instrument.objects.filter(code="GOOD").exists()


def test_a_walk_in_job_takes_one_form(lab):
    client = lab.browser("technician")
    form = {"name": "Passer-by Ltd", "address": "9 Road", "code": "W-1", "kind": "direct_reading", "resolution": "0.1"}
    form |= {"points__nominal": ["0", "280"], "inspection": "sound", "contact": "The courier"}
    refused = send(client, "/requests/walk-in/", **form)
    assert "W-1. 280 °C is outside the accredited scope." in page_text(refused)
    assert not Organisation.objects.filter(name="Passer-by Ltd").exists()
    assert send(client, "/requests/walk-in/", **form, comment="They know").url == Job.objects.get().get_absolute_url()
    request = Request.objects.get()
    assert (request.state, request.origin, request.offers.get().accepted_by) == (
        "in_progress",
        "walk_in",
        "The courier",
    )
    send(
        client, f"/requests/walk-in/?item={Job.objects.get().item_id}", inspection="sound", contact="Again", comment="C"
    )
    assert [point.nominal for point in Job.objects.first().points.all()] == ["0", "280"]
    assert Job.objects.count() == 2


def test_a_request_through_the_api(lab):
    customer, staff = lab.api("customer"), lab.api("technician")
    request = customer.post("/api/v1/requests/", {"items": [wanted(required_U=0.03)]}).json()
    url, item = request["url"], request["items"][0]["url"]
    assert staff.get(f"{url}review/").json()[0]["points"][1]["expected_U"] == "0.026"
    staff.patch(item, {"price": "75"})
    offer = customer.get(staff.post(f"{url}offer/", {"lead_days": 5}).json()["offer"]).json()
    assert (offer["total"], offer["lead_days"], "review" in offer) == ("75.00", 5, False)
    assert customer.post(f"{url}accept/", {"customer_reference": "PO-1"}).json()["state"] == "accepted"
    arrival = {"inspection": "sound", "photographs": [SimpleUploadedFile("a.png", picture())]}
    job = Job.objects.get(pk=staff.post(f"{item}receive/", arrival, format="multipart").json()["job"])
    assert (customer.get(item).json()["progress"], job.customer_reference) == ("at_the_bench", "PO-1")
    certificate = lab.issue(measured(lab, job))
    assert customer.get(customer.get(item).json()["certificate"]).json()["number"] == certificate.number
    assert (
        customer.get(f"/api/v1/instruments/{job.item_id}/results/").json()["results"][0]["number"] == certificate.number
    )
    assert staff.post(f"{url}dispatch/", {"carrier": "Van"}).json()["state"] == "dispatched"
    counter = {"wanted": {"item": job.item_id}, "inspection": "sound", "contact": "Driver"}
    assert len(staff.post("/api/v1/requests/walk-in/", counter).json()["points"]) == 2
