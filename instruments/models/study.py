from functools import cached_property

import msgspec
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from instruments.models.instrument import BATHS, CHARACTERISED, Instrument
from metrology import media
from records.access import STAFF
from records.errors import Obstacle
from records.models import Attachment, Record


class Study(Record):
    """The instability and inhomogeneity of a bath, block or furnace, from the laboratory's own readings."""

    readers = STAFF
    writers = Instrument.writers
    search_fields = ("instrument__code",)

    class State(models.TextChoices):
        DRAFT = "draft", _("Draft")
        APPROVED = "approved", _("Approved")

    instrument = models.ForeignKey(Instrument, models.PROTECT, "studies", verbose_name=_("instrument"))
    studied_on = models.DateField(_("date"))
    due_on = models.DateField(
        _("next due"), null=True, blank=True, help_text=_("If blank, it follows from the instrument's interval.")
    )
    thermometers = models.CharField(_("thermometers used"), max_length=300)
    positions = models.TextField(
        _("positions"), max_length=3000, help_text=_("Where each one is. Attach a sketch once the study is saved.")
    )
    departures = models.TextField(_("deviations from the method"), max_length=3000, blank=True)
    source = models.ForeignKey(Attachment, models.PROTECT, "+", verbose_name=_("file"), null=True, blank=True)
    tracks_data = models.JSONField(default=list, blank=True, editable=False)
    state = FSMField(_("state"), choices=State, default=State.DRAFT)

    class Meta:
        verbose_name = _("study")
        verbose_name_plural = _("studies")
        ordering = ["-studied_on", "-id"]

    def __str__(self) -> str:
        return f"{self.instrument.code} · {self.studied_on.isoformat()}"

    def clean(self) -> None:
        if self.instrument.kind not in (*BATHS, *CHARACTERISED):
            raise ValidationError({"instrument": gettext("Only a bath, block or furnace is studied.")})

    @property
    def is_of_an_item(self) -> bool:
        """Its figures then go to the item's jobs, and not into a calibration of our own equipment."""
        return self.instrument.kind in CHARACTERISED

    def frozen(self) -> Obstacle | None:
        if self.state == self.State.DRAFT:
            return None
        return Obstacle(gettext("An approved study no longer changes. Add a new one."), self.get_absolute_url())

    @cached_property
    def tracks(self) -> list[media.Track]:
        return msgspec.convert(self.tracks_data, list[media.Track])

    @cached_property
    def result(self) -> media.MediumStudy:
        return media.study(self.tracks)

    @transition(state, State.DRAFT, State.APPROVED)
    def approve(self) -> None:
        pass
