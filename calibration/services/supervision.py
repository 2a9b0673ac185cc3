"""A trainee's job: its supervisor's authorisation covers it, and the supervisor countersigns it."""

import datetime as dt
from collections.abc import Iterator

from django.core.exceptions import ValidationError
from django.db.models import F, QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models import Job, Supervision
from laboratory.models import Act, User
from laboratory.models.training import Outcome
from laboratory.services.authorisations import lacking
from records.access import MEMBERS, Actor, holds
from records.errors import Obstacle, refuse
from records.memory import remembered
from records.models import Signature
from records.past import NOW, Past
from records.services.editing import Values, assign, editing, require_reason, store
from records.services.notices import notify
from records.services.signatures import sign
from records.services.steps import Step, choice_input, password_input, text_input


def days_of(job: Job) -> list[dt.date]:
    return sorted({job.performed_on, job.last_day})


def _all_of(job: Job) -> list[Supervision]:
    return remembered(("supervisions", job.pk), lambda: list(job.supervisions.select_related("supervisor", "trainee")))


def standing_supervisions() -> QuerySet[Supervision]:
    """Those whose trainee is still the job's operator."""
    return Supervision.objects.filter(is_void=False, trainee=F("job__operator"))


def own_supervision(job: Job) -> Supervision | None:
    return next((one for one in _all_of(job) if not one.is_void and one.trainee_id == job.operator_id), None)


def supervision_of(job: Job) -> Supervision | None:
    """A replacement with the same operator, days and procedure reports the work that was supervised then."""
    if (own := own_supervision(job)) or not job.amends:
        return own
    before = job.amends.job
    is_same = (before.operator_id, days_of(before), before.procedure.code) == (
        job.operator_id,
        days_of(job),
        job.procedure.code,
    )
    return supervision_of(before) if is_same else None


def supervisors(job: Job, past: Past = NOW) -> set[int]:
    """Whoever is named, or has countersigned. One who was named by mistake and signed nothing had no part."""
    own = _all_of(job) if past == NOW else past.rows(Supervision, job=job.pk)
    return {one.supervisor_id for one in own if not one.is_void}.union(*map(past.signers, own))


def answerable_for(job: Job) -> User:
    """Whose authorisation the work needs."""
    return supervision.supervisor if (supervision := supervision_of(job)) else job.operator


def works_supervised(person: Actor, job: Job) -> bool:
    return person.pk == job.operator_id and own_supervision(job) is not None


def _unauthorised(supervisor: User, job: Job) -> Iterator[Obstacle]:
    for day in days_of(job):
        yield from lacking(supervisor, Act.CALIBRATE, day, job.procedure.code)


def _check_supervisor(supervision: Supervision) -> None:
    job, supervisor = supervision.job, supervision.supervisor
    if supervisor.pk == supervision.trainee_id:
        raise ValidationError({"supervisor": gettext("The job's operator cannot supervise themselves.")})
    if not holds(supervisor, MEMBERS):
        raise ValidationError({"supervisor": gettext("Choose one of the laboratory's staff.")})
    if obstacle := next(_unauthorised(supervisor, job), None):
        raise ValidationError({"supervisor": obstacle.text})
    if job.supervisions.filter(is_void=False, trainee=supervision.trainee_id).exclude(pk=supervision.pk).exists():
        raise ValidationError({"job": gettext("This job already has a supervisor.")})


def _extend_to_run(supervision: Supervision) -> None:
    job = supervision.job
    same = {"state": Job.State.OPEN, "operator": job.operator_id, "procedure__code": job.procedure.code}
    for mate in job.shared_run.jobs.filter(**same) if job.shared_run else ():
        if not own_supervision(mate):
            store(Supervision(job=mate, trainee_id=mate.operator_id, supervisor=supervision.supervisor))


def save_supervision(
    user: Actor, record: Supervision, values: Values, *, version: int | None = None, reason: str = ""
) -> Supervision:
    """The trainee is the job's operator. A new one extends to their other jobs in its run."""
    with editing(user, record, version, reason) as supervision:
        is_new, job_id, supervisor_id = supervision._state.adding, supervision.job_id, supervision.supervisor_id
        assign(supervision, values)
        supervision.clean_fields(exclude=["trainee"])
        if is_new:
            supervision.job = Job.objects.get(pk=supervision.job_id)
            supervision.trainee_id = supervision.job.operator_id
            refuse(filter(None, [supervision.frozen()]))
        else:
            require_reason(reason)
            if supervision.job_id != job_id:
                raise ValidationError({"job": gettext("This record cannot pass to another job.")})
        if not supervision.is_void:
            _check_supervisor(supervision)
        is_named = supervision.supervisor_id != supervisor_id
        if is_named:
            supervision.outcome = supervision.comment = ""
        store(supervision)
        if is_new and not supervision.is_void:
            _extend_to_run(supervision)
        if is_named and supervision.supervisor_id != user.pk:
            names = {"name": supervision.trainee.name, "number": supervision.job}
            notify(
                [supervision.supervisor],
                lambda: (gettext("You supervise %(name)s in job %(number)s") % names, ""),
                supervision.job.get_absolute_url(),
            )
        return supervision


def ask_for_countersignature(job: Job) -> None:
    """Inside its submission, since each needs its own."""
    if supervision := own_supervision(job):
        supervision.outcome = supervision.comment = ""
        supervision.save()


def awaits_countersignature(supervision: Supervision) -> bool:
    job = supervision.job
    is_standing = not supervision.is_void and supervision.trainee_id == job.operator_id
    return is_standing and job.state == Job.State.IN_REVIEW and not supervision.outcome


def to_countersign(user: Actor) -> QuerySet[Supervision]:
    own = standing_supervisions().filter(supervisor=user.pk, job__state=Job.State.IN_REVIEW, outcome="")
    return own.select_related("job__item", "job__customer").reverse()


def countersignature_obstacles(job: Job) -> Iterator[Obstacle]:
    if (supervision := own_supervision(job)) and awaits_countersignature(supervision):
        text = gettext("%(name)s supervised this job, and has not yet countersigned it.")
        yield Obstacle(text % {"name": supervision.supervisor.name}, supervision.get_absolute_url())


def _signer_obstacles(user: Actor, supervision: Supervision) -> Iterator[Obstacle]:
    if user.pk != supervision.supervisor_id:
        yield Obstacle(gettext("Only %(name)s, the supervisor, can countersign it.") % {"name": supervision.supervisor})
    yield from _unauthorised(supervision.supervisor, supervision.job)


def _countersign(user: Actor, supervision: Supervision, outcome: str, comment: str) -> None:
    if outcome == Outcome.UNSATISFACTORY and not comment:
        raise ValidationError({"comment": gettext("Say what the trainee must improve.")})
    supervision.outcome, supervision.comment = outcome, comment
    supervision.save()
    submission = Signature.of(supervision.job).filter(meaning=Signature.Meaning.SUBMITTED).latest("pk")
    sign(user, supervision, Signature.Meaning.CONFIRMED, comment, submission.content_checksum)


countersign = Step[Supervision](
    name="countersign",
    label=_("Countersign"),
    done=_("The job awaits a signatory."),
    explanation=_(
        "You state that you supervised the work, and answer for its results. If they are not right, have the job "
        "returned instead. Only a satisfactory performance counts towards the trainee's authorisation."
    ),
    roles=MEMBERS,
    offered=awaits_countersignature,
    obstacles=_signer_obstacles,
    inputs={
        "outcome": choice_input(_("Trainee's performance"), Outcome.choices),
        "comment": text_input(_("Comment"), required=False),
        "password": password_input(),
    },
    effect=_countersign,
    is_main=True,
)
