"""Replacing and withdrawing certificates (ISO/IEC 17025, 7.8.8). The original's files never change."""

from collections.abc import Iterator

import msgspec
from django import forms
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from calibration.content import Approval, Difference, WithdrawalContent
from calibration.documents import withdrawal_pdf
from calibration.models import Certificate, Job, Withdrawal
from calibration.models.request import REVIEWERS
from calibration.presentation.stated import differences, stated
from calibration.services.bench import Bench
from calibration.services.calculation import calculate_if_ready
from calibration.services.certificates import content_of
from calibration.services.issuing import letterhead, tell_customer
from calibration.services.working_standards import adopted
from instruments.services.status import withdraw_as_suspect
from laboratory.models import User, today
from laboratory.services.seal import seal_obstacles
from records.access import Actor
from records.errors import Obstacle
from records.models import Record, Signature
from records.services.editing import R, is_assignable
from records.services.numbers import next_number
from records.services.printing import Printer
from records.services.signatures import sign
from records.services.steps import Step, password_input, text_input

PRINTER = Printer[Withdrawal](
    "calibration.print_withdrawal", lambda one: withdrawal_pdf(one.content), Withdrawal.writers
)


def under_way(certificate: Certificate) -> Job | None:
    return certificate.amendments.filter(state__in=[Job.State.OPEN, Job.State.IN_REVIEW]).first()


def _copy(record: R, **values: object) -> R:
    own = {field.attname: getattr(record, field.attname) for field in record._meta.fields if is_assignable(field)}
    copied = type(record)(**own | values)
    copied.save()
    return copied


def copy_job(user: Actor, certificate: Certificate, reason: str, with_readings: bool = True, **changes: object) -> None:
    """Inside the caller's change. The copy then goes through review like any other job."""
    old = certificate.job
    links = {"customer_id": old.customer_id, "request_item_id": old.request_item_id, "run_id": None, **changes}
    job = _copy(old, number=next_number("job", "J", today()), amends=certificate, amendment_reason=reason, **links)
    parts: list[Record] = [*old.points.all(), *(old.series.all() if with_readings else ())]
    for part in parts:
        _copy(part, job=job)
    calculate_if_ready(user, job)


def _start_replacement(user: Actor, certificate: Certificate, reason: str, measure_again: bool) -> None:
    blank = dict.fromkeys(["ambient_celsius", "humidity_percent", "departures"], "")
    anew: dict[str, object] = (
        {"performed_on": today(), "finished_on": None, "biases": [], **blank} if measure_again else {}
    )
    copy_job(user, certificate, reason, not measure_again, **anew)


def _amend_obstacles(user: Actor, certificate: Certificate) -> Iterator[Obstacle]:
    if certificate.item.owner_id != certificate.customer_id:
        yield Obstacle(gettext("The item now belongs to another customer."), certificate.item.get_absolute_url())


amend = Step[Certificate](
    name="amend",
    label=_("Start a replacement"),
    done=_("A copy of the job is at the bench. Correct it there, and submit it."),
    explanation=_(
        "The replacement gets its own number, and prints the reason and what changed. "
        "Until it is issued, this certificate stands."
    ),
    roles=REVIEWERS,
    offered=lambda certificate: certificate.state != Certificate.State.REPLACED and not under_way(certificate),
    obstacles=_amend_obstacles,
    inputs={
        "reason": text_input(_("Reason, as the customer will read it")),
        "measure_again": forms.BooleanField(label=_("The item is calibrated again: copy no readings"), required=False),
    },
    effect=_start_replacement,
)


def changes_so_far(bench: Bench) -> tuple[Difference, ...]:
    """In the active language. Only for a replacement that has a result."""
    assert bench.job.amends
    return differences(stated(bench.job.amends.content), stated(content_of(bench)))


def replacement_obstacles(bench: Bench) -> Iterator[Obstacle]:
    job = bench.job
    if job.amends and bench.calculation and bench.calculation.result and not changes_so_far(bench):
        text = gettext(
            "Nothing differs from certificate %(number)s yet. Correct the job, or the record that was wrong."
        )
        yield Obstacle(text % {"number": job.amends}, job.url("edit"))


def _end(user: Actor, certificate: Certificate) -> None:
    """A working standard must not go on with its figures."""
    certificate.ended_on = certificate.ended_on or today()
    certificate.save()
    if calibration := adopted(certificate):
        in_force = calibration == calibration.instrument.calibrations.filter(is_void=False).first()
        calibration.is_void = True
        calibration.save()
        if in_force:
            withdraw_as_suspect(
                user,
                calibration.instrument,
                lambda: gettext("Its certificate %(number)s is no longer valid.") % {"number": certificate},
            )


def mark_replaced(user: Actor, original: Certificate, replacement: Certificate) -> None:
    """For the replacement's approval, inside its change."""
    original.replace()
    original.replaced_by = replacement
    _end(user, original)


def _withdraw(user: Actor, certificate: Certificate, reason: str) -> None:
    person, day, old = User.objects.get(pk=user.pk), today(), certificate.content
    approval = Approval(next_number("withdrawal", "W", day), day, person.name, person.job_title, by_second_person=False)
    content = WithdrawalContent(
        **letterhead(certificate.customer, old.language),
        item=old.item,
        certificate_number=certificate.number,
        certificate_issued_on=certificate.issued_on,
        reason=reason,
        approval=approval,
    )
    notice = Withdrawal.objects.create(
        number=approval.number, certificate=certificate, content_data=msgspec.to_builtins(content)
    )
    sign(user, notice, Signature.Meaning.APPROVED, reason)
    _end(user, certificate)
    PRINTER.start(user, notice)
    tell_customer(
        certificate.customer,
        lambda: (gettext("Certificate %(number)s is withdrawn") % {"number": certificate}, reason),
        certificate,
    )


withdraw = Step[Certificate](
    name="withdraw",
    label=pgettext_lazy("certificate", "Withdraw"),
    done=_("The certificate is withdrawn."),
    explanation=_("The customer gets a numbered notice, and the public page says so. It cannot be undone."),
    roles=Certificate.writers,
    transition="withdraw",
    obstacles=lambda user, certificate: seal_obstacles(),
    inputs={"reason": text_input(_("Reason, as the customer will read it")), "password": password_input()},
    effect=_withdraw,
)
