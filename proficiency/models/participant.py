from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from laboratory.models import Organisation, User, people_with
from proficiency.models.round import COORDINATORS, ORGANISERS, TAKING_PART, OfRound, Round
from records.access import Actor, Role
from records.errors import Obstacle
from records.fields import DayText, DecimalText, RowsField, celsius_field, check_ends


class Participant(OfRound):
    """One laboratory, or one of our own technicians, in one round. Its page is that laboratory's portal."""

    readers = ORGANISERS | TAKING_PART
    writers = COORDINATORS | TAKING_PART
    way_to_participant = ""
    search_fields = ("code", "organisation__name", "staff_member__name", "round__number", "round__title")
    MEASURED = ("capabilities",)

    class State(models.TextChoices):
        INVITED = "invited", _("Invited")
        ENROLLED = "enrolled", _("Enrolled")
        LEFT = "left", _("Not taking part")

    round = models.ForeignKey(Round, models.PROTECT, "participants", verbose_name=_("round"))
    organisation = models.ForeignKey(
        Organisation, models.PROTECT, "+", verbose_name=_("laboratory"), null=True, blank=True
    )
    staff_member = models.ForeignKey(
        User, models.PROTECT, "+", verbose_name=_("member of our staff"), null=True, blank=True
    )
    code = models.CharField(_("code"), max_length=10, editable=False)
    shipping_address = models.TextField(_("shipping address, with a contact"), max_length=500, blank=True)
    shares_address = models.BooleanField(
        _("the participant before us may see this address"),
        default=False,
        help_text=_("It then learns who you are, but never your code. If not, the coordinator arranges the transport."),
    )
    absences = RowsField(_("unavailable dates"), columns={"first": DayText(_("from")), "last": DayText(_("to"))})
    capabilities = RowsField(
        _("declared CMC"),
        columns={
            "lower": celsius_field(_("from")),
            "upper": celsius_field(_("to")),
            "cmc": DecimalText(_("CMC (k = 2)"), positive=True, most="50", unit="°C"),
        },
    )
    place = models.PositiveSmallIntegerField(
        _("place in the travel order"), null=True, blank=True, help_text=_("If blank, it is drawn at random.")
    )
    terms = models.ForeignKey(
        "RoundDocument", models.PROTECT, "+", verbose_name=_("protocol accepted"), null=True, blank=True
    )
    undertaking = models.TextField(_("undertaking against collusion"), blank=True)  # in the words that it read
    undertaken_on = models.DateField(_("undertaking given on"), null=True, blank=True)
    undertaken_by = models.ForeignKey(User, models.PROTECT, "+", null=True, blank=True, editable=False)
    state = FSMField(_("state"), choices=State, default=State.INVITED)

    class Meta:
        verbose_name = _("participant")
        verbose_name_plural = _("participants")
        ordering = ["-round_id", "code"]
        constraints = [models.UniqueConstraint(fields=["round", "code"], name="one_participant_per_code")]

    def __str__(self) -> str:
        return f"{self.round} · {self.code}"

    @property
    def name(self) -> str:
        return str(self.organisation or self.staff_member)

    @property
    def people(self) -> list[User]:
        return (
            [self.staff_member] if self.staff_member else people_with(frozenset({Role.PARTICIPANT}), self.organisation)
        )

    @property
    def language(self) -> str:
        return self.organisation.language if self.organisation else self.people[0].preferred_language

    @property
    def is_enrolled(self) -> bool:
        return bool(self.state == self.State.ENROLLED)

    def is_own(self, user: Actor) -> bool:
        return user.organisation_id == self.organisation_id if self.organisation_id else user.pk == self.staff_member_id

    def clean(self) -> None:
        for row in self.capabilities:
            check_ends(row["lower"], row["upper"], "capabilities")
        if any(row["last"] < row["first"] for row in self.absences):
            raise ValidationError({"absences": gettext("A period ends before it begins.")})

    def frozen(self) -> Obstacle | None:
        if self.state != self.State.LEFT and self.round.is_in(*Round.ENROLLING):
            return None
        return Obstacle(gettext("These details can be changed only until the circulation ends."))

    @transition(state, State.INVITED, State.ENROLLED)
    def enrol(self) -> None:
        pass

    @transition(state, [State.INVITED, State.ENROLLED], State.LEFT)
    def leave(self) -> None:
        pass

    @transition(state, State.LEFT, State.INVITED)
    def invite_again(self) -> None:
        pass


class OfParticipant(OfRound):
    readers, writers = Participant.readers, Participant.writers
    way_to_round, way_to_participant = "participant__round", "participant__"

    class Meta:
        abstract = True


class Remark(OfParticipant):
    """A participant's comment or appeal, and its answer."""

    class Kind(models.TextChoices):
        COMMENT = "comment", _("Comment")
        APPEAL = "appeal", _("Appeal")

    participant = models.ForeignKey(Participant, models.PROTECT, "remarks", verbose_name=_("participant"))
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    text = models.TextField(_("text"), max_length=4000)
    answer = models.TextField(_("answer"), blank=True)
    answered_by = models.ForeignKey(User, models.PROTECT, "+", null=True, blank=True, editable=False)

    class Meta:
        verbose_name = _("comment or appeal")
        verbose_name_plural = _("comments and appeals")
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} · {self.participant.code}"

    def part_of(self) -> Participant:
        return self.participant
