"""An encrypted backup is `MAGIC`, a salt, and the plain backup in Cobblestone-256 (c2sp.org/chunked-encryption).

The key is Argon2id of the passphrase. This is a stored format: other parameters need another `MAGIC`.
"""

import io
import secrets
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, cast

from argon2.low_level import Type, hash_secret_raw
from cryptography.cobblestone import Cobblestone256Decryptor, Cobblestone256Encryptor
from cryptography.exceptions import InvalidTag
from django.conf import settings
from django.utils.translation import gettext as _

from lims.backups import BackupError

MAGIC = b"kelvin-lims encrypted backup 1\n"
SHORTEST_PASSPHRASE = 16
_SALT_BYTES = 16


def server_passphrase() -> str:
    """Blank if there is none."""
    if not (path := settings.LIMS_BACKUP_PASSPHRASE_FILE):
        return str(settings.LIMS_BACKUP_PASSPHRASE).strip()
    try:
        return str(path.read_text("utf-8-sig")).strip()
    except (OSError, UnicodeError):
        raise BackupError(
            _("%(path)s, which is to hold the passphrase, cannot be read as UTF-8 text.") % {"path": path}
        ) from None


def passphrase_for_writing() -> str:
    if len(passphrase := server_passphrase()) < SHORTEST_PASSPHRASE:
        text = _(
            "Encryption needs a passphrase of at least %(count)s characters. "
            "Set LIMS_BACKUP_PASSPHRASE or LIMS_BACKUP_PASSPHRASE_FILE on the server, and restart it."
        )
        raise BackupError(text % {"count": SHORTEST_PASSPHRASE})
    return passphrase


def _key(passphrase: str, salt: bytes) -> bytes:
    """RFC 9106's parameters for modest memory."""
    secret = unicodedata.normalize("NFC", passphrase).encode(errors="surrogateescape")
    return hash_secret_raw(secret, salt, time_cost=3, memory_cost=65536, parallelism=4, hash_len=32, type=Type.ID)


class _Encrypting(io.RawIOBase):
    def __init__(self, file: IO[bytes], encryptor: Cobblestone256Encryptor) -> None:
        self.file, self.encryptor = file, encryptor

    def write(self, data: Any) -> int:
        self.file.write(self.encryptor.update(data))
        return len(data)


class _Decrypting(io.RawIOBase):
    """Gives only what is authentic, and ends only where the message does."""

    def __init__(self, file: IO[bytes], decryptor: Cobblestone256Decryptor) -> None:
        self.file, self.decryptor, self.ready, self.has_ended = file, decryptor, b"", False

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while not (self.ready or self.has_ended):
            self.has_ended = not (data := self.file.read(1 << 16))
            try:
                self.ready = self.decryptor.update(data) if data else self.decryptor.finalize()
            except InvalidTag:
                raise BackupError("The passphrase is wrong, or the file is damaged.") from None
        given, self.ready = self.ready[: len(buffer)], self.ready[len(buffer) :]
        buffer[: len(given)] = given
        return len(given)


@contextmanager
def encrypting(file: IO[bytes], passphrase: str) -> Iterator[IO[bytes]]:
    """Without a passphrase, the file as it is."""
    if not passphrase:
        yield file
        return
    salt = secrets.token_bytes(_SALT_BYTES)
    encryptor = Cobblestone256Encryptor(_key(passphrase, salt), context=MAGIC)
    file.write(MAGIC + salt)
    yield cast(IO[bytes], _Encrypting(file, encryptor))
    file.write(encryptor.finalize())


def is_encrypted(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(MAGIC)) == MAGIC


@contextmanager
def decrypting(source: Path, passphrase: str) -> Iterator[IO[bytes]]:
    """A plain backup is given as it is. The file may be a pipe."""
    with source.open("rb") as file:
        if not file.peek(len(MAGIC)).startswith(MAGIC):
            yield file
            return
        if not passphrase:
            raise BackupError(f"{source} is encrypted. Set LIMS_BACKUP_PASSPHRASE or LIMS_BACKUP_PASSPHRASE_FILE.")
        salt = file.read(len(MAGIC) + _SALT_BYTES)[len(MAGIC) :]
        if len(salt) < _SALT_BYTES:
            raise EOFError("it ends in its header")
        yield io.BufferedReader(_Decrypting(file, Cobblestone256Decryptor(_key(passphrase, salt), context=MAGIC)))
