"""Who has had a part in a job, and who is left to approve it."""

from collections.abc import Iterator
from itertools import pairwise

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calibration.models import Job, JobPoint, Series
from calibration.services.issuing import SIGNATORIES
from calibration.services.supervision import supervisors
from laboratory.models import Act, Laboratory, User, today
from laboratory.services.authorisations import authorised
from records.access import Actor, holds
from records.errors import Obstacle
from records.models import QueryAnswer

ONLY_SIGNATORY = gettext_lazy(
    "You are the only one who can approve a job, and you cannot approve one that you operate. "
    "Name whoever will do the work as its operator."
)
# Whoever receives an item or hands it to a colleague sets these, and has measured nothing.
_CLERICAL = {
    "version",
    "operator_id",
    "customer_id",
    "customer_reference",
    "received_on",
    "inspection",
    "item_condition",
    "language",
    "amendment_reason",
}


def _workers(job: Job) -> Iterator[int]:
    """By anything done while it was at the bench: set-up, readings, answers or submission. Each saves the job.

    Planning it is no part in the work, and nor is asking for a replacement, or returning it from review.
    """
    names = [field.attname for field in Job._meta.concrete_fields if field.attname not in _CLERICAL]
    rows = list(job.history.order_by("history_id").values("history_user", *names))
    if rows[0]["ambient_celsius"] and not job.amends_id:
        yield rows[0]["history_user"]
    savers = set()
    for before, row in pairwise(rows):
        if before["state"] == Job.State.OPEN:
            savers.add(row["history_user"])
            if any(before[name] != row[name] for name in names):
                yield row["history_user"]
    parts = [Series.history.filter(job=job.pk), JobPoint.history.filter(job=job.pk).exclude(history_type="+")]
    for own in parts:
        yield from own.filter(history_user__in=savers).values_list("history_user", flat=True)
    yield from QueryAnswer.of(job).values_list("answerer", flat=True)


def _with_a_part(job: Job) -> set[int]:
    return {job.operator_id, *_workers(job), *supervisors(job), *(_with_a_part(job.amends.job) if job.amends else ())}


def took_part(user: Actor, job: Job) -> bool:
    return user.pk in _with_a_part(job)


def is_operator_in_name_only(user: Actor, job: Job) -> bool:
    return job.operator_id == user.pk and not job.amends_id and user.pk not in set(_workers(job))


def _signatories(procedure_code: str = "") -> list[User]:
    """Those who could be a second person. None, where the laboratory asks for none."""
    is_asked = Laboratory.current().second_person_required
    return authorised(SIGNATORIES, Act.APPROVE, today(), procedure_code) if is_asked else []


def is_only_signatory(user: Actor) -> bool:
    """Who would leave nobody to approve a job by becoming its operator."""
    return holds(user, SIGNATORIES) and [one.pk for one in _signatories()] == [user.pk]


def is_last_to_approve(user: Actor, job: Job) -> bool:
    able = {one.pk for one in _signatories(job.procedure.code)} if holds(user, SIGNATORIES) else set()
    return user.pk in able and able - _with_a_part(job) == {user.pk}


def deadlock(job: Job) -> Obstacle | None:
    """If every signatory has a part in it: the way out."""
    able = _signatories(job.procedure.code)
    if not able or {one.pk for one in able} - _with_a_part(job):
        return None
    if job.operator in able and is_operator_in_name_only(job.operator, job):
        text = _(
            "Nobody else can approve this job, and %(name)s cannot while named as its operator. "
            "If someone else does the work, name them as the operator."
        )
        url = job.field_url("operator") if job.state == Job.State.OPEN else job.url("return")
        return Obstacle(text % {"name": job.operator.name}, url)
    text = _(
        "Nobody is left to approve this job: every signatory has had a part in it. Authorise another, or have "
        "someone else repeat the work in a new job. A one-person laboratory can switch the rule off in its settings."
    )
    return Obstacle(text, Laboratory.current().field_url("second_person_required"), Laboratory.writers)
