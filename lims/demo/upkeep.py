"""The demo's checks, maintenance, documents and working standard."""

import datetime as dt
import random
from functools import partial
from typing import Any

from calibration.models import Procedure
from calibration.services import procedures
from calibration.services.working_standards import adopt, adopted
from instruments.models import Check, Instrument, Kind, LogEntry, Routine
from instruments.services import confirmation
from instruments.services.fitness import calibration_in_force
from instruments.services.upkeep import save_check, save_log_entry
from laboratory.models import Act, Authorisation, Document, today
from laboratory.services.authorisations import save_authorisation
from laboratory.services.documents import DOCUMENTS, save_document
from lims.demo import jobs
from lims.demo.people import FOUNDED, PASSWORD, Cast
from lims.demo.timeline import Timeline
from records.services.editing import save_record
from records.services.files import Upload


def _tell_checks(timeline: Timeline, cast: Cast, reference: Instrument, days_since_last: int) -> None:
    user, noise = cast.people["technician"], random.Random(reference.code)

    def at_triple_point() -> float:
        calibration = calibration_in_force(reference, today())
        assert calibration
        return calibration.curve_data().curve().ohms(0.01)

    def plan() -> None:
        values = {"instrument": reference, "title": "R at the triple point of water", "every": 3, "first_due": today()}
        limits = {"unit": "ohm", "celsius": "0.01", "centre": f"{at_triple_point():.4f}", "action_limit": "0.0016"}
        save_record(user, Routine(), values | limits)

    def check() -> None:
        value = f"{at_triple_point() + noise.gauss(0, 0.00012):.5f}"
        save_check(user, Check(), {"routine": reference.routines.get(), "value": value})

    first = timeline.ago(days_since_last + 11 * 91)
    timeline.add(first, plan)
    timeline.add(first, *[check] * 12, every=91)


def _tell_maintenance(timeline: Timeline, cast: Cast, equipment: jobs.Equipment) -> None:
    user, bath = cast.people["technician"], equipment["BATH-02"]

    def plan() -> None:
        values = {"task": "maintenance", "title": "Change the oil", "every": 6, "first_due": today()}
        save_record(user, Routine(), {"instrument": bath, **values})

    def log(instrument: Instrument, event: str, description: str) -> None:
        routine = instrument.routines.filter(task=event).first()
        values = {"instrument": instrument, "event": event, "description": description, "routine": routine}
        save_log_entry(user, LogEntry(), values)

    first = timeline.ago(190 + 4 * 182)
    timeline.add(first, plan)
    timeline.add(first, *[partial(log, bath, "maintenance", "Drained, cleaned and refilled.")] * 5, every=182)
    timeline.add(timeline.ago(12), partial(log, equipment["BLOCK-01"], "damage", "The fan is noisy. Sent for repair."))


def _tell_documents(timeline: Timeline, cast: Cast) -> None:
    quality = cast.people["quality"]

    def issue(document: Document, **values: object) -> None:
        file = Upload("document.txt", b"A fictional document.\n")
        DOCUMENTS.approve(quality, save_document(quality, document, {"file": file, **values}), password=PASSWORD)

    def first() -> None:
        issue(Document(), code="QM-01", title="Quality manual", category="manual")
        review_due = timeline.today + dt.timedelta(days=20)
        issue(Document(), code="WI-01", title="Preparing the ice point", category="instruction", review_due=review_due)

    def second() -> None:
        manual = DOCUMENTS.revise(quality, Document.objects.get(code="QM-01"), reason="Adds the customers' portal.")
        issue(Document.objects.get(previous=manual))
        findings: dict[str, Any] = {
            "comment": "It is followed as written.",
            "review_due": timeline.today + dt.timedelta(days=400),
        }
        procedures.review(quality, Procedure.objects.get(code="PC-01"), **findings)
        values = {"person": quality, "acts": [Act.CALIBRATE], "procedure_code": "PC-01", "valid_from": today()}
        ends = {"valid_until": timeline.today + dt.timedelta(days=45), "evidence": "Fictional supervised work."}
        save_authorisation(cast.people["admin"], Authorisation(), values | ends)

    timeline.add(FOUNDED + dt.timedelta(days=5), first)
    timeline.add(timeline.ago(330), second)


def _tell_working_standard(timeline: Timeline, cast: Cast, equipment: jobs.Equipment) -> None:
    user = cast.people["technician"]

    def calibrate_it() -> None:
        own = {"code": "WS-01", "kind": Kind.DIRECT_READING, "description": "Working standard", "resolution": "0.001"}
        equipment["WS-01"] = save_record(user, Instrument(), own | {"interval_months": 12, "supports_cmc": False})
        job = jobs.open_job(cast, equipment, equipment["WS-01"], jobs.DIRECT_POINTS)
        certificate = jobs.issue(cast, jobs.measure(cast, job, 0.004, 0.00003)).certificates.get()
        calibration = adopted(adopt(user, certificate, drift_celsius="0.01"))
        assert calibration
        confirmation.confirm(user, calibration)

    def use_it() -> None:
        item = jobs.add_item(cast, "dairy", "TD-07", kind=Kind.DIRECT_READING, resolution="0.1")
        bench = {"reference_1": equipment["WS-01"], "reference_2": None, "readout": None, "resistor": None}
        job = jobs.open_job(cast, equipment, item, {"0": "ICE-01", "50": "BATH-01"}, **bench)
        jobs.issue(cast, jobs.measure(cast, job, 0.1, 0.002))

    timeline.add(timeline.ago(200), calibrate_it, use_it, every=60)


def tell(timeline: Timeline, cast: Cast, equipment: jobs.Equipment) -> None:
    _tell_checks(timeline, cast, equipment["PRT-01"], 30)
    _tell_checks(timeline, cast, equipment["PRT-02"], 88)
    _tell_maintenance(timeline, cast, equipment)
    _tell_documents(timeline, cast)
    _tell_working_standard(timeline, cast, equipment)
