from django.http import HttpRequest
from django.utils.translation import gettext as _

from calibration.models import Run
from calibration.views.jobs import job_status
from ui import display
from ui.pages import Pages


class RunPages(Pages[Run]):
    """Reached from its jobs."""

    model = Run
    path = "runs"
    has_list = False
    template = "ui/panels.html"

    def context(self, request: HttpRequest, record: Run) -> dict[str, object]:
        jobs = record.jobs.select_related("item", "customer").order_by("pk")
        rows = [(display.link(job), job.item.code, job.customer, job.performed_on, job_status(job)) for job in jobs]
        headings = [_("Job"), _("Item"), _("Customer"), _("Date"), _("Status")]
        return {"panels": [display.panel(_("Jobs"), display.table(headings, rows), _("There are none yet."))]}
