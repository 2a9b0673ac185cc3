from functools import cached_property

import msgspec
from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from metrology.published.checks import Check
from records.access import MANAGERS, STAFF, Role
from records.models import Printed


class Validation(Printed):
    """One run of the published cases on this installation: evidence for ISO/IEC 17025, 7.11.2."""

    readers = STAFF
    writers = MANAGERS | {Role.AUDITOR, Role.SIGNATORY}
    search_fields = ("number",)

    number = models.CharField(_("number"), max_length=50, unique=True, editable=False)
    run_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", verbose_name=_("run by"), editable=False)
    language = models.CharField(max_length=5, editable=False)
    software = models.CharField(_("software"), max_length=500, blank=True)
    checks_data = models.JSONField(default=list, editable=False)

    class Meta:
        verbose_name = _("validation")
        verbose_name_plural = _("validations")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number

    @property
    def is_printable(self) -> bool:
        return bool(self.checks_data)

    @cached_property
    def checks(self) -> list[Check]:
        return msgspec.convert(self.checks_data, list[Check])

    @property
    def differing(self) -> list[Check]:
        return [check for check in self.checks if not check.agrees]
