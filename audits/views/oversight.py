"""Management reviews, and the log of system failures."""

import datetime as dt

from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from audits import presentation
from audits.forms import FailureForm, ReviewForm
from audits.models import Failure, Review
from audits.services import failures, reviews
from complaints.models import Action, Risk
from complaints.presentation.cases import signatures
from complaints.views.cases import arising_panel
from laboratory.models import today
from ui import display
from ui.pages import PDF_COLUMN, Column, Pages, actor


def _review_status(review: Review) -> str:
    return display.badge(review.get_state_display(), "good" if review.is_printable else "busy")


class ReviewPages(Pages[Review]):
    model = Review
    path = "management-reviews"
    add_label = _("Prepare a review")
    how_to_start = _("Choose a period, and the records give its figures for each input.")
    columns = ("number", "held_on", "since", "until", Column(_("Status"), _review_status, "state"), PDF_COLUMN)
    template = "ui/composed.html"
    shows_process = False
    form = ReviewForm
    save = staticmethod(reviews.save_review)
    steps = (reviews.PRINTER.again, reviews.approve)

    def initial(self, request: HttpRequest) -> dict[str, object]:
        last = Review.objects.first()
        return {
            "since": min(last.until + dt.timedelta(1), today()) if last else today() - dt.timedelta(365),
            "until": today(),
        }

    def status(self, record: Review) -> str:
        return _review_status(record)

    def context(self, request: HttpRequest, record: Review) -> dict[str, object]:
        topics = [(title, said or "—") for title, said in presentation.topics(record, reviews.inputs_of(record), True)]
        return {
            "works": [(reviews.PRINTER.work(record), gettext("Making the PDF"))],
            "own_actions": [(gettext("Download the PDF"), record.url("pdf"))] * bool(record.pdf_id),
            "panels": [
                display.section(display.pairs(*display.facts(record, ["since", "until", "held_on", "attendees"]))),
                display.panel(gettext("Minutes"), display.table([_("Topic"), _("Figures and minutes")], topics)),
                arising_panel(actor(request), record, *(() if record.is_printable else (Action, Risk))),
                signatures(record),
            ],
        }


def _failure_status(failure: Failure) -> str:
    return (
        display.badge(gettext("Dealt with"), "good")
        if failure.action_taken
        else display.badge(gettext("No action yet"), "bad")
    )


class FailurePages(Pages[Failure]):
    model = Failure
    path = "readiness/failure-log"
    add_label = _("Log a failure")
    how_to_start = _("A background task that fails appears here by itself. Add others, such as a power cut.")
    columns = ("title", "day", Column(_("Status"), _failure_status))
    facts = ("day", "description", "action_taken")
    form = FailureForm
    steps = (failures.retry,)

    def status(self, record: Failure) -> str:
        return _failure_status(record)
