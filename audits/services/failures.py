"""The log of system failures, and checking the whole trail in the background (ISO/IEC 17025, 7.11.3)."""

from django.apps import apps
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from audits.models import AUDITORS, Failure
from laboratory.models import Laboratory, people_with
from records.access import MANAGERS, Actor, require
from records.changes import change
from records.models import Notice, Work
from records.services.notices import notify
from records.services.steps import Step
from records.services.work import Progress, WorkKind
from records.verification import verify

VERIFY = WorkKind("audits.verify_trail")
VERIFIERS = MANAGERS | AUDITORS


def log_failure(sender: object, work: Work, **kwargs: object) -> None:
    with change(None), translation.override(Laboratory.current().language):
        subject = apps.get_model(work.subject_type).objects.filter(pk=work.subject_id).first()
        title = gettext("Background task %(kind)s: %(subject)s") % {"kind": work.kind, "subject": subject}
        Failure.objects.create(title=title[:200], description=work.failure[:3000], work=work.pk)
        notify(
            people_with(MANAGERS),
            lambda: (gettext("A background task has failed"), ""),
            reverse("failure-list"),
            "failure",
            by_email=not isinstance(subject, Notice),  # an e-mail about one that failed would fail too, for ever
        )


def failed_work(failure: Failure) -> Work | None:
    """Unless the same task has been started again since."""
    work = Work.objects.filter(pk=failure.work).first() if failure.work else None
    same = work and Work.objects.filter(kind=work.kind, subject_type=work.subject_type, subject_id=work.subject_id)
    return work if same and same.last() == work else None


def _retry(user: Actor, failure: Failure) -> None:
    work = failed_work(failure)
    assert work
    WorkKind(work.kind).enqueue(work.requested_by, apps.get_model(work.subject_type).objects.get(pk=work.subject_id))


retry = Step[Failure](
    name="retry",
    label=_("Start the task again"),
    done=_("It has been started again."),
    roles=Failure.writers,
    offered=lambda failure: bool(failed_work(failure)),
    effect=_retry,
)


def start_verification(user: Actor) -> Work:
    require(user, VERIFIERS)
    laboratory = Laboratory.current()
    work = VERIFY.latest(laboratory)
    return work if work and work.is_pending else VERIFY.enqueue(user, laboratory)


def run_verification(laboratory: Laboratory, user: Actor | None, progress: Progress) -> None:
    progress(10)
    verify()
