"""The first run: the one change that is made before anybody can sign in."""

from collections.abc import Sequence

from django.dispatch import Signal
from django.utils.translation import gettext as _

from laboratory.models import Laboratory, ScopeEntry, User
from laboratory.services.people import give_password
from laboratory.services.seal import make_provisional_key
from records.access import Role
from records.changes import change
from records.errors import Obstacle, Refused
from records.services.editing import Values, save_record, store

laboratory_founded = Signal()  # with `administrator`, inside the change

# Until there are colleagues, the first person must be able to take a job all the way.
FOUNDER_ROLES = [Role.ADMINISTRATOR, Role.TECHNICIAN, Role.SIGNATORY, Role.QUALITY]


def found_laboratory(laboratory: Values, administrator: Values, password: str, scope: Sequence[Values] = ()) -> User:
    with change(None):
        if Laboratory.objects.exists() or User.objects.exists():
            raise Refused(Obstacle(_("This installation already has a laboratory.")))
        person = User(**{"roles": FOUNDER_ROLES, **administrator})
        if laboratory.get("is_demo"):
            person.set_password(password)
        else:
            give_password(person, password)
        store(person)
        with change(person):
            founded = store(Laboratory(**laboratory))
            for line in scope:
                save_record(person, ScopeEntry(), line)
            make_provisional_key(founded.name)
            laboratory_founded.send(Laboratory, administrator=person)
        return person
