"""The second factor, a forgotten password, and what an administrator can reset."""

import datetime as dt
from typing import Any

from axes.models import AccessAttempt
from axes.utils import reset as lift_lock_out
from django import forms
from django.conf import settings
from django.core import signing
from django.db.models import Q
from django.http import Http404
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_otp.plugins.otp_totp.models import TOTPDevice
from knox.models import AuthToken

from laboratory.models import Laboratory, User
from laboratory.services.people import give_password
from records.access import Actor
from records.changes import change
from records.services.editing import store
from records.services.notices import can_email, email
from records.services.steps import Step
from records.services.work import Progress, WorkKind

RESET = WorkKind("laboratory.reset_password")
_LINK_HOLDS = dt.timedelta(hours=2)
_ONE_LINK_IN = dt.timedelta(minutes=10)


def second_factor_of(person: Actor) -> Any:
    return TOTPDevice.objects.filter(user=person.pk, confirmed=True).first()


def is_locked_out(person: User) -> bool:
    since = timezone.now() - settings.AXES_COOLOFF_TIME
    attempts = AccessAttempt.objects.filter(username=person.username.casefold(), attempt_time__gte=since)
    return bool(sum(attempts.values_list("failures_since_start", flat=True)) >= settings.AXES_FAILURE_LIMIT)


def must_have_second_factor(person: Any, laboratory: Laboratory | None) -> bool:
    return bool(laboratory and laboratory.second_factor_required and not person.organisation_id)


def _put_on_record(user: Actor | None, person: User, what: str) -> None:
    with change(user, what):
        User.objects.get(pk=person.pk).save()


def adopt_second_factor(person: User, device: Any) -> None:
    with change(person):
        device.confirmed = True
        device.save()
        _put_on_record(person, person, gettext("A second factor was set up."))


def clear_sign_in(user: Actor | None, person: User, second_factor: bool = False, tokens: bool = False) -> None:
    with change(user):
        if is_locked_out(person):
            _put_on_record(user, person, gettext("The lock-out was lifted."))
        lift_lock_out(username=person.username.casefold())
        if second_factor and TOTPDevice.objects.filter(user=person).delete()[0]:
            _put_on_record(user, person, gettext("The second factor was removed."))
        if tokens and AuthToken.objects.filter(user=person).delete()[0]:
            _put_on_record(user, person, gettext("The API tokens were revoked."))


reset_sign_in = Step[User](
    name="reset-sign-in",
    label=_("Reset the sign-in"),
    done=_("They can sign in again."),
    explanation=_("This lifts a lock-out after wrong passwords."),
    roles=User.writers,
    inputs={
        "second_factor": forms.BooleanField(label=_("Also remove their second factor"), required=False),
        "tokens": forms.BooleanField(label=_("Also revoke their API tokens"), required=False),
    },
    effect=clear_sign_in,
)


def _signer(person: User) -> signing.TimestampSigner:
    """A new password or address ends the link."""
    return signing.TimestampSigner(salt=f"reset {person.password} {person.email}", sep=".")


def ask_for_reset(name: str) -> None:
    """It never says whether there is such an account."""
    for person in User.objects.filter(Q(username__iexact=name) | Q(email__iexact=name)):
        last = RESET.latest(person)
        if person.has_access and can_email(person) and not (last and last.created_at > timezone.now() - _ONE_LINK_IN):
            RESET.enqueue(None, person)


def send_reset(person: User, user: Actor | None, progress: Progress) -> None:
    with translation.override(person.preferred_language):
        names = {"laboratory": Laboratory.current().name, "username": person.username}
        text = gettext(
            "Choose a new password for %(username)s within two hours. If you did not ask for one, do nothing."
        )
        path = reverse("password-reset-link", args=[person.pk, _signer(person).sign("r")])
        email(person, gettext("Your account with %(laboratory)s") % names, text % names, path)


def resetting_person(pk: int, token: str) -> User:
    person: User | None = User.objects.filter(pk=pk).first()
    try:
        if person and person.has_access and _signer(person).unsign(token, _LINK_HOLDS):
            return person
    except signing.BadSignature:
        pass
    raise Http404


def reset_password(pk: int, token: str, password: str) -> User:
    """Whoever had the old one loses their sessions and tokens. The second factor stays."""
    with change(resetting_person(pk, token), gettext("A new password was set.")):
        person = resetting_person(pk, token)
        give_password(person, password)
        clear_sign_in(person, store(person), tokens=True)
        return person
