"""Faults of the machine that pass by themselves, or that an administrator can put right."""

import errno

from django.db import InterfaceError, OperationalError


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
