"""Replacing and withdrawing certificates (ISO/IEC 17025, 7.8.8). The original's files never change."""

from collections.abc import Iterator

import msgspec
from django import forms
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from calibration.content import Approval, Difference, WithdrawalContent
from calibration.documents import withdrawal_pdf
from calibration.models import Certificate, Job, Withdrawal
from calibration.models.request import REVIEWERS
from calibration.services.bench import Bench
from calibration.services.calculation import calculate_if_ready
from calibration.services.certificates import changes_from, content_of
from calibration.services.issuing import letterhead, tell_customer
from calibration.services.working_standards import adopted
from instruments.services.status import withdraw_as_suspect
from laboratory.models import Organisation, User, people_with, today
from laboratory.services.seal import seal_obstacles
from records.access import Actor, Role
from records.errors import Obstacle, Refused
from records.models import Record, Signature
from records.services.editing import R, is_assignable, store
from records.services.notices import notify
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
    parts: list[Record] = [*old.points.all(), *old.positions.all(), *(old.series.all() if with_readings else ())]
    for part in parts:
        _copy(part, job=job)
    calculate_if_ready(user, job)


def _for_another_customer(certificate: Certificate, customer: Organisation) -> dict[str, object]:
    """The item goes to its true owner, unless they already have a record of it. The request stays behind."""
    item = certificate.item
    if theirs := customer.items.filter(code__iexact=item.code).exclude(pk=item.pk).first():
        if (theirs.kind, theirs.serial_number) != (item.kind, item.serial_number):
            text = gettext("This customer has another item named %(code)s. Rename one of the two first.")
            raise ValidationError({"customer": text % {"code": item.code}})
        item = theirs
    elif item.owner != customer:
        item.owner = customer
        store(item)
    return {"item_id": item.pk, "customer_id": customer.pk, "request_item_id": None, "customer_reference": ""}


def _start_replacement(
    user: Actor, certificate: Certificate, reason: str, measure_again: bool, customer: Organisation | None = None
) -> None:
    blank = dict.fromkeys(["ambient_celsius", "humidity_percent", "departures", "other_deviations"], "")
    changes: dict[str, object] = (
        {"performed_on": today(), "finished_on": None, "biases": [], **blank} if measure_again else {}
    )
    if customer and customer != certificate.customer:
        changes |= _for_another_customer(certificate, customer)
    elif certificate.item.owner_id != certificate.customer_id:
        text = gettext(
            "The item now belongs to another customer. If the certificate was issued to the wrong one, "
            "name the right one."
        )
        raise Refused(Obstacle(text, f"{certificate.url('amend')}#id_customer"))
    copy_job(user, certificate, reason, not measure_again, **changes)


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
    inputs={
        "reason": text_input(_("Reason, as the customer will read it")),
        "measure_again": forms.BooleanField(label=_("The item is calibrated again: copy no readings"), required=False),
        "customer": forms.ModelChoiceField(
            Organisation.objects.all(),
            label=_("If it was issued to the wrong customer, the right one"),
            help_text=_(
                "The item becomes theirs. Once the replacement is issued, neither customer can see this certificate. "
                "Do not name the wrong one in the reason."
            ),
            required=False,
            empty_label="—",
        ),
    },
    effect=_start_replacement,
)


def changes_so_far(bench: Bench) -> tuple[Difference, ...]:
    """In the active language. Only for a replacement that has a result."""
    assert bench.job.amends
    return changes_from(bench.job.amends, content_of(bench), bench.job.customer_id)


def replacement_obstacles(bench: Bench) -> Iterator[Obstacle]:
    job = bench.job
    if job.amends and bench.calculation and bench.calculation.result and not changes_so_far(bench):
        text = gettext(
            "Nothing differs from certificate %(number)s yet. Correct the job, or the record that was wrong."
        )
        yield Obstacle(text % {"number": job.amends}, job.url("edit"))
    if job.amends and job.amends.customer and job.customer != job.amends.customer:
        wrong = job.amends.customer.name.casefold()
        for name in ("amendment_reason", "remarks", "place", "item_condition", "other_deviations"):
            if wrong in getattr(job, name).casefold():
                text = gettext("The certificate would name the other customer, %(name)s. Take the name out.")
                yield Obstacle(text % {"name": job.amends.customer.name}, job.field_url(name))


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


def _take_from_the_wrong_customer(original: Certificate) -> None:
    """With those that it replaced in its turn."""
    certificate: Certificate | None = original
    while certificate and certificate.customer == original.customer:
        certificate.is_misaddressed = True
        certificate.save()
        certificate = certificate.job.amends

    def compose() -> tuple[str, str]:
        return (
            gettext("Certificate %(number)s was issued to you by mistake") % {"number": original},
            gettext("It is not valid. Please destroy any copy that you hold."),
        )

    if original.customer:
        notify(people_with(frozenset({Role.CUSTOMER}), original.customer), compose, reverse("certificate-list"))


def mark_replaced(user: Actor, original: Certificate, replacement: Certificate) -> None:
    """For the replacement's approval, inside its change."""
    original.replace()
    original.replaced_by = replacement
    _end(user, original)
    if replacement.customer != original.customer:
        _take_from_the_wrong_customer(original)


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
