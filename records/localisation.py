"""Figures and the mathematics' sentences in the active language."""

from decimal import Decimal

from django.utils.formats import get_format
from django.utils.translation import gettext

from metrology.messages import InputError, Message


def decimal_mark() -> str:
    return str(get_format("DECIMAL_SEPARATOR"))


def as_typed(value: str) -> str:
    """Decimal text as this language types it."""
    return value.replace(".", decimal_mark())


def figure(value: str | Decimal | int) -> str:
    """For reading: the language's decimal mark and a true minus sign. It never rounds."""
    text = f"{value:f}" if isinstance(value, Decimal) else str(value)
    return as_typed(text).replace("-", "−")


def sentence(message: Message) -> str:
    return message.render(gettext, figure)


def sentences(error: InputError) -> list[str]:
    return [sentence(message) for message in error.messages]
