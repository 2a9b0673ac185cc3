"""People, their own accounts and their API tokens."""

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from knox.models import AuthToken

from laboratory.models import Laboratory, User
from records.access import Actor, Role
from records.changes import change
from records.services.editing import Values, assign, editing, store

DEMO_PASSWORD = "kelvin-demo"


def give_password(person: User, password: str, field: str = "password") -> None:
    if password == DEMO_PASSWORD and not Laboratory.objects.filter(is_demo=True).exists():
        raise ValidationError({field: _("Everyone knows the demo's password. Choose another.")})
    try:
        validate_password(password, person)
    except ValidationError as error:
        raise ValidationError({field: error.messages}) from None
    person.set_password(password)


def save_person(user: Actor, record: User, values: Values, *, version: int | None = None, reason: str = "") -> User:
    """A blank password leaves the present one."""
    password = values.get("password", "")
    if password and not record._state.adding:
        reason = f"{reason} {_('A new password was set.')}".strip()
    with editing(user, record, version, reason) as person:
        assign(person, {name: value for name, value in values.items() if name != "password"})
        if password:
            give_password(person, password)
        store(person)
        if not any(
            Role.ADMINISTRATOR in roles for roles in User.objects.filter(is_active=True).values_list("roles", flat=True)
        ):
            raise ValidationError({"roles": _("The laboratory must keep one administrator who may sign in.")})
        return person


def save_own_account(user: Actor, language: str, old_password: str = "", new_password: str = "") -> User:
    if new_password and not user.check_password(old_password):
        raise ValidationError({"old_password": _("That is not your password.")})
    with change(user, _("A new password was set.") if new_password else ""):
        person: User = User.objects.get(pk=user.pk)
        person.language = language
        if new_password:
            give_password(person, new_password, "new_password")
        return store(person)


def issue_token(person: Actor) -> str:
    """Only its hash is kept, so this is the one time that it can be read."""
    return str(AuthToken.objects.create(person)[1])


def revoke_token(person: Actor, key: str) -> None:
    AuthToken.objects.filter(user=person, token_key=key).delete()
