from django.db import models
from django.utils.translation import gettext_lazy as _

from records.access import MANAGERS, STAFF
from records.models import Record


class SealKey(Record):
    """The public half of a key that seals PDFs. The newest is in use; the private half is never in the database."""

    readers = STAFF
    writers = MANAGERS
    search_fields = ("subject", "fingerprint")

    subject = models.CharField(_("issued to"), max_length=500)
    issuer = models.CharField(_("issued by"), max_length=500)
    fingerprint = models.CharField(_("SHA-256 fingerprint"), max_length=64)
    valid_until = models.DateTimeField(_("valid until"))
    is_provisional = models.BooleanField(_("made at set-up"), default=False)
    chain = models.TextField(editable=False)  # PEM, its own certificate first

    class Meta:
        verbose_name = _("sealing key")
        verbose_name_plural = _("sealing keys")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.subject
