import tempfile
from pathlib import Path

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from lims.celery import app


class Command(BaseCommand):
    help = "Runs Celery's scheduler, which has a worker do the housekeeping."

    def handle(self, *args: str, **options: object) -> None:
        if not settings.REDIS_URL:
            raise CommandError("The scheduler needs REDIS_URL. Without it, `lims serve` does the housekeeping itself.")
        with tempfile.TemporaryDirectory() as folder:
            app.start(["--quiet", "beat", "--max-interval=20", f"--schedule={Path(folder, 'schedule')}"])
