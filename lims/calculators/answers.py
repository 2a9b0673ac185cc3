"""What every calculator returns."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from metrology.messages import InputError, Message

# A figure is a Decimal, already rounded for reading; a Message is words to translate.
Cell = Message | Decimal | str | None


class OtherFileError(InputError):
    """In the file of reference values, not in the main one."""


@dataclass(frozen=True)
class Answer:
    data: Mapping[str, object]  # for programs: JSON, with unrounded numbers
    headings: Sequence[Cell]  # for people: a table, and then facts
    rows: Iterable[Sequence[Cell]]
    facts: Sequence[tuple[Cell, Cell]] = ()
    warnings: Sequence[Message] = field(default_factory=list)
    source: Any = None  # the result in the mathematics' own form, for plots
