"""A working address for every route."""

from django.urls import URLResolver, get_resolver, reverse

from audits.models import (
    Backup,
    BackupSchedule,
    Checklist,
    Failure,
    Finding,
    RetentionPeriod,
    Review,
    Sample,
    VerticalAudit,
)
from audits.services import audits, reviews, vertical
from calibration.models import AccountsExport, ItemTest, ItemTestReport, Price, Procedure, Subcontract, Trip
from calibration.services.amendments import withdraw
from calibration.services.certificates import PRINTER
from calibration.services.dcc_import import keep_dcc
from calibration.services.importing import import_readings
from calibration.services.item_tests import save_report, save_test
from calibration.services.monte_carlo import check_point
from calibration.services.requests.accounts import export_work
from complaints.models import Complaint, Hold, Impact, Nonconformity, Risk
from complaints.services.cases import save_case
from complaints.services.holds import save_hold
from complaints.services.impact import save_impact
from complaints.services.intake import save_complaint
from instruments.calendar import feed_path
from instruments.models import Check, LogEntry, PastResult, Study
from instruments.services.studies import save_study
from instruments.services.upkeep import save_check, save_log_entry
from laboratory.models import Authorisation, Document, Laboratory, ScopeEntry, SealKey, today
from laboratory.services.documents import save_document
from laboratory.services.invitations import invitation_path, invite
from lims.demo import cases, retention, suppliers
from lims.demo.feedback import answer
from lims.demo.jobs import pt100_readings
from lims.demo.oversight import plan_audit
from lims.demo.people import PASSWORD
from lims.demo.thermometry import block_readings
from lims.models import DataImport
from lims.moving_in.services import save_import
from lims.validation.services import start_validation
from proficiency.models import Exclusion, ExternalRound, Halt, Remark
from proficiency.services.custody import decide_halt
from records.models import Attachment
from records.services.editing import save_record
from records.services.files import Upload, read_file
from tests.assurance.records import assurance_records
from tests.calibration.test_dcc_import import readout
from tests.calibration.test_requests import ask, picture, received, wanted
from tests.calibration.test_rooms import room_records
from tests.complaints.stories import planned_action
from tests.instruments.test_upkeep import plan_check
from tests.instruments.test_water_point import update_from
from tests.laboratory.personnel import personnel_records
from tests.proficiency.small import Small, on, rows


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


def case_records(lab, certificate):
    text, bath = {"title": "T", "description": "D"}, lab.equipment["BLOCK-01"]
    complaint = cases.take_up(lab.cast, save_complaint(lab.customer, Complaint(), text | {"certificate": certificate}))
    case = save_case(lab.quality, Nonconformity(), text)
    part = {"nonconformity": case, "instrument": bath}
    return {
        "complaint": complaint,
        "feedback": answer(lab.customer, certificate, (2,), "C"),
        "letter": complaint.letters.get(),
        "nonconformity": case,
        "hold": save_hold(lab.quality, Hold(), part | {"releaser": lab.quality}),
        "impact": save_impact(lab.quality, Impact(), part | {"since": today(), "until": today(), "course": "record"}),
        "action": planned_action(lab, case),
        "risk": save_case(lab.quality, Risk(), text | {"likelihood": 1, "impact": 1}),
    }


def audit_records(lab, certificate):
    audit = audits.start(lab.auditor, plan_audit(lab.cast, ["17025/6.3"], auditors=[lab.auditor.pk, lab.quality.pk]))
    found = {"audit": audit, "title": "T", "clause": "17025/6.3", "grade": "observation", "evidence": "E"}
    period = {"since": today(), "until": today()}
    return {
        "audit": audit,
        "checklist": Checklist.objects.first(),
        "answer": audit.answers.first(),
        "finding": audits.save_finding(lab.auditor, Finding(), found),
        "verticalaudit": vertical.save_vertical_audit(lab.auditor, VerticalAudit(), {"certificate": certificate}),
        "sample": vertical.save_sample(lab.auditor, Sample(), period),
        "review": reviews.save_review(lab.quality, Review(), period),
        "failure": save_record(lab.quality, Failure(), {"title": "T"}),
    }


def supplier_records(lab):
    for event in (
        suppliers.register,
        suppliers.ask,
        suppliers.agree,
        suppliers.send,
        suppliers.take_back,
        suppliers.release,
    ):
        event(lab.cast)
    subcontract = Subcontract.objects.get()
    return {
        "subcontract": subcontract,
        "supplier": subcontract.supplier,
        "supplierorder": subcontract.order,
        "supplierevaluation": subcontract.supplier.evaluations.get(),
    }


def addresses(lab):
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
        **audit_records(lab, certificate),
        **case_records(lab, certificate),
        **assurance_records(lab, job),
        "request": request,
        "requestitem": request.items.get(),
        "offer": request.offers.get(),
        "price": save_record(lab.quality, Price(), {"kind": "prt", "points": 3, "price": "150"}),
        "accountsexport": export_work(lab.quality, AccountsExport(), {}),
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
        "trip": save_record(
            lab.technician,
            Trip(),
            {"destination": "Works", "left_on": today(), "equipment": [calibration.instrument_id]},
        ),
        "run": lab.direct_job(code="DT-13", run=job).shared_run,
        "certificate": certificate,
        "attachment": certificate.pdf,
        "work": PRINTER.kind.latest(certificate),
    }
    retention.set_up(lab.cast)
    records |= {"erasure": retention.erase(lab.cast), "backup": Backup.objects.create(result="not_made")}
    records |= {"backupschedule": BackupSchedule.objects.get(), "retentionperiod": RetentionPeriod.objects.first()}
    records |= personnel_records(lab, job)
    records |= room_records(lab, job)
    records["waterpointupdate"] = update_from(lab, records["check"])
    records |= supplier_records(lab)
    others = {
        "point": job.points.get(nominal="50").pk,
        "step": "point",
        "phase": "as-found",
        "key": "checks",
        "token": "replaced",
        "contents": "customers",
        "file": job.series.first().source_id,
    }
    found = {}
    for name, arguments in routes().items():
        if name == "password-reset-link":  # its secret comes only by e-mail, and it has a test of its own
            continue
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
    for name in (
        "detail",
        "criteria",
        "results",
        "due-date",
    ):  # of an item, as the API has no separate routes for those
        found[f"api:instrument-{name}"] = reverse(f"api:instrument-{name}", args=[job.item_id])
    photograph = Attachment.objects.get(name="case.png")
    found["handover-photograph"] = reverse("handover-photograph", args=[photograph.subject_id, photograph.pk])
    for name in ("standard-add", "reference-add", "exclusion-add"):
        found[name] += f"?round={records['round'].pk}"
    for name in ("round-preview", "api:round-preview"):
        found[name] += "?kind=draft"  # which is not ready, so that no PDF is rendered
    del found["api:schema"]  # slow to make, open to all, and validated in test_installation
    found["supervision-selected-countersign"] += f"?rows={records['supervision'].pk}"
    for name in ("submit", "approve", "run", "leave", "download", "dispatch"):
        found[f"job-selected-{name}"] += f"?rows={job.pk}&rows={certificate.job_id}"
    found["certificate-selected-download"] += f"?rows={certificate.pk}"
    found["requestitem-add"] += f"?request={request.pk}"
    for name in ("hold-add", "impact-add"):
        found[name] += f"?nonconformity={records['nonconformity'].pk}"
    for name in ("supplierevaluation-add", "supplierorder-add"):
        found[name] += f"?supplier={records['supplier'].pk}"
    found["subcontract-add"] += f"?item={ask(lab, wanted('NEW-2')).items.get().pk}"
    found["feedback-add"] += f"?certificate={certificate.pk}"
    found["methodvalidation-add"] += f"?procedure={job.procedure_id}"
    found["finding-add"] += f"?audit={records['audit'].pk}"
    found["waterpointupdate-add"] += f"?check={records['check'].pk}"
    for name in ("erasure-add", "api:erasure-contacts"):
        found[name] += f"?organisation={job.customer_id}"
    found["check-add"] += f"?routine={routine.pk}"
    for name in ("routine-add", "logentry-add", "pastresult-add"):
        found[name] += f"?instrument={calibration.instrument_id}"
    found["calibration-add"] += f"?instrument={calibration.instrument_id}"
    found["study-add"] += f"?instrument={block.pk}"
    found["itemtest-add"] += f"?report={report.pk}&test=drop"
    return found
