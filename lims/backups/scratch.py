"""The process of a trial restore. It reads a `Task` from its input, and prints a `Trial`."""

import sys
from dataclasses import dataclass, field
from pathlib import Path

import django
import msgspec
from django.conf import settings


@dataclass(frozen=True)
class Task:
    source: str
    passphrase: str


@dataclass(frozen=True)
class Trial:
    failure: str = ""
    rows: int = 0
    files: int = 0
    entries: int = 0
    last_seal: str = ""
    findings: list[str] = field(default_factory=list)


def _try(task: Task) -> Trial:
    scratch = Path.cwd().resolve()
    if settings.DATABASES["default"]["NAME"] != scratch / "lims.sqlite3" or (scratch / "lims.sqlite3").exists():
        return Trial("A trial restore runs only on a new database of its own.")
    django.setup()

    from lims.backups import BackupError
    from lims.backups.reading import restore
    from records.models import TrailEntry
    from records.verification import verify

    try:
        counts = restore(Path(task.source), task.passphrase)
    except BackupError as error:
        return Trial(str(error))
    outcome, last = verify(), TrailEntry.objects.latest("sequence")
    return Trial("", counts.rows, counts.files, outcome.entries, last.seal, outcome.first_findings.splitlines())


if __name__ == "__main__":
    sys.stdout.buffer.write(b"\n" + msgspec.json.encode(_try(msgspec.json.decode(sys.stdin.buffer.read(), type=Task))))
