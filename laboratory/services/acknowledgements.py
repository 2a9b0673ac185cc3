"""Who has read and understood each revision (ISO/IEC 17025, 8.3.2)."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from django.apps import apps
from django.db.models import Q

from laboratory.models import (
    Acknowledgement,
    Act,
    Authorisation,
    Distribution,
    Document,
    Revision,
    User,
    people_with,
    today,
)
from records.access import MEMBERS, Actor
from records.models import Signature

TIME_TO_READ = dt.timedelta(days=14)
_FOLLOW_A_PROCEDURE = (Act.CALIBRATE, Act.APPROVE, Act.CONFORMITY)


@dataclass(frozen=True)
class Reader:
    revision: Revision
    person: User
    due_on: dt.date | None  # None for one who was not asked
    read_on: dt.date | None


def distribution_of(revision: Revision) -> Distribution | None:
    return Distribution.of(revision).first()


def is_required(revision: Revision) -> bool:
    return Distribution.of(revision).filter(is_required=True).exists()


def is_for_reading(revision: Revision) -> bool:
    """The terms of an undertaking are signed instead."""
    is_signed = isinstance(revision, Document) and revision.category == Document.Category.UNDERTAKING
    return revision.state == Revision.State.APPROVED and not is_signed


def distribute(revision: Revision, as_required: bool) -> None:
    """Inside a step's change."""
    new = Distribution(subject_type=revision._meta.label_lower, subject_id=revision.pk, asked_on=today())
    distribution = distribution_of(revision) or new
    distribution.is_required = as_required
    distribution.save()


def acknowledge(user: Actor, revision: Revision) -> None:
    """Inside a step's change. The first statement stands."""
    subject = {"subject_type": revision._meta.label_lower, "subject_id": revision.pk}
    Acknowledgement.objects.get_or_create(**subject, person_id=user.pk, defaults={"read_on": today()})


def days_read(*revisions: Revision) -> dict[tuple[str, int, int], dt.date]:
    """By the revision's type and id, and the person. Whoever approved it has read it."""
    approved_on = {(one._meta.label_lower, one.pk): one.approved_on for one in revisions}
    own = Q(subject_type__in={kind for kind, _pk in approved_on}, subject_id__in={one.pk for one in revisions})
    found = {
        (one.subject_type, one.subject_id, one.person_id): one.read_on for one in Acknowledgement.objects.filter(own)
    }
    for one in Signature.objects.filter(own, meaning=Signature.Meaning.APPROVED):
        if day := approved_on.get((one.subject_type, one.subject_id)):
            found[one.subject_type, one.subject_id, one.signer_id] = day
    return found


def read_on(person: Actor, revision: Revision) -> dt.date | None:
    return days_read(revision).get((revision._meta.label_lower, revision.pk, person.pk))


class Readership:
    """A document is for all of the staff, and a procedure for those who are authorised to follow it."""

    @cached_property
    def _members(self) -> list[User]:
        return people_with(MEMBERS)

    @cached_property
    def _authorisations(self) -> list[Authorisation]:
        return list(Authorisation.objects.exclude(valid_until__lt=today()))

    def _is_for(self, person: User, revision: Revision) -> bool:
        own = (one for one in self._authorisations if one.person_id == person.pk)
        return isinstance(revision, Document) or any(
            one.covers(act, revision.code) for one in own for act in _FOLLOW_A_PROCEDURE
        )

    def _readers(self, asked_on: dict[Revision, dt.date | None]) -> Iterator[Reader]:
        days = days_read(*asked_on)
        for revision, asked in asked_on.items():
            for person in self._members:
                day = days.get((revision._meta.label_lower, revision.pk, person.pk))
                if asked and self._is_for(person, revision):
                    yield Reader(revision, person, max(asked, person.created_at.date()) + TIME_TO_READ, day)
                elif day:
                    yield Reader(revision, person, None, day)

    def of(self, revision: Revision) -> list[Reader]:
        distribution = distribution_of(revision) if is_for_reading(revision) else None
        return list(self._readers({revision: distribution.asked_on if distribution else None}))

    def unread(self) -> list[Reader]:
        """Of the revisions in force, the earliest due first."""
        asked = {(one.subject_type, one.subject_id): one.asked_on for one in Distribution.objects.all()}
        in_force: dict[Revision, dt.date | None] = {
            revision: asked[kind, revision.pk]
            for kind in sorted({kind for kind, _pk in asked})
            for revision in apps.get_model(kind).objects.filter(state=Revision.State.APPROVED)
            if (kind, revision.pk) in asked
        }
        found = [one for one in self._readers(in_force) if not one.read_on] if in_force else []
        return sorted(found, key=lambda one: one.due_on or dt.date.max)
