"""Creating and amending a record: the checks that every such service shares."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Protocol, TypeVar

from django.core.exceptions import ValidationError
from django.http import Http404
from django.utils.translation import gettext as _
from django_fsm import FSMField

from records.access import Actor, Roles, require
from records.changes import change
from records.errors import Refused, Stale
from records.fields import DetailsField
from records.models import Record

R = TypeVar("R", bound=Record)
Values = Mapping[str, Any]


class SaveService(Protocol[R]):
    """Creates `record` if it is new, else amends it. `version` is the one that the person last saw."""

    def __call__(
        self, user: Actor, record: R, values: Values, *, version: int | None = None, reason: str = ""
    ) -> R: ...


def check_version(record: Record, seen: int | None) -> None:
    if seen is not None and seen != record.version:
        raise Stale(record.version)


@contextmanager
def acting_on(user: Actor, record: R, roles: Roles, version: int | None = None, reason: str = "") -> Iterator[R]:
    """Opens the change and yields the record as it stands now, which nobody else can then move."""
    with change(user, reason):
        if not record._state.adding:
            current = type(record).visible_to(user).filter(pk=record.pk).first()
            if current is None:
                raise Http404
            record = current
        require(user, roles)
        check_version(record, version)
        yield record


@contextmanager
def editing(user: Actor, record: R, version: int | None = None, reason: str = "") -> Iterator[R]:
    with acting_on(user, record, record.writers, None, reason) as current:
        if not current._state.adding and (obstacle := current.frozen()):
            raise Refused(obstacle)
        check_version(current, version)
        yield current


def require_reason(reason: str) -> None:
    if not reason.strip():
        raise ValidationError({"reason": _("Say why this is being changed.")})


def is_assignable(field: Any) -> bool:
    """A state moves only by its steps, and what the product keeps for itself is not editable."""
    return field.editable and not field.primary_key and not isinstance(field, FSMField)


def assign(record: Record, values: Values) -> None:
    for name, value in values.items():
        if not is_assignable(record._meta.get_field(name)):
            raise TypeError(f"{record._meta.label}.{name} cannot be set by an edit.")
        if isinstance(record._meta.get_field(name), DetailsField):
            value = {key: text for key, text in (getattr(record, name) | dict(value)).items() if text not in (None, "")}
        setattr(record, name, value.replace("\r\n", "\n") if type(value) is str else value)  # a browser's line ends


def store(record: R) -> R:
    """`clean` runs only once every field is sound, so that it may rely on them."""
    record.clean_fields()
    record.full_clean()
    record.save()
    return record


def save_record(user: Actor, record: R, values: Values, *, version: int | None = None, reason: str = "") -> R:
    with editing(user, record, version, reason) as current:
        if not current._state.adding and current.needs_reason():
            require_reason(reason)
        assign(current, values)
        return store(current)
