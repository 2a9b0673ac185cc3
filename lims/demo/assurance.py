"""The demo's validations, CMC budgets and replicates: a quicker method fails, and a cracked cell ends a CMC."""

from functools import partial

from assurance.models import CmcEvidence, MethodValidation, Replicate
from assurance.services import replicates, validations
from assurance.services.cmc import save_evidence
from calibration.models import Job, Procedure
from calibration.services import review
from instruments.models import Instrument, Kind
from instruments.services import status
from laboratory.models import ScopeEntry, today
from lims.demo import jobs
from lims.demo.equipment import add_calibration
from lims.demo.people import PASSWORD, Cast
from lims.demo.timeline import Timeline
from records.services.editing import save_record
from records.services.work import perform_queued

RETAINED, QUICKER, CELL = "CHK-01", "PC-20", "HG-01"
_POINTS = {"0": "ICE-01", "50": "BATH-01", "200": "BATH-02"}
_CRITERIA = [
    {"characteristic": "range", "lower": "0", "upper": "200"},
    {"characteristic": "uncertainty", "limit": "0.03"},
    {"characteristic": "stability", "limit": "0.01"},
    {"characteristic": "deviations"},
]


def _usual() -> Procedure:
    return Procedure.objects.get(code="PC-01", state=Procedure.State.APPROVED)


def verify_the_usual_method(cast: Cast, equipment: jobs.Equipment) -> None:
    technician, quality = cast.people["technician"], cast.people["quality"]
    own = {"code": RETAINED, "kind": Kind.DIRECT_READING, "description": "Retained thermometer", "resolution": "0.001"}
    item = save_record(technician, Instrument(), own | {"supports_cmc": False})
    job = jobs.issue(cast, jobs.measure(cast, jobs.open_job(cast, equipment, item, _POINTS), 0.004, 0.00003))
    values = {"procedure": job.procedure, "intended_use": "Thermometers from 0 °C to 200 °C.", "jobs": [job.pk]}
    validation = validations.save_validation(quality, MethodValidation(), values | {"criteria": _CRITERIA})
    validations.conclude(quality, validation, statement="We can carry it out as written.", password=PASSWORD)


def try_a_quicker_method(cast: Cast, equipment: jobs.Equipment) -> None:
    """The stem loses heat at so shallow an immersion."""
    technician, quality = cast.people["technician"], cast.people["quality"]
    item = Instrument.objects.get(code=RETAINED, owner=None)
    method = {"title": "Comparison at a shallow immersion", "method": "As PC-01, with the thermometer 80 mm deep."}
    draft = save_record(quality, Procedure(), {"code": QUICKER, "item_kinds": [item.kind], **method})
    values = {"procedure": draft, "kind": "validation", "intended_use": "Short probes from 0 °C to 200 °C."}
    criteria = [*_CRITERIA, {"characteristic": "agreement"}]
    validation = validations.save_validation(quality, MethodValidation(), values | {"criteria": criteria})
    first = item.jobs.get()
    job = jobs.open_job(cast, equipment, item, _POINTS, procedure=draft, immersion_mm="80")
    jobs.measure(cast, job, 0.004, -0.00012)
    perform_queued()
    pair = {"kind": "retained", "item": item, "due_on": today(), "first": first, "second": job, "every_months": 6}
    replicates.score(technician, replicates.save_replicate(quality, Replicate(), pair))
    validation = validations.save_validation(quality, validation, {"jobs": [job.pk]})
    validations.conclude(quality, validation, statement="Not fit: it reads low at 200 °C.", password=PASSWORD)
    review.cancel(technician, job, reason="A trial needs no certificate.")


def freeze_budgets(cast: Cast) -> None:
    technician, quality = cast.people["technician"], cast.people["quality"]
    own = {"code": CELL, "kind": Kind.FIXED_POINT_CELL, "description": "Mercury cell", "fixed_point": "Hg"}
    cell = save_record(technician, Instrument(), own | {"interval_months": 24})
    certificate = {"calibrated_on": today(), "issuer": "Fictional Metrology Institute", "certificate_number": "DEMO-HG"}
    add_calibration(cast, {"instrument": cell, "uncertainty_celsius": "0.001", **certificate})
    save_record(quality, ScopeEntry(), {"fixed_point": "Hg", "cmc": "0.008", "valid_from": today()})
    best = Job.objects.filter(item__code=RETAINED).earliest("pk")
    for entry in ScopeEntry.objects.filter(item_kind=ScopeEntry.Items.ANY):
        values = {"entry": entry, "procedure": _usual(), "job": None if entry.fixed_point else best}
        save_evidence(quality, CmcEvidence(), values)


def lose_the_cell(cast: Cast) -> None:
    cell = Instrument.objects.get(code=CELL, owner=None)
    status.take_out_of_service(cast.people["technician"], cell, reason="Its well has cracked.")


def tell(timeline: Timeline, cast: Cast, equipment: jobs.Equipment) -> None:
    timeline.add(timeline.ago(27), partial(verify_the_usual_method, cast, equipment), partial(freeze_budgets, cast))
    timeline.add(timeline.ago(16), partial(try_a_quicker_method, cast, equipment))
    timeline.add(timeline.ago(6), partial(lose_the_cell, cast))
