"""Where a requested item or a certificate stands, in terms that its owner may see."""

from django.utils.translation import gettext_lazy as _

from calibration.models import Certificate, Job, RequestItem
from ui.display import badge

PROGRESS = {
    "requested": (_("Requested"), "quiet"),
    "withdrawn": (_("No longer wanted"), "quiet"),
    "awaited": (_("Awaited"), "warn"),
    "at_the_bench": (_("At the bench"), "busy"),
    "in_review": (_("Results in review"), "busy"),
    "not_calibrated": (_("Not calibrated"), "warn"),
    "certified": (_("Certificate issued"), "good"),
    "dispatched": (_("Dispatched"), "good"),
}
_OF_JOBS: dict[str, str] = {
    Job.State.OPEN: "at_the_bench",
    Job.State.IN_REVIEW: "in_review",
    Job.State.ISSUED: "certified",
    Job.State.CANCELLED: "not_calibrated",
}


def progress_of(wanted: RequestItem) -> str:
    if wanted.dispatched_on:
        return "dispatched"
    if wanted.is_withdrawn:
        return "withdrawn"
    if job := wanted.job:
        return _OF_JOBS[job.state]
    return "awaited" if wanted.request.is_agreed else "requested"


def certificate_status(certificate: Certificate) -> str:
    return badge(certificate.get_state_display(), "good" if certificate.state == Certificate.State.VALID else "bad")
