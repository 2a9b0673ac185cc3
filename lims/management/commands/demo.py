from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from lims.demo import fill
from lims.demo.people import sign_ins
from lims.schema import migrate
from records.models import TrailEntry


class Command(BaseCommand):
    help = "Fills an empty installation with a fictional laboratory."

    def handle(self, *args: Any, verbosity: int, **options: Any) -> None:
        migrate()
        if TrailEntry.objects.exists():
            raise CommandError(f"The installation in {settings.LIMS_HOME} is not empty. The demo needs one of its own.")
        self.shown = -10
        self.stdout.write("Building the demo laboratory:", ending="")
        fill(self._show)
        self.stdout.write("")
        if verbosity:
            self.stdout.write(f"Data folder: {settings.LIMS_HOME}\n{sign_ins()}")

    def _show(self, percent: int) -> None:
        if percent >= self.shown + 10:
            self.shown = percent // 10 * 10
            self.stdout.write(f" {self.shown} %", ending="")
            self.stdout.flush()
