"""A record's process, read from its state machine."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Process:
    states: dict[str, str]  # value → label, in the order declared
    moves: list[tuple[str, str]]
    current: str


def process_of(record: Any) -> Process | None:
    if not hasattr(record, "get_all_state_transitions"):
        return None
    field = record._meta.get_field("state")
    moves = {(str(move.source), str(move.target)) for move in record.get_all_state_transitions()}
    states = {str(value): str(label) for value, label in field.choices}
    return Process(states, sorted(moves), str(field.value_from_object(record)))
