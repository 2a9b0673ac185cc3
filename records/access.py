"""Roles. Each kind of record names those that may read it and those that may change it."""

from collections.abc import Sequence
from typing import Protocol

from django.core.exceptions import PermissionDenied
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    ADMINISTRATOR = "administrator", _("Administrator")
    TECHNICIAN = "technician", _("Technician")
    SIGNATORY = "signatory", _("Signatory")
    QUALITY = "quality", _("Quality manager")
    COORDINATOR = "coordinator", _("Intercomparison coordinator")
    AUDITOR = "auditor", _("Auditor")
    ASSESSOR = "assessor", _("Outside assessor")
    CUSTOMER = "customer", _("Customer")
    PARTICIPANT = "participant", _("Participant")


Roles = frozenset[Role]

OUTSIDERS: Roles = frozenset({Role.CUSTOMER, Role.PARTICIPANT})
STAFF: Roles = frozenset(Role) - OUTSIDERS  # who read the laboratory's own records
MEMBERS: Roles = STAFF - {Role.ASSESSOR}  # those of them who may change any
MANAGERS: Roles = frozenset({Role.ADMINISTRATOR, Role.QUALITY})


class Actor(Protocol):
    """The person on whose behalf something is read or changed."""

    @property
    def pk(self) -> int: ...

    @property
    def name(self) -> str: ...

    @property
    def roles(self) -> Sequence[str]: ...

    @property
    def organisation_id(self) -> int | None: ...

    @property
    def has_access(self) -> bool: ...

    def check_password(self, raw_password: str) -> bool: ...


def holds(user: Actor, roles: Roles) -> bool:
    return user.has_access and not roles.isdisjoint(user.roles)


def role_needed(roles: Roles) -> str:
    names = ", ".join(str(role.label) for role in Role if role in roles)
    return gettext("This needs one of these roles: %(roles)s.") % {"roles": names}


def require(user: Actor, roles: Roles) -> None:
    if not holds(user, roles):
        raise PermissionDenied(role_needed(roles))
