"""Jobs that share a source and the references' readings."""

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from calibration.models import Job, Run
from metrology.sensors.sensor import Method
from records.services.numbers import next_number
from records.upgrades import Upgrade

ROOM = ("ambient_celsius", "ambient_variation", "humidity_percent", "humidity_variation")


def run_of(first: Job) -> Run:
    if first.shared_run is None:
        first.shared_run = Run.objects.create(number=next_number("run", "RN", first.performed_on))
        first.save()
    return first.shared_run


def change_run(job: Job) -> None:
    """Inside the change that saves the job. It joins the run of the job that its `run` names, or leaves its own."""
    other = job.run
    if other is None:
        job.shared_run = None
    elif job.pk and job.pk in (other.pk, other.run_id):
        job.run, job.shared_run = None, other.shared_run or job.shared_run  # it is the first
    elif Method.AS_A_SOURCE in (job.method, other.method):
        raise ValidationError({"run": _("An item that is itself the source shares no run.")})
    elif (job.measurand, job.place) != (other.measurand, other.place):
        raise ValidationError({"run": _("The jobs of a run measure the same quantity, in the same place.")})
    elif any(job.serializable_value(name) != other.serializable_value(name) for name in Job.SHARED_IN_A_RUN):
        raise ValidationError({"run": _("The jobs of a run have the same references, read in the same way.")})
    else:
        job.run = other.run or other
        job.shared_run = other.shared_run or run_of(Job.objects.get(pk=job.run.pk))


def share_room(job: Job) -> None:
    """Inside the change that saves the job. Its run's other jobs of those days take the conditions that they lack."""
    for mate in job.run_mates():
        lacking = [name for name in ROOM if getattr(job, name) and not getattr(mate, name)]
        is_alike = all(getattr(mate, name) in ("", getattr(job, name)) for name in ROOM)
        if lacking and is_alike and (mate.performed_on, mate.last_day) == (job.performed_on, job.last_day):
            for name in lacking:
                setattr(mate, name, getattr(job, name))
            mate.save()


def _without_a_record() -> QuerySet[Job]:
    return Job.objects.filter(run__isnull=False, shared_run=None)


def _make_records() -> None:
    for pk in list(_without_a_record().order_by("pk").values_list("pk", flat=True)):
        job = Job.objects.get(pk=pk)
        if job.run and not job.shared_run:
            job.shared_run = run_of(job.run)
            job.save()


RUNS_AS_RECORDS = Upgrade(
    "Upgrade: each run has a record of its own.", lambda: _without_a_record().exists(), _make_records
)
