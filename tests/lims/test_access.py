"""Every route, for every role. A route that the matrix does not cover fails."""

import re

from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, resolve, reverse

from calibration.models import ItemTest, ItemTestReport, Procedure
from calibration.services.amendments import withdraw
from calibration.services.certificates import PRINTER
from calibration.services.dcc_import import keep_dcc
from calibration.services.importing import import_readings
from calibration.services.item_tests import save_report, save_test
from calibration.services.monte_carlo import check_point
from instruments.calendar import feed_path
from instruments.models import Check, LogEntry, PastResult, Study
from instruments.services.studies import save_study
from instruments.services.upkeep import save_check, save_log_entry
from laboratory.models import Authorisation, Document, Laboratory, ScopeEntry, SealKey, today
from laboratory.services.documents import save_document
from laboratory.services.invitations import invitation_path, invite
from lims.demo.jobs import pt100_readings
from lims.demo.people import PASSWORD
from lims.demo.thermometry import block_readings
from lims.models import DataImport
from lims.moving_in.services import save_import
from lims.validation.services import start_validation
from proficiency.models import Exclusion, ExternalRound, Halt, Remark
from proficiency.services.custody import decide_halt
from records.models import Attachment, TrailEntry
from records.services.editing import save_record
from records.services.files import Upload, read_file
from tests.calibration.test_dcc_import import readout
from tests.calibration.test_requests import picture, received
from tests.instruments.test_upkeep import plan_check
from tests.proficiency.small import Small, on, rows
from tests.reading import page_text

STAFF = {"admin", "technician", "signatory", "quality", "coordinator", "auditor"}
# `customer` owns the records that are asked for; `customer2` is another customer.
SIGNED_IN = STAFF | {"customer", "customer2", "participant"}
CUSTOMERS = {"customer", "customer2"}
REVIEWERS = {"technician", "signatory", "quality"}
EVERYONE = SIGNED_IN | {"anonymous"}
MANAGERS = {"admin", "quality"}
ORGANISERS = STAFF - {"technician"}
# `participant` takes part in the round that is asked for. The technician does not.
IN_THE_ROUND, ACTING = ORGANISERS | {"participant"}, {"coordinator", "participant"}

WRITERS = {
    "laboratory": MANAGERS,
    "scopeentry": MANAGERS,
    "organisation": MANAGERS | {"technician", "coordinator"},
    "user": {"admin"},
    "sealkey": MANAGERS,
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
    "authorisation": MANAGERS,
    "document": MANAGERS | {"signatory"},
    **dict.fromkeys(["routine", "check", "logentry", "pastresult", "dataimport"], MANAGERS | {"technician"}),
    **dict.fromkeys(["request", "requestitem", "offer"], REVIEWERS),
    "externalround": MANAGERS | {"signatory"},
}

# Route names, without `api:`: who may read, and who may write.
MATRIX = {
    "health sign-in first-run schema docs invitation plan-feed verify": (EVERYONE, EVERYONE),
    "home sign-out account tokens api-root search notice-list notice-read": (SIGNED_IN, SIGNED_IN),
    "attachment-download": (STAFF, STAFF),
    "work-progress certificate-detail certificate-pdf certificate-dcc certificate-label certificate-withdrawal "
    "withdrawal-pdf": (STAFF | {"customer"},) * 2,
    "certificate-recompute instrument-label item-label sealkey-download": (STAFF, STAFF),
    "certificate-amend": (REVIEWERS, REVIEWERS),
    "certificate-withdraw withdrawal-make-pdf": (WRITERS["certificate"],) * 2,
    "laboratory-preview": (STAFF, MANAGERS),
    "laboratory-key": (WRITERS["sealkey"],) * 2,
    "api:sealkey-list": (STAFF, WRITERS["sealkey"]),
    "certificate-list": (STAFF | {"customer", "customer2"},) * 2,
    "certificate-make-pdf": ({"signatory", "quality", "technician"},) * 2,
    "job-calculate job-submit job-import job-columns job-plateaus job-suggested-points": ({"technician"},) * 2,
    "job-monte-carlo job-resistance-table itemtestreport-draft itemtestreport-pdf validation-pdf": (STAFF, STAFF),
    "calculator-read calculator-convert calculator-fit calculator-budget": (STAFF, STAFF),
    "itemtestreport-make-pdf": ({"signatory", "technician"},) * 2,
    "validation-make-pdf": (WRITERS["validation"],) * 2,
    # The portal. `api:` marks a route whose rule differs from its page's.
    "item-list offer-list request-list": (STAFF | CUSTOMERS,) * 2,
    "item-detail offer-detail offer-pdf request-detail requestitem-photograph instrument-results": (
        STAFF | {"customer"},
    )
    * 2,
    "api:instrument-list": (STAFF | CUSTOMERS, WRITERS["instrument"]),
    "api:instrument-detail": (STAFF | {"customer"}, WRITERS["instrument"]),
    "api:request-list api:requestitem-list": (STAFF | CUSTOMERS, REVIEWERS | CUSTOMERS),
    "api:request-detail api:requestitem-detail": (STAFF | {"customer"}, REVIEWERS | {"customer"}),
    "item-criteria instrument-criteria": (WRITERS["instrument"] | {"customer"},) * 2,
    "request-add": (REVIEWERS | CUSTOMERS,) * 2,
    "request-edit requestitem-add requestitem-edit request-cancel request-message": (REVIEWERS | {"customer"},) * 2,
    "request-accept request-decline": ({"customer"},) * 2,
    "request-offer request-withdraw-offer request-record-acceptance request-dispatch offer-make-pdf job-consult": (
        REVIEWERS,
    )
    * 2,
    "request-receive requestitem-receive request-walk-in job-take-terms job-start-again": ({"technician"},) * 2,
    "request-review job-hold certificate-traceability instrument-dependants instrument-drift calibration-findings "
    "plan-list plan-year authorisation-matrix document-file dataimport-template": (STAFF, STAFF),
    "organisation-invite": (WRITERS["organisation"],) * 2,
    "instrument-dcc instrument-dcc-figures certificate-adopt dataimport-import": (WRITERS["instrument"],) * 2,
    "calibration-confirm calibration-reject": (MANAGERS | REVIEWERS,) * 2,
    "calibration-concede calibration-reopen": ({"quality"},) * 2,
    "document-approve document-withdraw document-review procedure-review": ({"signatory", "quality"},) * 2,
    "job-approve itemtestreport-approve": ({"signatory"},) * 2,
    "job-return": ({"signatory", "technician"},) * 2,
    "job-cancel itemtestreport-cancel": ({"technician", "quality"},) * 2,
    "job-series job-readings": (STAFF, {"technician"}),
    "job-draft job-result job-template": (STAFF, STAFF),
    "study-approve procedure-approve procedure-withdraw": ({"signatory", "quality"},) * 2,
    "procedure-revise document-revise": (WRITERS["procedure"],) * 2,
    "instrument-take-out-of-service instrument-return-to-service instrument-retire": (WRITERS["instrument"],) * 2,
    # Intercomparisons.
    "calculator-score externalround-plan": (STAFF, STAFF),
    "round-list round-detail round-plan round-standard round-participants round-circulation round-scores "
    "round-preview round-printing round-history standard-history reference-history loop-history halt-history "
    "exclusion-history participant-history handover-history submission-history remark-history rounddocument-history "
    "loop-list loop-detail halt-list halt-detail": (ORGANISERS,) * 2,
    "api:round-list api:round-detail": (IN_THE_ROUND, {"coordinator"}),
    "standard-list standard-detail reference-list reference-detail exclusion-list exclusion-detail round-attachments "
    "standard-attachments reference-attachments loop-attachments halt-attachments exclusion-attachments "
    "participant-attachments handover-attachments submission-attachments remark-attachments "
    "rounddocument-attachments": (ORGANISERS, {"coordinator"}),
    "round-add round-edit round-cancel round-reopen-plan round-make-pdfs round-replan round-comments round-evaluate "
    "round-open-enrolment round-schedule round-start round-end-circulation round-close-results round-score "
    "round-close round-invite round-invite-list round-hand-over standard-add standard-edit standard-accept "
    "standard-use reference-add reference-edit loop-judge halt-decide exclusion-add exclusion-edit "
    "participant-reopen": ({"coordinator"},) * 2,
    "round-approve round-publish-draft round-publish-final round-amend": ({"coordinator", "signatory", "quality"},) * 2,
    "remark-answer": (ORGANISERS - {"auditor"},) * 2,
    "participant-list handover-list submission-list remark-list rounddocument-list": (STAFF | {"participant"},) * 2,
    "participant-detail participant-dates participant-scores handover-photograph submission-detail "
    "submission-receipt submission-certificate remark-detail rounddocument-detail rounddocument-pdf": (IN_THE_ROUND,)
    * 2,
    "handover-edit": ({"coordinator"},) * 2,
    "handover-detail": (IN_THE_ROUND, {"coordinator"}),
    "api:participant-detail": (IN_THE_ROUND, ACTING),
    "participant-edit participant-enrol participant-leave participant-hand-over participant-results "
    "participant-submit participant-remark": (ACTING,) * 2,
}


def allowed(route):
    name = route.removeprefix("api:")
    for wanted in (route, name):
        for names, roles in MATRIX.items():
            if wanted in names.split():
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


def round_records(lab):
    small = Small(lab).start()
    with on(28):
        small.hand_over("arrival", small.a, ice_reading="1", photographs=[Upload("case.png", picture())])
        decide_halt(lab.coordinator, Halt.objects.get(), decision="continue", reason="R")
        small.report(small.a, rows("0.7"))
        small.hand_over("departure", small.a)
    round = small.round
    other = {"provider": "P", "title": "T", "day": today(), "lower_celsius": "0", "upper_celsius": "1"}
    return {
        "round": round,
        "standard": round.standard,
        "reference": round.references.get(),
        "loop": round.loops.get(),
        "halt": round.halts.get(),
        "exclusion": save_record(
            lab.coordinator, Exclusion(), {"round": round, "participant": small.a, "grounds": "G"}
        ),
        "participant": small.a,
        "handover": small.a.handovers.first(),
        "submission": small.a.submissions.get(),
        "remark": Remark.objects.create(participant=small.a, kind="comment", text="T"),
        "rounddocument": round.documents.first(),
        "externalround": save_record(lab.quality, ExternalRound(), other),
    }


def addresses(lab):
    """A working address for every route."""
    certificate = lab.issue(lab.direct_job(), pdf=True)
    withdrawn = lab.issue(lab.direct_job(code="DT-12"))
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
    request = received(lab, photographs=[Upload("in.png", picture())])
    routine = plan_check(lab)
    invited = invite(lab.quality, job.customer, "Invited", "invited@example.com")
    log = {"instrument": block, "event": "repair", "description": "D"}
    past = {"instrument": job.item, "calibrated_on": today(), "points": [{"nominal": "0", "error": "0", "U": "1"}]}
    document = {"code": "D", "title": "T", "category": "form", "file": Upload("d.txt", b"D")}
    records = {
        **round_records(lab),
        "request": request,
        "requestitem": request.items.get(),
        "offer": request.offers.get(),
        "routine": routine,
        "check": save_check(lab.technician, Check(), {"routine": routine, "value": routine.centre}),
        "logentry": save_log_entry(lab.technician, LogEntry(), log),
        "pastresult": save_record(lab.technician, PastResult(), past),
        "authorisation": Authorisation.objects.first(),
        "document": save_document(lab.quality, Document(), document),
        "dataimport": save_import(
            lab.quality, DataImport(), {"contents": "customers", "table": Upload("c", b"name,address\nA,B")}
        ),
        "sealkey": SealKey.objects.get(),
        "withdrawal": withdraw(lab.quality, withdrawn, reason="R", password=PASSWORD).withdrawal,
        "invitation": invited,
        "plan": lab.quality,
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
        "token": "replaced",
        "contents": "customers",
        "file": job.series.first().source_id,
    }
    found = {}
    for name, arguments in routes().items():
        record = records.get(name.removeprefix("api:").partition("-")[0])
        found[name] = reverse(name, kwargs={key: record.pk if key == "pk" else others[key] for key in arguments})
    found["invitation"], found["plan-feed"] = invitation_path(invited), feed_path(lab.quality)
    for name in ("verify", "api:verify"):
        found[name] = reverse(name, args=[certificate.token])
    thermometer = readout(lab)
    kept = keep_dcc(lab.technician, thermometer, "dcc.xml", read_file(certificate.dcc))
    found["instrument-dcc-figures"] = reverse("instrument-dcc-figures", args=[thermometer.pk, kept.pk])
    photograph = Attachment.objects.get(name="in.png")
    found["requestitem-photograph"] = reverse("requestitem-photograph", args=[photograph.subject_id, photograph.pk])
    for name in ("detail", "criteria", "results"):  # of an item, as the API has no separate routes for those
        found[f"api:instrument-{name}"] = reverse(f"api:instrument-{name}", args=[job.item_id])
    photograph = Attachment.objects.get(name="case.png")
    found["handover-photograph"] = reverse("handover-photograph", args=[photograph.subject_id, photograph.pk])
    for name in ("standard-add", "reference-add", "exclusion-add"):
        found[name] += f"?round={records['round'].pk}"
    for name in ("round-preview", "api:round-preview"):
        found[name] += "?kind=draft"  # which is not ready, so that no PDF is rendered
    del found["api:schema"]  # slow to make, open to all, and validated in test_installation
    found["requestitem-add"] += f"?request={request.pk}"
    found["check-add"] += f"?routine={routine.pk}"
    for name in ("routine-add", "logentry-add", "pastresult-add"):
        found[name] += f"?instrument={calibration.instrument_id}"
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


def test_every_route_admits_exactly_the_roles_of_the_matrix(lab):
    urls = addresses(lab)
    assert [wrong for role in sorted(EVERYONE) for wrong in wrong_answers(lab, role, urls)] == []


def test_nothing_of_one_customer_reaches_another(lab):
    urls = addresses(lab)
    own = lab.issue(lab.direct_job("dairy", "MINE"), pdf=True)
    del urls["invitation"], urls["plan-feed"], urls["verify"], urls["api:verify"]  # each has a secret of its own
    secrets = re.compile(
        r"Process Works|DT-1|TT-1|NEW-1|[RO]-\d{4}-0001|invited@|[CW]-\d{4}-000[12]|J-\d{4}-0001|Demo Customer\b"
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
