"""The `lims` command: the calculators, and Django's management commands with ours among them."""

import gc
import io
import os
import sys

from lims import __version__, health_check
from lims.calculators.commands import CALCULATORS, run
from lims.home import default_home


def main() -> None:
    arguments = sys.argv[1:]
    if arguments in (["--version"], ["version"]):
        print(__version__)
        return
    command = arguments[0] if arguments else ""
    for stream in (sys.stdout, sys.stderr):  # a console that has no Ω must not stop a command
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    if command == "alive":
        sys.exit(health_check.check(arguments[1:]))
    if sys.platform == "win32" and command in ("web", "worker", "beat"):
        sys.exit(
            f"`lims {command}` needs Linux: gunicorn and Celery's processes do not run on Windows. Use `lims serve`."
        )
    if sys.platform == "darwin":  # Homebrew's Pango. macOS keeps this variable from whatever a shell script starts.
        os.environ.setdefault("DYLD_FALLBACK_LIBRARY_PATH", "/opt/homebrew/lib:/usr/local/lib:/usr/lib")
    if command in CALCULATORS:
        sys.exit(run(command, arguments[1:]))
    if command in ("", "help", "--help", "-h") and len(arguments) < 2:
        print("Calculators, which need no database:")
        print("\n".join(f"    {name:9}{summary}" for name, (_module, summary) in CALCULATORS.items()))
    if (command == "demo" or "--demo" in arguments) and not os.environ.get("LIMS_HOME"):
        os.environ["LIMS_HOME"] = str(default_home(demo=True))
    if command != "serve":  # for every other command, --demo only chooses the data folder
        arguments = [argument for argument in arguments if argument != "--demo"]
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "lims.settings")

    gc.set_threshold(50_000)  # loading makes many objects, and no garbage

    from django.core.management import execute_from_command_line

    execute_from_command_line(["lims", *arguments])
