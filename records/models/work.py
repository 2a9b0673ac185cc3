from uuid import uuid4

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from records.models.base import Record


class Work(models.Model):
    """A background task's own row. The broker only hurries it along; this is what survives a crash."""

    WAITING = "Unavailable: "  # begins a `failure` that is a reason to wait
    REFUSED = "Refused: "  # begins one that is the mail server's answer to an address

    class Status(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")

    id = models.UUIDField(primary_key=True, default=uuid4)
    kind = models.CharField(max_length=100)
    subject_type = models.CharField(max_length=100)
    subject_id = models.BigIntegerField()
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True)
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    progress = models.PositiveSmallIntegerField(default=0, help_text="per cent")
    attempts = models.PositiveSmallIntegerField(default=0)
    failure = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    touched_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["created_at"]
        indexes = [models.Index(fields=["subject_type", "subject_id"])]

    def __str__(self) -> str:
        return f"{self.kind} {self.id}"

    @classmethod
    def of(cls, subject: Record) -> models.QuerySet["Work"]:
        return cls._default_manager.filter(subject_type=subject._meta.label_lower, subject_id=subject.pk)

    @property
    def is_pending(self) -> bool:
        return self.status in (self.Status.QUEUED, self.Status.RUNNING)

    @property
    def waits_for(self) -> str:
        """Why it cannot go on yet, in the reader's language."""
        is_waiting = self.is_pending and self.failure.startswith(self.WAITING)
        return gettext(self.failure.removeprefix(self.WAITING)) if is_waiting else ""

    @property
    def refusal(self) -> str:
        """The address that the mail server refused, and its answer."""
        return self.failure.removeprefix(self.REFUSED) if self.failure.startswith(self.REFUSED) else ""

    @property
    def is_neglected(self) -> bool:
        return self.status == self.Status.QUEUED and (timezone.now() - self.created_at).total_seconds() > 30


class Sending(models.Model):
    """A form that was sent a moment ago, by a keyed hash of its content."""

    key = models.CharField(max_length=64, primary_key=True)
    at = models.DateTimeField(default=timezone.now)
    led_to = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.key
