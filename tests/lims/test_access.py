"""Every route, for every role. A route that the matrix does not cover fails."""

import re
from zlib import crc32

import pytest
from django.db import connection, transaction
from django.test import Client
from django.urls import resolve

from laboratory.models import today
from records.models import TrailEntry
from records.services.editing import save_record
from tests.audits.test_audits import add_assessor
from tests.calibration.test_requests import received
from tests.lims.matrix import EVERYONE, STAFF, allowed
from tests.reading import page_text

READING = ("get", "head")


def is_turned_away(response):
    return response.status_code in (401, 403, 404) or response.get("Location", "").startswith("/sign-in/?next")


def every_method(role, name, url):
    return ("get", "head", "post", "patch", "put", "delete")


def usual_methods(role, name, url):
    """Those that the route has. A page that opens is slow, so the staff who are admitted take turns."""
    readers, writers = allowed(name)
    view = resolve(url.partition("?")[0]).func
    if hasattr(view, "cls"):
        offered = getattr(view, "actions", None) or dir(view.cls)
        methods = [method for method in ("get", "post", "patch", "put", "delete") if method in offered]
    elif readers == writers and role in STAFF - readers:  # one guard serves both
        methods = [("get", "post")[crc32(f"{name} {role}".encode()) % 2]]
    else:
        methods = ["get", "post"]
    for method in methods:
        admitted = sorted(STAFF & (readers if method == "get" else writers))
        if role not in admitted or role == admitted[crc32(f"{name} {method}".encode()) % len(admitted)]:
            yield method


def wrong_answers(lab, role, urls, methods):
    """A route may answer 405 to a method that it does not have. No route has PUT or DELETE."""
    if role == "assessor":
        add_assessor(lab, today())
    api = Client() if role == "anonymous" else lab.api(role)
    browser, cookies = Client(), {} if role == "anonymous" else lab.browser(role).cookies.output(header="", sep=";")
    entries, written = TrailEntry.objects.count(), []

    def watch(execute, sql, *others):
        written.append(not sql.startswith("SELECT"))
        return execute(sql, *others)

    for name, url in urls.items():
        readers, writers = allowed(name)
        is_api = name.startswith("api:")
        for method in methods(role, name, url):
            browser.cookies.load(cookies)  # signing out is one of the routes
            written.clear()
            with transaction.atomic():
                with connection.execute_wrapper(watch):
                    response = getattr(api if is_api else browser, method)(url)
                wrote = any(written) and TrailEntry.objects.count() > entries
                transaction.set_rollback(True)
            may_write = role in writers and method in ("post", "patch")
            if response.status_code == 405:
                is_wrong = False
            elif is_api or method in ("get", "post"):
                is_wrong = is_turned_away(response) == (role in readers if method in READING else may_write)
            else:  # a page may take another method for a GET
                is_wrong = role not in readers and not is_turned_away(response)
            if is_wrong or (wrote and not may_write):
                yield role, name, method, response.status_code


@pytest.mark.sweep
@pytest.mark.parametrize("role", sorted(EVERYONE))
def test_every_route_admits_exactly_the_roles_of_the_matrix(furnished, role, pytestconfig):
    """With --exhaustive, as in CI, every role tries every method."""
    lab, urls = furnished
    methods = every_method if pytestconfig.getoption("exhaustive") else usual_methods
    assert list(wrong_answers(lab, role, urls, methods)) == []


@pytest.mark.sweep
def test_nothing_of_one_customer_reaches_another(furnished):
    lab, urls = furnished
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
            assert not secrets.search(body.decode(errors="replace")), (name, query)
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
