"""Figures and the mathematics' sentences in the active language."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.formats import date_format, get_format
from django.utils.translation import gettext

from metrology.messages import InputError, Message, lines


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
    return message.render(gettext, figure, date_format)


def term(label: object) -> Message:
    """A lazily translated label, as part of a sentence that is stored."""
    with translation.override("en"):
        return Message(str(label).replace("%", "%%"))


def in_every_language(label: object) -> list[str]:
    """Of a lazily translated label."""
    found = []
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            found.append(str(label))
    return found


def sentences(messages: Iterable[Message]) -> list[str]:
    return lines(map(sentence, messages))


@contextmanager
def validating(field: str = "") -> Iterator[None]:
    """Turns what the mathematics or the table reader refuses into an error of the record, or of one field."""
    try:
        yield
    except InputError as error:
        raise ValidationError({field: sentences(error.messages)} if field else sentences(error.messages)) from None
