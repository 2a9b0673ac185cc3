"""From the bench to the signature (ISO/IEC 17025, 7.8.1)."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models import Job
from calibration.services.amendments import mark_replaced, replacement_obstacles
from calibration.services.bench import Bench, holds_on_issue
from calibration.services.calculation import calculate
from calibration.services.certificates import (
    content_checksum,
    is_as_submitted,
    issue_certificate,
    next_certificate_number,
)
from calibration.services.consultations import consult, contract_obstacles
from calibration.services.issuing import SIGNATORIES, second_person_obstacles, sign_approval
from calibration.services.personnel import personnel_obstacles
from calibration.services.queries import QUERIES, queries_on
from calibration.services.readings import slots
from calibration.services.requests.handling import start_again, take_terms
from calibration.services.second_person import deadlock, is_operator_in_name_only
from calibration.services.second_person import took_part as took_part
from calibration.services.supervision import (
    answerable_for,
    ask_for_countersignature,
    countersignature_obstacles,
    days_of,
)
from laboratory.models import Act, today
from laboratory.services.authorisations import lacking
from laboratory.services.seal import seal_obstacles
from metrology.comparison.inputs import Step as SeriesStep
from metrology.messages import Message
from records.access import Actor, Role
from records.errors import Obstacle
from records.fields import columns_of
from records.localisation import sentence
from records.models import Signature
from records.queries import Query
from records.services.signatures import sign
from records.services.steps import Step, password_input, text_input


def _problem_url(bench: Bench, problems: Sequence[Message]) -> str:
    about = problems[0].words.get("about", "points")
    heated = (slot.url for slot in slots(bench) if slot.step is SeriesStep.SELF_HEATING and slot.series)
    return f"{next(heated)}#id_current_mA" if about == "heating" else bench.job.field_url(about)


def _result_obstacles(bench: Bench, queries: Sequence[Query]) -> Iterator[Obstacle]:
    yield from bench.obstacles
    if bench.calculation:
        # A reading that cannot be true stops the calculation too, and its query names it better.
        if (problems := bench.calculation.problems) and all(query.is_answerable for query in queries):
            yield from (Obstacle(sentence(problem), _problem_url(bench, problems)) for problem in problems)
    elif bench.obstacles:
        return
    elif bench.job.state == Job.State.OPEN:
        yield Obstacle(gettext("There is no result for the present readings and equipment. Calculate the job."))
    else:
        text = gettext("Something that the result depends on has changed since submission. Return the job.")
        yield Obstacle(text, bench.job.url("return"))


def _record_obstacles(job: Job) -> Iterator[Obstacle]:
    needed = ["ambient_celsius", "humidity_percent", *job.kind.job_needs(job.item.particulars)]
    if missing := [name for name in needed if not job.particulars[name]]:
        names = ", ".join(str(columns_of(Job)[name].verbose_name) for name in missing)
        yield Obstacle(gettext("Record the conditions: %(names)s.") % {"names": names}, job.field_url(missing[0]))
    if job.procedure.inspection_required and not job.inspection:
        yield Obstacle(gettext("Record the item's visual inspection."), job.field_url("inspection"))
    if job.procedure.is_on_trial:
        text = gettext("%(procedure)s has not been approved.") % {"procedure": job.procedure}
        yield Obstacle(text, job.procedure.get_absolute_url())
    if job.last_day > today():
        at = "performed_on" if job.performed_on > today() else "finished_on"
        yield Obstacle(gettext("The date of calibration is in the future."), job.field_url(at))


def _operator_obstacles(job: Job) -> Iterator[Obstacle]:
    """On the days of the work, whatever has happened since."""
    for day in days_of(job):
        yield from lacking(answerable_for(job), Act.CALIBRATE, day, job.procedure.code)


def _submission_obstacles(user: Actor, job: Job) -> Iterator[Obstacle]:
    bench = Bench(job)
    queries = queries_on(bench)
    yield from _result_obstacles(bench, queries)
    yield from _record_obstacles(job)
    yield from replacement_obstacles(bench)
    yield from _operator_obstacles(job)
    yield from personnel_obstacles(job)
    yield from QUERIES.obstacles(job, queries)


def _approval_obstacles(user: Actor, job: Job) -> Iterator[Obstacle]:
    bench, submission = Bench(job), Signature.of(job).filter(meaning=Signature.Meaning.SUBMITTED).latest("pk")
    queries, back = queries_on(bench), job.url("return")
    if obstacles := list(_result_obstacles(bench, queries)):
        yield from obstacles
    elif unanswered := [query for query in queries if query.is_open]:
        yield from (Obstacle(sentence(query.message), query.url) for query in unanswered)
        yield Obstacle(gettext("The operator has not answered these. Return the job."), back)
    elif not is_as_submitted(bench, submission.content_checksum):
        text = gettext(
            "Something that the certificate prints, of the item, the customer, the equipment or the laboratory, "
            "has changed since submission. Return the job."
        )
        yield Obstacle(text, back)
    yield from contract_obstacles(bench)
    for source in holds_on_issue:
        yield from source(bench)
    yield from seal_obstacles()
    yield from _operator_obstacles(job)
    yield from countersignature_obstacles(job)
    yield from personnel_obstacles(job, user)
    for act in [Act.APPROVE, *[Act.CONFORMITY] * bool(job.specification)]:
        yield from lacking(user, act, today(), job.procedure.code)
    barred = list(second_person_obstacles(took_part(user, job)))
    yield from [way_out] if barred and is_operator_in_name_only(user, job) and (way_out := deadlock(job)) else barred


def _submit(user: Actor, job: Job) -> None:
    sign(user, job, Signature.Meaning.SUBMITTED, checksum=content_checksum(Bench(job)))
    ask_for_countersignature(job)


def _send_back(user: Actor, job: Job, comment: str) -> None:
    sign(user, job, Signature.Meaning.RETURNED, comment)


def _approve(user: Actor, job: Job) -> None:
    approval = sign_approval(user, job, next_certificate_number(), took_part(user, job))
    certificate = issue_certificate(user, job, approval)
    if job.amends:
        mark_replaced(user, job.amends, certificate)


submit = Step[Job](
    name="submit",
    label=_("Submit for approval"),
    done=_("The job awaits a signatory."),
    roles=Job.writers,
    transition="submit",
    obstacles=_submission_obstacles,
    effect=_submit,
    is_main=True,
)
approve = Step[Job](
    name="approve",
    label=_("Approve and issue"),
    done=_("The certificate is issued."),
    explanation=_("Your password is your signature. The certificate gets its number and can never change."),
    roles=SIGNATORIES,
    transition="issue",
    obstacles=_approval_obstacles,
    inputs={"password": password_input()},
    effect=_approve,
    is_main=True,
)
send_back = Step[Job](
    name="return",
    label=_("Return to the bench"),
    done=_("The job is back at the bench."),
    roles=SIGNATORIES | Job.writers,
    transition="send_back",
    inputs={"comment": text_input(_("What needs to change"))},
    effect=_send_back,
)
cancel = Step[Job](
    name="cancel",
    label=_("Cancel the job"),
    done=_("The job is cancelled."),
    explanation=_("Its number and records stay. It cannot be opened again."),
    roles=Job.writers | {Role.QUALITY},
    transition="cancel",
    inputs={"reason": text_input(_("Reason"))},
)

STEPS = (cancel, start_again, take_terms, consult, send_back, calculate, submit, approve)
