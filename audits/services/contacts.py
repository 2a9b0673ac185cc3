"""The people of whom a customer's records hold personal data, now or in their history."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from django.conf import settings
from django.db.models import Q
from django.utils import translation
from django.utils.translation import gettext

from calibration.models import Consultation, Offer
from complaints.models import Complaint
from laboratory.models import Organisation, User
from records.access import OUTSIDERS
from records.models import Record


@dataclass(frozen=True)
class Place:
    """Fields that are there to name a customer's contact."""

    model: type[Record]
    way: str  # to the organisation
    name: str
    details: tuple[str, ...] = ()

    def versions(self, organisation: object) -> Any:
        return self.model.history.filter(**{self.way: organisation})

    def is_filled(self) -> Q:
        return Q(*(~Q(**{f"{one}__in": ["", *marks()]}) for one in (self.name, *self.details)), _connector=Q.OR)


PLACES = [
    Place(Organisation, "id", "contact_name", ("email", "phone")),
    Place(Complaint, "organisation", "contact_name", ("email",)),
    Place(Offer, "request__customer", "accepted_by"),
    Place(Consultation, "job__customer", "contact"),
]


def mark(language: str) -> str:
    """What stands in for erased data where a blank will not do."""
    with translation.override(language):
        return gettext("[erased]")


def marks() -> list[str]:
    return [mark(code) for code, _name in settings.LANGUAGES]


def folded(text: str) -> str:
    return " ".join(text.split()).casefold()


@dataclass
class Contact:
    key: str  # the account's user name, or else the name, address or number
    names: list[str] = field(default_factory=list)
    details: list[str] = field(default_factory=list)  # e-mail addresses, telephone numbers and user names
    account: User | None = None

    def __str__(self) -> str:
        return " · ".join(self.terms)

    @property
    def terms(self) -> list[str]:
        return [*self.names, *self.details]

    @property
    def sought(self) -> list[str]:
        """In free text, where a plain user name could be any word."""
        return [*self.names, *(one for one in self.details if not one.isalpha())]

    def has(self, text: str) -> bool:
        return folded(text) in map(folded, self.terms)

    def note(self, name: str, *details: str) -> None:
        for own, text in ((self.names, name), *((self.details, one) for one in details)):
            if text.strip() and not self.has(text):
                own.append(text)


def _accounts(organisation: Organisation) -> Iterator[Contact]:
    """Not of anyone who was ever of the staff, since certificates and authorisations rest on their names."""
    erased = marks()
    for person in User.objects.filter(organisation=organisation):
        versions, contact = list(User.history.filter(id=person.pk)), Contact(person.username, account=person)
        for one in versions:
            if one.name not in erased:
                contact.note(one.name, one.email, one.username)
        if contact.terms and all(OUTSIDERS.issuperset(one.roles) for one in versions):
            yield contact


def _in_use_by_others(organisation: Organisation, contact: Contact) -> set[str]:
    """Such as a switchboard's number, which has passed to the next contact."""
    others = User.objects.filter(organisation=organisation, is_active=True)
    used = [one.email for one in others if one != contact.account]
    if organisation.contact_name and not contact.has(organisation.contact_name):
        used += [organisation.email, organisation.phone]
    own = {folded(contact.account.email), folded(contact.account.username)} if contact.account else set()
    return set(map(folded, used)) - own


def contacts_of(organisation: Organisation) -> list[Contact]:
    """A name is one person, whatever its case and spacing. An account is one person, whatever names it has had."""
    found, erased = list(_accounts(organisation)), marks()
    seen = [
        values
        for place in PLACES
        for values in place.versions(organisation.pk)
        .order_by(place.name)
        .values_list(place.name, *place.details)
        .distinct()
    ]
    for name, *details in (one for one in seen if one[0].strip() and one[0] not in erased):
        if not (contact := next((one for one in found if one.has(name)), None)):
            found.append(contact := Contact(name))
        contact.note(name, *details)
    for contact in found:
        shared = _in_use_by_others(organisation, contact)
        contact.details = [one for one in contact.details if folded(one) not in shared]
    for _name, *details in seen:
        if own := [text for text in details if text.strip() and not any(one.has(text) for one in found)]:
            found.append(contact := Contact(own[0]))
            contact.note("", *own)
    return found
