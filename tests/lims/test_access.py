"""Every route, for every role. A route that the matrix does not cover fails."""

import re
from functools import cache
from zlib import crc32

from django.db import transaction
from django.test import Client
from django.urls import resolve

from laboratory.models import today
from records.models import TrailEntry
from records.services.editing import save_record
from tests.audits.test_audits import add_assessor
from tests.calibration.test_requests import received
from tests.lims.addresses import addresses
from tests.lims.matrix import EVERYONE, STAFF, allowed
from tests.reading import page_text


def is_turned_away(response):
    return response.status_code in (401, 403, 404) or response.get("Location", "").startswith("/sign-in/?next")


@cache
def methods(url):
    """Those that an API route has. A page is tried with both of a browser's."""
    view = resolve(url.partition("?")[0]).func
    if not hasattr(view, "cls"):
        return ["get", "post"]
    offered = getattr(view, "actions", None) or dir(view.cls)
    return [method for method in ("get", "post", "patch", "put", "delete") if method in offered]


def wrong_answers(lab, role, urls):
    api = Client() if role == "anonymous" else lab.api(role)
    browser, cookies = Client(), {} if role == "anonymous" else lab.browser(role).cookies.output(header="", sep=";")
    entries = TrailEntry.objects.count()
    for name, url in urls.items():
        readers, writers = allowed(name)
        is_api = name.startswith("api:")
        is_one_guard = not is_api and readers == writers  # and then the staff try only one of a page's methods
        tried = methods(url)
        if is_one_guard and role in STAFF - readers:
            tried = [tried[crc32(f"{name} {role}".encode()) % 2]]
        for method in tried:
            admitted = sorted(STAFF & (readers if method == "get" else writers))
            if role in admitted and role != admitted[crc32(f"{name} {method}".encode()) % len(admitted)]:
                continue  # of the staff who are admitted, each route tries one: a page that opens is slow
            browser.cookies.load(cookies)  # signing out is one of the routes
            with transaction.atomic():
                response = getattr(api if is_api else browser, method)(url)
                wrote = TrailEntry.objects.count() > entries
                transaction.set_rollback(True)
            if response.status_code == 405:
                continue
            may = role in (readers if method == "get" else writers) and method not in ("put", "delete")
            if is_turned_away(response) == may or (wrote and (method == "get" or not may)):
                yield role, name, method, response.status_code


def test_every_route_turns_away_all_but_the_roles_of_the_matrix(lab):
    add_assessor(lab, today())
    urls = addresses(lab)
    assert [wrong for role in sorted(EVERYONE) for wrong in wrong_answers(lab, role, urls)] == []


def test_nothing_of_one_customer_reaches_another(lab):
    urls = addresses(lab)
    own = lab.issue(lab.direct_job("dairy", "MINE"), pdf=True)
    del urls["invitation"], urls["plan-feed"], urls["verify"], urls["api:verify"]  # each has a secret of its own
    secrets = re.compile(
        r"Process Works|DT-1|TT-1|NEW-1|[RO]-\d{4}-0001|invited@|[CW]-\d{4}-000[12]|"
        r"(CP|L|NC)-\d{4}-0001|J-\d{4}-0001|Demo Customer\b"
    )
    browser, api = lab.browser("customer2"), lab.api("customer2")
    for name, url in urls.items():
        for query in (
            "",
            "?q=works&search=works",
            "?export=csv",
            "?options=item",
            "?q=1&search=1&job=1&item=1&request=1&customer=1",
        ):
            response = (api if name.startswith("api:") else browser).get(url.partition("?")[0] + query)
            body = b"".join(response.streaming_content) if response.streaming else response.content
            assert not secrets.search(body.decode()), (name, query)
            if response.status_code == 403:  # by role, which no query changes
                break
    for name in ("certificate-detail", "certificate-pdf", "certificate-history", "job-detail", "item-detail"):
        assert lab.browser("customer2").get(urls[name]).status_code == 404
    assert lab.api("customer2").get(urls["api:certificate-pdf"]).status_code == 404
    assert own.number in page_text(lab.browser("customer2").get("/certificates/"))


def test_an_item_that_changes_hands_leaves_its_certificate_with_the_first_owner(lab):
    certificate = lab.issue(lab.direct_job())
    save_record(lab.admin, certificate.item, {"owner": lab.cast.organisations["dairy"], "code": "THEIRS"})
    assert lab.api("customer2").get("/api/v1/certificates/").json()["count"] == 0
    text = page_text(lab.browser("customer").get("/certificates/"))
    assert certificate.number in text
    assert "THEIRS" not in text


def test_a_customer_is_shown_nothing_internal_of_its_own_work(lab):
    request = received(lab, comment="INTERNAL verdict")
    item = request.items.get().item
    save_record(lab.technician, item, {"notes": "INTERNAL note", "location": "INTERNAL shelf"})
    browser, api = lab.browser("customer"), lab.api("customer")
    pages = [
        request.url("detail"),
        request.offers.get().url("detail"),
        item.url("detail"),
        request.items.get().url("edit"),
        "/",
    ]
    answers = [browser.get(url) for url in pages]
    answers += [
        api.get(f"/api/v1/{name}/") for name in ("requests", "requested-items", "offers", "instruments", "notices")
    ]
    for answer in answers:
        assert answer.status_code == 200
        assert not re.search(r"INTERNAL|PRT-01|BATH-0|J-\d{4}-|/jobs/|/customers/", answer.content.decode())
    assert api.get("/api/v1/search/?q=PRT").json() == []
    assert api.patch(f"/api/v1/requested-items/{request.items.get().pk}/", {"price": "1"}).status_code == 400
