"""People, their own accounts and their API tokens."""

from django.contrib.auth import SESSION_KEY
from django.contrib.auth.hashers import check_password
from django.contrib.auth.password_validation import validate_password
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.translation import gettext as _
from knox.models import AuthToken

from laboratory.models import Laboratory, User
from laboratory.services.access_log import put_on_record
from records.access import Actor, Role
from records.changes import change
from records.services.editing import Values, assign, editing, store
from records.services.notices import notify, send_again
from records.services.signatures import confirm_password

DEMO_PASSWORD = "kelvin-demo"
_SHOWN = 8  # characters of a token, by which its owner's page names it


def give_password(person: User, password: str, field: str = "password", *, is_own: bool = True) -> None:
    if is_own and person.has_provisional_password and check_password(password, person.password):
        raise ValidationError({field: _("An administrator knows this password. Choose another.")})
    if password == DEMO_PASSWORD and not Laboratory.objects.filter(is_demo=True).exists():
        raise ValidationError({field: _("Everyone knows the demo's password. Choose another.")})
    try:
        validate_password(password, person)
    except ValidationError as error:
        raise ValidationError({field: error.messages}) from None
    person.set_password(password)
    person.has_provisional_password = not is_own


def _tell_of_password(person: User) -> None:
    def compose() -> tuple[str, str]:
        return _("An administrator set a new password for you"), _("Choose your own on your account page.")

    notify([person], compose, reverse("account"))


def _end_sessions(person: User) -> None:
    for session in Session.objects.all():
        if session.get_decoded().get(SESSION_KEY) == str(person.pk):
            session.delete()


def save_person(user: Actor, record: User, values: Values, *, version: int | None = None, reason: str = "") -> User:
    """A blank password leaves the present one. Tokens end with the password, and with the person's access."""
    password, is_new = values.get("password", ""), record._state.adding
    if password and not is_new:
        reason = f"{reason} {_('A new password was set.')}".strip()
    with editing(user, record, version, reason) as person:
        had_access, is_own, address = person.has_access, person.pk == user.pk, person.email
        assign(person, {name: value for name, value in values.items() if name != "password"})
        if password:
            give_password(person, password, is_own=is_own)
        store(person)
        if not any(
            Role.ADMINISTRATOR in roles for roles in User.objects.filter(is_active=True).values_list("roles", flat=True)
        ):
            raise ValidationError({"roles": _("The laboratory must keep one administrator who may sign in.")})
        if password and not (is_new or is_own):
            _tell_of_password(person)
        if person.email != address:
            send_again(person)
        if had_access != person.has_access:
            _end_sessions(person)
        if password or not (had_access and person.has_access):
            revoke_tokens(user, person)
            person.refresh_from_db(fields=["version"])
        return person


def close_account(user: Actor, record: User) -> None:
    """For another service, inside its change."""
    person: User = User.objects.get(pk=record.pk)
    person.is_active = False
    person.set_unusable_password()
    person.save()
    _end_sessions(person)
    revoke_tokens(user, person)


def save_own_account(user: Actor, language: str, old_password: str = "", new_password: str = "") -> User:
    if new_password:
        confirm_password(user, old_password, _("Change password"), "old_password")
    with change(user, _("A new password was set.") if new_password else ""):
        person: User = User.objects.get(pk=user.pk)
        person.language = language
        if new_password:
            give_password(person, new_password, "new_password")
        store(person)
        if new_password:
            revoke_tokens(user, person)
        return person


def note_password_from_console(person: User) -> None:
    """Whoever has the server's console counts as an administrator."""
    with change(None, _("A new password was set at the server's console.")):
        person.refresh_from_db()
        person.has_provisional_password = True
        person.save()
        revoke_tokens(None, person)
        _tell_of_password(person)


def issue_token(person: Actor, *, at_console: bool = False) -> str:
    """Only its hash is kept, so this is the one time that it can be read."""
    with change(person):
        token = str(AuthToken.objects.create(person)[1])
        text = _("The API token %(start)s… was made.")
        if at_console:
            text = _("The API token %(start)s… was made at the server's console.")
        put_on_record(None if at_console else person, person, text % {"start": token[:_SHOWN]})
        return token


def _revoke(user: Actor | None, person: Actor, **which: str) -> None:
    with change(user):
        for token in AuthToken.objects.filter(user=person.pk, **which):
            text = _("The API token %(start)s… was revoked.") % {"start": token.token_key[:_SHOWN]}
            token.delete()
            put_on_record(user, person, text)


def revoke_token(person: Actor, key: str) -> None:
    _revoke(person, person, token_key=key.replace("\0", ""))


def revoke_tokens(user: Actor | None, person: Actor) -> None:
    _revoke(user, person)
