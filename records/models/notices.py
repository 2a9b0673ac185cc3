from typing import Any, Self

from django.conf import settings
from django.db import models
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
    path = models.CharField(max_length=300, editable=False)  # of the page that it is about
    topic = models.CharField(max_length=50, blank=True, editable=False)  # a newer one of the topic outdates it
    is_read = models.BooleanField(_("read"), default=False)
    emailed_at = models.DateTimeField(null=True, blank=True, editable=False)

    class Meta:
        verbose_name = _("notice")
        verbose_name_plural = _("notices")
        ordering = ["-id"]
        indexes = [models.Index(fields=["recipient", "-id"], condition=models.Q(is_read=False), name="unread_notices")]

    def __str__(self) -> str:
        return self.subject

    def get_absolute_url(self) -> str:
        return self.path

    @classmethod
    def visible_to(cls, user: Actor) -> models.QuerySet[Self]:
        notices: models.QuerySet[Any] = cls._default_manager.filter(recipient=user.pk, recipient__is_active=True)
        return notices
