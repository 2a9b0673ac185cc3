from typing import Any

from django.core.management.base import BaseCommand, CommandError

from records.models import Attachment, TrailEntry
from records.verification import findings


class Command(BaseCommand):
    help = "Checks the trail, the records and the stored files. Exit status 1 names what was altered."

    def handle(self, *args: Any, **options: Any) -> None:
        count = 0
        for finding in findings():
            count += 1
            self.stdout.write(finding)
        if count:
            raise CommandError(f"The records are not intact. Findings: {count}.")
        self.stdout.write(f"Intact: {TrailEntry.objects.count()} trail entries and {Attachment.objects.count()} files.")
