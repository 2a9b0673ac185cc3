"""Planning and scoring replicates. One that fails opens nonconforming work (ISO/IEC 17025, 7.7.3)."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

import msgspec
from dateutil.relativedelta import relativedelta
from django.core.exceptions import ValidationError
from django.utils.translation import gettext, gettext_lazy

from assurance.models import Replicate
from assurance.services.job_results import calibrated
from calibration.models import Job
from complaints.services.nonconformities import open_by_itself
from laboratory.models import today
from metrology.comparison.inputs import Comparison
from metrology.comparison.replicates import Difference, differences
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.rounding import round_like, round_uncertainty
from records.access import Actor, Role, holds
from records.changes import change
from records.errors import Obstacle
from records.localisation import sentence
from records.services.editing import Values, editing, save_record, store
from records.services.numbers import next_number
from records.services.steps import Step, text_input

SCORERS = Replicate.writers | {Role.TECHNICIAN}


def _number() -> str:
    return next_number("replicate", "REP", today())


def save_replicate(
    user: Actor, record: Replicate, values: Values, *, version: int | None = None, reason: str = ""
) -> Replicate:
    with editing(user, record, version, reason) as replicate:
        if (operator := values.get("operator")) and operator != replicate.operator and not holds(operator, Job.writers):
            raise ValidationError({"operator": gettext("The operator must be a technician.")})
        replicate.number = replicate.number or _number()
        return save_record(user, replicate, values, reason=reason)


def _scattered_readings(inputs: Comparison) -> set[object]:
    """Two honest series of a steady display can be alike. Two that scatter alike in every column are one."""
    columns = ((one.item, *one.references) for one in inputs.series)
    return {own for own in columns if any(len(set(column)) > 3 for column in own)}


def compare(replicate: Replicate) -> tuple[Difference, ...]:
    """By the jobs' present results. Raises why they cannot be compared."""
    if not (replicate.first and replicate.second):
        raise InputError(_("It needs two jobs of %(code)s.", code=replicate.item.code))
    try:
        replicate.clean()  # a job may have changed since it was chosen
    except ValidationError as error:
        raise InputError(*(Message("%(text)s", {"text": text}) for text in error.messages)) from None
    first, second = calibrated(replicate.first), calibrated(replicate.second)
    between = replicate.item.jobs.filter(performed_on__gt=first.day, performed_on__lt=second.day)
    if adjusted := between.exclude(adjustment="").exclude(state=Job.State.CANCELLED).first():
        raise InputError(_("The item was adjusted in between, in %(job)s.", job=adjusted))
    if first.inputs.item.curve != second.inputs.item.curve:
        raise InputError(_("The jobs count the item's error from different curves."))
    if _scattered_readings(first.inputs) & _scattered_readings(second.inputs):
        raise InputError(_("The two jobs have the same readings."))
    if not (found := differences(first, second, float(replicate.item_limit or 0))):
        raise InputError(_("The jobs have no point in common."))
    return found


def said(one: Difference) -> Message:
    expanded = round_uncertainty(one.U)
    text = _(
        "At %(nominal)s °C the difference is %(difference)s °C and its U %(U)s °C, so En = %(En)s.",
        nominal=one.nominal,
        difference=round_like(one.value, expanded) if expanded else one.value,
        U=expanded,
        En="—" if one.En is None else one.En,
    )
    text = one.measurand.about(text)
    return _("Channel %(channel)s: %(text)s", channel=one.channel, text=text) if one.channel else text


def _open_nonconforming_work(replicate: Replicate) -> None:
    def compose() -> tuple[str, str]:
        values = {
            "number": replicate,
            "code": replicate.item.code,
            "first": replicate.first,
            "second": replicate.second,
        }
        lines = [
            gettext("%(first)s and %(second)s, both of %(code)s, do not agree.") % values,
            *(sentence(said(one)) for one in replicate.differences if not one.is_satisfactory),
        ]
        return gettext("Unsatisfactory result in %(round)s") % {"round": replicate}, "\n".join(lines)[:6000]

    open_by_itself(replicate, compose)


def _plan_next(replicate: Replicate, months: int) -> None:
    """A retained item is held against its first result, so that a slow drift adds up and shows."""
    assert replicate.second
    kept = {name: getattr(replicate, name) for name in ("kind", "item", "operator", "every_months", "item_limit")}
    first = replicate.first if replicate.kind == Replicate.Kind.RETAINED else None
    due_on = replicate.second.performed_on + relativedelta(months=months)
    store(Replicate(number=_number(), due_on=due_on, first=first, **kept))


def _score(user: Actor | None, replicate: Replicate, reason: str = "") -> None:
    found, was = compare(replicate), replicate.state
    replicate.differences_data, replicate.scored_on = msgspec.to_builtins(list(found)), today()
    replicate.differences = list(found)
    if all(one.is_satisfactory for one in found):
        if was != Replicate.State.SATISFACTORY:
            replicate.agree()
    elif was != Replicate.State.UNSATISFACTORY:
        replicate.disagree()
        _open_nonconforming_work(replicate)
    replicate.save()
    if was == Replicate.State.PLANNED and replicate.every_months:
        _plan_next(replicate, replicate.every_months)


def _obstacles(user: Actor, replicate: Replicate) -> Iterator[Obstacle]:
    try:
        compare(replicate)
    except InputError as error:
        yield from (Obstacle(sentence(text)) for text in error.messages)


def is_outdated(replicate: Replicate) -> bool:
    """Whether a job now has another result than the one that was scored."""
    with suppress(InputError):
        return replicate.state in Replicate.SCORED and list(compare(replicate)) != replicate.differences
    return False


def _nominals(job: Job) -> set[Decimal]:
    return {point.celsius for point in job.points.all()}


def _take(replicate: Replicate, job: Job) -> bool:
    """Gives the job the first free place, if it fits there."""
    if replicate.second_id or job.performed_on < replicate.created_at.date() - relativedelta(days=1):
        return False
    if replicate.first and not _nominals(replicate.first) & _nominals(job):
        return False
    setattr(replicate, "second" if replicate.first_id else "first", job)
    try:
        store(replicate)
    except ValidationError:
        return False
    return True


def job_saved(instance: Job, raw: bool, **kwargs: object) -> None:
    """A submitted job joins the replicate that waits for it and is scored, before its certificate can go out."""
    if raw or instance.state != Job.State.IN_REVIEW:
        return
    for replicate in Replicate.objects.filter(item=instance.item_id).order_by("due_on", "pk"):
        is_own = instance.pk in (replicate.first_id, replicate.second_id)
        with change(None), suppress(InputError):
            if replicate.state == Replicate.State.PLANNED:
                if is_own or (
                    not Replicate.of_jobs(instance).filter(kind=replicate.kind) and _take(replicate, instance)
                ):
                    _score(None, replicate)
            elif is_own and replicate.state == Replicate.State.SATISFACTORY and is_outdated(replicate):
                _score(None, replicate)  # only a person, with a reason, lifts a failure


score = Step[Replicate](
    name="score",
    label=gettext_lazy("Score the replicate"),
    done=gettext_lazy("The replicate is scored."),
    roles=SCORERS,
    offered=lambda replicate: replicate.state == Replicate.State.PLANNED,
    obstacles=_obstacles,
    effect=_score,
    is_main=True,
)
score_again = Step[Replicate](
    name="score-again",
    label=gettext_lazy("Score with the new results"),
    done=gettext_lazy("The replicate is scored."),
    explanation=gettext_lazy("The earlier score stays in the history, and any nonconforming work stays open."),
    roles=Replicate.writers,
    offered=is_outdated,
    inputs={"reason": text_input(gettext_lazy("Reason"))},
    effect=_score,
)
cancel = Step[Replicate](
    name="cancel",
    label=gettext_lazy("Cancel the replicate"),
    done=gettext_lazy("The replicate is cancelled."),
    roles=Replicate.writers,
    transition="cancel",
    inputs={"reason": text_input(gettext_lazy("Reason"))},
)

STEPS = (cancel, score_again, score)
