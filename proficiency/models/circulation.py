from django.core.exceptions import ValidationError
from django.db import models
from django.utils.formats import date_format
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from laboratory.models import User, check_not_future, today
from proficiency.models.participant import Participant
from proficiency.models.round import OfRound, Round
from proficiency.models.standard import Standard, ice_reading_field
from records.fields import require_fields
from records.models import Record


class Loop(OfRound):
    """A journey of one standard from the reference laboratory and back."""

    class Decision(models.TextChoices):
        ACCEPTED = "accepted", pgettext_lazy("loop or standard", "Accepted")
        REPEATED = "repeated", _("Repeated")
        VOID = "void", _("Voided")

    round = models.ForeignKey(Round, models.PROTECT, "loops", verbose_name=_("round"))
    number = models.PositiveSmallIntegerField(_("number"))
    standard = models.ForeignKey(Standard, models.PROTECT, "loops", verbose_name=_("travelling standard"))
    decision = models.CharField(_("decision"), max_length=10, choices=Decision, blank=True)
    grounds = models.TextField(_("reason"), blank=True)

    class Meta:
        verbose_name = _("loop")
        verbose_name_plural = _("loops")
        ordering = ["id"]

    def __str__(self) -> str:
        return gettext("Loop %(number)s") % {"number": self.number}

    def part_of(self) -> Round:
        return self.round

    def get_absolute_url(self) -> str:
        return self.round.url("standard")

    @property
    def is_discarded(self) -> bool:
        return self.decision in (self.Decision.REPEATED, self.Decision.VOID)


class Visit(OfRound):
    """A participant's days with the standard. Its history is the round's, since a change tells of the others."""

    way_to_round = "loop__round"

    loop = models.ForeignKey(Loop, models.PROTECT, "visits", verbose_name=_("loop"))
    participant = models.ForeignKey(Participant, models.PROTECT, "visits", verbose_name=_("participant"))
    starts_on = models.DateField(_("from"))
    ends_on = models.DateField(_("to"))

    class Meta:
        verbose_name = _("stay")
        verbose_name_plural = _("stays")
        ordering = ["loop_id", "starts_on", "id"]

    def __str__(self) -> str:
        return self.participant.code

    def part_of(self) -> Round:
        return self.loop.round


class Handover(OfRound):
    """The standard arrives at or leaves a participant; or, with none, the reference laboratory."""

    readers = Participant.readers
    way_to_participant = "participant__"

    class Direction(models.TextChoices):
        ARRIVAL = "arrival", _("Arrival")
        DEPARTURE = "departure", _("Departure")

    MEASURED = ("ice_reading",)

    class Condition(models.TextChoices):
        SOUND = "sound", _("Sound and complete")
        INCOMPLETE = "incomplete", _("Sound, but something is missing")
        DAMAGED = "damaged", _("Damaged")

    round = models.ForeignKey(Round, models.PROTECT, "handovers", editable=False)
    standard = models.ForeignKey(Standard, models.PROTECT, "handovers", editable=False)
    participant = models.ForeignKey(Participant, models.PROTECT, "handovers", null=True, blank=True, editable=False)
    visit = models.ForeignKey(Visit, models.PROTECT, "handovers", null=True, blank=True, editable=False)
    bound_for = models.ForeignKey(Participant, models.PROTECT, "+", null=True, blank=True, editable=False)
    direction = models.CharField(_("hand-over"), max_length=10, choices=Direction)
    day = models.DateField(_("date"), default=today)
    carrier = models.CharField(_("carrier and tracking number"), max_length=200, blank=True)
    condition = models.CharField(_("condition"), max_length=20, choices=Condition)
    ice_reading = ice_reading_field(blank=True)
    remarks = models.TextField(_("remarks"), max_length=2000, blank=True)
    recorded_by = models.ForeignKey(User, models.PROTECT, "+", editable=False)

    class Meta:
        verbose_name = _("hand-over")
        verbose_name_plural = _("hand-overs")
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.get_direction_display()} · {date_format(self.day)}"

    def part_of(self) -> Record:
        return self.participant or self.round

    def needs_reason(self) -> bool:
        return True

    @property
    def is_arrival(self) -> bool:
        return self.direction == self.Direction.ARRIVAL

    def clean(self) -> None:
        check_not_future(self.day, "day")
        if not self.ice_reading and self.condition != self.Condition.DAMAGED:
            raise ValidationError({"ice_reading": gettext("This field is required.")})
        require_fields(
            self, *["carrier"] * (not self.is_arrival), *["remarks"] * (self.condition != self.Condition.SOUND)
        )


class Halt(OfRound):
    """Stops the circulation until the coordinator decides."""

    class Decision(models.TextChoices):
        GO_ON = "continue", _("Continue the loop")
        RECALL = "recall", _("Bring it back to the reference laboratory")

    round = models.ForeignKey(Round, models.PROTECT, "halts", editable=False)
    handover = models.OneToOneField(Handover, models.PROTECT, related_name="halt", editable=False)
    ice_change = models.CharField(max_length=60, blank=True, editable=False)  # blank if the check passed
    decision = models.CharField(_("decision"), max_length=10, choices=Decision, blank=True)
    grounds = models.TextField(_("reason"), blank=True)

    class Meta:
        verbose_name = _("halt")
        verbose_name_plural = _("halts")
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.handover)

    def part_of(self) -> Round:
        return self.round

    def get_absolute_url(self) -> str:
        return self.round.url("circulation")
