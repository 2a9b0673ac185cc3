"""The data folder, and the keys that are kept in it."""

import os
import secrets
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path


def default_home(demo: bool = False) -> Path:
    return user_data_path("kelvin-lims-demo" if demo else "kelvin-lims", appauthor=False)


def prepare_home() -> Path:
    home = Path(os.environ.get("LIMS_HOME") or default_home()).expanduser().resolve()
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    return home


def key(home: Path, name: str) -> str:
    """Made on first use. Processes that start together all end up with the one that was in place first."""
    path = home / "keys" / name
    if not path.exists():
        path.parent.mkdir(mode=0o700, exist_ok=True)
        handle, draft = tempfile.mkstemp(dir=path.parent)
        with os.fdopen(handle, "w") as file:
            file.write(secrets.token_urlsafe(48))
            file.flush()
            os.fsync(handle)
        with suppress(FileExistsError):
            # Neither replaces a file. Windows may keep the folder on a disk that has no hard links.
            (os.rename if sys.platform == "win32" else os.link)(draft, path)
        Path(draft).unlink(missing_ok=True)
    return path.read_text().strip()
