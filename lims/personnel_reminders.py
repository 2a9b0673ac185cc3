"""Training, monitoring, undertakings and reading that fall due."""

import datetime as dt
from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext as _

from calibration.services.requirements import CompetenceRecords
from laboratory.models import User
from laboratory.services.acknowledgements import Readership
from laboratory.services.impartiality import signers
from records.access import MEMBERS, Actor, Role, holds

_AHEAD = dt.timedelta(days=30)
Task = tuple[dt.date, str, str]  # day, what and address


def requirements_due(user: Actor, today: dt.date) -> Iterator[Task]:
    """The quality manager has everyone's."""
    if holds(user, MEMBERS):
        records = CompetenceRecords(None if holds(user, frozenset({Role.QUALITY})) else user.pk)
        for authorisation, one in records.of_the_authorised(today):
            if one.until and one.until <= today + _AHEAD:
                yield one.until, f"{authorisation.person}: {one.requirement}", authorisation.get_absolute_url()


def to_read_and_sign(user: Actor, today: dt.date) -> Iterator[Task]:
    """What nobody else can do for this person."""
    if not holds(user, MEMBERS) or not isinstance(user, User):
        return
    for signer in signers([user], today):
        if signer.due_on and signer.due_on <= today + _AHEAD:
            yield (
                signer.due_on,
                _("Sign your undertaking of impartiality and confidentiality"),
                reverse("undertaking-sign"),
            )
    for one in Readership().unread():
        if one.person.pk == user.pk and one.due_on:
            what = _("Read %(revision)s, “%(title)s”") % {"revision": one.revision, "title": one.revision.title}
            yield one.due_on, what, one.revision.get_absolute_url()
