"""The second factor, a forgotten password, and what an administrator can reset."""

import datetime as dt

from axes.utils import reset as lift_lock_out
from django import forms
from django.conf import settings
from django.core import signing
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.http import Http404
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_otp.plugins.otp_totp.models import TOTPDevice

from laboratory.models import Laboratory, User
from laboratory.services.access_log import put_on_record
from laboratory.services.lock_out import is_locked_out as is_locked_out
from laboratory.services.people import give_password, issue_token, revoke_tokens
from records.access import Actor
from records.addresses import shared_url
from records.changes import change
from records.errors import Obstacle, Refused
from records.services.editing import store
from records.services.notices import can_email, email
from records.services.steps import Step
from records.services.work import Progress, WorkKind

RESET = WorkKind("laboratory.reset_password")
_LINK_HOLDS = dt.timedelta(hours=2)
_ONE_LINK_IN = dt.timedelta(minutes=10)


def second_factor_of(person: Actor) -> TOTPDevice | None:
    return TOTPDevice.objects.filter(user=person.pk, confirmed=True).first()


def must_have_second_factor(person: Actor, laboratory: Laboratory | None) -> bool:
    return bool(laboratory and laboratory.second_factor_required and not person.organisation_id)


def wrong_code() -> ValidationError:
    return ValidationError({"code": gettext("That code is wrong or used. Wait for the next one.")})


def issue_own_token(person: Actor, code: str = "") -> str:
    """A token asks for no second factor when it is used, so it does when it is made."""
    with change(person):  # so that guesses take turns, and each is counted
        device = second_factor_of(person)
        if device is None and must_have_second_factor(person, Laboratory.current()):
            raise Refused(Obstacle(gettext("Set up your second factor first."), reverse("second-factor")))
        if device is None or device.verify_token(code.replace(" ", "")):
            return issue_token(person)
    raise wrong_code()


def adopt_second_factor(person: User, device: TOTPDevice) -> None:
    with change(person):
        device.confirmed = True
        device.save()
        put_on_record(person, person, gettext("A second factor was set up."))


def clear_sign_in(user: Actor | None, person: User, second_factor: bool = False, tokens: bool = False) -> None:
    with change(user):
        if is_locked_out(person):
            put_on_record(user, person, gettext("The lock-out was lifted."))
        lift_lock_out(username=person.username.casefold())
        if second_factor and TOTPDevice.objects.filter(user=person).delete()[0]:
            put_on_record(user, person, gettext("The second factor was removed."))
        if tokens:
            revoke_tokens(user, person)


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
        text %= names
        if not shared_url():  # then they asked at the server itself, where the link works
            where = gettext("Open this on the computer that runs Kelvin LIMS:")
            text += f"\n\n{where} {settings.LIMS_URL}{path}"
        email(person, gettext("Your account with %(laboratory)s") % names, text, path)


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
