"""Inviting people from outside to the portal. A link is derived from the account, and never stored."""

from django.contrib.auth.tokens import default_token_generator
from django.core.exceptions import ValidationError
from django.http import Http404
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from laboratory.models import Laboratory, Organisation, User
from laboratory.services.people import give_password
from records.access import Actor, Role
from records.addresses import shared_url
from records.changes import change
from records.services.editing import acting_on, store
from records.services.notices import can_email, email
from records.services.work import Progress, WorkKind

INVITE = WorkKind("laboratory.invite")


def is_invited_by_email(person: User) -> bool:
    """Only with a link that they could open. Otherwise the staff pass it on."""
    return can_email(person) and bool(shared_url())


def invite(user: Actor, record: Organisation, name: str, email: str, role: Role = Role.CUSTOMER) -> User:
    """Inviting someone again ends their earlier link."""
    with acting_on(user, record, Organisation.writers, reason=_("Invited to the portal.")) as organisation:
        person: User = User.objects.filter(username__iexact=email).first() or User(username=email)
        is_known = User.visible_to(user).filter(pk=person.pk, organisation=organisation).exists()
        if person.pk and not (person.is_invited and is_known):
            raise ValidationError({"email": _("Someone already has an account with this address.")})
        person.name, person.email, person.organisation = name, email, organisation
        person.language = person.language or organisation.language
        person.roles = [*person.roles, role]
        person.set_unusable_password()
        store(person)
        if is_invited_by_email(person):
            INVITE.enqueue(user, person)
        return person


def invitation_path(person: User) -> str:
    return reverse("invitation", args=[person.pk, default_token_generator.make_token(person)])


def send_invitation(person: User, user: Actor | None, progress: Progress) -> None:
    if person.is_invited:
        with translation.override(person.preferred_language):
            names = {"laboratory": Laboratory.current().name, "username": person.username}
            text = _(
                "%(laboratory)s invites you to its portal, where you can request calibrations, follow them and "
                "download your certificates. Your user name is %(username)s. Choose your password within 14 days:"
            )
            if Role.CUSTOMER not in person.roles:
                text = _(
                    "%(laboratory)s invites you to an intercomparison. In its portal you can read the protocol and "
                    "enrol. Your user name is %(username)s. Choose your password within 14 days:"
                )
            email(person, _("Your account with %(laboratory)s") % names, text % names, invitation_path(person))


def invited_person(pk: int, token: str) -> User:
    person: User | None = User.objects.filter(pk=pk).first()
    if not (person and person.is_invited and default_token_generator.check_token(person, token)):
        raise Http404
    return person


def accept_invitation(pk: int, token: str, password: str) -> User:
    with change(invited_person(pk, token), _("A new password was set.")):
        person = invited_person(pk, token)  # again, now that nobody else can use the link
        give_password(person, password)
        return store(person)
