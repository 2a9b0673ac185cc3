"""What happens to an account goes into its history, and so into the trail."""

from laboratory.models import User
from records.access import Actor
from records.changes import change


def put_on_record(user: Actor | None, person: Actor, what: str) -> None:
    with change(user, what):
        User.objects.get(pk=person.pk).save()
