from functools import cached_property

import msgspec
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from laboratory.models import User
from metrology.messages import Message
from metrology.proficiency.results import Scores
from proficiency.content import Content
from proficiency.models.figures import check_points
from proficiency.models.participant import Participant
from proficiency.models.round import OfRound, Round
from records.access import Actor
from records.errors import Obstacle
from records.fields import celsius_field
from records.models import Printed, Record


class Exclusion(OfRound):
    round = models.ForeignKey(Round, models.PROTECT, "exclusions", verbose_name=_("round"))
    participant = models.ForeignKey(Participant, models.PROTECT, "exclusions", verbose_name=_("participant"))
    nominal = celsius_field(_("point"), blank=True, help_text=_("If blank, every point."))
    is_scored = models.BooleanField(
        _("still score it"), default=True, help_text=_("Either way it is left out of every statistic and consensus.")
    )
    grounds = models.TextField(_("reason"), max_length=1000, help_text=_("The report prints it, so name nobody."))
    is_void = models.BooleanField(_("entered by mistake"), default=False)

    class Meta:
        verbose_name = _("exclusion")
        verbose_name_plural = _("exclusions")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.participant.code

    def part_of(self) -> Round:
        return self.round

    def get_absolute_url(self) -> str:
        return self.round.url("scores")

    def clean(self) -> None:
        check_points([{"nominal": self.nominal}] if self.nominal else [], self.round, "nominal")
        if self.participant.round_id != self.round_id:
            raise ValidationError({"participant": gettext("This belongs to another round.")})

    def needs_reason(self) -> bool:
        return True


class Uncovering(OfRound):
    """Someone who evaluates asked whose a code is. It holds the code alone, so its history tells nobody else."""

    round = models.ForeignKey(Round, models.PROTECT, "uncoverings", editable=False)
    participant = models.ForeignKey(Participant, models.PROTECT, "uncoverings", editable=False)
    person = models.ForeignKey(User, models.PROTECT, "+", editable=False)
    grounds = models.TextField(_("reason"))

    class Meta:
        verbose_name = _("uncovered name")
        verbose_name_plural = _("uncovered names")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.participant.code

    def part_of(self) -> Round:
        return self.round


class Evaluation(OfRound):
    """One run of the statistics. A new run adds one, and changes none."""

    round = models.ForeignKey(Round, models.PROTECT, "evaluations", editable=False)
    software_version = models.CharField(_("software version"), max_length=50)
    inputs_data = models.JSONField(editable=False)
    scores_data = models.JSONField(null=True, editable=False)
    problems_data = models.JSONField(default=list, editable=False)

    class Meta:
        verbose_name = _("evaluation")
        verbose_name_plural = _("evaluations")
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.round)

    def part_of(self) -> Round:
        return self.round

    @cached_property
    def scores(self) -> Scores | None:
        return msgspec.convert(self.scores_data, Scores) if self.scores_data else None

    @property
    def problems(self) -> list[Message]:
        return msgspec.convert(self.problems_data, list[Message])


class RoundDocument(Printed, OfRound):
    """Prints only from `content_data`, which holds nothing that its readers may not know."""

    readers = Participant.readers
    way_to_participant = "participant__"
    search_fields = ("number", "round__number")

    class Kind(models.TextChoices):
        PROTOCOL = "protocol", _("Protocol")
        INSTRUCTIONS = "instructions", _("Instructions")
        DRAFT = "draft", _("Draft report")
        FINAL = "final", _("Final report")
        OWN = "own", _("Confidential report")

    round = models.ForeignKey(Round, models.PROTECT, "documents", verbose_name=_("round"))
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    revision = models.PositiveSmallIntegerField(_("revision"))
    language = models.CharField(max_length=5, editable=False)
    number = models.CharField(_("number"), max_length=60, unique=True)
    participant = models.ForeignKey(Participant, models.PROTECT, "documents", null=True, blank=True, editable=False)
    evaluation = models.ForeignKey(Evaluation, models.PROTECT, "documents", null=True, blank=True, editable=False)
    content_data = models.JSONField(editable=False)

    class Meta:
        verbose_name = _("document of a round")
        verbose_name_plural = _("documents of rounds")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.number

    def part_of(self) -> Record:
        return self.participant or self.round

    def frozen(self) -> Obstacle:
        return Obstacle(gettext("A published document never changes."))

    @classmethod
    def own(cls, user: Actor) -> models.Q:
        """Whoever is invited has the protocol and the instructions. Reports are for those who stayed to the end."""
        mine = Participant.objects.filter(Participant.own(user))
        invited, enrolled = mine.values("round"), mine.filter(state=Participant.State.ENROLLED).values("round")
        return (
            super().own(user)
            | models.Q(kind__in=[cls.Kind.PROTOCOL, cls.Kind.INSTRUCTIONS], round__in=invited)
            | models.Q(kind__in=[cls.Kind.DRAFT, cls.Kind.FINAL], round__in=enrolled)
        )

    @cached_property
    def content(self) -> Content:
        return msgspec.convert(self.content_data, Content)
