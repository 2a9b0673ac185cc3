"""A job's result as people read it, whether it is still at the bench or issued."""

from decimal import Decimal

from django.utils.translation import gettext as _

from calibration.models import Job
from calibration.presentation.results import ResultView
from calibration.presentation.stated import result_view
from calibration.services.bench import Bench
from calibration.services.calculation import Standing, standing
from calibration.services.certificates import specification_of
from records.errors import Obstacle, Refused


def job_view(job: Job, now: Standing | None = None) -> ResultView | None:
    if certificate := job.certificates.first():
        return result_view(certificate.content)
    now = now or standing(Bench(job))
    return (
        ResultView(now.inputs, now.result, specification_of(job), job.table_step) if now.inputs and now.result else None
    )


def table_of(job: Job) -> list[tuple[str, Decimal, Decimal]]:
    """Curve, temperature and signal, at the job's step or else at every degree."""
    view = job_view(job)
    if not view or not view.fits:
        raise Refused(Obstacle(_("The job has no coefficients of its own."), job.get_absolute_url()))
    return [(own.name, *row) for own in view.fits for row in own.table(Decimal(job.table_step or 1))]
