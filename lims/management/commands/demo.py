from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from lims import demo
from lims.demo.building import Build
from lims.demo.people import sign_ins
from lims.schema import check_key, migrate


class Command(BaseCommand):
    help = "Fills an empty installation with a fictional laboratory, or finishes a demo that was interrupted."

    def handle(self, *args: str, verbosity: int, **options: object) -> None:
        if not (demo.is_empty() or demo.is_unfinished()):
            raise CommandError(f"The installation in {settings.LIMS_HOME} is not empty. The demo needs one of its own.")
        build = Build(self._say)
        try:
            migrate()
            check_key()
            build.run()
        except KeyboardInterrupt:
            raise CommandError("Interrupted. The same command goes on from here.") from None
        finally:
            build.close()
        if build.has_failed:
            raise CommandError("The demo is not complete.")
        if verbosity:
            self._say(f"Data folder: {settings.LIMS_HOME}\n{sign_ins()}")

    def _say(self, text: str) -> None:
        self.stdout.write(text)
        self.stdout.flush()
