"""Faults of the machine that pass by themselves, or that an administrator can put right."""

import errno

from django.db import InterfaceError, OperationalError
from django.utils.translation import gettext

from records.errors import Obstacle, Refused


class Unavailable(Refused):
    """Something that work needs is not there now. It waits for as long as that lasts, and says why.

    The reason is a sentence of the catalogue, kept in English and translated for each reader.
    """

    def __init__(self, reason: str) -> None:
        super().__init__(Obstacle(gettext(reason)))
        self.reason = reason


class Hopeless(Exception):
    """Trying again would change nothing, so the work fails at once."""


class AddressRefused(Hopeless):
    """No fault of the system: somebody must correct the address."""

    def __init__(self, address: str, answer: str) -> None:
        super().__init__(f"{address}: {answer}")
        self.address, self.answer = address, answer


def is_disk_full(error: BaseException | None) -> bool:
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    said = ("disk is full", "disk I/O error", "No space left on device")
    return isinstance(error, OperationalError) and any(words in str(error) for words in said)


def is_database_away(error: BaseException | None) -> bool:
    return isinstance(error, OperationalError | InterfaceError)


def may_pass(error: BaseException) -> bool:
    """A mail server's errors are OSErrors too."""
    return isinstance(error, OSError) or is_database_away(error)
