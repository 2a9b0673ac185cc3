"""A customer's thermometer, calibrated again and again through requests and real jobs."""

import random

from calibration.models import Procedure, Request
from calibration.services import procedures, review
from calibration.services.consultations import consult
from calibration.services.jobs import save_job
from calibration.services.queries import QUERIES
from calibration.services.readings import save_readings
from calibration.services.requests import handling, offers
from calibration.services.requests.terms import save_request
from complaints.models import Action, Complaint
from complaints.services import actions
from complaints.services.cases import save_case
from complaints.services.intake import save_complaint
from complaints.services.investigation import latest_investigation
from instruments.models import Calibration, Kind
from instruments.services import confirmation
from laboratory.models import today
from lims.demo import cases, jobs
from lims.demo.people import PASSWORD
from records.models import Work
from records.services.editing import save_record
from records.services.work import perform

MEDIA = {"0": "ICE-01", "100": "BATH-02", "200": "BATH-02"}
ANALYSIS = {"whys": cases.whys("One", "Two"), "root_cause": "The root"}
PLAN = {"title": "Put it right", "description": "D", "correction": "C", "similar_cases": "None", "plan": "P"}


def settle():
    """The background work, apart from PDFs."""
    while work := Work.objects.filter(status="queued").exclude(kind__contains="print").first():
        perform(work.pk)


def issue(lab, job, waved_through=False):
    settle()
    if waved_through and (keys := [query.key for query in QUERIES.of(job) if query.is_open]):
        QUERIES.answer(lab.technician, job, dict.fromkeys(keys, "As read"))
    if consult.applies_to(job):
        consult(lab.technician, job, contact="Purchasing", contacted_on=today(), summary="S", decision="issue")
    review.submit(lab.technician, job)
    return review.approve(lab.signatory, job, password=PASSWORD).certificates.get()


def recalibrate(lab, code, **figures):
    """From today on. It is confirmed, by concession if need be."""
    instrument = lab.equipment[code]
    old = instrument.calibrations.first()
    if old.calibrated_on == today():
        confirmation.save_calibration(lab.technician, old, {"is_void": True}, reason="R")
    same = {name: getattr(old, name) for name in [*Calibration.figures_of(instrument.kind), "issuer"]}
    values = same | {"instrument": instrument, "calibrated_on": today(), "certificate_number": "NEW"} | figures
    return accept(lab, confirmation.save_calibration(lab.technician, Calibration(), values))


def has_moved(lab, code, too_high):
    """A calibration of today, by which a reference reads that much too high at 100 °C. It is rejected."""
    old = lab.equipment[code].calibrations.first()
    a, b = float(old.a), float(old.b)
    r0 = float(old.r0) * (1 + too_high * (a + 200 * b) / (1 + 100 * a + 1e4 * b))
    same = {name: getattr(old, name) for name in [*Calibration.figures_of(Kind.PRT), "issuer", "instrument"]}
    if old.calibrated_on == today():
        confirmation.save_calibration(lab.technician, old, {"is_void": True}, reason="R")
    values = same | {"calibrated_on": today(), "certificate_number": "NEXT", "r0": f"{r0:.5f}"}
    return confirmation.reject(
        lab.technician, confirmation.save_calibration(lab.technician, Calibration(), values), reason="R"
    )


def accept(lab, calibration):
    if confirmation.concede.applies_to(calibration):
        return confirmation.concede(lab.quality, calibration, reason="We need it", password=PASSWORD)
    return confirmation.confirm(lab.technician, calibration)


def add_procedure(lab, **values):
    draft = save_record(lab.quality, Procedure(), {"code": "PC-02", "title": "Quick", "method": "M", **values})
    return procedures.approve(lab.quality, draft, password=PASSWORD)


class Thermometer:
    """Of `customer3`."""

    def __init__(self, lab, required_U="0.030", media=MEDIA):
        self.lab, self.required_U, self.media = lab, required_U, media
        self.item = jobs.add_item(lab.cast, "services", "REF-7", kind=Kind.DIRECT_READING, resolution="0.001")

    def receive(self):
        lab, points = self.lab, [{"nominal": t, "required_U": self.required_U} for t in self.media]
        values = {"customer": self.item.owner, "items": [{"item": self.item, "points": points}]}
        request = save_request(lab.customer3, Request(), values)
        offers.offer_at(lab.signatory, request, {}, comment="C")
        offers.accept(lab.customer3, request)
        return handling.receive(lab.technician, request, [handling.Receipt(request.items.get(), "sound")])[0]

    def calibrate(self, *args, **kwargs):
        return issue(self.lab, self.measure(*args, **kwargs))

    def measure(self, job=None, media=None, zero_change=0.002, wander=0.0012, noise=0.002, out=None, **values):
        """The bath wanders, which the references and the item see alike. The noise is the item's own.

        `out` says how much too high a column reads: by its name, or by its name and the point.
        """
        out = out or {}
        lab, job = self.lab, job or self.receive()
        bench = {"reference_1": "PRT-01", "reference_2": "PRT-02", "readout": "BR-01", "resistor": "RS-01"}
        points = [{"nominal": t, "medium": lab.equipment[code]} for t, code in (self.media | (media or {})).items()]
        given = {name: lab.equipment[code] for name, code in bench.items()} | jobs.ROOM
        job = save_job(lab.technician, job, given | {"reference_unit": "ratio", "points": points} | values)
        curves = [reference.calibrations.first().curve_data().curve() for reference in job.references]
        chance, series = random.Random(job.pk), []
        steps = [*(("point", t, 0.01) for t in self.media), ("zero-final", "0", 0.01 + zero_change)]
        for step, t, error in steps:
            truth = [float(t) + (wander * (-1) ** count if t != "0" else 0) for count in range(10)]
            error += out.get("item", 0) + out.get(("item", t), 0)
            own = {
                "item": [
                    f"{x + error + noise * (-1) ** (n // 2) + chance.gauss(0, max(2e-4, noise / 20)):.3f}"
                    for n, x in enumerate(truth)
                ]
            }
            for number, curve in enumerate(curves if t != "0" else [], 1):
                own[f"reference_{number}"] = [
                    f"{curve.ohms(x + out.get(f'reference_{number}', 0)) / 100.0001:.6f}" for x in truth
                ]
            order = chance.sample(range(10), 10)  # so that no series repeats another
            series.append({"step": step, "nominal": t, **{name: [own[name][n] for n in order] for name in own}})
        return save_readings(lab.technician, job, series)


def complain(lab, certificate=None, **values):
    given = {"title": "U is too large", "description": "We need less.", "certificate": certificate}
    return save_complaint(lab.customer3, Complaint(), given | values)


def inquiry(lab, certificate, **values):
    return latest_investigation(cases.take_up(lab.cast, complain(lab, certificate, **values))).content


def planned_action(lab, source, **values):
    given = PLAN | ANALYSIS | {"criterion": "K", "owner": lab.technician} | cases.arising_from(source) | values
    return actions.start(lab.quality, save_case(lab.quality, Action(), given))
