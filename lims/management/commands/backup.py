from argparse import ArgumentParser
from pathlib import Path

from django.core.management.base import BaseCommand, CommandError

from lims.backups import BackupError
from lims.backups.writing import back_up


class Command(BaseCommand):
    help = "Writes one archive with the database, the files and the keys. People can go on working."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: str, file: Path, **options: object) -> None:
        try:
            counts, damaged = back_up(file)
        except (BackupError, OSError) as error:
            raise CommandError(f"No backup was made. {error}") from None
        self.stdout.write(f"{file} has {counts.rows} rows and {counts.files} files. It has the keys too: keep it safe.")
        if damaged:
            raise CommandError(f"These stored files are missing or altered, and not in it: {', '.join(damaged)}")
