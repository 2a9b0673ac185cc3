"""Where a requested item or a certificate stands, in terms that its owner may see."""

from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from calibration.models import Certificate, Job, Request, RequestItem
from laboratory.models import today
from ui.display import badge, text

PROGRESS = {
    "requested": (_("Requested"), "quiet"),
    "withdrawn": (_("No longer wanted"), "quiet"),
    "awaited": (_("Awaited"), "warn"),
    "at_the_bench": (_("At the bench"), "busy"),
    "in_review": (_("Results in review"), "busy"),
    "not_calibrated": (_("Not calibrated"), "warn"),
    "certified": (_("Certificate issued"), "good"),
    "subcontracted": (_("Subcontracted"), "busy"),
    "certified_elsewhere": (_("Certified by another laboratory"), "good"),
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
    if wanted.received_on and wanted.subcontract_state:
        return "certified_elsewhere" if wanted.subcontract_state == "released" else "subcontracted"
    if job := wanted.job:
        return _OF_JOBS[job.state]
    if wanted.received_on:  # its subcontract was cancelled
        return "not_calibrated"
    return "awaited" if wanted.request.is_agreed else "requested"


def certificate_status(certificate: Certificate) -> str:
    return badge(certificate.get_state_display(), "good" if certificate.state == Certificate.State.VALID else "bad")


def promised_date(record: Job | Request) -> str:
    """Of a job from `by_promise`, or a request from `with_work_owed`."""
    day = getattr(record, "promised_on", None)
    is_late = day and getattr(record, "is_owed", True) and day < today()
    shown = format_html('<span class="nowrap">{}</span>', text(day))
    return format_html("{} {}", shown, badge(_("Late"), "bad")) if is_late else shown
