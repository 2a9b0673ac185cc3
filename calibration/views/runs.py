from django.http import HttpRequest
from django.utils.translation import gettext as _

from calibration.models import Run
from calibration.views.jobs import jobs_table
from ui import display
from ui.pages import Pages


class RunPages(Pages[Run]):
    """Reached from its jobs."""

    model = Run
    path = "runs"
    has_list = False
    template = "ui/panels.html"

    def context(self, request: HttpRequest, record: Run) -> dict[str, object]:
        return {"panels": [display.panel(_("Jobs"), jobs_table(record.jobs.order_by("pk")), _("There are none yet."))]}
