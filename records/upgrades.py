"""Changes to stored records that a new release needs. They go through the trail, as the system, with a reason."""

from collections.abc import Callable
from dataclasses import dataclass

from records.changes import change
from records.trail import key_fits


@dataclass(frozen=True)
class Upgrade:
    """It runs at every start, after the migrations, so it must find for itself what is left to do."""

    reason: str
    is_due: Callable[[], bool]
    perform: Callable[[], None]


upgrades: list[Upgrade] = []


def upgrade_records() -> None:
    """Under another key it would spoil the trail, so it then waits for a start with the right one."""
    for upgrade in upgrades:
        if upgrade.is_due() and key_fits():
            with change(None, upgrade.reason):
                upgrade.perform()
