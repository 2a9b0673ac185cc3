"""Erasing a contact's personal data from the records, their history and the trail."""

import json
import re
import secrets
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from axes.models import AccessAttempt
from django.apps import apps
from django.core.exceptions import FieldDoesNotExist, ValidationError
from django.db import models
from django.db.models import Q
from django.db.models.functions import Cast
from django.utils import translation
from django.utils.translation import gettext as _
from django_otp.plugins.otp_totp.models import TOTPDevice

from audits.models import Erasure, Failure
from audits.services.contacts import PLACES, Contact, Place, contacts_of, folded, mark
from calibration.models import Job
from complaints.models import Complaint
from laboratory.models import Laboratory, Organisation, User, today
from laboratory.services.people import close_account
from records.access import Actor, require
from records.changes import change
from records.errors import Obstacle, refuse
from records.model_fields import field_of
from records.models import Notice, Record, Work
from records.redaction import Redaction
from records.services.editing import acting_on
from records.services.numbers import next_number
from records.services.signatures import confirm_password, signer_obstacles

# Texts that the product writes itself, and in which it may quote a name or an address.
_WRITTEN: dict[type[Record], tuple[str, ...]] = {Notice: ("subject", "text"), Failure: ("title", "description")}
_COPIES = ("content_data", "outcomes_data", "work_data")  # of what was issued, imported or exported


def _containing(terms: list[str], *names: str) -> Q:
    return Q(Q(pk=None), *(Q(**{f"{name}__icontains": term}) for name in names for term in terms), _connector=Q.OR)


def _pattern(terms: list[str]) -> re.Pattern[str]:
    """Whole terms only: ana@example.org is no part of juana@example.org."""
    spaced = [r"\s+".join(map(re.escape, term.split())) for term in sorted(terms, key=len, reverse=True)]
    return re.compile(rf"(?<![\w@+-])(?<!\w\.)(?:{'|'.join(spaced) or '(?!)'})(?![\w@-]|\.\w)", re.IGNORECASE)


def _record_models() -> list[type[Record]]:
    return [model for model in apps.get_models() if issubclass(model, Record) and model is not Erasure]


class _Eraser:
    def __init__(self, organisation: Organisation, contact: Contact) -> None:
        self.organisation, self.contact = organisation, contact
        self.mark = mark(Laboratory.current().language)
        self.terms = [term for term in contact.terms if self._is_distinctive(term)]
        self.redaction = Redaction(partial(_pattern(self.terms).sub, self.mark))

    def _is_distinctive(self, term: str) -> bool:
        """Whether, in the middle of a text, it can only be this person's. “Purchasing” is not."""
        others = User.objects.exclude(pk=self.contact.account.pk if self.contact.account else None)
        namesakes = Q(contact_name__iexact=term) & ~Q(pk=self.organisation.pk)
        return (
            ("@" in term or len(term.split()) > 1)
            and not others.filter(Q(name__icontains=term) | Q(email__iexact=term)).exists()
            and not Organisation.objects.filter(Q(name__icontains=term) | namesakes).exists()
        )

    def _in_place(self, place: Place, row: Any) -> dict[str, str]:
        own = [name for name in (place.name, *place.details) if self.contact.has(getattr(row, name))]
        return {name: "" if field_of(place.model, name).blank else self.mark for name in own}

    def _in_text(self, model: type[Record], row: Any) -> dict[str, object]:
        scrub = self.redaction.scrub
        values: dict[str, object] = {
            name: scrub(getattr(row, name))[: field_of(model, name).max_length] for name in _WRITTEN[model]
        }
        if model is Notice:
            values["translations"] = {code: list(map(scrub, texts)) for code, texts in row.translations.items()}
        return values

    def _add_account(self, person: User) -> None:
        """With whatever points at it, whose label may be its name, and the copies of that name, as in a signature."""
        values = {"name": self.mark, "username": f"erased-{secrets.token_hex(6)}", "email": "", "job_title": ""}
        self.redaction.add(User, [person.pk], lambda row: values)
        for model in _record_models():
            for link in (one for one in model._meta.concrete_fields if one.related_model is User):
                ids = list(model.history.filter(**{link.name: person.pk}).values_list("id", flat=True))
                self.redaction.add(model, ids)
                with suppress(FieldDoesNotExist):
                    copy = field_of(model, f"{link.name}_name").name
                    self.redaction.add(model, ids, partial(self._in_copy, link.attname, copy, person.pk))

    def _in_copy(self, link: str, copy: str, person: int, row: Any) -> dict[str, str]:
        return {copy: self.mark} if getattr(row, link) == person else {}

    def erase(self) -> Redaction:
        if self.contact.account:
            self._add_account(self.contact.account)
        for place in PLACES:
            ids = [row.id for row in place.versions(self.organisation.pk) if self._in_place(place, row)]
            self.redaction.add(place.model, ids, partial(self._in_place, place))
        for model, names in _WRITTEN.items():
            quoting = model.history.filter(_containing(self.terms, *names)).values_list("id", flat=True)
            self.redaction.add(model, quoting, partial(self._in_text, model))
        quoting = User.history.filter(_containing(self.terms, "history_change_reason"))
        self.redaction.add(User, quoting.values_list("id", flat=True))
        self.redaction.carry_out()
        for work in Work.objects.filter(_containing(self.terms, "failure")):
            Work.objects.filter(pk=work.pk).update(failure=self.redaction.scrub(work.failure))
        AccessAttempt.objects.filter(username__in=map(folded, self.contact.details)).delete()
        TOTPDevice.objects.filter(user=self.contact.account).delete()
        return self.redaction


def _remaining(organisation: Organisation, terms: list[str]) -> dict[str, list[int]]:
    """The records in whose text, in any version, or in whose copy of a document, one of the terms still occurs."""
    found, pattern = {}, _pattern(terms)
    escaped = [*terms, *(json.dumps(term)[1:-1] for term in terms if not term.isascii())]  # as SQLite keeps JSON
    for model in _record_models():
        fields = [one for one in model._meta.concrete_fields if one.name not in model.secret_fields]
        texts = [one.name for one in fields if isinstance(one, models.CharField | models.TextField) and not one.choices]
        texts.append("history_change_reason")
        rows = model.history.filter(_containing(terms, *texts)).values_list("id", *texts)
        ids = {pk for pk, *values in rows if any(pattern.search(value or "") for value in values)}
        own = model._default_manager.filter(**{model.belongs_to: organisation.pk} if model.belongs_to else {})
        for name in (one.name for one in fields if one.name in _COPIES):
            copies = own.annotate(copy=Cast(name, models.TextField())).filter(_containing(escaped, "copy"))
            ids.update(copies.values_list("pk", flat=True))
        if ids:
            found[model._meta.label_lower] = sorted(ids)
    return found


def _obstacles(organisation: Organisation, contact: Contact) -> Iterator[Obstacle]:
    for complaint in Complaint.objects.filter(organisation=organisation, closed_on=None):
        if contact.has(complaint.contact_name) or contact.has(complaint.email):
            text = _("%(number)s is still open, and its answer goes to this person.")
            yield Obstacle(text % {"number": complaint}, complaint.get_absolute_url())
    if any(map(contact.has, (organisation.contact_name, organisation.email, organisation.phone))):
        for job in Job.objects.filter(customer=organisation, state=Job.State.IN_REVIEW):
            text = _("%(number)s is in review, and its draft names this person. Approve or return it first.")
            yield Obstacle(text % {"number": job}, job.get_absolute_url())


def _chosen(organisation: Organisation, key: str) -> Contact:
    found = [one for one in contacts_of(organisation) if one.key == key]
    if len(found) != 1:
        raise ValidationError({"contact": _("This customer's records have no such contact.")})
    return found[0]


def erase_contact(
    user: Actor, organisation: Organisation, contact: str, grounds: str, password: str, reference: str = ""
) -> Erasure:
    """`contact` is the key of one of `contacts_of`. It cannot be undone, so it needs the user's password."""
    require(user, Erasure.writers)
    refuse(one for source in signer_obstacles for one in source(user))
    confirm_password(user, password, _("Erase personal data"))
    with acting_on(user, organisation, Erasure.writers) as organisation:
        person = _chosen(organisation, contact)
        if _pattern(person.sought).search(reference):
            raise ValidationError({"reference": _("This would put the person's data back on record.")})
        refuse(_obstacles(organisation, person))
        erasure = Erasure(organisation=organisation, grounds=grounds, reference=reference, account=person.account)
        erasure.number, erasure.erased_by_id = next_number("erasure", "ER", today()), user.pk
        erasure.full_clean()
        with translation.override(Laboratory.current().language):
            reason = _("A contact's personal data was erased: %(number)s.") % {"number": erasure}
        with change(user, reason):
            redaction = _Eraser(organisation, person).erase()
            erasure.records, erasure.entries = len(redaction.changed), len(redaction.fingerprints)
            redaction.seal(erasure)
            if person.account:
                close_account(user, person.account)
    remaining = _remaining(organisation, person.sought)  # slow, so other writers have their turn
    with change(user):
        erasure.remaining_data = remaining
        erasure.save()
    return erasure
