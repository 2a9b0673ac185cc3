"""Who may do what, on which day (ISO/IEC 17025, 6.2.6)."""

import datetime as dt
from collections.abc import Callable, Iterable, Iterator
from copy import copy
from dataclasses import dataclass
from urllib.parse import urlencode

from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from laboratory.models import Act, Authorisation, Laboratory, Requirement, Rule, User, people_with
from records.access import MEMBERS, Actor, Roles
from records.errors import Obstacle
from records.fields import valid_on
from records.services.editing import Values, assign, editing, require_reason, save_record, store

# The apps that have procedures add a function that lists their codes.
procedure_sources: list[Callable[[], Iterable[str]]] = []

# They also hear of each grant, inside its change, with the authorisation as it was before, if any. They may refuse.
on_grant: list[Callable[[Authorisation, Authorisation | None], None]] = []


def procedure_codes() -> list[str]:
    return sorted({code for source in procedure_sources for code in source()})


def check_procedure_code(values: Values) -> None:
    if (code := values.get("procedure_code")) and code not in procedure_codes():
        raise ValidationError({"procedure_code": _("No procedure has this code.")})


def save_requirement(
    user: Actor, record: Requirement, values: Values, *, version: int | None = None, reason: str = ""
) -> Requirement:
    check_procedure_code(values)
    return save_record(user, record, values, version=version, reason=reason)


def others_who_can_authorise(person_id: int) -> list[User]:
    return [other for other in people_with(Authorisation.writers) if other.pk != person_id]


def _check_independent(user: Actor) -> None:
    if Laboratory.current().follows(Rule.INDEPENDENT_AUTHORISATION) and (others := others_who_can_authorise(user.pk)):
        text = _("You cannot grant or widen your own authorisation, nor change its evidence. Ask: %(names)s.")
        raise ValidationError({"person": text % {"names": ", ".join(other.name for other in others)}})


def save_authorisation(
    user: Actor, record: Authorisation, values: Values, *, version: int | None = None, reason: str = ""
) -> Authorisation:
    """Whoever widens an authorisation has granted it. Anyone who may edit them can narrow or end their own."""
    check_procedure_code(values)
    with editing(user, record, version, reason) as current:
        before = None if current._state.adding else copy(current)
        if before:
            require_reason(reason)
        assign(current, values)
        current.clean_fields(exclude=["granted_by"])
        is_grant = before is None or current.reaches_beyond(before)
        if current.person_id == user.pk and (is_grant or (before and before.evidence != current.evidence)):
            _check_independent(user)
        if is_grant:
            current.granted_by_id = user.pk
        store(current)
        for hear in on_grant if is_grant else ():
            hear(current, before)
        return current


def is_authorised(person: Actor, act: Act, day: dt.date, procedure_code: str = "") -> bool:
    own = Authorisation.objects.filter(valid_on(day), person=person.pk)
    return any(authorisation.covers(act, procedure_code) for authorisation in own)


def authorised(roles: Roles, act: Act, day: dt.date, procedure_code: str = "") -> list[User]:
    able = {one.person_id for one in Authorisation.objects.filter(valid_on(day)) if one.covers(act, procedure_code)}
    return [person for person in people_with(roles) if person.pk in able]


def lacking(person: Actor, act: Act, day: dt.date, procedure_code: str = "") -> Iterator[Obstacle]:
    """The obstacle, if the person has no authorisation for the act on that day."""
    if not is_authorised(person, act, day, procedure_code):
        what = f"{act.label} ({procedure_code})" if procedure_code else act.label
        text = _("%(name)s has no authorisation for “%(act)s” on %(day)s. The quality manager can grant one.")
        address = f"{reverse('authorisation-add')}?{urlencode({'person': person.pk, 'acts': act.value})}"
        yield Obstacle(
            text % {"name": person.name, "act": what, "day": date_format(day)}, address, Authorisation.writers
        )


@dataclass(frozen=True)
class Competence:
    person: User
    # For each act: by procedure, the authorisation in force that lasts longest, or else the last that ran out.
    acts: dict[Act, list[Authorisation]]


def competence_matrix(day: dt.date) -> list[Competence]:
    begun = sorted(Authorisation.objects.filter(valid_from__lte=day), key=lambda one: one.valid_until or dt.date.max)

    def latest(person: User, act: Act) -> list[Authorisation]:
        own = {one.procedure_code: one for one in begun if one.person_id == person.pk and act in one.acts}
        return [own[code] for code in sorted(own)]

    return [Competence(person, {act: latest(person, act) for act in Act}) for person in people_with(MEMBERS)]
