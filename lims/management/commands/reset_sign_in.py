from argparse import ArgumentParser

from django.core.management.base import BaseCommand, CommandError

from laboratory.models import User
from laboratory.services.signing_in import clear_sign_in


class Command(BaseCommand):
    help = "Lifts a user's lock-out and removes their second factor, for when no administrator can."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user")

    def handle(self, *args: str, **options: object) -> None:
        if not (person := User.objects.named("username", options["user"]).first()):
            raise CommandError(f"No user is named “{options['user']}”.")
        clear_sign_in(None, person, second_factor=True)
        self.stdout.write(f"{person} can sign in with their password.")
