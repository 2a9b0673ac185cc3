from argparse import ArgumentParser

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.db import connections

from lims.celery import app
from lims.console import printing_warning
from lims.schema import check_key, migrate


class Command(BaseCommand):
    help = "Runs a Celery worker for calculations and PDFs."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--concurrency", type=int, default=2, help="worker processes")

    def handle(self, *args: str, concurrency: int, **options: object) -> None:
        if not settings.REDIS_URL:
            raise CommandError("A separate worker needs REDIS_URL. Without it, `lims serve` does the work itself.")
        migrate()
        check_key()
        if warning := printing_warning():
            self.stderr.write(warning)
        connections.close_all()
        app.worker_main(["--quiet", "worker", f"--concurrency={concurrency}", "--without-mingle", "--without-gossip"])
