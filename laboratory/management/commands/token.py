from argparse import ArgumentParser

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from laboratory.models import User
from laboratory.services.people import issue_token


class Command(BaseCommand):
    help = "Prints a new API token for a user, alone on the last line."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user")

    def handle(self, *args: str, **options: object) -> None:
        person = User.objects.named("username", options["user"]).filter(is_active=True).first()
        if person is None:
            raise CommandError(f"No active user is named “{options['user']}” in {settings.LIMS_HOME}.")
        self.stdout.write(issue_token(person, at_console=True))
