from django.db import models
from django.utils.translation import gettext_lazy as _

from records.access import STAFF, Role
from records.models import Record


class Run(Record):
    """Jobs whose items share a source, the references and their readings. A job by itself needs no such record."""

    readers = STAFF
    writers = frozenset({Role.TECHNICIAN})
    search_fields = ("number", "jobs__number")

    number = models.CharField(_("number"), max_length=50, unique=True, editable=False)

    class Meta:
        verbose_name = _("run")
        verbose_name_plural = _("runs")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number
