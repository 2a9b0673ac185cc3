"""Stored files. Each is written before its record commits, and checked whenever it is read."""

import hashlib
import io
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils.translation import gettext as _
from PIL import Image

from records.access import STAFF, Actor
from records.errors import Obstacle, Refused
from records.models import Attachment, Record
from records.services.editing import acting_on, store
from tabular.cells import MOST_BYTES
from tabular.workbooks import ChosenSheet, chosen_sheet

PHOTOGRAPH = "photograph"


@dataclass(frozen=True)
class Upload:
    name: str
    content: bytes
    field: str = "file"  # beside which its faults are shown


class DamagedFile(Refused):
    def __init__(self, attachment: Attachment) -> None:
        text = _("The stored file “%(name)s” is missing or has been altered. Restore it from a backup.")
        super().__init__(Obstacle(text % {"name": attachment.name}))


def read_file(attachment: Attachment) -> bytes:
    with suppress(FileNotFoundError), default_storage.open(attachment.path) as stored:
        content: bytes = stored.read()
        if hashlib.sha256(content).hexdigest() == attachment.sha256:
            return ChosenSheet.of(content, attachment.sheet)
    raise DamagedFile(attachment)


def check_picture(field: str, content: bytes, most_megapixels: int = 16) -> None:
    try:
        with Image.open(io.BytesIO(content), formats=["PNG", "JPEG"]) as picture:
            if picture.width * picture.height > most_megapixels * 10**6:
                raise ValueError
            picture.load()
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        text = _("Use a PNG or JPEG picture of at most %(most)s megapixels.") % {"most": most_megapixels}
        raise ValidationError({field: text}) from None


def keep_photographs(user: Actor, subject: Record, photographs: Iterable[Upload]) -> None:
    """Inside the caller's change. `check_photographs` comes before it, being slow."""
    for photograph in photographs:
        keep_file(user, subject, photograph.name, photograph.content, PHOTOGRAPH)


def check_photographs(photographs: Iterable[Upload]) -> None:
    for photograph in photographs:
        check_picture(photograph.field, photograph.content, most_megapixels=64)


def picture_type(content: bytes) -> str:
    """The media type of what `check_picture` has passed."""
    return "image/png" if content.startswith(b"\x89PNG") else "image/jpeg"


def keep_file(
    user: Actor | None, subject: Record, name: str, content: bytes, purpose: str = "", description: str = ""
) -> Attachment:
    """For other services, inside their own change."""
    if not content:
        raise ValidationError({"file": _("The file is empty.")})
    if len(content) > MOST_BYTES:
        raise ValidationError({"file": _("The file is larger than %(most)s MB.") % {"most": MOST_BYTES >> 20}})
    attachment = Attachment(
        subject_type=subject._meta.label_lower,
        subject_id=subject.pk,
        name=name[-255:],
        purpose=purpose,
        description=description,
        sheet=chosen_sheet(content),
        size=len(content),
        sha256=hashlib.sha256(content).hexdigest(),
        added_by_id=user.pk if user else None,
    )
    try:
        read_file(attachment)
    except DamagedFile:  # not there yet, or the remains of a write that was cut short
        default_storage.delete(attachment.path)
        default_storage.save(attachment.path, ContentFile(content))
    return store(attachment)


def attach(user: Actor, subject: Record, name: str, content: bytes, description: str = "") -> Attachment:
    """Evidence may be added to a frozen record too: it changes nothing in it."""
    with acting_on(user, subject, subject.writers & STAFF) as current:
        return keep_file(user, current, name, content, description=description)
