from collections.abc import Callable, Iterable

from django.core.exceptions import ValidationError
from django.dispatch import Signal
from django.utils.translation import gettext as _

from records.access import Actor
from records.changes import change
from records.errors import Obstacle
from records.models import Record, Signature

# By which the app that keeps the accounts says why a person's password cannot sign now.
signer_obstacles: list[Callable[[Actor], Iterable[Obstacle]]] = []
password_given = Signal()  # with `user`, `is_right` and `purpose`, inside a change. A receiver may refuse.


def confirm_password(user: Actor, password: str, purpose: str, field: str = "password") -> None:
    """Before the caller's change: checking is slow by design, and a wrong one must stay on record."""
    is_right = user.check_password(password)
    with change(user):
        password_given.send(Signature, user=user, is_right=is_right, purpose=purpose)
    if not is_right:
        raise ValidationError({field: _("That is not your password.")})


def sign(user: Actor, record: Record, meaning: Signature.Meaning, comment: str = "", checksum: str = "") -> Signature:
    """For a step's effect. The step has already checked the role and, where it asks for one, the password."""
    return Signature.objects.create(
        subject_type=record._meta.label_lower,
        subject_id=record.pk,
        subject_version=record.version,
        signer_id=user.pk,
        signer_name=user.name,
        meaning=meaning,
        comment=comment,
        content_checksum=checksum,
    )
