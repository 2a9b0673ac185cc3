"""Finished work as it was handed to the accounts, which make the invoices."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import msgspec
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models.job import Job
from calibration.models.request import REVIEWERS
from calibration.offer_content import Amounts
from records.access import MANAGERS, STAFF
from records.errors import Obstacle
from records.models import Record


@dataclass(frozen=True)
class WorkDone:
    """Exports store these, so fields are only ever added."""

    customer: str
    tax_number: str
    address: str
    customer_reference: str
    request: str
    offer: str
    job: str
    certificate: str
    issued_on: dt.date
    item: str
    serial_number: str
    kind: str
    points: int
    currency: str = ""
    vat_percent: Decimal | None = None
    amounts: Amounts | None = None  # if a price was agreed


class AccountsExport(Record):
    readers = STAFF
    writers = REVIEWERS | MANAGERS
    search_fields = ("number",)

    number = models.CharField(_("number"), max_length=50, unique=True, editable=False)
    made_on = models.DateField(_("date"), editable=False)
    issued_from = models.DateField(_("certificates issued from"), null=True, blank=True)
    issued_until = models.DateField(_("certificates issued until"), null=True, blank=True)

    class Meta:
        verbose_name = _("export for the accounts")
        verbose_name_plural = _("exports for the accounts")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number

    def frozen(self) -> Obstacle:
        return Obstacle(gettext("An export never changes."), self.get_absolute_url())

    @property
    def work(self) -> list[WorkDone]:
        return [line.work for line in self.lines.all()]


class ExportedJob(Record):
    """Marks a job as exported, and keeps what was said of it."""

    readers = STAFF

    export = models.ForeignKey(AccountsExport, models.PROTECT, "lines", editable=False)
    job = models.OneToOneField(Job, models.PROTECT, related_name="exported", verbose_name=_("job"), editable=False)
    work_data = models.JSONField(editable=False)

    class Meta:
        verbose_name = _("exported job")
        verbose_name_plural = _("exported jobs")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.work.job

    def part_of(self) -> AccountsExport:
        return self.export

    @cached_property
    def work(self) -> WorkDone:
        return msgspec.convert(self.work_data, WorkDone)
