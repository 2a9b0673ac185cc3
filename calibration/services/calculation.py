"""Calculating a job, in the background."""

from collections.abc import Sequence
from dataclasses import dataclass

import msgspec
from django.conf import settings
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from calibration.models import Calculation, Job
from calibration.services.bench import Bench
from metrology.comparison.evaluation import evaluate
from metrology.comparison.inputs import Comparison
from metrology.comparison.results import Result
from metrology.messages import InputError
from records.access import Actor
from records.changes import change
from records.localisation import sentence
from records.memory import remembering
from records.models import TrailEntry, Work
from records.services.steps import Step
from records.services.work import Progress, WorkKind
from records.trail import checksum

CALCULATE = WorkKind("calibration.calculate")


def _is_due(bench: Bench) -> bool:
    is_measured = bench.job.state == Job.State.OPEN and bool(bench.series)
    return is_measured and not bench.obstacles and bench.calculation is None


@dataclass(frozen=True)
class Standing:
    """Where a job's result stands."""

    status: str  # ready, pending, blocked or not_calculated
    inputs: Comparison | None = None
    result: Result | None = None
    obstacles: Sequence[str] = ()
    work: Work | None = None


def standing(bench: Bench) -> Standing:
    """An issued job's result is its certificate's, whatever has happened to the equipment since."""
    if certificate := bench.job.certificates.first():
        return Standing("ready", certificate.content.inputs, certificate.content.result)
    if bench.obstacles:
        return Standing("blocked", obstacles=[obstacle.text for obstacle in bench.obstacles])
    # The work first: were it read second, it could finish between the two readings and seem never to have run.
    work = CALCULATE.latest(bench.job)
    if calculation := bench.calculation:
        problems = [sentence(problem) for problem in calculation.problems]
        return Standing("blocked" if problems else "ready", calculation.inputs, calculation.result, problems)
    return Standing("pending" if work and work.is_pending else "not_calculated", work=work)


def calculate_if_ready(user: Actor, job: Job) -> None:
    if _is_due(Bench(job)):
        CALCULATE.enqueue(user, job)


def _may_have_moved(job: Job, since: int) -> bool:
    """Whether anything was written after that entry of the trail, other jobs' results apart."""
    of_others = Q(record_type=Calculation._meta.label_lower) & ~Q(whole_id=job.pk)
    return TrailEntry.objects.filter(sequence__gt=since).exclude(of_others).exists()


def run_calculation(job: Job, user: Actor | None, progress: Progress) -> None:
    since = TrailEntry.objects.order_by("sequence").values_list("sequence", flat=True).last() or 0
    bench = Bench(Job.objects.select_related("item", "procedure", "customer", *Job.EQUIPMENT_KINDS).get(pk=job.pk))
    with remembering(only_reads=True):
        if not (_is_due(bench) and bench.inputs_data):
            return
    calculation = Calculation(
        job=job,
        inputs_data=bench.inputs_data,
        inputs_checksum=checksum(bench.inputs_data),
        software_version=settings.LIMS_VERSION,
    )
    try:
        # From the stored form, so that a recomputation starts from exactly the same inputs.
        calculation.result_data = msgspec.to_builtins(evaluate(msgspec.convert(bench.inputs_data, Comparison)))
    except InputError as error:
        calculation.problems_data = msgspec.to_builtins(error.messages)
    progress(90)
    with change(user):
        # If the job moved meanwhile, a newer task has it, and this result must not become the latest.
        now = Bench(Job.objects.get(pk=job.pk)) if _may_have_moved(job, since) else bench
        if _is_due(now) and checksum(now.inputs_data) == calculation.inputs_checksum:
            calculation.save()


calculate = Step[Job](
    name="calculate",
    label=_("Calculate"),
    done=_("The calculation has started."),
    roles=Job.writers,
    offered=lambda job: job.state == Job.State.OPEN,
    obstacles=lambda user, job: Bench(job).obstacles,
    effect=calculate_if_ready,
    is_main=True,
)
