from typing import Self

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from audits.models.audit import AUDITORS, Audit, clause_field
from audits.models.vertical import VerticalAudit
from complaints.models.case import day_field, with_visible
from records.access import STAFF, Actor
from records.errors import Obstacle
from records.fields import require_fields
from records.models import Record


class Finding(Record):
    readers, writers = STAFF, AUDITORS
    search_fields = ("number", "title", "audit__number", "vertical_audit__number")

    class Grade(models.TextChoices):
        MAJOR = "major", _("Major nonconformity")
        MINOR = "minor", _("Minor nonconformity")
        OBSERVATION = "observation", _("Observation")
        OPPORTUNITY = "opportunity", _("Opportunity")

    class State(models.TextChoices):
        OPEN = "open", _("Follow-up")
        CLOSED = "closed", _("Closure")

    number = models.CharField(_("number"), max_length=50, unique=True, editable=False)
    audit = models.ForeignKey(Audit, models.PROTECT, "findings", verbose_name=_("audit"), null=True, blank=True)
    vertical_audit = models.ForeignKey(
        VerticalAudit, models.PROTECT, "findings", verbose_name=_("vertical audit"), null=True, blank=True
    )
    step = models.CharField(max_length=30, blank=True, help_text="The key of a step of the vertical audit.")
    title = models.CharField(_("what was found"), max_length=200)
    clause = clause_field()
    grade = models.CharField(
        _("grade"), max_length=20, choices=Grade, help_text=_("A nonconformity opens a corrective action.")
    )
    evidence = models.TextField(
        _("evidence"),
        max_length=5000,
        help_text=_(
            "If it is about a round, give the round's number. Only staff who may know its participants then see it."
        ),
    )
    follow_up = models.TextField(_("follow-up"), blank=True)
    closed_on = day_field(_("closed on"))
    state = FSMField(_("stage"), choices=State, default=State.OPEN, db_index=True)

    class Meta:
        verbose_name = _("finding")
        verbose_name_plural = _("findings")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number

    @classmethod
    def visible_to(cls, user: Actor) -> models.QuerySet[Self]:
        return with_visible(user, super().visible_to(user), "vertical_audit")

    @property
    def round_id(self) -> int | None:
        """What arises from it is as confidential as this round."""
        return self.vertical_audit.round_id if self.vertical_audit else None

    @property
    def description(self) -> str:
        return self.evidence

    @property
    def is_nonconformity(self) -> bool:
        return self.grade in (self.Grade.MAJOR, self.Grade.MINOR)

    def frozen(self) -> Obstacle | None:
        if self.closed_on:
            return Obstacle(gettext("It is closed, and can no longer change."))
        return self.audit.frozen() if self.audit else None

    def needs_reason(self) -> bool:
        return True

    def clean(self) -> None:
        if self.vertical_audit:
            self.audit = self.vertical_audit.audit
        else:
            require_fields(self, "audit")
        if self.step and not (self.vertical_audit and self.vertical_audit.station(self.step)):
            raise ValidationError({"step": gettext("The vertical audit has no such step.")})

    @transition(state, State.OPEN, State.CLOSED)
    def close(self) -> None:
        pass
