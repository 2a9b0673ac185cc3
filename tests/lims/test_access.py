"""Every route, for every role. A route that the matrix does not cover fails."""

import re

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, resolve, reverse

from calibration.models import ItemTest, ItemTestReport, Procedure
from calibration.services.certificates import PRINTER
from calibration.services.importing import import_readings
from calibration.services.item_tests import save_report, save_test
from calibration.services.monte_carlo import check_point
from instruments.models import Study
from instruments.services.studies import save_study
from laboratory.models import Laboratory, ScopeEntry, today
from lims.demo.jobs import pt100_readings
from lims.demo.thermometry import block_readings
from lims.validation.services import start_validation
from records.models import TrailEntry
from records.services.editing import save_record
from records.services.files import Upload
from tests.reading import page_text

STAFF = {"admin", "technician", "signatory", "quality", "coordinator", "auditor"}
# `customer` owns the records that are asked for; `customer2` is another customer.
SIGNED_IN = STAFF | {"customer", "customer2", "participant"}
EVERYONE = SIGNED_IN | {"anonymous"}
MANAGERS = {"admin", "quality"}

WRITERS = {
    "laboratory": MANAGERS,
    "scopeentry": MANAGERS,
    "organisation": MANAGERS | {"technician", "coordinator"},
    "user": {"admin"},
    "instrument": MANAGERS | {"technician"},
    "item": MANAGERS | {"technician"},
    "calibration": MANAGERS | {"technician"},
    "procedure": MANAGERS | {"signatory"},
    "job": {"technician"},
    "certificate": {"signatory", "quality"},
    "study": MANAGERS | {"technician"},
    "itemtestreport": {"technician"},
    "itemtest": {"technician"},
    "montecarlocheck": STAFF,
    "validation": MANAGERS | {"auditor", "signatory"},
}

# Route names, without `api:`: who may read, and who may write.
MATRIX = {
    "health sign-in first-run schema docs": (EVERYONE, EVERYONE),
    "home sign-out account tokens api-root": (SIGNED_IN, SIGNED_IN),
    "attachment-download": (STAFF, STAFF),
    "work-progress certificate-detail certificate-pdf": (STAFF | {"customer"},) * 2,
    "certificate-list": (STAFF | {"customer", "customer2"},) * 2,
    "certificate-make-pdf": ({"signatory", "quality", "technician"},) * 2,
    "job-calculate job-submit job-import job-columns job-plateaus job-suggested-points": ({"technician"},) * 2,
    "job-monte-carlo job-resistance-table itemtestreport-draft itemtestreport-pdf validation-pdf": (STAFF, STAFF),
    "calculator-read calculator-convert calculator-fit calculator-budget": (STAFF, STAFF),
    "itemtestreport-make-pdf": ({"signatory", "technician"},) * 2,
    "validation-make-pdf": (WRITERS["validation"],) * 2,
    "job-approve itemtestreport-approve": ({"signatory"},) * 2,
    "job-return": ({"signatory", "technician"},) * 2,
    "job-cancel itemtestreport-cancel": ({"technician", "quality"},) * 2,
    "job-series job-readings": (STAFF, {"technician"}),
    "job-draft job-result job-template": (STAFF, STAFF),
    "study-approve procedure-approve procedure-withdraw": ({"signatory", "quality"},) * 2,
    "procedure-revise": (WRITERS["procedure"],) * 2,
    "instrument-take-out-of-service instrument-return-to-service instrument-retire": (WRITERS["instrument"],) * 2,
}


def allowed(route):
    name = route.removeprefix("api:")
    for names, roles in MATRIX.items():
        if name in names.split():
            return roles
    kind, _dash, page = name.partition("-")
    writers = WRITERS[kind]
    through_api = writers if route.startswith("api:") else STAFF  # the list and record pages change nothing
    return {
        "list": (STAFF, through_api),
        "detail": (STAFF, through_api),
        "history": (STAFF, STAFF),
        "attachments": (STAFF, writers),
        "add": (writers, writers),
        "edit": (writers, writers),
    }[page]


def routes(patterns=None, prefix=""):
    """Each route's name, with the names of its arguments."""
    found = {}
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(pattern, URLResolver):
            found |= routes(pattern.url_patterns, f"{pattern.namespace}:" if pattern.namespace else prefix)
        else:
            assert pattern.name, f"{pattern} has no name"
            found[prefix + pattern.name] = list(pattern.pattern.regex.groupindex)
    return found


def addresses(lab):
    """A working address for every route."""
    certificate = lab.issue(lab.direct_job(), pdf=True)
    job = import_readings(lab.technician, lab.pt100_job(), "readings.csv", pt100_readings())
    calibration = lab.equipment["PRT-01"].calibrations.first()
    report = save_report(
        lab.technician,
        ItemTestReport(),
        {"item": job.item, "tolerance_class": "B", "tested_on": today(), "equipment": "E"},
    )
    test = save_test(lab.technician, ItemTest(), {"report": report, "test": "response", "value": "1"})
    save_test(lab.technician, test, {"is_void": True}, reason="So that no draft is rendered")
    block = lab.equipment["BLOCK-01"]
    study = {
        "instrument": block,
        "studied_on": today(),
        "thermometers": "T",
        "positions": "P",
        "table": Upload("b", block_readings()),
    }
    records = {
        "study": save_study(lab.technician, Study(), study),
        "itemtestreport": report,
        "itemtest": test,
        "montecarlocheck": check_point(lab.quality, certificate.job, "50"),
        "validation": start_validation(lab.quality),
        "laboratory": Laboratory.current(),
        "scopeentry": ScopeEntry.objects.first(),
        "organisation": job.customer,
        "user": lab.customer,
        "instrument": calibration.instrument,
        "item": job.item,
        "calibration": calibration,
        "procedure": save_record(lab.quality, Procedure(), {"code": "PC-02", "title": "T", "method": "M"}),
        "job": job,
        "certificate": certificate,
        "attachment": certificate.pdf,
        "work": PRINTER.kind.latest(certificate),
    }
    others = {
        "point": job.points.get(nominal="50").pk,
        "step": "point",
        "phase": "as-found",
        "file": job.series.first().source_id,
    }
    found = {}
    for name, arguments in routes().items():
        record = records.get(name.removeprefix("api:").partition("-")[0])
        found[name] = reverse(name, kwargs={key: record.pk if key == "pk" else others[key] for key in arguments})
    found["calibration-add"] += f"?instrument={calibration.instrument_id}"
    found["study-add"] += f"?instrument={block.pk}"
    found["itemtest-add"] += f"?report={report.pk}&test=drop"
    return found


def is_turned_away(response):
    return response.status_code in (401, 403, 404) or response.get("Location", "").startswith("/sign-in/?next")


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
    for name, url in urls.items():
        readers, writers = allowed(name)
        is_api = name.startswith("api:")
        for method in methods(url):
            browser.cookies.load(cookies)  # signing out is one of the routes
            with transaction.atomic():
                entries = TrailEntry.objects.count()
                response = getattr(api if is_api else browser, method)(url)
                wrote = TrailEntry.objects.count() > entries
                transaction.set_rollback(True)
            if response.status_code == 405:
                continue
            may = role in (readers if method == "get" else writers) and method not in ("put", "delete")
            if is_turned_away(response) == may or (wrote and (method == "get" or not may)):
                yield role, name, method, response.status_code


@pytest.mark.any_database
def test_every_route_admits_exactly_the_roles_of_the_matrix(lab):
    urls = addresses(lab)
    assert [wrong for role in sorted(EVERYONE) for wrong in wrong_answers(lab, role, urls)] == []


@pytest.mark.any_database
def test_nothing_of_one_customer_reaches_another(lab):
    urls = addresses(lab)
    own = lab.issue(lab.direct_job("dairy", "MINE"), pdf=True)
    secrets = re.compile(r"Process Works|DT-1|TT-1|C-\d{4}-0001|J-\d{4}-0001|Demo Customer\b")
    browser, api = lab.browser("customer2"), lab.api("customer2")
    for name, url in urls.items():
        for query in ("", "?q=works&search=works", "?export=csv", "?options=item", "?job=1&item=1"):
            response = (api if name.startswith("api:") else browser).get(url.partition("?")[0] + query)
            body = b"".join(response.streaming_content) if response.streaming else response.content
            assert not secrets.search(body.decode()), (name, query)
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
