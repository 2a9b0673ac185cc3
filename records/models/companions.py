"""Records that accompany other records."""

from typing import Any

from django.apps import apps
from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from records.access import STAFF, Actor
from records.models.base import Record


class Companion(Record):
    """Names its subject by model label, which unlike a content type's id is the same in every database."""

    readers = STAFF

    subject_type = models.CharField(max_length=100, editable=False)
    subject_id = models.BigIntegerField(editable=False, db_index=True)

    class Meta:
        abstract = True
        ordering = ["id"]

    @classmethod
    def of(cls, subject: Record) -> models.QuerySet[Any]:
        return cls._default_manager.filter(subject_type=subject._meta.label_lower, subject_id=subject.pk)

    def part_of(self) -> Record:
        subject: Record = apps.get_model(self.subject_type)._default_manager.get(pk=self.subject_id)
        return subject

    def subject_is_visible_to(self, user: Actor) -> bool:
        return bool(apps.get_model(self.subject_type).visible_to(user).filter(pk=self.subject_id).exists())


class Attachment(Companion):
    """A file, stored under its own checksum and never changed."""

    name = models.CharField(_("name"), max_length=255)
    purpose = models.CharField(max_length=30, blank=True, editable=False)
    description = models.CharField(_("description"), max_length=255, blank=True)
    sheet = models.CharField(_("sheet read"), max_length=255, blank=True, default="", editable=False)
    size = models.PositiveBigIntegerField(_("size"), editable=False)
    sha256 = models.CharField("SHA-256", max_length=64, editable=False)
    added_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, editable=False)

    class Meta(Companion.Meta):
        verbose_name = _("attachment")
        verbose_name_plural = _("attachments")

    def __str__(self) -> str:
        return self.name

    @property
    def path(self) -> str:
        return f"{self.sha256[:2]}/{self.sha256}"


class Printed(Record):
    """Has a PDF, which a `Printer` makes once."""

    pdf = models.ForeignKey(Attachment, models.PROTECT, "+", null=True, blank=True, editable=False)

    class Meta:
        abstract = True

    @property
    def is_printable(self) -> bool:
        return True


class Signature(Companion):
    """A person's statement about a record as it then stood."""

    class Meaning(models.TextChoices):
        SUBMITTED = "submitted", _("Submitted")
        RETURNED = "returned", _("Returned")
        APPROVED = "approved", _("Approved")
        REVIEWED = "reviewed", _("Reviewed")
        CONFIRMED = "confirmed", _("Confirmed")
        REJECTED = "rejected", _("Rejected")

    signer = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", editable=False)
    signer_name = models.CharField(_("signed by"), max_length=200)
    meaning = models.CharField(_("meaning"), max_length=20, choices=Meaning)
    comment = models.TextField(_("comment"), blank=True)
    subject_version = models.PositiveIntegerField(editable=False)
    content_checksum = models.CharField(max_length=64, blank=True, editable=False)  # of what was put to the signer

    class Meta(Companion.Meta):
        verbose_name = _("signature")
        verbose_name_plural = _("signatures")

    def __str__(self) -> str:
        return self.signer_name


class QueryAnswer(Companion):
    """Why something that a check queried is right. A later answer with the same key takes its place."""

    key = models.CharField(max_length=64, editable=False)  # of the check and the figures that it was given for
    query = models.TextField(_("query"))
    reason = models.TextField(_("reason"))
    answerer = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", editable=False)
    answerer_name = models.CharField(_("answered by"), max_length=200)

    class Meta(Companion.Meta):
        verbose_name = _("answer to a query")
        verbose_name_plural = _("answers to queries")

    def __str__(self) -> str:
        return self.answerer_name


class Counter(Record):
    """The last number given in a series and year."""

    series = models.CharField(max_length=50)
    year = models.PositiveSmallIntegerField()
    last = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["series", "year"], name="one_counter_per_series_and_year")]

    def __str__(self) -> str:
        return f"{self.series} {self.year}"
