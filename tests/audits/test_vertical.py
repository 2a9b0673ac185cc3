"""Each defect is planted behind the product's own gates, and through the trail unless the trail is the point."""

import datetime as dt
import hashlib
import io
import json
import zipfile
from dataclasses import replace
from decimal import Decimal

import pytest
from django.db import transaction
from django.db.models import QuerySet

from audits.models import Sample, VerticalAudit
from audits.services import vertical
from calibration.models import Certificate, Job, Procedure
from calibration.services import calculation, inputs, review
from calibration.services.readings import save_readings
from complaints.models import Complaint
from instruments.models import Calibration, Check
from instruments.services import status
from instruments.services.upkeep import save_check
from laboratory.models import Laboratory, ScopeEntry, today
from lims.demo import cases, jobs
from lims.demo.people import PASSWORD
from metrology.scope import Capability
from proficiency.services import remarks, rounds
from records import clock
from records.errors import Refused
from records.services.editing import save_record
from records.services.files import attach
from records.services.work import perform_queued
from tests.complaints.stories import Thermometer, complain, issue, settle
from tests.instruments.test_upkeep import plan_check
from tests.proficiency.small import Small, ago, on
from tests.reading import page_text, pdf_text


def walk(lab, **subject):
    return vertical.save_vertical_audit(lab.auditor, VerticalAudit(), subject)


def steps(record, standing="finding"):
    return [one.key for one in record.content.stations if one.standing == standing]


def force(record, **values):
    """Past every service and rule."""
    stored = type(record).objects.get(pk=record.pk)
    stored.__dict__.update(values)
    stored.save()


def forge(record, path, value):
    data = target = type(record).objects.get(pk=record.pk).content_data
    for key in path[:-1]:
        target = target[key]
    target[path[-1]] = value
    force(record, content_data=data)


def found_after(plants, audit):
    found = {}
    for name, plant in plants.items():
        with transaction.atomic():
            found[name] = audit(plant)
            transaction.set_rollback(True)
    return found


@pytest.fixture
def job(lab):
    """Sound, and measured."""
    routine = plan_check(lab)
    save_check(lab.technician, Check(), {"routine": routine, "value": routine.centre})
    for calibration in Calibration.objects.all():
        attach(lab.technician, calibration, "certificate.pdf", b"A copy")
    return Thermometer(lab).measure()


def test_each_defect_of_a_certificate_is_found_in_its_own_step_alone(lab, job, monkeypatch):
    def overdue_check():
        plan_check(lab, title="Forgotten", first_due=ago(40))

    def with_a_lower_cmc():
        monkeypatch.setattr(inputs, "scope_on", lambda *_: (Capability(Decimal(-30), Decimal(250), Decimal("0.005")),))
        calculation.calculate(lab.technician, job)

    def own(person):
        return person.authorisations.get()

    before = {
        "contract": lambda: force(job.request_item.request.offers.get(), accepted_on=None),
        "receipt": lambda: force(job, inspection=""),
        "operator": lambda: force(own(lab.technician), valid_until=ago(1)),
        "procedure": lambda: force(job.procedure, approved_on=ago(-1)),
        "equipment": overdue_check,
        "room": lambda: force(job, ambient_celsius="31"),
        "signature": lambda: force(own(lab.signatory), acts=["contracts"]),
        "statements": with_a_lower_cmc,
    }
    after = {
        "readings": lambda one: force(job.series.last(), item=["0.5"] * 10),
        "recomputation": lambda one: forge(one, ["result", "points", 0, "reported", "correction"], "0.111"),
        "delivery": lambda one: force(one, state="withdrawn"),
        "complaints": lambda one: force(complain(lab, one), acknowledge_by=ago(1)),
        "since": lambda one: force(one.standards.first().calibration, is_void=True),
        "trail": lambda one: QuerySet(Job).filter(pk=job.pk).update(remarks="Forged"),
    }

    def ungated():
        settle()
        replace(review.submit, obstacles=lambda *_: ())(lab.technician, job)
        return replace(review.approve, obstacles=lambda *_: ())(
            lab.signatory, job, password=PASSWORD
        ).certificates.get()

    found = found_after(before, lambda plant: (plant(), steps(walk(lab, certificate=ungated())))[1])
    monkeypatch.undo()
    certificate = issue(lab, job)
    found |= found_after(after, lambda plant: (plant(certificate), steps(walk(lab, certificate=certificate)))[1])
    assert found == {one.key: [one.key] for one in walk(lab, certificate=certificate).content.stations}


def test_a_clean_certificate_conforms_whatever_has_happened_since_and_its_evidence_exports(lab, job):
    certificate = issue(lab, job)
    perform_queued()
    with clock.as_of(clock.now() + dt.timedelta(800)):  # every calibration and check has run out
        status.take_out_of_service(lab.technician, lab.equipment["PRT-01"], reason="Broken")
        force(lab.technician.authorisations.get(), valid_from=today())
        force(Procedure.objects.get(), state="withdrawn", withdrawn_on=today())
        save_record(lab.quality, ScopeEntry.objects.first(), {"cmc": "0.5"}, reason="R")
        record = walk(lab, certificate=certificate)
    assert len(steps(record, "conforms")) == 14 and record.standing == "conforms"
    with pytest.raises(Refused, match="never changes"):
        vertical.save_vertical_audit(lab.auditor, record, {})
    assert lab.api("auditor").get(f"/api/v1/vertical-audits/{record.pk}/bundle/").status_code == 409

    attach(lab.technician, job, "later.txt", b"Later")
    perform_queued()
    bundle = zipfile.ZipFile(io.BytesIO(lab.browser("auditor").get(record.url("bundle")).getvalue()))
    sums = dict(line.split("  ")[::-1] for line in bundle.read("SHA256SUMS").decode().splitlines())
    assert sums == {name: hashlib.sha256(bundle.read(name)).hexdigest() for name in bundle.namelist()[:-1]}
    assert Certificate.objects.get().pdf.sha256 in sums.values() and not any("later" in name for name in sums)
    history = json.loads(bundle.read(f"records/calibration.job-{job.pk}.json"))
    assert job.series.first().item in [entry["values"].get("item") for entry in history]
    text = pdf_text(bundle.read("report.pdf"))
    assert "Conforms: 14 · Needs judgement: 0 · Finding: 0" in text and "Demo Signatory approved it" in text


def test_what_the_records_lack_or_a_person_changed_needs_judgement(lab):
    job = lab.direct_job()
    save_readings(lab.technician, job, [jobs.simulated_series(job, "point", "50", 0.02, 9)], reason="Too soon")
    record = walk(lab, certificate=issue(lab, job))
    assert (steps(record), steps(record, "judgement")) == ([], ["contract", "equipment", "readings", "delivery"])
    vertical.accept(lab.auditor, record, step="contract", reason="It is on paper")
    assert [one.key for one in vertical.unsettled(record)] == ["equipment", "readings", "delivery"]
    text = page_text(lab.browser("technician", "es").get(record.url("detail")))
    assert "It is on paper" in text and "Demo Technician cambió las lecturas a 50 °C" in text


def test_a_sample_follows_from_its_seed_and_leaves_out_the_auditors_own_work(lab):
    numbers = [issue(lab, lab.direct_job(code=f"DT-{count}")).number for count in range(4)]
    order = sorted(numbers, key=lambda number: hashlib.sha256(f"seven:{number}".encode()).hexdigest())
    force(Certificate.objects.get(number=order[0]).job, operator_id=lab.auditor.pk)
    given = {"since": ago(1), "until": today(), "size": 2, "seed": "seven"}
    sample = vertical.save_sample(lab.auditor, Sample(), given)
    settle()
    vertical.walk_sample(sample, None, lambda percent: None)
    assert [one.subject for one in sample.vertical_audits.reverse()] == order[1:3]
    assert (sample.candidates, sample.passed_over) == (4, 1)
    own = Certificate.objects.get(number=order[0])
    with pytest.raises(Refused, match="someone else must audit"):
        walk(lab, certificate=own)
    save_record(lab.admin, Laboratory.current(), {"second_person_required": False})
    assert walk(lab, certificate=own).content.is_own_work


def test_each_defect_of_a_round_is_found_in_its_own_step_alone(lab):
    force(lab.signatory.authorisations.get(), evidence="So that it is on record before the round")
    small = Small(lab)
    with on(30):
        assert steps(walk(lab, round=small.round), "conforms") == ["plan", "appeals", "trail"]
    small.published()
    round, last = small.round, small.round.documents.filter(kind="final").last
    for reference in round.references.all():
        attach(lab.coordinator, reference, "reference.pdf", b"%PDF")
    remarks.remark(lab.participant2, small.b, kind="appeal", text="T")
    cases.answer(lab.cast, cases.take_up(lab.cast, Complaint.objects.get()), "unjustified", "No")

    def reissued(plant):
        return lambda: (plant(), small.take(replace(rounds.amend, obstacles=lambda *_: ()), reason="R", impact="I"))

    small.take(rounds.publish_final, reason="Early")
    plants = {
        "plan": lambda: forge(last(), ["design", "method"], "algorithm_a"),
        "enrolment": lambda: forge(last(), ["report", "comments"], "Third Laboratory did badly."),
        "standard": lambda: force(round.standard.handovers.first(), day=ago(31)),
        "custody": lambda: force(small.b.handovers.first(), day=ago(26)),
        "stability": lambda: forge(last(), ["report", "loops", 0, "changes", "0"], "0.05"),
        "assigned": reissued(lambda: force(round.references.first(), certificate_number="")),
        "submissions": lambda: force(small.b.submissions.get(), results=small.a.submissions.get().results),
        "scores": lambda: forge(last(), ["report", "lines", 0, "En"], "0.01"),
        "report": reissued(lambda: force(lab.signatory.authorisations.get(), valid_until=ago(1))),
        "appeals": lambda: force(Complaint.objects.get(), reply_by=ago(1)),
        "trail": lambda: QuerySet(type(round)).update(recommendations="Forged"),
    }
    expected = {key: [key] for key in plants} | {"standard": ["plan", "standard"]}  # it left before either was signed
    assert found_after(plants, lambda plant: (plant(), steps(walk(lab, round=round)))[1]) == expected
    clean = walk(lab, round=round)
    assert steps(clean, "conforms") == [key for key in plants if key != "report"]  # whose PDFs are still to be made

    plants["submissions"]()
    innocent, guilty = walk(lab, participant=small.a), walk(lab, participant=small.b)
    assert (steps(innocent), steps(guilty), guilty.content.stations[0].key) == ([], ["submissions"], "appeals")
    assert "At 0 °C En is -1.30." in [str(one.text) for one in guilty.station("scores").evidence]
    assert not VerticalAudit.visible_to(lab.technician).exists()
