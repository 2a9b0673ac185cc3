import sys
from argparse import ArgumentParser
from getpass import getpass
from pathlib import Path

from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError

from lims.backups import BackupError
from lims.backups.encryption import is_encrypted, server_passphrase
from lims.backups.reading import restore


def _passphrase(file: Path) -> str:
    if file.is_file() and not is_encrypted(file):
        return ""
    may_ask = file.is_file() and sys.stdin.isatty()
    return server_passphrase() or (getpass("Passphrase: ").strip() if may_ask else "")


class Command(BaseCommand):
    help = "Fills an empty installation from a backup, on either kind of database, and verifies it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: str, file: Path, **options: object) -> None:
        try:
            counts = restore(file, _passphrase(file))
        except (BackupError, OSError) as error:
            raise CommandError(f"Nothing was restored. {error}") from None
        self.stdout.write(f"Restored {counts.rows} rows and {counts.files} files.")
        call_command("verify", stdout=self.stdout)
