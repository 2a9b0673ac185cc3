"""Undertakings that each person signs, and the conflicts that they declare (ISO/IEC 17025, 4.1 and 4.2)."""

import datetime as dt
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from laboratory.models import Conflict, Document, Laboratory, Undertaking, User, people_with, today
from records.access import MANAGERS, MEMBERS, Actor, holds, require
from records.changes import change
from records.errors import Obstacle, Refused, refuse
from records.fields import valid_on
from records.models import Signature
from records.past import NOW, Past
from records.services.editing import Values, assign, editing, require_reason, store
from records.services.notices import notify, settle
from records.services.signatures import confirm_password, sign, signer_obstacles
from records.services.steps import Step, text_input


def terms_in_force(past: Past = NOW) -> list[Document]:
    """The laboratory's own, which an undertaking then names."""
    own = Document.objects.filter(category=Document.Category.UNDERTAKING)
    documents = own if past == NOW else past.rows(Document, id__in=own.values("pk"))
    return [one for one in documents if one.state == Document.State.APPROVED]


def wording(terms: Sequence[Document]) -> str:
    paragraphs = [
        gettext(
            "I will do my work for %(laboratory)s impartially, and let no commercial, financial or other pressure "
            "affect it. I have declared every relationship with a customer that could do so, and will declare any "
            "new one at once."
        )
        % {"laboratory": Laboratory.current().name},
        gettext(
            "I will keep confidential all that I learn or produce in that work about customers and participants, "
            "also after I leave, except where the law requires otherwise."
        ),
        *(
            gettext("I accept the terms of %(document)s, “%(title)s”.") % {"document": one, "title": one.title}
            for one in terms
        ),
    ]
    return "\n\n".join(paragraphs)


def obstacles_to_signing(user: Actor) -> list[Obstacle]:
    return [one for source in signer_obstacles for one in source(user)]


def sign_undertaking(user: Actor, password: str, documents: Collection[int] | None = None) -> Undertaking:
    """Nobody signs for another. `documents` are the terms that the person was shown."""
    require(user, Undertaking.writers)
    refuse(obstacles_to_signing(user))
    confirm_password(user, password, str(Undertaking._meta.verbose_name))
    with change(user):
        terms = terms_in_force()
        named = [one.pk for one in terms]
        if documents is not None and set(documents) != set(named):
            raise Refused(Obstacle(gettext("The terms have changed since you opened them. Read them again.")))
        undertaking = store(Undertaking(person_id=user.pk, wording=wording(terms), documents=named, signed_on=today()))
        sign(user, undertaking, Signature.Meaning.CONFIRMED)
        return undertaking


@dataclass(frozen=True)
class Signer:
    person: User
    last: Undertaking | None
    due_on: dt.date | None  # None where nobody has yet been asked
    is_current: bool


def signers(people: Sequence[User], day: dt.date, past: Past = NOW) -> list[Signer]:
    """The staff are asked once the laboratory has terms in force, or one of them has signed."""
    terms = terms_in_force(past)
    signed = list(Undertaking.objects.defer("wording").reverse()) if past == NOW else past.rows(Undertaking)
    latest = {one.person_id: one for one in signed}

    def signer(person: User) -> Signer:
        last = latest.get(person.pk)
        new_terms = [one.approved_on or day for one in terms if not last or one.pk not in last.documents]
        if last:
            return Signer(person, last, min([last.renew_by, *new_terms]), not new_terms and day <= last.renew_by)
        first = min([*new_terms, *(one.signed_on for one in signed[:1])], default=None)
        return Signer(person, None, first and min(day, max(first, person.created_at.date())), False)

    return [signer(person) for person in people]


def staff_signers() -> list[Signer]:
    return signers(people_with(MEMBERS), today())


def conflicts_with(customers: Collection[int | None], first_day: dt.date, last_day: dt.date) -> list[Conflict]:
    own = Conflict.objects.filter(customer__in=[pk for pk in customers if pk], is_void=False, valid_from__lte=last_day)
    return list(own.exclude(valid_until__lt=first_day).select_related("person", "customer"))


def current_conflicts() -> QuerySet[Conflict]:
    return Conflict.objects.filter(valid_on(today()), is_void=False, person__is_active=True).select_related(
        "person", "customer"
    )


def _other_managers(conflict: Conflict) -> list[User]:
    return [one for one in people_with(MANAGERS) if one.pk != conflict.person_id]


def _own_case(user: Actor, conflict: Conflict) -> Iterator[Obstacle]:
    if conflict.person_id == user.pk and (others := _other_managers(conflict)):
        text = gettext("This conflict is your own. Ask: %(names)s.")
        yield Obstacle(text % {"names": ", ".join(one.name for one in others)})


def _topic(conflict: Conflict) -> str:
    return f"conflict-{conflict.pk}"


def save_conflict(
    user: Actor, record: Conflict, values: Values, *, version: int | None = None, reason: str = ""
) -> Conflict:
    """Anyone declares their own, and a manager anyone's. Only another manager changes or ends one."""
    with editing(user, record, version, reason) as conflict:
        if not (is_new := conflict._state.adding):
            require(user, MANAGERS)
            refuse(_own_case(user, conflict))
            require_reason(reason)
        assign(
            conflict, {name: value for name, value in values.items() if value or name not in ("person", "valid_from")}
        )
        conflict.person_id, conflict.valid_from = conflict.person_id or user.pk, conflict.valid_from or today()
        if conflict.person_id != user.pk and not holds(user, MANAGERS):
            raise ValidationError({"person": gettext("You can declare only your own conflicts.")})
        store(conflict)
        if is_new:
            notify(
                [one for one in _other_managers(conflict) if one.pk != user.pk],
                lambda: (gettext("A conflict of interest awaits its safeguards"), str(conflict)),
                conflict.get_absolute_url(),
                _topic(conflict),
            )
        elif conflict.is_void:
            settle(_topic(conflict))
        return conflict


def _set_safeguards(user: Actor, conflict: Conflict, safeguards: str) -> None:
    conflict.safeguards = safeguards
    conflict.save()
    sign(user, conflict, Signature.Meaning.REVIEWED, safeguards)
    settle(_topic(conflict))


safeguard = Step[Conflict](
    name="safeguard",
    label=_("Set the safeguards"),
    done=_("Saved."),
    explanation=_("How the risk is removed or kept small. The customer's jobs and complaints show it."),
    roles=MANAGERS,
    offered=lambda conflict: not conflict.is_void,
    obstacles=_own_case,
    inputs={"safeguards": text_input(_("Safeguards"))},
    effect=_set_safeguards,
)
