from typing import Any, Self

from django.conf import settings
from django.db import models
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from records.access import Actor, Role
from records.models.base import Record


class Notice(Record):
    """Tells one person something, in their language: in the application, and by e-mail if that is set up."""

    readers = frozenset(Role)
    search_fields = ("subject", "text")

    recipient = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "notices", editable=False)
    subject = models.CharField(_("subject"), max_length=300)
    text = models.TextField(_("text"), blank=True)
    translations = models.JSONField(default=dict, editable=False)  # subject and text, by language
    path = models.CharField(max_length=300, editable=False)  # of the page that it is about
    topic = models.CharField(max_length=50, blank=True, editable=False)  # a newer one of the topic outdates it
    is_read = models.BooleanField(_("read"), default=False)
    is_settled = models.BooleanField(_("settled"), default=False, editable=False)  # what it asked for is done
    emailed_at = models.DateTimeField(null=True, blank=True, editable=False)

    class Meta:
        verbose_name = _("notice")
        verbose_name_plural = _("notices")
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["recipient", "-id"], condition=models.Q(is_read=False), name="unread_notices"),
            models.Index(fields=["topic"], name="notices_by_topic"),
        ]

    def __str__(self) -> str:
        return self.subject

    def wording(self, language: str = "") -> tuple[str, str]:
        """Subject and text, by default in the page's language. An early notice has only those that it was sent in."""
        subject, text = self.translations.get(language or get_language(), (self.subject, self.text))
        return subject, text

    def get_absolute_url(self) -> str:
        return self.path

    @classmethod
    def visible_to(cls, user: Actor) -> models.QuerySet[Self]:
        notices: models.QuerySet[Any] = cls._default_manager.filter(recipient=user.pk, recipient__is_active=True)
        return notices
