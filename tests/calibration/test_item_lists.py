"""Many items at once: the pasted list, their receipt, and the date promised for them."""

import datetime as dt

import pytest
from django.core.exceptions import PermissionDenied

from calibration.models import Job, Request
from calibration.services.requests import handling
from calibration.services.requests.contract_review import Reviewer, review_request
from calibration.services.requests.promises import working_days_after
from calibration.services.requests.terms import save_request
from laboratory.models import today
from lims.demo.timeline import morning
from records import clock
from tests.calibration.test_requests import agreed, ask, received, wanted
from tests.reading import form_values, page_text, send

LOGGER = {"kind": "direct_reading", "manufacturer": "Specimen", "model": "L-1", "resolution": "0.1"}


def identities(request):
    return [(one.item.code, one.item.serial_number) for one in request.items.all()]


def test_a_list_names_known_items_and_adds_new_ones(lab):
    ask(lab, wanted("OLD", item=LOGGER | {"serial_number": "s2"}))
    client, terms = lab.browser("customer"), {"points__nominal": ["0", "50"], **LOGGER}
    send(client, "/requests/new/", listed="Serial number\r\nS1\r\n\r\n S2 \r\nS3\tL-3\r\n", **terms)
    request = Request.objects.first()
    assert identities(request) == [("S1", "S1"), ("OLD", "s2"), ("L-3", "S3")]
    send(client, f"/requested-items/new/?request={request.pk}", listed="C4\nC5\tS5", first_column="code", **terms)
    assert identities(request)[3:] == [("C4", ""), ("C5", "S5")]
    assert {(one.item.model, *one.nominals) for one in request.items.all()} == {("L-1", 0, 50)}

    for listed, changes, said in (
        ("N1, N2", {}, "Line 1 seems to hold several items"),
        ("N1\nN1", {}, "N1. Item: The request already has this item"),
        ("N1\nN2", {"resolution": ""}, "N1, N2. Resolution: This field is required"),
        ("S2", {"model": "L-9"}, "has this serial number on OLD"),
    ):
        response = send(client, "/requests/new/", listed=listed, **terms | changes)
        assert said in page_text(response) and form_values(response)["listed"] == [listed]
    assert Request.objects.count() == 2


def test_a_walk_in_takes_a_list(lab):
    form = {"name": "Passer-by Ltd", "address": "9 Road", "contact": "Buyer", "inspection": "sound", "comment": "C"}
    response = send(
        lab.browser("technician"), "/requests/walk-in/", listed="A\nB", points__nominal=["0"], **form, **LOGGER
    )
    assert response.url == Request.objects.get().get_absolute_url()
    assert sorted(job.item.serial_number for job in Job.objects.all()) == ["A", "B"]


def test_one_inspection_receives_all_but_the_exceptions(lab):
    request = agreed(lab, *map(wanted, "ABCDE"))
    _a, b, c, d, _e = (one.pk for one in request.items.all())
    own = {f"inspection_{b}": "defects", f"condition_{b}": "Bent", f"inspection_{c}": "absent"}
    send(lab.browser("technician"), request.url("receive"), inspection="sound", **own, **{f"inspection_{d}": "absent"})
    body = {"inspection": "defects", "condition": "Wet", "exceptions": [{"request_item": d, "inspection": ""}]}
    assert lab.api("technician").post(f"/api/v1/requests/{request.pk}/receive/", body, format="json").status_code == 200
    assert {job.item.code: (job.inspection, job.item_condition) for job in Job.objects.all()} == {
        "A": ("sound", ""),
        "B": ("defects", "Bent"),
        "C": ("defects", "Wet"),
        "E": ("sound", ""),
    }


@pytest.mark.parametrize(("day", "count", "expected"), [(2, 1, 5), (3, 5, 9), (7, 10, 21)])
def test_working_days_skip_weekends(day, count, expected):
    assert working_days_after(dt.date(2026, 1, day), count) == dt.date(2026, 1, expected)  # the 2nd is a Friday


def test_the_promise_follows_the_last_arrival_until_somebody_sets_it(lab):
    request, week = agreed(lab, *map(wanted, "ABC")), dt.timedelta(weeks=1)
    monday = today() + dt.timedelta(days=7 - today().weekday())

    def arrives(day):
        with clock.as_of(morning(day)):
            handling.receive(lab.technician, request, [handling.Receipt(handling.awaited(request)[0], "sound")])
        return Request.objects.get().promised_on

    assert [arrives(monday), arrives(monday + week)] == [monday + 2 * week, monday + 3 * week]
    with pytest.raises(PermissionDenied):
        save_request(lab.customer, request, {"promised_on": monday})
    assert save_request(lab.technician, request, {"promised_on": monday + 9 * week}).state == "in_progress"
    assert "promised date" in lab.customer.notices.first().subject
    assert arrives(monday + 2 * week) == monday + 9 * week


def test_work_is_sorted_by_its_promise_and_shows_what_is_late(lab):
    _first, second, _third = (received(lab, wanted(code)) for code in ("ONE", "TWO", "THREE"))
    save_request(lab.technician, second, {"promised_on": today()})
    assert " Late " not in page_text(lab.browser("technician").get("/jobs/"))
    with clock.as_of(morning(today() + dt.timedelta(days=1))):
        for address in ("/", "/jobs/"):
            text = page_text(lab.browser("technician").get(address))
            assert text.count(" Late ") == 1
            assert text.index(" TWO ") < text.index(" Late ") < min(text.index(" ONE "), text.index(" THREE "))


def test_like_items_are_reviewed_as_each_would_be_alone(lab):
    request = ask(lab, wanted("A"), wanted("B"), wanted("C", item=LOGGER), wanted("D", points=("0", "50")))
    assert review_request(request) == [Reviewer().review(one) for one in request.items.all()]
