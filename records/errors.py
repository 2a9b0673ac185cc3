"""Why a service said no. Bad values are Django's ValidationError; a missing role is PermissionDenied."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db.models import Model
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from records.access import Role, Roles
from records.fields import columns_of


@dataclass(frozen=True)
class Obstacle:
    """What stands in the way, and the page on which it can be put right."""

    text: str
    url: str = ""
    roles: Roles = frozenset(Role)  # who can open that page


class Refused(Exception):
    def __init__(self, *obstacles: Obstacle) -> None:
        super().__init__(" ".join(obstacle.text for obstacle in obstacles))
        self.obstacles = obstacles


class Stale(Refused):
    def __init__(self, current_version: int) -> None:
        super().__init__(Obstacle(_("This record was changed after you opened it. Nothing was saved.")))
        self.current_version = current_version


def refuse(obstacles: Iterable[Obstacle]) -> None:
    if found := list(obstacles):
        raise Refused(*found)


def labelled(error: ValidationError, *models: type[Model] | Model) -> list[str]:
    """For errors that have no field to stand beside: each says which of these models' fields it is about."""
    labels = {name: field.verbose_name for model in models[::-1] for name, field in columns_of(model).items()}
    by_field = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
    return [
        f"{capfirst(labels[name])}: {text}" if name in labels else text
        for name, own in by_field.items()
        for text in own
    ]
