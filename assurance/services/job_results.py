"""A job's result, as evidence."""

from calibration.models import Certificate, Job
from calibration.services.bench import Bench
from metrology.comparison.replicates import Calibrated
from metrology.messages import InputError, Message
from metrology.messages import message as _


def _not_valid(job: Job) -> Message:
    return _("The certificate of %(job)s is no longer valid.", job=job)


def ended_since(*jobs: int | None) -> list[Message]:
    """For evidence that is frozen: those of its jobs whose certificates were withdrawn or replaced."""
    ended = Certificate.objects.filter(job__in=[pk for pk in jobs if pk]).exclude(state=Certificate.State.VALID)
    return [_not_valid(one.job) for one in ended.select_related("job").defer("content_data")]


def calibrated(job: Job) -> Calibrated:
    """From its certificate, or else from its present calculation. Raises why there is none to rely on."""
    if certificate := job.certificates.first():
        if certificate.state != Certificate.State.VALID:
            raise InputError(_not_valid(job))
        content = certificate.content
        used = {one.code: (one.code, one.calibrated_on) for one in content.standards}
        return Calibrated(content.inputs, content.result, job.performed_on, used)
    if job.state == Job.State.CANCELLED:
        raise InputError(_("%(job)s is cancelled.", job=job))
    bench = Bench(job)
    if not (bench.calculation and bench.calculation.result):
        raise InputError(_("%(job)s has no result for its present readings and equipment.", job=job))
    used = {one.code: (one.code, own.calibrated_on) for one, own in bench.calibrations.items() if own}
    return Calibrated(bench.calculation.inputs, bench.calculation.result, job.performed_on, used)
