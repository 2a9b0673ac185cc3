from dataclasses import dataclass
from functools import cached_property

import msgspec
from django.conf import settings
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from instruments.models import Instrument
from metrology.published.checks import Check
from records.access import MANAGERS, STAFF, Role
from records.errors import Obstacle
from records.models import Attachment, Printed, Record
from ui.forms import DATE_ORDERS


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


@dataclass(frozen=True)
class Outcome:
    row: int  # 0 for the file as a whole
    label: str
    action: str  # new, changed, unchanged or error; for the file also note, question or stale
    notes: tuple[str, ...] = ()


class DataImport(Record):
    """A spreadsheet of records to bring in, with what it would do or has done."""

    readers = STAFF
    writers = Instrument.writers
    search_fields = ("source__name",)

    class Contents(models.TextChoices):
        CUSTOMERS = "customers", _("Customers")
        INSTRUMENTS = "instruments", _("Equipment and customers' items")
        RESULTS = "results", _("Past calibration results")
        CALIBRATIONS = "calibrations", _("Calibrations of your own equipment")

    class State(models.TextChoices):
        PREVIEW = "preview", _("Preview")
        IMPORTED = "imported", _("Imported")

    contents = models.CharField(_("contents"), max_length=20, choices=Contents)
    dates = models.CharField(_("dates"), max_length=3, blank=True, choices=DATE_ORDERS)
    # Of a workbook, in place of the one chosen with the upload.
    sheet = models.CharField(_("sheet"), max_length=255, blank=True)
    columns = models.JSONField(_("columns"), default=dict, blank=True)  # keys by the file's own headings
    language = models.CharField(max_length=5, editable=False)
    source = models.ForeignKey(Attachment, models.PROTECT, "+", verbose_name=_("file"), null=True, blank=True)
    outcomes_data = models.JSONField(default=list, blank=True, editable=False)
    state = FSMField(_("state"), choices=State, default=State.PREVIEW)

    class Meta:
        verbose_name = _("import")
        verbose_name_plural = _("imports")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.source.name if self.source else self.contents

    def frozen(self) -> Obstacle | None:
        return Obstacle(gettext("It has been imported.")) if self.state == self.State.IMPORTED else None

    @cached_property
    def outcomes(self) -> list[Outcome]:
        return msgspec.convert(self.outcomes_data, list[Outcome])

    @transition(state, State.PREVIEW, State.IMPORTED)
    def finish(self) -> None:
        pass


class UnfinishedDemo(models.Model):
    """How far the demo has been built. The row changes with each event, and goes at the end."""

    ends_on = models.DateField()
    release = models.CharField(max_length=30)
    events = models.PositiveIntegerField(default=0)
    played = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.played}/{self.events}"
