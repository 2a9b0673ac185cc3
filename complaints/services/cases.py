"""Opening and amending any case: its number, its owner, and what it arises from."""

import datetime as dt
from collections.abc import Collection
from typing import TypeVar

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from complaints.models import HANDLERS, Action, Case, Nonconformity, Risk, Sourced
from laboratory.models import User, people_with, today
from records.access import MANAGERS, STAFF, Actor, Role, holds, role_needed
from records.models import Record
from records.services.editing import Values, assign, editing, require_reason, store
from records.services.notices import notify
from records.services.numbers import next_number

C = TypeVar("C", bound=Case)
S = TypeVar("S", bound=Sourced)


def may_own(person: Actor, case: Case) -> bool:
    links = filter(None, (getattr(case, name) for name in case.hidden_with))
    return holds(person, case.owner_roles) and all(one.visible_to(person).filter(pk=one.pk).exists() for one in links)


def usual_owner(case: Case, last_of_all: Collection[User] = ()) -> User | None:
    """A quality manager, or else whoever comes nearest. The first account has many roles, and comes last."""
    people = [person for person in people_with(STAFF) if may_own(person, case)]
    ranks = (frozenset({Role.QUALITY}), MANAGERS, HANDLERS)
    return min(
        people,
        key=lambda person: [person in last_of_all, *(not holds(person, roles) for roles in ranks), len(person.roles)],
        default=None,
    )


def tell_owner(user: Actor | None, case: Case, subject: StrOrPromise, text: str = "") -> None:
    """`subject` is translated lazily."""
    if not (user and user.pk == case.owner_id):
        notify([case.owner], lambda: (f"{case}: {subject}", text or case.title), case.get_absolute_url())


def keep(user: Actor | None, case: C) -> C:
    """Inside the caller's change."""
    stored = None if case._state.adding else type(case).objects.get(pk=case.pk)
    if not case.owner_id:
        if not (owner := usual_owner(case)):
            raise ValidationError({"owner": _("Nobody of the staff has a role that can take this on.")})
        case.owner = owner
    elif not may_own(case.owner, case):
        raise ValidationError({"owner": _("That person's role does not allow it.")})
    case.number = case.number or next_number(str(case._meta.model_name), case.prefix, today())
    store(case)
    if not stored or stored.owner_id != case.owner_id:
        tell_owner(user, case, gettext_lazy("you are in charge of it"))
    return case


def may_amend(user: Actor, case: Case) -> bool:
    """Anyone of the staff reports. Changes are for the handlers, the owner, and the author while it is new."""
    if case._state.adding or holds(user, HANDLERS) or user.pk == case.owner_id:
        return True
    return holds(user, STAFF) and not case.history.exclude(history_user=user.pk).exists()


def require_to_amend(user: Actor, case: Case) -> None:
    if not may_amend(user, case):
        raise PermissionDenied(role_needed(HANDLERS))


def open_case(user: Actor | None, case: S, source: Record | None = None) -> S:
    """Inside the caller's change."""
    if source:
        case.source_type, case.source_id = source._meta.label_lower, source.pk
        case.round_id = getattr(source, "round_id", None)
    case.due_on = case.due_on or today() + dt.timedelta(365 if isinstance(case, Risk) else 30)
    case.check_deadline("due_on", min(case.created_at.date(), today()))
    return keep(user, case)


def check_unchanged(record: Record, values: Values, *names: str) -> None:
    def plain(value: object) -> object:
        return value.split() if isinstance(value, str) else value  # a browser sends line ends in its own way

    if record._state.adding:
        return
    if moved := [name for name in names if name in values and plain(values[name]) != plain(getattr(record, name))]:
        raise ValidationError({moved[0]: _("This can no longer change.")})


def save_case(user: Actor, record: S, values: Values, *, version: int | None = None, reason: str = "") -> S:
    with editing(user, record, version, reason) as case:
        require_to_amend(user, case)
        is_new = case._state.adding
        if not is_new and case.needs_reason():
            require_reason(reason)
        check_unchanged(case, values, "source_type", "source_id", *["kind"] * case.needs_reason())
        assign(case, values)
        source = case.source_for(user) if is_new else None
        if is_new and (case.source_type or case.source_id) and not source:
            raise ValidationError({"source_id": _("There is no such record for it to arise from.")})
        return open_case(user, case, source)


def nonconformities_of(source: Record) -> list[Nonconformity]:
    return list(Nonconformity.arising_from(source))


def actions_of(source: Record) -> list[Action]:
    """Also those of the nonconforming work that arose from it."""
    return list(Action.arising_from(source, *nonconformities_of(source)))


def finish(case: Case) -> None:
    case.closed_on = today()
    case.save()
