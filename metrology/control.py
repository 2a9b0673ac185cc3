"""Control charts with limits that are set beforehand (ISO/IEC 17025, 7.7.3)."""

from collections.abc import Sequence
from decimal import Decimal
from enum import StrEnum
from itertools import pairwise

from metrology.messages import Message
from metrology.messages import message as _


class Control(StrEnum):
    WITHIN = "within"
    WARNING = "warning"
    ACTION = "action"


def judge_check(deviation: Decimal, action: Decimal, warning: Decimal | None = None) -> Control:
    """A limit belongs to the inside. Without a warning limit, it is two thirds of the action limit."""
    if abs(deviation) > action:
        return Control.ACTION
    is_beyond = abs(deviation) > warning if warning else 3 * abs(deviation) > 2 * action
    return Control.WARNING if is_beyond else Control.WITHIN


def pattern(deviations: Sequence[Decimal]) -> Message | None:
    """What the latest checks show together, though each may be within its limits."""
    steps = [later - earlier for earlier, later in pairwise(deviations[-6:])]
    if len(steps) == 5 and (min(steps) > 0 or max(steps) < 0):
        return _("The last six checks move steadily in one direction.")
    if len(last := deviations[-9:]) == 9 and (min(last) > 0 or max(last) < 0):
        return _("The last nine checks are on one side of the reference value.")
    return None
