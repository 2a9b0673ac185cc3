"""The folder of scheduled backups. Only the server's settings choose it, and only the product names its files."""

import datetime as dt
import hashlib
import re
import secrets
from pathlib import Path

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

from audits.models import Backup
from lims.backups import BackupError

_NAME = r"kelvin-lims-\d{8}T\d{6}Z-[0-9a-f]{8}\.tar\.gz(\.enc)?"


def backup_folder() -> Path:
    return settings.LIMS_BACKUP_DIR or Path(settings.LIMS_HOME, "backups")


def ready_folder() -> Path:
    """A chosen one is never made: it may be on a disk that is not plugged in."""
    folder = backup_folder()
    if not settings.LIMS_BACKUP_DIR:
        folder.mkdir(mode=0o700, exist_ok=True)
    if not folder.is_dir():
        raise BackupError(_("The folder %(path)s is not there. Is its disk connected?") % {"path": folder})
    return folder


def shares_disk_with_data() -> bool:
    folder = backup_folder()
    return not settings.LIMS_BACKUP_DIR or (
        folder.is_dir() and folder.stat().st_dev == Path(settings.LIMS_HOME).stat().st_dev
    )


def new_path(is_encrypted: bool) -> Path:
    name = f"kelvin-lims-{timezone.now():%Y%m%dT%H%M%SZ}-{secrets.token_hex(4)}.tar.gz{'.enc' * is_encrypted}"
    return ready_folder() / name


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def intact_file(backup: Backup) -> Path | None:
    """The very file that was written, and so the only one that may be tried or removed."""
    path = backup_folder() / backup.name
    try:
        is_ours = re.fullmatch(_NAME, backup.name) and path.is_file() and not path.is_symlink()
        return path if is_ours and sha256_of(path) == backup.sha256 else None
    except OSError:
        return None


def is_abandoned(path: Path) -> bool:
    return path.lstat().st_mtime < (timezone.now() - dt.timedelta(hours=12)).timestamp()


def remove_drafts() -> None:
    """Those that a worker left when it was stopped."""
    for path in ready_folder().iterdir():
        if re.fullmatch(rf"\.{_NAME}\.\w+", path.name) and is_abandoned(path):
            path.unlink(missing_ok=True)
