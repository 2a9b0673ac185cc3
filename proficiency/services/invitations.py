"""Inviting laboratories to a round, one by one or from a list."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from calibration.models import Job
from laboratory.models import Language, Organisation, User
from laboratory.services.invitations import invite as open_account
from proficiency.models import Participant, Round
from proficiency.models.round import COORDINATORS
from proficiency.services.documents import issue_plan_in
from proficiency.services.notices import tell
from records.access import Actor, Role, holds
from records.errors import Obstacle, Refused, labelled
from records.fields import raise_first
from records.localisation import validating
from records.services.editing import acting_on, store
from records.services.files import Upload, keep_file
from tabular.lists import read_list
from tabular.table import plain

NO_ADDRESS = "—"
MOST_AT_ONCE = 500
HEADINGS = {
    "name": ("laboratory", "lab", "name", "organisation", "laboratorio", "nombre"),
    "email": ("email", "e-mail address", "correo", "correo electrónico"),
    "contact": ("contact", "contacto", "persona de contacto"),
    "address": ("address", "dirección"),
    "language": ("language", "idioma"),
}
_LANGUAGES = {"en": ("en", "english", "ingles"), "es": ("es", "spanish", "espanol", "castellano")}


def _new_code(participant: Participant) -> str:
    """By lot, and never one that the laboratory has had before."""
    same = Participant.objects.filter(organisation=participant.organisation, staff_member=participant.staff_member)
    taken = {*participant.round.participants.values_list("code", flat=True), *same.values_list("code", flat=True)}
    digits = max(3, len(str(2 * len(taken))))
    while (code := f"L{secrets.randbelow(10**digits):0{digits}}") in taken:
        pass
    return code


def _organisation(name: str, email: str, address: str, language: str) -> Organisation:
    name = " ".join(name.split())
    account = User.objects.filter(username__iexact=email).first() if email else None
    known = list(Organisation.objects.filter(name__iexact=name)[:2])
    if account and account.organisation in known:
        return account.organisation
    if len(known) > 1:
        raise ValidationError({"name": _("Several organisations have this name. Choose one from the list.")})
    return (
        known[0]
        if known
        else store(Organisation(name=name, email=email, address=address or NO_ADDRESS, language=language))
    )


def _give_access(user: Actor, organisation: Organisation, contact: str, email: str) -> None:
    person = organisation.people.filter(is_active=True, email__iexact=email).first() if email else None
    if person and not person.is_invited:
        if Role.PARTICIPANT not in person.roles:
            person.roles = [*person.roles, Role.PARTICIPANT]
            store(person)
    elif email:
        open_account(user, organisation, contact or organisation.name, email, Role.PARTICIPANT)
    elif not any(holds(one, frozenset({Role.PARTICIPANT})) for one in organisation.people.all()):
        raise ValidationError({"email": _("Nobody from this laboratory can sign in yet. Give an e-mail address.")})


def _check_staff(round: Round, person: User) -> None:
    problem = ""
    if not holds(person, frozenset({Role.TECHNICIAN})):
        problem = _("Only a technician can take part.")
    elif round.history.filter(history_user=person).exists() or person == round.coordinator:
        problem = _("Someone who runs this round cannot take part in it.")
    elif Job.objects.filter(operator=person, certificates__in=round.references.values("certificate")).exists():
        problem = _("This person made a reference measurement of this round.")
    if problem:
        raise ValidationError({"staff_member": problem})


def add_participant(
    user: Actor, round: Round, organisation: Organisation | None, staff_member: User | None = None, code: str = ""
) -> Participant:
    """Inside the caller's change. Inviting a laboratory twice gives it no second place."""
    who = {"round": round, "organisation": organisation, "staff_member": staff_member}
    participant: Participant = Participant.objects.filter(**who).first() or Participant(**who)
    if participant.state == Participant.State.LEFT:
        participant.invite_again()
    elif participant.pk:
        return participant
    participant.code = participant.code or code or _new_code(participant)
    if organisation and organisation.address != NO_ADDRESS and not participant.shipping_address:
        participant.shipping_address = f"{organisation.name}\n{organisation.address}"[:500]
    store(participant)
    issue_plan_in(user, round, participant.language)
    tell(participant, lambda: (_("you are invited to an intercomparison"), round.title))
    return participant


@contextmanager
def _inviting(user: Actor, record: Round) -> Iterator[Round]:
    with acting_on(user, record, COORDINATORS) as round:
        if not round.is_in(*Round.ENROLLING):
            raise Refused(Obstacle(_("Enrolment is not open."), round.get_absolute_url()))
        yield round


def invite(
    user: Actor,
    record: Round,
    *,
    organisation: Organisation | None = None,
    staff_member: User | None = None,
    name: str = "",
    email: str = "",
    contact: str = "",
    address: str = "",
    language: str = "",
) -> Participant:
    """A known organisation, a new one by its name, or one of our technicians."""
    with _inviting(user, record) as round:
        if sum(map(bool, (organisation, staff_member, name))) != 1:
            raise ValidationError(
                _("Give one of these: a known laboratory, the name of a new one, or one of our staff.")
            )
        if staff_member:
            if staff_member.pk == user.pk:
                raise ValidationError({"staff_member": _("Someone who runs this round cannot take part in it.")})
            _check_staff(round, staff_member)
            return add_participant(user, round, None, staff_member)
        organisation = organisation or _organisation(name, email, address, language or round.language)
        _give_access(user, organisation, contact, email)
        return add_participant(user, round, organisation)


def _language(text: str) -> str:
    if text and not (found := [code for code, words in _LANGUAGES.items() if plain(text) in words]):
        raise ValidationError({"language": _("Use %(choices)s.") % {"choices": ", ".join(Language.values)}})
    return found[0] if text else ""


def invite_list(user: Actor, record: Round, table: Upload) -> list[Participant]:
    """All of it, or none."""
    with validating(table.field):
        rows = read_list(table.content, HEADINGS, ["name", "email"]).rows
    if len(rows) > MOST_AT_ONCE:
        raise ValidationError({table.field: _("Invite at most %(most)s at a time.") % {"most": MOST_AT_ONCE}})
    invited, errors = [], []
    with _inviting(user, record) as round:
        for number, cells in rows:
            try:
                if not cells["name"]:
                    raise ValidationError({"name": _("This field is required.")})
                values = {key: cells.get(key, "") for key in ("name", "email", "contact", "address")}
                invited.append(
                    invite(
                        user,
                        round,
                        organisation=None,
                        staff_member=None,
                        language=_language(cells.get("language", "")),
                        **values,
                    )
                )
            except ValidationError as error:
                errors += [
                    _("Row %(row)s: %(problem)s") % {"row": number, "problem": text}
                    for text in labelled(error, Organisation, User)
                ]
        raise_first(errors)
        keep_file(user, round, table.name, table.content, "invitations")
    return list(dict.fromkeys(invited))
