from django.core.management.base import BaseCommand, CommandError

from records.models import Attachment
from records.verification import verify


class Command(BaseCommand):
    help = "Checks the trail, the records and the stored files. Exit status 1 names what was altered."

    def handle(self, *args: str, **options: object) -> None:
        outcome = verify(self.stdout.write)
        if outcome.findings:
            raise CommandError(f"The records are not intact. Findings: {outcome.findings}.")
        self.stdout.write(f"Intact: {outcome.entries} trail entries and {Attachment.objects.count()} files.")
