from argparse import ArgumentParser
from pathlib import Path

from django.core.management.base import BaseCommand, CommandError

from lims.backups import BackupError
from lims.backups.encryption import passphrase_for_writing
from lims.backups.writing import back_up


class Command(BaseCommand):
    help = "Writes one archive with the database, the files and the keys. People can go on working."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--encrypt", action="store_true", help="with LIMS_BACKUP_PASSPHRASE, or that in LIMS_BACKUP_PASSPHRASE_FILE"
        )

    def handle(self, *args: str, file: Path, encrypt: bool = False, **options: object) -> None:
        try:
            counts, damaged = back_up(file, passphrase_for_writing() if encrypt else "")
        except (BackupError, OSError) as error:
            raise CommandError(f"No backup was made. {error}") from None
        advice = "Nothing opens it without the passphrase." if encrypt else "It has the keys too: keep it safe."
        self.stdout.write(f"{file} has {counts.rows} rows and {counts.files} files. {advice}")
        if damaged:
            raise CommandError(f"These stored files are missing or altered, and not in it: {', '.join(damaged)}")
