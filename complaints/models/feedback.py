"""What customers and participants think of the service (ISO/IEC 17025, 8.6.2; ISO/IEC 17043, 8.6.2)."""

from typing import Self

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition
from django_stubs_ext import StrOrPromise

from calibration.models import Certificate, Request
from complaints.models.case import HANDLERS, day_field, source_types, with_visible
from complaints.models.complaint import Complaint
from laboratory.models import Organisation, User
from proficiency.models import Participant, Round
from records.access import OUTSIDERS, STAFF, Actor, Role, holds
from records.errors import Obstacle
from records.models import Record

Delivery = Request | Certificate | Participant
DELIVERIES = ("request", "certificate", "participant")
RATINGS = ("overall", "timeliness", "clarity", "communication")


class Rating(models.IntegerChoices):
    VERY_POOR = 1, _("1 Very poor")
    POOR = 2, _("2 Poor")
    FAIR = 3, _("3 Fair")
    GOOD = 4, _("4 Good")
    VERY_GOOD = 5, _("5 Very good")


def _rating(label: StrOrPromise) -> "models.PositiveSmallIntegerField[int | None, int | None]":
    return models.PositiveSmallIntegerField(label, choices=Rating, null=True, blank=True)


class Feedback(Record):
    """One organisation's answer about one delivery. Its words and ratings never change."""

    readers = STAFF | OUTSIDERS
    writers = HANDLERS | OUTSIDERS
    belongs_to = "organisation"
    search_fields = (
        "number",
        "comment",
        "organisation__name",
        "request__number",
        "certificate__number",
        "round__number",
    )

    class State(models.TextChoices):
        NOTED = "noted", _("Noted")
        WAITING = "waiting", _("Awaiting follow-up")
        FOLLOWED_UP = "followed_up", _("Followed up")
        COMPLAINT = "complaint", _("Became a complaint")
        VOID = "void", _("Entered by mistake")

    number = models.CharField(_("number"), max_length=50, unique=True, editable=False)
    organisation = models.ForeignKey(Organisation, models.PROTECT, "+", verbose_name=_("organisation"), editable=False)
    request = models.ForeignKey(Request, models.PROTECT, "feedback", verbose_name=_("request"), null=True, blank=True)
    certificate = models.ForeignKey(
        Certificate, models.PROTECT, "feedback", verbose_name=_("certificate"), null=True, blank=True
    )
    participant = models.ForeignKey(
        Participant, models.PROTECT, "feedback", verbose_name=_("participant"), null=True, blank=True
    )
    round = models.ForeignKey(
        Round, models.PROTECT, "+", verbose_name=_("round"), null=True, blank=True, editable=False
    )
    author = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("entered by"), editable=False)
    is_from_portal = models.BooleanField(_("given in the portal"), default=True, editable=False)
    given_on = models.DateField(_("date"), editable=False, db_index=True)

    overall = models.PositiveSmallIntegerField(_("overall satisfaction"), choices=Rating)
    timeliness = _rating(_("timeliness"))
    clarity = _rating(_("clarity of the documents"))
    communication = _rating(_("communication"))
    comment = models.TextField(_("comment"), max_length=3000, blank=True)
    wants_reply = models.BooleanField(_("reply requested"), default=False)

    state = FSMField(_("state"), choices=State, default=State.NOTED, db_index=True)
    due_on = day_field(_("follow up by"))
    follow_up = models.TextField(_("follow-up"), blank=True)
    followed_up_on = day_field(_("followed up on"))
    complaint = models.OneToOneField(
        Complaint, models.PROTECT, related_name="feedback", verbose_name=_("complaint"), null=True, blank=True
    )

    class Meta:
        verbose_name = _("feedback")
        verbose_name_plural = _("answers to the survey")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number

    @classmethod
    def visible_to(cls, user: Actor) -> models.QuerySet[Self]:
        """What is said of a round is as confidential as the round. What the staff noted down is for the staff."""
        records = super().visible_to(user)
        if holds(user, STAFF):
            return with_visible(user, records, "round", "certificate", "organisation")
        for role, is_of_work in ((Role.CUSTOMER, True), (Role.PARTICIPANT, False)):
            if not holds(user, frozenset({role})):
                records = records.exclude(round__isnull=is_of_work)
        return records.filter(is_from_portal=True)

    @property
    def delivery(self) -> Delivery:
        found = self.request or self.certificate or self.participant
        assert found
        return found

    @property
    def subject(self) -> str:
        """Without a participant's code."""
        return str(self.round or self.delivery)

    @property
    def is_poor(self) -> bool:
        return any((getattr(self, name) or Rating.FAIR) <= Rating.POOR for name in RATINGS)

    def frozen(self) -> Obstacle:
        return Obstacle(gettext("Feedback stays as it was given."))

    def clean(self) -> None:
        if self.wants_reply and not self.comment.strip():
            raise ValidationError({"comment": gettext("Say what the reply should be about.")})

    @transition(state, [State.NOTED, State.WAITING], State.FOLLOWED_UP)
    def follow(self) -> None:
        pass

    @transition(state, [State.NOTED, State.WAITING, State.FOLLOWED_UP], State.COMPLAINT)
    def escalate(self) -> None:
        pass

    @transition(state, [State.NOTED, State.WAITING, State.FOLLOWED_UP], State.VOID)
    def void(self) -> None:
        pass


class DeclinedSurvey(Record):
    """Someone said “No, thank you”, and is left in peace for a time. No page shows it."""

    person = models.ForeignKey(User, models.PROTECT, "+", editable=False)

    class Meta:
        verbose_name = _("declined survey")
        verbose_name_plural = _("declined surveys")
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.person)


source_types.add("complaints.feedback")
