"""A trainee's way to an authorisation, the staff's undertakings, and a conflict of interest."""

import datetime as dt
from functools import partial

from calibration.models import Job, Monitoring, Supervision
from calibration.services import review
from calibration.services.monitoring import save_monitoring
from calibration.services.readings import save_readings
from calibration.services.supervision import countersign, save_supervision
from instruments.models import Kind
from laboratory.models import Act, Conflict, Document, Requirement, Training, User, people_with, today
from laboratory.services.acknowledgements import Readership
from laboratory.services.authorisations import save_requirement
from laboratory.services.documents import DOCUMENTS
from laboratory.services.impartiality import safeguard, save_conflict, sign_undertaking
from laboratory.services.people import save_person
from lims.demo import jobs
from lims.demo.people import PASSWORD, Cast
from lims.demo.timeline import Timeline
from records.access import MEMBERS, Role
from records.services.editing import save_record
from records.services.work import perform_queued

COURSE = "Uncertainty of measurement"


def set_requirements(cast: Cast, course_lapses_on: dt.date) -> None:
    quality, technician = cast.people["quality"], cast.people["technician"]
    bench = {"acts": [Act.CALIBRATE], "procedure_code": "PC-01"}
    course = save_requirement(quality, Requirement(), bench | {"title": COURSE})
    practice = {"title": "Comparisons under supervision", "kind": "supervised", "jobs": 3}
    supervised = save_requirement(quality, Requirement(), bench | practice)
    save_requirement(quality, Requirement(), bench | {"title": "Yearly witnessing", "kind": "monitoring", "months": 12})
    done = {"person": technician, "completed_on": today()}
    taught = {"title": COURSE, "provider": "Fictional School of Metrology", "valid_until": course_lapses_on}
    save_record(quality, Training(), done | taught | {"requirements": [course.pk]})
    save_record(quality, Training(), done | {"title": "Experience at the bench", "requirements": [supervised.pk]})
    seen = {"outcome": "satisfactory", "findings": "Immersion, settling and records were as the procedure asks."}
    save_monitoring(cast.people["signatory"], Monitoring(), {"person": technician, "done_on": today(), **seen})


def supervised_job(cast: Cast, equipment: jobs.Equipment, code: str = "TD-31") -> Job:
    """Submitted by the trainee, and not yet countersigned."""
    admin = cast.people["admin"]
    newcomer = {"username": "trainee", "name": "Demo Trainee", "roles": [Role.TECHNICIAN]}
    trainee = User.objects.filter(username="trainee").first() or save_person(
        admin, User(password=admin.password), newcomer
    )
    item = jobs.add_item(cast, "services", code, kind=Kind.DIRECT_READING, resolution="0.1", serial_number=f"S{code}")
    job = jobs.open_job(cast, equipment, item, {"0": "ICE-01", "50": "BATH-01"}, operator=trainee)
    save_supervision(trainee, Supervision(), {"job": job, "supervisor": cast.people["technician"]})
    steps = [("point", "0", 0.1), ("point", "50", 0.2), ("zero-final", "0", 0.1)]
    series = [jobs.simulated_series(job, *step, job.pk * 100 + count) for count, step in enumerate(steps)]
    job = save_readings(trainee, job, series)
    perform_queued()
    return review.submit(trainee, job)


def finish_supervised_job(cast: Cast, job: Job) -> Job:
    countersign(cast.people["technician"], job.supervisions.get(), outcome="satisfactory", password=PASSWORD)
    return review.approve(cast.people["signatory"], job, password=PASSWORD)


def declare_conflict(cast: Cast) -> None:
    values = {"customer": cast.organisations["services"], "description": "A relative has joined this customer."}
    conflict = save_conflict(cast.people["technician"], Conflict(), values)
    safeguard(cast.people["quality"], conflict, safeguards="The signatory checks the raw readings of each job.")


def sign_and_read(cast: Cast) -> None:
    """The coordinator has not read the manual's new revision."""
    for person in (one for one in cast.people.values() if one in people_with(MEMBERS)):
        sign_undertaking(person, PASSWORD)
    for one in Readership().unread():
        if isinstance(one.revision, Document) and one.person != cast.people["coordinator"]:
            DOCUMENTS.acknowledge(one.person, one.revision)


def tell(timeline: Timeline, cast: Cast, equipment: jobs.Equipment) -> None:
    """The quality manager is authorised to calibrate by PC-01, and meets neither of its requirements."""
    timeline.add(timeline.ago(320), partial(sign_and_read, cast))
    timeline.add(timeline.ago(150), partial(set_requirements, cast, timeline.today + dt.timedelta(days=25)))
    timeline.add(timeline.ago(40), partial(declare_conflict, cast))
    timeline.add(timeline.ago(35), lambda: finish_supervised_job(cast, supervised_job(cast, equipment)))
    timeline.add(timeline.ago(2), partial(supervised_job, cast, equipment, "TD-32"))
