from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from laboratory.models import User
from proficiency.models.circulation import Visit
from proficiency.models.figures import check_points, figures_field
from proficiency.models.participant import OfParticipant, Participant
from proficiency.models.round import Round
from records.errors import Obstacle
from records.models import Attachment


class Submission(OfParticipant):
    """One version of a participant's results. Once submitted it never changes (ISO/IEC 17043, 7.5.1)."""

    MEASURED = ("results",)

    class Medium(models.TextChoices):
        BATH = "bath", _("Comparison in liquid baths")
        BLOCK = "block", _("Comparison in dry blocks")
        FIXED_POINTS = "fixed_points", _("Fixed points")
        CHAMBER = "chamber", _("Comparison in a climatic chamber")
        GENERATOR = "generator", _("Humidity generator")
        MIXED = "mixed", _("Several of these, or another")

    participant = models.ForeignKey(Participant, models.PROTECT, "submissions", editable=False)
    visit = models.ForeignKey(Visit, models.PROTECT, "submissions", editable=False)
    number = models.PositiveSmallIntegerField(_("version"), editable=False)
    measured_on = models.DateField(_("measured on"), null=True, blank=True)
    method = models.CharField(_("method"), max_length=20, choices=Medium, default=Medium.BATH)
    results = figures_field()
    remarks = models.TextField(_("remarks"), max_length=2000, blank=True)
    certificate = models.ForeignKey(Attachment, models.PROTECT, "+", null=True, blank=True, editable=False)
    change_reason = models.TextField(_("reason for the change"), blank=True)
    submitted_at = models.DateTimeField(_("submitted"), null=True, blank=True)
    submitted_by = models.ForeignKey(User, models.PROTECT, "+", null=True, blank=True, editable=False)

    class Meta:
        verbose_name = _("submission")
        verbose_name_plural = _("submissions")
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.participant.round}-{self.participant.code}-V{self.number}"

    def part_of(self) -> Participant:
        return self.participant

    @classmethod
    def methods_for(cls, round: Round) -> list["Submission.Medium"]:
        of_humidity = [cls.Medium.CHAMBER, cls.Medium.GENERATOR]
        return [one for one in cls.Medium if one is cls.Medium.MIXED or (one in of_humidity) == bool(round.air_celsius)]

    def clean(self) -> None:
        if self.method not in (own := self.methods_for(self.participant.round)):
            if self.method != self.Medium.BATH:  # which is the default, and says nothing
                raise ValidationError({"method": gettext("This method is not for the round's quantity.")})
            self.method = own[-1]
        check_points(self.results, self.participant.round, "results")

    def frozen(self) -> Obstacle | None:
        text = gettext("These results have been submitted. Only the coordinator can allow a change.")
        return Obstacle(text) if self.submitted_at else None
