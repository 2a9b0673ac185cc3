from decimal import Decimal
from functools import reduce
from typing import Any, ClassVar, Self, cast

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition
from django_stubs_ext import StrOrPromise

from laboratory.models import Language, User
from metrology.measurands import HUMIDITY, TEMPERATURE, Measurand
from metrology.proficiency.results import FROM_REFERENCE, Method, point_name
from proficiency.plan import TOPICS
from records.access import STAFF, Actor, Role, holds
from records.errors import Obstacle
from records.fields import DecimalText, RowsField, celsius_field, check_once_each, columns_of, require_fields
from records.models import Record

COORDINATORS = frozenset({Role.COORDINATOR})
AUTHORISERS = frozenset({Role.COORDINATOR, Role.SIGNATORY, Role.QUALITY})
ORGANISERS = STAFF - {Role.TECHNICIAN}  # who may know the participants (ISO/IEC 17043, 4.2.5)
TAKING_PART = frozenset({Role.PARTICIPANT, Role.TECHNICIAN})
LIMITS_FOR_HUMIDITY = {
    "resolution_limit": "0.1",
    "repeatability_limit": "0.5",
    "ice_limit": "1.5",
    "stability_limit": "0.5",
}

METHODS = {
    Method.INTERPOLATED.value: _("Reference laboratory, interpolated for drift"),
    Method.LOOP_MEAN.value: _("Reference laboratory, averaged over each loop"),
    Method.WEIGHTED_MEAN.value: _("Weighted mean"),
    Method.LARGEST_SUBSET.value: _("Weighted mean of the largest consistent subset"),
    Method.ALGORITHM_A.value: _("Algorithm A"),
    Method.DERSIMONIAN_LAIRD.value: _("DerSimonian–Laird mean"),
    Method.MANDEL_PAULE.value: _("Mandel–Paule mean"),
}


def _count(label: StrOrPromise, default: int, least: int, most: int) -> "models.PositiveSmallIntegerField[int, int]":
    limits = [MinValueValidator(least), MaxValueValidator(most)]
    return models.PositiveSmallIntegerField(label, default=default, validators=limits)


def _limit(label: StrOrPromise, default: str, help_text: StrOrPromise = "") -> DecimalText:
    return DecimalText(label, positive=True, most="100", unit="°C", default=default, help_text=help_text)


class Round(Record):
    readers = ORGANISERS | {Role.PARTICIPANT}
    writers = COORDINATORS
    belongs_to = "participants__organisation"
    search_fields = ("number", "title")
    MEASURED = ("points", "quantity", "sigma_pt", *LIMITS_FOR_HUMIDITY)

    class State(models.TextChoices):
        DESIGN = "design", _("Design")
        STANDARD = "standard", _("Standard")
        ENROLMENT = "enrolment", _("Enrolment")
        SCHEDULE = "schedule", _("Schedule")
        CIRCULATION = "circulation", _("Circulation")
        COLLECTION = "collection", _("Results")
        STABILITY = "stability", _("Stability")
        SCORING = "scoring", _("Scoring")
        DRAFT = "draft", _("Draft report")
        FINAL = "final", _("Final report")
        CLOSED = "closed", _("Finished")

    class Quantity(models.TextChoices):
        CORRECTION = "correction", _("Correction: applied temperature − indication")
        ERROR = "error", _("Error: indication − applied temperature")

    PREPARING = (State.STANDARD, State.ENROLMENT, State.SCHEDULE)
    ENROLLING = (State.ENROLMENT, State.SCHEDULE, State.CIRCULATION)
    COLLECTING = (State.CIRCULATION, State.COLLECTION)
    PUBLISHED = (State.DRAFT, State.FINAL, State.CLOSED)

    number = models.CharField(_("number"), max_length=30, unique=True, editable=False)
    title = models.CharField(_("title"), max_length=200)
    coordinator = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("coordinator"))
    language = models.CharField(
        _("language of the common report"), max_length=5, choices=Language, default=Language.ENGLISH
    )
    air_celsius = DecimalText(
        _("temperature of the air"),
        least="1",
        most="95",
        unit="°C",
        blank=True,
        help_text=_(
            "A round has one if it circulates a hygrometer. Its points and figures are then relative humidities."
        ),
    )
    points = RowsField(_("points"), columns={"nominal": celsius_field(_("point"))})
    quantity = models.CharField(_("participants report"), max_length=20, choices=Quantity, default=Quantity.CORRECTION)
    method = models.CharField(_("assigned value"), max_length=30, choices=METHODS, default=Method.INTERPOLATED.value)
    consensus_reason = models.TextField(
        _("justification of the consensus value"),
        max_length=2000,
        blank=True,
        help_text=_("A calibration scheme normally needs a traceable value (ISO/IEC 17043, 7.2.3.2)."),
    )
    sigma_pt = DecimalText(
        _("standard deviation for z"),
        positive=True,
        most="100",
        unit="°C",
        blank=True,
        help_text=_("If given, z or z′ stands beside En and ζ."),
    )
    fewest_participants = _count(_("minimum number of participants"), 2, 1, 1000)

    resolution_limit = _limit(_("required resolution"), "0.01")
    repeatability_limit = _limit(_("repeatability limit at the ice point"), "0.01", _("In its characterisation."))
    ice_limit = _limit(_("stability limit at a hand-over"), "0.03", _("Of its reading at the ice point."))
    stability_limit = _limit(_("stability limit over a loop"), "0.03", _("At any point."))

    starts_on = models.DateField(_("first stay begins"))
    stay_days = _count(_("days for each participant, with transport"), 7, 1, 90)
    reference_days = _count(_("days at the reference laboratory"), 7, 1, 90)
    loop_size = _count(_("participants in a loop"), 9, 1, 300)
    report_days = _count(_("days to report results"), 14, 0, 180)
    comment_days = _count(_("days to comment on the draft"), 14, 0, 180)

    plan = RowsField(
        _("plan"),
        columns={
            "topic": models.CharField(_("topic"), max_length=20, choices=[(k, t.title) for k, t in TOPICS.items()]),
            "text": models.TextField(_("text"), max_length=4000),
        },
    )
    standard = models.ForeignKey(
        "Standard", models.PROTECT, "+", verbose_name=_("travelling standard"), null=True, blank=True
    )
    keeps_loops = models.BooleanField(default=False, editable=False)  # the coordinator set them
    comments = models.TextField(_("comments on performance"), blank=True)
    recommendations = models.TextField(_("recommendations"), blank=True)
    comments_until = models.DateField(_("comments until"), null=True, blank=True)
    cancelled_on = models.DateField(_("cancelled on"), null=True, blank=True)
    state = FSMField(_("phase"), choices=State, default=State.DESIGN, db_index=True)

    class Meta:
        verbose_name = _("round")
        verbose_name_plural = _("rounds")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number

    def clean(self) -> None:
        require_fields(self, "points", *["consensus_reason"] * (not self.has_reference))
        check_once_each([row["nominal"] for row in self.points], "points", self.measurand)
        self.points = sorted(self.points, key=lambda row: Decimal(row["nominal"]))
        if self.air_celsius and not all(1 < Decimal(row["nominal"]) < 100 for row in self.points):
            raise ValidationError({"points": gettext("Give each relative humidity in per cent, between 1 and 100.")})
        if self.pk and bool(self.air_celsius) != bool(Round.objects.get(pk=self.pk).air_celsius):
            raise ValidationError({"air_celsius": gettext("A round cannot change its quantity. Plan another.")})
        if not holds(self.coordinator, COORDINATORS):
            raise ValidationError({"coordinator": gettext("This person does not have the coordinator's role.")})

    def frozen(self) -> Obstacle | None:
        if self.is_in(self.State.DESIGN):
            return None
        return Obstacle(gettext("The plan is approved. It can be reopened until the circulation starts."))

    @property
    def measurand(self) -> Measurand:
        return HUMIDITY if self.air_celsius else TEMPERATURE

    @property
    def quantity_label(self) -> str:
        return str(dict(columns_of(self)["quantity"].flatchoices)[self.quantity])

    @property
    def has_reference(self) -> bool:
        return self.method in FROM_REFERENCE

    @property
    def point_names(self) -> list[str]:
        return [point_name(row["nominal"]) for row in self.points]

    @property
    def is_published(self) -> bool:
        return self.state in self.PUBLISHED

    def is_in(self, *states: str) -> bool:
        return self.state in states and not self.cancelled_on

    @transition(state, State.DESIGN, State.STANDARD)
    def approve(self) -> None:
        pass

    @transition(state, list(PREPARING), State.DESIGN)
    def reopen_plan(self) -> None:
        pass

    @transition(state, State.STANDARD, State.ENROLMENT)
    def open_enrolment(self) -> None:
        pass

    @transition(state, State.ENROLMENT, State.SCHEDULE)
    def schedule(self) -> None:
        pass

    @transition(state, State.SCHEDULE, State.CIRCULATION)
    def circulate(self) -> None:
        pass

    @transition(state, State.CIRCULATION, State.COLLECTION)
    def end_circulation(self) -> None:
        pass

    @transition(state, State.COLLECTION, State.STABILITY)
    def close_results(self) -> None:
        pass

    @transition(state, [State.COLLECTION, State.STABILITY], State.CIRCULATION)
    def circulate_again(self) -> None:
        pass

    @transition(state, State.STABILITY, State.SCORING)
    def score(self) -> None:
        pass

    @transition(state, State.SCORING, State.DRAFT)
    def publish_draft(self) -> None:
        pass

    @transition(state, State.DRAFT, State.FINAL)
    def publish_final(self) -> None:
        pass

    @transition(state, State.FINAL, State.CLOSED)
    def close(self) -> None:
        pass


class OfRound(Record):
    """Seen by those who run its round; and, if it has a `way_to_participant`, by that participant."""

    readers = ORGANISERS
    writers = COORDINATORS
    way_to_round: ClassVar[str] = "round"
    way_to_participant: ClassVar[str | None] = None  # with its trailing __

    class Meta:
        abstract = True

    @property
    def measurand(self) -> Measurand | None:
        """None for a blank one."""
        round = reduce(lambda one, name: getattr(one, name, None), self.way_to_round.split("__"), cast(object, self))
        return round.measurand if isinstance(round, Round) else None

    @classmethod
    def own(cls, user: Actor) -> models.Q:
        way = cls.way_to_participant
        if way is None or not holds(user, TAKING_PART | STAFF):
            return models.Q(pk=None)
        if user.organisation_id:
            return models.Q((f"{way}organisation", user.organisation_id))
        return models.Q((f"{way}staff_member", user.pk))

    @classmethod
    def visible_to(cls, user: Actor) -> models.QuerySet[Self]:
        seen = cls.own(user)
        if holds(user, ORGANISERS):
            seen |= models.Q((f"{cls.way_to_round}__in", Round.visible_to(user)))
        records: models.QuerySet[Any] = cls._default_manager.filter(seen)
        return records


def runs(user: Actor, round: Round) -> bool:
    return holds(user, ORGANISERS) and Round.visible_to(user).filter(pk=round.pk).exists()
