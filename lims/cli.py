"""The `lims` command: Django's management commands, ours among them."""

import os
import sys

from lims import __version__
from lims.home import default_home


def main() -> None:
    arguments = sys.argv[1:]
    if arguments in (["--version"], ["version"]):
        print(__version__)
        return
    command = arguments[0] if arguments else ""
    if (command == "demo" or "--demo" in arguments) and not os.environ.get("LIMS_HOME"):
        os.environ["LIMS_HOME"] = str(default_home(demo=True))
    if command != "serve":  # for every other command, --demo only chooses the data folder
        arguments = [argument for argument in arguments if argument != "--demo"]
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "lims.settings")

    from django.core.management import execute_from_command_line

    execute_from_command_line(["lims", *arguments])
