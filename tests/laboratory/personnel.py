"""One of each record about the staff."""

from calibration.models import Citation, Monitoring, Procedure, Supervision
from calibration.services import procedures
from calibration.services.monitoring import save_monitoring
from calibration.services.supervision import save_supervision
from laboratory.models import Acknowledgement, Conflict, Requirement, Training, today
from laboratory.services.impartiality import save_conflict, sign_undertaking
from lims.demo.people import FOUNDED, PASSWORD
from records.services.editing import save_record


def step(name):
    return next(one for one in procedures.STEPS if one.name == name)


def require(lab, title="Course", **values):
    return save_record(lab.quality, Requirement(), {"title": title, "acts": ["calibrate"], **values})


def train(lab, person, *requirements, **values):
    given = {"person": person, "title": "Course", "completed_on": FOUNDED, "requirements": [r.pk for r in requirements]}
    return save_record(lab.quality, Training(), given | values)


def monitor(lab, person, outcome="satisfactory", **values):
    given = {"person": person, "done_on": today(), "outcome": outcome, "findings": "Seen"}
    return save_monitoring(lab.signatory, Monitoring(), given | values)


def personnel_records(lab, job):
    requirement = require(lab, acts=["contracts"])
    training = train(lab, lab.quality, requirement)
    lab.authorise("quality", "contracts")
    step("acknowledge")(lab.technician, Procedure.objects.get(code="PC-01"))
    conflict = {"customer": lab.cast.organisations["pharmacy"], "description": "D"}
    return {
        "requirement": requirement,
        "training": training,
        "citation": Citation.objects.get(),
        "monitoring": monitor(lab, lab.technician),
        "supervision": save_supervision(
            lab.technician, Supervision(), {"job": job, "supervisor": lab.auditor, "is_void": True}
        ),
        "acknowledgement": Acknowledgement.objects.get(),
        "undertaking": sign_undertaking(lab.technician, PASSWORD),
        "conflict": save_conflict(lab.technician, Conflict(), conflict),
    }
