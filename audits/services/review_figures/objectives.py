"""How the laboratory kept its own promises (ISO/IEC 17025, 8.9.2 b). Its targets are for the minutes."""

from django.db.models import F, Max

from audits.services.review_figures.period import Period, Said
from calibration.models import Certificate, Request
from complaints.models import Action, Complaint
from metrology.messages import message as _


def promises_kept(period: Period) -> Said:
    done = Request.objects.filter(state=Request.State.DISPATCHED).exclude(promised_on=None)
    left = done.annotate(left_on=Max("items__dispatched_on")).filter(left_on__range=period.days)
    counts = {"kept": left.filter(left_on__lte=F("promised_on")).count(), "count": left.count()}
    yield _("Requests dispatched by the promised date: %(kept)s of %(count)s.", **counts), "request-list"
    issued = Certificate.objects.filter(issued_on__range=period.days, job__amends=None)
    counts = {"kept": issued.filter(state=Certificate.State.VALID).count(), "count": issued.count()}
    yield _("First issues neither replaced nor withdrawn since: %(kept)s of %(count)s.", **counts), "certificate-list"
    answered = Complaint.objects.filter(replied_on__range=period.days).exclude(reply_by=None)
    counts = {"kept": answered.filter(replied_on__lte=F("reply_by")).count(), "count": answered.count()}
    yield _("Answers to complaints sent in time: %(kept)s of %(count)s.", **counts), "complaint-list"
    actions = Action.objects.filter(done_on__range=period.days)
    counts = {"kept": actions.filter(done_on__lte=F("due_on")).count(), "count": actions.count()}
    yield _("Actions done by their due date: %(kept)s of %(count)s.", **counts), "action-list"
