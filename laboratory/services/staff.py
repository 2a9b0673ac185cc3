"""Adding and authorising several people in one change."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.utils.translation import gettext as _

from laboratory.models import Authorisation, Laboratory, User
from laboratory.services.authorisations import save_authorisation
from laboratory.services.laboratory import save_laboratory
from laboratory.services.people import save_person
from records.access import Actor, require
from records.changes import change
from records.services.editing import Values

NEWCOMER = ("name", "job_title", "email", "username", "password", "roles")
TERMS = ("procedure_code", "valid_from", "valid_until", "evidence")


@dataclass(frozen=True)
class Grant:
    person: User | Values  # or a new one's values
    acts: Sequence[str]


def _placed(error: ValidationError, key: str) -> ValidationError:
    by_field = error.message_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.messages}
    places = {**{name: f"{key}-{name}" for name in (*NEWCOMER, "acts")}, "person": f"{key}-acts"}
    return ValidationError({places.get(name, name): texts for name, texts in by_field.items()})


def authorise_staff(
    user: Actor, grants: Mapping[str, Grant], terms: Values, *, alone_because: str = ""
) -> list[Authorisation]:
    """Each person gets an authorisation of their own, or nobody does. An error about one is named `<key>-<field>`.

    `alone_because` is the reason for which no second person is to approve jobs.
    """
    require(user, Authorisation.writers)
    if not any(grant.acts for grant in grants.values()):
        raise ValidationError(_("Choose at least one act for one person."))
    granted = []
    with change(user):
        for key, grant in grants.items():
            try:
                person = grant.person if isinstance(grant.person, User) else save_person(user, User(), grant.person)
                if grant.acts:
                    values = {**terms, "person": person, "acts": list(grant.acts)}
                    granted.append(save_authorisation(user, Authorisation(), values))
            except ValidationError as error:
                raise _placed(error, key) from None
        if alone_because:
            save_laboratory(user, Laboratory.current(), {"second_person_required": False}, reason=alone_because)
    return granted
