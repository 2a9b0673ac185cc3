"""From the bench to the signature (ISO/IEC 17025, 7.8.1)."""

from collections.abc import Iterator

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models import Job
from calibration.services.amendments import mark_replaced, replacement_obstacles
from calibration.services.bench import Bench, holds_on_issue
from calibration.services.calculation import calculate
from calibration.services.certificates import content_checksum, issue_certificate, next_certificate_number
from calibration.services.issuing import SIGNATORIES, second_person_obstacles, sign_approval
from calibration.services.requests.handling import start_again, take_terms
from calibration.services.reservations import consult, contract_obstacles
from laboratory.models import Act, today
from laboratory.services.authorisations import lacking
from laboratory.services.seal import seal_obstacles
from records.access import Actor, Role
from records.errors import Obstacle
from records.localisation import sentence
from records.models import Signature
from records.services.signatures import sign
from records.services.steps import Step, password_input, text_input


def _result_obstacles(bench: Bench) -> Iterator[Obstacle]:
    yield from bench.obstacles
    if bench.calculation:
        yield from (Obstacle(sentence(problem), bench.job.url("edit")) for problem in bench.calculation.problems)
    elif bench.obstacles:
        return
    elif bench.job.state == Job.State.OPEN:
        yield Obstacle(gettext("There is no result for the present readings and equipment. Calculate the job."))
    else:
        yield Obstacle(gettext("Something that the result depends on has changed since submission. Return the job."))


def _record_obstacles(job: Job) -> Iterator[Obstacle]:
    needed = ["ambient_celsius", "humidity_percent", "immersion_mm", *([] if job.is_direct_reading else ["current_mA"])]
    if missing := [str(Job._meta.get_field(name).verbose_name) for name in needed if not getattr(job, name)]:  # type: ignore[union-attr]
        yield Obstacle(
            gettext("Record the conditions: %(names)s.") % {"names": ", ".join(missing)},
            job.url("edit") + "#id_ambient_celsius",
        )
    elif not job.departures and not job.procedure.allows(
        job.ambient_celsius, job.ambient_variation, job.humidity_percent, job.humidity_variation
    ):
        text = gettext("The room was outside the procedure's limits. Repeat the work, or record this as a departure.")
        yield Obstacle(text, job.url("edit"))
    if job.procedure.inspection_required and not job.inspection:
        yield Obstacle(gettext("Record the item's visual inspection."), job.url("edit"))
    if job.last_day > today():
        yield Obstacle(gettext("The date of calibration is in the future."), job.url("edit"))


def _operator_obstacles(job: Job) -> Iterator[Obstacle]:
    """On the days of the work, whatever has happened since."""
    for day in sorted({job.performed_on, job.last_day}):
        yield from lacking(job.operator, Act.CALIBRATE, day, job.procedure.code)


def _submission_obstacles(user: Actor, job: Job) -> Iterator[Obstacle]:
    bench = Bench(job)
    yield from _result_obstacles(bench)
    yield from _record_obstacles(job)
    yield from replacement_obstacles(bench)
    yield from _operator_obstacles(job)
    result = bench.calculation and bench.calculation.result
    if result and not job.departures and (missed := result.all_departures):
        yield from (Obstacle(sentence(departure)) for departure in missed)
        yield Obstacle(gettext("Repeat those readings, or record this as a departure."), job.url("edit"))


def took_part(user: Actor, job: Job) -> bool:
    """As its operator, or by anything done while it was at the bench: set-up, readings or submission.

    Each of those saves the job. Returning it does too, but from review, and is no part in the work.
    """
    before = "" if job.amends_id else Job.State.OPEN.value  # nor is asking for a replacement
    for state, author in job.history.order_by("history_id").values_list("state", "history_user"):
        if author == user.pk and before == Job.State.OPEN:
            return True
        before = state
    return bool(job.operator_id == user.pk or (job.amends and took_part(user, job.amends.job)))


def _approval_obstacles(user: Actor, job: Job) -> Iterator[Obstacle]:
    bench, submission = Bench(job), Signature.of(job).filter(meaning=Signature.Meaning.SUBMITTED).latest("pk")
    if obstacles := list(_result_obstacles(bench)):
        yield from obstacles
    elif submission.content_checksum != content_checksum(bench):
        yield Obstacle(
            gettext(
                "Something that the certificate prints, of the item, the customer, the equipment or the laboratory, "
                "has changed since submission. Return the job."
            )
        )
    yield from contract_obstacles(bench)
    for source in holds_on_issue:
        yield from source(bench)
    yield from seal_obstacles()
    yield from _operator_obstacles(job)
    for act in [Act.APPROVE, *[Act.CONFORMITY] * bool(job.specification)]:
        yield from lacking(user, act, today(), job.procedure.code)
    yield from second_person_obstacles(took_part(user, job))


def _submit(user: Actor, job: Job) -> None:
    sign(user, job, Signature.Meaning.SUBMITTED, checksum=content_checksum(Bench(job)))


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
