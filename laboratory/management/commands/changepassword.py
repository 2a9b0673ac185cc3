import getpass

from django.contrib.auth.management.commands import changepassword

from laboratory.models import User
from laboratory.services.people import note_password_from_console


class Command(changepassword.Command):
    help = "Sets a user's forgotten password, and revokes their API tokens."

    def handle(self, *args: str, **options: object) -> str:
        said = super().handle(*args, **options)
        note_password_from_console(User.objects.get(username=options["username"] or getpass.getuser()))
        return f"{said}. They should now choose their own, on their account page."
