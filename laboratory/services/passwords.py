"""Whose a password is. One that somebody else chose is provisional, and is no signature."""

import json
from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext as _

from laboratory.models import Laboratory, Rule, User
from records.access import Actor
from records.changes import change
from records.errors import Obstacle
from records.history import entries_of


def provisional_password_obstacles(person: Actor) -> Iterator[Obstacle]:
    is_provisional = User.objects.filter(pk=person.pk, has_provisional_password=True).exists()
    if is_provisional and Laboratory.current().follows(Rule.OWN_PASSWORD):
        text = _("An administrator set your password, so it cannot sign. Choose your own first.")
        yield Obstacle(text, f"{reverse('account')}#id_old_password")


def _was_set_by_another(person: User) -> bool:
    """By the trail. A change without an author is the first run's, or a new hash of the same password."""
    password, author = None, None
    for entry in entries_of(person).filter(record_type=User._meta.label_lower).reverse():
        payload = json.loads(entry.payload)
        if payload["values"]["password"] != password:
            password, author = payload["values"]["password"], payload["history"]["history_user_id"] or author
    return author not in (None, person.pk)


def find_provisional_passwords(user: Actor) -> None:
    """For a laboratory that turns the rule on: release 0.1.0 did not mark them."""
    for person in User.objects.filter(has_provisional_password=False):
        if person.has_usable_password() and _was_set_by_another(person):
            with change(user, _("An administrator set the present password.")):
                person.has_provisional_password = True
                person.save()
