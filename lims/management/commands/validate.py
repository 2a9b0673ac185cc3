from argparse import ArgumentParser
from pathlib import Path

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone

from lims.validation.report import report_pdf, software
from metrology.published import run_checks
from records.outages import Unavailable


class Command(BaseCommand):
    help = "Runs the published reference cases on this installation. Exit status 1 if one differs."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--pdf", type=Path, metavar="FILE", help="also write a dated report")
        parser.add_argument("--language", choices=[code for code, _name in settings.LANGUAGES], default="en")

    def handle(self, *args: str, pdf: Path | None, language: str, **options: object) -> None:
        checks, now = run_checks(), timezone.now()
        for check in checks:
            verdict = "agrees" if check.agrees else "DIFFERS"
            self.stdout.write(
                f"{check.source:20}{check.quantity:30}{check.published:>14f}{check.found:>16f}  {verdict}"
            )
        if pdf:
            try:
                pdf.write_bytes(report_pdf(checks, f"{now:%Y-%m-%d %H:%M} UTC", now, language, software=software()))
            except OSError as error:
                raise CommandError(f"{pdf}: {error.strerror}", returncode=2) from None
            except Unavailable as error:
                raise CommandError(error.reason, returncode=2) from None
        if differing := sum(not check.agrees for check in checks):
            raise CommandError(f"{differing} of {len(checks)} published figures differ. {software()}")
        self.stdout.write(f"All {len(checks)} published figures agree. {now:%Y-%m-%d}; {software()}")
