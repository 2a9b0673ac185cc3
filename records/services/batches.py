"""One act on many records. Each has a change of its own, so one that is blocked holds up no other."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Generic

from django.core.exceptions import ValidationError

from records.errors import Obstacle, Refused, labelled
from records.services.editing import R


@dataclass(frozen=True)
class Outcome(Generic[R]):
    done: list[R] = field(default_factory=list)
    left_out: dict[R, list[Obstacle]] = field(default_factory=dict)


def for_each(records: Iterable[R], act: Callable[[R], R]) -> Outcome[R]:
    outcome = Outcome[R]()
    for record in records:
        try:
            outcome.done.append(act(record))
        except Refused as refusal:
            outcome.left_out[record] = list(refusal.obstacles)
        except ValidationError as error:
            outcome.left_out[record] = [Obstacle(text) for text in labelled(error, record)]
    return outcome
