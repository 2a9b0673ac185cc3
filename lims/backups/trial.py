"""A trial restore: in another process, which is told nothing of the live database, the broker or the mail server."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import msgspec
from django.conf import settings

from lims.backups import scratch
from lims.backups.folder import is_abandoned
from lims.backups.scratch import Task, Trial

_LONGEST_S = 6 * 3600
# What Python and its libraries need in order to start. No setting of the product is among them.
_INHERITED = (
    *("PATH", "HOME", "LANG", "LC_ALL", "LD_LIBRARY_PATH", "DYLD_FALLBACK_LIBRARY_PATH", "PYTHONHOME", "PYTHONUTF8"),
    *("SYSTEMROOT", "USERPROFILE", "LOCALAPPDATA", "WEASYPRINT_DLL_DIRECTORIES"),
)


def _environment(home: str) -> dict[str, str]:
    return {name: os.environ[name] for name in _INHERITED if name in os.environ} | {
        "PYTHONPATH": os.pathsep.join(str(Path(one).resolve()) for one in sys.path),
        "DJANGO_SETTINGS_MODULE": "lims.settings",
        **dict.fromkeys(("LIMS_HOME", "TMPDIR", "TEMP"), home),
    }


def try_restoring(source: Path, passphrase: str = "") -> Trial:
    """The scratch installation is inside the data folder, so that nothing is decrypted to a less guarded place."""
    trials = Path(settings.LIMS_HOME, "trials")
    trials.mkdir(mode=0o700, exist_ok=True)
    for left in filter(is_abandoned, list(trials.iterdir())):
        shutil.rmtree(left, ignore_errors=True)
    with tempfile.TemporaryDirectory(dir=trials, ignore_cleanup_errors=True) as home:
        try:
            done = subprocess.run(
                [sys.executable, "-m", scratch.__name__],
                input=msgspec.json.encode(Task(str(source.resolve()), passphrase)),
                env=_environment(home),
                cwd=home,
                capture_output=True,
                timeout=_LONGEST_S,
            )
        except subprocess.TimeoutExpired:
            return Trial(f"The trial restore took more than {_LONGEST_S // 3600} hours.")
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        return Trial(f"The trial restore stopped with status {done.returncode}. {said}")
    return msgspec.json.decode(done.stdout.rpartition(b"\n")[2], type=Trial)
