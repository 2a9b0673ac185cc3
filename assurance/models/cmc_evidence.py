from collections.abc import Iterable
from functools import cached_property

import msgspec
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from assurance.content import BestBudgets
from calibration.models import Job, Procedure
from instruments.kinds.kind import Particulars
from instruments.models import Instrument
from laboratory.models import ScopeEntry
from laboratory.models.scope import share_items
from records.access import MANAGERS, STAFF, Role
from records.errors import Obstacle
from records.fields import LinksField
from records.models import Record


def _relied_on() -> Iterable[Instrument]:
    return Instrument.objects.filter(owner=None, calibrations__isnull=False).distinct()


class CmcEvidence(Record):
    """The best budgets for a line of the scope, as they stood on a day (ISO/IEC 17025, 7.6; ILAC P14, 4)."""

    readers = STAFF
    writers = MANAGERS | {Role.SIGNATORY}
    search_fields = ("number", "procedure__code")

    number = models.CharField(_("number"), max_length=50, unique=True, editable=False)
    entry = models.ForeignKey(ScopeEntry, models.PROTECT, "evidence", verbose_name=_("line of the scope"))
    procedure = models.ForeignKey(Procedure, models.PROTECT, "+", verbose_name=_("procedure"))
    job = models.ForeignKey(
        Job,
        models.PROTECT,
        "+",
        verbose_name=_("job of the best existing device"),
        null=True,
        blank=True,
        help_text=_("Its scatter, resolution and stability enter the budget. If blank, the item adds nothing."),
    )
    equipment = LinksField(
        _("equipment"),
        among=_relied_on,
        blank=True,
        help_text=_("If none is ticked, the best of all that our CMC relies on."),
    )
    made_on = models.DateField(_("date"), editable=False)
    content_data = models.JSONField(editable=False)

    class Meta:
        verbose_name = _("CMC budget")
        verbose_name_plural = _("CMC budgets")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number

    @cached_property
    def content(self) -> BestBudgets:
        return msgspec.convert(self.content_data, BestBudgets)

    def frozen(self) -> Obstacle:
        return Obstacle(gettext("A CMC budget never changes. Make a new one."))

    def clean(self) -> None:
        if self.procedure.state != Procedure.State.APPROVED:
            raise ValidationError({"procedure": gettext("Choose an approved procedure.")})
        if not self.procedure.serves(self.entry.item_kind):
            raise ValidationError({"procedure": gettext("This procedure is not for the items of that line.")})
        if self.job and not self._is_on_the_line(self.job):
            raise ValidationError({"job": gettext("Its item is not of the kind that the line applies to.")})

    def _is_on_the_line(self, job: Job) -> bool:
        channels = (Particulars(job.item.particulars, name=name) for name in job.kind.own_channels or [""])
        return any(share_items(job.kind.scope_line(one), self.entry.item_kind) for one in channels)
