from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError

from lims.demo import fill
from lims.demo.people import sign_ins
from records.models import TrailEntry


class Command(BaseCommand):
    help = "Fills an empty installation with a fictional laboratory."

    def handle(self, *args: Any, verbosity: int, **options: Any) -> None:
        call_command("migrate", verbosity=0)
        if TrailEntry.objects.exists():
            raise CommandError(f"The installation in {settings.LIMS_HOME} is not empty. The demo needs one of its own.")
        self.stdout.write("Building the demo laboratory…")
        self.stdout.flush()
        fill()
        if verbosity:
            self.stdout.write(f"Data folder: {settings.LIMS_HOME}\n{sign_ins()}")
