"""Why a service said no. Bad values are Django's ValidationError; a missing role is PermissionDenied."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.translation import gettext as _


@dataclass(frozen=True)
class Obstacle:
    """What stands in the way, and the page on which it can be put right."""

    text: str
    url: str = ""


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
