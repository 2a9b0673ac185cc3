"""Sentences for people, kept apart from their values so that a caller can translate them later."""

import datetime as dt
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from decimal import Decimal

_UNIT = "in_unit"  # among a message's words: what its °C and K stand for
_DEGREES = re.compile(r"°C|(?<=[\s(])K\b")


def with_unit(text: str, symbol: str) -> str:
    """Words that were written for a temperature, with another unit."""
    return text if symbol == "°C" else _DEGREES.sub(symbol, text)


@dataclass(frozen=True)
class Message:
    text: str
    words: dict[str, str] = field(default_factory=dict)
    numbers: dict[str, str] = field(default_factory=dict)
    days: dict[str, dt.date] = field(default_factory=dict)
    parts: dict[str, "Message"] = field(default_factory=dict)  # translated in their turn

    def render(
        self,
        translate: Callable[[str], str] = str,
        number: Callable[[str], str] = str,
        day: Callable[[dt.date], str] = str,
    ) -> str:
        values = self.words | {name: number(value) for name, value in self.numbers.items()}
        values |= {name: day(value) for name, value in self.days.items()}
        values |= {name: part.render(translate, number, day) for name, part in self.parts.items()}
        return with_unit(translate(self.text), self.words.get(_UNIT, "°C").replace("%", "%%")) % values

    def in_unit(self, symbol: str, reword: Callable[[str], str] = str) -> "Message":
        """With its parts. One that has been given a unit keeps it."""
        parts = {name: part.in_unit(symbol, reword) for name, part in self.parts.items()}
        if _UNIT in self.words:
            return replace(self, parts=parts)
        return replace(self, text=reword(self.text), words=self.words | {_UNIT: symbol}, parts=parts)

    def __str__(self) -> str:
        return self.render()


def message(text: str, /, **values: object) -> Message:
    """Import this as `_`, which is how the catalogue's extractor finds the sentence."""
    words, numbers, days, parts = {}, {}, {}, {}
    for name, value in values.items():
        if isinstance(value, float):
            numbers[name] = f"{value:.7g}"
        elif isinstance(value, Decimal):
            numbers[name] = f"{value:f}"
        elif isinstance(value, dt.date):
            days[name] = dt.date(value.year, value.month, value.day)
        elif isinstance(value, Message):
            parts[name] = value
        else:
            words[name] = str(value)
    return Message(text, words, numbers, days, parts)


def listed(figures: Iterable[str]) -> Message:
    """As part of a sentence. Each takes the reader's decimal sign."""
    own = {f"n{at}": figure for at, figure in enumerate(figures)}
    return Message("; ".join(f"%({name})s" for name in own), numbers=own)


def lines(texts: Iterable[str]) -> list[str]:
    """A message that ends in a colon gives the place of the next one."""
    return "\n".join(texts).replace(":\n", ": ").splitlines()


class InputError(ValueError):
    """Input that cannot be used, with each cause in words for the person who gave it."""

    def __init__(self, *messages: Message) -> None:
        super().__init__(" ".join(map(str, messages)))
        self.messages = messages


def in_celsius(text: Message) -> Message:
    """It is about a temperature, whatever the measurand. Its `series` is a point of that measurand."""
    own = text.in_unit("°C")
    return replace(own, parts=own.parts | {name: part for name, part in text.parts.items() if name == "series"})
